"""The page tree: Page > Zone > Line > Char.

Everything is frozen, so a page can cross threads, and undoing an edit is keeping the old value.
Boxes are in the pixels of the straightened page; `Page.frame` maps them to the source image.
Text is NFC, in logical order, with no presentation forms.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Flag, StrEnum, auto
from itertools import chain
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import MARKS, NON_JOINER
from mirqam.core.geometry import Box, Frame, Track

SUSPECT_BELOW = 0.9
HOPELESS_BELOW = 0.85  # Of a page's confidence.
# Doubt about these is of the lesser kind. A no-break space is not among them: it joins a number.
_MINOR = frozenset(f"{MARKS}{NON_JOINER} \t.,:;!?،؛؟()[]{{}}«»﴿﴾\"'")


class Step(StrEnum):
    """What the user can switch off for a page."""

    ORIENTATION = "orientation"
    PERSPECTIVE = "perspective"
    SPREAD = "spread"
    SKEW = "skew"
    SCALE = "scale"
    INVERSION = "inversion"
    LIGHT = "light"
    BLEED = "bleed"  # Bleed-through and watermarks.
    BORDERS = "borders"  # Scraps of the facing page.
    NOISE = "noise"
    CURVES = "curves"


class Origin(StrEnum):
    """Who vouches for a character."""

    ENGINE = "engine"
    ACCEPTED = "accepted"
    TYPED = "typed"


class ZoneKind(StrEnum):
    """What a zone holds, which decides how it is read."""

    TEXT = "text"
    TABLE = "table"
    PICTURE = "picture"
    IGNORE = "ignore"
    LETTERS = "letters"  # Separate handwritten letters.


class Role(StrEnum):
    """The part that a text zone plays on its page."""

    BODY = "body"
    HEADING = "heading"
    VERSE = "verse"  # A tab parts the two halves of each line.
    CAPTION = "caption"
    FOOTNOTE = "footnote"
    MARGIN = "margin"
    RUNNING_HEAD = "running-head"
    PAGE_NUMBER = "page-number"


class PageType(StrEnum):
    """The kind of page that layout is told to expect."""

    AUTOMATIC = "automatic"
    LETTER = "letter"
    BOOK = "book"
    MAGAZINE = "magazine"
    POETRY = "poetry"
    TABLE = "table"
    PHOTO = "photo"
    LINE = "line"


class Style(Flag):
    """How a character is emphasised. The JSON export lists the names, in lower case."""

    BOLD = auto()
    ITALIC = auto()
    UNDERLINE = auto()
    STRIKE = auto()
    RAISED = auto()
    LOWERED = auto()


SHIFTED = Style.RAISED | Style.LOWERED


class Font(NamedTuple):
    """The type in which a character is printed."""

    styles: Style = Style(0)
    colour: str = ""  # As #rrggbb, where it is not the page's ink.
    size: float = 0.0  # The em, in pixels; 0 where it was not measured.
    weight: float = 0.0  # The thickness of its strokes against its height; 0 where not measured.
    chosen: bool = False  # The user has set its styles, so nothing may overrule them.


PLAIN = Font()


class Alternative(NamedTuple):
    """Another reading in a character's place: one character, two, or none."""

    text: str
    probability: float


