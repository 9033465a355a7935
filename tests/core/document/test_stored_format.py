"""The stored format is what `codec` and `page` say, whatever the attributes are called."""

import dataclasses
import json
import re
import shutil
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from mirqam.core.arabic.forms import Form
from mirqam.core.document import (
    Document,
    Stage,
    StoredPage,
    codec,
    file,
    read_document,
    stored_page,
)
from mirqam.core.editing.text import set_checked
from mirqam.core.errors import PasswordNeeded
from mirqam.core.learning import database, open_profile
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.sample import Kind
from mirqam.core.page import Char, Font, Role, Step, Style

FORMATS = Path(__file__).parents[2] / "formats"
DOCUMENTS = sorted(FORMATS.glob("*/*.mirqam"))


def names(kind):
    return {field.name for field in dataclasses.fields(kind) if field.init}


def query(path, statement):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as db:
        return db.execute(statement).fetchall()


def version_of(path):
    return query(path, "PRAGMA user_version")[0][0]


def test_every_field_is_stored():
    for kind, fields in codec.FIELDS.items():
        assert {field.attribute for field in fields} == names(kind) - {"imbalance"}  # Worked out.
    assert {field.attribute for field in stored_page.FIELDS} == names(StoredPage) - {"packed"}
    first = {"text", "box", "confidence", "alternatives", "origin"}
    assert names(Char) == first | {"query", "font", "mark_confidence"}
    assert Font._fields == ("styles", "colour", "size", "weight", "chosen")


def test_stored_words_keep_their_meaning():
    assert set(Stage) >= {"new", "framed", "read", "failed"}
    assert set(Kind) >= {"correction", "pair", "drawn", "font", "book"}
    assert set(LessonState) >= {"new", "used", "held", "taken-back"}
    assert set(Form) >= {"isolated", "initial", "medial", "final"}
    assert set(Step) >= {"orientation", "perspective", "spread", "skew", "scale", "inversion"}
    assert set(Step) >= {"light", "bleed", "borders", "noise", "curves"}
    styles = "BOLD", "ITALIC", "UNDERLINE", "STRIKE", "RAISED", "LOWERED"
    assert [Style[name].value for name in styles] == [1, 2, 4, 8, 16, 32]


@pytest.mark.parametrize(
    ("schema", "pattern"),
    [(file.SCHEMA, "*/*.mirqam"), (database.SCHEMA, "*/profiles/*.mirqam-profile")],
)
def test_every_version_has_a_file_to_open(schema, pattern):
    assert set(map(version_of, FORMATS.glob(pattern))) == set(range(1, schema.version + 1))


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_all_that_a_stored_document_holds_is_written_again_the_same(path):
    for record, packed in query(path, "SELECT record, page FROM leaves"):
        stored, page = StoredPage.from_record(record, packed), codec.unpack(packed)
        assert json.loads(stored.record()) == json.loads(record)
        assert zlib.decompress(codec.pack(page)) == zlib.decompress(packed)
        assert stored.with_page(page).look == stored.look


def test_every_field_is_in_a_stored_document():
    keys = set()
    for path in DOCUMENTS:
        for record, packed in query(path, "SELECT record, page FROM leaves"):
            keys |= {
                *json.loads(record),
                *re.findall(r'"(\w+)":', zlib.decompress(packed).decode()),
            }
    for fields in (stored_page.FIELDS, *codec.FIELDS.values()):
        assert {field.key for field in fields} <= keys


def test_the_second_versions_fields_are_read():
    [sheet] = read_document(FORMATS / "2" / "book.mirqam")
    marks = [(line.rearranged, line.engine) for line in sheet.page.lines]
    assert marks == [(False, "neural"), (True, "moments-pnn")]


def test_the_third_versions_fields_and_excerpts_are_read():
    path = FORMATS / "3" / "book.mirqam"
    with pytest.raises(PasswordNeeded):
        next(read_document(path))
    protected, packed, half = read_document(path, "secret")
    [zone] = protected.page.zones
    assert (zone.role_chosen, protected.page.foreign, packed.page.foreign) == (True, True, False)
    assert (zone.lines[0].text, zone.lines[0].read) == ("قال الرجل", "قال \ufffd\ufffd\ufffd الرجل")
    assert (zone.lines[1].text, zone.lines[1].query) == ("", "ساقط")
    scans = [sheet.scan for sheet in (protected, packed, half)]
    assert [(scan.file_name, scan.index, scan.image()[0, -1]) for scan in scans] == [
        ("locked.pdf", 1, 22),
        ("b.tif", 2, 33),
        ("spread.png", 0, 44),
    ]
    assert half.scan.image()[0, 0] == 255


def test_the_third_versions_styles_structure_and_details_are_read():
    [sheet] = read_document(FORMATS / "3" / "structure.mirqam")
    heading, body, _, total, note = sheet.page.zones
    assert (heading.level, total.name, total.adrift, sheet.page.misfit) == (2, "المبلغ", True, True)
    font = Font(Style.BOLD | Style.UNDERLINE, "#c00000", 50.0, 0.25, True)
    assert [word.font for word in heading.lines[0].words] == [font, Font()]
    [line], [tie] = body.lines, note.lines[0].ties
    assert (line.block_confidence, line.other_role) == (0.75, Role.VERSE)
    assert (line.chars[0].mark_confidence, line.chars[1].query) == (0.5, "أهي قال؟")
    assert "".join(c.text for c in line.chars if tie.mark.contains(*c.box.centre)) == "(١)"
    details = sheet.details
    assert (details.title, details.author, details.language) == ("كتاب الرحلات", "الكاتب", "ar")
    assert details.cover.startswith(b"\x89PNG")


def test_the_second_versions_lessons_are_read(tmp_path):
    profile = open_profile(
        shutil.copy(FORMATS / "2" / "profiles" / "book.mirqam-profile", tmp_path)
    )
    lessons = profile.history.entries()[::-1]
    assert [(e.source, e.kind, e.standing, e.edits) for e in lessons] == [
        ("book.mirqam", "correction", "used", 1),
        ("pairs", "pair", "held", 0),
        ("other.mirqam", "correction", "taken-back", 0),
        ("book.mirqam", "book", "new", 0),
    ]
    assert list(profile.texts().values()) == ["قال ~~~~~", "ثم دخل داره"]
    assert list(profile.book_lines().values()) == ["ثم دخل"]
    assert profile.sample(profile.ids()[0]).body == (20, 50)


def test_an_old_document_is_migrated_by_its_first_change_and_not_before(tmp_path):
    path = shutil.copy(FORMATS / "1" / "book.mirqam", tmp_path / "book.mirqam")
    with closing(Document.open(path)) as document:
        document.set_setting("place", "1 1")
        document.flush()
    assert version_of(path) == 1
    with closing(Document.open(path)) as document:
        [first] = document.stored_pages
        page = set_checked(first.page, [0], True)
        document.swap({first.group: (first.with_page(page),)})
        document.flush()
    assert version_of(path) == file.SCHEMA.version
    assert [sheet.page for sheet in read_document(path)] == [page]
