"""Plain UTF-8 text: a blank line between paragraphs and a form feed between pages."""

from collections.abc import Iterable
from itertools import groupby
from typing import BinaryIO

from mirqam.core.assembly.flow.blocks import Paragraph, Run, Table, single_spaced
from mirqam.core.assembly.flow.page import page_blocks
from mirqam.core.export.flow import choices_of
from mirqam.core.export.options import ExportNotes, Options, with_powers
from mirqam.core.page import Page, Style
from mirqam.core.sheet import Sheet

SUSPECT_OPENS, SUSPECT_CLOSES = "⟦", "⟧"  # No page that Mirqam reads has these.
STRUCK = "~~"  # On both sides, as in Markdown. A cancelled amount must not read as a live one.


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    for number, sheet in enumerate(sheets):
        file.write(b"\f" * (number > 0) + page_text(sheet.page, options).encode())
        file.flush()


def page_text(page: Page, options: Options) -> str:
    parts, choices = [], choices_of(options, reflow_by_default=False)
    for block in page_blocks(with_powers(page), choices._replace(by_direction=False)):
        if isinstance(block, Paragraph):
            parts.append(marked_text(block))
        elif isinstance(block, Table):
            parts.append(_rows(block))
    return "\n".join(f"{part}\n" for part in parts if part)


def _rows(table: Table) -> str:
    rows = (
        "\t".join(single_spaced(marked_text(cell.paragraph)) if cell else "" for cell in row)
        for row in table.rows
    )
    return "\n".join(row for row in rows if row.strip())


def marked_text(paragraph: Paragraph) -> str:
    """The text, with marks round its suspects, and round what is struck out in print."""
    if not paragraph.suspects and not paragraph.emphases:
        return paragraph.text
    text, runs = "", (span for span in paragraph.spans() if isinstance(span, Run))
    for struck, stretch in groupby(runs, lambda run: Style.STRIKE in run.emphasis.styles):
        text += STRUCK * struck
        for suspect, group in groupby(stretch, lambda run: run.suspect):
            words = "".join(run.text for run in group)
            text += SUSPECT_OPENS + words + SUSPECT_CLOSES if suspect else words
        text += STRUCK * struck
    return text
