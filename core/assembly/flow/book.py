"""Many pages as one continuous text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    ItemList,
    PageMark,
    Paragraph,
    Picture,
    Table,
    Verse,
    joined,
)
from mirqam.core.assembly.flow.footnotes import with_footnotes
from mirqam.core.assembly.flow.headings import printed_pages
from mirqam.core.assembly.flow.lists import nested, with_items
from mirqam.core.assembly.flow.page import FULL, FlowOptions, Passage, Printed
from mirqam.core.assembly.flow.running_heads import without_running_heads
from mirqam.core.assembly.flow.tables import with_tables_joined
from mirqam.core.page import Page, Role

BookBlock = Paragraph | ItemList | Verse | Table | Picture

# A paragraph may run on past these.
_ASIDE = (Role.CAPTION, Role.FOOTNOTE, Role.MARGIN, Role.RUNNING_HEAD, Role.PAGE_NUMBER)
_INDENTED = 0.5  # In heights of the line.


class Book(NamedTuple):
    blocks: list[BookBlock]
    left_out: list[list[str]]  # For each page, the running heads and page numbers taken off it.
    numbers: list[str]  # Each page's printed number, if it has one.


def as_book(pages: Iterable[Page], choices: FlowOptions) -> Book:
    """Join pages into one text. Only their words are held, so a long book takes little memory."""
    printed = printed_pages(pages, choices)
    bare = without_running_heads(printed, choices.page_marks)
    printed = with_items(with_footnotes([page.parts for page in bare], choices.reflow))
    numbers = [page.number for page in bare]

    def marked(rest: Table, page: int) -> Table:
        number, numbers[page] = numbers[page], ""
        first, *others = rest.rows[0]
        if first and number:
            first = first._replace(paragraph=first.paragraph.anchoring(PageMark(number), 0, 0, " "))
        return replace(rest, rows=((first, *others), *rest.rows[1:]))

    parts = _run_together(with_tables_joined(printed, marked), numbers)
    blocks = list(_blocks(parts))
    return Book(blocks, [page.left_out for page in bare], [page.number for page in bare])


def _has_role(part: Printed, *roles: Role) -> bool:
    return isinstance(part, Passage) and part.role in roles


def _run_together(pages: list[list[Printed]], numbers: list[str]) -> list[Printed]:
    bodies = [part for page in pages for part in page if isinstance(part, Passage)]
    hints = _Habits([part for part in bodies if part.role is Role.BODY])
    whole: list[Printed] = []
    running: Printed | None = None
    for page, number in zip(pages, numbers, strict=True):
        main = [p for p in page if not (isinstance(p, Picture) or _has_role(p, *_ASIDE))]
        first = main[0] if main and _has_role(main[0], Role.BODY) else None
        if (
            isinstance(first, Passage)
            and isinstance(running, Passage)
            and hints.runs_on(running, first)
        ):
            running.lines += _numbered(first, number).lines
            whole += [part for part in page if part is not first]
            main[0] = running
        elif isinstance(first, Passage) and first is page[0]:
            whole += [_numbered(first, number), *page[1:]]
        elif page:
            mark = replace(EMPTY, role=Role.PAGE_NUMBER).anchoring(PageMark(number), 0, 0)
            whole += [*[Passage([mark], False)] * bool(number), *page]
        if main or not page:  # A page of pictures may stand in the middle of a sentence.
            running = main[-1] if main and _has_role(main[-1], Role.BODY) else None
    return whole


def _numbered(passage: Passage, number: str) -> Passage:
    if number:
        passage.lines[0] = passage.lines[0].anchoring(PageMark(number), 0, 0, " ")
    return passage


class _Habits:
    """How this book shows where a paragraph ends."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        long = [passage.lines for passage in passages if len(passage.lines) > 1]
        self._indents = sum(lines[0].fit.indent > _INDENTED for lines in long) > 0.3 * len(long)
        self._punctuates = sum(lines[-1].ends_sentence for lines in long) >= 0.4 * len(long)

    def runs_on(self, before: Passage, after: Passage) -> bool:
        last, first = before.lines[-1], after.lines[0]
        if after.marker or last.right_to_left != first.right_to_left:
            return False
        if first.fit.indent > _INDENTED and not before.marker:
            return False
        if last.ends_sentence:
            return self._indents and last.fit.fill > 0.95 and not before.marker
        return last.fit.fill >= FULL or (self._punctuates and len(before.lines) > 1)


def _blocks(parts: list[Printed]) -> Iterator[BookBlock]:
    def kind(part: Printed) -> tuple[bool, bool]:
        return isinstance(part, Passage) and bool(part.marker), _has_role(part, Role.VERSE)

    for (are_items, is_verse), group in groupby(parts, kind):
        run = list(group)
        passages = [part for part in run if isinstance(part, Passage)]
        if are_items:
            yield from nested([(p.marker, joined(p.lines, p.reflow)) for p in passages if p.marker])
        elif is_verse:
            yield Verse([_halves(line) for passage in passages for line in passage.lines])
        else:
            for part in run:
                yield from part.paragraphs() if isinstance(part, Passage) else [part]


def _halves(line: Paragraph) -> tuple[Paragraph, ...]:
    """Split a verse at the tab nearest to its middle, as another may set off its number."""
    tabs = [place for place, char in enumerate(line.text) if char == "\t"]
    if not tabs:
        return (replace(line, centred=True),)
    middle = min(tabs, key=lambda place: abs(2 * place - len(line.text)))
    line = replace(line, text=line.text.replace("\t", " "))
    return line.part(0, middle), line.part(middle + 1)
