"""Blocks as XHTML, and the self-contained HTML file."""

import base64
import re
from collections.abc import Iterable
from html import escape
from itertools import chain
from typing import BinaryIO, NamedTuple

from mirqam.core.assembly.flow.blocks import (
    Emphasis,
    Footnote,
    ItemList,
    Numbering,
    PageMark,
    Paragraph,
    Run,
    Table,
    Verse,
    in_digits,
)
from mirqam.core.export.flow import (
    Block,
    Figure,
    contents_title,
    is_listed,
    one_page,
    title_of,
    whole_book,
)
from mirqam.core.export.options import NAME, ExportNotes, Options, language_of
from mirqam.core.export.typeset.faces import HONORIFIC, SIGNS
from mirqam.core.page import Role, Style
from mirqam.core.sheet import Sheet

STYLE = """
table { border-collapse: collapse; margin: 1em 0 }
td { padding: 0 0.4em; vertical-align: top }
td p, li p { margin: 0 }
p.verse { tab-size: 20em }
table.verse { margin: 0.5em auto }
table.verse td { padding: 0 1em; width: 50% }
table.verse td.half { text-align: justify; text-align-last: justify }
.caption, .footnote, .margin, .running-head, .page-number, .page-mark { font-size: 0.8em }
.running-head, .page-number, .page-mark { color: #666 }
.page-number .page-mark { font-size: 1em }
.page-mark { white-space: nowrap }
.notes { border-top: 1px solid #bbb; margin-top: 2em }
sup { line-height: 0 }
a { text-decoration: none }
nav ol { list-style: none }
.sign { font-family: "Noto Naskh Honorifics", serif }
"""
_LIST_TYPES = {
    Numbering.WESTERN: "decimal",
    Numbering.ARABIC: "arabic-indic",
    Numbering.PERSIAN: "persian",
    Numbering.LOWER: "lower-alpha",
    Numbering.UPPER: "upper-alpha",
}

TAGS = {
    Style.BOLD: "b",
    Style.ITALIC: "i",
    Style.UNDERLINE: "u",
    Style.STRIKE: "s",
    Style.RAISED: "sup",
    Style.LOWERED: "sub",
}

_PAGE_STYLE = """
body { font: 1.3rem/1.8 Amiri, "Noto Naskh Arabic", "Times New Roman", serif;
  max-width: 44em; margin: auto; padding: 1em }
section + section { border-top: 1px solid #bbb }"""


def data_address(figure: Figure) -> str:
    return f"data:image/{figure.kind};base64,{base64.b64encode(figure.data).decode()}"


def emphasised(text: str, emphasis: Emphasis) -> str:
    """Text that is already escaped, in the tags of its styles and colour."""
    for tag in (TAGS[style] for style in emphasis.styles):
        text = f"<{tag}>{text}</{tag}>"
    return f'<span style="color: {emphasis.colour}">{text}</span>' if emphasis.colour else text


def plainer(run: Run, paragraph: Paragraph) -> Run:
    """The run without the bold that it has from standing in a heading."""
    styles, colour = run.emphasis
    is_heading = paragraph.role is Role.HEADING
    return run._replace(emphasis=Emphasis(styles & ~Style.BOLD, colour)) if is_heading else run


def font_rule(address: str) -> str:
    return f'@font-face {{ font-family: "{HONORIFIC.name}"; src: url({address}) }}\n'


class Link(NamedTuple):
    address: str
    text: str
    level: int = 1


def outline(links: list[Link]) -> str:
    groups: list[list[Link]] = []
    for link in links:
        if not groups or link.level <= groups[-1][0].level:
            groups.append([])
        groups[-1].append(link)
    items = (
        f'<li><a href="{link.address}">{escape(link.text)}</a>{outline(under)}</li>\n'
        for link, *under in groups
    )
    return f"<ol>\n{''.join(items)}</ol>" if links else ""


