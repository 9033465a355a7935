"""Weighs a doubtful space by its gap, against the other spaces of its line.

The network sees only a word or two at once, so it cannot tell how loosely the line is set.
"""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from mirqam.core.arabic.alphabet import LETTERS, MARKS
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.boxes import PEAK_OFFSET
from mirqam.core.engines.neural.model import Frames
from mirqam.core.engines.neural.strip import INK_LEVEL

# In heights of the line's body.
BASELINE = 0.72  # From its top. Lower down, the tail of a reh runs under the next word.
SLACK = 0.1  # Added to every gap, so that in tight type a pixel more or less says little.

USUAL_RANK = 0.25  # The share of a line's spaces that are narrower than its usual one.
FEWEST_SPACES = 3
STEEPNESS = 4  # Fitted by logistic regression, on the doubtful spaces of training lines.
COMMON, RARE = 100, 10  # Counts in the lexicon.
_WORDS = re.compile(f"([{LETTERS}]+) (?=([{LETTERS}]+))")
_SPACED = re.compile(f"[{LETTERS}](?=([~{MARKS}]* [~ ]*)[{LETTERS}])")


class Gaps:
    def __init__(self, frames: Frames, language: Language) -> None:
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
