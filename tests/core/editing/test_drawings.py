"""The picture that is made of a signature, of which only a piece was outlined."""

from dataclasses import replace

import numpy as np

from mirqam.core.editing.ink import drawing_round
from mirqam.core.geometry import Box
from tests.pages import SIZE, make_page, make_table

PAGE, PIECE = make_page(["رئيس مجلس الإدارة"]), Box(690, 240, 730, 280)


def with_strokes(*boxes):
    pixels = np.full((*SIZE[::-1], 3), 240, np.uint8)
    for box in boxes:
        pixels[box.slices] = 30, 40, 220
    return pixels


def test_it_takes_the_strokes_near_the_piece_and_no_others():
    pixels = with_strokes(Box(500, 250, 800, 254), Box(480, 270, 484, 330), Box(300, 500, 340, 504))
    assert drawing_round(PAGE, pixels, PIECE) == Box(480, 240, 800, 330)


def test_it_stops_at_the_words_that_it_crosses():
    pixels = with_strokes(Box(600, 250, 960, 254), Box(956, 40, 960, 254))
    assert drawing_round(PAGE, pixels, PIECE) == Box(600, 150, 960, 280)


def test_in_a_cell_it_does_not_follow_the_rules():
    page = replace(PAGE, zones=(make_table([["أ", "ب"]]),))
    assert drawing_round(page, with_strokes(Box(120, 278, 900, 282)), PIECE) == PIECE
