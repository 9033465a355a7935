import cv2
import numpy as np
import pytest

from mirqam.core.engines.letters.engine import LetterNetwork, LetterRules, to_tile
from mirqam.core.engines.letters.worksheet import find_rows
from mirqam.core.engines.registry import create_engine, create_letters_engine
from tests import forms, printing
from tests.support import DATA, needs_shared

ROWS = ["محمد صالح", "بيت شعر", "طلب وظيفك"]


def picture(letter):
    glyph = printing.printed(letter, printing.SANS, 80)
    spare = max(*glyph.shape, 100) - np.array(glyph.shape)
    return np.pad(glyph, np.c_[spare // 2, spare - spare // 2], constant_values=255)


def form(style, turn=0.0):
    rows = [[picture(c) if c != " " else None for c in row.ljust(10)] for row in ROWS]
    return forms.filled_form(rows, style, np.random.default_rng(0), turn)


def read_rows(image, name="neural"):
    engine = create_letters_engine(name)
    return [printing.read_text(engine, image[row.slices]) for row in find_rows(image)]


def word_lengths(rows):
    return [[len(word) for word in row.split()] for row in rows]


@pytest.mark.parametrize("style", forms.STYLES)
def test_letters_are_lifted_from_their_boxes(style):
    rows = read_rows(form(style))
    assert word_lengths(rows) == word_lengths(ROWS)
    assert printing.accuracy(ROWS, rows) > 0.85


@pytest.mark.parametrize("style", forms.STYLES)
def test_a_letters_zone_reads_a_skewed_scan(style):
    rows = forms.read_form(form(style, turn=6), create_engine()).splitlines()
    assert word_lengths(rows) == word_lengths(ROWS)
    assert printing.accuracy(ROWS, rows) > 0.85


def test_a_letter_that_crosses_its_box_stays_one_letter():
    image = form("grid")
    top = forms.MARGIN + 2 * forms.CELL
    cv2.line(image, (170, top + 40), (173, top + 112), 30, 4)
    assert read_rows(image)[2].endswith("ا")
    assert len(read_rows(image)) == len(ROWS)


@pytest.mark.parametrize("style", forms.STYLES)
def test_the_fuzzy_engine_reads_with_its_own_rules(style, monkeypatch):
    monkeypatch.delattr(LetterNetwork, "__call__")
    rows = read_rows(form(style), "structural-fuzzy")
    assert word_lengths(rows) == word_lengths(ROWS)
    assert printing.accuracy(ROWS, rows) > 0.75
    assert rows[2] == ROWS[2]


@pytest.mark.parametrize("style", forms.STYLES)
def test_an_empty_form_has_no_text(style):
    image = forms.filled_form([[None] * 6] * 2, style, np.random.default_rng(0), 0)
    assert not any(read_rows(image))


@needs_shared
def test_real_hands_are_read():
    with np.load(DATA / "handwriting" / "ahcd.npz") as data:
        images, letters = data["test_images"][::10], data["test_labels"][::10]
    tiles = np.stack([to_tile(255 - image) for image in images])
    assert np.mean(LetterNetwork()(tiles).argmax(axis=1) == letters) > 0.95
    assert np.mean(LetterRules.shipped()(tiles).argmax(axis=1) == letters) > 0.6
