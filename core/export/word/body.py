"""Writes a typeset document as Word's paragraphs, tables and sections."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

from mirqam.core.assembly.flow.blocks import Footnote, PageMark, Run
from mirqam.core.export.flow import Figure
from mirqam.core.export.options import ExportNotes, Options
from mirqam.core.export.typeset.book import USUAL_PAGE, set_paragraph
from mirqam.core.export.typeset.document import typeset
from mirqam.core.export.typeset.faces import HONORIFIC, SIGNS
from mirqam.core.export.typeset.model import (
    ENTRIES,
    PAGE_MARK,
    Block,
    Columns,
    Float,
    Grid,
    Rule,
    Section,
    Side,
    Slot,
    Text,
    Typescript,
    closed,
    space,
)
from mirqam.core.export.word import package
from mirqam.core.export.word.comments import Comments
from mirqam.core.export.word.styles import (
    EDGES,
    GRID,
    NOTE_MARK,
    Styles,
    border,
    define_lists,
    element,
    fonts,
    language_tag,
    paragraph_format,
    shading,
    value,
)
from mirqam.core.geometry import Box
from mirqam.core.page import Role, Style
from mirqam.core.sheet import Sheet

_EMUS = 635  # To a twip.
_HAIR = 40  # Twips.
_NO_GAPS = 'distT="0" distB="0" distL="0" distR="0"'
_BREAKS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
_LEVELS = {Side.CENTRE: "center", Side.END: "bottom"}
_TURNS = {1: value("textDirection", "btLr"), 3: value("textDirection", "tbRl")}
_BEGIN, _SEPARATE, _END = (
    f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
)


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    document = package.blank_document(template := options.word_template)
    page = package.page_of(document) if template else USUAL_PAGE
    script = typeset(sheets, replace(options, book=options.book or bool(template)), notes, page)
    _Writer(document, script, notes.queries, bool(template)).write()
    package.describe(document, options.details, script.language)
    document.save(file)


class _Writer:
    def __init__(
        self, document: Any, script: Typescript, queries: list[tuple[str, str]], is_template: bool
    ) -> None:
        self._document, self._script, self._is_template = document, script, is_template
        self._styles = Styles(document, script, is_template)
        self._comments = Comments(document, self._styles, queries)
        self._lists = define_lists(document.part.numbering_part.element, script.lists)
        self._ids = count(100_001)  # Beyond those of comments, and of a template's header.
        self._notes: list[str] = []
        self._faces = dict.fromkeys([script.face] * script.as_printed)
        self._furniture = {"header": "", "footer": ""}  # What the next section would inherit.
        self._counts_pages = self._has_contents = False

    def write(self) -> None:
        body = self._document.element.body
        (self._own_page,) = body
        body.clear()
        for section in self._script.sections:
            body.extend(element(f"<w:body>{self._section(section)}</w:body>"))
        last = body[-1]
        last.extend(element(f"<w:p>{self._comments.unplaced()}</w:p>"))
        body.append(last.pPr.sectPr)  # The last section's settings stand by themselves.
        if self._notes:
            package.add_footnotes(self._document, self._notes)
        if self._faces:
            package.add_fonts(self._document, self._faces)
        package.set_up(self._document, bool(self._faces), bool(self._notes), self._has_contents)

    def _section(self, section: Section) -> str:
        """A section as XML. To Word, each run of columns is a further section on the same page."""
        xml, start, is_first = "", 0, True
        for place, block in enumerate([*section.blocks, None]):
            if block is None or isinstance(block, Columns):
                ending = self._settings(section, is_first)
                xml += self._blocks(section.blocks[start:place], ending)
                start, is_first = place + 1, False
            if isinstance(block, Columns):
                for number, part in enumerate(block.parts, start=1):
                    is_last = number == len(block.parts)
                    xml += self._blocks(
                        part, self._settings(section, False, block) * is_last, number > 1
                    )
        return xml

    def _settings(self, section: Section, is_first: bool, columns: Columns | None = None) -> str:
        if self._is_template and not section.is_cover:
            xml = str(self._own_page.xml)
            for once in self._own_page.xpath("w:titlePg | w:pgNumType[@w:start]"):
                self._own_page.remove(once)  # Only the first section opens the book.
            return re.sub(r"<w:type [^>]*>", "", xml)
        (width, height), area, counting = section.paper, section.area, section.number
        return "".join(
            [
                "<w:sectPr>",
                *(self._furniture_of(section, kind) for kind in self._furniture if is_first),
                value("type", "nextPage" if is_first else "continuous"),
                f'<w:pgSz w:w="{width}" w:h="{height}"',
                ' w:orient="landscape"' * (width > height),
                f'/><w:pgMar w:top="{area.top}" w:right="{width - area.right}" ',
                f'w:bottom="{height - area.bottom}" w:left="{area.left}" ',
                f'w:header="{section.edges[0]}" w:footer="{section.edges[1]}" w:gutter="0"/>',
                f'<w:pgNumType w:start="{counting}"/>' * (is_first and counting is not None),
                f'<w:cols w:num="{columns.count}" w:space="{columns.gap}"/>' if columns else "",
                "<w:bidi/>" * (not columns or columns.right_to_left),
                "</w:sectPr>",
            ]
        )

    def _furniture_of(self, section: Section, kind: str) -> str:
        """The reference to a section's header or footer, unless it is that of the one before."""
        blocks = section.header if kind == "header" else section.footer
        self._counts_pages = section.number is not None
        xml = self._blocks(blocks, is_furniture=True) if blocks else ""
        self._counts_pages = False
        if xml == self._furniture[kind]:
            return ""
        self._furniture[kind], tag = xml, "w:hdr" if kind == "header" else "w:ftr"
        xml = f"<{tag}>{xml or self._text(space())}</{tag}>"
        key = package.add_part(self._document, f"{kind}{next(self._ids)}", kind, xml)
        return f'<w:{kind}Reference w:type="default" r:id="{key}"/>'

    def _blocks(
        self,
        blocks: Sequence[Block],
        ending: str = "",
        new_column: bool = False,
        is_furniture: bool = False,
    ) -> str:
        """Blocks as XML. `ending` is the settings of the section that they end."""
        blocks, parts = closed(list(blocks)), []
        entries = [n for n, one in enumerate(blocks) if isinstance(one, Text) and one.link]
        for place, block in enumerate(blocks):
            lead = '<w:r><w:br w:type="column"/></w:r>' * (new_column and place == 0)
            if entries and place == entries[0]:
                self._has_contents = True
                lead += _field(f'TOC \\o "1-{len(ENTRIES)}" \\h \\z \\u')
            lead += _END * bool(entries and place == entries[-1] + 1)
            if isinstance(block, Grid):
                parts.append(self._grid(block, is_furniture))
            elif isinstance(block, Text):
                if is_furniture:  # Word has no comments there, so they go to the end of the text.
                    block = replace(block, paragraph=replace(block.paragraph, queries=()))
                parts += (xml for one in block.floats for xml in self._framed(one))
                parts.append(self._text(block, lead, ending * (place == len(blocks) - 1)))
        return "".join(parts)

    def _framed(self, one: Float) -> Iterator[str]:
        box = one.box
        frame = (
            f'<w:framePr w:w="{box.width}" w:h="{box.height}" w:hRule="atLeast" w:wrap="through" '
            f'w:vAnchor="page" w:hAnchor="page" w:x="{max(box.left, 1)}" w:y="{max(box.top, 1)}"/>'
        )
        for text in one.content if isinstance(one.content, list) else ():
            yield self._text(text, ending=_TURNS.get(one.quarter_turns, ""), frame=frame)

    def _text(self, text: Text, lead: str = "", ending: str = "", frame: str = "") -> str:
        paragraph, look, base = text.paragraph, text.look, self._script.styles[text.style]
        item, mark, is_section_end = "", "", ending.startswith("<w:sectPr")
        if text.item:
            key, depth, _ = text.item
            item = f"<w:numPr>{value('ilvl', depth)}{value('numId', self._lists[key])}</w:numPr>"
            level = self._script.lists[key][depth]
            base = base._replace(start=level.start, first=level.first, end=0)
        if text.item or not paragraph.text:  # The paragraph's mark gives the label its look.
            bold = Style.BOLD if look.bold else Style(0)
            mark = self._styles.run_format(bold, look.colour, look, base)
        from_left = value("bidi", 0) * self._is_template  # Its styles may run from the right.
        settings = (  # In the order that the schema demands.
            f"<w:pStyle w:val={quoteattr(self._styles.id_of(text.style))}/>",
            "<w:keepNext/>" * paragraph.is_page_mark,
            frame,
            item,
            paragraph_format(look, base, "<w:bidi/>" if paragraph.right_to_left else from_left),
            ending * (not is_section_end),
            f"<w:rPr>{mark}</w:rPr>" * bool(mark),
            ending * is_section_end,
        )
        runs = "".join(
            span if isinstance(span, str) else self._span(span, text)
            for span in self._comments.marked_spans(paragraph)
        )
        if text.bookmark:
            key = next(self._ids)
            opening = f'<w:bookmarkStart w:id="{key}" w:name="{text.bookmark}"/>'
            runs = f'{opening}{runs}<w:bookmarkEnd w:id="{key}"/>'
        if text.link:
            page = _field(f"PAGEREF {text.link} \\h") + _END
            runs = (
                f'<w:hyperlink w:anchor="{text.link}">{runs}<w:r><w:tab/></w:r>{page}</w:hyperlink>'
            )
        if text.picture:
            runs += self._picture(text.picture[0], Box(0, 0, *text.picture[1:]), is_inline=True)
        for one in text.floats:
            runs += self._picture(one.content, one.box) if isinstance(one.content, Figure) else ""
        return f"<w:p><w:pPr>{''.join(settings)}</w:pPr>{lead}{runs}</w:p>"

    def _span(self, span: Run | Footnote | PageMark, text: Text) -> str:
        if isinstance(span, PageMark):
            return _run(span.text, self._styles.of_run(PAGE_MARK) + "<w:rtl/>")
        if isinstance(span, Footnote):
            return self._footnote(span)
        base, highlight = self._script.styles[text.style], value("highlight", "yellow")
        styles, colour = self._script.dressed(span, text)
        settings = self._styles.run_format(
            styles, colour, text.look, base, highlight * span.suspect
        )
        if span.right_to_left:
            settings += "<w:rtl/>" + language_tag(self._script.language_of(text.paragraph))
        is_number = self._counts_pages and text.paragraph.role is Role.PAGE_NUMBER
        xml = ""
        for part in filter(None, re.split(r"([0-9]+)" if is_number else f"({SIGNS}+)", span.text)):
            if is_number and part.isascii() and part.isdecimal():
                xml += f'<w:fldSimple w:instr="PAGE">{_run(part, settings)}</w:fldSimple>'
            elif re.match(SIGNS, part):
                self._faces[HONORIFIC] = None
                xml += _run(part, fonts(HONORIFIC.name) + settings)
            else:
                xml += _run(part, settings)
        return xml

    def _footnote(self, note: Footnote) -> str:
        style = f"<w:rPr>{self._styles.of_run(NOTE_MARK)}<w:rtl/></w:rPr>"
        label = f"<w:t>{escape(note.label)}</w:t>" * bool(self._script.note_numbers and note.label)
        lead = f"<w:r>{style}{label or '<w:footnoteRef/>'}</w:r>{_run(' ', '<w:rtl/>')}"
        self._notes.append(self._text(set_paragraph(replace(note.paragraph, queries=())), lead))
        own = ' w:customMarkFollows="1"' * bool(label)
        mark = f'<w:r>{style}<w:footnoteReference{own} w:id="{len(self._notes)}"/>{label}</w:r>'
        return mark + self._comments.of_footnote(note.paragraph)

    def _grid(self, grid: Grid, is_furniture: bool) -> str:
        rows: list[list[str]] = [[""] * len(grid.widths) for _ in grid.rows]
        for row, slots in enumerate(grid.rows):
            for column, slot in enumerate(slots):
                for step in range(slot.rows) if slot else ():  # Each row under a merge has a cell.
                    assert slot
                    own = self._blocks([] if step else slot.blocks, is_furniture=is_furniture)
                    settings = _cell_format(slot, grid, column, step)
                    rows[row + step][column] = f"<w:tc><w:tcPr>{settings}</w:tcPr>{own}</w:tc>"
        padding = "".join(_width(edge, grid.padding) for edge in ("left", "right"))
        # Word indents a table from its start, and LibreOffice from the left. Only Word heeds a row.
        left, right = grid.indents
        for_word = f"<w:tblPrEx>{_width('tblInd', right)}</w:tblPrEx>"
        row_start = "<w:tr>" + for_word * (grid.right_to_left and abs(left - right) > _HAIR)
        parts = [
            "<w:tbl><w:tblPr>",
            f"<w:tblStyle w:val={quoteattr(self._styles.id_of(GRID))}/>" * grid.is_data,
            "<w:bidiVisual/>" * grid.right_to_left,
            _width("tblW", sum(grid.widths)) + _width("tblInd", left),
            f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{padding}</w:tblCellMar></w:tblPr>',
            "<w:tblGrid>",
            *(f'<w:gridCol w:w="{width}"/>' for width in grid.widths),
            "</w:tblGrid>",
        ]
        for number, cells in enumerate(rows):
            settings = value("trHeight", grid.heights[number]) if grid.heights else ""
            settings += "<w:tblHeader/>" * (number < grid.head)
            parts += [row_start, f"<w:trPr>{settings}</w:trPr>" * bool(settings), *cells, "</w:tr>"]
        return "".join([*parts, "</w:tbl>"])

    def _picture(self, figure: Figure, box: Box, is_inline: bool = False) -> str:
        link, key = (
            self._document.part.get_or_add_image(io.BytesIO(figure.data))[0],
            next(self._ids),
        )
        size = f'cx="{box.width * _EMUS}" cy="{box.height * _EMUS}"'
        named = f'id="{key}" name="Picture"'
        graphic = (
            f"<wp:docPr {named}/><a:graphic><a:graphicData "
            'uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic><pic:nvPicPr>'
            f"<pic:cNvPr {named}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>"
            f'<a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            '<pic:spPr><a:xfrm><a:off x="0" y="0"/>'
            f'<a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr></pic:pic>'
            "</a:graphicData></a:graphic>"
        )
        if is_inline:
            xml = f"<wp:inline {_NO_GAPS}><wp:extent {size}/>{graphic}</wp:inline>"
        else:
            place = "".join(
                f'<wp:position{axis} relativeFrom="page"><wp:posOffset>{at * _EMUS}</wp:posOffset>'
                f"</wp:position{axis}>"
                for axis, at in (("H", box.left), ("V", box.top))
            )
            xml = (
                f'<wp:anchor simplePos="0" relativeHeight="{key}" behindDoc="1" locked="0" '
                f'layoutInCell="0" allowOverlap="1"><wp:simplePos x="0" y="0"/>{place}'
                f"<wp:extent {size}/><wp:wrapNone/>{graphic}</wp:anchor>"
            )
        return f"<w:r><w:drawing>{xml}</w:drawing></w:r>"


