"""Doubtful words, and what else they might be."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mirqam.core.arabic.alphabet import LETTERS, MARKS, normalise, strip_marks
from mirqam.core.editing.memo import per_line
from mirqam.core.page import Line, Origin, Page

MOST_CHOICES = 7  # More take longer to look through than the word takes to type.
_PERCENTS = [percent / 100 for percent in range(1, 101)]
_WORD_AND_SPACE = re.compile(r"\S+\s*")
_ARABIC_WORD = re.compile(f"[{LETTERS}{MARKS}]+")
_LETTER = re.compile(f"[\\w{MARKS}]")
_STRAY_MARK = re.compile(f"^ |(^| )[{MARKS}]")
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
    """As many as `suspect_spans` finds, for a threshold in whole percent."""
    return len(doubts) - len(doubts.translate(None, bytes(range(round(threshold * 100)))))


def with_spare_space(line: Line, span: Span) -> Span:
    """For deleting a word: with the space that would be left over."""
    before, after = line.text[: span.start], line.text[span.end :]
    if after.startswith(" ") and before[-1:] in ("", " "):
        return span._replace(end=span.end + 1)
    return span._replace(start=span.start - 1) if before.endswith(" ") and not after else span


def bare_word(text: str) -> str:
    """A word as word lists hold it: with no vowel marks, and no punctuation round it."""
    return strip_marks(_EDGES.sub("", text))


def choices(line: Line, start: int, end: int, near: Callable[[str], Iterable[str]]) -> list[str]:
    """Other readings of a word: the engine's, the likeliest first, then `near` words."""
    text = line.text[start:end]
    readings = [
        (other.probability, text[:index] + other.text + text[index + 1 :])
        for index, char in enumerate(line.chars[start:end])
        for other in char.alternatives
    ]
    ranked = dict.fromkeys(normalise(reading) for _, reading in sorted(readings, reverse=True))
    sound = (other for other in ranked if other != text and not _STRAY_MARK.search(other))
    found = list(sound)[: MOST_CHOICES - 3]
    if word := _ARABIC_WORD.search(text):
        before, after = text[: word.start()], text[word.end() :]
        found += [before + other + after for other in near(strip_marks(word[0]))]
    return [other for other in dict.fromkeys(found) if other != text][:MOST_CHOICES]
