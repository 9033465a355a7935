"""Keeps the user's work when a page or zone is read again."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, takewhile

import numpy as np
from rapidfuzz.distance import Levenshtein

from mirqam.core.editing.queries import with_notes
from mirqam.core.geometry import Box, Frame, share_inside
from mirqam.core.page import Line, Origin, Page, Tie, Zone, ZoneKind

UNREAD_KINDS = (ZoneKind.PICTURE, ZoneKind.IGNORE)
_WHOLE = 0.8  # The share of a line's box that holds all its letters.


def corrected_lines(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if line.touched]


def keep_in_zone(zone: Zone, kept: Sequence[Line]) -> Zone:
    """Put lines in the place of the fresh readings of the same ink."""
    if not kept:
        return zone
    placed: list[tuple[float, Line]] = []
    for line in kept:
        line = replace(line, cell=_cell_at(zone, line.box))
        same = [key for key, new in enumerate(zone.lines) if _same_ink(line.box, new.box)]
        place = same[0] if same else sum(_order(new) <= _order(line) for new in zone.lines) - 0.5
        if same and _has_ink(line) and line.box.centre[0] > zone.lines[same[0]].box.centre[0]:
            place -= 0.25  # Before whatever is left of the fresh line.
        if placed and not zone.cells:  # The user's lines never change places with each other.
            place = max(place, placed[-1][0])
        placed.append((place, line))
    fresh = [(key, left) for key, new in enumerate(zone.lines) if (left := _left_by(kept, new))]
    ordered = sorted([*fresh, *placed], key=lambda pair: (pair[1].cell or 0, pair[0]))
    return replace(zone, lines=tuple(line for _, line in ordered))


def keep_in_page(page: Page, kept: Sequence[Line]) -> Page:
    """Put kept lines into their zones. Those that lie in no text zone get a new one."""
    if not kept:
        return page
    homes = [_home_of(line, page) for line in kept]
    zones = []
    for key, zone in enumerate(page.zones):
        own = [line for line, home in zip(kept, homes, strict=True) if home == key]
        own = [_unignored(line, ignored_boxes(page, zone)) or line for line in own]
        others = [line for line, home in zip(kept, homes, strict=True) if home != key]
        fresh = tuple(filter(None, (_left_by(others, line) for line in zone.lines)))
        zones.append(keep_in_zone(replace(zone, lines=fresh), own))
    for home, run in groupby(zip(kept, homes, strict=True), key=lambda pair: pair[1]):
        if home is None:
            strays = tuple(replace(line, cell=None) for line, _ in run)
            box = Box.around(line.box for line in strays)
            zones.insert(place_for(zones, box), Zone(ZoneKind.TEXT, box, strays))
    return replace(page, zones=tuple(zones))


def zones_fit(page: Page, kept: Sequence[Line]) -> bool:
    """Whether the page's zones hold each of these lines whole, and all of them in their order."""
    places = []
    for line in kept:
        if (home := _home_of(line, page)) is None:
            return False
        zone = page.zones[home]
        cell = _cell_at(zone, line.box)
        if share_inside(line.box, zone.box if cell is None else zone.cells[cell].box) < _WHOLE:
            return False
        if _unignored(line, ignored_boxes(page, zone)) is None:
            return False
        places.append((home, cell or 0))
    return places == sorted(places)


def words_outside(line: Line, box: Box) -> Line | None:
    """The line less the words that a box covers. Their queries pass to the nearest word."""
    words = [word for word in line.words if not box.contains(*word.box.centre)]
    if len(words) == len(line.words) or not words:
        return line if words else None
    kept = [index for word in words for index in range(word.start, word.end + 1)][:-1]
    ink = Box.around(word.box for word in words)
    narrowed = line.box._replace(left=ink.left, right=ink.right)
    chars = tuple(line.chars[index] for index in kept)
    rest = replace(line, box=narrowed, chars=chars, read=_read_as(line, set(kept)))
    for start, _, note in line.queries:
        if start not in kept:
            rest = with_notes(rest, bisect_left(kept, start), [note])
    return rest


def words_beside(line: Line, kept: Iterable[Line]) -> Line | None:
    """The line less the words that kept lines on the same row have already."""
    left: Line | None = line
    for other in kept:
        if left and _same_row(other.box, line.box) and _has_ink(other):
            left = words_outside(left, other.box)
    return left


def ignored_boxes(page: Page, zone: Zone) -> list[Box]:
    """The boxes of the ignore zones that take words from this zone: the smaller ones."""
    ignored = (other.box for other in page.zones if other.kind is ZoneKind.IGNORE)
    return [box for box in ignored if box.area < zone.box.area]


