"""Finds the pages in an image: which way up they are, where a spread parts, and their scale."""

import math
from collections.abc import Callable

import numpy as np

from mirqam.core.detection.ink import dark_on_light
from mirqam.core.detection.levelling import (
    LineMap,
    LineMapper,
    levelled,
    roughly_levelled,
    with_upright_margins,
)
from mirqam.core.detection.paper import find_paper
from mirqam.core.detection.warp import (
    cropped,
    draw,
    followed_by,
    rotation,
    scaled,
    scaling,
    translation,
    turned,
    whole,
)
from mirqam.core.geometry import Body, Box, Frame
from mirqam.core.image import Grey, Pixels, histogram, runs, to_grey
from mirqam.core.page import PageSettings, PageType, Step

Legibility = Callable[[Grey, Body], float]  # How much a line looks like print, from 0 to 1.

# Which way up a page is. Legibilities run from 0 to 1.
MOST_LINES = 6  # That are read to tell.
SNIPPET_LENGTH = 8  # In line heights.
SNIPPET_BODY = Body(10, 42)  # In pixels, with as much room under it as over.
LEGIBLE = 0.93  # A line that reads so well is the right way up.
READABLE = 0.7
BENEFIT_OF_DOUBT = 0.55  # The least legibility that is credited to the page as it came.
DECISIVE = 0.6  # A lead, summed over lines, after which no more are read.

# Where a spread parts.
ASPECTS = 1.05, 2.2  # The least and the greatest width over height of an open book.
WIDE_TEXT = 1.2  # Text this much wider than high may be a spread in an image of any shape.
MIDDLE = 0.42, 0.58  # Shares of the width. The gutter reaches in between them.
FEWEST_LINES = 6
CROSSING = 0.12  # The share of the lines that may cross the gutter, as a watermark does.
CREASE_TONE = 0.96  # Against the tone of the paper beside it.
CREASE_PIXELS = 10  # To a line height, in the image in which the crease is sought.
NARROWEST_GUTTER, BLANK_GUTTER = 1, 2.5  # In line heights: any gutter, and one with no crease.
MARGIN = 1.5  # In line heights: how far over and under the text a crease is followed.
SOME_TEXT = 2, 6  # So many lines, so many line heights long, on each side of a crease.
PROSE = 8, 12  # The same, on each side of a blank gutter.

# A page's scale, in pixels. Small text is enlarged so that its letters can be boxed.
SMALL_LINE = 28
GOOD_LINE = 38  # The recogniser gains nothing from higher lines.
SMALL_PAGE = 2_000_000  # Such a page is never reduced.
MOST_PIXELS = 16_000_000  # For a page that is enlarged, or that shows no text.
MOST_ENLARGED = 4  # Times.

EVEN_SHARE = 0.5  # An evenly lit image has this share of its pixels in one grey level.


def find_frames(
    image: Pixels, settings: PageSettings, map_lines: LineMapper, legibility: Legibility
) -> list[Frame]:
    """Find the frame of each page in an image, the right page first."""
    off, page_type = settings.steps_off, settings.page_type
    if page_type is PageType.LINE:
        off |= {Step.PERSPECTIVE, Step.ORIENTATION, Step.SPREAD}
    line_map, perspective = map_lines(whole(image)), Step.PERSPECTIVE not in off
    paper = find_paper(image, line_map, page_type is PageType.PHOTO) if perspective else None
    if paper:
        line_map = map_lines(paper)
    elif Step.SKEW not in off:
        line_map = roughly_levelled(line_map, map_lines)
    if Step.ORIENTATION not in off:
        line_map = right_way_up(image, line_map, map_lines, legibility)
    if settings.quarter_turns % 4:
        line_map = map_lines(turned(line_map.frame, settings.quarter_turns))
    line_maps = [] if Step.SPREAD in off else split_spread(image, line_map, page_type)
    line_maps = line_maps or [line_map]
    if Step.SKEW not in off:
        line_maps = [levelled(line_map, converging=perspective) for line_map in line_maps]
    if perspective and not paper and len(line_maps) == 1 and not _is_evenly_lit(image):
        line_maps = [with_upright_margins(line_maps[0])]
    return [
        line_map.frame if Step.SCALE in off else scaled(line_map.frame, _scale(line_map))
        for line_map in line_maps
    ]


