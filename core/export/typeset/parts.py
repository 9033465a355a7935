"""The parts of a printed page, and how they stand above and beside each other."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import (
    Fit,
    ItemList,
    Marker,
    Paragraph,
    Table,
    TableCell,
    joined,
)
from mirqam.core.assembly.flow.lists import nested, with_items
from mirqam.core.assembly.flow.page import Passage, cell_lines
from mirqam.core.export.flow import Figure
from mirqam.core.export.typeset.model import Rule, Shade, Slot
from mirqam.core.export.typeset.paragraphs import has_gap, imprint_of
from mirqam.core.export.typeset.scans import Ground
from mirqam.core.geometry import Box, shared_width
from mirqam.core.layout.turned import as_they_lie
from mirqam.core.page import Cell, Line, Page, Zone

_SHRUNK = 0.6  # Of its printed size.


class RuledTable(NamedTuple):
    table: Table
    xs: list[int]  # The edges of its columns, in reading order.
    ys: list[int]
    slots: list[list[Slot | None]]  # With their rules and shading, but no text yet.
    parts: dict[Cell, list["Part"]]  # Of the cells that hold several paragraphs.


@dataclass(eq=False)
class Part:
    box: Box  # In pixels. For text, only its letters' bodies, so that no two lines overlap.
    content: Paragraph | RuledTable | Figure | Rule
    item: tuple[Marker, int] | None = None  # With its depth.
    carries_on: bool = False  # It is the rest of the paragraph before it, in another column.
    shade: Shade | None = None

    @property
    def outline(self) -> Box:
        """The box round all of its print."""
        if isinstance(self.content, RuledTable):
            xs, ys = self.content.xs, self.content.ys
            return Box(min(xs), ys[0], max(xs), ys[-1])
        lines = self.content.lines if isinstance(self.content, Paragraph) else ()
        return Box.around([self.box, *(imprint_of(line).box for line in lines)])


@dataclass
class Beside:
    """Columns of parts that stand side by side, from the right."""

    columns: list[list["Part | Beside"]]

    @property
    def outline(self) -> Box:
        return Box.around(part.outline for column in self.columns for part in column)


def item_depths(passages: Iterable[Passage]) -> dict[int, int]:
    """The depth of each list item, by the id of its passage."""

    def of(lists: Iterable[ItemList], depth: int) -> Iterator[int]:
        for item in (item for one in lists for item in one.items):
            yield (own := len(item.marker.parents) or depth)
            yield from of(item.sublists, own + 1)

    found: dict[int, int] = {}
    for _, group in groupby(passages, lambda passage: bool(passage.marker)):
        run = list(group)
        items = [(passage.marker, passage.lines[0]) for passage in run if passage.marker]
        found |= zip(map(id, run), of(nested(items), 0), strict=False)
    return found


def text_parts(passage: Passage, depths: dict[int, int]) -> Iterator[Part]:
    item = passage.marker and (passage.marker, depths[id(passage)])
    for paragraph in passage.paragraphs(by_direction=not item):
        for part in _pieces(paragraph, passage.reflow):
            yield replace(part, item=item)
            item = None


def _cell_parts(cell: TableCell) -> list[Part]:
    """A cell's paragraphs. One ends with a sentence on a short line, or where an item begins."""
    box, reflow = cell.place.box, "\n" not in cell.paragraph.text
    passages = [Passage([], reflow)]
    for line in cell.paragraph.lines:
        own = imprint_of(line).box
        fill = (box.right - own.left if line.right_to_left else own.right - box.left) / box.width
        passages[-1].lines.append(replace(line, fit=Fit(fill=fill + 0.05)))
        if line.ends_sentence and fill < 0.75:
            passages.append(Passage([], reflow))
    (listed,) = with_items([[passage for passage in passages if passage.lines]])
    passages = [passage for passage in listed if isinstance(passage, Passage)]
    depths = item_depths(passages)
    return [part for passage in passages for part in text_parts(passage, depths)]


