"""Finds where the pages lie in an image: the steps that move, turn and scale."""

import math

from mirqam.core.cleanup.clutter import is_clutter
from mirqam.core.cleanup.margins import with_upright_margins
from mirqam.core.cleanup.orientation import Legibility, quarters_to_upright
from mirqam.core.cleanup.raster import to_grey
from mirqam.core.cleanup.sheet import find_sheet
from mirqam.core.cleanup.skew import directions, levelled
from mirqam.core.cleanup.spread import split_spread
from mirqam.core.cleanup.steps import Step
from mirqam.core.cleanup.survey import survey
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
USUAL_PIXELS = 4_500_000
MOST_PIXELS = 16_000_000  # For a page that is enlarged, or that shows no text.


def find_frames(
    image: Pixels, settings: PageSettings, legibility: Legibility | None = None
) -> list[Frame]:
    """The pages in an image, the right one first. `legibility` scores a line from 0 to 1."""
    off, page_type = settings.steps_off, settings.page_type
    if page_type is PageType.LINE:
        off |= {Step.PERSPECTIVE, Step.ORIENTATION, Step.SPREAD}
    grey, frame = to_grey(image), whole(image)
    if Step.PERSPECTIVE not in off:
        frame = find_sheet(image, insist=page_type is PageType.PHOTO) or frame
    view = View(frame, survey(draw(grey, frame)))
    view = _upright(grey, view, settings.quarter_turns, off, legibility)
    halves = [] if Step.SPREAD in off else split_spread(view, page_type)
    frames = [_level(view.through(half), 0, off) for half in halves]
    if not frames:
        frames = [view.frame if Step.PERSPECTIVE in off else with_upright_margins(view)]
    if Step.SCALE in off:
        return frames
    # Grain passes for tiny text, and enlarging it would only waste time.
    size = 0 if view.text_size < SMALL_TEXT and is_clutter(view.found) else view.text_size
    return [scaled(frame, _scale(frame, size)) for frame in frames]


def _upright(
    grey: Grey, view: View, extra: int, off: frozenset[str], legibility: Legibility | None
) -> View:
    """With level lines, the right way up, and then turned by the user's `extra` quarters."""
    candidates = directions(view.found)
    if not candidates:
        return view.turned(extra)
    if Step.ORIENTATION in off:
        candidates = candidates[:1]
    views = [view.through(_level(view, angle, off)) for angle in candidates]
    if Step.ORIENTATION in off:
        return views[0].turned(extra)
    page = ~grey if view.found.negative else grey
    sideways = [abs(angle) > 45 for angle in candidates]
    index, quarters = quarters_to_upright(page, views, sideways, legibility)
    return views[index].turned(quarters + extra)


def _level(view: View, rough: float, off: frozenset[str]) -> Frame:
    """Lines that run down the page are left so, only made truly upright."""
    return view.frame if Step.SKEW in off else levelled(view, rough, Step.PERSPECTIVE not in off)


def _scale(frame: Frame, text_size: float) -> float:
    pixels = frame.size[0] * frame.size[1]
    room = math.sqrt(MOST_PIXELS / pixels)
    if not text_size:
        return 1 / math.ceil(1 / room)
    if text_size >= LARGE_TEXT:
        return 1 / int(text_size / LEAST_REDUCED)  # Whole factors are fast and blur nothing.
    if text_size < SMALL_TEXT:
        return max(1, math.floor(2 * min(GOOD_TEXT / text_size, room, 4) + 0.5) / 2)
    # All later work is in proportion to the pixels, so a large sheet gives up those it can spare.
    factor = max(GOOD_TEXT / text_size, math.sqrt(USUAL_PIXELS / pixels))
    return factor if factor < 0.87 else 1
