"""How each kind of paragraph looks in a word processor. Lengths are in points."""

from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import Paragraph
from mirqam.core.page import Role

FONT = "Times New Roman"  # It has a Naskh on both Windows and macOS.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 595.3, 841.9, 56.7  # A4, with margins of 2 cm.
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
LATIN_SMALLER_BY = 2  # Arabic looks smaller than Latin of the same size.
LIST_INDENT, LIST_MARGIN = 24, 20
VERSE_GAP = 0.05  # Of the text's width.
GREY = "666666"
COUNTRIES = {"ar": "SA", "fa": "IR"}


class Style(NamedTuple):
    name: str
    size: int
    before: int = 0
    after: int = 6
    bold: bool = False


HEADINGS = tuple(
    Style(f"Heading {level}", size, before=12, bold=True)
    for level, size in enumerate((18, 16, 14), start=1)
)
STYLES = {
    Role.BODY: Style("Body Text", 14),
    Role.HEADING: HEADINGS[0],
    Role.VERSE: Style("Verse", 14),
    Role.CAPTION: Style("Caption", 12),
    Role.FOOTNOTE: Style("Footnote Text", 11, after=2),
    Role.MARGIN: Style("Margin Note", 11),
    Role.RUNNING_HEAD: Style("Running Head", 11),
    Role.PAGE_NUMBER: Style("Folio", 11),
}
CELL = Style("Table Contents", 12, before=2, after=2)
ITEM = Style("List Paragraph", 14, after=3)
ALL = (*STYLES.values(), *HEADINGS[1:], CELL, ITEM)
PAGE_MARK = Style("Page Marker", 11)  # For characters, so that all can be hidden at once.


def style_of(paragraph: Paragraph) -> Style:
    is_heading = paragraph.role is Role.HEADING
    return HEADINGS[paragraph.level - 1] if is_heading else STYLES[paragraph.role]
