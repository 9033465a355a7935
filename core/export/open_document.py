"""OpenDocument text."""

import io
import re
from collections.abc import Iterable
from itertools import groupby
from typing import Any, BinaryIO
from xml.sax.saxutils import escape

import odfdo

from mirqam.core.export import styles
from mirqam.core.export.credit import NAME
from mirqam.core.export.flow import EMPTY, PICTURE_HOLDER, Paragraph, Table, TableCell
from mirqam.core.export.options import Options
from mirqam.core.export.pictures import Figure, illustrated_blocks
from mirqam.core.export.styles import CELL, FONT, STYLES, Style
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_SPACES = {"\n": "<text:line-break/>", "\t": "<text:tab/>", " ": "<text:s/>"}
_NEW_PAGE = ' fo:break-before="page"'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options) -> None:
    writer = _Writer()
    for number, sheet in enumerate(sheets):
        for place, block in enumerate(list(illustrated_blocks(sheet, options)) or [EMPTY]):
            writer.add(block, new_page=number > 0 and place == 0)
    packed = io.BytesIO()
    writer.document.save(packed, pretty=False)
    file.write(packed.getvalue())


class _Writer:
    def __init__(self) -> None:
        self.document: Any = _empty_document()
        self._automatic: dict[tuple[str, str, str], str] = {}
        self._objects = 0

    def add(self, block: Paragraph | Table | Figure, new_page: bool) -> None:
        if isinstance(block, Table):
            xml = self._table(block, new_page)
        elif isinstance(block, Figure):
            xml = self._figure(block, new_page)
        else:
            xml = self._paragraph(block, STYLES[block.role], new_page)
        self.document.body.append(odfdo.Element.from_tag(xml))

    def _style(self, family: str, properties: str, parent: Style | None = None) -> str:
        """The name of an automatic style, made when it is first needed."""
        based = f' style:parent-style-name="{_code(parent)}"' if parent else ""
        key = family, properties, based
        if key not in self._automatic:
            name = self._automatic[key] = f"M{len(self._automatic) + 1}"
            xml = (
                f'<style:style style:name="{name}" style:family="{family}"{based}>'
                f"<style:{family}-properties {properties}/></style:style>"
            )
            self.document.insert_style(odfdo.Element.from_tag(xml), automatic=True)
        return self._automatic[key]

    def _paragraph(
        self, paragraph: Paragraph, style: Style, new_page: bool = False, inside: str = ""
    ) -> str:
        mode, side = ("rl-tb", "right") if paragraph.right_to_left else ("lr-tb", "left")
        side = "center" if paragraph.centred else side
        properties = f'style:writing-mode="{mode}" fo:text-align="{side}"{_NEW_PAGE * new_page}'
        name = self._style("paragraph", properties, style)
        for suspect, runs in groupby(paragraph.runs(), lambda run: run.suspect):
            text = _spaced(escape("".join(run.text for run in runs)))
            if suspect:
                marked = self._style("text", 'fo:background-color="#ffff00"')
                text = f'<text:span text:style-name="{marked}">{text}</text:span>'
            inside += text
        if paragraph.role is Role.HEADING:
            return f'<text:h text:style-name="{name}" text:outline-level="1">{inside}</text:h>'
        return f'<text:p text:style-name="{name}">{inside}</text:p>'

    def _table(self, table: Table, new_page: bool) -> str:
        self._objects += 1
        look = 'table:align="margins" fo:margin-bottom="6pt" style:writing-mode="rl-tb"'
        name = self._style("table", look + _NEW_PAGE * new_page)
        parts = [f'<table:table table:name="Table{self._objects}" table:style-name="{name}">']
        for share in table.widths:
            width = f'style:rel-column-width="{max(round(share * 10_000), 1)}*"'
            column = self._style("table-column", width)
            parts.append(f'<table:table-column table:style-name="{column}"/>')
        for row in table.rows:
            parts.append(f"<table:table-row>{''.join(map(self._cell, row))}</table:table-row>")
        return "".join([*parts, "</table:table>"])

    def _cell(self, cell: TableCell | None) -> str:
        if cell is None:
            return "<table:covered-table-cell/>"
        name = self._style("table-cell", 'fo:border="0.5pt solid #000000" fo:padding="1.5pt"')
        return (
            f'<table:table-cell table:style-name="{name}" office:value-type="string" '
            f'table:number-rows-spanned="{cell.place.row_span}" '
            f'table:number-columns-spanned="{cell.place.column_span}">'
            f"{self._paragraph(cell.paragraph, CELL)}</table:table-cell>"
        )

    def _figure(self, figure: Figure, new_page: bool) -> str:
        self._objects += 1
        path = f"Pictures/{self._objects}.{figure.kind}"
        self.document.set_part(path, figure.data)
        self.document.manifest.add_full_path(path, f"image/{figure.kind}")
        width, height = (share * styles.TEXT_WIDTH for share in (figure.width, figure.height))
        frame = (
            f'<draw:frame draw:name="Picture{self._objects}" text:anchor-type="as-char" '
            f'svg:width="{width:.1f}pt" svg:height="{height:.1f}pt"><draw:image '
            f'xlink:href="{path}" xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/>'
            "</draw:frame>"
        )
        return self._paragraph(PICTURE_HOLDER, STYLES[Role.BODY], new_page, frame)


def _empty_document() -> Any:
    document: Any = odfdo.Document("text")
    document.body.clear()
    document.meta.generator = NAME
    document.meta.language = "ar"
    for style in (Style("Standard", STYLES[Role.BODY].size), CELL, *STYLES.values()):
        named: Any = odfdo.Element.from_tag(_named_style(style))
        document.insert_style(named)
    for layout in document.styles.get_elements("//style:page-layout-properties"):
        layout.set_attribute("style:writing-mode", "rl-tb")
    for numbering in document.styles.get_elements("//text:outline-style"):
        numbering.delete()  # The template numbers its headings.
    return document


def _code(style: Style) -> str:
    return style.name.replace(" ", "_20_")


def _named_style(style: Style) -> str:
    weight = "bold" if style.bold else "normal"
    stop = f'<style:tab-stop style:position="{styles.TEXT_WIDTH / 2:.0f}pt"/>'
    stops = f"<style:tab-stops>{stop}</style:tab-stops>" * (style is STYLES[Role.VERSE])
    return (
        f'<style:style style:name="{_code(style)}" style:display-name="{style.name}" '
        f'style:family="paragraph"><style:paragraph-properties fo:margin-top="{style.before}pt" '
        f'fo:margin-bottom="{style.after}pt" fo:line-height="110%" style:writing-mode="rl-tb" '
        f'fo:text-align="right">{stops}</style:paragraph-properties><style:text-properties '
        f'fo:font-family="\'{FONT}\'" fo:font-size="{style.size - styles.LATIN_SMALLER_BY}pt" '
        f'fo:font-weight="{weight}" fo:language="en" fo:country="US" '
        f'style:font-family-complex="\'{FONT}\'" style:font-size-complex="{style.size}pt" '
        f'style:font-weight-complex="{weight}" style:language-complex="ar" '
        'style:country-complex="SA"/></style:style>'
    )


def _spaced(text: str) -> str:
    """Readers fold plain white space, as in HTML."""
    return re.sub(r"[\n\t]|(?<=\s) ", lambda space: _SPACES[space[0]], text)
