"""The steps that turn a framed page into dark ink on white, in order."""

from dataclasses import dataclass

import cv2
import numpy as np

from mirqam.core.cleanup.borders import find_borders
from mirqam.core.cleanup.contrast import ink_strength
from mirqam.core.cleanup.filters import is_speckled, noise_level, remove_specks, wiener
from mirqam.core.cleanup.ground import find_ground
from mirqam.core.cleanup.panels import find_panels, invert_panels
from mirqam.core.cleanup.raster import above, dilated, divided, enlarge, shrink, to_grey
from mirqam.core.cleanup.rim import Rim
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.survey import survey
from mirqam.core.cleanup.threshold import binarise, histogram_threshold
from mirqam.core.cleanup.warp import draw
from mirqam.core.cleanup.watermarks import fade_watermarks, tinted
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings

USUAL_SIZE = 30  # Pixels; assumed for a page that shows no text.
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
    found = survey(grey, False if Step.INVERSION in off else None, side=900)
    grey = ~grey if found.negative else grey
    size = max(found.size * found.factor or USUAL_SIZE, 8)
    grain = noise_level(grey, 2)
    if Step.NOISE not in off and grain > GRAINY:
        grey = wiener(grey, 3, 1.5 * grain)

    # Grounds and borders are broad, so they are found on a page with text about 10 pixels high.
    factor = min(2 ** max(0, round(np.log2(size / 9))), max(1, min(grey.shape) // 8))
    small = shrink(grey, factor)
    panels = [] if Step.INVERSION in off else find_panels(small, size / factor)
    if panels:
        grey = invert_panels(grey, panels, factor)
        small = shrink(grey, factor)
    rim = Rim.of(frame, factor, small.shape)
    ground = find_ground(small, size / factor, rim.mask)

    if Step.LIGHT in off:
        grey = grey.copy()
        ink = binarise(grey)
    else:
        darkness = ~divided(grey, enlarge(np.maximum(ground.white, 1), factor, grey.shape))
        if Step.BORDERS not in off:
            _wipe(darkness, ground.surround, factor, 0)
        if Step.BLEED not in off:
            fade_watermarks(darkness, tinted(image, frame), size)
        strength = ink_strength(darkness, size, noise_level(darkness, 2), Step.BLEED not in off)
        grey, ink = ~strength, above(strength, np.clip(histogram_threshold(strength[::4]), 80, 115))

    wiped = rim.beyond.copy()
    if Step.BORDERS not in off:
        wiped |= find_borders(above(shrink(ink, factor), 30), ground, rim, size / factor)
    _wipe(grey, wiped, factor, 255)
    _wipe(ink, wiped, factor, 0)
    if Step.NOISE not in off and is_speckled(ink):
        kept = remove_specks(ink)
        grey |= dilated(ink & ~kept, 3) & ~kept
        ink = kept
    shades = [*ground.shades, *(panel.box for panel in panels)]
    return CleanPage(
        grey, ink, off, _on_page(ground.pictures, factor, frame), _on_page(shades, factor, frame)
    )


def _wipe(image: Grey, small_mask: Grey, factor: int, value: int) -> None:
    if cv2.countNonZero(small_mask):
        mask = enlarge(small_mask, factor, image.shape, smooth=False)
        if value:
            image |= mask
        else:
            image &= ~mask


def _on_page(boxes: list[Box], factor: int, frame: Frame) -> tuple[Box, ...]:
    page = Box(0, 0, *frame.size)
    return tuple(Box(*(edge * factor for edge in box)).clipped(page) for box in boxes)
