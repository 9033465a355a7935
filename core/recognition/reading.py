"""Has an engine read the stretches of line that the detector found."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from statistics import fmean

import cv2
import numpy as np

from mirqam.core.arabic.alphabet import count_pauses, has_quranic_sign
from mirqam.core.detection.cutting import ROOM_ABOVE, LineImage, bridged, cut_track, track_of
from mirqam.core.detection.ink import has_colour, is_soiled
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import LEADER
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.engines.neural.model import shipped_model
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Body, Box, Track, shared_width
from mirqam.core.image import Grey, shrink
from mirqam.core.page import Char, Line, Step
from mirqam.core.recognition.segments import Colour, Segment

LEADER_HEIGHT = 0.7  # In line heights, like the next three.
LEADER_DROP = 0.15  # From the middle of its line.
ROOM_FOR_PAUSES = 1
AMONG_TAILS = 0.3  # How far they may reach into the line above.

FEWEST_LETTERS = 1.2  # To each length of a line image that equals its height.
COLOUR_SAMPLE = 1500  # Pixels.
PEN_ROWS = 40  # Enough to measure the strokes of a line in.
PLAUSIBLE = 0.4  # A word that is read as surely is not dropped in silence.
FAIR = 0.8  # A character's confidence.


def read_segments(page: PageImage, detections: Detections, engine: Recogniser) -> Iterator[Segment]:
    """Read each detected line, from the top. One that reads as nothing has no characters."""
    for trace in sorted(bridged(page, detections), key=lambda trace: trace.y.mean()):
        segment = _best_reading(page, track_of(trace), engine)
        if has_quranic_sign(segment.text):
            segment = _with_high_pauses(page, segment, _room_over(trace, detections.lines), engine)
        yield replace(segment, sureness=trace.sureness)
    for trace in detections.turned:
        ways = (read_track(page, track_of(trace, turns), engine) for turns in (1, 3))
        yield replace(max(ways, key=worth), sureness=trace.sureness)


def _best_reading(page: PageImage, track: Track, engine: Recogniser) -> Segment:
    """Read a line, and again without its faint and coloured ink if it is doubtful and soiled."""
    strip = cut_track(page, track)
    segment = replace(read_line_image(page, strip, engine), track=track, height=track.height)
    if Step.BLEED in page.steps_off or all(char.confidence >= FAIR for char in segment.chars):
        return segment
    if is_soiled(strip.image) or has_colour(page.pixels[segment.box.slices]):
        other = read_track(page, track._replace(scrubbed=True), engine)
        return _better_of(segment, other)
    return segment


def _better_of(first: Segment, scrubbed: Segment) -> Segment:
    """Choose between a reading and its scrubbed twin, which must lose no plausible word."""
    kept = [char.box for char in scrubbed.chars if char.text.isalnum()]
    lost = (
        any(map(str.isalnum, word.text)) and confidence_of(word.chars) > PLAUSIBLE
        for word in Line(first.box, first.chars).words
        if all(shared_width(word.box, box) <= 0 for box in kept)
    )
    if worth(scrubbed) <= worth(first) or any(lost):
        return first
    return replace(scrubbed, contrast=first.contrast, pen=first.pen)


def _with_high_pauses(
    page: PageImage, segment: Segment, room: float, engine: Recogniser
) -> Segment:
    """Read a line of the Quran again from a taller cut, for the pause signs above it."""
    if not segment.track or room <= ROOM_ABOVE:
        return segment
    tall = read_line_image(page, cut_track(page, segment.track, room), engine)
    if count_pauses(tall.text) <= count_pauses(segment.text):
        return segment
    return replace(
        segment, chars=tuple(char.at(char.box.clipped(segment.box)) for char in tall.chars)
    )


def _room_over(trace: DetectedLine, others: list[DetectedLine]) -> float:
    """The room between a line and the letters above it, in line heights."""
    box = trace.box
    lines = (other for other in others if other.length > trace.height)  # Not the signs themselves.
    over = (o.box for o in lines if o.y.mean() < box.top and shared_width(o.box, box) > 0)
    gap = min((box.top - other.bottom for other in over), default=math.inf)
    return min(ROOM_FOR_PAUSES, gap / trace.height + AMONG_TAILS)


def worth(segment: Segment) -> float:
    """Score a reading: each sure character counts for it, and each guess against it."""
    return sum(char.confidence - FAIR for char in segment.chars)


def read_track(page: PageImage, track: Track, engine: Recogniser) -> Segment:
    strip = cut_track(page, track)
    return replace(read_line_image(page, strip, engine), track=track, height=track.height)


def read_line_image(page: PageImage, strip: LineImage, engine: Recogniser) -> Segment:
    chars = strip.placed(engine.read(strip), page.box)
    box = Box.around(char.box for char in chars) if chars else strip.box.clipped(page.box)
    contrast, pen = _ink(strip)
    return Segment(
        chars, box, box, box.height, contrast=contrast, pen=pen, colours=_colours(page, box)
    )


def _colours(page: PageImage, box: Box) -> tuple[Colour, Colour]:
    """The colours of a segment's ink and of its ground, from a sample of its pixels."""
    step = max(1, round((box.area / COLOUR_SAMPLE) ** 0.5))
    pixels = page.pixels[box.slices][::step, ::step]
    if not pixels.size:
        return Segment.colours
    sample = np.atleast_3d(pixels).astype(np.int16).reshape(-1, 3 if pixels.ndim == 3 else 1)
    tones = reduce(np.add, sample.T)
    by_tone, tail = sample[np.argsort(tones, kind="stable")], 1 + len(sample) // 30
    dark, light = by_tone[:tail].sum(axis=0) / tail, by_tone[-tail:].sum(axis=0) / tail
    ground, channels = by_tone[len(sample) // 2], 3 // sample.shape[1]
    ink = dark if 2 * ground.sum() > (dark + light).sum() else light
    return tuple(ink.tolist() * channels), tuple(ground.tolist() * channels)


def legibility(line: Grey, body: Body | None = None, signs: bool = True) -> float:
    """Score how much an image looks like a line of print, from 0 to 1.

    The shipped network judges for every engine: the others take any blot for its nearest letter.
    Without `signs`, it must have a letter or a digit.
    """
    frames = shipped_model().run(line, body=body)
    if frames is None or not (signs or any(map(str.isalnum, frames.plain_reading))):
        return 0.0
    best, sureness = frames.probabilities.argmax(axis=1), frames.probabilities.max(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    peaks = np.maximum.reduceat(sureness, starts)[(best[starts] != BLANK) & (best[starts] != SPACE)]
    # A line that is upside down may read as just a few sure characters.
    return float(peaks.sum() / max(len(peaks), FEWEST_LETTERS * line.shape[1] / line.shape[0]))


def leader_segments(detections: Detections, page: Box) -> list[Segment]:
    size = detections.line_height
    traces = (
        replace(leader, y=leader.y - LEADER_DROP * size, height=LEADER_HEIGHT * size)
        for leader in detections.leaders
    )
    return [leader_segment(trace.box.clipped(page)) for trace in traces]


def leader_segment(box: Box) -> Segment:
    return Segment(tuple(Char(sign, box) for sign in LEADER), box, box, max(box.height, 1))


def confidence_of(chars: Sequence[Char]) -> float:
    values = [char.confidence for char in chars if not char.text.isspace()]
    return fmean(values) if values else 0.0


def _ink(strip: LineImage) -> tuple[float, float]:
    """Measure how much darker the strokes are than the ground, and how thick they are."""
    body = strip.body
    rows = strip.image[round(body.top) : round(body.bottom) + 1] if body else strip.image
    rows = shrink(rows, len(rows) // PEN_ROWS)
    mask = cv2.threshold(rows, 0, 1, cv2.THRESH_OTSU | cv2.THRESH_BINARY_INV)[1]
    ink = mask > 0
    sides = np.count_nonzero(ink[1:] != ink[:-1]) + np.count_nonzero(ink[:, 1:] != ink[:, :-1])
    if not sides:
        return 0.0, 0.0
    scale = len(strip.tops) / rows.shape[1]
    contrast = cv2.mean(rows, 1 - mask)[0] - cv2.mean(rows, mask)[0]
    return contrast, float(2 * scale * np.count_nonzero(ink) / sides)
