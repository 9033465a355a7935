"""From the detector's maps to lines: a curve along each core, and the height of its letters."""

from dataclasses import dataclass

import cv2
import numpy as np

from mirqam.core.image import Floats, Reals
from mirqam.core.layout.lines.detector import CELL, USUAL_REACH, Map

# Lengths are in line heights.
SLOPED_FROM = 4
CURVED_FROM = 10
LENGTH_TO_A_BEND = 14
LEAST_CORE_AREA = 0.04


@dataclass(frozen=True, eq=False)
class Trace:
    """Where a line runs."""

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

    def middle_at(self, x: Reals) -> Reals:
        return np.interp(x, self.x, self.y)

    def scaled(self, factor: float) -> "Trace":
        return Trace(self.x * factor, self.y * factor, self.height * factor, self.sureness)


def trace_lines(maps: Floats) -> list[Trace]:
    """In the pixels of the image that the maps were made from."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((maps[Map.CORE] > 0).view(np.uint8))
    traces = []
    for label, (left, top, width, height, area) in enumerate(stats[1:].tolist(), start=1):
        rows, columns = np.nonzero(labels[top : top + height, left : left + width] == label)
        trace = _trace(maps, rows + top, columns + left)
        if area * CELL**2 >= LEAST_CORE_AREA * trace.height**2:
            traces.append(trace)
    return traces


def _trace(maps: Floats, rows: np.ndarray, columns: np.ndarray) -> Trace:
    above, below = (USUAL_REACH * np.exp(maps[m, rows, columns]) for m in (Map.ABOVE, Map.BELOW))
    chances = 1 / (1 + np.exp(-maps[Map.CORE, rows, columns]))
    height = float(np.median(above + below))
    left, right = float(columns.min() * CELL), float((columns.max() + 1) * CELL)
    length = (right - left) / height
    degree = int(length >= SLOPED_FROM) + int(length >= CURVED_FROM)
    degree = min(4, max(degree, int(length / LENGTH_TO_A_BEND) + 1) if degree > 1 else degree)
    along = ((columns + 0.5) * CELL - left) / (right - left) * 2 - 1
    middles = (rows + 0.5) * CELL + (below - above) / 2
    powers = np.vander(along, degree + 1)
    factors = np.linalg.lstsq(powers.T @ powers, powers.T @ middles)[0]
    points = np.linspace(-1, 1, 2 + int(length / 2) * (degree > 1))
    x = left + (points + 1) / 2 * (right - left)
    return Trace(
        x, np.asarray(np.polyval(factors, points), np.float64), height, float(chances.mean())
    )
