"""The history of a profile's lessons, any of which can be taken back."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QDateTime, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLabel,
    QMessageBox,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import Job, Priority, call
from mirqam.app.learning.labels import profile_title
from mirqam.app.learning.learner import Learner
from mirqam.app.look.language import isolated
from mirqam.app.look.theme import resize_within_screen
from mirqam.app.session.session import Session
from mirqam.core.learning import Profile
from mirqam.core.learning.history import LessonState, LessonSummary, Words
from mirqam.core.learning.sample import Kind

Answer = TypeVar("Answer")
_WORDS_SHOWN = 30


class LessonsDialog(QDialog):
    def __init__(self, session: Session, learner: Learner, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(
            self.tr("Lessons: {0}").format(isolated(profile_title(session.profile)))
        )
        self._session, self._learner = session, learner
        self._profile = Profile(session.profile_path)
        self._entries: list[LessonSummary] = []
        self._jobs: dict[str, Job] = {}
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName(self.windowTitle())
        self.list.setHeaderLabels(
            [self.tr("When"), self.tr("From"), self.tr("What"), self.tr("State")]
        )
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.currentItemChanged.connect(lambda: self._describe())
        self.words = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.words.setMinimumHeight(4 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._back = QPushButton(self.tr("&Take Back…"), autoDefault=False)
        self._edits = QPushButton(self.tr("&Learn Its Edits"), autoDefault=False)
        for button in (self._back, self._edits):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        self._back.clicked.connect(self._take_back)
        self._edits.clicked.connect(self._learn_edits)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.list, 1)
        layout.addWidget(self.words)
        layout.addWidget(buttons)
        resize_within_screen(self, 860, 440)
        learner.updated.connect(self._load)
        self.finished.connect(self._close)
        self._show([])
        self._load()

    @property
    def _entry(self) -> LessonSummary | None:
        row = self.list.currentIndex().row()
        return self._entries[row] if 0 <= row < len(self._entries) else None

    def _ask(
        self, name: str, question: Callable[[], Answer], show: Callable[[Answer], None]
    ) -> None:
        if job := self._jobs.get(name):
            job.cancel()
        worker = self._session.worker
        self._jobs[name] = worker.start(call(question), None, show, None, Priority.URGENT)

    def _load(self) -> None:
        if self._profile.path.exists():
            self._ask("entries", self._profile.history.entries, self._show)

    def _show(self, entries: list[LessonSummary]) -> None:
        chosen = self._entry
        self.list.clear()
        self._entries = entries
        states = {
            LessonState.NEW: self.tr("To be tried"),
            LessonState.USED: self.tr("In use"),
            LessonState.HELD: self.tr("Held back: used only for tuning"),
            LessonState.TAKEN_BACK: self.tr("Taken back"),
        }
        for entry in entries:
            when = QDateTime.fromSecsSinceEpoch(int(entry.time)).toString("yyyy-MM-dd HH:mm")
            when = f"\u2066{when}\u2069" if entry.time else self.tr("Earlier")
            columns = [when, isolated(entry.source), self._contents(entry), states[entry.standing]]
            QTreeWidgetItem(self.list, columns)
        row = next((n for n, entry in enumerate(entries) if chosen and entry.id == chosen.id), 0)
        self.list.setCurrentIndex(self.list.model().index(row, 0))
        self._describe()

    def _contents(self, entry: LessonSummary) -> str:
        if entry.kind is Kind.BOOK:
            return self.tr("The book's own lines, to learn and try on: {0}").format(entry.lines)
        if entry.kind in (Kind.DRAWN, Kind.FONT) and entry.time:
            return self.tr("Glyphs: {0}").format(entry.glyphs)
        text = self.tr("Lines: {0}. Glyphs: {1}. Edits: {2}.")
        return text.format(entry.lines, entry.glyphs, entry.edits)

    def _describe(self) -> None:
        entry = self._entry
        self._back.setEnabled(entry is not None and entry.standing is not LessonState.TAKEN_BACK)
        self._edits.setEnabled(entry is not None and entry.edits > 0)
        empty = self.tr("There are no lessons yet. Correct some words and save, or add a glyph.")
        self.words.setText("" if self._entries else empty)
        if entry:
            self._ask("words", partial(self._profile.history.words, entry.id), self._show_words)

    def _show_words(self, words: Words) -> None:
        titles = self.tr("Misread or doubted: {0}"), self.tr("Edits, not learnt: {0}")
        lists = (
            title.format(_listed(own)) for title, own in zip(titles, words, strict=True) if own
        )
        self.words.setText("\n".join(lists))

    def _take_back(self) -> None:
        text = self.tr("Forget this lesson for good? The text of your documents stays as it is.")
        yes = QMessageBox.StandardButton.Yes
        if (entry := self._entry) and QMessageBox.question(self, self.tr("Take Back"), text) == yes:
            self._back.setEnabled(False)
            self._learner.take_back(self._profile, entry)

    def _learn_edits(self) -> None:
        if entry := self._entry:
            self._edits.setEnabled(False)
            self._learner.learn_edits(self._profile, [entry.id])

    def _close(self) -> None:
        self._learner.updated.disconnect(self._load)
        for job in self._jobs.values():
            job.cancel()
        self.deleteLater()


def _listed(words: list[str]) -> str:
    distinct = list(dict.fromkeys(words))
    return isolated(" · ".join(distinct[:_WORDS_SHOWN] + ["…"] * (len(distinct) > _WORDS_SHOWN)))
