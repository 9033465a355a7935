import csv
import io
from dataclasses import replace

import openpyxl

from mirqam.core.export import write
from mirqam.core.export.forms import as_form, names_in_doubt
from mirqam.core.geometry import Box
from tests.pages import make_page, make_sheet


def form(**texts):
    page = make_page(*([text] for text in texts.values()))
    zones = (replace(zone, name=name) for zone, name in zip(page.zones, texts, strict=True))
    return replace(page, zones=tuple(zones))


def exported(name, *pages, tell=None):
    sheets = [make_sheet(page, f"{n}.png") for n, page in enumerate(pages, start=1)]
    write(sheets, file := io.BytesIO(), name, tell=tell)
    return file


PAGES = form(Who="=1+1", Sum="1,250.50"), form(Sum="7^8", Who="Ali"), as_form(make_page(["x"]))


def test_a_workbook_has_a_row_for_each_form_and_marks_its_suspects():
    [sheet] = openpyxl.load_workbook(exported("xlsx", *PAGES))
    assert list(sheet.values) == [
        ("File", "Who", "Sum", "To check"),
        ("1.png", "=1+1", 1250.5, None),
        ("2.png", "Ali", 78, "Sum"),
        ("3.png", None, None, "Not recognised as this form"),
    ]
    assert sheet["B2"].data_type == "s"
    assert [cell.coordinate for row in sheet for cell in row if cell.fill.fill_type] == ["C3", "D4"]


def test_csv_has_the_same_rows():
    rows = list(csv.reader(exported("csv", *PAGES[:2]).getvalue().decode("utf-8-sig").splitlines()))
    assert rows[1:] == [["1.png", "'=1+1", "1250.50", ""], ["2.png", "Ali", "⟦78⟧", "Sum"]]


def test_what_is_outside_the_named_zones_is_not_left_out_in_silence():
    page, notes = form(الاسم="علي", x="حاشية"), []
    page = replace(page, zones=(page.zones[0], replace(page.zones[1], name="")))
    book = openpyxl.load_workbook(exported("xlsx", page, make_page(["رسالة"]), tell=notes.append))
    assert [list(sheet.values) for sheet in book] == [
        [("الملف", "الاسم", "للمراجعة"), ("1.png", "علي", None)],
        [("رسالة",)],
    ]
    assert notes == ["1.png: Only the named zones of a form are in the spreadsheet."]


def test_a_value_is_in_doubt_if_its_zone_is_adrift_or_has_unread_ink_until_it_is_checked():
    first, second, third = (page := form(a="علي", b="حسن", c="عمر")).zones
    ink = Box(*second.box[:2], second.box.left + 5, second.box.top + 5)
    page = replace(page, zones=(replace(first, adrift=True), second, third), unread=(ink,))
    assert names_in_doubt(page, 0.9) == ["a", "b"]
    zones = (replace(zone, lines=(replace(zone.lines[0], checked=True),)) for zone in page.zones)
    assert names_in_doubt(replace(page, zones=tuple(zones)), 0.9) == []
