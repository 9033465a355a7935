"""Lines as blocks of a Qt text document. Qt counts in UTF-16 units, and the page in characters."""

import unicodedata
from collections.abc import Sequence
from typing import TypeVar, cast

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextLayout

from mirqam.core.editing.text import Place

Item = TypeVar("Item")


def units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def position_of(document: QTextDocument, place: Place) -> int:
    block = document.findBlockByNumber(place.line)
    return block.position() + units(block.text()[: place.offset])


def place_of(document: QTextDocument, position: int) -> Place:
    block = document.findBlock(position)
    before = block.text().encode("utf-16-le", "surrogatepass")[: 2 * (position - block.position())]
    return Place(block.blockNumber(), len(before.decode("utf-16-le", "surrogatepass")))


def common_ends(
    old: Sequence[Item], new: Sequence[Item], most: int | None = None
) -> tuple[int, int]:
    """How many items are the same at the start (`most` at most), and then at the end."""
    shorter = min(len(old), len(new))
    limit = shorter if most is None else min(shorter, most)
    head = next((key for key in range(limit) if old[key] != new[key]), limit)
    ends = range(shorter - head)
    return head, next((key for key in ends if old[-1 - key] != new[-1 - key]), len(ends))


def set_lines(document: QTextDocument, texts: list[str]) -> None:
    """Rewrite only what differs, so that the rest need not be laid out again."""
    old, new = document.toRawText(), "\u2029".join(texts)
    if old != new:
        head, tail = common_ends(old, new)
        cursor = QTextCursor(document)
        cursor.setPosition(units(old[:head]))
        cursor.setPosition(units(old[: len(old) - tail]), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(new[head : len(new) - tail])


def base_of(text: str, index: int) -> int:
    """The letter that a vowel mark sits on, since the mark has no width of its own."""
    while 0 < index < len(text) and unicodedata.combining(text[index]):
        index -= 1
    return index


def span_rects(layout: QTextLayout, text: str, start: int, end: int) -> list[QRectF]:
    """Where characters are drawn in the document: a rectangle for each row and direction."""
    first, last, rects = units(text[:start]), units(text[:end]), []
    for row in map(layout.lineAt, range(layout.lineCount())):
        low, high = max(first, row.textStart()), min(last, row.textStart() + row.textLength())
        for run in row.glyphRuns(low, high - low) if low < high else ():
            across = run.boundingRect()
            rect = QRectF(across.left(), row.y(), across.width(), row.height())
            rects.append(rect.translated(layout.position()))
    return rects


def step_sideways(document: QTextDocument, position: int, leftwards: bool) -> int:
    """The caret's next stop on the screen, whichever way the text there runs."""
    stops = _stops(document, position)
    if not stops:
        return position
    onwards = leftwards == _is_right_to_left(document.findBlock(position))
    here = _along(document.findBlock(position), position)
    if ahead := [along for along in stops if along != here and (along > here) == onwards]:
        return stops[min(ahead) if onwards else max(ahead)]
    row = _row(document.findBlock(position), position)
    beyond = row.stop if onwards else row.start - 1
    if not 0 <= beyond < document.characterCount():
        return position
    stops = _stops(document, beyond)
    return stops[min(stops) if onwards else max(stops)] if stops else beyond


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
