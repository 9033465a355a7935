from unittest import mock

from PySide6.QtWidgets import QInputDialog

from mirqam.core.editing.text import TextPlace
from tests.app.driving import click_button, open_files, press, selected, settle, told, type_text


def listed(window):
    rows = window.bookmarks.rows
    return [
        [rows.index(row, column).data().strip("\u2068\u2069") for column in range(3)]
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
    both = [["1", "كناب", "أهو كتاب؟"], ["2", "", "لا شك في هذا السطر"]]
    assert listed(desk) == both
    desk.bookmarks.rows.select(1)
    with mock.patch.object(QInputDialog, "getText", return_value=("الباب الثاني", True)):
        click_button(desk.bookmarks, "Rename…")
    assert desk.session.stored_page.bookmark == "الباب الثاني"
    desk.bookmarks.setFocus()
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
    desk.bookmarks.rows.select(0)
    press(desk, "Delete", "Down", "Ctrl+Z")
    assert (desk.session.row, desk.bookmarks.rows.row) == (0, 0)


def test_a_bookmark_that_is_set_while_its_page_is_read_stays(window, pages):
    open_files(window, pages[0])
    window.pages.read_again()
    window.bookmarks.toggle()
    assert window.reader.busy
    settle(window)
    assert window.session.stored_page.bookmark
