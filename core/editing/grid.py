"""A table's cells seen as dividers and merges, which is how people correct them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from mirqam.core.editing.corrections import corrected_lines, keep_in_zone
from mirqam.core.geometry import Box
from mirqam.core.layout.turned import as_they_lie
from mirqam.core.page import Cell, Zone

NARROWEST = 4


class Divider(NamedTuple):
    upright: bool  # Between columns.
    position: int


@dataclass(frozen=True)
class Grid:
    xs: tuple[int, ...]  # From left to right, with the outer edges.
    ys: tuple[int, ...]
    merged: tuple[Box, ...] = ()  # Their edges lie on dividers.

    @classmethod
    def of(cls, zone: Zone) -> "Grid":
        box, cells = zone.box, as_they_lie(zone.cells)
        across = [(c.column, c.column_span, c.box.right, c.box.left) for c in cells]
        down = [(c.row, c.row_span, c.box.top, c.box.bottom) for c in cells]
        xs, ys = _edges(across, box.right, box.left), _edges(down, box.top, box.bottom)
        merged = tuple(
            Box(xs[c.column + c.column_span], ys[c.row], xs[c.column], ys[c.row + c.row_span])
            for c in cells
            if c.row_span > 1 or c.column_span > 1
        )
        return cls(tuple(sorted(set(xs.values()))), tuple(sorted(set(ys.values()))), merged)

    @property
    def dividers(self) -> list[Divider]:
        upright = [Divider(True, x) for x in self.xs[1:-1]]
        return upright + [Divider(False, y) for y in self.ys[1:-1]]

    @property
    def cells(self) -> tuple[Cell, ...]:
        """The cells, row by row from the right."""
        xs, ys, cells = self.xs[::-1], self.ys, []
        for row in range(len(ys) - 1):
            for column in range(len(xs) - 1):
                unit = Box(xs[column + 1], ys[row], xs[column], ys[row + 1])
                box = next((box for box in self.merged if box.contains(*unit.centre)), unit)
                if (box.right, box.top) == (unit.right, unit.top):
                    spans = ys.index(box.bottom) - row, xs.index(box.left) - column
                    cells.append(Cell(box, row, column, *spans))
        return tuple(cells)

    def applied_to(self, zone: Zone) -> Zone:
        """The zone with these cells and only its corrected lines, ready to be read."""
        return keep_in_zone(replace(zone, cells=self.cells, lines=()), corrected_lines(zone.lines))

    def nearest(self, x: float, y: float, reach: float) -> Divider | None:
        distances = {d: abs(d.position - (x if d.upright else y)) for d in self.dividers}
        near = (divider for divider, distance in distances.items() if distance <= reach)
        return min(near, key=distances.__getitem__, default=None)

    def added(self, divider: Divider) -> "Grid":
        edges, position = self._along(divider), divider.position
        crowded = any(abs(edge - position) < NARROWEST for edge in edges)
        if crowded or not edges[0] < position < edges[-1]:
            return self
        return self._with(divider.upright, [*edges, position], {})

    def removed(self, divider: Divider) -> "Grid":
        edges = [edge for edge in self._along(divider) if edge != divider.position]
        return self._with(divider.upright, edges, {})

    def moved(self, divider: Divider, position: int) -> "Grid":
        edges = list(self._along(divider))
        key = edges.index(divider.position)
        if edges[key + 1] - edges[key - 1] < 2 * NARROWEST:
            return self
        edges[key] = min(max(position, edges[key - 1] + NARROWEST), edges[key + 1] - NARROWEST)
        return self._with(divider.upright, edges, {divider.position: edges[key]})

    def fitted(self, box: Box) -> "Grid":
        """The grid with new outer edges. The dividers stay where they are on the page."""
        grid = self
        for upright, old, (low, high) in ((True, self.xs, box[::2]), (False, self.ys, box[1::2])):
            inner = [edge for edge in old[1:-1] if low + NARROWEST <= edge <= high - NARROWEST]
            grid = grid._with(upright, [low, *inner, high], {old[0]: low, old[-1]: high})
        return grid

    def merging(self, area: Box) -> "Grid":
        """Make one cell of all that `area` touches."""
        boxes = [cell.box for cell in self.cells]
        while touched := [box for box in boxes if box.clipped(area).area]:
            if Box.around(touched) == area:
                others = (box for box in self.merged if not box.clipped(area).area)
                return replace(self, merged=(*others, area))
            area = Box.around(touched)
        return self

    def unmerging(self, x: float, y: float) -> "Grid":
        return replace(self, merged=tuple(box for box in self.merged if not box.contains(x, y)))

    def _along(self, divider: Divider) -> tuple[int, ...]:
        return self.xs if divider.upright else self.ys

    def _with(self, upright: bool, edges: Iterable[int], moves: dict[int, int]) -> "Grid":
        """The grid with other dividers. A merge follows them, or shrinks if its own has gone."""
        edges, merged = tuple(sorted(edges)), []
        for box in self.merged:
            low, high = (moves.get(edge, edge) for edge in (box[::2] if upright else box[1::2]))
            if len(inside := [edge for edge in edges if low <= edge <= high]) > 1:
                names = ("left", "right") if upright else ("top", "bottom")
                merged.append(box._replace(**{names[0]: inside[0], names[1]: inside[-1]}))
        xs, ys = (edges, self.ys) if upright else (self.xs, edges)
        return Grid(xs, ys, tuple(merged))


def _edges(spans: list[tuple[int, int, int, int]], first: int, last: int) -> dict[int, int]:
    """Where each numbered divider lies. Neighbouring cells need not quite agree on it."""
    votes: dict[int, list[int]] = {}
    for start, count, near, far in spans:
        votes.setdefault(start, []).append(near)
        votes.setdefault(start + count, []).append(far)
    edges = {key: round(median(values)) for key, values in votes.items()}
    return edges | {min(edges, default=0): first, max(edges, default=1): last}
