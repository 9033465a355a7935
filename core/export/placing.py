"""Where things lie in the source image, which is the only image that other programs have."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mirqam.core.geometry import Box, Frame


def outlines(frame: Frame, boxes: Sequence[Box]) -> NDArray[np.int64]:
    """The boxes' corners in the source: boxes × 4 × (x, y), clockwise from the top left."""
    corners = np.array(boxes, float).reshape(-1, 4)[:, [0, 1, 2, 1, 2, 3, 0, 3]]
    return in_source(frame, corners.reshape(-1, 2)).reshape(-1, 4, 2)


def in_source(frame: Frame, points: ArrayLike) -> NDArray[np.int64]:
    moved = np.nan_to_num(frame.points_to_source(points))
    return np.rint(moved).clip(0, frame.source_size).astype(np.int64)


def listed(frame: Frame, points: ArrayLike) -> str:
    """The points in the source image, as "x,y x,y" for ALTO and PAGE."""
    return " ".join(f"{x},{y}" for x, y in in_source(frame, points).tolist())


def bounds(frame: Frame, boxes: Sequence[Box]) -> list[Box]:
    points = outlines(frame, boxes)
    edges = np.concatenate([points.min(axis=1), points.max(axis=1)], axis=1)
    return [Box(*box) for box in edges.tolist()]


def bound(frame: Frame, box: Box) -> Box:
    return bounds(frame, [box])[0]
