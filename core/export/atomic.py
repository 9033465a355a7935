"""Files that appear whole or not at all."""

import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from mirqam.core.errors import ExportError


class Drafts:
    """Hidden files beside `path`, which take their real names together if all goes well."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._drafts: list[Path] = []

    def __len__(self) -> int:
        return len(self._drafts)

    @contextmanager
    def new(self) -> Iterator[BinaryIO]:
        draft = self._path.with_name(f"{_prefix(self._path)}-{os.urandom(4).hex()}.partial")
        self._drafts.append(draft)
        with draft.open("xb") as file:
            yield file

    def publish(self, paths: list[Path]) -> None:
        """The first comes last, so that it vouches for the rest."""
        for draft, path in reversed(list(zip(self._drafts, paths, strict=True))):
            draft.replace(path)

    def discard(self) -> None:
        for draft in self._drafts:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def drafting(path: Path) -> Iterator[Drafts]:
    drafts = Drafts(path)
    try:
        yield drafts
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        drafts.discard()


def identity(path: Path) -> tuple[int, int] | Path | None:
    """The same for every name of one file; None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error) from error


def _unwritable(path: Path, error: OSError) -> ExportError:
    return ExportError(
        f"{path} cannot be written ({error.strerror or error}): check that it is not open in "
        "another program, that its folder exists and is writable, and that the disk has room."
    )


def sweep(folder: Path, paths: Iterable[Path]) -> None:
    """Remove the drafts of these files that a killed run left behind."""
    prefixes = {_prefix(path) for path in paths}
    for draft in folder.glob(".mirqam-*.partial"):
        if draft.name.rpartition("-")[0] in prefixes:
            with suppress(OSError):
                draft.unlink()


def _prefix(path: Path) -> str:
    return f".mirqam-{zlib.crc32(os.fsencode(path.name)):08x}"
