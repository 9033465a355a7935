"""What is drawn over the page (zones, suspects, unread ink, the caret's word), and its legend."""

from collections.abc import Callable, Iterable
from html import escape

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen
from PySide6.QtWidgets import QLabel

from mirqam.app.look import theme
from mirqam.app.look.zones import zone_colour, zone_name
from mirqam.app.session.session import Session
from mirqam.core.editing.line_cache import per_grid
from mirqam.core.editing.suspects import count_suspects
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Zone, ZoneKind

_HANDLE = 3.5


class Overlay:
    def __init__(self, painter: QPainter, rect_of: Callable[[Box], QRectF]) -> None:
        self._painter, self._rect_of = painter, rect_of
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def suspects(self, boxes: Iterable[Box]) -> None:
        for rect in map(self._rect_of, boxes):
            self._tint(rect, theme.PAPER_TINT)
            self._painter.setPen(QPen(theme.PAPER_WARNING, 1))
            self._painter.drawLine(rect.bottomLeft(), rect.bottomRight())

    def line(self, box: Box) -> None:
        self._tint(self._rect_of(box), QColor("#e4eefc"))

    def word(self, box: Box) -> None:
        self._outline(self._rect_of(box).adjusted(-2, -2, 2, 2), QPen(theme.PAPER_ACCENT, 2), 3)

    def unread(self, boxes: Iterable[Box]) -> None:
        for box in boxes:
            pen = QPen(theme.PAPER_WARNING, 1.6, Qt.PenStyle.DashLine)
            self._outline(self._rect_of(box).adjusted(-2, -2, 2, 2), pen)

    def zone(self, zone: Zone, selected: bool) -> None:
        painter, colour, rect = self._painter, zone_colour(zone), self._rect_of(zone.box)
        if zone.kind is ZoneKind.IGNORE:
            painter.fillRect(rect, QBrush(colour, Qt.BrushStyle.BDiagPattern))
        painter.setPen(QPen(colour, 0.8))
        for rule in map(self._rect_of, _rules(zone.cells)):
            painter.drawLine(rule.topLeft(), rule.bottomRight())
        self._outline(rect, QPen(colour, 2 if selected else 1.2))
        if selected:
            self._handles(rect, colour)

    def badge(self, zone: Zone, caption: str, badge: QRectF) -> None:
        """Draw a zone's badge, with a thread to the zone in case it stands apart."""
        painter, colour, rect = self._painter, zone_colour(zone), self._rect_of(zone.box)
        middle = badge.center()
        x = min(max(middle.x(), rect.left()), rect.right())
        painter.setPen(QPen(colour, 1))
        painter.drawLine(middle, QPointF(x, min(max(middle.y(), rect.top()), rect.bottom())))
        painter.setBrush(colour)
        painter.drawRoundedRect(badge, 3, 3)
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(badge.adjusted(-9, -9, 9, 9), Qt.AlignmentFlag.AlignCenter, caption)

    def band(self, box: Box) -> None:
        """Outline the box that is being dragged."""
        self._outline(self._rect_of(box), QPen(theme.PAPER_ACCENT, 1.6, Qt.PenStyle.DashLine))

    def _handles(self, rect: QRectF, colour: QColor) -> None:
        self._painter.setPen(QPen(colour, 1.5))
        self._painter.setBrush(Qt.GlobalColor.white)
        reach, middle = QPointF(_HANDLE, _HANDLE), rect.center()
        for x in (rect.left(), middle.x(), rect.right()):
            for y in (rect.top(), middle.y(), rect.bottom()):
                if (point := QPointF(x, y)) != middle:
                    self._painter.drawRect(QRectF(point - reach, point + reach))

    def _tint(self, rect: QRectF, colour: QColor) -> None:
        """Tint a rectangle as a highlighter pen does: the ink stays as dark as it was."""
        self._painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Multiply)
        self._painter.fillRect(rect, colour)
        self._painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)

    def _outline(self, rect: QRectF, pen: QPen, radius: float = 0) -> None:
        self._painter.setPen(pen)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawRoundedRect(rect, radius, radius)


@per_grid
def _rules(cells: tuple[Cell, ...]) -> list[Box]:
    """The cells' edges, joined into as few straight lines as will do."""
    boxes = [cell.box for cell in cells]
    across = _joined((y, box.left, box.right) for box in boxes for y in (box.top, box.bottom))
    down = _joined((x, box.top, box.bottom) for box in boxes for x in (box.left, box.right))
    return [Box(a, y, b, y) for y, a, b in across] + [Box(x, a, x, b) for x, a, b in down]


def _joined(edges: Iterable[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
    """Parallel edges, each as its place, start and end, with those that touch made one."""
    joined: list[tuple[int, int, int]] = []
    for place, start, end in sorted(edges):
        if joined and joined[-1][0] == place and start <= joined[-1][2]:
            _, start, reached = joined.pop()
            end = max(end, reached)
        joined.append((place, start, end))
    return joined


class Legend(QLabel):
    def __init__(self, session: Session) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._session = session
        self.setContentsMargins(8, 2, 8, 2)
        session.page_changed.connect(self._refresh)

    def _refresh(self) -> None:
        page, stored = self._session.page, self._session.stored_page
        keys = {zone_name(zone): ("■", zone_colour(zone)) for zone in (page.zones if page else ())}
        if stored and count_suspects(stored.doubts, self._session.threshold):
            keys[self.tr("Suspect")] = "■", theme.PAPER_SUSPECT
        if page and page.unread:
            keys[self.tr("Not read: click it")] = "◌", theme.PAPER_WARNING
        way = "rtl" if self.isRightToLeft() else "ltr"
        entries = "&nbsp;&nbsp; ".join(_entry(name, *key) for name, key in keys.items())
        self.setText(f'<div dir="{way}">{entries or "&nbsp;"}</div>')
        self.setAccessibleName(self.tr("Colours on the page: {0}").format(", ".join(keys)))


def _entry(name: str, sign: str, colour: QColor) -> str:
    words = escape(name).replace(" ", "&nbsp;")
    return f'<span style="color:{colour.name()}">{sign}</span>&nbsp;{words}'
