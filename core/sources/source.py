"""A file of page images, whatever its format: its bytes and its pages."""

from __future__ import annotations

import errno
import io
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Protocol

from mirqam.core.errors import Message, SourceError
from mirqam.core.geometry import Box

if TYPE_CHECKING:  # It would bring OpenCV into the start-up of the command line.
    from mirqam.core.image import Pixels

Polygon = tuple[tuple[int, int], ...]  # Its corners, in an image's pixels.


@dataclass(frozen=True)
class Content:
    """A file's name and its bytes, which are in memory or on disk."""

    name: str
    place: bytes | Path = field(repr=False)

    def open(self) -> BinaryIO:
        if isinstance(self.place, bytes):
            return io.BytesIO(self.place)
        try:
            return self.place.open("rb")
        except OSError as error:
            raise unreadable(self.place, error) from error

    def read(self, count: int = -1) -> bytes:
        with self.open() as file:
            return file.read(count)

    @property
    def size(self) -> int:
        with self.open() as file:
            return file.seek(0, io.SEEK_END)

    def page_name(self, index: int, count: int) -> str:
        """Name a page for the start of a message. A file's only page goes by the file's name."""
        page = Message("Page {number} of {name}", number=index + 1, name=self.name)
        return self.name if count == 1 else page


def unreadable(path: Path, error: OSError) -> SourceError:
    # To Windows, a name that no file can have, such as `*.png`, is an invalid argument.
    impossible = error.errno == errno.EINVAL and not os.path.lexists(path)
    if impossible or isinstance(error, FileNotFoundError | NotADirectoryError):
        return SourceError("{path} does not exist: check its name and folder.", path=path)
    if isinstance(error, IsADirectoryError):
        return SourceError("{path} is a folder: choose a file in it.", path=path)
    return SourceError(
        "{path} cannot be opened ({reason}): check that you may read it.",
        path=path,
        reason=error.strerror,
    )


def damaged(name: str) -> SourceError:
    return SourceError("{name} is damaged or cut short: copy or scan it again.", name=name)


class Source(Protocol):
    """A file of page images, which are decoded only when asked for. Safe for several threads.

    This is all that a program's own source needs.
    """

    name: str

    def __len__(self) -> int: ...

    def image(self, index: int) -> Pixels:
        """One page: upright, with square pixels and no transparency, and the same every time."""

    def data(self) -> bytes:
        """The file's bytes, from which `source_from_bytes` opens it again with no password."""


class PdfGlyph(NamedTuple):
    """A piece of the text that a PDF holds beside its picture, in that picture's pixels."""

    text: str  # U+FFFD where it is given no meaning.
    origin: tuple[float, float]
    ahead: tuple[float, float]  # One em further along the baseline.
    advance: float  # In ems, or to the end of its ink if that is further.
    box: Box
    font: int
    shape: tuple[int, int]  # Tells apart the glyphs of a font that have one meaning.
    hidden: bool  # The page does not show it: it is covered, clipped or invisible.


class Jpeg(NamedTuple):
    """A JPEG or JPEG 2000 file as it is stored, before it is turned upright."""

    data: bytes
    size: tuple[int, int]
    mode: str
    orientation: int
    colour_profile: bytes | None


class FileSource(ABC):
    """A source as the stages use it. Mirqam's own derive from this, and add what they have."""

    password: str | None = None  # Set only if the file needs it.
    is_pdf = False
    is_archive = False
    is_lossy = False  # Whether its format is one of those for photographs, other than JPEG.

    def __init__(self, content: Content) -> None:
        self.name = content.name
        self.content = content  # The file as it came: a protected PDF is still encrypted.

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def image(self, index: int) -> Pixels: ...

    def data(self) -> bytes:
        return self.content.read()

    def glyphs(self, index: int, size: tuple[int, int]) -> list[PdfGlyph]:
        """A page's text layer, placed on an image of this width and height."""
        return []

    def dpi(self, index: int) -> float | None:
        """The resolution that the file claims for the pixels of `image`, if it claims any."""
        return None

    def jpeg(self, index: int) -> Jpeg | None:
        """A page as it is stored, if that is JPEG or JPEG 2000."""
        return None

    def compressed_size(self, index: int) -> int:
        """The bytes that a page takes as JPEG or JPEG 2000, in any layout; 0 if it is neither."""
        return 0

    def is_from_camera(self) -> bool:
        return False

    def producer(self) -> str:
        """The program that wrote the file, if it is a PDF that says so."""
        return ""

    def pdfs(self) -> Iterator[FileSource]:
        """The file itself if it is a PDF, or the PDFs that are packed in it."""
        if self.is_pdf:
            yield self

    def member(self, index: int) -> Scan | None:
        """In an archive, the same page in the packed file that holds it."""
        return None

    def member_name(self, index: int) -> str:
        """The name of the file that holds a page: this one, or a file that is packed in it."""
        return self.name

    def member_data(self, index: int) -> bytes:
        """The bytes of the file that holds a page."""
        return self.data()

    def member_place(self, index: int) -> tuple[object, int] | None:
        """A key for the file that holds a page, and the page's index there. None if it is gone."""
        return self.name, index


class _Borrowed(FileSource):
    def __init__(self, source: Source) -> None:
        self.name, self._source = source.name, source

    @cached_property
    def content(self) -> Content:  # type: ignore[override]
        return Content(self.name, self._source.data())

    def __len__(self) -> int:
        return len(self._source)

    def image(self, index: int) -> Pixels:
        return self._source.image(index)


def as_file_source(source: Source) -> FileSource:
    """Give a program's own source the defaults of a `FileSource`."""
    return source if isinstance(source, FileSource) else _Borrowed(source)


@dataclass(frozen=True)
class Scan:
    """One image of a source. It holds one page, or two if it is a spread."""

    source: Source
    index: int = 0

    def image(self) -> Pixels:
        return self.source.image(self.index)

    @property
    def file(self) -> FileSource:
        """Its source, with all the members that the stages ask for."""
        return as_file_source(self.source)

    @property
    def file_name(self) -> str:
        """The name of the file that holds the image: in an archive, of the packed file."""
        return self.file.member_name(self.index)

    def glyphs(self, size: tuple[int, int]) -> list[PdfGlyph]:
        """Its text layer, if it has one. `size` is the image's width and height."""
        scan = self.unpacked()
        return scan.file.glyphs(scan.index, size)

    def unpacked(self) -> Scan:
        """The same image in the packed file that holds it, or itself if it is in no archive."""
        member = self.file.member(self.index)
        return member.unpacked() if member else self
