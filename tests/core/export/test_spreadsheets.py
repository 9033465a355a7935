import csv
import io
import subprocess
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from mirqam.core.export import Options, export
from mirqam.core.page import Font, Style
from tests.files import needs, page, sheet, table, without_controls, zone

ROWS = [
    ["البند", "المبلغ", "النسبة", "التاريخ", "الرمز"],
    ["نقدية", "٢\u00a0٤١٨\u00a0٦٥٢", "12.5%", "٢٠٢٤/٠٣/١٥", "007"],
    ["=1+1", "(٦٤\u00a0٢١٩)", "-3%", "15-4-2024", "123"],
    ["أ;=1+1", "۹۱۴۶", "-", "3/4", "1234567890123456"],
    ["@SUM(A1)", "1,250.50", "+1", "MAR 1", "1E5"],
]


def grid(rows, top=99):
    return table(top, *((t, r, c, 1, 1) for r, row in enumerate(rows) for c, t in enumerate(row)))


def styled(found, text, style, start=0):
    def line(one):
        chars = (replace(char, font=Font(style)) for char in one.chars[start:])
        return replace(one, chars=(*one.chars[:start], *chars)) if one.text == text else one

    return replace(found, lines=tuple(map(line, found.lines)))


@pytest.fixture
def written(tmp_path):
    def write(name, *pages, tell=None, **options):
        path = tmp_path / f"out.{name}"
        return export(map(sheet, pages), path, name, Options(**options), tell)[0]

    return write


def rows_of(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


def test_amounts_and_dates_are_values_and_the_rest_is_text(written):
    found = openpyxl.load_workbook(written("xlsx", page(grid(ROWS)))).active
    assert list(found.values)[1:] == [
        ("نقدية", 2418652, 0.125, datetime(2024, 3, 15), "007"),
        ("=1+1", -64219, -0.03, datetime(2024, 4, 15), "123"),
        ("أ;=1+1", 9146, "-", "3/4", "1234567890123456"),
        ("@SUM(A1)", 1250.5, 1, "MAR 1", "1E5"),
    ]
    assert "f" not in {cell.data_type for row in found.rows for cell in row}
    assert found.freeze_panes == "A2"


@needs("soffice")
def test_libreoffice_shows_the_values_as_printed(written, tmp_path):
    path, own = written("xlsx", page(grid(ROWS))), f"-env:UserInstallation={tmp_path.as_uri()}/lo"
    shown = "csv:Text - txt - csv (StarCalc):44,34,76"
    subprocess.run(["soffice", own, "--convert-to", shown, path], cwd=tmp_path, check=True)
    assert rows_of(tmp_path / "out.csv") == ROWS


def test_csv_has_plain_values_and_text_that_stays_text(written):
    notes = []
    path = written(
        "csv", page(zone(9, "عنوان"), grid(ROWS), grid([["أ", "٣"]], 900)), tell=notes.append
    )
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert rows_of(path)[1:] == [
        ["نقدية", "2418652", "12.5%", "2024-03-15", "'007"],
        ["'=1+1", "-64219", "-3%", "2024-04-15", "'123"],
        ["أ;'=1+1", "9146", "-", "'3/4", "'1234567890123456"],
        ["'@SUM(A1)", "1250.50", "1", "'MAR 1", "'1E5"],
        [],
        ["أ", "3"],
    ]
    assert notes == ["scan.png: CSV holds only the tables, and not the text outside them."]


def test_a_raised_digit_never_joins_its_number(written):
    one = page(styled(grid([["أ", "102"], ["ب", "5"]]), "102", Style.RAISED, start=2))
    assert openpyxl.load_workbook(written("xlsx", one)).active["B1"].value == "10²"
    assert without_controls(rows_of(written("csv", one))[0][1]) == "10²"


def test_a_total_that_does_not_add_up_is_told_and_left_as_it_is(written):
    rows, notes = [["أ", "8571", "6702"], ["ب", "3482", "3814"], ["ج", "12053", "10576"]], []
    path = written("xlsx", page(grid(rows)), tell=notes.append, mark_suspects=True)
    cells = [cell for row in openpyxl.load_workbook(path).active.rows for cell in row]
    assert [cell.value for cell in cells if cell.fill.fill_type] == [6702, 3814, 10576]
    assert notes == ["scan.png: A total in a table is not the sum of its figures."]


def test_bold_is_kept_and_a_struck_amount_is_not_counted(written):
    found = styled(grid([["=أ ب", "120"], ["ج", "350"]]), "120", Style.BOLD)
    found = page(styled(styled(found, "350", Style.STRIKE), "=أ ب", Style.BOLD, start=3))
    cells = openpyxl.load_workbook(written("xlsx", found), rich_text=True).active
    assert (cells["B1"].value, cells["B1"].font.b, cells["A2"].font.b) == (120, True, False)
    assert (cells["B2"].value, cells["B2"].font.strike) == ("350", True)
    assert [(run.text, run.font.b) for run in cells["A1"].value] == [("=أ ", False), ("ب", True)]
    assert rows_of(written("csv", found))[1] == ["ج", "~~350~~"]


def test_a_table_over_pages_is_one_sheet(written):
    head = ["المحصول", "المساحة"]
    pages = page(grid([head, ["القمح", "857"]], 1400)), page(grid([head, ["الذرة", "177"]]))
    (found,) = openpyxl.load_workbook(written("xlsx", *pages)).worksheets
    assert list(found.values) == [tuple(head), ("القمح", 857), ("الذرة", 177)]
