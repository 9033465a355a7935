"""Finds the pages of a TIFF, and opens any one of them directly.

Pillow's `seek` cannot serve: it reads all the pages before the one that is wanted, and compares
each with all the others, so a long file takes seconds for every page.
"""

import ctypes
import importlib
import os
import re
import struct
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import IO, Any, BinaryIO, NamedTuple, cast

from PIL import Image
from PIL.TiffTags import TAGS

from mirqam.core import limits
from mirqam.core.sources.source import Jpeg

_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101
_INTEGERS = {3: "H", 4: "I", 16: "Q"}  # The `struct` code for each type of entry.
_MOST_ENTRIES = 8  # Searched for the subfile type. Entries are sorted, and it comes first.
_diverting = threading.Lock()
_LONGEST_JPEG = 65500
# By the photometric tag: Adobe's marker, which says whether the colours are RGB or YCbCr.
_ADOBE = b"\xff\xee\0\x0eAdobe\0\x64\0\0\0\0"
_JPEG_SPACES: dict[object, bytes] = {
    (1, "L"): b"",
    (2, "RGB"): _ADOBE + b"\0",
    (6, "RGB"): _ADOBE + b"\1",
}
# A baseline JPEG with one scan and no restarts: all before its height, the rest of its frame and
# tables, its scan's header, and its data.
_JPEG_STRIP = re.compile(
    rb"\xff\xd8(.{0,999}?\xff\xc0\0[\x0b\x11]\x08)..(.{0,999}?)(\xff\xda\0(?:\x08.{6}|\x0c.{10}))"
    rb"((?:[^\xff]++|\xff\0)*+)\xff\xd9\0*",
    re.DOTALL,
)


class Directory(NamedTuple):
    """The description of one image in the file."""

    number: int  # From 0, counting thumbnails too.
    offset: int


class _Layout(NamedTuple):
    """The `struct` codes of a file, which depend on its byte order and on whether it is BigTIFF."""

    order: str
    entries: str
    offset: str

    @classmethod
    def of(cls, file: BinaryIO) -> "_Layout":
        file.seek(0)
        start = file.read(4)
        order = "<" if start.startswith(b"II") else ">"
        return cls(order, "Q", "Q") if b"+" in start else cls(order, "H", "I")

    @property
    def width(self) -> int:
        """The bytes in an offset. The header holds the first directory's at this place too."""
        return struct.calcsize(self.offset)

    def read(self, file: BinaryIO, place: int, code: str) -> int:
        file.seek(place)
        return int(struct.unpack(self.order + code, file.read(struct.calcsize(code)))[0])


def find_pages(file: BinaryIO, name: str) -> list[Directory]:
    """The directory of each page. Thumbnails and masks are no pages."""
    layout, pages, seen = _Layout.of(file), list[Directory](), set[int]()
    first = offset = layout.read(file, layout.width, layout.offset)
    while offset and offset not in seen and len(seen) < 2 * limits.MAX_PAGES + 2:
        directory = Directory(len(seen), offset)
        seen.add(offset)
        try:
            kind, offset = _read_directory(file, layout, offset)
        except (struct.error, OSError, OverflowError, ValueError):
            kind = offset = 0  # It counts as a page, so that the loss is reported.
        if not kind & _THUMBNAIL_OR_MASK:
            pages.append(directory)
            limits.check_count(name, len(pages))
    return pages or [Directory(0, first)]


def _read_directory(file: BinaryIO, layout: _Layout, offset: int) -> tuple[int, int]:
    """Read a directory's subfile type, and the offset of the next directory."""
    count, size = layout.read(file, offset, layout.entries), 4 + 2 * layout.width
    start, kind = offset + struct.calcsize(layout.entries), 0
    for entry in range(start, start + size * min(count, _MOST_ENTRIES), size):
        is_type = layout.read(file, entry, "H") == _SUBFILE_TYPE
        if is_type and (code := _INTEGERS.get(layout.read(file, entry + 2, "H"))):
            kind = layout.read(file, entry + 4 + layout.width, code)
    return kind, layout.read(file, start + size * count, layout.offset)


