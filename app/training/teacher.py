"""Saving teaches: what the user corrected, accepted and checked goes into the profile."""

import hashlib
from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing
from functools import cache, partial
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.training.labels import profile_title
from mirqam.core.document import Document, Leaf
from mirqam.core.errors import DocumentError
from mirqam.core.learning import open_profile
from mirqam.core.learning.adapting import model_of
from mirqam.core.learning.corrections import Lesson, teach_scan
from mirqam.core.sources import Scan


class Teacher(QObject):
    taught = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._notices = session, notices
        # For the worker's thread. Each key starts with the document's id.
        self._seen: dict[tuple[str, str, int], int] = {}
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
        work = self._teach(document, document.path, document.leaves, profile)
        session.worker.start(work, on_done=partial(self._report, profile), essential=True)

    def _teach(
        self, document: Document, path: Path | None, leaves: Sequence[Leaf], profile_name: str
    ) -> Generator[None, None, Lesson]:
        profile, total = open_profile(profile_name), Lesson()
        model = cache(partial(model_of, profile))
        with ExitStack() as files:
            for group, run in groupby(sorted(leaves, key=_group), _group):
                pages = list(run)
                key = document.id, profile_name, group
                state = hash(tuple(leaf.packed for leaf in pages if leaf.touched))
                if self._seen.get(key, hash(())) == state:
                    continue
                yield
                try:
                    scan = document.scan(pages[0])
                except DocumentError:  # Saving was the last thing before closing.
                    if path is None:
                        break
                    document = files.enter_context(closing(Document.open(path, read_only=True)))
                    scan = document.scan(pages[0])
                name = self.name_of(document, pages[0], scan)
                read = [leaf.page for leaf in pages]
                total += teach_scan(profile, model(), read, scan.image, name, document.id)
                self._seen[key] = state
        return total

    def _report(self, profile: str, lesson: Lesson) -> None:
        if lesson.glyphs:
            text = self.tr("Added to the profile “{0}”. Glyphs: {1}. Lines: {2}.")
            message = text.format(isolated(profile_title(profile)), lesson.glyphs, lesson.lines)
            self._notices.show_notice(message, key="taught")
        if lesson.glyphs or lesson.withdrawn:
            self.taught.emit()


def _group(leaf: Leaf) -> int:
    return leaf.group
