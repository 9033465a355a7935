from datetime import date
from decimal import Decimal

import pytest

from mirqam.core.assembly.values import head_rows, table_values


def column(*texts, head=""):
    rows = [[text.replace("_", "\u00a0")] for text in (head, *texts)]
    return [one and one.value for (one,) in table_values(rows, 1)[1:]]


@pytest.mark.parametrize(
    ("text", "value", "shown"),
    [
        ("857", "857", "0"),
        ("0", "0", "0"),
        ("٢_٤١٨_٦٥٢", "2418652", '[$-2010401]#"_"###"_"##0'),
        ("٤٩٣٦_٧٤٦", "4936746", '[$-2010401]#"_"###"_"##0'),
        ("۱۲٬۵۰۰", "12500", '[$-3010429]#"٬"##0'),
        ("1,250", "1250", "#,##0"),
        ("1.234.567", "1234567", '#"."###"."##0'),
        ("1.234,50", "1234.5", "#,##0.00"),
        ("٠٫٧٥", "0.75", "[$-2010401]0.00"),
        ("0.125", "0.125", "0.000"),
        ("12,5", "12.5", "0.0"),
        ("(1,555)", "-1555", '#,##0;"("#,##0")"'),
        ("-5", "-5", '0;"-"0'),
        ("1,555-", "-1555", '#,##0;#,##0"-"'),
        ("+3.2%", "0.032", '"+"0.0%;-0.0%'),
        ("٪١٢", "0.12", "[$-2010401]%0"),
        ("$12.50", "12.5", '"$"0.00'),
        ("125 ريال", "125", '0" ريال"'),
        ("999,999,999,999,999", "999999999999999", "#,##0"),
    ],
)
def test_amounts(text, value, shown):
    ((found,),) = table_values([[text.replace("_", "\u00a0")]], 0)
    assert found == (Decimal(value), shown.replace("_", "\u00a0"))


@pytest.mark.parametrize(
    "text",
    [
        *["007", "٠٥٠١٢٣٤٥٦٧", "966501234567", "+20_2_2345_6789", "+966_501_234_567", "00.5"],
        *["1,234,567,890,123,456", "1.250", "١٢٫٥٠٠", "1,23,456", "1.2.3", "12 345", "1٢3"],
        *["3/4", "1914-1918", "10:30", "10²", "125¹", "(٤)", "3-", "-", "", "--5", "(55", "1e5"],
        *["=1+1", "A12", "03/04/2024", "١٤٤٥/٠٣/١٥", "2023-02-30", "15/3/24", "12\n345", "१२"],
    ],
)
def test_codes_and_whatever_is_ambiguous_stay_text(text):
    assert column(text) == [None]


def test_a_column_settles_what_its_cells_leave_open():
    assert column("1.250", "12.5") == [Decimal("1.25"), Decimal("12.5")]
    assert column("1.250", "1.250.000") == [1250, 1250000]
    assert column("1,250", "0,5") == [Decimal("1.25"), Decimal("0.5")]
    assert column("1,250", "0,5", "0.5")[0] is None
    assert column("(4)", "120") == [-4, 120]
    assert column("007", "123", "5000") == [None, None, 5000]
    assert column("2315315000", "3,822,242,000") == [2315315000, 3822242000]
    assert column("03/04/2024", "15/04/2024")[0] == date(2024, 4, 3)
    assert column("03/04/2024", "04/15/2024")[0] == date(2024, 3, 4)


@pytest.mark.parametrize("head", ["رقم الهاتف", "الرمز", "إيضاح", "Account No."])
def test_a_head_can_name_a_column_of_codes(head):
    assert column("24681357", "1.10", head=head) == [None, None]
    assert table_values([[head, "24681357"]], 0) == [[None, None]]
    assert column("24681357", head="رقم الأعمال") == [24681357]


@pytest.mark.parametrize("label", ["مصاريف الهاتف", "هاتف وفاكس", "Notes payable", "شيك رقم ١٢"])
def test_an_amount_is_not_left_out_of_a_sum_for_a_word_in_its_label(label):
    ((_, beside),) = table_values([[label, "350"]], 0)
    assert beside and beside.value == 350


def test_under_telephone_only_a_long_plain_number_is_a_code():
    found = column("350", "1,250,000", "12500.75", "2468135", "246_813_579", head="الهاتف")
    assert found == [350, 1250000, Decimal("12500.75"), None, None]
    assert table_values([["فاكس", "2468135"]], 0) == [[None, None]]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("٢٠٢٤/٠٣/١٥", '[$-2010401]yyyy"/"mm"/"dd'),
        ("15.3.2024 م", 'dd"."m"."yyyy" م"'),
        ("\u200e2024-03-15", '"\u200e"yyyy"-"mm"-"dd'),
    ],
)
def test_dates(text, shown):
    assert table_values([[text]], 0) == [[(date(2024, 3, 15), shown)]]


def test_a_head_has_names_or_years_but_no_amounts():
    firsts = ["البند", "الثمن", ""], ["", "٢٠٢٤", "٢٠٢٣"], ["قلم", "1500", "2000"], ["قلم", "٣", ""]
    assert [head_rows([first, ["كتاب", "5", "6"]]) for first in firsts] == [1, 1, 0, 0]
