"""Ways in which work could be lost or changed unseen, each as a user would meet it."""

import os
import shutil
import sqlite3
import sys
import threading
import tracemalloc
from contextlib import closing
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog, QInputDialog

from mirqam.app.jobs import call
from mirqam.core.document import Document, file, read_document, write_document
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.errors import DocumentError, ProfileError
from mirqam.core.geometry import Box
from mirqam.core.layout.templates import Template
from mirqam.core.learning import open_profile
from mirqam.core.page import Cell, Zone, ZoneKind
from tests.app.driving import (
    answering,
    click,
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    told,
    trigger,
    type_text,
    wait_until,
)
from tests.app.learning.learning import proposed
from tests.files import encoded
from tests.pages import BOOK, make_line, make_page, make_sheet
from tests.teaching import FIRST_PAGE, line_image, write_image

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="an open file stays put there")


def texts_in(path):
    return [sheet.page.text for sheet in read_document(path)]


def texts_of(window):
    return [stored.text for stored in window.session.document.stored_pages]


def images_in(path):
    return [sheet.scan.image().shape for sheet in read_document(path)]


@pytest.fixture
def read(window, pages):
    open_files(window, *pages)
    window.editor.setFocus()
    return window


def correct_first_line(window):
    window.session.select(TextPlace(0, 0), TextPlace(0, len(lines_of(window)[0])))
    window.editor.type_text(FIRST_PAGE[0])


# Another program changes the file.


@pytest.fixture
def theirs(book, tmp_path):
    """The book as it was corrected on another computer."""
    path = shutil.copy(book, tmp_path / "theirs")
    with closing(Document.open(path)) as document:
        stored = document.stored_pages[1]
        page, _ = edit(stored.page, TextPlace(0, 0), TextPlace(0, 0), "هم ")
        document.swap({stored.group: (stored.with_page(page),)})
        document.flush()
    return path


@pytest.mark.parametrize("put", [pytest.param(os.replace, marks=on_posix), shutil.copyfile])
@pytest.mark.parametrize("then", ["type and save", "save", "wait", "close"])
def test_both_versions_are_kept_when_the_file_is_replaced(theirs, desk, book, put, then):
    type_text(desk, "و")
    press(desk, "Ctrl+S")
    settle(desk)
    desk.notices.dismiss("saved")
    expected = texts_in(theirs)
    put(theirs, book)
    if then == "type and save":
        type_text(desk, "ف")
    if then == "close":
        assert not desk.close()
    elif then != "wait":
        press(desk, "Ctrl+S")
    wait_until(lambda: told(desk, "Another program"), 10)
    mine, copy = texts_of(desk), book.with_stem("book (conflict)")
    assert told(desk, copy.name)
    assert desk.close()
    assert (texts_in(book), texts_in(copy)) == (expected, mine)
    assert images_in(copy) == [(1400, 1000)] * 3


@pytest.mark.parametrize("how", [pytest.param("renamed over", marks=on_posix), "touched"])
def test_a_file_that_comes_back_the_same_is_carried_on_in(desk, book, how):
    press(desk, "Ctrl+S")
    if how == "touched":
        os.utime(book, (1, 1))
    else:
        shutil.copy(book, book.with_name("synced")).replace(book)
    type_text(desk, "و")
    press(desk, "Ctrl+S")
    assert desk.close()
    assert texts_in(book)[0].startswith("وذهب")
    assert [path.name for path in book.parent.iterdir()] == [book.name]


@on_posix
def test_a_file_that_is_deleted_after_the_last_change_is_not_called_saved(desk, book):
    press(desk, "Ctrl+S")
    desk.notices.dismiss("saved")
    book.unlink()
    press(desk, "Ctrl+S")
    assert told(desk, "moved or deleted") and not told(desk, "Saved.")
    with answering("Cancel"):
        assert not desk.close()


@on_posix
def test_work_whose_file_has_gone_is_kept_as_a_draft_at_a_logout(launcher, book):
    open_files(launcher.window, book)
    launcher.window.editor.type_text("و")
    book.unlink()
    with mock.patch("mirqam.app.window.application.QApplication"):
        launcher.leave()
    launcher.window.session.document.close()
    [draft] = file.abandoned_drafts()
    assert texts_in(draft)[0].startswith("وذهب")


