"""Parts the foot of a page into notes, and ties each to its mark in the text."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import Footnote, Paragraph, Sign, Table, zero_of
from mirqam.core.assembly.flow.page import FlowOptions, Passage, Printed, printed_parts
from mirqam.core.geometry import Box
from mirqam.core.page import NO_MARK, Page, Role

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_BRACKETED = rf"[(\[⁽] ?(?P<bracketed>\d{{1,3}}|[{_RAISED}]{{1,3}}|\*{{1,3}}) ?[)\]⁾]"
_SIGN = rf"(?P<sign>[{_RAISED}]{{1,3}}|(?<!\*)\*{{1,3}}(?!\*))"
_LABEL = re.compile(
    rf"(?:{_BRACKETED}|{_SIGN}|(?P<bare>\d{{1,3}})(?!\d|[./:,]\d))[\s:.)–—-]*(?=\S)"
)
_LABEL_WITHIN = re.compile(rf"(?:(?<=\.)\s+|\t){_BRACKETED}")
_MARK = re.compile(
    rf" ?{_BRACKETED}|(?:(?<=\S)| ?(?=[{_RAISED}])){_SIGN}| ?(?<!\d)(?P<bare>\d{{1,3}})(?!\d)"
)
_ON_ITS_WORD = re.compile(r"(?<=[^\sA-Za-z\d./:,(\[-])\d+\b")
_BASE = re.compile(r"(?:\d ?|(?<![^\s\d/])(?:[A-Za-z]|[ckm]m|[كسم]?م))$")  # Of a power, as in كم².
_CARRIED_ON = re.compile(r"^=\s*"), re.compile(r"\s*=$")  # How printers show a note that runs over.


class _Entry(NamedTuple):
    label: int | str
    label_printed: Paragraph
    note: Footnote
    signs: list[Sign]  # Of the label.


class _Mark(NamedTuple):
    line: int
    found: re.Match[str]
    signs: list[Sign]

    @property
    def raised(self) -> bool:
        """Whether it is printed raised. A zero alone never is, though ٠ stands over the line."""
        return bool(_label(self.found) and self.signs) and all(sign.raised for sign in self.signs)

    @property
    def bare(self) -> bool:
        return bool(self.found["bare"]) and not self.raised


class Numeral(NamedTuple):
    """A note's label, or what may be a mark."""

    value: int | str
    box: Box  # Of its digits or stars.
    bare: bool = False  # It has no brackets and is not raised, so it may be any number.


class PageNotes(NamedTuple):
    labels: list[Numeral]
    marks: list[Numeral]
    ties: dict[int, int]  # The index of each tied note's mark, by the note's.
    chosen: set[int]  # The notes that the user has tied, or has said to have no mark.


@dataclass
class _Page:
    """A page's notes and marks. `lines` are those of its text, in which the marks are."""

    body: list[Printed]
    lines: list[Paragraph]
    marks: list[_Mark]
    leading: list[Paragraph]  # The lines of the foot before its first note.
    entries: list[_Entry]
    ties: dict[int, _Mark]

    @classmethod
    def of(cls, parts: Sequence[Printed], reflow: bool) -> "_Page":
        body = [part for part in parts if not _is_foot(part)]
        lines = [line for part in body for line in _lines(part)]
        marks = list(_marks(lines))
        leading, entries = _entries(_foot(parts), {_label(mark.found) for mark in marks}, reflow)
        return cls(body, lines, marks, leading, entries, _all_ties(entries, marks))

    def take_late_notes(self, later: "_Page") -> None:
        """Take the next page's first notes if their marks are here, where there was no room."""
        taken = 0
        for number, entry in enumerate(later.entries):
            after = max((self.marks.index(mark) + 1 for mark in self.ties.values()), default=0)
            free = (m for m in self.marks[after:] if not m.bare and not _is_chosen(m.signs))
            mark = next((mark for mark in free if _label(mark.found) == entry.label), None)
            if number in later.ties or _is_chosen(entry.signs) or not mark:
                break
            self.ties[len(self.entries)], taken = mark, number + 1
            self.entries.append(entry)
        later.entries = later.entries[taken:]
        later.ties = {number - taken: mark for number, mark in later.ties.items()}

    def printed(self, reflow: bool) -> list[Printed]:
        """The text with its notes in place of their marks, and then the notes that have none."""
        for number, mark in sorted(self.ties.items(), key=lambda tie: -tie[1].found.start()):
            note = self.entries[number].note
            self.lines[mark.line] = self.lines[mark.line].anchoring(note, *mark.found.span())
        loose = [_as_printed(entry) for n, entry in enumerate(self.entries) if n not in self.ties]
        edited = iter(self.lines).__next__
        body = [_with_lines(part, edited) for part in self.body]
        return [*body, *(Passage(own, reflow) for own in (self.leading, *loose) if own)]


