"""Pages with named zones as one table, with a row for each form and a column for each name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import EMPTY, Paragraph, Table, TableCell, single_spaced
from mirqam.core.assembly.values import with_raised_digits
from mirqam.core.errors import Message
from mirqam.core.export.options import ExportNotes, Options, place_of, printable
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Page, Zone
from mirqam.core.sheet import Sheet
from mirqam.core.sources.source import FileSource, Scan

FORM_FORMATS = ("xlsx", "csv")
_NARROWEST, _WIDEST = 8, 40  # In letters.


class _Wording(NamedTuple):
    title: str
    file: str
    page: str
    to_check: str
    misfit: str
    comma: str


_ENGLISH = _Wording("Forms", "File", "Page", "To check", "Not recognised as this form", ", ")
_ARABIC = _Wording("الاستمارات", "الملف", "الصفحة", "للمراجعة", "لم تطابق الصفحة هذا القالب", "، ")


class _Row(NamedTuple):
    file: Path
    page: int | None
    values: dict[str, str]
    doubts: list[str]  # Names.


def as_form(page: Page) -> Page:
    """The page with only its named zones. One with none still gets a row, which says so."""
    zones = tuple(zone for zone in page.zones if zone.name)
    return replace(page, zones=zones, misfit=not zones)


def names_in_doubt(page: Page, threshold: float) -> list[str]:
    """The names whose values have a suspect, a query or unread ink, or may be from elsewhere."""

    def is_doubtful(zone: Zone) -> bool:
        lines = zone.lines
        if any(line.suspects(threshold) or line.queries for line in lines):
            return True
        unread = any(zone.box.contains(*ink.centre) for ink in page.unread)
        return (unread or zone.adrift) and not (lines and all(line.touched for line in lines))

    return list(dict.fromkeys(zone.name for zone in page.zones if zone.name and is_doubtful(zone)))


class Forms:
    """Gathers the rows. Their headings are in Arabic, unless the names are in Latin script."""

    def __init__(self, options: Options, notes: ExportNotes) -> None:
        self._options, self._notes = options, notes
        self._rows: list[_Row] = []

    def take(self, sheet: Sheet) -> bool:
        """Give a sheet a row, if it is a form."""
        page, values = sheet.page, dict[str, str]()
        for zone in (zone for zone in page.zones if zone.name):
            texts = (with_raised_digits(line).text for line in zone.lines)
            values[zone.name] = single_spaced(" ".join([values.get(zone.name, ""), *texts]))
        if not values and (page.zones or not page.misfit):
            return False
        if any(zone.lines and not zone.name for zone in page.zones):
            remark = Message("Only the named zones of a form are in the spreadsheet.")
            self._notes.add(remark, place_of(sheet.scan))
        doubts = names_in_doubt(page, self._options.threshold)
        self._rows.append(_Row(*_source_of(sheet.scan), values, doubts))
        return True

    def tables(self) -> list[tuple[str, Table]]:
        """The table and its title, if there were any forms. Suspects are always marked in it."""
        if not (rows := self._rows):
            return []
        names = list(dict.fromkeys(name for row in rows for name in row.values))
        right_to_left = not (names and is_left_to_right(" ".join(names)))
        words, paged = _ARABIC if right_to_left else _ENGLISH, any(row.page for row in rows)
        texts = [list(map(_cell, [words.file, *[words.page] * paged, *names, words.to_check]))]
        for row, file in zip(rows, _told_apart(row.file for row in rows), strict=True):
            place = map(_cell, [file, *[str(row.page or 1)] * paged])
            values = (_cell(row.values.get(name, ""), name in row.doubts) for name in names)
            remark = words.comma.join(row.doubts) if row.values else words.misfit
            texts.append([*place, *values, _cell(remark, not row.values)])
        return [(words.title, _table(texts, right_to_left))]


def _source_of(scan: Scan) -> tuple[Path, int | None]:
    """The file that a form is in, with its folder if that is known, and its page there."""
    source = scan.source
    if isinstance(source, FileSource) and source.is_archive:
        place = source.member_place(scan.index)
        return Path(source.name, scan.file_name), place[1] + 1 if place and place[1] else None
    on_disk = isinstance(source, FileSource) and source.content.place
    return on_disk if isinstance(on_disk, Path) else Path(source.name), place_of(scan).page


def _told_apart(paths: Iterable[Path]) -> list[str]:
    """The files' names, with only those folders that they do not all share."""
    parts = [path.parts for path in paths]
    levels = zip(*(own[:-1] for own in parts), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    return [printable("/".join(own[shared:])) for own in parts]


def _cell(text: str, is_suspect: bool = False) -> Paragraph:
    suspects = frozenset(range(max(len(text), 1) * is_suspect))
    return replace(EMPTY, text=text, suspects=suspects, right_to_left=not is_left_to_right(text))


def _table(texts: Sequence[Sequence[Paragraph]], right_to_left: bool) -> Table:
    rows = tuple(
        tuple(
            TableCell(Cell(Box(0, 0, 0, 0), row, column), replace(text, at_right=right_to_left))
            for column, text in enumerate(own)
        )
        for row, own in enumerate(texts)
    )
    longest = (max(len(cell.text) for cell in column) for column in zip(*texts, strict=True))
    widths = [min(max(length + 2, _NARROWEST), _WIDEST) for length in longest]
    return Table(rows, tuple(width / sum(widths) for width in widths), right_to_left, head=1)
