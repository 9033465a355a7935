"""The SQLite file behind a profile: its tables, its version, and what its faults mean."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from mirqam.core.errors import ProfileError

APPLICATION_ID = int.from_bytes(b"MqPr")
FORMAT_VERSION = 1
BUSY_SECONDS = 30

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS lines (
    id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, image BLOB NOT NULL,
    scan TEXT, "left" INTEGER, top INTEGER, "right" INTEGER, bottom INTEGER,
    document TEXT, state TEXT
);
CREATE INDEX IF NOT EXISTS lines_by_scan ON lines (scan);
CREATE TABLE IF NOT EXISTS glyphs (
    line INTEGER NOT NULL REFERENCES lines ON DELETE CASCADE, position INTEGER NOT NULL,
    label TEXT NOT NULL, form TEXT NOT NULL,
    "left" INTEGER NOT NULL, top INTEGER NOT NULL, "right" INTEGER NOT NULL,
    bottom INTEGER NOT NULL, confirmed INTEGER NOT NULL, doubt REAL NOT NULL,
    PRIMARY KEY (line, position)
) WITHOUT ROWID;
-- The last two are caches. Each row names the weights that it was computed from.
CREATE TABLE IF NOT EXISTS patterns (
    line INTEGER PRIMARY KEY REFERENCES lines ON DELETE CASCADE,
    model TEXT NOT NULL, data BLOB NOT NULL
);
CREATE TABLE IF NOT EXISTS networks (model TEXT PRIMARY KEY, onnx BLOB NOT NULL);
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""
_CAUSES = {
    sqlite3.SQLITE_FULL: "cannot be written, because the disk is full. Free some space.",
    sqlite3.SQLITE_READONLY: "cannot be written, because it is read-only. Import a copy of it.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that it exists and that you may use it.",
    sqlite3.SQLITE_BUSY: "is in use by another program. Try again in a moment.",
    sqlite3.SQLITE_IOERR: "cannot be read or written. Check the disk that it is on.",
    sqlite3.SQLITE_NOTADB: "is not a Mirqam profile. Choose a file that Mirqam exported.",
}
_DAMAGED = "is damaged. Import a copy that you exported earlier, or start a new profile."


def create(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ProfileError(f"The folder {path.parent} cannot be made: {error.strerror}.") from error
    with _explained(path), closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as connection:
        connection.executescript(_SCHEMA)


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """A connection of its own each time, so that threads and processes can share a profile."""
    address = f"{path.absolute().as_uri()}?mode=rw"
    with _explained(path), closing(sqlite3.connect(address, BUSY_SECONDS, uri=True)) as connection:
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.execute("PRAGMA foreign_keys = ON")
        _check_format(connection, path)
        with connection:
            yield connection


def _check_format(connection: sqlite3.Connection, path: Path) -> None:
    def first(query: str) -> int:
        return int(connection.execute(query).fetchone()[0])

    if first("PRAGMA application_id") != APPLICATION_ID:
        raise ProfileError(f"{path.name} {_CAUSES[sqlite3.SQLITE_NOTADB]}")
    if first("PRAGMA user_version") > FORMAT_VERSION:
        raise ProfileError(f"{path.name} was made by a newer Mirqam. Update Mirqam to use it.")
    # A profile is data. Triggers and views are the only ways for a database to act by itself.
    if first("SELECT count(*) FROM sqlite_master WHERE type IN ('trigger', 'view')"):
        raise ProfileError(f"{path.name} {_DAMAGED}")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        raise ProfileError(f"{path.name} {_CAUSES.get(code, _DAMAGED)}") from error
    except (ValueError, TypeError) as error:  # A row that holds what Mirqam never writes.
        raise ProfileError(f"{path.name} {_DAMAGED}") from error
