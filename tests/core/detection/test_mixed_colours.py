"""A word that is set in other colours than its line is read with that line."""

from itertools import product

import numpy as np
import pytest
from PIL import Image, ImageDraw

from mirqam.core import pipeline
from mirqam.core.detection.ink import dark_on_light
from mirqam.core.geometry import Box
from mirqam.core.page import Char
from mirqam.core.recognition import reading
from mirqam.core.recognition.segments import Segment
from tests.core.layout.typesetting import engine
from tests.printing import SANS, face

BLACK, WHITE, BLUE, ORANGE = (15, 15, 15), (255, 255, 255), (50, 110, 210), (245, 160, 40)
LINES = [
    ("", "تنبيه", "في خزائن المكتبات العربية ملايين"),
    ("قبل أن تعرف", "الدنيا كلها", "صورة الصفحة والكتاب"),
    ("ومن أراد أن يعيد نشر كتاب", "قديم", ""),
]


def page_of(ground, ink, word_ink, patch):
    image, font = Image.new("RGB", (800, 260), ground), face(SANS, 30)
    pen = ImageDraw.Draw(image)
    for y, parts in zip((70, 140, 210), LINES, strict=True):
        x = 750
        for text, colour in zip(parts, (ink, word_ink, ink), strict=True):
            width = font.getlength(text)
            if patch and text is parts[1]:
                pen.rectangle((x - width - 7, y - 30, x + 7, y + 14), patch)
            pen.text((x, y), text, colour, font, "rs")
            x -= width + 15
    return np.array(image)


@pytest.mark.parametrize(
    ("ground", "ink", "word_ink", "patch"),
    [
        (WHITE, BLACK, WHITE, BLUE),
        (WHITE, BLACK, (255, 220, 0), BLACK),
        (BLACK, WHITE, BLACK, ORANGE),
        (ORANGE, BLACK, WHITE, None),
        (BLUE, WHITE, BLACK, None),
        (BLACK, WHITE, (230, 40, 40), None),
        (WHITE, BLACK, (130, 180, 250), None),
    ],
)
def test_a_word_in_another_ink_or_on_a_patch_is_read_in_its_place(ground, ink, word_ink, patch):
    [page] = pipeline.read_image(page_of(ground, ink, word_ink, patch), engine())
    assert page.text.split() == " ".join(" ".join(parts) for parts in LINES).split()


@pytest.mark.parametrize(
    ("ground", "ink", "word_ink", "patch"),
    [(WHITE, BLACK, WHITE, BLUE), (BLACK, WHITE, BLACK, ORANGE)],
)
@pytest.mark.parametrize("number", ["250", "15", "888"])
def test_a_bold_number_on_a_patch_keeps_its_ink(ground, ink, word_ink, patch, number):
    line, font = Image.new("RGB", (600, 56), ground), face(SANS, 30)
    pen = ImageDraw.Draw(line)
    pen.text((590, 38), LINES[0][2], ink, font, "rs")
    left, top, right, bottom = pen.textbbox((90, 38), number, font, "rs", stroke_width=1)
    pen.rectangle((left - 6, 6, right + 6, 52), patch)
    pen.text((90, 38), number, word_ink, font, "rs", stroke_width=1)
    printed = (np.array(line) == word_ink).all(axis=2)[top:bottom, left:right]
    found = dark_on_light(np.array(line))[top:bottom, left:right] < 128
    assert found[printed].mean() > 0.9


@pytest.mark.parametrize("shade", [0.5, (1, 0.65, 0), (0, 1, 0), (1, 0.2, 0.2)])
@pytest.mark.parametrize("columns", [slice(0, 150), slice(180, 330)])
def test_the_edge_of_a_shadow_or_a_highlight_is_no_ink_and_hides_none(shade, columns):
    line = Image.new("RGB", (500, 56), WHITE)
    ImageDraw.Draw(line).text((490, 38), LINES[0][2], 0, face(SANS, 30), "rs")
    plain, shaded = np.array(line)[..., 0], np.array(line)
    shaded[:, columns] = shaded[:, columns] * np.array(shade)
    ink = 255 - dark_on_light(shaded)
    assert ink[plain == 255].max() < 20
    assert ink[plain == 0].min() > 60


def test_a_pattern_beyond_the_words_is_no_other_ink():
    line = Image.new("RGB", (500, 56), ORANGE)
    pen = ImageDraw.Draw(line)
    for x, y in product(range(4, 500, 16), range(4, 56, 16)):
        pen.ellipse((x, y, x + 5, y + 5), WHITE)
    pen.text((490, 38), LINES[1][2], BLACK, face(SANS, 30), "rs")
    assert dark_on_light(np.array(line))[:, :100].min() > 240


def segment(text, confidences):
    """A character is 10 pixels wide, and one that is written _ was not read."""
    boxes = [Box(90 - 10 * n, 0, 100 - 10 * n, 20) for n in range(len(text))]
    chars = map(Char, text, boxes, (int(digit) / 9 for digit in confidences))
    kept = tuple(char for char in chars if char.text != "_")
    box = Box.around(char.box for char in kept)
    return Segment(kept, box, box, 20)


@pytest.mark.parametrize(
    ("first", "scrubbed", "text"),
    [
        (("١٥ من", "55999"), ("___من", "99999"), "١٥ من"),
        (("١٥ من", "22999"), ("___من", "99999"), "من"),
        (("طبق هن", "999933"), ("____من", "999999"), "طبق هن"),
        (("هن ١٥ هو", "22999922"), ("من ___هو", "99999999"), "هن ١٥ هو"),
    ],
)
def test_scrubbing_loses_no_plausible_word(first, scrubbed, text):
    assert reading._better_of(segment(*first), segment(*scrubbed)).text == text
