import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from mirqam.core.document import Document, Stage, read_document, write_document
from mirqam.core.document.codec import pack, unpack
from mirqam.core.errors import DocumentError
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Cell, PageSettings, PageType, Role, ZoneKind
from tests.pages import BOOK, make_sheet

FIXTURE = Path(__file__).with_name("version-1.mirqam")

# Numbers every page alike in one flush, and prints each number once it is written.
WRITER = """
import itertools, os, sys
from dataclasses import replace
from mirqam.core.document import Document
document = Document.open(sys.argv[1])
for number in itertools.count(int(document.setting("number", "0")) + 1):
    bulk = f"{number} {os.urandom(30_000).hex()}"
    document.swap({page.group: (replace(page, problem=bulk),) for page in document.stored_pages})
    document.set_setting("number", str(number))
    document.flush()
    print(number, flush=True)
"""


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "كتاب #1?.mirqam" if sys.platform != "win32" else tmp_path / "كتاب #1.mirqam"
    write_document(path, map(make_sheet, BOOK))
    return path


def test_pages_and_images_come_back_exactly(book):
    for sheet, page in zip(read_document(book), BOOK, strict=True):
        assert sheet.page == page
        assert np.array_equal(sheet.scan.image(), make_sheet(page).scan.image())


def test_every_field_of_a_page_survives():
    zone = BOOK[0].zones[0]
    line = replace(zone.lines[0], starts_paragraph=True, checked=True, cell=0)
    cells = (Cell(Box(1, 2, 3, np.int64(4)), 0, 1, 2, 3),)
    page = replace(
        BOOK[0],
        frame=Frame((3, 4), (5, 6), (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 1e-9, 0.0, 1.0)),
        zones=(replace(zone, kind=ZoneKind.TABLE, role=Role.VERSE, lines=(line,), cells=cells),),
        settings=PageSettings(PageType.POETRY, 3, frozenset({"skew"})),
        unread=(Box(1, 1, 9, 9),),
    )
    assert unpack(pack(page)) == page


def test_a_document_in_the_first_format_still_opens():
    assert [sheet.page.text for sheet in read_document(FIXTURE)] == [BOOK[1].text]


def test_reading_a_document_does_not_change_it(book):
    before = book.read_bytes()
    assert len(list(read_document(book))) == 3
    assert book.read_bytes() == before


def test_a_writer_killed_at_any_moment_leaves_all_that_it_had_written(book):
    chance, interrupted = random.Random(3), 0
    for _ in range(15):
        command = [sys.executable, "-c", WRITER, book]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
            first = child.stdout.readline()
            time.sleep(chance.uniform(0, 0.03))
            child.kill()
            confirmed = int((first + child.stdout.read()).split()[-1])
        journal = Path(f"{book}-journal")  # It is blank between writes.
        interrupted += journal.exists() and any(journal.read_bytes()[:512])
        with closing(Document.open(book)) as document:
            number = document.setting("number")
            assert int(number) in (confirmed, confirmed + 1)
            assert {stored.problem.split()[0] for stored in document.stored_pages} == {number}
            assert [stored.page for stored in document.stored_pages] == list(BOOK)
    assert interrupted


def test_a_full_disk_loses_nothing(book):
    with closing(Document.open(book)) as document:
        database = document._store._database._connection
        database.execute("PRAGMA max_page_count = 1")  # SQLite then fails as on a full disk.
        stored = replace(document.stored_pages[0], problem="x" * 50_000)
        document.swap({stored.group: (stored,)})
        with pytest.raises(DocumentError, match="too full"):
            document.flush()
        database.execute("PRAGMA max_page_count = 100000")
        document.flush()
    with closing(Document.open(book)) as document:
        assert document.stored_pages[0] == stored


def test_damage_anywhere_is_refused_or_harmless_and_the_file_is_untouched(book):
    whole, chance, refused = book.read_bytes(), random.Random(1), 0
    cases = [b"", b"text", whole[: len(whole) // 2]]
    for start in chance.sample(range(len(whole) - 64), 40):
        cases.append(whole[:start] + chance.randbytes(64) + whole[start + 64 :])
    for data in cases:
        book.write_bytes(data)
        try:
            with closing(Document.open(book)) as document:
                assert [sheet.page for sheet in document.sheets()] == list(BOOK)
                assert all(sheet.scan.image().size for sheet in document.sheets())
        except DocumentError as error:
            assert book.name in str(error)
            assert book.read_bytes() == data
            refused += 1
    assert refused > 10


def test_another_programs_database_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.mirqam")) as database:
        database.execute("CREATE TABLE leaves (id)")
    with pytest.raises(DocumentError, match="not a Mirqam document"):
        Document.open(tmp_path / "other.mirqam")


def test_an_open_document_cannot_be_written_over(book):
    with closing(Document.open(book)), pytest.raises(DocumentError, match="another window"):
        write_document(book, [])
    assert len(list(read_document(book))) == 3


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be deleted there")
def test_a_file_deleted_while_open_is_reported_and_saved_again(book):
    with closing(Document.open(book)) as document:
        book.unlink()
        document.set_setting("profile", "mine")
        with pytest.raises(DocumentError, match="moved or deleted"):
            document.flush()
        document.save_as(book)
    assert [sheet.page for sheet in read_document(book)] == list(BOOK)


def test_a_removed_pages_image_leaves_the_file_when_it_is_closed(book):
    before = book.stat().st_size
    with closing(Document.open(book)) as document:
        document.swap({stored.group: () for stored in document.stored_pages[1:]})
        document.flush()
    assert book.stat().st_size < before
    assert [sheet.page for sheet in read_document(book)] == [BOOK[0]]


def test_an_unread_page_is_exported_empty_at_its_own_size():
    document = Document()
    (stored,) = document.add_source(make_sheet(BOOK[0]).scan.source)
    document.swap({stored.group: (stored,)})
    (sheet,) = document.sheets()
    assert (stored.stage, sheet.page.frame.size, sheet.page.text) == (Stage.NEW, (1000, 1400), "")
