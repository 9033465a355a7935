"""Finds a page's lines by running the detector at the scales that suit its text."""

import math
from dataclasses import replace

import numpy as np

from mirqam.core.detection.detector import BEST_HEIGHT, shipped_detector
from mirqam.core.detection.levelling import LineMap
from mirqam.core.detection.tracing import SURE, DetectedLine, Detections, usual_height
from mirqam.core.detection.warp import cropped, draw, scaled, scaling, turned, whole
from mirqam.core.geometry import Box, Frame, share_inside
from mirqam.core.image import Pixels

# In the pixels that the detector is shown. A look is one run of it, at one scale.
FIRST_AREA = 900_000
MOST_AREA = 20_000_000
SAMPLE_REACH = 300  # From the middle of a sheet that seems blank.
NARROWEST = 500  # The first look at a long screenshot is no narrower.
GOOD_HEIGHTS = 13, 30  # Of the usual line.
SMALL_PRINT = 10
LARGE_PRINT = 42  # Larger lines are found better from further off.
FINE_PRINT = 11  # From further off, lines smaller than this are lost.

# Ratios of scales.
GLANCE = 0.6  # A cheap look at a fine scan, against the first full look.
MOST_REDUCED, MOST_ENLARGED = 5, 3  # Against the source, at the first look and at any.
LEAST_CLOSER, FURTHER = 1.1, 2.5  # One look against the one before.

# Shares.
SMALL_PRINT_SHARE = 0.15  # Of a page's letters, for which it is worth a closer look.
TOUCHING, COVERED, WITHIN = 0.3, 0.7, 0.8  # Of a line, that others take up.
SWOLLEN = 0.8  # A line's true height, against its height when it is seen from too far.

PROSE = 8  # The least length of a line of prose, in line heights.
LONE_SIGN = 1.5  # In line heights. So short a line may be one letter of a word on its side.
FEWEST_PROSE = 8  # Lines.
SLIGHT_TURN = 0.05  # A slope. Lines that were found before such a turn are moved with the page.


class LineFinder:
    """Finds and caches the lines in frames of one image. A result depends only on its frame."""

    def __init__(self, image: Pixels) -> None:
        self.image = image
        self._detections: dict[Frame, Detections] = {}

    def detect(self, frame: Frame) -> Detections:
        """Find the lines in a frame. One nearly square to the image reuses the whole image's."""
        for quarters in range(4):
            square = turned(whole(self.image), quarters)
            move = frame.matrix @ np.linalg.inv(square.matrix)
            slant = np.abs([move[0, 1], move[1, 0], move[0, 0] - move[1, 1]]).max()
            if slant < SLIGHT_TURN * move[0, 0] and np.abs(move[2, :2]).max() < 1e-9:
                return self.detect_alone(square).moved(move, Box(0, 0, *frame.size))
        return self.detect_alone(frame)

    def detect_alone(self, frame: Frame) -> Detections:
        """Find the lines in a frame, showing the detector nothing outside it."""
        if frame not in self._detections:
            self._detections[frame] = self._search(frame)
        return self._detections[frame]

    def line_map(self, frame: Frame) -> LineMap:
        """Map where the sure lines and the rules of a frame run, for straightening it."""
        detections = self.detect(frame)
        lines, turned = (
            [t for t in some if t.sureness > SURE] for some in (detections.lines, detections.turned)
        )
        guides = lines + detections.across
        xs = (np.linspace(line.left, line.right, 3) for line in guides)
        points = [(x, line.middle_at(x)) for x, line in zip(xs, guides, strict=True)]
        ends = np.reshape(points, (-1, 2, 3)).transpose(0, 2, 1)
        words = (t for t in lines if t.length > LONE_SIGN * t.height)
        sideways = sum(t.length for t in turned) > sum(t.length for t in words) / 2
        return LineMap(frame, ends, np.array([line.height for line in guides]), sideways)

    def _search(self, frame: Frame) -> Detections:
        """Look once to learn the line height, and again nearer or further if that needs it."""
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
        blank = not any(line.sureness > SURE for line in found.lines)
        if blank and scale < native / 2 and (height := self._fine_print(frame)):
            scale = min(BEST_HEIGHT / height, closest)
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

    def _fine_print(self, frame: Frame) -> float:
        """The height of any print in the middle of a large sheet that seems blank from afar."""
        sheet = Box(0, 0, *frame.size)
        x, y = map(round, sheet.centre)
        middle = Box(x, y, x, y).grown(round(SAMPLE_REACH / frame.source_scale)).clipped(sheet)
        lines = self._look(cropped(frame, middle), frame.source_scale).lines
        sure = [line for line in lines if line.sureness > SURE]
        return usual_height(sure) if len(sure) >= FEWEST_PROSE else 0

    def _look(self, frame: Frame, scale: float) -> Detections:
        """Run the detector once, at this scale. The result is in the frame's own pixels."""
        maps = shipped_detector().maps(draw(self.image, scaled(frame, scale)))
        return Detections.of(maps).moved(scaling(1 / scale), Box(0, 0, *frame.size))


