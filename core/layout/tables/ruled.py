"""Finds tables that are drawn with rules."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Flags
from mirqam.core.layout.boxes import touching_groups, transposed
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Block, Piece, Row, find_rows
from mirqam.core.layout.tables.extent import FULL
from mirqam.core.layout.tables.grid import merged_cells, table_block
from mirqam.core.page import Cell

# In line heights.
REACH = 0.25  # Rules that come twice this close meet.
NARROWEST_CELL = 0.65  # Closer rules are one double rule.
SHORT_ENTRY = 3.2
TWO_ROWS = 4

DRAWN = 0.45  # The share of a cell's side that a rule must cover.
MOST_LINES = 9  # A cell with more may be a column of prose between rules.
PANE = 0.6  # The share of all letters.
FEWEST_UNRULED_ROWS = 3
SHORT_ROWS = 0.7  # The share of them that have a short entry.


def find_ruled_tables(pieces: Sequence[Piece], plane: Plane) -> list[Block]:
    rules, tables = [*plane.across, *plane.down], list[Block]()
    nets = touching_groups([rule.grown(round(REACH * plane.size)) for rule in rules])
    places = [Box.around(rules[index] for index in net) for net in nets]
    for place, net in sorted(zip(places, nets, strict=True), key=lambda pair: pair[0].area):
        across = [rules[index] for index in net if index < len(plane.across)]
        down = [rules[index] for index in net if index >= len(plane.across)]
        if (
            across
            and down
            and not any(table.place.clipped(place).area > table.place.area / 4 for table in tables)
        ):
            inside = [piece for piece in pieces if place.contains(*piece.place.centre)]
            place = _without_overhang(place, down, inside, plane.size)
            table = table_block(ruled_cells(inside, place, across, down, plane.size), inside, plane)
            tables += [table] * (_is_table(table) and not _runs_on(table, pieces, plane.size))
    return tables


def _without_overhang(place: Box, down: list[Box], pieces: list[Piece], size: float) -> Box:
    """Lined paper or a striped ground runs on past the table's sides, with nothing on it."""
    held = Box.around([*down, *(piece.place for piece in pieces)])
    left = held.left if min(rule.left for rule in down) < held.left + size else place.left
    right = held.right if max(rule.right for rule in down) > held.right - size else place.right
    return place._replace(left=left, right=right) if len(down) > 2 else place


def _is_table(table: Block) -> bool:
    lines = Counter(table.cells[row.cell or 0] for row in table.rows)
    filled = Counter(cell.row for cell in lines)
    long = [count for count in lines.values() if count > MOST_LINES]
    prose = len(long) > 1 and sum(long) > lines.total() / 2
    # The panes round a window's text are no table.
    letters = Counter(row.cell for row in table.rows for piece in row.pieces for _ in piece.chars)
    fullest = max(letters.values(), default=0) > PANE * letters.total()
    prose |= fullest and max(lines.values()) > MOST_LINES / 2
    parted = sum(count > 1 for count in filled.values())
    # A form may have only its head filled in.
    blank = parted and len(table.cells) > 2 * len(lines) and max(filled.values()) > 2
    return (parted > 1 or bool(blank)) and not prose


def _runs_on(table: Block, pieces: Sequence[Piece], size: float) -> bool:
    """Whether lines cross its sides, or full rows follow: rules too pale to be seen go on there."""
    left, top, right, bottom = table.place
    level = [p.place for p in pieces if p.track and top < p.place.centre[1] < bottom]
    if sum(p.left + size < x < p.right - size for p in level for x in (left, right)) > 1:
        return True
    under = Box(left, bottom, right, bottom + round(TWO_ROWS * size))
    rows = find_rows(piece for piece in pieces if under.contains(*piece.place.centre))
    columns = max(3, FULL * (1 + max(cell.column for cell in table.cells)))
    return sum(len(row.pieces) >= columns and not row.dotted for row in rows) > 1


def ruled_cells(
    pieces: Sequence[Piece], place: Box, across: Sequence[Box], down: Sequence[Box], size: float
) -> list[Cell]:
    """The cells into which rules divide a place. Where a rule is missing, cells are merged."""
    rows = find_rows(pieces)
    xs, walls = _dividers([transposed(rule) for rule in down], place.left, place.right, size)
    ys, floors = _dividers(across, place.top, place.bottom, size)
    if len(ys) <= 4:  # Only the head and the foot may be ruled off.
        bands = ([row for row in rows if top < row.level < bottom] for top, bottom in pairwise(ys))
        unruled = [
            place._replace(top=y, bottom=y) for band in bands for y in _steps(band, xs, size)
        ]
        ys, floors = _dividers([*across, *unruled], place.top, place.bottom, size)
    drawn = _present(walls, ys).T
    for index in np.flatnonzero(~drawn.any(axis=1)).tolist():
        # A shaded row often has no rules of its own: its words show where its cells part.
        band = [
            piece.place for piece in pieces if ys[index] < piece.place.centre[1] < ys[index + 1]
        ]
        if len({np.searchsorted(xs, box.centre[0]) for box in band}) > 1:
            drawn[index] = [not any(box.left < x < box.right for box in band) for x in xs[1:-1]]
    return merged_cells(xs, ys, drawn, _present(floors, xs))


def _steps(rows: list[Row], xs: list[int], size: float) -> list[int]:
    """Where a band parts into rows, if its lines keep step across columns of short entries."""
    columns = [{np.searchsorted(xs, piece.place.centre[0]) for piece in row.pieces} for row in rows]
    full = [len(filled) > max(1, (len(xs) - 1) / 2) for filled in columns]
    short = [min(piece.place.width for piece in row.pieces) < SHORT_ENTRY * size for row in rows]
    if sum(full) < FEWEST_UNRULED_ROWS or np.mean(short) < SHORT_ROWS:
        return []
    pairs = zip(pairwise(rows), full[1:], strict=True)
    return [round((upper.level + lower.level) / 2) for (upper, lower), starts in pairs if starts]


def _dividers(
    rules: Sequence[Box], start: int, end: int, size: float
) -> tuple[list[int], list[list[Box]]]:
    """Every grid line, and the level rules that make each inner one."""
    lines: list[list[Box]] = []
    least = NARROWEST_CELL * size
    for rule in sorted(rules, key=lambda rule: rule.centre[1]):
        if start + least < rule.centre[1] < end - least:
            if not lines or rule.centre[1] - lines[-1][0].centre[1] > least:
                lines.append([])
            lines[-1].append(rule)
    places = [round(ranked([rule.centre[1] for rule in line], 0.5)) for line in lines]
    return [start, *places, end], lines


def _present(lines: list[list[Box]], crossings: list[int]) -> Flags:
    """For each inner line and each step along it, whether it is drawn there."""
    drawn = [
        [
            sum(max(0, min(end, rule.right) - max(start, rule.left)) for rule in line)
            > DRAWN * (end - start)
            for start, end in pairwise(crossings)
        ]
        for line in lines
    ]
    return np.array(drawn, bool).reshape(len(lines), len(crossings) - 1)
