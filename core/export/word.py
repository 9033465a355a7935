"""Writes Word documents, with their styles, lists, footnotes and comments."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    PICTURE_HOLDER,
    Footnote,
    ItemList,
    Marker,
    Numbering,
    PageMark,
    Paragraph,
    Run,
    Table,
    Verse,
)
from mirqam.core.export import flow
from mirqam.core.export.flow import CELL, FONT, STYLES, Block, Figure, Style, paged_blocks, style_of
from mirqam.core.export.options import ExportNotes, Options, language_of, printable
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

TWIPS = 20  # To a point.
NOTE_MARK = "Footnote Reference"
_FONTS = f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>'
# Word has no format for Arabic digits: it shows decimal ones as its Numeral setting says.
_FORMATS = {
    Numbering.BULLET: "bullet",
    Numbering.ABJAD: "arabicAbjad",
    Numbering.ALPHABET: "arabicAlpha",
    Numbering.LOWER: "lowerLetter",
    Numbering.UPPER: "upperLetter",
}
_SEPARATORS = {-1: "separator", 0: "continuationSeparator"}


def element(xml: str) -> Any:
    return parse_xml(re.sub(r"^<[\w:]+", lambda tag: f"{tag[0]} {nsdecls('w')}", xml))


def language_tag(language: str) -> str:
    return f'<w:lang w:val="en-US" w:bidi="{language}-{flow.COUNTRIES[language]}"/>'


def style_id(name: str) -> str:
    return name.replace(" ", "")


def new_document() -> Any:
    document: Any = docx.Document()
    about = document.core_properties
    about.author = about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)
    section = document.sections[0]
    section.page_width, section.page_height = Pt(flow.PAGE_WIDTH), Pt(flow.PAGE_HEIGHT)
    for side in ("left", "right", "top", "bottom"):
        setattr(section, f"{side}_margin", Pt(flow.MARGIN))
    document.element.body[-1].find(qn("w:cols")).addnext(element("<w:bidi/>"))
    return document


def define_styles(document: Any, language: str) -> None:
    document.core_properties.language = language
    for style in (Style("Normal", STYLES[Role.BODY].size), *flow.ALL):
        _define(document, style, language)
    document.styles.add_style(NOTE_MARK, WD_STYLE_TYPE.CHARACTER, True).font.superscript = True
    mark = document.styles.add_style(flow.PAGE_MARK.name, WD_STYLE_TYPE.CHARACTER)
    mark.font.color.rgb = RGBColor.from_string(flow.GREY)
    mark.element.rPr.extend(map(element, _sizes(flow.PAGE_MARK)))


def add_numbering(document: Any, marker: Marker, depth: int) -> int:
    """Define a list's numbering, and return the id by which its items refer to it."""
    numbering = document.part.numbering_part.element
    key = len(numbering.findall(qn("w:abstractNum")))
    is_bullet = marker.numbering is Numbering.BULLET
    pattern = marker.sign if is_bullet else f"{marker.before}%{depth + 1}{marker.after}"
    step, margin = flow.LIST_INDENT * TWIPS, flow.LIST_MARGIN * TWIPS
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="{max(marker.number, 1)}"/>'
        f'<w:numFmt w:val="{_FORMATS.get(marker.numbering, "decimal")}"/>'
        f"<w:lvlText w:val={quoteattr(pattern if level == depth else '')}/>"
        f'<w:lvlJc w:val="left"/><w:pPr>'
        f'<w:ind w:left="{step * (level + 1) + margin}" w:hanging="{step}"/></w:pPr></w:lvl>'
        for level in range(depth + 1)
    )
    definition = element(f'<w:abstractNum w:abstractNumId="{key}">{levels}</w:abstractNum>')
    numbering.find(qn("w:num")).addprevious(definition)
    return int(numbering.add_num(key).numId)


