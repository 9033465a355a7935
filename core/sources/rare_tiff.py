"""TIFFs that Pillow refuses or misreads: deep ones, and those in a compression that it lacks."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import tifffile
from PIL import Image, ImageOps

from mirqam.core import limits
from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources import metadata
from mirqam.core.sources.pixels import eight_bits, plain_pixels, upright
from mirqam.core.sources.source import Content, FileSource, damaged

# By photometric interpretation and the number of samples.
_MODES = {(0, 1): "L", (1, 1): "L", (1, 2): "LA", (2, 3): "RGB", (2, 4): "RGBA", (5, 4): "CMYK"}
_INTERLEAVED, _WHITE_IS_ZERO = 1, 0
# Compressions in which each strip or tile is an image file of its own.
_EMBEDDED = {50001: "WEBP", 34927: "WEBP", 34933: "PNG", 34712: "JPEG2000", 33005: "JPEG2000"}
_RARE = (*_EMBEDDED, 50002, 52546, 34934, 22610, 34887)  # With JPEG XL, JPEG XR and LERC.

logging.getLogger("tifffile").addHandler(logging.NullHandler())


class RareTiffSource(FileSource):
    """A TIFF that is read with tifffile."""

    def __init__(self, content: Content) -> None:
        super().__init__(content)
        with _opened(content, self.name) as pages:
            self._count = len(pages)
            if pages[0].bitspersample < 16 and pages[0].compression not in _RARE:
                raise damaged(self.name)
        limits.check_count(self.name, self._count)

    def __len__(self) -> int:
        return self._count

    def image(self, index: int) -> Pixels:
        name = self.content.page_name(range(self._count)[index], self._count)
        return read_frame(self.content, index, name)


def read_frame(content: Content, frame: int, name: str) -> Pixels:
    with _opened(content, name) as pages:
        page = pages[frame]
        limits.check_size(name, page.imagewidth, page.imagelength)
        embedded = page.compression in _EMBEDDED and page.planarconfig == _INTERLEAVED
        image = _pasted(page, name) if embedded else _decoded(page, name)
        return upright(plain_pixels(image), page.tags.valueof(metadata.ORIENTATION, 1))


@contextmanager
def _opened(content: Content, name: str) -> Iterator[Any]:
    try:
        with content.open() as file, tifffile.TiffFile(file) as tiff:
            yield tiff.pages
    except MirqamError:
        raise
    except Exception as error:
        raise damaged(name) from error


def _decoded(page: Any, name: str) -> Image.Image:
    mode = _MODES.get((page.photometric, page.samplesperpixel))
    if not mode or page.compression not in tifffile.TIFF.DECOMPRESSORS:
        raise SourceError(
            "{name} is a rare kind of TIFF: save it again with 8 bits and LZW.", name=name
        )
    planes = eight_bits(page.asarray(squeeze=False))
    values = np.moveaxis(planes, 0, -1) if page.photometric else 255 - planes
    return Image.frombytes(mode, (page.imagewidth, page.imagelength), values.tobytes())


def _pasted(page: Any, name: str) -> Image.Image:
    """Put a page together from strips or tiles that Pillow can open one by one."""
    width = page.tilewidth if page.is_tiled else page.imagewidth
    height = page.tilelength if page.is_tiled else page.rowsperstrip
    mode = "RGBA" if page.samplesperpixel in (2, 4) else "RGB" if page.samplesperpixel > 1 else "L"
    image = Image.new(mode, (page.imagewidth, page.imagelength), "white")
    segments = page.parent.filehandle.read_segments(page.dataoffsets, page.databytecounts)
    for data, number in segments:
        if data:  # A blank tile may be left out.
            part = Image.open(io.BytesIO(data), formats=[_EMBEDDED[page.compression]])
            limits.check_size(name, *part.size)
            row, column = divmod(number, -(-page.imagewidth // width))
            plain = part if mode == "RGBA" else Image.fromarray(plain_pixels(part))
            image.paste(plain.convert(mode), (column * width, row * height))
    return ImageOps.invert(image.convert("L")) if page.photometric == _WHITE_IS_ZERO else image
