"""Turns the blocks that the structure network finds into zones of lines, in reading order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box
from mirqam.core.layout.direction import with_direction, with_figures_turned
from mirqam.core.layout.items import Contents, contents_of
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.open_tables import open_table, unstacked
from mirqam.core.layout.order import column_order
from mirqam.core.layout.rows import Figure, Row, are_level, as_verse, find_rows, rows_in_order
from mirqam.core.layout.structure import FURNITURE, Block, Part, find_blocks
from mirqam.core.layout.tables import drawn_table, table_in_rules
from mirqam.core.page import Line, PageSettings, PageType, Role, Step, Zone, ZoneKind
from mirqam.core.recognition.segments import Segment

VERSE = Part.VERSE, Part.BOTH_HALVES
HEADS = Part.RUNNING_HEAD, Part.PAGE_NUMBER
NOTES = Part.FOOTNOTE, Part.MARGIN
# The roles that a type of page rules out.
BARRED: dict[PageType, tuple[Part, ...]] = {
    PageType.LETTER: (*VERSE, *HEADS, *NOTES),
    PageType.BOOK: (Part.CELL,),
    PageType.MAGAZINE: (*VERSE, *NOTES, Part.CELL),
    PageType.POETRY: (Part.CELL,),
    PageType.TABLE: (*VERSE, *HEADS, *NOTES),
    PageType.PHOTO: (*HEADS, *NOTES),
}
ONE_COLUMN = PageType.LETTER, PageType.BOOK, PageType.POETRY, PageType.TABLE
ROLES: dict[Part | None, Role] = {
    Part.BODY: Role.BODY,
    Part.HEADING: Role.HEADING,
    Part.VERSE: Role.VERSE,
    Part.BOTH_HALVES: Role.VERSE,
    Part.CAPTION: Role.CAPTION,
    Part.FOOTNOTE: Role.FOOTNOTE,
    Part.MARGIN: Role.MARGIN,
    Part.RUNNING_HEAD: Role.RUNNING_HEAD,
    Part.PAGE_NUMBER: Role.PAGE_NUMBER,
}


class _TextRow(NamedTuple):
    """A row that will be a line of a text zone."""

    row: Row
    role: Role
    starts_block: bool
    confidence: float
    other_role: Role | None = None


def find_zones(
    segments: list[Segment], detections: Detections, page: Box, settings: PageSettings, engine: str
) -> list[Zone]:
    """Find a page's zones: running heads, the text, margins, notes, and what is at the foot."""
    contents, page_type = contents_of(segments, detections, page), settings.page_type
    barred = *BARRED.get(page_type, ()), *[Part.JUNK] * (Step.BORDERS in settings.steps_off)
    blocks = find_blocks(contents.described(page_type), barred)
    text = [block for block in blocks if block.role not in (*FURNITURE, Part.JUNK)]
    flow = list(_flow(text, contents))
    if page_type in ONE_COLUMN:
        flow = _in_one_column(flow)
    roles = [entry.role if isinstance(entry, _TextRow) else None for entry in flow]
    end = roles.index(Role.FOOTNOTE) if Role.FOOTNOTE in roles else len(flow)
    head, margins, foot = _furniture(blocks, contents)
    flow = _with_leaders([*head, *flow[:end], *margins, *flow[end:], *foot], contents.leaders)
    zones = [_zone(run, engine) for run in _runs(flow, contents)]
    lines = [line for zone in zones for line in zone.lines]
    return [with_direction(with_figures_turned(zone, lines)) for zone in zones]


def fill_zone(
    zone: Zone, segments: list[Segment], detections: Detections, page: Box, engine: str
) -> Zone:
    """Give a drawn zone its lines. Text is read as one column, and a table keeps its cells."""
    contents = contents_of(segments, detections, page, figures=False)
    place = zone.box.moved(*contents.flattening.shift_at(zone.box))
    if zone.kind is ZoneKind.TABLE:
        table = _drawn_table(zone, contents, place)
        return with_direction(replace(zone, lines=_cell_lines(table, engine), cells=table.cells))
    page_type = PageType.POETRY if zone.role is Role.VERSE else PageType.AUTOMATIC
    barred = *FURNITURE, Part.CELL, Part.JUNK
    blocks = find_blocks(contents.described(page_type, place), barred)
    flow = _with_leaders(_in_one_column(list(_flow(blocks, contents))), contents.leaders)
    rows = [entry for entry in flow if isinstance(entry, _TextRow)]
    if zone.role is Role.VERSE:
        rows = [entry._replace(row=as_verse(entry.row), starts_block=True) for entry in rows]
    if rows and zone.lines:  # Read again, it still carries on a paragraph from the last column.
        rows[0] = rows[0]._replace(starts_block=zone.lines[0].starts_paragraph)
    lines = tuple(_line(entry, engine) for entry in rows)
    return with_figures_turned(replace(zone, lines=lines), lines)