def add_footnotes(document: Any, notes: list[str]) -> None:
    """Add the footnotes part, from each note's paragraph. Notes are numbered from 1."""
    rules = "".join(
        f'<w:footnote w:type="{kind}" w:id="{key}">'
        f"<w:p><w:pPr><w:bidi/></w:pPr><w:r><w:{kind}/></w:r></w:p></w:footnote>"
        for key, kind in _SEPARATORS.items()
    )
    texts = (f'<w:footnote w:id="{key}">{note}</w:footnote>' for key, note in enumerate(notes, 1))
    root = element(f"<w:footnotes>{rules}{''.join(texts)}</w:footnotes>")
    address, kind = PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES
    part = XmlPart(address, kind, root, document.part.package)
    document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    named = "".join(f'<w:footnote w:id="{key}"/>' for key in _SEPARATORS)
    settings = element(f"<w:footnotePr>{named}</w:footnotePr>")
    document.settings.element.find(qn("w:compat")).addprevious(settings)


def _define(document: Any, style: Style, language: str) -> None:
    known = document.styles
    if style.name not in known:
        built_in = style is STYLES[Role.FOOTNOTE]
        known.add_style(style.name, WD_STYLE_TYPE.PARAGRAPH, built_in).base_style = known["Normal"]
    spacing = known[style.name].paragraph_format
    spacing.space_before, spacing.space_after = Pt(style.before), Pt(style.after)
    spacing.line_spacing = 1.1
    definition = known[style.name].element
    for old in definition.findall(qn("w:rPr")):
        definition.remove(old)
    look = "<w:b/><w:bCs/>" * style.bold + "".join(_sizes(style))
    definition.append(element(f"<w:rPr>{_FONTS}{look}{language_tag(language)}</w:rPr>"))


def _sizes(style: Style) -> tuple[str, str]:
    latin = style.size - flow.LATIN_SMALLER_BY
    return f'<w:sz w:val="{2 * latin}"/>', f'<w:szCs w:val="{2 * style.size}"/>'


class Comments:
    """Writes the user's queries as Word's comments."""

    def __init__(self, document: Any, queries: list[tuple[str, str]]) -> None:
        """Each of the `queries` is taken off that list as its comment is placed."""
        self._document, self._expected = document, queries

    def marked_spans(self, paragraph: Paragraph) -> Iterator[Run | Footnote | PageMark | str]:
        """A paragraph's spans, with the XML that opens and closes each comment among them."""
        marks: dict[int, str] = {}
        for start, end, note in paragraph.queries:
            opening, closing = self._add(note)
            marks[start] = marks.get(start, "") + opening
            marks[end] = closing + marks.get(end, "")
            self._place(paragraph.text[start:end], note)
        at = 0
        for span in paragraph.spans(by_direction=True):
            end = at + (len(span.text) if isinstance(span, Run) else 1)
            for low, high in pairwise([at, *sorted(n for n in marks if at < n < end), end]):
                yield marks.pop(low, "")
                text = paragraph.text[low:high]
                yield span._replace(text=text) if isinstance(span, Run) else span
            at = end
        yield from marks.values()

    def of_footnote(self, footnote: Paragraph) -> str:
        """A footnote's comments, to go by its mark: LibreOffice 7.4 refuses them inside it."""
        xml = ""
        for start, end, note in footnote.queries:
            self._place(word := footnote.text[start:end], note)
            xml += "".join(self._add(f"«{word}» {note}"))
        return xml

    def unplaced(self) -> str:
        """The comments on words that are not in the file, such as page numbers or deleted lines."""
        texts = (f"«{word}» {note}" if word else note for word, note in self._expected)
        return "".join("".join(self._add(text)) for text in texts)

    def _place(self, word: str, note: str) -> None:
        if alike := [pair for pair in self._expected if pair[1] == note]:
            self._expected.remove((word, note) if (word, note) in alike else alike[0])

    def _add(self, note: str) -> tuple[str, str]:
        """Add a comment, and return the XML to put before its words and after them."""
        text = "\n".join(map(printable, note.splitlines()))
        comment = self._document.comments.add_comment(text, author="Mirqam", initials="M")
        for paragraph in comment.paragraphs:
            if not is_left_to_right(paragraph.text):
                paragraph.paragraph_format.element.get_or_add_pPr().append(element("<w:bidi/>"))
                for run in paragraph.runs:
                    run.font.rtl = True
        key = f'w:id="{comment.comment_id}"'
        closing = f"<w:commentRangeEnd {key}/><w:r><w:commentReference {key}/></w:r>"
        return f"<w:commentRangeStart {key}/>", closing


