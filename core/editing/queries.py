"""Queries: the user's notes on words. A character carries the note, so it follows every edit."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from mirqam.core.editing.line_cache import per_line
from mirqam.core.page import Char, Line, Page


class Query(NamedTuple):
    """A note, and the word that it is on; `line` counts through the whole page."""

    line: int
    start: int
    end: int
    note: str


def queries_of(page: Page) -> tuple[Query, ...]:
    lines = enumerate(page.lines)
    return tuple(Query(number, *found) for number, line in lines for found in _queries(line))


def with_query(line: Line, start: int, end: int, note: str) -> Line:
    """In the place of any that these characters have. An empty note removes them."""
    chars = list(line.chars)
    chars[start:end] = (replace(char, query="") for char in chars[start:end])
    return replace(line, chars=carrying(chars, start, [note.strip()]))


def carrying(chars: Sequence[Char], index: int, notes: Iterable[str]) -> tuple[Char, ...]:
    """With the notes on the letter nearest to `index`: exports may drop marks and spaces."""
    if not (notes := list(filter(None, notes))) or not chars:
        return tuple(chars)

    def rank(place: int) -> tuple[bool, int, int]:
        text = chars[place].text
        return text.isspace() or unicodedata.combining(text) > 0, abs(place - index), -place

    place = min(range(len(chars)), key=rank)
    joined = "\n".join(filter(None, [chars[place].query, *notes]))
    return (*chars[:place], replace(chars[place], query=joined), *chars[place + 1 :])


@per_line
def _queries(line: Line) -> list[tuple[int, int, str]]:
    return line.queries
