"""What the user removed is not in the file, and what they kept is unchanged."""

import io
import random
import shutil
import sqlite3
import zlib
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import pikepdf
import pytest
import tifffile
from PIL import Image

from mirqam.core.document import Document, arranging, read_document, write_document
from mirqam.core.document.file import DocumentFile
from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.text import retype
from mirqam.core.errors import DocumentError, MirqamError, PasswordNeeded
from mirqam.core.geometry import Frame
from mirqam.core.learning.corrections import looked_at
from mirqam.core.page import Page
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import encoded, pdf_of, zipped
from tests.pages import BOOK, make_page, make_sheet

FORMATS = Path(__file__).parents[2] / "formats"
NOISE = list(np.random.default_rng(0).integers(0, 200, (3, 210, 300), np.uint8))
LOCK = pikepdf.Encryption(owner="owner", user="open sesame")


def tiff(mode="L", **options):
    first, *rest = (Image.fromarray(pixels).convert(mode) for pixels in NOISE)
    return encoded(first, "TIFF", save_all=True, append_images=rest, dpi=(200, 200), **options)


def deep_tiles():
    file = io.BytesIO()
    with tifffile.TiffWriter(file, bigtiff=True, byteorder=">") as writer:
        for pixels in NOISE:
            writer.write(pixels.astype(np.uint16) * 257, tile=(64, 64), metadata=None)
    return file.getvalue()


def long_screenshot():
    pixels = np.full((33_000, 300), 255, np.uint8)
    for number, noise in enumerate(NOISE):
        pixels[number * 6600 + 3000 :][:210] = noise
    return encoded(pixels)


FILES = {
    "pdf": lambda: pdf_of(*NOISE),
    "protected": lambda: pdf_of(*NOISE, encryption=LOCK),
    "tiff": tiff,
    "fax": lambda: tiff("1", compression="group4"),
    "jpeg-tiff": lambda: tiff("RGB", compression="jpeg"),
    "big-tiff": deep_tiles,
    "zip": lambda: zipped({f"{n}.png": encoded(pixels) for n, pixels in enumerate(NOISE)}, 0),
    "pdf-in-zip": lambda: zipped({"a.pdf": pdf_of(*NOISE[:2]), "b.png": encoded(NOISE[2])}, 0),
    "tiff-in-zip": lambda: zipped({"a.tif": tiff()}, 0),
    "screenshot": long_screenshot,
}


@pytest.fixture(params=FILES)
def source(request):
    return source_from_bytes("scans", FILES[request.param](), LOCK.user)


def started(source, path, indices=None):
    document = Document()
    stored_pages = arranging.inserted_at(document.add_source(source, indices), [], 0)
    document.swap({stored.group: (stored,) for stored in stored_pages})
    document.save_as(path)
    return document


def on_disk(path):
    """The file with its journal, as a copy or a crash would find them now."""
    folder = path.parent / f"copy-{random.getrandbits(48)}"
    folder.mkdir()
    for file in path.parent.glob(f"{path.name}*"):
        shutil.copy(file, folder)
    return folder / path.name


def every_byte(path):
    return b"".join(file.read_bytes() for file in path.parent.glob(f"{path.name}*"))


def assert_holds_only(path, source, indices):
    sheets = list(read_document(on_disk(path), LOCK.user))
    assert [sheet.scan.index for sheet in sheets] == indices
    for index, sheet in zip(indices, sheets, strict=True):
        assert np.array_equal(sheet.scan.image(), source.image(index))
        assert sheet.scan.file_name == Scan(source, index).file_name
    stored = sheets[0].scan.source
    for index in set(range(len(source))) - set(indices):
        try:
            assert stored.image(index).min() == 255
        except MirqamError as error:
            assert f"Page {index + 1} of" in str(error)
    if 1 not in indices:
        whole = every_byte(path)
        for form in (NOISE[1].tobytes(), zlib.compress(NOISE[1].tobytes(), 1), encoded(NOISE[1])):
            assert not any(form[at : at + 32] in whole for at in range(200, len(form) - 64, 500))


