"""Homographies, and drawing a page through one.

Matrices act on continuous coordinates, in which the first pixel spans 0 to 1, as boxes do.
"""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.geometry import Box, Frame, project
from mirqam.core.image import Pixels, as_bytes, shrink

Matrix = NDArray[np.float64]
Points = NDArray[np.float64]


def scaling(factor: float) -> Matrix:
    return np.diag([factor, factor, 1.0])


def translation(x: float, y: float) -> Matrix:
    return np.array([[1, 0, x], [0, 1, y], [0, 0, 1.0]])


def rotation(degrees: float) -> Matrix:
    """A clockwise turn about the origin, exact for quarter turns."""
    cos, sin = (round(f(math.radians(degrees)), 12) for f in (math.cos, math.sin))
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1.0]])


def whole(image: Pixels) -> Frame:
    """The frame that shows an image as it is."""
    size = image.shape[1], image.shape[0]
    return Frame(size, size)


def followed_by(frame: Frame, matrix: Matrix, size: tuple[float, float]) -> Frame:
    """The frame that moves `frame`'s page through `matrix` onto a page of `size`."""
    product = matrix @ frame.matrix
    transform = tuple((product / product[2, 2] + 0.0).ravel().tolist())
    return Frame(frame.source_size, (max(1, int(size[0])), max(1, int(size[1]))), transform)


def scaled(frame: Frame, factor: float) -> Frame:
    return followed_by(frame, scaling(factor), (frame.size[0] * factor, frame.size[1] * factor))


def cropped(frame: Frame, box: Box) -> Frame:
    return followed_by(frame, translation(-box.left, -box.top), (box.width, box.height))


def turned(frame: Frame, quarters: int) -> Frame:
    """Turn a frame clockwise by quarter turns."""
    matrix = rotation(90 * quarters)
    corners = project(matrix, Box(0, 0, *frame.size).corners)
    width, height = np.ptp(corners, axis=0)
    return followed_by(frame, translation(*-corners.min(axis=0)) @ matrix, (width, height))


def straighten(image: Pixels, frame: Frame) -> Pixels:
    """Draw a page as the window shows it, with white beyond the source."""
    return draw(image, frame, cv2.BORDER_CONSTANT)


def draw(image: Pixels, frame: Frame, border: int = cv2.BORDER_REPLICATE) -> Pixels:
    """Draw the page of `frame`. The source's edge is continued, which adds no false edges."""
    reduction, across = frame.source_scale, frame.matrix[0]
    # Interpolation alone would skip pixels, and with them thin strokes.
    factor = 2 ** max(0, math.floor(math.log2(reduction * 1.05)))
    if abs(across[0] * across[1]) < 1e-9 and abs(reduction - round(reduction)) < 1e-6:
        factor = max(1, round(reduction))  # Square to the pixels, so whole blocks fit exactly.
    used = frame.box_to_source(Box(0, 0, *frame.size).grown(3)).clipped(
        Box(0, 0, *frame.source_size)
    )
    used = used if used.area else Box(0, 0, *frame.source_size)
    image = shrink(image[used.slices], factor)
    matrix = frame.matrix @ translation(used.left, used.top) @ scaling(factor)
    matrix = translation(-0.5, -0.5) @ matrix @ translation(0.5, 0.5)
    if np.allclose(matrix, np.eye(3)) and image.shape[1::-1] == frame.size:
        return image
    method = cv2.INTER_CUBIC if reduction < 0.8 else cv2.INTER_LINEAR
    white = 255, 255, 255
    if np.abs(matrix[2, :2]).max() > 1e-8:
        return as_bytes(cv2.warpPerspective(image, matrix, frame.size, None, method, border, white))
    return as_bytes(cv2.warpAffine(image, matrix[:2], frame.size, None, method, border, white))
