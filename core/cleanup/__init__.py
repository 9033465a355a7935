"""From a source image to straight pages, and from a line in any colours to dark ink on white."""

from collections.abc import Callable

from mirqam.core.cleanup.cleaning import CleanPage, clean
from mirqam.core.cleanup.frame.framing import frames_seen
from mirqam.core.cleanup.frame.warp import straighten
from mirqam.core.cleanup.steps import FRAME_STEPS, Step
from mirqam.core.geometry import Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings

__all__ = ["FRAME_STEPS", "CleanPage", "Step", "clean", "find_frames", "frames_seen", "straighten"]


def find_frames(
    image: Pixels, settings: PageSettings, legibility: Callable[[Grey], float] | None = None
) -> list[Frame]:
    """`frames_seen` with the shipped networks. `legibility` scores a line from 0 to 1."""
    from mirqam.core import pipeline  # The networks belong to later stages.

    return pipeline.find_frames(image, settings, legibility)
