"""The parts of a Word file beside its body: styles, numbering and footnotes."""

import re
from datetime import UTC, datetime
from typing import Any
from xml.sax.saxutils import quoteattr

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from mirqam.core.assembly.flow.blocks import Marker, Numbering
from mirqam.core.export import styles
from mirqam.core.export.styles import FONT, STYLES, Style
from mirqam.core.page import Role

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
    return f'<w:lang w:val="en-US" w:bidi="{language}-{styles.COUNTRIES[language]}"/>'


def style_id(name: str) -> str:
    return name.replace(" ", "")


def new_document() -> Any:
    document: Any = docx.Document()
    about = document.core_properties
    about.author = about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)
    section = document.sections[0]
    section.page_width, section.page_height = Pt(styles.PAGE_WIDTH), Pt(styles.PAGE_HEIGHT)
    for side in ("left", "right", "top", "bottom"):
        setattr(section, f"{side}_margin", Pt(styles.MARGIN))
    document.element.body[-1].find(qn("w:cols")).addnext(element("<w:bidi/>"))
    return document


def define_styles(document: Any, language: str) -> None:
    document.core_properties.language = language
    for style in (Style("Normal", STYLES[Role.BODY].size), *styles.ALL):
        _define(document, style, language)
    document.styles.add_style(NOTE_MARK, WD_STYLE_TYPE.CHARACTER, True).font.superscript = True
    mark = document.styles.add_style(styles.PAGE_MARK.name, WD_STYLE_TYPE.CHARACTER)
    mark.font.color.rgb = RGBColor.from_string(styles.GREY)
    mark.element.rPr.extend(map(element, _sizes(styles.PAGE_MARK)))


def add_numbering(document: Any, marker: Marker, depth: int) -> int:
    """Define a list's numbering, and return the id by which its items refer to it."""
    numbering = document.part.numbering_part.element
    key = len(numbering.findall(qn("w:abstractNum")))
    is_bullet = marker.numbering is Numbering.BULLET
    pattern = marker.sign if is_bullet else f"{marker.before}%{depth + 1}{marker.after}"
    step, margin = styles.LIST_INDENT * TWIPS, styles.LIST_MARGIN * TWIPS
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
    latin = style.size - styles.LATIN_SMALLER_BY
    return f'<w:sz w:val="{2 * latin}"/>', f'<w:szCs w:val="{2 * style.size}"/>'
