"""Finds the grid of tables whose cells are held apart by white, by shading or by a few rules."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked, runs
from mirqam.core.geometry import Box
from mirqam.core.image import Ints
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.rows import Row, bodies_of, box_of, find_rows, pitch
from mirqam.core.layout.survey import Survey
from mirqam.core.layout.tables import merged_cells, ruled_cells, table_zone
from mirqam.core.page import Cell, Zone


def find_open_table(columns: list[list[Row]], habits: Habits) -> Zone | None:
    """The table that these side-by-side runs of rows make, if they are one."""
    if habits.open_tables is Expect.NEVER:
        return None
    survey = columns[0][0].survey
    size, eager = survey.size, habits.open_tables is Expect.OFTEN
    widths = np.array([ranked([row.box.width for row in column], 0.5) for column in columns])
    if not eager and (widths < 7 * size).sum() < 2 and len(survey.rules.across) < 2:
        return None
    rows = find_rows(survey, bodies_of([row for column in columns for row in column]))
    places = np.zeros(len(survey.x), np.int64)
    for number, column in enumerate(columns):
        places[bodies_of(column)] = number
    filled = np.array([len(set(places[row.bodies].tolist())) for row in rows])
    if (filled > 1).sum() < (2 if eager else 3) or any(row.dotted for row in rows) > eager:
        return None
    first, last = np.flatnonzero(filled > 1)[[0, -1]]
    ruled = np.mean([_rule_between(*pair) is not None for pair in pairwise(rows)]) > 0.4
    well_filled = sum(len(column) >= 0.5 * (filled > 1).sum() for column in columns)
    tabular = (widths < 7 * size).sum() >= 2 and well_filled >= 3
    # Columns of prose with their bullets or line numbers, and verse with its stars, are no table.
    if (widths > 7 * size).sum() >= 2 and (widths > 1.6 * size).sum() == 2:
        tabular = False
    if not (eager or ruled or (tabular and np.mean(filled[first : last + 1] >= 3) > 0.4)):
        return None
    usual = min(pitch(*pair) for pair in pairwise(rows))
    while last + 1 < len(rows) and _continues(rows[last], rows[last + 1], usual):
        last += 1
    box = box_of(rows[first : last + 1])
    cells = open_cells(survey, rows[first : last + 1], box)
    return table_zone(survey, box, cells) if any(cell.column for cell in cells) else None


def drawn_table_cells(survey: Survey, box: Box) -> list[Cell]:
    """The grid of a zone that the user says is a table."""
    across, down = (
        [rule.clipped(box) for rule in rules if rule.clipped(box).area]
        for rules in (survey.rules.across, survey.rules.down)
    )
    rows = find_rows(survey, survey.bodies_in(box))
    if across and down:
        net = Box.around([*across, *down, *(row.box.clipped(box) for row in rows)])
        cells = ruled_cells(survey, net, across, down)
        count = max(cell.row for cell in cells) + 1
        if any(cell.column for cell in cells) and count > max(1, len(rows) / 4):
            return cells
    return open_cells(survey, rows, box) if rows else [Cell(box, 0, 0)]


def open_cells(survey: Survey, rows: list[Row], box: Box) -> list[Cell]:
    xs = [box.left, *_column_edges(survey, rows, box), box.right]
    spans = [[piece.box[::2] for piece in row.pieces(_least_gap(survey))] for row in rows]
    crossed = np.array([[any(a < x < b for a, b in row) for x in xs[1:-1]] for row in spans], bool)
    filled = np.array([len(row.parted_at(np.array(xs[1:-1], float))) for row in rows])
    starts = _row_starts(rows, filled + crossed.sum(axis=1))
    inner = (
        _rule_between(upper, lower) or (upper.box.bottom + lower.box.top) / 2
        for upper, lower in ((rows[start - 1], rows[start]) for start in starts[1:])
    )
    ys = [box.top, *map(round, inner), box.bottom]
    walls = ~np.logical_or.reduceat(crossed, starts, axis=0)
    return merged_cells(xs, ys, walls, np.ones((len(ys) - 2, len(xs) - 1), bool))


def _least_gap(survey: Survey) -> float:
    return 0.9 * survey.size


def _column_edges(survey: Survey, rows: list[Row], box: Box) -> list[int]:
    """Where nearly all rows have white. The few that do not have merged cells there."""
    depth = np.zeros(box.width, np.int64)
    for piece in (piece for row in rows for piece in row.pieces(_least_gap(survey))):
        depth[max(piece.box.left - box.left, 0) : max(piece.box.right - box.left, 0)] += 1
    edges = []
    for start, end in runs(depth <= len(rows) // 4):
        if start > 0 and end < box.width and end - start > 0.4 * survey.size:
            valley = depth[start:end]
            floors = runs(valley == valley.min())
            if valley.min():
                floors = [max(floors, key=lambda floor: floor[1] - floor[0])]
            edges += [box.left + start + (left + right) // 2 for left, right in floors]
    return edges


def _row_starts(rows: list[Row], filled: Ints) -> list[int]:
    """The printed lines at which a row of the table starts; the others carry a cell on."""
    pairs = list(pairwise(rows))
    ruled = [index + 1 for index, pair in enumerate(pairs) if _rule_between(*pair) is not None]
    anchors = np.flatnonzero(filled > filled.max() / 2).tolist()
    if len(ruled) >= max(2, 0.5 * (len(anchors) - 1)):
        return [0, *ruled]
    steps = np.array([pitch(*pair) for pair in pairs])
    starts = {0, *ruled}
    for first, second in pairwise(anchors):
        between = steps[first:second]
        widest = np.flatnonzero(between > 0.9 * between.max())
        starts.add(first + 1 + int(widest[-1]))
    if len(anchors) > 1:  # A line as far from its neighbours as rows are is a row of its own.
        usual = ranked([steps[start - 1] for start in starts if start], 0.5)
        if steps.min() < 0.85 * usual or usual > 2.3 * rows[0].survey.size:
            starts.update((np.flatnonzero(steps > 0.92 * usual) + 1).tolist())
    return sorted(starts)


def _rule_between(upper: Row, lower: Row) -> float | None:
    least = 0.8 * max(upper.box.width, lower.box.width)
    for rule in upper.survey.rules.across:
        beneath = rule.left < upper.box.centre[0] < rule.right
        if upper.level < rule.centre[1] < lower.level and rule.width > least and beneath:
            return rule.centre[1]
    return None


def _continues(upper: Row, lower: Row, usual: float) -> bool:
    close = pitch(upper, lower) < min(1.1 * usual, 2 * upper.survey.size)
    return close and _rule_between(upper, lower) is None
