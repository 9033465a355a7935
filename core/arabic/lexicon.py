"""How likely a string of letters is as a word of a language. Vowel marks are ignored throughout."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from mirqam import resources
from mirqam.core.arabic.alphabet import LETTERS, strip_marks

FOLDER = resources.ROOT / "lexicon"
FOREIGN = "foreign"  # The lexicon of other languages in Arabic script, as they are misread.
LONGEST_WORD = 12
COST_UNIT = 0.08  # The letter model's table holds -log p in these units.
UNSEEN_SHARE = 0.08  # Of running words that the lexicon lacks.
PARTING_GAIN = 4.0  # In log probability: what a space must gain to be supplied.
# Printers often set the word و close. This parts five in six such, and one sound word in 40,000.
PARTING_GAIN_OF_AND = 2.0
_UNJOINED = "اأإآدذرزژوؤةى"

# Letters that differ only by dots or a hamza, and so are misread for each other.
LOOKALIKES = ["اأإآ", "بتثنيئ", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "هة", "وؤ", "ىيئ"]


class Spelling:
    """A lexicon's letters. Words are stored one byte to a letter, and 0 is a word's edge."""

    def __init__(self, letters: str, order: int, twins: dict[str, str]) -> None:
        self.letters = letters
        self.order = order  # Of the letter model: one letter fewer than this predicts the next.
        self.symbols = len(letters) + 2  # With the edge, and one for any other letter.
        codes = {letter: code for code, letter in enumerate(letters, start=1)}
        codes |= {twin: codes[letter] for twin, letter in twins.items()}
        self._known = frozenset(codes)
        self._table = defaultdict(lambda: self.symbols - 1, {ord(k): n for k, n in codes.items()})

    def encode(self, word: str) -> bytes:
        return word.translate(self._table).encode()

    def covers(self, word: str) -> bool:
        return self._known.issuperset(word)


SPELLINGS = {
    "ar": Spelling(LETTERS[:36], 4, {"ٱ": "ا"}),
    "fa": Spelling(
        "ءآأؤئابپتثجچحخدذرزژسشصضطظعغفقکگلمنهوی", 4, dict(zip("يىكةإ", "ییکها", strict=True))
    ),
    FOREIGN: Spelling(LETTERS[:41].replace("ى", ""), 3, {"ى": "ي", "ٱ": "ا"}),
    # English and French together: a line too short to tell them apart needs no more.
    "latin": Spelling("abcdefghijklmnopqrstuvwxyzéèêëàâçîïôùûœ", 3, {}),
}


def save_lexicon(name: str, counts: Mapping[bytes, int], costs: np.ndarray) -> None:
    """Store the counts of encoded words, and the letter model's table of costs.

    Compressing them would slow every start. Instead, words are grouped by length, so that they need
    no padding, and each distinct row of the table is stored once.
    """
    words = sorted(counts, key=lambda word: (len(word), word))
    rows, row_numbers = np.unique(costs.reshape(-1, costs.shape[-1]), axis=0, return_inverse=True)
    arrays: dict[str, np.ndarray] = {
        "words": np.frombuffer(b"".join(words), np.uint8),
        "sizes": np.bincount([len(word) for word in words], minlength=LONGEST_WORD + 1)[1:],
        "counts": np.array([min(counts[word], 65535) for word in words], np.uint16),
        "rows": rows,
        "row_numbers": row_numbers.astype(np.uint16),
    }
    (FOLDER / name).mkdir(exist_ok=True)
    for part, array in arrays.items():
        np.save(FOLDER / name / f"{part}.npy", array)


class Lexicon:
    """A language's words with their counts, and a letter model for the words that it lacks."""

    def __init__(self, name: str) -> None:
        self._spelling = SPELLINGS[name]
        words, sizes, counts, rows, row_numbers = (
            np.load(FOLDER / name / f"{part}.npy")
            for part in ("words", "sizes", "counts", "rows", "row_numbers")
        )
        # For each context of the letter model, the number of its row of costs.
        self._costs, self._row_numbers = memoryview(rows), memoryview(row_numbers)
        self._total = int(counts.sum())
        self._by_length: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        for length, size in enumerate(sizes, start=1):
            self._by_length[length] = words[: length * size].view(f"S{length}"), counts[:size]
            words, counts = words[length * size :], counts[size:]
        self.log_probability = lru_cache(maxsize=50_000)(self._log_probability)
        self.count = lru_cache(maxsize=50_000)(self._count)

    def _count(self, word: str) -> int:
        """How often the word was seen; 0 for anything but one word of the language."""
        word = strip_marks(word)
        if not 0 < len(word) <= LONGEST_WORD or not self._spelling.covers(word):
            return 0
        code = self._spelling.encode(word)
        words, counts = self._by_length[len(code)]
        place = int(words.searchsorted(np.array(code, words.dtype)))
        return int(counts[place]) if place < len(words) and words[place] == code else 0

    def near(self, word: str, limit: int = 5) -> list[str]:
        """Known words one slip away, the likeliest misreadings first."""
        word = strip_marks(word)
        if not 1 < len(word) <= LONGEST_WORD + 1 or not self._spelling.covers(word):
            return []
        slips = _slips(word, self._spelling.letters)
        scores = {other: weight * self.count(other) ** 0.5 for other, weight in slips.items()}
        known = (other for other, score in scores.items() if score and other != word)
        return sorted(known, key=scores.__getitem__, reverse=True)[:limit]

    def missing_space(self, word: str, shortest: int = 1) -> int:
        """The index at which two words have run together, or 0 if it is likelier one word."""
        cuts = (n for n in range(shortest, len(word) - 1) if word[n - 1] in _UNJOINED)
        chances = {n: self.log_probability(word[:n]) + self.log_probability(word[n:]) for n in cuts}
        if 1 in chances and word[0] == "و":
            chances[1] += PARTING_GAIN - PARTING_GAIN_OF_AND
        chances[0] = self.log_probability(word) + PARTING_GAIN
        return max(chances, key=chances.__getitem__)

    def _log_probability(self, word: str) -> float:
        """The log probability of a word of bare letters, from its count and from its spelling."""
        symbols = self._spelling.symbols
        contexts, cost, context = symbols ** (self._spelling.order - 1), 0, 0
        for code in (*self._spelling.encode(word), 0):
            cost += self._costs[self._row_numbers[context], code]
            context = (context * symbols + code) % contexts
        spelled = math.log(UNSEEN_SHARE) - cost * COST_UNIT
        if count := self.count(word):
            return math.log(math.exp(spelled) + (1 - UNSEEN_SHARE) * count / self._total)
        return spelled


def _slips(word: str, letters: str) -> dict[str, float]:
    """Every string one edit away, weighted by how easily print or a recogniser makes that slip."""
    slips: dict[str, float] = {}
    for place in range(len(word) + 1):
        head, tail = word[:place], word[place:]
        for letter in letters:
            slips.setdefault(head + letter + tail, 0.2 if letter in "بتنيما" else 0.05)
            slips.setdefault(head + letter + tail[1:], 0.03)
        slips.setdefault(head + tail[1:], 0.05)
    for start, end in pairwise(range(len(word) + 1)):
        for twin in "".join(group for group in LOOKALIKES if word[start] in group):
            slips[word[:start] + twin + word[end:]] = 1.0
    return slips


def load_lexicon(name: str = "ar") -> Lexicon:
    return _loaded(str(name))


_loaded = cache(Lexicon)
