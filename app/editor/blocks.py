"""Lines as blocks of a Qt text document. Qt counts in UTF-16 units, and the page in characters."""

from collections.abc import Sequence
from typing import TypeVar

from PySide6.QtCore import QRectF
from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument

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


def span_rects(block: QTextBlock, start: int, end: int) -> list[QRectF]:
    """Where characters are drawn in the document: a rectangle for each row and direction."""
    text, layout = block.text(), block.layout()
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
    block = document.findBlock(position)
    layout, here = block.layout(), position - block.position()
    row = layout.lineForTextPosition(here)
    if not row.isValid():
        return position
    first, end = row.textStart(), row.textStart() + row.textLength()
    last = end if row.lineNumber() == layout.lineCount() - 1 else end - 1
    stops = [p for p in range(first, last + 1) if p == here or layout.isValidCursorPosition(p)]
    rtl = block.textDirection().name == "RightToLeft"
    stops.sort(key=lambda p: (row.cursorToX(p)[0] * (-1 if rtl else 1), p))  # type: ignore[index]
    onwards = leftwards == rtl
    index = stops.index(here) + (1 if onwards else -1)
    if 0 <= index < len(stops):
        return block.position() + stops[index]
    beyond = block.position() + (last + 1 if onwards else first - 1)
    return beyond if 0 <= beyond < document.characterCount() else position
