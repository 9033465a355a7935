import re
from dataclasses import replace
from unittest import mock

from PySide6.QtWidgets import QInputDialog

from mirqam.core.assembly.flow.book import as_book
from mirqam.core.assembly.flow.page import FlowOptions
from mirqam.core.document import write_document
from mirqam.core.editing.text import TextPlace
from mirqam.core.page import Role
from tests.app.driving import click_button, open_files, press, selected, settle, told, type_text
from tests.pages import make_page, make_sheet


def listed(window):
    rows = window.outline.rows
    return [
        [
            re.sub("[\u2068\u2069\u200f\u2003]", "", rows.index(row, column).data())
            for column in range(3)
        ]
        for row in range(rows.rowCount())
    ]


def test_the_count_of_checked_pages_leads_to_the_next_that_is_not(desk):
    press(desk, "Ctrl+PgDown")
    click_button(desk.text_pane.tools, "Page Checked")
    press(desk, "Ctrl+PgUp")
    click_button(desk.status, "1 of 3 pages checked")
    assert desk.session.row == 2
    press(desk, "Ctrl+Shift+Return", "Ctrl+U", "Ctrl+Shift+Return", "Ctrl+U")
    assert told(desk, "Every page has been checked.")
    press(desk, "Ctrl+Z")
    assert not told(desk, "Every page")


def test_bookmarks_and_queries_are_kept_listed_and_undone(desk, book):
    desk.session.select(TextPlace(1, 7))
    press(desk, "Ctrl+M")
    type_text(desk, "أهو كتاب؟")
    press(desk, "Return", "Ctrl+PgDown", "Ctrl+Shift+B", "Ctrl+W")
    open_files(desk, book)
    press(desk, "Ctrl+Shift+M")
    both = [["", "كناب: أهو كتاب؟", "1"], ["", "لا شك في هذا السطر", "2"]]
    assert listed(desk) == both
    desk.outline.rows.select(1)
    with mock.patch.object(QInputDialog, "getText", return_value=("الباب الثاني", True)):
        click_button(desk.outline, "Rename…")
    assert desk.session.stored_page.bookmark == "الباب الثاني"
    desk.outline.setFocus()
    press(desk, "Up")
    assert selected(desk) == "كناب" and desk.text_pane.query_bar.note.text() == "أهو كتاب؟"
    press(desk, "Delete", "Delete")
    assert listed(desk) == [] and not desk.text_pane.query_bar.isVisible()
    press(desk, "Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert listed(desk) == both
    press(desk, "Esc", "Ctrl+Shift+J")
    assert desk.session.row == 1


def test_a_bookmark_that_undo_brings_back_is_selected(desk):
    press(desk, "Ctrl+Shift+B", "Ctrl+PgDown", "Ctrl+Shift+B", "Ctrl+PgDown", "Ctrl+Shift+B")
    press(desk, "Ctrl+Shift+M")
    desk.outline.rows.select(0)
    press(desk, "Delete", "Down", "Ctrl+Z")
    assert (desk.session.row, desk.outline.rows.row) == (0, 0)


def test_a_bookmark_that_is_set_while_its_page_is_read_stays(window, pages):
    open_files(window, pages[0])
    window.pages.read_again()
    window.outline.toggle()
    assert window.reader.busy
    settle(window)
    assert window.session.stored_page.bookmark


def test_the_outline_moves_by_headings_and_its_levels_are_the_exports(window, tmp_path):
    def titled(title):
        page = make_page([title], ["نص الصفحة."])
        return replace(page, zones=(replace(page.zones[0], role=Role.HEADING), page.zones[1]))

    titles = "باب الصلاة", "فصل الوضوء", "فصل الأذان", "باب الصوم", "باب الحج"
    write_document(path := tmp_path / "a.mirqam", [make_sheet(titled(title)) for title in titles])
    open_files(window, path)
    press(window, "Ctrl+Shift+M")
    settle(window)
    assert [row[0] for row in listed(window)] == list("12211")
    window.outline.rows.select(0)
    press(window, "Down", "3", "Down", "Down", "Delete")
    assert [row[:2] for row in listed(window)] == [
        ["1", titles[0]],
        ["3", titles[1]],
        ["3", titles[2]],
        ["1", titles[4]],
    ]
    pages = [stored.page for stored in window.session.document.stored_pages]
    blocks = as_book(pages, FlowOptions()).blocks
    assert [block.level for block in blocks if block.role is Role.HEADING] == [1, 3, 3, 1]
    press(window, "Return")
    assert window.session.row == 4 and window.editor.hasFocus()
