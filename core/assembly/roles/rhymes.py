"""Verse that its shape did not give away: two columns that, once read, turn out to rhyme."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line, Role, Zone, ZoneKind

_NOT_LETTER = re.compile("[^ء-غف-ي]")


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
