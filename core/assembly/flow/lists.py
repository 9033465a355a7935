"""Finds the items of lists. A number opens one if it is in a run, or is set off from its text."""

import re
import string
from collections.abc import Iterator, Sequence
from itertools import pairwise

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
_OUTLINE = re.compile(r"(\d\d?([.-])\d\d?(?:\2\d\d?){0,4})( ?[.)-]|)(?:\s+(?=\S)|(?=[ء-ي]{2}))")
_LETTERS = {
    Numbering.ABJAD: "أبجدهوزحطيكلمنسعفصقرشتثخذضظغ",
    Numbering.ALPHABET: "أبتثجحخدذرزسشصضطظعغفقكلمنهوي",
    Numbering.LOWER: string.ascii_lowercase,
    Numbering.UPPER: string.ascii_uppercase,
}
_DASH_REACH, _NUMBER_REACH = 4, 80  # In lines, from one item to the next.
_SET_OFF = 0.6  # Ems.


def with_items(
    pages: Sequence[Sequence[Printed]], roles: Sequence[Role] = (Role.BODY,)
) -> list[list[Printed]]:
    """Make each list item a passage of its own, with its marker taken out of its text."""
    passages = [part for page in pages for part in page if isinstance(part, Passage)]
    openings = iter(_openings([part for part in passages if part.role in roles]))
    done: list[list[Printed]] = []
    for page in pages:
        done.append(parts := list[Printed]())
        for part in page:
            if isinstance(part, Passage) and part.role in roles:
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
        while path and _outranks(marker, path[-1].marker):
            path.pop()
        depth = next((n for n, old in enumerate(path) if _are_alike(old.marker, marker)), len(path))
        if depth < len(path) and _follows(path[depth].items[-1].marker, marker):
            del path[depth + 1 :]
            path[depth].items.append(item)
        else:
            path[depth:] = [ItemList([item])]
            (path[depth - 1].items[-1].sublists if depth else outermost).append(path[depth])
    return outermost


def _add_items(
    parts: list[Printed], passage: Passage, openings: Iterator[tuple[Marker, int] | None]
) -> None:
    for place, line in enumerate(passage.lines):
        last = parts[-1] if parts and isinstance(parts[-1], Passage) else None
        if opening := next(openings):
            parts.append(Passage([line.part(opening[1])], passage.reflow, opening[0]))
        elif (
            last
            and (place or (last.role is line.role and _hangs(last, line)))
            and not _stands_apart(last.lines[-1], line)
        ):
            last.lines.append(line)
        else:
            parts.append(Passage([line], passage.reflow))


def _stands_apart(before: Paragraph, line: Paragraph) -> bool:
    """Whether a line opens a paragraph with a sign that stays text, such as a box to tick."""
    if any(_markers(line.text)):
        return _may_end(before) or (bool(_OUTLINE.match(line.text)) and any(_markers(before.text)))
    return line.text.startswith(tuple(_BOXES))


def _may_end(line: Paragraph) -> bool:
    return line.ends_sentence or line.fit.fill < FULL


def _hangs(item: Passage, line: Paragraph) -> bool:
    """Whether a line is the indented rest of the item above it."""
    return bool(item.marker) and not _may_end(item.lines[-1]) and line.fit.indent > 0.3


