"""What flowing text is made of."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.arabic.order import is_left_to_right, scan_order
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Role, Style

ANCHOR = "\ufffc"  # Holds the place of a footnote's mark or a page's number in a text.
_SENTENCE_END = re.compile(f'[.!?؟:…][»"”)\\]﴾{ANCHOR}\\s]*$')
_SET_BY_HAND = re.compile(r"\t|\.{5}")  # Such a line is a row of a list or form, not prose.
_ARABIC = re.compile("[\u0600-\u06ff]")
_BROKEN_WORD = re.compile(r"(-?)([A-Za-zÀ-ÿ]*[a-zß-ÿ])-$"), re.compile("[a-zß-ÿ]+")
# These count as words, but a hyphen after one only breaks a longer word.
_PREFIXES = "com con counter de dis for in inter out over per pro re super trans un under".split()  # noqa: SIM905
_COMMON = 30  # Times that the lexicon has seen a word.


class Emphasis(NamedTuple):
    styles: Style = Style(0)
    colour: str = ""  # As #rrggbb, where it is not the page's ink.


UNSTRESSED = Emphasis()


class Run(NamedTuple):
    text: str
    right_to_left: bool
    suspect: bool
    emphasis: Emphasis = UNSTRESSED


class PageMark(NamedTuple):
    """Where a printed page begins."""

    number: str

    @property
    def text(self) -> str:
        return f"[ص {self.number}]"


@dataclass
class Footnote:
    lines: list["Paragraph"]  # As printed, less the number. The next page may add more.
    reflow: bool
    zero: str = "0"  # In the family of digits that its number is printed in.
    label: str = ""  # Its number or stars, as printed.

    @property
    def paragraph(self) -> "Paragraph":
        return joined(self.lines, self.reflow)


class Fit(NamedTuple):
    """How a printed line lies in its column."""

    size: float = 0  # Of its type, in widths of the page.
    indent: float = 0  # In heights of the line.
    fill: float = 1  # How far across the column it reaches, as a share.
    height: float = 0  # Of its middle, as a share of the page from the top.


class Imprint(NamedTuple):
    """Where a printed line stands on its page, in pixels."""

    box: Box
    baseline: float
    em: float  # 0 where it was not measured.
    edges: NDArray[np.int32]  # The left and right of each character, as far as the line's last.
    quarter_turns: int = 0


class Sign(NamedTuple):
    """A digit or a star, which may be part of a footnote's mark or label."""

    at: int  # Its index in the paragraph's text.
    box: Box
    tied_to: Box | None = None  # By the user: a label to its mark, or either to `NO_MARK`.
    raised: bool = False


