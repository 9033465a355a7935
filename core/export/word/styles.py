"""Word's styles and lists, and the formatting that a paragraph or a run adds to its style."""

import re
from typing import Any
from xml.sax.saxutils import quoteattr

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from mirqam.core.assembly.flow.blocks import Numbering
from mirqam.core.export.flow import COUNTRIES
from mirqam.core.export.typeset.model import (
    CONTENTS,
    GREY,
    HEADINGS,
    NAMES,
    PAGE_MARK,
    PAGE_MARK_SIZE,
    Level,
    Look,
    Rule,
    Side,
    Typescript,
    pattern_of,
)
from mirqam.core.page import Role, Style

NOTE_MARK, GRID = "Footnote Reference", "Table Grid"
EDGES = "top", "left", "bottom", "right"  # Word's left is the start, also from the right.
SIDES = {Side.START: "left", Side.END: "right", Side.CENTRE: "center", Side.BOTH: "both"}
# Word has no format for Arabic digits: it shows decimal ones as its Numeral setting says.
_FORMATS = {
    Numbering.BULLET: "bullet",
    Numbering.ABJAD: "arabicAbjad",
    Numbering.ALPHABET: "arabicAlpha",
    Numbering.LOWER: "lowerLetter",
    Numbering.UPPER: "upperLetter",
}
_FROM_RIGHT = Numbering.ARABIC, Numbering.PERSIAN, Numbering.ABJAD, Numbering.ALPHABET
_UNSET = Look(0, -1, -1, pitch=-1)


def element(xml: str) -> Any:
    prefixes = nsdecls("w", "r", "wp", "a", "pic")
    return parse_xml(re.sub(r"^<[\w:]+", lambda tag: f"{tag[0]} {prefixes}", xml))


def value(name: str, own: object) -> str:
    return f'<w:{name} w:val="{own}"/>'


def language_tag(language: str) -> str:
    return f'<w:lang w:val="en-US" w:bidi="{language}-{COUNTRIES[language]}"/>'


