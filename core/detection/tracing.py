"""Turns the detector's maps into lines, rules, leaders and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from mirqam.core.detection.detector import (
    BEST_HEIGHT,
    CELL,
    CORE_BOTTOM,
    CORE_TOP,
    USUAL_REACH,
    Map,
)
from mirqam.core.detection.warp import Matrix
from mirqam.core.geometry import Box, project
from mirqam.core.image import (
    Flags,
    Floats,
    Ints,
    Reals,
    above,
    blurred,
    closed,
    components,
    mask_of,
    weighted_median,
)
from mirqam.core.limits import check_lines

# In line heights.
SLOPED_FROM = 4  # A shorter line is taken to be level,
CURVED_FROM = 10  # and one shorter than this to be straight.
LENGTH_TO_A_BEND = 14
FEW_WORDS = 5
SHORTEST_TURNED = 1
SHORTEST_RULE = 0.8
SHORTEST_LEADER = 1
RULE_STEP = 3  # Between the points of a rule.
PICTURE_GAP = 1  # Patches this close are one picture.
SMALLEST_PICTURE = 1.5
LEAST_CORE_AREA = 0.04  # In squares of that side.

# In log odds, below 0.
FAINT = 1  # How doubtful a lone mark, or a stretch of a sure rule, may be.
FAINT_EDGE = 2.5  # Where such a mark ends.

RIDGE = 1e-9  # Keeps a fit solvable.
FEWEST_CELLS = 3  # A core with fewer is taken for a lone mark.
SURE, PLAIN = 0.75, 0.8  # The sureness of a line that is relied on, and of one beyond doubt.


@dataclass(frozen=True, eq=False)
class DetectedLine:
    """Where a line or a rule runs. One that runs down the page has its x and y exchanged."""

    x: Reals  # Points along the middle of its body, from its left end to its right.
    y: Reals
    height: float  # Of its body, from the top of alef to the tail of meem.
    sureness: float  # From 0 to 1.

    @property
    def left(self) -> float:
        return float(self.x[0])

    @property
    def right(self) -> float:
        return float(self.x[-1])

    @property
    def length(self) -> float:
        return self.right - self.left

    @cached_property
    def box(self) -> Box:
        top, bottom = self.y.min() - self.height / 2, self.y.max() + self.height / 2
        return Box(round(self.left), round(top), round(self.right), round(bottom))

    def stands_out_from(self, height: float) -> bool:
        """Whether this is a line of small print, and not the vowel marks of print `height` high."""
        long = self.length > FEW_WORDS * self.height
        return self.height < height / 2 and long and self.sureness > PLAIN

    def middle_at(self, x: Reals) -> Reals:
        """The y of the line's middle at each x."""
        return np.interp(x, self.x, self.y)

    def level_at(self, x: float) -> float:
        """The y of the line's middle at one x."""
        return float(np.interp(x, self.x, self.y))

    def scaled(self, factor: float) -> "DetectedLine":
        return DetectedLine(self.x * factor, self.y * factor, self.height * factor, self.sureness)

    def between(self, left: float, right: float) -> "DetectedLine":
        """The line cut or lengthened to run from `left` to `right`."""
        x = np.array([left, *self.x[(self.x > left) & (self.x < right)], right])
        return replace(self, x=x, y=self.middle_at(x))


@dataclass(frozen=True, eq=False)
class Detections:
    """All that the detector finds in an image."""

    lines: list[DetectedLine]
    turned: list[DetectedLine]  # Lines that run up or down.
    across: list[DetectedLine]  # Rules.
    down: list[DetectedLine]  # Rules too.
    leaders: list[DetectedLine]
    pictures: list[Box]

    @classmethod
    def of(cls, maps: Floats) -> "Detections":
        """Trace everything in the detector's maps."""
        lines, turned = trace_lines(maps), trace_turned_lines(maps)
        size = usual_height(lines + turned) or BEST_HEIGHT
        return cls(
            lines,
            turned,
            trace_rules(maps[Map.RULE_ACROSS], size, SHORTEST_RULE),
            trace_rules(maps[Map.RULE_DOWN].T, size, SHORTEST_RULE),
            trace_rules(maps[Map.LEADER], size, SHORTEST_LEADER),
            _pictures(maps[Map.PICTURE], size / CELL),
        )

    @cached_property
    def line_height(self) -> float:
        """The height of the usual line, or 0 on a page with no text."""
        return usual_height(self.lines + self.turned)

    def moved(self, matrix: Matrix, page: Box) -> "Detections":
        """Scale, shift and slightly turn everything, and keep what falls on `page`."""
        swap = np.eye(3)[[1, 0, 2]]
        level = matrix, page
        upright = swap @ matrix @ swap, Box(page.top, page.left, page.bottom, page.right)
        corners = (project(matrix, box.corners).round().astype(int) for box in self.pictures)
        boxes = (Box(*c.min(axis=0).tolist(), *c.max(axis=0).tolist()) for c in corners)
        return Detections(
            _moved(self.lines, *level),
            _moved(self.turned, *upright),
            _moved(self.across, *level),
            _moved(self.down, *upright),
            _moved(self.leaders, *level),
            [box.clipped(page) for box in boxes if box.clipped(page).area],
        )


def usual_height(lines: list[DetectedLine], share: float = 0.5) -> float:
    """The height that `share` of the letters do not exceed."""
    letters = [line.length / line.height for line in lines]
    return weighted_median([line.height for line in lines], letters, share)


