"""The window for a newcomer, for the keyboard alone, and for an Arabic keyboard."""

import sys

import pytest
from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QAccessible, QGuiApplication, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSlider,
    QToolButton,
    QWidget,
)

from mirqam.app.look.language import text_font
from mirqam.app.review.book_list import BookView
from mirqam.core.arabic.language import Language
from tests.app.driving import (
    click_button,
    lines_of,
    open_files,
    press,
    settle,
    told,
    trigger,
    type_text,
)
from tests.pages import BOOK
from tests.teaching import write_page

CONTROLS = QAbstractButton, QAbstractScrollArea, QComboBox, QLineEdit, QSlider
Modifier = Qt.KeyboardModifier


def controls(parent):
    widgets = (widget for widget in parent.findChildren(QWidget) if widget.isVisible())
    return [w for w in widgets if isinstance(w, CONTROLS) and not isinstance(w, QHeaderView)]


def test_every_control_has_a_name_and_the_keyboard_reaches_it(desk):
    desk.notices.show_notice("Note")
    press(desk, "Ctrl+K")
    for view in (desk.tabs.widget(0), *desk.findChildren(BookView)):
        desk.tabs.show_view(view)
        desk.text_pane.query_bar.ask()
        QApplication.processEvents()
        for control in controls(desk):
            name = QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
            assert name or control.accessibleName(), control
            assert control.focusPolicy().value & Qt.FocusPolicy.TabFocus.value, name


def test_f6_goes_round_all_the_panes_and_rows_of_buttons(desk):
    visited = []
    while not (visited and desk.editor.hasFocus()) and len(visited) < 20:
        press(desk, "F6")
        visited.append(QApplication.focusWidget())
    for pane in (
        desk.page_view,
        desk.toolbar,
        desk.tabs.tabBar(),
        desk.text_pane.tools,
        desk.editor,
    ):
        assert any(pane is focus or pane.isAncestorOf(focus) for focus in visited)


def test_the_steps_are_in_words_and_nothing_overflows_a_small_screen(desk):
    buttons = [button for button in desk.findChildren(QToolButton) if button.isVisible()]
    assert [button.text() for button in buttons if button.parent() is desk.toolbar][:4] == [
        "Open",
        "Read",
        "Check",
        "Export",
    ]
    bare = [b for b in buttons if b.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonIconOnly]
    assert [button.text() for button in bare] == ["Zoom Out", "Zoom In", "Fit Width"]
    press(desk, "Ctrl+L")
    assert not desk.page_tools.isVisible()
    press(desk, "Ctrl+2")
    assert desk.page_tools.isVisible() and desk.page_view.hasFocus()


def test_the_status_bar_drops_parts_rather_than_cut_them_short(desk):
    status = desk.status
    for width, whole in ((700, False), (1600, True)):
        desk.resize(width, 540)
        settle(desk)
        assert status.suspects.width() >= status.suspects.sizeHint().width()
        assert status.place.isVisible() == whole


def test_a_list_shows_its_counts_whole_in_a_font_with_wide_ligatures(desk):
    counts = desk.suspects.count_list
    counts.horizontalHeader().setFont(text_font(40))
    press(desk, "Ctrl+L")
    counts.show_entries([("كتاب", 12345)], None)
    settle(desk)
    assert counts.horizontalHeader().length() <= counts.viewport().width()


def test_a_notice_covers_nothing_and_goes_with_its_document(desk, tmp_path):
    open_files(desk, tmp_path / "absent.png")
    QApplication.processEvents()
    notices, page, text = (
        QRect(widget.mapTo(desk, widget.rect().topLeft()), widget.size())
        for widget in (desk.notices, desk.page_view, desk.editor)
    )
    assert desk.notices.isVisible() and not (notices.intersects(page) or notices.intersects(text))
    press(desk, "Ctrl+W")
    assert desk.notices.texts == []
    open_files(desk, tmp_path / "absent.png")
    assert desk.notices.isVisible()


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS sends shortcuts in Latin by itself")
def test_shortcuts_work_under_an_arabic_layout(desk, monkeypatch):
    def press_key(letter, scan_code, modifiers=Modifier.ControlModifier):
        scan_code += 8 * sys.platform.startswith("linux")
        event = QKeyEvent(QEvent.Type.KeyPress, ord(letter), modifiers, scan_code, 0, 0, letter)
        QApplication.sendEvent(desk.windowHandle(), event)

    type_text(desk, "و")
    press_key("ئ", 44)
    assert desk.session.page == BOOK[0]
    press_key("~", 44, Modifier.ControlModifier | Modifier.ShiftModifier)
    press_key("ئ", 44, Modifier.NoModifier)
    assert lines_of(desk)[0].startswith("وئذهب")
    monkeypatch.setattr(QGuiApplication, "queryKeyboardModifiers", lambda: Modifier.ControlModifier)
    ligature = QInputMethodEvent()
    ligature.setCommitString("لا")
    QApplication.sendEvent(desk.editor, ligature)
    assert "لا" not in lines_of(desk)[0] and not desk.thumbnails.isVisible()
    press_key("ب", 33)
    assert desk.search.query.hasFocus()


def test_a_folders_document_has_the_folders_name(window, tmp_path):
    folder = tmp_path / "المقتبس 1.2"
    folder.mkdir()
    write_page(folder / "002.png", ["ذهب الطالب"])
    window.opening.open([folder])
    settle(window)
    assert window.windowTitle() == "المقتبس 1.2 — Mirqam"


def test_the_language_is_the_documents_and_is_undone_like_the_engine(window, tmp_path):
    open_files(window, write_page(tmp_path / "a.png", ["كتب الطالب في دفتر كبير"]))
    arabic = lines_of(window)
    trigger(window, "Language of the Document", "Persian")
    settle(window)
    assert "ک" in lines_of(window)[0] and window.session.document.setting("language") == "fa"
    trigger(window, "Chain Code Network")
    assert told(window, "Only the neural engine") and window.session.engine_name == "neural"
    press(window, "Ctrl+Z")
    assert (window.session.language, lines_of(window)) == (Language.AUTOMATIC, arabic)


def test_the_read_button_goes_on_with_pages_that_were_stopped(desk):
    desk.pages.read_again()
    desk.reader.cancel()
    click_button(desk.toolbar, "Read")
    assert desk.reader.busy and desk.session.undo_stack.count() == 1
