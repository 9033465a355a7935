"""CSV: the tables one after another, with an empty row between them."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import date
from typing import BinaryIO

from mirqam.core.assembly.flow.blocks import single_spaced
from mirqam.core.assembly.values import Value
from mirqam.core.errors import Message
from mirqam.core.export.options import ExportNotes, Options
from mirqam.core.export.tables import tables_and_prose
from mirqam.core.export.text import marked_text
from mirqam.core.sheet import Sheet

# Where a formula would begin. Many computers also part cells at a semicolon, even between quotes.
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*(?:[=+@＝＋＠－]|-.))')
# What a spreadsheet would turn into a number, a date or a time.
_CONVERTED = re.compile(
    r"(?i)(?=.*\d)(?:[\W\d]|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|[ap]m|[et])+"
)


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    tables, prose = tables_and_prose(sheets, options, notes)
    rows: list[list[str]] = []
    for found in tables:
        rows += [[]] * bool(rows)
        for cells, values in zip(found.table.rows, found.values, strict=True):
            own = (cell.paragraph if cell else None for cell in cells)
            rows.append(
                [
                    field(marked_text(one), None if one.suspects else value) if one else ""
                    for one, value in zip(own, values, strict=True)
                ]
            )
    for paragraph, place in prose:
        if tables:
            notes.add(Message("CSV holds only the tables, and not the text outside them."), place)
        else:
            rows.append([field(marked_text(paragraph), None)])
    write_rows(rows, file)


def field(text: str, value: Value | None) -> str:
    """A value in the form that all programs read, or text that a spreadsheet will leave as text."""
    if value is None:
        text = _FORMULA.sub("'", single_spaced(text))
        is_converted = _CONVERTED.fullmatch(text) and text[0] not in "'⟦~"
        return f"'{text}" if is_converted else text
    if isinstance(value.value, date):
        return value.value.isoformat()
    return f"{value.value.scaleb(2):f}%" if "%" in value.format else f"{value.value:f}"


def write_rows(rows: Iterable[Iterable[str]], file: BinaryIO) -> None:
    """Write rows of `field`s. Excel needs the byte order mark to read Arabic."""
    csv.writer(text := io.StringIO()).writerows(rows)
    file.write(text.getvalue().encode("utf-8-sig" if text.tell() else "utf-8"))
