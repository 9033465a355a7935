"""From the segments on a page to its zones, in reading order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box, share_inside
from mirqam.core.image import Reals, ranked
from mirqam.core.layout.columns import arrange
from mirqam.core.layout.direction import in_script_order, with_direction, with_figures_turned
from mirqam.core.layout.flattening import Flattening, flattened
from mirqam.core.layout.joining import line_of, with_fields_joined
from mirqam.core.layout.open_tables import drawn_table_cells
from mirqam.core.layout.page_types import Expect, LayoutHints
from mirqam.core.layout.roles import by_role, split_footnotes, split_furniture, split_margins
from mirqam.core.layout.rows import Block, Item, Row, find_rows, segments_in, text_block, type_size
from mirqam.core.layout.splitting import split_at_gutters
from mirqam.core.layout.tables import drawn_table, find_ruled_tables, table_block
from mirqam.core.layout.verse import join_rhymes, with_verses
from mirqam.core.page import Line, Role, Zone, ZoneKind
from mirqam.core.recognition.segments import WIDE_GAP, Segment

# In line heights.
AT_EDGE = 0.5
WIDEST_BORDER = 6

# In line heights.
FLUSH = 0.6
INDENT = 0.55
SHORT_BY = 1.6

EXTRA_SPACE = 1.3  # Against the usual step from line to line.
RAGGED_SHORT_BY = 0.4  # Of the column's width, where lines are not justified.
NEIGHBOURS = 6  # On either side, from which a margin is judged, because it may slant.


def with_figures(segments: list[Segment], pictures: list[Box], plane: Flattening) -> list[Item]:
    """A table takes in the segments that it holds."""
    tables = find_ruled_tables(segments, plane)
    taken = {segment for table in tables for segment in segments_in(table.rows)}
    kept = (
        Block(ZoneKind.PICTURE, box.moved(*plane.shift_at(box)), box=box)
        for box in pictures
        if not _is_border(box, plane) and all(share_inside(box, t.place) < 0.5 for t in tables)
    )
    return [*tables, *kept, *(segment for segment in segments if segment not in taken)]


def _is_border(box: Box, plane: Flattening) -> bool:
    """The edge of a book or a corner of the desk."""
    inner = plane.page.grown(-round(AT_EDGE * plane.size))
    return box.clipped(inner) != box and min(box.width, box.height) < WIDEST_BORDER * plane.size


def find_zones(
    segments: list[Segment], detections: Detections, page: Box, hints: LayoutHints, engine: str
) -> list[Zone]:
    segments, detections = with_fields_joined(segments, detections)
    plane, segments = flattened(segments, detections, page)
    items = with_figures(split_at_gutters(segments), detections.pictures, plane)
    head, items, foot = split_furniture(items, plane) if hints.furniture else ([], items, [])
    items, margins = split_margins(items, plane) if hints.notes else (items, [])
    body, footnotes = _body_and_footnotes(items, plane, hints)
    blocks = [*head, *by_role(body), *(text_block(rows, Role.MARGIN) for rows in margins)]
    zones = [_zone(block, engine) for block in (*blocks, *footnotes, *foot)]
    return in_script_order(zones if hints.verse is Expect.NEVER else join_rhymes(zones))


def fill_zone(
    zone: Zone, segments: list[Segment], detections: Detections, page: Box, engine: str
) -> Zone:
    """A zone that was drawn. Its text is taken for one column."""
    plane, segments = flattened(segments, detections, page)
    place = zone.box.moved(*plane.shift_at(zone.box))
    if zone.kind is not ZoneKind.TABLE:
        rows = with_verses(
            find_rows(segments), Expect.OFTEN if zone.role is Role.VERSE else Expect.MAYBE
        )
        lines = _lines(rows, zone.role, engine)
        return with_figures_turned(replace(zone, lines=lines), lines)
    if zone.cells:
        table = drawn_table(zone.cells, segments, place)
    else:
        segments = split_at_gutters(segments)
        table = table_block(drawn_table_cells(segments, place, plane), segments, plane)
    return with_direction(
        replace(zone, lines=_lines(table.rows, zone.role, engine), cells=table.cells)
    )


def _body_and_footnotes(
    items: list[Item], plane: Flattening, hints: LayoutHints
) -> tuple[list[Block], list[Block]]:
    """Footnotes run under the whole page, or under each column."""
    items, under_all = split_footnotes(items, plane) if hints.notes else (items, [])
    blocks, body, notes = arrange(items, plane, hints), [], []
    for block in blocks:
        if block.kind is ZoneKind.TEXT:
            rows = list(block.rows)
            if hints.notes and block.place.width < plane.page.width / 2:
                own, under = split_footnotes(list(segments_in(rows)), plane)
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
