"""Where things lie in the source image, which is the only image that other programs have."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mirqam.core.geometry import Box, Frame


def outlines(frame: Frame, boxes: Sequence[Box]) -> NDArray[np.int64]:
    """Boxes × four corners × (x, y), clockwise from where the top left of the text lies."""
    corners = np.array(boxes, float).reshape(-1, 4)[:, [0, 1, 2, 1, 2, 3, 0, 3]]
    points = frame.points_to_source(corners.reshape(-1, 2)).reshape(-1, 4, 2)
    return np.rint(np.nan_to_num(points)).clip(0, frame.source_size).astype(np.int64)


def bounds(frame: Frame, boxes: Sequence[Box]) -> list[Box]:
    points = outlines(frame, boxes)
    edges = np.concatenate([points.min(axis=1), points.max(axis=1)], axis=1)
    return [Box(*box) for box in edges.tolist()]


def bound(frame: Frame, box: Box) -> Box:
    return bounds(frame, [box])[0]
