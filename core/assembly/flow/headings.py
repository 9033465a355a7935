"""Gives the headings of a book their levels. Those that are set alike get one role and level."""

import math
import re
from bisect import bisect, bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from statistics import fmean, median
from typing import NamedTuple

from mirqam.core.assembly.flow.page import (
    FlowOptions,
    Passage,
    Printed,
    guessed_size,
    is_centred,
    paragraph_lines,
    printed_parts,
)
from mirqam.core.page import Line, Page, Role, Style, ZoneKind

DEEPEST = 3
# As natural logarithms.
SAME_SIZE = 0.13
SAME_BODY = 0.25  # A page whose text is further from the book's size is no measure of its headings.

FEWEST_LINES = 3  # Of body text, on a page that is no title page.
SETTLED = 0.95  # A block's confidence, from which the rest of the book cannot change its role.
WITNESSES = 3  # Blocks that are set alike, to change a doubtful one's role.
MAJORITY = 2 / 3
FEW = 8  # Headings. Among so few, even one that is set in a way of its own has its own level.
DIVISIONS = ("كتاب", "قسم", "باب", "فصل", "مبحث", "مطلب")
_NUMBERED = re.compile(r"\W?\d{1,2}((?:[-./]\d{1,2})*)\b")


class Title(NamedTuple):
    """A heading, or a paragraph that may be one."""

    zone: int
    line: int  # The index of its first line in the zone.
    text: str
    size: float  # Of its type, against the page.
    body: float  # The same for the page's text; 0 if it has none.
    bold: bool
    coloured: bool
    centred: bool
    is_heading: bool  # By its page alone.
    doubtful: bool
    level: int  # As the user set it, or 0.


class _Look(NamedTuple):
    """How a title is set. Looks sort from the highest rank."""

    smallness: float  # Against the text, as a logarithm.
    division: int
    depth: int  # Of a number such as 2.1.
    aside: bool  # Not centred.
    regular: bool  # Not bold.
    black: bool

    @property
    def stands_out(self) -> bool:
        named = self.division < len(DIVISIONS)
        plain = self.aside and self.regular and self.black
        return named or not plain or self.smallness < -SAME_SIZE


def printed_pages(pages: Iterable[Page], choices: FlowOptions) -> list[list[Printed]]:
    """Each page's parts, with the roles and levels that the whole book gives their headings."""
    printed, titles, passages = list[list[Printed]](), list[Title](), list[Passage | None]()
    for number, page in enumerate(pages):
        printed.append(printed_parts(page, choices, number))
        starts = {part.start: part for part in printed[-1] if isinstance(part, Passage)}
        titles += (own := titles_of(page))
        passages += (starts.get((title.zone, title.line)) for title in own)
    for passage, level in zip(passages, levels_of(titles), strict=True):
        if passage:
            role = Role.HEADING if level else Role.BODY
            passage.lines = [replace(line, role=role, level=level or 1) for line in passage.lines]
    return printed


def titles_of(page: Page) -> list[Title]:
    """The page's headings, and the paragraphs whose likeliest other role is that of a heading."""
    zones = {n: zone for n, zone in enumerate(page.zones) if zone.kind is ZoneKind.TEXT}
    text = [line for zone in zones.values() if zone.role is Role.BODY for line in zone.lines]
    titles, body = [], _size(text, page) if len(text) >= FEWEST_LINES else 0
    for number, zone in zones.items():
        start, is_heading = 0, zone.role is Role.HEADING
        for lines in paragraph_lines(zone) if is_heading or zone.role is Role.BODY else ():
            first, other = lines[0], Role.BODY if is_heading else Role.HEADING
            final = zone.role_chosen or first.checked or first.block_confidence >= SETTLED
            doubtful = first.starts_paragraph and first.other_role is other and not final
            if is_heading or doubtful:
                words = " ".join(line.text for line in lines)
                looks = _size(lines, page), body, *_emphasis(lines), is_centred(lines, page)
                titles.append(Title(number, start, words, *looks, is_heading, doubtful, zone.level))
            start += len(lines)
    return titles