def _drawn_table(zone: Zone, contents: Contents, place: Box) -> Figure:
    segments = [thing for thing in contents.things if isinstance(thing, Segment)]
    if zone.cells:
        return drawn_table(zone.cells, segments + contents.leaders, place)
    if table := table_in_rules(segments + contents.leaders, place, contents.flattening):
        return table
    barred = [part for part in Part if part is not Part.CELL]
    blocks = find_blocks(contents.described(PageType.TABLE, place), barred)
    size = contents.flattening.size
    rows = [row for block in blocks for row in unstacked(_parts(block, contents), size)]
    return open_table(rows, contents.flattening, place)


def _parts(block: Block, contents: Contents) -> list[list[Segment]]:
    parts = ([contents.things[index] for index in part] for part in block.parts)
    return [[thing for thing in part if isinstance(thing, Segment)] for part in parts]


def _flow(blocks: list[Block], contents: Contents) -> Iterator[_TextRow | Figure]:
    """The blocks' rows, pictures and tables. Rows of cells that follow one another make a table."""
    groups: list[list[Block]] = []
    for block in blocks:
        if not (groups and block.same_table and block.role is groups[-1][-1].role is Part.CELL):
            groups.append([])
        groups[-1].append(block)
    for group in _with_tables_whole(groups, contents):
        if isinstance(figure := contents.things[group[0].items[0]], Figure):
            yield figure
        elif _is_table(group):
            table = open_table([_parts(block, contents) for block in group], contents.flattening)
            yield replace(table, confidence=min(block.confidence for block in group))
        else:
            for block in group:
                yield from _text_rows(block, _parts(block, contents))


def _is_table(group: list[Block]) -> bool:
    return len(group) > 1 and any(len(block.parts) > 1 for block in group)


def _with_tables_whole(groups: list[list[Block]], contents: Contents) -> list[list[Block]]:
    """Give each table the rows and the lines of text that share its place, as zones may not."""

    def places(group: list[Block]) -> list[Box]:
        return [contents.things[index].place for block in group for index in block.items]

    def lies_in(group: list[Block], table: Box) -> bool:
        inside = [table.contains(*place.centre) for place in places(group)]
        if isinstance(contents.things[group[0].items[0]], Figure):
            return False
        return (
            any(inside)
            if group[0].role is Part.CELL
            else group[0].role is Part.BODY and all(inside)
        )

    for table in sorted(filter(_is_table, groups), key=len, reverse=True):
        while table and (place := Box.around(places(table))):
            if not (own := [g for g in groups if g and g is not table and lies_in(g, place)]):
                break
            for group in own:
                table += group
                group.clear()
    return [group for group in groups if group]


def _text_rows(block: Block, parts: list[list[Segment]]) -> Iterator[_TextRow]:
    role = ROLES.get(block.role, Role.BODY)
    rows = rows_in_order([segment for part in parts for segment in part])
    if role is Role.VERSE and len(parts) > 1:  # One line, even if it is printed on two.
        halves = [[s for row in rows_in_order(part) for s in row.segments] for part in parts]
        from_the_left = is_left_to_right(" ".join(s.text for half in halves for s in half))
        first, *others = halves[::-1] if from_the_left else halves  # A row runs from the right.
        gap = others[0][0].place.right, first[-1].place.left
        rows = [Row((*first, *(segment for part in others for segment in part)), caesura=gap)]
    elif block.role is Part.BOTH_HALVES:
        rows = list(map(as_verse, rows))
    for index, row in enumerate(rows):
        yield _text_row(row, block, index == 0 or role is Role.VERSE)


def _text_row(row: Row, block: Block, first: bool = True) -> _TextRow:
    role, other = ROLES.get(block.role, Role.BODY), ROLES.get(block.other_role)
    return _TextRow(row, role, first, block.confidence, None if other is role else other)


def _in_one_column(flow: list[_TextRow | Figure]) -> list[_TextRow | Figure]:
    """Order the flow from the top, and join the rows that stand side by side."""
    column: list[_TextRow | Figure] = []
    for entry in sorted(
        flow, key=lambda e: e.row.level if isinstance(e, _TextRow) else e.place.top
    ):
        last = column[-1] if column else None
        if isinstance(entry, Figure) or not isinstance(last, _TextRow):
            column.append(entry)
        elif are_level(last.row.main, entry.row.main):
            both = sorted((*last.row.segments, *entry.row.segments), key=lambda s: -s.place.right)
            first = last if both[0] in last.row.segments else entry
            column[-1] = first._replace(row=Row(tuple(both)))
        else:
            column.append(entry)
    return column


