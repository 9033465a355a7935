"""Finds the frames of the pages in an image, from where its lines run."""

import math

import numpy as np

from mirqam.core.cleanup.frame.margins import with_upright_margins
from mirqam.core.cleanup.frame.orientation import Legibility, right_way_up
from mirqam.core.cleanup.frame.sheet import find_sheet
from mirqam.core.cleanup.frame.skew import levelled, roughly_levelled
from mirqam.core.cleanup.frame.spread import split_spread
from mirqam.core.cleanup.frame.view import Look, View
from mirqam.core.cleanup.frame.warp import scaled, turned, whole
from mirqam.core.cleanup.raster import to_grey
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.tone.threshold import histogram
from mirqam.core.geometry import Frame
from mirqam.core.image import Pixels
from mirqam.core.page import PageSettings, PageType

# Line heights in pixels. Small text is enlarged so that its letters can be boxed and thresholded.
SMALL_LINE = 28
GOOD_LINE = 38  # The recogniser gains nothing from more.
MOST_ENLARGED = 4
EVEN_SHARE = 0.5  # Of the pixels, in one grey level.
SMALL_PAGE = 2_000_000  # Pixels. Such a page is never reduced.
MOST_PIXELS = 16_000_000  # For a page that is enlarged, or that shows no text.


def find_frames(
    image: Pixels, settings: PageSettings, look: Look, legibility: Legibility
) -> list[Frame]:
    """The pages in an image, the right one first."""
    off, page_type = settings.steps_off, settings.page_type
    if page_type is PageType.LINE:
        off |= {Step.PERSPECTIVE, Step.ORIENTATION, Step.SPREAD}
    view, perspective = look(whole(image)), Step.PERSPECTIVE not in off
    sheet = find_sheet(image, view, page_type is PageType.PHOTO) if perspective else None
    if sheet:
        view = look(sheet)
    elif Step.SKEW not in off:
        view = roughly_levelled(view, look)
    if Step.ORIENTATION not in off:
        view = right_way_up(image, view, look, legibility)
    if settings.quarter_turns % 4:
        view = look(turned(view.frame, settings.quarter_turns))
    views = [] if Step.SPREAD in off else split_spread(image, view, page_type)
    views = views or [view]
    if Step.SKEW not in off:
        views = [levelled(view, converging=perspective) for view in views]
    if perspective and not sheet and len(views) == 1 and not _is_evenly_lit(image):
        views = [with_upright_margins(views[0])]
    return [view.frame if Step.SCALE in off else scaled(view.frame, _scale(view)) for view in views]


def _is_evenly_lit(image: Pixels) -> bool:
    """As a page from a program or a scanner is, and no photograph."""
    counts = histogram(to_grey(np.ascontiguousarray(image[::16, ::16])))
    return bool(counts.max() > EVEN_SHARE * counts.sum())


def _scale(view: View) -> float:
    """Whole factors are fast and blur nothing."""
    pixels, height = math.prod(view.frame.size), view.line_height
    room = math.sqrt(MOST_PIXELS / pixels)
    if not height:
        return 1 / math.ceil(1 / room)
    if height < SMALL_LINE:
        return max(1, min(math.ceil(SMALL_LINE / height), int(room), MOST_ENLARGED))
    return 1 / max(1, int(height / GOOD_LINE)) if pixels > SMALL_PAGE else 1
