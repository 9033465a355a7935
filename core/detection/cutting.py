"""Cuts a detected line out of its page, straight and as dark ink on white, for an engine to
read.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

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
    selected,
    to_grey,
)
from mirqam.core.page import Char, Step

# In line heights. The recogniser is trained on cuts with these margins.
ROOM_ABOVE = 0.35
ROOM_BELOW = 0.22
ROOM_AT_ENDS = 0.25
STRAIGHT_WITHIN = 0.06

LONGEST_LAPSE = 3  # In line heights: a stretch of a line that the detector may miss.
FOREIGN_REACH = 0.1  # In line heights: how far into the body a neighbour's ink may come.
SHORTEST_RULE, THICKEST_RULE = 3, 0.15  # In line heights too.


class Cut(NamedTuple):
    """Each column keeps its x, less `left`; `tops` has the row of the page at which each begins."""

    image: Grey
    body: Body
    left: int
    tops: Reals


def cut_out(
    page: Pixels,
    trace: DetectedLine,
    to_ink: Callable[[Pixels], Grey] = dark_on_light,
    room_above: float = ROOM_ABOVE,
) -> Cut:
    room = ROOM_AT_ENDS * trace.height
    left = min(max(round(trace.left - room), 0), page.shape[1] - 1)
    right = max(min(round(trace.right + room), page.shape[1]), left + 1)
    body_top = room_above * trace.height
    above = body_top + trace.height / 2
    rows = max(2, round(above + (0.5 + ROOM_BELOW) * trace.height))
    tops = trace.middle_at(np.arange(left, right) + 0.5) - above
    first = round(float(tops.mean()))
    if np.ptp(tops) < STRAIGHT_WITHIN * trace.height and 0 <= first <= len(page) - rows:
        pixels = page[first : first + rows, left:right]
        body_top += float(tops.mean()) - first
        tops = np.full(right - left, float(first))
    else:
        pixels = _straightened(page[:, left:right], tops, rows)
    return Cut(to_ink(pixels), Body(body_top, body_top + trace.height), left, tops)


def _straightened(columns: Pixels, tops: Reals, rows: int) -> Pixels:
    first = min(max(int(tops.min()), 0), len(columns) - 1)
    band = columns[first : max(int(tops.max()) + rows + 1, first + 1)]
    x, y = np.meshgrid(np.arange(len(tops), dtype=np.float32), np.arange(rows, dtype=np.float32))
    y += (tops - first).astype(np.float32)
    # Beyond the image's edge lies more of its ground, not a smear of the letters that touch it.
    ground = np.median(band[::4, ::4].reshape(-1, *band.shape[2:]), axis=0)
    colour = np.atleast_1d(ground).tolist()
    return np.asarray(cv2.remap(band, x, y, cv2.INTER_LINEAR, borderValue=colour), np.uint8)


@dataclass(frozen=True, eq=False)
class LineImage:
    """A stretch of a line, straight and dark on white, with whatever clings to it."""

    image: Grey
    body: Body | None  # Not known where no line was found, and a whole box is read.
    left: int  # With `tops`, as in `Cut`.
    tops: Reals
    quarter_turns: int = 0

    @cached_property
    def box(self) -> Box:
        """On the page."""
        top, bottom = round(self.tops.min()), round(self.tops.max()) + len(self.image)
        box = Box(self.left, top, self.left + len(self.tops), bottom)
        return transposed(box) if self.quarter_turns else box

    @cached_property
    def ink(self) -> Grey:
        return binarise(self.image)

    @cached_property
    def isolated(self) -> Grey:
        """Without the ink that reaches in from the lines over and under it."""
        if self.body is None:
            return self.image
        labels, stats = components(self.ink)
        mask = selected(labels, self._are_foreign(stats))
        return self.image | (dilated(mask, 5) & ~dilated(self.ink & ~mask, 3))

    def to_page(self, box: Box) -> Box:
        box = self._unflipped(box)
        box = box.moved(self.left, self._top_at(box.centre[0]))
        return transposed(box) if self.quarter_turns else box

    def from_page(self, box: Box) -> Box:
        box = transposed(box) if self.quarter_turns else box
        return self._unflipped(box.moved(-self.left, -self._top_at(box.centre[0] - self.left)))

    def holds(self, char: Char) -> bool:
        return Box.of_image(self.image).contains(*self.from_page(char.box).centre)

    def placed(self, chars: Sequence[Char], page: Box) -> tuple[Char, ...]:
        """An engine's reading, with its boxes on the page and clear of other lines."""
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
        outlines = cv2.findContours(self.ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
        shapes = np.array([cv2.boundingRect(outline) for outline in outlines], int).reshape(-1, 4)
        own = shapes[~self._are_foreign(shapes)]
        top, bottom = own[:, 1].min(initial=len(self.ink)), (own[:, 1] + own[:, 3]).max(initial=0)
        return Box(0, top, len(self.tops), max(top, bottom))

    def _are_foreign(self, shapes: Ints) -> Flags:
        """For shapes given by their left, top, width and height."""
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
        """A quarter turn is an exchange of x and y, and then a flip, which this does or undoes."""
        height, width = self.image.shape
        if self.quarter_turns == 1:
            return box._replace(left=width - box.right, right=width - box.left)
        if self.quarter_turns == 3:
            return box._replace(top=height - box.bottom, bottom=height - box.top)
        return box


def _clipped(boxes: Ints, limit: Box) -> Ints:
    return np.asarray(np.minimum(np.maximum(boxes, limit[:2] * 2), limit[2:] * 2))


def track_of(trace: DetectedLine, quarter_turns: int = 0) -> Track:
    """Rounded, so that it is stored in few figures and yet gives the same strip again."""
    along, across = (tuple(axis.round(1).tolist()) for axis in (trace.x, trace.y))
    return Track(along, across, round(trace.height, 1), quarter_turns)


def line_of_track(track: Track) -> DetectedLine:
    return DetectedLine(np.array(track.along), np.array(track.across), track.height, 1.0)


def part_of(track: Track, left: float, right: float) -> Track:
    part = track_of(line_of_track(track).between(left, right))
    return track._replace(along=part.along, across=part.across)


def cut_track(page: PageImage, track: Track, room_above: float = ROOM_ABOVE) -> LineImage:
    trace, turns = line_of_track(track), track.quarter_turns
    if Step.CURVES in page.steps_off:
        trace = replace(trace, y=np.full_like(trace.y, trace.y.mean()))
    pixels = page.pixels.swapaxes(0, 1) if turns else page.pixels
    if turns == 3:  # Flipped first, because there is more room over a line than under it.
        pixels, trace = pixels[::-1], replace(trace, y=len(pixels) - trace.y)
    to_ink = partial(_ink, off=page.steps_off, scrub=track.scrubbed)
    image, body, left, tops = cut_out(pixels, trace, to_ink, room_above)
    if turns == 3:
        tops = len(pixels) - len(image) - tops
    return LineImage(image[:, ::-1].copy() if turns == 1 else image, body, left, tops, turns)


def cut_box(page: PageImage, box: Box) -> LineImage:
    image = _ink(page.pixels[box.slices], page.steps_off)
    return LineImage(image, None, box.left, np.full(box.width, float(box.top)))


def _ink(pixels: Pixels, off: frozenset[str], scrub: bool = False) -> Grey:
    pixels = np.ascontiguousarray(pixels)
    if Step.LIGHT in off:
        return to_grey(pixels)
    return (scrubbed if scrub else dark_on_light)(pixels, Step.INVERSION not in off)


def bridged(page: PageImage, detections: Detections) -> list[DetectedLine]:
    """The lines, joined where the detector has missed a few letters in the middle of one."""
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
    """Whether letters fill the gap between two traces, with no blank wider than a space."""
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
    strip = cut_box(page, around.clipped(page.box))
    ink = strip.ink[:, gap.left - strip.left : gap.right - strip.left] > 0
    blanks = ink.any(axis=0).tobytes().split(b"\1")
    strokes = ink.mean(axis=0) > 0.5  # A rule or a row of dots has none.
    if max(map(len, blanks)) >= CRACK * size or not strokes.any():
        return False
    # The ink may be another trace's. This is asked last, since it looks at the whole page.
    others = (t.box for t in (*detections.lines, *detections.leaders) if t not in (first, second))
    return not any(gap.left < b.centre[0] < gap.right and b.top < y < b.bottom for b in others)
