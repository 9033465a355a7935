"""Files that appear whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mirqam.core import storage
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
        draft = storage.new_partial(self._path.parent)
        self._drafts.append(draft)
        with draft.open("xb") as file:
            yield file

    def publish(self, paths: list[Path]) -> None:
        """Give the drafts their names. The first is named last, to show that all are there."""
        for draft, path in reversed(list(zip(self._drafts, paths, strict=True))):
            storage.publish(draft, path)

    def discard(self) -> None:
        for draft in self._drafts:
            storage.discard(draft)


@contextmanager
def drafting(path: Path) -> Iterator[Drafts]:
    drafts = Drafts(path)
    try:
        yield drafts
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        drafts.discard()


def file_identity(path: Path) -> tuple[int, int] | Path | None:
    """A key that is the same for every name of one file; None if there is no such file."""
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
        "{path} cannot be written ({reason}): check that it is not open in another program, that "
        "its folder exists and is writable, and that the disk has room.",
        path=path,
        reason=error.strerror or error,
    )
