import math

import numpy as np
import pytest

from mirqam.core.arabic import lexicon as lexicons
from mirqam.core.arabic.alphabet import normalise, respell, tidy_spaces
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.arabic.lexicon import load_lexicon


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("ﻛﺘﺎﺏ ﻻ", "كتاب لا"),
        ("ا\u0654حمد", "أحمد"),
        ("كتـــاب\u200f", "كتاب"),
        ("ﷺ ﷻ ﴿ ﴾", "ﷺ ﷻ ﴿ ﴾"),
    ],
)
def test_text_has_one_stored_spelling(typed, stored):
    assert normalise(typed) == stored


def test_a_persian_keyboard_is_respelled():
    assert respell("کتابی ۱۲") == "كتابي ١٢"


def test_spaces_round_punctuation_are_tidied():
    assert tidy_spaces("قال : ( نعم ) ،ثم 3.5") == "قال: (نعم)، ثم 3.5"


def test_forms_look_past_vowel_marks():
    word = "كِتَابٌ"
    forms = [form_of(word, index) for index in (0, 2, 4, 5)]
    assert forms == [Form.INITIAL, Form.MEDIAL, Form.FINAL, Form.ISOLATED]
    assert form_of("سلام", 1, 3) == Form.FINAL


def test_the_lexicon_knows_words_and_their_near_misses():
    lexicon = load_lexicon()
    assert lexicon.count("الكِتَاب") > 100
    assert lexicon.count("الكثاب") == lexicon.count("book") == 0
    assert lexicon.near("الكثاب")[0] == "الكتاب"
    likelihoods = [lexicon.log_probability(word) for word in ("الكتاب", "الكثاب", "ظضغءةث")]
    assert likelihoods == sorted(likelihoods, reverse=True)


def test_a_saved_lexicon_gives_back_its_counts_and_costs(tmp_path, monkeypatch):
    monkeypatch.setattr(lexicons, "FOLDER", tmp_path)
    spelling = lexicons.SPELLINGS["latin"]
    counts = {"to": 70_000, "a": 3, "be": 2, "conversation": 1}
    costs = np.zeros((spelling.symbols,) * 3, np.uint8)
    costs[0, 0, 1], costs[0, 1, 2], costs[1, 2, 0] = 10, 20, 40  # The three steps of "ab".
    lexicons.save_lexicon("latin", {spelling.encode(w): n for w, n in counts.items()}, costs)
    lexicon = lexicons.Lexicon("latin")
    assert [lexicon.count(word) for word in counts] == [65_535, 3, 2, 1]
    assert [lexicon.count(word) for word in ("t", "zz", "conversations", "seven")] == [0] * 4
    unseen = math.log(lexicons.UNSEEN_SHARE) - 70 * lexicons.COST_UNIT
    assert lexicon.log_probability("ab") == pytest.approx(unseen)
