"""OpenDocument text."""

import io
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import odfdo

from mirqam.core.assembly.flow.blocks import (
    BY_ZERO,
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
    TableCell,
    Verse,
)
from mirqam.core.export import flow
from mirqam.core.export.flow import CELL, FONT, STYLES, Block, Figure, Style, paged_blocks, style_of
from mirqam.core.export.options import NAME, ExportNotes, Options, language_of
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_SPACES = {"\n": "<text:line-break/>", "\t": "<text:tab/>", " ": "<text:s/>"}
_NEW_PAGE = ' fo:break-before="page"'
_WITH_NEXT = ' fo:keep-with-next="always"'
_COVERED = "<table:covered-table-cell/>"
_FORMATS = {  # Those beyond Latin, as LibreOffice names them.
    Numbering.WESTERN: "1",
    Numbering.ARABIC: "١, ٢, ٣, ...",
    Numbering.PERSIAN: "۱, ۲, ۳, ...",
    Numbering.ABJAD: "ا, ب, ج, ...",
    Numbering.ALPHABET: "أ, ب, ت, ...",
    Numbering.LOWER: "a",
    Numbering.UPPER: "A",
}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    writer = _OdtWriter()
    for block, new_page in paged_blocks(sheets, options, notes):
        writer.add(block, new_page)
    writer.save(file)


