"""Finds the ink that no character, rule or picture accounts for, so that no gap is silent.

Each detected line is searched for ink between its characters, and then the rest of the page for
marks of a letter's size. The recogniser is asked about whatever may be dirt or an ornament.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import chain, islice
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.detection.cutting import cut_track, line_of_track, track_of
from mirqam.core.detection.ink import off_ground
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.geometry import (
    Box,
    BoxIndex,
    share_inside,
    shared_width,
    touching_groups,
    transposed,
)
from mirqam.core.image import (
    Grey,
    Ints,
    Pixels,
    Reals,
    above,
    as_bytes,
    below,
    closed,
    dilated,
    ranked,
    shrink,
)
from mirqam.core.page import Line, Page, ZoneKind
from mirqam.core.recognition.reading import legibility

FEWEST_ROWS = 16  # To a line, in the reduced page that is searched.

# In line heights.
RULE_WIDTH = 0.24
MARK_ROOM = 0.5  # Over and under a line together, for its vowel marks.
BASELINE = 0.2  # Under a line's middle. Lower down are only tails and marks.
WORD_GAP, DIGIT_GAP = 0.6, 0.5
WIDEST_EDGE = 0.45  # Of a character, outside its box.
BAR = 0.9, 0.35  # What is taller and narrower is the side of a badge or a frame.
ORNAMENT = 0.6  # A row of flowers or a swelled rule is no taller.
SMALLEST_LETTER, TALLEST_LETTER = 0.25, 3
SMALLEST_DIGIT, NOTE_MARK = 0.08, 0.18
TITLE = DRAWING = 1.5
COLUMN_REACH = 2
LONG = 6  # A sure line of this length is no ornament.

FINER = 3  # A title against its fine print, and that print's length against its height.
FAINT, PALE, PLAIN = 0.3, 0.55, 0.7  # Against the contrast of the line's own type.
LEAST_CONTRAST, LEAST_STEP = 16, 60  # In grey levels: of ink in a line, and of edges elsewhere.

INTRICATE = 0.12  # The share of its box that the edges of a drawing fill, and of no frame.

LIKELY = 0.7  # The detector's sureness. It is never quite sure of a short line.
LEGIBLE, PLAINLY_LEGIBLE = 0.7, 0.94  # What a mark needs in a detected line, and elsewhere.
A_DIGIT = 0.8  # What one needs that touches the next digit.
NONE, NEVER = 0, 1  # For ink that is writing, and that is not, however it reads.
MOST_TRIED = 12  # Marks in no line, of which the recogniser is asked.
DOUBTED = 0.5  # The confidence of a character beside unread ink.

CHARACTER, OTHER, NOTHING = range(3)  # What accounts for a pixel.
_NOT_PRINT = ZoneKind.IGNORE, ZoneKind.LETTERS


class _Gap(NamedTuple):
    """A stretch of a detected line that has unexplained ink."""

    line: DetectedLine
    turned: bool
    rows: float  # That hold the ink, in line heights, like the next.
    columns: float
    contrast: float
    touches: bool  # It goes on into a character's box, so it may be that character's edge.
    alone: bool  # Nothing of the line was read.

    @property
    def box(self) -> Box:
        return transposed(self.line.box) if self.turned else self.line.box

    @property
    def plain(self) -> bool:
        return self.contrast > PLAIN and self.line.sureness > LIKELY


def with_unread(image: PageImage, page: Page) -> Page:
    """List the unexplained ink in `Page.unread`, and make a suspect of the word beside it."""
    unread = sorted(find_unread(image, page), key=lambda box: (box.top, -box.right))
    index = BoxIndex(_beside(box, box.height) for box in unread)

    def doubted(line: Line) -> Line:
        return reduce(_doubted, (unread[n] for n in index.touching(line.box)), line)

    zones = tuple(replace(zone, lines=tuple(map(doubted, zone.lines))) for zone in page.zones)
    return replace(page, zones=zones, unread=tuple(unread))


def find_unread(image: PageImage, page: Page) -> list[Box]:
    """Box the writing, in any colour, that is in no line of the page."""
    found = image.detections
    if not (size := found.line_height):
        return []
    step = 2 ** max(0, math.floor(math.log2(size / FEWEST_ROWS)))
    pixels = shrink(image.pixels, step)
    owners = _accounts(pixels, page, found, step)
    digits = BoxIndex(c.box for line in page.lines for c in line.chars if c.text.isdigit())
    text = Box.around([zone.box for zone in page.zones] or [image.box]).grown(round(size))
    gaps = [gap for line in found.lines for gap in _gaps_in(pixels, owners, line, step)]
    gaps += [gap for line in found.turned for gap in _gaps_in(pixels, owners, line, step, True)]
    boxes = [gap.box for gap in gaps if _is_writing(gap, image, digits, text)]
    marks = _marks(pixels, owners, found, step)
    letters = (box for box in marks if SMALLEST_LETTER < box.height / size < TALLEST_LETTER)
    likeliest = sorted(letters, key=lambda box: abs(box.height - size))
    for box in islice(_clear_of(list(page.lines), likeliest), MOST_TRIED):
        line = DetectedLine(np.array(box[::2], float), np.full(2, box.centre[1]), box.height, 1)
        boxes += [box] if _legibility(image, line) > PLAINLY_LEGIBLE else []
    boxes += _drawings(marks, page, size)
    boxes += _pictures_in_cells(page, found)
    reaches = [_with_its_column(box, page, size) for box in boxes]
    boxes = [Box.around(boxes[index] for index in group) for group in touching_groups(reaches)]
    return [box.clipped(image.box) for box in boxes]


def _with_its_column(box: Box, page: Page, size: float) -> Box:
    """Stretch a box that is clear of the zones up and down, so that a sliver is one outline."""
    reach = round(COLUMN_REACH * size)
    tall = box._replace(top=box.top - reach, bottom=box.bottom + reach)
    return box if any(zone.box.clipped(tall).area for zone in page.zones) else tall


def _pictures_in_cells(page: Page, found: Detections) -> Iterator[Box]:
    """The pictures in a table's empty cells, since a cell holds only text."""
    for zone in page.zones:
        filled = {line.cell for line in zone.lines}
        empty = [cell.box for number, cell in enumerate(zone.cells) if number not in filled]
        yield from (p for p in found.pictures if any(share_inside(p, box) > 0.8 for box in empty))