# Long jobs.


@pytest.fixture
def long_book(window, tmp_path):
    write_document(path := tmp_path / "long.mirqam", [make_sheet(BOOK[2]) for _ in range(6)])
    open_files(window, path)
    return path


@pytest.fixture
def stuck(window, monkeypatch):
    """Deep training, in the middle of a step that lasts until the window closes."""
    begun, over = threading.Event(), threading.Event()

    def train(*_):
        begun.set()
        over.wait(15)
        yield 0.5
        raise ProfileError("The test has waited for training to end.")

    monkeypatch.setattr("mirqam.core.learning.updating.tune", train)
    trigger(window, "Deep Training")
    wait_until(begun.is_set)
    yield over
    over.set()


def replace_all(window, old, new):
    bar = window.search
    bar.query.setText(old)
    bar.replacement.setText(new)
    bar.replace_all()


@pytest.mark.parametrize("command", ["Save As…", "Save as Text…", "Close Document"])
def test_replace_all_and_saving_do_not_wait_for_training(window, long_book, stuck, command):
    target = long_book.with_name("copy.txt" if "Text" in command else "copy.mirqam")
    replace_all(window, "كناب", "كتاب")
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(target), "")):
        trigger(window, command)
    if "Text" in command:
        wait_until(target.exists, 10)
        saved = target.read_text(encoding="utf-8")
    else:
        if "As" in command:
            window.documents.start_anew()
        saved = "".join(texts_in(target if "As" in command else long_book))
    assert saved.count("كتاب") == 6
    if "Text" not in command:
        assert told(window, "Deep training has stopped") and window.session.learning_worker.jobs
    else:
        assert window.status.activity.text() in ("Deep training", "Saving the text…")


def test_quitting_keeps_a_replace_all_that_has_only_just_begun(window, long_book):
    replace_all(window, "كناب", "كتاب")
    assert window.close()
    assert "".join(texts_in(long_book)).count("كتاب") == 6


def test_a_profile_is_not_renamed_under_its_training(window, stuck):
    with mock.patch.object(QInputDialog, "getText", return_value=("new", True)):
        trigger(window, "Profile", "Rename…")
    assert told(window, "being trained")


# Damaged images.


@pytest.fixture
def damaged(book):
    with closing(sqlite3.connect(book)) as db, db:
        db.execute("UPDATE chunks SET data = zeroblob(99) WHERE source = 2")
    return book


def test_a_damaged_image_costs_no_text_and_no_other_image(damaged, desk, tmp_path):
    desk.session.turn_to(1)
    type_text(desk, "و")
    texts = texts_of(desk)
    text = save_as(desk, tmp_path / "book.txt", "Save as Text…").read_text(encoding="utf-8")
    assert all(line in text for page in texts for line in page.split("\n"))
    copy = save_as(desk, tmp_path / "copy.mirqam")
    assert [notice for notice in desk.notices.texts if "2.png" in notice and "text" in notice]
    assert not told(desk, "another window") and not told(desk, "went wrong")
    desk.close()
    first, second, third = sheets = list(read_document(copy))
    assert [sheet.page.text for sheet in sheets] == texts
    assert first.scan.image().shape == third.scan.image().shape == (1400, 1000)
    with pytest.raises(DocumentError, match=r"2\.png"):
        second.scan.image()


def test_an_image_that_cannot_be_decoded_does_not_stop_saving_the_text(desk, tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (300, 300), np.uint8)
    (cut := tmp_path / "cut.png").write_bytes(encoded(noise)[:2000])
    desk.opening.open([cut], adding=True)
    settle(desk)
    assert desk.session.stored_page.problem
    text = save_as(desk, tmp_path / "book.txt", "Save as Text…").read_text(encoding="utf-8")
    assert text.count("\f") == 3 and "ذهب الطالب" in text


# Zones.


