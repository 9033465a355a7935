"""Finds the sheet of paper in a photograph, and the frame that shows it from straight above."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    as_bytes,
    below,
    blurred,
    closed,
    components,
    dilated,
    divided,
    opened,
    outlines,
    ranked,
    selected,
    sharp_edges,
    thumbnail,
    to_grey,
    totals,
)
from mirqam.core.cleanup.survey import survey_reduced
from mirqam.core.cleanup.warp import Matrix, Points, followed_by, project, whole
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Ints, Pixels

SIDE = 480
LEAST_AREA = 0.06
PAPER_ASPECT = 0.707
FOCAL_LENGTH = 0.7  # Of a phone's camera, in diagonals of its picture.


def find_sheet(image: Pixels, insist: bool = False) -> Frame | None:
    """None where the paper fills the image. Unless `insist`, no line of text is ever cut off."""
    if min(image.shape[:2]) < 200:
        return None
    small = thumbnail(image, SIDE)
    paper = _printed_paper(small)
    corners = None if paper is None else _corners(paper)
    if corners is None:
        return None
    frame = _from_above(image, (corners + 0.5) * np.divide(image.shape[1::-1], small.shape[1::-1]))
    return frame if insist or not _has_text_outside(image, frame) else None


def _printed_paper(small: Pixels) -> Grey | None:
    """A mask of the smooth areas that bear print: the best one, and others of its colour."""
    ground = blurred(closed(small, 7), 3)
    tone = to_grey(ground)
    smooth = opened(~(sharp_edges(ground, 0.035) | below(tone, 0.22 * int(tone.max()))), 5)
    marks = below(divided(to_grey(small), tone), 205)
    labels, stats = components(smooth)
    printed = totals(labels, marks, len(stats))
    printed[0] = 0
    best = int(printed.argmax())
    if printed[best] < 60:
        return None
    colours = {
        label: np.array(cv2.mean(ground, (labels == label).view(np.uint8))[: ground[0, 0].size]) + 1
        for label in np.flatnonzero(printed > 0.03 * printed[best]).tolist()
    }
    beside = dilated((labels == best).view(np.uint8), 15) > 0
    chosen = np.zeros(len(stats), bool)
    for label, colour in colours.items():
        ratios = colour / colours[best]
        shaded = ratios.min() > 0.35 and bool((labels[beside] == label).any())
        chosen[label] = (shaded or ratios.min() > 0.8) and ratios.max() < 1.3 * ratios.min()
    return dilated(selected(labels, chosen), 3)


def _corners(paper: Grey) -> Points | None:
    """Clockwise from the top left. Sides that are out of the picture are supplied."""
    outline = np.vstack(outlines(paper))
    hull = cv2.convexHull(outline)
    area = cv2.contourArea(hull)
    if len(hull) < 4 or not LEAST_AREA < area / paper.size < 0.9:
        return None
    quad = _clockwise(np.asarray(cv2.approxPolyN(hull.astype(np.float32), 4), float).reshape(-1, 2))
    inner = outline[((outline > 1) & (outline < np.subtract(paper.shape[::-1], 2))).all(axis=1)]
    normals = [_side_normal(inner, quad[side], quad[(side + 1) % 4]) for side in range(4)]
    if sum(normal is not None for normal in normals) < 2:
        return None
    sides = np.array([_seen_or_supplied(normals, side) for side in range(4)])
    sides = _squared(sides)
    reach = (outline @ sides.T).max(axis=0)
    pairs = [[side - 1, side] for side in range(4)]
    if any(abs(np.linalg.det(sides[pair])) < 0.75 for pair in pairs):
        return None
    corners = np.array([np.linalg.solve(sides[pair], reach[pair]) for pair in pairs])
    shape = corners.astype(np.float32)
    return corners if cv2.isContourConvex(shape) and area > 0.7 * cv2.contourArea(shape) else None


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
    near = (np.abs(y) < 2 + 0.03 * length) & (x > 0) & (x < length)
    if len(set((x[near] // 2).tolist())) < 0.25 * length:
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
    if np.ptp(turns) > np.radians(1.5):
        return normals
    angles = turns.mean() + quarters - np.pi / 2
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)


def _from_above(image: Pixels, corners: Points) -> Frame:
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


def _has_text_outside(image: Pixels, frame: Frame) -> bool:
    """Whether what was taken for a desk is part of the page: a dark band with a title, say."""
    grey = to_grey(thumbnail(image, 1000))
    ratio = grey.shape[1] / image.shape[1]
    corners = frame.points_to_source(Box(0, 0, *frame.size).corners) * ratio
    # Turned with the sheet, the lines of the same page are level.
    dx, dy = corners[1] - corners[0] + corners[2] - corners[3]
    centre = grey.shape[1] / 2, len(grey) / 2
    turn = cv2.getRotationMatrix2D(centre, float(np.degrees(np.arctan2(dy, dx))), 1)
    grey = as_bytes(cv2.warpAffine(grey, turn, grey.shape[::-1], borderMode=cv2.BORDER_REPLICATE))
    corners = project(np.vstack([turn, [0, 0, 1]]), corners).astype(np.float32)
    for negative in (False, True):
        found = survey_reduced(grey, 1, negative)
        for line in found.lines:
            outside = cv2.pointPolygonTest(corners, line.centre, False) < 0
            if outside and _is_print(
                found.grey[line.grown(3).slices], found.text[line.grown(3).slices]
            ):
                return True
    return False


def _is_print(grey: Grey, text: Grey) -> bool:
    """Whether there are several marks, on a ground far evener than they are dark."""
    ground = grey[dilated(text, 3) == 0]
    if not ground.size or len(components(text)[1]) < 5 or text.mean() < 15:
        return False
    low, middle, high = (ranked(ground, part) for part in (0.1, 0.5, 0.9))
    contrast = middle - ranked(grey[text > 0], 0.25)
    return bool(contrast > max(50, 6 * (high - low)))
