"""One self-contained HTML file. Direction is set on each block, so that it survives a paste."""

import base64
from collections.abc import Iterable
from html import escape
from itertools import groupby
from typing import BinaryIO

from mirqam.core.export.credit import NAME
from mirqam.core.export.flow import Paragraph, Table
from mirqam.core.export.options import Options, printable
from mirqam.core.export.pictures import Figure, illustrated_blocks
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_STYLE = """
body { font: 1.3rem/1.8 Amiri, "Noto Naskh Arabic", "Times New Roman", serif;
  max-width: 44em; margin: auto; padding: 1em }
section + section { border-top: 1px solid #bbb }
table { border-collapse: collapse; margin: 1em 0 }
td { padding: 0 0.4em; vertical-align: top }
td p { margin: 0 }
.verse { tab-size: 20em }
.caption, .footnote, .margin, .running-head, .page-number { font-size: 0.8em }
.running-head, .page-number { color: #666 }
"""


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options) -> None:
    for number, sheet in enumerate(sheets):
        if number == 0:
            file.write(_opening(printable(sheet.scan.source.name)).encode())
        file.write(f"<section>\n{page_html(sheet, options)}</section>\n".encode())
    file.write(b"</body>\n</html>\n")


def page_html(sheet: Sheet, options: Options) -> str:
    return "".join(f"{block_html(block)}\n" for block in illustrated_blocks(sheet, options))


def block_html(block: Paragraph | Table | Figure) -> str:
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Figure):
        address = f"data:image/{block.kind};base64,{base64.b64encode(block.data).decode()}"
        image = f'<img src="{address}" alt="" style="width: {block.width:.0%}">'
        return f'<p style="text-align: center">{image}</p>'
    tag = "h2" if block.role is Role.HEADING else "p"
    return f'<{tag} class="{block.role}" {_direction(block)}>{_text(block)}</{tag}>'


def _opening(title: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="ar" dir="rtl">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="{NAME}">\n<title>{escape(title)}</title>\n'
        f"<style>{_STYLE}</style>\n</head>\n<body>\n"
    )


def _direction(paragraph: Paragraph) -> str:
    """The side is named too, as LibreOffice does not infer it from the direction."""
    side = "center" if paragraph.centred else "right" if paragraph.right_to_left else "left"
    spaces = "; white-space: pre-wrap" * ("\t" in paragraph.text or "  " in paragraph.text)
    language = 'dir="rtl" lang="ar"' if paragraph.right_to_left else 'dir="ltr" lang=""'
    return f'{language} style="text-align: {side}{spaces}"'


def _text(paragraph: Paragraph) -> str:
    parts = []
    for suspect, runs in groupby(paragraph.runs(), lambda run: run.suspect):
        text = escape("".join(run.text for run in runs), quote=False).replace("\n", "<br>")
        parts.append(f"<mark>{text}</mark>" if suspect else text)
    return "".join(parts)


def _table(table: Table) -> str:
    rows = ['<table dir="rtl" border="1" width="100%">']
    for row in table.rows:
        cells = (
            "<td"
            + f' rowspan="{place.row_span}"' * (place.row_span > 1)
            + f' colspan="{place.column_span}"' * (place.column_span > 1)
            + f"><p {_direction(paragraph)}>{_text(paragraph)}</p></td>"
            for place, paragraph in filter(None, row)
        )
        rows.append(f"<tr>{''.join(cells)}</tr>")
    return "\n".join([*rows, "</table>"])
