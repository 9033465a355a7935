"""Splits a page at its tallest gutter, as columns or a table, and repeats in each part."""

from itertools import combinations, groupby, pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.layout.boxes import share_inside
from mirqam.core.layout.order.gutters import find_gutters, level_break, side_by_side
from mirqam.core.layout.page_types import Expect, LayoutHints
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import (
    Block,
    Item,
    Row,
    find_rows,
    paired_share,
    pieces_in,
    place_of,
)
from mirqam.core.layout.tables.unruled import find_open_table
from mirqam.core.page import ZoneKind

# In line heights.
NARROWEST_COLUMN = {Expect.MAYBE: 3.4, Expect.OFTEN: 1.6}
WIDEST_LABEL = 4.2
RIVER = 0.8  # A narrower gap through a few lines may be only their spaces.
WIDEST_HALF = 15  # Of a verse.
BLOCK_PITCH = 2.2  # Lines that are further apart do not make one block.
EVEN = 0.7  # Lines whose widths differ by less were set to one measure.

PAIRED = 0.85  # The share of rows from which two sides keep step.
FEW_ROWS = 6
FEW_EVEN, MANY_EVEN = 0.6, 0.8  # The share of verses with equal halves, among few and among many.
SHORTEST_HALF = 0.75  # Against the usual one.
APART = 2.5  # In steps from line to line.

Flow = list[Row | Block]  # Rows that are still to be grouped, among finished blocks.


def arrange(
    items: list[Item], plane: Plane, hints: LayoutHints, nested: bool = False
) -> list[Block]:
    """Each run of rows is given the place of its whole column, in which it may be centred."""
    pictures = [item for item in items if isinstance(item, Block) and not item.cells]
    # A picture that lies behind text is no obstacle to it.
    behind = [
        p
        for p in pictures
        if any(share_inside(i.place, p.place) > 0.5 for i in items if i is not p)
    ]
    flow = _flow([item for item in items if item not in behind], plane, hints, nested)
    for picture in behind:
        later = (n for n, item in enumerate(flow) if item.place.centre[1] > picture.place.top)
        flow.insert(next(later, len(flow)), picture)
    blocks: list[Block] = []
    for _, group in groupby(flow, type):
        run = list(group)
        blocks += [item for item in run if isinstance(item, Block)]
        rows = [part for row in run if isinstance(row, Row) for part in _parted(row, pictures)]
        blocks += [Block(ZoneKind.TEXT, place_of(flow), tuple(rows))] if rows else []
    return blocks


def _parted(row: Row, pictures: list[Block]) -> list[Row]:
    """What stands on the two sides of a picture, like two captions, is not one line."""
    middles = [p.place.centre[0] for p in pictures if p.place.top < row.level < p.place.bottom]
    gaps = enumerate(row.gaps, start=1)
    cuts = [index for index, (start, end) in gaps if any(start < x < end for x in middles)]
    return [Row(row.pieces[a:b]) for a, b in pairwise([0, *cuts, None])] if cuts else [row]


def _flow(items: list[Item], plane: Plane, hints: LayoutHints, nested: bool) -> Flow:
    def around(top: float, bottom: float, inner: list[Block]) -> Flow:
        over = [item for item in items if item.place.centre[1] < top]
        under = [item for item in items if item.place.centre[1] >= bottom]
        return [*_flow(over, plane, hints, nested), *inner, *_flow(under, plane, hints, nested)]

    undecided = []
    for top, bottom in find_gutters(items, plane):
        band = [item for item in items if top <= item.place.centre[1] < bottom]
        if table := _table(band, plane, hints):
            taken = set(pieces_in(table.rows))
            return _flow([*(i for i in items if i not in taken), table], plane, hints, nested)
        parts = side_by_side(band, plane)
        if columns := _columns(parts, plane, hints, nested):
            if level := level_break(columns, plane):
                return around(level, level, [])
            inner = [block for column in columns for block in arrange(column, plane, hints, True)]
            return around(top, bottom, inner)
        undecided += [parts] * (len(parts) > 1)
    # Blocks may stand side by side over only a part of such a gutter.
    level = next(filter(None, (level_break(parts, plane) for parts in undecided)), None)
    return around(level, level, []) if level else _stack(items)


def _stack(items: list[Item]) -> Flow:
    """From top to bottom. A figure follows the lines on its right and precedes any others."""
    middle = place_of(items).centre[0] if items else 0

    def level(item: Row | Block) -> float:
        if isinstance(item, Row):
            return item.level
        return item.place.bottom if item.place.right < middle else item.place.top

    return sorted([*find_rows(items), *(i for i in items if isinstance(i, Block))], key=level)


def _table(band: list[Item], plane: Plane, hints: LayoutHints) -> Block | None:
    table = find_open_table(find_rows(band), plane, hints.open_tables)
    figures = (item.place for item in band if isinstance(item, Block))
    return None if not table or any(share_inside(f, table.place) > 0.5 for f in figures) else table


