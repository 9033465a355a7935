import sqlite3
import time
from contextlib import closing

import pikepdf
import pytest
from PIL import Image

from mirqam.app import transfer
from mirqam.app.transfer.open_dialogs import Question
from mirqam.core.document import arranging, file, read_document, write_document
from mirqam.core.document import document as document_module
from mirqam.core.document.file import DocumentFile
from mirqam.core.errors import DocumentError
from mirqam.core.export import export
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from mirqam.core.storage import Fault
from tests.app.driving import (
    answering,
    click_button,
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    type_text,
    wait_until,
)
from tests.files import pdf_of, shade
from tests.pages import BOOK


def crash(window):
    """Stop as a killed process does: with nothing more written."""
    window.retire()
    window.session.document.close()
    window.close()


def written(window):
    wait_until(lambda: window.session.document.flushed)
    settle(window)


@pytest.fixture
def draft(window, tmp_path):
    """An unnamed document with a correction in it."""
    Image.new("L", (300, 400), 255).save(tmp_path / "letter.png")
    open_files(window, tmp_path / "letter.png")
    window.session.edit("", BOOK[0])
    type_text(window, "و")
    return window


def test_an_unnamed_document_is_offered_after_a_crash(draft, make_window):
    written(draft)
    crash(draft)
    window = make_window()
    window.documents.offer_recovery()
    assert "letter.png" in window.notices.texts[0]
    click_button(window.notices, "Recover")
    assert lines_of(window)[0].startswith("وذهب")
    with answering("Cancel"):
        assert not window.close()


def test_a_named_document_is_offered_after_a_crash_but_not_after_quitting(desk, make_window):
    type_text(desk, "و")
    written(desk)
    crash(desk)
    window = make_window()
    window.documents.offer_recovery()
    click_button(window.notices, "Reopen")
    assert lines_of(window)[0].startswith("وذهب")
    window.close()
    window = make_window()
    window.documents.offer_recovery()
    assert window.notices.texts == []


def test_a_draft_that_another_window_has_open_is_not_offered(draft, make_window):
    written(draft)
    window = make_window()
    window.documents.offer_recovery()
    assert window.notices.texts == []


def test_closing_writes_the_very_last_key(desk, book):
    type_text(desk, "و")
    desk.close()
    assert next(read_document(book)).page.text.startswith("وذهب")


def test_closing_waits_for_what_a_save_began(desk):
    def work():
        yield time.sleep(0.1)
        return desk.session.document.scan(stored).image().shape

    stored, shapes = desk.session.stored_page, []
    desk.session.worker.start(work(), on_done=shapes.append, essential=True)
    desk.close()
    assert shapes == [(1400, 1000)]


def test_exporting_says_where_the_file_went(desk, tmp_path, monkeypatch):
    def export_pages(_, pages):
        return export(pages.sheets(range(pages.count)), tmp_path / "book.txt", "txt")

    monkeypatch.setattr(transfer, "export_pages", export_pages)
    type_text(desk, "و")
    press(desk, "Ctrl+E")
    assert "book.txt" in desk.notices.texts[0]
    assert "وذهب" in (tmp_path / "book.txt").read_text(encoding="utf-8")


def test_saving_names_the_document_and_removes_its_draft(draft, tmp_path):
    written(draft)
    saves, key = [], draft.session.document.id
    draft.session.saved.connect(lambda: saves.append(1))
    save_as(draft, tmp_path / "كتابي", "Save")
    type_text(draft, "ف")
    press(draft, "Ctrl+S")
    assert draft.windowTitle() == "كتابي — Mirqam"
    assert (len(saves), draft.session.document.id) == (2, key)
    draft.close()
    assert file.abandoned_drafts() == []
    assert next(read_document(tmp_path / "كتابي.mirqam")).page.text.startswith("وفذهب")


def test_unnamed_work_is_given_up_only_when_the_user_says_so(draft, book):
    with answering("Cancel"):
        open_files(draft, book)
    assert draft.documents.name == "letter"
    with answering("Discard"):
        open_files(draft, book)
    assert draft.documents.name == "book"
    assert file.abandoned_drafts() == []