class _OdtWriter:
    def __init__(self) -> None:
        self._document: Any = odfdo.Document("text")
        self._document.body.clear()
        self._automatic: dict[tuple[str, str, str], str] = {}
        self._counts: Counter[str] = Counter()
        self._languages = Counter(["ar"])
        self._note_digits: Counter[Numbering] = Counter()

    def add(self, block: Block, new_page: bool) -> None:
        if isinstance(block, Table):
            xml = self._table(block, new_page)
        elif isinstance(block, Verse):
            xml = self._verse(block)
        elif isinstance(block, ItemList):
            xml = self._list(block, depth=1)
        elif isinstance(block, Figure):
            xml = self._figure(block, new_page)
        else:
            xml = self._paragraph(block, style_of(block), new_page)
        self._document.body.append(odfdo.Element.from_tag(xml))

    def save(self, file: BinaryIO) -> None:
        _define_styles(self._document, self._languages.most_common(1)[0][0])
        for digits, _ in self._note_digits.most_common(1):
            _set_up_footnotes(self._document, digits)
        packed = io.BytesIO()
        self._document.save(packed, pretty=False)
        file.write(packed.getvalue())

    def _name(self, kind: str) -> str:
        self._counts[kind] += 1
        return f"{kind}{self._counts[kind]}"

    def _style(self, family: str, properties: str, parent: Style | None = None) -> str:
        """The name of an automatic style, made when it is first needed."""
        based = f' style:parent-style-name="{_code(parent)}"' if parent else ""
        key = family, properties, based
        if key not in self._automatic:
            name = self._automatic[key] = self._name("M")
            self._add_style(
                f'<style:style style:name="{name}" style:family="{family}"{based}>'
                f"<style:{family}-properties {properties}/></style:style>"
            )
        return self._automatic[key]

    def _add_style(self, xml: str) -> None:
        automatic = self._document.content.get_element("//office:automatic-styles")
        automatic.append(odfdo.Element.from_tag(xml))

    def _paragraph(
        self, paragraph: Paragraph, style: Style, new_page: bool = False, inside: str = ""
    ) -> str:
        mode, side = "rl-tb" if paragraph.right_to_left else "lr-tb", paragraph.side
        properties = f'style:writing-mode="{mode}" fo:text-align="{side}"{_NEW_PAGE * new_page}'
        properties += _WITH_NEXT * paragraph.is_page_mark
        name = self._style("paragraph", properties, style)
        self._languages[language_of(paragraph.text)] += len(paragraph.text)
        inside += "".join(map(self._span, paragraph.spans()))
        if paragraph.role is Role.HEADING:
            level = f'text:outline-level="{paragraph.level}"'
            return f'<text:h text:style-name="{name}" {level}>{inside}</text:h>'
        return f'<text:p text:style-name="{name}">{inside}</text:p>'

    def _span(self, span: Run | Footnote | PageMark) -> str:
        if isinstance(span, Footnote):
            name = self._name("Footnote")
            self._note_digits[BY_ZERO.get(span.zero, Numbering.WESTERN)] += 1
            return (
                f'<text:note text:id="{name}" text:note-class="footnote"><text:note-citation>'
                f"{self._counts['Note']}</text:note-citation><text:note-body>"
                f"{self._paragraph(span.paragraph, STYLES[Role.FOOTNOTE], inside='<text:s/>')}"
                "</text:note-body></text:note>"
            )
        if isinstance(span, PageMark):
            name = _code(flow.PAGE_MARK)
        elif span.suspect:
            name = self._style("text", 'fo:background-color="#ffff00"')
        else:
            return _spaced(escape(span.text))
        return f'<text:span text:style-name="{name}">{_spaced(escape(span.text))}</text:span>'

    def _list(self, items: ItemList, depth: int) -> str:
        name, level = self._name("List"), _list_level(items.marker, depth)
        self._add_style(f'<text:list-style style:name="{name}">{level}</text:list-style>')
        parts = (
            self._paragraph(item.paragraph, flow.ITEM)
            + "".join(self._list(inner, depth + 1) for inner in item.sublists)
            for item in items.items
        )
        inside = "".join(f"<text:list-item>{part}</text:list-item>" for part in parts)
        return f'<text:list text:style-name="{name}">{inside}</text:list>'

    def _table(self, table: Table, new_page: bool) -> str:
        rows = ("".join(map(self._table_cell, row)) for row in table.rows)
        place = 'table:align="margins"' + _NEW_PAGE * new_page
        return self._grid(rows, table.widths, place, "rl-tb" if table.right_to_left else "lr-tb")

    def _table_cell(self, cell: TableCell | None) -> str:
        if cell is None:
            return _COVERED
        text, place = self._paragraph(cell.paragraph, CELL), cell.place
        return self._cell(text, "0.5pt solid #000000", place.row_span, place.column_span)

    def _verse(self, verse: Verse) -> str:
        """A table with no rules, whose middle column is the gap between the halves."""
        style, rows = STYLES[Role.VERSE], []
        for row in verse.rows:
            if len(row) > 1:
                texts = (self._paragraph(part, style) for part in (row[0], EMPTY, row[1]))
                rows.append("".join(map(self._cell, texts)))
            else:
                rows.append(self._cell(self._paragraph(row[0], style), columns=3) + _COVERED * 2)
        widths = verse.half_width, flow.VERSE_GAP, verse.half_width
        place = f'table:align="center" style:width="{sum(widths) * flow.TEXT_WIDTH:.0f}pt"'
        return self._grid(rows, widths, place)

    def _grid(
        self, rows: Iterable[str], widths: Iterable[float], place: str, mode: str = "rl-tb"
    ) -> str:
        style = self._style("table", f'{place} fo:margin-bottom="6pt" style:writing-mode="{mode}"')
        parts = [f'<table:table table:name="{self._name("Table")}" table:style-name="{style}">']
        for share in widths:
            width = f'style:rel-column-width="{max(round(share * 10_000), 1)}*"'
            column = self._style("table-column", width)
            parts.append(f'<table:table-column table:style-name="{column}"/>')
        parts += (f"<table:table-row>{row}</table:table-row>" for row in rows)
        return "".join([*parts, "</table:table>"])

    def _cell(self, text: str, border: str = "none", rows: int = 1, columns: int = 1) -> str:
        name = self._style("table-cell", f'fo:border="{border}" fo:padding="1.5pt"')
        return (
            f'<table:table-cell table:style-name="{name}" office:value-type="string" '
            f'table:number-rows-spanned="{rows}" table:number-columns-spanned="{columns}">'
            f"{text}</table:table-cell>"
        )

    def _figure(self, figure: Figure, new_page: bool) -> str:
        name = self._name("Picture")
        path = f"Pictures/{name}.{figure.kind}"
        self._document.set_part(path, figure.data)
        self._document.manifest.add_full_path(path, f"image/{figure.kind}")
        width, height = (share * flow.TEXT_WIDTH for share in (figure.width, figure.height))
        frame = (
            f'<draw:frame draw:name="{name}" text:anchor-type="as-char" '
            f'svg:width="{width:.1f}pt" svg:height="{height:.1f}pt"><draw:image '
            f'xlink:href="{path}" xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/>'
            "</draw:frame>"
        )
        return self._paragraph(PICTURE_HOLDER, STYLES[Role.BODY], new_page, frame)