def test_a_removed_page_leaves_the_open_file_and_undo_brings_it_back(source, tmp_path):
    path, everything = tmp_path / "book.mirqam", list(range(len(source)))
    started(source, path).close()
    with closing(Document.open(path)) as document:
        document.unlock(LOCK.user)
        first, second, *_ = document.stored_pages
        name, size = document.scan_name(first), path.stat().st_size
        undo = document.swap({second.group: ()})
        document.flush()
        assert_holds_only(path, source, [0, *everything[2:]])
        assert path.stat().st_size < size
        undo_more = document.swap({first.group: ()})
        document.save_as(copy := tmp_path / "copy.mirqam")
        assert_holds_only(copy, source, everything[2:])
        document.swap(undo_more)
        document.swap(undo)
        assert np.array_equal(document.scan(second).image(), source.image(1))
        document.flush()
        assert_holds_only(copy, source, everything)
    with closing(Document.open(path)) as document:
        assert document.scan_name(document.stored_pages[0]) == name


def test_unchosen_pages_are_never_stored(source, tmp_path):
    with closing(started(source, tmp_path / "some.mirqam", [2, 0])):
        assert_holds_only(tmp_path / "some.mirqam", source, [2, 0])
    write_document(tmp_path / "one.mirqam", [Sheet(BOOK[0], Scan(source, 2))])
    assert_holds_only(tmp_path / "one.mirqam", source, [2])


def test_a_removed_file_leaves_with_its_name_and_comes_back(tmp_path):
    path = tmp_path / "book.mirqam"
    write_document(path, [make_sheet(BOOK[0]), make_sheet(BOOK[1], "salaries.png")])
    with closing(Document.open(path)) as document:
        undo = document.swap({document.stored_pages[1].group: ()})
        document.flush()
        assert b"salaries" not in every_byte(path)
        document.swap(undo)
        document.flush()
    assert list(read_document(path))[1].scan.source.data() == make_sheet(BOOK[1]).scan.source.data()


@pytest.mark.parametrize("kind", ["pdf", "protected", "jpeg-tiff", "zip"])
def test_the_removed_half_of_a_spread_is_erased(kind, tmp_path):
    source, path = source_from_bytes("scans", FILES[kind](), LOCK.user), tmp_path / "book.mirqam"
    halves = [Frame((300, 210), (150, 210), (1, 0, -x, 0, 1, 0, 0, 0, 1)) for x in (150, 0)]
    write_document(path, [Sheet(Page(half), Scan(source, 0)) for half in halves])
    whole = source.image(0)

    def assert_right_half(scan):
        assert np.array_equal(scan.image()[:, 148:], whole[:, 148:])
        assert scan.image()[:, :144].min() == 255

    with closing(Document.open(path)) as document:
        document.unlock(LOCK.user)
        right, _ = document.stored_pages
        assert_right_half(next(document.sheets([right])).scan)
        undo = document.swap({right.group: (right,)})
        assert_right_half(document.scan(document.stored_pages[0]))
        document.flush()
        with closing(DocumentFile(on_disk(path), "read")) as store:
            data = store.source_data(right.source)
        assert_right_half(Scan(source_from_bytes("stored", data, LOCK.user)))
        document.swap(undo)
        document.flush()
    assert all(np.array_equal(s.scan.image(), whole) for s in read_document(path, LOCK.user))


def test_half_a_spread_stays_a_half_when_its_page_is_found_again():
    halves = [Frame((300, 210), (150, 210), (1, 0, -x, 0, 1, 0, 0, 0, 1)) for x in (150, 0)]
    document = Document()
    [stored] = document.add_source(source_from_bytes("a.png", encoded(NOISE[0])))
    right, left = arranging.with_found_pages([stored], list(map(Page, halves)), document.new_id)
    document.swap({stored.group: (right, left)})
    document.swap({stored.group: (right,)})
    whole = Page(Frame((300, 210), (300, 210)))
    [found] = arranging.with_found_pages(document.stored_pages, [whole], document.new_id)
    assert found.page.frame == halves[0]
    assert found.erased == document.stored_pages[0].erased != ()
    # A wrong crop must not outlast the setting that gave it.
    small = Page(Frame((300, 210), (200, 100), (1, 0, -50, 0, 1, -50, 0, 0, 1)))
    [cropped] = arranging.with_found_pages([found], [small], document.new_id)
    assert cropped.page.frame.size == (100, 100)
    [found] = arranging.with_found_pages([cropped], [whole], document.new_id)
    assert found.page.frame == halves[0]


