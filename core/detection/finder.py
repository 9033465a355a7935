"""Shows the detector a page at the size that suits its text, and no more often than it must."""

import math
from dataclasses import replace

import numpy as np

from mirqam.core.detection.detector import BEST_HEIGHT, shipped_detector
from mirqam.core.detection.levelling import LineMap
from mirqam.core.detection.tracing import SURE, DetectedLine, Detections, usual_height
from mirqam.core.detection.warp import draw, scaled, scaling, turned, whole
from mirqam.core.geometry import Box, Frame, share_inside
from mirqam.core.image import Pixels

# In the pixels that the detector is shown.
FIRST_AREA = 900_000
NARROWEST = 500  # The first look at a long screenshot is no narrower.
MOST_AREA = 20_000_000
GOOD_HEIGHTS = 13, 30  # Of the usual line.
SMALL_PRINT = 10
LARGE_PRINT = 42  # Larger lines are found better from further off.
FINE_PRINT = 11  # From further off, lines smaller than this are lost.

SWOLLEN = 0.8  # A line's true height, against that of a blur of it.
GLANCE = 0.6  # The size of a cheap look at a fine scan, against the first full look.
PROSE, FEWEST_PROSE = 8, 8  # So many line heights long, and so many such lines.
SMALL_PRINT_SHARE = 0.15  # Of a page's letters, for which it is worth a closer look.
MOST_REDUCED, MOST_ENLARGED = 5, 3  # Against the source, at the first look and at any.
SLIGHT_TURN = 0.05  # A slope. Lines that were found before such a turn are moved with the page.
LEAST_CLOSER, FURTHER = 1.1, 2.5  # The scales of one look against another.
TOUCHING, COVERED, WITHIN = 0.3, 0.7, 0.8  # Shares of a line that others take up.


class LineFinder:
    """Remembers its looks at one image. What it gives for a frame depends on that frame alone."""

    def __init__(self, image: Pixels) -> None:
        self.image = image
        self._detections: dict[Frame, Detections] = {}

    def detect(self, frame: Frame) -> Detections:
        for quarters in range(4):
            square = turned(whole(self.image), quarters)
            move = frame.matrix @ np.linalg.inv(square.matrix)
            slant = np.abs([move[0, 1], move[1, 0], move[0, 0] - move[1, 1]]).max()
            if slant < SLIGHT_TURN * move[0, 0] and np.abs(move[2, :2]).max() < 1e-9:
                return self.detect_alone(square).moved(move, Box(0, 0, *frame.size))
        return self.detect_alone(frame)

    def detect_alone(self, frame: Frame) -> Detections:
        """With nothing in view that lies outside the frame."""
        if frame not in self._detections:
            self._detections[frame] = self._search(frame)
        return self._detections[frame]

    def view(self, frame: Frame) -> LineMap:
        detections = self.detect(frame)
        lines, turned = (
            [t for t in some if t.sureness > SURE] for some in (detections.lines, detections.turned)
        )
        traces = lines + detections.across
        xs = (np.linspace(trace.left, trace.right, 3) for trace in traces)
        points = [(x, trace.middle_at(x)) for x, trace in zip(xs, traces, strict=True)]
        ends = np.reshape(points, (-1, 2, 3)).transpose(0, 2, 1)
        sideways = sum(t.length for t in turned) > sum(t.length for t in lines) / 2
        return LineMap(frame, ends, np.array([trace.height for trace in traces]), sideways)

    def _search(self, frame: Frame) -> Detections:
        native, area = frame.source_scale, math.prod(frame.size)
        closest = min(MOST_ENLARGED * native, math.sqrt(MOST_AREA / area))
        scale = max(
            math.sqrt(FIRST_AREA / area), NARROWEST / min(frame.size), native / MOST_REDUCED
        )
        scale = min(scale, native, closest)
        if scale < native / 2 and _shows_prose(glance := self._look(frame, GLANCE * scale)):
            found, scale = glance, GLANCE * scale
        else:
            found = self._look(frame, scale)
        usual = found.line_height * scale
        small = usual_height(found.lines + found.turned, SMALL_PRINT_SHARE) * scale
        if usual and (usual < GOOD_HEIGHTS[0] or small < SMALL_PRINT):
            closer = min(scale * max(BEST_HEIGHT / usual, GOOD_HEIGHTS[0] / small), closest)
            if closer > LEAST_CLOSER * scale:
                far, found, scale = found, self._look(frame, closer), closer
                return _with_large_print(found, far, LARGE_PRINT / scale)
        elif usual > GOOD_HEIGHTS[1] or not usual:
            further = scale * (BEST_HEIGHT / usual if usual else 1 / 3)
            near, found, scale = found, self._look(frame, further), further
            found = _with_fine_print(found, near, FINE_PRINT / scale)
        if _may_have_large_print(found, LARGE_PRINT / scale):
            far = self._look(frame, scale / FURTHER)
            found = _with_large_print(found, far, LARGE_PRINT / scale)
        return found

    def _look(self, frame: Frame, scale: float) -> Detections:
        maps = shipped_detector().maps(draw(self.image, scaled(frame, scale)))
        return Detections.of(maps).moved(scaling(1 / scale), Box(0, 0, *frame.size))


