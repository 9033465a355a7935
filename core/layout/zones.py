"""Finds a page's zones, and the lines of any zone."""

from dataclasses import replace

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.layout.lines import Reader
from mirqam.core.layout.paragraphs import paragraph_starts
from mirqam.core.layout.rows import find_rows
from mirqam.core.layout.survey import survey_of
from mirqam.core.page import Line, PageType, Zone, ZoneKind


def find_zones(page: CleanPage, page_type: PageType, reader: Reader | None = None) -> list[Zone]:
    zone = lay_out(page, Zone(ZoneKind.TEXT, Box(0, 0, *page.ink.shape[::-1])))
    return [replace(zone, box=Box.around(line.box for line in zone.lines))] if zone.lines else []


def lay_out(page: CleanPage, zone: Zone) -> Zone:
    if zone.kind in (ZoneKind.PICTURE, ZoneKind.IGNORE):
        return replace(zone, lines=())
    survey = survey_of(page)
    rows = find_rows(survey, survey.bodies_in(zone.box))
    starts = zip(rows, paragraph_starts(rows), strict=True)
    return replace(
        zone, lines=tuple(Line(row.box, starts_paragraph=start) for row, start in starts)
    )
