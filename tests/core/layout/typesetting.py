"""Sets small pages whose layout is known.

`Sheet.zones` lays out the lines and rules as they were set, so it does not depend on the networks.
`Sheet.read` runs the whole pipeline on the pixels.
"""

from functools import cache
from itertools import cycle, pairwise

import numpy as np
from PIL import Image, ImageDraw

from mirqam.core import pipeline
from mirqam.core.detection.cutting import line_of_track
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box, Frame, Track
from mirqam.core.layout.zones import fill_zone, find_zones
from mirqam.core.page import Char, Page, PageSettings, PageType, ZoneKind
from mirqam.core.recognition.reading import leader_segments
from mirqam.core.recognition.segments import Segment
from tests.printing import NASKH, SAMPLE_TEXT, face
from tests.spoiling import texture

WORDS = [word for word in SAMPLE_TEXT.split() if word.isalpha()]
SIZE, PITCH = 36, 62
BODY = 1.15  # Its height, against the size of the type.
engine = cache(create_engine)


@cache
def word_length(word, font, size):
    return face(font, size).getlength(word, direction="rtl")


@cache
def stamp(text, font, size, anchor):
    box = Box(*map(round, face(font, size).getbbox(text, anchor=anchor)))
    mask = Image.new("L", (box.width, box.height))
    ImageDraw.Draw(mask).text((-box.left, -box.top), text, 255, face(font, size), anchor)
    return box, mask


