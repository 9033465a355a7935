"""The longer ways of teaching: from line pairs, from a font, and deep training."""

from collections.abc import Callable, Generator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from mirqam.app.jobs import Job, call, in_percent
from mirqam.app.log import write_log
from mirqam.app.look.messages import translated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.settings import recall
from mirqam.app.training.updater import Updater
from mirqam.core.document import OWN_PROFILE
from mirqam.core.errors import SourceError
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.guard import Trial
from mirqam.core.learning.samples.corrections import Lesson
from mirqam.core.learning.samples.transcriptions import add_pairs, export_pairs
from mirqam.core.learning.tuning.deep import train_deeply
from mirqam.core.pairs import find_pairs
from mirqam.core.work import Result

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.samples.installed import InstalledFont

_SKIPPED_SHOWN = 3


class TrainingJobs(QObject):
    def __init__(
        self, session: Session, updater: Updater, notices: Notices, window: QWidget
    ) -> None:
        super().__init__(window)
        self._session, self._notices, self._window = session, notices, window
        self._updater = updater
        self._deep: Job | None = None
        updater.forgetting.connect(self._stop_deep_training)

    def import_pairs(self) -> None:
        title = self.tr("Folder of Images with .gt.txt Files")
        if self._has_a_home() and (folder := self._ask_folder(title)):
            pairs = find_pairs(folder)
            work = add_pairs(self._profile(), pairs, folder.name)
            self._start(in_percent(work), self._pairs_imported, self.tr("Learning from pairs"))

    def export_pairs(self) -> None:
        def export(profile: Profile, folder: Path) -> Generator[None, None, int]:
            count = 0
            for _ in export_pairs(profile, folder):
                count += 1
                yield
            return count

        def report(count: int) -> None:
            self._notices.show_notice(self.tr("Pairs written: {0}.").format(count))

        if folder := self._ask_folder(self.tr("Folder for the Line Pairs")):
            self._start(export(self._profile(), folder), report, self.tr("Writing pairs"))

    def train_from_font(self) -> None:
        from mirqam.core.engines.glyph.samples.installed import installed_fonts

        if self._has_a_home():
            self._start(call(installed_fonts), self._choose_font, self.tr("Looking for fonts"))

    def train_deeply(self) -> None:
        if self._deep in self._session.training_worker.jobs:
            self._notices.show_notice(self.tr("Deep training is already under way."))
        else:
            work = in_percent(train_deeply(self._profile()))
            self._deep = self._start(work, self._trained, self.tr("Deep training"))

    def _stop_deep_training(self) -> None:
        if self._deep in self._session.training_worker.jobs and not self._deep.cancelled:
            self._deep.cancel()
            text = self.tr("Deep training has stopped, since its samples changed. Start it again.")
            self._notices.show_notice(text, key="deep", warning=True)

    def _profile(self) -> Profile:
        return open_profile(self._session.profile_path, create=True)

    def _has_a_home(self) -> bool:
        """An empty window's own profile would go with it."""
        if homeless := self._session.profile == OWN_PROFILE and not self._session.document.leaves:
            text = self.tr("Open a document first, or make a profile in the Training menu.")
            self._notices.show_notice(text)
        return not homeless

    def _start(
        self, work: Generator[Any, None, Result], then: Callable[[Result], None], title: str
    ) -> Job:
        return self._session.training_worker.start(work, on_done=then, title=title)

    def _ask_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, recall("folder", ""))
        return Path(name) if name else None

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
        self._updater.start()

    def _choose_font(self, fonts: list["InstalledFont"]) -> None:
        paths = {font.name: font.path for font in fonts}
        title = self.tr("Train from a Font")
        label = self.tr("The glyph engines will learn the letters of this font:")
        name, agreed = QInputDialog.getItem(self._window, title, label, list(paths), editable=False)
        if agreed:
            work = call(_learn_font, self._profile(), paths[name])
            self._start(work, self._font_learnt, self.tr("Learning a font"))

    def _font_learnt(self, count: int) -> None:
        text = self.tr("Glyphs added: {0}. Choose a glyph engine to read with them.")
        self._notices.show_notice(text.format(count), key="taught")
        self._updater.start()

    def _trained(self, outcome: Trial) -> None:
        figures = self.tr("Words mended on the lines set aside: {0}. Broken: {1}.")
        verdict = (
            self.tr("The result is kept.")
            if outcome.passed
            else self.tr("That is no better, so nothing was changed.")
        )
        # It stays until it is closed: the user may have walked away meanwhile.
        self._notices.show_notice(
            f"{figures.format(outcome.mended, outcome.broken)} {verdict}", key="deep", warning=True
        )
        if outcome.passed:
            self._updater.start()


def _learn_font(profile: Profile, path: Path) -> int:
    from mirqam.core.engines.glyph.samples.fonts import glyphs_from_font

    glyphs = glyphs_from_font(path)
    profile.add_glyphs(glyphs, path.name)
    return len(glyphs)
