"""Gives ink that was left out its place: in a line, a paragraph or a cell, or as a picture."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.editing.corrections import UNREAD_KINDS, keep_in_zone
from mirqam.core.editing.roles import runs_on
from mirqam.core.editing.zones import add_zone, replace_zone
from mirqam.core.geometry import Box, share_inside, shared_width
from mirqam.core.image import Pixels, components, dilated, mask_of
from mirqam.core.page import Char, Line, Page, Word, Zone, ZoneKind

_SAME_TYPE = 2.5  # The most by which the heights of a line and a word of it differ.
_OVER = 0.5  # Of some ink, for it to lie over a line.
_DRAWING_REACH, _PEN_LIFT = 10, 1.0  # In line heights: from its outline, and between its strokes.
_LEAST_INK = 60  # In grey levels from the paper, in any channel.


def with_ink_read(page: Page, ink: Box, room: Box, lines: Sequence[Line]) -> tuple[Page, int]:
    """Put the lines that were read in the `room` round some ink. Also returns their zone's number.

    They count as the user's, or a new reading would lose them again.
    """
    if (number := _home_of(page, ink)) is None:
        page, number = add_zone(page, ZoneKind.TEXT, room)
    zone = page.zones[number]
    if zone.cells:
        zone = keep_in_zone(zone, [replace(line, rearranged=True) for line in lines])
    elif old := _line_at(zone, ink):
        new = _with_words(old, [word for line in lines for word in line.words])
        zone = replace(zone, lines=tuple(new if line is old else line for line in zone.lines))
    else:
        zone = _with_lines(zone, lines)
    return without_ink(replace_zone(page, number, zone), ink), number


def without_ink(page: Page, ink: Box) -> Page:
    """The page without the outlines of unread ink that lie in a box."""
    return replace(page, unread=tuple(box for box in page.unread if box.clipped(ink) != box))


def drawing_round(page: Page, pixels: Pixels, ink: Box) -> Box:
    """Box the whole signature or emblem that some unread ink is a part of.

    A picture takes the words under it, so the box stops at their lines.
    """
    taken = [line.box for line in page.lines]
    taken += [zone.box for zone in page.zones if zone.kind is not ZoneKind.TEXT]
    if any(box.contains(*ink.centre) for box in taken):  # As in a table's cell.
        return ink
    size = float(np.median([line.box.height for line in page.lines] or [ink.height]))
    drawing = _with_joined_strokes(ink, pixels, taken, size)
    for box in sorted(taken, key=lambda box: -box.clipped(drawing).area):
        drawing = _clear_of(box, drawing, ink)
    return drawing


def _with_joined_strokes(ink: Box, pixels: Pixels, taken: list[Box], size: float) -> Box:
    """Grow a box round the strokes that run on from it, outside the `taken` boxes."""
    room = ink.grown(round(_DRAWING_REACH * size)).clipped(Box.of_image(pixels))
    colours, origin = np.atleast_3d(pixels[room.slices]), (-room.left, -room.top)
    marked = abs(colours - np.median(colours, axis=(0, 1))).max(axis=2) > _LEAST_INK
    for box in taken:
        marked[box.grown(round(size / 8)).clipped(room).moved(*origin).slices] = False
    labels = components(dilated(mask_of(marked), _PEN_LIFT * size))[0] * marked
    joined = marked & np.isin(labels, labels[ink.moved(*origin).slices])
    x, y, width, height = cv2.boundingRect(mask_of(joined))
    strokes = Box(x, y, x + width, y + height).moved(room.left, room.top)
    return Box.around([ink, strokes]) if strokes.area else ink


def _clear_of(taken: Box, drawing: Box, ink: Box) -> Box:
    """The part of a drawing, on one side of a box, that has the most of its `ink`."""
    if not taken.clipped(drawing).area:
        return drawing
    sides = (
        drawing._replace(left=taken.right),
        drawing._replace(top=taken.bottom),
        drawing._replace(right=taken.left),
        drawing._replace(bottom=taken.top),
    )
    return max(sides, key=lambda side: (share_inside(ink, side), side.area))


def _home_of(page: Page, ink: Box) -> int | None:
    """The zone that has the ink in a cell, or in or between its lines."""
    near = (n for n, z in enumerate(page.zones) if z.box.contains(*ink.centre) or _line_at(z, ink))
    number = min(near, key=lambda n: page.zones[n].box.area, default=None)
    if number is None or (zone := page.zones[number]).kind in UNREAD_KINDS:
        return None
    if zone.cells:
        return number if any(cell.box.contains(*ink.centre) for cell in zone.cells) else None
    shares = (max(share_inside(ink, n.box), share_inside(n.box, ink)) for n in zone.lines)
    return number if _line_at(zone, ink) or max(shares, default=0) < _OVER else None


def _with_lines(zone: Zone, lines: Sequence[Line]) -> Zone:
    """Add lines. If they begin a paragraph it is in doubt, since nothing has judged its role."""
    zone = keep_in_zone(zone, [replace(line, rearranged=True) for line in lines])
    own = list(zone.lines)
    for key, line in enumerate(own):
        if lines and line.box == lines[0].box:
            starts = not runs_on(own, [zone.role] * len(own), key)
            own[key] = replace(line, starts_paragraph=starts, block_confidence=float(not starts))
    return replace(zone, lines=tuple(own))


def _line_at(zone: Zone, ink: Box) -> Line | None:
    """The line that has the ink in a gap, or just beyond one of its ends."""

    def has_it(box: Box) -> bool:
        alike = max(box.height, ink.height) < _SAME_TYPE * min(box.height, ink.height)
        level = box.top < ink.centre[1] < box.bottom
        return alike and level and shared_width(box, ink) > -box.height

    lines = (line for line in zone.lines if line.words and has_it(line.box))
    return min(lines, key=lambda line: abs(line.box.centre[1] - ink.centre[1]), default=None)


def _with_words(line: Line, words: list[Word]) -> Line:
    """Put words beside the nearest one of the line, unless it has them already."""
    words = [w for w in words if not any(own.box.contains(*w.box.centre) for own in line.words)]
    if not words:
        return line
    box = Box.around(word.box for word in words)
    near = max(line.words, key=lambda word: shared_width(word.box, box))
    first = (box.centre[0] < near.box.centre[0]) == is_left_to_right(line.text)
    chars = [char for word in words for char in (*word.chars, Char(" ", word.chars[-1].box))]
    at, added = (near.start, chars) if first else (near.end, [chars[-1], *chars[:-1]])
    whole = *line.chars[:at], *added, *line.chars[at:]
    read = "".join(char.text for char in whole) if line.read == line.text else line.read
    box = Box.around((line.box, box))
    return replace(line, box=box, chars=whole, read=read, checked=False, rearranged=True)
