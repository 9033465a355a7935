"""Clears the doubt on words that are like others: read surely elsewhere, or accepted there.

No text changes, and nothing counts as accepted, since nobody has looked at these words.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.editing.choices import Vocabulary
from mirqam.core.editing.suspects import core_span, without_punctuation
from mirqam.core.editing.text import replace_lines
from mirqam.core.page import Char, Line, Origin, Page, Word

SURE = 97  # Percent confidence.
ENOUGH = 2  # Sure readings. One may be a slip.
VOUCHED = 0.95  # What they raise a word to. It is less than sure, so it vouches for no other.
SETTLED = 1.0
# Doubt this grave stays. It may be about more than letters, as beside ink that was not read.
GRAVE = 0.6
# The chance from which another reading that is a word too keeps the doubt.
RIVAL, RIVAL_OF_ACCEPTED = 0.02, 0.25


@lru_cache(maxsize=4096)
def sure_words(text: str, doubts: bytes) -> Counter[str]:
    """Count the words that are sure, from a page's text and its `doubts_of` with marks."""
    pairs = zip(text.split(), doubts, strict=False)
    return Counter(without_punctuation(word) for word, percent in pairs if percent >= SURE)


def with_evidence(page: Page, sure: Sequence[Counter[str]]) -> Page:
    """Vouch for the doubtful words that the book has read surely, on this page or on others."""

    def count(word: str) -> int:
        return sum(counts.get(word, 0) for counts in sure)

    def is_vouched(word: str, chars: Sequence[Char], vocabulary: Vocabulary) -> bool:
        rivals = _rivals(chars, RIVAL)
        return count(word) >= ENOUGH and not any(
            count(rival) or (strip_marks(rival) != strip_marks(word) and vocabulary.knows(rival))
            for rival in rivals
        )

    return _cleared(page, is_vouched, VOUCHED)


def with_like_settled(page: Page, accepted: str) -> Page:
    """Clear the doubt on the other readings of a word that the user has accepted."""

    def is_like(word: str, chars: Sequence[Char], vocabulary: Vocabulary) -> bool:
        return word == accepted and not any(
            strip_marks(rival) == strip_marks(word) or vocabulary.knows(rival)
            for rival in _rivals(chars, RIVAL_OF_ACCEPTED)
        )

    return _cleared(page, is_like, SETTLED)


def is_cleared(word: Word) -> bool:
    """Whether a word has its confidence from its like, and not from the engine."""
    core = word.chars[slice(*core_span(word.text))]
    return min(min(char.confidence, char.mark_confidence) for char in core) in (VOUCHED, SETTLED)


def _rivals(chars: Sequence[Char], least: float) -> Iterator[str]:
    word = "".join(char.text for char in chars)
    for place, char in enumerate(chars):
        for text, chance in char.alternatives:
            if chance >= least:
                yield word[:place] + text + word[place + 1 :]


def _cleared(
    page: Page, is_right: Callable[[str, Sequence[Char], Vocabulary], bool], level: float
) -> Page:
    """Raise to `level` the confidence of the words that pass the test. Numbers never do."""

    def raised(char: Char) -> Char:
        letter, marks = max(char.confidence, level), max(char.mark_confidence, level)
        return replace(char, confidence=letter, mark_confidence=marks)

    changes: dict[int, list[Line]] = {}
    for number, line in enumerate(page.lines):
        chars, text = list(line.chars), "" if line.checked else line.text
        for found in re.finditer(r"(?<!\S)[^\s\d]{2,}(?!\S)", text):
            core = slice(*(found.start() + edge for edge in core_span(found[0])))
            read = [char for char in chars[core] if char.origin is Origin.ENGINE]
            least = min((min(char.confidence, char.mark_confidence) for char in read), default=1)
            is_open = GRAVE < least < level and len(read) > 1
            if is_open and is_right(text[core], chars[core], Vocabulary().for_line(line)):
                chars[core] = map(raised, chars[core])
                changes[number] = [replace(line, chars=tuple(chars))]
    return replace_lines(page, changes) if changes else page
