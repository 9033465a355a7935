"""Shows step by step how a glyph engine reads the selected word."""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLabel,
    QScrollArea,
    QTabBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import LatestJob, Priority, Worker, call
from mirqam.app.look.language import translated
from mirqam.core.arabic.forms import Form
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.engines.registry import GLYPH_ENGINES
from mirqam.core.image import Grey
from mirqam.core.page import Line, Word

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import WordSteps


if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import GlyphSteps


if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import WordSteps


_INK, _FAINT, _CUT, _CHOSEN = "#1b1b1b", "#d5d5d5", "#d1242f", "#fff1b8"
_GLYPH_COLOURS = ("#0b62b5", "#b35900")  # Told apart with any colour blindness.

Request = tuple[Callable[[], PageImage], Line, Word]

_WIDE = 850


class WordStage(Enum):
    CLEANED = auto()
    CUTS = auto()
    SKELETON = auto()


def stencil(ink: Grey, colour: str = _INK, ground: str = "transparent") -> QImage:
    pixels = np.where(ink > 0, QColor(colour).rgba(), QColor(ground).rgba()).astype(np.uint32)
    height, width = ink.shape
    return QImage(pixels.tobytes(), width, height, 4 * width, QImage.Format.Format_ARGB32).copy()


class WordPicture(QWidget):
    clicked = Signal(int)  # The index of a glyph.

    def __init__(self, stage: WordStage) -> None:
        super().__init__()
        self._stage = stage
        self._word: WordSteps | None = None
        self._chosen = 0
        self.setMinimumSize(120, 96)

    def show_word(self, word: "WordSteps", chosen: int) -> None:
        self._word, self._chosen = word, chosen
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (word := self._word) is None:
            return
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.white)
            area = self._area(word)
            height, width = word.cleaned.shape
            painter.translate(area.topLeft())
            painter.scale(area.width() / width, area.height() / height)
            if self._stage is WordStage.CLEANED:
                painter.drawImage(0, 0, stencil(word.cleaned))
                return
            chosen = word.glyphs[self._chosen].box
            painter.fillRect(chosen.left, 0, chosen.width, height, QColor(_CHOSEN))
            painter.drawImage(0, 0, stencil(word.cleaned, _FAINT))
            for index, glyph in enumerate(word.glyphs):
                ink = glyph.ink if self._stage is WordStage.CUTS else glyph.skeleton
                painter.drawImage(*glyph.box[:2], stencil(ink, _GLYPH_COLOURS[index % 2]))
            if self._stage is WordStage.CUTS:
                _draw_cuts(painter, word.cuts, height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if word := self._word:
            area = self._area(word)
            x = (event.position().x() - area.left()) * word.cleaned.shape[1] / area.width()
            self.clicked.emit(int(np.argmin([abs(g.box.centre[0] - x) for g in word.glyphs])))

    def _area(self, word: "WordSteps") -> QRectF:
        height, width = word.cleaned.shape
        scale = min(self.width() / width, self.height() / height)
        area = QRectF(0, 0, width * scale, height * scale)
        area.moveCenter(QRectF(self.rect()).center())
        return area


def _draw_cuts(painter: QPainter, columns: Iterable[int], height: int) -> None:
    painter.setPen(QPen(QColor(_CUT), 0, Qt.PenStyle.DashLine))
    for column in columns:
        painter.drawLine(column, 0, column, height)


class _Table(QTreeWidget):
    def name_columns(self, *names: str) -> None:
        self.setHeaderLabels(names)
        self.setAccessibleName(names[0])
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)


class FeatureTable(_Table):
    def __init__(self) -> None:
        super().__init__()
        self.name_columns(self.tr("Feature"), self.tr("Value"))

    def show_glyph(self, glyph: "GlyphSteps") -> None:
        outline = (
            self.tr("Width"),
            self.tr("Rise above the line"),
            self.tr("Drop below the line"),
            self.tr("Ink of dots above"),
            self.tr("Ink of dots below"),
            self.tr("Width of dots"),
            self.tr("Height of dots"),
            self.tr("Joined on the right"),
            self.tr("Joined on the left"),
        )
        self.clear()
        for name, value in (*glyph.features.items(), *zip(outline, glyph.outline, strict=True)):
            # The mark keeps a minus sign before its number in a right-to-left window.
            self.addTopLevelItem(QTreeWidgetItem([name, f"\u200e{value:.4g}"]))


class ClassTable(_Table):
    def __init__(self) -> None:
        super().__init__()
        self.name_columns(
            self.tr("Nearest classes"), self.tr("Form"), self.tr("Distance"), self.tr("Confidence")
        )
        self.setIconSize(QSize(24, 24))

    def show_glyph(self, glyph: "GlyphSteps") -> None:
        forms = {
            Form.ISOLATED: self.tr("Isolated"),
            Form.INITIAL: self.tr("Initial"),
            Form.MEDIAL: self.tr("Medial"),
            Form.FINAL: self.tr("Final"),
        }
        self.clear()
        for near in glyph.nearest:
            row = [near.label, forms[near.form], f"{near.misfit:.2f}", f"{near.probability:.0%}"]
            item = QTreeWidgetItem(row)
            item.setIcon(0, QPixmap.fromImage(stencil(_squared(near.example), ground="white")))
            self.addTopLevelItem(item)


def _squared(ink: Grey) -> Grey:
    """Pad a glyph's picture to a square, so that the labels beside the pictures line up."""
    spare = max(*ink.shape, 36) + 4 - np.array(ink.shape)
    return np.pad(ink, np.column_stack([spare // 2, spare - spare // 2]))


class StepsView(QScrollArea):
    """Shows a word's stages, and each glyph's features and nearest classes.

    `open_engine` and the `cleaned` of `show_word` are called on the worker's thread.
    """

    def __init__(self, worker: Worker, open_engine: Callable[[str], Recogniser]) -> None:
        super().__init__()
        self._job, self._open_engine = LatestJob(worker, Priority.URGENT), cache(open_engine)
        self._request: Request | None = None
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
        """Choose an engine, or reload it with its profile. The neural one has no steps to show."""
        self._open_engine = cache(self._open_engine.__wrapped__)
        self.methods.setCurrentText(name)
        self._refresh()

    def show_word(self, cleaned: Callable[[], PageImage], line: Line, word: Word) -> None:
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
        """Set the parts side by side in a wide dock, and one above another in a tall one."""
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
        self._job.cancel()
        if self._request is None:
            self._say(self.tr("Put the cursor in a word to see how it is read."))
        elif self.isVisible():
            if self.word is None:
                self._say(self.tr("Reading the word…"))
            engine = partial(self._open_engine, self.methods.currentText())
            self._job.start(
                call(_explain, engine, *self._request),
                on_done=self._show,
                on_error=lambda error: self._say(translated(error)),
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
    open_engine: Callable[[], Recogniser], cleaned: Callable[[], PageImage], line: Line, word: Word
) -> "WordSteps | None":
    # Imported here, off the main thread, since the window should open without them.
    from mirqam.core.engines.glyph.engine import GlyphEngine
    from mirqam.core.engines.glyph.steps import explain

    engine = open_engine()
    assert isinstance(engine, GlyphEngine)
    cut = next((cut for cut in cut_line(cleaned(), line) if cut.holds(word.chars[0])), None)
    return explain(engine, cut.isolated, cut.from_page(word.box)) if cut else None
