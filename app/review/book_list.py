"""What every view of the whole book is made of.

A view sums up each page in a `PerPage`, from its stored text, and lists what it finds in `Rows`.
Only the rows in sight are looked at more closely, so a long book is never unpacked. The views
of its structure, which the stored text does not show, make a `Survey` in the background.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QLabel,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from mirqam.app.jobs import LatestJob, Priority, Worker
from mirqam.app.keyboard import ENTER
from mirqam.app.page.thumbnails import Index
from mirqam.app.session.session import Session
from mirqam.core.document import Stage, StoredPage

Item = TypeVar("Item")
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_FEW_PAGES = 3
_PROGRESS_MS = 300


class PerPage(Generic[Item]):
    """A summary of each page, which is worked out again only when that page has changed."""

    def __init__(self, sum_up: Callable[[StoredPage], Item]) -> None:
        self._sum_up = sum_up
        self._known: dict[int, tuple[StoredPage, Item]] = {}

    def __iter__(self) -> Iterator[Item]:
        """Yield the summaries in the order of the last `update`."""
        return (summary for _, summary in self._known.values())

    def knows(self, stored: StoredPage) -> bool:
        return stored.id in self._known and self._known[stored.id][0] is stored

    def add(self, stored: StoredPage) -> Item:
        self._known[stored.id] = stored, (summary := self._sum_up(stored))
        return summary

    def forget(self, stored: StoredPage) -> None:
        self._known.pop(stored.id, None)

    def update(
        self, stored_pages: Iterable[StoredPage], anew: bool = False
    ) -> tuple[list[Item], list[Item]]:
        """Hold just these pages. Returns the summaries that have gone, and those that are new."""
        old, self._known, new = self._known, {}, []
        for stored in stored_pages:
            if not anew and stored.id in old and old[stored.id][0] is stored:
                self._known[stored.id] = old.pop(stored.id)
            else:
                new.append(self.add(stored))
        return [summary for _, summary in old.values()], new


class Survey(QObject, Generic[Item]):
    """Sums up the pages that must be unpacked for it: a few at once, and many in the background."""

    advanced = Signal()

    def __init__(
        self, session: Session, worker: Worker, sum_up: Callable[[StoredPage], Item]
    ) -> None:
        super().__init__(session)
        self._session, self._sum_up, self._job = session, sum_up, LatestJob(worker, Priority.IDLE)
        self._known: dict[int, tuple[bytes, Item]] = {}  # By the page's id.
        self._soon = QTimer(self, singleShot=True, interval=_PROGRESS_MS)
        self._soon.timeout.connect(self.advanced)
        session.loaded.connect(self._forget)

    def update(self) -> tuple[list[tuple[int, StoredPage, Item]], int]:
        """The number and summary of each read page that has one, and how many are still to come."""
        book = enumerate(self._session.document.stored_pages, start=1)
        read = [(number, stored) for number, stored in book if stored.stage is Stage.READ]
        stale = [stored for _, stored in read if not self._knows(stored)]
        for stored in stale:
            if len(stale) <= _FEW_PAGES or stored is self._session.stored_page:
                self._known[stored.id] = stored.packed, self._sum_up(stored)
        if (
            stale := [stored for stored in stale if not self._knows(stored)]
        ) and not self._job.running:
            self._job.start(_summed_up(stale, self._sum_up), self._take, self._finish)
        return [(n, s, self._known[s.id][1]) for n, s in read if self._knows(s)], len(stale)

    def _knows(self, stored: StoredPage) -> bool:
        return stored.id in self._known and self._known[stored.id][0] == stored.packed

    def _take(self, result: tuple[StoredPage, Item]) -> None:
        stored, summary = result
        if (now := self._session.document.stored_page(stored.id)) and now.packed == stored.packed:
            self._known[stored.id] = stored.packed, summary
        if not self._soon.isActive():
            self._soon.start()

    def _finish(self, _: None) -> None:
        self._soon.stop()
        self.advanced.emit()

    def _forget(self) -> None:
        self._job.cancel()
        self._known = {}


def _summed_up(
    stored_pages: list[StoredPage], sum_up: Callable[[StoredPage], Item]
) -> Generator[tuple[StoredPage, Item], None, None]:
    for stored in stored_pages:
        yield stored, sum_up(stored)


class Rows(QAbstractTableModel, Generic[Item]):
    """Lists any sequence in `view`. Each column maps a role to a function of the row's item."""

    chosen = Signal()  # Another row is the current one.

    def __init__(
        self,
        view: QAbstractItemView,
        name: str,
        *columns: Mapping[int, Callable[[Item], object]],
        headings: Sequence[str] = (),
        on_tick: Callable[[Item], object] | None = None,
    ) -> None:
        super().__init__(view)
        self.items: Sequence[Item] = ()
        self._view, self._columns, self._headings, self._on_tick = view, columns, headings, on_tick
        self._quiet = False
        view.setModel(self)
        view.setAccessibleName(name)
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.selectionModel().currentRowChanged.connect(self._announce)

    @property
    def row(self) -> int:
        return self._view.currentIndex().row()

    @property
    def current(self) -> Item | None:
        return self.items[self.row] if 0 <= self.row < len(self.items) else None

    def show(self, items: Sequence[Item]) -> None:
        """Replace the items without scrolling. No row is current afterwards."""
        scrolled = self._view.verticalScrollBar().value()
        self.beginResetModel()
        self.items = items
        self.endResetModel()
        self._view.verticalScrollBar().setValue(scrolled)

    def select(self, row: int, quietly: bool = False) -> None:
        """Make a row the current one; if `quietly`, without emitting `chosen`."""
        self._quiet = quietly
        self._view.setCurrentIndex(self.index(row, 0))
        self._quiet = False

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        named = self._headings and way == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._headings[section] if named else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        cell = self._columns[index.column()].get(role)
        return cell(self.items[index.row()]) if cell else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags, has_box = super().flags(index), self._on_tick and not index.column()
        return flags | Qt.ItemFlag.ItemIsUserCheckable if has_box else flags

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        if self._on_tick:
            self._on_tick(self.items[index.row()])
            self.dataChanged.emit(index, self.index(index.row(), len(self._columns) - 1))
        return bool(self._on_tick)

    def _announce(self, index: QModelIndex) -> None:
        if index.isValid() and not self._quiet:
            self.chosen.emit()


