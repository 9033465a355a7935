from itertools import pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mirqam.app.editor.pane import SIGNS
from mirqam.app.look import theme
from mirqam.core.editing.text import TextPlace
from mirqam.core.geometry import Box
from tests.app.driving import LEFT, click, lines_of, press, type_text
from tests.pages import BOOK, make_page


def test_typed_text_is_boxed_where_the_old_word_was(desk):
    old = next(BOOK[0].lines).words[3].box
    press(desk, "Tab")
    type_text(desk, "المدرسة")
    assert desk.session.word_box == old
    assert desk.session.line.read == "ذهب الطالب إلى المنكبة صباحا"


def test_splitting_and_joining_keep_every_box(desk):
    desk.session.select(TextPlace(0, 11))
    press(desk, "Return")
    assert lines_of(desk)[:2] == ["ذهب الطالب", "إلى المنكبة صباحا"]
    assert desk.session.word_box == next(BOOK[0].lines).words[2].box
    press(desk, "Backspace")
    assert [word.box for word in desk.session.line.words] == [
        w.box for w in next(BOOK[0].lines).words
    ]
    press(desk, "End", "Delete")
    assert lines_of(desk)[0] == "ذهب الطالب إلى المنكبة صباحا وقرأ كناب التاريخ"
    assert desk.session.word_box == list(BOOK[0].lines)[1].words[0].box


def test_lines_of_two_zones_are_never_joined(desk):
    desk.session.select(TextPlace(3, 0))
    press(desk, "Backspace")
    assert desk.session.page == BOOK[0]


def test_paste_cut_and_copy(desk):
    QGuiApplication.clipboard().clear()
    press(desk, "Ctrl+V")
    QGuiApplication.clipboard().setText("ﻻ\u202e <b>\r\nثانٍ ")
    press(desk, "Ctrl+V")
    assert lines_of(desk)[:2] == ["لا <b>", "ثانٍ ذهب الطالب إلى المنكبة صباحا"]
    press(desk, "Ctrl+Shift+Home", "Ctrl+X")
    assert desk.session.page.text == BOOK[0].text
    assert QGuiApplication.clipboard().text() == "لا <b>\nثانٍ "


def test_qts_own_edits_reach_the_page(desk):
    desk.session.select(TextPlace(1, 9))
    press(desk, "Ctrl+Backspace")
    assert lines_of(desk)[1] == "وقرأ  التاريخ"
    event = QInputMethodEvent()
    event.setCommitString("é😀")
    QApplication.sendEvent(desk.editor, event)
    type_text(desk, "ب")
    assert lines_of(desk)[1] == "وقرأ é😀ب التاريخ"
    assert desk.session.caret == (1, 8)


def test_replacing_everything_leaves_each_zone_a_line_to_type_in(desk):
    press(desk, "Ctrl+A")
    type_text(desk, "س")
    assert lines_of(desk) == ["س", ""]
    press(desk, "Ctrl+Z")
    assert lines_of(desk) == BOOK[0].text.split("\n")


def test_backspace_takes_a_vowel_mark_before_its_letter(desk):
    desk.session.select(TextPlace(3, 2))
    press(desk, "Backspace")
    assert lines_of(desk)[3].startswith("أحْمَد")


def test_undo_goes_by_words_and_returns_to_the_page(desk):
    type_text(desk, "قد ثم")
    press(desk, "Ctrl+PgDown", "Ctrl+Z")
    assert desk.session.row == 0
    assert lines_of(desk)[0].startswith("قد ذهب")
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert desk.session.page == BOOK[0]
    press(desk, "Ctrl+Y", "Ctrl+Shift+Z", "Ctrl+Y")
    assert lines_of(desk)[0].startswith("قد ثمذهب")
    assert desk.session.caret == (0, 5)


@pytest.mark.parametrize(("key", "sign"), [("Left", -1), ("Right", 1)])
def test_arrows_move_the_way_they_point_through_mixed_text(desk, key, sign):
    length = len(lines_of(desk)[2])
    desk.session.select(TextPlace(1, 17) if key == "Left" else TextPlace(3, 0))
    press(desk, key)
    xs, offsets = [], set()
    while desk.session.caret.line == 2:
        xs.append(desk.editor.cursorRect().x())
        offsets.add(desk.session.caret.offset)
        press(desk, key)
    assert all((after - before) * sign > 0 for before, after in pairwise(xs))
    assert offsets == set(range(1, length + 1))  # Home gives 0, which is drawn where 5 is.
    assert desk.session.caret.line == 2 - sign


