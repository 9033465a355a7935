"""A probabilistic neural network (Specht) over the recogniser's frames: it learns at once.

Each frame's nearest patterns vote through a Parzen window. They vote on the network's error, not
on the class, so that wherever the network was right, nothing changes.
"""

import copy
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from mirqam.core.arabic.alphabet import LETTERS, REJECTED, by_shape, strip_marks
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.engines.neural.features import project
from mirqam.core.engines.neural.model import Frames
from mirqam.core.image import Floats, Ints
from mirqam.core.learning.pnn.patterns import LOOK_SCALE, PATTERN, Patterns, is_error
from mirqam.core.learning.pnn.reach import SEVERAL, is_unfamiliar, within_reach
from mirqam.core.learning.pnn.signs import KnownSign, place_signs

# Limits that keep reading quick. Tuning has learnt from the patterns that do not fit.
MOST_ERRORS, MOST_PATTERNS = 1536, 6144
NEIGHBOURS = 20
# A pattern at this cosine weighs as much as the network's own opinion.
EVEN_COSINE = 0.6
WINDOW = 0.12
# A frame that is less like every error than this is left alone.
LEAST_COSINE, LEAST_IF_SURE, LEAST_IF_UNFAMILIAR = 0.55, 0.7, 0.5
# An error reaches only this much further than the nearest frame that was read right. So a
# typist's slip, which lies among right frames, changes little.
BEYOND_RIGHT = 0.08
SURE = 0.95
SAME_PRINT = 0.99  # A frame as like a pattern as this is changed by that one alone.
GAIN = 32.0  # The change in log probability for a whole error that all neighbours agree on.
BOOK_WORDS_DOUBT = 2000  # A book's own word counts carry half their weight at this many words.
_WORD = re.compile(f"(?<![^\\W\\d])(?<!~)[{LETTERS}]+(?![~{LETTERS}])")


