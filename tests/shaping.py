"""A font with which Pillow draws Arabic where it has no FriBiDi, as on Windows and macOS.

HarfBuzz chooses and places the glyphs, and Pillow still inks them, so a test sees the same print.
"""

import io
import re
import struct
from functools import cache
from math import floor

import uharfbuzz as hb
from PIL import Image, ImageFont, features

from mirqam.core.geometry import Box

STEPS = 64  # HarfBuzz's units to a pixel.
FIRST_GLYPH = 0xF0000  # Of the codes for private use.
ARABIC = "\u0600-\u06ff\ufb50-\ufeff"
LEFT_TO_RIGHT = re.compile(rf"([A-Za-z](?:[^{ARABIC}]*[A-Za-z0-9])?|\d+(?:[.,:/٫٬\u00a0]\d+)*)")
HAS_FRIBIDI = features.check("raqm")


def shaping_font(path, size):
    return (ImageFont.truetype if HAS_FRIBIDI else ShapedFont)(path, size)


class ShapedFont(ImageFont.FreeTypeFont):
    def __init__(self, path, size):
        super().__init__(io.BytesIO(numbered(path)), size, layout_engine=ImageFont.Layout.BASIC)
        self.shaper = hb.Font(hb.Face(path.read_bytes()))
        self.shaper.scale = size * STEPS, size * STEPS

    def getlength(self, text, mode="", direction=None, *_):
        return sum(place.x_advance for _, place in self.shaped(text, direction)) / STEPS

    def getbbox(self, *arguments, **options):
        mask, (left, top) = self.getmask2(*arguments, **options)
        return left, top, left + mask.size[0], top + mask.size[1]

    def getmask2(
        self,
        text,
        mode="L",
        direction=None,
        features=None,
        language=None,
        stroke_width=0,
        anchor=None,
        ink=0,
        start=(0, 0),
        **options,
    ):
        pen, inked = 0, []
        for glyph, place in self.shaped(text, direction):
            code = chr(FIRST_GLYPH + glyph.codepoint)
            mask, offset = super().getmask2(code, stroke_width=stroke_width, anchor="ls", **options)
            x, y = (pen + place.x_offset) / STEPS + start[0], place.y_offset / STEPS - start[1]
            inked.append((mask, Box(0, 0, *mask.size).moved(*offset).moved(whole(x), -whole(y))))
            pen += place.x_advance
        width = pen / STEPS
        around = Box.around([Box(0, 0, whole(width), 0), *(box for _, box in inked)])
        line = Image.new("L", (around.width, around.height)).im
        for mask, box in inked:
            line.paste(255, box.moved(-around.left, -around.top), mask)
        across, down = anchor or "la"
        left = whole(width * {"l": 0, "m": 0.5, "r": 1}[across])
        return line, (around.left - left, around.top + {"a": self.font.ascent, "s": 0}[down])

    def shaped(self, text, direction):
        """The glyphs and their places, from the left."""
        if direction is None and re.fullmatch(f"[^{ARABIC}]*", text):
            runs = [(text, "ltr")]
        else:
            parts = enumerate(LEFT_TO_RIGHT.split(text))
            runs = [(part, "ltr" if number % 2 else "rtl") for number, part in parts]
        for run, way in reversed(runs):
            buffer = hb.Buffer()
            buffer.add_str(run)
            buffer.direction = way
            buffer.guess_segment_properties()
            hb.shape(self.shaper, buffer)
            yield from zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True)


def whole(number):
    return floor(number + 0.5)


@cache
def numbered(path):
    """A font file with a code for every glyph, as Pillow can draw a glyph only by its code."""
    file = bytearray(path.read_bytes())
    face = hb.Face(bytes(file))
    glyph_of = hb.Font(face).get_nominal_glyph  # The old codes stay: hinting goes by them.
    ranges = [(code, code, glyph_of(code)) for code in sorted(face.unicodes) if code < FIRST_GLYPH]
    ranges.append((FIRST_GLYPH, FIRST_GLYPH + face.glyph_count - 1, 0))
    table = struct.pack(">4HI2H3I", 0, 1, 3, 10, 12, 12, 0, 16 + 12 * len(ranges), 0, len(ranges))
    table += b"".join(struct.pack(">3I", *row) for row in ranges)
    struct.pack_into(">2I", file, file.index(b"cmap") + 8, len(file), len(table))
    return bytes(file + table)
