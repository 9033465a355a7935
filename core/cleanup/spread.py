"""Tells two facing pages from one wide page, and parts them."""

import numpy as np

from mirqam.core.cleanup.raster import closed, runs
from mirqam.core.cleanup.survey import Survey
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import cropped
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey
from mirqam.core.page import PageType

LEAST_ASPECT = 1.05
MOST_ASPECT = 2.2


def split_spread(view: View, page_type: PageType) -> list[Frame]:
    """The right page and the left one, or nothing if the view holds one page."""
    found, (width, height) = view.found, view.frame.size
    if page_type in (PageType.LETTER, PageType.TABLE) or len(found.lines) < 6:
        return []
    text = Box.around(found.lines)
    wide = LEAST_ASPECT < width / height < MOST_ASPECT
    gutter = _gutter(found) if wide or text.width > 1.2 * text.height else None
    if gutter is None or _is_bridged(found, *gutter):
        return []
    fold = _fold(found, *gutter)
    if fold is not None:
        facing = _both_hold(found, fold, lines=2, length=10)
    else:
        fold = sum(gutter) // 2
        prose = gutter[1] - gutter[0] > 4 * found.size and _both_hold(found, fold, 8, 20)
        facing = wide and _is_blank(found, *gutter) and (prose or page_type is PageType.BOOK)
    if not facing:
        return []
    x = fold * found.factor
    return [cropped(view.frame, box) for box in (Box(x, 0, width, height), Box(0, 0, x, height))]


def _gutter(found: Survey) -> tuple[int, int] | None:
    """The band near the middle that hardly any line crosses. A watermark may."""
    width = found.grey.shape[1]
    crossing = np.zeros(width)
    for line in found.lines:
        crossing[line.left : line.right] += 1
    gaps = [
        (left, right)
        for left, right in runs(crossing <= 0.12 * crossing.max())
        if 0 < left < 0.58 * width
        and 0.42 * width < right < width
        and right - left > 1.5 * found.size
    ]
    return max(gaps, key=lambda gap: gap[1] - gap[0], default=None)


def _is_bridged(found: Survey, left: int, right: int) -> bool:
    """Whether rules or tints cross the band between lines of text, as those of a table do."""
    text, reach = Box.around(found.lines), round(found.size)
    band = found.grey[text.top : text.bottom, max(left - reach, 0) : right + reach]
    lightest = np.minimum(band[1:], band[:-1]).max(axis=1)[None]  # Two rows, for a rule askew.
    return len(runs(lightest[0] < 0.92 * closed(lightest, 5 * found.size, 1)[0])) >= 2


def _is_blank(found: Survey, left: int, right: int) -> bool:
    """Whether the middle of the band has only specks: no heading, and no rule between columns."""
    quarter = (right - left) // 4
    marks = found.labels[:, left + quarter : right - quarter]
    return not (found.stats[marks[marks > 0], 2:4].max(axis=1, initial=0) > found.size).any()


def _fold(found: Survey, left: int, right: int) -> int | None:
    """The column of the binding's crease or shadow. Unlike a rule, it runs on through margins."""
    band = found.grey[:, left:right]
    text, reach = Box.around(found.lines), round(found.size)
    margins = band[max(text.top - 2 * reach, 0) : text.top], band[text.bottom :][: 2 * reach]
    place = _crease(band[::4])
    if place is None or any(len(rows) > reach and _crease(rows) is None for rows in margins):
        return None
    return left + place


def _crease(rows: Grey) -> int | None:
    tones = np.sort(rows, axis=0)[len(rows) // 2]
    darkest = int(tones.argmin())
    sides = min(tones[: darkest + 1].max(), tones[darkest:].max())
    return darkest if tones[darkest] < 0.96 * sides else None


def _both_hold(found: Survey, fold: int, lines: int, length: float) -> bool:
    """Whether each side has so many lines of such a length, in text sizes."""
    centres = [line.centre[0] for line in found.lines if line.width >= length * found.size]
    on_left = sum(centre < fold for centre in centres)
    return min(on_left, len(centres) - on_left) >= lines
