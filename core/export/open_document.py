"""Writes a typeset document as OpenDocument text."""

import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import count, groupby
from typing import BinaryIO
from xml.sax.saxutils import escape, quoteattr

from mirqam.core.assembly.flow.blocks import BY_ZERO, Footnote, Numbering, PageMark, Run
from mirqam.core.export.flow import COUNTRIES, Figure
from mirqam.core.export.options import NAME, ExportNotes, Options
from mirqam.core.export.regions import DECLARATION
from mirqam.core.export.typeset.book import set_paragraph
from mirqam.core.export.typeset.document import typeset
from mirqam.core.export.typeset.faces import HONORIFIC, SIGNS
from mirqam.core.export.typeset.model import (
    BLACK,
    CONTENTS,
    ENTRIES,
    GREY,
    HEADINGS,
    PAGE_MARK,
    PAGE_MARK_SIZE,
    TWIPS,
    Block,
    Columns,
    Float,
    Grid,
    Level,
    Look,
    Rule,
    Section,
    Side,
    Slot,
    Text,
    Typescript,
    pattern_of,
)
from mirqam.core.geometry import Box
from mirqam.core.page import Role, Style
from mirqam.core.sheet import Details, Sheet

_MEDIA = "application/vnd.oasis.opendocument.text"
_ODF = "urn:oasis:names:tc:opendocument:xmlns:{}:1.0"
_NAMESPACES = {
    **{
        name: _ODF.format(name) for name in ("office", "style", "text", "table", "meta", "manifest")
    },
    "draw": _ODF.format("drawing"),
    "fo": _ODF.format("xsl-fo-compatible"),
    "svg": _ODF.format("svg-compatible"),
    "xlink": "http://www.w3.org/1999/xlink",
    "dc": "http://purl.org/dc/elements/1.1/",
    "loext": "urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0",
}
_TYPES = {"xml": "text/xml", "png": "image/png", "jpeg": "image/jpeg", "ttf": "font/ttf"}
_SPACES = {"\n": "<text:line-break/>", "\t": "<text:tab/>", " ": "<text:s/>"}
_FORMATS = {  # Those beyond Latin, as LibreOffice names them.
    Numbering.WESTERN: "1",
    Numbering.ARABIC: "١, ٢, ٣, ...",
    Numbering.PERSIAN: "۱, ۲, ۳, ...",
    Numbering.ABJAD: "ا, ب, ج, ...",
    Numbering.ALPHABET: "أ, ب, ت, ...",
    Numbering.LOWER: "a",
    Numbering.UPPER: "A",
}
_MARKS = {
    Style.ITALIC: 'fo:font-style="italic" style:font-style-complex="italic"',
    Style.UNDERLINE: 'style:text-underline-style="solid"',
    Style.STRIKE: 'style:text-line-through-style="solid"',
}
_LEVELS = {Side.START: "top", Side.CENTRE: "middle", Side.END: "bottom"}
_TURNS = {1: ' loext:writing-mode="bt-lr"', 3: ' style:writing-mode="tb-rl"'}
_UNSET, _LINK = Look(0), "Index Link"


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    script = typeset(sheets, options, notes)
    files = _Writer(script).files() | {"meta.xml": _meta(options.details, script.language)}
    types = {"/": _MEDIA} | {name: _TYPES[name.rpartition(".")[2]] for name in files}
    listed = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{kind}"/>'
        for name, kind in types.items()
    )
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", _MEDIA, zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", _root("manifest:manifest", listed))
        for name, data in files.items():
            archive.writestr(name, data)