def place_for(zones: Sequence[Zone], box: Box) -> int:
    """Where a new zone goes in reading order: down each column, and columns from right to left."""
    boxes = {k: zone.box for k, zone in enumerate(zones) if zone.kind is not ZoneKind.IGNORE}
    column = [k for k, own in boxes.items() if own.left < box.right and box.left < own.right]
    earlier = [k for k in column if boxes[k].centre[1] <= box.centre[1]]
    later = [k for k in column if k not in earlier]
    right = [k for k, own in boxes.items() if own.centre[0] >= box.right and own.top < box.bottom]
    titles = takewhile(lambda k: boxes[k].bottom <= box.top, boxes)
    place = max([*titles, *earlier, *right], default=-1) + 1
    return min([place, *later]) if not right else place


def carry_over(old_pages: Iterable[Page], frames: Sequence[Frame]) -> list[list[Line]]:
    """For each new frame of a scan, the corrected lines that lie in it, in its pixels."""
    carried: list[list[Line]] = [[] for _ in frames]
    for old in old_pages:
        for line in corrected_lines(old.lines):
            box = old.frame.box_to_source(line.box)
            _, best = max((frame.box_from_source(box).area, k) for k, frame in enumerate(frames))
            carried[best].append(_reframe(line, old.frame, frames[best]))
    return carried


def _read_as(line: Line, kept: set[int]) -> str:
    """The part of `line.read` that belongs to these characters."""
    read = ""
    for edit in Levenshtein.opcodes(line.read, line.text):
        for step, letter in enumerate(line.read[edit.src_start : edit.src_end]):
            place = edit.dest_start + step * (edit.tag != "delete")
            read += letter * (min(place, len(line.chars) - 1) in kept)
    return read


def _unignored(line: Line, boxes: Iterable[Box]) -> Line | None:
    """The line less the words that the boxes cover, or None if the user has worked on one."""
    for box in boxes:
        covered = [word for word in line.words if box.contains(*word.box.centre)]
        chars = (char for word in covered for char in word.chars)
        if any(line.checked or char.touched for char in chars):
            return None
        if covered and (rest := words_outside(line, box)):
            line = rest
    return line


def _reframe(line: Line, old: Frame, new: Frame) -> Line:
    if old == new:
        return line
    between = Frame(old.size, new.size, tuple((new.matrix @ np.linalg.inv(old.matrix)).flat))
    chars = tuple(replace(char, box=between.box_from_source(char.box)) for char in line.chars)
    moved = between.box_from_source
    ties = tuple(Tie(*(moved(box) if box.area else box for box in tie)) for tie in line.ties)
    return replace(line, box=moved(line.box), chars=chars, ties=ties)


def _home_of(line: Line, page: Page) -> int | None:
    """The text zone that has most of the line; of two that have all of it, the smaller."""
    shares = (
        (round(share_inside(line.box, zone.box), 1), -zone.box.area, key)
        for key, zone in enumerate(page.zones)
        if zone.kind not in UNREAD_KINDS
    )
    share, _, best = max(shares, default=(0, 0, 0))
    return best if share > 0.3 else None


def _left_by(kept: Sequence[Line], fresh: Line) -> Line | None:
    """A fresh line without the words that kept lines have already, so that none comes twice."""
    same = (line for line in kept if _same_ink(line.box, fresh.box) and _has_ink(line))
    return None if any(_is_most_of(line, fresh) for line in same) else words_beside(fresh, kept)


def _has_ink(line: Line) -> bool:
    """Whether a line stands for print on the page, and was not typed in from nothing."""
    return bool(line.read) or any(char.origin is not Origin.TYPED for char in line.chars)


def _is_most_of(line: Line, fresh: Line) -> bool:
    """Whether a kept line covers most of a fresh one, by its width or by what was read."""
    return line.box.width > 0.6 * fresh.box.width or len(line.read) > 0.6 * len(fresh.text)


def _same_row(one: Box, other: Box) -> bool:
    shared = one.clipped(other)
    return shared.width > 0 and shared.height > 0.6 * min(one.height, other.height)


def _same_ink(one: Box, other: Box) -> bool:
    return max(share_inside(one, other), share_inside(other, one)) > 0.6


def _order(line: Line) -> tuple[int, float]:
    return line.cell or 0, line.box.centre[1]


def _cell_at(zone: Zone, box: Box) -> int | None:
    cells = range(len(zone.cells))
    return max(cells, key=lambda key: share_inside(box, zone.cells[key].box), default=None)