def notes_of(page: Page) -> PageNotes:
    """A page's notes and marks, tied as far as the page alone can show."""
    own = _Page.of(printed_parts(page, FlowOptions()), True)
    return PageNotes(
        [Numeral(entry.label, _box(entry.signs)) for entry in own.entries],
        [Numeral(_label(mark.found), _box(mark.signs), mark.bare) for mark in own.marks],
        {number: own.marks.index(mark) for number, mark in own.ties.items()},
        set(_chosen_ties(own.entries, own.marks)),
    )


def with_footnotes(pages: Sequence[Sequence[Printed]], reflow: bool) -> list[list[Printed]]:
    """Tie footnotes to their marks. One whose mark is not found stays where it is printed."""
    book = [_Page.of(parts, reflow) for parts in pages]
    last: _Entry | None = None
    for page in book:
        if page.leading and last and _runs_over(last.note, page.leading[0]):
            _carry_on(last.note, page.leading)
            page.leading = []
        elif not page.entries:
            last = None
        last = page.entries[-1] if page.entries else last
    for page, later in pairwise(book):
        page.take_late_notes(later)
    return [page.printed(reflow) for page in book]


def _is_chosen(signs: list[Sign]) -> bool:
    return any(sign.tied_to for sign in signs)


def _is_foot(part: Printed) -> bool:
    return isinstance(part, Passage) and part.role is Role.FOOTNOTE


def _foot(page: Sequence[Printed]) -> list[tuple[Paragraph, bool]]:
    """The lines of the notes, each with whether it begins a paragraph other than the first."""
    parts = [_lines(part) for part in page if _is_foot(part)]
    return [
        (own, bool(within or (number and not place)))
        for number, lines in enumerate(parts)
        for place, line in enumerate(lines)
        for within, own in enumerate(_parted(line))
    ]


def _lines(part: Printed) -> list[Paragraph]:
    if isinstance(part, Table):
        return [cell.paragraph for cell in part.cells]
    return part.lines if isinstance(part, Passage) else []


def _with_lines(part: Printed, take: Callable[[], Paragraph]) -> Printed:
    if isinstance(part, Table):
        rows = (
            tuple(cell and cell._replace(paragraph=take()) for cell in row) for row in part.rows
        )
        return replace(part, rows=tuple(rows))
    return replace(part, lines=[take() for _ in part.lines]) if isinstance(part, Passage) else part


def _label(found: re.Match[str]) -> int | str:
    text = found[found.lastgroup or 0].translate(_LOWERED)
    return int(text) if text.isdecimal() else text


def _marks(lines: list[Paragraph]) -> Iterator[_Mark]:
    """Find what may be footnote marks: what is raised, in brackets, or a number on its word.

    A number that opens a paragraph is not one.
    """
    for place, line in enumerate(lines):
        opens = place == 0 or lines[place - 1].ends_sentence
        for found in _MARK.finditer(line.text):
            mark = _Mark(place, found, _signs(line, found))
            likely = not mark.bare or _ON_ITS_WORD.match(line.text, found.start())
            if _is_chosen(mark.signs) or (likely and (found.start() or not opens)):
                yield mark


def _signs(line: Paragraph, found: re.Match[str]) -> list[Sign]:
    return [sign for sign in line.signs if found.start() <= sign.at < found.end()]


def _box(signs: list[Sign]) -> Box:
    return Box.around(sign.box for sign in signs)


def _entries(
    foot: list[tuple[Paragraph, bool]], marked: set[int | str], reflow: bool
) -> tuple[list[Paragraph], list[_Entry]]:
    """Split footnote lines into those before the first note, and the notes."""
    leading: list[Paragraph] = []
    entries: list[_Entry] = []
    labels = [_LABEL.match(line.text) for line, _ in foot]
    plain = {_label(found) for found, (_, new) in zip(labels, foot, strict=True) if found and new}
    for found, (line, new) in zip(labels, foot, strict=True):
        signs = _signs(line, found) if found else []
        chosen = _is_chosen(signs)
        new |= bool(signs) and all(sign.raised for sign in signs) and not (leading or entries)
        before, first = [entry.label for entry in entries], not (leading or entries)
        likely = found and (new or first or _label(found) not in plain)
        if found and (chosen or (likely and _opens_note(found, before, marked, new, first))):
            label = found[found.lastgroup or 0].translate(_LOWERED)
            note = Footnote([line.part(found.end())], reflow, zero_of(label), label)
            entries.append(_Entry(_label(found), line.part(0, found.end()), note, signs))
        else:
            (entries[-1].note.lines if entries else leading).append(line)
    return leading, entries


