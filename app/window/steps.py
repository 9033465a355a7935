"""The dock that shows how a glyph engine reads the word at the caret."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QWidget

from mirqam.app.session.session import Session, engine_without_untested_samples
from mirqam.core.editing.text import word_at
from mirqam.core.engines.protocol import Recogniser

if TYPE_CHECKING:
    from mirqam.app.steps import StepsView


class StepsDock(QDockWidget):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self.view: StepsView | None = None  # Made when it is first shown.
        self._shown: object = None
        self.setWindowTitle(self.tr("Recognition Steps"))
        self.setObjectName("steps")
        self.hide()
        session.caret_moved.connect(self._follow)
        session.page_changed.connect(self._follow)
        session.engine_changed.connect(self._change_engine)

    def showEvent(self, event: QShowEvent) -> None:
        if self.view is None:
            from mirqam.app.steps import StepsView

            self.view = StepsView(self._session.worker, self._open_engine)
            self.setWidget(self.view)
            self.view.show()
        self._change_engine()

    def _change_engine(self) -> None:
        if self.view:
            self.view.set_engine(self._session.engine_name)
            self._shown = None
            self._follow()

    def _follow(self) -> None:
        session, stored, line = self._session, self._session.stored_page, self._session.line
        if self.view is None or self.isHidden():
            return
        word = word_at(line, session.caret.offset) if line else None
        if (key := stored and word and (stored.id, stored.look, word.box)) == self._shown:
            return
        self._shown = key
        if stored and line and word:
            self.view.show_word(partial(session.cleaned, stored), line, word)
        else:
            self.view.clear()

    def _open_engine(self, name: str) -> Recogniser:
        return engine_without_untested_samples(name, self._session.profile_path)
