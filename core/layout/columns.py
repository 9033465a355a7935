"""Splits a page at its gutters into columns and open tables, in reading order."""

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, pairwise

import numpy as np

from mirqam.core.geometry import Span, gaps_between, share_inside, shared_width
from mirqam.core.image import ranked, runs
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.open_tables import find_open_table
from mirqam.core.layout.page_types import Expect, LayoutHints
from mirqam.core.layout.rows import Block, Item, Row, find_rows, paired_share, place_of, segments_in
from mirqam.core.page import ZoneKind
from mirqam.core.recognition.segments import Segment

# In line heights.
NARROWEST = 0.4
BLOCKING = 0.3  # How far over and under its middle a line blocks a gutter.
AFRESH = 1.9  # After so much white right across, a few lines on one side are no part of columns.
TITLE = 1.5
LEAST_TEXT = 2.5  # On the two sides of a gutter together.
NEW_BLOCK = 1.2  # The white that parts two blocks of short lines.
LOOSER = 0.3  # And it is so much more than the white between a column's own lines.

FEW_LINES = 4
SAME_MEASURE, WIDER = 0.8, 1.6  # Ratios of widths.
SPANNING = 0.8  # Of the columns' width, for a rule that ends them.
STEPS_TO_A_HEIGHT = 8
MOST_TRIED = 12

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


