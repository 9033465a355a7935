"""The Training menu, and the dialogs and messages of its commands."""

from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMenu

from mirqam.app.commands import Commands, Need
from mirqam.app.jobs import call, in_percent
from mirqam.app.learning.add_glyph import GlyphAdder
from mirqam.app.learning.labels import profile_title
from mirqam.app.learning.learner import Learner
from mirqam.app.learning.lessons import LessonsDialog
from mirqam.app.learning.profiles import ProfileMenu, ProfileStatus
from mirqam.app.learning.samples import SamplesDialog
from mirqam.app.log import write_log
from mirqam.app.look.language import translated
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.review.proposals import Proposals
from mirqam.app.session.images import ShownImages
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.settings import recall
from mirqam.core.document import OWN_PROFILE
from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.corrections import Lesson
from mirqam.core.learning.transcriptions import add_pairs, export_pairs
from mirqam.core.pairs import find_pairs
from mirqam.core.work import Result

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.samples.fonts import InstalledFont

_SKIPPED_SHOWN = 3


class LearningMenu(QObject):
    changes_wanted = Signal()

    def __init__(
        self,
        view: PageView,
        images: ShownImages,
        reader: BackgroundReader,
        proposals: Proposals,
        notices: Notices,
        commands: Commands,
        parent: QMenu,
    ) -> None:
        session, window = view.session, view.window()
        super().__init__(window)
        self._session, self._notices, self._commands = session, notices, commands
        self._window, self._proposals = window, proposals
        self._announced = 0
        self.menu = QMenu(self.tr("&Training"), parent)
        self.learner = learner = Learner(session, reader, proposals, notices)
        self.status = ProfileStatus(session, learner)
        self.glyphs = GlyphAdder(view, images, learner, notices)
        self._fill()
        for signal in (learner.history_wanted, self.status.clicked):
            signal.connect(lambda: self._show_lessons())
        learner.proposed.connect(self._announce)
        proposals.changed.connect(self._follow_proposals)

    def _fill(self) -> None:
        menu, learner, glyphs, page = self.menu, self.learner, self.glyphs, Need.PAGE
        self._add(
            self.tr("Proposed &Changes"), self.changes_wanted.emit, "Ctrl+Shift+P", needs=page
        )
        self._add(self.tr("&Lessons…"), self._show_lessons)
        self._add(self.tr("Learn the &Typeface"), learner.learn_the_book, needs=page)
        switch = self._commands.add_switch(
            menu, self.tr("Learn from My C&orrections"), learner.set_on
        )
        self._session.changed.connect(lambda: switch.setChecked(learner.is_on))
        switch.setChecked(learner.is_on)
        menu.addSeparator()
        self._add(self.tr("Add &Glyph…"), glyphs.add, "Ctrl+G", "glyph", page)
        self._add(self.tr("Draw a Glyph's &Box"), glyphs.draw, "Ctrl+Shift+G", needs=page)
        self._add(self.tr("Training &Set…"), self._browse, "Ctrl+T", "samples")
        menu.addSeparator()
        profiles = menu.addMenu(self.tr("&Profile"))
        ProfileMenu(self._session, learner, self._notices, profiles, self._window)
        self._add(self.tr("&Import Line Pairs…"), self._import_pairs)
        self._add(self.tr("&Export Line Pairs…"), self._export_pairs)
        menu.addSeparator()
        self._add(self.tr("Train from a &Font…"), self._learn_font)
        self._add(self.tr("&Deep Training"), learner.tune_deeply)

    def _add(
        self,
        text: str,
        slot: Callable[[], None],
        key: str = "",
        icon: str = "",
        needs: Need = Need.NOTHING,
    ) -> None:
        def run() -> None:
            try:
                slot()
            except MirqamError as error:
                self._notices.show_error(error)

        self._commands.add(self.menu, text, run, [key] if key else [], icon, needs)

    def _announce(self) -> None:
        if count := len(self._proposals):
            text = self.tr("Words that would change with what was learnt: {0}.").format(count)
            buttons = {self.tr("Re&view"): self.changes_wanted.emit}
            self._notices.show_notice(text, buttons, "changes")
        else:
            self._notices.show_notice(self.tr("No word would change."), key="changes")
        self._announced = count

    def _follow_proposals(self) -> None:
        if len(self._proposals) < self._announced:
            self._announced = 0
            self._notices.dismiss("changes")

    def _show_lessons(self) -> None:
        LessonsDialog(self._session, self.learner, self._window).open()

    def _browse(self) -> None:
        session = self._session
        profile = self._profile()
        browser = SamplesDialog(
            profile, profile_title(session.profile), session.worker, self._window
        )
        browser.finished.connect(
            lambda: self.learner.forget_tuning(profile) if browser.edited else None
        )
        browser.finished.connect(browser.deleteLater)
        browser.open()

    def _import_pairs(self) -> None:
        title = self.tr("Folder of Images with .gt.txt Files")
        if self._can_keep_lessons() and (folder := self._ask_folder(title)):
            pairs = find_pairs(folder)
            work = add_pairs(self._profile(), pairs, folder.name)
            self._start(in_percent(work), self._pairs_imported, self.tr("Learning from pairs"))

    def _pairs_imported(self, result: tuple[Lesson, list[SourceError]]) -> None:
        lesson, skipped = result
        text = self.tr("Learnt from pairs. Glyphs: {0}. Lines: {1}.")
        self._notices.show_notice(text.format(lesson.glyphs, lesson.lines), key="taught")
        if skipped:
            write_log("\n".join(f"Skipped: {error}" for error in skipped))
            reasons = [translated(error) for error in skipped[:_SKIPPED_SHOWN]]
            text = "\n".join([self.tr("Pairs skipped: {0}.").format(len(skipped)), *reasons])
            buttons = {self.tr("Show All"): self._notices.open_log}
            self._notices.show_notice(text, buttons, "skipped", warning=True)
        self.learner.update()

    def _export_pairs(self) -> None:
        def report(count: int) -> None:
            self._notices.show_notice(self.tr("Pairs written: {0}.").format(count))

        if folder := self._ask_folder(self.tr("Folder for the Line Pairs")):
            self.learner.export(partial(_write_pairs, folder), report, self.tr("Writing pairs"))

    def _learn_font(self) -> None:
        from mirqam.core.engines.glyph.samples.fonts import installed_fonts

        if self._can_keep_lessons():
            self._start(call(installed_fonts), self._choose_font, self.tr("Looking for fonts"))

    def _choose_font(self, fonts: list["InstalledFont"]) -> None:
        paths = {font.name: font.path for font in fonts}
        title = self.tr("Train from a Font")
        label = self.tr("The glyph engines will learn the letters of this font:")
        name, agreed = QInputDialog.getItem(self._window, title, label, list(paths), editable=False)
        if agreed:
            work = call(_add_font, self._profile(), paths[name])
            self._start(work, self._font_learnt, self.tr("Learning a font"))

    def _font_learnt(self, count: int) -> None:
        text = self.tr("Glyphs added: {0}. Choose a glyph engine to read with them.")
        self._notices.show_notice(text.format(count), key="taught")
        self.learner.update()

    def _profile(self) -> Profile:
        return open_profile(self._session.profile_path, create=True)

    def _can_keep_lessons(self) -> bool:
        """False, with a message, in an empty window: its own profile would be lost with it."""
        if lost := self._session.profile == OWN_PROFILE and not self._session.document.stored_pages:
            text = self.tr("Open a document first, or make a profile in the Training menu.")
            self._notices.show_notice(text)
        return not lost

    def _start(
        self, work: Generator[Any, None, Result], then: Callable[[Result], None], title: str
    ) -> None:
        self._session.learning_worker.start(work, on_done=then, title=title)

    def _ask_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, recall("folder", ""))
        return Path(name) if name else None


def _write_pairs(folder: Path, profile: Profile) -> Generator[None, None, int]:
    count = 0
    for _ in export_pairs(profile, folder):
        count += 1
        yield
    return count


def _add_font(profile: Profile, path: Path) -> int:
    from mirqam.core.engines.glyph.samples.fonts import glyphs_from_font

    glyphs = glyphs_from_font(path)
    profile.add_glyphs(glyphs, path.name)
    return len(glyphs)
