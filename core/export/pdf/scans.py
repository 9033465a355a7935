"""The PDF page that shows a scan, and where the scan's pixels lie on it."""

import io
import math
import struct
from typing import Any, NamedTuple

import numpy as np
import pikepdf
from numpy.typing import NDArray
from pikepdf import Dictionary, Name
from PIL import Image

from mirqam.core.errors import SourceError
from mirqam.core.export.pdf.old_text import resources
from mirqam.core.image import Pixels
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan
from mirqam.core.sources.source import Jpeg

Matrix = NDArray[np.float64]  # 3 × 3, applied to columns.
Rectangle = tuple[float, float, float, float]  # Left, bottom, right, top.

_A4_HEIGHT = 841.9
_SCREEN_DPI = 100  # Cameras and screenshots claim 72 or 96, whatever they show.
_LIKELY_INCHES = (3, 50)
_STRIP_OFFSETS, _STRIP_LENGTHS = 273, 279  # TIFF tags.
_SPACES = {"L": Name.DeviceGray, "RGB": Name.DeviceRGB, "CMYK": Name.DeviceCMYK}
# For each EXIF orientation, the map of the unit square that turns the stored image upright.
_UPRIGHT = {
    1: (1, 0, 0, 1, 0, 0),
    2: (-1, 0, 0, 1, 1, 0),
    3: (-1, 0, 0, -1, 1, 1),
    4: (1, 0, 0, -1, 0, 1),
    5: (0, -1, -1, 0, 1, 1),
    6: (0, -1, 1, 0, 0, 1),
    7: (0, 1, 1, 0, 0, 0),
    8: (0, 1, -1, 0, 1, 0),
}


class VisibleArea(NamedTuple):
    """The part of a page that is shown, and its clockwise turn in degrees."""

    box: Rectangle
    turn: int

    @classmethod
    def of(cls, page: pikepdf.Page) -> "VisibleArea":
        media = _rectangle(page.obj.get(Name.MediaBox)) or (0, 0, 612, 792)
        crop = _rectangle(page.obj.get(Name.CropBox)) or media
        left, bottom = max(media[0], crop[0]), max(media[1], crop[1])
        right, top = min(media[2], crop[2]), min(media[3], crop[3])
        box = (left, bottom, right, top) if left < right and bottom < top else media
        return cls(box, int(float(page.obj.get(Name.Rotate, 0)) / 90) % 4 * 90)

    def from_pixels(self, size: tuple[int, int]) -> Matrix:
        left, bottom, right, top = self.box
        corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
        origin, across, _, down = np.roll(np.array(corners, float), self.turn // 90, axis=0)
        axes = np.column_stack([(across - origin) / size[0], (down - origin) / size[1], origin])
        return np.vstack([axes, [0, 0, 1]])


def image_page(pdf: pikepdf.Pdf, sheet: Sheet) -> pikepdf.Page:
    """Make a page that shows an image, not yet added to `pdf`. A JPEG goes in byte for byte."""
    source, turn = sheet.scan.file, 1
    try:
        dpi, jpeg = source.dpi(sheet.scan.index), source.jpeg()
        if jpeg and jpeg.mode in _SPACES:
            image, turn = _jpeg(pdf, jpeg), jpeg.orientation
        else:
            image = _encoded(pdf, sheet.scan.image(), lossy=source.is_lossy)
    except SourceError:
        if sheet.page.zones:
            raise
        image, dpi = _encoded(pdf, np.full((1, 1), 255, np.uint8)), None  # It keeps its place.
    width, height = _page_size(sheet.page.frame.source_size, dpi)
    content = f"q {width:.4f} 0 0 {height:.4f} 0 0 cm {' '.join(map(str, _UPRIGHT[turn]))} cm"
    page = Dictionary(
        Type=Name.Page,
        MediaBox=[0, 0, round(width, 4), round(height, 4)],
        Resources=Dictionary(XObject=Dictionary(Scan=image)),
        Contents=pdf.make_stream(f"{content} /Scan Do Q".encode()),
    )
    return pikepdf.Page(pdf.make_indirect(page))


class Redrawable:
    """A page of a PDF whose own content can be replaced, also after text is laid over it."""

    def __init__(self, pdf: pikepdf.Pdf, page: pikepdf.Page, scan: Scan) -> None:
        self._pdf, self._page, self._scan = pdf, page, scan
        self._area, self._content = VisibleArea.of(page), page.obj.Contents

    def redraw(self) -> None:
        """Replace the content by the picture of it that was read."""
        pixels, page = self._scan.image(), self._page.obj
        lossy = any(_is_photograph(one, pixels) for _, one in resources(page, "/XObject").items())
        upside_down = [[1, 0, 0], [0, -1, 1], [0, 0, 1]]  # An image's first row is at its top.
        matrix = self._area.from_pixels((1, 1)) @ upside_down
        page.Resources = Dictionary(XObject=Dictionary(Scan=_encoded(self._pdf, pixels, lossy)))
        self._content.write(f"q {cm(matrix)} /Scan Do Q".encode())


def cm(matrix: Matrix) -> str:
    """The operator that applies a matrix."""
    return " ".join(f"{value:.6f}" for value in matrix[:2].T.ravel()) + " cm"


def _is_photograph(image: Any, page: Pixels) -> bool:
    """Whether it is a JPEG that makes up much of the page."""
    if not isinstance(image, pikepdf.Stream):
        return False
    is_large = 4 * pixel_count(image) > page.shape[0] * page.shape[1]
    return is_large and any(name in repr(image.get(Name.Filter)) for name in ("DCT", "JPX"))


def pixel_count(image: Any) -> int:
    sides = [image.get(side) for side in (Name.Width, Name.Height)]
    return math.prod(side if isinstance(side, int) else 0 for side in sides)


def _page_size(size: tuple[int, int], dpi: float | None) -> tuple[float, float]:
    least, most = _LIKELY_INCHES
    believed = dpi and dpi >= _SCREEN_DPI and least <= max(size) / dpi <= most
    scale = 72 / dpi if dpi and believed else _A4_HEIGHT / max(size)
    return size[0] * scale, size[1] * scale


def _rectangle(value: Any) -> Rectangle | None:
    try:
        x0, y0, x1, y1 = map(float, value)
    except (TypeError, ValueError):
        return None
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)) if x0 != x1 and y0 != y1 else None


