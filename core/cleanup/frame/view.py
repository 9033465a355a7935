"""A frame together with the lines of its page, so that each step can move both."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mirqam.core.cleanup.frame.warp import Matrix, followed_by, translation
from mirqam.core.cleanup.raster import weighted_median
from mirqam.core.geometry import Box, Frame, project
from mirqam.core.image import Reals

ROOM = 1.5  # In line heights, round the text of a page that has to grow.


@dataclass(frozen=True, eq=False)
class View:
    frame: Frame
    lines: Reals  # For each line, the x and y of its left end, its middle and its right end.
    heights: Reals  # Of each line's body. A rule is given as a line of no height.
    sideways: bool = False  # Whether most of the writing runs up or down, and is not in `lines`.

    @property
    def lengths(self) -> Reals:
        return np.asarray(np.hypot(*(self.lines[:, 2] - self.lines[:, 0]).T))

    @property
    def line_height(self) -> float:
        """The usual one, or 0 on a page with no text."""
        text = self.heights > 0
        return weighted_median(self.heights[text], self.lengths[text] / self.heights[text])

    def text(self, least_length: float = 0) -> "View":
        """Without rules, or lines shorter than so many times their height."""
        kept = (self.heights > 0) & (self.lengths >= least_length * self.heights)
        return View(self.frame, self.lines[kept], self.heights[kept])

    def through(self, frame: Frame) -> "View":
        """The lines that fall within another frame of the same source."""
        matrix = frame.matrix @ np.linalg.inv(self.frame.matrix)
        lines = project(matrix, self.lines.reshape(-1, 2)).reshape(-1, 3, 2)
        feet = project(matrix, self.lines[:, 1] + np.outer(self.heights, (0, 1)))
        heights = np.hypot(*(feet - lines[:, 1]).T) * (self.heights > 0)
        inside = ((lines[:, 1] >= 0) & (lines[:, 1] <= frame.size)).all(axis=1)
        return View(frame, lines[inside], heights[inside], self.sideways)

    def moved(self, about_centre: Matrix, keep_corners: bool = False) -> "View":
        """The page keeps its size, and grows only as its lines need, or its corners."""
        middle, room = np.divide(self.frame.size, 2), ROOM * self.line_height
        matrix = about_centre @ translation(*-middle)
        kept = Box(0, 0, *self.frame.size).corners if keep_corners else self.text().lines
        points = project(matrix, np.reshape(kept, (-1, 2)))
        low = np.minimum(-middle, points.min(axis=0, initial=0) - room)
        high = np.maximum(middle, points.max(axis=0, initial=0) + room)
        return self.through(followed_by(self.frame, translation(*-low) @ matrix, tuple(high - low)))


Look = Callable[[Frame], View]  # Finds the lines of the source in a frame.
