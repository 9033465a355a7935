"""An Excel workbook: a worksheet for each table, and a last one for the text outside them."""

from collections.abc import Iterable
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter

from mirqam.core.assembly.flow.blocks import Paragraph, Table
from mirqam.core.assembly.flow.page import page_blocks
from mirqam.core.export.flow import choices_of
from mirqam.core.export.options import NAME, ExportNotes, Options
from mirqam.core.sheet import Sheet

_TABLE_WIDTH, _NARROWEST = 110, 8  # In characters.
_RULE = Side("thin")
_BORDER = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
_SUSPECT = PatternFill("solid", fgColor="FFFF00")


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    book = Workbook()
    book.properties.creator = NAME
    book.remove(book.worksheets[0])
    prose: list[Paragraph] = []
    for number, sheet in enumerate(sheets, start=1):
        found = list(page_blocks(sheet.page, choices_of(options)))
        prose += [block for block in found if isinstance(block, Paragraph)]
        tables = [block for block in found if isinstance(block, Table)]
        for place, table in enumerate(tables, start=1):
            _fill(_new_sheet(book, f"Page {number} table {place}"), table)
    if prose or not book.worksheets:
        worksheet = _new_sheet(book, "Text")
        worksheet.column_dimensions["A"].width = _TABLE_WIDTH
        for row, paragraph in enumerate(prose, start=1):
            _put(worksheet.cell(row, 1), paragraph)
    book.save(file)


def _new_sheet(book: Any, title: str) -> Any:
    worksheet = book.create_sheet(title)
    worksheet.sheet_view.rightToLeft = True
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True  # Printed one page wide.
    worksheet.page_setup.fitToHeight = 0
    return worksheet


def _fill(worksheet: Any, table: Table) -> None:
    worksheet.sheet_view.rightToLeft = table.right_to_left
    for column, share in enumerate(table.widths, start=1):
        width = max(share * _TABLE_WIDTH, _NARROWEST)
        worksheet.column_dimensions[get_column_letter(column)].width = width
    for place, paragraph in table.cells:
        row, column = int(place.row) + 1, int(place.column) + 1
        _put(worksheet.cell(row, column), paragraph)
        worksheet.cell(row, column).border = _BORDER
        if place.row_span > 1 or place.column_span > 1:
            last = row + int(place.row_span) - 1, column + int(place.column_span) - 1
            worksheet.merge_cells(None, row, column, *last)


def _put(cell: Any, paragraph: Paragraph) -> None:
    """Write a cell as text, so `=1+1` is no formula, `007` keeps its zeros and `3/4` is no date."""
    if paragraph.text:
        cell.value = paragraph.text
        cell.data_type = "s"
        cell.quotePrefix = paragraph.text[0] in "=+-@"  # So that it stays text when it is edited.
    order = 2 if paragraph.right_to_left else 1
    cell.alignment = Alignment(paragraph.side, "top", wrap_text=True, readingOrder=order)
    if paragraph.suspects:
        cell.fill = _SUSPECT
