"""How anything reaches the disk: files that appear whole or not at all, and versioned SQLite
files.

A file is written under a hidden name in its own folder, and renamed once it is on the disk. The
hidden name says which process wrote it, so that what a kill leaves can be told from work under way.
"""

import os
import platform
import re
import sqlite3
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path, PurePath
from typing import TypeVar

from mirqam.core.errors import MirqamError

_MACHINE = f"{zlib.crc32(os.fsencode(platform.node())):08x}"
_OWNER = re.compile(rf"\.mirqam-{_MACHINE}-(\d{{1,9}})-")
_ABANDONED_AFTER = 24 * 3600  # Seconds with no write, where the writer cannot be asked.
_SWEEP_EVERY = 60  # Seconds. A batch writes thousands of files into one folder.
_swept: dict[Path, float] = {}
_PAUSES = 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6  # Seconds between tries at a file that is held.
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.I)

_Result = TypeVar("_Result")


def patiently(
    action: Callable[[], _Result],
    is_refusal: Callable[[Exception], bool] = lambda error: isinstance(error, PermissionError),
) -> _Result:
    """Do something to a file, trying again for two seconds while that is refused.

    On Windows and its shares, virus scanners and indexers hold each new file for a moment.
    """
    for pause in _PAUSES:
        try:
            return action()
        except Exception as error:
            if not is_refusal(error):
                raise
        time.sleep(pause)
    return action()


def is_device_name(name: str) -> bool:
    """Whether Windows takes a file's name for a device, as it does `aux` and `con.txt`."""
    return bool(_DEVICE.match(name))


