"""Takes the running heads and page numbers off the pages of a book.

A role that the user chose is final. Any other line is a running head only if nearby pages repeat
it word for word, apart from a page number. Keeping a head does less harm than losing a line.
"""

import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.assembly.flow.blocks import Paragraph, in_digits, zero_of
from mirqam.core.assembly.flow.page import Passage, Printed
from mirqam.core.page import Role

_REACH = 4  # Pages on each side that may repeat a head. Heads often alternate.
_NUMBER_REACH = 2  # Pages on each side that may confirm a page number.
_SHORT_BOOK = 4  # Pages. In a longer book, a line of the body must appear three times.
_SAME_PLACE = 0.03  # Of the page's height.
_SAME_ROW = 0.01
_HEAD_ROOM = 0.14  # At the top and the foot, for the further rows of a head.
_ALIKE = 0.75  # The similarity of two lines that differ only in suspect words.
_LARGER = 1.2  # Than the body's type.
_MAY_BE_HEADS = (Role.BODY, Role.HEADING, Role.CAPTION, Role.MARGIN)
_AROUND_A_NUMBER = " -–—_.()[]|"
_FIGURE = re.compile(r"\d+")
# In each, group 1 is a number that may be the page's.
_FIRST = re.compile(r"^\W*(\d{1,4})(?![.,/٫٬]?\d)\b")
_LAST = re.compile(r"(?<!\d[.,/٫٬])(?<!رقم )\b(\d{1,4})\W*$")
_SET_APART = re.compile(r"(?:\t| [|•–—-])\W*(\d{1,4})\W*$")
_NAMED = re.compile(r"\b(?:ص|صفحة|الصفحة|صفحه|[Pp]age|p)\W*(\d{1,4})\b")


class BookPage(NamedTuple):
    parts: list[Printed]  # Without the running heads and page numbers.
    number: str  # As it is to be marked; empty if the page has none.
    left_out: list[str]  # The lines that are in neither.


class _Count(NamedTuple):
    """A way of numbering the pages."""

    offset: int  # Of the printed numbers from the pages' places in the book.
    zero: str  # In the family of digits that is printed.

    def at(self, place: int) -> str:
        return in_digits(place + self.offset, self.zero)


class _Wording(NamedTuple):
    words: tuple[str, ...]
    offset: int | None  # Of the page number that was taken out of the words, if one was.


def without_running_heads(pages: Sequence[Sequence[Printed]], page_marks: bool) -> list[BookPage]:
    heads = _running_heads(pages)
    counted = _counted_numbers([_counts(page, heads[n], n) for n, page in enumerate(pages)])
    return [_stripped(*each, page_marks) for each in zip(pages, heads, counted, strict=True)]


def _stripped(
    page: Sequence[Printed], heads: list[Passage], counted: str, page_marks: bool
) -> BookPage:
    numbers = _with_role(page, Role.PAGE_NUMBER)
    if not counted:  # A label and a figure that is not the page's number, such as a total.
        labels = _with_role(page, Role.RUNNING_HEAD)
        pairs = [(a, b) for a in labels for b in numbers if _are_level(a, b, _SAME_ROW)]
        kept = [part for pair in pairs for part in pair if not part.role_chosen]
        heads, numbers = _without(heads, kept), _without(numbers, kept)
    printed = " ".join(_texts(numbers)).strip(_AROUND_A_NUMBER)
    number = printed if any(part.checked for part in numbers) else counted or printed
    number = number if page_marks else ""
    unmarked = [text for text in _texts(numbers) if text.strip(_AROUND_A_NUMBER) not in number]
    gone = {id(part) for part in (*heads, *numbers)}
    parts = [part for part in page if id(part) not in gone]
    return BookPage(parts, number, [*_texts(heads), *unmarked])


def _passages(page: Sequence[Printed]) -> list[Passage]:
    return [part for part in page if isinstance(part, Passage)]


def _with_role(page: Sequence[Printed], role: Role) -> list[Passage]:
    return [part for part in _passages(page) if part.role is role]


def _without(parts: list[Passage], others: list[Passage]) -> list[Passage]:
    return [part for part in parts if all(part is not other for other in others)]


def _texts(parts: list[Passage]) -> list[str]:
    return [line.text for part in parts for line in part.lines]


def _are_level(one: Passage, other: Passage, within: float) -> bool:
    return abs(one.lines[0].fit.height - other.lines[0].fit.height) < within


