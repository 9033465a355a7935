"""Prints and scans glyphs, lines and pages, for the glyph engines' tests and experiments."""

from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw
from rapidfuzz.distance import Levenshtein

from mirqam import resources
from mirqam.core.engines.glyph.samples.fonts import find_fonts
from mirqam.core.engines.glyph.samples.shaping import Shaper
from tests.shaping import shaping_font

NASKH, SANS, DEJAVU, TYPEWRITER = (
    "Noto Naskh Arabic",
    "Noto Sans Arabic",
    "DejaVu Sans Book",
    "Thabit",
)
SAMPLE_TEXT = (resources.ROOT / "sample" / "sample.gt.txt").read_text(encoding="utf-8")
SAMPLE_LINES = [line for line in SAMPLE_TEXT.splitlines() if line]
MASTER = 160  # Pixels to the em of what `scan` is given.


@cache
def _fonts():
    return dict(find_fonts([resources.ROOT / "fonts", Path(__file__).with_name("fonts")]))


def font_file(name):
    """Never one of the system's, so that a test draws the same on every machine."""
    return _fonts()[name]


@cache
def face(name, size):
    return shaping_font(font_file(name), size)


def em(points, dpi=300):
    return points * dpi / 72


@cache
def printed(text, font=NASKH, size=MASTER):
    left, top, right, bottom = face(font, size).getbbox(text, direction="rtl")
    margin = size // 5
    image = Image.new("L", (right - left + 2 * margin, bottom - top + 2 * margin), 255)
    pen = ImageDraw.Draw(image)
    pen.text((margin - left, margin - top), text, 0, face(font, size), direction="rtl")
    return np.array(image)


def printed_by_harfbuzz(text, font, size):
    shaper = Shaper(font_file(font).read_bytes(), size)
    image = shaper.draw([(size, text)], shaper.width(text) + 2 * size, 4 * size, 2 * size)
    left, top, width, height = cv2.boundingRect(255 - image)
    return np.pad(image[top : top + height, left : left + width], size // 5, constant_values=255)


def printed_page(words, font, points=14):
    """As many of the words as fill an A4 page at 300 dpi, and the lines that they make."""
    type_ = face(font, round(em(points)))
    page = Image.new("L", (2480, 3508), 255)
    words, lines = list(words), []
    for baseline in range(330, 3260, round(1.7 * em(points))):
        line = []
        while words and type_.getlength(" ".join([*line, words[0]])) < 1900:
            line.append(words.pop(0))
        lines.append(" ".join(line))
        ImageDraw.Draw(page).text((2190, baseline), lines[-1], 0, type_, "rs", direction="rtl")
    return np.array(page), lines


def scan(master, scale, rng, turn=0.5):
    """Each scan differs in its place on the pixel grid, its angle, its inking and its grain."""
    height, width = master.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), rng.normal(0, turn), 1)
    matrix[:, 2] += rng.uniform(-0.5, 0.5, 2) / scale
    moved = cv2.warpAffine(master, matrix, (width, height), borderValue=255)
    small = cv2.resize(moved, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    soft = cv2.GaussianBlur(small.astype(np.float32) / 255, (0, 0), 0.6) ** rng.uniform(1, 1.6)
    return np.clip(30 + 205 * soft + rng.normal(0, 6, soft.shape), 0, 255).astype(np.uint8)


def scanned_glyph(text, font, points, rng):
    return scan(printed(text, font), em(points) / MASTER, rng)


def accuracy(truths, outputs):
    """The share of characters right, by edit distance."""
    edits = sum(Levenshtein.distance(*pair) for pair in zip(truths, outputs, strict=True))
    return 1 - edits / sum(map(len, truths))


def read_text(engine, image):
    return "".join(char.text for char in engine.read_line(image))
