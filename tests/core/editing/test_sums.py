import random
from dataclasses import replace

import pytest

from mirqam.core.editing.choices import Vocabulary, choices
from mirqam.core.editing.sums import with_sums_checked
from mirqam.core.editing.suspects import count_suspects, doubts_of, suspect_spans
from mirqam.core.editing.words import accept_words, retyped
from tests.pages import make_page, make_table

INCOME = """البند|٢٠٢٤|٢٠٢٣
العائد|٩٤٨_٩٦٥|٦٠٥_١٨١
التكلفة|(٦٧٠_٩٥٠)|(٤٢٧_٢٤٠)
صافي العائد|٢٧٨_٠١٥|١٧٧_٩٤١
الأتعاب|٢٨_٤٦٤|١٨_٧٢٤
المصروفات|(١_٥٥٥)|(٧٢٠)
صافي الأتعاب|٢٦_٩٠٩|١٨_٠٠٤
التوزيعات|١_٧٣٥|-
الأرباح|٣٠٦_٦٥٩|١٩٥_٩٤٥"""
CROSSED = """الفرع|الأول|الثاني|الثالث|الكل
أ|857|670|561|2088
ب|348|381|147|876
ج|177|126|265|568
الكل|1382|1177|973|3532"""


def checked(text):
    rows = [row.split("|") for row in text.replace("_", "\u00a0").split("\n")]
    return with_sums_checked(replace(make_page(), zones=(make_table(rows),)))


def rivals(text):
    lines = [line for line in checked(text).lines if line.suspects()]
    return {
        one.text.replace("\u00a0", "_"): one.imbalance.rival.replace("\u00a0", "_") for one in lines
    }


def test_tables_that_add_up_have_no_suspects():
    assert rivals(INCOME) == rivals(CROSSED) == {}


def test_a_wrong_sum_doubts_its_figures_but_not_those_that_another_sum_confirms():
    found = rivals(INCOME.replace("٢٨_٤٦٤", "٢٨_٤٣٤"))
    assert found == {"٢٨_٤٣٤": "٢٨_٤٦٤", "(١_٥٥٥)": "(١_٥٢٥)"}
    assert rivals(INCOME.replace("٢٦_٩٠٩", "٣٦_٩٠٩")) == {"٣٦_٩٠٩": "٢٦_٩٠٩"}
    assert rivals(CROSSED.replace("381", "887")) == {"887": "381"}


@pytest.mark.parametrize("misread", ["٧٢٠", "(٧٢)", "(٧و٠)", "٧٢٠)"])
def test_a_lost_sign_or_digit_is_offered(misread):
    assert rivals(INCOME.replace("(٧٢٠)", misread))[misread] == "(٧٢٠)"


def test_totals_may_come_first_and_be_differences():
    text = "الإيراد|9481.50|6051.25\nالتكلفة|6709.25|4272.10\nالربح|2772.25|1779.75"
    assert rivals(text)["1779.75"] == "1779.15"


def test_one_column_needs_a_label_and_a_near_miss():
    text = "قلم|1275\nكتاب|3418\nدفتر|926\nالمجموع|5619"
    assert rivals(text) == rivals(text.replace("5619", "7234")) == {}
    assert rivals(text.replace("3418", "3478"))["3478"] == "3418"
    assert rivals(text.replace("3418", "3478").replace("المجموع", "مكتب")) == {}


def test_an_average_beside_a_total_is_no_fault():
    assert rivals("أ|8571|12.5\nب|3482|48.1\nج|1773|20.7\nالمجموع|13826|27.1") == {}


def test_rounded_shares_need_not_make_a_hundred():
    text = "أ|8571|62.0%\nب|3482|25.1%\nج|1773|12.8%\nالمجموع|13826|100%"
    assert rivals(text) == {}
    assert rivals(text.replace("25.1", "35.2"))["35.2%"] == "25.2%"


def test_chance_seldom_makes_a_total():
    chance, doubted = random.Random(1), 0
    for _ in range(150):
        most, width = 10 ** chance.randint(1, 4), chance.randint(1, 4)
        rows = ("|".join(str(chance.randrange(most)) for _ in range(width)) for _ in range(8))
        doubted += bool(rivals("\n".join(f"{n}|بند|{row}" for n, row in enumerate(rows, 1))))
    assert doubted <= 1


def test_the_rival_is_offered_and_the_doubt_follows_the_edits():
    page = checked(INCOME.replace("٢٨_٤٦٤", "٢٨_٤٣٤"))
    first, second = suspect_spans(page, 0.9)
    assert count_suspects(doubts_of(page), 0.9) == 2
    offered = choices(list(page.lines)[first.line], *first[1:], Vocabulary())
    assert [choice.text for choice in offered] == ["٤٦٤"]
    assert suspect_spans(with_sums_checked(accept_words(page, [first])), 0.9) == [second]
    mended = with_sums_checked(retyped(page, first, "٤٦٤")[0])
    assert (mended.text, suspect_spans(mended, 0.9)) == (checked(INCOME).text, [])
    assert with_sums_checked(mended) is mended
