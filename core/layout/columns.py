"""Divides a region into columns and tables, and puts all that it holds in reading order."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mirqam.core.layout.blocks import text_zones, zone_of
from mirqam.core.layout.gutters import Gutter, Region, find_gutters
from mirqam.core.layout.notes import split_footnotes
from mirqam.core.layout.open_tables import find_open_table
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.rows import Row, find_rows, paired_share
from mirqam.core.layout.verse import are_halves
from mirqam.core.page import Role, Zone

Flow = list[Row | Zone]  # Rows that are still to be grouped, among finished zones.


@dataclass(frozen=True)
class Split:
    top: float
    bottom: float
    flow: Flow  # What lies between the two.


def arrange(region: Region, habits: Habits, nested: bool = False) -> list[Zone]:
    notes: list[Row] = []
    if habits.notes:
        region, notes = split_footnotes(region)
    zones = text_zones(_flow(region, habits, nested), habits)
    return [*zones, zone_of(notes, Role.FOOTNOTE)] if notes else zones


def _flow(region: Region, habits: Habits, nested: bool) -> Flow:
    for gutter in find_gutters(region):
        if split := _split(region, gutter, habits, nested):
            above, below = region.between(-np.inf, split.top), region.between(split.bottom, np.inf)
            return [*_flow(above, habits, nested), *split.flow, *_flow(below, habits, nested)]
    flow: Flow = [*find_rows(region.survey, region.bodies), *region.figures]
    return sorted(
        flow, key=lambda item: item.level if isinstance(item, Row) else item.box.centre[1]
    )


def _split(region: Region, gutter: Gutter, habits: Habits, nested: bool) -> Split | None:
    survey, size = region.survey, region.survey.size
    band = region.between(gutter.top, gutter.bottom)
    if not len(band):
        return None
    # The spaces of a few lines can fall under one another by chance.
    least_gap = max(0.4 * size, 4.2 * size / gutter.lines, 1.7 * survey.space * (gutter.lines < 9))
    parts = band.parts(region.slant, least_gap)
    if len(parts) < 2:
        return None
    rows = [find_rows(survey, part.bodies) for part in parts]
    if not band.figures and (table := find_open_table(rows, habits)):
        return Split(table.box.top, table.box.bottom, [table])
    if habits.columns is Expect.NEVER:
        return None
    columns = [i for i, part in enumerate(parts) if _is_column(part, rows[i], habits)]
    if len(columns) < 2:
        return None
    if not band.figures and len(columns) == 2:
        right, left = (rows[index] for index in columns)
        if _reads_across(right, left, habits, nested):
            return None
    if (y := _crossing(band, parts, rows)) is not None:
        halves = band.between(-np.inf, y), band.between(y, np.inf)
        flow = [item for half in halves for item in _flow(half, habits, nested)]
        return Split(gutter.top, gutter.bottom, flow)
    merged = _with_narrow_parts(parts, columns)
    zones = [zone for column in merged for zone in arrange(column, habits, nested=True)]
    return Split(gutter.top, gutter.bottom, [*zones])


def _is_column(part: Region, rows: list[Row], habits: Habits) -> bool:
    least = (2.5 if habits.columns is Expect.OFTEN else 5.5) * part.survey.size
    return bool(part.figures) or max(row.box.width for row in rows) > least


def _reads_across(right: list[Row], left: list[Row], habits: Habits, nested: bool) -> bool:
    """Whether two sides are the halves of verses, or labels and their values."""
    if habits.columns is Expect.OFTEN:
        return False
    if habits.verse is not Expect.NEVER and are_halves(right, left, nested):
        return True
    fewer, more = sorted((len(right), len(left)))
    if paired_share(right, left) < 0.85:
        return more < 3
    size = right[0].survey.size
    narrower = min(np.median([row.box.width for row in side]) for side in (right, left))
    return bool(fewer < 3 and more < 6) or bool(narrower < 6.5 * size)


def _crossing(band: Region, parts: list[Region], rows: list[list[Row]]) -> float | None:
    """The height of a rule, or of a heading by itself, at which all the columns start afresh."""
    size, first, last = band.survey.size, band.y.min(), band.y.max()
    left, right = band.boxes[:, 0].min(), band.boxes[:, 2].max()
    for rule in band.survey.rules.across:
        spanned = min(rule.right, right) - max(rule.left, left)
        if first < rule.centre[1] < last and spanned > 0.8 * (right - left):
            return rule.centre[1]
    usual = band.survey.type_size(band.bodies) if len(band.bodies) else size
    for row in (row for side in rows for row in side):
        if row.size > 1.2 * size and band.survey.type_size(row.bodies) > 1.25 * usual:
            top, bottom = row.box.top - 0.3 * size, row.box.bottom
            alone = len(band.between(top - size / 2, bottom + size / 2)) == len(row.bodies)
            if alone and all(part.y.min() < top and part.y.max() > bottom for part in parts):
                return top
    return None


def _with_narrow_parts(parts: list[Region], columns: list[int]) -> list[Region]:
    """Bullets and numbers go with the nearer column."""
    gaps = [a.boxes[:, 0].min() - b.boxes[:, 2].max() for a, b in pairwise(parts)]
    cuts = [a + 1 + int(np.argmax(gaps[a:b])) for a, b in pairwise(columns)]
    return [
        Region(
            parts[0].survey,
            np.concatenate([part.bodies for part in parts[start:end]]),
            tuple(figure for part in parts[start:end] for figure in part.figures),
        )
        for start, end in pairwise([0, *cuts, len(parts)])
    ]
