"""The .mirqam file in SQLite, and the drafts of unnamed documents.

Each write is one transaction. An open file holds SQLite's exclusive lock, so never open it by other
means meanwhile: on POSIX, closing any descriptor of it drops the lock.
"""

import io
import json
import os
import sqlite3
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Literal, NamedTuple

from mirqam.core import storage
from mirqam.core.document.sources import SourceFacts, SourceFile
from mirqam.core.document.stored_page import StoredPage
from mirqam.core.errors import DocumentError
from mirqam.core.folders import user_folder
from mirqam.core.storage import Database, Fault, Schema, fault_of

SUFFIX = ".mirqam"
_DISCARDED = ".discarded"
_CHUNK = 1 << 22  # SQLite refuses a value over 1 GB, and a scanned book can be larger.
_NO_DATA = -1  # The checksum of a source that has only its name so far.
# Even with secure_delete, SQLite leaves stray copies of a row's first 4 KB when it moves the row.
# So each row starts with this much white space, and all that follows is wiped when it is deleted.
_PADDING = " " * 4096
_VERSION_1 = (
    "CREATE TABLE sources (id INTEGER PRIMARY KEY, name TEXT NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE TABLE chunks (source INTEGER, number INTEGER, data BLOB, PRIMARY KEY (source, number))",
    """CREATE TABLE leaves (
        id INTEGER PRIMARY KEY, record BLOB, page BLOB, checksum INTEGER NOT NULL
    )""",
    "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
_VERSION_2 = ()  # The same tables. Records may have the fields that `codec` gives an `absent`.

_VERSION_3 = (
    "ALTER TABLE sources ADD COLUMN facts TEXT",  # A `SourceFacts`, or NULL if they are not known.
    "ALTER TABLE chunks ADD COLUMN start INTEGER",  # Where its data begins, after the padding.
)


def _explain(fault: Fault, name: str) -> DocumentError:
    if fault is Fault.BUSY:
        return DocumentError(
            "{name} is open in another window, here or on another computer. Close it there first.",
            name=name,
        )
    if fault is Fault.FULL:
        return DocumentError(
            "The disk is too full for {name}. Free some space, or save it elsewhere.", name=name
        )
    if fault in (Fault.READ_ONLY, Fault.CANNOT_OPEN):
        return DocumentError(
            "Mirqam may not use {name} or its folder. Choose another folder.", name=name
        )
    if fault is Fault.DISK:
        return DocumentError(
            "The disk failed on {name}. Check that it is connected and has room.", name=name
        )
    if fault is Fault.NEWER:
        return DocumentError(
            "{name} was made by a newer version of Mirqam. Update Mirqam to open it.", name=name
        )
    return DocumentError(
        "{name} is damaged or is not a Mirqam document. It was left as it is; open a backup, or "
        "the original scans.",
        name=name,
    )


SCHEMA = Schema(
    int.from_bytes(b"MRQD"),
    (_VERSION_1, _VERSION_2, _VERSION_3),
    _explain,
    # What is deleted is overwritten with zeros, and the journal is emptied after each write.
    pragmas=("locking_mode = EXCLUSIVE", "secure_delete = ON", "journal_size_limit = 0"),
    creation_pragmas=("auto_vacuum = FULL",),
    busy_seconds=0.1,
)


class _Stamp(NamedTuple):
    """A file's identity, size and time, which show when another program has changed it."""

    identity: tuple[int, int]
    written: tuple[int, int]

    @classmethod
    def of(cls, path: Path) -> "_Stamp | None":
        try:
            status = path.stat()
        except OSError:
            return None
        return cls((status.st_dev, status.st_ino), (status.st_size, status.st_mtime_ns))


class DocumentFile:
    """Reads and writes the tables of one .mirqam file, for one thread at a time."""

    def __init__(
        self, path: Path, mode: Literal["read", "write", "create"], name: str = ""
    ) -> None:
        """Open the file. Error messages call it `name`, if that is given."""
        self.path = path
        if mode != "create" and not path.is_file():
            raise DocumentError(
                "{name} was not found. It may have been moved or renamed.", name=path.name
            )
        self._database = Database(path, SCHEMA, name, create=mode == "create")
        try:
            with self._database.transaction() as db:
                if mode == "write":
                    db.execute("BEGIN EXCLUSIVE")
                    # SQLite settles for reading if it may not write, and says so only at a write.
                    db.execute("DELETE FROM settings WHERE 0")
                rows = db.execute("SELECT * FROM sources").fetchall()
                self.source_names: dict[int, str] = {row[0]: json.loads(row[1]) for row in rows}
                self._checksums: dict[int, int] = {row[0]: row[2] for row in rows}
                self.facts = {r[0]: SourceFacts.from_json(r[3]) for r in rows if any(r[3:])}
            self._stamp = _Stamp.of(path)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._database.close()

    def reopen_to_write(self) -> bool:
        """Gain the right to write, if the file has been let go and is still as it was read."""
        if not is_writable(self.path) or self.is_replaced():
            return False
        self.close()  # Or our own lock would be in the way.
        try:
            self._database = open_to_write(self.path)._database
        except DocumentError:
            self._database = Database(self.path, SCHEMA)
            return False
        return True

    @property
    def is_older_format(self) -> bool:
        with self._database.transaction():
            return self._database.version < SCHEMA.version

    def has_data(self, key: int) -> bool:
        return self._checksums.get(key, _NO_DATA) != _NO_DATA

    def is_replaced(self) -> bool:
        """Whether the file at `path` is no longer the one that this store last wrote."""
        if (now := _Stamp.of(self.path)) is None:
            raise DocumentError(
                "{name} has been moved or deleted. Save it again.", name=self._database.name
            )
        return now != self._stamp

    def rejoin(self, stored_pages: Mapping[int, StoredPage], settings: Mapping[str, str]) -> bool:
        """Switch to the file that has replaced ours, if it holds the same. Otherwise, False."""
        now = _Stamp.of(self.path)
        overwritten = now and self._stamp and now.identity == self._stamp.identity
        if overwritten:  # What SQLite remembers of the file no longer holds.
            self.close()
        try:
            found = DocumentFile(self.path, "write")
        except DocumentError as error:
            if overwritten:  # The images are out of reach, perhaps only until a copy has finished.
                raise self._replaced() from error
            return False
        same = found._checksums == self._checksums and found._holds(stored_pages, settings)
        if same or overwritten:
            self._database, found._database = found._database, self._database
        if same:
            self._stamp, self.facts = found._stamp, found.facts
        elif overwritten:  # Its copy of a source is of use even if it was cut to other pages.
            for key in self.facts.keys() & found.facts.keys():
                if self.facts[key].digest == found.facts[key].digest:
                    self.facts[key], self._checksums[key] = found.facts[key], found._checksums[key]
        found.close()
        return same

    def stored_pages(self) -> list[StoredPage]:
        with self._database.transaction() as db:
            rows = db.execute("SELECT record, page, checksum FROM leaves").fetchall()
            if any(zlib.crc32(record + page) != checksum for record, page, checksum in rows):
                raise self._database.error(Fault.DAMAGED)
            return [StoredPage.from_record(record, page) for record, page, _ in rows]

    def settings(self) -> dict[str, str]:
        with self._database.transaction() as db:
            return dict(db.execute("SELECT key, value FROM settings"))

    def source_data(self, key: int) -> bytes:
        whole = io.BytesIO()  # Joining a list would take twice the memory.
        try:
            with self._database.transaction() as db:
                query = "SELECT * FROM chunks WHERE source = ? ORDER BY number"
                for _, _, chunk, *start in db.execute(query, (key,)):
                    whole.write(memoryview(chunk)[start[0] if start else 0 :])
        except DocumentError as error:
            if fault_of(error.__cause__) is not Fault.DAMAGED:
                raise
        if zlib.crc32(data := whole.getvalue()) != self._checksums.get(key):
            raise DocumentError(
                "The image {image} is damaged or missing in {name}. Its text is kept. Add the "
                "file again to see the image.",
                image=self.source_names.get(key, ""),
                name=self._database.name,
            )
        return data

    def put_source(self, key: int, name: str, file: SourceFile) -> None:
        """Store a source, in the place of any earlier copy."""
        view, checksum = memoryview(file.data), zlib.crc32(file.data)
        chunks = (
            (key, at // _CHUNK, _PADDING.encode() + view[at : at + _CHUNK], len(_PADDING))
            for at in range(0, len(view), _CHUNK)
        )
        row = key, _stored_name(name), checksum, file.facts and file.facts.to_json()
        self.upgrade()
        with self._writing() as db:
            db.execute("REPLACE INTO sources VALUES (?, ?, ?, ?)", row)
            if checksum != self._checksums.get(key):
                db.execute("DELETE FROM chunks WHERE source = ?", (key,))
                db.executemany("INSERT INTO chunks VALUES (?, ?, ?, ?)", chunks)
        self.source_names[key], self._checksums[key] = name, checksum
        if file.facts:
            self.facts[key] = file.facts

    def name_sources(self, names: Mapping[int, str]) -> None:
        """Record the names of sources whose data is still to come, or has been lost."""
        if new := {key: name for key, name in names.items() if key not in self.source_names}:
            rows = [(key, _stored_name(name), _NO_DATA) for key, name in new.items()]
            with self._writing() as db:
                db.executemany("INSERT INTO sources (id, name, checksum) VALUES (?, ?, ?)", rows)
            self.source_names |= new
            self._checksums |= dict.fromkeys(new, _NO_DATA)

    def remove_sources(self, keys: Collection[int]) -> None:
        with self._writing() as db:
            for key in keys:
                db.execute("DELETE FROM chunks WHERE source = ?", (key,))
                db.execute("DELETE FROM sources WHERE id = ?", (key,))
        for key in keys:
            del self.source_names[key], self._checksums[key]
            self.facts.pop(key, None)

    def write(
        self, stored_pages: Mapping[int, StoredPage | None], settings: Mapping[str, str]
    ) -> None:
        """Store pages by id, removing those that are None."""
        if (
            stored_pages
        ):  # So a file that was only looked at still opens in the release that made it.
            self.upgrade()
        with self._writing() as db:
            _write_pages(db, stored_pages)
            db.executemany("REPLACE INTO settings VALUES (?, ?)", settings.items())

    def upgrade(self) -> None:
        """Bring the file to today's format, without the deleted text that older ones kept."""
        if not self.is_older_format:
            return
        stored_pages = {stored.id: stored for stored in self.stored_pages()}
        with self._writing() as db:
            self._database.migrate()
            db.execute("DELETE FROM leaves")
            _write_pages(db, stored_pages)

    def _holds(self, stored_pages: Mapping[int, StoredPage], settings: Mapping[str, str]) -> bool:
        try:
            stored = {stored_page.id: stored_page for stored_page in self.stored_pages()}
            same = stored.keys() == stored_pages.keys() and self.settings() == settings
        except DocumentError:
            return False
        return same and all(
            stored[key] == stored_page or stored[key] == stored_page.without_deleted_text()
            for key, stored_page in stored_pages.items()
        )

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        if self.is_replaced():  # Writing would seem to succeed, and be lost or do harm.
            raise self._replaced()
        try:
            with self._database.transaction() as db:
                yield db
        finally:
            if (now := _Stamp.of(self.path)) and self._stamp:
                self._stamp = self._stamp._replace(written=now.written)

    def _replaced(self) -> DocumentError:
        return DocumentError(
            "Another program is changing {name}. Save it under another name.",
            name=self._database.name,
        )


def _stored_name(name: str) -> str:
    """A file's name as it is stored: in JSON, because it need not be valid Unicode."""
    return _PADDING + json.dumps(name)


def _write_pages(db: sqlite3.Connection, stored_pages: Mapping[int, StoredPage | None]) -> None:
    for key, stored in stored_pages.items():
        if stored is None:
            db.execute("DELETE FROM leaves WHERE id = ?", (key,))
            continue
        stored = stored.without_deleted_text()
        record = _PADDING.encode() + stored.record()
        row = key, record, stored.packed, zlib.crc32(record + stored.packed)
        db.execute("REPLACE INTO leaves VALUES (?, ?, ?, ?)", row)


def is_writable(path: Path) -> bool:
    """Whether the file can be written, and its folder too, which SQLite's journal needs."""
    return os.access(path, os.W_OK) and storage.may_create_in(path.absolute().parent)


def open_to_write(path: Path) -> DocumentFile:
    """Open a file for writing, after a short wait if another program holds it."""
    return storage.patiently(lambda: DocumentFile(path, "write"), is_write_refused)


def is_write_refused(error: Exception) -> bool:
    return fault_of(error.__cause__) in (Fault.READ_ONLY, Fault.CANNOT_OPEN)


def in_use(path: Path) -> bool:
    try:
        DocumentFile(path, "write").close()
    except DocumentError as error:
        return fault_of(error.__cause__) is Fault.BUSY
    return False


def delete(path: Path) -> None:
    """Delete a draft. One that another program holds is marked, and goes at the next start."""
    mark = path.with_suffix(_DISCARDED)
    try:
        storage.patiently(lambda: path.unlink(missing_ok=True))
        _journal(path).unlink(missing_ok=True)
        mark.unlink(missing_ok=True)
    except OSError:
        with suppress(OSError):
            mark.touch()


@contextmanager
def new_document_file(path: Path) -> Iterator[DocumentFile]:
    """A new store that takes the place of `path` once it is whole."""
    if in_use(path):
        raise _explain(Fault.BUSY, path.name)
    try:
        with storage.replacing(path) as partial:
            with closing(DocumentFile(partial, "create", path.name)) as store:
                yield store
            _journal(path).unlink(missing_ok=True)  # It would be played back into the new file.
    except OSError as error:
        raise DocumentError(
            "{name} cannot be written ({reason}). Choose another name or folder.",
            name=path.name,
            reason=error.strerror,
        ) from error


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def new_draft_path() -> Path:
    folder = user_folder("drafts")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DocumentError(
            "Unsaved work cannot be kept in {folder} ({reason}). Save the document.",
            folder=folder,
            reason=error.strerror,
        ) from error
    return folder / f"{os.urandom(6).hex()}{SUFFIX}"


def is_draft(path: Path) -> bool:
    return path.resolve().parent == user_folder("drafts").resolve()


def abandoned_drafts() -> list[Path]:
    """The drafts that no window has open, the newest first."""
    for mark in list(user_folder("drafts").glob(f"*{_DISCARDED}")):
        delete(mark.with_suffix(SUFFIX))
    drafts = user_folder("drafts").glob(f"*{SUFFIX}")
    found = [path for path in drafts if not (path.with_suffix(_DISCARDED).exists() or in_use(path))]
    return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)
