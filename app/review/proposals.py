"""Keeps the changes that learning proposes in step with the document, until the user decides."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.review.book_list import PerPage
from mirqam.app.session.session import Session
from mirqam.core.document import Stage, StoredPage
from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.words import trust
from mirqam.core.learning.rereading import Change, Readings, changes_of, with_changes


class Proposal(NamedTuple):
    page_id: int
    change: Change

    @property
    def key(self) -> object:
        """Identifies the proposal, even after the text round its word has been edited."""
        return self.page_id, self.change.box, self.change.before, self.change.after


class _Reread:
    """A page's new readings. Its changes follow from them, so Undo brings a proposal back."""

    def __init__(self, stored: StoredPage, readings: Readings) -> None:
        self._look, self._readings = stored.look, readings
        self._packed = b""
        self._changes: list[Change] = []

    def changes(self, stored: StoredPage) -> list[Change]:
        if stored.look != self._look or stored.stage is not Stage.READ:
            return []
        if stored.packed != self._packed:
            self._packed, self._changes = stored.packed, changes_of(stored.page, self._readings)
        return [change for change in self._changes if not change.is_among(stored.refusals)]


class Proposals(QObject):
    changed = Signal()
    rest_wanted = Signal()  # The user asks for the pages that have not been read again yet.

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._reread: dict[int, _Reread] = {}
        self._pages = PerPage(self._on_page)
        self.pages_left = 0
        session.loaded.connect(self.clear)
        session.changed.connect(self._follow)

    def __len__(self) -> int:
        return sum(map(len, self._pages))

    def __iter__(self) -> Iterator[Proposal]:
        """Yield the proposals in the order of the book."""
        return (proposal for proposals in self._pages for proposal in proposals)

    def clear(self) -> None:
        self._reread, self.pages_left = {}, 0
        self._pages.update([])
        self.changed.emit()

    def add(self, stored: StoredPage, readings: Readings) -> None:
        self._reread[stored.id] = _Reread(stored, readings)
        self._pages.forget(stored)
        self._follow()

    def set_pages_left(self, count: int) -> None:
        if count != self.pages_left:
            self.pages_left = count
            self.changed.emit()

    def decide(self, accepted: Sequence[Proposal], refused: Sequence[Proposal]) -> None:
        """Make the accepted changes and record the refused ones, as one undo step."""
        session, reread = self._session, dict(self._reread)
        yes, no = {p.key for p in accepted}, {p.key for p in refused}

        def alter(stored: StoredPage) -> StoredPage:
            # A copy, since this may run on another thread.
            changes = copy(reread[stored.id]).changes(stored)
            made = [change for change in changes if Proposal(stored.id, change).key in yes]
            unwanted = [change for change in changes if Proposal(stored.id, change).key in no]
            if new := [RefusedReading(change.box, change.after) for change in unwanted]:
                stored = replace(stored, refusals=(*stored.refusals, *new))
            if made:
                stored = stored.with_page(trust(with_changes(stored.page, made), session.words))
            return stored

        ids = {proposal.page_id for proposal in (*accepted, *refused)}.intersection(reread)
        text = self.tr("Accept changes") if accepted else self.tr("Refuse changes")
        session.change_each(text, [n for n in session.document.stored_pages if n.id in ids], alter)

    def _on_page(self, stored: StoredPage) -> list[Proposal]:
        return [Proposal(stored.id, change) for change in self._reread[stored.id].changes(stored)]

    def _follow(self) -> None:
        book = self._session.document.stored_pages if self._reread else ()
        if any(self._pages.update(stored for stored in book if stored.id in self._reread)):
            self.changed.emit()
