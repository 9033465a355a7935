import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QTextEdit

from mirqam.app.review.elsewhere import ElsewhereDialog
from mirqam.core.editing.text import TextPlace
from mirqam.core.editing.words import change_words, load_words
from mirqam.core.page import Origin
from tests.app.driving import (
    LEFT,
    click,
    click_button,
    lines_of,
    open_files,
    press,
    selected,
    settle,
    trigger,
    type_text,
    wait_until,
)
from tests.pages import BOOK, make_page

SUSPECTS = ["المنكبة", "كناب", "1985", "حلس", "كناب", "الصفحة"]


def texts(window):
    return [stored.text for stored in window.session.document.stored_pages]


def test_tab_visits_every_suspect_across_pages_and_wraps(desk):
    seen = []
    for _ in range(7):
        press(desk, "Tab")
        seen.append((desk.session.row, selected(desk)))
    assert seen == list(zip([0, 0, 0, 0, 2, 2, 0], [*SUSPECTS, SUSPECTS[0]], strict=True))


def test_going_back_visits_them_in_reverse(desk):
    seen = []
    for key in ("Shift+Backtab", "F7") * 3:
        press(desk, key)
        seen.append(selected(desk))
    assert seen == SUSPECTS[::-1]


def test_enter_accepts_and_the_count_falls(desk):
    assert desk.status.suspects.text() == "Suspects left: 4 on this page, 6 in all"
    before = lines_of(desk)
    press(desk, "F8", "Return")
    assert lines_of(desk) == before
    assert {char.origin for char in next(desk.session.page.lines).words[3].chars} == {
        Origin.ACCEPTED
    }
    assert selected(desk) == "كناب"
    assert desk.status.suspects.text() == "Suspects left: 3 on this page, 5 in all"
    press(desk, *["F9"] * 5)
    assert desk.notices.texts == ["No suspects are left."]


def test_a_digit_picks_the_engines_readings_and_then_the_lexicons(desk):
    press(desk, "Tab", "Tab")
    choices = desk.editor.choice_bar.choices
    assert choices[:2] == ["كتاب", "كياب"]
    assert "كباب" in choices[2:]
    press(desk, "1")
    assert lines_of(desk)[1] == "وقرأ كتاب التاريخ"
    assert selected(desk) == "1985"


def test_arabic_digits_and_clicks_pick_too(desk):
    press(desk, "Tab", "Tab")
    type_text(desk, "٢")
    assert lines_of(desk)[1] == "وقرأ كياب التاريخ"
    bar = desk.editor.choice_bar
    QTest.mouseClick(bar, LEFT, pos=bar.rect().topRight() + QPoint(-10, 10))
    assert "1935" in lines_of(desk)[2]


def in_text(window, word):
    cursor = window.editor.textCursor()
    cursor.setPosition(window.editor.toPlainText().index(word) + 2)
    return window.editor.cursorRect(cursor).center()


def test_a_click_on_a_suspect_offers_its_readings_in_the_text_and_on_the_page(desk):
    bar = desk.editor.choice_bar
    QTest.mouseClick(desk.editor.viewport(), LEFT, pos=in_text(desk, "كناب"))
    assert bar.isVisible() and bar.choices[0] == "كتاب" and selected(desk) == ""
    QTest.mouseClick(desk.editor.viewport(), LEFT, pos=in_text(desk, "الطالب"))
    assert not bar.isVisible()
    click(desk, list(BOOK[0].lines)[4].words[1].box.centre)
    press(desk, "1")
    assert texts(desk)[0].endswith("ثم جلس في البيت")


def test_a_right_click_on_a_suspect_lists_its_readings_first(desk):
    at, viewport = in_text(desk, "كناب"), desk.editor.viewport()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at))
    QApplication.sendEvent(viewport, event)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text()).trigger()
    menu.close()
    assert lines_of(desk)[1] == "وقرأ كتاب التاريخ"


def test_in_a_number_digits_are_typed_and_alt_picks(desk):
    press(desk, "Tab", "Tab", "Tab", "1", "9", "0", "1", "Return")
    assert lines_of(desk)[2] == "Cairo مدينة سنة 1901 كبيرة"
    press(desk, "Ctrl+Z", "Ctrl+Home", "Tab", "Tab", "Tab", "Alt+1")
    assert lines_of(desk)[2] == "Cairo مدينة سنة 1935 كبيرة"