def right_way_up(
    image: Pixels, line_map: LineMap, map_lines: LineMapper, legibility: Legibility
) -> LineMap:
    """Turn a page the way in which it reads best. An illegible one stays as it is."""
    scores = _legibilities(image, line_map, legibility, BENEFIT_OF_DOUBT)
    if line_map.sideways:
        other = map_lines(turned(line_map.frame, 1))
        turned_scores = _legibilities(image, other, legibility, 0)
        # Where both ways read well, as with a table's turned headers, the page is left as it came.
        both = scores[0] > READABLE and 2 * _text_length(line_map) > _text_length(other)
        if max(turned_scores) > max(scores) and not both:
            line_map, scores = other, turned_scores
    return map_lines(turned(line_map.frame, 2)) if scores[1] > scores[0] else line_map


def _text_length(line_map: LineMap) -> float:
    return float(line_map.text().lengths.sum())


def _legibilities(
    image: Pixels, line_map: LineMap, legibility: Legibility, least: float
) -> tuple[float, float]:
    """How well the longest lines read as they are, and upside down."""
    text, scores = line_map.text(), list[tuple[float, float]]()
    for index in np.argsort(-text.lengths / text.heights)[:MOST_LINES].tolist():
        line = _snippet(image, text, index)
        upright = max(legibility(line, SNIPPET_BODY), least)
        if upright > LEGIBLE and not scores and not line_map.sideways:
            return upright, 0
        scores.append((upright, legibility(line[::-1, ::-1].copy(), SNIPPET_BODY)))
        # Squared, so that the chance differences between illegible lines count for little.
        if len(scores) > 1 and np.ptp(np.square(scores).sum(axis=0)) > DECISIVE:
            break
    upright, upside_down = np.sqrt(np.square(scores or [(least, 0)]).mean(axis=0))
    return float(upright), float(upside_down)


def _snippet(image: Pixels, line_map: LineMap, index: int) -> Grey:
    """Cut out the middle of a line, level and at a fixed size."""
    (start, middle, end), scale = (
        line_map.lines[index],
        SNIPPET_BODY.height / line_map.heights[index],
    )
    length = min(line_map.lengths[index] / line_map.heights[index] + 0.5, SNIPPET_LENGTH)
    width, height = length * SNIPPET_BODY.height, SNIPPET_BODY.top + SNIPPET_BODY.bottom
    level = rotation(-np.degrees(np.arctan2(*(end - start)[::-1]))) @ translation(*-middle)
    matrix = translation(width / 2, height / 2) @ scaling(scale) @ level
    return dark_on_light(draw(image, followed_by(line_map.frame, matrix, (width, height))))


def split_spread(image: Pixels, line_map: LineMap, page_type: PageType) -> list[LineMap]:
    """Split a spread into its right page and its left one. A single page gives an empty list."""
    text, (width, height) = line_map.text(), line_map.frame.size
    if page_type in (PageType.LETTER, PageType.TABLE) or len(text.lines) < FEWEST_LINES:
        return []
    wide, extent = ASPECTS[0] < width / height < ASPECTS[1], np.ptp(text.lines, axis=(0, 1))
    gutter = _gutter(text) if wide or extent[0] > WIDE_TEXT * extent[1] else None
    if gutter is None:
        return []
    middle, (top, bottom) = sum(gutter) // 2, np.sort(text.lines[:, 1, 1])[[0, -1]]
    xs, ys = line_map.lines[..., 0], line_map.lines[:, 1, 1]
    crossing = (xs.min(axis=1) < gutter[0]) & (xs.max(axis=1) > gutter[1])
    if np.sum(crossing & (line_map.heights == 0) & (ys > top) & (ys < bottom)) >= 2:
        return []  # The rules of a table.
    tones = _tones_across(image, text, gutter)
    creases = [_crease(part) for part in tones]
    if creases[0] is not None and None not in creases:
        middle = gutter[0] + round(creases[0] * (gutter[1] - gutter[0]))
        facing = _both_hold(text, middle, *SOME_TEXT)
    else:
        prose = gutter[1] - gutter[0] > BLANK_GUTTER * text.line_height
        prose = prose and _both_hold(text, middle, *PROSE)
        blank = creases[0] is None and not (crossing & (line_map.heights > 0)).any()
        facing = wide and blank and (prose or page_type is PageType.BOOK)
    halves = Box(middle, 0, width, height), Box(0, 0, middle, height)
    return [line_map.through(cropped(line_map.frame, half)) for half in halves if facing]


