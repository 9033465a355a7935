"""Reads whatever is waiting in the document, the visible page first."""

import time
from collections.abc import Callable, Generator
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Advance, Callback, Job, Priority, Steps
from mirqam.app.session.session import Session
from mirqam.app.settings import recall
from mirqam.core import pipeline
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.document import Leaf, Stage, arranging
from mirqam.core.editing.wordlist import trust
from mirqam.core.editing.zones import without_overlaps
from mirqam.core.errors import Message, MirqamError, message_of
from mirqam.core.geometry import Box
from mirqam.core.layout.lines.finder import LineFinder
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
        self._held: dict[int, object] = {}  # Leaves that were waiting at Cancel, as they were.
        self._scheduling = True
        self._engine_broken = False
        self.leaf_id: int | None = None  # The one being read.
        self.share = 0.0  # Of its lines that are done.
        session.loaded.connect(self._forget)
        session.changed.connect(self._schedule)
        session.turned.connect(self._schedule)
        session.engine_changed.connect(self._restart)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def is_held(self, leaf: Leaf) -> bool:
        return self._held.get(leaf.id) == _state(leaf)

    def cancel(self) -> None:
        """Leave the waiting pages unread until they are changed or reading is resumed."""
        leaves = self._session.document.leaves
        self._held = {leaf.id: _state(leaf) for leaf in leaves if leaf.waiting}
        self._restart()

    def resume(self, leaves: list[Leaf] | None = None) -> None:
        for key in [leaf.id for leaf in leaves] if leaves else list(self._held):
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
        self._job, self.leaf_id, self.share = None, None, 0.0

    def _schedule(self) -> None:
        if not self._scheduling:
            return
        session = self._session
        if self._job:
            leaf, visible = self._leaf(), session.leaf
            seen = leaf is visible
            overtaken = not seen and visible is not None and self._is_due(visible)
            if leaf and _recipe(leaf) == self._recipe and not overtaken:
                self._job.priority = Priority.URGENT if seen else Priority.IDLE
                return
            self._drop()
        leaves, row = session.document.leaves, session.row
        if leaf := next(filter(self._is_due, leaves[row:] + leaves[:row]), None):
            self._start(leaf)
        self.progressed.emit()

    def _is_due(self, leaf: Leaf) -> bool:
        # The visible page is always framed, so that zones can be drawn on it.
        to_frame = leaf.stage is Stage.NEW and leaf is self._session.leaf
        to_frame = to_frame and not self._engine_broken
        due = leaf.waiting and (to_frame or not self.is_held(leaf))
        return due and not self._session.document.is_locked(leaf)

    def _start(self, leaf: Leaf) -> None:
        stages: dict[Stage, tuple[Callable[[Leaf], Steps], Callback]] = {
            Stage.NEW: (self._frame, self._framed),
            Stage.FRAMED: (self._read_page, self._page_read),
            Stage.READ: (self._read_zone, self._zone_read),
        }
        work, finish = stages[leaf.stage]
        priority = Priority.URGENT if leaf is self._session.leaf else Priority.IDLE
        self.leaf_id, self._recipe = leaf.id, _recipe(leaf)
        steps = self._with_engine(work(leaf))
        self._job = self._session.worker.start(steps, self._advanced, finish, self._fail, priority)

    # In the worker.

    def _with_engine(self, steps: Steps) -> Steps:
        try:
            self._session.engine()
        except Exception as error:
            raise EngineUnavailable from error
        return (yield from steps)

    def _frame(self, leaf: Leaf) -> Generator[None, None, list[Page]]:
        image = self._session.document.scan(leaf).image()
        yield
        return pipeline.find_pages(LineFinder(image), leaf.page.settings)

    def _read_page(self, leaf: Leaf) -> Generator[Page | Advance | None, None, Leaf]:
        session = self._session
        image, page = session.document.scan(leaf).image(), arranging.page_to_read(leaf)
        yield None
        due = 0.0
        straight, layer = CleanPage.of(image, page), self._layer(leaf)
        for progress in pipeline.read_page(straight, page, session.engine(), layer):
            page = progress.page
            if time.monotonic() < due or progress.done == progress.total:
                yield None
                continue
            yield Advance(progress.done, progress.total)
            # Text that is there already stays in view until the new reading is whole.
            if not leaf.text and session.leaf and session.leaf.id == leaf.id:
                yield page
            due = time.monotonic() + _SHOW_EVERY * (progress.done > 0) * (1 + progress.done / 40)
        page = without_overlaps(page) if leaf.drawn else page
        return leaf.with_page(trust(page, session.words))

    def _layer(self, leaf: Leaf) -> Scan | None:
        return self._session.document.scan(leaf) if recall("text-layer", True) else None

    def _read_zone(self, leaf: Leaf) -> Generator[None, None, tuple[Zone, tuple[Box, ...]]]:
        """Read the first waiting zone. Also returns the ink that the zones now leave out."""
        session, page = self._session, leaf.page
        number = [zone.box for zone in page.zones].index(leaf.pending[0])
        cleaned = session.cleaned(leaf)
        layer = self._layer(leaf)
        for progress in pipeline.read_page(cleaned, page, session.engine(), layer, only=number):
            page = progress.page
            yield
        return trust(page, session.words).zones[number], page.unread

    # On the main thread.

    def _leaf(self) -> Leaf | None:
        return None if self.leaf_id is None else self._session.document.leaf(self.leaf_id)

    def _advanced(self, value: Page | Advance) -> None:
        if isinstance(value, Advance):
            self.share = value.done / value.total
            self.progressed.emit()
        elif leaf := self._leaf():
            self._store(arranging.with_reading(leaf, value))

    def _framed(self, pages: list[Page]) -> None:
        if leaf := self._leaf():
            document, held = self._session.document, self.is_held(leaf)
            group = arranging.with_frames(document.group(leaf.group), pages, document.new_id)
            if held:
                self._held |= {new.id: _state(new) for new in group}
            self._drop()
            self._session.swap({leaf.group: group})

    def _page_read(self, read: Leaf) -> None:
        if leaf := self._leaf():
            untouched = not leaf.touched and leaf.position == read.position
            read = read if untouched else arranging.with_reading(leaf, read.page)
            read = replace(read, bookmark=leaf.bookmark, erased=leaf.erased)
            self._finish(replace(read, stage=Stage.READ, pending=()))

    def _zone_read(self, result: tuple[Zone, tuple[Box, ...]]) -> None:
        if leaf := self._leaf():
            self._finish(arranging.with_zone_reading(leaf, *result))

    def _fail(self, error: Exception) -> None:
        if isinstance(error, EngineUnavailable):
            self._drop()
            self._held = {leaf.id: _state(leaf) for leaf in self._session.document.leaves}
            self._engine_broken = True
            self.failed.emit(error.__cause__)
            self.progressed.emit()
        elif leaf := self._leaf():
            known = isinstance(error, MirqamError)
            problem = message_of(error) if known else Message("")
            self._finish(replace(leaf, stage=Stage.FAILED, problem=problem))
            if not known:
                self.failed.emit(error)

    def _finish(self, leaf: Leaf) -> None:
        self._drop()
        self._held.pop(leaf.id, None)
        self._store(leaf)
        self._schedule()

    def _store(self, leaf: Leaf) -> None:
        self._recipe, self._scheduling = _recipe(leaf), False
        try:
            self._session.replace_quietly([leaf])
        finally:
            self._scheduling = True


def _state(leaf: Leaf) -> object:
    return leaf.stage, leaf.look, leaf.pending, leaf.drawn


def _recipe(leaf: Leaf) -> object:
    """All that a reading depends on. When it changes, the reading under way is stale."""
    return _state(leaf), [(zone.kind, zone.box, zone.cells) for zone in leaf.page.zones]
