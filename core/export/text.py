"""Plain UTF-8 text: a blank line between paragraphs and a form feed between pages."""

from collections.abc import Iterable
from typing import BinaryIO

from mirqam.core.assembly.flow.blocks import Paragraph, Table, single_spaced
from mirqam.core.assembly.flow.page import page_blocks
from mirqam.core.export.flow import choices_of
from mirqam.core.export.options import ExportNotes, Options
from mirqam.core.page import Page
from mirqam.core.sheet import Sheet

SUSPECT_OPENS, SUSPECT_CLOSES = "⟦", "⟧"  # No page that Mirqam reads has these.


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    for number, sheet in enumerate(sheets):
        file.write(b"\f" * (number > 0) + page_text(sheet.page, options).encode())
        file.flush()


def page_text(page: Page, options: Options) -> str:
    parts, choices = [], choices_of(options, reflow_by_default=False)
    for block in page_blocks(page, choices._replace(by_direction=False)):
        if isinstance(block, Paragraph):
            parts.append(_marked(block))
        elif isinstance(block, Table):
            parts.append(_rows(block))
    return "\n".join(f"{part}\n" for part in parts if part)


def _rows(table: Table) -> str:
    rows = (
        "\t".join(single_spaced(_marked(cell.paragraph)) if cell else "" for cell in row)
        for row in table.rows
    )
    return "\n".join(row for row in rows if row.strip())


def _marked(paragraph: Paragraph) -> str:
    if not (suspects := paragraph.suspects):
        return paragraph.text
    return "".join(
        SUSPECT_OPENS * (index - 1 not in suspects)
        + char
        + SUSPECT_CLOSES * (index + 1 not in suspects)
        if index in suspects
        else char
        for index, char in enumerate(paragraph.text)
    )
