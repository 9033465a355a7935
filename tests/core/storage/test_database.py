from contextlib import closing
from dataclasses import replace
from pathlib import PureWindowsPath

import pytest

from mirqam.core.errors import MirqamError
from mirqam.core.storage import Database, Schema, address_of

FIRST = Schema(7, (("CREATE TABLE words (text)",),), lambda fault, _: MirqamError(fault.name))


def grown(*statements):
    return replace(FIRST, migrations=(*FIRST.migrations, statements))


def words(path, schema):
    with closing(Database(path, schema)) as database, database.transaction() as db:
        database.migrate()
        return db.execute("SELECT * FROM words").fetchall()


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "words.db"
    with closing(Database(path, FIRST, create=True)) as database, database.transaction() as db:
        db.execute("INSERT INTO words VALUES ('قلم')")
    return path


def test_a_file_is_migrated_once_and_then_refused_by_the_older_program(path):
    second = grown("ALTER TABLE words ADD COLUMN count DEFAULT 1")
    assert words(path, second) == words(path, second) == [("قلم", 1)]
    with pytest.raises(MirqamError, match="NEWER"):
        words(path, FIRST)


def test_a_migration_that_fails_changes_nothing(path):
    with pytest.raises(MirqamError):
        words(path, grown("ALTER TABLE words ADD COLUMN count", "DROP TABLE absent"))
    assert words(path, FIRST) == [("قلم",)]


def test_a_network_path_is_given_to_sqlite_without_a_host():
    assert address_of(PureWindowsPath(r"\\server\share\a b")) == "file:////server/share/a%20b"
    assert address_of(PureWindowsPath(r"C:\a#b")) == "file:///C:/a%23b"
