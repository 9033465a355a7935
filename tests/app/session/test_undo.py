"""Any sequence of edits, undone, restores the document; saved and reopened, it is identical."""

import random
import unicodedata
from contextlib import closing

import pytest
from PySide6.QtGui import QGuiApplication

from mirqam.app.session.reader import BackgroundReader
from mirqam.core.document import Document
from mirqam.core.document.stored_page import _unpacked
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.geometry import Box
from mirqam.core.page import ZoneKind
from tests.app.driving import click_button, press, settle, type_text
from tests.pages import BOOK

KEYS = [
    *("Backspace", "Backspace", "Delete", "Return", "Ctrl+Backspace", "Ctrl+Delete"),
    *("Left", "Right", "Up", "Down", "Home", "End", "Shift+Left", "Shift+Down", "Ctrl+A"),
    *("Tab", "F7", "F9", "1", "2", "Esc", "Ctrl+Return", "Ctrl+Shift+Return"),
    *("Ctrl+X", "Ctrl+V", "Ctrl+Z", "Ctrl+Y", "Alt+Up", "Alt+Down"),
    *("Ctrl+PgDown", "Ctrl+PgUp", "Ctrl+Shift+PgDown", "Ctrl+Shift+Del", "Ctrl+R", "F5"),
]
TYPED = ["ب", " ", "لا", "\u064e", "\u0651\u0654", "a1", "😀", "ﻻ", "ـ"]


def act(window, chance):
    if window.session.page is None:
        press(window, "Ctrl+Z")
        return
    window.editor.setFocus()
    x, y, roll = chance.randrange(900), chance.randrange(600), chance.random()
    box = Box(x, y, x + chance.randrange(10, 400), y + chance.randrange(10, 200))
    if roll < 0.25:
        type_text(window, chance.choice(TYPED))
    elif roll < 0.29:
        window.zoning.draw(chance.choice(list(ZoneKind)), box)
    elif roll < 0.32:
        window.zoning.reshape(box)
    elif roll < 0.33:
        window.zoning.remove()
    else:
        press(window, chance.choice(KEYS))


@pytest.mark.parametrize("seed", range(4))
def test_any_edits_can_be_undone_redone_and_reopened(desk, book, seed, monkeypatch):
    monkeypatch.setattr(BackgroundReader, "_is_due", lambda *_: False)
    QGuiApplication.clipboard().setText("سطر\nآخر")
    session, chance = desk.session, random.Random(seed)
    start, stack = session.document.stored_pages, session.undo_stack
    for _ in range(120):
        act(desk, chance)
        if page := session.page:
            assert desk.editor.toPlainText() == page.text == unicodedata.normalize("NFC", page.text)
            assert all(len(char.text) == 1 for line in page.lines for char in line.chars)
    end, index = session.document.stored_pages, stack.index()
    assert end != start
    stack.setIndex(0)
    assert session.document.stored_pages == start
    stack.setIndex(index)
    assert session.document.stored_pages == end
    stored = tuple(stored_page.without_deleted_text() for stored_page in end)
    pages = [stored_page.page for stored_page in stored]
    settle(desk)
    press(desk, "Ctrl+W") if pages else desk.close()
    _unpacked.clear()
    with closing(Document.open(book)) as reopened:
        assert reopened.stored_pages == stored
        assert [stored_page.text for stored_page in stored] == [
            stored_page.text for stored_page in end
        ]
        assert [stored_page.page for stored_page in reopened.stored_pages] == pages


def test_a_notices_undo_leaves_later_edits_alone(desk):
    session, stored_pages = desk.session, desk.session.document.stored_pages
    changed = [
        stored.with_page(edit(stored.page, TextPlace(0, 0), TextPlace(0, 0), "ف")[0])
        for stored in stored_pages
    ]
    desk.notices.show_undoable("Changed.", session.change("Change", changed))
    type_text(desk, "و")
    click_button(desk.notices, "Undo")
    assert session.page.text.startswith("وفذهب")
    assert [stored.page for stored in session.document.stored_pages[1:]] == list(BOOK[1:])


def test_undo_and_redo_turn_to_a_change_that_is_out_of_sight(desk):
    session, place = desk.session, TextPlace(1, 3)
    first, other = session.document.stored_pages[:2]
    session.change("Change", [other.with_page(edit(other.page, place, place, "ڤ")[0])])
    assert session.stored_page.id == first.id
    for key, count in ("Ctrl+Z", 0), ("Ctrl+Y", 1):
        session.go_to(first)
        press(desk, key)
        assert (session.stored_page.id, session.caret) == (other.id, place)
        assert session.page.text.count("ڤ") == count
