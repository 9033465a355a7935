"""A doubtful space is weighed against the other spaces of its line."""

import numpy as np
import pytest

from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.boxes import Gaps
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES
from mirqam.core.engines.neural.decode import decode
from mirqam.core.engines.neural.model import NetworkOutput
from mirqam.core.engines.neural.search import stretches_of
from mirqam.core.engines.neural.strip import Window

WINDOW = Window(0, 0, 1200, 48, stretch=1)  # A frame is 4 pixels.
BEFORE = "في هذه السنة مات "


def frames_of(text, space, doubtful):
    """Letters are bars. Spaces are so many frames wide, and _ is one of 70% that is `doubtful`."""
    ink, table = np.zeros((48, 1200), np.uint8), np.zeros((WINDOW.frame_count, len(CLASSES)), "f4")
    table[:, BLANK], frame = 1, 4
    for char in text:
        chance = 0.7 if char == "_" else 1
        table[frame, [BLANK, CLASS_OF[char.replace("_", " ")]]] = 1 - chance, chance
        width = {" ": space, "_": doubtful}.get(char, 3)
        if char not in " _":
            ink[15:35, int(WINDOW.x_at(frame + width)) : int(WINDOW.x_at(frame)) + 1] = 255
        frame += width
    return NetworkOutput(ink, WINDOW, table, table, table, table)


def read(text, space, doubtful):
    frames, words = frames_of(text, space, doubtful), load_lexicon().log_probability
    parts, gaps = stretches_of(frames.probabilities), Gaps(frames, Language.ARABIC)
    symbols = (symbol for part in parts for symbol in decode(part, CLASSES, words, gaps))
    return "".join(symbol.text for symbol in symbols).strip()


@pytest.mark.parametrize("space, word", [(5, "حزقيل"), (1, "حز قيل")])
def test_a_narrow_gap_parts_a_word_only_in_a_line_that_is_as_tightly_set(space, word):
    assert read(BEFORE + "حز_قيل", space, doubtful=1) == BEFORE + word


def test_a_gap_as_wide_as_the_others_stays_a_space():
    assert read(BEFORE + "حز_قيل", 5, doubtful=5) == BEFORE + "حز قيل"


def test_two_common_words_are_parted_however_close_they_stand():
    assert read(BEFORE + "الامير_كان", 5, doubtful=1) == BEFORE + "الامير كان"


def test_a_line_with_few_spaces_is_no_measure():
    assert read("مات حز_قيل", 5, doubtful=1) == "مات حز قيل"
