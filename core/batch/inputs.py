"""The files that a batch is given, found and opened but not yet read."""

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from mirqam.core.batch.journal import Journal
from mirqam.core.batch.naming import Output
from mirqam.core.batch.reading import Reading
from mirqam.core.batch.report import Observer
from mirqam.core.document import SUFFIX, Document
from mirqam.core.errors import PasswordNeeded, SourceError
from mirqam.core.export.atomic import identity
from mirqam.core.export.credit import NAME
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, Source, files_in, open_source


@dataclass(frozen=True)
class Input:
    path: Path
    source: Source | None  # None for a document, which is not read again.
    indices: list[int]
    count: int
    journal: Journal | None = None
    recalled: dict[int, list[bytes]] = field(default_factory=dict)  # Read by an earlier run.

    def scans(self) -> list[Scan]:
        """Those that are still to be read."""
        unread = (index for index in self.indices if index not in self.recalled)
        return [Scan(self.source, index) for index in unread] if self.source else []

    def number(self, index: int) -> int | None:
        return index + 1 if self.count > 1 else None

    def document_sheets(self) -> Iterator[Sheet]:
        with closing(Document.open(self.path, read_only=True)) as document:
            yield from document.sheets([document.leaves[index] for index in self.indices])


def files_of(path: Path, output_folder: Path | None) -> list[Path]:
    """The path itself, or a folder's scans, or its documents if it has no scans."""
    if identity(path) is None or not path.is_dir():
        return [path]
    files = files_in(path)
    if output_folder and identity(output_folder) == identity(path):
        files = [file for file in files if not _is_our_pdf(file)]
    if files := files or files_in(path, [SUFFIX]):
        return files
    raise SourceError(f"{path} holds no images or PDFs: choose the folder that they are in.")


def without_repeats(paths: Iterable[Path]) -> list[Path]:
    first: dict[Path, Path] = {}
    for path in paths:
        first.setdefault(path.parent.resolve() / path.name, path)
    return list(first.values())


def open_input(path: Path, output: Output, reading: Reading, observer: Observer) -> Input:
    source = None
    if path.suffix.lower() == SUFFIX:
        with closing(Document.open(path, read_only=True)) as document:
            count = len(document.leaves)
    else:
        source = _unlocked(path, reading.password, observer)
        count = len(source)
    indices = reading.pages.indices(count, path.name)
    if not (source and isinstance(output.to, Path) and (len(indices) > 1 or output.merge)):
        return Input(path, source, indices, count)
    journal = Journal(path, output.to, reading)
    recalled = journal.recall() if output.skip_existing else {}
    return Input(path, source, indices, count, journal, recalled)


def _unlocked(path: Path, password: str | None, observer: Observer) -> Source:
    while True:
        try:
            return open_source(path, password, in_place=True)
        except PasswordNeeded as error:
            if not (password := observer.password(error)):
                raise


def _is_our_pdf(path: Path) -> bool:
    """What an earlier run wrote beside its inputs is not an input."""
    if path.suffix.lower() != ".pdf":
        return False
    from mirqam.core.sources.pdf import PdfSource

    with suppress(SourceError):
        source = open_source(path, in_place=True)
        return isinstance(source, PdfSource) and source.producer() == NAME
    return False
