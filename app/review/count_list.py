"""A list of things with how often each occurs. It may have many thousands of rows."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import text_font
from mirqam.app.page.thumbnails import Index

Role = Qt.ItemDataRole
Entry = tuple[str, int]
_ROOT = QModelIndex()
_WIDTH = 140


class PlainTable(QTableView):
    """Rows of one height, which Qt can show by the million."""

    def __init__(self, name: str, row_height: int) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(1)  # Qt's is the font's widest ligature.
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(row_height)


class _Entries(QAbstractTableModel):
    def __init__(self, view: "CountList") -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._view.entries)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 2

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        key, count = self._view.entries[index.row()]
        if role == Role.DisplayRole:
            return str(count) if index.column() else self._view.names.get(key, key)
        if role == Role.FontRole and not index.column() and key not in self._view.names:
            return text_font(15)
        return None


class CountList(PlainTable):
    chosen = Signal(str)
    images_wanted = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name, 32)
        self.entries: list[Entry] = []
        self.names: dict[str, str] = {}  # For the keys that are not shown as they are.
        self._model, self._following = _Entries(self), False
        self._shown: str | None = None
        self.setModel(self._model)
        self.setFixedWidth(_WIDTH)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.clicked.connect(lambda: self.images_wanted.emit())

    def show_entries(self, entries: list[Entry], current: str | None) -> None:
        self._following = True
        self.setAutoScroll(current != self._shown)  # Counting again must not move the list.
        self._shown = current
        if entries != self.entries:
            scrolled = self.verticalScrollBar().value()
            self._model.beginResetModel()
            self.entries = entries
            self._model.endResetModel()
            self.verticalScrollBar().setValue(scrolled)
            most = max((count for _, count in entries), default=0)
            self.setColumnWidth(1, self.fontMetrics().horizontalAdvance(str(most)) + 14)
        rows = (row for row, (key, _) in enumerate(entries) if key == current)
        self.setCurrentIndex(self._model.index(next(rows, -1), 0))
        self.setAutoScroll(True)
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.images_wanted.emit()
        elif event.key() == Qt.Key.Key_Escape:
            event.ignore()
        else:
            super().keyPressEvent(event)
            event.accept()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.chosen.emit(self.entries[index.row()][0])
