"""One page as passages, tables and pictures."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import median
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.alphabet import RAISED_DIGITS, SHIFTED_DIGITS, is_arabic_letter
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    UNSTRESSED,
    Emphasis,
    Fit,
    Imprint,
    Marker,
    Paragraph,
    Picture,
    Sign,
    Table,
    TableCell,
    joined,
)
from mirqam.core.geometry import Box
from mirqam.core.layout.direction import is_left_to_right_table
from mirqam.core.page import SUSPECT_BELOW, Cell, Char, Line, Page, Role, Style, Zone, ZoneKind

FULL = 0.85  # Of its column, for a line that need not end its paragraph.
_MAY_BE_CENTRED = (Role.HEADING, Role.CAPTION, Role.RUNNING_HEAD, Role.PAGE_NUMBER)
_PASSED_OVER = (Role.CAPTION, Role.FOOTNOTE, Role.MARGIN)  # By a paragraph in two columns.
# Letters with no tail or dot below the line, in any of their forms.
_ON_THE_LINE = frozenset("اأآتثدذطظفكکگةهabcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ0123456789")
_RAISED_BY = 0.2  # Of a line's box.
_USUAL_BASELINE = 0.7  # Down a line's box.


class FlowOptions(NamedTuple):
    reflow: bool = True
    suspect_below: float | None = None  # None marks no words.
    by_direction: bool = True  # Part paragraphs so that each line keeps its direction.
    page_marks: bool = True  # In a book.


@dataclass
class Passage:
    """The printed lines of one paragraph."""

    lines: list[Paragraph]
    reflow: bool
    marker: Marker | None = None  # If it is an item of a list.
    role_chosen: bool = False  # By the user.
    checked: bool = False
    suspect_words: frozenset[str] = frozenset()  # Noted only where it is a single line.
    start: tuple[int, int] = (0, 0)  # The indices of its zone, and of its first line there.

    @property
    def role(self) -> Role:
        return self.lines[0].role

    def paragraphs(self, by_direction: bool = True) -> list[Paragraph]:
        groups = [self.lines[:1]]
        for line in self.lines[1:]:
            if by_direction and _turns(groups[-1][-1], line, self.reflow):
                groups.append([])
            groups[-1].append(line)
        return [joined(group, self.reflow) for group in groups]


Printed = Passage | Table | Picture


def page_blocks(page: Page, choices: FlowOptions) -> Iterator[Paragraph | Table | Picture]:
    for part in printed_parts(page, choices):
        yield from part.paragraphs(choices.by_direction) if isinstance(part, Passage) else [part]


def printed_parts(page: Page, choices: FlowOptions, number: int = 0) -> list[Printed]:
    """The page's passages, tables and pictures in order. `number` is its place in the book."""
    found: list[Printed] = []
    running: Passage | None = None  # The paragraph that the next column may carry on.
    for index, zone in enumerate(page.zones):
        if zone.kind is ZoneKind.PICTURE and (box := _on_page(zone.box, page)).area:
            found.append(Picture(box, number))
        if zone.kind is ZoneKind.TABLE and zone.cells:
            found.append(replace(_table(zone, choices), foot=zone.box.bottom / page.height))
            running = None
            continue
        reflow = choices.reflow and zone.kind is ZoneKind.TEXT and zone.role is not Role.VERSE
        body = reflow and zone.role is Role.BODY
        start = 0
        for lines in paragraph_lines(zone):
            own = _lines(lines, zone, page, choices)
            if start == 0 and body and running and _carries_on(running.lines[-1], lines[0]):
                running.lines += own
            else:
                found.append(passage := _passage(own, reflow, zone, lines))
                passage.start = index, start
                running = passage if body else running if zone.role in _PASSED_OVER else None
            start += len(lines)
    return found


def _passage(own: list[Paragraph], reflow: bool, zone: Zone, lines: list[Line]) -> Passage:
    spans = suspect_spans(lines[0], SUSPECT_BELOW) if len(lines) == 1 else []
    suspects = frozenset(lines[0].text[start:end] for start, end in spans)
    checked = any(line.checked for line in lines)
    return Passage(own, reflow, None, zone.role_chosen, checked, suspects)


def paragraph_lines(zone: Zone) -> list[list[Line]]:
    groups: list[list[Line]] = []
    for line in zone.lines:
        if not groups or line.starts_paragraph or line.cell != groups[-1][-1].cell:
            groups.append([])
        groups[-1].append(line)
    return groups


