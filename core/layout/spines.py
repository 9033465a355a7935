"""Gives each letter body its spine: the height at which its line's ink is densest.

Blurred far more along the page than down it, a line of print becomes a ridge. The ridge follows
slants and curves, and stays distinct where the letters of two lines touch.
"""

from itertools import pairwise

import cv2
import numpy as np

from mirqam.core.image import Flags, Floats, Ints, Reals
from mirqam.core.layout.blobs import Blobs


class Ridges:
    def __init__(self, blobs: Blobs, bodies: Flags, size: float) -> None:
        step = max(1, int(size / 12))
        # Blobs that may join two lines count for little, so that the rest decide.
        weights = np.where(bodies, np.where(blobs.height > 2 * size, 90, 255), 0).astype(np.uint8)
        mask = np.take(weights, blobs.labels[::step, ::step])
        shrink = max(1, round(size / step / 3))
        mask = np.pad(mask, ((0, 0), (0, -mask.shape[1] % shrink)))
        small = cv2.resize(mask, (mask.shape[1] // shrink, len(mask)), interpolation=cv2.INTER_AREA)
        self.dx, self.dy, self.size = step * shrink, step, size
        density = cv2.GaussianBlur(
            small.astype(np.float32),
            (0, 0),
            sigmaX=1.5 * size / self.dx,
            sigmaY=0.24 * size / self.dy,
            borderType=cv2.BORDER_CONSTANT,
        )
        window = np.ones((2 * round(0.55 * size / self.dy) + 1, 1), np.uint8)
        self.bodies, self.density = bodies, density
        self.strength = np.asarray(density * (density >= cv2.dilate(density, window)), np.float32)

    def under(self, boxes: Ints) -> tuple[Reals, Floats]:
        """For each box, the heights down its middle and the strength of any ridge at each."""
        slack = round(0.1 * self.size)
        first = np.maximum(boxes[:, 1] - slack, 0) // self.dy
        last = np.minimum((boxes[:, 3] + slack) // self.dy, len(self.strength) - 1)
        rows = first[:, None] + np.arange((last - first).max(initial=0) + 1)
        columns = (boxes[:, 0] + boxes[:, 2]) // 2 // self.dx
        columns = np.minimum(columns, self.strength.shape[1] - 1)
        strength = self.strength[np.minimum(rows, last[:, None]), columns[:, None]]
        return rows * float(self.dy), strength * (rows <= last[:, None])

    def spines(self, boxes: Ints) -> Reals:
        """The strongest ridge through each box, or NaN."""
        heights, strength = self.under(boxes)
        best = heights[np.arange(len(boxes)), strength.argmax(axis=1)]
        return np.where(strength.max(axis=1) > 0, best, np.nan)

    def murk(self, x: Reals, spine: Reals) -> Reals:
        """The ink in the clearer of the bands over and under each spot, as a share of its own."""
        columns = np.minimum(x // self.dx, self.density.shape[1] - 1).astype(np.int64)
        offsets = np.array([0, -1.0, -0.75, 0.6, 0.85]) * self.size
        rows = np.clip((spine[:, None] + offsets) / self.dy, 0, len(self.density) - 1)
        density = self.density[rows.astype(np.int64), columns[:, None]]
        return np.asarray(density[:, 1:].min(axis=1) / (density[:, 0] + 1e-3), np.float64)


def part_touching(blobs: Blobs, ridges: Ridges) -> Blobs:
    """Cut the blobs that join two lines. The lower parts are added as new blobs."""
    size, bodies = ridges.size, ridges.bodies
    boxes, area = blobs.boxes.tolist(), blobs.area.tolist()
    tall = np.flatnonzero(bodies & (blobs.height > 1.5 * size))
    ordinary = bodies & (blobs.height <= 1.5 * size) & (blobs.height > 0.6 * size)
    xs, spines = blobs.x[ordinary], ridges.spines(blobs.boxes[ordinary])
    for index, heights, strength in zip(
        tall.tolist(), *ridges.under(blobs.boxes[tall]), strict=True
    ):
        box = blobs.box(index)
        beside = spines[np.abs(xs - box.centre[0]) < 5 * size + box.width / 2]
        peaks = heights[strength > 0.3 * strength.max()].tolist()
        lines = [y for y in peaks if np.count_nonzero(np.abs(beside - y) < 0.35 * size) >= 2]
        pairs = [(upper, lower) for upper, lower in pairwise(lines) if lower - upper > 1.1 * size]
        if not pairs:
            continue
        mask = blobs.mask(index) > 0
        cuts = [_thinnest(mask, upper - box.top, lower - box.top) for upper, lower in pairs]
        for top, bottom in pairwise([0, *cuts, box.height]):
            x, y, width, height = cv2.boundingRect(mask[top:bottom].view(np.uint8))
            label = index if top == 0 else len(area)
            left, upper = box.left + x, box.top + top + y
            boxes[label : label + 1] = [[left, upper, left + width, upper + height]]
            area[label : label + 1] = [int(mask[top:bottom].sum())]
            blobs.labels[box.slices][top:bottom][mask[top:bottom]] = label
    return Blobs(blobs.labels, np.array(boxes), np.array(area))


def _thinnest(mask: Flags, upper: float, lower: float) -> int:
    """The row between two spines at which to cut: thin, and near the foot of the descenders."""
    rows = np.arange(len(mask))
    off = np.abs((rows - upper) / (lower - upper) - 0.42)
    cost = mask.sum(axis=1) + 0.35 * (lower - upper) * off + 1e6 * (off > 0.25)
    return int(np.clip(cost.argmin(), 1, len(mask) - 1))
