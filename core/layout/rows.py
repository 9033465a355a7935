"""Strings letter bodies into printed lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Ints, Reals
from mirqam.core.layout.blobs import around, groups, weighted_median, white_between
from mirqam.core.layout.survey import Survey

WIDE_GAP = 4.0  # In text sizes. Words further apart than this are read apart.
FRINGE = 2  # Pixels round the ink that are still grey.


@dataclass(frozen=True, eq=False)
class Row:
    """One printed line."""

    survey: Survey
    bodies: Ints  # From left to right.

    @cached_property
    def box(self) -> Box:
        page = Box.of_image(self.survey.blobs.labels)
        return around(self.survey.reach[self.bodies]).grown(FRINGE).clipped(page)

    @cached_property
    def level(self) -> float:
        return float(self.survey.spine[self.bodies].mean())

    @cached_property
    def size(self) -> float:
        blobs = self.survey.blobs
        heights = blobs.boxes[self.bodies, 3] - blobs.boxes[self.bodies, 1]
        return weighted_median(heights, blobs.area[self.bodies])

    @cached_property
    def gaps(self) -> Reals:
        """The left and right edge of each stretch of white, from left to right."""
        boxes = self.survey.reach[self.bodies]
        return white_between(boxes[:, 0], boxes[:, 2])

    @cached_property
    def dotted(self) -> bool:
        return bool(self.survey.leader[self.bodies].any())

    def pieces(self, least_gap: float) -> list["Row"]:
        """The row parted at its wide gaps, from right to left."""
        return self.parted_at(self.gaps[np.diff(self.gaps).ravel() > least_gap].mean(axis=1))[::-1]

    def parted_at(self, xs: Reals) -> list["Row"]:
        places = np.searchsorted(xs, self.survey.x[self.bodies])
        return [Row(self.survey, bodies) for bodies in groups(places, self.bodies)]

    def level_at(self, x: float) -> float:
        return float(np.interp(x, self.survey.x[self.bodies], self.survey.spine[self.bodies]))


def find_rows(survey: Survey, bodies: Ints) -> list[Row]:
    """The lines that these bodies make if they are all in one column, from top to bottom."""
    x, spine = survey.x, survey.spine
    bodies = bodies[np.argsort(x[bodies], kind="stable")]
    strands = sorted(groups(survey.strand[bodies], bodies), key=lambda strand: -x[strand[-1]])
    chains: list[list[Ints]] = []
    ends = np.zeros((len(strands), 3))  # The x, spine and text size at the left of each chain.
    for strand in strands:
        size = max(float(survey.sizes[strand[0]]), 0.8 * survey.size)
        end_x, end_y, end_size = ends[: len(chains)].T
        step = np.abs(end_y - ranked(spine[strand[-7:]], 0.5))
        slack = (
            0.45 * np.minimum(end_size, size)
            + 0.15 * np.maximum(end_size, size)
            + np.minimum(0.015 * np.maximum(end_x - x[strand[-1]], 0), 0.25 * size)
        )
        beside = (end_x > x[strand[-1]]) & (len(strand) > 3)
        slack[beside] = np.maximum(slack[beside], min(0.33 * survey.spacing, size))
        slack[np.maximum(end_size / size, size / end_size) > 2.8] = 0
        if (step < slack).any():
            index = int(np.where(step < slack, step, np.inf).argmin())
            chains[index].append(strand)
            if x[strand[0]] > end_x[index]:
                continue
        else:
            index = len(chains)
            chains.append([strand])
        ends[index] = x[strand[0]], ranked(spine[strand[:7]], 0.5), size
    rows = [_row(survey, chain) for chain in chains]
    return sorted(_with_scraps(survey, rows), key=lambda row: row.level)


def _row(survey: Survey, parts: list[Ints]) -> Row:
    bodies = np.concatenate(parts)
    return Row(survey, bodies[np.argsort(survey.x[bodies], kind="stable")])


def _with_scraps(survey: Survey, rows: list[Row]) -> list[Row]:
    """A few letters that stand too high or too low join the line that they lie in."""
    if len(rows) < 2:
        return rows
    size, spacing = survey.size, survey.spacing
    mass = np.array([survey.blobs.area[row.bodies].sum() for row in rows])
    level = np.array([row.level for row in rows])
    parts = {index: [row.bodies] for index, row in enumerate(rows)}
    hosts = np.abs(np.subtract.outer(level, level)) < min(0.8 * spacing, 2 * size)
    hosts &= np.less.outer(2.5 * mass, mass)
    for index in sorted(np.flatnonzero(hosts.any(axis=1)).tolist(), key=lambda index: mass[index]):
        scrap = rows[index]
        for host in np.flatnonzero(hosts[index]).tolist():
            line, x = rows[host].box.grown(round(2.5 * size)), scrap.box.centre[0]
            rise = rows[host].level_at(x) - scrap.level
            high = min(0.5 * spacing, (1.5 if len(scrap.bodies) < 5 else 1.0) * size)
            within = line.left < scrap.box.left and scrap.box.right < line.right
            if within and -min(0.45 * spacing, size) < rise < high and rows[host].size < 2.5 * size:
                parts[host] += parts.pop(index)
                break
    return [rows[i] if len(own) == 1 else _row(survey, own) for i, own in parts.items()]


def bodies_of(rows: Sequence[Row]) -> Ints:
    return np.concatenate([row.bodies for row in rows]) if rows else np.zeros(0, np.int64)


def box_of(rows: Sequence[Row]) -> Box:
    return Box.around(row.box for row in rows)


def pitch(upper: Row, lower: Row) -> float:
    """The distance from one spine down to the next."""
    x = min(upper, lower, key=lambda row: row.box.width).box.centre[0]
    return lower.level_at(x) - upper.level_at(x)


def paired_share(first: Sequence[Row], second: Sequence[Row]) -> float:
    """The share of the rows on the shorter side that are level with one on the other."""
    if not first or not second:
        return 0.0
    one, other = box_of(first), box_of(second)
    x = (max(one.left, other.left) + min(one.right, other.right)) / 2
    few, many = sorted(([row.level_at(x) for row in rows] for rows in (first, second)), key=len)
    steps = np.abs(np.subtract.outer(few, many)).min(axis=1)
    return float(np.mean(steps < 0.45 * first[0].survey.size))
