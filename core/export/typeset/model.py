"""A word processor's document: sections of styled paragraphs, tables and pictures.

Lengths are in twips, twenty to a point, and sizes of type in points. A paragraph's start and end
are its right and left if it runs from the right.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from mirqam.core.assembly.flow.blocks import EMPTY, Marker, Numbering, Paragraph, Run
from mirqam.core.export.flow import Figure
from mirqam.core.export.options import language_of
from mirqam.core.export.typeset.faces import TIMES, Face
from mirqam.core.geometry import Box, Span
from mirqam.core.page import Role, Style

TWIPS = 20
A4 = 11906, 16838
MARGIN = 1134  # 2 cm.
BLACK, WHITE, GREY = "#000000", "#ffffff", "#666666"
DEEPEST_LIST = 8


class Side(StrEnum):
    START = "start"
    END = "end"
    CENTRE = "center"
    BOTH = "justify"


class Tab(NamedTuple):
    at: int  # From the column's start.
    side: Side = Side.START
    dotted: bool = False


class Rule(NamedTuple):
    width: int = 10
    colour: str = BLACK


class Shade(NamedTuple):
    colour: str
    ink: str = ""  # Of the text on it, where that has no colour of its own.


class Look(NamedTuple):
    """How a paragraph, or a named style, is set."""

    size: float
    before: int = 0
    after: int = 0
    bold: bool = False
    colour: str = ""
    side: Side = Side.START
    pitch: int = 0  # From line to line, exactly. 0 leaves it to the font.
    stretch: int = 100  # The width of the letters, in percent.
    start: int = 0
    end: int = 0
    first: int = 0  # The first line's indent, beyond `start`.
    tabs: tuple[Tab, ...] = ()
    shade: str = ""
    rule: Rule | None = None  # Under it.


HEADINGS = ("Heading 1", "Heading 2", "Heading 3")
ENTRIES = ("toc 1", "toc 2", "toc 3")
CELL, ITEM, SPACE, CONTENTS = "Table Contents", "List Paragraph", "Space", "TOC Heading"
PAGE_MARK, PAGE_MARK_SIZE = "Page Marker", 11  # For characters, so that all can be hidden at once.
NAMES = {
    Role.BODY: "Body Text",
    Role.VERSE: "Verse",
    Role.CAPTION: "Caption",
    Role.FOOTNOTE: "Footnote Text",
    Role.MARGIN: "Margin Note",
    Role.RUNNING_HEAD: "Running Head",
    Role.PAGE_NUMBER: "Folio",
}
STYLES = {
    **{name: Look(11, after=120) for name in NAMES.values()},
    **{name: Look(size, 240, 120, True) for name, size in zip(HEADINGS, (18, 16, 14), strict=True)},
    NAMES[Role.BODY]: Look(14, after=120),
    NAMES[Role.VERSE]: Look(14, after=120),
    NAMES[Role.CAPTION]: Look(12, after=120),
    NAMES[Role.FOOTNOTE]: Look(11, after=40),
    CELL: Look(12, 40, 40),
    ITEM: Look(14, after=60),
    SPACE: Look(1, pitch=TWIPS),  # An empty paragraph, where a format needs one.
}


def style_of(paragraph: Paragraph) -> str:
    is_heading = paragraph.role is Role.HEADING
    return HEADINGS[paragraph.level - 1] if is_heading else NAMES[paragraph.role]


class Level(NamedTuple):
    """One level of a list."""

    marker: Marker  # Of its first item.
    start: int
    first: int


class ListPlace(NamedTuple):
    key: int  # Its list's index.
    depth: int
    label: str


@dataclass
class Text:
    """A paragraph in a named style."""

    paragraph: Paragraph
    style: str
    look: Look
    item: ListPlace | None = None
    picture: tuple[Figure, int, int] | None = None  # In its line, with a width and a height.
    floats: list["Float"] = field(default_factory=list)  # What is anchored to it.
    ink: str = ""  # For characters with no colour of their own: white on a dark ground.
    bookmark: str = ""
    link: str = ""  # In a table of contents, the bookmark whose page it gives.


@dataclass
class Float:
    """A picture or some paragraphs at a fixed place on the paper, with no text flowing round."""

    box: Box
    content: Figure | list[Text]
    quarter_turns: int = 0  # Clockwise, to stand its text upright.


@dataclass
class Slot:
    """A cell of a grid."""

    blocks: list["Block"]
    rows: int = 1
    columns: int = 1
    rules: tuple[Rule | None, ...] = (None,) * 4  # Top, start, bottom and end.
    shade: Shade | None = None
    level: Side = Side.START  # Where its text stands, from the top.
    quarter_turns: int = 0


@dataclass
class Grid:
    """A printed table, or one with no rules that keeps things side by side."""

    rows: list[list[Slot | None]]  # In reading order. None lies under a merge.
    widths: list[int]
    right_to_left: bool = True
    indents: Span = 0, 0  # From its column's left and right.
    heights: list[int] = field(default_factory=list)  # The least of each row.
    head: int = 0  # The rows to repeat on each page.
    is_data: bool = False
    padding: int = 0


@dataclass
class Columns:
    """Text that flows through equal columns."""

    parts: list[list["Block"]]  # One for each column, or a single one to share out among them.
    count: int
    gap: int
    right_to_left: bool


Block = Text | Grid | Columns


@dataclass
class Section:
    """What starts on a new page. Its blocks, header and footer each end with a paragraph."""

    paper: tuple[int, int]
    area: Box  # Inside the margins.
    blocks: list[Block]
    header: list[Block] = field(default_factory=list)
    footer: list[Block] = field(default_factory=list)
    edges: tuple[int, int] = 0, 0  # From the paper's top to the header, and its foot to the footer.
    number: int | None = None  # The page's, if its header or footer is to count from it.
    is_cover: bool = False


@dataclass
class Typescript:
    sections: list[Section]
    styles: dict[str, Look]
    lists: list[dict[int, Level]]
    face: Face = TIMES
    language: str = "ar"
    note_numbers: bool = False  # Notes keep their printed numbers.

    @property
    def as_printed(self) -> bool:
        return self.face is not TIMES

    def latin_size(self, size: float) -> float:
        """The size of Latin beside Arabic of this size. In Times, Arabic looks the smaller."""
        return size if self.as_printed else max(size - 2, 1)

    def language_of(self, paragraph: Paragraph) -> str:
        """A paragraph's language: the document's, unless its spelling shows another."""
        is_telling = not set("یکيكىة").isdisjoint(paragraph.text)
        return language_of(paragraph.text) if is_telling else self.language

    def dressed(self, run: Run, text: Text) -> tuple[Style, str]:
        """A run's styles and colour. In a book, a heading is bold whatever was printed."""
        styles, colour = run.emphasis
        is_bold = text.look.bold and not self.as_printed
        return (styles | Style.BOLD if is_bold else styles), colour or text.ink


