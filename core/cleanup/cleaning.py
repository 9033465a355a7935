"""The steps that turn a framed page into dark ink on white, in order."""

from dataclasses import dataclass

import numpy as np

from mirqam.core.cleanup.borders import find_borders
from mirqam.core.cleanup.clutter import is_clutter
from mirqam.core.cleanup.contrast import separate_ink
from mirqam.core.cleanup.filters import despeckled, noise_level, wiener
from mirqam.core.cleanup.ground import Ground, find_ground
from mirqam.core.cleanup.panels import find_panels, invert_panels
from mirqam.core.cleanup.raster import (
    above,
    blurred,
    divided,
    enlarge,
    runs,
    shrink,
    thumbnail,
    to_grey,
)
from mirqam.core.cleanup.rim import Rim
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.survey import Survey, survey
from mirqam.core.cleanup.threshold import binarise
from mirqam.core.cleanup.warp import draw
from mirqam.core.cleanup.watermarks import fade_watermarks, tinted
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings

SURVEY_SIDE = 900
USUAL_SIZE = 30  # Pixels; assumed for a page that shows no text.
SNIPPET = 6  # In text sizes. A narrower image was cut round its words, and has no borders.
GRAINY = 3.0  # Grey levels of noise from which smoothing helps.


@dataclass(frozen=True, eq=False)
class CleanPage:
    grey: Grey  # Dark ink on white, of the frame's size: what the engines read.
    ink: Grey  # 255 where there is ink, else 0: what the layout is found from.
    steps_off: frozenset[str] = frozenset()
    pictures: tuple[Box, ...] = ()  # Those in continuous tone; drawings are only ink.
    shades: tuple[Box, ...] = ()  # Tinted and dark rectangles, which are now white.


def clean(image: Pixels, frame: Frame, settings: PageSettings) -> CleanPage:
    off = settings.steps_off
    grey = draw(to_grey(image), frame)
    found = survey(grey, False if Step.INVERSION in off else None, SURVEY_SIDE)
    grey = ~grey if found.negative else grey
    size = max(found.size * found.factor or USUAL_SIZE, 8)
    if min(grey.shape) < max(SNIPPET * size, max(grey.shape) / 4):
        off |= {Step.BORDERS}
    grain = noise_level(grey, 2)
    if Step.NOISE not in off and grain > GRAINY:
        grey = wiener(grey, 3, 1.5 * grain)

    factor = _reduction(grey, size)
    small = shrink(grey, factor)
    panels = [] if Step.INVERSION in off else find_panels(small, size / factor)
    if panels:
        grey = invert_panels(grey, panels, factor)
        small = shrink(grey, factor)
    rim = Rim.of(frame, factor, small.shape)
    ground = find_ground(small, size / factor, rim.mask)

    if Step.LIGHT in off:
        grey, ink = grey.copy(), binarise(grey)
    else:
        darkness = _darkness(grey, ground, factor, Step.BORDERS not in off)
        if Step.BLEED not in off:
            fade_watermarks(darkness, tinted(image, frame), size)
        grey, ink = separate_ink(darkness, size, Step.BLEED not in off)

    _wipe(rim.beyond, factor, ink, grey)
    if Step.BORDERS not in off:
        borders = find_borders(above(shrink(ink, factor), 30), ground, rim, size / factor)
        _wipe(borders, factor, ink, grey)
    if Step.NOISE not in off:
        if not panels and _is_unwritten(found, grain, off):
            photo = (Box(0, 0, *frame.size),) if _has_broad_tones(small) else ()
            return CleanPage(grey, np.zeros_like(ink), settings.steps_off, photo)
        grey, ink = despeckled(grey, ink, size)
    shades = [*ground.shades, *(panel.box for panel in panels)]
    pictures, shaded = (_on_page(boxes, factor, frame) for boxes in (ground.pictures, shades))
    return CleanPage(grey, ink, settings.steps_off, pictures, shaded)


def _reduction(grey: Grey, size: float) -> int:
    """Grounds and borders are broad, so they are found on a page with text about 9 pixels high."""
    return int(min(2 ** max(0, round(np.log2(size / 9))), max(1, min(grey.shape) // 8)))


def _darkness(grey: Grey, ground: Ground, factor: int, without_surround: bool) -> Grey:
    """How much darker each pixel is than the ground under it."""
    darkness = ~divided(grey, enlarge(np.maximum(ground.white, 1), factor, grey.shape))
    if without_surround:
        _wipe(ground.surround, factor, darkness)
    return darkness


def _is_unwritten(found: Survey, grain: float, off: frozenset[str]) -> bool:
    if not found.size:
        # In a snippet, the edges of the letters are many enough to pass for grain.
        return grain > GRAINY and min(found.grey.shape) > SNIPPET * USUAL_SIZE
    # Lines that have been left askew or on their side would pass for clutter.
    return not off & {Step.SKEW, Step.ORIENTATION} and is_clutter(found)


def _has_broad_tones(small: Grey) -> bool:
    return bool(thumbnail(blurred(small, 9), 50).std() > 12)


def _wipe(small_mask: Grey, factor: int, ink: Grey, grey: Grey | None = None) -> None:
    """Make paper of what the reduced mask covers, in place."""
    for first, last in runs(small_mask.max(axis=1) > 0):
        rows = slice(first * factor, last * factor if last < len(small_mask) else None)
        mask = enlarge(small_mask[first:last], factor, ink[rows].shape, smooth=False)
        ink[rows] &= ~mask
        if grey is not None:
            grey[rows] |= mask


def _on_page(boxes: list[Box], factor: int, frame: Frame) -> tuple[Box, ...]:
    page = Box(0, 0, *frame.size)
    return tuple(box.scaled(factor).clipped(page) for box in boxes)
