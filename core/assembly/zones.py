"""From the pieces of lines on a page to its zones, in reading order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.assembly.direction import in_script_order, with_direction, with_figures_turned
from mirqam.core.assembly.lines.boxed import with_fields_joined
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.parting import parted_at_gutters
from mirqam.core.assembly.roles.furniture import split_furniture
from mirqam.core.assembly.roles.headings import by_role
from mirqam.core.assembly.roles.notes import split_footnotes, split_margins
from mirqam.core.assembly.roles.rhymes import join_rhymes
from mirqam.core.assembly.roles.verse import with_verses
from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Reals
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.order.columns import arrange
from mirqam.core.layout.page_types import Expect, LayoutHints
from mirqam.core.layout.regions.figures import with_figures
from mirqam.core.layout.regions.plane import Plane, on_plane
from mirqam.core.layout.regions.rows import (
    WIDE_GAP,
    Block,
    Item,
    Piece,
    Row,
    find_rows,
    pieces_in,
    text_block,
    type_size,
)
from mirqam.core.layout.tables.grid import drawn_table, table_block
from mirqam.core.layout.tables.unruled import drawn_table_cells
from mirqam.core.page import Line, Role, Zone, ZoneKind

# In line heights.
FLUSH = 0.6
INDENT = 0.55
SHORT_BY = 1.6

EXTRA_SPACE = 1.3  # Against the usual step from line to line.
RAGGED_SHORT_BY = 0.4  # Of the column's width, where lines are not justified.
NEIGHBOURS = 6  # On either side, from which a margin is judged, because it may slant.


def find_zones(
    pieces: list[Piece], detections: Detections, page: Box, hints: LayoutHints, engine: str
) -> list[Zone]:
    pieces, detections = with_fields_joined(pieces, detections)
    plane, pieces = on_plane(pieces, detections, page)
    items = with_figures(parted_at_gutters(pieces), detections.pictures, plane)
    head, items, foot = split_furniture(items, plane) if hints.furniture else ([], items, [])
    items, margins = split_margins(items, plane) if hints.notes else (items, [])
    body, footnotes = _body_and_footnotes(items, plane, hints)
    blocks = [*head, *by_role(body), *(text_block(rows, Role.MARGIN) for rows in margins)]
    zones = [_zone(block, engine) for block in (*blocks, *footnotes, *foot)]
    return in_script_order(zones if hints.verse is Expect.NEVER else join_rhymes(zones))


def fill_zone(
    zone: Zone, pieces: list[Piece], detections: Detections, page: Box, engine: str
) -> Zone:
    """A zone that was drawn. Its text is taken for one column."""
    plane, pieces = on_plane(pieces, detections, page)
    place = zone.box.moved(*plane.shift_at(zone.box))
    if zone.kind is not ZoneKind.TABLE:
        rows = with_verses(
            find_rows(pieces), Expect.OFTEN if zone.role is Role.VERSE else Expect.MAYBE
        )
        lines = _lines(rows, zone.role, engine)
        return with_figures_turned(replace(zone, lines=lines), lines)
    if zone.cells:
        table = drawn_table(zone.cells, pieces, place)
    else:
        pieces = parted_at_gutters(pieces)
        table = table_block(drawn_table_cells(pieces, place, plane), pieces, plane)
    return with_direction(
        replace(zone, lines=_lines(table.rows, zone.role, engine), cells=table.cells)
    )


def _body_and_footnotes(
    items: list[Item], plane: Plane, hints: LayoutHints
) -> tuple[list[Block], list[Block]]:
    """Footnotes run under the whole page, or under each column."""
    items, under_all = split_footnotes(items, plane) if hints.notes else (items, [])
    blocks, body, notes = arrange(items, plane, hints), [], []
    for block in blocks:
        if block.kind is ZoneKind.TEXT:
            rows = list(block.rows)
            if hints.notes and block.place.width < plane.page.width / 2:
                own, under = split_footnotes(list(pieces_in(rows)), plane)
                rows = find_rows(own)
                notes += [text_block(find_rows(under))] if under else []
            block = replace(block, rows=tuple(with_verses(rows, hints.verse)))
        body.append(block)
    notes += arrange(under_all, plane, replace(hints, open_tables=Expect.NEVER))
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


def paragraph_starts(rows: Sequence[Row]) -> list[bool]:
    """A paragraph starts with an indent, after a short line, or after extra space."""
    if len(rows) < 2:
        return [True] * len(rows)
    steps, size = np.diff([row.level for row in rows]), type_size(rows)
    spaced = steps > EXTRA_SPACE * ranked(steps, 0.35)
    lefts, rights = (np.array([row.place[side] for row in rows]) / size for side in (0, 2))
    short, indent = lefts - _edge(lefts, 0.25), _edge(rights, 0.75) - rights
    if np.mean(short < FLUSH) > np.mean(indent < FLUSH) + 0.3:  # Set from the left, as Latin is.
        short, indent = indent, short
    width = ranked(rights - lefts, 0.75)
    justified = np.mean(short < FLUSH) >= 0.5
    ended = short[:-1] > (SHORT_BY if justified else RAGGED_SHORT_BY * width)
    indented = (indent[1:] > INDENT) & (np.diff(indent) > 0.8 * INDENT)
    hanging = np.append(np.abs(np.diff(indent[1:])) < FLUSH / 2, False) & (short[1:] < FLUSH)
    # An entry of a contents page or a form ends with its line.
    dotted = np.array([row.dotted for row in rows])
    tabbed = np.array([any(b - a > WIDE_GAP * size for a, b in row.gaps) for row in rows])
    entries = tabbed[:-1] | (dotted[:-1] & (dotted.mean() > 0.6))
    return [True, *(spaced | ended | entries | (indented & ~hanging)).tolist()]


def _edge(ends: Reals, share: float) -> Reals:
    if len(ends) < NEIGHBOURS:  # So few show no slant, and most of them may be short.
        return np.full_like(ends, ends.max() if share > 0.5 else ends.min())
    padded = np.pad(ends, NEIGHBOURS, mode="reflect")
    windows = np.lib.stride_tricks.sliding_window_view(padded, 2 * NEIGHBOURS + 1)
    return np.sort(windows, axis=1)[:, round(2 * NEIGHBOURS * share)]
