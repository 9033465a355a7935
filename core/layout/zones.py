"""Finds a page's zones, and the lines of any zone. Nothing here reads."""

from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.image import Ints
from mirqam.core.layout.blobs import around, inside, overlap
from mirqam.core.layout.blocks import zone_of
from mirqam.core.layout.columns import arrange, footnote_zones
from mirqam.core.layout.furniture import split_furniture
from mirqam.core.layout.gutters import Region
from mirqam.core.layout.notes import split_footnotes, split_margins
from mirqam.core.layout.open_tables import drawn_table_cells
from mirqam.core.layout.page_types import HABITS, Expect
from mirqam.core.layout.rows import find_rows
from mirqam.core.layout.survey import Survey, survey_of
from mirqam.core.layout.tables import find_ruled_tables, table_zone
from mirqam.core.layout.verse import find_verses, verse_line
from mirqam.core.page import Line, PageType, Role, Zone, ZoneKind


def find_zones(page: CleanPage, page_type: PageType) -> list[Zone]:
    """The zones in reading order, with their lines boxed but not read."""
    if page_type is PageType.LINE:
        return _single_line(page)
    survey, habits = survey_of(page), HABITS[page_type]
    region = _whole_page(survey)
    head: list[Zone] = []
    notes: list[Zone] = []
    foot: list[Zone] = []
    if habits.furniture:
        head, region, foot = split_furniture(region)
    if habits.notes:
        region, footnotes = split_footnotes(region)
        region, margins = split_margins(region)
        notes = [zone_of(rows, Role.MARGIN) for rows in margins]
        notes += footnote_zones(footnotes, habits)
    body = sorted(arrange(region, habits), key=lambda zone: zone.role is Role.FOOTNOTE)
    return head + body + notes + foot


def lay_out(page: CleanPage, zone: Zone) -> Zone:
    """A given zone with its lines boxed but not read. Its text is taken for one column."""
    if zone.kind not in (ZoneKind.TEXT, ZoneKind.TABLE):
        return replace(zone, lines=())
    survey = survey_of(page, zone.box)
    if zone.kind is ZoneKind.TABLE:
        table = table_zone(survey, zone.box, zone.cells or drawn_table_cells(survey, zone.box))
        return replace(table, role=zone.role)
    rows = find_rows(survey, survey.bodies_in(zone.box))
    if not rows:  # Whatever ink the user has drawn round is worth reading.
        strays = survey.blobs.boxes[survey.strays_in(zone.box)]
        line = (Line(around(strays), starts_paragraph=True),) if len(strays) else ()
        return replace(zone, lines=line)
    verses = find_verses(rows, Expect.OFTEN if zone.role is Role.VERSE else Expect.MAYBE)
    lines = (
        verse_line(row.box, *verses[row]) if row in verses else line
        for row, line in zip(rows, zone_of(rows, zone.role).lines, strict=True)
    )
    return replace(zone, lines=tuple(lines))


def _whole_page(survey: Survey) -> Region:
    tables = [
        table
        for table in find_ruled_tables(survey)
        if not any(overlap(table.box, picture) > 0.4 for picture in survey.pictures)
    ]
    pictures = [
        Zone(ZoneKind.PICTURE, box)
        for box in survey.pictures
        if not any(overlap(box, table.box) > 0.8 for table in tables)
    ]
    bodies = _off_the_edge(survey)
    for table in tables:
        bodies = bodies[~inside(table.box, survey.x[bodies], survey.spine[bodies])]
    return Region(survey, bodies, (*tables, *pictures))


def _off_the_edge(survey: Survey) -> Ints:
    """The bodies, but for scraps cut by an edge of the page that the text keeps well away from."""
    bodies, size = survey.bodies, survey.size
    if len(bodies) < 100:
        return bodies
    height, width = survey.blobs.labels.shape
    room = np.abs(survey.reach[bodies] - [0, 0, width, height])
    cut = ((room < 0.25 * size) & (np.sort(room, axis=0)[len(room) // 7] > 5 * size)).any(axis=1)
    strands = survey.strand[bodies]
    share = np.bincount(strands, cut) / np.maximum(np.bincount(strands), 1)
    return bodies[share[strands] < 0.5]


def _single_line(page: CleanPage) -> list[Zone]:
    """The longest line in view, or all the ink if none stands out."""
    survey = survey_of(page)
    if rows := find_rows(survey, survey.bodies):
        return [zone_of([max(rows, key=lambda row: survey.blobs.area[row.bodies].sum())])]
    left, top, width, height = cv2.boundingRect(page.ink)
    box = Box(left, top, left + width, top + height)
    return [Zone(ZoneKind.TEXT, box, (Line(box, starts_paragraph=True),))] if box.area else []
