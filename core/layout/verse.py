"""Finds two-part verse, which looks like two columns but is read across."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.layout.page_types import Expect
from mirqam.core.layout.rows import Row, box_of, paired_share
from mirqam.core.page import Char, Line

WIDEST_HALF = 21  # In text sizes.

Span = tuple[int, int]


def verse_line(box: Box, left: int, right: int) -> Line:
    """An unread line whose tab tells the reader where its halves part."""
    return Line(box, (Char("\t", box._replace(left=left, right=right)),), starts_paragraph=True)


def are_halves(right: list[Row], left: list[Row], nested: bool) -> bool:
    """Whether two sides have the shape of verse. Prose has short lines; verse fills both halves."""
    size = right[0].survey.size
    if abs(len(right) - len(left)) > 1 or paired_share(right, left) < 0.85:
        return False
    widths = np.array([row.box.width for row in right + left])
    narrow, wide = sorted(box_of(side).width for side in (right, left))
    if narrow < 0.8 * wide or ranked(widths, 0.5) > WIDEST_HALF * size:
        return False
    even = np.mean(np.abs(widths - ranked(widths, 0.5)) < 0.9 * size)
    if len(right) <= 6:  # The poet's name may follow, so a few lines need not all be full.
        return len(right) <= 3 or bool(even > 0.6)
    return bool(even >= 0.8 and widths.min() > 0.75 * ranked(widths, 0.5) and not nested)


def find_verses(rows: list[Row], expect: Expect) -> dict[Row, Span]:
    """The rows of a column that are verses, each with the gap between its halves."""
    if expect is Expect.NEVER:
        return {}
    size, column = rows[0].survey.size, box_of(rows)
    slack = 0.3 if expect is Expect.OFTEN else 0.09
    gaps = {row: gap for row in rows if (gap := _middle_gap(row, slack))}

    def alike(first: Row, second: Row, least: float) -> bool:
        shared = min(gaps[first][1], gaps[second][1]) - max(gaps[first][0], gaps[second][0])
        ends = np.abs(np.subtract(first.box, second.box)[::2]).max()
        return bool(shared > least and ends < 1.2 * size)

    found = {row for row in gaps if _is_clear_verse(row, gaps[row], column, expect)}
    wide = max(0.9 * size, 1.5 * rows[0].survey.space)
    for pair in pairwise(rows):
        if pair[0] in gaps and pair[1] in gaps and alike(*pair, wide):
            found.update(pair)
    more = {row for row in gaps if any(alike(row, known, wide) for known in found)}
    for upper, row, lower in zip(rows, rows[1:], rows[2:], strict=False):
        if {upper, lower} <= found and row in gaps and alike(row, upper, 0):
            more.add(row)
    if found:  # On a page with verse, a lone centred line needs less to pass for one.
        more |= {
            row for row, gap in gaps.items() if gap[1] - gap[0] > wide and _is_inset(row, column)
        }
    return {row: gaps[row] for row in found | more}


def _is_clear_verse(row: Row, gap: Span, column: Box, expect: Expect) -> bool:
    """Whether the row passes for a verse with no help from its neighbours."""
    size, widths, own = row.survey.size, np.sort(np.diff(row.gaps).ravel()), gap[1] - gap[0]
    if expect is Expect.OFTEN:
        return bool(own > 0.8 * size and own >= widths[-1])
    others = widths[-2] if len(widths) > 1 else 0
    centred = abs(row.box.centre[0] - column.centre[0]) < 0.08 * column.width
    right, left = (half.size for half in row.parted_at(np.array(gap[:1])))
    centred &= 0.65 < right / left < 1.5 and row.box.width > 14 * max(size, row.size)
    return bool(centred and 1.3 * size < own < 0.25 * row.box.width and own > 1.8 * others)


def _is_inset(row: Row, column: Box) -> bool:
    left, right = row.box.left - column.left, column.right - row.box.right
    return min(left, right) > 1.5 * row.survey.size > abs(left - right)


def _middle_gap(row: Row, slack: float) -> Span | None:
    size, box = row.survey.size, row.box
    if row.dotted or box.width < 10 * size:
        return None
    off = np.abs(row.gaps.mean(axis=1) - box.centre[0])
    central = off < slack * box.width
    gaps = row.gaps[central]
    if not len(gaps):
        return None
    left, right = gaps[np.argmax(np.diff(gaps).ravel() - 0.4 * off[central])].astype(int).tolist()
    halves = left - box.left, box.right - right
    fits = right - left > 0.6 * size and min(halves) > 4 * size
    return (left, right) if fits and max(halves) < 1.3 * WIDEST_HALF * size else None
