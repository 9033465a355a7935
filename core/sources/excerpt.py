"""Copies of a source that hold only some of its pages, with the same numbers and pixels.

The copy of a PDF is a PDF, with the same password, in which the other pages are blank. The copy of
any other file is a ZIP with a table of contents, which `ExcerptSource` reads.
"""

import io
import json
import math
import struct
import zipfile
import zlib
from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import cv2
import numpy as np
from PIL import Image

from mirqam.core.errors import SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources.archive import ExcerptSource, PackedPage
from mirqam.core.sources.images import format_of
from mirqam.core.sources.opening import source_from_bytes
from mirqam.core.sources.source import FileSource, Polygon, Source, as_file_source

if TYPE_CHECKING:
    import pikepdf

# The indices of the pages to keep, each with the areas of its image to paint white.
Chosen = Mapping[int, Collection[Polygon]]
# The TIFF tags that say how to decode and show a page. Others may hold thumbnails or text.
_TIFF_TAGS = {256, 257, 258, 259, 262, 263, 266, 274, 277, 278, 280, 281, 282, 283, 284, 292, 293}
_TIFF_TAGS |= {296, 301, 317, 318, 319, 320, 322, 323, 332, 338, 339, 340, 341, 347, 529, 530}
_TIFF_TAGS |= {531, 532, 34675, 50674}
_STRIP_TAGS, _TILE_TAGS = (273, 279), (324, 325)  # Offsets, and lengths.
_THUMBNAIL_OR_MASK, _OLD_JPEG, _LONG = 0b101, 6, 4
_POINTS_PER_PIXEL = 72 / 300


class _Part(NamedTuple):
    """One file of an excerpt."""

    data: bytes
    pages: dict[int, int]  # From a page's index in the source to its index in this file.


def excerpt(source: Source, chosen: Chosen) -> bytes:
    """Make a file with only the chosen pages of `source`. `source_from_bytes` opens it."""
    source = as_file_source(source)
    if source.is_pdf:
        return _pdf_excerpt(source, chosen)
    file, pages = io.BytesIO(), {}
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(ExcerptSource.MARK), b"")
        for number, part in enumerate(_parts(source, chosen)):
            archive.writestr(zipfile.ZipInfo(str(number)), part.data)
            for index, page in part.pages.items():
                pages[index] = PackedPage(str(number), page, source.member_name(index))
        contents = {"count": len(source), "pages": pages}
        archive.writestr(zipfile.ZipInfo(ExcerptSource.CONTENTS), json.dumps(contents))
    return file.getvalue()


def _parts(source: FileSource, chosen: Chosen) -> Iterator[_Part]:
    if source.is_archive:
        yield from _archive_parts(source, chosen)
    elif len(chosen) == len(source) and not any(chosen.values()):
        yield _Part(source.data(), {index: index for index in chosen})
    elif source.is_pdf:
        yield _Part(_pdf_excerpt(source, chosen), {index: index for index in chosen})
    else:
        copies = _tiff_pages(source, [index for index, areas in chosen.items() if not areas])
        for index, areas in chosen.items():
            if data := copies.pop(index, None) or _png(source, index, areas):
                yield _Part(data, {index: 0})


def _archive_parts(source: FileSource, chosen: Chosen) -> Iterator[_Part]:
    files: dict[object, dict[int, int]] = {}  # The chosen pages of each, with their indices.
    for index in chosen:
        if place := source.member_place(index):
            files.setdefault(place[0], {})[place[1]] = index
    for indices in files.values():
        data = b""
        try:
            data = source.member_data(min(indices.values()))
            member = source_from_bytes(source.name, data)
        except SourceError:  # Mirqam cannot read this file, but another program may.
            yield _Part(data, {index: page for page, index in indices.items()})
            continue
        for part in _parts(member, {page: chosen[index] for page, index in indices.items()}):
            yield _Part(part.data, {indices[old]: new for old, new in part.pages.items()})


def _whitened(source: Source, index: int, areas: Collection[Polygon]) -> Pixels | None:
    """A page's pixels with these areas painted white. None if the page is damaged."""
    try:
        pixels = source.image(index).copy()
    except SourceError as error:
        if isinstance(error.__cause__, MemoryError):
            raise
        return None
    for area in areas:
        cv2.fillPoly(pixels, [np.array(area, np.int32)], (255, 255, 255))
    return pixels


def _png(source: FileSource, index: int, areas: Collection[Polygon]) -> bytes | None:
    if (pixels := _whitened(source, index, areas)) is None:
        return None
    file, dpi = io.BytesIO(), source.dpi(index)
    Image.fromarray(pixels).save(file, "PNG", compress_level=3, dpi=dpi and (dpi, dpi))
    return file.getvalue()


