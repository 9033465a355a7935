"""The steps view: a method to choose, the word's pictures, and one glyph's numbers."""

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QLabel,
    QScrollArea,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import Job, Priority, Worker, call
from mirqam.app.look.messages import translated
from mirqam.app.steps.tables import ClassTable, FeatureTable
from mirqam.app.steps.word_picture import WordPicture, WordStage
from mirqam.core.assembly.lines.stored import cut_line
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.engines.registry import GLYPH_ENGINES
from mirqam.core.page import Line, Word

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import WordSteps

Request = tuple[Callable[[], CleanPage], Line, Word]

_WIDE = 850


class StepsView(QScrollArea):
    """`open_engine` and the `cleaned` of `show_word` are called on the worker's thread."""

    def __init__(self, worker: Worker, open_engine: Callable[[str], Recogniser]) -> None:
        super().__init__()
        self._worker, self._open_engine = worker, cache(open_engine)
        self._request: Request | None = None
        self._job: Job | None = None
        self.word: WordSteps | None = None
        self.methods, self.message, self.letters = QComboBox(), QLabel(), QTabBar()
        self.classes, self.features = ClassTable(), FeatureTable()
        self.pictures = {stage: WordPicture(stage) for stage in WordStage}
        self._details = QWidget()
        self._parts, self._stages = QVBoxLayout(self._details), QVBoxLayout()
        self._lay_out()
        self.methods.addItems(GLYPH_ENGINES)
        self.methods.currentIndexChanged.connect(self._refresh)
        self.letters.currentChanged.connect(self._show_glyph)
        for picture in self.pictures.values():
            picture.clicked.connect(self.letters.setCurrentIndex)
        self._refresh()

    def set_engine(self, name: str) -> None:
        """Also for when its profile has changed. The neural engine has no such steps to show."""
        self._open_engine = cache(self._open_engine.__wrapped__)
        self.methods.setCurrentText(name)
        self._refresh()

    def show_word(self, cleaned: Callable[[], CleanPage], line: Line, word: Word) -> None:
        is_same = self._request is not None and self._request[1:] == (line, word)
        self._request = cleaned, line, word
        if not is_same:
            self._refresh()

    def clear(self) -> None:
        self._request = None
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Side by side in a wide dock, and one above another in a tall one."""
        super().resizeEvent(event)
        ways = QBoxLayout.Direction
        for layout in (self._parts, self._stages):
            layout.setDirection(ways.LeftToRight if self.width() > _WIDE else ways.TopToBottom)

    def _lay_out(self) -> None:
        captions = self.tr("Cleaned image"), self.tr("Cuts and glyphs"), self.tr("Skeleton")
        for caption, picture in zip(captions, self.pictures.values(), strict=True):
            picture.setAccessibleName(caption)
            self._stages.addLayout(_column(QLabel(caption), picture))
        self.letters.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.letters.setAccessibleName(self.tr("Glyphs of the word"))
        word = QVBoxLayout()
        word.addLayout(self._stages, 1)
        word.addWidget(self.letters)
        self._parts.setContentsMargins(0, 0, 0, 0)
        self._parts.addLayout(word, 6)
        self._parts.addWidget(self.classes, 4)
        self._parts.addWidget(self.features, 3)
        choice = QFormLayout()
        choice.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        choice.addRow(self.tr("Method:"), self.methods)
        self.message.setWordWrap(True)
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        body, column = QWidget(), _column(self.message, self._details)
        column.insertLayout(0, choice)
        column.setStretchFactor(self.message, 1)
        body.setLayout(column)
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setMinimumSize(360, 220)

    def _refresh(self) -> None:
        if self._job:
            self._job.cancel()
        if self._request is None:
            self._say(self.tr("Put the cursor in a word to see how it is read."))
        elif self.isVisible():
            if self.word is None:
                self._say(self.tr("Reading the word…"))
            engine = partial(self._open_engine, self.methods.currentText())
            self._job = self._worker.start(
                call(_explain, engine, *self._request),
                on_done=self._show,
                on_error=lambda error: self._say(translated(error)),
                priority=Priority.URGENT,
            )

    def _say(self, text: str) -> None:
        self.word = None
        self.message.setText(text)
        self._details.hide()
        self.message.show()

    def _show(self, word: "WordSteps | None") -> None:
        self._say(self.tr("This method finds no letters there."))
        if word is None:
            return
        while self.letters.count():
            self.letters.removeTab(0)
        self.word = word
        for glyph in word.glyphs:
            self.letters.addTab(glyph.nearest[0].label.replace("&", "&&"))
        self.message.hide()
        self._details.show()

    def _show_glyph(self, index: int) -> None:
        if self.word is None:
            return
        for picture in self.pictures.values():
            picture.show_word(self.word, index)
        self.classes.show_glyph(self.word.glyphs[index])
        self.features.show_glyph(self.word.glyphs[index])


def _column(first: QWidget, growing: QWidget) -> QVBoxLayout:
    column = QVBoxLayout()
    column.addWidget(first)
    column.addWidget(growing, 1)
    return column


def _explain(
    open_engine: Callable[[], Recogniser], cleaned: Callable[[], CleanPage], line: Line, word: Word
) -> "WordSteps | None":
    # Imported here, off the main thread, since the window should open without them.
    from mirqam.core.engines.glyph.engine import GlyphEngine
    from mirqam.core.engines.glyph.steps import explain

    engine = open_engine()
    assert isinstance(engine, GlyphEngine)
    cut = next((cut for cut in cut_line(cleaned(), line) if cut.holds(word.chars[0])), None)
    return explain(engine, cut.isolated, cut.from_page(word.box)) if cut else None
