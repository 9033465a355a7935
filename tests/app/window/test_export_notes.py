from dataclasses import replace

from PySide6.QtWidgets import QFileDialog, QPlainTextEdit

from mirqam.app.transfer.details_dialog import DetailsDialog
from mirqam.app.transfer.exporting import ExportDialog
from mirqam.core.document import write_document
from mirqam.core.geometry import Box
from mirqam.core.page import Role
from mirqam.core.sheet import Details
from tests.app.driving import click_button, open_files, press, settle, trigger
from tests.files import page, sheet, zone

HEADS = ["تاريخ الخط", "الباب الأول", "مجلة <b>الرحلات", "الباب الثاني"]


def export_markdown(window, monkeypatch, path):
    def choose(dialog):
        dialog.format.setCurrentIndex(dialog.format.findData("md"))
        return True

    monkeypatch.setattr(ExportDialog, "exec", choose)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    trigger(window, "Export…")
    return path.read_text("utf-8")


def test_the_window_lists_what_is_left_out_until_the_user_overrules_it(
    window, tmp_path, monkeypatch
):
    heads = (zone(40, head, role=Role.RUNNING_HEAD) for head in HEADS for _ in range(2))
    sheets = [sheet(page(head, zone(200, "نص.")), name=f"{n}.png") for n, head in enumerate(heads)]
    write_document(tmp_path / "book.mirqam", sheets)
    open_files(window, tmp_path / "book.mirqam")
    assert HEADS[0] not in export_markdown(window, monkeypatch, tmp_path / "a.md")
    assert window.notices.texts[0].startswith("0.png, 1.png: Left out as a running head")
    click_button(window.notices, "Show All (4)")
    shown = next(one for one in window.findChildren(QPlainTextEdit) if one.window() is not window)
    assert all(head in shown.toPlainText() for head in HEADS)
    shown.window().reject()
    trigger(window, "Role", "Body Text")
    assert export_markdown(window, monkeypatch, tmp_path / "b.md").count(HEADS[0]) == 1
    assert any(text.startswith("1.png: Left out") for text in window.notices.texts)


def test_unread_ink_is_told_until_its_page_is_checked(window, tmp_path, monkeypatch):
    whole = page(zone(200, "نص."))
    gapped = replace(whole, unread=(Box(100, 400, 200, 440),))
    write_document(tmp_path / "a.mirqam", [sheet(gapped, name="a.png"), sheet(whole, name="b.png")])
    open_files(window, tmp_path / "a.mirqam")
    export_markdown(window, monkeypatch, tmp_path / "a.md")
    assert "a.png: What may be text was not read." in window.notices.texts
    press(window, "Ctrl+Shift+Return")
    export_markdown(window, monkeypatch, tmp_path / "b.md")
    assert not any("not read" in text for text in window.notices.texts)


def test_choosing_the_role_that_a_line_has_outlasts_reading_again(window, pages):
    open_files(window, pages[0])
    assert window.session.page.zones[0].role is Role.BODY
    trigger(window, "Role", "Body Text")
    press(window, "F5")
    settle(window)
    assert window.session.page.zones[0].role_chosen


def test_title_and_cover_are_set_once_undone_and_exported(window, tmp_path, monkeypatch):
    def fill(dialog):
        dialog.title.setText("تاريخ الخط")
        dialog.this_page.click()
        return True

    write_document(tmp_path / "book.mirqam", [sheet(page(zone(200, "نص.")))])
    open_files(window, tmp_path / "book.mirqam")
    monkeypatch.setattr(DetailsDialog, "exec", fill)
    trigger(window, "Title and Cover…")
    assert window.session.document.details.cover.startswith(b"\xff\xd8")
    assert 'title: "تاريخ الخط"' in export_markdown(window, monkeypatch, tmp_path / "a.md")
    window.session.undo_stack.undo()
    assert window.session.document.details == Details()
