"""A profile holds nothing that the user removed, and a copied document has one of its own."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from unittest import mock

import pytest
from PySide6.QtWidgets import QFileDialog, QInputDialog

from mirqam.app.learning.glyph_dialog import GlyphDialog
from mirqam.core.arabic.forms import Form
from mirqam.core.editing.text import TextPlace, edit, replace_lines
from mirqam.core.engines.neural.model import LineModel, shipped_digest
from mirqam.core.geometry import Frame
from mirqam.core.learning import open_profile
from mirqam.core.learning.sample import Kind
from tests.app.driving import (
    answering,
    click_button,
    open_files,
    press,
    save_as,
    settle,
    trigger,
    wait_until,
)
from tests.app.learning.learning import correct_line, profile_of
from tests.teaching import FIRST_PAGE, SECOND_PAGE


def rows(path, query):
    with closing(sqlite3.connect(path)) as db:
        return [row[0] for row in db.execute(query)]


def images_of(window, row=0):
    """The stored images of the lines that came from a page."""
    scan = window.session.document.scan_name(window.session.document.stored_pages[row])
    return rows(window.session.profile_path, f"SELECT image FROM lines WHERE scan = '{scan}'")


def traces(images, path):
    """The images of which any piece is left in a file, in use or not."""
    data = path.read_bytes()
    pieces = ((i, [i[n : n + 200] for n in range(100, len(i) - 200, 400)]) for i in images)
    return [image for image, own in pieces if any(piece in data for piece in own)]


def exported(window, tmp_path):
    path = tmp_path / "given.mirqam-profile"
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), "")):
        trigger(window, "Profile", "Export…")
    settle(window)
    return path


def add_glyph(window):
    window.session.select(TextPlace(2, 4), TextPlace(2, 5))
    window.learning.glyphs.add()
    click_button(window.findChild(GlyphDialog), "Add to Training Set")
    window.activateWindow()
    wait_until(window.isActiveWindow)
    settle(window)


def remove_page(window):
    window.pages.remove()
    settle(window)


def delete_profile(window):
    with answering("Yes"):
        trigger(window, "Profile", "Delete…")
    settle(window)


def test_a_removed_page_leaves_nothing_in_the_profile_or_the_pairs(taught, tmp_path):
    add_glyph(taught)
    taught.session.turn_to(1)
    correct_line(taught, 0)
    save_as(taught, tmp_path / "book.mirqam")
    taught.session.turn_to(0)
    profile, gone, kept = profile_of(taught), images_of(taught), images_of(taught, 1)
    profile.keep_network(shipped_digest(), LineModel().onnx)
    profile.history.note_tuning(profile.ids(), shipped_digest())
    assert traces(gone, profile.path) == gone
    remove_page(taught)
    for path in (profile.path, exported(taught, tmp_path)):
        assert traces(gone, path) == [] and traces(kept, path) == kept
        assert open_profile(path).network(shipped_digest()) is None
    with mock.patch.object(QFileDialog, "getExistingDirectory", return_value=str(tmp_path / "p")):
        trigger(taught, "Export Line Pairs…")
    settle(taught)
    texts = [path.read_text("utf-8").strip() for path in tmp_path.glob("p/*.gt.txt")]
    assert texts and all(text in SECOND_PAGE[0] for text in texts)


def test_undoing_a_removal_restores_what_the_page_taught(taught):
    add_glyph(taught)
    counts, stack = profile_of(taught).counts(), taught.session.undo_stack
    remove_page(taught)
    for step, expected in [(stack.undo, counts), (stack.redo, {}), (stack.undo, counts)]:
        step()
        settle(taught)
        assert profile_of(taught).counts() == expected
    stack.undo()
    settle(taught)
    assert profile_of(taught).ids([Kind.DRAWN]) == []


def test_a_removed_page_leaves_a_profile_that_the_document_had_before(taught):
    with mock.patch.object(QInputDialog, "getText", return_value=("press", True)):
        trigger(taught, "Profile", "Rename…")
    settle(taught)
    gone = images_of(taught)
    trigger(taught, "Profile", "default")
    remove_page(taught)
    assert gone and traces(gone, open_profile("press").path) == []


def test_removing_half_of_a_spread_keeps_the_other_halfs_samples(taught):
    session, stored = taught.session, taught.session.stored_page
    width, height = stored.page.frame.source_size
    corner = replace(stored.page, zones=(), frame=Frame((width, height), (9, 9)))
    other = replace(stored.with_page(corner), id=session.document.new_id())
    session.change("Split", [other])
    session.change("Remove", [], removed=[other])
    settle(taught)
    assert profile_of(taught).ids()
    session.undo_stack.undo()
    session.change("Remove", [], removed=[stored])
    settle(taught)
    assert profile_of(taught).ids() == []


@pytest.mark.parametrize("learning", [True, False])
def test_an_export_drops_what_was_removed_earlier_or_never_saved(taught, tmp_path, learning):
    session, gone = taught.session, images_of(taught) + images_of(taught, 1)
    taught.learning.learner.set_on(learning)
    session.swap({session.document.stored_pages[1].group: ()})  # As an earlier release removed it.
    session.edit("Delete", replace_lines(session.page, {0: [], 1: []}))
    path = exported(taught, tmp_path)
    assert len(traces(gone, path)) == len(rows(path, "SELECT id FROM lines")) == len(FIRST_PAGE) - 2
    assert open_profile(path).ids() == []


def test_a_deleted_word_takes_its_anchor_but_leaves_the_tuning(taught, tmp_path):
    profile, session = profile_of(taught), taught.session
    before = profile.book_lines()
    profile.keep_network(shipped_digest(), LineModel().onnx)
    profile.history.note_tuning(before, shipped_digest())
    session.edit("Delete", *edit(session.page, TextPlace(2, 0), TextPlace(2, 3), ""))
    save_as(taught, tmp_path / "book.mirqam")
    assert len(profile.book_lines()) == len(before) - 1 and profile.network(shipped_digest())


def test_an_export_has_no_trace_of_deleted_glyphs_or_a_lesson_taken_back(taught, tmp_path):
    add_glyph(taught)
    profile = profile_of(taught)
    save_as(taught, tmp_path / "book.mirqam")
    for lesson in profile.history.entries():
        if lesson.kind is Kind.CORRECTION:
            taught.learning.learner.take_back(profile, lesson)
    settle(taught)
    drawn = profile.most_doubtful(None, 9)
    profile.change_glyphs({at: replace(glyph, confirmed=False) for at, glyph in drawn.items()})
    path = exported(taught, tmp_path)
    assert set(rows(path, "SELECT kind FROM lines")) == {"book"}
    assert rows(path, "SELECT standing FROM lessons") == ["used"]


@pytest.mark.parametrize("how", ["Save As", "file manager", "read-only"])
def test_a_copy_has_a_profile_of_its_own_with_what_was_learnt(taught, tmp_path, how, monkeypatch):
    add_glyph(taught)
    book, copy = save_as(taught, tmp_path / "book.mirqam"), tmp_path / "copy.mirqam"
    original = profile_of(taught)
    counts = original.counts()
    if how == "Save As":
        save_as(taught, copy)
    else:
        trigger(taught, "Close Document")
        if how == "read-only":
            monkeypatch.setattr("mirqam.core.document.document.is_writable", lambda p: p != copy)
        open_files(taught, shutil.copy(book, copy))
    own = profile_of(taught)
    assert own.path != original.path and own.counts() == counts
    trigger(taught, "Close Document")
    open_files(taught, copy)
    assert taught.session.profile_path == own.path
    delete_profile(taught)
    open_files(taught, book)
    assert profile_of(taught).path == original.path and original.counts() == counts


def test_undo_after_save_as_changes_only_the_copys_profile(taught, tmp_path):
    add_glyph(taught)
    original = profile_of(taught)
    save_as(taught, tmp_path / "copy.mirqam")
    press(taught, "Ctrl+Z")
    settle(taught)
    glyph = "خ", Form.INITIAL
    assert glyph in original.counts() and glyph not in profile_of(taught).counts()


def test_a_moved_document_keeps_its_profile(taught, tmp_path):
    path = taught.session.profile_path
    trigger(taught, "Close Document")
    open_files(taught, (tmp_path / "book.mirqam").rename(tmp_path / "moved.mirqam"))
    assert taught.session.profile_path == path
