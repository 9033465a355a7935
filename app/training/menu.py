"""Makes the Training menu, and connects its parts."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QMenuBar

from mirqam.app.commands import Commands, Need
from mirqam.app.notices import Notices
from mirqam.app.page.view import PageView
from mirqam.app.session.images import PageImages
from mirqam.app.session.reader import Reader
from mirqam.app.training.browser import Browser
from mirqam.app.training.glyphs import GlyphAdder
from mirqam.app.training.jobs import TrainingJobs
from mirqam.app.training.profile_menu import ProfileMenu
from mirqam.app.training.refresher import Refresher
from mirqam.app.training.teacher import Teacher
from mirqam.core.errors import MirqamError
from mirqam.core.learning import open_profile


class TrainingMenu(QObject):
    def __init__(
        self,
        view: PageView,
        images: PageImages,
        reader: Reader,
        notices: Notices,
        commands: Commands,
        bar: QMenuBar,
    ) -> None:
        session, window = view.session, view.window()
        super().__init__(window)
        self._session, self._notices, self._commands = session, notices, commands
        self._window = window
        self.menu = menu = QMenu(self.tr("T&raining"), bar)
        self.refresher = Refresher(session, reader, notices)
        teacher, jobs = Teacher(session, notices), TrainingJobs(session, notices, window)
        glyphs = GlyphAdder(session, view, images, teacher, notices)

        self._add(self.tr("Add &Glyph…"), glyphs.add, "Ctrl+G", "glyph", Need.PAGE)
        self._add(self.tr("Draw a Glyph's &Box"), glyphs.draw, "Ctrl+Shift+G", needs=Need.PAGE)
        self._add(self.tr("Training &Set…"), self._browse, "Ctrl+T", "samples")
        menu.addSeparator()
        profiles = ProfileMenu(session, notices, menu.addMenu(self.tr("&Profile")), window)
        self._add(self.tr("&Import Line Pairs…"), jobs.import_pairs)
        self._add(self.tr("&Export Line Pairs…"), jobs.export_pairs)
        menu.addSeparator()
        self._add(self.tr("Train from a &Font…"), jobs.train_from_font)
        self._add(self.tr("&Deep Training"), jobs.train_deeply)
        for signal in (teacher.taught, jobs.taught, glyphs.added, profiles.switched):
            signal.connect(self.refresher.start)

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

    def _browse(self) -> None:
        session = self._session
        browser = Browser(open_profile(session.profile), session.worker, self._window)
        browser.finished.connect(lambda: self.refresher.start() if browser.edited else None)
        browser.finished.connect(browser.deleteLater)
        browser.open()