def _is_writing(gap: _Gap, image: PageImage, digits: BoxIndex, text: Box) -> bool:
    """Whether a gap's ink is a word or a digit, and not dirt, an ornament or a letter's edge."""
    in_number = bool(digits.touching(_beside(gap.box, DIGIT_GAP * gap.line.height)))
    edge = gap.touches or (gap.rows > BAR[0] and gap.columns < BAR[1])
    least = _needed_at_edge(gap, in_number) if edge else _needed(gap, in_number, text)
    return least == NONE or (least < NEVER and _legibility(image, gap.line, gap.turned) > least)


def _needed_at_edge(gap: _Gap, in_number: bool) -> float:
    """The legibility needed of ink that may be the edge of a character, a badge or a frame."""
    if not gap.plain or gap.rows <= WIDEST_EDGE:
        return NEVER
    if gap.columns > WIDEST_EDGE:
        return NONE
    return A_DIGIT if in_number else NEVER if gap.touches else PLAINLY_LEGIBLE


def _needed(gap: _Gap, in_number: bool, text: Box) -> float:
    """The legibility needed of ink that stands free."""
    # The edge of a scan has many specks, and a figure is seldom further out than the text.
    figure = gap.alone and gap.columns < WIDEST_EDGE and shared_width(gap.box, text) > 0
    if gap.plain and (figure or in_number):
        return NONE
    if gap.rows < SMALLEST_LETTER or not (gap.alone or gap.plain or gap.columns > WIDEST_EDGE):
        seen = gap.contrast > PALE and gap.line.sureness > LIKELY
        return PLAINLY_LEGIBLE if seen and gap.rows > NOTE_MARK else NEVER
    if gap.alone and gap.rows < ORNAMENT and gap.columns > 1:
        return PLAINLY_LEGIBLE
    return NONE if gap.plain and (gap.columns > LONG or not gap.alone) else LEGIBLE


