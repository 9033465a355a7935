"""Turns the decoder's evidence into the chance that each character, and each word, is right."""

import json
import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from mirqam import resources
from mirqam.core.arabic.alphabet import DIGITS, LATIN, LETTERS, MARKS
from mirqam.core.engines.neural.decode import Symbol
from mirqam.core.image import Floats
from mirqam.core.page import SUSPECT_BELOW

WEIGHTS_PATH = resources.ROOT / "models" / "confidence.json"
# A wrong sum does more harm than a wrong word, and no lexicon can vouch for it.
SURE_DIGIT = 0.9
_KINDS = (LETTERS, MARKS, " ", DIGITS, LATIN)
_WORD = re.compile(rf"\w[\w{MARKS}]*")


def confidences(symbols: Sequence[Symbol]) -> list[float]:
    """A word's weakest letter bears the doubt of the whole word, which may be spread thin."""
    hidden, output = _weights()
    layer = np.tanh(evidence(symbols) @ hidden[1:] + hidden[0])
    own, of_word = (1 / (1 + np.exp(-layer @ output[1:] - output[0]))).T
    for letters in words_of(symbols):
        weakest = letters[own[letters].argmin()]
        own[weakest] = min(own[weakest], of_word[letters].mean())
    for index, symbol in enumerate(symbols):
        if symbol.text in DIGITS and symbol.share < SURE_DIGIT:
            own[index] = min(own[index], SUSPECT_BELOW - 0.01)
    return list(own.astype(float).round(4).tolist())


def words_of(symbols: Sequence[Symbol]) -> list[list[int]]:
    """The places of each word's letters or digits, without its vowel marks."""
    text = "".join(symbol.text[0] for symbol in symbols)
    words = ([i for i in range(*w.span()) if text[i] not in MARKS] for w in _WORD.finditer(text))
    return [word for word in words if word]


def evidence(symbols: Sequence[Symbol]) -> Floats:
    """One row of inputs to the model for each symbol of a line, all of about unit size."""
    own = _log_odds(np.array([symbol.share for symbol in symbols]))
    printed, weakest, share, fluency, lead, room = np.array([s.word for s in symbols]).T
    is_mark = np.array([symbol.text in MARKS for symbol in symbols])
    letters_only = np.where(is_mark, own.max(), own)
    # A space that may not be there makes the words on both sides of it doubtful.
    least, length = own.copy(), np.zeros(len(symbols))
    for word in words_of(symbols):
        least[word] = letters_only[max(word[0] - 1, 0) : word[-1] + 2].min()
        length[word] = np.log(len(word))
    beside = np.pad(letters_only, 1, mode="edge")
    columns = [
        own,
        least,
        np.minimum(beside[:-2], beside[2:]),
        *map(_log_odds, (printed, weakest, share, np.full(len(own), printed.mean()))),
        np.arcsinh(fluency / 4),
        np.arcsinh(lead / 4),
        np.log(room.clip(1, 6) / 3),
        length - 1,
        *([symbol.text in kind for symbol in symbols] for kind in _KINDS),
    ]
    return np.array(columns, np.float32).T


def _log_odds(shares: Floats) -> Floats:
    shares = np.clip(shares, 0.005, 0.9998)
    return np.asarray(np.log(shares / (1 - shares)) / 4 - 1, np.float32)


@cache
def _weights() -> list[Floats]:
    """Of the two layers, each with its biases in the first row."""
    layers = json.loads(WEIGHTS_PATH.read_text(encoding="utf-8"))
    return [np.array(layer, np.float32) for layer in layers]
