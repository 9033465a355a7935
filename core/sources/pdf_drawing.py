"""Draws a PDF page as a viewer shows it. A scan is drawn at its own resolution."""

import ctypes
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from mirqam.core import limits
from mirqam.core.image import Pixels
from mirqam.core.sources.source import damaged

_PRINT_SCALE = 300 / 72
_LEAST_SIDE = 1200  # Pixels, for a page that claims to be the size of a stamp.
_MOST_PIXELS = 18e6  # A3 at 300 dpi, for a page that claims to be the size of a wall.
_SCAN_COVERS = 0.15  # Of its page, at least. Smaller images are logos and figures.
_DEEPEST_FORM = 8


class _Picture(NamedTuple):
    width: int
    height: int
    area: float  # On the page, in square points.
    scale: float  # Its pixels to a point.
    bilevel: bool


def image_size(page: Any, name: str) -> tuple[int, int]:
    """The width and height at which to draw a page. Stored documents rely on these."""
    scale = _scale(page, name, *_pictures(page))
    width, height = (max(1, round(side * scale)) for side in page.get_size())
    return width, height


def draw(page: Any, size: tuple[int, int]) -> Pixels:
    """The page with its annotations: RGB, or grey if it has no colour."""
    pictures, drawn_over = _pictures(page)
    _snap_scans(page, *size)
    grey = bool(pictures) and not drawn_over and all(picture.bilevel for picture in pictures)
    pixels = render(page, size, raw.FPDF_ANNOT, grey)
    if grey:
        return pixels
    red, green, blue = np.moveaxis(pixels, 2, 0)
    return green.copy() if np.array_equal(red, green) and np.array_equal(green, blue) else pixels


def render(page: Any, size: tuple[int, int], flags: int, grey: bool = False) -> Pixels:
    """The page on white, drawn with these of pdfium's flags."""
    width, height = size
    pixels = np.full((height, width) if grey else (height, width, 3), 255, np.uint8)
    kind, order = (
        (raw.FPDFBitmap_Gray, 0) if grey else (raw.FPDFBitmap_BGR, raw.FPDF_REVERSE_BYTE_ORDER)
    )
    memory = ctypes.c_void_p(pixels.ctypes.data)
    bitmap = raw.FPDFBitmap_CreateEx(width, height, kind, memory, pixels.strides[0])
    try:
        raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, flags | order)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    return pixels


def _scale(page: Any, name: str, pictures: list[_Picture], drawn_over: bool) -> float:
    """How many pixels to draw for each point: a scan's own number, or else 300 dpi."""
    width, height = page.get_size()
    if not 0 < width * height < math.inf:
        raise damaged(name)
    fitting = math.sqrt(_MOST_PIXELS / (width * height))
    scale = min(max(_PRINT_SCALE, _LEAST_SIDE / max(width, height)), fitting)
    for picture in pictures:
        limits.check_size(name, picture.width, picture.height)
    if sum(picture.area for picture in pictures) >= _SCAN_COVERS * width * height:
        # A compressed scan has coarse colour under a fine mask, and some come in strips.
        largest = max(picture.area for picture in pictures)
        own = max(picture.scale for picture in pictures if picture.area >= largest / 4)
        held = sum(picture.width * picture.height for picture in pictures)
        most = min(max(2 * held, 2 * _MOST_PIXELS), limits.MAX_PIXELS)
        if not drawn_over or own >= scale * 0.6:
            scale = min(own, math.sqrt(most / (width * height)))
    return float(min(scale, limits.MAX_SIDE / max(width, height)))


def _pictures(page: Any) -> tuple[list[_Picture], bool]:
    """The page's images, and whether text or lines are drawn after the largest."""
    pictures: list[_Picture] = []
    drawn_over, largest = False, 0.0
    for item, kind, stretch in page_objects(page.raw):
        if kind == raw.FPDF_PAGEOBJ_IMAGE and (picture := _picture(item, stretch)):
            pictures.append(picture)
            if picture.area > largest:
                drawn_over, largest = False, picture.area
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            mode = raw.FPDFTextObj_GetTextRenderMode(item)
            drawn_over |= mode != raw.FPDF_TEXTRENDERMODE_INVISIBLE
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            drawn_over = True
    return pictures, drawn_over


def page_objects(
    parent: Any, stretch: float = 1, depth: int = 0
) -> Iterator[tuple[Any, int, float]]:
    """Each object of a page, with its kind and how much the groups that hold it enlarge it."""
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for index in range(count(parent)):
        item = get(parent, index)
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            yield from page_objects(item, stretch * math.sqrt(math.prod(_sides(item))), depth + 1)
        else:
            yield item, kind, stretch


def _picture(item: Any, stretch: float) -> _Picture | None:
    width, height = ctypes.c_uint(), ctypes.c_uint()
    across, down = (side * stretch for side in _sides(item))
    if not raw.FPDFImageObj_GetImagePixelSize(item, width, height) or not across * down > 0:
        return None
    scale = max(width.value / across, height.value / down)
    # A few pixels spread over the page are a tint, not a scan.
    area = across * down if max(width.value, height.value) >= 200 else 0
    return _Picture(width.value, height.value, area, scale, _is_bilevel(item))


def _is_bilevel(item: Any) -> bool:
    """Whether an image is black and white, by its coding: asking its depth would decode it."""
    coding = ctypes.create_string_buffer(32)
    raw.FPDFImageObj_GetImageFilter(item, 0, coding, len(coding))
    return coding.value in (b"CCITTFaxDecode", b"JBIG2Decode")


def _sides(item: Any) -> tuple[float, float]:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, matrix)
    return math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)


def _snap_scans(page: Any, width: int, height: int) -> None:
    """Align each scan with the pixels, since pdfium resamples one that is slightly too large."""
    left, bottom, right, top = page.get_bbox()
    columns, rows = (height, width) if page.get_rotation() % 180 else (width, height)
    for index in range(raw.FPDFPage_CountObjects(page)):
        item, m = raw.FPDFPage_GetObject(page, index), raw.FS_MATRIX()
        if raw.FPDFPageObj_GetType(item) != raw.FPDF_PAGEOBJ_IMAGE or not (
            own := _picture(item, 1)
        ):
            continue
        raw.FPDFPageObj_GetMatrix(item, m)
        level, sideways = not (m.b or m.c), not (m.a or m.d)
        counts = (own.width, own.height) if level else (own.height, own.width)
        across = _snapped(m.e, m.a + m.c, left, (right - left) / columns, counts[0])
        up = _snapped(m.f, m.b + m.d, bottom, (top - bottom) / rows, counts[1])
        if across and up and (level or sideways):
            axes = (across[1], 0, 0, up[1]) if level else (0, up[1], across[1], 0)
            raw.FPDFPageObj_SetMatrix(item, raw.FS_MATRIX(*axes, across[0], up[0]))


def _snapped(
    start: float, length: float, edge: float, pitch: float, count: int
) -> tuple[float, float] | None:
    """A start and a signed length just inside `count` pixels, if that moves neither end far."""
    if not pitch > 0 or abs(abs(length) / pitch - count) > 1.5:
        return None
    step = math.copysign(pitch, length)
    return edge + round((start - edge) / pitch) * pitch + step / 8, step * (count - 1 / 4)