class _Writer:
    def __init__(self, script: Typescript) -> None:
        self._script, self._ids = script, count(1)
        self._files: dict[str, bytes] = {}
        self._automatic: dict[str, str] = {}  # The name of each automatic style, by its XML.
        self._faces = dict.fromkeys([script.face])
        self._note_digits: Counter[Numbering] = Counter()
        self._begun: set[int] = set()  # The lists that have had an item.
        self._opening = "", ""  # For the next paragraph or table: its page, and a break before it.
        self._counts_pages = False

    def files(self) -> dict[str, bytes]:
        sections = self._script.sections
        masters = "".join(self._master(n, section) for n, section in enumerate(sections))
        layouts = "".join(_page_layout(n, section) for n, section in enumerate(sections))
        of_masters, body = self._taken_styles(), ""
        for number, section in enumerate(sections):
            counting = f' style:page-number="{section.number}"' * (section.number is not None)
            self._opening = f' style:master-page-name="{_page_name(number)}"', counting
            body += self._blocks(section.blocks)
        lists = "".join(_list_style(n, levels) for n, levels in enumerate(self._script.lists))
        fonts = _tag("office:font-face-decls", "".join(self._fonts()))
        content = _tag("office:automatic-styles", self._taken_styles() + lists)
        content += _tag("office:body", _tag("office:text", body))
        styles = _tag("office:styles", "".join(self._named_styles()))
        styles += _tag("office:automatic-styles", of_masters + layouts)
        styles += _tag("office:master-styles", masters)
        return self._files | {
            "content.xml": _root("office:document-content", fonts + content),
            "styles.xml": _root("office:document-styles", fonts + styles),
        }

    def _style(self, family: str, properties: str, more: str = "") -> str:
        """The name of an automatic style, made when it is first needed."""
        xml = f'style:family="{family}"{more}>{properties}'
        if xml not in self._automatic:
            self._automatic[xml] = f"M{next(self._ids)}"
        return self._automatic[xml]

    def _taken_styles(self) -> str:
        own, self._automatic = self._automatic, {}
        return "".join(
            f'<style:style style:name="{name}" {xml}</style:style>' for xml, name in own.items()
        )

    def _master(self, number: int, section: Section) -> str:
        self._counts_pages = section.number is not None
        parts = (("header", section.header), ("footer", section.footer))
        inside = "".join(_tag(f"style:{kind}", self._blocks(own)) for kind, own in parts if own)
        self._counts_pages = False
        names = f'style:name="{_page_name(number)}" style:page-layout-name="L{number}"'
        return f"<style:master-page {names}>{inside}</style:master-page>"

    def _blocks(self, blocks: Sequence[Block]) -> str:
        def kind(block: Block) -> tuple[bool, int | None]:
            if isinstance(block, Text):
                return bool(block.link), block.item.key if block.item else None
            return False, None

        xml = ""
        for (are_entries, key), group in groupby(blocks, kind):
            run = list(group)
            if key is not None:
                xml += self._list(key, [text for text in run if isinstance(text, Text)])
                continue
            inside = "".join(map(self._block, run))
            xml += _contents(inside) if are_entries else inside
        return xml

    def _block(self, block: Block) -> str:
        if isinstance(block, Columns):
            return self._columns(block)
        return self._grid(block) if isinstance(block, Grid) else self._text(block)

    def _list(self, key: int, items: Sequence[Text]) -> str:
        name = f'text:continue-list="list{key}"' if key in self._begun else f'xml:id="list{key}"'
        xml, depth = f'<text:list text:style-name="List{key}" {name}><text:list-item>', -1
        self._begun.add(key)
        for text in items:
            own = text.item.depth if text.item else 0
            xml += "</text:list-item></text:list>" * (depth - own)
            xml += "</text:list-item><text:list-item>" * (own <= depth)
            xml += "<text:list><text:list-item>" * (own - max(depth, 0)) + self._text(text)
            depth = own
        return xml + "</text:list-item></text:list>" * (depth + 1)

    def _text(self, text: Text, lead: str = "") -> str:
        paragraph, look, base = text.paragraph, text.look, self._script.styles[text.style]
        (page, opening), self._opening = self._opening, ("", "")
        opening += ' fo:keep-with-next="always"' * paragraph.is_page_mark
        properties = _paragraph_format(look, paragraph.right_to_left, opening)
        properties += self._letters(Style.BOLD if look.bold else Style(0), look.colour, look, base)
        name = self._style(
            "paragraph", properties, f' style:parent-style-name="{_code(text.style)}"{page}'
        )
        inside = "".join(map(self._float, text.floats)) + lead
        inside += f'<text:bookmark text:name="{text.bookmark}"/>' * bool(text.bookmark)
        inside += "".join(self._span(span, text) for span in paragraph.spans())
        if text.link:
            target = f'text:reference-format="page" text:ref-name="{text.link}"'
            inside += f"<text:tab/><text:bookmark-ref {target}/>"
            link = f'xlink:href="#{text.link}" text:style-name="{_code(_LINK)}"'
            inside = f'<text:a xlink:type="simple" {link}>{inside}</text:a>'
        if text.picture:
            figure, width, height = text.picture
            style = self._style(
                "graphic",
                '<style:graphic-properties style:vertical-pos="top" '
                'style:vertical-rel="baseline"/>',
            )
            inside += _frame(style, "as-char", Box(0, 0, width, height), self._image(figure))
        if text.style in HEADINGS:
            level = f'text:outline-level="{HEADINGS.index(text.style) + 1}"'
            return f'<text:h text:style-name="{name}" {level}>{inside}</text:h>'
        return f'<text:p text:style-name="{name}">{inside}</text:p>'

    def _span(self, span: Run | Footnote | PageMark, text: Text) -> str:
        if isinstance(span, Footnote):
            return self._footnote(span)
        inside = _spaced(escape(span.text))
        if isinstance(span, PageMark):
            return _spanned(_code(PAGE_MARK), inside)
        if self._counts_pages and text.paragraph.role is Role.PAGE_NUMBER:
            inside = re.sub("[0-9]+", _tag("text:page-number", r"\g<0>"), inside)
        if re.search(SIGNS, inside):
            self._faces[HONORIFIC] = None
            name = self._style("text", f"<style:text-properties {_font(HONORIFIC.name)}/>")
            inside = re.sub(f"{SIGNS}+", _spanned(name, r"\g<0>"), inside)
        styles, colour = self._script.dressed(span, text)
        more = ' fo:background-color="#ffff00"' * span.suspect
        properties = self._letters(styles, colour, text.look, text.look, more)
        return _spanned(self._style("text", properties), inside) if properties else inside

    def _letters(self, styles: Style, colour: str, look: Look, base: Look, more: str = "") -> str:
        """What text in this look adds to its base."""
        weight = "bold" if Style.BOLD in styles else "normal"
        parts = [xml for style, xml in _MARKS.items() if style in styles]
        if (Style.BOLD in styles) != base.bold:
            parts.append(f'fo:font-weight="{weight}" style:font-weight-complex="{weight}"')
        if styles & (Style.RAISED | Style.LOWERED):
            parts.append(
                f'style:text-position="{"super" if Style.RAISED in styles else "sub"} 58%"'
            )
        if colour != base.colour:
            parts.append(f'fo:color="{colour or BLACK}"')
        if look.stretch != base.stretch:
            parts.append(f'style:text-scale="{look.stretch}%"')
        if look.size != base.size:
            latin = self._script.latin_size(look.size)
            parts.append(f'fo:font-size="{latin}pt" style:font-size-complex="{look.size}pt"')
        return f"<style:text-properties {' '.join(parts)}{more}/>" * bool(parts or more)

    def _footnote(self, note: Footnote) -> str:
        self._note_digits[BY_ZERO.get(note.zero, Numbering.WESTERN)] += 1
        label = note.label * self._script.note_numbers
        own, number = f" text:label={quoteattr(label)}" * bool(label), self._note_digits.total()
        body = self._text(set_paragraph(note.paragraph), lead="<text:s/>")
        return (
            f'<text:note text:id="Footnote{number}" text:note-class="footnote">'
            f"<text:note-citation{own}>{escape(label) or number}</text:note-citation>"
            f"<text:note-body>{body}</text:note-body></text:note>"
        )

    def _float(self, one: Float) -> str:
        is_picture = isinstance(one.content, Figure)
        style = self._style(
            "graphic",
            '<style:graphic-properties style:wrap="run-through" fo:border="none" fo:padding="0pt" '
            f'style:run-through="{"background" if is_picture else "foreground"}" '
            'style:vertical-pos="from-top" style:vertical-rel="page" draw:fill="none" '
            'style:horizontal-pos="from-left" style:horizontal-rel="page"'
            f"{_TURNS.get(one.quarter_turns, '')}/>",
            ' style:parent-style-name="Frame"',
        )
        if isinstance(one.content, Figure):
            return _frame(style, "paragraph", one.box, self._image(one.content))
        least = f'fo:min-height="{_pt(one.box.height)}"'  # So that it grows, and hides nothing.
        inside = f"<draw:text-box {least}>{self._blocks(one.content)}</draw:text-box>"
        return _frame(style, "paragraph", one.box, inside)

    def _image(self, figure: Figure) -> str:
        self._files[path := f"Pictures/{next(self._ids)}.{figure.kind}"] = figure.data
        return f'<draw:image xlink:href="{path}" xlink:type="simple"/>'

    def _columns(self, columns: Columns) -> str:
        style = self._style(
            "section",
            f"<style:section-properties {_direction(columns.right_to_left)}><style:columns "
            f'fo:column-count="{columns.count}" fo:column-gap="{_pt(columns.gap)}"/>'
            "</style:section-properties>",
        )
        xml = f'<text:section text:style-name="{style}" text:name="Columns{next(self._ids)}">'
        for number, part in enumerate(columns.parts):
            self._opening = "", ' fo:break-before="column"' * bool(number)
            xml += self._blocks(part)
        return f"{xml}</text:section>"

    def _grid(self, grid: Grid) -> str:
        (page, opening), self._opening = self._opening, ("", "")
        properties = (
            f'<style:table-properties style:width="{_pt(sum(grid.widths))}" table:align="left" '
            f'fo:margin-left="{_pt(grid.indents[0])}" table:border-model="collapsing" '
            f"{_direction(grid.right_to_left)}{opening}/>"
        )
        name, style = f"Table{next(self._ids)}", self._style("table", properties, page)
        parts = [f'<table:table table:name="{name}" table:style-name="{style}">']
        for width in grid.widths:
            own = f'<style:table-column-properties style:column-width="{_pt(width)}"/>'
            parts.append(
                f'<table:table-column table:style-name="{self._style("table-column", own)}"/>'
            )
        rows = []
        for number, row in enumerate(grid.rows):
            height = _pt(grid.heights[number] if grid.heights else 0)
            style = self._style(
                "table-row", f'<style:table-row-properties style:min-row-height="{height}"/>'
            )
            cells = (
                self._cell(slot, grid) if slot else "<table:covered-table-cell/>" for slot in row
            )
            rows.append(
                f'<table:table-row table:style-name="{style}">{"".join(cells)}</table:table-row>'
            )
        head = _tag("table:table-header-rows", "".join(rows[: grid.head])) * bool(grid.head)
        return "".join([*parts, head, *rows[grid.head :], "</table:table>"])

    def _cell(self, slot: Slot, grid: Grid) -> str:
        edges = zip(("top", "left", "bottom", "right"), slot.rules, strict=True)
        properties = " ".join(f'fo:border-{edge}="{_border(rule)}"' for edge, rule in edges)
        properties += "".join(
            f' fo:padding-{edge}="{_pt(grid.padding)}"' for edge in ("left", "right")
        )
        properties += f' style:vertical-align="{_LEVELS[slot.level]}"'
        properties += f' fo:background-color="{slot.shade.colour}"' if slot.shade else ""
        properties += _TURNS.get(slot.quarter_turns, "")
        name = self._style("table-cell", f"<style:table-cell-properties {properties}/>")
        return (
            f'<table:table-cell table:style-name="{name}" office:value-type="string" '
            f'table:number-rows-spanned="{slot.rows}" '
            f'table:number-columns-spanned="{slot.columns}">'
            f"{self._blocks(slot.blocks)}</table:table-cell>"
        )

    def _fonts(self) -> Iterator[str]:
        for face in self._faces:
            sources = ""
            for weight, file, data in zip(
                ("normal", "bold"), face.files, face.data(), strict=False
            ):
                self._files[path := f"Fonts/{file}.ttf"] = data
                sources += (
                    f'<svg:font-face-uri xlink:href="{path}" xlink:type="simple" loext:font-weight='
                    f'"{weight}"><svg:font-face-format svg:string="truetype"/></svg:font-face-uri>'
                )
            named = f'style:name="{face.name}" svg:font-family="\'{face.name}\'"'
            inside = _tag("svg:font-face-src", sources) * bool(sources)
            yield f"<style:font-face {named}>{inside}</style:font-face>"

    def _named_styles(self) -> Iterator[str]:
        script, lone = self._script, 0 if self._script.as_printed else 2
        yield (
            '<style:default-style style:family="paragraph"><style:paragraph-properties '
            f'fo:orphans="{lone}" fo:widows="{lone}"/><style:text-properties '
            f'{_font(script.face.name)} fo:language="en" fo:country="US" '
            f'style:language-complex="{script.language}" '
            f'style:country-complex="{COUNTRIES[script.language]}"/></style:default-style>'
        )
        for name, look in script.styles.items():
            keep = ' fo:keep-with-next="always"' * (name in (*HEADINGS, CONTENTS))
            bold = Style.BOLD if look.bold else Style(0)
            properties = _paragraph_format(look, True, keep) + self._letters(
                bold, look.colour, look, _UNSET
            )
            yield _named(name, "paragraph", properties)
        yield _named(PAGE_MARK, "text", self._letters(Style(0), GREY, Look(PAGE_MARK_SIZE), _UNSET))
        yield _named("Frame", "graphic", "") + _named(_LINK, "text", "")
        for digits, _ in self._note_digits.most_common(1):
            yield (
                '<text:notes-configuration text:note-class="footnote" text:start-value="0" '
                f'style:num-format="{_FORMATS[digits]}" style:num-suffix="."/>'
            )


