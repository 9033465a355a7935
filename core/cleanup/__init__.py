"""From a source image to straight pages, and from a line in any colours to dark ink on white."""

from mirqam.core.cleanup.cleaning import CleanPage, clean
from mirqam.core.cleanup.frame.framing import find_frames
from mirqam.core.cleanup.frame.warp import straighten
from mirqam.core.cleanup.steps import FRAME_STEPS, Step

__all__ = ["FRAME_STEPS", "CleanPage", "Step", "clean", "find_frames", "straighten"]