class RowPainter(QStyledItemDelegate):
    """Draws each row with a function, which is given the row's number."""

    def __init__(
        self,
        view: QWidget,
        draw: Callable[[QPainter, QStyleOptionViewItem, int], None],
        size: Callable[[], QSize] = QSize,
    ) -> None:
        super().__init__(view)
        self._draw, self._size = draw, size

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._size()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        self._draw(painter, option, index.row())
        painter.restore()


class PlainTable(QTableView):
    """A right-to-left table with rows of one height, which Qt can show by the million."""

    def __init__(self, row_height: int) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setCornerButtonEnabled(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(1)  # Qt's is the font's widest ligature.
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(row_height)


class KeyedTable(PlainTable):
    """Moves by the arrows, and leaves Enter, Esc, Delete and the digits to its view."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() or event.key() in (*ENTER, Qt.Key.Key_Escape, Qt.Key.Key_Delete):
            event.ignore()
        else:
            super().keyPressEvent(event)


class BookView(QWidget):
    """A tab beside the text. It follows the document while it is shown, and rests while hidden."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.hint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        session.changed.connect(self._refresh_if_shown)

    def refresh(self) -> None:
        """Bring the view up to date with the document."""
        raise NotImplementedError

    def on_enter(self, event: QKeyEvent) -> None:
        event.ignore()

    def on_delete(self, event: QKeyEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.on_enter(event)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.on_delete(event)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()


def button(text: str, slot: Callable[[], object]) -> QPushButton:
    made = QPushButton(text, autoDefault=True)
    made.clicked.connect(lambda: slot())
    return made


def check_state(ticked: bool | None) -> Qt.CheckState | None:
    """What Qt draws for a tick box. None is no box."""
    if ticked is None:
        return None
    return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
