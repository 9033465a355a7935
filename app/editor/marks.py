"""What is painted behind and beside the text. It is never part of it, so words stay joined."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette, QPen, QTextBlock
from PySide6.QtWidgets import QApplication

from mirqam.app.editor.blocks import base_of, block_rects, gap_rect
from mirqam.app.editor.formats import LABEL_HEIGHT, EditorLine
from mirqam.app.look import theme
from mirqam.app.look.zones import zone_colour, zone_name

GUTTER = 30
_CENTRE = Qt.AlignmentFlag.AlignCenter


def paint_suspect(painter: QPainter, block: QTextBlock, word: range, doubtful: list[int]) -> None:
    """Tint and underline a suspect word, with a deeper tint on its doubtful characters."""
    colours, rects = theme.colours(), _rects(block, word.start, word.stop)
    for rect in rects:
        _fill(painter, rect.adjusted(-2, 0, 2, 0), colours.suspect)
    for index in filter(word.__contains__, doubtful):
        for rect in _rects(block, index, index + 1):
            _fill(painter, rect, colours.doubt)
    painter.setPen(QPen(colours.warning, 1.3))
    for rect in rects:
        steps = range(max(3, round(rect.width() / 3) + 1))
        painter.drawPolyline(
            [QPointF(rect.left() + 3 * n, rect.bottom() + n % 2 * 2) for n in steps]
        )


def paint_doubtful_marks(painter: QPainter, block: QTextBlock, word: range) -> None:
    """Put a faint dotted line under a word that is in doubt only for a mark, space or stop."""
    colour = QColor(theme.colours().warning)
    colour.setAlpha(150)
    painter.setPen(QPen(colour, 1.3, Qt.PenStyle.DotLine))
    for rect in _rects(block, word.start, word.stop):
        painter.drawLine(rect.bottomLeft() + QPointF(0, 1), rect.bottomRight() + QPointF(0, 1))


def paint_query(painter: QPainter, block: QTextBlock, start: int, end: int) -> None:
    """Mark a queried word with a line above it and a folded corner."""
    colour = theme.colours().query
    for rect in _rects(block, start, end) or [gap_rect(block, 0).adjusted(-12, 2, 0, -2)]:
        rect.adjust(-2, 0, 2, 0)
        _fill(painter, rect, QColor(colour.red(), colour.green(), colour.blue(), 45))
        painter.fillRect(QRectF(rect.left(), rect.top(), rect.width(), 2), colour)
        painter.setBrush(colour)
        corner = rect.topLeft()
        painter.drawPolygon([corner, corner + QPointF(9, 0), corner + QPointF(0, 9)])


def paint_tie(painter: QPainter, block: QTextBlock, start: int, end: int, tied: bool) -> None:
    """Tint a footnote's number or mark that is tied, and frame one that is not with dashes."""
    colours = theme.colours()
    tint = QColor(colours.checked)
    tint.setAlpha(60 * tied)
    painter.setBrush(tint)
    painter.setPen(Qt.PenStyle.NoPen if tied else QPen(colours.warning, 1, Qt.PenStyle.DashLine))
    for rect in _rects(block, start, end):
        painter.drawRoundedRect(rect.adjusted(-1, 0, 1, 0), 5, 5)


def paint_box(painter: QPainter, block: QTextBlock, start: int, end: int, weight: int) -> None:
    painter.setPen(QPen(theme.colours().accent, weight))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for rect in _rects(block, start, end):
        painter.drawRoundedRect(rect.adjusted(-3, -2, 3, 4), 4, 4)


def paint_tab(painter: QPainter, block: QTextBlock, index: int, palette: QPalette) -> None:
    rect = gap_rect(block, index)
    painter.setPen(QPen(palette.placeholderText().color(), 1, Qt.PenStyle.DotLine))
    middle, reach = rect.center(), QPointF(min(rect.width() / 2 - 3, 10), 0)
    painter.drawLine(middle - reach, middle + reach)


def paint_tick(
    painter: QPainter, middle: QPointF, scale: float = 1, ink: QColor | None = None
) -> None:
    painter.setPen(QPen(theme.colours().checked if ink is None else ink, 2 * scale))
    tick = QPointF(-5, 0), QPointF(-1.5, 4), QPointF(5, -4.5)
    painter.drawPolyline([middle + point * scale for point in tick])


def paint_zone_start(painter: QPainter, row: EditorLine, top: QRectF, palette: QPalette) -> None:
    """Draw the rule and name above a zone. `top` is its first line, with any strip."""
    painter.setFont(QApplication.font())
    label = label_rect(row, top)
    if row.zone_number > 1 or row.labelled:
        y = round(label.center().y()) + 0.5 if row.labelled else round(top.top()) - 3.5
        end = label.left() - 4 if row.labelled else top.right() - 10
        painter.setPen(QPen(palette.mid().color(), 1))
        painter.drawLine(QPointF(top.left() + 10, y), QPointF(end, y))
    if row.labelled:
        _fill(painter, label, zone_colour(row.zone))
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(label.adjusted(-9, -9, 9, 9), _CENTRE, _label(row))


def paint_number(painter: QPainter, row: EditorLine, middle: QPointF) -> None:
    badge = QRectF(middle - QPointF(10, 9), middle + QPointF(10, 9))
    _fill(painter, badge, zone_colour(row.zone))
    painter.setPen(Qt.GlobalColor.white)
    painter.setFont(QApplication.font())
    painter.drawText(badge.adjusted(-9, -9, 9, 9), _CENTRE, str(row.zone_number))


def label_rect(row: EditorLine, top: QRectF) -> QRectF:
    width = QFontMetricsF(QApplication.font()).horizontalAdvance(_label(row)) + 14
    return QRectF(top.right() - 5 - width, top.top() - LABEL_HEIGHT + 4, width, 18)


def _label(row: EditorLine) -> str:
    return f"\u2067{row.zone_number}  ·  \u2068{zone_name(row.zone)}\u2069\u2069"


def _rects(block: QTextBlock, start: int, end: int) -> list[QRectF]:
    """The rectangles to paint for characters. A vowel mark takes that of its letter."""
    rects = block_rects(block, base_of(block.text(), start), end)
    return [rect.adjusted(0, rect.height() * 0.14, 0, -rect.height() * 0.12) for rect in rects]


def _fill(painter: QPainter, rect: QRectF, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRoundedRect(rect, 3, 3)
