"""Divides a region into columns and tables, and puts all that it holds in reading order."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.layout.blobs import white_between
from mirqam.core.layout.blocks import text_zones, zone_of
from mirqam.core.layout.gutters import Gutter, Region, find_gutters
from mirqam.core.layout.notes import split_footnotes
from mirqam.core.layout.open_tables import find_open_table
from mirqam.core.layout.page_types import Expect, Habits
from mirqam.core.layout.rows import Row, box_of, paired_share
from mirqam.core.layout.survey import Survey
from mirqam.core.layout.verse import are_halves
from mirqam.core.page import Role, Zone

Flow = list[Row | Zone]  # Rows that are still to be grouped, among finished zones.


@dataclass(frozen=True)
class Split:
    top: float
    bottom: float
    flow: Flow  # What lies between the two.


def arrange(region: Region, habits: Habits, nested: bool = False) -> list[Zone]:
    region, notes = split_footnotes(region) if habits.notes else (region, None)
    return text_zones(_flow(region, habits, nested), habits) + footnote_zones(notes, habits)


def footnote_zones(notes: Region | None, habits: Habits) -> list[Zone]:
    if notes is None:
        return []
    plain = replace(habits, open_tables=Expect.NEVER, notes=False)
    flow = _flow(notes, plain, nested=False)
    zones: list[Zone] = []
    for are_rows, items in groupby(flow, lambda item: isinstance(item, Row)):
        run = list(items)
        zones += [replace(item, role=Role.FOOTNOTE) for item in run if isinstance(item, Zone)]
        if are_rows:
            zones.append(zone_of([item for item in run if isinstance(item, Row)], Role.FOOTNOTE))
    return zones


def _flow(region: Region, habits: Habits, nested: bool) -> Flow:
    for gutter in find_gutters(region):
        if split := _split(region, gutter, habits, nested):
            above, below = region.between(-np.inf, split.top), region.between(split.bottom, np.inf)
            return [*_flow(above, habits, nested), *split.flow, *_flow(below, habits, nested)]
    return _stack(region)


def _stack(region: Region) -> Flow:
    """From top to bottom. A figure follows the lines on its right and precedes any others."""

    def place(item: Row | Zone) -> float:
        if isinstance(item, Row):
            return item.level
        return item.box.bottom if item.box.right < region.boxes[:, ::2].mean() else item.box.top

    return sorted([*region.rows, *region.figures], key=place)


def _split(region: Region, gutter: Gutter, habits: Habits, nested: bool) -> Split | None:
    size = region.survey.size
    band = region.between(gutter.top, gutter.bottom)
    if not len(band):
        return None
    parts = band.parts(region.slant, _least_gap(region.survey, gutter))
    if len(parts) < 2:
        return None
    rows = [part.rows for part in parts]
    if not band.figures and (table := find_open_table(rows, habits)):
        return Split(table.box.top, table.box.bottom, [table])
    if habits.columns is Expect.NEVER:
        return None
    columns = [i for i, part in enumerate(parts) if _is_column(part, rows[i], habits)]
    if len(columns) < 2 or sum(map(bool, rows)) == 1:
        return None
    if (y := _joined_row(rows)) is not None:
        top, bottom = y - 0.7 * size, y + 0.7 * size
        above, below = band.between(-np.inf, top), band.between(bottom, np.inf)
        flow = [*_flow(above, habits, nested), *_stack(band.between(top, bottom))]
        return Split(gutter.top, gutter.bottom, flow + _flow(below, habits, nested))
    sides = [rows[index] for index in columns]
    if not band.figures and len(sides) == 2 and _reads_across(sides[0], sides[1], habits, nested):
        return None
    if (y := _crossing(band, parts, rows)) is not None:
        halves = band.between(-np.inf, y), band.between(y, np.inf)
        flow = [item for half in halves for item in _flow(half, habits, nested)]
        return Split(gutter.top, gutter.bottom, flow)
    merged = _with_narrow_parts(parts, columns)
    zones = [zone for column in merged for zone in arrange(column, habits, nested=True)]
    return Split(gutter.top, gutter.bottom, [*zones])


def _least_gap(survey: Survey, gutter: Gutter) -> float:
    """The spaces of a few lines can fall under one another by chance."""
    by_chance = 1.7 * survey.space if gutter.lines < 9 else 0
    return max(0.85 * gutter.width, 4.2 * survey.size / gutter.lines, by_chance)


def _is_column(part: Region, rows: list[Row], habits: Habits) -> bool:
    least = (2.5 if habits.columns is Expect.OFTEN else 5.5) * part.survey.size
    return bool(part.figures) or (len(rows) > 1 and max(row.box.width for row in rows) > least)


def _joined_row(rows: list[list[Row]]) -> float | None:
    """The level of a line that runs on across the gutter, which merely passes through a space."""
    if len(rows) != 2 or not all(rows):
        return None
    survey = rows[0][0].survey
    right, left = (np.array([(*row.box, row.level) for row in side]) for side in rows)
    first, second = np.nonzero(np.abs(np.subtract.outer(right[:, 4], left[:, 4])) < survey.size / 3)
    scales = np.array([max(1, row.size / survey.size) for row in rows[0]])
    gaps = (right[first, 0] - left[second, 2]) / scales[first]
    if len(gaps) < 3 or gaps.min() > min(0.65 * ranked(gaps, 0.5), 1.5 * survey.space, survey.size):
        return None
    x, y = right[first[gaps.argmin()], ::4]
    ruled = any(rule.grown(round(survey.size)).contains(x, y) for rule in survey.rules.down)
    return None if ruled else float(y)


def _reads_across(right: list[Row], left: list[Row], habits: Habits, nested: bool) -> bool:
    """Whether two sides are the halves of verses, or labels and their values."""
    if _led_across(right, left):
        return True
    if habits.columns is Expect.OFTEN:
        return False
    if habits.verse is not Expect.NEVER and are_halves(right, left, nested):
        return True
    fewer, more = sorted((len(right), len(left)))
    paired, size = paired_share(right, left), right[0].survey.size
    narrower = min(ranked([row.box.width for row in side], 0.5) for side in (right, left))
    if paired < 0.85:
        return more < 3 or bool(paired >= 0.5 and fewer < 6 and narrower < 6.5 * size)
    river = more < 8 and box_of(right).left - box_of(left).right < 1.3 * size
    return (fewer < 3 and more < 6) or river or bool(narrower < 6.5 * size)


def _led_across(right: list[Row], left: list[Row]) -> bool:
    """Whether leaders run up to the gutter from either side."""
    leader = right[0].survey.leader
    ends = [row.bodies[0] for row in right], [row.bodies[-1] for row in left]
    return any(np.mean(leader[side] > 0) > 0.5 for side in ends)


def _crossing(band: Region, parts: list[Region], rows: list[list[Row]]) -> float | None:
    """The height of a rule, or of a heading by itself, at which all the columns start afresh."""
    size, first, last = band.survey.size, band.y.min(), band.y.max()
    left, right = band.boxes[:, 0].min(), band.boxes[:, 2].max()
    for rule in band.survey.rules.across:
        spanned = min(rule.right, right) - max(rule.left, left)
        if first < rule.centre[1] < last and spanned > 0.8 * (right - left):
            return rule.centre[1]
    gaps = white_between(band.boxes[:, 1], band.boxes[:, 3])
    for top, bottom in gaps[gaps[:, 0] < first + 8 * size].tolist():
        # A heading over some of the columns, while the others have yet to begin.
        wide = bottom - top > band.survey.spacing - 0.4 * size
        if wide and any(part.y.min() > top and len(part) > 20 for part in parts):
            return float(top)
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
