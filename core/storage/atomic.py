"""Files that appear whole or not at all. Failures are `OSError`s, for the caller to explain.

A file is written under a hidden name in its own folder, and renamed once it is on the disk. The
hidden name says which process wrote it, so that what a kill leaves can be told from work under way.
"""

import os
import platform
import re
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_MACHINE = f"{zlib.crc32(os.fsencode(platform.node())):08x}"
_OWNER = re.compile(rf"\.mirqam-{_MACHINE}-(\d{{1,9}})-")
_ABANDONED_AFTER = 24 * 3600  # Seconds with no write, where the writer cannot be asked.
_SWEEP_EVERY = 60  # Seconds. A batch writes thousands of files into one folder.
_swept: dict[Path, float] = {}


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
    with partial.open("r+b") as file:
        os.fsync(file.fileno())  # Or a power cut could leave the new name with no content.
    partial.replace(path)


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
