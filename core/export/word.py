"""Word documents. `w:bidi` makes a paragraph start at the right; `w:jc="right"` would undo that."""

import io
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any, BinaryIO
from xml.sax.saxutils import escape

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt

from mirqam.core.export import styles
from mirqam.core.export.flow import EMPTY, PICTURE_HOLDER, Paragraph, Run, Table
from mirqam.core.export.options import Options
from mirqam.core.export.pictures import Figure, illustrated_blocks
from mirqam.core.export.styles import CELL, FONT, STYLES, Style
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_TWIPS = 20  # To a point.
_LANGUAGE = '<w:lang w:val="en-US" w:bidi="ar-SA"/>'
_FONTS = f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>'
_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options) -> None:
    document = _new_document()
    section = document.element.body[-1]  # What is added goes before it.
    for number, sheet in enumerate(sheets):
        new_page, last = number > 0, None
        for block in list(illustrated_blocks(sheet, options)) or [EMPTY]:
            if isinstance(block, Table):
                if new_page or isinstance(last, Table):  # Word would join two tables that touch.
                    section.addprevious(_element(_paragraph(EMPTY, CELL, new_page)))
                section.addprevious(_element(_table(block)))
            elif isinstance(block, Figure):
                _add_figure(document, block, new_page)
            else:
                section.addprevious(_element(_paragraph(block, STYLES[block.role], new_page)))
            new_page, last = False, block
    if section.getprevious() is None or section.getprevious().tag == qn("w:tbl"):
        section.addprevious(_element(_paragraph(EMPTY, CELL)))
    document.save(file)


def _new_document() -> Any:
    document: Any = docx.Document()
    about = document.core_properties
    about.author = about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)
    about.language = "ar"
    section = document.sections[0]
    section.page_width, section.page_height = Pt(styles.PAGE_WIDTH), Pt(styles.PAGE_HEIGHT)
    for side in ("left", "right", "top", "bottom"):
        setattr(section, f"{side}_margin", Pt(styles.MARGIN))
    document.element.body[-1].find(qn("w:cols")).addnext(_element("<w:bidi/>"))
    for style in (Style("Normal", STYLES[Role.BODY].size), CELL, *STYLES.values()):
        _define(document, style)
    return document


def _define(document: Any, style: Style) -> None:
    known = document.styles
    if style.name not in known:
        built_in = style is STYLES[Role.FOOTNOTE]
        known.add_style(style.name, WD_STYLE_TYPE.PARAGRAPH, built_in).base_style = known["Normal"]
    spacing = known[style.name].paragraph_format
    spacing.space_before, spacing.space_after = Pt(style.before), Pt(style.after)
    spacing.line_spacing = 1.1
    element = known[style.name].element
    for old in element.findall(qn("w:rPr")):
        element.remove(old)
    latin = style.size - styles.LATIN_SMALLER_BY
    sizes = f'<w:sz w:val="{2 * latin}"/><w:szCs w:val="{2 * style.size}"/>'
    bold = "<w:b/><w:bCs/>" * style.bold
    element.append(_element(f"<w:rPr>{_FONTS}{bold}{sizes}{_LANGUAGE}</w:rPr>"))


def _element(xml: str) -> Any:
    return parse_xml(re.sub(r"^<[\w:]+", lambda tag: f"{tag[0]} {nsdecls('w')}", xml))


def _paragraph(paragraph: Paragraph, style: Style, new_page: bool = False) -> str:
    middle = round(styles.TEXT_WIDTH * _TWIPS / 2)
    settings = (  # In the order that the schema demands.
        f'<w:pStyle w:val="{style.name.replace(" ", "")}"/>',
        "<w:pageBreakBefore/>" * new_page,
        f'<w:tabs><w:tab w:val="left" w:pos="{middle}"/></w:tabs>' * (paragraph.role is Role.VERSE),
        "<w:bidi/>" * paragraph.right_to_left,
        '<w:jc w:val="center"/>' * paragraph.centred,
    )
    runs = "".join(map(_run, paragraph.runs()))
    return f"<w:p><w:pPr>{''.join(settings)}</w:pPr>{runs}</w:p>"


def _run(run: Run) -> str:
    settings = '<w:highlight w:val="yellow"/>' * run.suspect
    settings += f"<w:rtl/>{_LANGUAGE}" * run.right_to_left
    parts = (
        _BREAKS.get(part) or f'<w:t xml:space="preserve">{escape(part)}</w:t>'
        for part in re.findall(r"[\n\t]|[^\n\t]+", run.text)
    )
    return f"<w:r>{f'<w:rPr>{settings}</w:rPr>' if settings else ''}{''.join(parts)}</w:r>"


def _table(table: Table) -> str:
    widths = [round(share * styles.TEXT_WIDTH * _TWIPS) for share in table.widths]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows: list[list[str]] = [[""] * len(widths) for _ in table.rows]
    for place, paragraph in table.cells:
        width = sum(widths[place.column : place.column + place.column_span])
        size = f'<w:tcW w:w="{width}" w:type="dxa"/>'
        size += f'<w:gridSpan w:val="{place.column_span}"/>' * (place.column_span > 1)
        for step in range(place.row_span):  # Each row under a merge has an empty cell of its own.
            merge = f'<w:vMerge w:val="{"continue" if step else "restart"}"/>'
            settings = f"<w:tcPr>{size}{merge * (place.row_span > 1)}</w:tcPr>"
            text = _paragraph(EMPTY if step else paragraph, CELL)
            rows[place.row + step][place.column] = f"<w:tc>{settings}{text}</w:tc>"
    return (
        '<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:bidiVisual/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
        + "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in rows)
        + "</w:tbl>"
    )


def _add_figure(document: Any, figure: Figure, new_page: bool) -> None:
    element = _element(_paragraph(PICTURE_HOLDER, STYLES[Role.BODY], new_page))
    document.element.body[-1].addprevious(element)
    size = (Pt(share * styles.TEXT_WIDTH) for share in (figure.width, figure.height))
    element.add_r().add_drawing(document.part.new_pic_inline(io.BytesIO(figure.data), *size))