def _root(tag: str, inside: str) -> bytes:
    names = " ".join(f'xmlns:{name}="{address}"' for name, address in _NAMESPACES.items())
    version = f'{tag.partition(":")[0]}:version="1.3"'
    return f"{DECLARATION}<{tag} {names} {version}>{inside}</{tag}>".encode()


def _tag(name: str, inside: str) -> str:
    return f"<{name}>{inside}</{name}>"


def _meta(details: Details, language: str) -> bytes:
    facts = {
        "meta:generator": NAME,
        "dc:title": details.title,
        "meta:initial-creator": details.author,
        "dc:creator": details.author,
        "dc:language": language,
        "meta:creation-date": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
    }
    inside = "".join(_tag(name, escape(text)) for name, text in facts.items() if text)
    return _root("office:document-meta", _tag("office:meta", inside))


def _pt(twips: float) -> str:
    return f"{twips / TWIPS:.2f}pt"


def _code(name: str) -> str:
    return _renamed(name).replace(" ", "_20_")


def _renamed(name: str) -> str:
    """A style's name, with LibreOffice's own for those of the table of contents."""
    return re.sub("^(toc|TOC) ", "Contents ", name)


def _named(name: str, family: str, properties: str) -> str:
    names = f'style:name="{_code(name)}" style:display-name="{_renamed(name)}"'
    return f'<style:style {names} style:family="{family}">{properties}</style:style>'


