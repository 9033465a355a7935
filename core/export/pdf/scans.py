"""The PDF page that shows a scan, and where the scan's pixels lie on it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import cv2
import numpy as np
import pikepdf
from numpy.typing import NDArray
from pikepdf import Dictionary, Name

from mirqam.core.detection.warp import cropped, scaled, straighten, translation
from mirqam.core.errors import SourceError
from mirqam.core.export.pdf.images import Images, encoded, size_of, small_images, stored_image
from mirqam.core.export.pdf.old_text import annotations, drop_keys, resources
from mirqam.core.geometry import Box, Frame, project
from mirqam.core.image import Pixels, above, components, ranked, thumbnail, to_grey
from mirqam.core.page import Page
from mirqam.core.sources import Scan

Matrix = NDArray[np.float64]  # 3 × 3, applied to columns.
Rectangle = tuple[float, float, float, float]  # Left, bottom, right, top.

_A4_HEIGHT = 841.9
_PAPERS = (595.3, _A4_HEIGHT), (612, 792)  # A4 and Letter.
_SAME_SHAPE = 0.04
_SLANTED = 0.02  # By which opposite edges of a sheet differ, as they never do on a scanner.
_WHOLE = 0.88  # Of a photograph. A larger page is the picture itself, and no sheet found in it.
_DESK = 0.45  # Of the paper's tone. No shadow on it is darker.
_USUAL_LINES = 60  # To a page, where none was read.
_BOXES = {"/CropBox", "/TrimBox", "/BleedBox", "/ArtBox", "/Rotate", "/UserUnit"}
_SCREEN_DPI = 100  # Cameras and screenshots claim 72 or 96, whatever they show.
_LIKELY_INCHES = (3, 50)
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


def image_page(pdf: pikepdf.Pdf, scan: Scan, pages: Sequence[Page], small: bool) -> pikepdf.Page:
    """Make a page that shows an image, not yet added to `pdf`. A JPEG goes in byte for byte."""
    try:
        dpi, (image, turn) = scan.file.dpi(scan.index), stored_image(pdf, scan)
        images = {"/Scan": image}
        if small and (smaller := _if_smaller(pdf, scan.image(), pages, images)):
            images, turn = smaller, 1
    except SourceError:
        if pages[0].zones:
            raise
        blank = np.full((1, 1), 255, np.uint8)  # It keeps its place.
        images, turn, dpi = {"/Scan": encoded(pdf, blank)}, 1, None
    return _page(pdf, images, _page_size(pages[0].frame.source_size, dpi), turn)


def cover_page(pdf: pikepdf.Pdf, pixels: Pixels) -> pikepdf.Page:
    size = _page_size((pixels.shape[1], pixels.shape[0]), None)
    return _page(pdf, {"/Scan": encoded(pdf, pixels, lossy=True)}, size)


def is_photographed(scan: Scan, page: Page) -> bool:
    """Whether a page was found at a slant, or among other things in a camera's picture."""
    corners = _corners(page.frame)
    edges = np.hypot(*(np.roll(corners, 1, axis=0) - corners).T)
    is_slanted = abs(np.log(edges[:2] / edges[2:])).max() > _SLANTED
    is_among_things = _is_cut_out(page.frame) and scan.file.is_from_camera()
    return bool(page.zones) and bool(is_slanted or is_among_things)


def _corners(frame: Frame) -> Matrix:
    return frame.points_to_source(Box(0, 0, *frame.size).corners)


def _is_cut_out(frame: Frame) -> bool:
    area = cv2.contourArea(_corners(frame).astype(np.float32))
    return area < _WHOLE * math.prod(frame.source_size)


def photographed_page(
    pdf: pikepdf.Pdf, scan: Scan, page: Page, small: bool
) -> tuple[pikepdf.Page, Page]:
    """Make a page that shows only the sheet, from above. Also returns the text as it lies there."""
    frame, image = page.frame, scan.image()
    shown = Box(0, 0, *frame.size) if _is_cut_out(frame) else _light_part(image, page)
    pixels = straighten(image, scaled(cropped(frame, shown), frame.source_scale))
    size, shift = (shown.width, shown.height), translation(shown.left, shown.top)
    flat = replace(page, frame=Frame(size, frame.size, tuple(shift.ravel().tolist())))
    images = {"/Scan": encoded(pdf, pixels, lossy=True)}
    images = (_if_smaller(pdf, pixels, [flat], images) if small else None) or images
    return _page(pdf, images, _paper_size(size)), flat