def _size(lines: Sequence[Line], page: Page) -> float:
    ems = [line.chars[len(line.chars) // 2].font.size for line in lines if line.chars]
    ems = ems if ems and all(ems) else list(map(guessed_size, lines))
    return max(median(ems), 1) / min(page.frame.size)


def _emphasis(lines: Sequence[Line]) -> tuple[bool, bool]:
    fonts = [char.font for line in lines for char in line.chars if char.text.isalpha()]
    bold = sum(Style.BOLD in font.styles for font in fonts)
    return 2 * bold > len(fonts), 2 * sum(bool(font.colour) for font in fonts) > len(fonts)


def levels_of(titles: Sequence[Title]) -> list[int]:
    """The level of each title of a book, from 1, or 0 for one that is no heading."""
    looks, alike = _looks(titles), defaultdict[_Look, list[Title]](list)
    for title, look in zip(titles, looks, strict=True):
        alike[look].append(title)
    roles = {look: _usual_role(look, own) for look, own in alike.items()}
    are_headings = [
        roles[look] is Role.HEADING if title.doubtful and roles[look] else title.is_heading
        for title, look in zip(titles, looks, strict=True)
    ]
    alike.clear()
    for title, look, is_heading in zip(titles, looks, are_headings, strict=True):
        if is_heading:
            alike[look].append(title)
    levels = _levels(alike)
    return [
        (title.level or levels[look]) if is_heading else 0
        for title, look, is_heading in zip(titles, looks, are_headings, strict=True)
    ]


def _usual_role(look: _Look, titles: list[Title]) -> Role | None:
    """The role of most titles that are set in one way, if they are enough to go by."""
    if len(titles) <= WITNESSES:
        return None
    share = fmean(title.is_heading for title in titles)
    if share >= MAJORITY and look.stands_out:
        return Role.HEADING
    is_text = 1 - share >= MAJORITY and all(title.doubtful for title in titles)
    return Role.BODY if is_text and not look.stands_out else None


def _levels(alike: dict[_Look, list[Title]]) -> dict[_Look, int]:
    """Rank the looks. A rare one that names no division shares the level of the next."""
    count = sum(map(len, alike.values()))
    fewest = 1 if count <= FEW else max(2, count // 30)
    levels, level = {}, 1
    for look in sorted(alike):
        chosen = Counter(title.level for title in alike[look] if title.level)
        levels[look] = level = chosen.most_common(1)[0][0] if chosen else level
        # A running head that passes for a heading counts once.
        usual = {title.text for title in alike[look] if title.body or count <= FEW}
        named = 0 < look.division < len(DIVISIONS)  # But كتاب is as often the book's own title.
        level = min(level + (named or len(usual) >= fewest), DEEPEST)
    return levels


def _looks(titles: Sequence[Title]) -> list[_Look]:
    book = median([title.body for title in titles if title.body] or [1])
    looks = []
    for title in titles:
        body = title.body if title.body and abs(math.log(title.body / book)) < SAME_BODY else book
        word = title.text.strip("([« ").partition(" ")[0].removeprefix("ال").rstrip(":)]")
        division = DIVISIONS.index(word) if word in DIVISIONS else len(DIVISIONS)
        number = _NUMBERED.match(title.text)
        depth = len(re.findall(r"\d+", number[1])) if number else 0
        manner = not title.centred, not title.bold, not title.coloured
        looks.append(_Look(-math.log(title.size / body), division, depth, *manner))
    # Headings that name one division, or are numbered to one depth, differ only by misreading.
    looks = _evened(looks, lambda look: look[1:3] != (len(DIVISIONS), 0) and look[1:3])
    steps = _steps([look.smallness for look in looks])
    return [look._replace(smallness=steps[look.smallness]) for look in looks]


def _evened(looks: list[_Look], kind: Callable[[_Look], Hashable]) -> list[_Look]:
    """Give the looks of each kind their middle size and commonest manner."""
    kinds = defaultdict[Hashable, list[_Look]](list)
    for look in looks:
        kinds[kind(look)].append(look)
    usual = {
        key: _Look(
            median(look[0] for look in own), *Counter(n[1:] for n in own).most_common()[0][0]
        )
        for key, own in kinds.items()
        if key
    }
    return [usual.get(kind(look), look) for look in looks]


def _steps(sizes: list[float]) -> dict[float, float]:
    """Gather sizes round the commonest ones, and give the middle of each one's group."""
    left, steps = sorted(sizes), dict[float, float]()

    def near(size: float, reach: float) -> slice:
        return slice(bisect_left(left, size - reach), bisect(left, size + reach))

    while left:
        spans = (near(size, SAME_SIZE / 2) for size in left)
        middle = median(left[max(spans, key=lambda span: span.stop - span.start)])
        steps |= dict.fromkeys(left[own := near(middle, SAME_SIZE)], middle)
        del left[own]
    return steps