def _shows_prose(found: Detections) -> bool:
    """Then its size is known, and on most book pages nothing more needs to be."""
    return sum(map(_is_prose, found.lines)) >= FEWEST_PROSE


def _is_prose(trace: DetectedLine) -> bool:
    return trace.length > PROSE * trace.height and trace.sureness > SURE


def _may_have_large_print(found: Detections, least: float) -> bool:
    """From too near, a title passes for a low, wide picture."""
    titles = (box for box in found.pictures if box.width > 2 * box.height)
    return any(trace.height > least for trace in found.lines) or any(titles)


def _with_large_print(found: Detections, far: Detections, least: float) -> Detections:
    large = [trace for trace in far.lines if trace.height > least and trace.sureness > SURE]
    # Several small lines may run together from afar.
    large = [trace for trace in large if not _is_covered(trace, found.lines, least / 2)]
    boxes = [trace.box.grown(round(trace.height / 4)) for trace in large]

    def is_clear(box: Box) -> bool:
        return all(share_inside(box, title) < 0.5 for title in boxes)

    lowest = min((trace.height for trace in large), default=0)
    lines = [t for t in found.lines if is_clear(t.box) or t.stands_out_from(lowest)] + large
    return replace(found, lines=lines, pictures=list(filter(is_clear, found.pictures)))


def _is_covered(trace: DetectedLine, others: list[DetectedLine], tallest: float) -> bool:
    inside = (t for t in others if t.height < tallest and share_inside(t.box, trace.box) > 0.5)
    return sum(other.length for other in inside if other.sureness > SURE) > COVERED * trace.length


def _with_fine_print(found: Detections, near: Detections, most: float) -> Detections:
    """With what only the nearer look could see."""
    # From afar, a line of fine print may be given the height of its neighbours.
    far = [t for t in found.lines if not _is_covered(t, near.lines, t.height / 2)]
    far = [t for t in far if not any(_is_blur_of(t, line) for line in near.lines)]
    large = [trace for trace in far if trace.height > most]
    fine = [t for t in near.lines if not any(_is_part_of(t, line) for line in large)]
    rest = [
        t for t in far if t in large or all(share_inside(t.box, f.box) < TOUCHING for f in fine)
    ]
    return replace(found, lines=rest + fine)


def _is_blur_of(trace: DetectedLine, line: DetectedLine) -> bool:
    """From afar, small print may come in fragments that are too tall."""
    finer = line.height < SWOLLEN * trace.height and line.sureness > trace.sureness
    room = line.box.grown(round(line.height / 2))
    return finer and _is_prose(line) and share_inside(trace.box, room) > WITHIN


def _is_part_of(trace: DetectedLine, line: DetectedLine) -> bool:
    if trace.stands_out_from(line.height):
        return False
    return share_inside(trace.box, line.box.grown(round(line.height / 3))) >= TOUCHING