def space(height: int = TWIPS) -> Text:
    """An empty paragraph. It runs from the left, or LibreOffice would mirror its floats."""
    look = STYLES[SPACE]._replace(before=max(height - TWIPS, 0))
    return Text(replace(EMPTY, right_to_left=False), SPACE, look)


def closed(blocks: list[Block]) -> list[Block]:
    """The blocks with a paragraph at their end, without which Word refuses a cell or a section."""
    return blocks if blocks and isinstance(blocks[-1], Text) else [*blocks, space()]


def texts_in(blocks: Iterable[Block]) -> Iterator[Text]:
    for block in blocks:
        if isinstance(block, Text):
            yield block
            for one in block.floats:
                yield from one.content if isinstance(one.content, list) else ()
        elif isinstance(block, Columns):
            yield from texts_in(one for part in block.parts for one in part)
        else:
            slots = (slot for row in block.rows for slot in row if slot)
            yield from texts_in(one for slot in slots for one in slot.blocks)


def pattern_of(marker: Marker, depth: int, field: str) -> str:
    """A level's label, with `field` formatted for each number that the word processor counts."""
    if marker.numbering is Numbering.BULLET:
        return marker.sign
    fields = [field.format(n + 1) for n in range(depth - len(marker.parents), depth + 1)]
    return (
        marker.before + marker.joint.join(fields[:: -1 if marker.backwards else 1]) + marker.after
    )


class Lists:
    """Puts items into lists that count themselves. Where one would miscount, another begins."""

    def __init__(self) -> None:
        self.levels: list[dict[int, Level]] = []
        self._counts: dict[int, int] = {}  # The last number at each level of the last list.
        self._unused: set[int] = set()  # Those above its first item, which count though unseen.

    def add(self, marker: Marker, depth: int, look: Look) -> ListPlace:
        depth = len(marker.parents) or min(depth, DEEPEST_LIST)
        if not (self.levels and self._counts_right(marker, depth)):
            self.levels.append({})
            self._counts, self._unused = {}, set(range(depth))
        for level, number in enumerate(marker.parents):
            if level not in self._counts:
                parent = marker._replace(number=number, parents=marker.parents[:level])
                self.levels[-1][level], self._counts[level] = Level(parent, 0, 0), number
        self.levels[-1].setdefault(depth, Level(marker, look.start, look.first))
        self._counts = {n: count for n, count in self._counts.items() if n < depth}
        self._counts[depth] = marker.number
        return ListPlace(len(self.levels) - 1, depth, marker.text)

    def _counts_right(self, marker: Marker, depth: int) -> bool:
        levels, counts = self.levels[-1], self._counts
        if depth in self._unused or any(n not in counts for n in range(depth)):
            return False  # Word processors disagree on how a level that was skipped counts.
        for level, number in enumerate(marker.parents):
            if counts[level] != number or levels[level].marker.numbering is not marker.numbering:
                return False
        if depth not in levels:
            return True
        first = levels[depth].marker
        number = counts[depth] + 1 if depth in counts else first.number
        is_alike = pattern_of(first, depth, "{}") == pattern_of(marker, depth, "{}")
        is_next = marker.numbering is Numbering.BULLET or marker.number == number
        return is_alike and is_next and first.numbering is marker.numbering