def find_gutters(items: Sequence[Item], plane: Flattening) -> Iterator[Span]:
    """The top and bottom of each channel with lines on both sides, those with most lines first."""
    if len(items) < 3:
        return
    spans = np.array([_across(item, plane) for item in items], float)
    spans = ((spans - spans.min()) * STEPS_TO_A_HEIGHT / plane.size).round().astype(int)
    reaches = [_down(item) for item in items]
    white = gaps_between(reaches)
    edges = [min(reaches)[0], *(sum(gap) // 2 for gap in white), max(end for _, end in reaches) + 1]
    bands = np.searchsorted(edges, [top for top, _ in reaches], side="right") - 1
    # For each band of lines and each step across: whether it is free, and the text on its left.
    free = np.ones((len(edges) - 1, spans.max() + 1), bool)
    text = np.zeros((len(edges), free.shape[1]))
    for band, (left, right), item in zip(bands.tolist(), spans.tolist(), items, strict=True):
        free[band, left : right + round(NARROWEST * STEPS_TO_A_HEIGHT)] = False
        text[band + 1, left] += item.place.height / plane.size
    text = text.cumsum(axis=0).cumsum(axis=1)
    found: dict[Span, float] = {}
    for x in (np.flatnonzero((free[:, 1:] & ~free[:, :-1]).any(axis=0)) + 1).tolist():
        for first, last in runs(free[:, x]):
            left, whole = text[last, [x, -1]] - text[first, [x, -1]]
            if min(left, whole - left) > 0.01 and whole > LEAST_TEXT:
                on_left = np.diff(text[first : last + 1, x]) > 1e-6
                on_right = np.diff(text[first : last + 1, -1] - text[first : last + 1, x]) > 1e-6
                wide = [end - start > AFRESH * plane.size for start, end in white[first : last - 1]]
                start, end = _trimmed(on_left.tolist(), on_right.tolist(), wide)
                span = edges[first + start], edges[first + end]
                found[span] = max(found.get(span, 0), min(left, whole - left))
    yield from sorted(found, key=lambda span: (-found[span], span[0] - span[1]))[:MOST_TRIED]


def side_by_side(items: Sequence[Item], plane: Flattening) -> list[list[Item]]:
    """The items cut at every channel that runs right through them, from right to left."""
    spans = [_across(item, plane) for item in items]
    cuts = [end for start, end in gaps_between(spans) if end - start >= NARROWEST * plane.size]
    places = np.searchsorted(cuts, [left for left, _ in spans], side="right").tolist()
    pairs = list(zip(items, places, strict=True))
    return [[item for item, at in pairs if at == place] for place in range(len(cuts), -1, -1)]


def level_break(parts: list[list[Item]], plane: Flattening) -> float | None:
    """The height at which all columns start afresh: a rule, a title, or white among few lines."""
    place = place_of(item for part in parts for item in part)
    levels = sorted(item.place.centre[1] for part in parts for item in part)
    rules = [
        rule.centre[1]
        for rule in plane.across
        if levels[0] < rule.centre[1] < levels[-1]
        and shared_width(rule, place) > SPANNING * place.width
    ]
    if rules:
        return ranked(rules, 0.5)  # Halving keeps the recursion shallow on a very long page.
    if (title := _title(parts, plane.size)) is not None:
        return title
    if min(map(len, parts)) > FEW_LINES:
        return None
    white = gaps_between(_down(item) for part in parts for item in part)
    wide = (gap for gap in white if gap[1] - gap[0] > AFRESH * plane.size)
    gap = next(wide, None) or _overhang(parts, white, plane.size)
    return sum(gap) / 2 if gap else None


def _title(parts: list[list[Item]], size: float) -> float | None:
    """Over a line of the first column that has nothing beside it, and is large or stands last."""
    first = sorted(parts[0], key=lambda item: item.place.top)
    others = [_down(item) for part in parts[1:] for item in part]
    leading = ranked([_down(b)[0] - _down(a)[1] for a, b in pairwise(first)] or [0], 0.25)
    parting = max(NEW_BLOCK * size, leading + LOOSER * size)
    for index, (before, item) in enumerate(pairwise(first), start=1):
        top, bottom = _down(item)
        if not isinstance(item, Segment) or max(min(others)[1], before.place.centre[1]) > top:
            continue
        large = item.height > TITLE * size and all(b < top or a > bottom for a, b in others)
        last = len(first) - index < FEW_LINES and all(end < top for _, end in others)
        if large or (last and top - _down(before)[1] > parting):
            return top
    return None


def _overhang(parts: list[list[Item]], white: list[Span], size: float) -> Span | None:
    """The white that ends what stands beside a few short lines, as at a letter's head or foot."""
    fewest, most = (place_of(sorted(parts, key=len)[rank]) for rank in (0, -1))
    if min(map(len, parts)) > 1 and SAME_MEASURE < fewest.width / most.width < 1 / SAME_MEASURE:
        return None
    if early := [gap for gap in white if gap[0] < place_of(parts[0]).top]:
        return early[-1] if len(early) > 1 else None
    items = [item for part in parts for item in part]
    widest = max(item.place.width for item in items if item.place.top < fewest.bottom)
    for start, end in (gap for gap in white if gap[1] > fewest.bottom - size / 2):
        following = max(item.place.width for item in items if _down(item)[0] == end)
        if end - start > NEW_BLOCK * size or following > WIDER * widest:
            return start, end
    return None


def _trimmed(on_left: list[bool], on_right: list[bool], wide: list[bool]) -> Span:
    """The bands without a few at either end that stand apart and have one side only."""
    starts = [side.index(True) for side in (on_left, on_right)]
    ends = [len(side) - side[::-1].index(True) for side in (on_left, on_right)]
    breaks = [index + 1 for index, is_wide in enumerate(wide) if is_wide]
    first = max((b for b in breaks if b <= min(max(starts), FEW_LINES)), default=0)
    later = (b for b in breaks if b >= max(min(ends), len(on_left) - FEW_LINES, first + 1))
    return first, min(later, default=len(on_left))


def _down(item: Item) -> Span:
    inset = round((0.5 - BLOCKING) * item.height) if isinstance(item, Segment) else 0
    return item.place.top + inset, item.place.bottom - inset


def _across(item: Item, plane: Flattening) -> Span:
    """Drawn back from a rule beside it, since a rule parts columns however close they stand."""
    (left, _, right, _), (x, y), room = item.place, item.place.centre, round(NARROWEST * plane.size)
    if isinstance(item, Segment) and item.track is None:
        return left - 4 * room, right + 4 * room  # A leader ties together what stands at its ends.
    for rule in plane.down:
        if rule.top < y < rule.bottom:
            if x < rule.left:
                right = max(min(right, rule.left - room), left + 1)
            else:
                left = min(max(left, rule.right + room), right - 1)
    return left, right


def arrange(
    items: list[Item], plane: Flattening, hints: LayoutHints, nested: bool = False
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
    return [Row(row.segments[a:b]) for a, b in pairwise([0, *cuts, None])] if cuts else [row]


def _flow(items: list[Item], plane: Flattening, hints: LayoutHints, nested: bool) -> Flow:
    def around(top: float, bottom: float, inner: list[Block]) -> Flow:
        over = [item for item in items if item.place.centre[1] < top]
        under = [item for item in items if item.place.centre[1] >= bottom]
        return [*_flow(over, plane, hints, nested), *inner, *_flow(under, plane, hints, nested)]

    undecided = []
    for top, bottom in find_gutters(items, plane):
        band = [item for item in items if top <= item.place.centre[1] < bottom]
        if table := _table(band, plane, hints):
            taken = set(segments_in(table.rows))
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


def _table(band: list[Item], plane: Flattening, hints: LayoutHints) -> Block | None:
    table = find_open_table(find_rows(band), plane, hints.open_tables)
    figures = (item.place for item in band if isinstance(item, Block))
    return None if not table or any(share_inside(f, table.place) > 0.5 for f in figures) else table


def _columns(
    parts: list[list[Item]], plane: Flattening, hints: LayoutHints, nested: bool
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
    right: list[Row], left: list[Row], plane: Flattening, hints: LayoutHints, nested: bool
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
    colons = np.mean([row.segments[-1].text.endswith(":") for row in right])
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
    labels = any(row.segments[-1].text.endswith(":") or row.dotted for row in right)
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
