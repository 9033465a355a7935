"""Accepting and correcting whole words, so that none of them is a suspect afterwards."""

from collections.abc import Iterable

from mirqam.core.editing.occurrences import core_span
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import accept, amend, replace_lines, retype
from mirqam.core.page import Line, Page

_MOST_SENSITIVE = 0.99


def settled(page: Page, words: Iterable[Span], correction: str | None = None) -> Page:
    """Accept words, or correct each to the same. The punctuation round them stays."""
    lines = list(page.lines)
    for number, start, end in sorted(words, reverse=True):
        line = lines[number] = _accepted(lines[number], start, end)
        if correction is not None:
            low, high = (start + edge for edge in core_span(line.text[start:end]))
            if not correction:
                low, high = with_spare_space(line.text, low, high)
            lines[number] = retype(line, low, high, correction)
    return replace_lines(page, {number: [line] for number, line in enumerate(lines)})


def amended(page: Page, word: Span, text: str) -> tuple[Page, Span]:
    """Change a word without accepting it. Also returns where the new text stands."""
    old = list(page.lines)[word.line]
    line = amend(old, word.start, word.end, text)
    end = max(word.end + len(line.chars) - len(old.chars), word.start)
    return replace_lines(page, {word.line: [line]}), word._replace(end=end)


def retyped(page: Page, word: Span, text: str) -> tuple[Page, Span]:
    """Change a word and accept it. Also returns where the new text stands."""
    page, placed = amended(page, word, text)
    return (settled(page, [placed]) if text else page), placed


def with_spare_space(text: str, start: int, end: int) -> tuple[int, int]:
    """Widen a word's span to take in the space that deleting it would leave over."""
    if text[end : end + 1] == " " and text[:start][-1:] in ("", " "):
        return start, end + 1
    return start - (text[:start].endswith(" ") and end == len(text)), end


def _accepted(line: Line, start: int, end: int) -> Line:
    """Accept a word, and the space after it if that could make the word a suspect."""
    spaces = line.chars[end : len(line.chars) - len(line.text[end:].lstrip())]
    return accept(
        line, start, end + len(spaces) * any(c.is_suspect(_MOST_SENSITIVE) for c in spaces)
    )
