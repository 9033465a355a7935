"""The images that engines read, and the way from their pixels to the page's and back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import cv2
import numpy as np

from mirqam.core.cleanup import CleanPage, Step
from mirqam.core.cleanup.raster import components, dilated, selected, to_grey
from mirqam.core.cleanup.tone.ink import dark_on_light, scrubbed
from mirqam.core.cleanup.tone.threshold import binarise
from mirqam.core.geometry import Body, Box, Track
from mirqam.core.image import Grey, Pixels, Reals
from mirqam.core.layout.boxes import transposed
from mirqam.core.layout.lines.cutting import cut_out
from mirqam.core.layout.lines.tracing import Trace
from mirqam.core.page import Char

FOREIGN_REACH = 0.1  # In line heights: how far into the body a neighbour's ink may come.


@dataclass(frozen=True, eq=False)
class Strip:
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
    def isolated(self) -> Grey:
        """Without the ink that reaches in from the lines over and under it."""
        if self.body is None:
            return self.image
        ink = binarise(self.image)
        labels, stats = components(ink)
        top, bottom, reach = (
            stats[:, 1],
            stats[:, 1] + stats[:, 3],
            FOREIGN_REACH * self.body.height,
        )
        foreign = (top == 0) & (bottom < self.body.top + 2 * reach)
        foreign |= (bottom == len(ink)) & (top > self.body.bottom - reach)
        foreign |= (stats[:, 2] > 3 * self.body.height) & (stats[:, 3] < 1.5 * reach)  # A rule.
        mask = selected(labels, foreign)
        return self.image | (dilated(mask, 5) & ~dilated(ink & ~mask, 3))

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
        _, top, _, height = cv2.boundingRect(binarise(self.isolated)) if chars else (0, 0, 0, 0)
        own = Box(0, top, len(self.tops), top + height)
        boxes = (box if (box := char.box.clipped(own)).area else char.box for char in chars)
        moved = (self.to_page(box).clipped(page) for box in boxes)
        return tuple(replace(char, box=box) for char, box in zip(chars, moved, strict=True))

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


def track_of(trace: Trace, quarter_turns: int = 0) -> Track:
    """Rounded, so that it is stored in few figures and yet gives the same strip again."""
    along, across = (tuple(axis.round(1).tolist()) for axis in (trace.x, trace.y))
    return Track(along, across, round(trace.height, 1), quarter_turns)


def trace_of(track: Track) -> Trace:
    return Trace(np.array(track.along), np.array(track.across), track.height, 1.0)


def part_of(track: Track, left: float, right: float) -> Track:
    part = track_of(trace_of(track).between(left, right))
    return track._replace(along=part.along, across=part.across)


def cut_strip(page: CleanPage, track: Track) -> Strip:
    trace, turns = trace_of(track), track.quarter_turns
    if Step.CURVES in page.steps_off:
        trace = replace(trace, y=np.full_like(trace.y, trace.y.mean()))
    pixels = page.pixels.swapaxes(0, 1) if turns else page.pixels
    if turns == 3:  # Flipped first, because there is more room over a line than under it.
        pixels, trace = pixels[::-1], replace(trace, y=len(pixels) - trace.y)
    to_ink = partial(_ink, off=page.steps_off, scrub=track.scrubbed)
    image, body, left, tops = cut_out(pixels, trace, to_ink)
    if turns == 3:
        tops = len(pixels) - len(image) - tops
    return Strip(image[:, ::-1].copy() if turns == 1 else image, body, left, tops, turns)


def plain_strip(page: CleanPage, box: Box) -> Strip:
    image = _ink(page.pixels[box.slices], page.steps_off)
    return Strip(image, None, box.left, np.full(box.width, float(box.top)))


def _ink(pixels: Pixels, off: frozenset[str], scrub: bool = False) -> Grey:
    pixels = np.ascontiguousarray(pixels)
    if Step.LIGHT in off:
        return to_grey(pixels)
    return (scrubbed if scrub else dark_on_light)(pixels, Step.INVERSION not in off)
