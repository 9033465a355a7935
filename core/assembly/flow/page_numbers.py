"""The number printed on each page of a book, checked against those of its neighbours."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import in_digits, zero_of
from mirqam.core.assembly.flow.page import Passage, Printed
from mirqam.core.page import Role

_REACH = 2  # Pages, within which another number must bear one out.


class _Count(NamedTuple):
    offset: int  # Of the printed numbers from the pages' places in the book.
    zero: str  # In the family of digits that is printed.

    def at(self, place: int) -> str:
        return in_digits(place + self.offset, self.zero)


def page_numbers(pages: Sequence[Sequence[Printed]]) -> list[str]:
    """One that is missing or misread is supplied only if the pages on both sides agree on it."""
    printed = [" ".join(_texts(page, Role.PAGE_NUMBER)).strip(" -–—_.()[]|") for page in pages]
    counts = [_counts(printed[place], page, place) for place, page in enumerate(pages)]
    sure = [_borne_out(counts, place) for place in range(len(pages))]
    numbers = []
    for place, count in enumerate(sure):
        before = next(filter(None, reversed(sure[:place])), None)
        after = next(filter(None, sure[place:]), None)
        if not count and before and after and before.offset == after.offset:
            count = before
        numbers.append(count.at(place) if count else printed[place])
    return numbers


def _texts(page: Sequence[Printed], role: Role) -> list[str]:
    passages = (part for part in page if isinstance(part, Passage) and part.role is role)
    return [line.text for passage in passages for line in passage.lines]


def _counts(printed: str, page: Sequence[Printed], place: int) -> list[_Count]:
    """The number may stand at either end of the running head."""
    texts = [printed, *_texts(page, Role.RUNNING_HEAD)]
    ends = (r"^\W*(\d{1,4})\b", r"\b(\d{1,4})\W*$")
    numbers = [found[1] for text in texts for end in ends if (found := re.search(end, text))]
    return [_Count(int(one) - place, zero_of(one)) for one in numbers]


def _borne_out(counts: list[list[_Count]], place: int) -> _Count | None:
    near = [*counts[max(place - _REACH, 0) : place], *counts[place + 1 : place + 1 + _REACH]]
    offsets = {count.offset for others in near for count in others}
    return next((count for count in counts[place] if count.offset in offsets), None)
