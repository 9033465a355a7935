"""Images of words from anywhere in the book, side by side, each with its text and a box to tick."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QListView, QStyledItemDelegate, QStyleOptionViewItem

from mirqam.app.jobs import Job
from mirqam.app.keyboard import ENTER
from mirqam.app.page.thumbnails import Index
from mirqam.app.review.crops import Crop, WordCropper
from mirqam.app.review.tiles import WORD, Tile, TileParts, TileShape

_ROOT = QModelIndex()


class _Tiles(QAbstractListModel):
    """Only screen readers ask it for data."""

    def __init__(self, view: "WordImages") -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._view.tiles)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        tile = self._view.tiles[index.row()]
        if role == Qt.ItemDataRole.CheckStateRole and tile.ticked is not None:
            return Qt.CheckState.Checked if tile.ticked else Qt.CheckState.Unchecked
        if role == Qt.ItemDataRole.AccessibleTextRole:
            return self.tr("{0}, page {1}").format(tile.text, self._view.page_number(tile))
        return None


class _Painter(QStyledItemDelegate):
    def __init__(self, view: "WordImages") -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        self._view.paint_tile(painter, index.row())
        painter.restore()


class WordImages(QListView):
    """Give it tiles with `show_tiles`. Images are cut only as they come into sight.

    Arrows move, and Space ticks. Enter and typing are left to whatever holds it.
    """

    current_changed = Signal()
    ticks_changed = Signal()
    images_changed = Signal()
    choice_clicked = Signal(int)  # Of the current tile.
    text_clicked = Signal(object)  # Of the current tile: where, in the viewport.

    def __init__(self, cropper: WordCropper) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self.seen: set[int] = set()  # The tiles that have been in sight with their images.
        self._cropper, self._shape = cropper, WORD
        self._crops: dict[int, Crop] = {}
        self._pages: dict[int, int] = {}
        self._job: Job | None = None
        self._asked: set[int] = set()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fetch)
        self._model = _Tiles(self)
        self.setModel(self._model)
        self.setItemDelegate(_Painter(self))
        self.setAccessibleName(self.tr("Images of the words"))
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.verticalScrollBar().valueChanged.connect(lambda: self._soon.start())
        self.selectionModel().currentChanged.connect(lambda: self.current_changed.emit())

    @property
    def row(self) -> int:
        return self.currentIndex().row()

    @property
    def tile(self) -> Tile | None:
        return self.tiles[self.row] if 0 <= self.row < len(self.tiles) else None

    @property
    def ticked(self) -> list[Tile]:
        return [tile for tile in self.tiles if tile.ticked]

    @property
    def ready(self) -> bool:
        """Whether all in sight have their images."""
        return all(row in self._crops for row in self._in_sight())

    def show_tiles(self, tiles: Sequence[Tile], shape: TileShape = WORD) -> None:
        self.stop()
        self._model.beginResetModel()
        self.tiles, self._shape, self._crops, self.seen = list(tiles), shape, {}, set()
        self._model.endResetModel()
        self.renumber()
        self._fit()
        self.scrollToTop()
        self.set_row(0)
        self.images_changed.emit()

    def renumber(self) -> None:
        """After pages may have come, gone or moved."""
        stored_pages = self._cropper.session.document.stored_pages
        pages = {stored.id: number for number, stored in enumerate(stored_pages, start=1)}
        if pages != self._pages:
            self._pages = pages
            self.viewport().update()

    def stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._asked = None, set()

    def set_row(self, row: int) -> None:
        self.setCurrentIndex(self._model.index(row))

    def room_for(self, shape: TileShape) -> int:
        """How many tiles are in sight at once."""
        return self._columns(shape) * max(self.viewport().height() // shape.height, 1)

    def page_number(self, tile: Tile) -> int:
        return self._pages.get(tile.stored_page.id, 0)

    def crop(self, row: int) -> Crop | None:
        return self._crops.get(row)

    def parts(self, row: int) -> TileParts:
        return TileParts(self.tiles[row], QRectF(self.visualRect(self._model.index(row))))

    def toggle(self) -> None:
        if (tile := self.tile) and tile.ticked is not None and not tile.settled:
            self._tick([tile], not tile.ticked)

    def tick_all(self, ticked: bool) -> None:
        self._tick(self.tiles, ticked)

    def paint_tile(self, painter: QPainter, row: int) -> None:
        mark = (3 if self.hasFocus() else 2) * (row == self.row)
        page = self.page_number(self.tiles[row])
        self.parts(row).paint(painter, self.palette(), self._crops.get(row), page, mark)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.toggle()
        elif event.text() or event.key() in (*ENTER, Qt.Key.Key_Backspace, Qt.Key.Key_Escape):
            event.ignore()
        else:
            super().keyPressEvent(event)

    def moveCursor(
        self, action: QListView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Left goes on, and from the end of a row to the next."""
        steps = {QListView.CursorAction.MoveLeft: 1, QListView.CursorAction.MoveRight: -1}
        if action not in steps:
            return super().moveCursor(action, modifiers)
        return self._model.index(min(max(self.row + steps[action], 0), len(self.tiles) - 1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if (row := self.indexAt(at.toPoint()).row()) < 0:
            return
        parts = self.parts(row)
        self.set_row(row)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if parts.box.contains(at):
            self.toggle()
        elif parts.text.contains(at):
            self.text_clicked.emit(at.toPoint())
        elif chips := [key for key, chip in enumerate(parts.chips) if chip.contains(at)]:
            self.choice_clicked.emit(chips[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def _tick(self, tiles: Sequence[Tile], ticked: bool) -> None:
        for tile in tiles:
            tile.ticked = ticked
        self.viewport().update()
        self.ticks_changed.emit()

    def _columns(self, shape: TileShape) -> int:
        return max((self.viewport().width() - 4) // shape.least_width, 1)

    def _fit(self) -> None:
        width = (self.viewport().width() - 4) // self._columns(self._shape)
        self.setGridSize(QSize(width, self._shape.height))
        self._soon.start()

    def _in_sight(self) -> range:
        """A tile counts once its image and text are in."""
        height, columns = self._shape.height, self._columns(self._shape)
        top, hidden = self.verticalScrollBar().value(), height // 5
        bottom = max(top + self.viewport().height() + hidden, top + height)
        return range(top // height * columns, min(bottom // height * columns, len(self.tiles)))

    def _fetch(self) -> None:
        self._note_seen()
        sight = self._in_sight()
        rows = range(sight.start, min(sight.stop + 2 * self._columns(self._shape), len(self.tiles)))
        if not self._asked.issuperset(missing := [r for r in rows if r not in self._crops]):
            self.stop()
            wanted = {row: (self.tiles[row].stored_page, self.tiles[row].span) for row in missing}
            room = TileParts(self.tiles[0], QRectF(0, 0, self.gridSize().width(), 1)).image
            self._asked = set(missing)
            self._job = self._cropper.cut(wanted, room.width() / room.height(), self._take)

    def _take(self, cut: tuple[int, Crop]) -> None:
        row, crop = cut
        self._crops[row] = crop
        self.update(self._model.index(row))
        self._note_seen()

    def _note_seen(self) -> None:
        self.seen |= self._crops.keys() & self._in_sight()
        self.images_changed.emit()
