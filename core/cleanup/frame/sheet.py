"""Finds the sheet of paper in a photograph, and the frame that shows it from straight above."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.cleanup.frame.quad import find_corners
from mirqam.core.cleanup.frame.view import View
from mirqam.core.cleanup.frame.warp import Matrix, Points, followed_by, whole
from mirqam.core.cleanup.raster import (
    above,
    below,
    blurred,
    closed,
    components,
    dilated,
    divided,
    eroded,
    mask_of,
    selected,
    sharp_edges,
    thumbnail,
    to_grey,
    totals,
)
from mirqam.core.cleanup.tone.threshold import histogram
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels

SIDE = 480
PAPER_ASPECT = 0.707
FOCAL_LENGTH = 0.7  # Of a phone's camera, in diagonals of its picture.
SHORTEST_LINE = 4  # In line heights. Anything shorter beside the sheet is taken for clutter.


def find_sheet(image: Pixels, view: View, insist: bool) -> Frame | None:
    """None where the paper fills the image. Unless `insist`, no line of text is ever cut off."""
    if min(image.shape[:2]) < 200:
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
    ground = blurred(closed(small, 7), 3)
    tone = to_grey(ground)
    smooth = ~(sharp_edges(ground, 0.035) | below(tone, 0.22 * int(tone.max())))
    even = divided(to_grey(small), tone)
    if cv2.countNonZero(smooth) > 0.995 * smooth.size:
        return
    # The wider gap stops paper from leaking into a desk of nearly its own colour.
    found = [_printed_paper(ground, even, smooth, gap) for gap in (5, 13)]
    for kind, least_sides in ((0, 4), (1, 4), (1, 2)):
        yield from ((masks[kind], least_sides) for masks in found if masks)


def _printed_paper(ground: Pixels, even: Grey, smooth: Grey, gap: int) -> tuple[Grey, Grey] | None:
    """The smooth area that bears most print; and that with those that a shadow may have cut off.

    Edges count as closed across openings narrower than `gap`.
    """
    labels, stats = components(eroded(smooth, gap))
    marks, plain = (
        totals(labels, mask, len(stats)) for mask in (below(even, 205), above(even, 245))
    )
    # A grained desk has marks too, but little plain ground between them.
    printed = marks * (plain / np.maximum(stats[:, 4], 1)) ** 3
    printed[0] = 0
    best = int(printed.argmax())
    if not best or marks[best] < 60:
        return None
    main = mask_of(labels == best)
    colours = {
        label: np.array(cv2.mean(ground, (labels == label).view(np.uint8))[: ground[0, 0].size]) + 1
        for label in np.flatnonzero(printed > 0.03 * printed[best]).tolist()
    }
    beside = dilated(main, 2 * gap + 15) > 0
    chosen = np.zeros(len(stats), bool)
    for label, colour in colours.items():
        ratios = colour / colours[best]
        shaded = ratios.min() > 0.35 and bool((labels[beside] == label).any())
        chosen[label] = (shaded or ratios.min() > 0.8) and ratios.max() < 1.3 * ratios.min()
    return dilated(main, gap + 2), dilated(selected(labels, chosen), gap + 2)


def _is_drawn(small: Pixels, corners: Points) -> bool:
    """Whether the shape is square to the image and on one flat colour, as on a slide."""
    if np.abs(corners - np.roll(corners, 1, axis=0)).min(axis=1).max() > 1:
        return False
    outside = np.full(small.shape[:2], 255, np.uint8)
    cv2.fillConvexPoly(outside, corners.round().astype(np.int32), (0,))
    counts = histogram(to_grey(small), outside)
    return bool(counts.max() > 0.5 * counts.sum())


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