class Sheet:
    """`placed` holds the box of each line in the order in which the lines were set."""

    def __init__(self, width=1300, height=1500, font=NASKH):
        self.image = Image.new("L", (width, height), 255)
        self.pen, self.font = ImageDraw.Draw(self.image), font
        self.words, self.placed = cycle(WORDS), []
        self.segments, self.across, self.down, self.leaders, self.pictures = [], [], [], [], []

    def text(self, text, x, y, size=SIZE, anchor="rs", fill=0):
        box, mask = stamp(text, self.font, size, anchor)
        self.placed.append(box.moved(round(x), round(y)))
        self.image.paste(fill, self.placed[-1], mask)
        self.segments.append(segment([Char(sign, self.placed[-1]) for sign in text], y, size))

    def line(self, left, right, y, size=SIZE, justify=True):
        """Words from right to left, as many as fit."""
        words, space = [], 0.25 * size
        while True:
            word = next(self.words)
            lengths = [word_length(word, self.font, size) for word in [*words, word]]
            if sum(lengths) + space * len(words) <= right - left:
                words.append(word)
            elif right - left - sum(lengths[:-1]) - space * len(words) < 2 * size:
                break
        if justify and len(words) > 1:
            space = (right - left - sum(lengths[:-1])) / (len(words) - 1)
        start, x = len(self.placed), right
        for word, length in zip(words, lengths, strict=False):
            self.text(word, x, y, size)
            x -= length + space
        self.placed[start:] = [Box.around(self.placed[start:])]
        self.join(len(words), y, size)

    def join(self, count, y, size=SIZE):
        """The last segments become one, as when the detector runs across a gap."""
        chars = list(self.segments[-count].chars)
        for right, left in pairwise(self.segments[-count:]):
            space = right.box._replace(left=left.box.right, right=right.box.left)
            chars += [Char(" ", space), *left.chars]
        self.segments[-count:] = [segment(chars, y, size)]

    def paragraph(self, left, right, y, lines, size=SIZE, pitch=PITCH):
        """Indented, with a short last line. Gives the next baseline."""
        for number in range(lines):
            last = number == lines - 1
            start, end = (left + right) // 2 if last else left, right - 50 * (number == 0)
            self.line(start, end, y + number * pitch, size, justify=not last)
        return y + lines * pitch

    def verses(self, left, right, y, lines, gap=70):
        for number in range(lines):
            middle = (left + right) // 2
            self.line(middle + gap // 2, right, y + number * PITCH)
            self.line(left, middle - gap // 2, y + number * PITCH)
            self.placed[-2:] = [Box.around(self.placed[-2:])]
        return y + lines * PITCH

    def table(self, xs, y, rows, pitch=80):
        """`xs` run from the right. Each cell is a text, or None."""
        for number, row in enumerate(rows):
            for x, text in zip(xs, row, strict=False):
                if text:
                    self.text(text, x - 20, y + number * pitch + 52)

    def rule(self, left, top, right, bottom):
        self.pen.line((left, top, right, bottom), fill=0, width=2)
        if top == bottom:
            self.across.append(straight(left, right, top))
        else:
            self.down.append(straight(top, bottom, left))

    def frame(self, left, top, right, bottom):
        for start, end in pairwise([(left, top), (right, top), (right, bottom)]):
            self.rule(*start, *end)
        for start, end in pairwise([(left, top), (left, bottom), (right, bottom)]):
            self.rule(*start, *end)

    def shade(self, left, top, right, bottom):
        self.frame(left, top, right, bottom)
        self.pen.rectangle((left - 1, top - 1, right + 1, bottom + 1), fill=205)

    def leader(self, left, right, y):
        for x in range(left, right, 16):
            self.pen.ellipse((x, y - 5, x + 4, y - 1), fill=0)
        self.leaders.append(straight(left, right, y - 3))

    def photograph(self, box):
        pixels = texture((box.height, box.width), (110,), 45)[..., 0]
        self.image.paste(Image.fromarray(pixels), box)
        self.pictures.append(box)

    @property
    def pixels(self):
        return np.array(self.image)

    @property
    def cleaned(self):
        return PageImage(self.pixels, Frame(self.image.size, self.image.size))

    @property
    def detections(self):
        lines = [line_of_track(segment.track) for segment in self.segments]
        return Detections(lines, [], self.across, self.down, self.leaders, self.pictures)

    def zones(self, page_type=PageType.AUTOMATIC):
        page = Box(0, 0, *self.image.size)
        segments = self.segments + leader_segments(self.detections, page)
        return find_zones(segments, self.detections, page, PageSettings(page_type), "")

    def drawn(self, zone):
        segments = [segment for segment in self.segments if zone.box.contains(*segment.box.centre)]
        return fill_zone(zone, segments, self.detections, Box(0, 0, *self.image.size), "")

    def steps(self, reader=None, zones=(), settings=None):
        page = Page(self.cleaned.frame, tuple(zones), settings or PageSettings())
        return list(pipeline.read_page(PageImage.of(self.pixels, page), page, reader or engine()))

    def read(self, *args, **options):
        return self.steps(*args, **options)[-1].page

    def order_of(self, zones):
        """For each line found, which line was set there, or None."""
        lines = (line.box for zone in zones for line in zone.lines)
        return [next((i for i, box in enumerate(self.placed) if same(box, b)), None) for b in lines]

    def is_read_in_order(self, zones):
        return self.order_of(zones) == list(range(len(self.placed)))


def segment(chars, baseline, size):
    box, middle = Box.around(char.box for char in chars), baseline - 0.2 * size
    track = Track((box.left, box.right), (middle, middle), BODY * size)
    return Segment(tuple(chars), box, box, BODY * size, track, pen=size / 10)


def straight(start, end, level):
    return DetectedLine(np.array([start, end], float), np.array([level, level], float), 0, 1)


def same(first, second):
    return np.abs(np.subtract(first, second)).max() < 0.75 * SIZE


def outline(zones):
    """The part that each zone plays, and its number of lines."""
    return [
        (str(zone.role if zone.kind is ZoneKind.TEXT else zone.kind), len(zone.lines))
        for zone in zones
    ]


def shape(table):
    cells = table.cells
    return max(c.row + c.row_span for c in cells), max(c.column + c.column_span for c in cells)
