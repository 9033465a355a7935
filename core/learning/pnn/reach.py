"""How far a correction may spread.

One changes only unsure words; three that agree may change sure ones.
"""

from itertools import groupby, pairwise

import numpy as np

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.beam import path_doubts, without_marks
from mirqam.core.engines.neural.classes import BLANK, CLASSES, SPACE
from mirqam.core.engines.neural.decode import fluency_of, words_in
from mirqam.core.image import Flags, Floats, Ints
from mirqam.core.inference import softmax

SEVERAL = 3  # Corrected words.
LONE_SHIFT = 2.0  # In log odds: how far fewer than that may move a frame.
MOST_DOUBT = 0.2  # At any frame of a sure word.
LEAST_GAIN = 2.0  # In fluency: what fewer must do for an unsure word, to change it outright.
NOT_A_WORD = -8.0  # In fluency. A rare word that the lexicon lacks is spelled more plausibly.
LEAST_COUNT = 3  # In a lexicon, for a word to be known.
# Means over a line's words and inked frames. Lines of familiar books are seldom under either.
UNFAMILIAR_FLUENCY, UNFAMILIAR_SURENESS = -2.4, 0.93
_IS_DIGIT = np.array([text.isdecimal() for text in CLASSES])
_LANGUAGES = (Language.ARABIC, Language.PERSIAN)


def within_reach(said: Floats, asked: Ints, shifts: Floats, witnesses: Ints) -> Floats:
    """The probabilities at the frames `asked`, shifted by the PNN's votes.

    `witnesses` counts the corrected words behind each vote. Fewer than three shift a frame only a
    little, unless that makes an unsure word much more fluent.
    """
    shifts = shifts.copy()
    # Typists put spaces round a number's slashes and stops, which must not spread to its inside.
    shifts[_inside_numbers(said)[asked], SPACE] = 0
    scores = np.log(said[asked] + np.float32(1e-12))
    share = np.where(
        witnesses < SEVERAL, LONE_SHIFT / np.maximum(shifts.max(axis=1), LONE_SHIFT), 1
    )
    bold, revised = softmax(scores + shifts), softmax(scores + shifts * share[:, None])
    before = said.argmax(axis=1)
    before[asked] = revised.argmax(axis=1)
    after = before.copy()
    after[asked] = bold.argmax(axis=1)
    spaces = np.flatnonzero((before == SPACE) & (after == SPACE)).tolist()
    for start, end in pairwise([0, *spaces, len(said)]) if (before != after).any() else ():
        old, new = _text(before[start:end]), _text(after[start:end])
        if old == new:
            continue
        fluency = best_fluency(old)
        unsure = _is_in_doubt(said[start:end]) or fluency <= NOT_A_WORD
        if unsure and best_fluency(new) > fluency + LEAST_GAIN:
            inside = (asked >= start) & (asked < end)
            revised[inside] = bold[inside]
    return revised


def _is_in_doubt(word: Floats) -> bool:
    """Whether any frame of a word is unsure, leaving aside letters that span two frames."""
    bare = without_marks(word)
    return bool(path_doubts(bare, bare.argmax(axis=1)).max() > MOST_DOUBT)


def _inside_numbers(said: Floats) -> Flags:
    """For each frame, whether it lies between two neighbouring digits."""
    best, inside = said.argmax(axis=1), np.zeros(len(said), bool)
    read = np.flatnonzero(best != BLANK)
    digits = _IS_DIGIT[best[read]]
    for place in np.flatnonzero(digits[:-1] & digits[1:]):
        inside[read[place] : read[place + 1] + 1] = True
    return inside


def unknown_in(text: str) -> int:
    """Count the words of a text that are in no lexicon."""
    lexicons = [load_lexicon(language) for language in _LANGUAGES]
    counts = (max(lexicon.count(word) for lexicon in lexicons) for word in words_in(text))
    return sum(count < LEAST_COUNT for count in counts)


def is_unfamiliar(said: Floats) -> bool:
    """Whether a line is read so badly that even its sure words cannot be trusted."""
    inked = said[said[:, BLANK] < 0.5]
    if inked.max(axis=1).sum() >= UNFAMILIAR_SURENESS * len(inked):
        return False
    line = _text(said.argmax(axis=1))
    words = len(words_in(line))
    return words > 2 and best_fluency(line) < UNFAMILIAR_FLUENCY * words


def best_fluency(text: str) -> float:
    return max(fluency_of(text, load_lexicon(name).log_probability) for name in _LANGUAGES)


def _text(path: Ints) -> str:
    return strip_marks("".join(CLASSES[label] for label, _ in groupby(path.tolist())))
