"""Numbers keep their order, and are shown as printed, in every format and family of digits."""

import re

import pytest
from bidi import get_display

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.export import FORMATS, Digits, Options, export
from mirqam.core.export.options import with_options
from tests.core.export.test_every_format import contents
from tests.files import page, sheet, table, without_controls, zone

WESTERN = str.maketrans("٠١٢٣٤٥٦٧٨٩", "0123456789")


def converted(text, digits):
    return with_options(page(zone(99, text)), Options(digits=digits)).text


def shown(text):
    display = get_display(text, base_dir="L" if is_left_to_right(text) else "R")
    return without_controls(display).translate(WESTERN)


@pytest.mark.parametrize("digits", Digits)
@pytest.mark.parametrize("name", FORMATS)
def test_groups_stay_joined_in_their_order(tmp_path, name, digits):
    cells = table(300, ("الأصول", 0, 0, 1, 1), ("٢\u00a0٤١٨\u00a0٦٥٢", 0, 1, 1, 1))
    lines = zone(99, "بلغ ٨\u00a0١٣٧\u00a0٣٩٤ ثم 5\u00a0233\u00a0952 جنيها")
    (path,) = export([sheet(page(lines, cells))], tmp_path / "out", name, Options(digits=digits))
    text = contents(path, name).translate(WESTERN)
    if name == "pdf":  # pdfium gives a plain space for a no-break one.
        text = text.replace(" ", "\u00a0")
    amounts = {"xlsx": ["2418652", "8 137 394", "5 233 952"], "csv": ["2418652"]}
    for amount in amounts.get(name, ["2 418 652", "8 137 394", "5 233 952"]):
        assert amount.replace(" ", "\u00a0") in text


@pytest.mark.parametrize(("digits", "others"), [("arabic", "[0-9]"), ("western", "[٠-٩]")])
@pytest.mark.parametrize(
    "text",
    [
        "التاريخ\t\u200e2022-01-11",
        "في 2023-04-17 وبين 1914-1918 بنسبة 12.5% هنا",
        "١٩١٤-١٩١٨ حرب",
        "بين ١٩١٤\u200e-\u200e١٩١٨ حرب",
        "اتصل \u200e+20\u00a02\u00a02345\u00a06789 صباحا",
        "اتصل \u200e+\u200e٢٠\u00a0٢٣٤٥\u00a0٦٧٨٩ صباحا",
        "١٠\t٢٥\t٣٧",
        "\u200f10\t25\t37",
        "-64\u00a0219",
        "2022-01-11",
    ],
)
def test_other_digits_are_shown_in_the_same_order(text, digits, others):
    changed = converted(text, Digits(digits))
    assert not re.search(others, changed)
    assert shown(changed) == shown(text)
    assert without_controls(changed).translate(WESTERN) == without_controls(text).translate(WESTERN)


def test_digits_in_a_latin_phrase_stay_western():
    text = "رقم الحساب XX12 3456 7890 في Windows 11 منذ {} أيام"
    assert converted(text.format("5"), Digits.ARABIC) == text.format("٥")


def test_western_digits_have_no_marks_inside_a_number():
    assert converted("بين ١٩١٤\u200e-\u200e١٩١٨ حرب", Digits.WESTERN) == "بين \u200e1914-1918 حرب"
