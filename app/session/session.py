"""The open document and the user's place in it. Every change goes through `Session`."""

import re
from collections.abc import Callable, Generator, Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from mirqam.app.jobs import Advance, Worker
from mirqam.app.session.undo import (
    Location,
    Settings,
    StepCommand,
    UndoStep,
    copy_history,
    first_difference,
)
from mirqam.app.settings import recall, remember
from mirqam.core import learning
from mirqam.core.arabic.language import Language
from mirqam.core.detection.page_image import PageImage
from mirqam.core.document import OWN_PROFILE, Document, PagesByScan, Stage, StoredPage
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, follow, nearest_place, opening_place, word_at
from mirqam.core.editing.words import load_words
from mirqam.core.engines import registry
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.learning.engines import neural_engine
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.profiles import profile_path
from mirqam.core.page import SUSPECT_BELOW, Line, Page

START = TextPlace(0, 0)
_UNDO_STEPS = 2000
_FEW_PAGES = 3  # Up to this many are edited on the main thread, with no visible pause.


class Session(QObject):
    loaded = Signal()  # Another document.
    changed = Signal()  # Any page or setting.
    turned = Signal()  # Another page is visible.
    page_changed = Signal()  # The visible page was turned or edited.
    caret_moved = Signal()
    engine_changed = Signal()
    saved = Signal()
    undone = Signal(object)  # An `UndoStep`, whose `other` holds what was taken out.
    redone = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        # A thread each, so that no edit or save ever waits for reading or learning.
        self.worker = Worker(self)  # For all that needs the engine.
        self.edit_worker = Worker(self)
        self.learning_worker = Worker(self)
        self.workers = self.edit_worker, self.worker, self.learning_worker
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(_UNDO_STEPS)
        self.document = Document()
        self.edited = False  # Whether closing an unnamed document would lose any work.
        self.stored_page: StoredPage | None = None
        self.page: Page | None = None
        self.anchor = self.caret = START
        self.threshold = min(max(recall("threshold", round(SUSPECT_BELOW * 100)), 1), 99) / 100
        self.marks_too = recall("doubtful-marks", False)  # Whether Tab and the list have them.
        self.words = load_words()
        self._latest: UndoStep | None = None
        self._lines: dict[int, int] = {}  # The line at which each page was left.
        self._typing = False
        self._engine_version = 0
        self._engine: tuple[object, Recogniser] | None = None
        self._cleaned: tuple[object, PageImage] | None = None

    def load(self, document: Document) -> None:
        """Show another document. The caller closes the one that was open."""
        for job in self.worker.jobs:
            if job.title and not job.essential:
                job.cancel()
        self.undo_stack.clear()
        self.document, self.edited, self._latest = document, False, None
        self.stored_page = self.page = None
        self.anchor = self.caret = START
        self._lines.clear()
        last = re.fullmatch(r"(\d+) (\d+)", document.setting("place"))
        stored, line = (document.stored_page(int(last[1])), int(last[2])) if last else (None, 0)
        self.loaded.emit()
        first = stored or next(iter(document.stored_pages), None)
        place = opening_place(first.page) if first and not stored else TextPlace(line, 0)
        self._show(first, (place, place))
        self.changed.emit()
        self.engine_changed.emit()

    def take_over(self, old: "Session", rename: Callable[[str], str]) -> None:
        """Carry on where another window's session stopped. `rename` is given each step's name."""
        self.load(old.document)
        copy_history(old.undo_stack, self.undo_stack, self._toggle, rename)
        self.edited = old.edited
        if old.stored_page:
            self._show(old.stored_page, (old.anchor, old.caret))

    # The user's place.

    @property
    def row(self) -> int:
        return self.row_of(self.stored_page) if self.stored_page else 0

    def row_of(self, stored: StoredPage) -> int:
        return next(
            row for row, other in enumerate(self.document.stored_pages) if other.id == stored.id
        )

    @property
    def line(self) -> Line | None:
        lines = list(self.page.lines) if self.page else []
        return lines[self.caret.line] if lines else None

    @property
    def selection(self) -> Span:
        """The selected characters, as far as the end of the line on which they begin."""
        start, end = sorted((self.anchor, self.caret))
        if self.page and start.line != end.line:
            return Span(*start, len(list(self.page.lines)[start.line].chars))
        return Span(*start, end.offset)

    @property
    def word_box(self) -> Box | None:
        """Where the selection, or else the caret's word, is on the page."""
        line, (_, start, end) = self.line, self.selection
        if line is None:
            return None
        word = word_at(line, self.caret.offset)
        selected = line.chars[start:end] if self.anchor.line == self.caret.line else ()
        chars = selected or (word.chars if word else ())
        return Box.around(char.box for char in chars) if chars else None

    def go_to(self, stored: StoredPage, span: Span | None = None) -> None:
        line, start, end = span or (
            self._lines.get(stored.id, opening_place(stored.page).line),
            0,
            0,
        )
        self._typing = False
        self._show(
            self.document.stored_page(stored.id), (TextPlace(line, start), TextPlace(line, end))
        )

    def turn_to(self, row: int) -> None:
        if 0 <= row < len(self.document.stored_pages) and row != self.row:
            self.go_to(self.document.stored_pages[row])

    def select(self, anchor: TextPlace, caret: TextPlace | None = None) -> None:
        if (anchor, caret or anchor) != (self.anchor, self.caret):
            self._typing = False
            self._show(self.stored_page, (anchor, caret or anchor))

    def set_threshold(self, percent: int) -> None:
        self.threshold = percent / 100
        remember("threshold", percent)
        self.page_changed.emit()
        self.changed.emit()

    def set_marks_too(self, on: bool) -> None:
        self.marks_too = on
        remember("doubtful-marks", on)
        self.page_changed.emit()
        self.changed.emit()

    # Changes.

    def edit(
        self, text: str, page: Page, caret: TextPlace | None = None, typing: bool = False
    ) -> None:
        """Change the visible page. A run of `typing` is undone as one."""
        if self.stored_page is None or page == self.page:
            self._show(self.stored_page, (caret, caret) if caret else None)
            return
        stored = self.stored_page.with_page(page)
        location = Location(stored.id, caret, caret) if caret else None
        if typing and self._typing and self._latest and self._is_on_top(self._latest):
            self._latest.after = location
            self.swap(self._grouped([stored]), location)
        else:
            self.change(text, [stored], location=location)
        self._typing = typing

    def change(
        self,
        text: str,
        stored_pages: Iterable[StoredPage],
        removed: Iterable[StoredPage] = (),
        location: Location | None = None,
        settings: Settings | None = None,
    ) -> UndoStep:
        """Add, replace and remove pages, and change settings, as one step, and go there."""
        groups = self._grouped(stored_pages, removed)
        here = Location(self.stored_page.id, self.anchor, self.caret) if self.stored_page else None
        seen = self.stored_page is not None and self.stored_page.group in groups
        step = UndoStep(groups, settings or {}, here if seen or location else None, location)
        self.edited, self._latest, self._typing = True, step, False
        self.undo_stack.push(StepCommand(text, step, self._toggle))
        if seen and not location and self.stored_page:
            step.after = Location(self.stored_page.id, self.anchor, self.caret)
        return step

    def change_each(
        self,
        text: str,
        stored_pages: Sequence[StoredPage],
        alter: Callable[[StoredPage], StoredPage],
        then: Callable[[UndoStep | None], object] | None = None,
        settings: Settings | None = None,
    ) -> None:
        """Alter pages as one undo step, if any changes. A long run is worked out on a thread."""

        def work() -> Generator[Advance, None, list[StoredPage]]:
            altered = []
            for done, stored in enumerate(stored_pages):
                altered.append(alter(stored))
                yield Advance(done, len(stored_pages))
            return altered

        def finish(altered: list[StoredPage]) -> None:
            fresh = []
            for old, new in zip(stored_pages, altered, strict=True):
                now = self.document.stored_page(old.id)
                if now and (result := new if now is old else alter(now)) is not now:
                    fresh.append(result)
            step = self.change(text, fresh, settings=settings) if fresh or settings else None
            if then:
                then(step)

        if len(stored_pages) <= _FEW_PAGES and not self.edit_worker.jobs:
            finish([alter(stored) for stored in stored_pages])
        else:
            self.edit_worker.start(work(), on_done=finish, title=text, essential=True)

    def finish_edits(self) -> None:
        """Wait for the edits that are under way, before a save, an export or closing."""
        self.edit_worker.wait_for_essential()

    def revert(self, step: UndoStep) -> None:
        """Undo a step even after later ones. Pages that were edited since are left as they are."""
        if self._is_on_top(step):
            self.undo_stack.undo()
        elif step.applied:
            same = [key for key, made in step.made.items() if self.document.group(key) == made]
            if stored_pages := [stored for key in same for stored in step.other[key]]:
                self.undone.emit(self.change(self.tr("Revert"), stored_pages))

    def replace_quietly(
        self, stored_pages: Iterable[StoredPage], location: Location | None = None
    ) -> None:
        """Replace pages without making an undo step."""
        self._typing = self._typing and location is None
        self.swap(self._grouped(stored_pages), location)

    def swap(self, groups: PagesByScan, location: Location | None = None) -> PagesByScan:
        """Replace whole groups with no undo step, as reading does. Returns the old ones."""
        row, before = self.row, self.document.swap(groups)
        stored_pages = self.document.stored_pages
        if location and (stored := self.document.stored_page(location.stored_page)):
            self._show(stored, (location.anchor, location.caret))
        else:
            stored = self.document.stored_page(self.stored_page.id) if self.stored_page else None
            self._show(
                stored or (stored_pages[min(row, len(stored_pages) - 1)] if stored_pages else None),
                None,
            )
        self.changed.emit()
        return before

    def set_setting(self, key: str, value: str) -> None:
        self.document.set_setting(key, value)
        self.changed.emit()

    # The engine.

    @property
    def engine_name(self) -> str:
        name = self.document.setting("engine")
        return name if name in registry.ENGINE_NAMES else registry.DEFAULT_ENGINE

    @property
    def language(self) -> Language:
        name = self.document.setting("language")
        return Language(name) if name in list(Language) else Language.AUTOMATIC

    @property
    def profile(self) -> str:
        """The profile's name, or the document's own if the one it names is not on this machine."""
        name = self.document.setting("profile") or learning.DEFAULT_PROFILE
        return name if name != OWN_PROFILE and name in learning.profile_names() else OWN_PROFILE

    @property
    def profile_path(self) -> Path:
        return profile_path(self.profile, self.document.id)

    def set_profile(self, name: str) -> None:
        self.set_setting("profile", name)
        self.engine_changed.emit()

    def reload_engine(self) -> None:
        self._engine_version += 1

    def engine(self) -> Recogniser:
        """Return the document's engine, which is loaded once. For the worker's thread only."""
        name, profile, language = self.engine_name, self.profile_path, self.language
        key = self._engine_version, name, profile.exists() and profile, language
        if self._engine is None or self._engine[0] != key:
            self._engine = key, engine_without_untested_samples(name, profile, language)
        return self._engine[1]

    def cleaned(self, stored: StoredPage) -> PageImage:
        """The page's cleaned image. The last one is cached. For the worker's thread only."""
        document = self.document
        key = document.id, stored.group, stored.look
        if self._cleaned is None or self._cleaned[0] != key:
            image = document.scan(stored).image()
            self._cleaned = key, PageImage.of(image, stored.page)
        return self._cleaned[1]

    def _toggle(self, step: UndoStep) -> None:
        """Make a step, or undo it if it is made."""
        settings = step.other_settings
        step.other_settings = {key: self.document.setting(key) for key in settings}
        for key, value in settings.items():
            self.document.set_setting(key, value)
        location = step.before if step.applied else step.after
        repeated = step.other is not step.made
        if (
            not location
            and repeated
            and self.stored_page
            and self.stored_page.group not in step.other
        ):
            location = first_difference(self.document, step.other)  # Undo changes nothing unseen.
        step.other = self.swap(step.other, location)
        step.applied = not step.applied
        if settings:
            self.engine_changed.emit()
        (self.redone if step.applied else self.undone).emit(step)

    def _is_on_top(self, step: UndoStep) -> bool:
        stack = self.undo_stack
        top = stack.command(stack.index() - 1) if stack.index() else None
        return isinstance(top, StepCommand) and top.step is step

    def _grouped(
        self, stored_pages: Iterable[StoredPage], removed: Iterable[StoredPage] = ()
    ) -> PagesByScan:
        new, gone = (
            {stored.id: stored for stored in stored_pages},
            {stored.id: stored for stored in removed},
        )
        groups: dict[int, tuple[StoredPage, ...]] = {
            stored.group: () for stored in (new | gone).values()
        }
        for stored in ({stored.id: stored for stored in self.document.stored_pages} | new).values():
            if stored.group in groups and stored.id not in gone:
                groups[stored.group] += (stored,)
        return groups

    def _is_unmoved(self, page: Page | None) -> bool:
        """Whether the caret still stands where it was put for the user."""
        return page is not None and self.anchor == self.caret == opening_place(page)

    def _show(
        self, stored: StoredPage | None, selection: tuple[TextPlace, TextPlace] | None
    ) -> None:
        """Make a page the visible one. With no `selection`, the caret stays on the same print."""
        old, old_page, old_selection = self.stored_page, self.page, (self.anchor, self.caret)
        turned = not (stored and old and stored.id == old.id)
        if selection:  # The user has just done something.
            self.worker.give_way()
            self.learning_worker.give_way()
        if stored is not old:
            self.stored_page, self.page = stored, stored.page if stored else None
        if self.page and selection:
            self.anchor, self.caret = (nearest_place(self.page, place) for place in selection)
        elif turned or (old and old.stage is not Stage.READ and self._is_unmoved(old_page)):
            self.anchor = self.caret = opening_place(self.page) if self.page else START
        elif self.page and old_page and self.page is not old_page:
            self.anchor, self.caret = (follow(old_page, self.page, p) for p in old_selection)
        if stored:
            self._lines[stored.id] = self.caret.line
        if stored and stored is not old and not self.document.read_only:
            self.document.set_setting("place", f"{stored.id} {self.caret.line}")
        if turned:
            self.turned.emit()
        if turned or stored is not old:
            self.page_changed.emit()
        if turned or selection or (self.anchor, self.caret) != old_selection:
            self.caret_moved.emit()


def engine_without_untested_samples(
    name: str, path: Path, language: Language = Language.AUTOMATIC
) -> Recogniser:
    """Open an engine with the profile at `path`, if any, but without its untested samples."""
    profile = learning.open_profile(path) if path.exists() else None
    neural = name == registry.DEFAULT_ENGINE
    if profile and neural and (untried := profile.history.lines(LessonState.NEW)):
        engine = neural_engine(profile, leaving_out=untried)
        engine.language = language
        return engine
    return learning.open_engine(name, profile, language)