@dataclass(frozen=True, slots=True)
class Char:
    """A character, with its place, its confidence and its other readings."""

    text: str  # One code point. A vowel mark is a Char of its own, after its letter.
    box: Box
    confidence: float = 1.0
    alternatives: tuple[Alternative, ...] = ()
    origin: Origin = Origin.ENGINE
    query: str = ""  # The user's note on the word that this character is in.
    font: Font = PLAIN
    # The chance that no vowel mark, hamza, space or stop is missed or mistaken on it or after it.
    mark_confidence: float = 1.0

    def at(self, box: Box) -> "Char":
        rest = self.alternatives, self.origin, self.query, self.font, self.mark_confidence
        return Char(self.text, box, self.confidence, *rest)

    def in_font(self, font: Font) -> "Char":
        rest = self.alternatives, self.origin, self.query, font, self.mark_confidence
        return Char(self.text, self.box, self.confidence, *rest)

    @property
    def touched(self) -> bool:
        """Whether the user has typed, accepted, queried or styled it."""
        return self.origin is not Origin.ENGINE or bool(self.query) or self.font.chosen

    @property
    def letter_confidence(self) -> float:
        """The chance that no letter or digit is wrong here. A stop or mark may be a misread one."""
        if self.text not in _MINOR or self.confidence == 1:
            return self.confidence
        solid = (chance for text, chance in self.alternatives if any(map(str.isalnum, text)))
        return max(self.confidence, 1 - sum(solid))

    @property
    def minor_confidence(self) -> float:
        """The chance that the marks, spaces and stops are right here, itself if it is one."""
        return min(self.mark_confidence, self.confidence if self.text in _MINOR else 1.0)

    def is_suspect(self, threshold: float = SUSPECT_BELOW) -> bool:
        """Whether a letter or digit is in doubt here, and nobody has typed or accepted it."""
        doubted = self.confidence < threshold and self.letter_confidence < threshold
        return doubted and self.origin is Origin.ENGINE

    def has_doubtful_mark(self, threshold: float = SUSPECT_BELOW) -> bool:
        """Like `is_suspect`, for the lesser doubt about marks, hamzas, spaces and stops."""
        return self.origin is Origin.ENGINE and self.minor_confidence < threshold


def font_at(chars: Sequence[Char], index: int) -> Font:
    """The font for a character put in at `index`: the one before, or that of the word it begins."""
    before, after = chars[max(index - 1, 0) : index], chars[index : index + 1]
    ranked = sorted([*before, *after], key=lambda char: char.text.isspace())
    return ranked[0].font if ranked else PLAIN


def with_fonts_of(old: Sequence[Char], new: Sequence[Char]) -> tuple[Char, ...]:
    """Give another reading of the same print the fonts of the old one."""
    texts = ("".join(char.text for char in chars) for chars in (old, new))
    fonts: list[Font] = []
    for kind, start, end, low, high in Levenshtein.opcodes(*texts).as_list():
        if kind == "insert":
            fonts += [font_at(old, start)] * (high - low)
        elif kind != "delete":
            fonts += (char.font for char in old[start:end])
    pairs = zip(new, fonts, strict=True)
    return tuple(char if char.font == font else char.in_font(font) for char, font in pairs)


class Word(NamedTuple):
    """The characters between two spaces; `start` and `end` index the line's `chars`."""

    start: int
    end: int
    chars: tuple[Char, ...]

    @property
    def text(self) -> str:
        return "".join(char.text for char in self.chars)

    @property
    def box(self) -> Box:
        return Box.around(char.box for char in self.chars)

    @property
    def confidence(self) -> float:
        return min(char.letter_confidence for char in self.chars)

    @property
    def font(self) -> Font:
        """The font of most of its letters and digits."""
        solid = [char for char in self.chars if char.text.isalnum()] or self.chars
        return Counter(char.font for char in solid).most_common(1)[0][0]


NO_MARK = Box(0, 0, 0, 0)


class Tie(NamedTuple):
    """A footnote and the mark that the user chose for it, by the print of each one's number."""

    label: Box  # `NO_MARK` if the number is no mark. That is kept in the number's own line.
    mark: Box  # `NO_MARK` if the note is to stay where it is printed.


class Imbalance(NamedTuple):
    """What is in doubt about a figure whose table does not add up."""

    places: frozenset[int]  # Of the digits that would have to change.
    rival: str  # The whole line as it would balance the sum, if that is a likely reading.


