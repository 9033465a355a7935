"""The view that suspects, letters and changes share: a list of counts, and images of words."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPalette,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QListView,
    QPushButton,
    QStyleOptionViewItem,
    QVBoxLayout,
)

from mirqam.app.jobs import LatestJob, Priority
from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import text_font
from mirqam.app.review.book_list import (
    BookView,
    PlainTable,
    Role,
    RowPainter,
    Rows,
    button,
    check_state,
)
from mirqam.app.review.tiles import WORD, Crop, Tile, TileParts, TileShape, WordCropper
from mirqam.core.editing.suspects import follow_span, text_at

Count = tuple[str, int]
_RECOUNT_MS = 400


class CountList(PlainTable):
    """Lists keys with how often each occurs. A key is shown as it is, unless it is in `names`."""

    images_wanted = Signal()

    def __init__(self, name: str, on_chosen: Callable[[str], object]) -> None:
        super().__init__(32)
        self.names: dict[str, str] = {}
        self._shown: str | None = None
        self.rows: Rows[Count] = Rows(
            self,
            name,
            {
                Role.DisplayRole: lambda count: self.names.get(count[0], count[0]),
                Role.FontRole: lambda count: None if count[0] in self.names else text_font(15),
            },
            {Role.DisplayRole: lambda count: str(count[1])},
        )
        self.setFixedWidth(140)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.rows.chosen.connect(lambda: on_chosen(self.entries[self.rows.row][0]))
        self.clicked.connect(lambda: self.images_wanted.emit())

    @property
    def entries(self) -> list[Count]:
        return list(self.rows.items)

    @property
    def keys(self) -> list[str]:
        return [key for key, _ in self.rows.items]

    def show_entries(self, entries: list[Count], current: str | None) -> None:
        self.setAutoScroll(current != self._shown)  # Counting again must not move the list.
        self._shown = current
        if entries != self.entries:
            self.rows.show(entries)
            most = max((count for _, count in entries), default=0)
            self.setColumnWidth(1, self.fontMetrics().horizontalAdvance(str(most)) + 14)
        rows = (row for row, (key, _) in enumerate(entries) if key == current)
        self.rows.select(next(rows, -1), quietly=True)
        self.setAutoScroll(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.images_wanted.emit()
        elif event.key() == Qt.Key.Key_Escape:
            event.ignore()
        else:
            super().keyPressEvent(event)
            event.accept()


class WordImages(QListView):
    """Shows tiles side by side, and cuts their images only as they come into sight.

    Arrows move, and Space ticks. Enter and typing are left to the parent.
    """

    ticks_changed = Signal()
    images_changed = Signal()
    choice_clicked = Signal(int)  # Of the current tile.
    text_clicked = Signal(object)  # Of the current tile: where, in the viewport.

    def __init__(self, cropper: WordCropper) -> None:
        super().__init__()
        self.crops: dict[int, Crop] = {}  # By row.
        self.seen: set[int] = set()  # The rows that have been in sight with their images.
        self._cropper, self._shape = cropper, WORD
        self._numbers: dict[int, int] = {}  # Of each page, by its id.
        self._cutting = LatestJob(cropper.worker, Priority.URGENT)
        self._asked: set[int] = set()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fetch)
        spoken = self.tr("{0}, page {1}").format
        self.rows: Rows[Tile] = Rows(
            self,
            self.tr("Images of the words"),
            {  # For screen readers only.
                Role.CheckStateRole: lambda tile: check_state(tile.ticked),
                Role.AccessibleTextRole: lambda tile: spoken(tile.text, self.page_number(tile)),
            },
        )
        self.setItemDelegate(RowPainter(self, self._paint_tile, self.gridSize))
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.verticalScrollBar().valueChanged.connect(lambda: self._soon.start())

    @property
    def tiles(self) -> Sequence[Tile]:
        return self.rows.items

    @property
    def tile(self) -> Tile | None:
        return self.rows.current

    @property
    def ready(self) -> bool:
        """Whether all the tiles in sight have their images."""
        return all(row in self.crops for row in self._in_sight())

    def show_tiles(
        self, tiles: Sequence[Tile], shape: TileShape = WORD, row: int = 0, quietly: bool = False
    ) -> None:
        """Replace the tiles and select one; if `quietly`, the text does not turn to it."""
        self.stop()
        self._shape, self.crops, self.seen = shape, {}, set()
        self.rows.show(tiles)
        self.renumber()
        self._fit()
        self.scrollToTop()
        self.rows.select(row, quietly)
        self.images_changed.emit()

    def renumber(self) -> None:
        """Update the page numbers, after pages may have come, gone or moved."""
        stored_pages = self._cropper.session.document.stored_pages
        numbers = {stored.id: number for number, stored in enumerate(stored_pages, start=1)}
        if numbers != self._numbers:
            self._numbers = numbers
            self.viewport().update()

    def stop(self) -> None:
        self._cutting.cancel()
        self._asked = set()

    def room_for(self, shape: TileShape) -> int:
        """How many tiles are in sight at once."""
        return self._columns(shape) * max(self.viewport().height() // shape.height, 1)

    def page_number(self, tile: Tile) -> int:
        return self._numbers.get(tile.stored_page.id, 0)

    def parts(self, row: int) -> TileParts:
        return TileParts(self.tiles[row], QRectF(self.visualRect(self.rows.index(row, 0))))

    def tick(self, tiles: Sequence[Tile], ticked: bool) -> None:
        for tile in tiles:
            tile.ticked = ticked
        self.viewport().update()
        self.ticks_changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._toggle()
        elif event.text() or event.key() in (*ENTER, Qt.Key.Key_Backspace, Qt.Key.Key_Escape):
            event.ignore()
        else:
            super().keyPressEvent(event)

    def moveCursor(
        self, action: QListView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Move to the next tile on Left and to the one before on Right, across the rows' ends."""
        steps = {QListView.CursorAction.MoveLeft: 1, QListView.CursorAction.MoveRight: -1}
        if action not in steps:
            return super().moveCursor(action, modifiers)
        return self.rows.index(min(max(self.rows.row + steps[action], 0), len(self.tiles) - 1), 0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if (row := self.indexAt(at.toPoint()).row()) < 0:
            return
        parts = self.parts(row)
        self.rows.select(row)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if parts.box.contains(at):
            self._toggle()
        elif parts.text.contains(at):
            self.text_clicked.emit(at.toPoint())
        elif chips := [key for key, chip in enumerate(parts.chips) if chip.contains(at)]:
            self.choice_clicked.emit(chips[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def _toggle(self) -> None:
        if (tile := self.tile) and tile.ticked is not None and not tile.settled:
            self.tick([tile], not tile.ticked)

    def _paint_tile(self, painter: QPainter, _: QStyleOptionViewItem, row: int) -> None:
        mark = (3 if self.hasFocus() else 2) * (row == self.rows.row)
        page = self.page_number(self.tiles[row])
        self.parts(row).paint(painter, self.palette(), self.crops.get(row), page, mark)

    def _columns(self, shape: TileShape) -> int:
        return max((self.viewport().width() - 4) // shape.least_width, 1)

    def _fit(self) -> None:
        width = (self.viewport().width() - 4) // self._columns(self._shape)
        self.setGridSize(QSize(width, self._shape.height))
        self._soon.start()

    def _in_sight(self) -> range:
        """The rows of the tiles whose image and text are inside the viewport."""
        height, columns = self._shape.height, self._columns(self._shape)
        top, hidden = self.verticalScrollBar().value(), height // 5
        bottom = max(top + self.viewport().height() + hidden, top + height)
        return range(top // height * columns, min(bottom // height * columns, len(self.tiles)))

    def _fetch(self) -> None:
        self._note_seen()
        sight = self._in_sight()
        rows = range(sight.start, min(sight.stop + 2 * self._columns(self._shape), len(self.tiles)))
        if not self._asked.issuperset(missing := [row for row in rows if row not in self.crops]):
            wanted = {row: (self.tiles[row].stored_page, self.tiles[row].span) for row in missing}
            room = TileParts(self.tiles[0], QRectF(0, 0, self.gridSize().width(), 1)).image
            self._asked, cropper = set(missing), self._cropper
            steps = cropper.cut(cropper.session.document, wanted, room.width() / room.height())
            self._cutting.start(steps, self._take)

    def _take(self, cut: tuple[int, Crop]) -> None:
        row, crop = cut
        self.crops[row] = crop
        self.update(self.rows.index(row, 0))
        self._note_seen()

    def _note_seen(self) -> None:
        self.seen |= self.crops.keys() & self._in_sight()
        self.images_changed.emit()


class Gallery(BookView):
    """A list of counts, and the images of its current key. The text shows the current image."""

    whole_words = True  # Whether a tile grows to the whole word when the text round it is edited.

    def __init__(self, cropper: WordCropper, list_name: str) -> None:
        super().__init__(cropper.session)
        self.cropper, self.job = cropper, LatestJob(cropper.worker)
        self.count_list, self.images = CountList(list_name, self.show_key), WordImages(cropper)
        self.title = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.title.setMinimumWidth(1)
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.hint.setFixedHeight(2 * self.fontMetrics().height())
        self.hint.setAlignment(Qt.AlignmentFlag.AlignLeading | Qt.AlignmentFlag.AlignVCenter)
        self._heading, self.column, row = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        self._heading.addWidget(self.title, 1)
        self.column.setContentsMargins(6, 4, 6, 2)
        self.column.setSpacing(2)
        self.column.addLayout(self._heading)
        self.column.addWidget(self.images, 1)
        self.column.addWidget(self.hint)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.count_list)
        row.addLayout(self.column, 1)
        self.setFocusProxy(self.images)
        self._later = QTimer(self, singleShot=True, interval=_RECOUNT_MS)
        self._later.timeout.connect(self.recount)
        self._opening = QTimer(self, singleShot=True, interval=0)  # Once it has been laid out.
        self._opening.timeout.connect(self.begin)
        self.count_list.images_wanted.connect(self.images.setFocus)
        self.images.rows.chosen.connect(self.show_in_text)
        self.session.loaded.connect(lambda: self.images.show_tiles([]))

    def begin(self) -> None:
        """Fill the list and show a key, on coming into view."""
        raise NotImplementedError

    def recount(self) -> None:
        """Update the list, a moment after the document has changed."""
        raise NotImplementedError

    def show_key(self, key: str) -> None:
        """Show the images of a key of the list."""
        raise NotImplementedError

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        """Update a tile whose page was edited. Its span and text have been followed already."""
        raise NotImplementedError

    def add_button(
        self, text: str, slot: Callable[[], object], row: QHBoxLayout | None = None
    ) -> QPushButton:
        """Add a button to `row` or the heading. A click leaves the keyboard with the images."""
        made = button(text, slot)
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        (self._heading if row is None else row).addWidget(made)
        return made

    def show_in_text(self) -> None:
        if self.isVisible() and (tile := self.images.tile):
            self.session.go_to(tile.stored_page, tile.span)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._opening.start()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._later.stop()
            self._opening.stop()
            self.images.show_tiles([])

    def refresh(self) -> None:
        """Follow each tile's word through the edit. Begin again if a tile's print has gone."""
        for row, tile in enumerate(self.images.tiles):
            old, old_text = tile.stored_page, tile.text
            stored = self.session.document.stored_page(old.id)
            if stored is None or (old.text and not stored.text) or stored.look != old.look:
                self.images.show_tiles([])
                self._opening.start()
                return
            if stored is not old:
                tile.span = follow_span(old.text, stored.text, tile.span, self.whole_words)
                tile.stored_page, tile.text = stored, text_at(stored.text, tile.span)
                self.tile_changed(tile, old_text)
                self.images.update(self.images.rows.index(row, 0))
        self.images.renumber()
        if not self._later.isActive():
            self._later.start()