def columns(*edges, top=0, bottom=100_000):
    boxes = (Box(left * 1000, top, right * 1000, bottom) for left, right in edges)
    return Template(zones=tuple(Zone(ZoneKind.TEXT, box) for box in boxes))


@pytest.mark.parametrize("key", ["Ctrl+Shift+Return", "Ctrl+Return"])
def test_zones_that_would_cut_checked_lines_are_not_applied(read, key):
    press(read, key)
    read.session.turn_to(0)
    before = read.session.page
    read.pages.apply(columns((50, 100), (0, 50)), read.session.document.stored_pages)
    settle(read)
    first, second = (stored.page for stored in read.session.document.stored_pages)
    assert first.text == before.text and first == before
    assert len(second.zones) == 2 and told(read, "left as they are")


def test_zones_that_fit_a_corrected_line_are_applied_round_it(read):
    correct_first_line(read)
    before = lines_of(read)
    read.pages.apply(columns((0, 100)), [read.session.stored_page])
    settle(read)
    assert lines_of(read) == before and read.session.page.zones[0].box.left == 0


# Engines.


def test_a_refresh_leaves_what_another_engine_read(read, tmp_path):
    second = texts_of(read)[1]
    trigger(read, "Accumulative Moments")
    settle(read)
    read.editor.setFocus()
    press(read, "Ctrl+Return")
    save_as(read, tmp_path / "book.mirqam")
    assert "Letters learnt" in read.learning.status.text()
    assert texts_of(read)[1] == second


def test_undoing_a_change_of_engine_changes_it_back(read):
    before = texts_of(read)
    trigger(read, "Accumulative Moments")
    settle(read)
    after = texts_of(read)
    press(read, "Ctrl+Z")
    assert (read.session.engine_name, texts_of(read)) == ("neural", before)
    press(read, "Ctrl+Y")
    assert (read.session.engine_name, texts_of(read)) == ("accumulative-moments", after)


# Paragraphs and line breaks.


def shape(window):
    return [(line.text, line.starts_paragraph) for line in window.session.page.lines]


@pytest.mark.parametrize(
    "keys",
    [["Down", "Home", "Return"], ["End", "Return"]],
    ids=["a paragraph", "an empty line"],
)
def test_a_break_that_the_user_made_survives_reading_again(read, keys):
    before = shape(read)
    press(read, *keys)
    made = shape(read)
    press(read, "F5")
    settle(read)
    assert shape(read) == made != before


def test_a_break_that_the_user_removed_stays_removed(read):
    page = read.session.page
    line = list(page.lines)[1]
    joined, _ = edit(page, TextPlace(1, len(line.chars)), TextPlace(2, 0), "")
    read.session.edit("", joined)
    made = shape(read)
    press(read, "F5")
    settle(read)
    assert shape(read) == made and len(made) == 2


# Tables.


@pytest.fixture
def table(desk):
    """A caption, and under it a row whose left cell is empty."""
    cells = Cell(Box(500, 160, 920, 600), 0, 0), Cell(Box(80, 160, 500, 600), 0, 1)
    row = Zone(ZoneKind.TABLE, Box(80, 160, 920, 600), (make_line("قلم", 5, cell=0),), cells=cells)
    page = make_page(["جدول الأثمان في أسواق المدينة هذه السنة"])
    desk.session.edit("", replace(page, zones=(*page.zones, row)))
    settle(desk)
    return desk


@pytest.mark.parametrize(("x", "cells"), [(300, [(0, "قلم"), (1, "٣")]), (560, [(0, "قل٣م")])])
def test_what_is_typed_after_a_click_in_a_cell_goes_into_that_cell(table, x, cells):
    caption = lines_of(table)[0]
    click(table, (x, 200))
    type_text(table, "٣")
    assert lines_of(table)[0] == caption
    assert [(line.cell, line.text) for line in table.session.page.zones[1].lines] == cells