def _pieces(paragraph: Paragraph, reflow: bool) -> Iterator[Part]:
    """A paragraph's parts: one for each column that it is in, and for each row with tabs."""
    groups = [([paragraph.lines[0]], False)]
    for before, line in pairwise(paragraph.lines):
        above, own = imprint_of(before), imprint_of(line)
        step = (own.baseline - above.baseline) / max(above.box.height, own.box.height, 1)
        moves = not 0.3 < step < 3 or (shared_width(above.box, own.box) < 0 and step > 2)
        if moves or has_gap(before) or has_gap(line):
            groups.append(([], moves and reflow))
        groups[-1][0].append(line)
    for lines, carries_on in groups:
        first, last = imprint_of(lines[0]), imprint_of(lines[-1])
        box = Box.around(imprint_of(line).box for line in lines)
        if not first.quarter_turns:
            top = (first.box.top + first.baseline) / 2
            box = box._replace(top=round(top), bottom=round(max(last.baseline, top + 1)))
        yield Part(box, joined(lines, reflow), carries_on=carries_on)


def with_tables_upright(page: Page) -> tuple[Page, list[Box]]:
    """Stand each sideways table upright in its place, and give the boxes that those had.

    One that would have to shrink too much stays as it lies, with its text turned.
    """
    zones, turned = list(page.zones), []
    for place, zone in enumerate(zones):
        if (cells := as_they_lie(zone.cells)) == zone.cells:
            continue
        box, others = zone.box, (other.box for other in page.zones if other is not zone)
        is_alone = not any(own.top < box.bottom and box.top < own.bottom for own in others)
        margin = min(box.centre[0], page.width - box.centre[0]) - 0.05 * page.width
        room = max(2 * margin * is_alone, box.width)
        if (factor := min(1, room / max(box.height, 1), box.height / max(box.width, 1))) > _SHRUNK:
            zones[place] = _upright(zone, factor)
            turned.append(box)
        else:
            order = {cell.box: index for index, cell in enumerate(cells)}
            lines = (
                replace(line, cell=order[cell.box])
                for cell, own in zip(zone.cells, cell_lines(zone), strict=True)
                for line in own
            )
            zones[place] = replace(zone, cells=cells, lines=tuple(lines))
    return replace(page, zones=tuple(zones)), turned


def _upright(zone: Zone, factor: float) -> Zone:
    (x, y), first = zone.box.centre, min(zone.cells, key=lambda cell: cell.row)
    step = factor if first.box.centre[0] < x else -factor  # Its first row is to come to the top.

    def moved(box: Box) -> Box:
        left, right = sorted(round(x - step * (own - y)) for own in (box.top, box.bottom))
        top, bottom = sorted(round(y + step * (own - x)) for own in (box.left, box.right))
        return Box(left, top, right, bottom)

    def line_of(line: Line) -> Line:
        chars = (
            replace(
                char, box=moved(char.box), font=char.font._replace(size=char.font.size * factor)
            )
            for char in line.chars
        )
        return replace(line, box=moved(line.box), chars=tuple(chars), tracks=())

    cells = tuple(replace(cell, box=moved(cell.box)) for cell in zone.cells)
    return replace(zone, box=moved(zone.box), cells=cells, lines=tuple(map(line_of, zone.lines)))


