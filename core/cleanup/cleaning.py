"""A framed page, ready to have its lines found and cut out."""

from dataclasses import dataclass
from functools import cached_property

from mirqam.core.cleanup.frame.warp import draw
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Pixels
from mirqam.core.page import PageSettings


@dataclass(frozen=True, eq=False)
class CleanPage:
    """Tones are mended line by line, so the page keeps its colours."""

    source: Pixels
    frame: Frame
    steps_off: frozenset[str] = frozenset()

    @cached_property
    def pixels(self) -> Pixels:
        return draw(self.source, self.frame)

    @property
    def box(self) -> Box:
        return Box(0, 0, *self.frame.size)


def clean(image: Pixels, frame: Frame, settings: PageSettings) -> CleanPage:
    return CleanPage(image, frame, settings.steps_off)