def _tiff_pages(source: Source, indices: list[int]) -> dict[int, bytes]:
    """Pages of a TIFF as files of their own, without those that cannot be copied undecoded."""
    data, copies = source.data(), {}
    if indices and format_of(data[:64]) == "TIFF":
        import tifffile

        with suppress(Exception), tifffile.TiffFile(io.BytesIO(data)) as tiff:
            frames: list[Any] = [tiff.pages.get(number) for number in range(len(tiff.pages))]
            starts = sorted({len(data), *(at for f in frames for at in (f.offset, *f.dataoffsets))})
            pages = [frame for frame in frames if not frame.subfiletype & _THUMBNAIL_OR_MASK]
            for index in indices if len(pages) == len(source) else ():
                if pages[index].compression != _OLD_JPEG:  # Its tags point all over the file.
                    copies[index] = _tiff_page(data, pages[index], starts)
    return copies


def _tiff_page(data: bytes, page: Any, starts: list[int]) -> bytes:
    """Copy a page into a TIFF of its own. Pillow and tifffile would compress it again."""
    order, body = page.parent.byteorder, bytearray(8)

    def append(value: bytes) -> int:
        body.extend(bytes(len(body) % 2) + value)
        return len(body) - len(value)

    # A strip ends where the next thing starts, since lengths are often overstated.
    spans = zip(page.dataoffsets, page.databytecounts, strict=True)
    strips = [data[at : min(at + size, starts[bisect_right(starts, at)])] for at, size in spans]
    tags = {
        tag.code: (tag.dtype, tag.count, data[at : at + tag.valuebytecount])
        for tag in page.tags
        if tag.code in _TIFF_TAGS and (at := tag.valueoffset)
    }
    places = list(map(append, strips)), list(map(len, strips))
    for code, values in zip(_TILE_TAGS if page.is_tiled else _STRIP_TAGS, places, strict=True):
        tags[code] = _LONG, len(values), struct.pack(f"{order}{len(values)}I", *values)
    directory = struct.pack(f"{order}H", len(tags))
    for code, (kind, count, value) in sorted(tags.items()):
        field = value if len(value) <= 4 else struct.pack(f"{order}I", append(value))
        directory += struct.pack(f"{order}HHI4s", code, kind, count, field)
    body[:8] = data[:2] + struct.pack(f"{order}HI", 42, append(directory + bytes(4)))
    return bytes(body)


def _pdf_excerpt(source: FileSource, chosen: Chosen) -> bytes:
    import pikepdf

    from mirqam.core.sources.pdf_pages import keep_pages, pages_cut_from_others, prune_resources

    file, password = io.BytesIO(), source.password or ""
    with (
        suppress(pikepdf.PdfError),
        source.content.open() as whole,
        pikepdf.open(whole, password=password) as pdf,
    ):
        if len(pdf.pages) == len(source):
            drawn = pages_cut_from_others(pdf, chosen) | {n for n in chosen if chosen[n]}
            for index in chosen:
                try:
                    prune_resources([pdf.pages[index].obj])
                except pikepdf.PdfError:  # What it draws cannot be told, so it becomes an image.
                    drawn.add(index)
            sizes = {index: _area(pdf.pages[index]) for index in drawn}
            keep_pages(pdf, chosen.keys() - drawn, blanks=True)
            for index, size in sizes.items():
                _draw_on(pdf, index, _whitened(source, index, chosen[index]), size)
            unchanged = pikepdf.StreamDecodeLevel.none
            level = None if pdf.is_encrypted else unchanged  # pikepdf refuses both at once.
            pdf.save(file, encryption=pdf.is_encrypted, stream_decode_level=level)
            return file.getvalue()
    # The file is so damaged that it can be drawn but not copied.
    with pikepdf.new() as pdf:
        for index in range(len(source)):
            pdf.add_blank_page()
            if index in chosen:
                _draw_on(pdf, index, _whitened(source, index, chosen[index]), 0)
        file, lock = io.BytesIO(), pikepdf.Encryption(owner=password, user=password)
        pdf.save(file, encryption=lock if password else None)
    return file.getvalue()


def _area(page: "pikepdf.Page") -> float:
    """A page's area in square points, or 0 if the page does not say."""
    with suppress(TypeError, ValueError):
        left, bottom, right, top = map(float, page.cropbox.as_list())
        return abs((right - left) * (top - bottom))
    return 0


def _draw_on(pdf: "pikepdf.Pdf", index: int, pixels: Pixels | None, area: float) -> None:
    """Make a blank page show just these pixels, on `area` square points."""
    from pikepdf import Dictionary, Name

    if pixels is None:
        return
    (rows, columns), page = pixels.shape[:2], pdf.pages[index].obj
    scale = math.sqrt(area / (rows * columns)) or _POINTS_PER_PIXEL
    width, height = round(columns * scale, 4), round(rows * scale, 4)
    image = pdf.make_stream(
        zlib.compress(pixels.tobytes(), 3),
        Subtype=Name.Image,
        Width=columns,
        Height=rows,
        ColorSpace=Name.DeviceGray if pixels.ndim == 2 else Name.DeviceRGB,
        BitsPerComponent=8,
        Filter=Name.FlateDecode,
    )
    page.MediaBox = page.CropBox = [0, 0, width, height]
    page.Resources, page.Rotate = Dictionary(XObject=Dictionary(Scan=image)), 0
    page.Contents = pdf.make_stream(f"{width:f} 0 0 {height:f} 0 0 cm /Scan Do".encode())
