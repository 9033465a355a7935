"""A frame together with a survey of its page, so that each step can move it and look again."""

from dataclasses import dataclass

import numpy as np

from mirqam.core.cleanup.survey import Survey, survey_reduced
from mirqam.core.cleanup.warp import Matrix, draw, followed_by, scaling, translation, turned, whole
from mirqam.core.geometry import Frame, project


@dataclass(frozen=True)
class View:
    frame: Frame
    found: Survey

    @property
    def text_size(self) -> float:
        """In the frame's pixels."""
        return self.found.size * self.found.factor

    def turned(self, quarters: int) -> "View":
        if not quarters % 4:
            return self
        small = np.ascontiguousarray(np.rot90(self.found.grey, -quarters))
        return View(turned(self.frame, quarters), survey_reduced(small, self.found.factor))

    def reframed(self, about_centre: Matrix) -> Frame:
        """The frame with its page moved. It keeps its size, and grows only as its marks need."""
        middle = np.divide(self.frame.size, 2)
        matrix = about_centre @ translation(*-middle)
        marks = project(matrix, self.found.mark_corners * self.found.factor)
        low = np.minimum(-middle, marks.min(axis=0) - self.text_size)
        high = np.maximum(middle, marks.max(axis=0) + self.text_size)
        return followed_by(self.frame, translation(*-low) @ matrix, tuple(high - low))

    def through(self, frame: Frame) -> "View":
        """The same source in another frame, drawn from the reduced page."""
        if frame == self.frame:
            return self
        factor, small = self.found.factor, self.found.grey
        move = scaling(1 / factor) @ frame.matrix @ np.linalg.inv(self.frame.matrix)
        size = frame.size[0] / factor, frame.size[1] / factor
        small = draw(small, followed_by(whole(small), move @ scaling(factor), size))
        return View(frame, survey_reduced(small, factor))