def test_a_pdf_page_that_is_cropped_from_a_spread_does_not_keep_the_other_half(tmp_path):
    with pikepdf.open(io.BytesIO(pdf_of(NOISE[1], points=1))) as pdf:
        pdf.pages.append(pdf.pages[0])
        pdf.pages[0].CropBox, pdf.pages[1].CropBox = [150, 0, 300, 210], [0, 0, 150, 210]
        pdf.save(file := io.BytesIO())
    source = source_from_bytes("spread.pdf", file.getvalue())
    write_document(tmp_path / "half.mirqam", [Sheet(BOOK[0], Scan(source, 0))])
    assert_holds_only(tmp_path / "half.mirqam", source, [0])


@pytest.mark.parametrize("damage", ["one page", "whole file"])
def test_a_pdf_that_can_be_drawn_but_not_copied_is_cut_all_the_same(damage, tmp_path, monkeypatch):
    with pikepdf.open(io.BytesIO(pdf_of(*NOISE))) as pdf:
        page = pdf.pages[0].obj
        page.Contents = [page.Contents, pdf.make_stream(b"junk", Filter=pikepdf.Name.FlateDecode)]
        pdf.save(file := io.BytesIO(), encryption=LOCK)
    source = source_from_bytes("scans", file.getvalue(), LOCK.user)
    with monkeypatch.context() as patch:
        if damage == "whole file":
            patch.setattr(pikepdf, "open", mock.Mock(side_effect=pikepdf.PdfError))
        write_document(tmp_path / "a.mirqam", [Sheet(BOOK[n], Scan(source, n)) for n in (0, 2)])
    assert_holds_only(tmp_path / "a.mirqam", source, [0, 2])
    with pytest.raises(PasswordNeeded):
        next(read_document(tmp_path / "a.mirqam"))


def test_a_crash_between_any_two_writes_loses_no_image(tmp_path, monkeypatch):
    source, path = source_from_bytes("scans", pdf_of(*NOISE)), tmp_path / "book.mirqam"
    with closing(started(source, path)) as document:
        first, second, _ = document.stored_pages
        crashes = []
        for name in ("put_source", "write", "remove_sources"):

            def then_crash(*arguments, write=getattr(DocumentFile, name)):  # noqa: B008
                write(*arguments)
                crashes.append(on_disk(path))

            monkeypatch.setattr(DocumentFile, name, then_crash)
        undo = document.swap({second.group: ()})
        document.flush()
        document.swap({**undo, first.group: ()})
        document.flush()
    monkeypatch.undo()
    assert len(crashes) == 5
    for copy in crashes:
        with closing(Document.open(copy)) as document:
            document.flush()  # It finishes what was interrupted.
            indices = [stored.index for stored in document.stored_pages]
        assert_holds_only(copy, source, indices)


def test_a_protected_pdf_stays_protected(tmp_path):
    path = tmp_path / "book.mirqam"
    other = pikepdf.Encryption(owner="x", user="another")
    sources = [
        source_from_bytes(name, pdf_of(*NOISE, encryption=lock), lock.user)
        for name, lock in (("a.pdf", LOCK), ("b.pdf", other))
    ]
    write_document(path, [Sheet(BOOK[n], Scan(s, n)) for s in sources for n in range(len(s))])
    assert LOCK.user.encode() not in every_byte(path)
    assert zlib.compress(NOISE[0].tobytes(), 1)[500:532] not in every_byte(path)
    for password, reason in (
        (None, "a.pdf is prot"),
        ("no", "wrong"),
        (LOCK.user, "b.pdf is prot"),
    ):
        with pytest.raises(PasswordNeeded, match=reason):
            next(read_document(path, password))
    assert len(list(read_document(path, [other.user, LOCK.user]))) == 6
    with closing(Document.open(path)) as document:
        with pytest.raises(PasswordNeeded):
            document.scan(document.stored_pages[0])
        document.swap({stored.group: () for stored in document.stored_pages[1:]})
        assert document.flush().with_removed_pages == ("a.pdf",)
        assert document.save_as(tmp_path / "copy.mirqam").with_removed_pages == ("a.pdf",)
    with closing(Document.open(path)) as document:
        document.unlock(LOCK.user)
        assert document.flush().with_removed_pages == ()
    assert_holds_only(path, sources[0], [0])


def stored_text(path):
    with closing(sqlite3.connect(on_disk(path))) as db:
        rows = db.execute("SELECT record, page FROM leaves").fetchall()
    return "".join(record.decode() + zlib.decompress(page).decode() for record, page in rows)


