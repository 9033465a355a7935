"""Reads untouched text again in the background, after the engine has learnt something."""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject

from mirqam.app.jobs import Job, Priority
from mirqam.app.notices import Notices
from mirqam.app.session.history import Step
from mirqam.app.session.reader import Reader
from mirqam.app.session.session import Session
from mirqam.core.document import Leaf, Stage
from mirqam.core.editing.wordlist import trust
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.errors import DocumentError, SourceError
from mirqam.core.learning.refreshing import Readings, read_untouched, refreshable, with_readings

NEAR_PAGES = 3  # These are done first, and shown without waiting for the rest of the book.


class Refreshed(NamedTuple):
    old: Leaf
    new: Leaf
    words: int
    readings: Readings


class Refresher(QObject):
    def __init__(self, session: Session, reader: Reader, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._reader, self._notices = session, reader, notices
        self._jobs: list[Job] = []
        self._steps: list[Step] = []
        self._words = 0
        session.loaded.connect(self._cancel)

    def start(self) -> None:
        """Use the profile as it is now, beginning at the visible page."""
        self._cancel()
        session = self._session
        session.reload_engine()
        leaves, row = session.document.leaves, session.row
        read = [leaf.id for leaf in leaves[row:] + leaves[:row] if leaf.stage is Stage.READ]
        # The page that is being read has the old engine, and will be finished by then.
        under_way = [key for key in [self._reader.leaf_id] if key is not None and key not in read]
        batches = {Priority.NORMAL: read[:NEAR_PAGES], Priority.IDLE: under_way + read[NEAR_PAGES:]}
        self._jobs = [
            session.worker.start(self._read(ids), on_done=self._apply, priority=priority)
            for priority, ids in batches.items()
            if ids
        ]

    def _cancel(self) -> None:
        for job in self._jobs:
            job.cancel()
        self._jobs, self._steps, self._words = [], [], 0

    def _read(self, ids: list[int]) -> Generator[None, None, list[Refreshed]]:
        session, results = self._session, []
        for leaf in map(session.document.leaf, ids):
            yield
            if leaf is None or leaf.checked or not leaf.text:
                continue
            # Old documents' lines name no engine, which is known only if none was ever chosen.
            assumed = "" if session.document.setting("engine") else DEFAULT_ENGINE
            if not refreshable(leaf.page, engine := session.engine(), assumed):
                continue
            try:
                cleaned = session.cleaned(leaf)
            except (SourceError, DocumentError):  # The page says so itself when it is turned to.
                continue
            if readings := (yield from read_untouched(cleaned, leaf.page, engine, assumed)):
                results.append(self._refreshed(leaf, readings))
        return results

    def _refreshed(self, leaf: Leaf, readings: Readings, spared: range = range(0)) -> Refreshed:
        page, words = with_readings(leaf.page, readings, spared)
        return Refreshed(leaf, leaf.with_page(trust(page, self._session.words)), words, readings)

    def _apply(self, results: list[Refreshed]) -> None:
        session = self._session
        current = [now for result in results if (now := self._as_things_stand(result))]
        leaves = {result.new.id: result.new for result in current}
        if words := sum(result.words for result in current):
            self._words += words
            self._steps.append(session.change_unasked(self.tr("Refresh text"), leaves.values()))
            text = self.tr("Text read again with what was learnt. Words changed: {0}.")
            undo = {self.tr("&Undo"): partial(self._undo, self._steps)}
            self._notices.show_notice(text.format(self._words), undo, "refreshed")
        elif leaves:  # Only highlights differ, which is nothing to undo.
            session.replace_quietly(leaves.values())

    def _as_things_stand(self, result: Refreshed) -> Refreshed | None:
        """The user has gone on working meanwhile, and nothing may move under the caret."""
        session = self._session
        leaf = session.document.leaf(result.old.id)
        if leaf is None or leaf.look != result.old.look or leaf.stage is not Stage.READ:
            return None
        if leaf is session.leaf:
            first, last = sorted((session.anchor.line, session.caret.line))
            return self._refreshed(leaf, result.readings, range(first, last + 1))
        return result if leaf is result.old else self._refreshed(leaf, result.readings)

    def _undo(self, steps: list[Step]) -> None:
        self._cancel()
        for step in reversed(steps):
            self._session.revert(step)
