"""From the pieces of lines on a page to its zones, in reading order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mirqam.core.assembly.direction import in_script_order, with_direction
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.parting import parted_at_gutters
from mirqam.core.assembly.paragraphs import paragraph_starts
from mirqam.core.assembly.roles.furniture import split_furniture
from mirqam.core.assembly.roles.headings import by_role
from mirqam.core.assembly.roles.notes import split_footnotes, split_margins
from mirqam.core.assembly.roles.rhymes import join_rhymes
from mirqam.core.assembly.roles.verse import with_verses
from mirqam.core.geometry import Box
from mirqam.core.layout.lines.survey import Survey
from mirqam.core.layout.order.columns import arrange
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.regions.figures import with_figures
from mirqam.core.layout.regions.plane import Plane, on_plane
from mirqam.core.layout.regions.rows import (
    Block,
    Item,
    Piece,
    Row,
    find_rows,
    pieces_in,
    text_block,
)
from mirqam.core.layout.tables.grid import drawn_table, table_block
from mirqam.core.layout.tables.unruled import drawn_table_cells
from mirqam.core.page import Line, Role, Zone, ZoneKind


def find_zones(
    pieces: list[Piece], survey: Survey, page: Box, habits: Habits, engine: str
) -> list[Zone]:
    plane, pieces = on_plane(pieces, survey, page)
    items = with_figures(parted_at_gutters(pieces), survey.pictures, plane)
    head, items, foot = split_furniture(items, plane) if habits.furniture else ([], items, [])
    items, margins = split_margins(items, plane) if habits.notes else (items, [])
    body, footnotes = _body_and_footnotes(items, plane, habits)
    blocks = [*head, *by_role(body), *(text_block(rows, Role.MARGIN) for rows in margins)]
    zones = [_zone(block, engine) for block in (*blocks, *footnotes, *foot)]
    return in_script_order(zones if habits.verse is Expect.NEVER else join_rhymes(zones))


def fill_zone(zone: Zone, pieces: list[Piece], survey: Survey, page: Box, engine: str) -> Zone:
    """A zone that was drawn. Its text is taken for one column."""
    plane, pieces = on_plane(pieces, survey, page)
    place = zone.box.moved(*plane.shift_at(zone.box))
    if zone.kind is not ZoneKind.TABLE:
        rows = with_verses(
            find_rows(pieces), Expect.OFTEN if zone.role is Role.VERSE else Expect.MAYBE
        )
        return replace(zone, lines=_lines(rows, zone.role, engine))
    if zone.cells:
        table = drawn_table(zone.cells, pieces, place)
    else:
        pieces = parted_at_gutters(pieces)
        table = table_block(drawn_table_cells(pieces, place, plane), pieces, plane)
    return with_direction(
        replace(zone, lines=_lines(table.rows, zone.role, engine), cells=table.cells)
    )


def _body_and_footnotes(
    items: list[Item], plane: Plane, habits: Habits
) -> tuple[list[Block], list[Block]]:
    """Footnotes run under the whole page, or under each column."""
    items, under_all = split_footnotes(items, plane) if habits.notes else (items, [])
    blocks, body, notes = arrange(items, plane, habits), [], []
    for block in blocks:
        if block.kind is ZoneKind.TEXT:
            rows = list(block.rows)
            if habits.notes and block.place.width < plane.page.width / 2:
                own, under = split_footnotes(list(pieces_in(rows)), plane)
                rows = find_rows(own)
                notes += [text_block(find_rows(under))] if under else []
            block = replace(block, rows=tuple(with_verses(rows, habits.verse)))
        body.append(block)
    notes += arrange(under_all, plane, replace(habits, open_tables=Expect.NEVER))
    return body, [replace(block, role=Role.FOOTNOTE) for block in notes]


def _zone(block: Block, engine: str) -> Zone:
    lines = _lines(block.rows, block.role, engine)
    box = block.box or Box.around(line.box for line in lines)
    return Zone(block.kind, box, lines, block.role, block.cells)


def _lines(rows: Sequence[Row], role: Role, engine: str) -> tuple[Line, ...]:
    if role is Role.HEADING or any(row.cell is not None for row in rows):
        starts = [True, *(upper.cell != lower.cell for upper, lower in pairwise(rows))]
    else:
        starts = paragraph_starts(rows)
    pairs = zip(rows, starts, strict=False)
    return tuple(line_of(row, engine, start or bool(row.caesura)) for row, start in pairs)
