"""Makes a table from its grid lines and the pieces among them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Flags
from mirqam.core.layout.limits import check_cells
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Block, Piece, find_rows
from mirqam.core.page import Cell, ZoneKind


def table_block(cells: Sequence[Cell], pieces: Sequence[Piece], plane: Plane) -> Block:
    """From cells on the plane."""
    place = Box.around(cell.box for cell in cells)
    dx, dy = plane.shift_at(place)
    on_page = (replace(cell, box=cell.box.moved(-dx, -dy).clipped(plane.page)) for cell in cells)
    return filled_table(tuple(on_page), _owners(cells, [p.place for p in pieces]), pieces, place)


def drawn_table(cells: Sequence[Cell], pieces: Sequence[Piece], box: Box) -> Block:
    """From cells on the page, as the user left them."""
    return filled_table(tuple(cells), _owners(cells, [p.box for p in pieces]), pieces, box)


def filled_table(
    cells: tuple[Cell, ...], owners: list[int], pieces: Sequence[Piece], place: Box
) -> Block:
    held: dict[int, list[Piece]] = {}
    for owner, piece in zip(owners, pieces, strict=True):
        held.setdefault(owner, []).append(piece)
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
