"""What the workbook and CSV are made from: the tables of all the pages, with their values."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import Paragraph, Table
from mirqam.core.assembly.flow.page import page_blocks
from mirqam.core.assembly.flow.tables import with_tables_joined
from mirqam.core.assembly.values import Value, head_rows, table_values, with_raised_digits
from mirqam.core.errors import Message
from mirqam.core.export.flow import choices_of
from mirqam.core.export.forms import Forms
from mirqam.core.export.options import ExportNotes, Options, Place, place_of
from mirqam.core.page import Page, Style
from mirqam.core.sheet import Sheet


class ValueTable(NamedTuple):
    name: str
    table: Table
    head: int  # The rows that name the columns.
    values: list[list[Value | None]]


def tables_and_prose(
    sheets: Iterable[Sheet], options: Options, notes: ExportNotes
) -> tuple[list[ValueTable], list[tuple[Paragraph, Place]]]:
    pages, places, forms = [], [], Forms(options, notes)
    for sheet in sheets:
        found = page_blocks(_with_raised_digits(sheet.page), choices_of(options))
        pages.append([] if forms.take(sheet) else list(found))
        places.append(place_of(sheet.scan))
        if any(line.imbalance for line in sheet.page.lines):
            notes.add(Message("A total in a table is not the sum of its figures."), places[-1])
    tables = [_valued(title, table) for title, table in forms.tables()]
    prose: list[tuple[Paragraph, Place]] = []
    for index, blocks in enumerate(with_tables_joined(pages)):
        prose += [(block, places[index]) for block in blocks if isinstance(block, Paragraph)]
        own = enumerate((block for block in blocks if isinstance(block, Table)), start=1)
        tables += [_valued(f"Page {index + 1} table {n}", table) for n, table in own]
    return tables, prose


def _with_raised_digits(page: Page) -> Page:
    zones = (replace(one, lines=tuple(map(with_raised_digits, one.lines))) for one in page.zones)
    return replace(page, zones=tuple(zones))


def _valued(name: str, table: Table) -> ValueTable:
    texts = [[_counted(cell.paragraph) if cell else "" for cell in row] for row in table.rows]
    # Under a merged name stand the names of its parts.
    first = [cell.place for cell in table.rows[0] if cell]
    spanned = max(place.row_span + (place.column_span > 1) for place in first)
    head = table.head or head_rows(texts, spanned)
    return ValueTable(name, table, head, table_values(texts, head))


def _counted(paragraph: Paragraph) -> str:
    """A cell's text, or nothing if it is struck out, so that such a figure is not added up."""
    is_struck = any(Style.STRIKE in emphasis.styles for *_, emphasis in paragraph.emphases)
    return "" if is_struck else paragraph.text
