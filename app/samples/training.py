"""Makes the Training menu, and connects its parts."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from mirqam.app.commands import Need
from mirqam.app.samples.browser import Browser
from mirqam.app.samples.courses import Courses
from mirqam.app.samples.glyphs import GlyphAdder
from mirqam.app.samples.profiles import Profiles
from mirqam.app.samples.refresher import Refresher
from mirqam.app.samples.teacher import Teacher
from mirqam.core.errors import MirqamError
from mirqam.core.learning import open_profile

if TYPE_CHECKING:
    from mirqam.app.window.main_window import MainWindow


class Training(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._menu = window, window.add_menu(self.tr("T&raining"))
        session, notices, menu = window.session, window.notices, self._menu
        self.refresher = Refresher(session, window.reader, notices)
        teacher, courses = Teacher(session, notices), Courses(session, notices, window)
        glyphs = GlyphAdder(session, window.page_view, window.images, teacher, notices)

        self._add(self.tr("Add &Glyph…"), glyphs.add, "Ctrl+G", "glyph", Need.PAGE)
        self._add(self.tr("Draw a Glyph's &Box"), glyphs.draw, "Ctrl+Shift+G", needs=Need.PAGE)
        self._add(self.tr("Training &Set…"), self._browse, "Ctrl+T", "samples")
        menu.addSeparator()
        profiles = Profiles(session, notices, menu.addMenu(self.tr("&Profile")), window)
        self._add(self.tr("&Import Line Pairs…"), courses.import_pairs)
        self._add(self.tr("&Export Line Pairs…"), courses.export_pairs)
        menu.addSeparator()
        self._add(self.tr("Train from a &Font…"), courses.train_from_font)
        self._add(self.tr("&Deep Training"), courses.train_deeply)
        for signal in (teacher.taught, courses.taught, glyphs.added, profiles.switched):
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
                self._window.notices.show_error(error)

        self._window.commands.add(self._menu, text, run, [key] if key else [], icon, needs)

    def _browse(self) -> None:
        session = self._window.session
        browser = Browser(open_profile(session.profile), session.worker, self._window)
        browser.finished.connect(lambda: self.refresher.start() if browser.edited else None)
        browser.finished.connect(browser.deleteLater)
        browser.open()
