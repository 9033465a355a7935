"""After the engine has learnt something, reads again the pages that the user will see next."""

from collections.abc import Generator, Iterator
from functools import partial
from itertools import chain, islice

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Advance, Job, Priority
from mirqam.app.review.proposals import Proposals
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.core.document import Leaf, Stage
from mirqam.core.editing.wordlist import trust
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.errors import DocumentError, SourceError
from mirqam.core.learning.refreshing import Readings, new_readings, refreshable, with_highlights

PAGES_AHEAD = 10  # From the visible one on. The others wait until the user comes near them.
FIRST_PAGES = 2  # These go before the reading of new pages.
_TAUGHT = "taught"  # The setting of a document that has text from before a lesson.


class Refresher(QObject):
    """It changes highlights, but no text: new readings become `Proposals`."""

    found = Signal()  # More proposals, among the pages that were near at a lesson.
    finished = Signal()  # With all the pages that the user asked for.

    def __init__(self, session: Session, reader: BackgroundReader, proposals: Proposals) -> None:
        super().__init__(session)
        self._session, self._reader, self._proposals = session, reader, proposals
        self._stale: set[int] = set()
        self._job: Job | None = None
        self._fresh_lesson = False
        self._reading: object = None
        proposals.rest_wanted.connect(self.read_the_rest)
        session.loaded.connect(self._resume)
        session.engine_changed.connect(self._follow_engine)
        for signal in (session.turned, session.changed):
            signal.connect(self._schedule)

    def start(self) -> None:
        """Use the profile as it is now. Pages that are still unread simply get the new engine."""
        self._session.reload_engine()
        self._begin()
        self._fresh_lesson = self._job is not None
        if self._stale and not self._session.document.read_only:
            self._session.document.set_setting(_TAUGHT, "yes")

    def read_the_rest(self) -> None:
        def read(leaves: list[Leaf]) -> Generator[object, None, None]:
            for done, leaf in enumerate(leaves):
                yield Advance(done, len(leaves))
                yield leaf, (yield from self._read(leaf))

        def take(step: Advance | tuple[Leaf, Readings]) -> None:
            if not isinstance(step, Advance):
                self._take(*step)

        def finish(_: None) -> None:
            self._job = None
            self.finished.emit()

        self._cancel()
        steps = read([leaf for leaf in self._onwards() if leaf.id in self._stale])
        title = self.tr("Reading again with what was learnt")
        self._job = self._session.worker.start(steps, take, finish, title=title)

    def _resume(self) -> None:
        """Proposals are not stored, but found again."""
        self._cancel()
        self._stale, self._reading = set(), self._way_of_reading()
        if self._session.document.setting(_TAUGHT):
            self._stale = self._read_ids()

    def _follow_engine(self) -> None:
        if (reading := self._way_of_reading()) != self._reading:
            self._reading = reading
            if self._session.document.setting(_TAUGHT):
                self._begin()

    def _way_of_reading(self) -> object:
        return self._session.engine_name, self._session.language

    def _begin(self) -> None:
        self._cancel()
        self._proposals.clear()
        self._stale = self._read_ids()
        self._schedule()

    def _read_ids(self) -> set[int]:
        """The page that is being read may have the old engine."""
        leaves, under_way = self._session.document.leaves, self._reader.leaf_id
        return {leaf.id for leaf in leaves if leaf.text or leaf.id == under_way}

    def _cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self._job, self._fresh_lesson = None, False

    def _onwards(self) -> Iterator[Leaf]:
        """The pages with text to check, from the visible one round to the one before it."""
        leaves, row = self._session.document.leaves, self._session.row
        ordered = chain(leaves[row:], leaves[:row])
        return (n for n in ordered if n.stage is Stage.READ and n.text and not n.checked)

    def _schedule(self) -> None:
        if not self._stale or (self._job and not self._job.cancelled):
            return
        near = enumerate(islice(self._onwards(), PAGES_AHEAD))
        distance, leaf = next(((n, leaf) for n, leaf in near if leaf.id in self._stale), (0, None))
        self._job = None
        if leaf:
            priority = Priority.NORMAL if distance < FIRST_PAGES else Priority.IDLE
            finish, steps = partial(self._page_read, leaf), self._read(leaf)
            self._job = self._session.worker.start(steps, None, finish, None, priority)
        else:
            self._fresh_lesson = False
            self._count_pages_left()

    def _count_pages_left(self) -> None:
        leaves = map(self._session.document.leaf, self._stale)
        left = (leaf for leaf in leaves if leaf and leaf.text and not leaf.checked)
        self._proposals.set_pages_left(sum(1 for _ in left))

    def _read(self, leaf: Leaf) -> Generator[None, None, Readings]:
        session = self._session
        yield
        # Old documents' lines name no engine, which is known only if none was ever chosen.
        assumed = "" if session.document.setting("engine") else DEFAULT_ENGINE
        if not (lines := refreshable(leaf.page, engine := session.engine(), assumed)):
            return {}
        try:
            cleaned = session.cleaned(leaf)
        except (SourceError, DocumentError):  # The page says so itself when it is turned to.
            return {}
        return (yield from new_readings(cleaned, lines, engine))

    def _page_read(self, leaf: Leaf, readings: Readings) -> None:
        self._take(leaf, readings)
        self._job = None
        self._schedule()

    def _take(self, old: Leaf, readings: Readings) -> None:
        leaf, count = self._session.document.leaf(old.id), len(self._proposals)
        self._stale.discard(old.id)
        if readings and leaf and leaf.look == old.look and leaf.stage is Stage.READ:
            self._renew_highlights(leaf, readings)
            texts = {line.box: line.text for line in leaf.page.lines}
            other = {box: new for box, new in readings.items() if new.text != texts.get(box)}
            self._proposals.add(leaf, other)
        self._count_pages_left()
        if self._fresh_lesson and len(self._proposals) > count:
            self.found.emit()

    def _renew_highlights(self, leaf: Leaf, readings: Readings) -> None:
        """Nothing may move under the caret."""
        session, spared = self._session, range(0)
        if leaf is session.leaf:
            first, last = sorted((session.anchor.line, session.caret.line))
            spared = range(first, last + 1)
        page = with_highlights(old := leaf.page, readings, spared)
        if page is not old and not session.document.read_only:
            session.replace_quietly([leaf.with_page(trust(page, session.words))])
