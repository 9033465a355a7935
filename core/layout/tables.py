"""Finds tables that are drawn with rules, and fills the cells of any table with lines."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Flags
from mirqam.core.layout.blobs import around, clusters, groups, white_between
from mirqam.core.layout.rows import find_rows
from mirqam.core.layout.survey import Survey
from mirqam.core.page import Cell, Line, Zone, ZoneKind

MOST_LINES = 9  # A cell with more is a column of prose between rules.

# Where a rule lies, and where along its length it starts and ends.
Stretch = tuple[float, int, int]


def table_zone(survey: Survey, box: Box, cells: Sequence[Cell]) -> Zone:
    lines = [
        Line(place, starts_paragraph=not number, cell=index)
        for index, cell in enumerate(cells)
        for number, place in enumerate(_line_boxes(survey, cell.box, box))
    ]
    return Zone(ZoneKind.TABLE, box, tuple(lines), cells=tuple(cells))


def _line_boxes(survey: Survey, cell: Box, table: Box) -> list[Box]:
    """A lone zero or dash is too small for a body. It counts if it is level with its row."""
    if rows := find_rows(survey, survey.bodies_in(cell)):
        return [row.box for row in rows]
    signs = survey.strays_in(cell)
    beside = survey.spine[survey.bodies_in(cell._replace(left=table.left, right=table.right))]
    if len(signs) == 1 and (np.abs(beside - survey.blobs.y[signs[0]]) < 0.4 * survey.size).any():
        return [survey.blobs.box(signs[0])]
    return []


def find_ruled_tables(survey: Survey) -> list[Zone]:
    rules, size = survey.rules, survey.size
    if not rules.down or len(rules.across) < 2:
        return []
    boxes = np.array([*rules.across, *rules.down])
    reach = np.array([-0.5, -0.3, 0.5, 0.3]) * size
    tables: list[Zone] = []
    nets = groups(clusters(boxes + reach, (size / 4, size / 4)), np.arange(len(boxes)))
    for net in sorted(nets, key=lambda net: around(boxes[net]).area):
        box = around(boxes[net])
        if len(net) < 3 or any(box.contains(*table.box.centre) for table in tables):
            continue
        across = [rules.across[i] for i in net if i < len(rules.across)]
        down = [rules.down[i - len(rules.across)] for i in net if i >= len(rules.across)]
        table = table_zone(survey, box, ruled_cells(survey, box, across, down))
        if _is_table(table):
            tables.append(table)
    return tables


def _is_table(table: Zone) -> bool:
    if not table.lines or not any(cell.column for cell in table.cells):
        return False
    counts = np.bincount([line.cell or 0 for line in table.lines])
    prose = counts[counts > MOST_LINES].sum() > 0.5 * counts.sum()
    return any(cell.row for cell in table.cells) and sum(counts > 0) > 1 and not prose


def ruled_cells(survey: Survey, box: Box, across: Sequence[Box], down: Sequence[Box]) -> list[Cell]:
    """The cells into which rules divide a box. Where a rule is missing, cells are merged."""
    level = [(rule.centre[1], rule.left, rule.right) for rule in across]
    upright = [(rule.centre[0], rule.top, rule.bottom) for rule in down]
    ys, floors = _dividers(level, box.top, box.bottom, survey.size)
    xs, walls = _dividers(upright, box.left, box.right, survey.size)
    if len(ys) <= 4:  # Only the head and the foot may be ruled off.
        unruled = [y for band in pairwise(ys) for y in _unruled_rows(survey, xs, *band)]
        ys, floors = _dividers(
            level + [(y, box.left, box.right) for y in unruled], box.top, box.bottom, survey.size
        )
    drawn = _present(walls, ys).T | _walls_in_shade(survey, xs, ys)
    return merged_cells(xs, ys, drawn, _present(floors, xs))


def _unruled_rows(survey: Survey, xs: list[int], top: int, bottom: int) -> list[float]:
    """Where a band parts into rows, if its lines keep step across columns of short entries."""
    rows = find_rows(survey, survey.bodies_in(Box(xs[0], top, xs[-1], bottom)))
    entries = [row.parted_at(np.array(xs[1:-1], np.float64)) for row in rows]
    full = [len(row) > max(1, (len(xs) - 1) / 2) for row in entries]
    short = [min(entry.box.width for entry in row) < 5 * survey.size for row in entries]
    if sum(full) < 3 or np.mean(short) < 0.7:
        return []
    pairs = zip(pairwise(rows), full[1:], strict=True)
    return [(upper.box.bottom + lower.box.top) / 2 for (upper, lower), starts in pairs if starts]


def _walls_in_shade(survey: Survey, xs: list[int], ys: list[int]) -> Flags:
    """A tinted row often has no rules of its own: its words show where its cells part."""
    walls = np.zeros((len(ys) - 1, len(xs) - 2), bool)
    for index, (top, bottom) in enumerate(pairwise(ys)):
        band = Box(xs[0], top, xs[-1], bottom)
        if any(shade.contains(*band.centre) for shade in survey.rules.shades):
            left, _, right, _ = survey.blobs.boxes[survey.bodies_in(band)].T
            gaps = white_between(left, right)
            wide = gaps[np.diff(gaps).ravel() > 0.8 * survey.size]
            if len(wide):
                ends = [(-np.inf, left.min()), *wide, (right.max(), np.inf)]
                walls[index] = [any(a < x < b for a, b in ends) for x in xs[1:-1]]
    return walls


def merged_cells(xs: list[int], ys: list[int], walls: Flags, floors: Flags) -> list[Cell]:
    """Row by row from the right. `walls` and `floors` tell which inner edges are there."""
    xs, walls, floors = xs[::-1], walls[:, ::-1], floors[:, ::-1]
    taken = np.zeros((len(ys) - 1, len(xs) - 1), bool)
    cells = []
    for row, column in np.ndindex(taken.shape):
        if taken[row, column]:
            continue
        end, foot = column + 1, row + 1
        while end < taken.shape[1] and not walls[row, end - 1] and not taken[row, end]:
            end += 1
        while foot < len(taken) and not (
            floors[foot - 1, column:end].any() or walls[foot, column : end - 1].any()
        ):
            foot += 1
        taken[row:foot, column:end] = True
        box = Box(xs[end], ys[row], xs[column], ys[foot])
        cells.append(Cell(box, row, column, foot - row, end - column))
    return _renumbered(cells)


def _renumbered(cells: list[Cell]) -> list[Cell]:
    """Without the rows and columns at which no cell starts."""
    rows = sorted({cell.row for cell in cells} | {cell.row + cell.row_span for cell in cells})
    columns = sorted({c.column for c in cells} | {c.column + c.column_span for c in cells})
    return [
        Cell(
            cell.box,
            row := rows.index(cell.row),
            column := columns.index(cell.column),
            rows.index(cell.row + cell.row_span) - row,
            columns.index(cell.column + cell.column_span) - column,
        )
        for cell in cells
    ]


def _dividers(
    rules: list[Stretch], start: int, end: int, size: float
) -> tuple[list[int], list[list[Stretch]]]:
    """Every grid line, and the rules that make each inner one. A double rule is one line."""
    lines: list[list[Stretch]] = []
    for rule in sorted(rule for rule in rules if start + size < rule[0] < end - size):
        if not lines or rule[0] - lines[-1][-1][0] > 0.7 * size:
            lines.append([])
        lines[-1].append(rule)
    places = [round(ranked([rule[0] for rule in line], 0.5)) for line in lines]
    return [start, *places, end], lines


def _present(lines: list[list[Stretch]], crossings: list[int]) -> Flags:
    """For each inner line and each step along it, whether it is drawn there."""
    drawn = [
        [
            sum(max(0, min(end, last) - max(start, first)) for _, first, last in line)
            > 0.45 * (end - start)
            for start, end in pairwise(crossings)
        ]
        for line in lines
    ]
    return np.array(drawn, bool).reshape(len(lines), len(crossings) - 1)
