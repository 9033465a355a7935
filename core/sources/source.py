"""A file of page images, whatever its format: its bytes and its pages."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol

from mirqam.core.errors import Message, SourceError
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels

Polygon = tuple[tuple[int, int], ...]  # Its corners, in an image's pixels.


@dataclass(frozen=True)
class Content:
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
    if isinstance(error, FileNotFoundError | NotADirectoryError):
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
    """A file of page images, which are decoded only when asked for. Safe for several threads."""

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


@dataclass(frozen=True)
class Scan:
    """One image of a source. It holds one page, or two if it is a spread."""

    source: Source
    index: int = 0

    def image(self) -> Pixels:
        return self.source.image(self.index)

    @property
    def file_name(self) -> str:
        """The name of the file that holds the image: in an archive, of the packed file."""
        name_of = getattr(self.source, "member_name", None)
        return str(name_of(self.index)) if name_of else self.source.name

    def glyphs(self, size: tuple[int, int]) -> list[PdfGlyph]:
        """Its text layer, if it has one. `size` is the image's width and height."""
        scan = self.unpacked()
        glyphs_of = getattr(scan.source, "glyphs", None)
        return list(glyphs_of(scan.index, size)) if glyphs_of else []

    def unpacked(self) -> "Scan":
        """The same image in the packed file that holds it, or itself if it is in no archive."""
        member = getattr(self.source, "member", None)
        return member(self.index).unpacked() if member else self
