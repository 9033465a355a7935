"""Page images and thumbnails, decoded on a thread of their own and kept while there is room."""

from collections.abc import Generator
from functools import partial

import cv2
import numpy as np
from cachetools import LRUCache
from PySide6.QtCore import QObject, QRect, QRectF, Signal
from PySide6.QtGui import QImage, QPainter

from mirqam.app.jobs import Job, Priority, Worker, call
from mirqam.app.session.session import Session
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cleaned_image
from mirqam.core.detection.warp import straighten
from mirqam.core.document import Document, StoredPage
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels

THUMBNAIL_SIDE = 256
_MOST_BYTES = 100_000_000
_MOST_PAGES = 4
_MOST_THUMBNAILS = 200
_WAITING_THUMBNAILS = 12  # Older requests have scrolled out of sight.
Key = tuple[int, int, bool]


def to_qimage(pixels: Pixels) -> QImage:
    return _view(np.ascontiguousarray(pixels)).copy()


def page_pixels(document: Document, stored: StoredPage, cleaned: bool = False) -> Pixels:
    """The straightened page, or the whole scan while the page has not been found in it."""
    image, page = document.scan(stored).image(), stored.page
    if not stored.framed:
        return image
    if cleaned:
        return cleaned_image(PageImage.of(image, page))
    return straighten(image, page.frame)


class ShownImage:
    """A page's image with halved copies, since Qt drops thin strokes when it shrinks by much."""

    def __init__(self, pixels: Pixels) -> None:
        self.pixels = np.ascontiguousarray(pixels)
        self.height, self.width = pixels.shape[:2]
        self._arrays = [self.pixels]  # The images share this memory.
        while min(self._arrays[-1].shape[:2]) > THUMBNAIL_SIDE:
            self._arrays.append(_shrunk(self._arrays[-1], 0.5))
        self._levels = [_view(array) for array in self._arrays]

    def crop(self, box: Box) -> QImage:
        box = box.clipped(Box(0, 0, self.width, self.height))
        return self._levels[0].copy(QRect(box.left, box.top, box.width, box.height))

    def thumbnail(self) -> QImage:
        return _thumbnail(self._arrays[-1])

    def draw(self, painter: QPainter, target: QRectF, source: QRectF) -> None:
        """Draw the part `source`, in the page's pixels, from the copy that suits the zoom."""
        scale = target.width() * painter.device().devicePixelRatioF() / max(source.width(), 1e-6)
        sharp = [level for level in self._levels if level.width() >= self.width * scale * 0.9]
        level = sharp[-1] if sharp else self._levels[0]
        across, down = level.width() / self.width, level.height() / self.height
        left, top, width, height = source.x(), source.y(), source.width(), source.height()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(
            target, level, QRectF(left * across, top * down, width * across, height * down)
        )


