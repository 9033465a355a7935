"""Makes a table from grid lines, and finds tables that are drawn with rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, gaps_between, touching_groups, transposed
from mirqam.core.image import Flags, ranked
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.rows import Block, Row, find_rows, segments_in
from mirqam.core.limits import check_cells
from mirqam.core.page import Cell, ZoneKind
from mirqam.core.recognition.segments import Segment

# In line heights.
NARROWEST_GAP = 0.55
CELL_PITCH = 1.5  # Lines of one cell are no further apart.
APART = 3.2  # Nor are the rows of one table, unless they all are.

FULL = 0.75  # The share of the columns that a full row fills.
SLACK = 1.4  # Against the table's own steps from row to row.
SAME_STEP = 1.1
UNDER = 0.8  # The share of a row's width that a rule under it must have.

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


def table_rows(rows: list[Row], plane: Flattening) -> list[Row]:
    """The longest run from one full row to another, and what goes with it at either end."""
    counts = np.array([len(row.phrases(NARROWEST_GAP * plane.size)) for row in rows])
    if np.sum(counts > 1) < 2:
        return []
    full = np.flatnonzero(counts >= max(2, FULL * np.sort(counts)[-2:].min()))
    steps = np.diff([row.level for row in rows])
    reach = max(APART * plane.size, SLACK * ranked(steps[full[0] : full[-1]], 0.75))
    runs = np.cumsum([0, *(steps > reach)])[full]
    first, last = full[runs == np.bincount(runs).argmax()][[0, -1]].tolist()
    core = rows[first : last + 1]
    if len(core) < 2:
        return []
    over, under = rows[:first][::-1], rows[last + 1 :]
    return [*_more(core, core[0], over, plane)[::-1], *core, *_more(core, core[-1], under, plane)]


def rule_between(upper: Row, lower: Row, plane: Flattening) -> float | None:
    (top, bottom), least = sorted((upper.level, lower.level)), UNDER * upper.place.width
    for rule in plane.across:
        beneath = rule.left < upper.place.centre[0] < rule.right
        if top < rule.centre[1] < bottom and rule.width > least and beneath:
            return rule.centre[1]
    return None


def _more(core: list[Row], edge: Row, beyond: list[Row], plane: Flattening) -> list[Row]:
    """Rows that keep to the columns, and have several entries or carry on the outermost cells."""
    channels = gaps_between(segment.place[::2] for segment in segments_in(core))
    steps = [lower.level - upper.level for upper, lower in pairwise(core)]
    pitch = min(SAME_STEP * min(steps), CELL_PITCH * plane.size)
    pitch = max(pitch, SAME_STEP * min(steps) * (SLACK * min(steps) < max(steps)))
    found: list[Row] = []
    for row in beyond:
        step, entries = abs(row.level - edge.level), row.phrases(NARROWEST_GAP * plane.size)
        places = [entry.place for entry in entries]
        crossed = sum(any(p.left < a and b < p.right for p in places) for a, b in channels)
        labels = all(entry.segments[-1].text.endswith(":") for entry in entries)
        carries_on = step < pitch and not crossed and rule_between(edge, row, plane) is None
        entered = len(entries) > 1 and step < SLACK * max(steps) and crossed < len(channels)
        if row.dotted or labels or not (carries_on or entered):
            break
        found.append(edge := row)
    return found


def table_block(cells: Sequence[Cell], segments: Sequence[Segment], plane: Flattening) -> Block:
    """From cells on the plane."""
    place = Box.around(cell.box for cell in cells)
    dx, dy = plane.shift_at(place)
    on_page = (replace(cell, box=cell.box.moved(-dx, -dy).clipped(plane.page)) for cell in cells)
    return filled_table(
        tuple(on_page), _owners(cells, [p.place for p in segments]), segments, place
    )


def drawn_table(cells: Sequence[Cell], segments: Sequence[Segment], box: Box) -> Block:
    """From cells on the page, as the user left them."""
    return filled_table(tuple(cells), _owners(cells, [p.box for p in segments]), segments, box)


def filled_table(
    cells: tuple[Cell, ...], owners: list[int], segments: Sequence[Segment], place: Box
) -> Block:
    held: dict[int, list[Segment]] = {}
    for owner, segment in zip(owners, segments, strict=True):
        held.setdefault(owner, []).append(segment)
    rows = (replace(row, cell=cell) for cell in sorted(held) for row in find_rows(held[cell]))
    box = Box.around(cell.box for cell in cells)
    return Block(ZoneKind.TABLE, place, tuple(rows), box=box, cells=cells)


def _owners(cells: Sequence[Cell], boxes: list[Box]) -> list[int]:
    """The cell that holds each box, or else the nearest."""
    left, top, right, bottom = np.array([cell.box for cell in cells], np.float32).T.copy()

    def nearest(x: float, y: float) -> int:
        return int((abs(x - np.clip(x, left, right)) + abs(y - np.clip(y, top, bottom))).argmin())

    return [nearest(*box.centre) for box in boxes]


def merged_cells(xs: list[int], ys: list[int], walls: Flags, floors: Flags) -> list[Cell]:
    """Row by row from the right. `walls` and `floors` tell which inner edges are there."""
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
    """Without the rows and columns at which no cell starts."""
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


def find_ruled_tables(segments: Sequence[Segment], plane: Flattening) -> list[Block]:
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
            inside = [segment for segment in segments if place.contains(*segment.place.centre)]
            place = _without_overhang(place, down, inside, plane.size)
            table = table_block(ruled_cells(inside, place, across, down, plane.size), inside, plane)
            tables += [table] * (_is_table(table) and not _runs_on(table, segments, plane.size))
    return tables


def _without_overhang(place: Box, down: list[Box], segments: list[Segment], size: float) -> Box:
    """Lined paper or a striped ground runs on past the table's sides, with nothing on it."""
    held = Box.around([*down, *(segment.place for segment in segments)])
    left = held.left if min(rule.left for rule in down) < held.left + size else place.left
    right = held.right if max(rule.right for rule in down) > held.right - size else place.right
    return place._replace(left=left, right=right) if len(down) > 2 else place


