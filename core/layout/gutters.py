"""Finds the tall channels of white, or upright rules, that may part columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from mirqam.core.image import Flags, Ints, Reals
from mirqam.core.layout.blobs import coverage, groups, white_between
from mirqam.core.layout.rows import Row, find_rows
from mirqam.core.layout.survey import Survey
from mirqam.core.page import Zone

HALF_HEIGHT = 0.45  # In text sizes: how far over and under its spine a body blocks a gutter.
MOST_TRIED = 10


@dataclass(frozen=True, eq=False)
class Region:
    """Letter bodies, and the pictures and tables among them. Its items are both, in that order."""

    survey: Survey
    bodies: Ints
    figures: tuple[Zone, ...] = ()

    def __len__(self) -> int:
        return len(self.bodies) + len(self.figures)

    def only(self, items: Flags) -> "Region":
        if items.all():
            return self
        chosen = zip(self.figures, items[len(self.bodies) :], strict=True)
        figures = tuple(figure for figure, keep in chosen if keep)
        return Region(self.survey, self.bodies[items[: len(self.bodies)]], figures)

    @cached_property
    def boxes(self) -> Reals:
        """What each item blocks."""
        survey = self.survey
        boxes = survey.reach[self.bodies].astype(np.float64)
        # The spaces of large type are as wide as the gutters of small type.
        boxes[survey.leader[self.bodies] > 0] += np.array([-0.6, 0, 0.6, 0]) * survey.size
        strands = survey.strand[self.bodies]
        for strand in set(strands[survey.sizes[self.bodies] > 1.5 * survey.size].tolist()):
            _close_spaces(boxes, np.flatnonzero(strands == strand))
        half = HALF_HEIGHT * np.maximum(survey.sizes[self.bodies], survey.size)
        boxes[:, 1], boxes[:, 3] = (survey.spine[self.bodies] + sign * half for sign in (-1, 1))
        return np.vstack([boxes, *(figure.box for figure in self.figures)])

    @cached_property
    def y(self) -> Reals:
        return (self.boxes[:, 1] + self.boxes[:, 3]) / 2

    @cached_property
    def rows(self) -> list[Row]:
        return find_rows(self.survey, self.bodies)

    def between(self, top: float, bottom: float) -> "Region":
        return self.only((self.y >= top) & (self.y < bottom))

    @cached_property
    def slant(self) -> float:
        """How far the edges of the text move to the right for each pixel down."""
        size, boxes = self.survey.size, self.boxes[: len(self.bodies)]
        strands = self.survey.strand[self.bodies]
        order = np.lexsort((boxes[:, 0], strands))
        boxes, y = boxes[order], self.y[order]
        wide = (boxes[1:, 0] - boxes[:-1, 2] > 0.7 * size) | (np.diff(strands[order]) != 0)
        if np.count_nonzero(wide) < 8:
            return 0.0
        slants = np.linspace(-0.06, 0.06, 25)
        sharpness = np.zeros(len(slants))
        for side, ends in (0, np.r_[True, wide]), (2, np.r_[wide, True]):
            places = (boxes[ends, side] - np.outer(slants, y[ends])) * 6 / size
            for index, row in enumerate((places - places.min()).astype(np.int64)):
                sharpness[index] += np.square(np.convolve(np.bincount(row), [1, 2, 1])).sum()
        return float(slants[np.argmax(sharpness * (1 - 2 * np.abs(slants)))])

    def spans(self, slant: float) -> Reals:
        """The left and right edge of each item with the slant taken out, and clear of rules."""
        size = self.survey.size
        spans = self.boxes[:, ::2] - slant * self.y[:, None]
        middle = spans.mean(axis=1)
        for rule in self.survey.rules.down:
            x = rule.centre[0] - slant * rule.centre[1]
            beside = (self.y > rule.top) & (self.y < rule.bottom)
            left, right = beside & (middle < x), beside & (middle >= x)
            spans[left] = np.minimum(spans[left], x - 0.7 * size)
            spans[right] = np.maximum(spans[right], x + 0.7 * size)
        return spans

    def parts(self, slant: float, least_gap: float) -> list["Region"]:
        """The region cut at every channel that runs right through it, from right to left."""
        spans = self.spans(slant)
        gaps = white_between(spans[:, 0], spans[:, 1])
        cuts = gaps[np.diff(gaps).ravel() >= least_gap].mean(axis=1)
        places = np.searchsorted(cuts, spans[:, 0])
        found = groups(places, places)
        return [self.only(places == group[0]) for group in reversed(found)]


def _close_spaces(boxes: Reals, members: Ints) -> None:
    members = members[np.argsort(boxes[members, 0])]
    ends, starts = boxes[members[:-1], 2], boxes[members[1:], 0]
    close = starts - ends < 0.7 * np.max(boxes[members, 3] - boxes[members, 1])
    boxes[members[:-1], 2] = np.where(close, np.maximum(ends, starts), ends)


@dataclass(frozen=True)
class Gutter:
    x: float  # With the region's slant taken out.
    top: float
    bottom: float
    width: float  # At the least.
    lines: float  # About how many lines stand on its poorer side.


def find_gutters(region: Region) -> Iterator[Gutter]:
    """The channels with ink on both sides, the tallest first."""
    if len(region) < 4:
        return
    size = region.survey.size
    dx, dy = size / 8, size / 3
    spans = region.spans(region.slant)
    left, top = spans.min(), region.boxes[:, 1].min()
    cells = np.empty((len(region), 4), np.int64)
    cells[:, ::2] = np.rint((spans - left) / dx)
    cells[:, 1::2] = np.rint((region.boxes[:, 1::2] - top) / dy)
    cells[:, 2] = np.maximum(cells[:, 2], cells[:, 0] + 1)
    taken, narrow = coverage(cells) > 0, int(np.clip(region.survey.space / dx, 3, 6))
    # A narrow channel must be much taller than a wide one, as a space may happen to prolong it.
    x, start, end, width, lines, score = _white_runs(taken, (narrow, 9))
    score *= np.where(width > narrow, 1.4, 1)
    lines = lines * dy / (2 * HALF_HEIGHT * size)
    score = np.where(lines >= 1.7, score, 0)
    for _ in range(MOST_TRIED):
        if not score.any():
            return
        best = score.argmax()
        near = np.abs(x - x[best]) * dx < 4 * size
        twins = np.flatnonzero(
            near & (start == start[best]) & (end == end[best]) & (width == width[best])
        )
        place = left + (x[twins[len(twins) // 2]] + 0.5) * dx
        ends = top + start[best] * dy, top + end[best] * dy
        yield Gutter(
            place, *_trimmed(region, spans[:, 0] > place, *ends), width[best] * dx, lines[best]
        )
        score[near & (start < end[best]) & (end > start[best])] = 0


def _white_runs(
    taken: Flags, widths: tuple[int, ...]
) -> tuple[Ints, Ints, Ints, Ints, Ints, Reals]:
    """For each upright run of white: its column, ends and width, the ink beside it, its worth."""
    found = []
    for least in widths:
        white = cv2.dilate(taken.T.astype(np.uint8), np.ones((least, 1), np.uint8)) == 0
        x, edges = np.nonzero(np.diff(white, axis=1, prepend=False, append=False))
        found.append([x[::2], edges[::2], edges[1::2], np.full(len(x) // 2, least)])
    x, start, end, width = np.hstack(found)
    columns, inked = np.arange(taken.shape[1]), taken.any(axis=1, keepdims=True)
    first, last = taken.argmax(axis=1), len(columns) - 1 - taken[:, ::-1].argmax(axis=1)
    sides = []
    for beside in columns > first[:, None], columns < last[:, None]:
        total = cv2.integral((beside & inked).view(np.uint8))
        sides.append(total[end, x + 1] - total[end, x] - total[start, x + 1] + total[start, x])
    poorer = np.minimum(*sides)
    return x, start, end, width, poorer, poorer + 0.2 * (sides[0] + sides[1])


def _trimmed(region: Region, on_right: Flags, top: float, bottom: float) -> tuple[float, float]:
    """Short lines at either end may belong with the text beyond. The widest white tells."""
    boxes, y = region.boxes, region.y
    within = (y >= top) & (y < bottom)
    sides = [y[within & side] for side in (on_right, ~on_right)]
    if not all(map(len, sides)):
        return top, bottom
    gaps = white_between(boxes[:, 1], boxes[:, 3])
    middle, height = gaps.mean(axis=1), np.diff(gaps).ravel()
    size = region.survey.size

    def cut(end: float, allowed: Flags, blocked: bool) -> float:
        if not allowed.any():
            return end
        index = np.flatnonzero(allowed)[height[allowed].argmax()]
        return float(middle[index]) if blocked else end

    over = (gaps[:, 1] > top - size / 2) & (middle < max(side.min() for side in sides))
    under = (gaps[:, 0] < bottom + size / 2) & (middle > min(side.max() for side in sides))
    # Only where one side has ended, and only while the other has little more to say.
    over &= middle < min(side.min() for side in sides) + 6 * size
    under &= middle > max(side.max() for side in sides) - 6 * size
    return cut(top, over, bool((y < top).any())), cut(bottom, under, bool((y >= bottom).any()))
