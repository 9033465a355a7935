"""Cuts a line out again after it was stored."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mirqam.core.detection.cutting import (
    LineImage,
    cut_box,
    cut_track,
    line_of_track,
    part_of,
    track_of,
)
from mirqam.core.detection.mending import SHORTEST
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import DetectedLine
from mirqam.core.geometry import Box, Track, share_inside, transposed
from mirqam.core.image import Grey
from mirqam.core.page import Char, Line, Origin, Zone, ZoneKind

LEADER = " ..... "  # Stands for a row of dots of any length.
_GAPS = re.compile(f"\t|{re.escape(LEADER.strip())}")
BOX_SLACK = 1  # In line heights: how far a track may overrun its line's box before it is clipped.


def cut_line(page: PageImage, line: Line) -> list[LineImage]:
    """Cut out the images of a stored line. Tabs and leaders part it into several."""
    box = line.box.clipped(page.box)
    if not box.area:
        return []
    images = [cut_track(page, track) for track in _own_tracks(line)]
    read = (c for c in line.chars if c.origin is not Origin.TYPED and c.text.isalnum())
    if images and all(any(image.holds(char) for image in images) for char in read):
        return images
    # The line was stored without its tracks, or has been joined to another.
    gaps = [line.chars[gap.start()].box for gap in _GAPS.finditer(line.text)]
    parts = [
        part for detected in _lines_filling(page, box) for part in _between_gaps(detected, gaps)
    ]
    return [cut_track(page, track_of(detected)) for detected in parts] or [cut_box(page, box)]


def held_by(line_image: LineImage, chars: Sequence[Char]) -> slice:
    """The characters of a line that one of its images shows. An empty slice is at the end."""
    text = "".join(char.text for char in chars)
    gaps = {index for gap in _GAPS.finditer(text) for index in range(*gap.span())}
    held = [
        i for i, c in enumerate(chars) if i not in gaps and c.text != " " and line_image.holds(c)
    ]
    return slice(held[0], held[-1] + 1) if held else slice(len(chars), len(chars))


def cleaned_image(page: PageImage) -> Grey:
    """Draw each line on a white page, as the engines see it."""
    white, detections = np.full(page.frame.size[::-1], 255, np.uint8), page.detect()
    for turns, lines, target in (0, detections.lines, white), (1, detections.turned, white.T):
        for line_image in (cut_track(page, track_of(line, turns)) for line in lines):
            image = line_image.image[:, ::-1] if turns else line_image.image
            rows = (line_image.tops.round() + np.arange(len(image))[:, None]).astype(int)
            place = rows.clip(0, len(target) - 1), line_image.left + np.arange(len(line_image.tops))
            target[place] = np.minimum(target[place], image)
    return white


def _own_tracks(line: Line) -> list[Track]:
    """A line's tracks, clipped to its box if the line has been split."""
    tracks = []
    for track in line.tracks:
        box, detected = (
            transposed(line.box) if track.quarter_turns else line.box,
            line_of_track(track),
        )
        slack = BOX_SLACK * track.height
        left = detected.left if detected.left > box.left - slack else box.left
        right = detected.right if detected.right < box.right + slack else box.right
        if min(right, box.right) > max(left, box.left):
            tracks.append(part_of(track, left, right))
    return tracks


def _lines_filling(page: PageImage, box: Box) -> list[DetectedLine]:
    """Detect the line that a box was drawn round, leaving out parts of others that lie in it."""
    lines = page.detect(Zone(ZoneKind.TEXT, box)).lines
    shares = [share_inside(line.box, box) for line in lines]
    whole = (line for line, share in zip(lines, shares, strict=True) if share > 0.85 * max(shares))
    return sorted(
        whole, key=lambda line: (round((line.y.mean() - box.top) / line.height - 0.5), -line.right)
    )


def _between_gaps(line: DetectedLine, gaps: list[Box]) -> list[DetectedLine]:
    """The parts of a line between these gaps, from the right."""
    inside = sorted(gap[::2] for gap in gaps if line.left < gap.centre[0] < line.right)
    spans = pairwise([(0, line.left), *inside, (line.right, 0)])
    least = SHORTEST * line.height
    return [line.between(a[1], b[0]) for a, b in spans if b[0] - a[1] > least][::-1]
