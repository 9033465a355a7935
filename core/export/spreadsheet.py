"""An Excel workbook: a worksheet for each table, and a last one for the text outside them."""

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from textwrap import wrap
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.assembly.flow.blocks import Emphasis, Paragraph, TableCell
from mirqam.core.assembly.values import Value
from mirqam.core.export.options import NAME, ExportNotes, Options
from mirqam.core.export.tables import ValueTable, tables_and_prose
from mirqam.core.page import Style
from mirqam.core.sheet import Sheet

_TABLE_WIDTH, _NARROWEST = 110, 8  # In characters.
_DIGIT_WIDTH = 1.25  # Room for bold. A number that does not fit is shown as ###.
_LINE_HEIGHT, _TALLEST = 17, 409  # In points.
_FONT = "Calibri"  # That of a new workbook.
_RULE = Side("thin")
_BORDER = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
_SUSPECT = PatternFill("solid", fgColor="FFFF00")
_SHIFTS = {Style.RAISED: "superscript", Style.LOWERED: "subscript"}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    book = Workbook()
    book.properties.creator = options.details.author or NAME
    book.properties.title = options.details.title or None
    book.remove(book.worksheets[0])
    tables, prose = tables_and_prose(sheets, options, notes)
    for table in tables:
        _fill(new_worksheet(book, table.name), table)
    if prose or not book.worksheets:
        worksheet = new_worksheet(book, "Text")
        worksheet.column_dimensions["A"].width = _TABLE_WIDTH
        for row, (paragraph, _) in enumerate(prose, start=1):
            _put_paragraph(worksheet.cell(row, 1), paragraph)
    book.save(file)


def new_worksheet(book: Any, title: str) -> Any:
    worksheet = book.create_sheet(title)
    worksheet.sheet_view.rightToLeft = True
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True  # Printed one page wide.
    worksheet.page_setup.fitToHeight = 0
    return worksheet


def put(cell: Any, text: str, value: Value | None) -> None:
    """Write a value, or text that stays so: `=1+1` is no formula, and `007` keeps its zeros."""
    if value:
        cell.value, cell.number_format = value
    elif text:
        cell.value = text
        cell.data_type = "s"
        # So that it stays text when it is edited.
        cell.quotePrefix = text[0] in "=+-@" or not any(map(str.isalpha, text))


def _fill(worksheet: Any, found: ValueTable) -> None:
    table = found.table
    worksheet.sheet_view.rightToLeft = table.right_to_left
    widths = [max(share * _TABLE_WIDTH, _NARROWEST) for share in table.widths]
    for place, paragraph in table.cells:
        row, column = int(place.row), int(place.column)
        cell, value = worksheet.cell(row + 1, column + 1), found.values[row][column]
        _put_paragraph(cell, paragraph, value)
        cell.border = _BORDER
        if value:
            widths[column] = max(widths[column], _DIGIT_WIDTH * len(paragraph.text) + 2)
        if place.row_span > 1 or place.column_span > 1:
            last = row + int(place.row_span), column + int(place.column_span)
            worksheet.merge_cells(None, row + 1, column + 1, *last)
    for column, width in enumerate(widths, start=1):
        worksheet.column_dimensions[get_column_letter(column)].width = width
    for row, cells in enumerate(table.rows, start=1):
        # Programs do not fit a row to a merged cell, nor always to Arabic that wraps.
        if (lines := max((_lines_in(cell, widths) for cell in cells if cell), default=1)) > 1:
            worksheet.row_dimensions[row].height = min(lines * _LINE_HEIGHT, _TALLEST)
    if found.head:
        worksheet.freeze_panes = f"A{found.head + 1}"
        worksheet.print_title_rows = f"1:{found.head}"


def _lines_in(cell: TableCell, widths: list[float]) -> float:
    """How many lines a cell's text needs in each of its rows."""
    place, lines = cell.place, cell.paragraph.text.splitlines()
    room = int(sum(widths[place.column : place.column + place.column_span]))
    return sum(len(wrap(strip_marks(line), room)) for line in lines) / place.row_span


def _put_paragraph(cell: Any, paragraph: Paragraph, value: Value | None = None) -> None:
    put(cell, paragraph.text, value)
    if paragraph.emphases:
        _emphasise(cell, paragraph, value)
    order = 2 if paragraph.right_to_left else 1
    cell.alignment = Alignment(paragraph.side, "top", wrap_text=True, readingOrder=order)
    if paragraph.suspects:
        cell.fill = _SUSPECT


def _emphasise(cell: Any, paragraph: Paragraph, value: Value | None) -> None:
    """Give a cell its font, or each run of its text one. A value has the font of most of it."""
    each = paragraph.emphasis_of_each()
    if value or len(set(each)) == 1:
        cell.font = Font(name=_FONT, **_font_of(Counter(each).most_common(1)[0][0]))
        return
    runs = groupby(zip(paragraph.text, each, strict=True), lambda pair: pair[1])
    cell.value = CellRichText(
        [
            TextBlock(InlineFont(_FONT, **_font_of(own)), "".join(char for char, _ in run))
            for own, run in runs
        ]
    )


def _font_of(emphasis: Emphasis) -> dict[str, Any]:
    styles = emphasis.styles
    shifts = (name for style, name in _SHIFTS.items() if style in styles)
    return {
        "sz": 11,
        "b": Style.BOLD in styles,
        "i": Style.ITALIC in styles,
        "strike": Style.STRIKE in styles,
        "u": "single" if Style.UNDERLINE in styles else None,
        "vertAlign": next(shifts, None),
        "color": emphasis.colour[1:] or None,
    }
