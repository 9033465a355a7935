"""Finds where the pages lie in an image: the steps that move, turn and scale."""

import math

import numpy as np

from mirqam.core.cleanup.clutter import is_clutter
from mirqam.core.cleanup.filters import stroke_width
from mirqam.core.cleanup.margins import with_upright_margins
from mirqam.core.cleanup.orientation import Legibility, right_way_up
from mirqam.core.cleanup.raster import closed, divided, to_grey
from mirqam.core.cleanup.sheet import find_sheet
from mirqam.core.cleanup.skew import directions, is_sideways, levelled
from mirqam.core.cleanup.spread import split_spread
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.survey import survey
from mirqam.core.cleanup.threshold import binarise
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import draw, scaled, whole
from mirqam.core.geometry import Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageSettings, PageType

# Text sizes in pixels. Small text is enlarged so that its dots and gaps survive a threshold.
SMALL_TEXT = 21
GOOD_TEXT = 26
LARGE_TEXT = 52
LEAST_REDUCED = 23  # The recogniser gains nothing from more.
MOST_STROKES = 14  # Text is at most so many times as high as its pen is thick.
USUAL_PIXELS = 4_500_000
MOST_PIXELS = 16_000_000  # For a page that is enlarged, or that shows no text.


def find_frames(
    image: Pixels, settings: PageSettings, legibility: Legibility | None = None
) -> list[Frame]:
    """The pages in an image, the right one first. `legibility` scores a line from 0 to 1."""
    off, page_type = settings.steps_off, settings.page_type
    if page_type is PageType.LINE:
        off |= {Step.PERSPECTIVE, Step.ORIENTATION, Step.SPREAD}
    sheet = None if Step.PERSPECTIVE in off else find_sheet(image, page_type is PageType.PHOTO)
    grey, frame = to_grey(image), sheet or whole(image)
    view = View(frame, survey(draw(grey, frame)))
    grey = ~grey if view.found.negative else grey
    view = _upright(grey, view, off, legibility).turned(settings.quarter_turns)
    halves = [] if Step.SPREAD in off else split_spread(view, page_type)
    frames = [_level(view.through(half), 0, off) for half in halves]
    if not frames:
        frames = [view.frame if sheet or Step.PERSPECTIVE in off else with_upright_margins(view)]
    if Step.SCALE in off:
        return frames
    # Grain passes for tiny text, and enlarging it would only waste time.
    size = 0 if view.text_size < SMALL_TEXT and is_clutter(view.found) else view.text_size
    if size >= LARGE_TEXT:  # Boxes and drawings may pass for large type, but their pen is thin.
        size = min(size, max(MOST_STROKES * _pen(grey), GOOD_TEXT))
    return [scaled(frame, _scale(frame, size)) for frame in frames]


def _upright(grey: Grey, view: View, off: frozenset[str], legibility: Legibility | None) -> View:
    """With level lines, and the right way up. `grey` is the source, dark on light."""
    angles = directions(view.found)
    if not angles:
        return view
    if Step.ORIENTATION in off:
        return _level_view(view, angles[0], off).turned(-is_sideways(angles[0]))
    views = {is_sideways(angle): _level_view(view, angle, off) for angle in angles}
    return right_way_up(grey, view, views, legibility)


def _level_view(view: View, angle: float, off: frozenset[str]) -> View:
    """Lines that run down the page are first given a clockwise quarter turn."""
    if is_sideways(angle):
        view, angle = view.turned(1), angle - 90
    return view.through(_level(view, angle, off))


def _level(view: View, rough: float, off: frozenset[str]) -> Frame:
    return view.frame if Step.SKEW in off else levelled(view, rough, Step.PERSPECTIVE not in off)


def _pen(grey: Grey) -> float:
    columns = np.ascontiguousarray(grey[:, :: max(1, grey.shape[1] // 30)])
    strokes = closed(columns, 1, len(columns) / 30)
    return stroke_width(binarise(divided(columns, strokes)))


def _scale(frame: Frame, text_size: float) -> float:
    pixels = frame.size[0] * frame.size[1]
    room = math.sqrt(MOST_PIXELS / pixels)
    if not text_size:
        return 1 / math.ceil(1 / room)
    if text_size >= LARGE_TEXT and pixels > USUAL_PIXELS / 2:
        return 1 / int(text_size / LEAST_REDUCED)  # Whole factors are fast and blur nothing.
    if text_size < SMALL_TEXT:
        return max(1, math.floor(2 * min(GOOD_TEXT / text_size, room, 4) + 0.5) / 2)
    # All later work is in proportion to the pixels, so a large sheet gives up those it can spare.
    factor = max(GOOD_TEXT / text_size, math.sqrt(USUAL_PIXELS / pixels))
    return factor if factor < 0.87 else 1
