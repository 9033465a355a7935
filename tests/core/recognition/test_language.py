import random

import pytest

from mirqam.core.arabic.language import Language, language_of
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box, Frame
from mirqam.core.learning import open_engine
from mirqam.core.page import Char, Line, Page, Zone, ZoneKind
from mirqam.core.recognition.language import with_language

PERSIAN = "این کتاب را برای کودکان نوشته‌اند و بسیار خواندنی است"
ARABIC = "كان المسافر يكتب في دفتره كل ما يراه على الطريق إلى المدينة"
BOX = Box(0, 0, 10, 10)


def settled(texts, language="auto", kind=ZoneKind.TEXT):
    lines = tuple(Line(BOX, tuple(Char(c, BOX) for c in text), text) for text in texts)
    page = Page(Frame((10, 10), (10, 10)), (Zone(kind, BOX, lines),))
    found = list(with_language(page, Language(language)).lines)
    assert not any(line.touched for line in found)
    return [line.text for line in found]


def test_a_line_is_known_by_its_words_and_a_name_does_not_turn_it():
    assert language_of(PERSIAN) is Language.PERSIAN
    assert language_of(ARABIC) is language_of("قال پرويز") is language_of("") is Language.ARABIC


def test_garbled_arabic_is_not_taken_for_persian():
    rng = random.Random(0)
    for _ in range(30):
        words = ("".join(rng.choices("ابتثجحخدذرزسشصضطظعغفقكلمنهوي", k=7)) for _ in range(6))
        assert language_of(" ".join(words)) is Language.ARABIC


def test_handwritten_letters_stay_arabic():
    assert settled([PERSIAN, "ك ي"], kind=ZoneKind.LETTERS)[1] == "ك ي"


def test_short_lines_follow_their_page():
    assert settled([PERSIAN, "كتاب ١٢"])[1] == "کتاب ۱۲"
    assert settled([ARABIC, ARABIC, "کتاب گلستان ۱۲"])[2] == "كتاب گلستان ١٢"


def test_a_long_quotation_keeps_its_own_language():
    for texts in ([PERSIAN] * 4 + [ARABIC], [ARABIC] * 4 + [PERSIAN]):
        assert settled(texts) == texts


def test_a_chosen_language_is_left_alone_and_a_wrong_one_is_named():
    assert settled([PERSIAN, "كتاب"], "ar")[1] == "كتاب"
    with pytest.raises(MirqamError, match="no language ur"):
        open_engine(language="ur")
    with pytest.raises(MirqamError, match="reads Persian"):
        open_engine("chain-code", language="fa")