def _page_name(number: int) -> str:
    return f"Page{number + 1}" if number else "Standard"


def _font(name: str) -> str:
    return f'style:font-name="{name}" style:font-name-complex="{name}"'


def _direction(right_to_left: bool) -> str:
    return f'style:writing-mode="{"rl-tb" if right_to_left else "lr-tb"}"'


def _border(rule: Rule | None) -> str:
    return f"{_pt(rule.width)} solid {rule.colour}" if rule else "none"


def _spanned(style: str, inside: str) -> str:
    return f'<text:span text:style-name="{style}">{inside}</text:span>'


def _frame(style: str, anchor: str, box: Box, inside: str) -> str:
    return (
        f'<draw:frame draw:style-name="{style}" text:anchor-type="{anchor}" '
        f'svg:x="{_pt(box.left)}" svg:y="{_pt(box.top)}" svg:width="{_pt(box.width)}" '
        f'svg:height="{_pt(box.height)}">{inside}</draw:frame>'
    )


def _paragraph_format(look: Look, right_to_left: bool, more: str) -> str:
    """A look as XML. LibreOffice's left margin and tabs count from a paragraph's start."""
    start, end = ("right", "left") if right_to_left else ("left", "right")
    side = {Side.START: start, Side.END: end}.get(look.side, look.side)
    tabs = "".join(
        f'<style:tab-stop style:position="{_pt(tab.at - look.start)}"'
        + ' style:type="right"' * (tab.side is Side.END)
        + ' style:leader-style="dotted" style:leader-text="."' * tab.dotted
        + "/>"
        for tab in look.tabs
    )
    more += f' fo:background-color="{look.shade}"' * bool(look.shade)
    more += f' fo:border-bottom="{_border(look.rule)}"' * bool(look.rule)
    return (
        f'<style:paragraph-properties {_direction(right_to_left)} fo:text-align="{side}" '
        f'fo:margin-top="{_pt(look.before)}" fo:margin-bottom="{_pt(look.after)}" '
        f'fo:margin-left="{_pt(look.start)}" fo:margin-right="{_pt(look.end)}" '
        f'fo:text-indent="{_pt(look.first)}" '
        f'fo:line-height="{_pt(look.pitch) if look.pitch else "110%"}"{more}>'
        f"{_tag('style:tab-stops', tabs) * bool(tabs)}</style:paragraph-properties>"
    )


