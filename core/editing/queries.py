"""Queries: the user's notes on words. A character carries the note, so it follows every edit."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from mirqam.core.arabic.alphabet import UNSPELLED
from mirqam.core.editing.line_cache import per_line
from mirqam.core.page import Line, Page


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
    """Put a query on these characters, in the place of any they have. An empty note removes it."""
    chars = list(line.chars)
    chars[start:end] = (replace(char, query="") for char in chars[start:end])
    return with_notes(replace(line, chars=tuple(chars), query=""), start, [note.strip()])


def with_notes(line: Line, index: int, notes: Iterable[str] = ()) -> Line:
    """Add notes to the letter nearest to `index`, since exports may drop marks and spaces.

    A line with no word holds the notes itself, and hands them on once it has one.
    """
    if not (joined := "\n".join(filter(None, [line.query, *notes]))):
        return line
    if not line.words:
        return replace(line, query=joined)
    chars = list(line.chars)

    def rank(place: int) -> tuple[bool, bool, int, int]:
        text = chars[place].text
        droppable = text in UNSPELLED or unicodedata.combining(text) > 0
        return text.isspace(), droppable, abs(place - index), -place

    place = min(range(len(chars)), key=rank)
    chars[place] = replace(chars[place], query=f"{chars[place].query}\n{joined}".lstrip("\n"))
    return replace(line, chars=tuple(chars), query="")


@per_line
def _queries(line: Line) -> list[tuple[int, int, str]]:
    return line.queries