def with_line(page, line):
    return replace(page, zones=(replace(page.zones[0], lines=(line,)),))


@pytest.mark.parametrize(
    ("old", "new", "stored"),
    [
        ("Hamid ", "", "paid ????? 48213 dinars"),
        ("Hamid", "X", "paid ????? 48213 dinars"),
        ("48213", "482xx", "paid Hamid 482?? dinars"),
        ("8", "", "paid Hamid 4?213 dinars"),
        ("paid Hamid 48213 dinars", "", "???? ????? ????? ??????"),
        ("dinars", "dimars", "paid Hamid 48213 dinars"),
    ],
)
def test_deleted_words_are_not_stored_and_the_line_teaches_the_same(old, new, stored, tmp_path):
    page, path = make_page(["paid Hamid 48213 dinars"]), tmp_path / "book.mirqam"
    [line] = page.lines
    start = line.text.index(old)
    edited = retype(line, start, start + len(old), new)
    write_document(path, [make_sheet(with_line(page, edited))])
    [again] = next(read_document(path)).page.lines
    assert again.read == stored.replace("?", "\ufffd")
    assert (again.chars, again.touched) == (edited.chars, True)
    assert looked_at(again) == looked_at(edited)


def test_a_refused_reading_goes_with_its_word(tmp_path):
    page, path = make_page(["paid Hamid today"]), tmp_path / "book.mirqam"
    [line] = page.lines
    write_document(path, [make_sheet(page)])
    with closing(Document.open(path)) as document:
        refusals = (
            RefusedReading(line.words[1].box, "Hamed"),
            RefusedReading(line.words[2].box, "toddy"),
        )
        stored = document.stored_pages[0].with_page(with_line(page, retype(line, 5, 11, "")))
        document.swap({stored.group: (replace(stored, refusals=refusals),)})
        document.flush()
        assert "Ham" not in stored_text(path) and b"Ham" not in every_byte(path)
        assert "toddy" in stored_text(path)


def test_no_earlier_state_of_a_page_stays_in_the_files_free_space(tmp_path):
    chance, path = random.Random(0), tmp_path / "book.mirqam"
    source = source_from_bytes("a.png", encoded(NOISE[0]))
    write_document(path, [Sheet(Page(BOOK[0].frame), Scan(source)) for _ in range(60)])
    with closing(Document.open(path)) as document:
        for step in range(300):
            stored = chance.choice(document.stored_pages)
            text = f"<{step}>" * chance.choice([1, 20, 60, 200, 900])
            document.swap({1: tuple(n for n in document.stored_pages if n is not stored)})
            document.swap({1: (*document.stored_pages, replace(stored, text=text))})
            document.flush()
        whole, texts = every_byte(path), "".join(stored.text for stored in document.stored_pages)
        assert [n for n in range(300) if f"<{n}>" not in texts and b"<%d>" % n in whole] == []


def test_an_older_document_is_cleaned_when_it_is_saved(tmp_path):
    path = Path(shutil.copy(FORMATS / "2" / "book.mirqam", tmp_path))
    data = pdf_of(*NOISE)
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("UPDATE chunks SET data = ?", (data,))
        db.execute("UPDATE sources SET checksum = ?", (zlib.crc32(data),))
    before = path.read_bytes()
    with closing(Document.open(path)) as document:
        name = document.scan_name(document.stored_pages[0])
        document.flush()
        assert on_disk(path).read_bytes() == before
        document.upgrade()
        document.flush()
    with closing(Document.open(path)) as document:
        assert document.scan_name(document.stored_pages[0]) == name
        source = source_from_bytes(document.source_name(document.stored_pages[0]), data)
    assert_holds_only(path, source, [0])


def test_a_full_disk_while_undoing_loses_nothing(tmp_path):
    source, path = source_from_bytes("scans", pdf_of(*NOISE)), tmp_path / "book.mirqam"
    with closing(started(source, path)) as document:
        undo = document.swap({document.stored_pages[1].group: ()})
        document.flush()
        database = document._store._database._connection
        database.execute("PRAGMA max_page_count = 1")
        document.swap(undo)
        with pytest.raises(DocumentError, match="too full"):
            document.flush()
        assert_holds_only(path, source, [0, 2])
        database.execute("PRAGMA max_page_count = 100000")
        document.flush()
        assert_holds_only(path, source, [0, 1, 2])
