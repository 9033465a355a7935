"""Finds the running heads and page numbers that one page cannot show: those that repeat."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from rapidfuzz.distance import Levenshtein

from mirqam.core.assembly.flow.blocks import Paragraph
from mirqam.core.assembly.flow.page import Passage, Printed
from mirqam.core.page import Role

_REACH = 4  # Pages on each side. Heads often alternate.
_SHORT_BOOK = 4  # Pages. A longer one must show a line three times, and not just twice.
_SAME_PLACE = 0.03  # Of the page's height.
_SAME_ROW = 0.01
_ALIKE = 0.75
_LARGER = 1.2  # Than the body's type.
_MAY_BE_MISTAKEN = (Role.BODY, Role.HEADING, Role.CAPTION, Role.MARGIN)


def with_running_heads(pages: Sequence[Sequence[Printed]]) -> list[list[Printed]]:
    sizes = [line.fit.size for page in pages for line in _lines(page) if line.role is Role.BODY]
    largest = _LARGER * median(sizes or [0])
    edges = [[line for line in _at_edges(page) if not _is_title(line, largest)] for page in pages]
    needed = 1 if len(pages) <= _SHORT_BOOK else 2

    def is_head(line: Paragraph, place: int) -> bool:
        near = range(max(place - _REACH, 0), min(place + _REACH + 1, len(pages)))
        twins = (any(_repeats(line, twin, n - place) for twin in edges[n]) for n in near)
        return line.role in _MAY_BE_MISTAKEN and sum(twins) > needed  # It is its own twin.

    return [
        _set_apart(page, [line for line in edges[place] if is_head(line, place)])
        for place, page in enumerate(pages)
    ]


def _lines(page: Sequence[Printed]) -> list[Paragraph]:
    return [line for part in page if isinstance(part, Passage) for line in part.lines]


def _at_edges(page: Sequence[Printed]) -> list[Paragraph]:
    """The lines of the first row and the last that stand alone, and are no sentences."""
    heights = [line.fit.height for line in _lines(page)]
    alone = (part.lines[0] for part in page if isinstance(part, Passage) and len(part.lines) == 1)
    return [
        line
        for line in alone
        if not line.ends_sentence
        and min(line.fit.height - min(heights), max(heights) - line.fit.height) < _SAME_ROW
        and max(heights) - min(heights) > _SAME_ROW
    ]


def _is_title(line: Paragraph, largest: float) -> bool:
    """Slides repeat their titles. A tab makes a line's type seem larger than it is."""
    return line.role is Role.HEADING and line.fit.size > largest and "\t" not in line.text


def _repeats(line: Paragraph, other: Paragraph, distance: int) -> bool:
    """A number in it is either fixed, as a year is, or in step with the pages."""
    words = (re.sub(r"[\W\d_]", "", one.text) for one in (line, other))
    own, others = ({int(n) for n in re.findall(r"\d{1,9}", one.text)} for one in (line, other))
    in_step = own == others or any(number + distance in others for number in own)
    is_level = abs(line.fit.height - other.fit.height) < _SAME_PLACE
    return is_level and in_step and Levenshtein.normalized_similarity(*words) >= _ALIKE


def _set_apart(page: Sequence[Printed], heads: list[Paragraph]) -> list[Printed]:
    return [
        replace(part, lines=[replace(part.lines[0], role=Role.RUNNING_HEAD)])
        if isinstance(part, Passage) and part.lines[0] in heads
        else part
        for part in page
    ]
