"""A page image that zooms and scrolls."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QNativeGestureEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.app.settings import recall, remember
from mirqam.core.geometry import Box

ZOOM_STEP = 1.25
_ZOOMS = 0.02, 8.0
_MARGIN = 14


class PageCanvas(QAbstractScrollArea):
    zoomed = Signal()

    def __init__(self, session: Session, images: ShownImages) -> None:
        super().__init__()
        self.session, self.images = session, images
        self.zoom = 1.0
        self._fit = recall("fit", "width")  # "width", "page", or "" once the user has zoomed.
        self._size = QSizeF()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(self.tr("Page image"))
        self.setLayoutDirection(Qt.LayoutDirection.LeftToRight)  # An image is never mirrored.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(24)
        session.page_changed.connect(self._lay_out)
        images.ready.connect(self._lay_out)

    def fit(self, how: str) -> None:
        self._fit = how
        remember("fit", how)
        self._lay_out()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        about = QRectF(self.viewport().rect()).center() if about is None else about
        x, y = self.to_page(about)
        self._fit, self.zoom = "", min(max(self.zoom * factor, _ZOOMS[0]), _ZOOMS[1])
        self._lay_out()
        self.scroll_by(self.to_view(x, y) - about)

    def scroll_by(self, shift: QPointF) -> None:
        for bar, by in (
            (self.horizontalScrollBar(), shift.x()),
            (self.verticalScrollBar(), shift.y()),
        ):
            bar.setValue(bar.value() + round(by))

    def reveal(self, box: Box) -> None:
        """Scroll a box to the centre, unless it is well in view already."""
        rect, view = self.rect_of(box), QRectF(self.viewport().rect())
        margin, shift = view.height() / 7, rect.center() - view.center()
        across = view.left() <= rect.left() and rect.right() <= view.right()
        down = view.top() + margin <= rect.top() and rect.bottom() <= view.bottom() - margin
        self.scroll_by(QPointF(0 if across else shift.x(), 0 if down else shift.y()))

    def to_view(self, x: float, y: float) -> QPointF:
        return self._origin() + QPointF(x, y) * self.zoom

    def to_page(self, point: QPointF) -> tuple[float, float]:
        point = (point - self._origin()) / self.zoom
        return point.x(), point.y()

    def rect_of(self, box: Box) -> QRectF:
        return QRectF(self.to_view(box.left, box.top), QSizeF(box.width, box.height) * self.zoom)

    def paint_page(self, painter: QPainter) -> None:
        view, sheet = QRectF(self.viewport().rect()), QRectF(self._origin(), self._size * self.zoom)
        painter.fillRect(view, self.palette().dark())
        if self._size.isEmpty():
            return
        painter.fillRect(sheet, Qt.GlobalColor.white)
        if image := self.images.get(self.session.stored_page):
            shown = sheet & view
            source = QRectF(QPointF(*self.to_page(shown.topLeft())), shown.size() / self.zoom)
            image.draw(painter, shown, source)
        elif self.session.stored_page and (
            small := self.images.thumbnail(self.session.stored_page)
        ):
            sheet.setHeight(sheet.width() * small.height() / max(small.width(), 1))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(sheet, small)  # Blurred for a moment is calmer than blank.

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom_by(1 + event.value(), event.position())
            return True
        return super().viewportEvent(event)

    def _origin(self) -> QPointF:
        spare = QSizeF(self.viewport().size()) - self._size * self.zoom
        return QPointF(
            max(_MARGIN, spare.width() // 2) - self.horizontalScrollBar().value(),
            max(_MARGIN, spare.height() // 2) - self.verticalScrollBar().value(),
        )

    def _lay_out(self) -> None:
        stored, page, before = self.session.stored_page, self.session.page, self.zoom
        if stored and page and stored.framed:
            self._size = QSizeF(page.width, page.height)
        else:
            image = self.images.get(stored)
            self._size = QSizeF(image.width, image.height) if image else QSizeF(0, 0)
        room = QSizeF(self.viewport().size()) - QSizeF(2 * _MARGIN, 2 * _MARGIN)
        if self._fit and not self._size.isEmpty():
            across, down = room.width() / self._size.width(), room.height() / self._size.height()
            self.zoom = min(max(min(across, down) if self._fit == "page" else across, _ZOOMS[0]), 2)
        over = self._size * self.zoom - room
        for bar, excess, step in (
            (self.horizontalScrollBar(), over.width(), room.width()),
            (self.verticalScrollBar(), over.height(), room.height()),
        ):
            bar.setRange(0, max(0, round(excess)))
            bar.setPageStep(round(step))
        self.viewport().update()
        if self.zoom != before or not self._fit:
            self.zoomed.emit()