class PatternMemory:
    """The neural engine's `Knowledge` of one profile. Patterns and texts are by their line's id."""

    def __init__(self, patterns: Mapping[int, Patterns], texts: Mapping[int, str]) -> None:
        every = np.concatenate([np.zeros(0, PATTERN), *patterns.values()])
        chosen, self._error_count = _most_telling(every)
        held = every[chosen]
        self._lines = np.repeat(list(patterns), list(map(len, patterns.values())))[chosen]
        self._places = self._lines * 256 + held["word"]
        self._unfamiliar = held["unfamiliar"]
        self._has_unfamiliar = bool(self._unfamiliar[: self._error_count].any())
        self._looks = held["look"] / np.float32(LOOK_SCALE)
        self._classes = held["classes"] % len(CLASSES)
        self._errors = np.nan_to_num(held["errors"].astype(np.float32)).clip(-1, 1)
        errors = np.arange(self._error_count)
        self._wanted = self._classes[errors, self._errors[errors].argmax(axis=1)]
        to_right = self._looks[errors] @ self._looks[self._error_count :].T
        self._least_cosines = to_right.max(axis=1, initial=0) - BEYOND_RIGHT
        signs = sorted(set(held["sign"][held["width"] > 0].tolist()))
        shown = [np.flatnonzero((held["sign"] == sign) & (held["width"] > 0)) for sign in signs]
        self._signs = [
            KnownSign(label, where, int(np.median(held["width"][where])))
            for label, where in enumerate(shown, start=len(CLASSES))
            # Seen once, in a transcription, it may be a slip. Corrections are seen several times.
            if len(where) > held["width"][where].max()
        ]
        labels = (sign.decode(errors="ignore") or REJECTED for sign in signs)
        self.classes: Sequence[str] = (*CLASSES, *labels)
        self._texts, self._words = texts, _words_in(" ".join(texts.values()))
        self._word_count = self._words.total() + BOOK_WORDS_DOUBT

    def without(self, line: int) -> "PatternMemory":
        """A copy that has not seen this line, so that it can be tried on it."""
        other = copy.copy(self)
        other._looks = self._looks * (self._lines != line)[:, None]
        other._words = self._words - _words_in(self._texts.get(line, ""))
        return other

    def log_probability(self, word: str, language: Language) -> float:
        general = load_lexicon(language).log_probability(word)
        count = self._words.get(word)
        return math.log(math.exp(general) + count / self._word_count) if count else general

    def revise(self, frames: Frames) -> Floats:
        """The network's probabilities after the vote, with a column for each taught sign."""
        said = frames.probabilities
        revised = np.hstack([said, np.zeros((len(said), len(self._signs)), np.float32)])
        if not self._error_count:
            return revised
        looks, unfamiliar = project(frames.features), self._has_unfamiliar and is_unfamiliar(said)
        if len(asked := self._like_errors(looks, said, unfamiliar)):
            shifts, witnesses = self._votes(looks[asked], unfamiliar)
            revised[asked, : len(CLASSES)] = within_reach(said, asked, shifts, witnesses)
        if self._signs:
            place_signs(revised, looks @ self._looks.T, self._signs)
        return revised

    def _like_errors(self, looks: Floats, said: Floats, unfamiliar: bool) -> Ints:
        """The frames that a vote could change. Votes are slow, and most frames need none."""
        cosines = looks @ self._looks[: self._error_count].T
        cosines *= cosines > self._least_cosines
        likeness, sure = cosines.max(axis=1), said.max(axis=1) > SURE
        if unfamiliar:  # In a badly read line, a sure frame may well be wrong.
            return np.flatnonzero(likeness > LEAST_IF_UNFAMILIAR)
        asked = ~sure & (likeness > LEAST_COSINE)
        tried = np.flatnonzero(sure & (likeness > LEAST_IF_SURE))
        disputing = self._wanted != said[tried].argmax(axis=1)[:, None]
        asked[tried] = (disputing & (cosines[tried] > LEAST_IF_SURE)).any(axis=1)
        return np.flatnonzero(asked)

    def _votes(self, looks: Floats, unfamiliar: bool) -> tuple[Floats, Ints]:
        """The change in each class's log probability, and how many words call for the greatest."""
        cosines = looks @ self._looks.T
        count = min(NEIGHBOURS, len(self._looks))
        nearest = np.argpartition(cosines, -count, axis=1)[:, -count:]
        near = np.take_along_axis(cosines, nearest, axis=1)
        weights = np.exp((near - EVEN_COSINE) / WINDOW)
        votes = weights / (weights.sum(axis=1, keepdims=True) + 1)
        classes, errors = self._classes[nearest], self._errors[nearest]
        shifts = np.zeros((len(looks), len(CLASSES)), np.float32)
        rows = np.arange(len(looks))[:, None, None]
        np.add.at(shifts, (rows, classes), GAIN * votes[..., None] * errors)
        shifts = shifts.clip(min=0)  # Pushing one class down would let any runner-up win.
        calls = ((classes == shifts.argmax(axis=1)[:, None, None]) & (errors > 0.3)).any(axis=2)
        words = np.sort(np.where(calls & (near > EVEN_COSINE), self._places[nearest], -1), axis=1)
        witnesses = np.count_nonzero(np.diff(words, axis=1, prepend=-1), axis=1)
        suffices = near > SAME_PRINT
        if unfamiliar:
            suffices |= self._unfamiliar[nearest]
        return shifts, np.where((calls & suffices).any(axis=1), SEVERAL, witnesses)


def _most_telling(patterns: Patterns) -> tuple[Ints, int]:
    """Choose the patterns to hold, and count those that are errors or signs, which come first.

    They are the latest errors, all the signs, and the right frames that are most like those.
    """
    is_sign, wrong = patterns["width"] > 0, is_error(patterns)
    errors = np.r_[np.flatnonzero(wrong & ~is_sign)[-MOST_ERRORS:], np.flatnonzero(is_sign)]
    right = np.flatnonzero(~wrong & ~is_sign)
    if len(errors) and len(right) > (room := MOST_PATTERNS - MOST_ERRORS):
        looks = patterns["look"][errors].T.astype(np.float32)
        blocks = np.array_split(patterns["look"][right], len(right) // 2048)
        likeness = np.concatenate([(block @ looks).max(axis=1) for block in blocks])
        right = right[np.argpartition(likeness, -room)[-room:]]
    return np.r_[errors, right] if len(errors) else errors, len(errors)


def _words_in(text: str) -> Counter[str]:
    return Counter(_WORD.findall(strip_marks(by_shape(text))))
