"""Fits four straight sides round the mask of a sheet."""

import cv2
import numpy as np

from mirqam.core.cleanup.frame.warp import Points
from mirqam.core.cleanup.raster import outlines
from mirqam.core.image import Grey, Ints

LEAST_AREA, MOST_AREA = 0.06, 0.9  # Of the picture.
FILLED = 0.7  # The share of the four-sided figure that is paper.
SHARPEST = 0.75  # The sine of a corner.
NEAR, SEEN = 0.03, 0.5  # Of a side: how far the edge may stray, and how much of it must show.
SQUARE = 1.5  # Degrees.


def find_corners(paper: Grey, least_sides: int) -> Points | None:
    """Clockwise from the top left. Beyond `least_sides`, those that are not seen are supplied."""
    outline = np.vstack(outlines(paper))
    hull = cv2.convexHull(outline)
    area = cv2.contourArea(hull)
    if len(hull) < 4 or not LEAST_AREA < area / paper.size < MOST_AREA:
        return None
    quad = _clockwise(np.asarray(cv2.approxPolyN(hull.astype(np.float32), 4), float).reshape(-1, 2))
    inner = outline[((outline > 1) & (outline < np.subtract(paper.shape[::-1], 2))).all(axis=1)]
    normals = [_side_normal(inner, quad[side], quad[(side + 1) % 4]) for side in range(4)]
    if sum(normal is not None for normal in normals) < least_sides:
        return None
    sides = np.array([_seen_or_supplied(normals, side) for side in range(4)])
    sides = _squared(sides)
    reach = (outline @ sides.T).max(axis=0)
    pairs = [[side - 1, side] for side in range(4)]
    if any(abs(np.linalg.det(sides[pair])) < SHARPEST for pair in pairs):
        return None
    corners = np.array([np.linalg.solve(sides[pair], reach[pair]) for pair in pairs])
    shape = corners.astype(np.float32)
    filled = area > FILLED * cv2.contourArea(shape)
    return corners if filled and cv2.isContourConvex(shape) else None


def _clockwise(quad: Points) -> Points:
    x, y = (quad - quad.mean(axis=0)).T
    quad = quad[np.argsort(np.arctan2(y, x))]
    steps = np.roll(quad, -1, axis=0) - quad
    return np.roll(quad, -int(np.argmax(steps[:, 0] / np.hypot(*steps.T))), axis=0)


def _side_normal(outline: Ints, start: Points, end: Points) -> Points | None:
    """The outward direction of the paper's edge, if one runs along most of this side."""
    length = float(np.hypot(*(end - start)))
    along = (end - start) / length
    outward = np.array([along[1], -along[0]])
    x, y = (outline - start) @ along, (outline - start) @ outward
    near = (np.abs(y) < 2 + NEAR * length) & (x > 0) & (x < length)
    if len(set((x[near] // 2).tolist())) < SEEN * length / 2:
        return None
    dx, dy = cv2.fitLine(outline[near].astype(np.float32), cv2.DIST_L1, 0, 0.01, 0.01)[:2, 0]
    normal = np.array([dy, -dx], float)
    return np.asarray(normal * np.sign(normal @ outward))


def _seen_or_supplied(normals: list[Points | None], side: int) -> Points:
    """A side that is not seen is parallel to its opposite, or else square to its neighbours."""
    seen, following, opposite, preceding = (normals[(side + step) % 4] for step in range(4))
    if seen is not None:
        return seen
    if opposite is not None:
        return -opposite
    assert following is not None and preceding is not None
    x, y = following - preceding
    return np.asarray(np.array([y, -x]) / np.hypot(x, y))


def _squared(normals: Points) -> Points:
    """An exact rectangle where the sides nearly make one, as on a scanner's glass."""
    quarters = np.arange(4) * np.pi / 2
    turns = np.angle((normals[:, 0] + 1j * normals[:, 1]) * np.exp(1j * (np.pi / 2 - quarters)))
    if np.ptp(turns) > np.radians(SQUARE):
        return normals
    angles = turns.mean() + quarters - np.pi / 2
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)
