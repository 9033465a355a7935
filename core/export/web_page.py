"""One self-contained HTML file."""

from collections.abc import Iterable
from html import escape
from itertools import chain
from typing import BinaryIO

from mirqam.core.export.flow import one_page, whole_book
from mirqam.core.export.metadata import NAME, language_of
from mirqam.core.export.notes import ExportNotes
from mirqam.core.export.options import Options, printable
from mirqam.core.export.xhtml import STYLE, Markup
from mirqam.core.sheet import Sheet

_PAGE_STYLE = """
body { font: 1.3rem/1.8 Amiri, "Noto Naskh Arabic", "Times New Roman", serif;
  max-width: 44em; margin: auto; padding: 1em }
section + section { border-top: 1px solid #bbb }"""


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    sheets = iter(sheets)
    if (first := next(sheets, None)) is None:
        return
    file.write(_opening(printable(first.scan.source.name), language_of(first.page.text)).encode())
    if options.book:
        file.write(Markup().blocks(whole_book(chain([first], sheets), options, notes)).encode())
    else:
        for sheet in chain([first], sheets):
            file.write(f"<section>\n{page_html(sheet, options, notes)}</section>\n".encode())
    file.write(b"</body>\n</html>\n")


def page_html(sheet: Sheet, options: Options, notes: ExportNotes) -> str:
    return Markup().blocks(one_page(sheet, options, notes))


def _opening(title: str, language: str) -> str:
    return (
        f'<!DOCTYPE html>\n<html lang="{language}" dir="rtl">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="{NAME}">\n<title>{escape(title)}</title>\n'
        f"<style>{_PAGE_STYLE}{STYLE}</style>\n</head>\n<body>\n"
    )
