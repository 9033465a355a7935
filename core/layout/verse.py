"""Finds two-part verse, which looks like two columns but is read across."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, Span
from mirqam.core.layout.columns import EVEN, WIDEST_HALF
from mirqam.core.layout.page_types import Expect
from mirqam.core.layout.rows import Row, place_of
from mirqam.core.page import Char, Line, Role, Zone, ZoneKind
from mirqam.core.recognition.segments import split_at, wide_spaces

# In line heights.
NARROWEST_HALF = 2.5
SHORTEST_LONE_VERSE = 9
NARROWEST_CAESURA = 0.4
LONE_CAESURA = 0.85  # That of a verse with no other beside it.
# As shares of the row's width: how far the caesura may be from the middle.
OFF_CENTRE = {Expect.MAYBE: 0.09, Expect.OFTEN: 0.3}

_NOT_LETTER = re.compile("[^ء-غف-ي]")


def with_verses(rows: list[Row], expect: Expect) -> list[Row]:
    """The rows of a column, those that are verses with their caesura."""
    if expect is Expect.NEVER or not rows:
        return rows
    column = place_of(rows)
    verses = {row: verse for row in rows if (verse := _as_verse(row, OFF_CENTRE[expect]))}
    found = {row for row, verse in verses.items() if _stands_alone(verse, column, expect)}
    for upper, lower in pairwise(rows):
        pair = [verses[row] for row in (upper, lower) if row in verses and len(row.segments) > 1]
        if len(pair) == 2 and _are_alike(*pair):
            found |= {upper, lower}
    found |= {row for row in verses if any(_are_alike(verses[row], verses[v]) for v in found)}
    return [verses[row] if row in found else row for row in rows]


def _as_verse(row: Row, off_centre: float) -> Row | None:
    """The row parted at its widest gap near the middle, if it has one."""
    place, main = row.place, row.main
    shift = main.place.left - main.box.left
    spaces = {(s.left + shift, s.right + shift): s for s in wide_spaces(main, NARROWEST_CAESURA)}
    gaps = [
        g
        for g in (*row.gaps, *spaces)
        if abs(sum(g) / 2 - place.centre[0]) < off_centre * place.width
    ]
    if row.dotted or not gaps or not main.is_arabic:
        return None
    gap = max(gaps, key=_width)
    shortest, longest = sorted(np.divide((gap[0] - place.left, place.right - gap[1]), row.height))
    if shortest < NARROWEST_HALF or longest > WIDEST_HALF or _width(gap) > place.width / 2:
        return None
    halves = split_at(main, spaces[gap]) if gap in spaces else (main,)
    segments = (
        part for segment in row.segments for part in (halves if segment is main else (segment,))
    )
    return replace(row, segments=tuple(segments), caesura=gap)


def _stands_alone(verse: Row, column: Box, expect: Expect) -> bool:
    """Whether the row passes for a verse with no help from its neighbours."""
    own, place = _width(verse.caesura), verse.place
    spaces = [space.width for segment in verse.segments for space in wide_spaces(segment, 0)]
    other = max([*spaces, *(_width(gap) for gap in verse.gaps if gap != verse.caesura)], default=0)
    if expect is Expect.OFTEN:
        return own >= other
    centred = abs(place.centre[0] - column.centre[0]) < OFF_CENTRE[expect] * column.width
    # Justified prose in a narrow column has wide spaces too.
    justified = column.width < min(place.width + verse.height, WIDEST_HALF * verse.height)
    least = LONE_CAESURA * verse.height * (1 + justified)
    clear = max(least, 1.8 * other) < own < place.width / 4
    return centred and clear and place.width > SHORTEST_LONE_VERSE * verse.height


def _are_alike(first: Row, second: Row) -> bool:
    assert first.caesura and second.caesura
    shared = min(first.caesura[1], second.caesura[1]) - max(first.caesura[0], second.caesura[0])
    ends = np.abs(np.subtract(first.place, second.place)[::2]).max()
    return bool(shared > NARROWEST_CAESURA * first.height and ends < EVEN * first.height)


def _width(gap: Span | None) -> int:
    return gap[1] - gap[0] if gap else 0


def join_rhymes(zones: list[Zone]) -> list[Zone]:
    """Each such pair of columns becomes one zone."""
    joined: list[Zone] = []
    for zone in zones:
        if joined and _side_by_side(joined[-1], zone) and _rhyme(joined[-1], zone):
            right = joined.pop()
            lines = tuple(map(_joined, right.lines, zone.lines))
            zone = Zone(ZoneKind.TEXT, Box.around([right.box, zone.box]), lines, Role.VERSE)
        joined.append(zone)
    return joined


def _side_by_side(right: Zone, left: Zone) -> bool:
    plain = all(zone.kind is ZoneKind.TEXT and zone.role is Role.BODY for zone in (right, left))
    if not plain or len(right.lines) != len(left.lines) or len(left.lines) < 3:
        return False
    return all(
        second.box.right <= first.box.left
        and first.box.top < second.box.centre[1] < first.box.bottom
        for first, second in zip(right.lines, left.lines, strict=True)
    )


def _rhyme(right: Zone, left: Zone) -> bool:
    """Either the verses rhyme with each other, or the two halves of each do."""
    firsts, seconds = ([_rhyme_letter(line) for line in zone.lines] for zone in (right, left))
    schemes = pairwise(seconds), zip(firsts, seconds, strict=True)
    return any(np.mean([bool(a) and a == b for a, b in pairs]) > 0.6 for pairs in schemes)


def _rhyme_letter(line: Line) -> str:
    """The last letter that is not a long vowel."""
    return _NOT_LETTER.sub("", line.text).rstrip("اويى")[-1:]


def _joined(right: Line, left: Line) -> Line:
    box = Box.around([right.box, left.box])
    tab = Char(
        "\t", box._replace(left=left.box.right, right=max(right.box.left, left.box.right + 1))
    )
    chars, read = (*right.chars, tab, *left.chars), f"{right.read}\t{left.read}"
    return replace(
        right,
        box=box,
        chars=chars,
        read=read,
        starts_paragraph=True,
        tracks=right.tracks + left.tracks,
    )
