"""Settles, once a page is read, what its shapes alone left open."""

from dataclasses import replace
from statistics import fmean

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.survey import Survey
from mirqam.core.layout.verse import join_rhymes
from mirqam.core.page import Line, Role, Zone, ZoneKind

LONG = 12  # Characters.


def settle(survey: Survey, zones: list[Zone], habits: Habits) -> list[Zone]:
    """Drop what was read from dirt and ornaments, and correct roles by the words."""
    long = [_sureness(line) for zone in zones for line in zone.lines if len(line.chars) >= LONG]
    # Engines differ in how sure they ever are, so a line is judged beside the page's best.
    usual = float(np.percentile(long, 75)) if len(long) >= 3 else 1.0
    least = usual * (0.75 if habits.clutter else 0.6)
    kept = [found for zone in zones if (found := _sifted(survey, zone, least))]
    kept = [_with_true_role(zone, index < len(kept) / 2) for index, zone in enumerate(kept)]
    return kept if habits.verse is Expect.NEVER else join_rhymes(kept)


def _sifted(survey: Survey, zone: Zone, least: float) -> Zone | None:
    if zone.kind is not ZoneKind.TEXT:
        return zone
    lines = [line for line in zone.lines if not _is_junk(line, least)]
    if sum(len(line.chars) >= LONG for line in lines) >= 3:  # Amid print, a poor line is print.
        lines = [line for line in zone.lines if len(line.chars) >= LONG or line in lines]
    if lines:
        first = replace(lines[0], starts_paragraph=True)
        return replace(zone, box=Box.around(line.box for line in lines), lines=(first, *lines[1:]))
    large = len(zone.lines) < 3 and min(zone.box.width, zone.box.height) > 3 * survey.size
    return Zone(ZoneKind.PICTURE, zone.box) if large and zone.role is not Role.MARGIN else None


def _is_junk(line: Line, least: float) -> bool:
    if not any(char.text.isalnum() for char in line.chars):
        return _sureness(line) < 0.9 or len(line.chars) < 3
    return _sureness(line) < least


def _sureness(line: Line) -> float:
    values = [char.confidence for char in line.chars if not char.text.isspace()]
    return fmean(values) if values else 0.0


def _with_true_role(zone: Zone, at_head: bool) -> Zone:
    """A short word where a page number might stand is a heading, or the end of the text."""
    if zone.role is not Role.PAGE_NUMBER:
        return zone
    text = zone.lines[0].text
    if any(map(str.isdigit, text)) or sum(map(str.isalpha, text)) < 3:
        return zone
    return replace(zone, role=Role.HEADING if at_head else Role.BODY)
