"""Finds the grid of tables whose cells are held apart by white, by shading or by a few rules."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked, runs
from mirqam.core.geometry import Box
from mirqam.core.image import Ints
from mirqam.core.layout.page_types import Expect
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Block, Piece, Row, find_rows, pieces_in, place_of
from mirqam.core.layout.tables.grid import merged_cells, table_block
from mirqam.core.layout.tables.ruled import ruled_cells
from mirqam.core.page import Cell

# In line heights.
SHORT_ENTRY = 4.5
BULLET = 1.1  # The width of a column of them.
NARROWEST_GAP = 0.55
CELL_PITCH = 1.4  # Lines of one cell are no further apart.

FEWEST_ROWS = 3


def find_open_table(columns: list[list[Row]], plane: Plane, expect: Expect) -> Block | None:
    """The table that these side-by-side runs of rows make, if they are one."""
    if expect is Expect.NEVER:
        return None
    size, eager = plane.size, expect is Expect.OFTEN
    numbers = {piece: n for n, column in enumerate(columns) for piece in pieces_in(column)}
    rows = find_rows(numbers)
    filled = np.array([len({numbers[piece] for piece in row.pieces}) for row in rows])
    shared = np.flatnonzero(filled > 1)
    if len(shared) < FEWEST_ROWS - eager or any(row.dotted for row in rows) > eager:
        return None
    first, last = shared[[0, -1]]
    widths = np.array([ranked([row.place.width for row in c], 0.5) for c in columns]) / size
    rules = [_rule_between(*pair, plane) for pair in pairwise(rows[first : last + 1])]
    ruled = np.mean([rule is not None for rule in rules]) > 0.4 and (widths > BULLET).sum() > 1
    tabular = (widths < SHORT_ENTRY).sum() >= 2 and np.mean(filled[first : last + 1] >= 3) > 0.4
    tabular &= sum(len(column) >= len(shared) / 2 for column in columns) >= 3
    # Columns of prose with their bullets or line numbers, and verse with its stars, are no table.
    tabular &= not (widths > SHORT_ENTRY).sum() == (widths > BULLET).sum() == 2
    if not (eager or ruled or tabular):
        return None
    usual = np.diff([row.level for row in rows]).min()
    while last + 1 < len(rows) and _continues(rows[last], rows[last + 1], usual, plane):
        last += 1
    rows = rows[first : last + 1]
    cells = _open_cells(rows, place_of(rows), plane)
    return table_block(cells, pieces_in(rows), plane) if any(c.column for c in cells) else None


def drawn_table_cells(pieces: list[Piece], place: Box, plane: Plane) -> list[Cell]:
    """The grid of a zone that the user says is a table."""
    across, down = (
        [rule.clipped(place) for rule in rules if rule.clipped(place).area]
        for rules in (plane.across, plane.down)
    )
    rows = find_rows(pieces)
    if across and down:
        net = Box.around([*across, *down, *(row.place.clipped(place) for row in rows)])
        cells = ruled_cells(pieces, net, across, down, plane.size)
        if any(cell.column for cell in cells) and cells[-1].row >= max(1, len(rows) // 4):
            return cells
    return _open_cells(rows, place, plane) if rows else [Cell(place, 0, 0)]


def _open_cells(rows: list[Row], place: Box, plane: Plane) -> list[Cell]:
    entries = [[part.place for part in row.phrases(NARROWEST_GAP * plane.size)] for row in rows]
    inner = _column_edges(entries, place)
    crossed = np.array(
        [[any(e.left < x < e.right for e in row) for x in inner] for row in entries], bool
    )
    filled = np.array([len({np.searchsorted(inner, e.centre[0]) for e in row}) for row in entries])
    starts = _row_starts(rows, filled + crossed.sum(axis=1), plane)
    ys = [
        round(_rule_between(upper, lower, plane) or (upper.level + lower.level) / 2)
        for upper, lower in ((rows[start - 1], rows[start]) for start in starts[1:])
    ]
    walls = ~np.logical_or.reduceat(crossed, starts, axis=0)
    floors = np.ones((len(ys), len(inner) + 1), bool)
    return merged_cells(
        [place.left, *inner, place.right], [place.top, *ys, place.bottom], walls, floors
    )


def _column_edges(entries: list[list[Box]], place: Box) -> list[int]:
    """Where nearly all rows have white. The few that do not have merged cells there."""
    depth = np.zeros(place.width, np.int64)
    for entry in (entry for row in entries for entry in row):
        depth[max(entry.left - place.left, 0) : max(entry.right - place.left, 0)] += 1
    edges = []
    for start, end in runs(depth <= len(entries) // 4):
        if start > 0 and end < place.width:
            valley = depth[start:end]
            floors = runs(valley == valley.min())
            if valley.min():
                floors = [max(floors, key=lambda floor: floor[1] - floor[0])]
            edges += [place.left + start + (left + right) // 2 for left, right in floors]
    return edges


def _row_starts(rows: list[Row], filled: Ints, plane: Plane) -> list[int]:
    """The printed lines at which a row of the table starts; the others carry a cell on."""
    pairs = enumerate(pairwise(rows), start=1)
    ruled = [index for index, pair in pairs if _rule_between(*pair, plane) is not None]
    anchors = np.flatnonzero(filled > filled.max() / 2).tolist()
    if len(ruled) >= max(2, (len(anchors) - 1) * 0.75):
        return [0, *ruled]
    steps, starts = np.diff([row.level for row in rows]), {0, *ruled}
    for first, second in pairwise(anchors):
        between = steps[first:second]
        starts.add(first + 1 + int(np.flatnonzero(between >= 0.9 * between.max())[-1]))
    if len(anchors) > 1:  # A line as far from its neighbours as rows are is a row of its own.
        usual = ranked([steps[start - 1] for start in starts if start], 0.5)
        if steps.min() < 0.85 * usual or usual > CELL_PITCH * plane.size:
            starts.update((np.flatnonzero(steps > 0.92 * usual) + 1).tolist())
    return sorted(starts)


def _rule_between(upper: Row, lower: Row, plane: Plane) -> float | None:
    least = 0.8 * max(upper.place.width, lower.place.width)
    for rule in plane.across:
        beneath = rule.left < upper.place.centre[0] < rule.right
        if upper.level < rule.centre[1] < lower.level and rule.width > least and beneath:
            return rule.centre[1]
    return None


def _continues(upper: Row, lower: Row, usual: float, plane: Plane) -> bool:
    close = lower.level - upper.level < min(1.1 * usual, CELL_PITCH * plane.size)
    return close and _rule_between(upper, lower, plane) is None
