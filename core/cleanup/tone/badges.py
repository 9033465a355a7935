"""A figure in a disc, or a word on a patch, is a hole in what looks like ink."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.cleanup.raster import as_bytes, dilated, eroded, ranked
from mirqam.core.image import Flags, Grey, Pixels

SMALLEST = 0.56  # In the line image's heights. No letter is both so large and so plump.
PLUMP = 0.68  # The share of its box that a badge fills.
SOLID = 0.6, 0.97  # The shares of a badge that its lettering may leave.
HOLE = 0.6  # Against the badge's own ink.


def badges_in(colours: Pixels, ink: Grey) -> Iterator[tuple[Flags, Grey]]:
    """What each covers, and its lettering as ink on a line that is otherwise blank."""
    mask = as_bytes(cv2.threshold(ink, 0, 255, cv2.THRESH_OTSU)[1])
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        _, _, width, height = cv2.boundingRect(outline)
        area = cv2.contourArea(outline) if min(width, height) > SMALLEST * len(ink) else 0
        if area > PLUMP * width * height:
            hull = cv2.convexHull(outline)  # A letter's tail may break the edge.
            shape = as_bytes(cv2.fillPoly(np.zeros_like(ink), [hull], (255,)))
            own = ink[shape > 0]
            if SOLID[0] < np.mean(own > HOLE * ranked(own, 0.5)) < SOLID[1]:
                inside = eroded(shape, 3 + len(ink) // 30)
                yield dilated(shape, 5) > 0, apart_from(colours[shape > 0], colours) & inside


def apart_from(ground: Pixels, colours: Pixels) -> Grey:
    """How far each pixel is from the ground's median colour, in the channel that differs most."""
    usual = np.median(ground.reshape(-1, colours.shape[2]), axis=0).astype(np.int16)
    return as_bytes(np.abs(np.moveaxis(colours, 2, 0) - usual[:, None, None]).max(axis=0))