_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
_TEXT_WIDTH = flow.TEXT_WIDTH * TWIPS
_FROM_RIGHT = "<w:bidiVisual/>"
_DEEPEST_LIST = 8
_NOTE_MARK = f'<w:rPr><w:rStyle w:val="{style_id(NOTE_MARK)}"/><w:rtl/></w:rPr>'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    writer = _WordWriter(notes.queries)
    for block, new_page in paged_blocks(sheets, options, notes):
        writer.add(block, new_page)
    writer.save(file)


class _WordWriter:
    def __init__(self, queries: list[tuple[str, str]]) -> None:
        self._document = new_document()
        self._section = self._document.element.body[-1]  # What is added goes before it.
        self.comments = Comments(self._document, queries)
        self._notes: list[str] = []
        self._languages = Counter(["ar"])

    def add(self, block: Block, new_page: bool) -> None:
        if isinstance(block, Table | Verse):
            if new_page or self._ends_in_table():  # Word would join two tables that touch.
                self._append(self._paragraph(EMPTY, CELL, new_page))
            self._append(self._table(block) if isinstance(block, Table) else self._verse(block))
        elif isinstance(block, ItemList):
            self._add_list(block, depth=0)
        elif isinstance(block, Figure):
            self._add_figure(block, new_page)
        else:
            self._append(self._paragraph(block, style_of(block), new_page))

    def save(self, file: BinaryIO) -> None:
        if self._section.getprevious() is None or self._ends_in_table():
            self._append(self._paragraph(EMPTY, CELL))
        if unplaced := self.comments.unplaced():
            self._section.getprevious().extend(element(f"<w:p>{unplaced}</w:p>"))
        if self._notes:
            add_footnotes(self._document, self._notes)
        define_styles(self._document, self._languages.most_common(1)[0][0])
        self._document.save(file)

    def _append(self, xml: str) -> None:
        self._section.addprevious(element(xml))

    def _ends_in_table(self) -> bool:
        last = self._section.getprevious()
        return last is not None and last.tag == qn("w:tbl")

    def _paragraph(
        self,
        paragraph: Paragraph,
        style: Style,
        new_page: bool = False,
        item: str = "",
        lead: str = "",
    ) -> str:
        stop = f'<w:tabs><w:tab w:val="left" w:pos="{round(_TEXT_WIDTH / 2)}"/></w:tabs>'
        settings = (  # In the order that the schema demands.
            f'<w:pStyle w:val="{style_id(style.name)}"/>',
            "<w:keepNext/>" * paragraph.is_page_mark,
            "<w:pageBreakBefore/>" * new_page,
            item,
            stop * (paragraph.role is Role.VERSE and "\t" in paragraph.text),
            "<w:bidi/>" * paragraph.right_to_left,
            '<w:jc w:val="center"/>' * paragraph.centred,
            '<w:jc w:val="right"/>' * (paragraph.side == "right" and not paragraph.right_to_left),
        )
        language = language_of(paragraph.text)
        self._languages[language] += len(paragraph.text)
        runs = "".join(
            span if isinstance(span, str) else self._span(span, language)
            for span in self.comments.marked_spans(paragraph)
        )
        return f"<w:p><w:pPr>{''.join(settings)}</w:pPr>{lead}{runs}</w:p>"

    def _span(self, span: Run | Footnote | PageMark, language: str) -> str:
        if isinstance(span, PageMark):
            named = f'<w:rStyle w:val="{style_id(flow.PAGE_MARK.name)}"/>'
            return _run(Run(span.text, True, False), language, named)
        if isinstance(span, Footnote):
            lead = f"<w:r>{_NOTE_MARK}<w:footnoteRef/></w:r>{_run(Run(' ', True, False), language)}"
            note = replace(span.paragraph, queries=())
            self._notes.append(self._paragraph(note, style_of(note), lead=lead))
            mark = f'<w:r>{_NOTE_MARK}<w:footnoteReference w:id="{len(self._notes)}"/></w:r>'
            return mark + self.comments.of_footnote(span.paragraph)
        return _run(span, language)

    def _add_list(self, items: ItemList, depth: int) -> None:
        key = add_numbering(self._document, items.marker, depth)
        setting = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'
        for item in items.items:
            self._append(self._paragraph(item.paragraph, flow.ITEM, item=setting))
            for inner in item.sublists:
                self._add_list(inner, min(depth + 1, _DEEPEST_LIST))

    def _table(self, table: Table) -> str:
        widths = [round(share * _TEXT_WIDTH) for share in table.widths]
        rows: list[list[str]] = [[""] * len(widths) for _ in table.rows]
        for place, paragraph in table.cells:
            spanned = widths[place.column : place.column + place.column_span]
            for step in range(place.row_span):  # Each row under a merge has an empty cell.
                merge = f'<w:vMerge w:val="{"continue" if step else "restart"}"/>'
                text = self._paragraph(EMPTY if step else paragraph, CELL)
                cell = _cell(text, spanned, merge * (place.row_span > 1))
                rows[place.row + step][place.column] = cell
        return _grid(
            rows, widths, '<w:tblStyle w:val="TableGrid"/>' + _FROM_RIGHT * table.right_to_left
        )

    def _verse(self, verse: Verse) -> str:
        """A table with no rules, whose middle column is the gap between the halves."""
        half, gap = (round(share * _TEXT_WIDTH) for share in (verse.half_width, flow.VERSE_GAP))
        rows = []
        for row in verse.rows:
            first, *second = (self._paragraph(part, style_of(part)) for part in row)
            if second:
                blank = self._paragraph(replace(EMPTY, role=Role.VERSE), style_of(row[0]))
                rows.append([_cell(first, [half]), _cell(blank, [gap]), _cell(second[0], [half])])
            else:
                rows.append([_cell(first, [half, gap, half])])
        return _grid(rows, [half, gap, half], _FROM_RIGHT, '<w:jc w:val="center"/>')

    def _add_figure(self, figure: Figure, new_page: bool) -> None:
        self._append(self._paragraph(PICTURE_HOLDER, style_of(PICTURE_HOLDER), new_page))
        size = (Pt(share * flow.TEXT_WIDTH) for share in (figure.width, figure.height))
        picture = self._document.part.new_pic_inline(io.BytesIO(figure.data), *size)
        self._section.getprevious().add_r().add_drawing(picture)


def _run(run: Run, language: str, settings: str = "") -> str:
    settings += '<w:highlight w:val="yellow"/>' * run.suspect
    settings += f"<w:rtl/>{language_tag(language)}" * run.right_to_left
    texts = (
        _BREAKS.get(part) or f'<w:t xml:space="preserve">{escape(part)}</w:t>'
        for part in re.findall(r"[\n\t]|[^\n\t]+", run.text)
    )
    return f"<w:r>{f'<w:rPr>{settings}</w:rPr>' if settings else ''}{''.join(texts)}</w:r>"


def _cell(paragraph: str, widths: list[int], merge: str = "") -> str:
    size = f'<w:tcW w:w="{sum(widths)}" w:type="dxa"/>'
    span = f'<w:gridSpan w:val="{len(widths)}"/>' * (len(widths) > 1)
    return f"<w:tc><w:tcPr>{size}{span}{merge}</w:tcPr>{paragraph}</w:tc>"


def _grid(rows: list[list[str]], widths: list[int], style: str, place: str = "") -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr>{style}<w:tblW w:w="{sum(widths)}" w:type="dxa"/>{place}'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>"
        + "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in rows)
        + "</w:tbl>"
    )
