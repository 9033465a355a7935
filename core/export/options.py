"""The options of an export, what it says of itself, and its notes on what it left out."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    HONORIFICS,
    LATIN,
    MARKS,
    PERSIAN_DIGITS,
    WESTERN_DIGITS,
)
from mirqam.core.arabic.order import NO_BREAK_SPACE, NUMBER_MARK, is_left_to_right, levels
from mirqam.core.assembly.values import with_raised_digits
from mirqam.core.engines.numbers import Placed, with_marks
from mirqam.core.errors import ExportError, Message
from mirqam.core.page import SHIFTED, SUSPECT_BELOW, Char, Line, Page, Role, Zone, ZoneKind
from mirqam.core.sheet import Details
from mirqam.core.sources import Scan, source_from_bytes

if TYPE_CHECKING:
    from mirqam.core.image import Pixels

NAME = "Mirqam"
_COVER_SIDE = 2560

_TO_WESTERN = str.maketrans(ARABIC_DIGITS + PERSIAN_DIGITS, WESTERN_DIGITS * 2)
_TO_ARABIC = str.maketrans(WESTERN_DIGITS + PERSIAN_DIGITS, ARABIC_DIGITS * 2)
# A4, Windows 11 and e-mail addresses keep their digits.
_LATIN_OR_DIGIT = re.compile(rf"([!-~]*[{LATIN}][ -~{LATIN}{NO_BREAK_SPACE}]*)|\d")
_ONE_FIGURE = re.compile(rf"[^ \t{LATIN}]+")
_UNFIT_FOR_XML = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\ud800-\udfff\ufffc\ufffe\uffff]")
# A hamza that no letter has built in, as in Persian, is spelling and no vowel.
_MARK = re.compile(f"(?!\u0654)[{MARKS}\u0656-\u065f\u06df-\u06e8\u06ea-\u06ed\u08e3-\u08ff]")


def language_of(text: str) -> str:
    """Tell "fa" from "ar" by the Persian yeh and kaf, which Arabic has only in names."""
    return "fa" if sum(map(text.count, "یک")) > sum(map(text.count, "يكىة")) else "ar"


class Digits(StrEnum):
    """Which digits an export writes: those that are printed, or all of one family."""

    PRINTED = "printed"
    ARABIC = "arabic"
    WESTERN = "western"


@dataclass(frozen=True)
class Options:
    """The choices for an export. Each format uses those that apply to it."""

    reflow: bool | None = None  # None keeps the lines in plain text and reflows the rest.
    strip_marks: bool = False
    digits: Digits = Digits.PRINTED
    running_heads: bool = True  # With page numbers.
    mark_suspects: bool = False
    threshold: float = SUSPECT_BELOW
    straighten: bool = True  # In a PDF, show a badly skewed scan level, and a photograph flat.
    # Word, ODT and HTML as one continuous text, as EPUB and Markdown always are.
    book: bool = False
    # Each that is set overrules the document's own.
    details: Details = field(default_factory=Details)
    spell_honorifics: bool = False  # Write signs such as ﷺ in words, for fonts that lack them.
    contents: bool = True  # A book in Word, ODT or HTML opens with a table of contents.
    note_numbers: bool = False  # A book's notes keep their printed numbers.
    word_template: Path | None = None  # A Word file whose styles and page a book takes.
    small: bool = False  # In a PDF, keep a scan's print sharp but blur its colours.


def printable(name: str) -> str:
    """Replace the characters of a file's name that no text format can hold."""
    return _UNFIT_FOR_XML.sub("\ufffd", name)


def with_options(page: Page, options: Options) -> Page:
    """Apply the options, and leave out the zones and lines that have no text to export."""
    left_out = () if options.running_heads else (Role.RUNNING_HEAD, Role.PAGE_NUMBER)
    zones = (zone for zone in page.zones if zone.role not in left_out)
    return replace(page, zones=tuple(_edited_zone(zone, options) for zone in zones))


def _edited_zone(zone: Zone, options: Options) -> Zone:
    silent = zone.kind in (ZoneKind.IGNORE, ZoneKind.PICTURE)
    lines, starts = [], False
    for line in () if silent else zone.lines:
        line, starts = _edited_line(line, options), starts or line.starts_paragraph
        # If the user has emptied a line, the next one starts the paragraph in its place.
        if NUMBER_MARK.sub("", line.text).strip():
            lines.append(replace(line, starts_paragraph=starts))
            starts = False
    return replace(zone, lines=tuple(lines))


def _edited_line(line: Line, options: Options) -> Line:
    for unwanted in (_UNFIT_FOR_XML, _MARK) if options.strip_marks else (_UNFIT_FOR_XML,):
        if unwanted.search(line.text):
            line = replace(line, chars=tuple(c for c in line.chars if not unwanted.match(c.text)))
    if options.spell_honorifics and not HONORIFICS.keys().isdisjoint(line.text):
        line = replace(line, chars=tuple(_spelt_out(line)))
    return _with_digits(line, options.digits)


