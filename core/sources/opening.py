"""Opens a file as a source."""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from mirqam.core.errors import SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources.source import Source


class ImageSource:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self._data = data

    def __len__(self) -> int:
        return 1

    def image(self, index: int) -> Pixels:
        try:
            image = Image.open(io.BytesIO(self._data))
            return np.asarray(image.convert("L" if image.mode in ("1", "L") else "RGB"))
        except OSError as error:
            raise SourceError(f"{self.name} is not an image that Mirqam can read.") from error

    def data(self) -> bytes:
        return self._data


def open_source(path: Path | str, password: str | None = None) -> Source:
    return source_from_bytes(Path(path).name, Path(path).read_bytes(), password)


def source_from_bytes(name: str, data: bytes, password: str | None = None) -> Source:
    return ImageSource(name, data)
