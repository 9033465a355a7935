"""A file's bytes, held in memory or left on disk."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from mirqam.core.errors import Message, SourceError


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
