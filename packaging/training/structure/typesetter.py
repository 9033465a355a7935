"""Sets text as labelled boxes, with no image. Lengths are in the height of a line of body text."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import TypeVar

from mirqam.core.layout.features import Edges, Item, Kind, PageItems
from mirqam.core.layout.structure import FURNITURE, Link, Part
from mirqam.core.recognition.segments import Colour
from training.structure.examples import Chain, Labelled

RIGHT, CENTRE, LEFT = 0.0, 0.5, 1.0  # The share of a line's spare room that is on its right.
PEN = 0.085
LATIN_WORDS = "the of and in report annual Ministry system data for security with University policy"
LETTERS = "أبجدهوزحطيكلمن"
ORDINALS = "أولا", "ثانيا", "ثالثا", "رابعا", "خامسا", "سادسا", "سابعا", "ثامنا"
TO_LATIN: dict[int, str | None] = {0x621 + n: "etaoinsrhldTA"[n % 13] for n in range(42)}
TO_LATIN |= {0x64E: None, ord("،"): ",", ord("؟"): "?"}
Choice = TypeVar("Choice")


class Texts:
    """Real prose, headings, notes and verse, without vowel marks."""

    def __init__(self, folder: Path) -> None:
        def lines(name: str, most: int = 3_000_000) -> list[str]:
            text = (folder / f"{name}.txt").read_text(encoding="utf-8")[:most]
            return re.sub("[\u064b-\u0652\u0670\u0640]", "", text).splitlines()

        books = "classical-books", "modern-books", "vocalised-books", "wikipedia"
        self.prose = [" ".join(" ".join(lines(name)).split()) for name in books]
        self.notes = " ".join(re.sub(r"\(\d+\)", " ", " ".join(lines("more/arabic-notes"))).split())
        self.headings = [line for line in lines("more/arabic-headings") if 3 < len(line) < 70]
        verses = (line.split("\t") for line in lines("more/arabic-verse"))
        self.verses = [
            halves for halves in verses if len(halves) == 2 and min(map(len, halves)) > 6
        ]


@dataclass(frozen=True)
class Style:
    size: float = 1.0
    weight: float = 1.0
    letter: float = 0.36  # The mean width of a character, against the size.
    pitch: float = 1.5  # From line to line, against the size.
    ink: Colour = (20, 20, 20)
    ground: Colour = (255, 255, 255)
    underlined: bool = False
    marks: float = 0.0  # Vowel marks to each character.
    justified: bool = True
    indent: float = 0.0
    space: float = 0.0  # After a paragraph.

    @property
    def step(self) -> float:
        return self.size * self.pitch

    def width_of(self, text: str) -> float:
        return len(text) * self.letter * self.size

    def fitting(self, width: float) -> int:
        """How many characters fit in a width."""
        return max(2, int(width / (self.letter * self.size)))


@dataclass
class Column:
    """The room that is left to fill, from `y` down."""

    left: float
    right: float
    y: float
    bottom: float
    style: Style
    role: Part = Part.BODY
    chain: Chain = Chain.TEXT
    cut_short: bool = False  # Whether its last paragraph runs on into the next column.

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def full(self) -> bool:
        return self.y + self.style.size > self.bottom

    def narrowed(self, right: float, left: float = 0) -> "Column":
        return replace(self, left=self.left + left, right=self.right - right)


class Typesetter:
    """Puts the items of one page in reading order, with their labels."""

    def __init__(self, texts: Texts, rng: Random) -> None:
        self.texts, self.rng = texts, rng
        self.labels: list[Labelled] = []
        self.page = PageItems([], (0, 0, 1, 1))
        self.prose = rng.choice(texts.prose)
        self.thinning = rng.uniform(
            0.3, 1
        )  # Blur keeps small print from being as thin as it was set.
        self.stressed = self.pick(*[0] * 5, 0.05, 0.2, 0.6)  # The share of paragraphs in two inks.
        self.stops = self.pick(1, 1, 0.97, 0.9, 0.8, 0.4, 0.05)  # The share of paragraphs with one.

    def pick(self, *choices: Choice) -> Choice:
        return self.rng.choice(choices)

    def chance(self, share: float) -> bool:
        return self.rng.random() < share

    def between(self, least: float, most: float) -> float:
        return self.rng.uniform(least, most)

    def colour(self, least: int = 0, most: int = 200) -> Colour:
        red, green, blue = (self.between(least, most) for _ in range(3))
        return red, green, blue

    def words(self, length: float, source: str = "") -> str:
        """Running text of about so many characters, with no sign at either end."""
        source = source or self.prose
        start = source.find(" ", self.rng.randrange(len(source) - int(length) - 200)) + 1
        text = source[start : start + max(2, int(length))].rsplit(" ", 1)[0]
        text = re.sub(r"^[\W\d]+|[\W\d]+$", "", text) or "كلمة"
        return re.sub(r"[.،:؛؟!]", "", text) if self.stops < 0.5 else text

    def phrase(self, length: float) -> str:
        return " ".join(re.sub(r"[^ء-ي ]", "", self.words(length)).split()) or "اسم"

    def latin(self, length: float) -> str:
        words = self.rng.choices(LATIN_WORDS.split(), k=max(1, round(length / 6)))
        return " ".join(words).capitalize()

    def sentence(self, length: float, source: str = "") -> str:
        text = self.words(length, source)
        text = self.pick("و", "و", "وقال ", "", "", "", "", "", "ثم ", "«") + text
        stop = self.pick(*"." * 14, ":", ":", "؟", "!", "».", "»", ").", "(1).", ". (2)", "..", "،")
        stop = self.pick(*[stop] * 20, ".²", " . . .")
        return text + stop * self.chance(self.stops)

    def number(self, digits: int) -> str:
        return str(self.rng.randrange(10 ** (digits - 1), 10**digits))

    def markers(self, first: int = 1, bullets: bool = True) -> list[str]:
        """The marks of a list's items."""
        form = self.pick("{}-", "{} -", "{}.", "({})", "{})", "-{}", "{}", "{}/", "[{}]", "2-{}")
        if bullets and self.chance(0.4):
            return [self.pick(*"••••--–*■▪○✓➢o")] * 60
        if bullets and self.chance(0.2):
            signs: Sequence[str] = self.pick(LETTERS, LETTERS, ORDINALS)
            form = self.pick("{}-", "{}.", "({})", "{})") if signs is LETTERS else "{}:"
            return [form.format(signs[n % len(signs)]) for n in range(60)]
        return [form.format(first + n) for n in range(60)]

    def put(
        self,
        text: str,
        right: float,
        column: Column,
        link: Link = Link.BLOCK,
        width: float | None = None,
    ) -> Edges:
        """Set one segment at the column's level. It is stretched if a `width` is given."""
        style = column.style
        width = width or max(style.width_of(text), 0.3)
        place = right - width, column.y, right, column.y + style.size
        marks = round(len(text) * style.marks * self.between(0.3, 1.5))
        if marks and unicodedata.bidirectional(text[len(text) // 2]) == "AL":
            text = text[: len(text) // 2] + "\u064e" * marks + text[len(text) // 2 :]
        pen = PEN * style.weight * style.size**self.thinning
        item = Item(place, Kind.TEXT, text, style.size, pen, 1.0, style.ink, style.ground)
        item = item._replace(
            weight=style.weight, first_weight=style.weight, underlined=float(style.underlined)
        )
        chain = Chain.NONE if column.role in (*FURNITURE, Part.JUNK) else column.chain
        self.labels.append(Labelled(item, (column.role,), link, chain))
        return place

    def line(self, text: str, column: Column, align: float, link: Link = Link.BLOCK) -> Edges:
        """Set a line that is not justified, and move down."""
        width = min(column.style.width_of(text) * self.between(0.92, 1.08), column.width)
        place = self.put(text, column.right - align * (column.width - width), column, link, width)
        column.y += column.style.step
        return place

    def wrap(
        self,
        text: str,
        column: Column,
        link: Link = Link.BLOCK,
        first: float = 0.0,
        rest: float = 0.0,
        align: float = RIGHT,
    ) -> None:
        """Set a paragraph, with an indent for its `first` line and one for the `rest`."""
        indent, column.cut_short, count = first, False, len(self.labels)
        while text:
            line = column.narrowed(indent)
            room = column.style.fitting(line.width * self.between(0.93, 1.05))
            cut = len(text) if len(text) <= room else text.rfind(" ", 1, room + 1)
            cut = cut if cut > 0 else room
            shown, text = text[:cut], text[cut:].strip()
            if text and column.style.justified and align == RIGHT:
                self.put(shown, line.right, line, link, line.width)
            else:
                self.line(shown, line, align, link)
            column.y += column.style.step
            indent, link = rest, Link.SAME
            if text and column.full:
                column.cut_short = True
                break
        if column.role is Part.BODY and len(self.labels) > count + 1 and self.chance(self.stressed):
            self.recolour(count)

    def run_in(self, index: int, weight: float, ink: Colour | None = None) -> None:
        """Set the first word or two of a segment heavier, and perhaps in a colour."""
        item = self.labels[index].item
        share = min(self.between(5, 22) / len(item.text), 0.8)
        heavier, ink = 1 + (weight - 1) * share, ink if ink and share > 0.4 else item.ink
        item = item._replace(pen=item.pen * heavier, ink=ink, first_weight=item.weight * weight)
        self.labels[index] = self.labels[index]._replace(
            item=item._replace(weight=item.weight * heavier)
        )

    def recolour(self, index: int) -> None:
        """Stress a line or two of the segments from `index` on, by a colour or by bold type."""
        first, weight = self.rng.randrange(index, len(self.labels)), self.pick(1, 1, 1.2, 1.5)
        ink = self.colour(0, 255) if weight == 1 or self.chance(0.3) else None
        for at, label in enumerate(self.labels[first : first + self.pick(1, 1, 2)], first):
            item, heavier = label.item, weight ** self.between(0.4, 1)
            item = item._replace(pen=item.pen * heavier, weight=item.weight * heavier)
            self.labels[at] = label._replace(item=item._replace(ink=ink or item.ink))

    def figure(self, place: Edges, kind: Kind, column: Column) -> None:
        self.labels.append(Labelled(Item(place, kind), (Part.BODY,), Link.BLOCK, column.chain))

    def rule(self, left: float, right: float, y: float) -> None:
        self.page.across.append((left, y - 0.03, right, y + 0.03))

    def rule_down(self, x: float, top: float, bottom: float) -> None:
        self.page.down.append((x - 0.03, top, x + 0.03, bottom))

    def frame(self, left: float, top: float, right: float, bottom: float) -> None:
        for y in top, bottom:
            self.rule(left, right, y)
        for x in left, right:
            self.rule_down(x, top, bottom)

    def in_latin(self, index: int, column: Column) -> None:
        """Turn the items from `index` on into Latin that runs from the column's left."""
        both = column.left + column.right
        for at, label in enumerate(self.labels[index:], index):
            (left, top, right, bottom), text = label.item.place, label.item.text.translate(TO_LATIN)
            item = label.item._replace(place=(both - right, top, both - left, bottom), text=text)
            self.labels[at] = label._replace(item=item)

    def leader(self, left: float, right: float, y: float) -> None:
        if right - left > 1:
            self.page.leaders.append((left, y + 0.3, right, y + 0.9))
