"""Connected shapes of ink, held as arrays with one entry for each."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Grey, Ints, Reals

SMALLEST_TEXT = 8.0


@dataclass(frozen=True, eq=False)
class Blobs:
    """Blob 0 is the paper, and has no size."""

    labels: NDArray[np.int32]
    boxes: Ints
    area: Ints

    @classmethod
    def of(cls, ink: Grey) -> "Blobs":
        """Boxes and areas are summed over runs of ink, which is far quicker than over pixels."""
        count, found = cv2.connectedComponents(ink)
        labels, stride = np.asarray(found, np.int32), ink.shape[1] + 2
        framed = cv2.copyMakeBorder(ink, 0, 0, 1, 1, cv2.BORDER_CONSTANT).ravel()
        edges = np.flatnonzero(framed[1:] != framed[:-1])
        y, left = np.divmod(edges[::2], stride)
        lengths, owners = edges[1::2] - edges[::2], labels[y, left]
        boxes = np.zeros((4, count), np.int64)
        boxes[:2, 1:] = max(ink.shape)
        for side, values in enumerate((left, y, left + lengths, y + 1)):
            (np.minimum if side < 2 else np.maximum).at(boxes[side], owners, values)
        area = np.bincount(owners, lengths, count).astype(np.int64)
        return cls(labels, boxes.T.copy(), area)

    def __len__(self) -> int:
        return len(self.area)

    @cached_property
    def width(self) -> Ints:
        return self.boxes[:, 2] - self.boxes[:, 0]

    @cached_property
    def height(self) -> Ints:
        return self.boxes[:, 3] - self.boxes[:, 1]

    @cached_property
    def x(self) -> Reals:
        return (self.boxes[:, 0] + self.boxes[:, 2]) / 2

    @cached_property
    def y(self) -> Reals:
        return (self.boxes[:, 1] + self.boxes[:, 3]) / 2

    @cached_property
    def fill(self) -> Reals:
        return np.asarray(self.area / np.maximum(self.width * self.height, 1), np.float64)

    def box(self, index: int) -> Box:
        return Box(*self.boxes[index].tolist())

    def mask(self, index: int) -> Grey:
        """One blob within its own box: 1 where it has ink."""
        return np.asarray(self.labels[self.box(index).slices] == index).view(np.uint8)

    def within(self, box: Box) -> Flags:
        return inside(box, self.x, self.y) & (self.area > 0)

    def stroke(self, index: int) -> float:
        """The mean thickness of a blob's strokes."""
        mask = self.mask(index)
        outlines = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
        length = sum(cv2.arcLength(outline, closed=True) for outline in outlines)
        return 2 * float(self.area[index]) / (length + 4)

    def usual_stroke(self, members: Ints) -> float:
        sample = members[:: len(members) // 16 + 1]
        strokes = np.array([self.stroke(index) for index in sample.tolist()])
        return weighted_median(strokes, self.area[sample]) if len(sample) else 1.0


def text_size(blobs: Blobs, among: Flags) -> float:
    """The height of a typical joined group of letters: the unit of every distance in the layout."""
    width, height = blobs.width, blobs.height
    solid = (blobs.fill > 0.6) & (height < 2 * width)
    lettery = among & (height >= 5) & ~solid & (width < 12 * height) & (height < 15 * width)
    if not lettery.any():
        return max(SMALLEST_TEXT, ranked(height[among], 0.5) if among.any() else 0)
    area = blobs.area[lettery]
    # Weighing by ink silences specks, and the cap silences pictures.
    cap = np.sort(area)[-min(30, len(area) // 4 + 1)]
    return max(SMALLEST_TEXT, weighted_median(height[lettery], np.minimum(area, cap)))


def weighted_median(values: Ints | Reals, weights: Ints | Reals) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, total[-1] / 2)]])


def inside(box: Box, x: Reals, y: Reals) -> Flags:
    return (x >= box.left) & (x < box.right) & (y >= box.top) & (y < box.bottom)


def around(boxes: Ints) -> Box:
    return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())


def groups(keys: Ints, members: Ints) -> list[Ints]:
    """The members that share each key, in their given order."""
    order = keys.argsort(kind="stable")
    keys, members = keys[order], members[order]
    starts = [0, *((keys[1:] != keys[:-1]).nonzero()[0] + 1).tolist(), len(keys)]
    return [members[start:end] for start, end in pairwise(starts) if start < end]


def clusters(boxes: Ints | Reals, cell: tuple[float, float]) -> Ints:
    """A number for each box, shared by those that touch on a grid of cells of the given size."""
    if not len(boxes):
        return np.zeros(0, np.int64)
    cells = ((boxes - np.tile(boxes[:, :2].min(axis=0), 2)) / np.tile(cell, 2)).astype(np.int64)
    cells[:, 2:] = np.maximum(cells[:, 2:], cells[:, :2] + 1)
    grid = (coverage(cells) > 0).view(np.uint8)
    labels = cv2.connectedComponents(grid, connectivity=4)[1]
    return np.asarray(labels[cells[:, 1], cells[:, 0]], np.int64)


def overlap(first: Box, second: Box) -> float:
    """The share of the first box that lies in the second."""
    return first.clipped(second).area / max(first.area, 1)


def coverage(cells: Ints) -> NDArray[np.int32]:
    """How many of the boxes cover each cell of a grid that reaches from 0 to the furthest."""
    left, top, right, bottom = cells.T
    corners = np.zeros((bottom.max() + 1, right.max() + 1), np.float32)
    for rows, columns, sign in (
        (top, left, 1),
        (top, right, -1),
        (bottom, left, -1),
        (bottom, right, 1),
    ):
        np.add.at(corners, (rows, columns), np.float32(sign))
    return np.asarray(cv2.integral(corners, sdepth=cv2.CV_32F)[1:-1, 1:-1], np.int32)


def white_between(starts: Ints | Reals, ends: Ints | Reals) -> Reals:
    """The start and end of each stretch that lies between the given ones, in order."""
    order = np.argsort(starts)
    gaps = np.stack([np.maximum.accumulate(ends[order])[:-1], starts[order][1:]], axis=1)
    return np.asarray(gaps[gaps[:, 1] > gaps[:, 0]], np.float64)
