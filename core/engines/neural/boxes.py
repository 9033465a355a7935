"""Measures a line's ink: a box for each character, and the gap at each doubtful space.

The network sees only a word or two at once, so it cannot tell how loosely the line is set.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from operator import itemgetter

import numpy as np

from mirqam.core.arabic.alphabet import LETTERS, MARKS, SIGNS
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.model import NetworkOutput
from mirqam.core.engines.neural.strip import INK_LEVEL, MIN_CONTRAST
from mirqam.core.geometry import Box, Span
from mirqam.core.image import Flags, Grey, Ints

PEAK_OFFSET = 0.15  # In frames, from where the network names a letter to its middle.
PALE_BELOW = 1.4 * INK_LEVEL  # Thin strokes are paler than a word's darkest ink.

# In heights of the line's body.
BASELINE = 0.72  # From its top. Lower down, the tail of a reh runs under the next word.
BEFORE_PEAK, AFTER_PEAK = 0.6, 1.2  # How far a word's first and last letter may reach.
PARTED = 0.2  # Ink beyond so wide a blank is not of the letter.
SLACK = 0.1  # Added to every gap, so that in tight type a pixel more or less says little.

USUAL_RANK = 0.25  # The share of a line's spaces that are narrower than its usual one.
FEWEST_SPACES = 3
STEEPNESS = 4  # Fitted by logistic regression, on the doubtful spaces of training lines.
COMMON, RARE = 100, 10  # Counts in the lexicon.
_WORDS = re.compile(f"([{LETTERS}]+) (?=([{LETTERS}]+))")
_SPACED = re.compile(f"[{LETTERS}](?=([~{MARKS}]* [~ ]*)[{LETTERS}])")


def find_boxes(frames: NetworkOutput, texts: Sequence[str], peaks: Sequence[int]) -> list[Box]:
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
    places = _nearest_ink(columns, wanted)
    spans = _spans(columns, places, spaces, reach=len(mask) // 4)
    _trim(spans, columns, places, [texts[i] for i in bases], window.body.height)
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
    """A mask of the ink. A word that is paler than its line is judged by its own darkest ink."""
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
    starts, ends = inked[[0, *(breaks + 1)]], inked[[*breaks, -1]] + 1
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


def _trim(
    spans: list[Span], columns: Ints, places: list[int], texts: list[str], size: float
) -> None:
    """Take from the first and last letter of each word any ink too far off to have been read."""
    before, after, ends = round(BEFORE_PEAK * size), round(AFTER_PEAK * size), [" ", *texts, " "]
    for at, ((left, right), place, text) in enumerate(zip(spans, places, texts, strict=True)):
        is_first, is_last = ends[at] == " ", ends[at + 2] == " "
        if not (is_first or is_last) or not text.isalnum() or text in SIGNS:
            continue
        if is_first and _reaches_too_far(columns[place:right], before, size):
            right = place + max(1, _gap(columns[place:right][:before].tolist())[0])
            spans[max(at - 1, 0)] = right, spans[max(at - 1, 0)][1]
        if is_last and _reaches_too_far(columns[left:place], after, size):
            left = max(left, place - after)
            left += _gap(columns[left:place].tolist())[1]
            spans[at + 1 : at + 2] = [(start, left) for start, _ in spans[at + 1 : at + 2]]
        spans[at] = left, right


def _reaches_too_far(columns: Ints, most: int, size: float) -> bool:
    """Whether the columns on one side of a letter's peak are too many, or take in other ink."""
    return len(columns) > most or bytes(int(PARTED * size) + 1) in (columns > 0).tobytes()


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


class Gaps:
    """Judges doubtful spaces by their width, against the usual space of their line."""

    def __init__(self, frames: NetworkOutput, language: Language) -> None:
        self._frames, self._language = frames, language

    def weight(self, spelling: Sequence[str], peaks: Sequence[int]) -> float:
        """The factor on a reading's odds: under 1 if it parts letters that stand close."""
        weight = 1.0
        for pair in _WORDS.finditer("".join(text[0] for text in spelling)):
            width = self._width(peaks[pair.end(1) - 1], peaks[pair.start(2)])
            if width < self._usual and not _are_plainly_two(pair[1], pair[2], self._language):
                weight *= (width / self._usual) ** STEEPNESS
        return weight

    @cached_property
    def _usual(self) -> float:
        """The width of the line's usual space, or 0 if it has too few to tell."""
        spaces = _SPACED.finditer(self._frames.path)
        widths = sorted(self._width(space.start(), space.end(1)) for space in spaces)
        return widths[int(USUAL_RANK * len(widths))] if len(widths) >= FEWEST_SPACES else 0

    def _width(self, before: int, after: int) -> float:
        """The width in pixels of the widest blank between the letters at two frames."""
        window = self._frames.window
        right, left = (max(0, int(window.x_at(frame + PEAK_OFFSET))) for frame in (before, after))
        blanks = self._inked_columns[left : right + 1].split(b"\1")
        return max(map(len, blanks)) + SLACK * window.body.height

    @cached_property
    def _inked_columns(self) -> bytes:
        body = self._frames.window.body
        top, foot = (max(0, round(body.top + share * body.height)) for share in (0, BASELINE))
        return np.asarray((self._frames.ink[top:foot] > INK_LEVEL).any(axis=0)).tobytes()


def _are_plainly_two(first: str, second: str, language: Language) -> bool:
    """Whether two common words make no word together. Printers often close up ما لم."""
    count = load_lexicon(language).count
    return min(count(first), count(second)) >= COMMON and count(first + second) < RARE