def _gutter(text: LineMap) -> tuple[int, int] | None:
    """The widest band near the middle that hardly any line crosses."""
    width = text.frame.size[0]
    crossing = np.zeros(width)
    for left, right in np.sort(text.lines[:, ::2, 0]).clip(0).astype(int).tolist():
        crossing[left:right] += 1
    gaps = [
        (left, right)
        for left, right in runs(crossing <= CROSSING * crossing.max())
        if 0 < left < MIDDLE[1] * width and MIDDLE[0] * width < right < width
        if right - left > NARROWEST_GUTTER * text.line_height
    ]
    return max(gaps, key=lambda gap: gap[1] - gap[0], default=None)


def _tones_across(image: Pixels, text: LineMap, gutter: tuple[int, int]) -> list[Grey]:
    """Cut out the gutter, and its parts in the margins, through which a crease runs but no rule."""
    scale = CREASE_PIXELS / text.line_height
    band = cropped(text.frame, Box(gutter[0], 0, gutter[1], text.frame.size[1]))
    grey = to_grey(draw(image, scaled(band, scale)))
    top, bottom = (np.sort(text.lines[:, 1, 1])[[0, -1]] * scale).astype(int).tolist()
    near, far = CREASE_PIXELS // 2, round((0.5 + MARGIN) * CREASE_PIXELS)
    margins = grey[max(top - far, 0) : max(top - near, 0)], grey[bottom + near : bottom + far]
    return [grey, *(margin for margin in margins if len(margin) > near)]


def _crease(rows: Grey) -> float | None:
    """How far across the rows the binding's shadow lies, from 0 to 1."""
    tones = np.sort(rows, axis=0)[len(rows) // 2]
    darkest = int(tones.argmin())
    sides = min(tones[: darkest + 1].max(), tones[darkest:].max())
    return (darkest + 0.5) / len(tones) if tones[darkest] < CREASE_TONE * sides else None


def _both_hold(text: LineMap, fold: int, lines: int, length: float) -> bool:
    """Whether each side of the fold has so many lines, each `length` line heights long."""
    on_left = text.text(length).lines[:, 1, 0] < fold
    return bool(min(on_left.sum(), (~on_left).sum()) >= lines)


def _is_evenly_lit(image: Pixels) -> bool:
    """Whether the ground is one tone, as from a program or a scanner, and in no photograph."""
    counts = histogram(to_grey(np.ascontiguousarray(image[::16, ::16])))
    return bool(counts.max() > EVEN_SHARE * counts.sum())


def _scale(line_map: LineMap) -> float:
    """The factor that brings lines to a good height. Whole ones are fast and blur nothing."""
    pixels, height = math.prod(line_map.frame.size), line_map.line_height
    room = math.sqrt(MOST_PIXELS / pixels)
    if not height:
        return 1 / math.ceil(1 / room)
    if height < SMALL_LINE:
        return max(1, min(math.ceil(SMALL_LINE / height), int(room), MOST_ENLARGED))
    return 1 / max(1, int(height / GOOD_LINE)) if pixels > SMALL_PAGE else 1
