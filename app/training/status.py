"""In the status bar: which profile is in use, and what it holds."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from mirqam.app.jobs import Job, call
from mirqam.app.look.icons import set_icon
from mirqam.app.look.language import isolated
from mirqam.app.session.session import Session
from mirqam.app.training.labels import profile_title
from mirqam.app.training.learner import Learner
from mirqam.core.engines.neural.model import shipped_digest
from mirqam.core.learning import open_profile
from mirqam.core.learning.history import Standing
from mirqam.core.learning.sample import Kind

_WIDEST_NAME = 150  # Pixels.


class _Contents(NamedTuple):
    lessons: int = 0
    glyphs: int = 0
    tuned: bool = False


class ProfileStatus(QToolButton):
    def __init__(self, session: Session, learner: Learner) -> None:
        super().__init__(autoRaise=True)
        self._session, self._learner = session, learner
        self._contents = _Contents()
        self._job: Job | None = None
        set_icon(self, "samples")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        session.loaded.connect(self.recount)
        learner.updated.connect(self.recount)
        session.changed.connect(self._describe)

    def recount(self) -> None:
        if self._job:
            self._job.cancel()
        if (path := self._session.profile_path).exists():
            # A profile that cannot be opened is reported when a page is read with it.
            self._job = self._session.worker.start(
                call(_contents, path), None, self._show, lambda _: self._show(_Contents())
            )
        else:
            self._show(_Contents())

    def _show(self, contents: _Contents) -> None:
        self._contents = contents
        self._describe()

    def _describe(self) -> None:
        contents, title = self._contents, profile_title(self._session.profile)
        short = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
        if not self._learner.is_on:
            holds = self.tr("learning is off")
        elif contents.glyphs:
            holds = self.tr("glyphs: {0}").format(contents.glyphs)
        else:
            holds = self.tr("self-taught") if contents.tuned else self.tr("nothing learnt")
        self.setText(f"{isolated(short.replace('&', '&&'))} · {holds}")
        tip = self.tr("Profile: {0}. Lessons: {1}. Glyphs: {2}. Click to see the lessons.")
        self.setToolTip(tip.format(isolated(title), contents.lessons, contents.glyphs))
        self.setVisible(bool(self._session.document.leaves))


def _contents(path: Path) -> _Contents:
    profile = open_profile(path)
    kept = (e for e in profile.history.entries() if e.standing is not Standing.TAKEN_BACK)
    lessons = [entry for entry in kept if entry.kind is not Kind.BOOK]
    glyphs = sum(entry.glyphs for entry in lessons)
    return _Contents(len(lessons), glyphs, not glyphs and bool(profile.network(shipped_digest())))