@pytest.mark.skipif(sys.platform == "darwin", reason="There, Alt types signs.")
def test_alt_with_a_key_that_is_no_command_types_nothing(desk):
    press(desk, "Tab", "Tab", "Tab", "Alt+9", "Alt+J")
    assert lines_of(desk)[2] == "Cairo مدينة سنة 1985 كبيرة"


def test_typing_over_a_suspect_and_enter_goes_on_without_splitting(desk):
    press(desk, "Tab")
    type_text(desk, "المكتبة")
    press(desk, "Return")
    assert lines_of(desk)[:2] == ["ذهب الطالب إلى المكتبة صباحا", "وقرأ كناب التاريخ"]
    assert selected(desk) == "كناب"


def test_undoing_a_pick_offers_the_choices_again(desk):
    press(desk, "Tab", "Tab", "2", "Ctrl+Z", "1")
    assert lines_of(desk)[1] == "وقرأ كتاب التاريخ"


def test_retyping_keeps_the_punctuation_and_the_space_and_a_blot_goes_with_its_own(desk):
    desk.session.edit("", make_page(["^e «ك^ناب»، قدبم^ جدا"]))
    trigger(desk, "Stop at Doubtful Marks Too")
    press(desk, "Tab", "1")
    type_text(desk, "كتاب")
    press(desk, "Return")
    type_text(desk, "قديم")
    press(desk, "Return")
    assert texts(desk)[0] == "«كتاب»، قديم جدا"
    assert desk.session.row == 2


def test_escape_leaves_the_suspect_so_that_digits_are_typed(desk):
    press(desk, "Tab", "Esc", "1")
    assert lines_of(desk)[0] == "ذهب الطالب إلى 1 صباحا"


def test_sensitivity_changes_the_highlights_and_is_remembered(desk, make_window):
    press(desk, *["Ctrl+F7"] * 9)
    assert desk.editor.highlights == desk.page_view.highlights == []
    assert desk.status.suspects.text() == "Suspects left: 0 on this page, 0 in all"
    assert make_window().session.threshold == desk.session.threshold < 0.5


def test_checking_a_line_and_a_page(desk):
    press(desk, "Ctrl+Return")
    assert [line.checked for line in desk.session.page.lines] == [True, *[False] * 4]
    assert desk.session.caret == (1, 0)
    assert len(desk.editor.highlights) == 3
    press(desk, "Ctrl+Shift+Return")
    assert desk.session.stored_page.checked
    assert desk.editor.highlights == []
    press(desk, "Ctrl+Shift+Return")
    assert len(desk.editor.highlights) == 4


def test_a_correction_is_offered_elsewhere_with_pictures_to_tick(desk):
    press(desk, "Tab", "Tab", "1")
    settle(desk)
    assert ["كناب" in text and text.endswith("2.") for text in desk.notices.texts] == [True]
    press(desk, "F4")
    settle(desk)
    dialog = desk.findChild(ElsewhereDialog)
    images = dialog.images
    assert [images.page_number(tile) for tile in images.tiles] == [2, 3]
    wait_until(lambda: images.ready)
    assert (
        images.crops[0].image.width()
        >= images.tiles[0].stored_page.page.zones[0].lines[1].box.width
    )
    click_button(dialog, "Tick All")
    QTest.keyClick(images, Qt.Key.Key_Space)
    QTest.keyClick(images, Qt.Key.Key_Return)
    assert "كناب" in texts(desk)[1]
    assert "هذا كتاب قديم" in texts(desk)[2]
    click_button(desk.notices, "Undo")
    assert "هذا كناب قديم" in texts(desk)[2]
    assert "كتاب" in texts(desk)[0]


def test_a_typed_correction_is_offered_only_once_the_word_is_left(desk):
    press(desk, "Tab", "Tab")
    type_text(desk, "كتاب")
    settle(desk)
    assert desk.notices.texts == []
    press(desk, "Down")
    settle(desk)
    assert "كناب" in desk.notices.texts[0]


