"""The changes that learning proposes, as the document stands. Only the user makes them."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.session.session import Session
from mirqam.core.document import Stage, StoredPage
from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.words import trust
from mirqam.core.learning.rereading import Change, Readings, changes_of, with_changes


class Proposal(NamedTuple):
    stored_page: int
    change: Change

    @property
    def key(self) -> object:
        """Stays the same while the text round the word is edited."""
        return self.stored_page, self.change.box, self.change.before, self.change.after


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
        self._pages: dict[int, tuple[StoredPage, list[Proposal]]] = {}
        self.pages_left = 0
        session.loaded.connect(self.clear)
        session.changed.connect(self._follow)

    def __len__(self) -> int:
        return sum(len(proposals) for _, proposals in self._pages.values())

    def __iter__(self) -> Iterator[Proposal]:
        """In the order of the book."""
        ids = (
            stored.id for stored in self._session.document.stored_pages if stored.id in self._pages
        )
        return (proposal for key in ids for proposal in self._pages[key][1])

    def clear(self) -> None:
        self._reread, self._pages, self.pages_left = {}, {}, 0
        self.changed.emit()

    def add(self, stored: StoredPage, readings: Readings) -> None:
        self._reread[stored.id] = _Reread(stored, readings)
        self._pages.pop(stored.id, None)
        self._follow()

    def set_pages_left(self, count: int) -> None:
        if count != self.pages_left:
            self.pages_left = count
            self.changed.emit()

    def decide(self, accepted: Sequence[Proposal], refused: Sequence[Proposal]) -> None:
        """As one undo step."""
        session, reread = self._session, dict(self._reread)
        yes, no = {p.key for p in accepted}, {p.key for p in refused}

        def alter(stored: StoredPage) -> StoredPage:
            # A copy, since this may run on another thread.
            changes = copy(reread[stored.id]).changes(stored)
            made = [change for change in changes if Proposal(stored.id, change).key in yes]
            if new := [
                RefusedReading(c.box, c.after) for c in changes if Proposal(stored.id, c).key in no
            ]:
                stored = replace(stored, refusals=(*stored.refusals, *new))
            if made:
                stored = stored.with_page(trust(with_changes(stored.page, made), session.words))
            return stored

        ids = {proposal.stored_page for proposal in (*accepted, *refused)}.intersection(reread)
        text = self.tr("Accept changes") if accepted else self.tr("Refuse changes")
        session.change_each(text, [n for n in session.document.stored_pages if n.id in ids], alter)

    def _follow(self) -> None:
        old, self._pages = self._pages, {}
        for key, reread in self._reread.items():
            if stored := self._session.document.stored_page(key):
                same = key in old and old[key][0] is stored
                new = old[key][1] if same else [Proposal(key, c) for c in reread.changes(stored)]
                self._pages[key] = stored, new
        if old.keys() != self._pages.keys() or any(
            old[k][0] is not n for k, (n, _) in self._pages.items()
        ):
            self.changed.emit()
