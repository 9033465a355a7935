from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES
from mirqam.core.engines.neural.confidence import confidences, mark_confidence
from mirqam.core.engines.neural.decode import decode
from mirqam.core.engines.neural.search import search, stretches_of
from mirqam.core.page import SUSPECT_BELOW


def frames(*choices):
    """One frame for each choice, with a blank after it."""
    table = np.zeros((2 * len(choices), len(CLASSES)), np.float32)
    table[1::2, BLANK] = 1
    for row, choice in zip(table[::2], choices, strict=True):
        for text, chance in (choice if isinstance(choice, dict) else {choice: 1}).items():
            row[CLASS_OF[text]] = chance
    return table


def read(table):
    words = load_lexicon().log_probability
    return [symbol for part in stretches_of(table) for symbol in decode(part, CLASSES, words)][:-1]


def chances_of(table):
    return confidences(read(table), load_lexicon().count)


def text_of(table):
    return "".join(symbol.text for symbol in read(table))


@pytest.mark.parametrize("seed", range(5))
def test_a_reading_sums_all_its_paths(seed):
    labels = [BLANK, CLASS_OF["ب"], CLASS_OF["ت"]]
    table = np.zeros((4, len(CLASSES)), np.float32)
    table[:, labels] = np.random.default_rng(seed).dirichlet([2] * 3, 4)
    sums = Counter()
    for path in product(labels, repeat=4):
        sums[tuple(label for label, _ in groupby(path) if label)] += table[range(4), path].prod()
    best = search(table)[0]
    assert best.labels[:-1] == sums.most_common(1)[0][0]
    assert best.probability == pytest.approx(sums[best.labels[:-1]], rel=0.02)


def test_the_lexicon_settles_what_the_image_leaves_open():
    symbols = read(frames(*"الك", {"ث": 0.6, "ت": 0.4}, *"اب"))
    assert "".join(symbol.text for symbol in symbols) == "الكتاب"
    assert symbols[3].alternatives[0].text == "ث"


def test_a_cross_is_a_letter_among_letters_and_a_sign_among_figures():
    assert text_of(frames(*"21X", {"×": 0.7, "X": 0.3})) == "21XX"
    assert text_of(frames("2", {"×": 0.6, "X": 0.4}, "3")) == "2×3"


def test_clear_print_beats_the_lexicon():
    assert text_of(frames(*"الك", {"ث": 0.99, "ت": 0.01}, *"اب")) == "الكثاب"


def test_a_dropped_letter_casts_doubt_on_its_neighbour():
    symbols = read(frames("1", {"": 0.6, "2": 0.4}, "3"))
    assert [symbol.text for symbol in symbols] == ["1", "3"]
    assert symbols[0].share == pytest.approx(0.6)
    assert symbols[0].alternatives[0].text == "12"


def test_a_space_that_lingers_casts_no_doubt():
    symbols = read(
        frames({" ": 0.5, "": 0.5}, "1", " ", {" ": 0.4, "": 0.6}, "2", {" ": 0.3, "": 0.7})
    )
    assert [symbol.text for symbol in symbols] == ["1", " ", "2"]
    assert [symbol.word.printed for symbol in symbols] == pytest.approx([1, 1, 1])


def test_a_letter_right_after_a_space_is_read_once():
    assert text_of(frames("1", " ", "2", "2", "")[::2]) == "1 2"


def test_a_doubtful_mark_is_offered_but_leaves_its_letter_sure():
    first, _ = read(frames("م", {"\u064e": 0.4, "": 0.6}, "ن"))
    assert (first.share, first.word.printed) == pytest.approx((1, 1))
    assert first.alternatives[0].text == "مَ"


def test_a_mark_is_written_even_if_it_is_unclear_which():
    _, mark, _ = read(frames("م", {"\u064e": 0.35, "\u064f": 0.3, "": 0.35}, "ن"))
    assert (mark.text, [other.text for other in mark.alternatives]) == ("\u064e", ["", "\u064f"])


def test_doubtful_marks_leave_the_lexicon_its_say():
    unclear = {"\u064e": 0.3, "\u064f": 0.3, "": 0.4}
    letters = ["ا", "ل", "ك", {"ث": 0.8, "ت": 0.2}, "ا", "ب"]
    table = frames(*(frame for letter in letters for frame in (letter, unclear)))
    assert text_of(table)[::2] == "الكتاب"


def test_a_letter_keeps_shadda_beside_its_vowel():
    assert text_of(frames("ر", "ب", "\u0650", "\u0651")) == "رب\u0650\u0651"


@pytest.mark.parametrize("rival", ["", "3"])
def test_every_doubtful_digit_is_suspect(rival):
    first, second, third = chances_of(frames("1", {"2": 0.88, rival: 0.12}, "5"))
    assert second < SUSPECT_BELOW < min(first, third)


def test_a_doubtful_space_makes_both_digits_suspect():
    sure, doubtful = (chances_of(frames("1", {" ": p, "": 1 - p}, "2")) for p in (1, 0.55))
    assert max(doubtful) < SUSPECT_BELOW < min(sure)


@pytest.mark.parametrize(
    ("choices", "place"),
    [
        ([{"إ": 0.3, "ا": 0.7}, *"لى"], 0),
        ([*"عل", {"ى": 0.5, "ي": 0.5}], 2),
        ([*"على", {"\u0670": 0.35, "": 0.65}], 2),
        ([*"قال", {".": 0.3, "": 0.7}], 2),
    ],
)
def test_doubt_about_a_hamza_a_mark_or_a_stop_is_of_the_second_kind(choices, place):
    table = frames(*choices)
    assert min(chances_of(table)) > SUSPECT_BELOW
    assert [mark_confidence(symbol) < 0.95 for symbol in read(table)].index(True) == place


def test_doubt_about_a_letter_is_of_the_first_kind():
    table = frames({"ن": 0.5, "ي": 0.5}, *"كتب")
    assert chances_of(table)[0] < SUSPECT_BELOW
    assert {mark_confidence(symbol) for symbol in read(table)} == {1}


def test_a_latin_word_holds_no_arabic_digit():
    assert text_of(frames("t", {"٩": 0.6, "a": 0.4}, "c")) == "tac"
