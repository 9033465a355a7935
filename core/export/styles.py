"""How each kind of paragraph looks in a word processor. Lengths are in points."""

from typing import NamedTuple

from mirqam.core.page import Role

FONT = "Times New Roman"  # It has a Naskh on both Windows and macOS.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 595.3, 841.9, 56.7  # A4, with margins of 2 cm.
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
LATIN_SMALLER_BY = 2  # Arabic looks smaller than Latin of the same size.


class Style(NamedTuple):
    name: str
    size: int
    before: int = 0
    after: int = 6
    bold: bool = False


STYLES = {
    Role.BODY: Style("Body Text", 14),
    Role.HEADING: Style("Heading 1", 18, before=12, bold=True),
    Role.VERSE: Style("Verse", 14),
    Role.CAPTION: Style("Caption", 12),
    Role.FOOTNOTE: Style("Footnote Text", 11, after=2),
    Role.MARGIN: Style("Margin Note", 11),
    Role.RUNNING_HEAD: Style("Running Head", 11),
    Role.PAGE_NUMBER: Style("Folio", 11),
}
CELL = Style("Table Contents", 12, before=2, after=2)
