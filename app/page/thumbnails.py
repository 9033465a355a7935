"""The pages in small, each with how far its reading and proofreading have come."""

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from mirqam.app.look import theme
from mirqam.app.session.images import ShownImages
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.core.document import Stage, StoredPage
from mirqam.core.editing.suspects import count_suspects

Index = QModelIndex | QPersistentModelIndex
_CELL = QSize(112, 150)
_ROOT = QModelIndex()
Align = Qt.AlignmentFlag


class PageList(QAbstractListModel):
    def __init__(self, session: Session, reader: BackgroundReader) -> None:
        super().__init__(session)
        self._session, self._reader = session, reader
        self.stored_pages: tuple[StoredPage, ...] = ()

    def refresh(self) -> bool:
        """Follow the document. Returns whether pages were added, removed or moved."""
        stored_pages = self._session.document.stored_pages
        if [stored.id for stored in stored_pages] == [stored.id for stored in self.stored_pages]:
            self.stored_pages = stored_pages
            return False
        self.beginResetModel()
        self.stored_pages = stored_pages
        self.endResetModel()
        return True

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.stored_pages)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in (Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.AccessibleTextRole):
            return None
        stored = self.stored_pages[index.row()]
        name = self._session.document.source_name(stored)
        lines = self.tr("Page {0}").format(index.row() + 1) + f" · {name}", self._state(stored)
        return "\n".join((*lines, stored.bookmark)).strip()

    def _state(self, stored: StoredPage) -> str:
        if stored.stage is Stage.FAILED:
            return self.tr("Could not be read")
        if stored.waiting:
            return (
                self.tr("Being read")
                if self._reader.page_id == stored.id
                else self.tr("Not read yet")
            )
        if stored.checked:
            return self.tr("Checked")
        return self.tr("Suspects: {0}").format(
            count_suspects(stored.doubts, self._session.threshold)
        )