@dataclass(frozen=True)
class Paragraph:
    """A paragraph's text and looks. A printed line is one too, until it is joined to others."""

    role: Role
    text: str  # With "\n" where a printed line's end is kept.
    suspects: frozenset[int]  # Indices into `text`, for whole words. Empty unless asked for.
    right_to_left: bool
    centred: bool = False
    anchors: tuple[Footnote | PageMark, ...] = ()  # One for each ANCHOR in `text`.
    level: int = 1  # Of a heading.
    fit: Fit = field(default_factory=Fit)
    at_right: bool = False  # Though it runs from the left, as -5 does in an Arabic table.
    queries: tuple[tuple[int, int, str], ...] = ()  # The user's notes, each with its word's ends.
    signs: tuple[Sign, ...] = ()
    emphases: tuple[tuple[int, int, Emphasis], ...] = ()  # Each with its start and end, in order.
    imprint: Imprint | None = field(default=None, compare=False)  # Of its first line.
    lines: tuple["Paragraph", ...] = field(default=(), compare=False)  # If it was joined.

    @property
    def side(self) -> str:
        return (
            "center" if self.centred else "right" if self.right_to_left or self.at_right else "left"
        )

    @property
    def ends_sentence(self) -> bool:
        return bool(_SENTENCE_END.search(self.text))

    @property
    def is_bold(self) -> bool:
        """Whether most of its text is bold."""
        bold = sum(end - start for start, end, own in self.emphases if Style.BOLD in own.styles)
        return 2 * bold > len(self.text)

    @property
    def is_page_mark(self) -> bool:
        return self.text == ANCHOR and self.role is Role.PAGE_NUMBER

    @property
    def plain_text(self) -> str:
        return single_spaced(self.text.replace(ANCHOR, ""))

    def part(self, start: int, end: int | None = None) -> "Paragraph":
        text, first = self.text[start:end], self.text[:start].count(ANCHOR)
        suspects = frozenset(n - start for n in self.suspects if 0 <= n - start < len(text))
        anchors = self.anchors[first : first + text.count(ANCHOR)]
        queries = tuple(
            (low - start, min(high - start, len(text)), note)
            for low, high, note in self.queries
            if 0 <= low - start < len(text)
        )
        signs = tuple(
            s._replace(at=s.at - start) for s in self.signs if 0 <= s.at - start < len(text)
        )
        emphases = tuple(
            (max(low - start, 0), min(high - start, len(text)), emphasis)
            for low, high, emphasis in self.emphases
            if max(low, start) < min(high, start + len(text))
        )
        cut = replace(self, text=text, suspects=suspects, anchors=anchors, queries=queries)
        return replace(cut, signs=signs, emphases=emphases) if self.signs or self.emphases else cut

    def then(self, joint: str, other: "Paragraph") -> "Paragraph":
        start = len(self.text) + len(joint)
        suspects = self.suspects | {start + index for index in other.suspects}
        text, anchors = self.text + joint + other.text, self.anchors + other.anchors
        moved = ((start + low, start + high, note) for low, high, note in other.queries)
        queries = (*self.queries, *moved)
        signs = (*self.signs, *(sign._replace(at=start + sign.at) for sign in other.signs))
        later = ((start + low, start + high, own) for low, high, own in other.emphases)
        whole = replace(self, text=text, suspects=suspects, anchors=anchors, queries=queries)
        return replace(whole, signs=signs, emphases=(*self.emphases, *later))

    def after(self, text: str) -> "Paragraph":
        """The paragraph with some plain text before it."""
        return self.part(0, 0).then(text, self)

    def anchoring(
        self, anchor: Footnote | PageMark, start: int, end: int, gap: str = ""
    ) -> "Paragraph":
        """The paragraph with the anchor in place of its text from `start` to `end`."""
        before = self.part(0, start)
        before = replace(before, text=before.text + ANCHOR, anchors=(*before.anchors, anchor))
        return before.then(gap, self.part(end))

    def spans(self, by_direction: bool = False) -> Iterator[Run | Footnote | PageMark]:
        """The runs of text and the anchors. Punctuation and spaces go with the text round them."""
        directions = self._directions() if by_direction else [self.right_to_left] * len(self.text)
        emphases = self.emphasis_of_each()
        kinds = [
            None if char == ANCHOR else (rtl, index in self.suspects, emphases[index])
            for index, (char, rtl) in enumerate(zip(self.text, directions, strict=True))
        ]
        anchors, start = iter(self.anchors), 0
        for kind, group in groupby(kinds):
            end = start + len(list(group))
            if kind:
                yield Run(self.text[start:end], *kind)
            else:
                yield from (next(anchors) for _ in range(start, end))
            start = end

    def emphasis_of_each(self) -> list[Emphasis]:
        """The emphasis of each character. A space has what the words on both its sides share."""
        each = [UNSTRESSED] * len(self.text)
        for start, end, emphasis in self.emphases:
            each[start:end] = [emphasis] * (end - start)
        for gap in re.finditer(r"(?<=\S)\s+(?=\S)", self.text) if self.emphases else ():
            before, after = each[gap.start() - 1], each[gap.end()]
            colour = before.colour * (before.colour == after.colour)
            each[gap.start() : gap.end()] = [Emphasis(before.styles & after.styles, colour)] * len(
                gap[0]
            )
        return each

    def _directions(self) -> Iterator[bool]:
        for line in self.text.splitlines(keepends=True):
            order = sorted(scan_order(line, not self.right_to_left))
            for char, (index, turned) in zip(line, order, strict=True):
                western = turned and not _is_arabic_at(line, index)
                yield not western and unicodedata.bidirectional(char) != "L"


EMPTY = Paragraph(Role.BODY, "", frozenset(), right_to_left=True)


class TableCell(NamedTuple):
    place: Cell
    paragraph: Paragraph


@dataclass(frozen=True)
class Table:
    rows: tuple[tuple[TableCell | None, ...], ...]  # In reading order. None lies under a merge.
    widths: tuple[float, ...]  # Each column's share of the table.
    right_to_left: bool = True
    head: int = 0  # How many rows were printed again on its later pages.
    foot: float = 1  # Where it ends, as a share of its last page from the top.

    @property
    def cells(self) -> list[TableCell]:
        return [cell for row in self.rows for cell in row if cell]