def _field(code: str) -> str:
    return f'{_BEGIN}<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>{_SEPARATE}'


def _run(text: str, settings: str) -> str:
    texts = (
        _BREAKS.get(part) or f'<w:t xml:space="preserve">{escape(part)}</w:t>'
        for part in re.findall(r"[\n\t]|[^\n\t]+", text)
    )
    return f"<w:r>{f'<w:rPr>{settings}</w:rPr>' if settings else ''}{''.join(texts)}</w:r>"


def _width(name: str, twips: int) -> str:
    return f'<w:{name} w:w="{twips}" w:type="dxa"/>'


def _cell_format(slot: Slot, grid: Grid, column: int, step: int) -> str:
    """A cell's properties as XML. `step` counts the rows from the top of a merged cell."""
    usual = Rule() if grid.is_data else None
    own = (
        border(edge, rule) for edge, rule in zip(EDGES, slot.rules, strict=True) if rule != usual
    )
    rules = "".join(own)
    return "".join(
        [
            _width("tcW", sum(grid.widths[column : column + slot.columns])),
            value("gridSpan", slot.columns) * (slot.columns > 1),
            value("vMerge", "continue" if step else "restart") * (slot.rows > 1),
            f"<w:tcBorders>{rules}</w:tcBorders>" * bool(rules),
            shading(slot.shade.colour) if slot.shade else "",
            _TURNS.get(slot.quarter_turns, ""),
            value("vAlign", _LEVELS.get(slot.level)) * (slot.level in _LEVELS),
        ]
    )