def _parted(line: Paragraph) -> Iterator[Paragraph]:
    """Split a line that holds several short notes."""
    first = _LABEL.match(line.text)
    start, label = 0, first and _label(first)
    for found in _LABEL_WITHIN.finditer(line.text):
        if isinstance(label, int) and _label(found) == label + 1:
            yield line.part(start, found.start())
            start, label = found.end() - len(found[0].lstrip()), label + 1
    yield line.part(start)


def _opens_note(
    found: re.Match[str], before: list[int | str], marked: set[int | str], new: bool, first: bool
) -> bool:
    """Whether a line starts a note, and not merely with a page or verse number that is cited.

    A `new` line begins a paragraph. The `first` may also carry on a note from the last page.
    """
    label, numbers = _label(found), [label for label in before if isinstance(label, int)]
    if isinstance(label, str):
        return new or first or label in marked
    if new:
        return label > 0
    if not numbers:
        return label == 1 or label in marked or (first and not found["bare"])
    return label == numbers[-1] + 1 or (label in marked - {*numbers} and not found["bare"])


def _runs_over(note: Footnote, line: Paragraph) -> bool:
    return line.text.startswith("=") or not note.lines[-1].ends_sentence or line.fit.indent < 0.5


def _carry_on(note: Footnote, lines: list[Paragraph]) -> None:
    opening, ending = (
        _CARRIED_ON[0].match(lines[0].text),
        _CARRIED_ON[1].search(note.lines[-1].text),
    )
    note.lines[-1] = note.lines[-1].part(0, ending.start() if ending else None)
    note.lines += [lines[0].part(opening.end() if opening else 0), *lines[1:]]


def _as_printed(entry: _Entry) -> list[Paragraph]:
    return [entry.label_printed.then("", entry.note.lines[0]), *entry.note.lines[1:]]


def _all_ties(entries: list[_Entry], marks: list[_Mark]) -> dict[int, _Mark]:
    """The user's ties, which are final, and the likeliest for the other notes."""
    chosen = _chosen_ties(entries, marks)
    rest = [number for number in range(len(entries)) if number not in chosen]
    free = [mark for mark in marks if mark not in chosen.values()]
    free = [mark for mark in free if all(sign.tied_to != NO_MARK for sign in mark.signs)]
    found = _ties([entries[number] for number in rest], free)
    made = {number: mark for number, mark in chosen.items() if mark}
    return made | {rest[place]: mark for place, mark in found.items()}


def _chosen_ties(entries: list[_Entry], marks: list[_Mark]) -> dict[int, _Mark | None]:
    """The user's mark for each note, or None for no mark. A tie lapses if its mark is deleted."""
    chosen: dict[int, _Mark | None] = {}
    for number, entry in enumerate(entries):
        if box := next((sign.tied_to for sign in entry.signs if sign.tied_to), None):
            free = (mark for mark in marks if mark not in chosen.values())
            mark = next((mark for mark in free if _box(mark.signs).clipped(box).area), None)
            if mark or box == NO_MARK:
                chosen[number] = mark
    return chosen


def _ties(entries: list[_Entry], marks: list[_Mark]) -> dict[int, _Mark]:
    """The likeliest marks that stand in the order of the notes, by the index of each note.

    A note that is left over takes the one plain mark with its number, wherever that stands.
    """
    best: list[tuple[float, dict[int, _Mark]]] = [(0, {})] * (len(marks) + 1)
    for number, entry in enumerate(entries):
        row = best[:1]
        for place, mark in enumerate(marks):
            score, ties = best[place]
            options = [row[-1], best[place + 1]]
            if weight := _weight(entry.label, mark):
                options.append((score + weight, ties | {number: mark}))
            row.append(max(options, key=lambda option: option[0]))
        best = row
    ties = best[-1][1]
    for number, entry in enumerate(entries):
        own = [m for m in marks if _label(m.found) == entry.label and m not in ties.values()]
        if number not in ties and len(own) == 1 and not own[0].bare:
            ties = ties | {number: own[0]}
    return ties


def _weight(label: int | str, mark: _Mark) -> float:
    """How well a mark fits a note. One that is raised or on its word may have a misread digit.

    What may be a power is the last choice, and only for the note with its number.
    """
    found = mark.found
    if not found["bracketed"] and _BASE.search(found.string, 0, found.start()):
        return float(_label(found) == label)
    is_attached = found.start() > 0 and not found[0].startswith(" ")
    if _label(found) == label:
        return 4 if mark.raised else 1 if mark.bare else 3 if is_attached else 2
    alike = type(label) is type(_label(found)) and len(str(label)) == len(str(_label(found)))
    return 0.4 * bool(alike and (mark.raised or (found["bracketed"] and is_attached)))
