"""Keeps proposed changes of words and roles in step with the document, until the user decides."""

from collections.abc import Generator, Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Priority, Worker
from mirqam.app.review.book_list import PerPage
from mirqam.app.session.session import Session
from mirqam.app.session.undo import UndoStep
from mirqam.core.document import Stage, StoredPage
from mirqam.core.document.arranging import with_zones
from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.alike import RoleChange, blocks_like
from mirqam.core.editing.roles import paragraphs_of, settled, with_role
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.words import trust
from mirqam.core.geometry import Box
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
            new = [RefusedReading(change.box, change.after) for change in unwanted]
            if new := new + [change.reversal for change in made]:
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


class RoleProposal(NamedTuple):
    page_id: int
    box: Box  # Of the block's first line.
    lesson: RoleChange
    span: Span  # Of that line.

    @property
    def key(self) -> object:
        return self.page_id, self.box, self.lesson.role

    @property
    def refusal(self) -> RefusedReading:
        return RefusedReading(self.box, f"role {self.lesson.role}")


class RoleProposals(QObject):
    """After a role is corrected, proposes the same for the blocks that are set alike."""

    changed = Signal()
    found = Signal(int)  # The book has been searched, and so many blocks are proposed.

    def __init__(self, session: Session, worker: Worker) -> None:
        super().__init__(session)
        self._session, self._worker = session, worker
        self._lessons: list[tuple[RoleChange, UndoStep, set[int]]] = []  # With its pages' ids.
        self._pages = PerPage(self._on_page)
        self._standing = 0  # The lessons that are not undone.
        session.loaded.connect(self._lessons.clear)
        for signal in (session.changed, session.undo_stack.indexChanged):
            signal.connect(self._follow)

    def __len__(self) -> int:
        return sum(map(len, self._pages))

    def __iter__(self) -> Iterator[RoleProposal]:
        return (proposal for proposals in self._pages for proposal in proposals)

    def learn(self, lesson: RoleChange, step: UndoStep) -> None:
        document = self._session.document

        def take(ids: set[int]) -> None:
            if document is self._session.document:
                self._lessons.append((lesson, step, ids))
                self._follow()
                if count := sum(proposal.lesson is lesson for proposal in self):
                    self.found.emit(count)

        steps = _pages_like(document.stored_pages, lesson)
        self._worker.start(steps, on_done=take, priority=Priority.IDLE)

    def decide(self, accepted: Sequence[RoleProposal], refused: Sequence[RoleProposal]) -> None:
        """Give the accepted blocks their roles and record the refused ones, as one undo step."""

        def alter(stored: StoredPage) -> StoredPage:
            page = stored.page
            blocks = {list(page.lines)[block.start].box: block for block in paragraphs_of(page)}
            for page_id, box, (_, role, level), _ in accepted:
                if page_id == stored.id and box in blocks:
                    page = with_role(settled(page, blocks[box]), blocks[box], role, level)
            if new := [p.refusal for p in refused if p.page_id == stored.id]:
                stored = replace(stored, refusals=(*stored.refusals, *new))
            return stored if page is stored.page else with_zones(stored, page)

        ids = {proposal.page_id for proposal in (*accepted, *refused)}
        text = self.tr("Accept changes") if accepted else self.tr("Refuse changes")
        book = self._session.document.stored_pages
        self._session.change_each(text, [stored for stored in book if stored.id in ids], alter)

    def _on_page(self, stored: StoredPage) -> list[RoleProposal]:
        found = {
            block.start: RoleProposal(
                stored.id, line.box, lesson, Span(block.start, 0, len(line.chars))
            )
            for lesson, step, ids in self._lessons  # The latest has the last word.
            if step.applied and stored.id in ids and not stored.waiting
            for block in blocks_like(stored.page, lesson)
            for line in [list(stored.page.lines)[block.start]]
        }
        return [found[key] for key in sorted(found) if found[key].refusal not in stored.refusals]

    def _follow(self) -> None:
        standing = [ids for _, step, ids in self._lessons if step.applied]
        anew, self._standing = len(standing) != self._standing, len(standing)
        ids = set[int]().union(*standing)
        book = self._session.document.stored_pages if ids else ()
        if any(self._pages.update((stored for stored in book if stored.id in ids), anew)):
            self.changed.emit()


def _pages_like(
    stored_pages: Sequence[StoredPage], lesson: RoleChange
) -> Generator[None, None, set[int]]:
    ids = set()
    for stored in stored_pages:
        yield
        if stored.text and blocks_like(stored.page, lesson):
            ids.add(stored.id)
    return ids
