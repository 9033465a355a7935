"""Finds the items of lists. A number opens one only in a run, so that no number ever changes."""

import re
import string
from collections.abc import Iterator, Sequence

from mirqam.core.assembly.flow.blocks import (
    BY_ZERO,
    Item,
    ItemList,
    Marker,
    Numbering,
    Paragraph,
    zero_of,
)
from mirqam.core.assembly.flow.page import FULL, Passage, Printed
from mirqam.core.page import Role

_BULLETS, _DASHES, _BOXES = "•◦▪▫●○■◆◇❖➢►‣", "-–—*", "☐☑☒□✓✔✗"
_BULLET = re.compile(rf"([{_BULLETS}])\s*(?=\S)|([{_DASHES}])\s+(?=\S)")
_NUMBER = re.compile(r"(\(?)(\d{1,4}|[A-Za-z]|[ء-ي]ـ?) ?([-–—.)])(?:\s+|(?=[ء-ي]{2}))(?=[^\d\s])")
_OUTLINE = re.compile(r"\d{1,2}(?:[.-]\d{1,2})+[.)-]? ")
_LETTERS = {
    Numbering.ABJAD: "أبجدهوزحطيكلمنسعفصقرشتثخذضظغ",
    Numbering.ALPHABET: "أبتثجحخدذرزسشصضطظعغفقكلمنهوي",
    Numbering.LOWER: string.ascii_lowercase,
    Numbering.UPPER: string.ascii_uppercase,
}
_DASH_REACH, _NUMBER_REACH = 4, 80  # In lines, from one item to the next.


def with_items(pages: Sequence[Sequence[Printed]]) -> list[list[Printed]]:
    """Make each list item a passage of its own, with its marker taken out of its text."""
    openings = iter(_openings([part for page in pages for part in page if _is_prose(part)]))
    done: list[list[Printed]] = []
    for page in pages:
        done.append(parts := list[Printed]())
        for part in page:
            if isinstance(part, Passage) and _is_prose(part):
                _add_items(parts, part, openings)
            else:
                parts.append(part)
    return done


def nested(items: Sequence[tuple[Marker, Paragraph]]) -> list[ItemList]:
    """Gather consecutive items into lists. A new kind of marker starts a list in the last item."""
    outermost: list[ItemList] = []
    path: list[ItemList] = []
    for marker, paragraph in items:
        item = Item(marker, paragraph, [])
        if (
            path
            and path[0].right_to_left != paragraph.right_to_left
            and not _are_alike(path[-1].marker, marker)
        ):
            path.clear()
        depth = next((n for n, old in enumerate(path) if _are_alike(old.marker, marker)), len(path))
        if depth < len(path) and _follows(path[depth].items[-1].marker, marker):
            del path[depth + 1 :]
            path[depth].items.append(item)
        else:
            path[depth:] = [ItemList([item])]
            (path[depth - 1].items[-1].sublists if depth else outermost).append(path[depth])
    return outermost


def _is_prose(part: Printed) -> bool:
    return isinstance(part, Passage) and part.role is Role.BODY


def _add_items(
    parts: list[Printed], passage: Passage, openings: Iterator[tuple[Marker, int] | None]
) -> None:
    for place, line in enumerate(passage.lines):
        last = parts[-1] if parts and isinstance(parts[-1], Passage) else None
        if opening := next(openings):
            parts.append(Passage([line.part(opening[1])], passage.reflow, opening[0]))
        elif last and (place or _hangs(last, line)) and not _stands_apart(last.lines[-1], line):
            last.lines.append(line)
        else:
            parts.append(Passage([line], passage.reflow))


def _stands_apart(before: Paragraph, line: Paragraph) -> bool:
    """Whether a line opens a paragraph with a sign that stays text, such as a box to tick."""
    is_outline = bool(_OUTLINE.match(line.text))
    if is_outline or any(_markers(line.text)):
        return _may_end(before) or (is_outline and _is_numbered(before))
    return line.text.startswith(tuple(_BOXES))


def _is_numbered(line: Paragraph) -> bool:
    return bool(_OUTLINE.match(line.text)) or any(_markers(line.text))


def _may_end(line: Paragraph) -> bool:
    return line.ends_sentence or line.fit.fill < FULL


def _hangs(item: Passage, line: Paragraph) -> bool:
    """Whether a line is the indented rest of the item above it."""
    return bool(item.marker) and not _may_end(item.lines[-1]) and line.fit.indent > 0.3


def _openings(passages: Sequence[Printed]) -> list[tuple[Marker, int] | None]:
    """For each line, the marker that opens it and where its text starts."""
    found: list[tuple[Marker, int] | None] = []
    latest: dict[object, tuple[int, Marker, int]] = {}
    for lines in (passage.lines for passage in passages if isinstance(passage, Passage)):
        may_open = True
        for line in lines:
            place, markers = len(found), list(_markers(line.text))
            found.append(None)
            for marker, end in markers:
                if marker.sign in _BULLETS:
                    found[place] = marker, end
                elif may_open:
                    reach = _DASH_REACH if marker.sign in _DASHES else _NUMBER_REACH
                    kind = marker.numbering, marker.before, marker.after
                    old = latest.get(kind)
                    if old and place - old[0] <= reach and _follows(old[1], marker):
                        found[old[0]] = found[old[0]] or old[1:]
                        found[place] = found[place] or (marker, end)
                    latest[kind] = place, marker, end
            may_open = bool(markers) or _may_end(line)
    return found


def _markers(text: str) -> Iterator[tuple[Marker, int]]:
    """Each marker that a line's start may be. An Arabic letter has a place in two orders."""
    if found := _BULLET.match(text):
        yield Marker(Numbering.BULLET, 0, "", found[1] or found[2], ""), found.end()
    elif (found := _NUMBER.match(text)) and (not found[1] or found[3] == ")"):
        before, sign, after = found.groups()
        if not sign.isdecimal():
            letter = sign[0].replace("ا", "أ")
            for numbering, order in _LETTERS.items():
                if letter in order:
                    yield (
                        Marker(numbering, order.index(letter) + 1, before, sign, after),
                        found.end(),
                    )
        elif int(sign[0]) and (family := BY_ZERO.get(zero_of(sign))):
            yield Marker(family, int(sign), before, sign, after), found.end()


def _are_alike(one: Marker, other: Marker) -> bool:
    if Numbering.BULLET in (one.numbering, other.numbering):
        return one.sign == other.sign
    arabic = {one.numbering, other.numbering} == {Numbering.ABJAD, Numbering.ALPHABET}
    same = one.numbering is other.numbering or arabic
    return same and (one.before, one.after) == (other.before, other.after)


def _follows(one: Marker, other: Marker) -> bool:
    if one.numbering is not other.numbering:
        return False
    return (
        one.sign == other.sign
        if one.numbering is Numbering.BULLET
        else other.number == one.number + 1
    )
