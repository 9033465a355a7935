"""ZIP and CBZ archives of pages. A file is unpacked when it is used, and never to disk."""

import json
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from mirqam.core import limits
from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources.choosing import entry_name, page_entries
from mirqam.core.sources.images import format_of
from mirqam.core.sources.source import Content, FileSource, Scan, Source, as_file_source, damaged

_ENCRYPTED = 0x1  # A bit of an entry's flags.
_FIRST_NAME = 30  # The byte at which the name of the first file starts.
_HEADER = 2**17  # Bytes that hold an image's size, even behind a camera's notes.
# Only for these does zipfile stop at the size that an entry claims.
_BOUNDED = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


class _Place(NamedTuple):
    entry: zipfile.ZipInfo
    page: int


class PackedPage(NamedTuple):
    """An entry in an excerpt's table of contents. This is a stored format."""

    file: str
    page: int
    name: str  # Of the file that it first came in.


class ArchiveSource(FileSource):
    """The pages of every image and PDF in a ZIP, in the natural order of their names."""

    is_archive = True

    def __init__(self, content: Content, open_file: Callable[[Content], Source]) -> None:
        super().__init__(content)
        self._open_file = open_file
        self._places: list[_Place] = []
        self._pdfs: set[zipfile.ZipInfo] = set()
        self._last: tuple[zipfile.ZipInfo, Source] | None = None
        with _opened(content, self.name) as archive:
            entries = page_entries(archive)
            if not entries:
                raise SourceError(
                    "{name} is not an archive of images or PDFs: choose those.", name=self.name
                )
            _check(self.name, entries)
            for entry in entries:
                self._places += [_Place(entry, n) for n in range(self._count(archive, entry))]
                limits.check_count(self.name, len(self._places))

    def __len__(self) -> int:
        return len(self._places)

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_last": None}  # It travels to a worker with every page.

    def image(self, index: int) -> Pixels:
        return self.member(index).image()

    def pdfs(self) -> Iterator[FileSource]:
        for index, (entry, page) in enumerate(self._places):
            if page == 0 and entry in self._pdfs:
                yield self.member(index).file

    def member_name(self, index: int) -> str:
        return entry_name(self._places[index].entry)

    def member(self, index: int) -> Scan:
        (entry, page), last = self._places[index], self._last
        if last is None or last[0] is not entry:
            content = Content(f"{self.name}/{entry_name(entry)}", self.member_data(index))
            last = self._last = entry, self._open_file(content)
        return Scan(last[1], page)

    def member_data(self, index: int) -> bytes:
        entry = self._places[index].entry
        name = f"{self.name}/{entry_name(entry)}"
        with _opened(self.content, name) as archive, archive.open(entry) as file:
            return file.read(entry.file_size)

    def member_place(self, index: int) -> tuple[object, int]:
        return self._places[index]

    def _count(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> int:
        """Count a packed file's pages. An unreadable file has one, so that it is reported."""
        with suppress(Exception), archive.open(entry) as file:
            data = file.read(_HEADER)
            if format_of(data) not in (None, "TIFF"):
                with suppress(SourceError):
                    return len(self._open_file(Content(entry.filename, data)))
            data += file.read(entry.file_size)
            source = as_file_source(self._open_file(Content(entry.filename, data)))
            if source.is_pdf:
                self._pdfs.add(entry)
            return len(source)
        return 1


class ExcerptSource(FileSource):
    """A ZIP that `excerpt` wrote. It has the original's page count, but images of only some."""

    MARK, CONTENTS = "mirqam-excerpt", "contents.json"  # Its first file and its last.
    is_archive = True

    def __init__(self, content: Content, open_file: Callable[[Content], Source]) -> None:
        super().__init__(content)
        self._open_file = open_file
        self._last: tuple[str, Source] | None = None
        with _opened(content, self.name) as archive:
            if any(entry.compress_type != zipfile.ZIP_STORED for entry in archive.infolist()):
                raise damaged(self.name)  # It might unpack to any size.
            contents = json.loads(archive.read(self.CONTENTS))
            self._count = int(contents["count"])
            self._pages = {int(n): PackedPage(*page) for n, page in contents["pages"].items()}
        limits.check_count(self.name, self._count)

    @classmethod
    def is_excerpt(cls, content: Content) -> bool:
        return content.read(_FIRST_NAME + len(cls.MARK))[_FIRST_NAME:] == cls.MARK.encode()

    def __len__(self) -> int:
        return self._count

    def image(self, index: int) -> Pixels:
        return self.member(index).image()

    def member_name(self, index: int) -> str:
        return self._pages[index].name if index in self._pages else self.name

    def member(self, index: int) -> Scan:
        if index not in self._pages:
            raise damaged(self.content.page_name(range(self._count)[index], self._count))
        (file, page, name), last = self._pages[index], self._last
        if last is None or last[0] != file:
            last = self._last = file, self._open_file(Content(name, self.member_data(index)))
        return Scan(last[1], page)

    def member_data(self, index: int) -> bytes:
        with _opened(self.content, self.name) as archive:
            return archive.read(self._pages[index].file)

    def member_place(self, index: int) -> tuple[object, int] | None:
        return self._pages[index][:2] if index in self._pages else None


@contextmanager
def _opened(content: Content, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with content.open() as file, zipfile.ZipFile(file) as archive:
            yield archive
    except MirqamError:
        raise
    except Exception as error:  # zipfile and zlib raise many kinds.
        raise damaged(name) from error


def _check(name: str, entries: list[zipfile.ZipInfo]) -> None:
    """Refuse an archive that is too large, protected, or packed in a rare way."""
    limits.check_count(name, len(entries))
    limits.check_unpacked(name, [entry.file_size for entry in entries])
    if any(entry.flag_bits & _ENCRYPTED for entry in entries):
        raise SourceError("{name} has a password: unpack it, and open the folder.", name=name)
    if any(entry.compress_type not in _BOUNDED for entry in entries):
        raise SourceError(
            "{name} is packed in a rare way: unpack it, and open the folder.", name=name
        )
