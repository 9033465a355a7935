import pickle
import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest

from mirqam.core.arabic.forms import Form
from mirqam.core.errors import ProfileError
from mirqam.core.geometry import Box
from mirqam.core.learning import open_profile, profile_names, profiles
from mirqam.core.learning.sample import Kind, LineSample, SampleGlyph
from mirqam.core.learning.transcriptions import export_pairs

IMAGE = np.random.default_rng(0).integers(0, 256, (60, 400), np.uint8)
SAMPLE = LineSample(IMAGE, (SampleGlyph("لا", Form.FINAL, Box(1, 2, 30, 40)),), Kind.DRAWN)


def test_a_profile_is_exported_and_imported_whole(profile, tmp_path):
    profile.add([SAMPLE])
    profiles.export_profile(profile, target := tmp_path / "book.mirqam-profile")
    copy = profiles.import_profile(target)
    [(_, sample)] = copy.samples(copy.ids())
    assert (sample.glyphs, sample.kind) == (SAMPLE.glyphs, SAMPLE.kind)
    assert np.array_equal(sample.image, IMAGE)
    assert profile_names() == ["default", "book", "book 2"]


def test_exporting_pairs_again_leaves_one_that_was_edited(profile, tmp_path):
    glyphs = tuple(
        SampleGlyph(letter, Form.ISOLATED, Box(1, 2, 30, 40)) for letter in "دار ورد وزر"
    )
    profile.add([LineSample(IMAGE, glyphs, Kind.PAIR)])
    [first] = export_pairs(profile, tmp_path)
    assert list(export_pairs(profile, tmp_path)) == [first]
    first.with_suffix(".gt.txt").write_text("مصحح", encoding="utf-8")
    [second] = export_pairs(profile, tmp_path)
    texts = [path.with_suffix(".gt.txt").read_text(encoding="utf-8") for path in (first, second)]
    assert texts == ["مصحح", "دار ورد وزر\n"]


def test_profiles_are_renamed_and_deleted(profile):
    profile.add([SAMPLE])
    assert profiles.rename_profile(profile, "تاريخ اليعقوبي").counts() == {("لا", Form.FINAL): 1}
    assert profile_names() == ["default", "تاريخ اليعقوبي"]
    profiles.delete_profile("تاريخ اليعقوبي")
    assert profile_names() == ["default"]


@pytest.mark.parametrize("name", ["BOOK", "default", "", "../up", "a:b", ".hidden", "x" * 200])
def test_an_unusable_name_is_refused(profile, name):
    with pytest.raises(ProfileError, match="name"):
        profiles.create_profile(name)


@pytest.mark.parametrize("name", ["con", "NUL", "aux", "Aux .old", "com1", "lpt³"])
def test_the_name_of_a_device_is_refused(name):
    for make in (profiles.create_profile, open_profile):
        with pytest.raises(ProfileError, match="for a device"):
            make(name)
    assert profiles.create_profile(f"{name[:3]}text").name in profile_names()


@pytest.mark.skipif(sys.platform == "win32", reason="no such file can be made there")
def test_a_profile_that_already_has_such_a_name_opens_and_is_imported_under_another(profile):
    profile.path.rename(path := profile.path.with_stem("con"))
    assert open_profile("con").path == path
    assert profiles.import_profile(path).name == "imported"


def test_an_unknown_profile_names_the_known_ones(profile):
    with pytest.raises(ProfileError, match="no profile bok. Your profiles are: default, book"):  # noqa: RUF043
        open_profile("bok")


KILLED_WHILE_CREATING = """
import os
from mirqam.core.learning import open_profile
from mirqam.core.storage import Database
Database.migrate = lambda _: os._exit(9)
open_profile("new", create=True)
"""


def test_a_kill_while_a_profile_is_created_leaves_no_profile():
    assert subprocess.call([sys.executable, "-c", KILLED_WHILE_CREATING]) == 9
    assert profile_names() == ["default"]
    assert profiles.create_profile("new").add([SAMPLE]) == [1]


@pytest.mark.parametrize("name", ["default", "book"])
def test_an_empty_file_among_the_profiles_is_an_empty_profile(profile, name):
    profile.path.with_stem(name).write_bytes(b"")
    assert open_profile(name).add([SAMPLE]) == [1]


def alter(statement):
    def run(path):
        with closing(sqlite3.connect(path)) as db, db:
            db.execute(statement)

    return run


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(pickle.dumps([1, 2, 3] * 99)), "not a Mirqam profile"),
        (lambda path: path.write_bytes(b""), "not a Mirqam profile"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (alter("PRAGMA user_version = 99"), "newer Mirqam"),
        (alter("UPDATE lines SET image = x'00'"), "damaged"),
        (alter("UPDATE glyphs SET form = 'sideways'"), "damaged"),
        (alter("CREATE TRIGGER t AFTER INSERT ON lines BEGIN DELETE FROM glyphs; END"), "damaged"),
    ],
)
def test_a_bad_file_is_refused_and_left_untouched(profile, tmp_path, spoil, cause):
    profile.add([SAMPLE])
    profiles.export_profile(profile, path := tmp_path / "given.mirqam-profile")
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(ProfileError, match=f"given.*{cause}"):
        profiles.import_profile(path)
    assert path.read_bytes() == before
    assert profile_names() == ["default", "book"]


def test_a_network_with_no_record_of_its_lines_goes_with_any_of_them(profile, model):
    profile.keep_network(model.digest, model.onnx)
    assert profile.history.forget_tuning_on([1]) and profile.network(model.digest) is None
    assert not profile.history.forget_tuning_on([1])
