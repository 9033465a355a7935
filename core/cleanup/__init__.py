"""From a source image to straight pages of dark ink on white paper."""

from mirqam.core.cleanup.cleaning import CleanPage, Step, clean, find_frames, straighten

__all__ = ["CleanPage", "Step", "clean", "find_frames", "straighten"]
