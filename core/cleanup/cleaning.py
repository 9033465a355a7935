"""A framed page, ready to have its lines found and cut out."""

from dataclasses import dataclass
from functools import cached_property

from mirqam.core.cleanup.frame.warp import draw
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.tone.ink import is_negative, whitened
from mirqam.core.cleanup.tone.threshold import binarise
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings


@dataclass(frozen=True, eq=False)
class CleanPage:
    """Tones are mended line by line, so the page keeps its colours."""

    source: Pixels
    frame: Frame
    steps_off: frozenset[str] = frozenset()
    # Always empty, for older callers: pictures are zones now, and shades are not removed.
    pictures: tuple[Box, ...] = ()
    shades: tuple[Box, ...] = ()

    @cached_property
    def pixels(self) -> Pixels:
        return draw(self.source, self.frame)

    @cached_property
    def grey(self) -> Grey:
        """For callers that want one image: dark ink on evenly white paper."""
        negative = Step.INVERSION not in self.steps_off and is_negative(self.pixels)
        return whitened(~self.pixels if negative else self.pixels)

    @cached_property
    def ink(self) -> Grey:
        return binarise(self.grey)

    @property
    def box(self) -> Box:
        return Box(0, 0, *self.frame.size)


def clean(image: Pixels, frame: Frame, settings: PageSettings) -> CleanPage:
    return CleanPage(image, frame, settings.steps_off)