def _beside(box: Box, reach: float) -> Box:
    """The middle of a box, stretched along its line."""
    level = round(box.centre[1])
    return Box(box.left - round(reach), level, box.right + round(reach), level + 1)


def _accounts(pixels: Pixels, page: Page, found: Detections, step: int) -> Grey:
    """Map what accounts for each pixel of the reduced page."""
    owners = np.full(pixels.shape[:2], NOTHING, np.uint8)
    _fill(owners, [zone.box for zone in page.zones if zone.kind is ZoneKind.PICTURE], step, OTHER)
    for track in (track for line in page.lines for track in line.tracks):  # Text on a picture.
        _paint(owners, line_of_track(track), track.height, step, track.quarter_turns, NOTHING)
    for turned, rules in enumerate((found.across + found.leaders, found.down)):
        for rule in rules:
            _paint(owners, rule, RULE_WIDTH * found.line_height, step, turned)
    _fill(owners, [zone.box for zone in page.zones if zone.kind in _NOT_PRINT], step, OTHER)
    read = [line.box for line in page.lines if line.touched]  # Typed letters' boxes are guesses.
    read += [char.box for line in page.lines for char in line.chars if char.text.strip()]
    _fill(owners, read, step, CHARACTER)
    return owners


def _fill(owners: Grey, boxes: list[Box], step: int, owner: int) -> None:
    margins = 0, -step, step - 1, 2 * step - 1  # Rounded outwards, and a row taller.
    edges = (np.fromiter(chain.from_iterable(boxes), int).reshape(-1, 4) + margins).clip(0) // step
    for left, top, right, bottom in edges.tolist():
        owners[top:bottom, left:right] = owner


def _paint(
    owners: Grey, line: DetectedLine, width: float, step: int, turned: int, owner: int = OTHER
) -> None:
    points = np.stack([line.y, line.x] if turned else [line.x, line.y], axis=1) / step
    cv2.polylines(owners, [points.astype(np.int32)], False, (owner,), math.ceil(width / step))


