"""How likely a string of letters is as an Arabic word. Vowel marks are ignored throughout."""

import math
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mirqam import resources
from mirqam.core.arabic.alphabet import LETTERS, strip_marks

FOLDER = resources.ROOT / "lexicon"
LONGEST_WORD = 12
ORDER = 4  # Of the letter model: three letters predict the next.
SYMBOLS = 38  # The word's edge, the 36 Arabic letters, and any other letter.
COST_UNIT = 0.08  # The letter model's table holds -log p in these units.
UNSEEN_SHARE = 0.08  # Of running words that the lexicon lacks.

# Letters that differ only by dots or a hamza, and so are misread for each other.
LOOKALIKES = ["اأإآ", "بتثنيئ", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "هة", "وؤ", "ىيئ"]
_CODES = {ord(letter): min(code, SYMBOLS - 1) for code, letter in enumerate(LETTERS, start=1)}
_KNOWN = frozenset(LETTERS)


def encode(word: str) -> bytes:
    """One byte to a letter, as words are stored."""
    return word.translate(_CODES).encode("ascii")


class Lexicon:
    def __init__(
        self, words: NDArray[np.bytes_], counts: NDArray[np.uint16], costs: NDArray[np.uint8]
    ) -> None:
        self._words = words  # Sorted.
        self._counts = counts
        self._costs = costs.tobytes()
        self._total = int(counts.sum())
        self.log_probability = lru_cache(maxsize=50_000)(self._log_probability)

    def count(self, word: str) -> int:
        """How often the word was seen; 0 for anything but one Arabic word."""
        word = strip_marks(word)
        if not 0 < len(word) <= LONGEST_WORD or not _KNOWN.issuperset(word):
            return 0
        code = encode(word)
        place = int(self._words.searchsorted(np.array(code, self._words.dtype)))
        found = place < len(self._words) and self._words[place] == code
        return int(self._counts[place]) if found else 0

    def near(self, word: str, limit: int = 5) -> list[str]:
        """Known words one slip away, the likeliest misreadings first."""
        word = strip_marks(word)
        if not 1 < len(word) <= LONGEST_WORD + 1 or not _KNOWN.issuperset(word):
            return []
        scores = {
            other: weight * self.count(other) ** 0.5 for other, weight in _slips(word).items()
        }
        known = (other for other, score in scores.items() if score and other != word)
        return sorted(known, key=scores.__getitem__, reverse=True)[:limit]

    def _log_probability(self, word: str) -> float:
        """For a word of bare letters: its share of running text, backed by its spelling."""
        cost = context = 0
        for code in (*encode(word), 0):
            context = context % SYMBOLS ** (ORDER - 1) * SYMBOLS + code
            cost += self._costs[context]
        spelled = math.log(UNSEEN_SHARE) - cost * COST_UNIT
        if count := self.count(word):
            return math.log(math.exp(spelled) + (1 - UNSEEN_SHARE) * count / self._total)
        return spelled


def _slips(word: str) -> dict[str, float]:
    """Every string one edit away, weighted by how easily print or a recogniser makes that slip."""
    slips: dict[str, float] = {}
    for place in range(len(word) + 1):
        head, tail = word[:place], word[place:]
        for letter in LETTERS[: SYMBOLS - 2]:
            slips.setdefault(head + letter + tail, 0.2 if letter in "بتنيما" else 0.05)
            slips.setdefault(head + letter + tail[1:], 0.03)
        slips.setdefault(head + tail[1:], 0.05)
    for start, end in pairwise(range(len(word) + 1)):
        for twin in "".join(group for group in LOOKALIKES if word[start] in group):
            slips[word[:start] + twin + word[end:]] = 1.0
    return slips


@cache
def load_lexicon() -> Lexicon:
    return Lexicon(*(np.load(FOLDER / f"{name}.npy") for name in ("words", "counts", "letters")))
