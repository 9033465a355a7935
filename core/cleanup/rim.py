"""Where a framed page ends."""

from dataclasses import dataclass

import cv2
import numpy as np

from mirqam.core.geometry import Box, Frame, project
from mirqam.core.image import Grey


@dataclass(frozen=True)
class Rim:
    """Masks on the page reduced by some factor."""

    beyond: Grey  # The corners that the source does not reach.
    mask: Grey  # Those, and the page's outermost pixels.
    cut: Grey  # The outermost pixels at which the source goes on.

    @classmethod
    def of(cls, frame: Frame, factor: int, shape: tuple[int, ...]) -> "Rim":
        def outside(source: Box) -> Grey:
            corners = project(frame.matrix, source.corners) / factor - 0.5
            mask = np.full(shape, 255, np.uint8)
            # A strong perspective may throw the source's corners behind the camera.
            if (np.column_stack([source.corners, np.ones(4)]) @ frame.matrix[2]).min() <= 0:
                return ~mask
            cv2.fillConvexPoly(mask, corners.clip(-1e6, 1e6).round().astype(np.int32), (0,))
            return mask

        source = Box(0, 0, *frame.source_size)
        outermost = np.full(shape, 255, np.uint8)
        outermost[1:-1, 1:-1] = 0
        beyond = outside(source)
        well_inside = ~outside(source.grown(-max(frame.source_size) // 50))
        return cls(beyond, beyond | outermost, outermost & well_inside)