def _shows_prose(found: Detections) -> bool:
    """Whether a look found enough long, sure lines to give the page's line height."""
    return sum(map(_is_prose, found.lines)) >= FEWEST_PROSE


def _is_prose(line: DetectedLine) -> bool:
    return line.length > PROSE * line.height and line.sureness > SURE


def _may_have_large_print(found: Detections, least: float) -> bool:
    """Whether a line is over `least` high, or there is a picture, which may be giant type."""
    return any(line.height > least for line in found.lines) or bool(found.pictures)


def _with_large_print(found: Detections, far: Detections, least: float) -> Detections:
    """Add the lines over `least` high from a `far` look, in place of the lines found there."""
    large = [line for line in far.lines if line.height > least and line.sureness > SURE]
    # Several small lines may run together from afar.
    large = [line for line in large if not _is_covered(line, found.lines, least / 2)]
    boxes = [line.box.grown(round(line.height / 4)) for line in large]

    def is_clear(box: Box) -> bool:
        return all(share_inside(box, title) < 0.5 for title in boxes)

    lowest = min((line.height for line in large), default=0)
    lines = [t for t in found.lines if is_clear(t.box) or t.stands_out_from(lowest)] + large
    return replace(found, lines=lines)


def _is_covered(line: DetectedLine, others: list[DetectedLine], tallest: float) -> bool:
    """Whether sure lines less than `tallest` high fill most of this line's length."""
    inside = (t for t in others if t.height < tallest and share_inside(t.box, line.box) > 0.5)
    return sum(other.length for other in inside if other.sureness > SURE) > COVERED * line.length


def _with_fine_print(found: Detections, near: Detections, most: float) -> Detections:
    """Add the lines that only the `near` look could see."""
    # From afar, a line of fine print may be given the height of its neighbours.
    far = [t for t in found.lines if not _is_covered(t, near.lines, t.height / 2)]
    far = [t for t in far if not any(_is_blur_of(t, other) for other in near.lines)]
    large = [line for line in far if line.height > most]
    fine = [t for t in near.lines if not any(_is_part_of(t, other) for other in large)]
    rest = [
        t for t in far if t in large or all(share_inside(t.box, f.box) < TOUCHING for f in fine)
    ]
    return replace(found, lines=rest + fine)


def _is_blur_of(line: DetectedLine, other: DetectedLine) -> bool:
    """Whether `line` is a fragment of the small print `other`, seen too tall from afar."""
    finer = other.height < SWOLLEN * line.height and other.sureness > line.sureness
    room = other.box.grown(round(other.height / 2))
    return finer and _is_prose(other) and share_inside(line.box, room) > WITHIN


def _is_part_of(line: DetectedLine, other: DetectedLine) -> bool:
    if line.stands_out_from(other.height):
        return False
    return share_inside(line.box, other.box.grown(round(other.height / 3))) >= TOUCHING