def _openings(passages: Sequence[Passage]) -> list[tuple[Marker, int] | None]:
    """For each line, the marker that opens it and where its text starts."""
    found: list[tuple[Marker, int] | None] = []
    latest: dict[object, tuple[int, Marker, int]] = {}
    last: tuple[int, Marker, int] | None = None
    lone: dict[int, tuple[Marker, int]] = {}
    backwards = _counts_backwards([line.text for one in passages for line in one.lines])
    for lines in (passage.lines for passage in passages):
        may_open = True
        for line in lines:
            place, markers = len(found), list(_markers(line.text, backwards))
            found.append(None)
            for marker, end in markers:
                if marker.sign in _BULLETS:
                    found[place] = marker, end
                elif may_open:
                    reach = _DASH_REACH if marker.sign in _DASHES else _NUMBER_REACH
                    old = latest.get(_kind(marker))
                    if old and place - old[0] <= reach and _follows(old[1], marker):
                        opens = found[old[0]] or (old[1].number == 1 and not marker.backwards)
                        if marker.joint == "." and not (opens or old[0] in lone):
                            continue  # They may be decimals, such as 1.5 and 2.5.
                        found[old[0]] = found[old[0]] or old[1:]
                        found[place] = found[place] or (marker, end)
                    if last and place - last[0] <= reach and _is_first_under(last[1], marker):
                        found[last[0]], found[place] = found[last[0]] or last[1:], (marker, end)
                    last = latest[_kind(marker)] = place, marker, end
            if may_open and markers and _is_set_off(line, markers[0][1]):
                lone[place] = markers[0]
            may_open = bool(markers) or _may_end(line)
    return [opening or lone.get(place) for place, opening in enumerate(found)]


def _counts_backwards(texts: Sequence[str]) -> bool:
    """Whether an outline puts an item's own number first, as Word does in text from the right."""
    outline, steps = list(filter(_OUTLINE.match, texts)), []
    for backwards in (False, True):
        markers = (marker for text in outline for marker, _ in _markers(text, backwards))
        steps.append(sum(_follows(one, other) for one, other in pairwise(markers)))
    return steps[1] > steps[0]


def _is_first_under(parent: Marker, marker: Marker) -> bool:
    return marker.number == 1 and marker.parents == (*parent.parents, parent.number)


def _kind(marker: Marker) -> object:
    return marker._replace(number=0, sign="")


def _is_set_off(line: Paragraph, end: int) -> bool:
    """Whether the text after a marker stands further from it than a word would."""
    label = len(line.text[:end].rstrip())
    if "\t" in line.text[label:end] or not line.imprint:
        return "\t" in line.text[label:end]
    edges = line.imprint.edges[-len(line.text) :]
    marker, text = edges[:label], edges[end:]
    gap = max(marker[:, 0].min() - text[:, 1].max(), text[:, 0].min() - marker[:, 1].max())
    return bool(gap > _SET_OFF * (line.imprint.em or line.imprint.box.height))


def _markers(text: str, backwards: bool = False) -> Iterator[tuple[Marker, int]]:
    """Each marker that a line's start may be. An Arabic letter has a place in two orders."""
    if found := _BULLET.match(text):
        yield Marker(Numbering.BULLET, 0, "", found[1] or found[2], ""), found.end()
    elif found := _OUTLINE.match(text):
        sign, joint, after = found.groups()
        parts, zeros = sign.split(joint), {zero_of(digit) for digit in sign.replace(joint, "")}
        family = BY_ZERO.get(zeros.pop())
        if family and not zeros and all(int(part[0]) for part in parts):
            *parents, number = map(int, parts[:: -1 if backwards else 1])
            marker = Marker(family, number, "", sign, after.strip(), tuple(parents), joint)
            yield marker._replace(backwards=backwards), found.end()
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
    is_as_deep = len(one.parents) == len(other.parents)
    return same and is_as_deep and (one.before, one.after) == (other.before, other.after)


def _outranks(one: Marker, other: Marker) -> bool:
    """Whether a number stands higher in an outline than one before it, as 2 does after 1.3."""
    is_higher = one.numbering is other.numbering and len(one.parents) < len(other.parents)
    return is_higher and (bool(one.parents) or one.number > 1)


def _follows(one: Marker, other: Marker) -> bool:
    if one.numbering is not other.numbering or one.parents != other.parents:
        return False
    return (
        one.sign == other.sign
        if one.numbering is Numbering.BULLET
        else other.number == one.number + 1
    )
