"""Thinning, scaling and slant correction."""

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Floats, Grey

SIDE = 16
_STEEPEST = np.radians(30)
_HALVINGS = 5


def thin(ink: Grey) -> Grey:
    """The skeleton, one pixel wide, by Zhang and Suen's method."""
    from skimage.morphology import skeletonize

    return np.asarray(skeletonize(ink > 0)).view(np.uint8)  # type: ignore[no-untyped-call]


def clip(ink: Grey) -> Grey:
    """Trim the blank margins off a glyph."""
    left, top, width, height = cv2.boundingRect(ink)
    return ink[top : top + height, left : left + width] if width else ink


def shades(ink: Grey, width: int, height: int) -> Floats:
    """The share of ink in each cell of a grid."""
    cells = cv2.resize(ink.astype(np.float32), (width, height), interpolation=cv2.INTER_AREA)
    return np.asarray(cells, np.float32)


def to_square(skeleton: Grey) -> Grey:
    """Stretch a skeleton to 16 × 16. A cell with any ink is ink, or thin lines would break."""
    return (shades(clip(skeleton), SIDE, SIDE) > 0).view(np.uint8)


def find_slants(squares: Grey) -> Table:
    """For each of a stack of images, the angle of the shear that makes it narrowest.

    The width is convex in the shear, so a binary search on its slope finds the least.
    """
    columns, rows = np.arange(squares.shape[2]), _rows_from_middle(squares)
    firsts = np.where(squares, columns, np.inf).min(axis=2)
    lasts = np.where(squares, columns, -np.inf).max(axis=2)

    def width(angles: Table) -> Table:
        shifts = np.tan(angles)[:, None] * rows
        return np.asarray((lasts - shifts).max(axis=1) - (firsts - shifts).min(axis=1))

    low, high = np.full(len(squares), -_STEEPEST), np.full(len(squares), _STEEPEST)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        widens = width(middle + 1e-3) > width(middle)
        low, high = np.where(widens, low, middle), np.where(widens, middle, high)
    found = (low + high) / 2
    return np.where(width(found) < width(np.zeros_like(found)) - 0.5, found, 0.0)


def correct_slant(squares: Grey) -> Grey:
    """Shear each image of a stack upright, on a wider ground so that nothing is lost."""
    count, height, width = squares.shape
    shifts = np.rint(np.tan(find_slants(squares))[:, None] * _rows_from_middle(squares)).astype(int)
    margin = int(np.ceil(np.tan(_STEEPEST) * height / 2))
    upright = np.zeros((count, height, width + 2 * margin), np.uint8)
    np.put_along_axis(upright, np.arange(width) + margin - shifts[..., None], squares, axis=2)
    return upright


def _rows_from_middle(squares: Grey) -> Table:
    return np.asarray(np.arange(squares.shape[1]) - (squares.shape[1] - 1) / 2)
