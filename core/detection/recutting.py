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
    """What the engine is given for a line. Tabs and leaders part it into several strips."""
    box = line.box.clipped(page.box)
    if not box.area:
        return []
    strips = [cut_track(page, track) for track in _own_tracks(line)]
    read = (c for c in line.chars if c.origin is not Origin.TYPED and c.text.isalnum())
    if strips and all(any(strip.holds(char) for strip in strips) for char in read):
        return strips
    # The line was stored without its tracks, or has been joined to another.
    gaps = [line.chars[gap.start()].box for gap in _GAPS.finditer(line.text)]
    traces = [part for trace in _traces_filling(page, box) for part in _outside(trace, gaps)]
    return [cut_track(page, track_of(trace)) for trace in traces] or [cut_box(page, box)]


def held_by(strip: LineImage, chars: Sequence[Char]) -> slice:
    """The characters of a line that one of its strips shows. An empty slice is at the end."""
    text = "".join(char.text for char in chars)
    gaps = {index for gap in _GAPS.finditer(text) for index in range(*gap.span())}
    held = [i for i, c in enumerate(chars) if i not in gaps and c.text != " " and strip.holds(c)]
    return slice(held[0], held[-1] + 1) if held else slice(len(chars), len(chars))


def cleaned_image(page: PageImage) -> Grey:
    """A white page with each line on it as the engines see it."""
    white, detections = np.full(page.frame.size[::-1], 255, np.uint8), page.detect()
    for turns, traces, target in (0, detections.lines, white), (1, detections.turned, white.T):
        for strip in (cut_track(page, track_of(trace, turns)) for trace in traces):
            image = strip.image[:, ::-1] if turns else strip.image
            rows = (strip.tops.round() + np.arange(len(image))[:, None]).astype(int)
            place = rows.clip(0, len(target) - 1), strip.left + np.arange(len(strip.tops))
            target[place] = np.minimum(target[place], image)
    return white


def _own_tracks(line: Line) -> list[Track]:
    """As much of the tracks as the line has kept, should it have been split."""
    tracks = []
    for track in line.tracks:
        box, trace = transposed(line.box) if track.quarter_turns else line.box, line_of_track(track)
        slack = BOX_SLACK * track.height
        left = trace.left if trace.left > box.left - slack else box.left
        right = trace.right if trace.right < box.right + slack else box.right
        if min(right, box.right) > max(left, box.left):
            tracks.append(part_of(track, left, right))
    return tracks


def _traces_filling(page: PageImage, box: Box) -> list[DetectedLine]:
    """The line that the box was drawn round, though parts of others may lie in it too."""
    traces = page.detect(Zone(ZoneKind.TEXT, box)).lines
    shares = [share_inside(trace.box, box) for trace in traces]
    whole = (t for t, share in zip(traces, shares, strict=True) if share > 0.85 * max(shares))
    return sorted(whole, key=lambda t: (round((t.y.mean() - box.top) / t.height - 0.5), -t.right))


def _outside(trace: DetectedLine, gaps: list[Box]) -> list[DetectedLine]:
    """From the right."""
    inside = sorted(gap[::2] for gap in gaps if trace.left < gap.centre[0] < trace.right)
    spans = pairwise([(0, trace.left), *inside, (trace.right, 0)])
    least = SHORTEST * trace.height
    return [trace.between(a[1], b[0]) for a, b in spans if b[0] - a[1] > least][::-1]
