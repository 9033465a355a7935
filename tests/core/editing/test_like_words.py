"""The two kinds of doubt, and what other readings of a word do to them."""

from collections import Counter
from dataclasses import replace

import pytest

from mirqam.core.editing.like_words import sure_words, with_evidence, with_like_settled
from mirqam.core.editing.suspects import count_suspects, doubts_of, suspect_spans
from mirqam.core.editing.text import replace_lines
from mirqam.core.page import Alternative
from tests.pages import make_page


def doubting(text, place, confidence=0.8, rival=None, chance=0.1):
    page = make_page([text])
    [line] = page.lines
    others = (Alternative(rival, chance),) if rival else ()
    char = replace(line.chars[place], confidence=confidence, alternatives=others)
    chars = (*line.chars[:place], char, *line.chars[place + 1 :])
    return replace_lines(page, {0: [replace(line, chars=chars)]})


def counts(page):
    found = [count_suspects(doubts_of(page, marks), 0.9) for marks in (False, True)]
    assert found == [len(suspect_spans(page, 0.9, marks)) for marks in (False, True)]
    return found


@pytest.mark.parametrize(
    ("place", "rival", "expected"),
    [(0, None, [1, 1]), (1, None, [0, 1]), (4, None, [0, 1]), (8, "،", [0, 1]), (8, "٠", [1, 1])],
    ids=["letter", "vowel", "space", "stop", "stop that may be a zero"],
)
def test_only_doubt_about_a_letter_or_digit_makes_a_suspect(place, rival, expected):
    assert counts(doubting("قَال هنا.", place, 0.7, rival, 0.3)) == expected


@pytest.mark.parametrize(
    ("page", "left"),
    [
        (doubting("«الزغبوطي» الزغبوطي الزغبوطي،", 4, rival="ع"), 0),
        (doubting("الزغبوطي الزغبوطي", 3), 1),
        (doubting("الزغبوطي الزغبوطي الزغبوطي", 3, confidence=0.5), 1),
        (doubting("الزغبوطي الزغبوطي الزغبوطي الزعبوطي", 3, rival="ع"), 1),
        (doubting("خال خال خال", 0, rival="ح"), 1),
        (doubting("1985 1985 1985", 2), 1),
    ],
    ids=["read surely", "only once", "grave", "so is its rival", "its rival is a word", "number"],
)
def test_sure_readings_vouch_for_a_word_and_change_no_text(page, left):
    new = with_evidence(page, [sure_words(page.text, doubts_of(page, marks=True))])
    assert (counts(new), new.text) == ([left, left], page.text)
    assert not any(line.touched for line in new.lines)


def test_a_word_that_was_vouched_for_vouches_for_no_other():
    page = with_evidence(doubting("الزغبوطي", 3), [Counter({"الزغبوطي": 2})])
    assert (counts(page), sure_words(page.text, doubts_of(page, marks=True))) == ([0, 0], {})


def test_accepting_settles_a_word_unless_it_may_well_be_another():
    assert counts(with_like_settled(doubting("خال", 0, rival="ح"), "خال")) == [0, 0]
    assert counts(with_like_settled(doubting("خال", 0, 0.65, "ح", 0.35), "خال")) == [1, 1]
    assert counts(with_like_settled(doubting("خال", 0), "حال")) == [1, 1]
    assert counts(with_like_settled(doubting("15", 0), "15")) == [1, 1]