def _page_layout(number: int, section: Section) -> str:
    """A section's paper and margins as XML. In ODT, headers and footers lie inside the margins."""
    (width, height), area = section.paper, section.area
    top = section.edges[0] if section.header else area.top
    bottom = section.edges[1] if section.footer else height - area.bottom
    margins = {"top": top, "bottom": bottom, "left": area.left, "right": width - area.right}
    heights = {"header": area.top - top, "footer": height - area.bottom - bottom}
    return "".join(
        [
            f'<style:page-layout style:name="L{number}"><style:page-layout-properties ',
            f'fo:page-width="{_pt(width)}" fo:page-height="{_pt(height)}" {_direction(True)} ',
            f'style:print-orientation="{"landscape" if width > height else "portrait"}"',
            *(f' fo:margin-{side}="{_pt(own)}"' for side, own in margins.items()),
            '><style:footnote-sep style:width="0.5pt" style:line-style="solid" ',
            'style:adjustment="right" style:rel-width="25%" style:color="#000000" ',
            'style:distance-before-sep="3pt" style:distance-after-sep="3pt"/>',
            "</style:page-layout-properties>",
            *(
                f'<style:{kind}-style><style:header-footer-properties fo:min-height="{_pt(own)}"/>'
                f"</style:{kind}-style>"
                for kind, own in heights.items()
                if own
            ),
            "</style:page-layout>",
        ]
    )


