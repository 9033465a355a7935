"""Makes the Training menu, and connects the parts of learning."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QMenuBar

from mirqam.app.commands import Commands, Need
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.review.proposals import Proposals
from mirqam.app.session.images import PageImages
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.training.add_glyph import GlyphAdder
from mirqam.app.training.jobs import TrainingJobs
from mirqam.app.training.labels import profile_title
from mirqam.app.training.lessons import LessonsDialog
from mirqam.app.training.profile_menu import ProfileMenu
from mirqam.app.training.refresher import Refresher
from mirqam.app.training.status import ProfileStatus
from mirqam.app.training.teacher import Teacher
from mirqam.app.training.training_set import TrainingSetDialog
from mirqam.app.training.tuner import BackgroundTuner
from mirqam.app.training.updater import Updater
from mirqam.core.errors import MirqamError
from mirqam.core.learning import open_profile
from mirqam.core.learning.samples.documents import ScanNames


class TrainingMenu(QObject):
    changes_wanted = Signal()

    def __init__(
        self,
        view: PageView,
        images: PageImages,
        reader: BackgroundReader,
        proposals: Proposals,
        notices: Notices,
        commands: Commands,
        bar: QMenuBar,
    ) -> None:
        session, window, names = view.session, view.window(), ScanNames()
        super().__init__(window)
        self._session, self._notices, self._commands = session, notices, commands
        self._window, self._proposals = window, proposals
        self._announced = 0
        self.menu = QMenu(self.tr("T&raining"), bar)
        self.refresher = Refresher(session, reader, proposals)
        self.tuner = BackgroundTuner(session, names, notices)
        self.updater = updater = Updater(session, names, self.tuner, notices)
        self.teacher = Teacher(session, names, updater, notices)
        self.status = ProfileStatus(session, self.teacher)
        self._jobs = TrainingJobs(session, updater, notices, window)
        self.glyphs = GlyphAdder(view, images, names, updater, notices)
        self._fill()
        for signal in (updater.updated, self.tuner.tuned):
            signal.connect(self.refresher.start)
        for signal in (updater.updated, self.tuner.ended):
            signal.connect(self.status.recount)
        for signal in (updater.history_wanted, self.status.clicked):
            signal.connect(lambda: self._show_lessons())
        for signal in (self.refresher.found, self.refresher.finished):
            signal.connect(self._announce)
        proposals.changed.connect(self._follow_proposals)
        reader.progressed.connect(lambda: self.tuner.offer() if self.teacher.is_on else None)

    def _fill(self) -> None:
        menu, jobs, glyphs, page = self.menu, self._jobs, self.glyphs, Need.PAGE
        self._add(
            self.tr("Proposed &Changes"), self.changes_wanted.emit, "Ctrl+Shift+P", needs=page
        )
        self._add(self.tr("&Lessons…"), self._show_lessons)
        self._add(self.tr("Learn This Book by I&tself"), self.tuner.learn_the_book, needs=page)
        switch = self._commands.add_switch(
            menu, self.tr("Learn from My C&orrections"), self.teacher.switch
        )
        self._session.changed.connect(lambda: switch.setChecked(self.teacher.is_on))
        switch.setChecked(self.teacher.is_on)
        menu.addSeparator()
        self._add(self.tr("Add &Glyph…"), glyphs.add, "Ctrl+G", "glyph", page)
        self._add(self.tr("Draw a Glyph's &Box"), glyphs.draw, "Ctrl+Shift+G", needs=page)
        self._add(self.tr("Training &Set…"), self._browse, "Ctrl+T", "samples")
        menu.addSeparator()
        profiles = menu.addMenu(self.tr("&Profile"))
        ProfileMenu(self._session, self.updater, self.tuner, self._notices, profiles, self._window)
        self._add(self.tr("&Import Line Pairs…"), jobs.import_pairs)
        self._add(self.tr("&Export Line Pairs…"), jobs.export_pairs)
        menu.addSeparator()
        self._add(self.tr("Train from a &Font…"), jobs.train_from_font)
        self._add(self.tr("&Deep Training"), jobs.train_deeply)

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
        LessonsDialog(self._session, self.updater, self._window).open()

    def _browse(self) -> None:
        session = self._session
        profile = open_profile(session.profile_path, create=True)
        browser = TrainingSetDialog(
            profile, profile_title(session.profile), session.worker, self._window
        )
        browser.finished.connect(lambda: self.updater.altered(profile) if browser.edited else None)
        browser.finished.connect(browser.deleteLater)
        browser.open()