def _columns(
    parts: list[list[Item]], plane: Plane, hints: LayoutHints, nested: bool
) -> list[list[Item]]:
    """The columns that the parts make, or none if they are read across."""
    if hints.columns is Expect.NEVER:
        return []
    rows = [find_rows(part) for part in parts]
    if len(rows) == 2 and min(map(len, rows)) > 1 and _stand_apart(*rows):
        return parts
    least = NARROWEST_COLUMN[hints.columns] * plane.size
    wide = [
        i for i, own in enumerate(rows) if len(own) > 1 and max(r.place.width for r in own) > least
    ]
    figures = [i for i, part in enumerate(parts) if any(isinstance(item, Block) for item in part)]
    tables = any(isinstance(i, Block) and i.kind is ZoneKind.TABLE for part in parts for i in part)
    columns = sorted({*wide, *figures})
    texts = [place_of(own) for own in rows if own]
    beside = any(a.top < b.bottom and b.top < a.bottom for a, b in combinations(texts, 2))
    if len(columns) < 2 or not (beside or tables):
        return []
    pair = len(columns) == 2 and not figures
    if pair and _reads_across(rows[wide[0]], rows[wide[1]], plane, hints, nested):
        return []
    # Bullets and numbers go with the nearer column.
    gaps = [place_of(right).left - place_of(left).right for right, left in pairwise(parts)]
    cuts = [a + 1 + int(np.argmax(gaps[a:b])) for a, b in pairwise(columns)]
    return [[i for part in parts[a:b] for i in part] for a, b in pairwise([0, *cuts, len(parts)])]


def _reads_across(
    right: list[Row], left: list[Row], plane: Plane, hints: LayoutHints, nested: bool
) -> bool:
    """Whether two sides are the halves of verses, or labels and their values."""
    start, end, level = place_of(left).right, place_of(right).left, place_of(right).centre[1]
    slack = plane.size / 2
    if hints.columns is Expect.OFTEN or any(
        start - slack < rule.left < end + slack and rule.top < level < rule.bottom
        for rule in plane.down
    ):
        return False
    if hints.verse is not Expect.NEVER and _are_halves(right, left, plane.size, nested):
        return True
    fewer, more = sorted((len(right), len(left)))
    paired = paired_share(right, left)
    narrower = min(ranked([row.place.width for row in side], 0.5) for side in (right, left))
    colons = np.mean([row.pieces[-1].text.endswith(":") for row in right])
    sparse = _are_sparse_labels(right, left, plane.size)
    labels = bool(narrower < WIDEST_LABEL * plane.size or colons > 0.5 or sparse)
    if paired < PAIRED:
        return more < 3 or (paired >= 0.5 and fewer < FEW_ROWS and labels)
    return labels or (more < FEW_ROWS and (fewer < 3 or end - start < RIVER * plane.size))


def _are_sparse_labels(right: list[Row], left: list[Row], size: float) -> bool:
    """Whether few rows, one of them alone, stand beside the first of several ragged lines."""
    widths = np.array([row.place.width for row in left])
    if len(right) > len(left) / 2 or np.mean(widths > widths.max() - EVEN * size) > 0.5:
        return False
    steps, pitch = (np.diff([row.level for row in side]) for side in (right, left))
    apart = np.append(steps > APART * ranked(pitch, 0.5), True)
    return bool((apart[:-1] & apart[1:]).any())


def _stand_apart(right: list[Row], left: list[Row]) -> bool:
    """Whether two sides are blocks with much white between, like a letterhead's or signatures."""
    places, steps = (place_of(right), place_of(left)), np.diff([row.level for row in left])
    pitch = BLOCK_PITCH * max(row.height for row in (*right, *left))
    close = steps.max() < pitch and max(len(right), len(left)) < FEW_ROWS
    if not close or places[0].left - places[1].right < max(place.width for place in places):
        return False
    labels = any(row.pieces[-1].text.endswith(":") or row.dotted for row in right)
    return not labels and not any(row.main.is_figure for row in left)


def _are_halves(right: list[Row], left: list[Row], size: float, nested: bool) -> bool:
    """Whether two sides have the shape of verse. Prose has short lines; verse fills both halves."""
    if paired_share(right, left) < PAIRED or not len(right) / 2 <= len(left) <= len(right) + 1:
        return False
    firsts = (min(right, key=lambda row: abs(row.level - second.level)) for second in left)
    widths = np.array([(a.place.width, b.place.width) for a, b in zip(firsts, left, strict=True)])
    usual, even = ranked(widths, 0.5), np.mean(np.ptp(widths, axis=1) < EVEN * size)
    if usual > WIDEST_HALF * size:
        return False
    if len(left) <= FEW_ROWS:  # The poet's name may follow, so a few lines need not all be full.
        return bool(even > FEW_EVEN)
    return bool(even >= MANY_EVEN and widths.min() > SHORTEST_HALF * usual and not nested)
