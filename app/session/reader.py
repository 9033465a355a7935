"""Reads the document's waiting pages and zones in the background, the visible page first."""

import time
from collections.abc import Callable, Generator
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Advance, Callback, Job, Priority, Steps
from mirqam.app.session.session import Session
from mirqam.app.settings import recall
from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.document import Stage, StoredPage, arranging
from mirqam.core.editing.like_words import sure_words, with_evidence
from mirqam.core.editing.suspects import doubts_of
from mirqam.core.editing.words import trust
from mirqam.core.editing.zones import without_overlaps
from mirqam.core.errors import Message, MirqamError, message_of
from mirqam.core.geometry import Box
from mirqam.core.page import Page, Zone
from mirqam.core.sources import Scan

_SHOW_EVERY = 0.12  # Seconds between showings of the lines read so far.


class EngineUnavailable(Exception):
    """The engine cannot be loaded, so no page can be read and none is marked as failed."""


class BackgroundReader(QObject):
    progressed = Signal()
    failed = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._job: Job | None = None
        self._recipe: object = None
        self._held: dict[int, object] = {}  # Pages that were waiting at Cancel, as they were.
        self._scheduling = True
        self._engine_broken = False
        self.page_id: int | None = None  # The one being read.
        self.share = 0.0  # Of its lines that are done.
        session.loaded.connect(self._forget)
        session.changed.connect(self._schedule)
        session.turned.connect(self._schedule)
        session.engine_changed.connect(self._restart)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def is_held(self, stored: StoredPage) -> bool:
        return self._held.get(stored.id) == _state(stored)

    def cancel(self) -> None:
        """Leave the waiting pages unread until they are changed or reading is resumed."""
        stored_pages = self._session.document.stored_pages
        self._held = {stored.id: _state(stored) for stored in stored_pages if stored.waiting}
        self._restart()

    def resume(self, stored_pages: list[StoredPage] | None = None) -> None:
        for key in [stored.id for stored in stored_pages] if stored_pages else list(self._held):
            self._held.pop(key, None)
        self._schedule()

    def _forget(self) -> None:
        self._held = {}
        self._drop()

    def _restart(self) -> None:
        self._engine_broken = False
        self._drop()
        self._schedule()

    def _drop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self.page_id, self.share = None, None, 0.0

    def _schedule(self) -> None:
        if not self._scheduling:
            return
        session = self._session
        if self._job:
            stored, visible = self._stored_page(), session.stored_page
            seen = stored is visible
            overtaken = not seen and visible is not None and self._is_due(visible)
            if stored and _recipe(stored) == self._recipe and not overtaken:
                self._job.priority = Priority.URGENT if seen else Priority.IDLE
                return
            self._drop()
        stored_pages, row = session.document.stored_pages, session.row
        if stored := next(filter(self._is_due, stored_pages[row:] + stored_pages[:row]), None):
            self._start(stored)
        self.progressed.emit()

    def _is_due(self, stored: StoredPage) -> bool:
        # The visible page is always framed, so that zones can be drawn on it.
        to_frame = stored.stage is Stage.NEW and stored is self._session.stored_page
        to_frame = to_frame and not self._engine_broken
        due = stored.waiting and (to_frame or not self.is_held(stored))
        return due and not self._session.document.is_locked(stored)

    def _start(self, stored: StoredPage) -> None:
        stages: dict[Stage, tuple[Callable[[StoredPage], Steps], Callback]] = {
            Stage.NEW: (self._frame, self._framed),
            Stage.FRAMED: (self._read_page, self._page_read),
            Stage.READ: (self._read_zone, self._zone_read),
        }
        work, finish = stages[stored.stage]
        priority = Priority.URGENT if stored is self._session.stored_page else Priority.IDLE
        self.page_id, self._recipe = stored.id, _recipe(stored)
        steps = self._with_engine(work(stored))
        self._job = self._session.worker.start(steps, self._advanced, finish, self._fail, priority)

    # In the worker.

    def _with_engine(self, steps: Steps) -> Steps:
        try:
            self._session.engine()
        except Exception as error:
            raise EngineUnavailable from error
        return (yield from steps)

    def _frame(self, stored: StoredPage) -> Generator[None, None, list[Page]]:
        image = self._session.document.scan(stored).image()
        yield
        return pipeline.find_pages(LineFinder(image), stored.page.settings)

    def _read_page(self, stored: StoredPage) -> Generator[Page | Advance | None, None, StoredPage]:
        session = self._session
        image, page = session.document.scan(stored).image(), arranging.page_to_read(stored)
        yield None
        due = 0.0
        straight, layer = PageImage.of(image, page), self._layer(stored)
        for progress in pipeline.read_page(straight, page, session.engine(), layer):
            page = progress.page
            if time.monotonic() < due or progress.done == progress.total:
                yield None
                continue
            yield Advance(progress.done, progress.total)
            # Text that is there already stays in view until the new reading is whole.
            if not stored.text and session.stored_page and session.stored_page.id == stored.id:
                yield page
            due = time.monotonic() + _SHOW_EVERY * (progress.done > 0) * (1 + progress.done / 40)
        page = without_overlaps(page) if stored.drawn else page
        others = (other for other in session.document.stored_pages if other.id != stored.id)
        sure = [sure_words(other.text, other.all_doubts) for other in others]
        page = with_evidence(page, [sure_words(page.text, doubts_of(page, marks=True)), *sure])
        return stored.with_page(trust(page, session.words))

    def _layer(self, stored: StoredPage) -> Scan | None:
        return self._session.document.scan(stored) if recall("text-layer", True) else None

    def _read_zone(self, stored: StoredPage) -> Generator[None, None, tuple[Zone, tuple[Box, ...]]]:
        """Read the first waiting zone. Also returns the ink that the zones now leave out."""
        session, page = self._session, stored.page
        number = [zone.box for zone in page.zones].index(stored.pending[0])
        cleaned = session.cleaned(stored)
        layer = self._layer(stored)
        for progress in pipeline.read_page(cleaned, page, session.engine(), layer, only=number):
            page = progress.page
            yield
        return trust(page, session.words).zones[number], page.unread

    # On the main thread.

    def _stored_page(self) -> StoredPage | None:
        return None if self.page_id is None else self._session.document.stored_page(self.page_id)

    def _advanced(self, value: Page | Advance) -> None:
        if isinstance(value, Advance):
            self.share = value.done / value.total
            self.progressed.emit()
        elif stored := self._stored_page():
            self._store(arranging.with_reading(stored, value))

    def _framed(self, pages: list[Page]) -> None:
        if stored := self._stored_page():
            document, held = self._session.document, self.is_held(stored)
            group = arranging.with_found_pages(document.group(stored.group), pages, document.new_id)
            if held:
                self._held |= {new.id: _state(new) for new in group}
            self._drop()
            self._session.swap({stored.group: group})

    def _page_read(self, read: StoredPage) -> None:
        if stored := self._stored_page():
            untouched = not stored.touched and stored.position == read.position
            read = read if untouched else arranging.with_reading(stored, read.page)
            read = replace(read, bookmark=stored.bookmark, erased=stored.erased)
            read = replace(read, stage=Stage.READ, pending=(), copied=())
            self._finish(
                arranging.with_copied_zones(read, stored.copied) if stored.copied else read
            )

    def _zone_read(self, result: tuple[Zone, tuple[Box, ...]]) -> None:
        if stored := self._stored_page():
            self._finish(arranging.with_zone_reading(stored, *result))

    def _fail(self, error: Exception) -> None:
        if isinstance(error, EngineUnavailable):
            self._drop()
            self._held = {
                stored.id: _state(stored) for stored in self._session.document.stored_pages
            }
            self._engine_broken = True
            self.failed.emit(error.__cause__)
            self.progressed.emit()
        elif stored := self._stored_page():
            known = isinstance(error, MirqamError)
            problem = message_of(error) if known else Message("")
            self._finish(replace(stored, stage=Stage.FAILED, problem=problem))
            if not known:
                self.failed.emit(error)

    def _finish(self, stored: StoredPage) -> None:
        self._drop()
        self._held.pop(stored.id, None)
        self._store(stored)
        self._schedule()

    def _store(self, stored: StoredPage) -> None:
        self._recipe, self._scheduling = _recipe(stored), False
        try:
            self._session.replace_quietly([stored])
        finally:
            self._scheduling = True


def _state(stored: StoredPage) -> object:
    return stored.stage, stored.look, stored.pending, stored.drawn


def _recipe(stored: StoredPage) -> object:
    """All that a reading depends on. When it changes, the reading under way is stale."""
    return _state(stored), [(z.kind, z.box, z.cells, z.name) for z in stored.page.zones]