def test_a_listed_word_is_no_suspect_anywhere(desk):
    press(desk, "Tab", "Tab", "Ctrl+D")
    assert load_words() == {"كناب"}
    assert desk.status.suspects.text() == "Suspects left: 3 on this page, 4 in all"


def test_the_word_list_can_be_edited_and_gives_choices(desk):
    trigger(desk, "Edit Word List…")
    dialog = next(box for box in desk.findChildren(QDialogButtonBox) if box.isVisible()).window()
    dialog.findChild(QTextEdit).setPlainText("المنكبه\r\n  حَلس، ")
    click_button(dialog, "Save")
    assert load_words() == {"المنكبه", "حلس"}
    desk.proofreader.next_suspect()
    assert "المنكبه" in desk.editor.choice_bar.choices


def test_a_page_and_a_document_open_where_they_were_left(desk, book):
    press(desk, "Ctrl+PgDown", "Ctrl+PgDown", "Down", "Ctrl+PgUp", "Ctrl+PgDown", "Ctrl+W")
    assert desk.welcome.isVisible()
    open_files(desk, book)
    assert (desk.session.row, desk.session.caret.line) == (2, 1)


def test_a_hopeless_page_says_so(desk):
    assert not desk.text_pane.remark.isVisible()
    desk.session.edit("", make_page(["^~^~ ^ك^ن^ا^ب"]))
    assert "very hard to read" in desk.text_pane.remark.text()


def test_the_word_lists_dialog_keeps_what_another_window_added(desk):
    change_words(["قديم", "باق"])
    trigger(desk, "Edit Word List…")
    dialog = next(box for box in desk.findChildren(QDialogButtonBox) if box.isVisible()).window()
    change_words(["غريب"])
    dialog.findChild(QTextEdit).setPlainText("باق\nجديد")
    click_button(dialog, "Save")
    assert load_words() == {"باق", "جديد", "غريب"}


def test_a_damaged_word_list_is_named_and_left_alone(desk, mirqam_home):
    path, data = mirqam_home / "settings" / "words.txt", "كتاب\nقلم".encode()[:-1]
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    press(desk, "Tab", "Ctrl+D")
    (notice,) = desk.notices.texts
    assert "save it as UTF-8" in notice and path.read_bytes() == data


@pytest.mark.parametrize(
    ("old", "keys", "expected"),
    [
        ("سنة", "١٤٤٥هـ", "١٤٤٥هـ"),
        ("سنة", "١٤٤٥/2024", "١٤٤٥/2024"),
        ("١٤٤٠/٢٠١٩", "١٤٤٥/2024", "١٤٤٥/2024"),
        ("١٤٤٠/٢٠١٩", "١٤٤٥هـ - 2024م", "١٤٤٥هـ - 2024م"),
        ("١٤٤٠/٢٠١٩", "1445/2024", "١٤٤٥/٢٠٢٤"),
        ("٨\u00a0١٣٧\u00a0٣٩٤", "9 246 500 ريال", "٩\u00a0٢٤٦\u00a0٥٠٠ ريال"),
        ("مبلغ", "بلغ ٨ ١٣٧ ٣٩٤ ريالا", "بلغ ٨\u00a0١٣٧\u00a0٣٩٤ ريالا"),
        ("مبلغ", "(64 219.5)", "(64\u00a0219.5)"),
        ("٨١٣٧", "9 246", "٩\u00a0٢٤٦"),
        ("رقم", "هاتف 010 2345 678", "هاتف 010\u00a02345\u00a0678"),
        ("رقم", "رقم 1234 5678 9012 3456", "رقم 1234\u00a05678\u00a09012\u00a03456"),
        ("رقم", "يوم 5 2024 ثم 10 25 37 ثم 1998 250", "يوم 5 2024 ثم 10 25 37 ثم 1998 250"),
        ("sum", "It was 8 137 394", "It was 8 137 394"),
    ],
)
def test_what_is_typed_is_kept(desk, old, keys, expected):
    desk.session.edit("", make_page([old]), TextPlace(0, 0))
    press(desk, "Shift+End")
    type_text(desk, keys)
    assert lines_of(desk) == [expected]
    press(desk, "Ctrl+A", "Ctrl+X", "Ctrl+V")
    assert lines_of(desk) == [expected]