def ruled(table: Table, ground: Ground | None) -> Part:
    """A table with the rules and shading of its print. With no scan, every cell has rules."""
    cells = [cell.place for cell in table.cells]
    box = Box.around(cell.box for cell in cells)
    single = sorted((cell for cell in cells if cell.row_span == 1), key=lambda c: -c.box.height)
    known = {cell.row: max(cell.box.height, 1) for cell in single if cell.box != box}
    usual = max(box.height - sum(known.values()), 1) / max(len(table.rows) - len(known), 1)
    heights = [known.get(row, usual) for row in range(len(table.rows))]
    ys = [round(box.top + y * box.height / sum(heights)) for y in accumulate([0, *heights])]
    edge, step = (box.right, -box.width) if table.right_to_left else (box.left, box.width)
    xs = [round(edge + share * step) for share in accumulate([0, *table.widths])]
    slots: list[list[Slot | None]] = [[None] * len(table.widths) for _ in table.rows]
    for cell in cells:
        slot = Slot([], cell.row_span, cell.column_span, (Rule(),) * 4)
        if ground:
            start, end = xs[cell.column], xs[cell.column + cell.column_span]
            top, bottom = ys[cell.row], ys[cell.row + cell.row_span]
            own = Box(min(start, end), top, max(start, end), bottom)
            edges = [own._replace(bottom=top), Box(start, top, start, bottom)]
            edges += [own._replace(top=bottom), Box(end, top, end, bottom)]
            slot = replace(slot, rules=tuple(map(ground.rule, edges)), shade=ground.shade(own))
        slots[cell.row][cell.column] = slot
    long = (cell for cell in table.cells if len(cell.paragraph.lines) > 1 and cell.place.box.width)
    parts = {cell.place: inner for cell in long if len(inner := _cell_parts(cell)) > 1}
    inset = min(box.width, box.height) // 50 + 2
    return Part(box.grown(-inset), RuledTable(table, xs, ys, slots, parts))


def arranged(parts: Sequence[Part], floating: list[Part]) -> list[Part | Beside]:
    """Arrange parts from the top down, in their reading order as far as their places allow.

    What cannot be put above or beside the rest, and a picture beside text, goes to `floating`.
    """
    if len(parts) < 2:
        return list(parts)
    if len(bands := _bands(parts)) > 1:
        return [one for band in bands for one in arranged(band, floating)]
    if len(columns := _columns(parts)) > 1:
        loose = [one for one in columns if all(isinstance(p.content, Figure | Rule) for p in one)]
        if not loose:
            return [Beside([arranged(column, floating) for column in columns])]
        out = loose[0]
    elif len(rows := _bands(sorted(parts, key=lambda part: part.box.top))) > 1:
        tops = [(row[0].box.top, max(p.box.bottom for p in above)) for above, row in pairwise(rows)]
        cut = max(tops, key=lambda pair: pair[0] - pair[1])[0]
        return arranged(sorted(parts, key=lambda part: part.box.top >= cut), floating)
    else:
        free = [part for part in parts if _may_float(part, parts)]
        if not free:
            return list(parts)
        out = [min(free, key=lambda part: (isinstance(part.content, Paragraph), part.box.area))]
    floating += out
    return arranged([part for part in parts if part not in out], floating)


def _may_float(part: Part, parts: Sequence[Part]) -> bool:
    """Whether a part may stand at a fixed place. Tables may not, nor text that overlaps a part."""
    if isinstance(part.content, Paragraph):
        return not any(part.box.clipped(other.box).area for other in parts if other is not part)
    return not isinstance(part.content, RuledTable)


def _bands(parts: Sequence[Part]) -> list[Sequence[Part]]:
    """Cut the sequence wherever all that comes before stands above all that comes after."""
    bottoms = list(accumulate((part.box.bottom for part in parts), max))
    tops = list(accumulate((part.box.top for part in reversed(parts)), min))[::-1]
    cuts = [place for place in range(1, len(parts)) if bottoms[place - 1] <= tops[place]]
    return [parts[start:end] for start, end in pairwise([0, *cuts, len(parts)])]


def _columns(parts: Sequence[Part]) -> list[list[Part]]:
    groups: list[set[Part]] = []
    for part in sorted(parts, key=lambda part: -part.box.right):
        if not groups or part.box.right <= min(other.box.left for other in groups[-1]):
            groups.append(set())
        groups[-1].add(part)
    return [[part for part in parts if part in group] for group in groups]
