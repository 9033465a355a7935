import os
import subprocess
import sys

import pytest

from mirqam.core import storage

WRITER = """
import sys
from pathlib import Path
from mirqam.core import storage
with storage.replacing(Path(sys.argv[1])) as partial:
    partial.write_bytes(b"half")
    partial.with_name(partial.name + "-journal").touch()
    print(flush=True)
    input()
"""


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    storage.write_bytes(path := tmp_path / "notes.txt", b"old")
    with pytest.raises(ZeroDivisionError), storage.replacing(path) as partial:
        partial.write_bytes(b"new")
        raise ZeroDivisionError
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]


def test_creating_leaves_a_file_that_appeared_meanwhile(tmp_path):
    with storage.creating(path := tmp_path / "notes.txt") as partial:
        partial.write_bytes(b"late")
        path.write_bytes(b"first")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"first")]


@pytest.mark.skipif(sys.platform == "win32", reason="there, only a partial file's age is known")
def test_the_next_write_clears_up_after_a_killed_writer_but_not_a_living_one(tmp_path):
    command, pipe = [sys.executable, "-c", WRITER, tmp_path / "a.txt"], subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe) as killed,
        subprocess.Popen(command, stdin=pipe, stdout=pipe) as living,
    ):
        killed.stdout.readline(), living.stdout.readline()
        killed.kill(), killed.wait()
        storage.write_bytes(tmp_path / "b.txt", b"whole")
        assert [f"-{living.pid}-" in file.name for file in tmp_path.glob(".*")] == [True, True]
        living.communicate(b"\n")
    assert (tmp_path / "a.txt").read_bytes() == b"half"


def test_another_machines_partial_file_goes_only_when_it_is_old(tmp_path):
    names = [".mirqam-0-1-new.partial", ".mirqam-0-1-old.partial", "users-own.partial"]
    for name in names:
        (tmp_path / name).touch()
    for name in names[1:]:
        os.utime(tmp_path / name, (0, 0))
    storage.sweep(tmp_path)
    assert sorted(file.name for file in tmp_path.iterdir()) == names[::2]
