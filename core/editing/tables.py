"""Editing a table by rows, columns and cells. Its text stays, and its cells stay on their ink."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise, product
from statistics import median
from typing import NamedTuple

from mirqam.core.editing.grid import NARROWEST
from mirqam.core.editing.text import typed_over
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Line, Zone

Band = tuple[int, int]  # Where a row or column begins and ends. Columns count in -x.


class Axis(IntEnum):
    ROW = 0
    COLUMN = 1


class Area(NamedTuple):
    rows: range
    columns: range

    @classmethod
    def of(cls, cell: Cell) -> "Area":
        rows = range(cell.row, cell.row + cell.row_span)
        return cls(rows, range(cell.column, cell.column + cell.column_span))

    def along(self, axis: Axis, places: range) -> "Area":
        return Area(self.rows, places) if axis is Axis.COLUMN else Area(places, self.columns)

    def meets(self, other: "Area") -> bool:
        return all(a.start < b.stop and b.start < a.stop for a, b in zip(self, other, strict=True))

    def joined(self, other: "Area") -> "Area":
        pairs = zip(self, other, strict=True)
        return Area(*(range(min(a.start, b.start), max(a.stop, b.stop)) for a, b in pairs))

    def units(self) -> list["Area"]:
        return [Area(range(r, r + 1), range(c, c + 1)) for r in self.rows for c in self.columns]


def cell_of(zone: Zone, line: Line) -> int:
    """The index of a line's cell: the one that it names, or else that has most of it."""
    if line.cell is not None and 0 <= line.cell < len(zone.cells):
        return line.cell
    return max(range(len(zone.cells)), key=lambda key: line.box.clipped(zone.cells[key].box).area)


