"""A quick look at a reduced page: which marks could be text, and how large it is."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.raster import (
    above,
    as_bytes,
    below,
    blurred,
    closed,
    components,
    dilated,
    divided,
    enlarge,
    eroded,
    ranked,
    selected,
    shrink,
)
from mirqam.core.cleanup.threshold import histogram, quantile, split_histogram
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Floats, Grey, Ints

SURVEY_SIDE = 1150
SMALLEST_SIZE = 6.5  # Below this many pixels, the survey is made again at a finer scale.
LARGEST_SURVEY = 6_000_000
FAINTEST_INK = 235
PLAIN_GROUND = 30  # The most that paper varies within a few letters, in grey levels.


@dataclass(frozen=True)
class Survey:
    """Lengths are in the pixels of `grey`, which is `factor` times smaller than the page."""

    grey: Grey  # Dark on light.
    factor: int
    negative: bool  # Whether the page is light on dark.
    labels: Ints
    stats: Ints  # Left, top, width, height and area for each label.
    size: float  # The height of a typical piece of a word; 0 if there is none.

    @cached_property
    def is_text(self) -> Flags:
        """For each label, whether the mark is of the size of letters or words."""
        short, long = np.sort(self.stats[:, 2:4], axis=1).T
        fits = (long >= 0.5 * self.size) & (short <= 3 * self.size) & (long <= 12 * self.size)
        fits[0] = False
        return np.asarray(fits)

    @cached_property
    def text(self) -> Grey:
        """A mask of those marks."""
        return selected(self.labels, self.is_text)

    @cached_property
    def points(self) -> Floats:
        """The x and y of every pixel of `text`."""
        found = cv2.findNonZero(self.text)
        return np.asarray([] if found is None else found, np.float32).reshape(-1, 2)

    @cached_property
    def mark_corners(self) -> Floats:
        """The corners of a convex outline round all the ink but specks."""
        kept = self.stats[:, 4] >= 0.1 * self.size**2
        shapes, _ = cv2.findContours(
            selected(self.labels, kept), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE
        )
        return np.asarray(cv2.convexHull(np.vstack(shapes)), np.float32).reshape(-1, 2)

    @cached_property
    def lines(self) -> list[Box]:
        """Level runs of several marks, with room above and below: the longest first."""
        joined = closed(self.text, 1.5 * self.size, 1)
        outlines, _ = cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        boxes = [
            Box(x, y, x + width, y + height)
            for x, y, width, height in map(cv2.boundingRect, outlines)
            if 0.7 * self.size <= height <= 3 * self.size and width >= 2.5 * height
        ]
        return sorted(boxes, key=lambda box: -box.width)


def survey(grey: Grey, negative: bool | None = None, side: int = SURVEY_SIDE) -> Survey:
    """`negative` says whether the text is lighter than its ground, if that is known."""
    factor = max(1, -(-max(grey.shape) // side))
    factor += factor > 3 and factor % 2  # Even factors are faster.
    found = survey_reduced(shrink(grey, factor), factor, negative)
    finer = factor // 2
    if 0 < found.size < SMALLEST_SIZE and finer and grey.size / finer**2 < LARGEST_SURVEY:
        return survey_reduced(shrink(grey, finer), finer, found.negative)
    return found


def survey_reduced(small: Grey, factor: int, negative: bool | None = False) -> Survey:
    negative = is_negative(small) if negative is None else negative
    small = ~small if negative else small
    ground = eroded(closed(shrink(small, 2), 13), 3)
    paper = enlarge(ground, 2, small.shape)
    even = ~divided(as_bytes(cv2.subtract(paper, small)), as_bytes(cv2.max(paper, _floor(paper))))
    # Pictures, whose ground is uneven, must not set the threshold or the size.
    plain = below(dilated(ground, 9) - eroded(ground, 9), PLAIN_GROUND)
    sample = even[: 2 * len(plain) : 2, : 2 * plain.shape[1] : 2].copy()
    level = split_histogram(32 * histogram(sample, plain) + histogram(sample))
    level = min(level, FAINTEST_INK)
    labels, marks = components(below(even, level))
    x, y = (marks[:, :2] // 2 + marks[:, 2:4] // 4).T
    spots = y.clip(0, len(plain) - 1), x.clip(0, plain.shape[1] - 1)
    on_plain = plain[spots] > 0
    # Print has bare paper round it, which the grain of a desk has not.
    room = np.maximum(blurred(above(sample, 255 - (255 - level) / 4), 25), 1)
    trust = np.where(on_plain, 1, 0.05) * (room[spots] / 255) ** 3 * ~_are_boxes(labels, marks)
    return Survey(small, factor, negative, labels, marks, _size(marks, trust, small.shape))


def _floor(paper: Grey) -> Grey:
    """The darkest ground that counts as paper. Dividing by less would turn grain into marks."""
    return np.full_like(paper, max(1, quantile(histogram(paper[::8]), 0.9) // 2))


def is_negative(grey: Grey) -> bool:
    """Whether more of the page's fine detail is lighter than its surroundings than darker."""
    small = shrink(grey, 2 if min(grey.shape) > 400 else 1)
    coarse = shrink(small, 4)
    if quantile(histogram(coarse), 0.5) > 170:
        return False
    ground = enlarge(as_bytes(cv2.medianBlur(cv2.medianBlur(coarse, 5), 5)), 4, small.shape)
    # Text is the minority in its neighbourhood, so it strays further from the ground than paper.
    detail = (small[::2].astype(np.float32) - ground[::2]).clip(-120, 120)
    lighter, darker = np.maximum(detail, 0), np.maximum(-detail, 0)
    return bool((lighter**3).sum() > 1.5 * (darker**3).sum())


def _are_boxes(labels: Ints, marks: Ints) -> Flags:
    """Which marks are hollow rectangles, as on a form. The paper's own label counts as one."""
    left, top, width, height, area = marks[1:].T
    right, bottom, own = left + width - 1, top + height - 1, np.arange(1, len(marks))
    across = [left + width * share // 4 for share in (1, 2, 3)]
    down = [top + height * share // 4 for share in (1, 3)]
    spots = [(y, x) for y in (top, bottom) for x in across] + [
        (y, x) for y in down for x in (left, right)
    ]
    outlined = np.sum([labels[spot] == own for spot in spots], axis=0) >= 9
    return np.append(True, outlined & (area < 0.4 * width * height))


def _size(marks: Ints, trust: NDArray[np.float64], shape: tuple[int, ...]) -> float:
    """The median height of the marks, weighted so that dots, rules and pictures count little."""
    width, height, area = marks[:, 2:].T
    plausible = (trust > 0) & (height >= 3) & (width < 15 * height) & (height < 15 * width)
    plausible &= (height < max(shape) / 4) | (len(marks) < 30)
    if not plausible.any():
        return 0.0
    height, area = height[plausible], area[plausible]
    weights = np.minimum(area, ranked(area, 0.97)) ** 0.7 * trust[plausible]
    totals = np.bincount(height, weights).cumsum()
    middle = int(np.searchsorted(totals, totals[-1] / 2))
    near = (height > 0.7 * middle) & (height < 1.4 * middle)
    return float(np.average(height[near], weights=weights[near]))
