"""Files that another program holds, as backup programs and virus scanners do on Windows."""

import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest

from mirqam.core import storage
from mirqam.core.document import Document, file, read_document, write_document
from mirqam.core.errors import DocumentError
from mirqam.core.folders import user_folder
from tests.pages import BOOK, make_sheet

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="an open file can be moved here")
READ, SHARE_READING, SHARE_WRITING, EXISTING = 0x80000000, 1, 2, 3


@contextmanager
def held(path, sharing=SHARE_READING):
    """On Windows, really hold a file. Elsewhere, refuse what Windows would."""
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.CreateFile(str(path), READ, sharing, 0, EXISTING, 0, 0)
        yield
        _winapi.CloseHandle(handle)
        return

    def refusing(method):
        def call(*paths, **options):
            if path in paths:
                raise PermissionError(13, "Access is denied")
            return method(*paths, **options)

        return call

    def connect(address, *rest, connect=sqlite3.connect, **options):
        address = address.replace(f"{path.name}?mode=rw", f"{path.name}?mode=ro")
        return connect(address, *rest, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "replace", refusing(Path.replace))
        patch.setattr(Path, "unlink", refusing(Path.unlink))
        patch.setattr(sqlite3, "connect", connect)
        yield


@pytest.fixture(autouse=True)
def briefly(monkeypatch):
    """What is held on this stack is let go at the first pause. No pause takes any time."""
    with ExitStack() as stack:
        monkeypatch.setattr(storage.time, "sleep", lambda _: stack.close())
        yield stack


@pytest.fixture
def book(tmp_path):
    write_document(path := tmp_path / "book.mirqam", map(make_sheet, BOOK))
    return path


def title_in(path):
    with closing(Document.open(path, read_only=True)) as document:
        return document.setting("title")


def test_a_file_that_is_held_for_a_moment_is_replaced(book, briefly):
    briefly.enter_context(held(book))
    storage.write_bytes(book, b"new")
    assert book.read_bytes() == b"new"


def test_a_file_that_stays_held_is_named_and_kept(book):
    with held(book), pytest.raises(DocumentError, match=r"book\.mirqam cannot be written"):
        write_document(book, [])
    assert (len(list(read_document(book))), list(book.parent.iterdir())) == (3, [book])


def test_a_document_that_is_held_for_a_moment_opens_to_be_written(book, briefly):
    briefly.enter_context(held(book))
    with closing(Document.open(book)) as document:
        document.set_setting("title", "mine")
        document.flush()
    assert title_in(book) == "mine"


def test_a_document_that_stays_held_is_read_only_and_can_be_saved_afterwards(book):
    with held(book):
        document = Document.open(book)
        assert document.read_only
        document.set_setting("title", "mine")
        with pytest.raises(DocumentError, match="read-only"):
            document.save_as(book)
        assert document.scan(document.stored_pages[0]).image().shape == (1400, 1000)
    document.save_as(book)
    assert not document.read_only and file.in_use(book)
    document.close()
    assert title_in(book) == "mine"


def test_a_read_only_document_is_not_saved_over_a_newer_version(book):
    with held(book):
        document = Document.open(book)
    document.set_setting("title", "mine")
    write_document(other := book.with_stem("other"), [make_sheet(BOOK[0])])
    book.write_bytes(other.read_bytes())
    with closing(document), pytest.raises(DocumentError, match="read-only"):
        document.save_as(book)
    assert book.read_bytes() == other.read_bytes()


def test_a_folder_that_refuses_new_files_makes_a_document_read_only(book, monkeypatch):
    def refuse(_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "touch", refuse)
    with closing(Document.open(book)) as document:
        assert document.read_only


def test_a_draft_that_is_held_at_the_first_save_is_not_offered_and_goes_later(tmp_path):
    with closing(Document()) as document:
        (stored,) = document.add_source(make_sheet(BOOK[0]).scan.source)
        document.swap({stored.group: (stored,)})
        document.flush()
        [draft] = user_folder("drafts").glob("*.mirqam")
        with held(draft, SHARE_READING | SHARE_WRITING):
            document.save_as(tmp_path / "named.mirqam")
            assert draft.exists() and file.abandoned_drafts() == []
    assert len(list(read_document(tmp_path / "named.mirqam"))) == 1
    assert file.abandoned_drafts() == list(user_folder("drafts").iterdir()) == []


@on_windows
def test_an_open_document_cannot_be_replaced_or_deleted(book):
    write_document(other := book.with_stem("other"), [])
    with closing(Document.open(book)) as document:
        for action in (lambda: other.replace(book), book.unlink):
            with pytest.raises(PermissionError):
                action()
        document.set_setting("title", "mine")
        assert document.flush().replaced is None
    assert title_in(book) == "mine"


def test_another_process_is_refused_while_a_document_is_open(book):
    code = "import sys; from mirqam.core.document import Document; Document.open(sys.argv[1])"
    with closing(Document.open(book)):
        other = subprocess.run([sys.executable, "-c", code, book], capture_output=True, text=True)
    assert "is open in another window" in other.stderr
