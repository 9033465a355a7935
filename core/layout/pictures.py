"""Finds drawings and photographs."""

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.layout.blobs import Blobs, Flags


def find_pictures(blobs: Blobs, size: float) -> tuple[list[Box], Flags]:
    """The pictures, and the blobs that are part of one."""
    seeds = (blobs.area > 0) & (blobs.height > 6 * size)
    boxes = [blobs.box(index) for index in np.flatnonzero(seeds)]
    return boxes, seeds
