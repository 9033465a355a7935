"""Cuts a detected line out of its page, straight and dark on white, for an engine to read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

import cv2
import numpy as np

from mirqam.core.detection.ink import dark_on_light, scrubbed
from mirqam.core.detection.mending import CRACK, CRACK_STEP, LIKE_HEIGHTS, end_to_end
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import SURE, DetectedLine, Detections
from mirqam.core.geometry import Body, Box, Track, transposed
from mirqam.core.image import (
    Flags,
    Grey,
    Ints,
    Pixels,
    Reals,
    binarise,
    components,
    dilated,
    eroded,
    selected,
    to_grey,
)
from mirqam.core.page import Char, Step

# In line heights.
ROOM_ABOVE = 0.35  # The recogniser is trained on line images with these three margins.
ROOM_BELOW = 0.22
ROOM_AT_ENDS = 0.25
STRAIGHT_WITHIN = 0.06  # A line that bends less is cut out as a rectangle.
FOREIGN_REACH = 0.1  # How far into the body a neighbour's ink may come.
SHORTEST_RULE, THICKEST_RULE = 3, 0.15
LONGEST_LAPSE = 3  # A stretch of a line that the detector may miss.

ROWS_TO_A_COLUMN = 32  # In a narrowed line image.


@dataclass(frozen=True, eq=False)
class LineImage:
    """The image of a stretch of a line, straight and dark on white, and its place on the page."""

    image: Grey
    body: Body | None  # Not known where no line was found, and a whole box is read.
    left: int  # The page's x of the first column.
    tops: Reals  # For each column, the page's y of its first row.
    quarter_turns: int = 0

    @cached_property
    def box(self) -> Box:
        """The box on the page that the image covers."""
        top, bottom = round(self.tops.min()), round(self.tops.max()) + len(self.image)
        box = Box(self.left, top, self.left + len(self.tops), bottom)
        return transposed(box) if self.quarter_turns else box

    @cached_property
    def ink(self) -> Grey:
        """A mask of the image's ink."""
        return binarise(self.image)

    @cached_property
    def isolated(self) -> Grey:
        """The image without the ink that reaches in from the lines over and under it."""
        if self.body is None:
            return self.image
        labels, stats = components(self.ink)
        mask = selected(labels, self._are_foreign(stats))
        return self.image | (dilated(mask, 5) & ~dilated(self.ink & ~mask, 3))

    def to_page(self, box: Box) -> Box:
        """Move a box from this image to the page."""
        box = self._unflipped(box)
        box = box.moved(self.left, self._top_at(box.centre[0]))
        return transposed(box) if self.quarter_turns else box

    def from_page(self, box: Box) -> Box:
        """Move a box from the page to this image."""
        box = transposed(box) if self.quarter_turns else box
        return self._unflipped(box.moved(-self.left, -self._top_at(box.centre[0] - self.left)))

    def holds(self, char: Char) -> bool:
        """Whether the middle of a character on the page lies in this image."""
        return Box.of_image(self.image).contains(*self.from_page(char.box).centre)

    def placed(self, chars: Sequence[Char], page: Box) -> tuple[Char, ...]:
        """Move an engine's characters to the page, with their boxes clear of other lines."""
        if not chars:
            return ()
        boxes = np.fromiter(chain.from_iterable(char.box for char in chars), int).reshape(-1, 4)
        own = _clipped(boxes, self._own_box())
        boxes = np.where((own[:, 2:] > own[:, :2]).all(axis=1, keepdims=True), own, boxes)
        boxes = np.stack(self._unflipped(Box(*boxes.T)), axis=1)
        columns = ((boxes[:, 0] + boxes[:, 2]) // 2).clip(0, len(self.tops) - 1)
        boxes[:, ::2] += self.left
        boxes[:, 1::2] += self.tops[columns, None].round().astype(int)
        boxes = _clipped(boxes[:, [1, 0, 3, 2]] if self.quarter_turns else boxes, page)
        return tuple(map(Char.at, chars, map(Box._make, boxes.tolist())))

    def _own_box(self) -> Box:
        """The rows that hold the line's own ink."""
        rows = len(self.image)
        step = 1 + rows // ROWS_TO_A_COLUMN
        # Only rows matter, so the image is narrowed. Its darkest pixels keep strokes whole.
        narrow = eroded(self.image, step, 1)[:, ::step].copy()
        ink = cv2.threshold(narrow, 0, 255, cv2.THRESH_OTSU | cv2.THRESH_BINARY_INV)[1]
        outlines = cv2.findContours(ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
        shapes = np.array(list(map(cv2.boundingRect, outlines)), int).reshape(-1, 4)
        shapes[:, ::2] *= step
        own = shapes[~self._are_foreign(shapes)]
        top, bottom = own[:, 1].min(initial=rows), (own[:, 1] + own[:, 3]).max(initial=0)
        return Box(0, top, len(self.tops), max(top, bottom))

    def _are_foreign(self, shapes: Ints) -> Flags:
        """Which shapes are rules or of other lines. Each is its left, top, width and height."""
        if self.body is None:
            return np.zeros(len(shapes), bool)
        _, top, width, height = shapes.T[:4]
        size = self.body.height
        bottom, reach = top + height, FOREIGN_REACH * size
        foreign: Flags = (top == 0) & (bottom < self.body.top + 2 * reach)
        foreign |= (bottom == len(self.image)) & (top > self.body.bottom - reach)
        foreign |= (width > SHORTEST_RULE * size) & (height < THICKEST_RULE * size)
        return foreign

    def _top_at(self, column: float) -> int:
        return round(float(self.tops[min(max(int(column), 0), len(self.tops) - 1)]))

    def _unflipped(self, box: Box) -> Box:
        """Do or undo the flip which, with an exchange of x and y, makes a quarter turn."""
        height, width = self.image.shape
        if self.quarter_turns == 1:
            return box._replace(left=width - box.right, right=width - box.left)
        if self.quarter_turns == 3:
            return box._replace(top=height - box.bottom, bottom=height - box.top)
        return box


def _clipped(boxes: Ints, limit: Box) -> Ints:
    return np.asarray(np.minimum(np.maximum(boxes, limit[:2] * 2), limit[2:] * 2))


def cut_out(
    page: Pixels,
    line: DetectedLine,
    to_ink: Callable[[Pixels], Grey] = dark_on_light,
    room_above: float = ROOM_ABOVE,
) -> LineImage:
    """Cut a line out of the page's pixels with its margins, and straighten it if it bends."""
    room = ROOM_AT_ENDS * line.height
    left = min(max(round(line.left - room), 0), page.shape[1] - 1)
    right = max(min(round(line.right + room), page.shape[1]), left + 1)
    body_top = room_above * line.height
    above = body_top + line.height / 2
    rows = max(2, round(above + (0.5 + ROOM_BELOW) * line.height))
    tops = line.middle_at(np.arange(left, right) + 0.5) - above
    first = round(float(tops.mean()))
    if np.ptp(tops) < STRAIGHT_WITHIN * line.height and 0 <= first <= len(page) - rows:
        pixels = page[first : first + rows, left:right]
        body_top += float(tops.mean()) - first
        tops = np.full(right - left, float(first))
    else:
        pixels = _straightened(page[:, left:right], tops, rows)
    return LineImage(to_ink(pixels), Body(body_top, body_top + line.height), left, tops)


def _straightened(columns: Pixels, tops: Reals, rows: int) -> Pixels:
    """Shift each column up or down so that it begins at its row in `tops`."""
    first = min(max(int(tops.min()), 0), len(columns) - 1)
    band = columns[first : max(int(tops.max()) + rows + 1, first + 1)]
    x, y = np.meshgrid(np.arange(len(tops), dtype=np.float32), np.arange(rows, dtype=np.float32))
    y += (tops - first).astype(np.float32)
    # Beyond the image's edge lies more of its ground, not a smear of the letters that touch it.
    ground = np.median(band[::4, ::4].reshape(-1, *band.shape[2:]), axis=0)
    colour = np.atleast_1d(ground).tolist()
    return np.asarray(cv2.remap(band, x, y, cv2.INTER_LINEAR, borderValue=colour), np.uint8)


def track_of(line: DetectedLine, quarter_turns: int = 0) -> Track:
    """A line's course as it is stored. It is rounded first, so it gives the same image again."""
    along, across = (tuple(axis.round(1).tolist()) for axis in (line.x, line.y))
    return Track(along, across, round(line.height, 1), quarter_turns)


def line_of_track(track: Track) -> DetectedLine:
    """The line that a stored track describes."""
    return DetectedLine(np.array(track.along), np.array(track.across), track.height, 1.0)


def part_of(track: Track, left: float, right: float) -> Track:
    """The part of a track between two places along it."""
    part = track_of(line_of_track(track).between(left, right))
    return track._replace(along=part.along, across=part.across)


def cut_track(page: PageImage, track: Track, room_above: float = ROOM_ABOVE) -> LineImage:
    """Cut out the line that runs along a track, and turn it upright."""
    line, turns = line_of_track(track), track.quarter_turns
    if Step.CURVES in page.steps_off:
        line = replace(line, y=np.full_like(line.y, line.y.mean()))
    pixels = page.pixels.swapaxes(0, 1) if turns else page.pixels
    if turns == 3:  # Flipped first, because there is more room over a line than under it.
        pixels, line = pixels[::-1], replace(line, y=len(pixels) - line.y)
    to_ink = partial(_ink, off=page.steps_off, scrub=track.scrubbed)
    level = cut_out(pixels, line, to_ink, room_above)
    if turns == 1:
        return replace(level, image=level.image[:, ::-1].copy(), quarter_turns=1)
    tops = len(pixels) - len(level.image) - level.tops if turns == 3 else level.tops
    return replace(level, tops=tops, quarter_turns=turns)


def cut_box(page: PageImage, box: Box) -> LineImage:
    """Cut out a whole box, for where no line was found in it."""
    image = _ink(page.pixels[box.slices], page.steps_off)
    return LineImage(image, None, box.left, np.full(box.width, float(box.top)))


def _ink(pixels: Pixels, off: frozenset[str], scrub: bool = False) -> Grey:
    pixels = np.ascontiguousarray(pixels)
    if Step.LIGHT in off:
        return to_grey(pixels)
    return (scrubbed if scrub else dark_on_light)(pixels, Step.INVERSION not in off)


def bridged(page: PageImage, detections: Detections) -> list[DetectedLine]:
    """Join lines where the detector has missed a few letters in the middle of one."""
    lines = [line for line in detections.lines if not _is_long_and_sure(line)]
    long = sorted(filter(_is_long_and_sure, detections.lines), key=lambda line: line.left)
    ends = np.full((len(long), 2), np.nan)  # Of the lines that may yet go on.
    for index, line in enumerate(long):
        x, y = (np.array([line.left, line.y[0]]) - ends).T / line.height
        for before in np.flatnonzero((x > 0) & (x < LONGEST_LAPSE) & (np.abs(y) < CRACK_STEP)):
            if _is_lapse(page, long[before], line, detections):
                long[index], ends[before] = end_to_end(long[before], line), np.nan
                break
        ends[index] = long[index].right, long[index].y[-1]
    return lines + [line for line, (x, _) in zip(long, ends, strict=True) if not np.isnan(x)]


def _is_long_and_sure(line: DetectedLine) -> bool:
    return line.sureness > SURE and line.length > line.height


def _is_lapse(
    page: PageImage, first: DetectedLine, second: DetectedLine, detections: Detections
) -> bool:
    """Whether letters fill the gap between two lines, with no blank wider than a space."""
    size, y = max(first.height, second.height), (first.y[-1] + second.y[0]) / 2
    gap = Box(round(first.right), round(y - size / 4), round(second.left), round(y + size / 4))
    if (
        size > LIKE_HEIGHTS * min(first.height, second.height)
        or gap.width < CRACK * size
        or any(
            r.left < y < r.right and gap.left <= r.level_at(y) <= gap.right for r in detections.down
        )
    ):
        return False
    # The letters on both sides show what is ink and what is paper.
    around = gap._replace(left=round(gap.left - size), right=round(gap.right + size))
    line_image = cut_box(page, around.clipped(page.box))
    ink = line_image.ink[:, gap.left - line_image.left : gap.right - line_image.left] > 0
    blanks = ink.any(axis=0).tobytes().split(b"\1")
    strokes = ink.mean(axis=0) > 0.5  # A rule or a row of dots has none.
    if max(map(len, blanks)) >= CRACK * size or not strokes.any():
        return False
    # The ink may be another line's. This is asked last, since it looks at the whole page.
    others = (
        other.box
        for other in (*detections.lines, *detections.leaders)
        if other not in (first, second)
    )
    return not any(gap.left < b.centre[0] < gap.right and b.top < y < b.bottom for b in others)
