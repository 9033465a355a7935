"""A magnified piece of the page with a box whose edges move by mouse or keyboard."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from mirqam.app.look import theme
from mirqam.app.session.images import PageImage
from mirqam.core.geometry import Box

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_LEAST = 2  # Pixels of width and height.


class BoxEditor(QWidget):
    box_changed = Signal()

    def __init__(self, image: PageImage, box: Box) -> None:
        super().__init__()
        down = max(box.height // 2, box.width // 3, 12)
        across = max(box.height * 3 // 2, 30)
        room = Box(box.left - across, box.top - down, box.right + across, box.bottom + down)
        self._room = room.clipped(Box(0, 0, image.width, image.height))
        self._image, self._picture = image, image.crop(self._room)
        self._edge = "left"
        self.box = box.clipped(self._room)
        self.setMinimumSize(460, 240)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setAccessibleName(self.tr("The glyph's box"))

    @property
    def crop(self) -> QImage:
        """The image inside the box."""
        return self._image.crop(self.box)

    def to_view(self) -> QTransform:
        room = self._room
        scale = min(self.width() / room.width, self.height() / room.height)
        x, y = room.centre
        centred = QTransform.fromTranslate(self.width() / 2, self.height() / 2)
        return centred.scale(scale, scale).translate(-x, -y)

    def paintEvent(self, event: QPaintEvent) -> None:
        room, box = (self.to_view().mapRect(_rect(part)) for part in (self._room, self.box))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(room, self._picture)
            accent = theme.colours().accent
            painter.setPen(QPen(accent, 3 if self.hasFocus() else 2))
            painter.setBrush(QColor(accent.red(), accent.green(), accent.blue(), 30))
            painter.drawRect(box)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Start dragging the nearest edge."""
        point, box = self._on_page(event), self.box
        off_x = max(box.left - point.x(), point.x() - box.right, 0)
        off_y = max(box.top - point.y(), point.y() - box.bottom, 0)
        distances = {
            "left": abs(point.x() - box.left) + off_y,
            "right": abs(point.x() - box.right) + off_y,
            "top": abs(point.y() - box.top) + off_x,
            "bottom": abs(point.y() - box.bottom) + off_x,
        }
        self._edge = min(distances, key=distances.__getitem__)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._on_page(event)
        value = round(point.x() if self._edge in ("left", "right") else point.y())
        self._set(self.box._replace(**{self._edge: value}))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if Qt.Key(event.key()) not in _ARROWS:
            super().keyPressEvent(event)
            return
        (dx, dy), box = _ARROWS[Qt.Key(event.key())], self.box
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._set(box._replace(left=box.left + dx, bottom=box.bottom + dy))
        else:
            self._set(box._replace(right=box.right + dx, top=box.top + dy))

    def _on_page(self, event: QMouseEvent) -> QPointF:
        return self.to_view().inverted()[0].map(event.position())

    def _set(self, box: Box) -> None:
        box = box.clipped(self._room)
        if min(box.width, box.height) >= _LEAST:
            self.box = box
            self.update()
            self.box_changed.emit()


def _rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)
