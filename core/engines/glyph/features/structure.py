"""Jaber's sixteen features of a skeleton, and four groups by the secondary component."""

from collections.abc import Sequence
from enum import IntEnum

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.glyph.segmentation.normaliser import clip, thin
from mirqam.core.image import Grey

NAMES = tuple(f"F{number}" for number in range(1, 17))

_SQUARE = np.ones((2, 2), np.uint8)
_QUAD_BITS = np.array([[1, 2], [4, 8]], np.float32)
# What each 2 × 2 pattern adds to four times the Euler number, with 8-connected ink.
_QUAD_WORTH = np.array([0, 1, 1, 0, 1, 0, -2, -1, 1, -2, 0, -1, 0, -1, -1, 0])
_OVER, _UNDER = [0, 2, 0, 1, 0, 1], [1, 3, 2, 3, 3, 2]


class Group(IntEnum):
    """Where a letter's dots or hamza are."""

    NONE = 0
    ABOVE = 1
    BELOW = 2
    MIDDLE = 3


def skeleton_of(ink: Grey) -> Grey:
    """Clip a glyph, close it with a 2 × 2 square, and thin it."""
    framed = _framed(clip(ink))
    closed = cv2.erode(cv2.dilate(framed, _SQUARE), _SQUARE, anchor=(0, 0))
    return thin(np.asarray(closed, np.uint8)[1:-1, 1:-1])


def structural_features(inks: Sequence[Grey]) -> Table:
    counts = np.array([_counts(skeleton_of(ink)) for ink in inks], float)
    height, width, across, down, parts, euler = counts[:, :6].T
    black, white = counts[:, 6:10], counts[:, 10:] - counts[:, 6:10]
    return np.column_stack(
        [
            height / width,
            _ratio(black.sum(axis=1), white.sum(axis=1)),
            across,
            down,
            _ratio(black, white),
            _ratio(black[:, _OVER], black[:, _UNDER]),
            parts,
            euler,
        ]
    )


def evened(features: Table) -> Table:
    """Take the logarithm of the ratios and counts, whose errors grow with their size."""
    return np.column_stack([np.log(features[:, :14] + 0.05), features[:, 14:]])


def euler_number(ink: Grey) -> int:
    quads = cv2.filter2D(_framed(ink), -1, _QUAD_BITS, borderType=cv2.BORDER_CONSTANT)
    return int(_QUAD_WORTH[np.asarray(quads, np.uint8)].sum()) // 4


def group_of(ink: Grey) -> Group:
    count, _, found, centres = cv2.connectedComponentsWithStats(ink)
    if count <= 2:
        return Group.NONE
    stats = np.asarray(found)[1:]
    body = int(stats[:, 4].argmax())
    weights = stats[:, 4] * (np.arange(count - 1) != body)
    depth = (centres[1:, 1] @ weights / weights.sum() - stats[body, 1]) / stats[body, 3]
    return Group.ABOVE if depth < 0.3 else Group.BELOW if depth > 0.9 else Group.MIDDLE


def _counts(skeleton: Grey) -> list[int]:
    height, width = skeleton.shape
    framed = _framed(skeleton)
    across = int(np.count_nonzero(framed[:, 1:] != framed[:, :-1]))
    down = int(np.count_nonzero(framed[1:] != framed[:-1]))
    parts = cv2.connectedComponents(framed)[0] - 1
    halves = skeleton[: height // 2], skeleton[height // 2 :]
    regions = [part for half in halves for part in (half[:, : width // 2], half[:, width // 2 :])]
    black, sizes = map(int, map(np.count_nonzero, regions)), (region.size for region in regions)
    return [height, width, across, down, parts, euler_number(skeleton), *black, *sizes]


def _framed(ink: Grey) -> Grey:
    return np.asarray(cv2.copyMakeBorder(ink, 1, 1, 1, 1, cv2.BORDER_CONSTANT), np.uint8)


def _ratio(over: Table, under: Table) -> Table:
    """Divide counts. The paper leaves an empty region undefined; it counts as one pixel here."""
    return over / np.maximum(under, 1)
