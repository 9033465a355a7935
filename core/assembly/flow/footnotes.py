"""Parts the foot of a page into notes, and ties each to its mark in the text."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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
    rf" ?{_BRACKETED}|(?<=\S){_SIGN}|(?<=[^\sA-Za-z\d./:,(\[-])(?P<bare>\d{{1,3}})\b"
)
_CARRIED_ON = re.compile(r"^=\s*"), re.compile(r"\s*=$")  # How printers show a note that runs over.


class _Entry(NamedTuple):
    label: int | str
    printed: Paragraph  # Its first line, with the label.
    note: Footnote
    signs: list[Sign]  # Of the label.


class _Mark(NamedTuple):
    line: int
    found: re.Match[str]
    signs: list[Sign]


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


def notes_of(page: Page) -> PageNotes:
    """A page's notes and marks, tied as they are in a book."""
    parts = printed_parts(page, FlowOptions())
    marks = list(_marks([line for part in parts if not _is_foot(part) for line in _lines(part)]))
    foot = [line for part in parts if _is_foot(part) for line in _lines(part)]
    _, entries = _entries(foot, {_label(mark.found) for mark in marks}, True)
    return PageNotes(
        [Numeral(entry.label, _box(entry.signs)) for entry in entries],
        [Numeral(_label(m.found), _box(m.signs), bool(m.found["bare"])) for m in marks],
        {number: marks.index(mark) for number, mark in _all_ties(entries, marks).items()},
        set(_chosen_ties(entries, marks)),
    )


def with_footnotes(pages: Sequence[Sequence[Printed]], reflow: bool) -> list[list[Printed]]:
    """Tie footnotes to their marks. One whose mark is not found stays where it is printed."""
    done: list[list[Printed]] = []
    last: _Entry | None = None
    for page in pages:
        body = [part for part in page if not _is_foot(part)]
        foot = [line for part in page if _is_foot(part) for line in _lines(part)]
        lines = [line for part in body for line in _lines(part)]
        marks = list(_marks(lines))
        leading, entries = _entries(foot, {_label(mark.found) for mark in marks}, reflow)
        if leading and last and _runs_over(last.note, leading[0]):
            _carry_on(last.note, leading)
            leading = []
        elif not entries:
            last = None
        ties = _all_ties(entries, marks)
        for number in sorted(ties, key=lambda number: -ties[number].found.start()):
            place, found, _ = ties[number]
            lines[place] = lines[place].anchoring(entries[number].note, *found.span())
        loose = [_as_printed(entry) for n, entry in enumerate(entries) if n not in ties]
        edited = iter(lines).__next__
        body = [_with_lines(part, edited) for part in body]
        done.append([*body, *(Passage(own, reflow) for own in (leading, *loose) if own)])
        last = entries[-1] if entries else last
    return done


def _is_foot(part: Printed) -> bool:
    return isinstance(part, Passage) and part.role is Role.FOOTNOTE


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
    """Find what may be footnote marks. A number that opens a paragraph is not one."""
    for place, line in enumerate(lines):
        opens = place == 0 or lines[place - 1].ends_sentence
        found = (one for one in _MARK.finditer(line.text) if one.start() or not opens)
        yield from (_Mark(place, one, _signs(line, one)) for one in found)


def _signs(line: Paragraph, found: re.Match[str]) -> list[Sign]:
    return [sign for sign in line.signs if found.start() <= sign.at < found.end()]


def _box(signs: list[Sign]) -> Box:
    return Box.around(sign.box for sign in signs)


def _entries(
    foot: list[Paragraph], marked: set[int | str], reflow: bool
) -> tuple[list[Paragraph], list[_Entry]]:
    """Split footnote lines into those before the first note, and the notes."""
    leading: list[Paragraph] = []
    entries: list[_Entry] = []
    for line in (part for whole in foot for part in _parted(whole)):
        found = _LABEL.match(line.text)
        signs = _signs(line, found) if found else []
        chosen = any(sign.tied_to for sign in signs)
        if found and (chosen or _opens_note(found, [entry.label for entry in entries], marked)):
            label = found[found.lastgroup or 0].translate(_LOWERED)
            note = Footnote([line.part(found.end())], reflow, zero_of(label), label)
            entries.append(_Entry(_label(found), line, note, signs))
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


def _opens_note(found: re.Match[str], before: list[int | str], marked: set[int | str]) -> bool:
    """Whether a line starts a note, and not merely with a page or verse number that is cited."""
    label, numbers = _label(found), [label for label in before if isinstance(label, int)]
    if isinstance(label, str):
        return True
    if not numbers:
        return label == 1 or label in marked or not found["bare"]
    expected = numbers[0] + len(numbers)
    if found["bare"]:
        return label == expected
    return label <= expected + 1 or label in marked or len(str(label)) == len(str(expected))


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
    entry.note.lines[0] = entry.printed
    return entry.note.lines  # The same list, so that the next page can still add to it.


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
    """The likeliest marks that stand in the order of the notes, by the index of each note."""
    best: list[tuple[float, dict[int, _Mark]]] = [(0, {})] * (len(marks) + 1)
    for number, entry in enumerate(entries):
        row = best[:1]
        for place, mark in enumerate(marks):
            score, ties = best[place]
            options = [row[-1], best[place + 1]]
            if weight := _weight(entry.label, mark.found):
                options.append((score + weight, ties | {number: mark}))
            row.append(max(options, key=lambda option: option[0]))
        best = row
    return best[-1][1]


def _weight(label: int | str, found: re.Match[str]) -> float:
    """How well a mark fits a note. One that touches its word may have a misread digit."""
    is_attached = found.start() > 0 and not found[0].startswith(" ")
    if _label(found) == label:
        return 1 if found["bare"] else 3 if is_attached else 2
    alike = type(label) is type(_label(found)) and len(str(label)) == len(str(_label(found)))
    return 0.4 * bool(found["bracketed"] and is_attached and alike)
