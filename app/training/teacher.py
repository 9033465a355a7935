"""Saving teaches: what the user corrected, accepted and checked goes into the profile."""

import hashlib
from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.training.labels import profile_title
from mirqam.core.document import Document, Leaf
from mirqam.core.errors import DocumentError, SourceError
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.adapting import model_of
from mirqam.core.learning.corrections import Lesson, teach_scan
from mirqam.core.learning.sample import Place
from mirqam.core.learning.updating import admit
from mirqam.core.sources import Scan


class _Taught(NamedTuple):
    """What the pages of a scan were when they were last taught, and what the profile took."""

    state: int
    scan: str
    places: dict[int, Place]

    def still_holds(self, state: int, profile: Profile) -> bool:
        """The profile is asked too, since it may have been deleted or exchanged meanwhile."""
        return state == self.state and profile.places(self.scan) == self.places


class Teacher(QObject):
    taught = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._notices = session, notices
        # For the worker's thread. Each key starts with the document's id.
        self._taught: dict[tuple[str, str, int], _Taught] = {}
        self._digests: dict[tuple[str, int], str] = {}
        session.saved.connect(self._start)

    def name_of(self, document: Document, leaf: Leaf, scan: Scan) -> str:
        """The same for the same image in any document, so that samples of it replace each other."""
        key = document.id, leaf.source
        if key not in self._digests:
            self._digests[key] = hashlib.sha1(scan.source.data()).hexdigest()
        return f"{self._digests[key]}-{scan.index}"

    def _start(self) -> None:
        session = self._session
        document, profile = session.document, session.profile
        work = self._teach(document, document.leaves, profile)
        session.worker.start(work, on_done=partial(self._report, profile), essential=True)

    def _teach(
        self, document: Document, leaves: Sequence[Leaf], profile_name: str
    ) -> Generator[None, None, Lesson]:
        profile, total = open_profile(profile_name), Lesson()
        model = cache(partial(model_of, profile))
        for group, run in groupby(sorted(leaves, key=_group), _group):
            pages, key = list(run), (document.id, profile_name, group)
            state = hash(tuple(leaf.packed for leaf in pages if leaf.touched))
            last = self._taught.get(key)
            if last.still_holds(state, profile) if last else state == hash(()):
                continue
            yield
            with suppress(DocumentError, SourceError):  # A lost image teaches nothing.
                scan = document.scan(pages[0])
                name, read = self.name_of(document, pages[0], scan), [leaf.page for leaf in pages]
                total += teach_scan(profile, model(), read, scan.image, name, document.id)
                self._taught[key] = _Taught(state, name, profile.places(name))
        if total != Lesson():
            yield from (None for _ in admit(profile))
        return total

    def _report(self, profile: str, lesson: Lesson) -> None:
        if lesson.glyphs:
            text = self.tr("Added to the profile “{0}”. Glyphs: {1}. Lines: {2}.")
            message = text.format(isolated(profile_title(profile)), lesson.glyphs, lesson.lines)
            self._notices.show_notice(message, key="taught")
        if lesson != Lesson():
            self.taught.emit()


def _group(leaf: Leaf) -> int:
    return leaf.group