def _is_table(table: Block) -> bool:
    lines = Counter(table.cells[row.cell or 0] for row in table.rows)
    filled = Counter(cell.row for cell in lines)
    long = [count for count in lines.values() if count > MOST_LINES]
    prose = len(long) > 1 and sum(long) > lines.total() / 2
    # The panes round a window's text are no table.
    letters = Counter(
        row.cell for row in table.rows for segment in row.segments for _ in segment.chars
    )
    fullest = max(letters.values(), default=0) > PANE * letters.total()
    prose |= fullest and max(lines.values()) > MOST_LINES / 2
    parted = sum(count > 1 for count in filled.values())
    # A form may have only its head filled in.
    blank = parted and len(table.cells) > 2 * len(lines) and max(filled.values()) > 2
    return (parted > 1 or bool(blank)) and not prose


def _runs_on(table: Block, segments: Sequence[Segment], size: float) -> bool:
    """Whether lines cross its sides, or full rows follow: rules too pale to be seen go on there."""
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
    rows = find_rows(segments)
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
            segment.place
            for segment in segments
            if ys[index] < segment.place.centre[1] < ys[index + 1]
        ]
        if len({np.searchsorted(xs, box.centre[0]) for box in band}) > 1:
            drawn[index] = [not any(box.left < x < box.right for box in band) for x in xs[1:-1]]
    return merged_cells(xs, ys, drawn, _present(floors, xs))


def _steps(rows: list[Row], xs: list[int], size: float) -> list[int]:
    """Where a band parts into rows, if its lines keep step across columns of short entries."""
    columns = [
        {np.searchsorted(xs, segment.place.centre[0]) for segment in row.segments} for row in rows
    ]
    full = [len(filled) > max(1, (len(xs) - 1) / 2) for filled in columns]
    short = [
        min(segment.place.width for segment in row.segments) < SHORT_ENTRY * size for row in rows
    ]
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
