"""Image files, with one page or many."""

import importlib
import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache

import numpy as np
from PIL import Image

from mirqam.core import limits
from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources import metadata, tiff
from mirqam.core.sources.pixels import plain_pixels, upright
from mirqam.core.sources.source import Content, FileSource, Jpeg, damaged

# Pillow's name for each format, and its plug-in. Formats that run outside programs, such as EPS,
# are never tried. A plug-in is loaded only when those before it have refused the file.
_PLUGINS = {
    "PNG": "Png",
    "JPEG": "Jpeg",
    "TIFF": "Tiff",
    "BMP": "Bmp",
    "WEBP": "WebP",
    "JPEG2000": "Jpeg2K",
    "GIF": "Gif",
    "PPM": "Ppm",
    "AVIF": "Avif",
    "HEIF": "",
}
_BITS, _STRIP_OFFSETS, _PLANAR, _TILE_OFFSETS = 258, 273, 284, 324  # TIFF tags.
_STRIP_LENGTHS, _TILE_LENGTHS, _EXIF, _EXPOSURE = 279, 325, 34665, 33434

# For cutting a very long image into pages, in pixels.
_PAGE_HEIGHT = 8000
_REACH = 600  # How far a cut may move to find a blank.
_BLANK_ROWS = 25  # A blank so high lies between lines, and not between a letter and its dots.
_EDGE = 24  # In grey levels, between neighbouring pixels.

# Pillow's own limit is below an A2 sheet at 600 dpi, and its warnings are about metadata.
if Image.MAX_IMAGE_PIXELS is not None:
    Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, limits.MAX_PIXELS)
warnings.filterwarnings("ignore", module=r"PIL\.")


class ImageSource(FileSource):
    """An image file that Pillow reads. A TIFF or a very long image has several pages."""

    def __init__(self, content: Content) -> None:
        super().__init__(content)
        kind = format_of(content.read(64))
        if kind is None:
            raise SourceError(
                "{name} is not an image or PDF that Mirqam can read: save it as PNG, JPEG, TIFF "
                "or PDF.",
                name=self.name,
            )
        self.format = kind
        self._frames, self._is_long = [tiff.Directory(0, 0)], False
        with self._opened(self.name) as image:
            if image.format == "HEIF":
                self.format = "HEIF"
            if kind == "TIFF":
                if _is_in_deep_planes(image):
                    raise damaged(self.name)  # Pillow would read noise, and not say so.
                with content.open() as file:
                    self._frames = tiff.find_pages(file, self.name)
            else:  # Further frames are animation, previews or depth maps.
                self._is_long = _is_long(image)
                self._check_size(self.name, *image.size)
                if self._is_long:
                    self._frames *= page_count(image.height)
        self.is_lossy = self.format in ("HEIF", "AVIF", "WEBP")

    def __len__(self) -> int:
        return len(self._frames)

    def image(self, index: int) -> Pixels:
        if self._is_long:
            with self._page(index) as image:
                return cut_page(plain_pixels(image), range(len(self))[index])
        with self._page(index) as image:
            if image.info.get("compression") == "webp":  # Pillow's libtiff is built without it.
                from mirqam.core.sources.rare_tiff import read_frame

                return read_frame(self.content, self._frames[index].number, self._name(index))
            aspect, turn = metadata.pixel_aspect(image), 1
            if self.format == "TIFF":  # Pillow turns these as it loads them.
                aspect **= -1 if image.getexif().get(metadata.ORIENTATION) in (5, 6, 7, 8) else 1
            with tiff.quietly() if self.format == "TIFF" else nullcontext():
                image.load()
            if self.format not in ("TIFF", "HEIF"):
                turn = metadata.orientation(image)
            pixels = plain_pixels(image)
        if aspect != 1:
            height, width = pixels.shape[:2]
            size = round(width / min(aspect, 1)), round(height * max(aspect, 1))
            limits.check_size(self.name, *size)
            pixels = np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.BICUBIC))
        return upright(pixels, turn)

    def dpi(self, index: int) -> float | None:
        with self._page(index) as image:
            claim = metadata.resolution(image)
        return max(claim) if claim else None

    def jpeg(self, index: int) -> Jpeg | None:
        if self.format not in ("JPEG", "JPEG2000", "TIFF") or self._is_long:
            return None
        with self._page(index) as image:
            if self.format == "TIFF":
                with self.content.open() as file:
                    return tiff.joined_jpeg(file, image)
            turn, profile = metadata.orientation(image), image.info.get("icc_profile")
            return Jpeg(self.data(), image.size, image.mode, turn, profile)

    def compressed_size(self, index: int) -> int:
        with self._page(index) as image:
            if "jpeg" in image.info.get("compression", ""):
                tags = getattr(image, "tag_v2", {})
                return sum(tags.get(_STRIP_LENGTHS) or tags.get(_TILE_LENGTHS) or ())
        return self.content.size // len(self) if self.format == "JPEG2000" else 0

    def is_from_camera(self) -> bool:
        with self._page(0) as image, suppress(Exception):  # Metadata is often broken.
            return image.format != "PNG" and _EXPOSURE in image.getexif().get_ifd(_EXIF)
        return False

    def _name(self, index: int) -> str:
        return self.content.page_name(index, len(self))

    def _check_size(self, name: str, width: int, height: int) -> None:
        limits.check_size(name, width, height, is_cut=self._is_long)

    @contextmanager
    def _page(self, index: int) -> Iterator[Image.Image]:
        frame, name = self._frames[index], self._name(index)
        with self._opened(name, frame) as image:
            if self.format == "TIFF" and _last_strip(image) > self.content.size:
                raise damaged(name)
            self._check_size(name, *image.size)
            yield image

    @contextmanager
    def _opened(self, name: str, frame: tiff.Directory | None = None) -> Iterator[Image.Image]:
        """Open the image, or one page of a TIFF. Any failure meanwhile becomes a `SourceError`."""
        # AVIF and HEIF files may begin alike.
        formats = ["AVIF", "HEIF"] if self.format == "AVIF" else [self.format]
        for kind in formats:
            _load_plugin(kind)
        try:
            with self.content.open() as file:
                try:
                    image: Image.Image = Image.open(file, formats=formats)
                except Exception:
                    if self.format != "JPEG":
                        raise
                    image = _open_without_metadata(self.data())
                if frame and frame.number:
                    image = tiff.open_page(file, frame, image)
                yield image
        except MirqamError:
            raise
        except Image.DecompressionBombError as error:
            raise limits.too_large(name) from error
        except MemoryError as error:
            raise SourceError(
                "{name} does not fit in memory: close other programs.", name=name
            ) from error
        except Exception as error:  # Decoders raise every kind of error on broken files.
            raise damaged(name) from error


