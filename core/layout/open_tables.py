"""Draws a grid round the rows and cells that the structure network found."""

from bisect import bisect
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, Span
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.rows import Figure, find_rows, place_of
from mirqam.core.layout.tables import table_figure
from mirqam.core.limits import check_cells
from mirqam.core.page import Cell
from mirqam.core.recognition.segments import Segment

# In line heights.
ROOM = 0.3  # Round the text of the table.
OVERRUN = 0.6  # Text that reaches so far into the next row or column has merged cells.
WRAPPED = 2  # The furthest that a cell's next line lies under its last.

Entry = list[Segment]  # The text of one cell.


def open_table(rows: list[list[Entry]], flattening: Flattening, place: Box | None = None) -> Figure:
    """Make a full grid, with empty and merged cells. `place` is that of a drawn zone."""
    size, segments = flattening.size, [s for row in rows for entry in row for s in entry]
    place = place or place_of(segments).grown(round(ROOM * size))
    rows = [_from_the_right(row) for row in _from_the_top(rows, size)]
    boxes = [[place_of(entry) for entry in row] for row in rows]
    xs = [place.left, *_column_edges(boxes, place), place.right]
    ys = [place.top, *_row_edges(boxes, size), place.bottom]
    check_cells(len(ys) - 1, len(xs) - 1)
    spans = [[_columns_of(box, xs, size) for box in row] for row in boxes]
    taken = np.zeros((len(ys) - 1, len(xs) - 1), bool)
    for row, own in enumerate(spans):
        for first, end in own:
            taken[row, first:end] = True
    filled: dict[Cell, Entry] = {}
    for row, entries in enumerate(rows):
        for entry, box, (first, end) in zip(entries, boxes[row], spans[row], strict=True):
            foot = row + 1
            while box.bottom > ys[foot] + OVERRUN * size and not taken[foot:][:1, first:end].any():
                if (foot := foot + 1) >= len(taken):
                    break
            foot = min(foot, len(taken))
            taken[row:foot, first:end] = True
            filled[_cell(xs, ys, row, foot, first, end)] = entry
    for row, column in np.argwhere(~taken).tolist():
        filled[_cell(xs, ys, row, row + 1, column, column + 1)] = []
    cells = sorted(filled, key=lambda cell: (cell.row, cell.column))
    return table_figure(cells, [filled[cell] for cell in cells], flattening)


def unstacked(row: list[Entry], size: float) -> list[list[Entry]]:
    """Part a row of a drawn table, if several of its lines have a figure or fill every column.

    Another line goes on with the row above it, if that is close and has several entries.
    """
    lines = find_rows(segment for entry in row for segment in entry)
    entries = [[list(phrase.segments) for phrase in line.phrases()] for line in lines]
    most = max(map(len, entries), default=0)
    starts = [
        len(own) > 1 and (len(own) == most or any(s.is_figure for s in line.segments))
        for line, own in zip(lines, entries, strict=True)
    ]
    if sum(starts) < 2:
        return [row]
    rows, has_columns = list[list[Entry]](), False
    for index, own in enumerate(entries):
        is_close = lines[index].level - lines[index - 1].level < WRAPPED * size
        if starts[index] or not (has_columns and is_close):
            rows.append([])
            has_columns = starts[index]
        rows[-1] += own
    return rows


def _cell(xs: list[int], ys: list[int], row: int, foot: int, first: int, end: int) -> Cell:
    """Make a cell of the grid. `first` and `end` count columns from the left, unlike a `Cell`."""
    box = Box(xs[first], ys[row], xs[end], ys[foot])
    return Cell(box, row, len(xs) - 1 - end, foot - row, end - first)


def _from_the_top(rows: list[list[Entry]], size: float) -> list[list[Entry]]:
    """Sort the rows, and join those that begin on one level."""

    def top(row: list[Entry]) -> int:
        return min(segment.place.top for entry in row for segment in entry)

    joined: list[list[Entry]] = []
    for row in sorted(rows, key=top):
        if not joined or top(row) - top(joined[-1]) > size / 2:
            joined.append([])
        joined[-1] += row
    return joined


def _from_the_right(row: list[Entry]) -> list[Entry]:
    """Sort the entries, and join those that no edge could part."""
    joined: list[Entry] = []
    for entry in sorted(row, key=lambda entry: -place_of(entry).right):
        if not joined or place_of(entry).right < place_of(joined[-1]).left:
            joined.append([])
        joined[-1] += entry
    return joined


def _column_edges(rows: list[list[Box]], place: Box) -> list[int]:
    """The fewest edges that part every two neighbours, each where it cuts the least text."""
    gaps = sorted(((b.right, a.left) for row in rows for a, b in pairwise(row)), key=lambda g: g[1])
    channels: list[Span] = []
    for start, end in gaps:
        if channels and start < channels[-1][1]:
            channels[-1] = max(start, channels[-1][0]), channels[-1][1]
        else:
            channels.append((start, end))
    lefts, rights = (np.sort([box[side] for row in rows for box in row]) for side in (0, 2))
    edges = []
    for start, end in channels:
        x = np.arange(start, end)
        cut = np.searchsorted(lefts, x) - np.searchsorted(rights, x, "right")
        clear = x[cut == cut.min()]
        edges.append(int(clear[len(clear) // 2]))
    return [edge for edge in edges if place.left < edge < place.right]


def _row_edges(rows: list[list[Box]], size: float) -> list[int]:
    edges = []
    for upper, lower in pairwise(rows):
        top = min(box.top for box in lower)
        ends = (box.bottom for box in upper if box.bottom < top + OVERRUN * size)
        end = max(ends, default=top)
        edges.append(round(max((end + top) / 2, min(box.top for box in upper) + size / 2)))
    return edges


def _columns_of(box: Box, xs: list[int], size: float) -> Span:
    slack = min(OVERRUN * size, box.width / 2)
    first, last = (bisect(xs[1:-1], x) for x in (box.left + slack, box.right - slack))
    return first, max(first, last) + 1
