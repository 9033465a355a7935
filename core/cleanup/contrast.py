"""Brings faded ink up to black, and fades out what only shows through the paper."""

import cv2
import numpy as np

from mirqam.core.cleanup.filters import noise_level
from mirqam.core.cleanup.hairlines import add_hairlines
from mirqam.core.cleanup.raster import above, as_bytes, blurred, dilated, divided, enlarge
from mirqam.core.cleanup.threshold import histogram, histogram_threshold, quantile, split_histogram
from mirqam.core.image import Grey

FAINTEST = 24  # The least darkness that can be ink, on paper with no grain.
# Of the darkest strokes' strength. Thin strokes never reach it all, and read better when black.
BLACK_FROM = 0.75


def separate_ink(darkness: Grey, size: float, bleed: bool) -> tuple[Grey, Grey]:
    """An evenly lit page at full contrast, and the mask of its ink."""
    grain = noise_level(darkness, 2)
    strength = _ink_strength(darkness, size, grain, bleed)
    # Otsu's level is capped, as it would break the hairlines of a page that is mostly bold.
    ink = above(strength, np.clip(histogram_threshold(strength[::4]), 80, 105))
    add_hairlines(ink, darkness, size)
    return ~as_bytes(cv2.convertScaleAbs(strength, alpha=1 / BLACK_FROM)), ink


def _ink_strength(darkness: Grey, size: float, grain: float, bleed: bool) -> Grey:
    """Darkness on a scale from the paper's 0 to 255 for the darkest strokes nearby.

    With `bleed`, pale marks among dark ones count as paper.
    """
    step = max(2, round(size / 3))
    peaks = dilated(darkness, step + 1)[step // 2 :: step, step // 2 :: step].copy()
    if not peaks.size:
        return darkness
    counts = histogram(peaks)
    blank = quantile(histogram(darkness[::8]), 0.4)
    least = blank + max(FAINTEST, 5 * grain)
    counts[: int(max(split_histogram(counts), least)) + 1] = 0
    if not counts.any():
        return np.zeros_like(darkness)
    usual = quantile(counts, 0.6)
    paper = blank + min(2 * grain + 2, 0.2 * (usual - blank))
    if bleed:
        paper = max(paper, _show_through(peaks, blank, usual))
    local = blurred(dilated(peaks, 9, 5), 5, 3)
    floor = max(paper + 0.55 * (usual - paper), min(2 * least - paper, usual))
    local = np.clip(local - paper, floor - paper, 1.15 * (usual - paper)).astype(np.uint8)
    full = enlarge(np.maximum(local, 1), step, darkness.shape)
    return divided(as_bytes(cv2.subtract(darkness, np.array([float(round(paper))]))), full)


def _show_through(peaks: Grey, blank: int, usual: int) -> float:
    """How dark the paper gets just beside the strokes. Grey text further off does not count."""
    strokes = above(peaks, (blank + usual) / 2)
    between = dilated(strokes, 7) & ~dilated(strokes, 3)
    return min(quantile(histogram(peaks, between), 0.85), blank + 0.3 * (usual - blank))