def fonts(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>'


def border(edge: str, rule: Rule | None) -> str:
    if rule is None:
        return value(edge, "nil")
    size = round(rule.width * 0.4)  # In eighths of a point.
    return f'<w:{edge} w:val="single" w:sz="{size}" w:space="0" w:color="{rule.colour[1:]}"/>'


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>' * bool(colour)


def paragraph_format(look: Look, base: Look, direction: str = "") -> str:
    """What a look adds to its base, in the order that the schema demands."""
    tabs = "".join(
        f'<w:tab w:val="{SIDES[side]}" w:leader="{"dot" if dotted else "none"}" w:pos="{at}"/>'
        for at, side, dotted in look.tabs
    )
    pitch = f'{look.pitch}" w:lineRule="exact' if look.pitch else '264" w:lineRule="auto'
    spacing = (
        f' w:before="{look.before}"' * (look.before != base.before)
        + f' w:after="{look.after}"' * (look.after != base.after)
        + f' w:line="{pitch}"' * (look.pitch != base.pitch)
    )
    first = f'w:{"hanging" if look.first < 0 else "firstLine"}="{abs(look.first)}"'
    is_indented = (look.start, look.end, look.first) != (base.start, base.end, base.first)
    return "".join(
        [
            f"<w:pBdr>{border('bottom', look.rule)}</w:pBdr>" * bool(look.rule),
            shading(look.shade),
            f"<w:tabs>{tabs}</w:tabs>" * (look.tabs != base.tabs),
            direction,
            f"<w:spacing{spacing}/>" * bool(spacing),
            f'<w:ind w:left="{look.start}" w:right="{look.end}" {first}/>' * is_indented,
            value("jc", SIDES[look.side]) * (look.side != base.side),
        ]
    )


class Styles:
    """Defines the styles of a document. Those of the user's template are left as they are."""

    def __init__(self, document: Any, script: Typescript, is_template: bool) -> None:
        self._root, self._script, self._ids = document.styles.element, script, dict[str, str]()
        for style in self._root.xpath("w:style[w:name]"):
            if is_template or style.default:
                self._ids[style.name_val.lower()] = style.styleId
            else:
                self._root.remove(style)
        body = script.styles[NAMES[Role.BODY]]
        if not is_template:
            (defaults,) = self._root.xpath("w:docDefaults/w:rPrDefault/w:rPr")
            own = fonts(script.face.name) + self._sizes(body.size) + language_tag(script.language)
            defaults[:] = element(f"<w:rPr>{own}</w:rPr>")
        for name, look in script.styles.items():
            is_prose = is_template and look.size == body.size and not look.bold
            self._define_paragraph(name, look._replace(size=0) if is_prose else look)  # As Normal.
        self._define_paragraph("annotation text", Look(12))
        self._define("annotation reference", "character", f"<w:rPr>{self._sizes(10)}</w:rPr>")
        self._define(NOTE_MARK, "character", f"<w:rPr>{value('vertAlign', 'superscript')}</w:rPr>")
        mark = value("color", GREY[1:]) + self._sizes(PAGE_MARK_SIZE)
        self._define(PAGE_MARK, "character", f"<w:rPr>{mark}</w:rPr>")
        rules = "".join(border(edge, Rule()) for edge in (*EDGES, "insideH", "insideV"))
        self._define(GRID, "table", f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>")

    def id_of(self, name: str) -> str:
        """The id of a named style. Word in other languages gives other ids, such as a3."""
        return self._ids[name.lower()]

    def of_run(self, name: str) -> str:
        return f"<w:rStyle w:val={quoteattr(self.id_of(name))}/>"

    def run_format(self, styles: Style, colour: str, look: Look, base: Look, more: str = "") -> str:
        """What a run adds to its paragraph's style. `more` is its highlight."""
        is_bold = Style.BOLD in styles
        return "".join(
            [
                (value("b", int(is_bold)) + value("bCs", int(is_bold))) * (is_bold != base.bold),
                "<w:i/><w:iCs/>" * (Style.ITALIC in styles),
                "<w:strike/>" * (Style.STRIKE in styles),
                value("color", colour[1:] or "auto") * (colour != base.colour),
                value("w", look.stretch) * (look.stretch != base.stretch),
                self._sizes(look.size) * (look.size != base.size),
                more,
                value("u", "single") * (Style.UNDERLINE in styles),
                value("vertAlign", "superscript" if Style.RAISED in styles else "subscript")
                * bool(styles & (Style.RAISED | Style.LOWERED)),
            ]
        )

    def _sizes(self, size: float) -> str:
        latin = self._script.latin_size(size)
        return value("sz", round(2 * latin)) + value("szCs", round(2 * size))

    def _define_paragraph(self, name: str, look: Look) -> None:
        is_heading, usual = name in HEADINGS, self._ids.get("normal")
        settings = "<w:keepNext/>" * (is_heading or name == CONTENTS)
        settings += value("widowControl", int(not self._script.as_printed))
        settings += paragraph_format(look, _UNSET)
        settings += value("outlineLvl", HEADINGS.index(name)) if is_heading else ""
        letters = self.run_format(Style.BOLD if look.bold else Style(0), look.colour, look, _UNSET)
        based = f"<w:basedOn w:val={quoteattr(usual)}/>" if usual else ""
        based += value("next", self.id_of(NAMES[Role.BODY])) if is_heading else ""
        xml = f"{based}<w:qFormat/><w:pPr>{settings}</w:pPr><w:rPr>{letters}</w:rPr>"
        self._define(name, "paragraph", xml)

    def _define(self, name: str, kind: str, xml: str) -> None:
        if name.lower() in self._ids:
            return
        key = name.title().replace(" ", "").replace("Annotation", "Comment").replace("Toc", "TOC")
        while key in self._ids.values():
            key += "0"
        self._ids[name.lower()] = key
        named = value("name", name.lower() if name in HEADINGS else name)
        self._root.append(
            element(f'<w:style w:type="{kind}" w:styleId="{key}">{named}{xml}</w:style>')
        )


def define_lists(numbering: Any, lists: list[dict[int, Level]]) -> list[int]:
    """Add the lists to the numbering part, and return the id by which items refer to each."""
    used = numbering.xpath("w:abstractNum/@w:abstractNumId | w:num/@w:numId")
    keys = range(first := max(map(int, used), default=0) + 1, first + len(lists))
    place = len(numbering.xpath("w:numPicBullet | w:abstractNum"))
    end = place + len(numbering.xpath("w:num"))
    numbering[end:end] = [
        element(f'<w:num w:numId="{key}">{value("abstractNumId", key)}</w:num>') for key in keys
    ]
    numbering[place:place] = [
        element(
            f'<w:abstractNum w:abstractNumId="{key}">{value("multiLevelType", "multilevel")}'
            + "".join(_level(depth, levels.get(depth)) for depth in range(max(levels) + 1))
            + "</w:abstractNum>"
        )
        for key, levels in zip(keys, lists, strict=True)
    ]
    return list(keys)


def _level(depth: int, level: Level | None) -> str:
    if level is None:
        return f'<w:lvl w:ilvl="{depth}">{value("numFmt", "none")}{value("lvlText", "")}</w:lvl>'
    marker, indent = level.marker, Look(0, start=level.start, first=level.first)
    return (
        f'<w:lvl w:ilvl="{depth}">{value("start", max(marker.number, 1))}'
        + value("numFmt", _FORMATS.get(marker.numbering, "decimal"))
        + f"<w:lvlText w:val={quoteattr(pattern_of(marker, depth, '%{}'))}/>"
        + f"{value('lvlJc', 'left')}<w:pPr>{paragraph_format(indent, Look(0))}</w:pPr>"
        + "<w:rPr><w:rtl/></w:rPr>" * (marker.numbering in _FROM_RIGHT)
        + "</w:lvl>"
    )