def test_a_full_disk_is_reported_and_nothing_is_lost(desk, book, monkeypatch):
    def full(store, *_):
        raise store._database.error(Fault.FULL)

    with monkeypatch.context() as patch:
        patch.setattr(DocumentFile, "write", full)
        type_text(desk, "و")
        wait_until(lambda: desk.notices.texts)
        assert "disk is too full" in desk.notices.texts[0]
        assert "Not being saved" in desk.status.kept.text()
        with answering("Cancel"):
            assert not desk.close()
    written(desk)
    assert desk.notices.texts == []
    crash(desk)
    assert next(read_document(book)).page.text.startswith("وذهب")


def test_a_read_only_document_opens_and_is_saved_elsewhere(window, book, tmp_path, monkeypatch):
    before = book.read_bytes()
    monkeypatch.setattr(document_module, "is_writable", lambda _: False)  # Root may write anything.
    open_files(window, book)
    assert "read-only" in window.notices.texts[0]
    type_text(window, "و")
    save_as(window, tmp_path / "copy.mirqam", "Save")
    window.close()
    assert book.read_bytes() == before
    assert next(read_document(tmp_path / "copy.mirqam")).page.text.startswith("وذهب")


def test_saving_into_a_missing_folder_keeps_the_document_as_it_was(desk, book, tmp_path):
    save_as(desk, tmp_path / "nowhere" / "copy.mirqam")
    assert "copy.mirqam" in desk.notices.texts[0]
    assert desk.session.document.path == book


def test_a_second_window_is_refused_the_same_file(desk, book, make_window):
    other = make_window()
    open_files(other, book)
    assert other.notices.texts == [
        "book.mirqam is open in another window, here or on another computer. Close it there first."
    ]
    with pytest.raises(DocumentError):
        next(read_document(book))


def test_a_newer_document_is_refused_and_left_untouched(window, book):
    with closing(sqlite3.connect(book)) as db:
        db.execute("PRAGMA user_version = 99")
    before = book.read_bytes()
    open_files(window, book)
    assert "newer version" in window.notices.texts[0]
    assert window.welcome.isVisible()
    assert book.read_bytes() == before


@pytest.fixture
def protected(tmp_path):
    """A document with two pages of a protected PDF."""
    lock = pikepdf.Encryption(owner="x", user="yes")
    source = source_from_bytes("a.pdf", pdf_of(shade(21), shade(22), encryption=lock), "yes")
    path = tmp_path / "protected.mirqam"
    write_document(path, [Sheet(BOOK[index], Scan(source, index)) for index in range(2)])
    return path


def replying(monkeypatch, *replies):
    """Each reply is a password, or None for Cancel, or "" for the button that does without."""
    waiting, asked = list(replies), []

    def show(dialog):
        asked.append(dialog.label.text())
        if (reply := waiting.pop(0)) == "":
            dialog.show()
            click_button(dialog, "Open Without the Images")
        dialog.field.setText(reply or "")
        return reply is not None

    monkeypatch.setattr(Question, "exec", show)
    return asked


def test_a_protected_document_asks_for_its_password(window, protected, monkeypatch):
    asked = replying(monkeypatch, None, "no", "yes")
    assert not window.documents.open(protected)
    assert window.documents.open(protected)
    assert ["wrong" in text for text in asked] == [False, False, True]
    document = window.session.document
    assert document.scan(document.stored_pages[1]).image()[0, 0] == 22


def test_without_the_password_the_text_opens_and_no_page_fails(window, protected, monkeypatch):
    replying(monkeypatch, "")
    assert window.documents.open(protected)
    session = window.session
    assert "without their images" in window.notices.texts[0]
    first, second = session.document.stored_pages
    session.change("", [arranging.to_read_again(first)], [second])
    written(window)
    assert session.document.stored_pages[0].waiting
    assert session.page.text == BOOK[0].text
    wait_until(lambda: any("still in this file" in text for text in window.notices.texts))
