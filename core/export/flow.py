"""A page as paragraphs, tables and pictures: what the formats without coordinates share."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from mirqam.core.arabic.alphabet import ARABIC_DIGITS
from mirqam.core.arabic.order import is_left_to_right, scan_order
from mirqam.core.export.options import Options
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Line, Page, Role, Zone, ZoneKind

_SENTENCE_ENDS = tuple(".!?؟:")
_SET_BY_HAND = re.compile(r"\t|\.{5}")  # Such a line is a row of a list or form, not prose.
_ARABIC = "[\u0600-\u06ff\ufd3e-\ufdff]+"
_ARABIC_WORDS = re.compile(f"{_ARABIC}(?: +{_ARABIC})*")
_MAY_BE_CENTRED = (Role.HEADING, Role.CAPTION, Role.RUNNING_HEAD, Role.PAGE_NUMBER)


class Run(NamedTuple):
    text: str
    right_to_left: bool
    suspect: bool


@dataclass(frozen=True)
class Paragraph:
    role: Role
    text: str  # With "\n" where a printed line's end is kept.
    suspects: frozenset[int]  # Indices into `text`, for whole words. Empty unless asked for.
    right_to_left: bool
    centred: bool = False

    def runs(self) -> list[Run]:
        """Stretches of one direction. Punctuation and spaces go with the text round them."""
        marks = [(rtl, index in self.suspects) for index, rtl in enumerate(self._directions())]
        runs, start = [], 0
        for (rtl, suspect), group in groupby(marks):
            end = start + len(list(group))
            runs.append(Run(self.text[start:end], rtl, suspect))
            start = end
        return runs

    def _directions(self) -> Iterator[bool]:
        if not self.right_to_left:
            arabic = _ARABIC_WORDS.finditer(self.text)
            inside = {index for match in arabic for index in range(*match.span())}
            yield from (index in inside for index in range(len(self.text)))
            return
        for line in self.text.splitlines(keepends=True):
            for char, (index, turned) in zip(line, sorted(scan_order(line)), strict=True):
                western = turned and not _in_arabic_number(line, index)
                yield not western and unicodedata.bidirectional(char) != "L"


EMPTY = Paragraph(Role.BODY, "", frozenset(), right_to_left=True)
PICTURE_HOLDER = replace(EMPTY, centred=True)


class TableCell(NamedTuple):
    place: Cell
    paragraph: Paragraph


@dataclass(frozen=True)
class Table:
    rows: tuple[tuple[TableCell | None, ...], ...]  # From the right. None lies under a merge.
    widths: tuple[float, ...]  # Each column's share of the table.

    @property
    def cells(self) -> list[TableCell]:
        return [cell for row in self.rows for cell in row if cell]


class Picture(NamedTuple):
    box: Box


Block = Paragraph | Table | Picture


def blocks(page: Page, options: Options, reflow_by_default: bool = True) -> list[Block]:
    """In reading order."""
    reflow = reflow_by_default if options.reflow is None else options.reflow
    found: list[Block] = []
    running: list[Line] = []  # The paragraph that the next column may carry on.
    for zone in page.zones:
        if zone.kind is ZoneKind.PICTURE and (box := _on_page(zone.box, page)).area:
            found.append(Picture(box))
        if zone.kind is ZoneKind.TABLE and zone.cells:
            found.append(_table(zone, options, reflow))
            running = []
            continue
        prose = zone.kind is ZoneKind.TEXT and zone.role is not Role.VERSE
        for number, lines in enumerate(paragraph_lines(zone)):
            body = prose and zone.role is Role.BODY
            if number == 0 and reflow and body and _carries_on(running, lines):
                last = max(n for n, block in enumerate(found) if isinstance(block, Paragraph))
                lines = [*running, *lines]
                found[last] = _paragraph(lines, zone.role, options, reflow)
            else:
                centred = zone.role in _MAY_BE_CENTRED and _is_centred(lines, page)
                found.append(_paragraph(lines, zone.role, options, reflow and prose, centred))
            running = lines if body else []
    return found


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


def suspect_spans(line: Line, options: Options) -> list[tuple[int, int]]:
    """The words to mark. A doubtful space goes with the word before it."""
    suspects = line.suspects(options.threshold) if options.mark_suspects else []
    words = re.finditer(r"(\S+)\s*", line.text) if suspects else ()
    return [word.span(1) for word in words if any(word.start() <= n < word.end() for n in suspects)]


def _paragraph(
    lines: Sequence[Line], role: Role, options: Options, reflow: bool, centred: bool = False
) -> Paragraph:
    text, suspects, before = "", set[int](), ""
    for line in lines:
        own = line.text.strip(" ")
        text += _joint(before, own, reflow) if text else ""
        start = len(text) - line.text.index(own)
        for first, end in suspect_spans(line, options):
            suspects.update(range(start + first, start + end))
        text, before = text + own, own
    latin = sum(len(line.chars) for line in lines if is_left_to_right(line.text))
    rtl = not is_left_to_right(text) and latin <= 0.6 * len(text)
    return Paragraph(role, text, frozenset(suspects), rtl, centred)


def _joint(before: str, after: str, reflow: bool) -> str:
    if not reflow or _SET_BY_HAND.search(before) or "\t" in after:
        return "\n"
    return "" if re.search("[a-z]-$", before) and after[:1].islower() else " "


def _carries_on(before: list[Line], after: list[Line]) -> bool:
    if not before or after[0].starts_paragraph or before[-1].text.endswith(_SENTENCE_ENDS):
        return False
    return is_left_to_right(before[-1].text) == is_left_to_right(after[0].text)


def _is_centred(lines: Sequence[Line], page: Page) -> bool:
    area = Box.around(line.box for line in page.lines)
    box = Box.around(line.box for line in lines)
    off_centre = abs(box.centre[0] - area.centre[0]) / max(area.width, 1)
    return off_centre < 0.06 and box.width < 0.85 * area.width


def _in_arabic_number(line: str, index: int) -> bool:
    """For a digit, or a sign that parts digits as in a date."""
    return line[index if line[index].isalnum() else index - 1] in ARABIC_DIGITS


def _on_page(box: Box, page: Page) -> Box:
    return box.clipped(Box(0, 0, page.width, page.height))


def _table(zone: Zone, options: Options, reflow: bool) -> Table:
    """A whole grid, even from cells that overlap or leave gaps."""
    height = max(cell.row + cell.row_span for cell in zone.cells)
    width = max(cell.column + cell.column_span for cell in zone.cells)
    owners: dict[tuple[int, int], Cell] = {}
    lines: dict[Cell, list[Line]] = {}
    for cell, own in zip(zone.cells, cell_lines(zone), strict=True):
        if any(spot in owners for spot in _spots(cell)):
            cell = owners.get((cell.row, cell.column)) or Cell(cell.box, cell.row, cell.column)
        owners.update(dict.fromkeys(_spots(cell), cell))
        lines.setdefault(cell, []).extend(own)

    def at(row: int, column: int) -> TableCell | None:
        cell = owners.get((row, column)) or Cell(zone.box, row, column)
        if (cell.row, cell.column) != (row, column):
            return None
        return TableCell(cell, _paragraph(lines.get(cell, []), Role.BODY, options, reflow))

    sizes = {cell.column: max(cell.box.width, 1) for cell in zone.cells if cell.column_span == 1}
    widths = [sizes.get(column, max(zone.box.width, 1) / width) for column in range(width)]
    rows = (tuple(at(row, column) for column in range(width)) for row in range(height))
    return Table(tuple(rows), tuple(size / sum(widths) for size in widths))


def _spots(cell: Cell) -> list[tuple[int, int]]:
    rows = range(cell.row, cell.row + cell.row_span)
    return [(row, cell.column + step) for row in rows for step in range(cell.column_span)]
