"""A box for each character. The network marks one point in it; the ink shows where it ends."""

import unicodedata
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from operator import itemgetter

import numpy as np

from mirqam.core.engines.neural.model import Frames
from mirqam.core.engines.neural.strip import INK_LEVEL, MIN_CONTRAST
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Grey, Ints

PEAK_OFFSET = 0.15  # In frames, from where the network names a letter to its middle.
PALE_BELOW = 1.4 * INK_LEVEL  # Thin strokes are paler than a word's darkest ink.


def find_boxes(frames: Frames, texts: Sequence[str], peaks: Sequence[int]) -> list[Box]:
    """Box each character, given in scan order with its frame. A mark shares its letter's box."""
    if not texts:
        return []
    window = frames.window
    first_row = max(window.top, 0)
    is_base = [i == 0 or not unicodedata.combining(text[0]) for i, text in enumerate(texts)]
    bases = np.flatnonzero(is_base).tolist()
    wanted = [window.x_at(peaks[i] + PEAK_OFFSET) for i in bases]
    spaces = [texts[i] == " " for i in bases]
    mask = _inked(frames.ink[first_row : window.bottom], wanted, spaces)
    if not mask.any():
        return [Box.of_image(frames.ink)] * len(texts)
    columns = mask.sum(axis=0)
    spans = _spans(columns, _nearest_ink(columns, wanted), spaces, reach=len(mask) // 4)
    inked = mask.any(axis=0)
    tops = np.where(inked, mask.argmax(axis=0), len(mask)) + first_row
    bottoms = np.where(inked, len(mask) - mask[::-1].argmax(axis=0), 0) + first_row
    body = int(tops.min()), int(bottoms.max())
    edges = np.ravel(spans)
    highest = np.minimum.reduceat(np.append(tops, 0), edges)[::2].tolist()
    lowest = np.maximum.reduceat(np.append(bottoms, 0), edges)[::2].tolist()
    boxes = [
        Box(left, top, right, bottom) if top < bottom else Box(left, body[0], right, body[1])
        for (left, right), top, bottom in zip(spans, highest, lowest, strict=True)
    ]
    return [boxes[i - 1] for i in accumulate(is_base)]


def _inked(ink: Grey, places: list[float], spaces: list[bool]) -> Flags:
    """Mark the ink. A word that is paler than its line is judged by its own darkest ink."""
    mask, darkest, reach = ink > INK_LEVEL, ink.max(axis=0, initial=0), len(ink) // 2
    for is_space, run in groupby(zip(places, spaces, strict=True), itemgetter(1)):
        word = [max(int(place), 0) for place, _ in run]
        level = int(darkest[word[-1] : word[0] + 1].max(initial=0))
        if not is_space and len(word) > 1 and MIN_CONTRAST < level < PALE_BELOW:
            own = np.s_[:, max(word[-1] - reach, 0) : word[0] + reach]
            mask[own] = ink[own] > level // 2
    return mask


def _nearest_ink(columns: Ints, wanted: list[float]) -> list[int]:
    inked = np.flatnonzero(columns)
    return list(inked[np.searchsorted((inked[1:] + inked[:-1]) / 2, wanted)].tolist())


def _spans(
    columns: Ints, places: list[int], spaces: list[bool], reach: int
) -> list[tuple[int, int]]:
    """The left and right edge of each character; `places` fall from right to left."""
    # The line ends at the first gap wider than `reach`: ink beyond it is dirt.
    inked = np.flatnonzero(columns)
    breaks = np.flatnonzero(np.diff(inked) > reach)
    starts, ends = inked[np.r_[0, breaks + 1]], inked[np.r_[breaks, -1]] + 1
    left, right = int(starts[starts <= places[-1]][-1]), int(ends[ends > places[0]][0])
    lefts, rights = [left] * len(places), [right] * len(places)
    heights = columns.tolist()
    solid = [i for i, space in enumerate(spaces) if not space]
    for this, following in pairwise(solid):
        start, end = places[following], places[this] + 1
        gap_left, gap_right = _gap(heights[start:end])
        rights[following], lefts[this] = start + gap_left, start + gap_right
        for space in range(this + 1, following):
            lefts[space], rights[space] = rights[following], lefts[this]
    return [
        (start, end) if start < end else (place, place + 1)
        for start, end, place in zip(lefts, rights, places, strict=True)
    ]


def _gap(columns: list[int]) -> tuple[int, int]:
    """The widest blank run, or else a cut through thin ink near the middle."""
    if 0 in columns:
        inked = bytes(map(bool, columns))
        widest = max(inked.split(b"\1"))
        return inked.index(widest), inked.index(widest) + len(widest)
    middle = len(columns) / 2
    costs = [ink + 0.4 * abs(x - middle) for x, ink in enumerate(columns)]
    cut = costs.index(min(costs)) if costs else 0
    return cut, cut