def _light_part(image: Pixels, page: Page) -> Box:
    """Bound a sheet whose edges were not found, and which may reach beyond the page's frame."""
    whole, small = Box(0, 0, page.width, page.height), to_grey(thumbnail(image, 300))
    labels, stats = components(above(small, _DESK * float(np.quantile(small, 0.7))))
    rows, columns = np.nonzero(labels == (stats[1:, 4].argmax() + 1 if len(stats) > 1 else 0))
    points = np.column_stack([columns, rows]) * image.shape[1] / small.shape[1]
    points = project(page.frame.matrix, points)
    light = Box(*np.round([*points.min(axis=0), *points.max(axis=0)]).astype(int).tolist())
    bounds = Box.around([light.grown(page.height // 200), *(zone.box for zone in page.zones)])
    return bounds.clipped(whole.grown(page.height // 4))


class Redrawable:
    """A page of a PDF whose own content can be replaced, also after text is laid over it."""

    def __init__(self, pdf: pikepdf.Pdf, page: pikepdf.Page, scan: Scan) -> None:
        self._pdf, self._page, self._scan = pdf, page, scan
        self._area, self._content = VisibleArea.of(page), page.obj.Contents
        self._is_picture = False  # Then it holds only what it shows.

    def redraw(self) -> None:
        """Replace the content by the picture of it that was read."""
        if not self._is_picture:
            pixels = self._scan.image()
            lossy = any(_is_photograph(one, pixels) for _, one in self._images.items())
            self._show({"/Scan": encoded(self._pdf, pixels, lossy)})

    def shrink(self, pages: Sequence[Page]) -> None:
        """Make a scanned page small, unless its comments would then show twice."""
        kinds = {str(one.get(Name.Subtype)) for one in annotations(self._page)}
        if kinds <= {"/Link"} and self._is_scan(pages[0]):
            pixels = self._scan.image()
            if smaller := _if_smaller(self._pdf, pixels, pages, self._images):
                self._show(smaller)

    def flatten(self, page: Page, small: bool) -> Page | None:
        """Show only the photographed sheet, and return its text; None if it must stay as it is."""
        if annotations(self._page) or not self._is_scan(page):
            return None
        new, flat = photographed_page(self._pdf, self._scan, page, small)
        drop_keys(self._page.obj, _BOXES)
        for key in ("/MediaBox", "/Resources", "/Contents"):
            self._page.obj[key] = new.obj[key]
        self._is_picture = True
        return flat

    @property
    def _images(self) -> Any:
        return resources(self._page.obj, "/XObject")

    def _is_scan(self, page: Page) -> bool:
        largest = max((pixel_count(one) for _, one in self._images.items()), default=0)
        return 4 * largest > math.prod(page.frame.source_size)

    def _show(self, images: Images) -> None:
        upside_down = [[1, 0, 0], [0, -1, 1], [0, 0, 1]]  # An image's first row is at its top.
        self._page.obj.Resources = Dictionary(XObject=images)
        self._content.write(_painting(images, cm(self._area.from_pixels((1, 1)) @ upside_down)))
        self._is_picture = True


def _page(
    pdf: pikepdf.Pdf, images: Images, size: tuple[float, float], turn: int = 1
) -> pikepdf.Page:
    width, height = (round(side, 4) for side in size)
    placing = f"{width:.4f} 0 0 {height:.4f} 0 0 cm {' '.join(map(str, _UPRIGHT[turn]))} cm"
    page = Dictionary(
        Type=Name.Page,
        MediaBox=[0, 0, width, height],
        Resources=Dictionary(XObject=images),
        Contents=pdf.make_stream(_painting(images, placing)),
    )
    return pikepdf.Page(pdf.make_indirect(page))


def _painting(images: Images, placing: str) -> bytes:
    return f"q {placing} {' '.join(f'{name} Do' for name in images)} Q".encode()


def _if_smaller(pdf: pikepdf.Pdf, pixels: Pixels, pages: Sequence[Page], old: Any) -> Images | None:
    """The small form of a picture, fine enough for its smaller print."""
    scale = pages[0].frame.source_scale * pixels.shape[1] / pages[0].frame.source_size[0]
    heights = [min(line.box.width, line.box.height) for p in pages for line in p.lines]
    height = ranked(heights, 0.25) * scale if heights else max(pixels.shape) / _USUAL_LINES
    new = small_images(pdf, pixels, max(height, 1))
    if size_of(new) < size_of(old):
        _release(old if isinstance(old, dict) else {})
        return new
    _release(new)
    return None


def _release(images: Images) -> None:
    """Free the bytes of unused images, which a PDF would hold in memory until it is closed."""
    for image in images.values():
        image.write(b"")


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


def _paper_size(size: tuple[int, int]) -> tuple[float, float]:
    """The common paper of about this shape, or else this shape at the length of A4."""
    papers = [paper[::-1] if size[0] > size[1] else paper for paper in _PAPERS]
    misfits = [abs(math.log(size[0] * high / (size[1] * wide))) for wide, high in papers]
    is_common = min(misfits) < _SAME_SHAPE
    return papers[misfits.index(min(misfits))] if is_common else _page_size(size, None)


def _rectangle(value: Any) -> Rectangle | None:
    try:
        x0, y0, x1, y1 = map(float, value)
    except (TypeError, ValueError):
        return None
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)) if x0 != x1 and y0 != y1 else None
