"""Tells two facing pages from one wide page, and parts them."""

import numpy as np

from mirqam.core.cleanup.frame.view import View
from mirqam.core.cleanup.frame.warp import cropped, draw, scaled
from mirqam.core.cleanup.raster import runs, to_grey
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Pixels
from mirqam.core.page import PageType

ASPECTS = 1.05, 2.2  # The least and the greatest of an open book.
WIDE_TEXT = 1.2  # The aspect of the text from which an image of any shape may show one.
MIDDLE = 0.42, 0.58  # Of the width: the gutter reaches in between.
FEWEST_LINES = 6
CROSSING = 0.12  # The share of the lines that may cross the gutter, as a watermark does.
CREASE_TONE = 0.96  # Of the paper's beside it.
CREASE_PIXELS = 10  # To a line height, in the image in which the crease is sought.
# In line heights.
NARROWEST_GUTTER = 1
BLANK_GUTTER = 2.5  # One with no crease must be this wide.
MARGIN = 1.5
SOME_TEXT = 2, 6  # So many lines of such a length, on each side of a crease.
PROSE = 8, 12  # The same, on each side of a blank gutter.


def split_spread(image: Pixels, view: View, page_type: PageType) -> list[View]:
    """The right page and the left one, or nothing if the view holds one page."""
    text, (width, height) = view.text(), view.frame.size
    if page_type in (PageType.LETTER, PageType.TABLE) or len(text.lines) < FEWEST_LINES:
        return []
    wide, extent = ASPECTS[0] < width / height < ASPECTS[1], np.ptp(text.lines, axis=(0, 1))
    gutter = _gutter(text) if wide or extent[0] > WIDE_TEXT * extent[1] else None
    if gutter is None:
        return []
    middle, (top, bottom) = sum(gutter) // 2, np.sort(text.lines[:, 1, 1])[[0, -1]]
    xs, ys = view.lines[..., 0], view.lines[:, 1, 1]
    crossing = (xs.min(axis=1) < gutter[0]) & (xs.max(axis=1) > gutter[1])
    if np.sum(crossing & (view.heights == 0) & (ys > top) & (ys < bottom)) >= 2:
        return []  # The rules of a table.
    tones = _tones_across(image, text, gutter)
    creases = [_crease(part) for part in tones]
    if creases[0] is not None and None not in creases:
        middle = gutter[0] + round(creases[0] * (gutter[1] - gutter[0]))
        facing = _both_hold(text, middle, *SOME_TEXT)
    else:
        prose = gutter[1] - gutter[0] > BLANK_GUTTER * text.line_height
        prose = prose and _both_hold(text, middle, *PROSE)
        blank = creases[0] is None and not (crossing & (view.heights > 0)).any()
        facing = wide and blank and (prose or page_type is PageType.BOOK)
    halves = Box(middle, 0, width, height), Box(0, 0, middle, height)
    return [view.through(cropped(view.frame, half)) for half in halves if facing]


def _gutter(text: View) -> tuple[int, int] | None:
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


def _tones_across(image: Pixels, text: View, gutter: tuple[int, int]) -> list[Grey]:
    """The gutter, and its parts in the margins. Unlike a rule, a crease runs on through them."""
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


def _both_hold(text: View, fold: int, lines: int, length: float) -> bool:
    on_left = text.text(length).lines[:, 1, 0] < fold
    return bool(min(on_left.sum(), (~on_left).sum()) >= lines)
