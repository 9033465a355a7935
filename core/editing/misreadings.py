"""The misreading that a correction mended, and wherever else it was made."""

import re
from typing import NamedTuple

from mirqam.core.arabic.alphabet import MARKS, REJECTED
from mirqam.core.editing.search import IN_WORD
from mirqam.core.editing.suspects import Span
from mirqam.core.page import Line, Origin, Page

_PUNCTUATION_ROUND = re.compile(f"^[^\\w{MARKS}{REJECTED}]+|[^\\w{MARKS}{REJECTED}]+$")


class Correction(NamedTuple):
    wrong: str
    right: str


def whole_word(word: str) -> re.Pattern[str]:
    return re.compile(f"(?<!{IN_WORD}){re.escape(word)}(?!{IN_WORD})")


def misreadings(page: Page, word: str) -> list[Span]:
    """Find where the engine read this word, and nobody has accepted or checked it."""
    wanted = whole_word(word)
    return [
        Span(number, *found.span())
        for number, line in enumerate(page.lines)
        for found in wanted.finditer("" if line.checked else line.text)
        if all(char.origin is Origin.ENGINE for char in line.chars[slice(*found.span())])
    ]


def correction(before: Line, after: Line) -> Correction | None:
    """The misreading that an edit mended, if it changed a word or two and no more."""
    old, new = before.words, after.words
    while old and new and old[0].text == new[0].text:
        old, new = old[1:], new[1:]
    while old and new and old[-1].text == new[-1].text:
        old, new = old[:-1], new[:-1]
    if not (0 < len(old) <= 2 and 0 < len(new) <= 3) or before.read != after.read:
        return None
    wrong = _PUNCTUATION_ROUND.sub("", before.text[old[0].start : old[-1].end])
    right = _PUNCTUATION_ROUND.sub("", after.text[new[0].start : new[-1].end])
    if wrong and right and wrong != right and whole_word(wrong).search(before.read):
        return Correction(wrong, right)
    return None
