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
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Literal

from mirqam.core.document.leaf import Leaf
from mirqam.core.errors import DocumentError
from mirqam.core.storage import atomic
from mirqam.core.storage.database import Database, Fault, Schema, fault_of

SUFFIX = ".mirqam"
_CHUNK = 1 << 22  # SQLite refuses a value over 1 GB, and a scanned book can be larger.
_VERSION_1 = (
    "CREATE TABLE sources (id INTEGER PRIMARY KEY, name TEXT NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE TABLE chunks (source INTEGER, number INTEGER, data BLOB, PRIMARY KEY (source, number))",
    """CREATE TABLE leaves (
        id INTEGER PRIMARY KEY, record BLOB, page BLOB, checksum INTEGER NOT NULL
    )""",
    "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
_VERSION_2 = ()  # The same tables. Records may have the fields that `codec` gives an `absent`.


def _explain(fault: Fault, name: str) -> DocumentError:
    if fault is Fault.BUSY:
        return DocumentError(f"{name} is open in another window. Close it there first.")
    if fault is Fault.FULL:
        return DocumentError(
            f"The disk is too full for {name}. Free some space, or save it elsewhere."
        )
    if fault in (Fault.READ_ONLY, Fault.CANNOT_OPEN):
        return DocumentError(f"Mirqam may not use {name} or its folder. Choose another folder.")
    if fault is Fault.DISK:
        return DocumentError(f"The disk failed on {name}. Check that it is connected and has room.")
    if fault is Fault.NEWER:
        return DocumentError(
            f"{name} was made by a newer version of Mirqam. Update Mirqam to open it."
        )
    return DocumentError(
        f"{name} is damaged or is not a Mirqam document. It was left as it is; "
        "open a backup, or the original scans."
    )


SCHEMA = Schema(
    int.from_bytes(b"MRQD"),
    (_VERSION_1, _VERSION_2),
    _explain,
    pragmas=("locking_mode = EXCLUSIVE",),
    creation_pragmas=("auto_vacuum = FULL",),
    busy_seconds=0.1,
)


class Store:
    """Not safe for two threads at once."""

    def __init__(
        self, path: Path, mode: Literal["read", "write", "create"], name: str = ""
    ) -> None:
        """Messages call the file `name`."""
        self.path = path
        if mode != "create" and not path.is_file():
            raise DocumentError(f"{path.name} was not found. It may have been moved or renamed.")
        self._database = Database(path, SCHEMA, name, create=mode == "create")
        try:
            with self._database.transaction() as db:
                if mode == "write":
                    db.execute("BEGIN EXCLUSIVE")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._database.close()

    def leaves(self) -> list[Leaf]:
        with self._database.transaction() as db:
            rows = db.execute("SELECT record, page, checksum FROM leaves").fetchall()
            if any(zlib.crc32(record + page) != checksum for record, page, checksum in rows):
                raise self._database.error(Fault.DAMAGED)
            return [Leaf.from_record(record, page) for record, page, _ in rows]

    def settings(self) -> dict[str, str]:
        with self._database.transaction() as db:
            return dict(db.execute("SELECT key, value FROM settings"))

    def source_names(self) -> dict[int, str]:
        with self._database.transaction() as db:
            return {
                key: json.loads(name) for key, name in db.execute("SELECT id, name FROM sources")
            }

    def source_data(self, key: int) -> bytes:
        with self._database.transaction() as db:
            query = "SELECT data FROM chunks WHERE source = ? ORDER BY number"
            whole = io.BytesIO()  # Joining a list would take twice the memory.
            whole.writelines(chunk for (chunk,) in db.execute(query, (key,)))
            data = whole.getvalue()
            found = db.execute("SELECT checksum FROM sources WHERE id = ?", (key,))
            if found.fetchone() != (zlib.crc32(data),):
                raise self._database.error(Fault.DAMAGED)
        return data

    def add_source(self, key: int, name: str, data: bytes) -> None:
        view, starts = memoryview(data), range(0, len(data), _CHUNK)
        chunks = ((key, start // _CHUNK, view[start : start + _CHUNK]) for start in starts)
        with self._writing() as db:
            # As JSON, because a file's name need not be valid Unicode.
            row = key, json.dumps(name), zlib.crc32(data)
            db.execute("INSERT INTO sources VALUES (?, ?, ?)", row)
            db.executemany("INSERT INTO chunks VALUES (?, ?, ?)", chunks)

    def remove_sources(self, keys: Iterable[int]) -> None:
        with self._writing() as db:
            for key in keys:
                db.execute("DELETE FROM chunks WHERE source = ?", (key,))
                db.execute("DELETE FROM sources WHERE id = ?", (key,))

    def write(self, leaves: Mapping[int, Leaf | None], settings: Mapping[str, str]) -> None:
        """Store leaves by id, removing those that are None."""
        with self._writing() as db:
            if leaves:  # So a file that was only looked at still opens in the release that made it.
                self._database.migrate()
            for key, leaf in leaves.items():
                if leaf is None:
                    db.execute("DELETE FROM leaves WHERE id = ?", (key,))
                    continue
                record = leaf.record()
                row = key, record, leaf.packed, zlib.crc32(record + leaf.packed)
                db.execute("REPLACE INTO leaves VALUES (?, ?, ?, ?)", row)
            db.executemany("REPLACE INTO settings VALUES (?, ?)", settings.items())

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        if not self.path.exists():  # Writes to a deleted file would succeed and be lost.
            raise DocumentError(f"{self._database.name} has been moved or deleted. Save it again.")
        with self._database.transaction() as db:
            yield db


def is_writable(path: Path) -> bool:
    """SQLite needs the folder too, for its journal."""
    return os.access(path, os.W_OK) and os.access(path.absolute().parent, os.W_OK)


def in_use(path: Path) -> bool:
    try:
        Store(path, "write").close()
    except DocumentError as error:
        return fault_of(error.__cause__) is Fault.BUSY
    return False


def delete(path: Path) -> None:
    path.unlink(missing_ok=True)
    _journal(path).unlink(missing_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[Store]:
    """A new store that takes the place of `path` once it is whole."""
    if in_use(path):
        raise _explain(Fault.BUSY, path.name)
    try:
        with atomic.replacing(path) as partial:
            with closing(Store(partial, "create", path.name)) as store:
                yield store
            _journal(path).unlink(missing_ok=True)  # It would be played back into the new file.
    except OSError as error:
        raise DocumentError(
            f"{path.name} cannot be written ({error.strerror}). Choose another name or folder."
        ) from error


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")