class ShownImages(QObject):
    ready = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worker = Worker(self)
        self.cleaned = False
        self._session = session
        self._pages: dict[Key, ShownImage | None] = {}  # None for one that cannot be decoded.
        self._thumbnails: LRUCache[Key, QImage] = LRUCache(_MOST_THUMBNAILS)
        self._page_jobs: dict[Key, Job] = {}
        self._thumbnail_jobs: dict[Key, Job] = {}
        session.loaded.connect(self._forget)
        session.turned.connect(self.worker.give_way)
        session.page_changed.connect(self._fetch)

    def get(self, stored: StoredPage | None) -> ShownImage | None:
        """Return a page's image if it is loaded. Only the visible page and its neighbours load."""
        return self._pages.get(self._key(stored)) if stored else None

    def thumbnail(self, stored: StoredPage) -> QImage | None:
        key = stored.group, stored.look, False
        if key not in self._thumbnails and key not in self._thumbnail_jobs:
            if len(self._thumbnail_jobs) >= _WAITING_THUMBNAILS:
                self._thumbnail_jobs.pop(next(iter(self._thumbnail_jobs))).cancel()
            self._thumbnail_jobs[key] = self.worker.start(
                self._make_thumbnail(self._session.document, stored),
                on_done=partial(self._keep_thumbnail, key),
                on_error=lambda _: self._keep_thumbnail(key, QImage()),
                priority=Priority.IDLE,
            )
        return self._thumbnails.get(key) or self._thumbnails.get((stored.group, 0, False))

    def show_cleaned(self, cleaned: bool) -> None:
        self.cleaned = cleaned
        self._fetch()
        self.ready.emit()

    def _key(self, stored: StoredPage) -> Key:
        return stored.group, stored.look, self.cleaned

    def _forget(self) -> None:
        for job in self.worker.jobs:
            job.cancel()
        self._pages, self._page_jobs, self._thumbnail_jobs = {}, {}, {}
        self._thumbnails.clear()

    def _wanted(self) -> dict[Key, StoredPage]:
        stored_pages, row = self._session.document.stored_pages, self._session.row
        visible = self.get(self._session.stored_page)
        roomy = visible is not None and visible.pixels.nbytes * 3 < _MOST_BYTES
        rows = (row, row + 1, row - 1) if roomy else (row,)
        return {
            self._key(stored_pages[row]): stored_pages[row]
            for row in rows
            if 0 <= row < len(stored_pages)
        }

    def _fetch(self) -> None:
        wanted = self._wanted()
        for key in self._page_jobs.keys() - wanted.keys():
            self._page_jobs.pop(key).cancel()
        for key, stored in wanted.items():
            priority = Priority.URGENT if stored is self._session.stored_page else Priority.NORMAL
            if key in self._page_jobs:
                self._page_jobs[key].priority = priority
            elif key not in self._pages:
                self._page_jobs[key] = self.worker.start(
                    call(_load, self._session.document, stored, self.cleaned),
                    on_done=partial(self._keep_page, key),
                    on_error=partial(self._keep_nothing, key),
                    priority=priority,
                )

    def _keep_nothing(self, key: Key, _: Exception) -> None:
        """Note that an image cannot be decoded. The reader meets the same fault and reports it."""
        self._keep_page(key, None)

    def _keep_page(self, key: Key, image: ShownImage | None) -> None:
        del self._page_jobs[key]
        self._pages[key] = image
        wanted = self._wanted()
        for old in [old for old in self._pages if old not in wanted]:
            size = sum(page.pixels.nbytes for page in self._pages.values() if page)
            if size > _MOST_BYTES or len(self._pages) > _MOST_PAGES:
                del self._pages[old]
        self._fetch()
        self.ready.emit()

    def _make_thumbnail(
        self, document: Document, stored: StoredPage
    ) -> Generator[None, None, QImage]:
        yield
        image = self._pages.get((stored.group, stored.look, False))
        return image.thumbnail() if image else _thumbnail(page_pixels(document, stored))

    def _keep_thumbnail(self, key: Key, image: QImage) -> None:
        del self._thumbnail_jobs[key]
        self._thumbnails[key] = image
        self.ready.emit()


def _load(document: Document, stored: StoredPage, cleaned: bool) -> ShownImage:
    return ShownImage(page_pixels(document, stored, cleaned))


def _thumbnail(pixels: Pixels) -> QImage:
    return to_qimage(_shrunk(pixels, min(1, THUMBNAIL_SIDE / max(pixels.shape[:2]))))


def _shrunk(pixels: Pixels, scale: float) -> Pixels:
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(pixels.shape[0] * scale))
    return np.asarray(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA), np.uint8)


def _view(pixels: Pixels) -> QImage:
    kind = QImage.Format.Format_Grayscale8 if pixels.ndim == 2 else QImage.Format.Format_RGB888
    return QImage(pixels.data, pixels.shape[1], pixels.shape[0], pixels.strides[0], kind)