class _Thumbnail(QStyledItemDelegate):
    def __init__(
        self, view: "Thumbnails", session: Session, reader: BackgroundReader, images: ShownImages
    ) -> None:
        super().__init__(view)
        self._pages, self._session, self._reader, self._images = view.pages, session, reader, images

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return _CELL

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        stored, palette = self._pages.stored_pages[index.row()], option.palette
        cell = QRectF(option.rect).adjusted(4, 3, -4, -3)
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        if option.state & QStyle.StateFlag.State_Selected:
            focused = option.state & QStyle.StateFlag.State_HasFocus
            painter.setPen(
                QPen(theme.colours().accent, 1.5) if focused else QPen(Qt.PenStyle.NoPen)
            )
            painter.setBrush(theme.colours().selection)
            painter.drawRoundedRect(cell, 6, 6)
        room = cell.adjusted(8, 6, -8, -24)
        image = self._images.thumbnail(stored)
        size = image.size() if image and not image.isNull() else QSize(70, 100)
        sheet = QRectF(
            QPoint(), size.scaled(room.size().toSize(), Qt.AspectRatioMode.KeepAspectRatio)
        )
        sheet.moveCenter(room.center())
        painter.fillRect(sheet, Qt.GlobalColor.white)
        if image:
            painter.setOpacity(0.45 if stored.waiting else 1)
            painter.drawImage(sheet, image)
            painter.setOpacity(1)
        painter.setPen(QPen(palette.mid().color(), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(sheet)
        painter.setPen(palette.text().color())
        painter.drawText(
            cell.adjusted(0, cell.height() - 24, 0, 0), Align.AlignCenter, str(index.row() + 1)
        )
        self._paint_state(painter, stored, sheet)
        self._paint_marks(painter, stored, sheet)
        painter.restore()

    def _paint_marks(self, painter: QPainter, stored: StoredPage, sheet: QRectF) -> None:
        """Draw a ribbon for a bookmark, and a folded corner for queries."""
        painter.setPen(Qt.PenStyle.NoPen)
        if stored.bookmark:
            ribbon = (-18, -3), (-6, -3), (-6, 18), (-12, 13), (-18, 18)
            painter.setBrush(theme.PAPER_WARNING)
            painter.drawPolygon([sheet.topRight() + QPoint(*point) for point in ribbon])
        if stored.queries:
            painter.setBrush(theme.colours().query)
            painter.drawPolygon([sheet.topLeft() + QPoint(*p) for p in ((0, 0), (14, 0), (0, 14))])

    def _paint_state(self, painter: QPainter, stored: StoredPage, sheet: QRectF) -> None:
        if stored.waiting:
            bar = QRectF(sheet.left() + 5, sheet.bottom() - 10, sheet.width() - 10, 5)
            painter.fillRect(bar, Qt.GlobalColor.lightGray)
            if self._reader.page_id == stored.id:
                bar.setWidth(bar.width() * max(self._reader.share, 0.05))
                painter.fillRect(bar, theme.PAPER_ACCENT)
            return
        count = count_suspects(stored.doubts, self._session.threshold)
        text, ground, ink = str(count), theme.PAPER_SUSPECT, Qt.GlobalColor.black
        if stored.stage is Stage.FAILED:
            text, ground, ink = "!", theme.PAPER_WARNING, Qt.GlobalColor.white
        elif stored.checked:
            text, ground, ink = "✓", theme.PAPER_CHECKED, Qt.GlobalColor.white
        elif not count:
            return
        badge = QRectF(0, 0, max(18, painter.fontMetrics().horizontalAdvance(text) + 10), 18)
        badge.moveBottomRight(sheet.bottomRight() + QPoint(5, 4))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ground)
        painter.drawRoundedRect(badge, 9, 9)
        painter.setPen(ink)
        painter.drawText(badge.adjusted(-9, -9, 9, 9), Align.AlignCenter, text)


class Thumbnails(QListView):
    dropped = Signal(int)  # The selected pages were dragged to before this row.
    removal_wanted = Signal()
    text_wanted = Signal()
    menu_wanted = Signal(object)

    def __init__(self, session: Session, reader: BackgroundReader, images: ShownImages) -> None:
        super().__init__()
        self._session = session
        self._pressed: QPoint | None = None
        self._gap: int | None = None  # Where dragged pages would land.
        self._following = False
        self.pages = PageList(session, reader)
        self.setModel(self.pages)
        self.setItemDelegate(_Thumbnail(self, session, reader, images))
        self.setAccessibleName(self.tr("Pages"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setUniformItemSizes(True)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(_CELL.width() + self.verticalScrollBar().sizeHint().width())
        session.changed.connect(self._refresh)
        session.turned.connect(self._refresh)
        self.selectionModel().currentChanged.connect(self._turn)
        images.ready.connect(self.viewport().update)
        reader.progressed.connect(self.viewport().update)

    @property
    def selected(self) -> list[StoredPage]:
        """The selected pages in order, or else the visible page."""
        rows = sorted(index.row() for index in self.selectionModel().selectedIndexes())
        stored_pages = [self.pages.stored_pages[row] for row in rows]
        return stored_pages or ([self._session.stored_page] if self._session.stored_page else [])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        self._pressed = point if plain and self.indexAt(point).isValid() else None
        # A press on one of several selected pages may be the start of dragging them all.
        if not (self._pressed and self.selectionModel().isSelected(self.indexAt(point))):
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed is None:
            return
        if (
            self._gap is not None
            or (point - self._pressed).manhattanLength() > QApplication.startDragDistance()
        ):
            bar, height = self.verticalScrollBar(), self.viewport().height()
            bar.setValue(bar.value() + point.y() - min(max(point.y(), 20), height - 20))
            self._gap = min(
                max(round((point.y() + bar.value()) / _CELL.height()), 0),
                len(self.pages.stored_pages),
            )
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gap, pressed, self._gap, self._pressed = self._gap, self._pressed, None, None
        if gap is not None:
            self.dropped.emit(gap)
            self.viewport().update()
        elif pressed is not None:
            self._make_current(self.indexAt(pressed))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removal_wanted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.text_wanted.emit()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._gap is not None:
            y = self._gap * _CELL.height() - self.verticalScrollBar().value()
            with QPainter(self.viewport()) as painter:
                painter.fillRect(
                    QRect(6, max(y - 2, 0), self.viewport().width() - 12, 3), theme.colours().accent
                )

    def _make_current(self, index: QModelIndex) -> None:
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def _turn(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._session.turn_to(index.row())

    def _refresh(self) -> None:
        chosen, scrolled = {stored.id for stored in self.selected}, self.verticalScrollBar().value()
        self._following = True
        rearranged, stored = self.pages.refresh(), self._session.stored_page
        if stored and self.currentIndex().row() != self._session.row:
            self._make_current(self.pages.index(self._session.row))
        if rearranged and stored and stored.id in chosen:
            for row in (
                row for row, other in enumerate(self.pages.stored_pages) if other.id in chosen
            ):
                self.selectionModel().select(
                    self.pages.index(row), QItemSelectionModel.SelectionFlag.Select
                )
            self.verticalScrollBar().setValue(scrolled)
        self._following = False
        self.viewport().update()
