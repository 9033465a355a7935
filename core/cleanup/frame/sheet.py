"""Finds the sheet of paper in a photograph, and the frame that shows it from straight above."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.cleanup.frame.quad import find_corners
from mirqam.core.cleanup.frame.view import View
from mirqam.core.cleanup.frame.warp import Matrix, Points, followed_by, whole
from mirqam.core.cleanup.raster import (
    below,
    blurred,
    closed,
    components,
    dilated,
    divided,
    eroded,
    mask_of,
    sharp_edges,
    thumbnail,
    to_grey,
)
from mirqam.core.cleanup.tone.threshold import histogram
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels

SMALLEST_PHOTO = 200  # Pixels.
SIDE = 480  # Of the thumbnail in which the sheet is sought, and the next three are measured.
WIDEST_STROKE = 7
GAPS = 5, 13
FEWEST_MARKS = 60
MARKED, PLAIN = 205, 245  # Grey levels, with the ground made white.
STEP, DARKEST = 0.035, 0.22  # In tone: at the paper's edge, and against the lightest ground.
ALL, MOST = 0.995, 0.5  # Shares of an area.
PAPER_ASPECT = 0.707
FOCAL_LENGTH = 0.7  # Of a phone's camera, in diagonals of its picture.
SHORTEST_LINE = 4  # In line heights. Anything shorter beside the sheet is taken for clutter.


def find_sheet(image: Pixels, view: View, insist: bool) -> Frame | None:
    """None where the paper fills the image. Unless `insist`, no line of text is ever cut off."""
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
            if not _has_text_outside(view, frame):
                return frame
    return frame if insist else None


def _candidates(small: Pixels) -> Iterator[tuple[Grey, int]]:
    """Masks that may be the sheet, each with how many of its sides must be seen to trust it."""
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


def _is_drawn(small: Pixels, corners: Points) -> bool:
    """Whether the shape is square to the image and on one flat colour, as on a slide."""
    if np.abs(corners - np.roll(corners, 1, axis=0)).min(axis=1).max() > 1:
        return False
    outside = np.full(small.shape[:2], 255, np.uint8)
    cv2.fillConvexPoly(outside, corners.round().astype(np.int32), (0,))
    counts = histogram(to_grey(small), outside)
    return bool(counts.max() > MOST * counts.sum())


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


def _has_text_outside(view: View, frame: Frame) -> bool:
    """Whether what was taken for a desk is part of the page: a dark band with a title, say."""
    text = view.text(SHORTEST_LINE)
    return len(text.through(frame).lines) < len(text.lines)