def with_powers(page: Page) -> Page:
    """Write 10² where a number is partly raised or lowered, for a format that would give 102."""

    def written(line: Line) -> Line:
        pairs = (pair for pair in pairwise(line.chars) if all(c.text.isdecimal() for c in pair))
        is_joined = any((one.font.styles ^ other.font.styles) & SHIFTED for one, other in pairs)
        return with_raised_digits(line) if is_joined else line

    zones = (replace(zone, lines=tuple(map(written, zone.lines))) for zone in page.zones)
    return replace(page, zones=tuple(zones))


def _spelt_out(line: Line) -> Iterator[Char]:
    """The characters, with each honorific sign as its words. These all have the sign's box."""
    text = f" {line.text} "
    for char, before, after in zip(line.chars, text, text[2:], strict=False):
        if words := HONORIFICS.get(char.text):
            touches = not before.isspace() and before not in "([«-—"
            words = " " * touches + words + " " * (after.isalnum())
            yield from (replace(char, text=letter, query="") for letter in words[:-1])
            char = replace(char, text=words[-1])
        yield char


def fit_details(details: Details) -> Details:
    """The details as any format can hold them: single lines, and a cover that is a JPEG."""
    title, author = (printable(" ".join(text.split())) for text in (details.title, details.author))
    if details.language not in ("", "ar", "fa"):
        raise ExportError("There is no language {name}: choose ar or fa.", name=details.language)
    cover = details.cover
    if cover and not cover.startswith(b"\xff\xd8"):
        cover = cover_of(source_from_bytes("cover", cover).image(0))
    return Details(title, author, details.language, cover)


def cover_of(pixels: "Pixels") -> bytes:
    """A picture as a cover: a JPEG of the size that e-book shops ask for at most."""
    from PIL import Image

    image, file = Image.fromarray(pixels), io.BytesIO()
    image.thumbnail((_COVER_SIDE, _COVER_SIDE))
    image.save(file, "JPEG", quality=85)
    return file.getvalue()


def _with_digits(line: Line, digits: Digits) -> Line:
    """Change the family of a line's digits, and keep each number shown as it is printed.

    The families differ in how they hold on to a hyphen or sign, so the direction marks change too.
    """
    text = line.text
    if digits == Digits.WESTERN:
        changed = text.translate(_TO_WESTERN)
    elif digits == Digits.ARABIC and (_ONE_FIGURE.fullmatch(text) or not is_left_to_right(text)):
        changed = _LATIN_OR_DIGIT.sub(lambda part: part[1] or part[0].translate(_TO_ARABIC), text)
    else:
        changed = text
    if changed == text:
        return line
    left_to_right = is_left_to_right(text)
    old_marks = {mark.start() for mark in NUMBER_MARK.finditer(text)}
    typed = [
        Placed(replace(line.chars[index], text=changed[index]), level or 2)
        for index, level in enumerate(levels(text, left_to_right))
        if index not in old_marks
    ]
    return replace(
        line, chars=tuple(with_marks(typed, left_to_right and is_left_to_right(changed)))
    )


class Place(NamedTuple):
    file: str
    page: int | None = None  # From 1. None stands for the whole file.


class ExportNotes:
    """A remark that holds for many pages is made once, and names them all."""

    def __init__(self) -> None:
        self.queries: list[tuple[str, str]] = []  # Each queried word, with the user's note on it.
        self._remarks: dict[Message, list[Place]] = {}
        self._left_out: dict[str, list[tuple[str, Place]]] = {}

    def add(self, remark: Message, place: Place) -> None:
        self._remarks.setdefault(remark, []).append(place)

    def add_left_out(self, texts: Iterable[str], place: Place) -> None:
        """Note running heads and page numbers. Those with the same words are listed together."""
        for text in texts:
            self._left_out.setdefault(re.sub(r"[\W\d]", "", text), []).append((text, place))

    def messages(self) -> list[Message]:
        remarks = dict(self._remarks)
        for lines in self._left_out.values():
            texts = " · ".join(dict.fromkeys(text.replace("\t", " ") for text, _ in lines))
            remark = Message("Left out as a running head or page number: {text}", text=texts)
            remarks[remark] = [place for _, place in lines]
        return [
            Message("{pages}: {remark}", pages=_listed(places), remark=remark)
            for remark, places in remarks.items()
        ]


def place_of(scan: Scan) -> Place:
    return Place(printable(scan.source.name), scan.index + 1 if len(scan.source) > 1 else None)


def _listed(places: Iterable[Place]) -> str:
    """List files with their pages, such as `a.pdf (1-3, 7), b.png`."""
    files: dict[str, set[int]] = {}
    for name, number in places:
        files.setdefault(name, set()).update([number] if number else [])
    return ", ".join(f"{name} ({_ranges(own)})" if own else name for name, own in files.items())


def _ranges(numbers: set[int]) -> str:
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in groups)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
