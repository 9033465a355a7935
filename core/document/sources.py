"""The source files of a document: which pages of each it keeps, and stand-ins for absent ones."""

import hashlib
import json
import tempfile
import threading
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

from mirqam.core.document.stored_page import StoredPage
from mirqam.core.errors import MirqamError
from mirqam.core.image import Pixels
from mirqam.core.sources import Source, open_source, source_from_bytes
from mirqam.core.sources.opening import open_unchecked
from mirqam.core.sources.source import Polygon, as_file_source

# Some pages of a source: the index of each, with the areas of its image that are left out.
KeptPages = Mapping[int, frozenset[Polygon]]


def pages_used(stored_pages: Iterable[StoredPage]) -> dict[int, KeptPages]:
    """For each source, the images that these pages show."""
    used: dict[int, dict[int, frozenset[Polygon]]] = {}
    for stored in stored_pages:
        pages, erased = used.setdefault(stored.source, {}), frozenset(stored.erased)
        pages[stored.index] = pages.get(stored.index, erased) & erased
    return dict(used)


def includes(pages: KeptPages, others: KeptPages) -> bool:
    """Whether `pages` has every pixel that `others` has."""
    return all(index in pages and pages[index] <= erased for index, erased in others.items())


def union(pages: KeptPages, others: KeptPages) -> KeptPages:
    both = {index: pages[index] & others[index] for index in pages.keys() & others.keys()}
    return {**pages, **others, **both}


def all_pages(source: Source) -> KeptPages:
    return dict.fromkeys(range(len(source)), frozenset())


class SourceFacts(NamedTuple):
    """What is known of a stored source without opening it."""

    digest: str  # Of the whole file, as it was added.
    protected: bool  # It needs a password.
    pages: KeptPages  # Those that it still holds.

    def to_json(self) -> str:
        pages = {index: sorted(erased) for index, erased in self.pages.items()}
        return json.dumps({"digest": self.digest, "protected": self.protected, "pages": pages})

    @classmethod
    def from_json(cls, text: str) -> "SourceFacts":
        stored = json.loads(text)
        pages = {
            int(index): frozenset(tuple(map(tuple, area)) for area in erased)
            for index, erased in dict(stored["pages"]).items()
        }
        return cls(str(stored["digest"]), bool(stored["protected"]), pages)


class SourceFile(NamedTuple):
    """The bytes that a document stores for a source. Formats 1 and 2 recorded no facts."""

    data: bytes
    facts: SourceFacts | None

    @classmethod
    def of(cls, source: Source) -> "SourceFile":
        """The whole of a source. A protected PDF is taken as it is, since `data` decrypts it."""
        file = as_file_source(source)
        data = file.content.read() if file.password else file.data()
        return cls(data, SourceFacts(digest_of(data), bool(file.password), all_pages(source)))

    def cut_to(self, wanted: KeptPages, name: str, password: str | None) -> "SourceFile":
        """A copy with only the `wanted` pages. It has the same bytes if all are wanted."""
        facts = self.facts or SourceFile.of(source_from_bytes(name, self.data)).facts
        assert facts
        if includes(wanted, facts.pages):
            return SourceFile(self.data, facts)
        from mirqam.core.sources.excerpt import excerpt

        kept = {index: wanted[index] | had for index, had in facts.pages.items() if index in wanted}
        to_erase = {index: areas - facts.pages[index] for index, areas in kept.items()}
        data = excerpt(source_from_bytes(name, self.data, password), to_erase)
        return SourceFile(data, facts._replace(pages=kept))


def digest_of(data: bytes) -> str:
    return hashlib.sha1(data).hexdigest()


class Originals:
    """Sources as they were before pages were taken out of them, for Undo.

    They wait in a temporary file with no name, which the system deletes even after a crash.
    """

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._kept: dict[int, tuple[bytes | range, SourceFacts | None]] = {}
        self._lock = threading.Lock()

    def __contains__(self, key: int) -> bool:
        return key in self._kept

    def keep(self, key: int, file: SourceFile) -> None:
        """Keep a source, unless an earlier copy is kept: later ones hold less."""
        with self._lock:
            if key in self._kept:
                return
            self._kept[key] = file
            with suppress(OSError):  # With no room on the disk, it stays in memory.
                self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
                start = self._file.seek(0, 2)
                self._file.write(file.data)
                self._file.flush()
                self._kept[key] = range(start, start + len(file.data)), file.facts

    def get(self, key: int) -> SourceFile:
        with self._lock:
            place, facts = self._kept[key]
            if isinstance(place, range):
                assert self._file
                self._file.seek(place.start)
                place = self._file.read(len(place))
            return SourceFile(place, facts)

    def close(self) -> None:
        with self._lock, suppress(OSError):
            self._kept = {}
            if self._file:
                self._file.close()


@dataclass
class SourceOnDisk:
    """A source that is opened anew for each use, so that a folder may have thousands."""

    path: Path
    name: str
    count: int

    @classmethod
    def of(cls, path: Path) -> "SourceOnDisk":
        source = open_source(path, in_place=True)
        return cls(path.absolute(), source.name, len(source))

    def __len__(self) -> int:
        return self.count

    def opened(self) -> Source:
        return open_unchecked(self.path, in_place=True)

    def image(self, index: int) -> Pixels:
        return self.opened().image(index)

    def data(self) -> bytes:
        return self.opened().data()


@dataclass
class LostSource:
    """Stands in for an unreadable source. Only asking for an image fails, so text still exports."""

    name: str
    count: int
    error: MirqamError

    def __len__(self) -> int:
        return self.count

    def image(self, index: int) -> Pixels:
        raise self.error

    def data(self) -> bytes:
        raise self.error