class Markup:
    """Turns blocks into XHTML, numbering the footnotes and page marks of one document."""

    top_heading = 2
    file = ""  # That which is being written, where there are several.

    def __init__(self, note_numbers: bool = False) -> None:
        self._note_numbers = note_numbers
        self.has_signs = False  # Whether the font of the honorifics is needed.
        self.headings: list[Link] = []
        self.page_marks: list[PageMark] = []
        self._waiting: list[tuple[int, Footnote]] = []
        self._note_count = 0

    def blocks(self, blocks: Iterable[Block]) -> str:
        """The markup of these blocks, followed by their footnotes."""
        text = "".join(f"{self.block(block)}\n" for block in blocks)
        notes = "".join(f"{self._note(*numbered)}\n" for numbered in self._waiting)
        self._waiting = []
        return text + f'<section class="notes">\n{notes}</section>\n' * bool(notes)

    def block(self, block: Block) -> str:
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Verse):
            return self._verse(block)
        if isinstance(block, ItemList):
            return self._list(block)
        if isinstance(block, Figure):
            image = f'<img src="{self.address(block)}" alt="" style="width: {block.width:.0%}"/>'
            return f'<p style="text-align: center">{image}</p>'
        tag = f"h{self.top_heading + block.level - 1}" if block.role is Role.HEADING else "p"
        attributes = f'class="{block.role}"{self._name(block)} {_look(block)}'
        return f"<{tag} {attributes}>{self._text(block)}</{tag}>"

    def address(self, figure: Figure) -> str:
        return data_address(figure)

    def _name(self, paragraph: Paragraph) -> str:
        """The attribute that lets a table of contents point to a heading."""
        if not is_listed(paragraph):
            return ""
        key = f"heading-{len(self.headings) + 1}"
        self.headings.append(Link(f"{self.file}#{key}", paragraph.plain_text, paragraph.level))
        return f' id="{key}"'

    def _label(self, number: int, note: Footnote) -> str:
        return escape(note.label * self._note_numbers or in_digits(number, note.zero))

    def meaning(self, role: str) -> str:
        return f'role="doc-{role}"'

    def _text(self, paragraph: Paragraph) -> str:
        return "".join(self._span(span, paragraph) for span in paragraph.spans())

    def _span(self, span: Run | Footnote | PageMark, paragraph: Paragraph) -> str:
        if isinstance(span, Footnote):
            number = self._note_count = self._note_count + 1
            self._waiting.append((number, span))
            link = f'id="mark-{number}" href="#note-{number}" {self.meaning("noteref")}'
            return f'<sup dir="rtl"><a {link}>{self._label(number, span)}</a></sup>'
        if isinstance(span, PageMark):
            self.page_marks.append(span)
            about = f'id="page-{len(self.page_marks)}" aria-label="{escape(span.number)}"'
            about += f' dir="rtl" {self.meaning("pagebreak")}'
            return f'<span class="page-mark" {about}>{escape(span.text)}</span>'
        text = escape(span.text, quote=False).replace("\n", "<br/>")
        text, signs = re.subn(f"{SIGNS}+", r'<span class="sign">\g<0></span>', text)
        self.has_signs |= bool(signs)
        text = emphasised(text, plainer(span, paragraph).emphasis)
        return f"<mark>{text}</mark>" if span.suspect else text

    def _note(self, number: int, note: Footnote) -> str:
        paragraph, side = note.paragraph, _direction(note.paragraph)
        label = self._label(number, note)
        back = f'<a href="#mark-{number}" role="doc-backlink" {side}>({label})</a>'
        text = f'<p class="footnote" {_look(paragraph)}>{back} {self._text(paragraph)}</p>'
        return f'<aside id="note-{number}" {self.meaning("footnote")}>{text}</aside>'

    def _list(self, items: ItemList) -> str:
        numbering, parts = items.marker.numbering, []
        for marker, paragraph, sublists in items.items:
            # CSS has no Arabic letters of its own to count with, and no outline.
            kind = None if marker.parents else _LIST_TYPES.get(numbering)
            kind = kind or f"'{escape(marker.text)} '"
            inside = self.block(paragraph) + "".join(map(self._list, sublists))
            parts.append(f'<li style="list-style-type: {kind}">{inside}</li>\n')
        side, start = _direction(items.items[0].paragraph), items.marker.number
        if numbering is Numbering.BULLET:
            return f"<ul {side}>\n{''.join(parts)}</ul>"
        return f'<ol {side} start="{start}">\n{"".join(parts)}</ol>'

    def _verse(self, verse: Verse) -> str:
        rows = []
        for row in verse.rows:
            kind = 'class="half"' if len(row) > 1 else 'colspan="2" style="text-align: center"'
            cells = (f"<td {kind} {_direction(part)}>{self._text(part)}</td>" for part in row)
            rows.append(f"<tr>{''.join(cells)}</tr>\n")
        return f'<table class="verse" dir="rtl" role="presentation">\n{"".join(rows)}</table>'

    def _table(self, table: Table) -> str:
        side = "rtl" if table.right_to_left else "ltr"
        rows = [f'<table dir="{side}" border="1" style="width: 100%">']
        for row in table.rows:
            cells = (
                "<td"
                + f' rowspan="{place.row_span}"' * (place.row_span > 1)
                + f' colspan="{place.column_span}"' * (place.column_span > 1)
                + f"><p {_look(paragraph)}>{self._text(paragraph)}</p></td>"
                for place, paragraph in filter(None, row)
            )
            rows.append(f"<tr>{''.join(cells)}</tr>")
        if table.head:
            rows[1 : 1 + table.head] = ["<thead>", *rows[1 : 1 + table.head], "</thead>"]
        return "\n".join([*rows, "</table>"])


