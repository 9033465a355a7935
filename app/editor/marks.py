"""What is painted behind and beside the text. It is never part of it, so words stay joined."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPalette, QPen, QTextBlock

from mirqam.app.editor.blocks import base_of, span_rects
from mirqam.app.look import theme
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.editing.memo import per_line, text_of
from mirqam.core.page import Line, Page, Role, ZoneKind

GUTTER = 30


class Row(NamedTuple):
    """A line, with what its place in the page adds to it."""

    line: Line
    kind: ZoneKind
    zone_number: int  # On a zone's first line, else 0.
    starts_table_row: bool
    verse: bool

    @property
    def left_to_right(self) -> bool:
        return _is_latin(self.line)

    @property
    def text(self) -> str:
        return text_of(self.line)


@per_line
def _is_latin(line: Line) -> bool:
    # Going by what was read as well, typing a Latin word first never turns a line round.
    return is_left_to_right(line.text) and is_left_to_right(line.read)


def rows_of(page: Page) -> list[Row]:
    rows = []
    for number, zone in enumerate(page.zones, start=1):
        above = None
        for index, line in enumerate(zone.lines):
            row = zone.cells[line.cell].row if zone.cells and line.cell is not None else None
            first, verse = 0 if index else number, zone.role is Role.VERSE
            rows.append(Row(line, zone.kind, first, index > 0 and row != above, verse))
            above = row
    return rows


def paint_suspect(painter: QPainter, block: QTextBlock, word: range, doubtful: list[int]) -> None:
    """A tint for the word, a deeper one for its doubtful characters, and a wave under it."""
    colours, text = theme.colours(), block.text()
    rects = [
        _trimmed(rect) for rect in span_rects(block.layout(), block.text(), word.start, word.stop)
    ]
    for rect in rects:
        _fill(painter, rect.adjusted(-2, 0, 2, 0), colours.suspect)
    for index in filter(word.__contains__, doubtful):
        for rect in span_rects(block.layout(), text, base_of(text, index), index + 1):
            _fill(painter, _trimmed(rect), colours.doubt)
    painter.setPen(QPen(colours.warning, 1.3))
    for rect in rects:
        steps = range(max(3, round(rect.width() / 3) + 1))
        painter.drawPolyline(
            [QPointF(rect.left() + 3 * n, rect.bottom() + n % 2 * 2) for n in steps]
        )


def paint_box(painter: QPainter, block: QTextBlock, start: int, end: int, weight: int) -> None:
    painter.setPen(QPen(theme.colours().accent, weight))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for rect in span_rects(block.layout(), block.text(), start, end):
        painter.drawRoundedRect(_trimmed(rect).adjusted(-3, -2, 3, 4), 4, 4)


def paint_margin(
    painter: QPainter, row: Row, rect: QRectF, top: float, palette: QPalette, font: QFont
) -> None:
    """`rect` is the line's first row across the whole view, and `top` the top of its strip."""
    middle = QPointF(rect.right() - GUTTER / 2, rect.center().y())
    if (row.zone_number > 1 and top > GUTTER) or row.starts_table_row:
        style = Qt.PenStyle.DotLine if row.starts_table_row else Qt.PenStyle.SolidLine
        painter.setPen(QPen(palette.mid().color(), 1, style))
        y = round(top) - 3.5
        painter.drawLine(QPointF(rect.left() + 10, y), QPointF(rect.right() - 10, y))
    if row.line.checked:
        painter.setPen(QPen(theme.colours().checked, 2))
        tick = QPointF(-5, 0), QPointF(-1.5, 4), QPointF(5, -4.5)
        painter.drawPolyline([middle + point for point in tick])
    elif row.zone_number:
        badge = QRectF(middle - QPointF(10, 9), middle + QPointF(10, 9))
        _fill(painter, badge, theme.ZONE_COLOURS[row.kind])
        painter.setPen(Qt.GlobalColor.white)
        painter.setFont(font)
        painter.drawText(
            badge.adjusted(-9, -9, 9, 9), Qt.AlignmentFlag.AlignCenter, str(row.zone_number)
        )


def _trimmed(rect: QRectF) -> QRectF:
    return rect.adjusted(0, rect.height() * 0.14, 0, -rect.height() * 0.12)


def _fill(painter: QPainter, rect: QRectF, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRoundedRect(rect, 3, 3)