def cell_lines(zone: Zone) -> list[list[Line]]:
    """The lines of each of `zone.cells`. A line that names no cell goes to the nearest."""

    def distance(index: int, line: Line) -> float:
        box, (x, y) = zone.cells[index].box, line.box.centre
        return max(box.left - x, 0, x - box.right) + max(box.top - y, 0, y - box.bottom)

    cells: list[list[Line]] = [[] for _ in zone.cells]
    for line in zone.lines:
        index = line.cell
        if index is None or not 0 <= index < len(cells):
            index = min(range(len(cells)), key=lambda index: distance(index, line))
        cells[index].append(line)
    return cells


def suspect_spans(line: Line, below: float | None) -> list[tuple[int, int]]:
    """The words to mark. A doubtful space goes with the word before it."""
    suspects = [] if below is None else line.suspects(below)
    words = re.finditer(r"(\S+)\s*", line.text) if suspects else ()
    return [word.span(1) for word in words if any(word.start() <= n < word.end() for n in suspects)]


def _lines(lines: Sequence[Line], zone: Zone, page: Page, choices: FlowOptions) -> list[Paragraph]:
    centred = zone.role in _MAY_BE_CENTRED and is_centred(lines, page)
    column = _column(zone, page)
    return [
        replace(own, centred=centred, fit=_fit(line, own.right_to_left, column, page))
        for line, own in zip(lines, _texts(lines, zone.role, choices), strict=True)
    ]


def _texts(lines: Sequence[Line], role: Role, choices: FlowOptions) -> Iterator[Paragraph]:
    """Each line as a paragraph. A bare number takes the direction of the lines round it."""
    usual = not is_left_to_right(" ".join(line.text for line in lines))
    for line in lines:
        text = line.text
        spans = suspect_spans(line, choices.suspect_below)
        suspects = frozenset(index for span in spans for index in range(*span))
        rtl = not is_left_to_right(text) and (usual or any(map(str.isalpha, text)))
        start, end = len(text) - len(text.lstrip(" ")), len(text.rstrip(" "))
        whole = Paragraph(
            role, text, suspects, rtl, queries=tuple(line.queries), signs=_signs(line)
        )
        whole = replace(whole, emphases=_emphases(line.chars), imprint=_imprint(line, end))
        yield whole.part(start, end)


def _emphases(chars: Sequence[Char]) -> tuple[tuple[int, int, Emphasis], ...]:
    def emphasis(char: Char) -> Emphasis:
        font = char.font
        if char.text in SHIFTED_DIGITS:  # It is off the line by its own shape.
            return Emphasis(font.styles & ~(Style.RAISED | Style.LOWERED), font.colour)
        return Emphasis(font.styles, font.colour) if font.styles or font.colour else UNSTRESSED

    found, start = [], 0
    for own, group in groupby(chars, emphasis):
        end = start + len(list(group))
        found += [(start, end, own)] * (own != UNSTRESSED)
        start = end
    return tuple(found)


def _imprint(line: Line, end: int) -> Imprint:
    sizes = [char.font.size for char in line.chars if char.font.size and char.text.isalnum()]
    edges = np.array([char.box for char in line.chars[:end]], np.int32).reshape(-1, 4)
    turns = line.tracks[0].quarter_turns if line.tracks else 0
    baseline = baseline_of(line, line.box)
    return Imprint(line.box, baseline, median(sizes or [0]), edges[:, ::2].copy(), turns)


def baseline_of(line: Line, box: Box) -> float:
    """The y on which a line's letters stand, within the line's box."""
    feet = [char.box.bottom for char in line.chars if char.text in _ON_THE_LINE]
    # Some engines give every character the height of its line.
    is_told = feet and len({char.box.bottom for char in line.chars}) > 1
    return min(median(feet), box.bottom - 1) if is_told else box.top + _USUAL_BASELINE * box.height


def _signs(line: Line) -> tuple[Sign, ...]:
    def tied_to(box: Box) -> Box | None:
        ends = (ends for tie in line.ties for ends in (tie, tie[::-1]))
        return next((other for own, other in ends if own.contains(*box.centre)), None)

    own = (
        (n, char.box)
        for n, char in enumerate(line.chars)
        if char.text.isdigit() or char.text == "*"
    )
    return tuple(Sign(index, box, tied_to(box), _is_raised(line, index)) for index, box in own)