def _jpeg(pdf: pikepdf.Pdf, jpeg: Jpeg) -> pikepdf.Stream:
    image = _image(pdf, jpeg.data, jpeg.size, jpeg.mode, Name.DCTDecode)
    if jpeg.mode == "CMYK":  # Adobe's programs, which set the custom, store it inverted.
        image.Decode = [1, 0] * 4
    profile = jpeg.colour_profile or b""
    if profile[16:20].strip() == {"L": "GRAY"}.get(jpeg.mode, jpeg.mode).encode():
        image.ColorSpace = [Name.ICCBased, pdf.make_stream(profile, N=len(jpeg.mode))]
    return image


def _encoded(pdf: pikepdf.Pdf, pixels: Pixels, lossy: bool = False) -> pikepdf.Stream:
    image, file = Image.fromarray(pixels), io.BytesIO()
    if image.mode == "L" and not any(image.histogram()[1:255]):
        return _group_4(pdf, image)
    if lossy:
        image.save(file, "JPEG", quality=92)
        return _image(pdf, file.getvalue(), image.size, image.mode, Name.DCTDecode)
    image.save(file, "PNG", compress_level=3)
    stream = _image(pdf, _png_data(file.getvalue()), image.size, image.mode, Name.FlateDecode)
    stream.DecodeParms = Dictionary(Predictor=15, Colors=len(image.mode), Columns=image.width)
    return stream


def _group_4(pdf: pikepdf.Pdf, image: Image.Image) -> pikepdf.Stream:
    file = io.BytesIO()
    # The code is short for runs of 0, so paper is 0.
    bits = Image.fromarray(np.asarray(image) == 0)
    bits.save(file, "TIFF", compression="group4", strip_size=2**31 - 1)
    tiff: Any = Image.open(file)
    (start,), (length,) = tiff.tag_v2[_STRIP_OFFSETS], tiff.tag_v2[_STRIP_LENGTHS]
    data = file.getvalue()[start : start + length]
    stream = _image(pdf, data, image.size, "L", Name.CCITTFaxDecode)
    stream.BitsPerComponent = 1
    stream.DecodeParms = Dictionary(K=-1, Columns=image.width, Rows=image.height)
    return stream


def _png_data(png: bytes) -> bytes:
    """A PNG's compressed rows, which PDF takes as they are."""
    parts, place = [], 8
    while place < len(png):
        length, kind = struct.unpack_from(">I4s", png, place)
        if kind == b"IDAT":
            parts.append(png[place + 8 : place + 8 + length])
        place += length + 12
    return b"".join(parts)


def _image(
    pdf: pikepdf.Pdf, data: bytes, size: tuple[int, int], mode: str, coding: Name
) -> pikepdf.Stream:
    return pdf.make_stream(
        data,
        Type=Name.XObject,
        Subtype=Name.Image,
        Width=size[0],
        Height=size[1],
        ColorSpace=_SPACES[mode],
        BitsPerComponent=8,
        Filter=coding,
    )