def _direction(paragraph: Paragraph) -> str:
    if paragraph.right_to_left:
        return f'dir="rtl" lang="{language_of(paragraph.text)}"'
    return 'dir="ltr" lang=""'


def _look(paragraph: Paragraph) -> str:
    """A paragraph's direction and alignment. LibreOffice does not infer one from the other."""
    spaces = "; white-space: pre-wrap" * ("\t" in paragraph.text or "  " in paragraph.text)
    return f'{_direction(paragraph)} style="text-align: {paragraph.side}{spaces}"'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    sheets = iter(sheets)
    if (first := next(sheets, None)) is None:
        return
    details, markup = options.details, Markup(options.note_numbers)
    language = details.language or language_of(first.page.text)
    file.write(_opening(title_of(first, options), details.author, language).encode())
    if details.cover:
        file.write(markup.blocks([Figure(details.cover, "jpeg", 1, 1)]).encode())
    if options.book:
        text = markup.blocks(blocks := whole_book(chain([first], sheets), options, notes))
        if title := contents_title(blocks, options):
            text = (
                f'<nav role="doc-toc"><p><b>{title}</b></p>{outline(markup.headings)}</nav>\n{text}'
            )
        file.write(text.encode())
    else:
        for sheet in chain([first], sheets):
            text = markup.blocks(one_page(sheet, options, notes))
            file.write(f"<section>\n{text}</section>\n".encode())
    if markup.has_signs:  # It is known only now, as pages are written while they are read.
        address = f"data:font/ttf;base64,{base64.b64encode(*HONORIFIC.data()).decode()}"
        file.write(f"<style>{font_rule(address)}</style>\n".encode())
    file.write(b"</body>\n</html>\n")


def page_html(sheet: Sheet, options: Options, notes: ExportNotes) -> str:
    return Markup().blocks(one_page(sheet, options, notes))


def _opening(title: str, author: str, language: str) -> str:
    named = f'<meta name="author" content="{escape(author)}">\n' * bool(author)
    return (
        f'<!DOCTYPE html>\n<html lang="{language}" dir="rtl">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="{NAME}">\n{named}<title>{escape(title)}</title>\n'
        f"<style>{_PAGE_STYLE}{STYLE}</style>\n</head>\n<body>\n"
    )
