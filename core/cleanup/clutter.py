"""Tells a page with no writing on it: noise, a texture, a photograph."""

import numpy as np

from mirqam.core.cleanup.orientation import stance
from mirqam.core.cleanup.raster import box_of, dilated, mask_of, ranked
from mirqam.core.cleanup.skew import directions
from mirqam.core.cleanup.survey import Survey
from mirqam.core.image import Flags, Grey

TILE = 8  # In text sizes.
FEW_MARKS = 40  # A word or two, which need not line up.
SAMPLED_MARKS = 40
CRISP = 5.5  # Print is so many times darker than its ground is uneven.


def is_clutter(found: Survey) -> bool:
    """Whether the marks of a level page are neither in lines nor a few words on plain paper."""
    if not found.is_text.any():
        return False
    lined, inked = lined_tiles(found.text, found.size)
    # One long line is enough: it may be the caption of a picture that fills the page.
    if (lined[:, :-3] & lined[:, 1:-2] & lined[:, 2:-1] & lined[:, 3:]).any():
        return False
    few = np.count_nonzero(found.is_text) < FEW_MARKS
    if few and np.mean(found.grey > int(found.grey.max()) - 8) > 0.5:
        return False
    if _crispness(found) < CRISP:
        return stance(found) < 3
    return not (few or lined.sum() > 0.25 * inked.sum() or directions(found))


def lined_tiles(marks: Grey, size: float) -> tuple[Flags, Flags]:
    """The tiles whose ink lies in rows with space between, and those with any ink."""
    side = round(TILE * size)
    text = np.pad(marks > 0, [(0, -length % side) for length in marks.shape], "wrap")
    tiles = text.view(np.uint8).reshape(len(text) // side, side, -1, side)
    rows, columns = tiles.sum(axis=3, dtype=np.int32), tiles.sum(axis=1, dtype=np.int32)
    inked = rows.sum(axis=1) > 0.02 * side**2
    spaced = np.sort(rows, axis=1)[:, side // 6] < 0.2 * rows.max(axis=1)
    return inked & spaced & (rows.var(axis=1) > 3 * columns.var(axis=2)), inked


def _crispness(found: Survey) -> float:
    marks = np.flatnonzero(found.is_text)
    clear = dilated(mask_of(found.labels > 0), 3) == 0
    ratios = []
    for mark in marks[:: max(1, len(marks) // SAMPLED_MARKS)].tolist():
        window = box_of(found.stats[mark]).grown(max(3, round(found.size / 2))).slices
        grey = found.grey[window]
        if (ground := grey[clear[window]]).size > 8:
            contrast = ranked(ground, 0.5) - int(grey[found.labels[window] == mark].min())
            ratios.append(contrast / (2 + ranked(ground, 0.9) - ranked(ground, 0.1)))
    return ranked(ratios or [0], 0.8)