def test_a_line_that_starts_in_latin_stays_right_to_left(desk):
    desk.session.select(TextPlace(1, 0), TextPlace(1, 17))
    type_text(desk, "Nile")
    for number in (1, 2):
        block = desk.editor.document().findBlockByNumber(number)
        assert block.textDirection() == Qt.LayoutDirection.RightToLeft


def test_highlights_are_painted_with_a_wave_and_leave_the_shaping_alone(desk):
    def glyphs():
        runs = desk.editor.document().findBlockByNumber(1).layout().glyphRuns()
        return [run.glyphIndexes() for run in runs]

    def colours():
        image = desk.editor.viewport().grab().toImage()
        return {
            image.pixel(x, y)
            for y in range(130, 250)
            for x in range(image.width() // 2, image.width())
        }

    joined, marked = glyphs(), colours()
    desk.status.sensitivity.setValue(30)
    added = marked - colours()
    assert {theme.colours().suspect.rgb(), theme.colours().doubt.rgb()} <= added
    assert any((pixel >> 16 & 255) - (pixel >> 8 & 255) > 80 for pixel in added)  # The wave.
    assert glyphs() == joined


def test_the_strip_follows_the_caret_through_a_word_that_is_too_long_for_it(desk):
    session, strip = desk.session, desk.editor.strip
    strip.setFixedWidth(strip.height())
    word = max(session.line.words, key=lambda word: word.box.width)
    for offset in word.start, word.end - 1:
        session.select(TextPlace(0, offset))
        assert strip.source.width() < word.box.width
        assert strip.source.contains(*session.line.chars[offset].box.centre)


def test_the_strip_stays_directly_above_the_current_line_and_shows_its_word(desk):
    for _ in range(5):
        press(desk, "Tab")
        strip, caret, word = desk.editor.strip, desk.editor.cursorRect(), desk.session.word_box
        assert 0 <= caret.top() - strip.geometry().bottom() < 12
        assert desk.editor.viewport().rect().contains(strip.geometry())
        assert strip.source.contains(word.left, word.top)
        assert strip.source.contains(word.right, word.bottom)
        assert strip.width() / strip.source.width() > desk.page_view.zoom


def test_the_page_follows_the_caret(desk):
    press(desk, *["Ctrl++"] * 7, "Ctrl+End")
    view = desk.page_view
    assert view.viewport().rect().contains(view.rect_of(desk.session.word_box).toRect())


def test_a_click_on_the_page_moves_the_caret_and_gives_the_text_the_keys(desk):
    word = list(BOOK[0].lines)[4].words[2]
    click(desk, word.box.centre)
    assert desk.session.word_box == word.box
    assert desk.editor.textCursor().blockNumber() == 4
    assert desk.editor.hasFocus()


def test_a_click_in_the_text_shows_its_word_on_the_page(desk):
    cursor = desk.editor.textCursor()
    cursor.setPosition(desk.editor.toPlainText().index("التاريخ") + 2)
    QTest.mouseClick(desk.editor.viewport(), LEFT, pos=desk.editor.cursorRect(cursor).center())
    assert desk.session.word_box == Box(560, 180, 700, 230)


def test_the_palette_types_marks_by_key_and_signs_by_click(desk):
    desk.session.select(TextPlace(0, 1))
    press(desk, "Ctrl+K", "Return")
    signs = desk.text_pane.signs
    QTest.mouseClick(
        signs.viewport(), LEFT, pos=signs.visualItemRect(signs.item(SIGNS.index("ﷺ"))).center()
    )
    assert lines_of(desk)[0].startswith("ذَﷺهب")
    assert desk.editor.hasFocus()


def test_text_is_sized_so_that_a_printed_line_does_not_wrap(desk):
    before = desk.editor.text_size
    desk.session.edit("", make_page(["كلمات كثيرة في سطر طويل جدا " * 3]))
    assert desk.editor.text_size < before
    assert desk.editor.document().firstBlock().layout().lineCount() == 1


def test_text_size_is_remembered(desk, make_window):
    before = desk.editor.font().pointSize()
    press(desk, "Ctrl+]")
    assert make_window().editor.font().pointSize() == desk.editor.font().pointSize() > before
