"""The clean-up steps, in order."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import cv2
import numpy as np

from mirqam.core.geometry import Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings


class Step(StrEnum):
    """What the user can switch off for a page."""

    ORIENTATION = "orientation"
    PERSPECTIVE = "perspective"
    SPREAD = "spread"
    SKEW = "skew"
    LIGHT = "light"
    INVERSION = "inversion"
    BORDERS = "borders"
    NOISE = "noise"
    CURVES = "curves"


@dataclass(frozen=True)
class CleanPage:
    grey: Grey  # Dark ink on white, of the frame's size: what the engines read.
    ink: Grey  # 255 where there is ink, else 0: what the layout is found from.


def find_frames(
    image: Pixels, settings: PageSettings, legibility: Callable[[Grey], float] | None = None
) -> list[Frame]:
    """The pages in an image, the right one first. `legibility` scores a line from 0 to 1."""
    size = image.shape[1], image.shape[0]
    return [Frame(size, size)]


def straighten(image: Pixels, frame: Frame) -> Pixels:
    """The page in its own colours, as the window shows it."""
    warped = cv2.warpPerspective(image, frame.matrix, frame.size, borderValue=(255, 255, 255))
    return np.asarray(warped, np.uint8)


def clean(image: Pixels, frame: Frame, settings: PageSettings) -> CleanPage:
    grey = image if image.ndim == 2 else np.asarray(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY))
    grey = straighten(grey, frame)
    _, ink = cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    return CleanPage(grey, np.asarray(ink, np.uint8))
