from random import Random

import pytest
from bidi import get_display

from mirqam.core.arabic.order import MIRRORED, in_order, is_left_to_right, logical_order, to_scan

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


def either_way(line):
    return [min(char, char.translate(MIRRORED)) for char in line]


def to_logical(scanned):
    return in_order(scanned, logical_order(scanned))


@pytest.mark.parametrize("text", LINES)
def test_scan_order_is_the_unicode_display_order_from_the_right(text):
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


@pytest.mark.parametrize(
    ("text", "left_to_right"),
    [
        ("The word كتاب means book, and مكتبة means library.", True),
        ("Il a écrit صباح الخير au tableau.", True),
        ("التوزيع المباشر Business to Consumers", False),
        ("-264.27", True),
        ("+12%", True),
        ("=SUM(A1)", True),
        ("12", False),
        ("1.", False),
        ("٠٫٥", False),
        ("1. Oxford جامعة", False),
        ("اتصل على +999 50 123 4567 في الصباح", False),
        ("رقم الحساب XX12 3456 7890 لدى المصرف", False),
        ("هبط ٣٫٧٥٪ ثم بلغ ١٬٢٥٠٬٠٠٠ في 2023-04-17", False),
        ("الحرارة 25° والسعر 40€ والمساحة 90 م²", False),
        ("قل هو الله أحد ۝١٢ الله الصمد", False),
    ],
)
def test_each_line_has_its_own_direction_and_turns_back(text, left_to_right):
    assert is_left_to_right(text) == left_to_right
    assert to_logical(to_scan(text)) == text


def test_any_line_is_scanned_as_the_unicode_algorithm_lays_it_out():
    rng = Random(1)
    words = "كتاب فِي (قال) ١٢٣ 3.5 (٧) Nile A4 - 12% -7 1914-1918 (of x) $5 ٥٠٪ +9 [3] 2. ۱۲"
    for _ in range(1000):
        text = " ".join(rng.choices(words.split(), k=rng.randint(1, 6)))
        shown = get_display(text, base_dir="L" if is_left_to_right(text) else "R")
        met = shown[::-1].replace("\u0650ف", "ف\u0650")  # Rule L3 puts a mark after its letter.
        assert either_way(to_scan(text)) == either_way(met)
