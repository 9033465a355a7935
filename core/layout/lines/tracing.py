"""From the detector's maps to lines: a curve along each core, and the height of its letters."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Floats, Ints, Reals
from mirqam.core.layout.limits import check_lines
from mirqam.core.layout.lines.detector import CELL, CORE_BOTTOM, CORE_TOP, USUAL_REACH, Map

# Lengths are in line heights.
SLOPED_FROM = 4
CURVED_FROM = 10
LENGTH_TO_A_BEND = 14
LEAST_CORE_AREA = 0.04
SHORTEST_TURNED = 1
FEW_WORDS = 5
RULE_STEP = 3  # Between the points of a rule.

SURE, PLAIN = 0.75, 0.8  # The sureness of a line that has a say, and of one beyond doubt.
FAINT = 1  # In log odds: how doubtful a lone mark, or a stretch of a sure rule, may be.
FAINT_EDGE = 2.5  # Where such a mark ends.
FEWEST_CELLS = 3  # A smaller core is such a mark too.


@dataclass(frozen=True, eq=False)
class Trace:
    """Where a line or a rule runs. One that runs down the page has its x and y exchanged."""

    x: Reals  # Points along the middle of its body, from its left end to its right.
    y: Reals
    height: float  # Of its body, from the top of alef to the tail of meem.
    sureness: float

    @property
    def left(self) -> float:
        return float(self.x[0])

    @property
    def right(self) -> float:
        return float(self.x[-1])

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def box(self) -> Box:
        top, bottom = self.y.min() - self.height / 2, self.y.max() + self.height / 2
        return Box(round(self.left), round(top), round(self.right), round(bottom))

    def stands_out_from(self, height: float) -> bool:
        """The marks of print so high pass for small lines, but not for long and sure ones."""
        long = self.length > FEW_WORDS * self.height
        return self.height < height / 2 and long and self.sureness > PLAIN

    def middle_at(self, x: Reals) -> Reals:
        return np.interp(x, self.x, self.y)

    def level_at(self, x: float) -> float:
        return float(np.interp(x, self.x, self.y))

    def scaled(self, factor: float) -> "Trace":
        return Trace(self.x * factor, self.y * factor, self.height * factor, self.sureness)

    def between(self, left: float, right: float) -> "Trace":
        x = np.array([left, *self.x[(self.x > left) & (self.x < right)], right])
        return replace(self, x=x, y=self.middle_at(x))


def trace_lines(maps: Floats) -> list[Trace]:
    """In the pixels of the image that the maps were made from."""
    odds, traces = maps[Map.CORE], []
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
            traces.append(_trace(columns, middles, height, odds[rows, columns]))
    return traces


def trace_turned_lines(maps: Floats) -> list[Trace]:
    """The network gives no height for these, so it is judged from the thickness of the core."""
    odds, traces = maps[Map.TURNED_CORE].T, []
    for rows, columns in _shapes(odds > 0):
        counts = np.bincount(columns - columns.min())
        height = np.sort(counts)[len(counts) * 2 // 3] * CELL / (CORE_BOTTOM - CORE_TOP)
        if len(counts) * CELL >= SHORTEST_TURNED * height:
            traces.append(_trace(columns, (rows + 0.5) * CELL, float(height), odds[rows, columns]))
    return traces


def trace_rules(odds: Floats, line_height: float, shortest: float) -> list[Trace]:
    """The rules or leaders of one map that are at least `shortest` line heights long."""
    rules = []
    for rows, columns in _shapes(odds > -FAINT, shortest * line_height / CELL):
        if odds[rows, columns].mean() < 0:
            continue
        left, length = columns.min(), np.ptp(columns) + 1
        steps = (columns - left) * (1 + int(length * CELL / RULE_STEP / line_height)) // length
        x, y = (np.bincount(steps, axis + 0.5) / np.bincount(steps) for axis in (columns, rows))
        rule = Trace(x * CELL, y * CELL, 0.0, 1.0)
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
            rows, columns = np.nonzero(inside & mask[top : top + height, left : left + width])
            yield rows + top, columns + left


def _trace(columns: Ints, middles: Reals, height: float, odds: Floats) -> Trace:
    left, right = float(columns.min() * CELL), float((columns.max() + 1) * CELL)
    length = (right - left) / height
    degree = int(length >= SLOPED_FROM) + int(length >= CURVED_FROM)
    degree = min(4, max(degree, int(length / LENGTH_TO_A_BEND) + 1) if degree > 1 else degree)
    along = ((columns + 0.5) * CELL - left) / (right - left) * 2 - 1
    powers = np.vander(along, degree + 1)
    factors = np.linalg.lstsq(powers.T @ powers, powers.T @ middles)[0]
    points = np.linspace(-1, 1, 2 + int(length / 2) * (degree > 1))
    x = left + (points + 1) / 2 * (right - left)
    judged = odds if odds.min() > 0 else odds.max()  # A near miss goes by its best cell.
    sureness = np.mean(1 / (1 + np.exp(-judged)))
    return Trace(x, np.polyval(factors, points), height, float(sureness))
