"""Finds the grid of tables whose cells are held apart by white, by shading or by a few rules."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, shared_width
from mirqam.core.image import Ints, ranked, runs
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.page_types import Expect
from mirqam.core.layout.rows import Block, Row, find_rows, place_of, segments_in
from mirqam.core.layout.tables import (
    CELL_PITCH,
    FULL,
    NARROWEST_GAP,
    merged_cells,
    rule_between,
    ruled_cells,
    table_block,
    table_rows,
)
from mirqam.core.page import Cell
from mirqam.core.recognition.segments import Segment

# In line heights.
SHORT_ENTRY = 4.5
BULLET = 1.1  # The width of a column of them.

RULED = 0.6  # The share of rows with a rule under them that makes even two columns a table.
FEWEST_ROWS = 3
FEWEST_COLUMNS = 3
ALL_RULED = 0.75  # The share from which the rules alone part the rows.
AS_FAR = 0.9  # One step from line to line against another.


def find_open_table(rows: list[Row], plane: Flattening, expect: Expect) -> Block | None:
    """The table among these rows, if there is one."""
    rows, eager = [] if expect is Expect.NEVER else table_rows(rows, plane), expect is Expect.OFTEN
    if len(rows) < FEWEST_ROWS - eager or any(row.dotted for row in rows) > eager:
        return None
    cells = _open_cells(rows, place_of(rows), plane)
    table = table_block(cells, segments_in(rows), plane)
    return table if any(c.column for c in cells) and (eager or _is_tabular(table, plane)) else None


def _is_tabular(table: Block, plane: Flattening) -> bool:
    """Columns of prose with their bullets or line numbers, and verse with its stars, are not."""
    rows, columns = find_rows(segments_in(table.rows)), defaultdict[int, list[int]](list)
    for row in table.rows:
        columns[table.cells[row.cell or 0].column].append(row.place.width)
    filled = np.array([len(row.phrases(NARROWEST_GAP * plane.size)) for row in rows])
    widths = np.array([ranked(own, 0.5) for _, own in sorted(columns.items())]) / plane.size
    shared, worded, long = map(
        int, map(np.sum, (filled > 1, widths > BULLET, widths > SHORT_ENTRY))
    )
    rules = sum(rule_between(*pair, plane) is not None for pair in pairwise(rows))
    used, last = sum(len(own) >= shared / 2 for own in columns.values()), table.cells[-1].row
    if min(shared, last + 1) < FEWEST_ROWS or used < 2:
        return False
    if rules > max(1, RULED * last) and worded > 1:
        return True
    listed = worded == 2 and long > 0 and (long == 2 or widths[0] > BULLET < widths[-1])
    return bool(used >= FEWEST_COLUMNS and len(widths) - long >= 2 and not listed)


def drawn_table_cells(segments: list[Segment], place: Box, plane: Flattening) -> list[Cell]:
    """The grid of a zone that the user says is a table."""
    across, down = (
        [rule.clipped(place) for rule in rules if rule.clipped(place).area]
        for rules in (plane.across, plane.down)
    )
    rows = find_rows(segments)
    if across and down:
        net = Box.around([*across, *down, *(row.place.clipped(place) for row in rows)])
        cells = ruled_cells(segments, net, across, down, plane.size)
        if any(cell.column for cell in cells) and cells[-1].row >= max(1, len(rows) // 4):
            return cells
    return _open_cells(rows, place, plane) if rows else [Cell(place, 0, 0)]


def _open_cells(rows: list[Row], place: Box, plane: Flattening) -> list[Cell]:
    entries = [[part.place for part in row.phrases(NARROWEST_GAP * plane.size)] for row in rows]
    inner = _column_edges(entries, place)
    crossed = np.array(
        [[any(e.left < x < e.right for e in row) for x in inner] for row in entries], bool
    )
    filled = np.array([len({np.searchsorted(inner, e.centre[0]) for e in row}) for row in entries])
    starts = _row_starts(rows, filled + crossed.sum(axis=1), plane)
    ys = [
        round(rule_between(upper, lower, plane) or (upper.level + lower.level) / 2)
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


def _row_starts(rows: list[Row], filled: Ints, plane: Flattening) -> list[int]:
    """The printed lines at which a row of the table starts; the others carry a cell on."""
    pairs = enumerate(pairwise(rows), start=1)
    ruled = [index for index, pair in pairs if rule_between(*pair, plane) is not None]
    anchors = np.flatnonzero(filled > filled.max() / 2).tolist()
    if len(ruled) >= max(2, (len(anchors) - 1) * ALL_RULED):
        # Figures do not run on, so between two of them a pale band's edge was missed.
        figures = [sum(p.is_figure for p in row.segments) for row in rows]
        return sorted({0, *ruled, *(n for n in anchors[1:] if min(figures[n - 1 : n + 1]) > 1)})
    steps, starts = np.diff([row.level for row in rows]), {0, *ruled}
    for first, second in pairwise(anchors):
        between = steps[first:second]
        starts.add(first + 1 + int(np.flatnonzero(between >= AS_FAR * between.max())[-1]))
    if len(anchors) > 1:  # A line as far from its neighbours as rows are is a row of its own.
        usual = ranked([steps[start - 1] for start in starts if start], 0.5)
        if steps.min() < AS_FAR * usual or usual > CELL_PITCH * plane.size:
            apart = (np.flatnonzero(steps > AS_FAR * usual) + 1).tolist()
            starts.update(n for n in apart if not _wraps(rows[n - 1], rows[n], rows, plane.size))
    return sorted(starts)


def _wraps(upper: Row, lower: Row, rows: list[Row], size: float) -> bool:
    """Whether the entry over the lower row fills a wide column, and so had to run on."""
    place = lower.main.place
    widths = {p: p.place.width for p in segments_in(rows) if shared_width(p.place, place) > 0}
    over = max(widths.get(segment, 0) for segment in upper.segments)
    return over > max(SHORT_ENTRY * size, FULL * max(widths.values(), default=0))
