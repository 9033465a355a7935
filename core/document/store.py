"""The SQLite file. Each write is one transaction, so a crash leaves the last whole state.

An open store holds SQLite's exclusive lock, which the system frees when the process dies. Never
open the file by other means meanwhile: on POSIX, closing any descriptor of it drops the lock.
"""

import io
import json
import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from mirqam.core.document.leaf import Leaf
from mirqam.core.errors import DocumentError

SUFFIX = ".mirqam"
VERSION = 1
APPLICATION_ID = int.from_bytes(b"MRQD")
_CHUNK = 1 << 22  # SQLite refuses a value over 1 GB, and a scanned book can be larger.
_SCHEMA = f"""
PRAGMA auto_vacuum = FULL;
BEGIN;
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {VERSION};
CREATE TABLE sources (id INTEGER PRIMARY KEY, name TEXT NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE chunks (source INTEGER, number INTEGER, data BLOB, PRIMARY KEY (source, number));
CREATE TABLE leaves (id INTEGER PRIMARY KEY, record BLOB, page BLOB, checksum INTEGER NOT NULL);
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);
COMMIT;
"""


class Store:
    """Not safe for two threads at once."""

    def __init__(self, path: Path, mode: str, name: str = "") -> None:
        """`mode` is "read", "write" or "create". Messages call the file `name`."""
        self.path, self._name = path, name or path.name
        if mode != "create" and not path.is_file():
            raise DocumentError(f"{self._name} was not found. It may have been moved or renamed.")
        with self._explained():
            # Even a reader asks to write, so that SQLite can roll back what a crash left half done.
            address = f"{path.absolute().as_uri()}?mode={'rwc' if mode == 'create' else 'rw'}"
            address = address.replace("file://", "file:////", address[7] != "/")  # A UNC path.
            self._db = sqlite3.connect(
                address, uri=True, timeout=0.1, isolation_level=None, check_same_thread=False
            )
            try:
                self._begin(mode)
            except BaseException:
                self._db.close()
                raise

    def _begin(self, mode: str) -> None:
        self._db.execute("PRAGMA locking_mode = EXCLUSIVE")
        if mode == "create":
            self._db.executescript(_SCHEMA)
        if self._db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._damaged()
        if self._db.execute("PRAGMA user_version").fetchone()[0] > VERSION:
            raise DocumentError(
                f"{self._name} was made by a newer version of Mirqam. Update Mirqam to open it."
            )
        if mode == "write":
            self._db.executescript("BEGIN EXCLUSIVE; COMMIT;")

    def close(self) -> None:
        self._db.close()

    def leaves(self) -> list[Leaf]:
        with self._explained():
            rows = self._db.execute("SELECT record, page, checksum FROM leaves").fetchall()
            if any(zlib.crc32(record + page) != checksum for record, page, checksum in rows):
                raise self._damaged()
            return [Leaf.from_record(record, page) for record, page, _ in rows]

    def settings(self) -> dict[str, str]:
        with self._explained():
            return dict(self._db.execute("SELECT key, value FROM settings"))

    def source_names(self) -> dict[int, str]:
        with self._explained():
            rows = self._db.execute("SELECT id, name FROM sources")
            return {key: json.loads(name) for key, name in rows}

    def source_data(self, key: int) -> bytes:
        with self._explained():
            query = "SELECT data FROM chunks WHERE source = ? ORDER BY number"
            whole = io.BytesIO()  # Joining a list would take twice the memory.
            whole.writelines(chunk for (chunk,) in self._db.execute(query, (key,)))
            data = whole.getvalue()
            found = self._db.execute("SELECT checksum FROM sources WHERE id = ?", (key,))
            if found.fetchone() != (zlib.crc32(data),):
                raise self._damaged()
        return data

    def add_source(self, key: int, name: str, data: bytes) -> None:
        view, starts = memoryview(data), range(0, len(data), _CHUNK)
        chunks = ((key, start // _CHUNK, view[start : start + _CHUNK]) for start in starts)
        with self._transaction():
            # As JSON, because a file's name need not be valid Unicode.
            row = key, json.dumps(name), zlib.crc32(data)
            self._db.execute("INSERT INTO sources VALUES (?, ?, ?)", row)
            self._db.executemany("INSERT INTO chunks VALUES (?, ?, ?)", chunks)

    def remove_sources(self, keys: Iterable[int]) -> None:
        with self._transaction():
            for key in keys:
                self._db.execute("DELETE FROM chunks WHERE source = ?", (key,))
                self._db.execute("DELETE FROM sources WHERE id = ?", (key,))

    def write(self, leaves: Mapping[int, Leaf | None], settings: Mapping[str, str]) -> None:
        """Store leaves by id, removing those that are None."""
        with self._transaction():
            for key, leaf in leaves.items():
                if leaf is None:
                    self._db.execute("DELETE FROM leaves WHERE id = ?", (key,))
                    continue
                record = leaf.record()
                row = key, record, leaf.packed, zlib.crc32(record + leaf.packed)
                self._db.execute("REPLACE INTO leaves VALUES (?, ?, ?, ?)", row)
            self._db.executemany("REPLACE INTO settings VALUES (?, ?)", settings.items())

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        if not self.path.exists():  # Writes to a deleted file would succeed and be lost.
            raise DocumentError(f"{self._name} has been moved or deleted. Save it again.")
        with self._explained(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise self._explain(getattr(error, "sqlite_errorcode", 0) & 0xFF) from error
        except (ValueError, TypeError, KeyError) as error:  # Rows of the wrong shape.
            raise self._damaged() from error

    def _explain(self, code: int) -> DocumentError:
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return DocumentError(f"{self._name} is open in another window. Close it there first.")
        if code == sqlite3.SQLITE_FULL:
            return DocumentError(
                f"The disk is too full for {self._name}. Free some space, or save it elsewhere."
            )
        if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
            return DocumentError(
                f"Mirqam may not use {self._name} or its folder. Choose another folder."
            )
        if code == sqlite3.SQLITE_IOERR:
            return DocumentError(
                f"The disk failed on {self._name}. Check that it is connected and has room."
            )
        return self._damaged()

    def _damaged(self) -> DocumentError:
        return DocumentError(
            f"{self._name} is damaged or is not a Mirqam document. It was left as it is; "
            "open a backup, or the original scans."
        )


def is_writable(path: Path) -> bool:
    """SQLite needs the folder too, for its journal."""
    return os.access(path, os.W_OK) and os.access(path.absolute().parent, os.W_OK)


def in_use(path: Path) -> bool:
    try:
        Store(path, "write").close()
    except DocumentError as error:
        return getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
    return False


def delete(path: Path) -> None:
    path.unlink(missing_ok=True)
    _journal(path).unlink(missing_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[Store]:
    """A new store that takes the place of `path` once it is whole."""
    if in_use(path):
        raise DocumentError(f"{path.name} is open in another window. Close it there first.")
    partial = path.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        store = Store(partial, "create", path.name)
        try:
            yield store
        finally:
            store.close()
        _journal(path).unlink(missing_ok=True)  # It would be played back into the new file.
        partial.replace(path)
    except OSError as error:
        raise DocumentError(
            f"{path.name} cannot be written ({error.strerror}). Choose another name or folder."
        ) from error
    finally:
        if os.path.lexists(partial):
            delete(partial)


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")