def may_create_in(folder: Path) -> bool:
    """Whether a folder takes new files. It is tried, as `os.access` ignores Windows' rights."""
    if not os.access(folder, os.W_OK):
        return False
    partial = new_partial(folder)
    try:
        partial.touch()
    except OSError as error:  # A full disk is reported when there is something to save.
        return not isinstance(error, PermissionError)
    discard(partial)
    return True


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(data)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if all goes well."""
    partial = new_partial(path.parent)
    try:
        yield partial
        publish(partial, path)
    finally:
        discard(partial)


@contextmanager
def creating(path: Path) -> Iterator[Path]:
    """Like `replacing`, but a file that someone else has put there meanwhile is left in place."""
    partial = new_partial(path.parent)
    try:
        yield partial
        try:
            os.link(partial, path)
        except OSError:  # It exists, or this file system has no links.
            if not path.exists():
                publish(partial, path)
    finally:
        discard(partial)


def new_partial(folder: Path) -> Path:
    """An unused hidden name. The caller ends with `publish` or `discard`."""
    if folder not in _swept or time.monotonic() - _swept[folder] > _SWEEP_EVERY:
        sweep(folder)
    return folder / f".mirqam-{_MACHINE}-{os.getpid()}-{os.urandom(4).hex()}.partial"


def publish(partial: Path, path: Path) -> None:
    with patiently(lambda: partial.open("r+b")) as file:
        os.fsync(file.fileno())  # Or a power cut could leave the new name with no content.
    patiently(lambda: partial.replace(path))


def discard(partial: Path) -> None:
    for path in (partial, partial.with_name(f"{partial.name}-journal")):
        with suppress(OSError):
            path.unlink()


def sweep(folder: Path) -> None:
    """Remove what killed writers have left in a folder."""
    _swept[folder] = time.monotonic()
    with suppress(OSError):
        for partial in folder.glob(".mirqam-*.partial"):
            with suppress(OSError):
                if _is_abandoned(partial):
                    discard(partial)


def _is_abandoned(partial: Path) -> bool:
    owner = _OWNER.match(partial.name)
    if owner and not _may_be_running(int(owner[1])):
        return True
    return time.time() - partial.stat().st_mtime > _ABANDONED_AFTER


def _may_be_running(process: int) -> bool:
    if sys.platform == "win32":  # There, signal 0 is Ctrl-C.
        return True
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    except PermissionError:  # It is another user's.
        pass
    return True


class Fault(Enum):
    BUSY = auto()
    FULL = auto()
    READ_ONLY = auto()
    CANNOT_OPEN = auto()
    DISK = auto()
    FOREIGN = auto()  # Not this kind of file.
    NEWER = auto()
    DAMAGED = auto()


_FAULTS = {
    sqlite3.SQLITE_BUSY: Fault.BUSY,
    sqlite3.SQLITE_LOCKED: Fault.BUSY,
    sqlite3.SQLITE_FULL: Fault.FULL,
    sqlite3.SQLITE_READONLY: Fault.READ_ONLY,
    sqlite3.SQLITE_PERM: Fault.READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: Fault.CANNOT_OPEN,
    sqlite3.SQLITE_IOERR: Fault.DISK,
    sqlite3.SQLITE_NOTADB: Fault.FOREIGN,
}


@dataclass(frozen=True)
class Schema:
    application_id: int
    # For each version from 1, the statements that make it from the one before. A new file goes
    # through them all. Those of a released version never change.
    migrations: tuple[tuple[str, ...], ...]
    explain: Callable[[Fault, str], MirqamError]  # Given the file's name.
    pragmas: tuple[str, ...] = ()
    creation_pragmas: tuple[str, ...] = ()
    busy_seconds: float = 30

    @property
    def version(self) -> int:
        return len(self.migrations)


class Database:
    """A connection to one SQLite file, for one thread at a time. Messages call it `name`."""

    def __init__(self, path: Path, schema: Schema, name: str = "", create: bool = False) -> None:
        """Open the file. With `create`, one that is missing or empty is given its tables."""
        self.name, self._schema = name or path.name, schema
        with self._explained():
            # Even a reader asks to write, so that SQLite can roll back what a crash left half done.
            self._connection = sqlite3.connect(
                f"{address_of(path.absolute())}?mode={'rwc' if create else 'rw'}",
                schema.busy_seconds,
                isolation_level="IMMEDIATE",
                check_same_thread=False,
                uri=True,
            )
            try:
                self._begin(create)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """A transaction, in which SQLite's errors become errors for the user."""
        with self._explained(), self._connection:
            yield self._connection

    @property
    def version(self) -> int:
        return self._number("PRAGMA user_version")

    def migrate(self) -> None:
        """Bring the file up to today's version, as part of the caller's transaction."""
        if self.version == self._schema.version:
            return
        if not self._connection.in_transaction:
            self._connection.execute("BEGIN IMMEDIATE")
        # Asked again under the lock: another process may have been quicker.
        for statements in self._schema.migrations[self.version :]:
            for statement in statements:
                self._connection.execute(statement)
        self._connection.execute(f"PRAGMA application_id = {self._schema.application_id}")
        self._connection.execute(f"PRAGMA user_version = {self._schema.version}")

    def error(self, fault: Fault) -> MirqamError:
        return self._schema.explain(fault, self.name)

    def _begin(self, create: bool) -> None:
        for pragma in ("trusted_schema = OFF", *self._schema.pragmas):
            self._connection.execute(f"PRAGMA {pragma}")
        if create and not self._number("SELECT count(*) FROM sqlite_master"):
            for pragma in self._schema.creation_pragmas:
                self._connection.execute(f"PRAGMA {pragma}")
            with self._connection:
                self.migrate()
        if self._number("PRAGMA application_id") != self._schema.application_id:
            raise self.error(Fault.FOREIGN)
        if self.version > self._schema.version:
            raise self.error(Fault.NEWER)
        # The file is data. Triggers and views are the only ways for a database to act by itself.
        if self._number("SELECT count(*) FROM sqlite_master WHERE type IN ('trigger', 'view')"):
            raise self.error(Fault.DAMAGED)

    def _number(self, query: str) -> int:
        return int(self._connection.execute(query).fetchone()[0])

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise self.error(fault_of(error)) from error
        except (ValueError, TypeError, KeyError) as error:  # A row that Mirqam never writes.
            raise self.error(Fault.DAMAGED) from error


def fault_of(error: BaseException | None) -> Fault:
    return _FAULTS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, Fault.DAMAGED)


def address_of(path: PurePath) -> str:
    """A path as a URI for SQLite, which refuses a host and takes UNC paths after four slashes."""
    address = path.as_uri()
    return address if address.startswith("file:///") else address.replace("://", ":////", 1)
