"""Finds the sheet of paper in a photograph, and the frame that shows it from above."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.detection.levelling import LineMap
from mirqam.core.detection.warp import Matrix, Points, followed_by, whole
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import (
    Grey,
    Ints,
    Pixels,
    below,
    blurred,
    closed,
    components,
    dilated,
    divided,
    eroded,
    histogram,
    mask_of,
    outlines,
    sharp_edges,
    thumbnail,
    to_grey,
)

# In pixels.
SMALLEST_PHOTO = 200
SIDE = 480  # Of the thumbnail in which the paper is sought, and the next three are measured.
WIDEST_STROKE = 7
GAPS = 5, 13  # Openings in the paper's edge that are closed, at the first try and the second.
FEWEST_MARKS = 60

# Shares.
LEAST_AREA, MOST_AREA = 0.06, 0.9  # Of the picture, that is paper.
FILLED = 0.7  # Of the four-sided figure, that is paper.
ALL, MOST = 0.995, 0.5  # Of an area.
NEAR, SEEN = 0.03, 0.5  # Of a side: how far the edge may stray, and how much of it must show.
STEP = 0.035  # Of the tone, by which it changes at the paper's edge.
DARKEST = 0.22  # Of the lightest ground's tone. Anything darker is no paper.

MARKED, PLAIN = 205, 245  # Grey levels, with the ground made white.
SHARPEST = 0.75  # The sine of a corner.
SQUARE = 1.5  # In degrees: how far the sides may be from a rectangle's, and be made one.
PAPER_ASPECT = 0.707  # Of A4.
FOCAL_LENGTH = 0.7  # Of a phone's camera, in diagonals of its picture.
SHORTEST_LINE = 4  # In line heights. Anything shorter beside the paper is taken for clutter.


def find_paper(image: Pixels, line_map: LineMap, insist: bool) -> Frame | None:
    """Find the frame that shows the paper from above. None if the paper fills the image.

    Unless `insist` is set, a frame that would cut off a line of text is not used.
    """
    if min(image.shape[:2]) < SMALLEST_PHOTO:
        return None
    small = thumbnail(image, SIDE)
    ratio = np.divide(image.shape[1::-1], small.shape[1::-1])
    frame = None
    for paper, least_sides in _candidates(small):
        if (corners := find_corners(paper, least_sides)) is not None:
            if not insist and _is_drawn(small, corners):
                return None
            frame = _from_above(image, (corners + 0.5) * ratio)
            if not _has_text_outside(line_map, frame):
                return frame
    return frame if insist else None


def _candidates(small: Pixels) -> Iterator[tuple[Grey, int]]:
    """Yield masks that may be the paper, each with how many of its sides must be seen."""
    ground = blurred(closed(small, WIDEST_STROKE), 3)
    tone = to_grey(ground)
    smooth = ~(sharp_edges(ground, STEP) | below(tone, DARKEST * int(tone.max())))
    even = divided(to_grey(small), tone)
    if cv2.countNonZero(smooth) > ALL * smooth.size:
        return
    # The wider gap stops paper from leaking into a desk of nearly its own colour.
    found = [_printed_paper(even, smooth, gap) for gap in GAPS]
    for least_sides in 4, 2:
        yield from ((paper, least_sides) for paper in found if paper is not None)


def _printed_paper(even: Grey, smooth: Grey, gap: int) -> Grey | None:
    """The smooth area that bears most print. Its edge is closed across openings under `gap`."""
    labels, stats = components(eroded(smooth, gap))
    marks, plain = (
        np.bincount(labels[mask], minlength=len(stats)) for mask in (even <= MARKED, even > PLAIN)
    )
    # A grained desk has marks too, but little plain ground between them.
    printed = marks * (plain / np.maximum(stats[:, 4], 1)) ** 3
    printed[0] = 0
    best = int(printed.argmax())
    found = best and marks[best] >= FEWEST_MARKS
    return dilated(mask_of(labels == best), gap + 2) if found else None


def find_corners(paper: Grey, least_sides: int) -> Points | None:
    """Find the corners of a mask of paper, clockwise from the top left.

    At least `least_sides` of its sides must be seen. The others are inferred.
    """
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
    """A side's outward direction. If unseen, it is taken from its opposite or its neighbours."""
    seen, following, opposite, preceding = (normals[(side + step) % 4] for step in range(4))
    if seen is not None:
        return seen
    if opposite is not None:
        return -opposite
    assert following is not None and preceding is not None
    x, y = following - preceding
    return np.asarray(np.array([y, -x]) / np.hypot(x, y))


def _squared(normals: Points) -> Points:
    """Make the sides an exact rectangle if they nearly are one, as on a scanner's glass."""
    quarters = np.arange(4) * np.pi / 2
    turns = np.angle((normals[:, 0] + 1j * normals[:, 1]) * np.exp(1j * (np.pi / 2 - quarters)))
    if np.ptp(turns) > np.radians(SQUARE):
        return normals
    angles = turns.mean() + quarters - np.pi / 2
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)


def _is_drawn(small: Pixels, corners: Points) -> bool:
    """Whether the shape is square to the image and on one flat colour, as on a slide."""
    if np.abs(corners - np.roll(corners, 1, axis=0)).min(axis=1).max() > 1:
        return False
    outside = np.full(small.shape[:2], 255, np.uint8)
    cv2.fillConvexPoly(outside, corners.round().astype(np.int32), (0,))
    counts = histogram(to_grey(small), outside)
    return bool(counts.max() > MOST * counts.sum())


def _from_above(image: Pixels, corners: Points) -> Frame:
    """The frame that maps these corners to a rectangle of the paper's true shape."""
    square = np.array(Box(0, 0, 1, 1).corners, np.float32)
    to_image: Matrix = np.asarray(
        cv2.getPerspectiveTransform(square, corners.astype(np.float32)), float
    )
    # Undoing the camera gives the sides' true lengths, which perspective has foreshortened.
    height, width = image.shape[:2]
    focal = FOCAL_LENGTH * np.hypot(width, height)
    camera = np.array([[focal, 0, width / 2], [0, focal, height / 2], [0, 0, 1]])
    sides = np.linalg.norm(np.linalg.solve(camera, to_image)[:, :2], axis=0)
    edges = np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)
    # The true shape lies between that and the shape as seen: the one nearest to common paper.
    low, high = sorted([sides[0] / sides[1], edges[::2].sum() / edges[1::2].sum()])
    aspect = np.clip(PAPER_ASPECT if low * high < 1 else 1 / PAPER_ASPECT, low, high)
    size = np.sqrt(cv2.contourArea(corners.astype(np.float32)) * np.array([aspect, 1 / aspect]))
    return followed_by(whole(image), np.diag([*size, 1]) @ np.linalg.inv(to_image), tuple(size))


def _has_text_outside(line_map: LineMap, frame: Frame) -> bool:
    """Whether what was taken for a desk is part of the page: a dark band with a title, say."""
    text = line_map.text(SHORTEST_LINE)
    return len(text.through(frame).lines) < len(text.lines)
