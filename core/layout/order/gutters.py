"""Finds the tall channels of white, or upright rules, that may part columns."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked, runs
from mirqam.core.layout.boxes import Span, gaps_between, shared_width
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Item, Piece, place_of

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


def find_gutters(items: Sequence[Item], plane: Plane) -> Iterator[Span]:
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


def side_by_side(items: Sequence[Item], plane: Plane) -> list[list[Item]]:
    """The items cut at every channel that runs right through them, from right to left."""
    spans = [_across(item, plane) for item in items]
    cuts = [end for start, end in gaps_between(spans) if end - start >= NARROWEST * plane.size]
    places = np.searchsorted(cuts, [left for left, _ in spans], side="right").tolist()
    pairs = list(zip(items, places, strict=True))
    return [[item for item, at in pairs if at == place] for place in range(len(cuts), -1, -1)]


def level_break(parts: list[list[Item]], plane: Plane) -> float | None:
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
        if not isinstance(item, Piece) or max(min(others)[1], before.place.centre[1]) > top:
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
    inset = round((0.5 - BLOCKING) * item.height) if isinstance(item, Piece) else 0
    return item.place.top + inset, item.place.bottom - inset


def _across(item: Item, plane: Plane) -> Span:
    """Drawn back from a rule beside it, since a rule parts columns however close they stand."""
    (left, _, right, _), (x, y), room = item.place, item.place.centre, round(NARROWEST * plane.size)
    if isinstance(item, Piece) and item.track is None:
        return left - 4 * room, right + 4 * room  # A leader ties together what stands at its ends.
    for rule in plane.down:
        if rule.top < y < rule.bottom:
            if x < rule.left:
                right = max(min(right, rule.left - room), left + 1)
            else:
                left = min(max(left, rule.right + room), right - 1)
    return left, right