def _furniture(
    blocks: list[Block], contents: Contents
) -> tuple[list[_TextRow], list[_TextRow], list[_TextRow]]:
    """The rows at the head, in the margins, and at the foot."""
    x, y = contents.flattening.page.centre
    found: dict[tuple[Part, bool], dict[Segment, Block]] = {}
    for block in (block for block in blocks if block.role in FURNITURE):
        for segment in (segment for part in _parts(block, contents) for segment in part):
            across, down = segment.place.centre
            late = across < x if block.role is Part.MARGIN else down > y
            found.setdefault((block.role, late), {})[segment] = block
    head, margins, foot = list[_TextRow](), list[_TextRow](), list[_TextRow]()
    for (part, late), own in sorted(found.items(), key=lambda pair: pair[0]):
        phrases = (phrase for row in find_rows(own) for phrase in row.phrases())
        rows = [_text_row(row, own[row.main]) for row in phrases]
        (margins if part is Part.MARGIN else foot if late else head).extend(rows)
    return _as_printed(head), margins, _as_printed(foot)


def _as_printed(entries: list[_TextRow]) -> list[_TextRow]:
    """Order rows from the right, and those that stand over one another from the top."""
    return [entries[index] for index in column_order([entry.row.place for entry in entries], 0)]


def _with_leaders(
    flow: Sequence[_TextRow | Figure], leaders: list[Segment]
) -> list[_TextRow | Figure]:
    """Put each row of dots in the nearest row of text that is level with it."""
    flow = list(flow)
    for leader in leaders:
        gaps = {
            index: max(
                entry.row.place.left - leader.place.right, leader.place.left - entry.row.place.right
            )
            for index, entry in enumerate(flow)
            if isinstance(entry, _TextRow) and are_level(entry.row.main, leader)
        }
        index = min(gaps, key=gaps.__getitem__, default=None)
        if (
            index is not None
            and isinstance(entry := flow[index], _TextRow)
            and not entry.row.caesura
        ):
            both = sorted((*entry.row.segments, leader), key=lambda s: -s.place.centre[0])
            flow[index] = entry._replace(row=Row(tuple(both)))
    return flow


def _runs(flow: list[_TextRow | Figure], contents: Contents) -> list[list[_TextRow] | Figure]:
    """Group the rows into zones: each has one role, runs downward, and covers no other text."""
    x, y = np.reshape([thing.place.centre for thing in contents.things], (-1, 2)).T
    runs: list[list[_TextRow] | Figure] = []
    place, count = Box(0, 0, 0, 0), 0
    for entry in flow:
        if isinstance(entry, Figure):
            runs.append(entry)
            continue
        own = sum(segment.track is not None for segment in entry.row.segments)
        both = Box.around((place, entry.row.place))
        covered = np.sum((both.left < x) & (x < both.right) & (both.top < y) & (y < both.bottom))
        run = runs[-1] if runs else None
        if isinstance(run, list) and _goes_on(run[-1], entry, covered <= count + own):
            run.append(entry)
            place, count = both, covered
        else:
            runs.append([entry])
            place, count = entry.row.place, own
    return runs


def _goes_on(last: _TextRow, entry: _TextRow, clear: bool) -> bool:
    if last.role is not entry.role or entry.row.level <= last.row.level:
        return False
    return not entry.starts_block or (clear and entry.role not in (Role.HEADING, Role.CAPTION))


def _zone(run: list[_TextRow] | Figure, engine: str) -> Zone:
    if isinstance(run, Figure):
        return Zone(run.kind, run.box, _cell_lines(run, engine), cells=run.cells)
    lines = tuple(_line(entry, engine) for entry in run)
    return Zone(ZoneKind.TEXT, Box.around(line.box for line in lines), lines, run[0].role)


def _line(entry: _TextRow, engine: str) -> Line:
    line = line_of(entry.row, engine, entry.starts_block)
    confidence = round(float(entry.confidence), 3)
    return replace(line, block_confidence=confidence, other_role=entry.other_role)


def _cell_lines(table: Figure, engine: str) -> tuple[Line, ...]:
    cells = groupby(table.rows, lambda row: row.cell)
    rows = ((row, index == 0) for _, own in cells for index, row in enumerate(own))
    return tuple(
        _line(_TextRow(row, Role.BODY, first, table.confidence), engine) for row, first in rows
    )
