"""A file of page images, whatever its format."""

from dataclasses import dataclass
from typing import Protocol

from mirqam.core.image import Pixels


class Source(Protocol):
    """Safe to use from several threads. Images are decoded only when asked for."""

    name: str

    def __len__(self) -> int: ...

    def image(self, index: int) -> Pixels:
        """Upright, with square pixels and no transparency. Always the same for the same file."""

    def data(self) -> bytes:
        """The file's bytes, from which `source_from_bytes` opens it again with no password."""


@dataclass(frozen=True)
class Scan:
    """One image of a source. It holds one page, or two if it is a spread."""

    source: Source
    index: int = 0

    def image(self) -> Pixels:
        return self.source.image(self.index)

    @property
    def file_name(self) -> str:
        """Of the file that holds the image: in an archive, of the packed one."""
        name_of = getattr(self.source, "member_name", None)
        return str(name_of(self.index)) if name_of else self.source.name

    def unpacked(self) -> "Scan":
        """The same image in the file that holds it, for what only its own format can tell."""
        member = getattr(self.source, "member", None)
        return member(self.index).unpacked() if member else self
