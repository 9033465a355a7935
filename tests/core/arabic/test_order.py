from random import Random

import pytest
from bidi import get_display

from mirqam.core.arabic.order import MIRRORED, in_order, logical_order, to_scan

LINES = [
    "صدر القرار رقم ٤٧٥ بتاريخ ١٩٩٨/١١/٢٣ هنا",
    "بلغ 12,640 طالبا بزيادة 3.5 في المئة",
    "تعمل شركة Nile Data Systems في دمشق",
    "Python لغة برمجة",
    "راسلنا على info@example.org، أو زر www.example.org/a_b.",
    "قال (رحمه الله) إن [الأولى] ناقصة (١٢)",
    "نهر Nile (Egypt) طويل",
    "إصدار Windows 11 الجديد",
    "من ١٩١٤ - ١٩١٨ ومن 1939-1945",
    "الساعة 10:30 بنسبة ٥٠٪",
]


def to_logical(scanned):
    return in_order(scanned, logical_order(scanned))


@pytest.mark.parametrize("text", LINES)
def test_scan_order_is_the_unicode_display_order_from_the_right(text):
    def either_way(line):
        return [min(char, char.translate(MIRRORED)) for char in line]

    assert either_way(to_scan(text)) == either_way(get_display(text, base_dir="R")[::-1])


@pytest.mark.parametrize("text", [*LINES, "The Nile (in Egypt), 1999."])
def test_scan_order_turns_back(text):
    assert to_logical(to_scan(text)) == text


def test_a_misread_bullet_does_not_turn_a_latin_line():
    assert to_scan("ه Terms and conditions") == "snoitidnoc dna smreT ه"
    assert to_scan("Mathematics و Physics") == "scitamehtaM و scisyhP"


def test_any_mix_of_words_turns_back():
    rng = Random(0)
    words = ["كتاب", "فِي", "(قال)", "«نعم»،", "١٢٣", "3.5", "(٧)", "Nile", "A4", "a@b.org", "-"]
    for _ in range(500):
        text = " ".join(["قال", *rng.choices(words, k=6), "تم"])
        assert to_scan(to_logical(to_scan(text))) == to_scan(text)
        assert sorted(to_logical(to_scan(text))) == sorted(text)
