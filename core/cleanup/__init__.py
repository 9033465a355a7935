"""From a source image to straight pages of dark ink on white paper."""

from mirqam.core.cleanup.cleaning import CleanPage, clean
from mirqam.core.cleanup.framing import find_frames
from mirqam.core.cleanup.steps import FRAME_STEPS, Step
from mirqam.core.cleanup.warp import straighten

__all__ = ["FRAME_STEPS", "CleanPage", "Step", "clean", "find_frames", "straighten"]
