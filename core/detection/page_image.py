"""A straightened page's pixels, with the lines that the detector finds on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.mending import mended
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.detection.warp import cropped, draw, translation
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Pixels
from mirqam.core.page import Page, Zone, ZoneKind


@dataclass(frozen=True, eq=False)
class PageImage:
    """A straightened page in its own colours. Each line is made dark on white when it is cut."""

    source: Pixels
    frame: Frame
    steps_off: frozenset[str] = frozenset()
    finder: LineFinder | None = None  # Pass the one that found the page, to reuse its work.

    @classmethod
    def of(cls, source: Pixels, page: Page, finder: LineFinder | None = None) -> "PageImage":
        """The image of a page that was found in `source`."""
        return cls(source, page.frame, page.settings.steps_off, finder)

    @cached_property
    def pixels(self) -> Pixels:
        return draw(self.source, self.frame)

    @property
    def box(self) -> Box:
        return Box(0, 0, *self.frame.size)

    @cached_property
    def detections(self) -> Detections:
        """All that the detector marks on the page, before it is mended."""
        return (self.finder or LineFinder(self.source)).detect(self.frame)

    def detect(self, zone: Zone | None = None) -> Detections:
        """Find the lines to read in a zone, or on the whole page."""
        if zone is None:
            return mended(self.detections)
        box = zone.box.clipped(self.box)
        if zone.kind not in (ZoneKind.TEXT, ZoneKind.TABLE) or not box.area:
            return Detections([], [], [], [], [], [])
        found = self.detections.moved(np.eye(3), box)
        if not found.lines and not found.turned:  # A look at the box alone may show some.
            found = LineFinder(self.source).detect_alone(cropped(self.frame, box))
            found = found.moved(translation(box.left, box.top), box)
        # The sides of given cells part lines, whatever rules are printed.
        sides = (cell.box for cell in zone.cells)
        walls = [
            DetectedLine(np.array(side[1::2], float), np.full(2, side.left), 0, 1) for side in sides
        ]
        return mended(replace(found, down=walls or found.down))
