"""Makes a table from grid lines, and finds tables that are drawn with rules."""

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, shared_width, touching_groups, transposed
from mirqam.core.image import Flags, ranked
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.rows import Figure, Row, find_rows
from mirqam.core.limits import check_cells
from mirqam.core.page import Cell, ZoneKind
from mirqam.core.recognition.segments import Segment

FULL = 0.75  # The share of the columns that a full row fills.

# In line heights.
REACH = 0.25  # Rules that come twice this close meet.
NARROWEST_CELL = 0.65  # Closer rules are one double rule.
SHORT_ENTRY = 3.2
TWO_ROWS = 4

DRAWN = 0.45  # The share of a cell's side that a rule must cover.
MOST_LINES = 9  # A cell with more may be a column of prose between rules.
PANE = 0.6  # The share of all letters.
LABEL_LINES = 2
FEWEST_UNRULED_ROWS = 3


def table_figure(cells: Sequence[Cell], held: Sequence[list[Segment]], plane: Flattening) -> Figure:
    """Make a table of cells on the flattened page, and the segments that each holds."""
    place = Box.around(cell.box for cell in cells)
    dx, dy = plane.shift_at(place)
    on_page = (replace(cell, box=cell.box.moved(-dx, -dy).clipped(plane.page)) for cell in cells)
    return _table(tuple(on_page), held, place)


def drawn_table(cells: Sequence[Cell], segments: Sequence[Segment], place: Box) -> Figure:
    """Make a table of cells on the page, as the user left them."""
    return _table(tuple(cells), _held(cells, {s: s.box for s in segments}), place)


