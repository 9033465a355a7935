"""Finds a figure in a disc, or on a patch too small to be its ground, in what looks like ink."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import as_bytes, dilated, eroded
from mirqam.core.image import Grey, Pixels

SMALLEST = 0.56  # In the line image's heights. No letter is both so large and so plump.
PLUMP = 0.68  # The share of its box that a badge fills.
CONVEX = 0.88  # And of its hull. A shadow has letters sticking out of it.
LETTERED = 0.03, 0.33  # The shares of it that its lettering may fill.
LEAST_CONTRAST = 30  # In grey levels.


def with_badges_lettered(colours: Pixels, ink: Grey, whole: Grey) -> Grey:
    """The `whole` line's ink, with just its lettering wherever the main `ink` shows a badge."""
    mask = as_bytes(cv2.threshold(ink, 0, 255, cv2.THRESH_OTSU)[1])
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        _, _, width, height = cv2.boundingRect(outline)
        area = cv2.contourArea(outline) if min(width, height) > SMALLEST * len(ink) else 0
        if area <= PLUMP * width * height:
            continue
        hull = cv2.convexHull(outline)  # A letter's tail may break the edge.
        if area > CONVEX * cv2.contourArea(hull):
            shape = as_bytes(cv2.fillPoly(np.zeros_like(ink), [hull], (255,)))
            lettering = _apart(colours, shape) & eroded(shape, 3 + len(ink) // 30)
            least = max(LEAST_CONTRAST, lettering.max() / 2)
            if LETTERED[0] < np.mean(lettering[shape > 0] > least) < LETTERED[1]:
                whole = np.where(dilated(shape, 5), lettering, whole)
    return whole


def _apart(colours: Pixels, shape: Grey) -> Grey:
    """How far each pixel is from the shape's median colour, in the channel that differs most."""
    usual = np.median(colours[shape > 0], axis=0).astype(np.int16)
    return as_bytes(np.abs(np.moveaxis(colours, 2, 0) - usual[:, None, None]).max(axis=0))