def _list_style(key: int, levels: dict[int, Level]) -> str:
    xml = f'<text:list-style style:name="List{key}">'
    for depth, (marker, start, first) in levels.items():
        if marker.numbering is Numbering.BULLET:
            kind, sign = "bullet", f"text:bullet-char={quoteattr(marker.sign)}"
        else:
            kind = "number"
            sign = (
                f'style:num-format="{_FORMATS[marker.numbering]}" '
                f'text:start-value="{marker.number}" '
                f'style:num-prefix="{marker.before}" style:num-suffix="{marker.after}" '
                f'text:display-levels="{len(marker.parents) + 1}" '
                f'loext:num-list-format="{pattern_of(marker, depth, "%{}%")}"'
            )
        xml += (
            f'<text:list-level-style-{kind} text:level="{depth + 1}" {sign}>'
            "<style:list-level-properties "
            'text:list-level-position-and-space-mode="label-alignment">'
            '<style:list-level-label-alignment text:label-followed-by="listtab" '
            f'fo:text-indent="{_pt(first)}" fo:margin-left="{_pt(start)}"/>'
            f"</style:list-level-properties></text:list-level-style-{kind}>"
        )
    return f"{xml}</text:list-style>"


def _contents(entries: str) -> str:
    """A table of contents, with how LibreOffice is to make its entries anew."""
    templates = "".join(
        f'<text:table-of-content-entry-template text:outline-level="{level}" '
        f'text:style-name="{_code(name)}"><text:index-entry-link-start/><text:index-entry-text/>'
        '<text:index-entry-tab-stop style:type="right" style:leader-char="."/>'
        "<text:index-entry-page-number/><text:index-entry-link-end/>"
        "</text:table-of-content-entry-template>"
        for level, name in enumerate(ENTRIES, start=1)
    )
    return (
        '<text:table-of-content text:name="Contents"><text:table-of-content-source '
        f'text:outline-level="{len(ENTRIES)}">{templates}</text:table-of-content-source>'
        f"<text:index-body>{entries}</text:index-body></text:table-of-content>"
    )


def _spaced(text: str) -> str:
    """Mark up tabs, breaks and runs of spaces, which readers would otherwise collapse."""
    return re.sub(r"[\n\t]|(?<=\s) ", lambda space: _SPACES[space[0]], text)
