"""Sets running heads, running feet and page numbers apart from the body."""

from mirqam.core.cleanup.raster import ranked
from mirqam.core.layout.boxes import gaps_between, shared_width
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import (
    Block,
    Item,
    Piece,
    Row,
    find_rows,
    place_of,
    text_block,
    type_size,
)
from mirqam.core.page import Role

# In line heights.
WIDEST_NUMBER = 2.4
APART = 1.6  # Between the parts of a running head.
EXTRA_SPACE = 0.3  # More than the usual, between it and the body.
FLUSH = 0.35
# Against the body's type.
SMALL, LARGER, LARGE, HUGE = 0.87, 1.1, 1.25, 1.7

OUTER_SHARE = 0.2  # Of the page's height.
SHORT = 0.75  # Of the body's width.
FEWEST_BODY_ROWS = 3


def split_furniture(items: list[Item], plane: Plane) -> tuple[list[Block], list[Item], list[Block]]:
    """The blocks at the head of the page, the rest of it, and the blocks at its foot."""
    head: list[Block] = []
    foot: list[Block] = []
    for blocks, at_head in (head, True), (foot, False):
        # A page number may lie beyond the running head.
        while len(blocks) < 3 and all(block.role is Role.PAGE_NUMBER for block in blocks):
            found, items = _peel(items, plane, at_head)
            if not found:
                break
            blocks += found
    return head, items, sorted(foot, key=lambda block: block.place.top // (2 * plane.size))


def _peel(items: list[Item], plane: Plane, at_head: bool) -> tuple[list[Block], list[Item]]:
    """The outermost row as blocks, if it is furniture, and what is left."""
    rows = find_rows(items)
    if len(rows) <= FEWEST_BODY_ROWS:
        return [], items
    row, body = (rows[0], rows[1:]) if at_head else (rows[-1], rows[:-1])
    rest = [item for item in items if not (isinstance(item, Piece) and item in row.pieces)]
    inner = place_of(rest)
    top, bottom = (row.level, inner.top) if at_head else (inner.bottom, row.level)
    if top > bottom:
        return [], items
    gaps = [end - start for start, end in gaps_between(row.place[1::2] for row in body)]
    usual = min(ranked(gaps or [0], 0.5), plane.size)
    spaced = bottom - top - row.height / 2 > usual + EXTRA_SPACE * plane.size
    rules = (rule for rule in plane.across if top < rule.centre[1] < bottom)
    ruled = any(shared_width(rule, inner) > 0.7 * inner.width for rule in rules)
    if not _is_furniture(row, body, plane, spaced, ruled):
        return [], items
    parts = row.phrases(APART * plane.size)
    roles = (Role.PAGE_NUMBER if _is_number(p, plane) else Role.RUNNING_HEAD for p in parts)
    return [text_block([part], role) for part, role in zip(parts, roles, strict=True)], rest


def _is_furniture(row: Row, body: list[Row], plane: Plane, spaced: bool, ruled: bool) -> bool:
    """`spaced` and `ruled` tell what parts the row from the body."""
    parts, scale = row.phrases(APART * plane.size), row.height / type_size(body)
    at_head, column = row.level < body[0].level, place_of(body)
    if len(parts) <= 3 and all(_is_number(part, plane) for part in parts):
        flush = any(abs(other.place.right - row.place.right) < FLUSH * plane.size for other in body)
        return scale < HUGE and (spaced or at_head or not flush)
    depth = (row.level if at_head else plane.page.bottom - row.level) / plane.page.height
    if depth > OUTER_SHARE or (row.dotted and not ruled) or scale > LARGE:
        return False
    small = spaced and scale < SMALL
    if len(parts) > 1:
        gapped = len(body[0 if at_head else -1].phrases(APART * plane.size)) > 1
        marked = any(_is_number(part, plane) for part in parts)
        marked |= spaced and at_head and scale < 1
        return ruled or small or (marked and not gapped)
    if at_head:
        return small or (ruled and row.place.width < SHORT * column.width and scale < LARGER)
    centred = abs(row.place.centre[0] - column.centre[0]) < plane.size
    return ruled and centred and column.right - row.place.right > APART * plane.size


def _is_number(part: Row, plane: Plane) -> bool:
    """A short word where a page number might stand is a heading, or the end of the text."""
    text = "".join(piece.text for piece in part.pieces)
    wordy = sum(map(str.isalpha, text)) >= 3 and not any(map(str.isdigit, text))
    return part.place.width < WIDEST_NUMBER * plane.size and not wordy
