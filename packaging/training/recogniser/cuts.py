"""Lines as the detector cuts them from composed pages, with all that clings to them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random

import cv2
import numpy as np

from mirqam.core.arabic.alphabet import count_pauses, strip_marks
from mirqam.core.detection.cutting import LineImage, cut_out
from mirqam.core.detection.detector import BEST_HEIGHT, Map, shipped_detector
from mirqam.core.detection.tracing import DetectedLine, trace_lines
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Pixels
from training.real_lines import RealLine, Truth
from training.synthetic import artwork, camera, damage
from training.synthetic.bank import ABOVE, BELOW, BODY_HEIGHT, Bank, Slug, real_slug, rendered_slug
from training.synthetic.canvas import Canvas, scaled_ink
from training.synthetic.composer import compose
from training.synthetic.pen import Pen
from training.synthetic.typesetter import Typesetter

STOCK = 200
SMALLEST, LARGEST = 9, 36  # The height of a line's body, in pixels.
MARKS_LEGIBLE_FROM = 15
BLANK_SHARE = 0.3  # Of pages, from which a strip with no text is cut as well.
LONE_FIGURES = 1  # To each page.
LONE_SIGNS = {"٠١٥": 45, "٢٣٤٦٧٨٩": 10, "0123456789011": 17, "•-—×✓*○أبجدو": 13, " ": 15}
_WRITING = 1 << Map.CORE | 1 << Map.TURNED_CORE | 1 << Map.LEADER


class Cutter:
    def __init__(
        self, typesetter: Typesetter, real_line: Callable[[], RealLine], rng: Random
    ) -> None:
        self.typesetter, self.real_line, self.rng = typesetter, real_line, rng
        self.bank = Bank([self._slug(rng.uniform(0, 20)) for _ in range(STOCK)], self._slug)

    def cuts(self) -> Iterator[tuple[LineImage, Slug]]:
        rng = self.rng
        while True:
            size = math.exp(rng.uniform(math.log(SMALLEST), math.log(LARGEST)))
            width, height = round(size * rng.uniform(14, 30)), round(size * rng.uniform(5, 8))
            margin = round(size * rng.uniform(0.1, 0.8))
            canvas = compose(
                width, height, size, self.bank, rng, Box(0, 0, width, height).grown(-margin)
            )
            bend = camera.bend(width, height, size, rng)
            image = camera.capture(bend.of_pixels(canvas.pixels), size, rng)
            traces = _detect(image, size / rng.uniform(0.8, 1.3)) if canvas.lines else []
            for trace in traces + [_anywhere(canvas, size, rng)] * (rng.random() < BLANK_SHARE):
                if slug := _slug_under(trace, canvas, bend):
                    blurred = (
                        trace.height < MARKS_LEGIBLE_FROM and strip_marks(slug.text) != slug.text
                    )
                    slug = replace(slug, truth=Truth.LOOSE) if blurred else slug
                    yield cut_out(image, trace), slug
            # Or the stock fills with lines too long to use.
            self.bank.take(math.inf, math.inf, rng)
            yield from (self._lone_figure(size) for _ in range(LONE_FIGURES))

    def _lone_figure(self, size: float) -> tuple[LineImage, Slug]:
        """A figure, sign or speck by itself, whose size the detector could only have guessed."""
        rng, size = self.rng, max(size, 12)
        middle, paper = round(3 * size), artwork.grey(rng.choice([255, rng.randint(200, 255)]))
        canvas, ink = Canvas(2 * middle, 2 * middle, paper), artwork.ink_for(paper, rng, 0.8)
        text = rng.choice(rng.choices(*zip(*LONE_SIGNS.items(), strict=True))[0])
        slug = rendered_slug(self.typesetter.set(text), text) if text != " " else None
        boxed = rng.random() < (0.5 if slug else 0.15)
        if boxed:
            sides = (round(size * rng.uniform(0.4, rng.choice([0.9, 2]))) for _ in "lr")
            box = Box(
                middle - next(sides), round(2.3 * size), middle + next(sides), round(3.7 * size)
            )
            Pen(canvas, self.bank, rng, size, paper, ink, plain=True).frame(
                box, ink, rng.randint(1, 2)
            )
        slug = slug or Slug(_speck(rng))
        width = max(1, round(slug.length * size))
        shape, _ = scaled_ink(slug, width, size)
        level = np.average(np.arange(len(shape)), weights=shape.max(axis=1) + 1e-3)
        canvas.paint(shape, middle - width // 2, round(middle - level), ink)
        height = size * math.exp(rng.uniform(-0.45, 0.6))
        ends = middle + max(width, 0.4 * height) * np.array([-0.5, 0.5])
        trace = DetectedLine(ends, np.full(2, middle + rng.gauss(0, 0.08) * height), height, 1.0)
        return cut_out(camera.capture(canvas.pixels, size, rng), trace), slug

    def _slug(self, length: float) -> Slug:
        """A new line of about this length, since short ones are used up faster."""
        rng = self.rng
        if length > 6 and rng.random() < 0.45:
            return real_slug(self.real_line()) or self._slug(length)
        line, text = self.typesetter.line(most_words=1 + int(length / rng.uniform(1, 2.5)))
        if count_pauses(text):  # It may stand higher than a slug reaches.
            return self._slug(length)
        line = line._replace(image=damage.wear(line.image, rng)) if rng.random() < 0.15 else line
        return rendered_slug(line, text) or self._slug(length)


def _speck(rng: Random) -> Grey:
    """A ragged spot or a scratch, as a slug's ink."""
    ink = np.zeros((ABOVE + BODY_HEIGHT + BELOW, 14), np.uint8)
    for _ in range(rng.randint(1, 3)):
        centre, axes = (rng.randint(4, 9), rng.randint(26, 36)), rng.choices([0, 1, 1, 2, 4], k=2)
        cv2.ellipse(ink, centre, axes, rng.uniform(0, 180), 0, 360, (rng.randint(140, 255),), -1)
    return ink


