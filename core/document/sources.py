"""Stand-ins for the source files of a document, where the real one is not at hand."""

from dataclasses import dataclass
from pathlib import Path

from mirqam.core.errors import MirqamError
from mirqam.core.image import Pixels
from mirqam.core.sources import Source, open_source


@dataclass
class SourceOnDisk:
    """Holds neither memory nor an open file, so a folder may have thousands."""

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
        return open_source(self.path, in_place=True)

    def image(self, index: int) -> Pixels:
        return self.opened().image(index)

    def data(self) -> bytes:
        return self.opened().data()


@dataclass
class LostSource:
    """It fails only those who need its images, so its pages' text can still be exported."""

    name: str
    count: int
    error: MirqamError

    def __len__(self) -> int:
        return self.count

    def image(self, index: int) -> Pixels:
        raise self.error

    def data(self) -> bytes:
        raise self.error
