"""Takes a second look into the cells of a table in which the detector found nothing."""

import re
from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.assembly.direction import with_direction
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.reading import confidence_of, read_piece, worth
from mirqam.core.cleanup import CleanPage
from mirqam.core.cleanup.raster import below, components, ranked
from mirqam.core.engines import registry
from mirqam.core.engines.protocol import Engine
from mirqam.core.geometry import Box, Track
from mirqam.core.layout.boxes import transposed
from mirqam.core.layout.lines.strips import plain_strip
from mirqam.core.layout.regions.rows import Row
from mirqam.core.page import Line, Zone

# In line heights.
INSET = 0.12  # Clear of the cell's rules.
SMALLEST_MARK = 0.09  # The side of a square of its area. A zero is larger, and most dirt smaller.
TALLEST = 1.4

LEAST_CONTRAST = 70
LEAST_CONFIDENCE = 0.6
_INDIC = re.compile("[١-٩]")


def with_cells_filled(page: CleanPage, zone: Zone, engine: Engine) -> Zone:
    """A lone zero or a dash is easily missed, and a table is no use without it."""
    heights = [track.height for line in zone.lines for track in line.tracks]
    if not zone.cells or not heights:
        return zone
    size, lines, filled = ranked(heights, 0.5), list(zone.lines), {line.cell for line in zone.lines}
    for index in (index for index in range(len(zone.cells)) if index not in filled):
        ink = _ink_in(page, zone.cells[index].box.grown(-round(INSET * size)), size)
        if ink is None or any(line.box.clipped(ink).area for line in lines):
            continue
        pieces = (read_piece(page, track, engine) for track in _tracks_through(ink, size))
        piece = max(pieces, key=worth, default=None)
        if piece and confidence_of(piece.chars) > LEAST_CONFIDENCE:
            lines.append(line_of(Row((piece,), index), registry.name_of(engine), True))
    lines = [_with_zero(line, zone) for line in lines]
    return with_direction(replace(zone, lines=tuple(sorted(lines, key=lambda n: n.cell or 0))))


def _with_zero(line: Line, table: Zone) -> Line:
    """Among Arabic-Indic figures, a dot that is alone in its cell is a zero."""
    if line.text not in (".", "•", "·", "◆") or not any(_INDIC.search(n.text) for n in table.lines):
        return line
    return replace(line, chars=(replace(line.chars[0], text="٠"),), read="٠")


def _ink_in(page: CleanPage, box: Box, size: float) -> Box | None:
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
    marks = [Box(*edge) for edge in edges[inside & (area > (SMALLEST_MARK * size) ** 2)].tolist()]
    return Box.around(marks).moved(box.left, box.top) if marks else None


def _tracks_through(ink: Box, size: float) -> list[Track]:
    """Level, or turned either way if the ink is too tall for that."""
    turned = ink.height > TALLEST * size
    box = transposed(ink) if turned else ink
    along, across = (float(box.left), float(box.right)), (box.centre[1],) * 2
    ways = () if box.height > TALLEST * size else (1, 3) if turned else (0,)
    return [Track(along, across, max(size, box.height), turns) for turns in ways]