def _running_heads(pages: Sequence[Sequence[Printed]]) -> list[list[Passage]]:
    body = (part for page in pages for part in _with_role(page, Role.BODY))
    largest = _LARGER * median([line.fit.size for part in body for line in part.lines] or [0])
    candidates = [_with_role(page, Role.RUNNING_HEAD) + _at_edges(page, largest) for page in pages]

    def is_head(part: Passage, place: int) -> bool:
        labelled = part.role is Role.RUNNING_HEAD
        if part.role_chosen or (part.checked and not labelled):
            return labelled
        near = range(max(place - _REACH, 0), min(place + _REACH + 1, len(pages)))
        twins = sum(
            any(_repeats(part, place, other, n) for other in candidates[n])
            for n in near
            if n != place
        )
        return twins >= (1 if labelled or len(pages) <= _SHORT_BOOK else 2)

    def next_row(place: int) -> list[Passage]:
        rest = _without(_passages(pages[place]), heads[place])
        edges = _without(_at_edges(rest, largest), candidates[place])
        return [part for part in edges if abs(part.lines[0].fit.height - 0.5) > 0.5 - _HEAD_ROOM]

    heads, rows = [list[Passage]() for _ in pages], [list(own) for own in candidates]
    while any(rows):  # A head of several rows is taken off row by row.
        for place, row in enumerate(rows):
            heads[place] += [part for part in row if is_head(part, place)]
        rows = list(map(next_row, range(len(pages))))
        for own, row in zip(candidates, rows, strict=True):
            own += row
    return heads


def _at_edges(page: Sequence[Printed], largest: float) -> list[Passage]:
    """The lone lines in the first row and the last that are neither sentences nor titles."""
    heights = [line.fit.height for part in _passages(page) for line in part.lines]
    top, bottom = min(heights, default=0), max(heights, default=0)
    return [
        part
        for part in _passages(page)
        for line in part.lines[:1]
        if len(part.lines) == 1
        and part.role in _MAY_BE_HEADS
        and not (line.ends_sentence or _is_title(line, largest))
        and min(line.fit.height - top, bottom - line.fit.height) < _SAME_ROW < bottom - top
    ]


def _is_title(line: Paragraph, largest: float) -> bool:
    """Whether a line is a large heading, which is kept even if it is repeated, as on slides.

    A line with a tab is not, since the tab makes its type seem larger than it is.
    """
    return line.role is Role.HEADING and line.fit.size > largest and "\t" not in line.text


def _repeats(part: Passage, place: int, other: Passage, other_place: int) -> bool:
    """Whether two lines differ by no more than a page number that is in step with the pages."""
    labelled = part.role is Role.RUNNING_HEAD
    if not (labelled or _are_level(part, other, _SAME_PLACE)):
        return False
    return any(
        (one.offset == two.offset or (labelled and None in (one.offset, two.offset)))
        and _are_alike(one.words, two.words, part.suspect_words | other.suspect_words)
        for one in _wordings(part, place, labelled)
        for two in _wordings(other, other_place, labelled)
    )


def _wordings(part: Passage, place: int, labelled: bool) -> Iterator[_Wording]:
    """The line's words as they are, and then without each number that may be the page's.

    At the end of a line of the body, as in "Lesson 3", a number must be set apart to count.
    """
    text = " ".join(_texts([part]))
    yield _Wording(_words(text), None)
    for pattern in (_FIRST, _NAMED, _LAST if labelled else _SET_APART):
        if found := pattern.search(text):
            rest = f"{text[: found.start(1)]} {text[found.end(1) :]}"
            yield _Wording(_words(rest), int(found[1]) - place)


def _words(text: str) -> tuple[str, ...]:
    return tuple(word for word in text.split() if any(map(str.isalnum, word)))


def _are_alike(words: tuple[str, ...], others: tuple[str, ...], suspects: frozenset[str]) -> bool:
    """Whether two lines say the same. A suspect word may differ a little, but no figure may."""
    one, other = " ".join(words), " ".join(others)
    if _FIGURE.findall(one) != _FIGURE.findall(other):
        return False
    if re.sub(r"\W", "", one) == re.sub(r"\W", "", other):
        return True
    differing = set(words) ^ set(others)
    return (
        len(differing) <= 2 * len(differing & suspects)
        and Levenshtein.normalized_similarity(one, other) >= _ALIKE
    )


def _counts(page: Sequence[Printed], heads: list[Passage], place: int) -> list[_Count]:
    """The numberings that the page may follow. Its number may stand in its running head."""
    texts = _texts(
        [*_with_role(page, Role.PAGE_NUMBER), *heads, *_with_role(page, Role.RUNNING_HEAD)]
    )
    found = (pattern.search(text) for text in texts for pattern in (_NAMED, _FIRST, _LAST))
    return [_Count(int(one[1]) - place, zero_of(one[1])) for one in found if one]


def _counted_numbers(counts: list[list[_Count]]) -> list[str]:
    """Each page's number, if a nearby page confirms it or the pages on both sides agree on it."""
    sure = [_confirmed(counts, place) for place in range(len(counts))]
    numbers = []
    for place, count in enumerate(sure):
        before = next(filter(None, reversed(sure[:place])), None)
        after = next(filter(None, sure[place:]), None)
        if not count and before and after and before.offset == after.offset:
            count = before
        numbers.append(count.at(place) if count else "")
    return numbers


def _confirmed(counts: list[list[_Count]], place: int) -> _Count | None:
    before = counts[max(place - _NUMBER_REACH, 0) : place]
    after = counts[place + 1 : place + 1 + _NUMBER_REACH]
    offsets = {count.offset for others in (*before, *after) for count in others}
    return next((count for count in counts[place] if count.offset in offsets), None)