@pytest.mark.parametrize(
    "leave", [lambda w: click(w, (800, 120)), lambda w: press(w, "Ctrl+PgDown")]
)
def test_a_click_in_an_empty_cell_is_no_edit(table, leave):
    before = table.session.page
    type_text(table, "و")
    press(table, "Ctrl+Z")
    click(table, (300, 200))
    assert table.session.line.cell == 1
    leave(table)
    assert table.session.document.stored_pages[0].page == before
    assert table.session.undo_stack.canRedo()


# The history.


def test_redo_outlives_the_refresh_after_a_save(read, tmp_path):
    correct_first_line(read)
    press(read, "Ctrl+Return")
    read.session.select(TextPlace(2, 0))
    type_text(read, "و")
    press(read, "Ctrl+Z")
    misread = texts_of(read)[1]
    save_as(read, tmp_path / "book.mirqam")
    assert proposed(read) and texts_of(read)[1] == misread
    press(read, "Ctrl+Y")
    assert lines_of(read)[2].startswith("وثم")


def test_undo_and_redo_outlive_a_change_of_language(launcher, book):
    old = launcher.window
    open_files(old, book)
    old.editor.type_text("و")
    old.session.select(TextPlace(1, 0))
    old.editor.type_text("ف")
    old.session.undo_stack.undo()
    trigger(old, "العربية")
    wait_until(lambda: launcher.window is not old)
    window, stack = launcher.window, launcher.window.session.undo_stack
    stack.redo()
    assert [line[:3] for line in lines_of(window)[:2]] == ["وذه", "فوق"]
    assert not stack.undoText().isascii()
    stack.setIndex(0)
    assert window.session.page == BOOK[0]


def test_a_change_of_language_waits_for_training(launcher):
    old, over = launcher.window, threading.Event()
    old.session.learning_worker.start(call(over.wait, 15), title="Training")
    trigger(old, "العربية")
    assert launcher.window is old and told(old, "when training has finished")
    over.set()
    wait_until(lambda: launcher.window is not old)


def test_quitting_ends_a_change_of_language_that_waits_for_learning(launcher, qtbot):
    old, over = launcher.window, threading.Event()
    old.session.learning_worker.start(call(over.wait, 15), title="Learning")
    trigger(old, "العربية")
    over.set()
    old.close()
    with qtbot.waitSignal(launcher._postponed.timeout):
        pass
    assert launcher.window is old


# Profiles.


@pytest.mark.parametrize("where", ["in the window", "outside it"])
def test_a_deleted_profile_is_taught_again_by_the_next_save(read, tmp_path, where):
    correct_first_line(read)
    save_as(read, tmp_path / "book.mirqam")
    path = read.session.profile_path
    counts = open_profile(path).counts()
    if where == "in the window":
        with answering("Yes"):
            trigger(read, "Profile", "Delete…")
        settle(read)
    else:
        path.unlink()
    assert counts and not path.exists()
    press(read, "Ctrl+S")
    settle(read)
    assert open_profile(path).counts() == counts


# Folders.


def test_a_folder_is_not_held_in_memory(window, tmp_path, monkeypatch):
    monkeypatch.setattr("mirqam.app.session.reader.BackgroundReader._is_due", lambda *_: False)
    data = encoded(line_image("سطر")) + bytes(1_000_000)
    for number in range(40):
        (tmp_path / f"{number}.png").write_bytes(data)
    tracemalloc.start()
    try:
        open_files(window, tmp_path)
        wait_until(lambda: window.session.document.flushed)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(window.session.document.stored_pages) == 40
    assert peak < 15 * len(data)


def test_pages_outlive_their_folder_and_one_that_went_too_soon_is_named(window, tmp_path):
    paths = [write_image(tmp_path / "in" / f"{n}.png", line_image("سطر")) for n in range(5)]
    window.session.changed.connect(lambda: texts_of(window) and paths[4].unlink(missing_ok=True))
    open_files(window, tmp_path / "in")
    saved = save_as(window, tmp_path / "book.mirqam")
    assert told(window, "4.png")
    shutil.rmtree(tmp_path / "in")
    document = window.session.document
    assert all(document.scan(stored).image().size for stored in document.stored_pages[:4])
    window.close()
    assert len(texts_in(saved)) == 5