def joined_jpeg(file: BinaryIO, page: Image.Image) -> Jpeg | None:
    """A page's JPEG strips as one JPEG, with no loss: each is a run between restart markers."""
    tags = {TAGS.get(tag): value for tag, value in getattr(page, "tag_v2", {}).items()}
    space = _JPEG_SPACES.get((tags.get("PhotometricInterpretation"), page.mode))
    if page.info.get("compression") != "jpeg" or space is None or "StripByteCounts" not in tags:
        return None
    width, height, strips = tags["ImageWidth"], tags["ImageLength"], []
    for offset, length in zip(tags["StripOffsets"], tags["StripByteCounts"], strict=False):
        file.seek(offset)
        strips.append(_JPEG_STRIP.fullmatch(file.read(length)))
    rows = min(tags.get("RowsPerStrip", height), height)
    if not all(strips) or len(strips) != -(-height // rows) or max(width, height) > _LONGEST_JPEG:
        return None
    first, *others = (strip.groups() for strip in strips if strip)
    before, frame, scan, _ = first
    across, down = 8 * (frame[4] >> 4), 8 * (frame[4] & 15)  # The pixels in a unit of blocks.
    units = -(-width // across) * (rows // down) * bool(others)
    fits = frame[:2] == width.to_bytes(2) and units <= 0xFFFF and not (others and rows % down)
    if not fits or any(other[:3] != first[:3] for other in others):
        return None
    head = b"\xff\xd8" + space + tags.get("JPEGTables", b"")[2:-2] + before + height.to_bytes(2)
    parts = [head, frame, b"\xff\xdd\0\4", units.to_bytes(2), scan, first[3]]
    parts += [bytes([0xFF, 0xD0 + n % 8]) + other[3] for n, other in enumerate(others)]
    turn = tags.get("Orientation") if tags.get("Orientation") in range(1, 9) else 1
    data, profile = b"".join([*parts, b"\xff\xd9"]), page.info.get("icc_profile")
    return Jpeg(data, (width, height), page.mode, int(turn or 1), profile)


def open_page(file: BinaryIO, directory: Directory, first: Image.Image) -> Image.Image:
    """Open a later page. If it states no resolution, it has that of the `first`."""
    image = Image.open(cast(IO[bytes], _StartingAt(file, directory.offset)), formats=["TIFF"])
    if "dpi" in first.info:
        image.info.setdefault("dpi", first.info["dpi"])
    return image


@contextmanager
def quietly() -> Iterator[None]:
    """Keep libtiff from printing its own complaints beside our one sentence."""
    with ExitStack() as stack:
        if not _remove_error_handler():
            stack.enter_context(_diverting)
            with suppress(OSError):  # A program with no console has no standard error.
                stack.callback(os.close, original := os.dup(2))
                stack.callback(os.dup2, original, 2)
                stack.callback(os.close, nowhere := os.open(os.devnull, os.O_WRONLY))
                os.dup2(nowhere, 2)
        yield


@cache
def _remove_error_handler() -> bool:
    """False on Windows, where libtiff is built into Pillow and cannot be called."""
    try:
        ctypes.CDLL(importlib.import_module("PIL._imaging").__file__).TIFFSetErrorHandler(None)
    except (OSError, AttributeError):
        return False
    return True


class _StartingAt:
    """A view of a file in which the header names another directory as the first."""

    def __init__(self, file: BinaryIO, offset: int) -> None:
        layout = _Layout.of(file)
        file.seek(0)
        self._header = file.read(layout.width) + struct.pack(layout.order + layout.offset, offset)
        self._file = file

    def read(self, count: int = -1) -> bytes:
        place, data = self._file.tell(), self._file.read(count)
        changed = self._header[place : place + len(data)]
        return changed + data[len(changed) :]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)
