"""A probabilistic neural network (Specht) over the recogniser's frames: it learns at once.

Each frame's nearest patterns vote through a Parzen window. They vote on the network's error, not
on the class, so that wherever the network was right, nothing changes.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from mirqam.core.arabic.alphabet import LETTERS, REJECTED, by_shape, strip_marks
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.classes import BLANK, CLASSES
from mirqam.core.engines.neural.features import project
from mirqam.core.engines.neural.model import Frames, softmax
from mirqam.core.image import Floats, Ints
from mirqam.core.learning.patterns import LOOK_SCALE, Patterns
from mirqam.core.learning.signs import KnownSign, place_signs

MOST_PATTERNS = 24_576  # Fewer read faster, but leave wrong labels with too little against them.
NEIGHBOURS = 16
# A pattern at this cosine weighs as much as the network's own opinion.
EVEN_COSINE = 0.6
WINDOW = 0.12
GAIN = 16.0  # The change in log probability for a whole error that all neighbours agree on.
SURE_BLANK = 0.99999
BOOK_WORDS_DOUBT = 2000  # A book's own word counts carry half their weight at this many words.
_GROUPS = 256
_WORD = re.compile(f"(?<![^\\W\\d])(?<!~)[{LETTERS}]+(?![~{LETTERS}])")


class Memory:
    """The neural engine's `Knowledge` of one profile."""

    def __init__(self, patterns: Patterns, texts: Iterable[str]) -> None:
        if len(patterns) > MOST_PATTERNS:
            # Stable, so that of equals the latest stay.
            patterns = patterns[np.argsort(patterns["priority"], kind="stable")[-MOST_PATTERNS:]]
        # Patterns that look like nothing fill the last group.
        padded = np.zeros(len(patterns) + -len(patterns) % _GROUPS or _GROUPS, patterns.dtype)
        padded[: len(patterns)] = patterns
        self._looks = np.ascontiguousarray(padded["look"].T) / np.float32(LOOK_SCALE)
        self._classes = padded["classes"] % len(CLASSES)
        self._errors = np.nan_to_num(padded["errors"].astype(np.float32)).clip(-1, 1)
        signs = sorted(set(padded["sign"][padded["width"] > 0].tolist()))
        shown = [np.flatnonzero((padded["sign"] == sign) & (padded["width"] > 0)) for sign in signs]
        self._signs = [
            KnownSign(label, where, int(np.median(padded["width"][where])))
            for label, where in enumerate(shown, start=len(CLASSES))
            # Seen once, in a transcription, it may be a slip. Corrections are seen several times.
            if len(where) > padded["width"][where].max()
        ]
        labels = (sign.decode(errors="ignore") or REJECTED for sign in signs)
        self.classes: Sequence[str] = (*CLASSES, *labels)
        self._words = Counter(_WORD.findall(strip_marks(by_shape(" ".join(texts)))))
        self._word_count = self._words.total() + BOOK_WORDS_DOUBT

    def log_probability(self, word: str, language: Language) -> float:
        general = load_lexicon(language).log_probability(word)
        count = self._words.get(word)
        return math.log(math.exp(general) + count / self._word_count) if count else general

    def revise(self, frames: Frames) -> Floats:
        said = frames.probabilities
        asked = np.flatnonzero((said[:, BLANK] < SURE_BLANK) | bool(self._signs))
        cosines = project(frames.features[asked]) @ self._looks
        nearest = _nearest(cosines)
        near = np.take_along_axis(cosines, nearest, axis=1)
        weights = np.exp((near - EVEN_COSINE) / WINDOW)
        votes = weights / (weights.sum(axis=1, keepdims=True) + 1)
        scores = np.log(said[asked] + np.float32(1e-12))
        where = np.arange(len(asked))[:, None, None], self._classes[nearest]
        np.add.at(scores, where, GAIN * votes[..., None] * self._errors[nearest])
        revised = np.zeros((len(said), len(self.classes)), np.float32)
        revised[:, : len(CLASSES)] = said
        revised[asked, : len(CLASSES)] = softmax(scores)
        place_signs(revised, cosines, self._signs)
        return revised


def _nearest(cosines: Floats) -> Ints:
    """The best of each of the best groups: nearly the true neighbours, in a tenth of the time."""
    rows = np.arange(len(cosines))[:, None]
    groups = cosines.reshape(len(cosines), cosines.shape[1] // _GROUPS, _GROUPS)
    best = np.argpartition(groups.max(axis=1), -NEIGHBOURS, axis=1)[:, -NEIGHBOURS:]
    return np.asarray(groups[rows, :, best].argmax(axis=2) * _GROUPS + best)
