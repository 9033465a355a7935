"""Finds suspect words and letters, in a page or from its stored text alone."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import MARKS, REJECTED, normalise, strip_marks
from mirqam.core.editing.line_cache import per_line
from mirqam.core.page import Line, Origin, Page

_PERCENTS = [percent / 100 for percent in range(1, 101)]
_WORD_AND_SPACE = re.compile(r"\S+\s*")
_LETTER = re.compile(f"[\\w{MARKS}]")
_EDGES = re.compile(f"^[^\\w{MARKS}]+|[^\\w{MARKS}]+$")

_CORE = re.compile(f"[\\w{MARKS}{REJECTED}](.*[\\w{MARKS}{REJECTED}])?")
_WORD = re.compile(r"\S+")


class Span(NamedTuple):
    """Characters of a line; `line` counts through the whole page."""

    line: int
    start: int
    end: int


@per_line
def suspect_words(line: Line, threshold: float) -> list[range]:
    """The words with a doubtful letter or digit, less the sure punctuation round them."""
    suspects = line.suspects(threshold)
    return (
        [word for word, suspect in _doubted_words(line, threshold) if suspect] if suspects else []
    )


@per_line
def mark_words(line: Line, threshold: float) -> list[range]:
    """The words that are in doubt only for a mark, hamza, space or stop."""
    return [word for word, suspect in _doubted_words(line, threshold) if not suspect]


def doubted_words(line: Line, threshold: float, marks: bool) -> list[range]:
    """The suspect words, and with `marks` those of the lesser kind among them."""
    words = suspect_words(line, threshold)
    return sorted(words + mark_words(line, threshold), key=min) if marks else words


def _doubted_words(line: Line, threshold: float) -> Iterator[tuple[range, bool]]:
    """Each word in doubt, and whether it is a suspect. A space goes with the word before it."""
    suspects = line.suspects(threshold)
    doubtful = suspects + line.doubtful_marks(threshold)
    for word in _WORD_AND_SPACE.finditer(line.text) if doubtful else ():
        if inside := [index for index in doubtful if word.start() <= index < word.end()]:
            letters = [word.start() + letter.start() for letter in _LETTER.finditer(word[0])]
            yield range(min(inside + letters), max(inside + letters) + 1), inside[0] in suspects


def suspect_spans(page: Page, threshold: float, marks: bool = False) -> list[Span]:
    return [
        Span(number, word.start, word.stop)
        for number, line in enumerate(page.lines)
        for word in doubted_words(line, threshold, marks)
    ]


def doubts_of(page: Page, marks: bool = False) -> bytes:
    """For each word, the percent confidence of its weakest letter or digit that is still in doubt.

    With `marks`, its marks and stops and the space after it count too.
    """
    return b"".join(_doubts(line)[marks] for line in page.lines)


@per_line
def _doubts(line: Line) -> tuple[bytes, bytes]:
    letters, both = [1.0] * len(line.chars), [1.0] * len(line.chars)
    for index, char in enumerate(() if line.checked else line.chars):
        if char.origin is Origin.ENGINE:
            letters[index] = char.letter_confidence
            both[index] = min(char.confidence, char.mark_confidence)
    for index in line.suspects(0) if line.imbalance else ():
        letters[index] = both[index] = 0
    words = [slice(*word.span()) for word in _WORD_AND_SPACE.finditer(line.text)]
    first, second = (
        bytes(bisect_right(_PERCENTS, min(values[word])) for word in words)
        for values in (letters, both)
    )
    return first, second


def count_suspects(doubts: bytes, threshold: float) -> int:
    """Count the suspects in the result of `doubts_of`, for a threshold in whole percent."""
    return len(doubts) - len(doubts.translate(None, bytes(range(round(threshold * 100)))))


def bare_word(text: str) -> str:
    """A word as word lists hold it: with no vowel marks or tatweel, and no punctuation round it."""
    return strip_marks(_EDGES.sub("", normalise(text)))


def core_span(word: str) -> tuple[int, int]:
    """Where a word is, less the punctuation round it. Punctuation alone is a word."""
    found = _CORE.search(word)
    return found.span() if found else (0, len(word))


@lru_cache(maxsize=100_000)
def without_punctuation(word: str) -> str:
    return word[slice(*core_span(word))]


def suspect_cores(text: str, doubts: bytes, threshold: float) -> list[str]:
    """The suspect words without their punctuation, from a page's text and `doubts_of`."""
    least = round(threshold * 100)
    return [
        without_punctuation(word)
        for word, own in zip(text.split(), doubts, strict=True)
        if own < least
    ]


def suspect_occurrences(text: str, doubts: bytes, threshold: float) -> dict[Span, int]:
    """The same words as `suspect_cores`, with their punctuation and percent confidence."""
    lines, least = enumerate(text.split("\n")), round(threshold * 100)
    words = ((number, word) for number, line in lines for word in _WORD.finditer(line))
    pairs = zip(words, doubts, strict=True)
    return {Span(number, *word.span()): own for (number, word), own in pairs if own < least}


def letter_occurrences(text: str, letter: str) -> Iterator[Span]:
    for number, line in enumerate(text.split("\n")):
        places = re.finditer(re.escape(letter), line)
        yield from (Span(number, *place.span()) for place in places)


def text_at(text: str, span: Span) -> str:
    return text.split("\n")[span.line][span.start : span.end]


def span_of(text: str, start: int, end: int) -> Span:
    """Convert offsets in a page's text to a span, which stops at the end of its first line."""
    opening = text.rfind("\n", 0, start) + 1
    length = len(text[start:end].partition("\n")[0])
    return Span(text.count("\n", 0, start), start - opening, start - opening + length)


def follow_span(old: str, new: str, span: Span, whole_words: bool) -> Span:
    """Where characters have gone now that a page's text has changed."""
    if old == new:
        return span
    opening = sum(len(line) + 1 for line in old.split("\n")[: span.line])
    start, end = opening + span.start, opening + span.end
    starts, ends = [], []
    for edit in Levenshtein.opcodes(old, new):
        low, high = max(edit.src_start, start), min(edit.src_end, end)
        if low < high or (edit.src_start <= start == end <= edit.src_end):
            shift, kept = edit.dest_start - edit.src_start, edit.tag in ("equal", "replace")
            starts.append(low + shift if kept else edit.dest_start)
            ends.append(high + shift if kept else edit.dest_end)
    start, end = min(starts, default=0), max(ends, default=0)
    if whole_words and (words := _words_between(new, start, end)):
        start, end = words[0].start(), words[-1].end()
    return span_of(new, start, end)


def _words_between(text: str, start: int, end: int) -> list[re.Match[str]]:
    words = _WORD.finditer(text, text.rfind("\n", 0, start) + 1)
    return [word for word in words if start < end and word.start() < end and start < word.end()]