def _detect(image: Pixels, size: float) -> list[DetectedLine]:
    scale = BEST_HEIGHT / size
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    seen = np.asarray(cv2.resize(image, None, fx=scale, fy=scale, interpolation=method), np.uint8)
    return [trace.scaled(1 / scale) for trace in trace_lines(shipped_detector().maps(seen))]


def _anywhere(canvas: Canvas, size: float, rng: Random) -> DetectedLine:
    left = rng.uniform(0, canvas.box.width - 2 * size)
    right = min(left + size * rng.uniform(1.2, 8), canvas.box.width)
    level = rng.uniform(size, canvas.box.height - size)
    return DetectedLine(np.array([left, right]), np.array([level, level]), size, 1.0)


def _slug_under(trace: DetectedLine, canvas: Canvas, bend: camera.Warp) -> Slug | None:
    """The line that the trace holds whole, or a blank slug where it holds no writing at all."""
    x = np.linspace(trace.left, trace.right - 1, 24).clip(0, canvas.box.width - 1)
    y = trace.middle_at(x).clip(0, canvas.box.height - 1)
    columns, rows = (axis[y.astype(int), x.astype(int)].astype(int) for axis in bend)
    if not all(map(canvas.box.contains, columns, rows)):
        return None
    around = Box(columns[0], rows.min(), columns[-1], rows.max()).grown(round(0.6 * trace.height))
    if not (canvas.marks[around.slices] & _WRITING).any():
        return Slug(np.zeros((1, 1), np.uint8))
    owners = set(canvas.owners[rows, columns].tolist()) - {0}
    if len(owners) != 1:
        return None
    slug, body, left, right = canvas.lines[owners.pop() - 1]
    overhangs = np.array([left - columns[0], columns[-1] - right]) / body.height
    whole = overhangs.min() > -0.25 and overhangs.max() < 1.5
    shown = body.top >= 0 and body.bottom <= canvas.box.height and right <= canvas.box.width
    return slug if whole and shown and 0.65 < trace.height / body.height < 1.7 else None
