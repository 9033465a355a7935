"""Takes a second look into the cells of a table in which the detector found nothing."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.detection.cutting import cut_box
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box, BoxIndex, Track, transposed
from mirqam.core.image import below, components, ranked
from mirqam.core.layout.direction import with_direction
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import Row
from mirqam.core.page import Char, Line, Zone
from mirqam.core.recognition.reading import confidence_of, read_track, worth

# In line heights.
INSET = 0.12  # Clear of the cell's rules.
THIN = 0.3
TALLEST = 1.4
SMALLEST_MARK = 0.09  # The side of a square of its area. Most dirt is smaller.

DASH_SHAPE = 1.8  # Its width against its height.
LEAST_CONTRAST = 70
LEAST_CONFIDENCE = 0.6
GUESSED = 0.5  # The confidence of a sign that is known only by its shape.
INDIC_TWINS = dict.fromkeys("اIl|1", "١") | dict.fromkeys(".•·◆", "٠")
RINGS = frozenset("○◦oO")
_WESTERN_TWINS = dict.fromkeys("اIl|", "1")


def with_cells_filled(
    page: PageImage, zone: Zone, engine: Recogniser, zones: Sequence[Zone] = ()
) -> Zone:
    """Read the ink in a table's empty cells. The detector easily misses a lone zero or dash.

    What is in a line of any of the page's `zones` is not read a second time.
    """
    heights = [track.height for line in zone.lines for track in line.tracks]
    if not zone.cells or not heights:
        return zone
    size, lines, filled = ranked(heights, 0.5), list(zone.lines), {line.cell for line in zone.lines}
    boxes = [line.box for own in zones or [zone] for line in own.lines]
    read = BoxIndex(boxes)
    for index in (index for index in range(len(zone.cells)) if index not in filled):
        ink = ink_in(page, zone.cells[index].box.grown(-round(INSET * size)), size)
        if ink is None or any(boxes[n].clipped(ink).area for n in read.touching(ink)):
            continue
        segments = (read_track(page, track, engine) for track in _tracks_through(ink, size))
        segment = max(segments, key=worth, default=None)
        if segment and confidence_of(segment.chars) < LEAST_CONFIDENCE:
            guess = tuple(Char(sign, ink, GUESSED) for sign in _sign_shaped_like(ink, size))
            if guess or not segment.is_figure:  # A doubtful figure is better highlighted than lost.
                segment = replace(segment, chars=guess, box=ink)
        if segment and segment.chars:
            lines.append(line_of(Row((segment,), index), engine.name, True))
    lines.sort(key=lambda line: line.cell or 0)
    texts = defaultdict[int, list[str]](list)
    for line in zone.lines:
        texts[zone.cells[line.cell or 0].column].append(line.text)
    figures = (_as_figure(line, texts[zone.cells[line.cell or 0].column]) for line in lines)
    return with_direction(replace(zone, lines=tuple(figures)))


def ink_in(page: PageImage, box: Box, size: float) -> Box | None:
    """The box round the marks that lie wholly inside `box`, if there are any."""
    box = box.clipped(page.box)
    if min(box.width, box.height) < size / 2:
        return None
    grey = cut_box(page, box).image
    darkest = cv2.minMaxLoc(cv2.blur(grey, (3, 3)))[0]
    if 255 - darkest < LEAST_CONTRAST:
        return None
    left, top, width, height, area = components(below(grey, (255 + darkest) / 2))[1][1:].T
    edges = np.stack([left, top, left + width, top + height], axis=1)
    inside = (edges[:, :2] > 0).all(axis=1) & (edges[:, 2:] < (box.width, box.height)).all(axis=1)
    marks = [Box(*edge) for edge in edges[inside & (area > (SMALLEST_MARK * size) ** 2)].tolist()]
    return Box.around(marks).moved(box.left, box.top) if marks else None


def _sign_shaped_like(ink: Box, size: float) -> str:
    """Name a dot, dash or stroke by its shape, since the recogniser takes such marks for dirt."""
    width, height = ink.width / size, ink.height / size
    if max(width, height) < THIN:
        return "."
    if height < THIN and width < TALLEST:
        return "-"
    return "ا" if width < THIN and height < 1 else ""


def _as_figure(line: Line, texts: list[str]) -> Line:
    """Take a lone stroke, dot or ring for a digit, if its column holds figures."""
    if len(line.text) != 1:
        return line
    if line.text == "." and line.box.width > DASH_SHAPE * line.box.height:
        return replace(line, chars=(replace(line.chars[0], text="-"),), read="-")
    if line.text not in INDIC_TWINS and line.text not in RINGS:
        return line
    own = "".join(texts)
    indic = len(re.findall("[١-٩]", own)) > len(re.findall("[0-9]", own))
    figures = INDIC_TWINS if indic else _WESTERN_TWINS
    numbers = sum(any(map(str.isdigit, text)) for text in texts)
    if indic and numbers > sum(text in RINGS for text in texts):  # Or they are for ticking.
        figures = figures | dict.fromkeys(RINGS, "٥")
    if line.text not in figures or sum(map(str.isdigit, own)) < 2:
        return line
    figure, char = figures[line.text], line.chars[0]
    confidence = GUESSED if line.text in RINGS else char.confidence
    return replace(line, chars=(replace(char, text=figure, confidence=confidence),), read=figure)


def _tracks_through(ink: Box, size: float) -> list[Track]:
    """The tracks along which to read some ink: level, or turned either way if it is too tall."""
    turned = ink.height > TALLEST * size
    box = transposed(ink) if turned else ink
    along, across = (float(box.left), float(box.right)), (box.centre[1],) * 2
    ways = () if box.height > TALLEST * size else (1, 3) if turned else (0,)
    return [Track(along, across, max(size, box.height), turns) for turns in ways]