class Picture(NamedTuple):
    box: Box
    page: int = 0  # Its page's place in the book.


@dataclass(frozen=True)
class Verse:
    rows: list[tuple[Paragraph, ...]]  # Two halves, or one line that is not parted.

    @property
    def half_width(self) -> float:
        """What the longest half needs of the text's width."""
        halves = (half.text for row in self.rows if len(row) > 1 for half in row)
        lengths = (sum(not unicodedata.combining(char) for char in half) for half in halves)
        return min(0.04 + 0.0135 * max(lengths, default=40), 0.47)


class Numbering(Enum):
    BULLET = auto()
    WESTERN = auto()
    ARABIC = auto()
    PERSIAN = auto()
    ABJAD = auto()  # أ، ب، ج
    ALPHABET = auto()  # أ، ب، ت
    LOWER = auto()
    UPPER = auto()


BY_ZERO = {"0": Numbering.WESTERN, "٠": Numbering.ARABIC, "۰": Numbering.PERSIAN}


class Marker(NamedTuple):
    """What opens an item of a list: `before`, `sign` and `after`, as printed."""

    numbering: Numbering
    number: int
    before: str
    sign: str
    after: str
    parents: tuple[int, ...] = ()  # In an outline, such as 1 and 3 for the sign 1.3.5.
    joint: str = ""  # What stands between those numbers.
    backwards: bool = False  # Its own number comes first.

    @property
    def text(self) -> str:
        return self.before + self.sign + self.after


class Item(NamedTuple):
    marker: Marker
    paragraph: Paragraph
    sublists: list["ItemList"]


@dataclass(frozen=True)
class ItemList:
    items: list[Item]  # Numbered in one way, with none left out.

    @property
    def marker(self) -> Marker:
        return self.items[0].marker

    @property
    def right_to_left(self) -> bool:
        return self.items[0].paragraph.right_to_left


def single_spaced(text: str) -> str:
    """Collapse white space. The no-break spaces inside a grouped number stay."""
    return re.sub(r"[^\S\u00a0]+", " ", text).strip()


def zero_of(number: str) -> str:
    return chr(ord(number[0]) - int(number[0])) if number.isdecimal() else "0"


def in_digits(number: int, zero: str) -> str:
    return "".join(chr(ord(zero) + int(digit)) for digit in str(number))


def joined(lines: Sequence[Paragraph], reflow: bool) -> Paragraph:
    whole = lines[0]
    for before, line in pairwise(lines):
        joint = _joint(before.text, line.text, reflow)
        if not joint and _only_breaks(before.text, line.text):
            whole = whole.part(0, len(whole.text) - 1)
        whole = whole.then(joint, line)
    latin = sum(len(line.text) for line in lines if not line.right_to_left)
    rtl = not is_left_to_right(whole.text) and latin <= 0.6 * len(whole.text)
    same = len({line.right_to_left for line in lines}) == 1
    return replace(whole, right_to_left=whole.right_to_left if same else rtl, lines=tuple(lines))


def _joint(before: str, after: str, reflow: bool) -> str:
    if not reflow or _SET_BY_HAND.search(before) or "\t" in after:
        return "\n"
    is_broken = before.endswith("-") and _BROKEN_WORD[0].search(before)
    return "" if is_broken and _BROKEN_WORD[1].match(after.lower()) else " "


def _only_breaks(before: str, after: str) -> bool:
    """Whether the hyphen that ends a line is the printer's, and no part of a word: well-known."""
    first, second = _BROKEN_WORD[0].search(before), _BROKEN_WORD[1].match(after)
    if not (first and second) or re.search(r"[/@.]\S+$", before):  # An address is kept whole.
        return False
    count, head, tail = load_lexicon("latin").count, first[2].lower(), second[0]
    is_compound = bool(first[1]) or after[len(tail) :].startswith("-")
    if is_compound and count(head) and count(tail):  # state-of-the-art
        return False
    are_words = len(tail) > 2 and min(count(head), count(tail)) >= _COMMON
    return bool(count(head + tail)) or head in _PREFIXES or not are_words


def _is_arabic_at(line: str, index: int) -> bool:
    """Whether a character is Arabic, counting a sign after an Arabic digit, as in a date."""
    is_sign = not line[index].isalnum() and line[index - 1 : index].isdecimal()
    return bool(_ARABIC.match(line[index]) or (is_sign and _ARABIC.match(line[index - 1])))
