"""The changes that learning proposes, as the document stands. Only the user makes them."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.session.session import Session
from mirqam.core.document import Leaf, Stage
from mirqam.core.document.leaf import Refusal
from mirqam.core.editing.wordlist import trust
from mirqam.core.learning.refreshing import Change, Readings, changes_of, with_changes


class Proposal(NamedTuple):
    leaf: int
    change: Change

    @property
    def key(self) -> object:
        """Stays the same while the text round the word is edited."""
        return self.leaf, self.change.box, self.change.before, self.change.after


class _Reread:
    """A page's new readings. Its changes follow from them, so Undo brings a proposal back."""

    def __init__(self, leaf: Leaf, readings: Readings) -> None:
        self._look, self._readings = leaf.look, readings
        self._packed = b""
        self._changes: list[Change] = []

    def changes(self, leaf: Leaf) -> list[Change]:
        if leaf.look != self._look or leaf.stage is not Stage.READ:
            return []
        if leaf.packed != self._packed:
            self._packed, self._changes = leaf.packed, changes_of(leaf.page, self._readings)
        return [change for change in self._changes if not change.is_among(leaf.refusals)]


class Proposals(QObject):
    changed = Signal()
    rest_wanted = Signal()  # The user asks for the pages that have not been read again yet.

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._reread: dict[int, _Reread] = {}
        self._pages: dict[int, tuple[Leaf, list[Proposal]]] = {}
        self.pages_left = 0
        session.loaded.connect(self.clear)
        session.changed.connect(self._follow)

    def __len__(self) -> int:
        return sum(len(proposals) for _, proposals in self._pages.values())

    def __iter__(self) -> Iterator[Proposal]:
        """In the order of the book."""
        ids = (leaf.id for leaf in self._session.document.leaves if leaf.id in self._pages)
        return (proposal for key in ids for proposal in self._pages[key][1])

    def clear(self) -> None:
        self._reread, self._pages, self.pages_left = {}, {}, 0
        self.changed.emit()

    def add(self, leaf: Leaf, readings: Readings) -> None:
        self._reread[leaf.id] = _Reread(leaf, readings)
        self._pages.pop(leaf.id, None)
        self._follow()

    def set_pages_left(self, count: int) -> None:
        if count != self.pages_left:
            self.pages_left = count
            self.changed.emit()

    def decide(self, accepted: Sequence[Proposal], refused: Sequence[Proposal]) -> None:
        """As one undo step."""
        session, reread = self._session, dict(self._reread)
        yes, no = {p.key for p in accepted}, {p.key for p in refused}

        def alter(leaf: Leaf) -> Leaf:
            # A copy, since this may run on another thread.
            changes = copy(reread[leaf.id]).changes(leaf)
            made = [change for change in changes if Proposal(leaf.id, change).key in yes]
            if new := [Refusal(c.box, c.after) for c in changes if Proposal(leaf.id, c).key in no]:
                leaf = replace(leaf, refusals=(*leaf.refusals, *new))
            if made:
                leaf = leaf.with_page(trust(with_changes(leaf.page, made), session.words))
            return leaf

        ids = {proposal.leaf for proposal in (*accepted, *refused)}.intersection(reread)
        text = self.tr("Accept changes") if accepted else self.tr("Refuse changes")
        session.change_each(text, [n for n in session.document.leaves if n.id in ids], alter)

    def _follow(self) -> None:
        old, self._pages = self._pages, {}
        for key, reread in self._reread.items():
            if leaf := self._session.document.leaf(key):
                same = key in old and old[key][0] is leaf
                new = old[key][1] if same else [Proposal(key, c) for c in reread.changes(leaf)]
                self._pages[key] = leaf, new
        if old.keys() != self._pages.keys() or any(
            old[k][0] is not n for k, (n, _) in self._pages.items()
        ):
            self.changed.emit()
