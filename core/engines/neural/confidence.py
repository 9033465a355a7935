"""Turns the decoder's evidence into the chance that each character, and each word, is right.

A letter's confidence is of its bare form. Doubt about what goes with it, such as a hamza or a space
after it, is given apart.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain

import numpy as np

from mirqam import resources
from mirqam.core.arabic.alphabet import DIGITS, LATIN, LETTERS, MARKS, SIGNS, TATWEEL, bare_letters
from mirqam.core.engines.neural.decode import Symbol
from mirqam.core.image import Floats
from mirqam.core.page import SUSPECT_BELOW

WEIGHTS_PATH = resources.ROOT / "models" / "confidence.json"
# A wrong sum does more harm than a wrong word, and no lexicon can vouch for it.
SURE_DIGIT = 0.9
USUAL_COUNT = 300  # In the lexicon. A word that is commoner is no likelier to be right.
_UNJUDGED = MARKS + TATWEEL
_KINDS = (LETTERS, _UNJUDGED, " ", DIGITS, LATIN, SIGNS)
_KIND_OF = {sign: index for index, kind in enumerate(_KINDS) for sign in kind}
_KIND_ROWS = np.eye(len(_KINDS) + 1, len(_KINDS))  # The last is for signs of no kind.
_WORD = re.compile(rf"[\w{SIGNS}][\w{MARKS}]*")


def confidences(symbols: Sequence[Symbol], count: Callable[[str], int]) -> list[float]:
    """The chance that each symbol is right. A word's weakest letter takes the word's doubt."""
    hidden, output = _weights()
    layer = np.tanh(evidence(symbols, count) @ hidden[1:] + hidden[0])
    own, of_word = (1 / (1 + np.exp(-layer @ output[1:] - output[0]))).T.tolist()
    for letters in words_of(symbols):
        weakest = min(letters, key=own.__getitem__)
        own[weakest] = min(own[weakest], sum(of_word[i] for i in letters) / len(letters))
    for index in _doubtful_digits(symbols):
        own[index] = min(own[index], SUSPECT_BELOW - 0.01)
    return list(np.round(own, 4).tolist())


def mark_confidence(symbol: Symbol) -> float:
    """The chance that no mark, hamza, space or stop is missed or mistaken at a letter or digit."""
    return round(1 - _minor_doubt(symbol), 4) if symbol.alternatives else 1.0


def _minor_doubt(symbol: Symbol) -> float:
    """The weight of a letter's alternatives that have the same bare letter."""
    letter = bare_letters(symbol.text)
    alike = (chance for text, chance in symbol.alternatives if bare_letters(text) == letter)
    return min(sum(alike), 1.0) if letter else 0.0


def _letter_share(symbol: Symbol) -> float:
    """Of the rivals' weight, the part that has the same bare letter here, or none as it has."""
    letter = bare_letters(symbol.text)
    return 1 - sum(chance for text, chance in symbol.alternatives if bare_letters(text) != letter)


def _doubtful_digits(symbols: Sequence[Symbol]) -> Iterator[int]:
    """The digits that have a rival, and a doubtful space or stop with the digits beside it."""
    digits = {index for index, symbol in enumerate(symbols) if symbol.text in DIGITS}
    for index in (index for index, symbol in enumerate(symbols) if symbol.share < SURE_DIGIT):
        if index in digits:
            yield index
        elif digits >= {index - 1, index + 1}:
            yield from (index - 1, index, index + 1)


def words_of(symbols: Sequence[Symbol]) -> list[list[int]]:
    """The places of each word's letters or digits, without its vowel marks."""
    text = "".join(symbol.text[0] for symbol in symbols)
    words = (
        [i for i in range(*w.span()) if text[i] not in _UNJUDGED] for w in _WORD.finditer(text)
    )
    return [word for word in words if word]


def evidence(symbols: Sequence[Symbol], count: Callable[[str], int]) -> Floats:
    """The confidence model's inputs: a row for each symbol, with values of about unit size.

    `count` says how often the lexicon has seen a word.
    """
    values = chain.from_iterable((symbol.share, *symbol.word) for symbol in symbols)
    table = np.fromiter(values, np.float32).reshape(len(symbols), -1).T
    of_letter = [_letter_share(symbol) if symbol.alternatives else 1.0 for symbol in symbols]
    least, length, seen = list(of_letter), [1] * len(symbols), [USUAL_COUNT] * len(symbols)
    for word in words_of(symbols):
        lowest = min(of_letter[max(word[0] - 1, 0) : word[-1] + 2])
        text = "".join(symbols[place].text for place in word)
        times = count(text) if text[0] in LETTERS else USUAL_COUNT
        for place in word:
            least[place], length[place], seen[place] = lowest, len(word), times
    beside = np.array([1, *of_letter, 1])
    shares = [*table[:6], of_letter, least, np.minimum(beside[:-2], beside[2:])]
    columns = [
        *_log_odds(np.array([*shares, np.full(len(symbols), table[3].mean())])),
        *np.arcsinh(table[6:8] / 4),
        np.log(table[8].clip(1, 6) / 3),
        np.log(length) - 1,
        np.log(np.add(seen, 0.2).clip(max=USUAL_COUNT)) / 3 - 1,
        *_KIND_ROWS[[_KIND_OF.get(symbol.text, len(_KINDS)) for symbol in symbols]].T,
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