def _is_raised(line: Line, index: int) -> bool:
    """Whether a character is styled as raised, or stands well over the letters' feet."""
    char, near = line.chars[index], line.chars[max(index - 20, 0) : index + 12]
    if Style.RAISED in char.font.styles or char.text in RAISED_DIGITS:
        return True
    letters = [other.box for other in near if other.text in _ON_THE_LINE and other.text.isalpha()]
    lifts = [(box.bottom - char.box.bottom) / max(line.box.height, 1) for box in letters]
    return median(lifts or [0]) > _RAISED_BY


def _column(zone: Zone, page: Page) -> Box:
    """The box of a zone's column. For a line or two, the text above and below gives the margins."""
    own = Box.around(line.box for line in zone.lines)
    if len(zone.lines) > 2:
        return own
    others = (line.box for other in page.zones if other.role is zone.role for line in other.lines)
    return Box.around([own, *(box for box in others if box.left <= own.centre[0] <= box.right)])


def _fit(line: Line, right_to_left: bool, column: Box, page: Page) -> Fit:
    box = line.box
    gaps = column.right - box.right, box.left - column.left
    indent, lack = gaps if right_to_left else gaps[::-1]
    size = guessed_size(line) / page.width
    fill = 1 - lack / max(column.width, 1)
    return Fit(size, indent / max(box.height, 1), fill, box.centre[1] / page.height)


def guessed_size(line: Line) -> float:
    """The size of a line's type by its box. Its height alone would vary too much by its letters."""
    letters = sum(char.text.isalnum() or char.text == " " for char in line.chars)
    return math.sqrt(line.box.area / max(letters, 1))


def _turns(before: Paragraph, after: Paragraph, reflow: bool) -> bool:
    """Whether a change of direction starts a paragraph. A Latin quotation mid-sentence does not."""
    if before.right_to_left == after.right_to_left:
        return False
    is_mixed = any(map(is_arabic_letter, (after if before.right_to_left else before).text))
    return is_mixed or not reflow or before.ends_sentence or before.fit.fill < FULL


def _carries_on(before: Paragraph, after: Line) -> bool:
    return not after.starts_paragraph and before.right_to_left != is_left_to_right(after.text)


def is_centred(lines: Sequence[Line], page: Page) -> bool:
    area = Box.around(line.box for line in page.lines)
    box = Box.around(line.box for line in lines)
    off_centre = abs(box.centre[0] - area.centre[0]) / max(area.width, 1)
    return off_centre < 0.06 and box.width < 0.85 * area.width


def _on_page(box: Box, page: Page) -> Box:
    return box.clipped(Box(0, 0, page.width, page.height))


def _table(zone: Zone, choices: FlowOptions) -> Table:
    """Build a full grid, even from cells that overlap or leave gaps."""
    height = max(cell.row + cell.row_span for cell in zone.cells)
    width = max(cell.column + cell.column_span for cell in zone.cells)
    rtl = not is_left_to_right_table(zone)
    owners: dict[tuple[int, int], Cell] = {}
    lines: dict[Cell, list[Line]] = {}
    for cell, own in zip(zone.cells, cell_lines(zone), strict=True):
        cell = cell if rtl else replace(cell, column=width - cell.column - cell.column_span)
        if any(spot in owners for spot in _spots(cell)):
            cell = owners.get((cell.row, cell.column)) or Cell(cell.box, cell.row, cell.column)
        owners.update(dict.fromkeys(_spots(cell), cell))
        lines.setdefault(cell, []).extend(own)

    def at(row: int, column: int) -> TableCell | None:
        cell = owners.get((row, column)) or Cell(zone.box, row, column)
        if (cell.row, cell.column) != (row, column):
            return None
        own = list(_texts(lines.get(cell, []), Role.BODY, choices))
        paragraph = joined(own, choices.reflow) if own else EMPTY
        if not any(map(str.isalpha, paragraph.text)):
            paragraph = replace(
                paragraph, right_to_left=rtl and paragraph.right_to_left, at_right=rtl
            )
        return TableCell(cell, paragraph)

    sizes = {cell.column: max(cell.box.width, 1) for cell in lines if cell.column_span == 1}
    widths = [sizes.get(column, max(zone.box.width, 1) / width) for column in range(width)]
    rows = (tuple(at(row, column) for column in range(width)) for row in range(height))
    return Table(tuple(rows), tuple(size / sum(widths) for size in widths), rtl)


def _spots(cell: Cell) -> list[tuple[int, int]]:
    rows = range(cell.row, cell.row + cell.row_span)
    return [(row, cell.column + step) for row in rows for step in range(cell.column_span)]
