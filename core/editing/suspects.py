"""Doubtful words."""

import re
from bisect import bisect_right
from typing import NamedTuple

from mirqam.core.arabic.alphabet import MARKS, normalise, strip_marks
from mirqam.core.editing.line_cache import per_line
from mirqam.core.page import Line, Origin, Page

_PERCENTS = [percent / 100 for percent in range(1, 101)]
_WORD_AND_SPACE = re.compile(r"\S+\s*")
_LETTER = re.compile(f"[\\w{MARKS}]")
_EDGES = re.compile(f"^[^\\w{MARKS}]+|[^\\w{MARKS}]+$")


class Span(NamedTuple):
    """Characters of a line; `line` counts through the whole page."""

    line: int
    start: int
    end: int


@per_line
def suspect_words(line: Line, threshold: float) -> list[range]:
    """The words with a doubtful character, less the punctuation round them that is not in doubt.

    A doubtful space goes with the word before it.
    """
    words, suspects = [], line.suspects(threshold)
    for word in _WORD_AND_SPACE.finditer(line.text) if suspects else ():
        if inside := [index for index in suspects if word.start() <= index < word.end()]:
            letters = [word.start() + letter.start() for letter in _LETTER.finditer(word[0])]
            words.append(range(min(inside + letters), max(inside + letters) + 1))
    return words


def suspect_spans(page: Page, threshold: float) -> list[Span]:
    return [
        Span(number, word.start, word.stop)
        for number, line in enumerate(page.lines)
        for word in suspect_words(line, threshold)
    ]


def doubts_of(page: Page) -> bytes:
    """For each word, the percent confidence of its weakest character that is still in doubt."""
    return b"".join(map(_doubts, page.lines))


@per_line
def _doubts(line: Line) -> bytes:
    values = [
        char.confidence if char.origin is Origin.ENGINE and not line.checked else 1
        for char in line.chars
    ]
    words = _WORD_AND_SPACE.finditer(line.text)
    return bytes(bisect_right(_PERCENTS, min(values[w.start() : w.end()])) for w in words)


def count_suspects(doubts: bytes, threshold: float) -> int:
    """Count the suspects in the result of `doubts_of`, for a threshold in whole percent."""
    return len(doubts) - len(doubts.translate(None, bytes(range(round(threshold * 100)))))


def bare_word(text: str) -> str:
    """A word as word lists hold it: with no vowel marks or tatweel, and no punctuation round it."""
    return strip_marks(_EDGES.sub("", normalise(text)))
