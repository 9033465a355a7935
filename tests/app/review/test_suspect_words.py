from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

from mirqam.app.review.suspects import ONCE
from mirqam.core.editing.suspects import suspect_spans
from mirqam.core.editing.text import set_checked
from tests.app.driving import (
    LEFT,
    click_button,
    open_files,
    press,
    selected,
    settle,
    told,
    type_text,
    wait_until,
)
from tests.pages import BOOK, make_page


def ready(window):
    wait_until(window.suspects.accept_button.isEnabled)
    settle(window)
    return window.suspects


@pytest.fixture
def view(desk):
    press(desk, "Ctrl+L")
    return ready(desk)


def texts(window):
    return "\n".join(stored.text for stored in window.session.document.stored_pages)


def shown(view):
    return [tile.text for tile in view.images.tiles]


def left(window):
    return sum(
        len(suspect_spans(stored.page, 0.85)) for stored in window.session.document.stored_pages
    )


def click_tile(images, row, part):
    QTest.mouseClick(images.viewport(), LEFT, pos=part(images.parts(row)).center().toPoint())


def test_the_most_frequent_word_comes_first_with_each_image_and_its_line(desk, view):
    assert view.count_list.entries == [("كناب", 2), ("", 4)]
    assert [view.images.page_number(tile) for tile in view.images.tiles] == [1, 3]
    image, word = view.images.crops[1]
    assert abs(image.pixelColor(word.center().toPoint()).lightness() - 120) < 10
    assert image.pixelColor(round(word.left()) - 10, image.height() // 2).lightness() > 240
    press(desk, "Left")
    assert (desk.session.row, selected(desk)) == (2, "كناب")


def test_enter_accepts_them_all_and_undo_returns_to_them(desk, view):
    before = texts(desk)
    press(desk, "Return")
    assert (texts(desk), left(desk), view.word) == (before, 4, "")
    assert desk.session.document.stored_pages[2].touched
    press(desk, "Ctrl+Z")
    assert (left(desk), shown(view)) == (6, ["كناب"] * 2)


def test_a_digit_corrects_them_all_and_the_sure_one_is_offered(desk, view):
    press(desk, "1")
    settle(desk)
    assert (texts(desk).count("كتاب"), texts(desk).count("كناب")) == (2, 1)
    assert told(desk, "in other places too: 1")
    press(desk, "Ctrl+Z")
    assert texts(desk).count("كناب") == 3 and not told(desk, "other places")


@pytest.mark.parametrize("by_key", [True, False])
def test_a_typed_correction_is_shown_first_and_spares_what_was_left_out(desk, view, by_key):
    press(desk, "Space", "Left")
    type_text(desk, "دفتر")
    assert [(tile.before, tile.text) for tile in view.images.tiles] == [
        ("", "كناب"),
        ("كناب", "دفتر"),
    ]
    assert "دفتر" not in texts(desk)
    press(desk, "Return") if by_key else click_button(view, "Correct 1")
    assert "هذا دفتر قديم" in texts(desk) and "وقرأ كناب" in texts(desk)
    assert shown(view) == ["كناب"] and left(desk) == 5


def test_escape_drops_a_correction_and_then_returns_to_the_text(desk, view):
    type_text(desk, "دفتر")
    press(desk, "Esc")
    assert shown(view) == ["كناب"] * 2 and left(desk) == 6
    press(desk, "Esc")
    assert desk.page_view.isVisible() and desk.editor.hasFocus()


def test_words_met_once_are_corrected_in_place_and_the_rest_accepted_together(desk, view, book):
    press(desk, "Tab")
    images = ready(desk).images
    assert shown(view) == ["المنكبة", "1985", "حلس", "الصفحة"]
    click_tile(images, 2, lambda parts: parts.chips[0])
    click_tile(images, 0, lambda parts: parts.text)
    assert 0 < view.field.cursorPosition() < len("المنكبة")
    press(desk, "Ctrl+A")
    type_text(desk, "دار الكتب")
    assert "إلى دار الكتب صباحا" in texts(desk)
    click_tile(images, 1, lambda parts: parts.box)
    press(desk, "Return")
    assert "ثم جلس في" in texts(desk) and left(desk) == 3
    assert view.word is None and "3" in view.hint.text()
    kept = texts(desk)
    press(desk, "Ctrl+W")
    open_files(desk, book)
    assert (texts(desk), left(desk)) == (kept, 3)


def test_a_blot_is_deleted_with_its_space_and_its_neighbour_is_still_followed(desk):
    desk.session.edit("", make_page(["قرأ ^e ^حلس هنا"]))
    press(desk, "Ctrl+L")
    view = ready(desk)
    press(desk, "Delete", "Left")
    type_text(desk, "جلس")
    assert desk.session.page.text == "قرأ جلس هنا" and shown(view)[:2] == ["", "جلس"]


def test_only_words_that_were_in_sight_are_accepted(desk):
    words = [f"^{a}{b}" for a in "بتثجح" for b in "دذرزسش"]
    desk.session.edit("", make_page([" ".join(words[n : n + 6]) for n in range(0, 30, 6)]))
    press(desk, "Ctrl+L")
    view = ready(desk)
    room = len(view.images.tiles)
    assert 9 <= room < 30
    press(desk, "Return")
    assert len(desk.editor.highlights) == 30 - room
    assert ready(desk).images.tiles[0].text == words[room][1:]


def test_the_list_follows_edits_in_the_text_and_removed_pages(desk, view):
    desk.editor.type_text("مجلد")
    wait_until(lambda: len(view.images.tiles) == 1)
    assert view.images.page_number(view.images.tile) == 3
    desk.session.change("", [], removed=desk.session.document.stored_pages[2:])
    wait_until(lambda: shown(view) == ["المنكبة", "1985", "حلس"])


def test_a_document_of_version_1_has_the_right_suspects(desk):
    stored = desk.session.stored_page.with_page(set_checked(BOOK[0], [0], True))
    desk.session.change("", [replace(stored, doubts=stored.doubts[5:])])
    press(desk, "Ctrl+L")
    assert ready(desk).count_list.entries == [("كناب", 2), ("", 3)]


def test_letters_stand_together_with_the_least_sure_first_and_one_can_be_retyped(desk):
    press(desk, "Ctrl+Shift+L")
    letters = desk.letters
    wait_until(lambda: letters.images.tiles)
    assert dict(letters.count_list.entries)["ح"] == texts(desk).count("ح")
    letters.show_key("ح")
    wait_until(lambda: letters.images.tiles)
    assert letters.images.tile.doubtful and desk.session.line.text == "ثم حلس في البيت"
    type_text(desk, "ج")
    assert desk.session.line.text == "ثم جلس في البيت" and desk.session.line.touched
    assert letters.images.tile.settled
    press(desk, "Ctrl+Z")
    assert desk.session.page == BOOK[0] and not letters.images.tile.settled


def test_editing_one_letter_does_not_accept_the_others_until_enter(desk):
    desk.session.edit("", make_page(["ال^م^نكبه"]))
    press(desk, "Ctrl+L")
    settle(desk)
    desk.suspects.show_key(ONCE)
    press(desk, "Backspace", "Backspace")
    type_text(desk, "ة")
    press(desk, "Escape")
    assert (desk.session.line.text, desk.session.line.suspects()) == ("المنكبة", [2, 3])
    press(desk, "Backspace")
    type_text(desk, ".")
    press(desk, "Return")
    assert (desk.session.line.text, desk.session.line.suspects()) == ("المنكبة.", [])


def test_an_amount_typed_with_spaces_keeps_its_groups_in_order(desk):
    desk.session.edit("", make_page(["بلغ ^مبلغ ريالا"]))
    press(desk, "Ctrl+L")
    ready(desk).show_key(ONCE)
    type_text(desk, "٨ ١٣٧ ٣٩٤")
    assert desk.session.page.text == "بلغ ٨\u00a0١٣٧\u00a0٣٩٤ ريالا"


def test_the_list_follows_the_sensitivity(desk, view):
    desk.session.set_threshold(40)
    wait_until(lambda: not view.count_list.entries)
    desk.session.set_threshold(85)
    wait_until(lambda: view.count_list.entries == [("كناب", 2), ("", 4)])
