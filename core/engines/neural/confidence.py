"""Turns the decoder's evidence into the chance that each character, and each word, is right."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain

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
_KIND_OF = {sign: index for index, kind in enumerate(_KINDS) for sign in kind}
_KIND_ROWS = np.eye(len(_KINDS) + 1, len(_KINDS))  # The last is for signs of no kind.
_WORD = re.compile(rf"\w[\w{MARKS}]*")


def confidences(symbols: Sequence[Symbol]) -> list[float]:
    """The chance that each symbol is right. A word's weakest letter takes the word's doubt."""
    hidden, output = _weights()
    layer = np.tanh(evidence(symbols) @ hidden[1:] + hidden[0])
    own, of_word = (1 / (1 + np.exp(-layer @ output[1:] - output[0]))).T.tolist()
    for letters in words_of(symbols):
        weakest = min(letters, key=own.__getitem__)
        own[weakest] = min(own[weakest], sum(of_word[i] for i in letters) / len(letters))
    for index in _doubtful_digits(symbols):
        own[index] = min(own[index], SUSPECT_BELOW - 0.01)
    return list(np.round(own, 4).tolist())


def _doubtful_digits(symbols: Sequence[Symbol]) -> Iterator[int]:
    """The digits that have a rival, and those on both sides of a doubtful space or stop."""
    digits = {index for index, symbol in enumerate(symbols) if symbol.text in DIGITS}
    for index in (index for index, symbol in enumerate(symbols) if symbol.share < SURE_DIGIT):
        if index in digits:
            yield index
        elif digits >= {index - 1, index + 1}:
            yield from (index - 1, index + 1)


def words_of(symbols: Sequence[Symbol]) -> list[list[int]]:
    """The places of each word's letters or digits, without its vowel marks."""
    text = "".join(symbol.text[0] for symbol in symbols)
    words = ([i for i in range(*w.span()) if text[i] not in MARKS] for w in _WORD.finditer(text))
    return [word for word in words if word]


def evidence(symbols: Sequence[Symbol]) -> Floats:
    """The confidence model's inputs: a row for each symbol, with values of about unit size."""
    values = chain.from_iterable((symbol.share, *symbol.word) for symbol in symbols)
    table = np.fromiter(values, np.float32).reshape(len(symbols), -1).T
    own, *of_word = _log_odds(np.vstack([table[:4], np.full(len(symbols), table[1].mean())]))
    kinds = _KIND_ROWS[[_KIND_OF.get(symbol.text, len(_KINDS)) for symbol in symbols]].T
    letters_only = np.where(kinds[_KINDS.index(MARKS)], own.max(), own).tolist()
    # A space that may not be there makes the words on both sides of it doubtful.
    least, length = own.tolist(), [1] * len(symbols)
    for word in words_of(symbols):
        lowest = min(letters_only[max(word[0] - 1, 0) : word[-1] + 2])
        for place in word:
            least[place], length[place] = lowest, len(word)
    beside = np.array([letters_only[0], *letters_only, letters_only[-1]])
    columns = [
        own,
        least,
        np.minimum(beside[:-2], beside[2:]),
        *of_word,
        *np.arcsinh(table[4:6] / 4),
        np.log(table[6].clip(1, 6) / 3),
        np.log(length) - 1,
        *kinds,
    ]
    return np.array(columns, np.float32).T


def _log_odds(shares: Floats) -> Floats:
    shares = shares.clip(0.005, 0.9998)
    return np.asarray(np.log(shares / (1 - shares)) / 4 - 1, np.float32)


@cache
def _weights() -> list[Floats]:
    """The weights of the two layers, each with its biases in the first row."""
    layers = json.loads(WEIGHTS_PATH.read_text(encoding="utf-8"))
    return [np.array(layer, np.float32) for layer in layers]