@dataclass(frozen=True, slots=True)
class Line:
    """A line of text, with its characters in logical order."""

    box: Box
    chars: tuple[Char, ...] = ()
    read: str = ""  # What the engine read, whatever the user has made of it since.
    starts_paragraph: bool = False
    checked: bool = False
    cell: int | None = None  # In a table, an index into the zone's `cells`.
    rearranged: bool = False  # The user has set where it, or its paragraph, begins or ends.
    # The name of what read it, if that is known. Only the same engine may refresh it.
    engine: str = field(default="", compare=False)
    tracks: tuple[Track, ...] = field(default=(), compare=False)
    query: str = ""  # The user's note on a word that was deleted, until the line has another.
    # The chance that its paragraph, verse, note or table has the right role, ends and place.
    block_confidence: float = field(default=1.0, compare=False)
    other_role: Role | None = field(default=None, compare=False)  # If its block's is in doubt.
    ties: tuple[Tie, ...] = ()  # Of the footnotes that begin on it. Nothing may overrule them.
    imbalance: Imbalance | None = field(default=None, compare=False)  # Worked out, never stored.
    text: str = field(init=False, compare=False, repr=False)  # Of its characters.

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", "".join([char.text for char in self.chars]))

    @property
    def words(self) -> list[Word]:
        spans = (word.span() for word in re.finditer(r"\S+", self.text))
        return [Word(start, end, self.chars[start:end]) for start, end in spans]

    @property
    def touched(self) -> bool:
        """Whether reading the line again would undo some of the user's work."""
        worked = bool(self.ties) or any(char.touched for char in self.chars)
        return (
            self.checked or self.rearranged or bool(self.query) or worked or self.text != self.read
        )

    @property
    def queries(self) -> list[tuple[int, int, str]]:
        """The start and end of each word that has a query, and its note."""
        if self.query:
            return [(0, 0, self.query)]
        words = self.words if any(char.query for char in self.chars) else []
        notes = ("\n".join(char.query for char in word.chars if char.query) for word in words)
        return [(w.start, w.end, note) for w, note in zip(words, notes, strict=True) if note]

    def suspects(self, threshold: float = SUSPECT_BELOW) -> list[int]:
        """The indices of the suspect characters. A checked line has none."""
        if self.checked:
            return []
        unbalanced = self.imbalance.places if self.imbalance else ()
        return [
            index
            for index, char in enumerate(self.chars)
            if char.is_suspect(math.inf if index in unbalanced else threshold)
        ]

    def doubtful_marks(self, threshold: float = SUSPECT_BELOW) -> list[int]:
        """The indices of the characters on or after which a mark, space or stop is in doubt."""
        if self.checked:
            return []
        return [index for index, char in enumerate(self.chars) if char.has_doubtful_mark(threshold)]


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell of a table. Column 0 is the rightmost."""

    box: Box
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1


@dataclass(frozen=True, slots=True)
class Zone:
    """A region of a page, such as a block of text, a table or a picture."""

    kind: ZoneKind
    box: Box
    lines: tuple[Line, ...] = ()
    role: Role = Role.BODY
    cells: tuple[Cell, ...] = ()
    role_chosen: bool = False  # The user has set the role, so nothing may overrule it.
    level: int = 0  # Of a heading, from 1 to 3, where the user has set it. That too is final.
    name: str = ""  # The user's name for a field of a form. It heads a column of the spreadsheet.
    adrift: bool = False  # A template placed it without finding its label, so it may be astray.


@dataclass(frozen=True, slots=True)
class PageSettings:
    """The user's choices for analysing a page."""

    page_type: PageType = PageType.AUTOMATIC
    quarter_turns: int = 0  # Clockwise, on top of the orientation that clean-up finds.
    steps_off: frozenset[str] = frozenset()  # Values of `Step`.


@dataclass(frozen=True, slots=True)
class Page:
    """A straightened page, with its zones and their text."""

    frame: Frame
    zones: tuple[Zone, ...] = ()  # In reading order.
    settings: PageSettings = field(default_factory=PageSettings)
    unread: tuple[Box, ...] = ()  # What looks like text but is in no line.
    foreign: bool = False  # Its Arabic script is in some language other than Arabic or Persian.
    misfit: bool = False  # It is not the kind of page that its template was made from.

    @property
    def width(self) -> int:
        return self.frame.size[0]

    @property
    def height(self) -> int:
        return self.frame.size[1]

    @property
    def lines(self) -> Iterator[Line]:
        return chain.from_iterable(zone.lines for zone in self.zones)

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def confidence(self) -> float:
        """The share of characters expected to be right; 1 for a page with none."""
        values = [char.confidence for line in self.lines for char in line.chars]
        return sum(values) / len(values) if values else 1.0
