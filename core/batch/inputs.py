"""Finds and opens a batch's files, and keeps their pages so that no run reads them twice."""

import hashlib
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from mirqam.core.batch.outputs import Output
from mirqam.core.batch.reading import Observer, Reading
from mirqam.core.document import SUFFIX, Document
from mirqam.core.document.codec import unpack
from mirqam.core.errors import PasswordNeeded, SourceError
from mirqam.core.export.options import NAME
from mirqam.core.export.output_files import file_identity
from mirqam.core.folders import user_folder
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, files_in, folders_under, open_source, subfolders_of
from mirqam.core.sources.source import FileSource

VERSION = 1
_KEPT_FOR = 30 * 24 * 3600  # Seconds.
_PARTING = b"\0page\0"


class Journal:
    """The pages read so far from one file. Any that cannot be stored or loaded is read again."""

    def __init__(self, path: Path, output_folder: Path, reading: Reading) -> None:
        status = path.stat()
        file = path.resolve(), status.st_size, status.st_mtime_ns, output_folder.resolve()
        method = reading.engine, reading.profile, reading.template, reading.as_lines, reading.adapt
        key = hashlib.sha256(
            ascii((VERSION, file, method, reading.text_layer, str(reading.language))).encode()
        ).hexdigest()
        self._folder = user_folder("unfinished") / key[:32]

    def recall(self) -> dict[int, list[bytes]]:
        """Load the pages that an earlier run read, packed, by the index of their image."""
        found = {}
        for file in self._folder.glob("*.pages"):
            with suppress(Exception):  # Cut short by a kill, which unpacking shows.
                pages = file.read_bytes().split(_PARTING)
                for page in pages:
                    unpack(page)
                found[int(file.stem)] = pages
        return found

    def keep(self, index: int, pages: list[bytes]) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            (self._folder / f"{index}.pages").write_bytes(_PARTING.join(pages))

    def forget(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


def forget_old_journals() -> None:
    """Delete the journals of runs that were given up long ago."""
    with suppress(OSError):
        for folder in user_folder("unfinished").iterdir():
            if time.time() - folder.stat().st_mtime > _KEPT_FOR:
                shutil.rmtree(folder, ignore_errors=True)


@dataclass(frozen=True)
class Input:
    path: Path
    source: FileSource | None  # None for a document, which is not read again.
    indices: list[int]
    count: int
    journal: Journal | None = None
    recalled: dict[int, list[bytes]] = field(default_factory=dict)  # Read by an earlier run.
    passwords: tuple[str, ...] = field(default=(), repr=False)  # Of the PDFs in a document.

    def scans(self) -> list[Scan]:
        """The chosen images that an earlier run has not already read."""
        unread = (index for index in self.indices if index not in self.recalled)
        return [Scan(self.source, index) for index in unread] if self.source else []

    def number(self, index: int) -> int | None:
        return index + 1 if self.count > 1 else None

    def document_sheets(self) -> Iterator[Sheet]:
        with closing(Document.open(self.path, read_only=True)) as document:
            document.unlock(*self.passwords)
            yield from document.sheets([document.stored_pages[index] for index in self.indices])


class InputFinder:
    """Turns the paths that were given into files, each with the subfolder that it lies in."""

    def __init__(
        self, output: Output, observer: Observer, fail: Callable[[Path, Exception], None]
    ) -> None:
        self._output, self._observer, self._fail = output, observer, fail
        self._outputs = [output.to] if isinstance(output.to, Path) else []

    def find(self, paths: Iterable[Path]) -> dict[Path, Path]:
        first: dict[Path, tuple[Path, Path]] = {}
        for path in paths:
            is_folder = file_identity(path) is not None and path.is_dir()
            for file, below in self._in_folder(path) if is_folder else [(path, Path())]:
                first.setdefault(file.parent.resolve() / file.name, (file, below))
        return dict(first.values())

    def _in_folder(self, root: Path) -> list[tuple[Path, Path]]:
        found, failed = [], False
        for folder in folders_under(root, self._outputs) if self._output.recursive else [root]:
            below = folder.relative_to(root)
            try:
                found += [(file, below) for file in self._files(folder, below)]
            except SourceError as error:
                self._fail(folder, error)
                failed = True
        if not failed and not self._output.recursive and (left := self._subfolders(root)):
            self._observer.passed_over(root, left)
        if not failed and not found:
            empty = SourceError(
                "{folder} holds no images or PDFs: choose the folder that they are in.", folder=root
            )
            self._fail(root, empty)
        return found

    def _files(self, folder: Path, below: Path) -> list[Path]:
        """List a folder's scans, or its documents if it has no scans."""
        files = files_in(folder)
        if any(file_identity(output / below) == file_identity(folder) for output in self._outputs):
            files = [file for file in files if not _is_our_pdf(file)]
        return files or files_in(folder, [SUFFIX])

    def _subfolders(self, folder: Path) -> list[Path]:
        outputs = set(map(file_identity, self._outputs))
        return [path for path in subfolders_of(folder) if file_identity(path) not in outputs]


def open_input(
    path: Path, output: Output, reading: Reading, observer: Observer, is_merged: bool
) -> Input:
    if path.suffix.lower() == SUFFIX:
        with closing(Document.open(path, read_only=True)) as document:
            count = len(document.stored_pages)
            passwords = _passwords(document, reading.password, observer)
        indices = reading.pages.indices(count, path.name)
        return Input(path, None, indices, count, passwords=passwords)
    source = _unlocked(path, reading.password, observer)
    count = len(source)
    indices = reading.pages.indices(count, path.name)
    if not (isinstance(output.to, Path) and (len(indices) > 1 or is_merged)):
        return Input(path, source, indices, count)
    journal = Journal(path, output.to, reading)
    recalled = journal.recall() if output.skip_existing else {}
    return Input(path, source, indices, count, journal, recalled)


def _unlocked(path: Path, password: str | None, observer: Observer) -> FileSource:
    while True:
        try:
            return open_source(path, password, in_place=True)
        except PasswordNeeded as error:
            if not (password := observer.password(error)):
                raise


def _passwords(document: Document, password: str | None, observer: Observer) -> tuple[str, ...]:
    """Collect the passwords that open a document's protected PDFs, asking where need be."""
    given: list[str] = []
    while True:
        given += [password] if password else []
        try:
            document.unlock(password)
            return tuple(given)
        except PasswordNeeded as error:
            if not (password := observer.password(error)):
                raise


def _is_our_pdf(path: Path) -> bool:
    """Whether Mirqam wrote this PDF. An earlier run's output is not an input."""
    if path.suffix.lower() != ".pdf":
        return False
    with suppress(SourceError):
        return open_source(path, in_place=True).producer() == NAME
    return False