def format_of(start: bytes) -> str | None:
    """Pillow's name for the format of a file that begins with these bytes."""
    for kind in _PLUGINS:
        _load_plugin(kind)
        accepts = Image.OPEN[kind][1]
        if accepts and accepts(start) is True:  # A string says why the format cannot be read.
            return kind
    return None


@cache
def _load_plugin(kind: str) -> None:
    if kind == "HEIF":
        importlib.import_module("pi_heif").register_heif_opener()
    else:
        importlib.import_module(f"PIL.{_PLUGINS[kind]}ImagePlugin")


def _is_long(image: Image.Image) -> bool:
    return image.height > limits.MAX_SIDE and metadata.orientation(image) == 1


def _is_in_deep_planes(image: Image.Image) -> bool:
    tags = getattr(image, "tag_v2", {})
    in_planes = tags.get(_PLANAR) == 2 and len(image.getbands()) > 1
    return in_planes and max(tags.get(_BITS, [1])) > 8 and image.info["compression"] == "raw"


def _last_strip(image: Image.Image) -> int:
    """The offset of a TIFF page's last strip. Lengths are too often overstated to be checked."""
    tags = getattr(image, "tag_v2", {})
    return int(max(tags.get(_STRIP_OFFSETS) or tags.get(_TILE_OFFSETS) or [0]))


def _open_without_metadata(jpeg: bytes) -> Image.Image:
    """Open a JPEG whose metadata is so broken that Pillow refuses the picture too."""
    kept, exif, place = [jpeg[:2]], b"", 2
    while jpeg[place] == 0xFF and jpeg[place + 1] != 0xDA:
        end = place + 2 + int.from_bytes(jpeg[place + 2 : place + 4], "big")
        if jpeg[place + 4 : place + 8] == b"Exif":
            exif = exif or jpeg[place + 4 : end]
        if not 0xE0 <= jpeg[place + 1] <= 0xED:
            kept.append(jpeg[place:end])
        place = end
    image = Image.open(io.BytesIO(b"".join([*kept, jpeg[place:]])), formats=["JPEG"])
    image.info["exif"] = exif
    return image


def page_count(height: int) -> int:
    """How many pages a very long image is cut into."""
    return math.ceil(height / _PAGE_HEIGHT)


def cut_page(pixels: Pixels, index: int) -> Pixels:
    """One page of a very long image."""
    return pixels[_cut(pixels, index) : _cut(pixels, index + 1)].copy()


def _cut(pixels: Pixels, number: int) -> int:
    """The row at which a page of a long image begins: the blankest one near an even cut."""
    height, count = len(pixels), page_count(len(pixels))
    even = height * number // count
    if number in (0, count):
        return even
    band = pixels[even - _REACH : even + _REACH].astype(np.int16)
    edges = (np.abs(np.diff(band, axis=1)) > _EDGE).reshape(len(band), -1).sum(axis=1)
    around = np.convolve(edges, np.ones(_BLANK_ROWS, int), "valid")
    own = edges[_BLANK_ROWS // 2 : -(_BLANK_ROWS // 2)]
    return even - _REACH + _BLANK_ROWS // 2 + int((around + _BLANK_ROWS * own).argmin())