def _gaps_in(
    pixels: Pixels, owners: Grey, line: DetectedLine, step: int, turned: bool = False
) -> Iterator[_Gap]:
    """The stretches of a line whose ink nothing accounts for."""
    pixels, owners = (pixels.swapaxes(0, 1), owners.T) if turned else (pixels, owners)
    size, first = line.height / step, max(int(line.left / step) - 1, 0)
    columns = np.arange(first, min(int(line.right / step) + 2, owners.shape[1]))
    if not len(columns):
        return
    middles = line.middle_at(columns.astype(float) * step) / step
    body, owned = (_along(plane, columns, middles, round(size / 2)) for plane in (pixels, owners))
    contrast = off_ground(body)
    full = max(ranked(contrast.max(axis=0), 0.9), LEAST_CONTRAST)
    ink = above(contrast, max(FAINT * full, LEAST_CONTRAST))
    unread, read = ink & above(owned, OTHER), ink & below(owned, CHARACTER)
    taken = owned[len(owned) // 2] == CHARACTER
    inked = np.flatnonzero(unread[: round((0.5 + BASELINE) * size) + 1].any(axis=0) & ~taken)
    if not len(inked):
        return
    strong = above(contrast, full / 2)
    edges = unread & strong & dilated(read & strong, 3, 1)
    alone = np.count_nonzero(read.any(axis=0)) < len(inked) / 4
    ends = (np.diff(inked) > WORD_GAP * size) | (np.diff(taken.cumsum()[inked]) > 0)
    for run in np.split(inked, np.flatnonzero(ends) + 1):
        own = unread[:, run]
        if (height := np.count_nonzero(own.any(axis=1)) / size) > SMALLEST_DIGIT:
            stretch = line.between((first + run[0]) * step, (first + run[-1] + 1) * step)
            darkest, touches = (contrast[:, run] & own).max() / full, bool(edges[:, run].any())
            yield _Gap(stretch, turned, height, len(run) / size, darkest, touches, bool(alone))


def _along(image: Pixels, columns: Ints, middles: Reals, reach: int) -> Pixels:
    """The band within `reach` of a curve, made straight."""
    rows = middles.astype(np.int16) + np.arange(-reach, reach + 1, dtype=np.int16)[:, None]
    top = min(max(int(rows.min()), 0), len(image) - 1)
    band = image[top : max(int(rows.max()), top) + 1, columns[0] : columns[-1] + 1]
    places = np.stack(np.broadcast_arrays(np.int16(columns - columns[0]), rows - top), axis=2)
    return as_bytes(cv2.remap(band, places, None, cv2.INTER_NEAREST, None, cv2.BORDER_REPLICATE))


def _marks(pixels: Pixels, owners: Grey, found: Detections, step: int) -> dict[Box, int]:
    """Box the marks that are in no likely line. Each comes with the area of its strokes' edges."""
    size = found.line_height
    for line in found.lines:  # A title's boxes take in any fine print near it, as its marks.
        if line.height > TITLE * size:
            _paint(owners, line, 2 * line.height, step, False, NOTHING)
    for turned, lines in enumerate((found.lines, found.turned)):
        for line in (line for line in lines if line.sureness > LIKELY):
            _paint(owners, line, line.height + MARK_ROOM * min(line.height, size), step, turned)
    steps = cv2.morphologyEx(pixels, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
    edges = above(as_bytes(reduce(cv2.max, cv2.split(steps))), LEAST_STEP) & above(owners, OTHER)
    words = closed(edges, WORD_GAP * size / step / 2, 3)
    outlines = cv2.findContours(words, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    boxes = (Box(x, y, x + w, y + h) for x, y, w, h in map(cv2.boundingRect, outlines))
    marks = (box for box in boxes if box.height * step > SMALLEST_LETTER * size)
    return {box.scaled(step): cv2.countNonZero(edges[box.slices]) * step**2 for box in marks}


def _drawings(marks: dict[Box, int], page: Page, size: float) -> Iterator[Box]:
    """The large, intricate marks: signatures, emblems and calligraphy that are in no zone."""
    inner = Box(0, 0, *page.frame.size).grown(-round(size / 2))  # A scan's own edges are none.
    wordless = [zone.box for zone in page.zones if zone.kind in (ZoneKind.PICTURE, *_NOT_PRINT)]
    for box, edges in marks.items():
        if (
            min(box.width, box.height) > DRAWING * size
            and edges > INTRICATE * box.area
            and box == box.clipped(inner)
            and all(share_inside(box, zone) < 0.5 for zone in wordless)
            and all(share_inside(line.box, box) < 0.5 for line in page.lines)
        ):
            yield box


def _clear_of(lines: list[Line], marks: list[Box]) -> Iterator[Box]:
    """Leave out the frames and vowel marks of lines. A row of words may be fine print."""
    index = BoxIndex(line.box for line in lines)
    for mark in marks:
        near = (lines[n].box for n in index.touching(mark))
        if all(mark.height < min(mark.width, box.height) / FINER for box in near):
            yield mark


def _legibility(image: PageImage, line: DetectedLine, turned: bool = False) -> float:
    cuts = (cut_track(image, track_of(line, turns)) for turns in ((1, 3) if turned else (0,)))
    return max(legibility(cut.image, cut.body, signs=False) for cut in cuts)


def _doubted(line: Line, unread: Box) -> Line:
    """Make a suspect of the letter or digit that is nearest to some unread ink."""
    letters = [n for n, char in enumerate(line.chars) if char.text.isalnum()]
    if line.touched or not letters:
        return line
    at = max(letters, key=lambda n: shared_width(line.chars[n].box, unread))
    char = replace(line.chars[at], confidence=min(line.chars[at].confidence, DOUBTED))
    return replace(line, chars=(*line.chars[:at], char, *line.chars[at + 1 :]))
