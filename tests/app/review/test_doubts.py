"""Checking structure, teaching a role, tying by hand and cropping, in the window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from mirqam.app.page import zoning
from mirqam.core.assembly.flow.footnotes import notes_of
from mirqam.core.document import StoredPage, write_document
from mirqam.core.editing.corrections import words_outside
from mirqam.core.editing.text import TextPlace, replace_lines
from mirqam.core.page import Line, Role, ZoneKind
from tests.app.driving import (
    click_button,
    drag,
    lines_of,
    open_files,
    press,
    settle,
    told,
    trigger,
)
from tests.pages import make_page, make_sheet

LONG = "كلام طويل يملأ السطر من أوله إلى آخره"


def with_roles(page, *roles, doubtful=()):
    def made(number, zone, role):
        sure = 0.5 if number in doubtful else 1
        lines = tuple(replace(line, block_confidence=sure) for line in zone.lines)
        return replace(zone, role=role, lines=lines)

    return replace(page, zones=tuple(map(made, range(9), page.zones, roles)))


PAGES = (
    with_roles(make_page(["باب الصلاة"], [LONG]), Role.BODY, Role.BODY, doubtful=[0]),
    with_roles(make_page(["باب الزكاة"], [LONG]), Role.BODY, Role.BODY, doubtful=[1]),
    with_roles(make_page(["قال ثم سكت."], ["(١) حاشية."]), Role.BODY, Role.FOOTNOTE),
    with_roles(make_page(["باب الصوم"], [LONG]), Role.BODY, Role.BODY),
    with_roles(make_page(["باب الحج"], [LONG]), Role.BODY, Role.BODY),
)


@pytest.fixture
def shelf(window, tmp_path):
    write_document(path := tmp_path / "a.mirqam", map(make_sheet, PAGES))
    open_files(window, path)
    return window


def first_roles(window):
    return [stored.page.zones[0].role for stored in window.session.document.stored_pages]


def key(window, *keys):
    for one in keys:
        press(window, one)
        settle(window)


def test_doubts_are_answered_by_keys_through_the_book_and_undone(shelf):
    view = shelf.doubts
    key(shelf, "Ctrl+Shift+K")
    assert [entry.number for entry in view.rows.items] == [1, 2, 3]
    assert view.buttons[0].text().endswith("Make it: Heading")
    key(shelf, "1")
    assert first_roles(shelf)[0] is Role.HEADING and shelf.session.row == 1
    key(shelf, "Return")
    assert "حاشية" in view.title.text() and shelf.session.row == 2
    word = view.piece.to_view(shelf.session.page.zones[0].lines[0].words[1].box).center()
    QTest.mouseClick(view.piece, Qt.MouseButton.LeftButton, pos=word.toPoint())
    assert lines_of(shelf)[0] == "قال ثم(١) سكت." and "Nothing" in view.title.text()
    key(shelf, "Ctrl+Z", "Ctrl+Z")
    assert view.doubt and view.rows.current.number == 2 and len(view.rows.items) == 2


def test_unread_ink_goes_into_its_line_and_the_next_doubt_follows(shelf, monkeypatch):
    page = make_page(["هذا لا يجوز"])
    [whole], word = page.lines, next(page.lines).words[1]
    monkeypatch.setattr(zoning, "_lines_in", lambda *_: (Line(word.box, word.chars),))
    page = replace_lines(page, {0: [words_outside(whole, word.box)]})
    shelf.session.edit("", replace(page, unread=(word.box,)))
    key(shelf, "Ctrl+Shift+K", "1")
    assert shelf.session.document.stored_pages[0].text == whole.text
    assert shelf.session.row == 1 and shelf.doubts.doubt


def test_unread_ink_that_is_clear_of_the_text_is_kept_as_a_whole_picture(window, tmp_path):
    page, drawn = make_page(["هذا لا يجوز"]), make_page(["هذا لا يجوز"], ["توقيع الطرف"])
    line, signature = drawn.lines
    word, pieces = line.words[1].box, [word.chars[1].box for word in signature.words]
    sheet = replace(make_sheet(drawn), page=replace(page, unread=(word, *pieces)))
    write_document(path := tmp_path / "a.mirqam", [sheet])
    open_files(window, path)
    key(window, "Ctrl+Shift+K")
    assert len(window.doubts.mends) == 1
    key(window, "Down", "2")
    kept = window.session.page
    [picture] = [zone.box for zone in kept.zones if zone.kind is ZoneKind.PICTURE]
    assert picture == pytest.approx(signature.box, abs=1)
    assert kept.text == line.text and kept.unread == (word,)


def test_a_corrected_role_is_proposed_for_its_like_and_a_refusal_holds(shelf):
    trigger(shelf, "Role", "Heading of Level 2")
    settle(shelf)
    assert told(shelf, "could take the same role: 3.")
    assert first_roles(shelf).count(Role.HEADING) == 1
    click_button(shelf.notices, "Review")
    for _ in range(3):
        settle(shelf)
    key(shelf, "Space", "Return")
    heading, body = Role.HEADING, Role.BODY
    assert first_roles(shelf) == [heading, body, body, heading, heading]
    assert shelf.session.document.stored_pages[4].page.zones[0].level == 2
    assert len(shelf.changes.roles) == 0
    key(shelf, "Ctrl+Z")
    assert len(shelf.changes.roles) == 3
    key(shelf, "Ctrl+Z")
    assert len(shelf.changes.roles) == 0 and heading not in first_roles(shelf)


def test_a_note_is_tied_and_untied_from_the_menu(shelf):
    shelf.session.turn_to(2)
    shelf.session.select(TextPlace(0, 1))
    trigger(shelf, "Tie to Footnote", "(١) حاشية.")
    assert lines_of(shelf)[0] == "قال(١) ثم سكت." and notes_of(shelf.session.page).ties
    trigger(shelf, "Tie to Footnote", "Not a Footnote Mark")
    assert not notes_of(shelf.session.page).ties


def test_a_crop_of_the_odd_pages_spares_corrections_and_is_one_step(shelf):
    shelf.session.turn_to(4)
    shelf.editor.type_text("و")
    shelf.session.turn_to(0)
    settle(shelf)
    trigger(shelf, "Crop", "Odd Pages")
    drag(shelf, (50, 200), (950, 600))
    settle(shelf)
    pages = [stored.page for stored in shelf.session.document.stored_pages]
    assert [page.text for page in pages[:4]] == [LONG, PAGES[1].text, "(١) حاشية.", PAGES[3].text]
    assert [len(page.unread) for page in pages] == [0, 0, 1, 0, 0]
    assert pages[2].zones[0].role is Role.FOOTNOTE and told(shelf, "corrected: 5.")
    assert told(shelf, "among the doubts: 3.")
    press(shelf, "Ctrl+Z")
    assert [stored.page for stored in shelf.session.document.stored_pages[:4]] == list(PAGES[:4])


def test_a_crop_waits_for_pages_that_are_not_read_yet(window, pages):
    window.opening.open(pages)
    settle(window)
    whole = [stored.text.split("\n") for stored in window.session.document.stored_pages]
    page = window.session.page
    window.pages.read_all_again()
    window.reader.cancel()
    second = list(page.lines)[1].box
    window.templates.crop("all", second._replace(left=0, right=page.width, bottom=page.height))
    waiting = window.session.document.stored_pages[1]
    assert StoredPage.from_record(waiting.record(), waiting.packed).copied == waiting.copied != ()
    settle(window)
    stored_pages = window.session.document.stored_pages
    assert [stored.text.split("\n") for stored in stored_pages] == [own[1:] for own in whole]
    assert all(s.page.zones[-1].kind is ZoneKind.IGNORE and not s.copied for s in stored_pages)
