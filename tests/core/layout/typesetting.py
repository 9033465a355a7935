"""Sets small pages whose layout is known, and finds their zones."""

from functools import cache
from itertools import cycle

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.layout.zones import find_zones
from mirqam.core.page import PageType, ZoneKind
from tests.printing import NASKH, SAMPLE_TEXT, font_path

WORDS = [word for word in SAMPLE_TEXT.split() if word.isalpha()]
SIZE, PITCH = 36, 62


@cache
def face(font, size):
    return ImageFont.truetype(font_path(font), size)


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

    def text(self, text, x, y, size=SIZE, anchor="rs", fill=0):
        box, mask = stamp(text, self.font, size, anchor)
        self.placed.append(box.moved(round(x), round(y)))
        self.image.paste(fill, self.placed[-1], mask)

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

    def rule(self, *ends):
        self.pen.line(ends, fill=0, width=2)

    def drawing(self, box):
        points = np.random.default_rng(1).integers(box[:2], box[2:], (30, 2))
        self.pen.line(points.ravel().tolist(), fill=0, width=4)

    @property
    def pixels(self):
        return np.array(self.image)

    @property
    def cleaned(self):
        grey = self.pixels
        return CleanPage(grey, np.uint8(255) * (grey < 140))

    def zones(self, page_type=PageType.AUTOMATIC):
        return find_zones(self.cleaned, page_type)

    def order_of(self, zones):
        """For each line found, which line was set there, or None."""
        lines = (line.box for zone in zones for line in zone.lines)
        return [next((i for i, box in enumerate(self.placed) if same(box, b)), None) for b in lines]

    def is_read_in_order(self, zones):
        return self.order_of(zones) == list(range(len(self.placed)))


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