@dataclass(frozen=True)
class EditableTable:
    """A table as rows, columns and cells. Every place of its grid is in exactly one cell."""

    bands: tuple[list[Band], list[Band]]  # By axis.
    cells: dict[Area, tuple[Line, ...]]

    @classmethod
    def of(cls, zone: Zone) -> "EditableTable":
        """Make a whole grid of a zone's cells, even if they overlap or leave gaps."""
        cells: dict[Area, tuple[Line, ...]] = {}
        owners: dict[Area, Area] = {}
        homes = []
        for area in map(Area.of, zone.cells):
            if any(unit in owners for unit in area.units()):
                area = owners.get(area.units()[0], area.units()[0])
            owners |= dict.fromkeys(area.units(), area)
            cells.setdefault(area, ())
            homes.append(area)
        for line in zone.lines:
            cells[homes[cell_of(zone, line)]] += (line,)
        return cls((_bands(zone, Axis.ROW), _bands(zone, Axis.COLUMN)), cells)._filled()

    def box_of(self, area: Area) -> Box:
        rows, columns = (
            (bands[places[0]][0], bands[places[-1]][1])
            for bands, places in zip(self.bands, area, strict=True)
        )
        return Box(-columns[1], rows[0], -columns[0], rows[1])

    def areas(self) -> list[Area]:
        """The cells' areas, row by row from the right."""
        return sorted(self.cells, key=lambda area: (area.rows.start, area.columns.start))

    def applied_to(self, zone: Zone) -> Zone:
        cells: list[Cell] = []
        lines: list[Line] = []
        for area in self.areas():
            box, (rows, columns) = self.box_of(area), area
            lines += (_placed(line, len(cells), box) for line in self.cells[area])
            cells.append(Cell(box, rows.start, columns.start, len(rows), len(columns)))
        return replace(zone, cells=tuple(cells), lines=tuple(lines))

    def inserted(self, axis: Axis, place: int) -> "EditableTable":
        """Insert an empty row or column. On the page it is a sliver of its neighbour."""
        bands = list(self.bands[axis])
        edge = bands[place - 1][1] if place else bands[0][0]
        bands.insert(place, (edge - NARROWEST, edge) if place else (edge, edge + NARROWEST))
        for key in reversed(range(place)):
            end = min(bands[key][1], bands[key + 1][0])
            bands[key] = min(bands[key][0], end - NARROWEST), end
        for key in range(len(bands)):
            start = max(bands[key][0], bands[key - 1][1] if key else self.bands[axis][0][0])
            bands[key] = start, max(bands[key][1], start + NARROWEST)

        def moved(old: range) -> range:
            return range(old.start + (old.start >= place), old.stop + (old.stop > place))

        return self._changed(axis, bands, moved)._filled()

    def without(self, axis: Axis, places: range) -> "EditableTable":
        """Delete rows or columns. Their ink is in no cell then, so it is not read again."""

        def kept_before(place: int) -> int:
            return place - len(range(places.start, min(place, places.stop)))

        bands = [band for key, band in enumerate(self.bands[axis]) if key not in places]
        return self._changed(
            axis, bands, lambda old: range(kept_before(old.start), kept_before(old.stop))
        )

    def merged(self, area: Area) -> "EditableTable":
        """Merge the cells that `area` meets. Rows that are merged all the way across become one."""
        while (whole := self.covering(area)) != area:
            area = whole
        lines = tuple(line for old in self.areas() if old.meets(area) for line in self.cells[old])
        lines = tuple(line for line in lines if line.chars or line.read or line.query)
        others = {old: own for old, own in self.cells.items() if not old.meets(area)}
        table = replace(self, cells=others | {area: lines})
        return table._without_idle(Axis.ROW)._without_idle(Axis.COLUMN)

    def unmerged(self, area: Area) -> "EditableTable":
        """Split the merged cells that `area` meets. Each line goes to the part that it lies in."""
        cells = {old: lines for old, lines in self.cells.items() if not old.meets(area)}
        for old in self.cells.keys() - cells.keys():
            cells |= self._shared(self.cells[old], old.units())
        return replace(self, cells=cells)

    def divided(self, axis: Axis, position: int) -> "EditableTable":
        """Cut a row or column in two, at this position on the page."""
        at, bands = -position if axis is Axis.COLUMN else position, list(self.bands[axis])
        inside = (
            k for k, (low, high) in enumerate(bands) if low + NARROWEST <= at <= high - NARROWEST
        )
        if (place := next(inside, None)) is None:
            return self
        bands[place : place + 1] = (bands[place][0], at), (at, bands[place][1])

        def moved(old: range) -> range:
            return range(old.start + (old.start > place), old.stop + (old.stop > place))

        table = self._changed(axis, bands, moved)
        for area in [area for area in table.cells if area[axis] == range(place, place + 2)]:
            halves = [area.along(axis, range(key, key + 1)) for key in area[axis]]
            table.cells.update(table._shared(table.cells.pop(area), halves))
        return table

    def texts(self, block: Area) -> list[list[str]]:
        """The text of a block of cells, row by row. A merged cell's is at its first place."""
        found = {
            area.units()[0]: "\n".join(line.text for line in lines)
            for area, lines in self.cells.items()
        }
        rows = (block.along(Axis.ROW, range(row, row + 1)) for row in block.rows)
        return [[found.get(unit, "") for unit in row.units()] for row in rows]

    def filled_with(self, block: Area, texts: list[list[str]]) -> "EditableTable":
        """Type rows of texts over a block of cells. The table grows to hold them."""
        table = self
        for axis in Axis:
            while len(table.bands[axis]) < block[axis].stop:
                table = table.inserted(axis, len(table.bands[axis]))
        at = {
            (row, column): text
            for row, own in enumerate(texts, block.rows.start)
            for column, text in enumerate(own, block.columns.start)
        }
        cells = dict(table.cells)
        for area in filter(block.meets, table.cells):
            given = [at[place] for place in product(*area) if place in at]
            if (text := "\n".join(filter(None, given))) or (given and cells[area]):
                empty = Line(table.box_of(area), starts_paragraph=True, rearranged=True)
                cells[area] = typed_over(cells[area] or (empty,), text)
        return replace(table, cells=cells)

    def covering(self, area: Area) -> Area:
        for other in [other for other in self.cells if other.meets(area)]:
            area = area.joined(other)
        return area

    def _shared(self, lines: tuple[Line, ...], parts: list[Area]) -> dict[Area, tuple[Line, ...]]:
        shares: dict[Area, tuple[Line, ...]] = dict.fromkeys(parts, ())
        for line in lines:
            shares[max(parts, key=lambda part: line.box.clipped(self.box_of(part)).area)] += (line,)
        return shares

    def _changed(
        self, axis: Axis, bands: list[Band], moved: Callable[[range], range]
    ) -> "EditableTable":
        """The table with new bands, and each cell moved. One moved to no place is left out."""
        cells = {
            area.along(axis, places): lines
            for area, lines in self.cells.items()
            if (places := moved(area[axis]))
        }
        rows, columns = self.bands
        return EditableTable((rows, bands) if axis is Axis.COLUMN else (bands, columns), cells)

    def _without_idle(self, axis: Axis) -> "EditableTable":
        """Join each row or column in which no cell begins to the one before it."""
        old = self.bands[axis]
        edges = [*sorted({area[axis].start for area in self.cells}), len(old)]
        bands = [(old[start][0], old[stop - 1][1]) for start, stop in pairwise(edges)]
        return self._changed(
            axis, bands, lambda places: range(edges.index(places.start), edges.index(places.stop))
        )

    def _filled(self) -> "EditableTable":
        taken = {unit for area in self.cells for unit in area.units()}
        whole = Area(*(range(len(bands)) for bands in self.bands))
        empty = dict.fromkeys((unit for unit in whole.units() if unit not in taken), ())
        return replace(self, cells=self.cells | empty)


def _bands(zone: Zone, axis: Axis) -> list[Band]:
    """Where each row or column begins and ends: the median of its cells' edges."""

    def ends(box: Box) -> Band:
        return (-box.right, -box.left) if axis is Axis.COLUMN else (box.top, box.bottom)

    starting, ending = defaultdict(list), defaultdict(list)
    for cell in zone.cells:
        places, (start, end) = Area.of(cell)[axis], ends(cell.box)
        starting[places.start].append(start)
        ending[places[-1]].append(end)
    bands: list[Band] = []
    for place in range(max(ending) + 1):
        starts, stops = starting[place], ending[place] or starting[place + 1]
        last = bands[-1][1] if bands else ends(zone.box)[0]
        start = round(median(starts or [last]))
        bands.append((start, max(round(median(stops or [start])), start + 1)))
    return bands


def _placed(line: Line, cell: int, box: Box) -> Line:
    """Put a line in a cell. A typed line's box moves too, since reading again goes by boxes."""
    if line.read or line.box.clipped(box).area * 2 > line.box.area:
        return replace(line, cell=cell)
    chars = tuple(replace(char, box=box) for char in line.chars)
    return replace(line, cell=cell, box=box, chars=chars)