def _list_level(marker: Marker, depth: int) -> str:
    if marker.numbering is Numbering.BULLET:
        kind, sign = "bullet", f"text:bullet-char={quoteattr(marker.sign)}"
    else:
        kind, sign = "number", f'style:num-format="{_FORMATS[marker.numbering]}"'
        sign += f' style:num-prefix="{marker.before}" style:num-suffix="{marker.after}"'
        sign += f' text:start-value="{marker.number}"'
    step = flow.LIST_INDENT
    return (
        f'<text:list-level-style-{kind} text:level="{depth}" {sign}><style:list-level-properties '
        'text:list-level-position-and-space-mode="label-alignment">'
        '<style:list-level-label-alignment text:label-followed-by="listtab" '
        f'fo:text-indent="-{step}pt" fo:margin-left="{step * depth + flow.LIST_MARGIN}pt"/>'
        f"</style:list-level-properties></text:list-level-style-{kind}>"
    )


def _define_styles(document: Any, language: str) -> None:
    document.meta.generator, document.meta.language = NAME, language
    named = (Style("Standard", STYLES[Role.BODY].size), *flow.ALL)
    mark = (
        f'<style:style {_names(flow.PAGE_MARK)} style:family="text"><style:text-properties '
        f'fo:color="#{flow.GREY}" {_sizes(flow.PAGE_MARK)}/></style:style>'
    )
    for xml in (*(_named_style(style, language) for style in named), mark):
        document.insert_style(odfdo.Element.from_tag(xml))
    for layout in document.styles.get_elements("//style:page-layout-properties"):
        layout.set_attribute("style:writing-mode", "rl-tb")
    for numbering in document.styles.get_elements("//text:outline-style"):
        numbering.delete()  # The template numbers its headings.


def _set_up_footnotes(document: Any, digits: Numbering) -> None:
    for settings in document.styles.get_elements("//text:notes-configuration"):
        if settings.get_attribute("text:note-class") == "footnote":
            settings.set_attribute("style:num-format", _FORMATS[digits])
            settings.set_attribute("style:num-suffix", ".")
    for rule in document.styles.get_elements("//style:footnote-sep"):
        rule.set_attribute("style:adjustment", "right")
        rule.set_attribute("style:line-style", "solid")


def _code(style: Style) -> str:
    return style.name.replace(" ", "_20_")


def _names(style: Style) -> str:
    return f'style:name="{_code(style)}" style:display-name="{style.name}"'


def _sizes(style: Style) -> str:
    latin = style.size - flow.LATIN_SMALLER_BY
    return f'fo:font-size="{latin}pt" style:font-size-complex="{style.size}pt"'


def _named_style(style: Style, language: str) -> str:
    weight = "bold" if style.bold else "normal"
    stop = f'<style:tab-stop style:position="{flow.TEXT_WIDTH / 2:.0f}pt"/>'
    stops = f"<style:tab-stops>{stop}</style:tab-stops>" * (style is STYLES[Role.VERSE])
    keep = _WITH_NEXT * (style in flow.HEADINGS)
    return (
        f'<style:style {_names(style)} style:family="paragraph"><style:paragraph-properties '
        f'fo:margin-top="{style.before}pt" fo:margin-bottom="{style.after}pt" '
        f'fo:line-height="110%" style:writing-mode="rl-tb" fo:text-align="right"{keep}>{stops}'
        f"</style:paragraph-properties><style:text-properties {_sizes(style)} "
        f'fo:font-family="\'{FONT}\'" fo:font-weight="{weight}" fo:language="en" fo:country="US" '
        f'style:font-family-complex="\'{FONT}\'" style:font-weight-complex="{weight}" '
        f'style:language-complex="{language}" style:country-complex="{flow.COUNTRIES[language]}"'
        "/></style:style>"
    )


def _spaced(text: str) -> str:
    """Mark up tabs, breaks and runs of spaces, which readers would otherwise collapse."""
    return re.sub(r"[\n\t]|(?<=\s) ", lambda space: _SPACES[space[0]], text)
