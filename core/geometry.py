"""Boxes, the course of a line, and the frame that ties a straightened page to its source image."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

IDENTITY = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)

Span = tuple[int, int]


class Box(NamedTuple):
    """Pixels from `left` and `top` up to, but not including, `right` and `bottom`."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @classmethod
    def of_image(cls, image: NDArray[Any]) -> "Box":
        return cls(0, 0, image.shape[1], image.shape[0])

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def area(self) -> int:
        return self.width * self.height

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> list[tuple[int, int]]:
        """The four corners, clockwise from the top left."""
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    @property
    def slices(self) -> tuple[slice, slice]:
        """The slices that cut the box out of an array: `image[box.slices]`."""
        return slice(max(self.top, 0), self.bottom), slice(max(self.left, 0), self.right)

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x < self.right and self.top <= y < self.bottom

    def moved(self, dx: int, dy: int) -> "Box":
        return Box(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)

    def scaled(self, factor: int) -> "Box":
        return Box(*(edge * factor for edge in self))

    def grown(self, margin: int) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def clipped(self, limit: "Box") -> "Box":
        """The part inside `limit`; it has no area where there is none."""
        left, top, right, bottom = limit
        return Box(
            min(max(self.left, left), right),
            min(max(self.top, top), bottom),
            min(max(self.right, left), right),
            min(max(self.bottom, top), bottom),
        )


class BoxIndex:
    """Finds quickly which of many boxes touch another."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._edges = np.reshape(list(boxes), (-1, 4)).T.copy()

    def touching(self, box: Box) -> list[int]:
        """The indices of those that overlap the box or share an edge with it."""
        left, top, right, bottom = self._edges
        near = (top <= box.bottom) & (bottom >= box.top) & (left <= box.right) & (right >= box.left)
        return list(np.flatnonzero(near).tolist())


def share_inside(box: Box, other: Box) -> float:
    """The share of the area of `box` that lies inside `other`."""
    height = min(box.bottom, other.bottom) - max(box.top, other.top)
    return height * max(shared_width(box, other), 0) / max(box.area, 1) if height > 0 else 0


def shared_width(first: Box, second: Box) -> int:
    """The width by which two boxes overlap. It is negative if they stand apart."""
    return min(first.right, second.right) - max(first.left, second.left)


def transposed(box: Box) -> Box:
    """The box with x and y exchanged."""
    return Box(box.top, box.left, box.bottom, box.right)


def touching_groups(boxes: Sequence[Box]) -> list[list[int]]:
    """The indices of each set of boxes that are linked by their overlaps."""
    left, top, right, bottom = np.reshape(boxes, (-1, 4)).T
    free, groups = np.ones(len(boxes), bool), []
    while free.any():
        group = [int(free.argmax())]
        free[group] = False
        for box in (boxes[index] for index in group):
            near = (left <= box.right) & (right >= box.left)
            near &= free & (top <= box.bottom) & (bottom >= box.top)
            free &= ~near
            group += np.flatnonzero(near).tolist()
        groups.append(group)
    return groups


class Body(NamedTuple):
    """The rows between which a line's letters stand, from the top of alef to the tail of meem."""

    top: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Track(NamedTuple):
    """Where a stretch of a line was found, so that it can be cut out again just as it was read."""

    along: tuple[float, ...]  # The x of points on the middle of its body, or their y if turned.
    across: tuple[float, ...]  # Their other coordinate.
    height: float  # Of its body.
    quarter_turns: int = 0  # Clockwise, to stand it upright: 0, 1 or 3.
    scrubbed: bool = False  # Whether faint and coloured ink is left out.


@dataclass(frozen=True, slots=True)
class Frame:
    """Where a page lies in its source image, which may be turned, skewed or hold two pages."""

    source_size: tuple[int, int]  # Width and height.
    size: tuple[int, int]
    transform: tuple[float, ...] = IDENTITY  # A 3×3 homography from source to page, row by row.

    @property
    def matrix(self) -> NDArray[np.float64]:
        return np.array(self.transform).reshape(3, 3)

    @property
    def source_scale(self) -> float:
        """How many pixels of the source lie along one of the page's, at its middle."""
        centre = np.divide(self.size, 2)
        steps = self.points_to_source(centre + np.eye(2)) - self.points_to_source([centre])
        return float(abs(np.linalg.det(steps)) ** 0.5)

    def points_to_source(self, points: ArrayLike) -> NDArray[np.float64]:
        return project(np.linalg.inv(self.matrix).astype(float), points)

    def box_to_source(self, box: Box) -> Box:
        """Map a box of the straightened page to the box round it in the source image."""
        if self.transform == IDENTITY:
            return box
        return _bounds(self.points_to_source(box.corners)).clipped(Box(0, 0, *self.source_size))

    def box_from_source(self, box: Box) -> Box:
        """Map a box of the source image to the box round it on the straightened page."""
        return _bounds(project(self.matrix, box.corners)).clipped(Box(0, 0, *self.size))


def project(matrix: NDArray[np.float64], points: ArrayLike) -> NDArray[np.float64]:
    """Map rows of x and y through a homography."""
    mapped = np.asarray(points, float) @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(mapped[:, :2] / mapped[:, 2:])


def _bounds(points: NDArray[np.float64]) -> Box:
    return Box(*(round(edge) for edge in (*points.min(axis=0), *points.max(axis=0))))
