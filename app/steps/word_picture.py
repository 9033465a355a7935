"""The word as it looks after each step."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mirqam.core.image import Grey

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import WordSteps

_INK, _FAINT, _CUT, _CHOSEN = "#1b1b1b", "#d5d5d5", "#d1242f", "#fff1b8"
_GLYPH_COLOURS = ("#0b62b5", "#b35900")  # Told apart with any colour blindness.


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
