import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from mirqam.app.transfer import convert_dialog
from mirqam.core.batch import Reading
from mirqam.core.errors import Message
from mirqam.core.layout.templates import load_template, save_template
from tests.app.driving import (
    LEFT,
    answering,
    click_button,
    drag,
    open_files,
    press,
    settle,
    told,
    trigger,
    wait_until,
)
from tests.files import BLANK, ShadeEngine, write_shades
from tests.invoices import FIELDS, TEMPLATE, named_zones, values, write_pile


@pytest.fixture
def dialog(window, monkeypatch):
    """Its batch runs on a thread, which is quicker to start than workers are."""
    with ThreadPoolExecutor(1) as thread:
        run = convert_dialog.run_batch
        monkeypatch.setattr(
            convert_dialog, "run_batch", lambda *given: run(*given[:3], thread, *given[4:])
        )
        save_template("Invoice", load_template(TEMPLATE))
        trigger(window, "Convert a Folder…")
        yield window.converting.dialog


@pytest.fixture
def shades(dialog, tmp_path, monkeypatch):
    monkeypatch.setattr(convert_dialog, "Reading", lambda **_: Reading(ShadeEngine, as_lines=True))
    (folder := tmp_path / "scans").mkdir()
    write_shades(folder / "a.png", 99)
    write_shades(folder / "b.pdf", 98, BLANK, 97)
    dialog.folder.edit.setText(str(folder))
    dialog.format.setCurrentText("Plain text")
    return folder


def convert(dialog):
    click_button(dialog, "Convert")
    wait_until(lambda: not dialog.busy)


def listed(dialog):
    items = map(dialog.findings.topLevelItem, range(dialog.findings.topLevelItemCount()))
    return {item.text(0).strip("\u2068\u2069"): item.text(1) for item in items}


def open_row(dialog, row):
    middle = dialog.findings.visualItemRect(dialog.findings.topLevelItem(row)).center()
    QTest.mouseClick(dialog.findings.viewport(), LEFT, pos=middle)


def results(folder):
    return {path.name: path.read_text().split() for path in (folder / "Converted").iterdir()}


def test_each_file_gets_a_result_and_those_that_need_a_look_open_by_a_click(window, dialog, shades):
    (shades / "c.png").write_bytes(b"")
    convert(dialog)
    assert results(shades) == {"a.txt": ["99"], "b.txt": ["98", "97"]}
    assert listed(dialog) == {
        "c.png": "c.png is empty: copy or scan it again.",
        "b.pdf": "No text was found. Pages: 2",
    }
    assert "Results: 2. Files that failed: 1." in dialog.status.text()
    open_row(dialog, 0)
    assert told(window, "c.png is empty")
    click_button(window.notices, "Next File")
    assert (window.documents.name, window.session.row) == ("b", 1)


def test_an_earlier_result_is_never_replaced(dialog, shades):
    convert(dialog)
    write_shades(shades / "a.png", 96)
    convert(dialog)
    assert results(shades) == {"a.txt": ["99"], "a.ocr.txt": ["96"], "b.txt": ["98", "97"]}
    assert "The earlier a.txt is kept" in listed(dialog)[str(Path("Converted", "a.ocr.txt"))]


def test_a_stopped_conversion_carries_on(window, dialog, shades):
    stopped, read = threading.Event(), ShadeEngine.read_line

    def held_at_the_second(engine, image):
        assert image.mean() > 98.5 or stopped.wait(60)
        return read(engine, image)

    with mock.patch.object(ShadeEngine, "read_line", held_at_the_second):
        click_button(dialog, "Convert")
        wait_until(lambda: "1 of 4" in dialog.status.text())
        with answering("No"):
            assert not window.close()
        click_button(dialog, "Stop")
        stopped.set()
        wait_until(lambda: not dialog.busy)
    assert "Stopped" in dialog.status.text() and results(shades) == {"a.txt": ["99"]}
    convert(dialog)
    assert results(shades) == {"a.txt": ["99"], "b.txt": ["98", "97"]}
    assert "already have a result: 1" in dialog.status.text()


def test_a_template_with_names_gives_one_spreadsheet(window, dialog, tmp_path):
    dialog.folder.edit.setText(str(folder := write_pile(tmp_path / "march")))
    dialog.template.setCurrentText("Invoice")
    (folder / "Converted").mkdir()
    openpyxl.Workbook().save(folder / "Converted" / "march.xlsx")  # From before these forms came.
    dialog.skip.setChecked(True)
    convert(dialog)
    [sheet] = openpyxl.load_workbook(folder / "Converted" / "march.ocr.xlsx")
    assert [row[3] for row in sheet.values] == [FIELDS[2], 345, 12650, None]
    assert "another kind of page" in listed(dialog)["3.png"]
    for name in ("2.png", "1.png"):  # The first is closed without a question.
        dialog.findings.chosen.emit(convert_dialog.Finding(folder / name, None, Message("")))
        settle(window)
    assert values(window.session.page) == ["سمير خالد", "4071", "345"]


def test_zones_named_on_one_form_follow_the_others(window, tmp_path):
    open_files(window, *sorted(write_pile(tmp_path / "march").iterdir()))
    for zone in named_zones(window.session.page):
        press(window, "Ctrl+1")
        drag(window, zone.box[:2], zone.box[2:])
        with mock.patch.object(QInputDialog, "getText", return_value=(f" {zone.name}\n", True)):
            trigger(window, "Name Zone…")
        settle(window)
    trigger(window, "Apply These Zones To", "All Pages")
    settle(window)
    pages = [stored.page for stored in window.session.document.stored_pages]
    assert list(map(values, pages)) == [
        ["سمير خالد", "4071", "345"],
        ["عبد الرحمن يوسف", "0098", "12650"],
        [],
    ]
    assert told(window, "of another kind: 3")
    click_button(window.notices, "Apply Anyway")
    settle(window)
    assert len(values(window.session.document.stored_pages[2].page)) == 3
