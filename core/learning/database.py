"""The SQLite file behind a profile: its tables, its migrations, and its error messages."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from mirqam.core import storage
from mirqam.core.errors import ProfileError
from mirqam.core.storage import Database, Fault, Schema, fault_of

_VERSION_1 = (
    """CREATE TABLE lines (
        id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, image BLOB NOT NULL,
        scan TEXT, "left" INTEGER, top INTEGER, "right" INTEGER, bottom INTEGER,
        document TEXT, state TEXT
    )""",
    "CREATE INDEX lines_by_scan ON lines (scan)",
    """CREATE TABLE glyphs (
        line INTEGER NOT NULL REFERENCES lines ON DELETE CASCADE, position INTEGER NOT NULL,
        label TEXT NOT NULL, form TEXT NOT NULL,
        "left" INTEGER NOT NULL, top INTEGER NOT NULL, "right" INTEGER NOT NULL,
        bottom INTEGER NOT NULL, confirmed INTEGER NOT NULL, doubt REAL NOT NULL,
        PRIMARY KEY (line, position)
    ) WITHOUT ROWID""",
    # The last two are caches. Each row names the weights that it was computed from.
    """CREATE TABLE patterns (
        line INTEGER PRIMARY KEY REFERENCES lines ON DELETE CASCADE,
        model TEXT NOT NULL, data BLOB NOT NULL
    )""",
    "CREATE TABLE networks (model TEXT PRIMARY KEY, onnx BLOB NOT NULL)",
)
# It only adds tables, so temporary ones can serve where an old file is read-only.
_VERSION_2 = (
    # `tuned` names the shipped weights that were last tuned with the lesson.
    """CREATE TABLE lessons (
        id INTEGER PRIMARY KEY AUTOINCREMENT, time REAL NOT NULL, source TEXT NOT NULL,
        standing TEXT NOT NULL, tuned TEXT NOT NULL DEFAULT ''
    )""",
    """CREATE TABLE details (
        line INTEGER PRIMARY KEY REFERENCES lines ON DELETE CASCADE, lesson INTEGER NOT NULL,
        body_top REAL, body_bottom REAL, sure_words TEXT NOT NULL DEFAULT ''
    )""",
    """CREATE TABLE edits (
        line INTEGER NOT NULL REFERENCES lines ON DELETE CASCADE, position INTEGER NOT NULL,
        PRIMARY KEY (line, position)
    ) WITHOUT ROWID""",
    "INSERT INTO lessons (id, time, source, standing) VALUES (0, 0, '', 'used')",
    "INSERT INTO details (line, lesson) SELECT id, 0 FROM lines",
)


def _explain(fault: Fault, name: str) -> ProfileError:
    return {
        Fault.BUSY: ProfileError(
            "{name} is in use by another program. Try again in a moment.", name=name
        ),
        Fault.FULL: ProfileError(
            "{name} cannot be written, because the disk is full. Free some space.", name=name
        ),
        Fault.READ_ONLY: ProfileError(
            "{name} cannot be written, because it is read-only. Import a copy of it.", name=name
        ),
        Fault.CANNOT_OPEN: ProfileError(
            "{name} cannot be opened. Check that it exists and that you may use it.", name=name
        ),
        Fault.DISK: ProfileError(
            "{name} cannot be read or written. Check the disk that it is on.", name=name
        ),
        Fault.FOREIGN: ProfileError(
            "{name} is not a Mirqam profile. Choose a file that Mirqam exported.", name=name
        ),
        Fault.NEWER: ProfileError(
            "{name} was made by a newer Mirqam. Update Mirqam to use it.", name=name
        ),
        Fault.DAMAGED: ProfileError(
            "{name} is damaged. Import a copy that you exported earlier, or start a new profile.",
            name=name,
        ),
    }[fault]


SCHEMA = Schema(
    int.from_bytes(b"MqPr"),
    (_VERSION_1, _VERSION_2),
    _explain,
    # People pass on the file itself too, so what is deleted is overwritten.
    ("foreign_keys = ON", "secure_delete = ON"),
)


def create(path: Path) -> None:
    """Make a profile where there is no file or an empty one. Any other file is left as it is."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ProfileError(
            "The folder {folder} cannot be made: {reason}.",
            folder=path.parent,
            reason=error.strerror,
        ) from error
    try:
        if not path.exists():
            with storage.creating(path) as partial:
                Database(partial, SCHEMA, path.name, create=True).close()
    except OSError as error:
        raise ProfileError(
            "{path} cannot be written: {reason}.", path=path, reason=error.strerror
        ) from error
    Database(path, SCHEMA, create=True).close()


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """Open a profile for one transaction, and migrate it if it is old.

    Each has a connection of its own, so that threads and processes can share a profile.
    """
    with closing(Database(path, SCHEMA)) as database, database.transaction() as connection:
        try:
            database.migrate()
        except sqlite3.Error as error:
            if fault_of(error) is not Fault.READ_ONLY:
                raise
            connection.rollback()
            _migrate_in_memory(connection)
        connection.commit()
        yield connection


def _migrate_in_memory(connection: sqlite3.Connection) -> None:
    """Give a read-only file of the first version the later tables, as temporary ones."""
    for statement in _VERSION_2:
        alone = statement.replace("REFERENCES lines ON DELETE CASCADE", "")
        connection.execute(alone.replace("CREATE TABLE", "CREATE TEMP TABLE"))
    connection.commit()
    connection.execute("PRAGMA query_only = ON")
