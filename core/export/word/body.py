"""The text of a Word file. `w:bidi` starts a paragraph at the right; `w:jc="right"` undoes that."""

import io
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import BinaryIO
from xml.sax.saxutils import escape

from docx.oxml.ns import qn
from docx.shared import Pt

from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    PICTURE_HOLDER,
    ItemList,
    Note,
    PageMark,
    Paragraph,
    Run,
    Table,
    Verse,
)
from mirqam.core.export import styles
from mirqam.core.export.flow import Block, Figure, paged_blocks
from mirqam.core.export.metadata import language_of
from mirqam.core.export.notes import ExportNotes
from mirqam.core.export.options import Options
from mirqam.core.export.styles import CELL, Style, style_of
from mirqam.core.export.word import parts
from mirqam.core.export.word.comments import Comments
from mirqam.core.export.word.parts import TWIPS, element, style_id
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
_TEXT_WIDTH = styles.TEXT_WIDTH * TWIPS
_FROM_RIGHT = "<w:bidiVisual/>"
_DEEPEST_LIST = 8
_NOTE_MARK = f'<w:rPr><w:rStyle w:val="{style_id(parts.NOTE_MARK)}"/><w:rtl/></w:rPr>'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    writer = _WordWriter(notes.queries)
    for block, new_page in paged_blocks(sheets, options, notes):
        writer.add(block, new_page)
    writer.save(file)


class _WordWriter:
    def __init__(self, queries: list[tuple[str, str]]) -> None:
        self._document = parts.new_document()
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
            parts.add_footnotes(self._document, self._notes)
        parts.define_styles(self._document, self._languages.most_common(1)[0][0])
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

    def _span(self, span: Run | Note | PageMark, language: str) -> str:
        if isinstance(span, PageMark):
            named = f'<w:rStyle w:val="{style_id(styles.PAGE_MARK.name)}"/>'
            return _run(Run(span.text, True, False), language, named)
        if isinstance(span, Note):
            lead = f"<w:r>{_NOTE_MARK}<w:footnoteRef/></w:r>{_run(Run(' ', True, False), language)}"
            note = replace(span.paragraph, queries=())
            self._notes.append(self._paragraph(note, style_of(note), lead=lead))
            mark = f'<w:r>{_NOTE_MARK}<w:footnoteReference w:id="{len(self._notes)}"/></w:r>'
            return mark + self.comments.of_footnote(span.paragraph)
        return _run(span, language)

    def _add_list(self, items: ItemList, depth: int) -> None:
        key = parts.add_numbering(self._document, items.marker, depth)
        setting = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'
        for item in items.items:
            self._append(self._paragraph(item.paragraph, styles.ITEM, item=setting))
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
        half, gap = (round(share * _TEXT_WIDTH) for share in (verse.half_width, styles.VERSE_GAP))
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
        size = (Pt(share * styles.TEXT_WIDTH) for share in (figure.width, figure.height))
        picture = self._document.part.new_pic_inline(io.BytesIO(figure.data), *size)
        self._section.getprevious().add_r().add_drawing(picture)


def _run(run: Run, language: str, settings: str = "") -> str:
    settings += '<w:highlight w:val="yellow"/>' * run.suspect
    settings += f"<w:rtl/>{parts.language_tag(language)}" * run.right_to_left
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
