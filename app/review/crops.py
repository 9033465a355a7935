"""Cuts words out of pages all over the book, on a thread of its own."""

from collections.abc import Callable, Generator, Iterable, Mapping
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np
from PySide6.QtCore import QObject, QRectF
from PySide6.QtGui import QImage

from mirqam.app.jobs import Job, Priority, Worker
from mirqam.app.session.images import page_pixels, to_qimage
from mirqam.app.session.session import Session
from mirqam.core.document import Document, StoredPage
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import row_box
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels

_LINE_HEIGHT = 100  # Pixels: sharp on a screen that is scaled to 200%.
_MOST_BYTES = 60_000_000


class Crop(NamedTuple):
    image: QImage  # Null where the page's image is lost.
    word: QRectF  # Where in it.


class WordCropper(QObject):
    """A scan takes long to decode, so each is kept, small and compressed, once it has been."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session, self.worker = session, Worker(self)
        self._kept: dict[object, tuple[float, bytes]] = {}  # For the worker's thread only.
        self._preparing: Job | None = None

    def cut(
        self,
        wanted: Mapping[int, tuple[StoredPage, Span]],
        shape: float,
        take: Callable[[tuple[int, Crop]], object],
    ) -> Job:
        """Each word with as much of its line as makes it `shape` times as wide as high."""
        steps = self._cut(self.session.document, wanted, shape)
        return self.worker.start(steps, on_step=take, priority=Priority.URGENT)

    def prepare(self, stored_pages: Iterable[StoredPage]) -> None:
        """For words that will be wanted next."""
        if self._preparing:
            self._preparing.cancel()
        steps = self._prepare(self.session.document, list(stored_pages))
        self._preparing = self.worker.start(steps, priority=Priority.IDLE)

    def _prepare(
        self, document: Document, stored_pages: list[StoredPage]
    ) -> Generator[None, None, None]:
        for stored in stored_pages:
            yield
            self._reduced(document, stored)

    def _cut(
        self, document: Document, wanted: Mapping[int, tuple[StoredPage, Span]], shape: float
    ) -> Generator[tuple[int, Crop], None, None]:
        for stored in {stored.id: stored for stored, _ in wanted.values()}.values():
            scale, data = self._reduced(document, stored)
            pixels = cv2.imdecode(np.frombuffer(data, np.uint8), -1) if data else None
            for key, (own, span) in wanted.items():
                if own.id == stored.id and pixels is None:
                    yield key, Crop(QImage(), QRectF())
                elif own.id == stored.id:
                    yield key, _crop(np.asarray(pixels, np.uint8), scale, own, span, shape)

    def _reduced(self, document: Document, stored: StoredPage) -> tuple[float, bytes]:
        key = document.id, stored.group, stored.look
        if (found := self._kept.pop(key, None)) is None:
            try:
                found = _reduce(page_pixels(document, stored), stored)
            except MirqamError:  # The page says so itself when it is turned to.
                return 1, b""
        self._kept[key] = found
        while sum(len(data) for _, data in self._kept.values()) > _MOST_BYTES:
            del self._kept[next(iter(self._kept))]
        return found


def _reduce(pixels: Pixels, stored: StoredPage) -> tuple[float, bytes]:
    heights = [line.box.height for line in stored.page.lines]
    scale = min(1, _LINE_HEIGHT / max(median(heights or [1]), 1))
    small = cv2.resize(pixels, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    fits, data = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, 88])
    return scale, (data if fits else cv2.imencode(".png", small)[1]).tobytes()


def _crop(pixels: Pixels, scale: float, stored: StoredPage, span: Span, shape: float) -> Crop:
    line = list(stored.page.lines)[span.line]
    row, chars = row_box(line, span.start), line.chars[span.start : span.end]
    word = Box.around(char.box for char in chars) if chars else row
    row = row.grown(row.height // 10)
    width = max(round(row.height * shape), word.width + row.height // 2)
    left = round(word.centre[0] - width / 2)
    if shape > row.width / max(row.height, 1) / 2:  # Then as much of the line as there is room for.
        left = min(max(left, row.left), row.right - width)
    window = Box(left, row.top, left + width, row.bottom)
    window, word = (Box(*(round(edge * scale) for edge in box)) for box in (window, word))
    image = np.full((max(window.height, 1), max(window.width, 1), *pixels.shape[2:]), 255, np.uint8)
    inside = window.clipped(Box.of_image(pixels))
    if inside.area:
        image[inside.moved(-window.left, -window.top).slices] = pixels[inside.slices]
    return Crop(to_qimage(image), QRectF(word.left - window.left, 0, word.width, window.height))