def _moved(lines: list[DetectedLine], matrix: Matrix, page: Box) -> list[DetectedLine]:
    scale, moved = float(np.hypot(*matrix[0, :2])), []
    for line in lines:
        x, y = project(matrix, np.stack([line.x, line.y], axis=1)).T
        line = DetectedLine(x, y, line.height * scale, line.sureness)
        left, right = max(line.left, page.left), min(line.right, page.right)
        if left < right and page.top <= y.sum() / len(y) <= page.bottom:
            moved.append(line if right - left == line.length else line.between(left, right))
    return moved


def trace_lines(maps: Floats) -> list[DetectedLine]:
    """Find the level lines, in the pixels of the image that the maps were made from."""
    odds, lines = maps[Map.CORE], []
    check_lines(_count_shapes(odds > 0))
    # A lone figure is never sure, so the recogniser is asked about the near misses too.
    seen = (shape for shape in _shapes(odds > -FAINT_EDGE) if odds[shape].max() > -FAINT)
    faint = [shape for shape in seen if np.sum(odds[shape] > 0) < FEWEST_CELLS]
    cores = odds > 0
    for shape in faint:
        cores[shape] = False
    for rows, columns in (*_shapes(cores), *faint):
        reaches = maps[Map.ABOVE :, rows, columns].astype(np.float32)
        above, below = USUAL_REACH * np.exp(reaches)
        height = float(np.sort(above + below)[len(rows) // 2])
        if len(rows) * CELL**2 >= LEAST_CORE_AREA * height**2:
            middles = (rows + 0.5) * CELL + (below - above) / 2
            lines.append(_fitted_line(columns, middles, height, odds[rows, columns]))
    return lines


def trace_turned_lines(maps: Floats) -> list[DetectedLine]:
    """Find the lines that run up or down. Their height is judged from their core's thickness."""
    odds, lines = maps[Map.TURNED_CORE].T, []
    for rows, columns in _shapes(odds > 0):
        counts = np.bincount(columns - columns.min())
        height = np.sort(counts)[len(counts) * 2 // 3] * CELL / (CORE_BOTTOM - CORE_TOP)
        if len(counts) * CELL >= SHORTEST_TURNED * height:
            lines.append(
                _fitted_line(columns, (rows + 0.5) * CELL, float(height), odds[rows, columns])
            )
    return lines


def trace_rules(odds: Floats, line_height: float, shortest: float) -> list[DetectedLine]:
    """Find the rules or leaders of one map that are at least `shortest` line heights long."""
    rules = []
    for rows, columns in _shapes(odds > -FAINT, shortest * line_height / CELL):
        if odds[rows, columns].mean() < 0:
            continue
        left, length = columns.min(), np.ptp(columns) + 1
        steps = (columns - left) * (1 + int(length * CELL / RULE_STEP / line_height)) // length
        x, y = (np.bincount(steps, axis + 0.5) / np.bincount(steps) for axis in (columns, rows))
        rule = DetectedLine(x * CELL, y * CELL, 0.0, 1.0)
        rules.append(rule.between(left * CELL, (left + length) * CELL))
    return rules


def _count_shapes(marked: Flags) -> int:
    mask = np.ascontiguousarray(marked).view(np.uint8)
    return len(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])


def _shapes(marked: Flags, least_width: float = 0) -> Iterator[tuple[Ints, Ints]]:
    """The rows and columns of each patch, from the top. One inside a ring is part of the ring."""
    mask = np.ascontiguousarray(marked).view(np.uint8)  # Sparse, so outlines beat labelling.
    for outline in reversed(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]):
        left, top, width, height = cv2.boundingRect(outline)
        if width >= least_width:
            inside = np.zeros((height, width), np.uint8)
            cv2.fillPoly(inside, [outline], (1,), offset=(-left, -top))
            inside &= mask[top : top + height, left : left + width]
            rows, columns = np.divmod(np.flatnonzero(inside.view(bool)), width)
            yield rows + top, columns + left


def _fitted_line(columns: Ints, middles: Reals, height: float, odds: Floats) -> DetectedLine:
    """Fit a curve to the cells of a core. The longer it is, the more it may bend."""
    left, right = float(columns.min() * CELL), float((columns.max() + 1) * CELL)
    length = (right - left) / height
    degree = int(length >= SLOPED_FROM) + int(length >= CURVED_FROM)
    degree = min(4, max(degree, int(length / LENGTH_TO_A_BEND) + 1) if degree > 1 else degree)
    counts, sums = (np.bincount(columns - columns.min(), each) for each in (None, middles))
    powers = np.vander((np.arange(len(counts)) + 0.5) * (2 / len(counts)) - 1, degree + 1)
    normal = powers.T * counts @ powers + RIDGE * np.eye(degree + 1)
    factors = np.linalg.solve(normal, powers.T @ sums)
    points = np.linspace(-1, 1, 2 + int(length / 2) * (degree > 1))
    x = left + (points + 1) / 2 * (right - left)
    judged = odds if odds.min() > 0 else odds.max()  # A near miss goes by its best cell.
    sureness = np.mean(1 / (1 + np.exp(-judged)))
    return DetectedLine(x, np.polyval(factors, points).astype(float), height, float(sureness))


def _pictures(odds: Floats, size: float) -> list[Box]:
    """Box the patches of the picture map. `size` is the line height, in cells."""
    mask = above(blurred(mask_of(odds > 0), 3), 200)
    if not mask.any():
        return []
    _, stats = components(closed(mask, PICTURE_GAP * size))
    return [
        Box(left, top, left + width, top + height).scaled(CELL)
        for left, top, width, height, area in stats[1:].tolist()
        if min(width, height, area**0.5) > SMALLEST_PICTURE * size
    ]
