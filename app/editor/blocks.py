"""Lines as blocks of a Qt text document. Qt counts in UTF-16 units, and the page in characters."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QTextBlock, QTextDocument, QTextLayout, QTextOption

from mirqam.core.arabic.order import is_left_to_right

Item = TypeVar("Item")


def units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def common_ends(
    old: Sequence[Item], new: Sequence[Item], most: int | None = None
) -> tuple[int, int]:
    """How many items are the same at the start (`most` at most), and then at the end."""
    shorter = min(len(old), len(new))
    limit = shorter if most is None else min(shorter, most)
    head = next((key for key in range(limit) if old[key] != new[key]), limit)
    ends = range(shorter - head)
    return head, next((key for key in ends if old[-1 - key] != new[-1 - key]), len(ends))


def base_of(text: str, index: int) -> int:
    """The letter that a vowel mark sits on, since the mark has no width of its own."""
    while 0 < index < len(text) and unicodedata.combining(text[index]):
        index -= 1
    return index


def span_rects(layout: QTextLayout, text: str, start: int, end: int) -> list[QRectF]:
    """Where characters are drawn: a rectangle for each stretch of a row."""
    first, last, rects = units(text[:start]), units(text[:end]), []
    for row in map(layout.lineAt, range(layout.lineCount())):
        low, high = max(first, row.textStart()), min(last, row.textStart() + row.textLength())
        for run in row.glyphRuns(low, high - low) if low < high else ():
            across = run.boundingRect()
            rect = QRectF(across.left(), row.y(), across.width(), row.height())
            rects.append(rect.translated(layout.position()))
    joined: list[QRectF] = []
    for rect in sorted(rects, key=lambda rect: (rect.top(), rect.left())):
        if joined and joined[-1].top() == rect.top() and rect.left() <= joined[-1].right() + 2:
            rect |= joined.pop()
        joined.append(rect)
    return joined


def one_line(
    text: str, font: QFont, formats: Sequence[QTextLayout.FormatRange] = ()
) -> QTextLayout:
    """Lay text out in one row, which begins at 0 and is just as wide as the text."""
    layout, option = QTextLayout(text, font), QTextOption()
    way = Qt.LayoutDirection
    option.setTextDirection(way.LeftToRight if is_left_to_right(text) else way.RightToLeft)
    option.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
    option.setWrapMode(QTextOption.WrapMode.NoWrap)
    layout.setTextOption(option)
    layout.setFormats(formats)
    layout.beginLayout()
    row = layout.createLine()
    row.setNumColumns(len(text) * 2)
    row.setLineWidth(row.naturalTextWidth())
    layout.endLayout()
    return layout


def row_shapes(layout: QTextLayout) -> list[tuple[QPointF, float, float]]:
    """The position, width and height of each row of a layout."""
    rows = map(layout.lineAt, range(layout.lineCount()))
    return [(row.position(), row.width(), row.height()) for row in rows]


def lay_out_as(layout: QTextLayout, shapes: list[tuple[QPointF, float, float]]) -> bool:
    """Lay changed text out in the rows that it had. False if it no longer fills just those."""
    layout.beginLayout()
    for position, width, _ in shapes:
        if (row := layout.createLine()).isValid():
            row.setLeadingIncluded(True)
            row.setLineWidth(width)
            row.setPosition(position)
    overflows = layout.createLine().isValid()
    layout.endLayout()
    return not overflows and row_shapes(layout) == shapes


def block_rects(block: QTextBlock, start: int, end: int) -> list[QRectF]:
    """The rectangles that a span covers, as in `span_rects`, even for a block in a table."""
    shift = _origin(block) - block.layout().position()
    return [rect.translated(shift) for rect in span_rects(block.layout(), block.text(), start, end)]


def gap_rect(block: QTextBlock, index: int) -> QRectF:
    """The room that a tab takes, which has no glyph."""
    offset = units(block.text()[:index])
    row = block.layout().lineForTextPosition(offset)
    left, right = sorted(cast(tuple[float, int], row.cursorToX(offset + n))[0] for n in (0, 1))
    return QRectF(left, row.y(), right - left, row.height()).translated(_origin(block))


def step_sideways(
    document: QTextDocument,
    position: int,
    leftwards: bool,
    neighbour: Callable[[QTextBlock, bool], QTextBlock | None],
) -> int:
    """The caret's next stop on the screen, whichever way the text there runs."""
    block, stops = document.findBlock(position), _stops(document, position)
    if not stops:
        return position
    onwards, here = leftwards == _is_right_to_left(block), _along(block, position)
    if ahead := [along for along in stops if along != here and (along > here) == onwards]:
        return stops[min(ahead) if onwards else max(ahead)]
    row = _row(block, position)
    beyond = row.stop if onwards else row.start - 1
    if not block.contains(beyond):
        if (other := neighbour(block, onwards)) is None:
            return position
        beyond = other.position() + (0 if onwards else other.length() - 1)
    stops = _stops(document, beyond)
    return stops[min(stops) if onwards else max(stops)] if stops else beyond


def _origin(block: QTextBlock) -> QPointF:
    return block.document().documentLayout().blockBoundingRect(block).topLeft()


def _stops(document: QTextDocument, position: int) -> dict[float, int]:
    """The caret's positions in a row, by how far along it they are drawn.

    Where Latin or digits begin or end a row, two are drawn in one place. The inner one is taken,
    since Home and End reach the other.
    """
    block = document.findBlock(position)
    document.documentLayout().blockBoundingRect(block)  # Lays it out, if it is out of sight.
    row, layout = _row(block, position), block.layout()
    valid = [p for p in row if layout.isValidCursorPosition(p - block.position())]
    return {_along(block, p): p for p in valid[:1] + valid[-1:] + valid[1:-1]}


def _row(block: QTextBlock, position: int) -> range:
    layout = block.layout()
    row = layout.lineForTextPosition(position - block.position())
    if not row.isValid():
        return range(0)
    start = block.position() + row.textStart()
    return range(start, start + row.textLength() + (row.lineNumber() == layout.lineCount() - 1))


def _along(block: QTextBlock, position: int) -> float:
    offset = position - block.position()
    x, _ = cast(tuple[float, int], block.layout().lineForTextPosition(offset).cursorToX(offset))
    return round(-x if _is_right_to_left(block) else x, 1)


def _is_right_to_left(block: QTextBlock) -> bool:
    return block.textDirection() == Qt.LayoutDirection.RightToLeft
