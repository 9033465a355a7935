"""A file's bytes, held in memory or left on disk."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from mirqam.core.errors import SourceError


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
        """For the start of a message."""
        return self.name if count == 1 else f"Page {index + 1} of {self.name}"


def unreadable(path: Path, error: OSError) -> SourceError:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return SourceError(f"{path} does not exist: check its name and folder.")
    if isinstance(error, IsADirectoryError):
        return SourceError(f"{path} is a folder: choose a file in it.")
    return SourceError(f"{path} cannot be opened ({error.strerror}): check that you may read it.")


def damaged(name: str) -> SourceError:
    return SourceError(f"{name} is damaged or cut short: copy or scan it again.")
