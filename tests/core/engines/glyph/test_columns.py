import re
from functools import cache

import numpy as np

from mirqam.core.engines.glyph.glyph import BASELINE, BODY, HEIGHT
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.methods.accumulative_moments import (
    GuidedColumnReader,
    cut_ascending,
    cut_descending,
)
from mirqam.core.engines.glyph.samples.shapes import TrainingSet, starter_typefaces
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.engines.glyph.segmentation.strip import cut_strip, find_placings, unfiltered
from tests.printing import printed


@cache
def reader():
    return GuidedColumnReader(TrainingSet(starter_typefaces()[0].exemplars))


def strip_of(word):
    """The word, at the size and level that a whole line gives it."""
    line = printed(word, size=50)
    whole = printed(word + "      قال الطالب لأهل البلد", size=50)
    start = whole.shape[1] - line.shape[1]
    placing = find_placings(whole)[0]
    return cut_strip(whole, placing, unfiltered)[:, round(start * placing.scale) :].copy()


def read(ink):
    return "".join(
        reader().training.shapes[m.shape].label for m in reader().read(Lattice(Pieces(ink)))
    )


def test_the_descending_model_spares_a_letter_that_hangs_down():
    pixels = np.zeros((HEIGHT, 30), np.uint8)
    pixels[BASELINE - 8 : BASELINE + 9, 14:17] = BODY
    expected = pixels.copy()
    pixels[BASELINE + 11 : BASELINE + 14, :18] = BODY
    cut_descending(pixels, 8, reach=12)
    assert (pixels[:, 8:] == expected[:, 8:]).all()


def test_the_ascending_model_spares_the_next_arm_and_the_joining_stroke():
    pixels = np.zeros((HEIGHT, 30), np.uint8)
    pixels[BASELINE - 2 : BASELINE + 2] = pixels[BASELINE - 32 : BASELINE - 29, 10:] = BODY
    expected = pixels.copy()
    pixels[BASELINE - 20 : BASELINE - 17, :16] = BODY
    cut_ascending(pixels, 8, reach=10)
    assert (pixels[:, 8:] == expected[:, 8:]).all()


def test_a_tail_that_touches_the_next_letter_is_cut_away():
    ink = strip_of("رجل")
    assert Pieces(ink).is_joined(1) is False
    tail = Pieces(ink).boxes[0]
    ink[BASELINE : tail.bottom - 1, tail.left : tail.left + 2] = True
    ink[BASELINE : BASELINE + 2, tail.left - 6 : tail.left + 2] = True
    assert read(ink) == "رجل"


def test_letters_past_a_blot_are_read_backwards(monkeypatch):
    monkeypatch.setattr(reader(), "_read_unrecognised", lambda *_: [])
    ink = strip_of("يستعمل")
    blotted = Pieces(ink).boxes[-3]
    ink[10:90, blotted.left + 2 : blotted.right - 2] = True
    assert re.fullmatch("يست[^ع]?مل", read(ink))
