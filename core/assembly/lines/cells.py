"""Takes a second look into the cells of a table in which the detector found nothing."""

import re
from collections import defaultdict
from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.assembly.direction import with_direction
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.reading import confidence_of, read_piece, worth
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.cleanup.raster import below, components, ranked
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box, Track
from mirqam.core.layout.boxes import BoxIndex, transposed
from mirqam.core.layout.lines.strips import plain_strip
from mirqam.core.layout.regions.rows import Row
from mirqam.core.page import Char, Line, Zone

# In line heights.
INSET = 0.12  # Clear of the cell's rules.
SMALLEST_MARK = 0.09  # The side of a square of its area. Most dirt is smaller.
THIN = 0.3
TALLEST = 1.4

DASH_SHAPE = 1.8  # Its width against its height.
LEAST_CONTRAST = 70
LEAST_CONFIDENCE = 0.6
GUESSED = 0.5  # The confidence of a sign that is known only by its shape.
_WESTERN_TWINS = dict.fromkeys("اIl|", "1")
_INDIC_TWINS = dict.fromkeys("اIl|1", "١") | dict.fromkeys(".•·◆", "٠")
RINGS = frozenset("○◦oO")
TWINS = RINGS.union(_INDIC_TWINS, "ه")  # What a lone figure may be read as.


def with_cells_filled(page: CleanPage, zone: Zone, engine: Recogniser) -> Zone:
    """A lone zero or a dash is easily missed, and a table is no use without it."""
    heights = [track.height for line in zone.lines for track in line.tracks]
    if not zone.cells or not heights:
        return zone
    size, lines, filled = ranked(heights, 0.5), list(zone.lines), {line.cell for line in zone.lines}
    read = BoxIndex(line.box for line in lines)
    for index in (index for index in range(len(zone.cells)) if index not in filled):
        ink = ink_in(page, zone.cells[index].box.grown(-round(INSET * size)), size)
        if ink is None or any(lines[n].box.clipped(ink).area for n in read.touching(ink)):
            continue
        pieces = (read_piece(page, track, engine) for track in _tracks_through(ink, size))
        piece = max(pieces, key=worth, default=None)
        if piece and confidence_of(piece.chars) < LEAST_CONFIDENCE:
            guess = tuple(Char(sign, ink, GUESSED) for sign in _sign_shaped_like(ink, size))
            if guess or not piece.is_figure:  # A doubtful figure is better highlighted than lost.
                piece = replace(piece, chars=guess, box=ink)
        if piece and piece.chars:
            lines.append(line_of(Row((piece,), index), engine.name, True))
    lines.sort(key=lambda line: line.cell or 0)
    texts = defaultdict[int, list[str]](list)
    for line in zone.lines:
        texts[zone.cells[line.cell or 0].column].append(line.text)
    figures = (_as_figure(line, texts[zone.cells[line.cell or 0].column]) for line in lines)
    return with_direction(replace(zone, lines=tuple(figures)))


def _sign_shaped_like(ink: Box, size: float) -> str:
    """The recogniser has learnt to pass over such marks, which elsewhere are rules and dirt."""
    width, height = ink.width / size, ink.height / size
    if max(width, height) < THIN:
        return "."
    if height < THIN and width < TALLEST:
        return "-"
    return "ا" if width < THIN and height < 1 else ""


def _as_figure(line: Line, texts: list[str]) -> Line:
    """In a column of figures a stroke is a one; among Arabic-Indic ones, a dot 0 and a ring 5."""
    if len(line.text) != 1:
        return line
    if line.text == "." and line.box.width > DASH_SHAPE * line.box.height:
        return replace(line, chars=(replace(line.chars[0], text="-"),), read="-")
    if line.text not in TWINS:
        return line
    own = "".join(texts)
    indic = len(re.findall("[١-٩]", own)) > len(re.findall("[0-9]", own))
    figures = _INDIC_TWINS if indic else _WESTERN_TWINS
    numbers = sum(any(map(str.isdigit, text)) for text in texts)
    if indic and numbers > sum(text in RINGS for text in texts):  # Or they are for ticking.
        figures = figures | dict.fromkeys(RINGS, "٥")
    if line.text not in figures or sum(map(str.isdigit, own)) < 2:
        return line
    figure, char = figures[line.text], line.chars[0]
    confidence = GUESSED if line.text in RINGS else char.confidence
    return replace(line, chars=(replace(char, text=figure, confidence=confidence),), read=figure)


def ink_in(page: CleanPage, box: Box, size: float, smallest: float = SMALLEST_MARK) -> Box | None:
    """Round the marks that lie wholly inside the box."""
    box = box.clipped(page.box)
    if min(box.width, box.height) < size / 2:
        return None
    grey = plain_strip(page, box).image
    darkest = cv2.minMaxLoc(cv2.blur(grey, (3, 3)))[0]
    if 255 - darkest < LEAST_CONTRAST:
        return None
    left, top, width, height, area = components(below(grey, (255 + darkest) / 2))[1][1:].T
    edges = np.stack([left, top, left + width, top + height], axis=1)
    inside = (edges[:, :2] > 0).all(axis=1) & (edges[:, 2:] < (box.width, box.height)).all(axis=1)
    marks = [Box(*edge) for edge in edges[inside & (area > (smallest * size) ** 2)].tolist()]
    return Box.around(marks).moved(box.left, box.top) if marks else None


def _tracks_through(ink: Box, size: float) -> list[Track]:
    """Level, or turned either way if the ink is too tall for that."""
    turned = ink.height > TALLEST * size
    box = transposed(ink) if turned else ink
    along, across = (float(box.left), float(box.right)), (box.centre[1],) * 2
    ways = () if box.height > TALLEST * size else (1, 3) if turned else (0,)
    return [Track(along, across, max(size, box.height), turns) for turns in ways]
