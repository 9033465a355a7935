"""How often the box that Add Glyph proposes holds the selected letter, on rendered pages.

A letter's ink is what it adds to its line. The box holds it if it has most of that ink, and a
larger share of it than of any other letter's. A letter has no ink of its own in a ligature.
"""

from collections import Counter

import cv2
import numpy as np
from PIL import Image, ImageDraw
from rapidfuzz.distance import Levenshtein

from mirqam.core import pipeline
from mirqam.core.arabic.alphabet import is_arabic_letter
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.learning import open_engine
from tests.benchmarks.rendering import prose
from tests.benchmarks.running import print_table
from training.synthetic.fonts import HELD_OUT, find_faces

LINES, WIDTH, PITCH, MARGIN = 20, 2000, 110, 100


def ink_of(text, font):
    image = Image.new("L", (WIDTH, PITCH), 0)
    ImageDraw.Draw(image).text((WIDTH - MARGIN, 68), text, 255, font, "rs", direction="rtl")
    return np.array(image)


def grown(mask):
    """Part of a line may be set a pixel away from where the whole line has it."""
    return cv2.dilate(mask.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0


def letters_of(text, font):
    """By place in the text, the rows and columns of each letter's own ink."""
    whole, letters = ink_of(text, font) > 127, {}
    taken, near_whole, kept_shape = np.zeros_like(whole), grown(whole), True
    for place, letter in enumerate(text):
        joiner = "\u200d" * (form_of(text, place) in (Form.INITIAL, Form.MEDIAL))
        so_far = ink_of(text[: place + 1] + joiner, font) > 127
        own = whole & grown(so_far) & ~taken
        keeps_shape = (so_far & ~near_whole).sum() <= 0.1 * own.sum()
        if kept_shape and keeps_shape and own.any() and is_arabic_letter(letter):
            letters[place] = np.nonzero(own)
        taken, kept_shape = taken | own, keeps_shape
    return letters


def share_in(box, ink):
    rows, columns = ink
    return np.mean(
        (box.left <= columns) & (columns < box.right) & (box.top <= rows) & (rows < box.bottom)
    )


def measure(face, seed, engine):
    _, top, _, bottom = face.at(100).getbbox("ا")
    font = face.at(round(3400 / (bottom - top)))
    texts = [" ".join(filter(face.covers, text.split())) for text in prose(LINES, seed)]
    scan = 255 - np.pad(np.vstack([ink_of(text, font) for text in texts]), ((PITCH,), (0,)))
    [page], counts = pipeline.read_image(scan, engine), Counter()
    for line in page.lines:
        row = int(page.frame.box_to_source(line.box).centre[1] // PITCH)
        text = texts[row - 1]
        letters = letters_of(text, font)
        blocks = Levenshtein.opcodes(text, line.text).as_matching_blocks()
        chars = {b.a + n: line.chars[b.b + n] for b in blocks for n in range(b.size)}
        for place, char in chars.items():
            if place in letters:
                box = page.frame.box_to_source(char.box).moved(0, -row * PITCH)
                near = letters.keys() & range(place - 3, place + 4)
                shares = {other: share_in(box, letters[other]) for other in near}
                own = shares.pop(place)
                counts["letters"] += 1
                counts["held"] += own > max([0.5, *shares.values()])
            elif is_arabic_letter(char.text):
                counts["in ligatures"] += 1
    return counts


def main():
    engine = open_engine()
    fonts = {font: measure(find_faces(font)[0], n, engine) for n, font in enumerate(HELD_OUT)}
    fonts["All"] = sum(fonts.values(), Counter())
    rows = [
        [
            font.strip("*"),
            str(n["letters"]),
            f"{n['held'] / n['letters']:.1%}",
            str(n["in ligatures"]),
        ]
        for font, n in fonts.items()
    ]
    print_table(["Font", "Letters", "Held by their box", "Left out, in ligatures"], rows)


if __name__ == "__main__":
    main()
