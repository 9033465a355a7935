"""TIFFs of 16 bits or more in the layouts that Pillow refuses or misreads."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import tifffile
from PIL import Image

from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources import limits, metadata
from mirqam.core.sources.content import Content, damaged
from mirqam.core.sources.pixels import eight_bits, plain_pixels, upright

# By photometric interpretation and the number of samples.
_MODES = {(0, 1): "L", (1, 1): "L", (1, 2): "LA", (2, 3): "RGB", (2, 4): "RGBA", (5, 4): "CMYK"}

logging.getLogger("tifffile").addHandler(logging.NullHandler())


class DeepTiffSource:
    def __init__(self, content: Content) -> None:
        self.name = content.name
        self._content = content
        with self._opened(self.name) as pages:
            self._count = len(pages)
            if pages[0].bitspersample < 16:
                raise damaged(self.name)
        limits.check_count(self.name, self._count)

    def __len__(self) -> int:
        return self._count

    def data(self) -> bytes:
        return self._content.read()

    def image(self, index: int) -> Pixels:
        name = self._content.page_name(range(self._count)[index], self._count)
        with self._opened(name) as pages:
            page = pages[index]
            size = page.imagewidth, page.imagelength
            limits.check_size(name, *size)
            mode = _MODES.get((page.photometric, page.samplesperpixel))
            if not mode or page.compression not in tifffile.TIFF.DECOMPRESSORS:
                raise SourceError(f"{name} is a rare kind of TIFF: save it again with 8 bits.")
            planes = eight_bits(page.asarray(squeeze=False))
            values = np.moveaxis(planes, 0, -1) if page.photometric else 255 - planes
            image = Image.frombytes(mode, size, values.tobytes())
            return upright(plain_pixels(image), page.tags.valueof(metadata.ORIENTATION, 1))

    @contextmanager
    def _opened(self, name: str) -> Iterator[Any]:
        try:
            with self._content.open() as file, tifffile.TiffFile(file) as tiff:
                yield tiff.pages
        except MirqamError:
            raise
        except Exception as error:
            raise damaged(name) from error