def table_in_rules(segments: list[Segment], place: Box, plane: Flattening) -> Figure | None:
    """Make the table of a drawn zone from its rules, if they part both its rows and its columns."""
    across, down = (
        [rule.clipped(place) for rule in rules if rule.clipped(place).area]
        for rules in (plane.across, plane.down)
    )
    rows = find_rows(segments)
    if across and down:
        net = Box.around([*across, *down, *(row.place.clipped(place) for row in rows)])
        cells = ruled_cells(segments, net, across, down, plane.size)
        if missing := _floors_between_labels(cells, rows):
            cells = ruled_cells(segments, net, [*across, *missing], down, plane.size)
        if any(cell.column for cell in cells) and cells[-1].row >= max(1, len(rows) // 4):
            table = _ruled_table(cells, segments, plane)
            figures = Counter(row.cell for row in table.rows if row.main.is_figure)
            return table if max(figures.values(), default=0) < FEWEST_UNRULED_ROWS else None
    return None if rows else table_figure([Cell(place, 0, 0)], [[]], plane)


def _floors_between_labels(cells: list[Cell], rows: list[Row]) -> list[Box]:
    """The rules that would part each tall cell that has a line level with each of its rows."""

    def labels_in(box: Box) -> list[Row]:
        own = [row for row in rows if any(box.contains(*s.place.centre) for s in row.segments)]
        return own if any(len(row.segments) > 1 for row in own) else []

    return _missing_floors(cells, labels_in)


def _floors_between_amounts(cells: list[Cell], segments: list[Segment]) -> list[Box]:
    """The faint rules in each tall cell that has an amount in each of its rows."""

    def amounts_in(box: Box) -> list[Row]:
        own = find_rows(s for s in segments if box.contains(*s.place.centre))
        texts = (row.main.text for row in own)
        return own if all(2 * sum(map(str.isdigit, text)) >= len(text) for text in texts) else []

    return _missing_floors(cells, amounts_in)


def _missing_floors(cells: list[Cell], lines_in: Callable[[Box], list[Row]]) -> list[Box]:
    """The rules that would part each tall cell for which `lines_in` gives one line to a row."""
    edges, floors = sorted({cell.box.top for cell in cells}), []
    for box in (cell.box for cell in cells if cell.row_span > 1):
        inner = [y for y in edges if box.top < y < box.bottom]
        if [bisect(inner, line.level) for line in lines_in(box)] == list(range(len(inner) + 1)):
            floors += [box._replace(top=y, bottom=y + 1) for y in inner]
    return floors


def _ruled_table(cells: list[Cell], segments: Sequence[Segment], plane: Flattening) -> Figure:
    return table_figure(cells, _held(cells, {s: s.place for s in segments}), plane)


def _table(cells: tuple[Cell, ...], held: Sequence[list[Segment]], place: Box) -> Figure:
    rows = (replace(row, cell=n) for n, own in enumerate(held) if own for row in find_rows(own))
    return Figure(ZoneKind.TABLE, Box.around(c.box for c in cells), place, tuple(rows), cells)


def _held(cells: Sequence[Cell], boxes: dict[Segment, Box]) -> list[list[Segment]]:
    """Put each segment in the cell that holds its box, or else in the nearest."""
    edges, held = np.array([cell.box for cell in cells]), [list[Segment]() for _ in cells]
    for segment, box in boxes.items():
        outside = np.maximum(edges[:, :2] - box.centre, box.centre - edges[:, 2:])
        held[np.maximum(outside, 0).sum(axis=1).argmin()].append(segment)
    return held


def merged_cells(xs: list[int], ys: list[int], walls: Flags, floors: Flags) -> list[Cell]:
    """Make a grid's cells, row by row from the right, merged where an inner edge is missing."""
    check_cells(len(ys) - 1, len(xs) - 1)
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
    """Renumber the cells, leaving out the rows and columns at which none starts."""
    rows = _ranks({cell.row for cell in cells} | {cell.row + cell.row_span for cell in cells})
    columns = _ranks({c.column for c in cells} | {c.column + c.column_span for c in cells})
    return [
        Cell(
            cell.box,
            row := rows[cell.row],
            column := columns[cell.column],
            rows[cell.row + cell.row_span] - row,
            columns[cell.column + cell.column_span] - column,
        )
        for cell in cells
    ]


def _ranks(values: set[int]) -> dict[int, int]:
    return {value: rank for rank, value in enumerate(sorted(values))}


def find_ruled_tables(segments: Sequence[Segment], plane: Flattening) -> list[Figure]:
    """Find the tables whose rules settle their cells. Others are left to the structure network."""
    rules, tables = [*plane.across, *plane.down], list[Figure]()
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
            place = _between_walls(place, across, down, plane.size)
            inside = [segment for segment in segments if place.contains(*segment.place.centre)]
            place = _without_overhang(place, down, inside, plane.size)
            inside = [
                one for one in segments if one in inside or _hangs(one.place, place, plane.size)
            ]
            cells = ruled_cells(inside, place, across, down, plane.size)
            if missing := _floors_between_amounts(cells, inside):
                cells = ruled_cells(inside, place, [*across, *missing], down, plane.size)
            table = _ruled_table(cells, inside, plane)
            tables += [table] * (_is_table(table) and not _runs_on(table, segments, plane.size))
    return tables


def _hangs(box: Box, place: Box, size: float) -> bool:
    """Whether a short label, such as a list's number, hangs out over a table's wall."""
    is_level = place.top < box.centre[1] < place.bottom
    return is_level and box.width < SHORT_ENTRY * size and shared_width(box, place) > 0


def _between_walls(place: Box, across: list[Box], down: list[Box], size: float) -> Box:
    """End a table where its outer walls do. A stroke that only touches it makes no row."""
    level = Box.around(across)
    left = [rule for rule in down if abs(rule.left - level.left) < NARROWEST_CELL * size]
    right = [rule for rule in down if abs(rule.right - level.right) < NARROWEST_CELL * size]
    if not (left and right):
        return place
    one, other = Box.around(left), Box.around(right)
    top, bottom = max(one.top, other.top), min(one.bottom, other.bottom)
    return place._replace(top=min(top, level.top), bottom=max(bottom, level.bottom))


def _without_overhang(place: Box, down: list[Box], segments: list[Segment], size: float) -> Box:
    """Trim a table's place, where lined paper or stripes run on past its sides."""
    held = Box.around([*down, *(segment.place for segment in segments)])
    left = held.left if min(rule.left for rule in down) < held.left + size else place.left
    right = held.right if max(rule.right for rule in down) > held.right - size else place.right
    return place._replace(left=left, right=right).clipped(place) if len(down) > 2 else place


def _is_table(table: Figure) -> bool:
    """Whether a net of rules is a whole grid, and not columns of prose or a window's panes."""
    lines = Counter(table.cells[row.cell or 0] for row in table.rows)
    filled = Counter(cell.row for cell in lines)
    # Figures never run on, so a cell with several under one another lacks the rules of its rows.
    figures = Counter(row.cell for row in table.rows if row.main.is_figure)
    if sum(count > 1 for count in figures.values()) > len(lines) / 8:
        return False
    # Only the head and the foot may be ruled off, with the rows between them in single cells.
    stacked = sum(count >= FEWEST_UNRULED_ROWS for count in lines.values())
    if len(filled) <= 3 and stacked > 1 and _has_short_entries(table):
        return False
    parted = sum(count > 1 for count in filled.values())
    # A form may have only its head filled in.
    blank = parted and len(table.cells) > 2 * len(lines) and max(filled.values()) > 2
    return (parted > 1 or bool(blank)) and (_is_labelled(lines) or not _is_prose(table, lines))


def _is_prose(table: Figure, lines: Counter[Cell]) -> bool:
    """Whether most of the text is in long cells, or in the one pane of a window."""
    long = [count for count in lines.values() if count > MOST_LINES]
    letters = Counter(row.cell for row in table.rows for one in row.segments for _ in one.chars)
    is_in_one = max(letters.values(), default=0) > PANE * letters.total()
    is_pane = is_in_one and max(lines.values()) > MOST_LINES / 2
    return is_pane or (len(long) > 1 and sum(long) > lines.total() / 2)


def _is_labelled(lines: Counter[Cell]) -> bool:
    """Whether passages stand in one column, and rows of it have a number or a name beside them."""
    passages = [cell for cell, count in lines.items() if count > LABEL_LINES]
    columns = {(cell.column, cell.column_span) for cell in passages}
    labels = {(c.row, c.row_span) for c in lines if (c.column, c.column_span) not in columns}
    own = {(c.row, c.row_span) for c in lines if (c.column, c.column_span) in columns}
    longest = {(cell.row, cell.row_span) for cell, _ in lines.most_common(1)}
    # Only the first row may lack its label, which is then on the page before.
    return len(columns) == 1 and len(own & labels) > 1 and longest - {(0, 1)} <= labels


def _has_short_entries(table: Figure) -> bool:
    return ranked([row.place.width / row.height for row in table.rows], 0.25) < SHORT_ENTRY


def _runs_on(table: Figure, segments: Sequence[Segment], size: float) -> bool:
    """Whether the table goes on beyond its rules: lines cross its sides, or full rows follow."""
    left, top, right, bottom = table.place
    level = [p.place for p in segments if p.track and top < p.place.centre[1] < bottom]
    if sum(p.left + size < x < p.right - size for p in level for x in (left, right)) > 1:
        return True
    under = Box(left, bottom, right, bottom + round(TWO_ROWS * size))
    rows = find_rows(segment for segment in segments if under.contains(*segment.place.centre))
    columns = max(3, FULL * (1 + max(cell.column for cell in table.cells)))
    return sum(len(row.segments) >= columns and not row.dotted for row in rows) > 1


def ruled_cells(
    segments: Sequence[Segment], place: Box, across: Sequence[Box], down: Sequence[Box], size: float
) -> list[Cell]:
    """The cells into which rules divide a place. Where a rule is missing, cells are merged."""
    xs, walls = _dividers([transposed(rule) for rule in down], place.left, place.right, size)
    ys, floors = _dividers(across, place.top, place.bottom, size)
    drawn = _present(walls, ys).T
    for index in np.flatnonzero(~drawn.any(axis=1)).tolist():
        # A shaded row often has no rules of its own: its words show where its cells part.
        band = [
            segment.place
            for segment in segments
            if ys[index] < segment.place.centre[1] < ys[index + 1]
        ]
        if len({np.searchsorted(xs, box.centre[0]) for box in band}) > 1:
            drawn[index] = [not any(box.left < x < box.right for box in band) for x in xs[1:-1]]
    return merged_cells(xs, ys, drawn, _present(floors, xs))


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
