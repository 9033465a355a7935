"""Strings letter bodies into printed lines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Ints
from mirqam.core.layout.blobs import around, groups, weighted_median
from mirqam.core.layout.survey import Survey


@dataclass(frozen=True, eq=False)
class Row:
    """One printed line."""

    survey: Survey
    bodies: Ints  # From left to right.

    @cached_property
    def box(self) -> Box:
        return around(self.survey.reach[self.bodies])

    @cached_property
    def level(self) -> float:
        return float(self.survey.spine[self.bodies].mean())

    @cached_property
    def size(self) -> float:
        blobs = self.survey.blobs
        heights = blobs.boxes[self.bodies, 3] - blobs.boxes[self.bodies, 1]
        return weighted_median(heights, blobs.area[self.bodies])

    @cached_property
    def gaps(self) -> Ints:
        """The left and right edge of each stretch of white, from left to right."""
        boxes = self.survey.reach[self.bodies]
        boxes = boxes[np.argsort(boxes[:, 0])]
        gaps = np.stack([np.maximum.accumulate(boxes[:-1, 2]), boxes[1:, 0]], axis=1)
        return gaps[gaps[:, 1] > gaps[:, 0]]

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
        size = max(survey.sizes[strand[0]], 0.8 * survey.size)
        end_x, end_y, end_size = ends[: len(chains)].T
        step = np.abs(end_y - spine[strand[-4:]].mean())
        slack = 0.6 * np.maximum(end_size, size) + np.clip(
            0.015 * (end_x - x[strand[-1]]), 0, 0.25 * size
        )
        if (step < slack).any():
            index = int(np.where(step < slack, step, np.inf).argmin())
            chains[index].append(strand)
            if x[strand[0]] > end_x[index]:
                continue
        else:
            index = len(chains)
            chains.append([strand])
        ends[index] = x[strand[0]], spine[strand[:4]].mean(), size
    joined = (np.concatenate(chain) for chain in chains)
    rows = [Row(survey, members[np.argsort(x[members], kind="stable")]) for members in joined]
    return sorted(rows, key=lambda row: row.level)
