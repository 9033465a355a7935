"""Saving teaches what the user corrected, accepted and checked, and Undo takes it out again."""

from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject

from mirqam.app.jobs import call
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.session.undo import UndoStep
from mirqam.app.training.labels import source_title
from mirqam.app.training.updater import Updater
from mirqam.core.document import Document, Groups, Leaf
from mirqam.core.errors import DocumentError, SourceError
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.sample import Place
from mirqam.core.learning.samples.corrections import Lesson, teach_scan, undone_samples
from mirqam.core.learning.samples.documents import Removal, ScanNames, remove_samples

_SWITCH = "learning"


class _Taught(NamedTuple):
    """What the pages of a scan were when they were last taught, and what the profile took."""

    state: int
    scan: str
    places: dict[int, Place]

    def still_holds(self, state: int, profile: Profile) -> bool:
        """The profile is asked too, since it may have been deleted or exchanged meanwhile."""
        return state == self.state and profile.places(self.scan) == self.places


class Teacher(QObject):
    def __init__(
        self, session: Session, names: ScanNames, updater: Updater, notices: Notices
    ) -> None:
        super().__init__(session)
        self._session, self._names, self._updater, self._notices = session, names, updater, notices
        # For the worker's thread. Each key starts with the document's id.
        self._taught: dict[tuple[str, Path, int], _Taught] = {}
        session.saved.connect(self._start)
        session.undone.connect(self._withdraw)

    @property
    def is_on(self) -> bool:
        return self._session.document.setting(_SWITCH) != "off"

    def switch(self, on: bool) -> None:
        self._session.set_setting(_SWITCH, "on" if on else "off")

    def _start(self) -> None:
        session, document = self._session, self._session.document
        if self.is_on:
            work = self._teach(document, document.leaves, session.profile_path)
            session.worker.start(work, on_done=self._report, essential=True)

    def _teach(
        self, document: Document, leaves: Sequence[Leaf], path: Path
    ) -> Generator[None, None, Lesson]:
        profile = cache(partial(open_profile, path, create=True))
        model, total = cache(lambda: model_of(profile())), Lesson()
        for group, run in groupby(sorted(leaves, key=_group), _group):
            pages, key = list(run), (document.id, path, group)
            state = hash(tuple(leaf.packed for leaf in pages if leaf.touched))
            last = self._taught.get(key)
            if last.still_holds(state, profile()) if last else state == hash(()):
                continue
            yield
            with suppress(DocumentError, SourceError):  # A lost image teaches nothing.
                scan, name = document.scan(pages[0]), self._names.of(document, pages[0])
                read, source = [leaf.page for leaf in pages], source_title(document)
                total += teach_scan(profile(), model(), read, scan.image, name, document.id, source)
                self._taught[key] = _Taught(state, name, profile().places(name))
        return total

    def _report(self, lesson: Lesson) -> None:
        if lesson.glyphs:
            text = self.tr("Added to the profile. Glyphs: {0}. Lines: {1}.")
            self._notices.show_notice(text.format(lesson.glyphs, lesson.lines), key="taught")
        if lesson != Lesson():
            self._updater.start()

    def _withdraw(self, step: UndoStep) -> None:
        """At once, since the document is kept as you type, and may never be saved again."""
        document, path = self._session.document, self._session.profile_path
        gone = {key: old for key, old in step.other.items() if any(n.touched for n in old)}
        if gone and path.exists():
            now = {key: document.group(key) for key in gone}
            work = call(self._remove, document, gone, now, path)
            self._session.worker.start(work, on_done=self._updater.removed, essential=True)

    def _remove(self, document: Document, gone: Groups, now: Groups, path: Path) -> Removal:
        profile, ids = open_profile(path), []
        for key, leaves in gone.items():
            with suppress(DocumentError, SourceError):
                before, after = ([leaf.page for leaf in group] for group in (leaves, now[key]))
                ids += undone_samples(profile, before, after, self._names.of(document, leaves[0]))
        return remove_samples(profile, ids)


def _group(leaf: Leaf) -> int:
    return leaf.group
