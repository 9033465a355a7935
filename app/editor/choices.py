"""A suspect's other readings, numbered, under its line."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QApplication, QWidget

from mirqam.app.editor.blocks import base_of, common_ends, span_rects
from mirqam.app.look import theme

Align = Qt.AlignmentFlag
_GAP = 6
_KEY_WIDTH = 18
_NOTHING = "∅"


class ChoiceBar(QWidget):
    picked = Signal(int)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.choices: list[str] = []
        self._word = self._hint = ""
        self._chips: list[QRectF] = []
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.hide()

    def offer(self, word: str, choices: list[str], hint: str) -> None:
        """With no hint, the bar is put away."""
        self._word, self.choices, self._hint = word, choices, hint
        self.setAccessibleName("، ".join(f"{n} {text}" for n, text in enumerate(choices, 1)))
        self.setVisible(bool(hint))
        self.update()

    def lay_out(self, width: int) -> int:
        """Flow the choices from the right. Gives the height that they need."""
        if self.isHidden():
            return 0
        metrics = QFontMetricsF(self.font())
        height, right, top = round(metrics.height() * 0.9), float(width), 2
        self._chips = []
        for text in self.choices:
            wide = metrics.horizontalAdvance(text or _NOTHING) + _KEY_WIDTH + 3 * _GAP
            if right < wide and self._chips:
                right, top = width, top + height + _GAP
            self._chips.append(QRectF(right - wide + 0.5, top + 0.5, wide - 1, height))
            right -= wide + _GAP
        below = top + height if self._chips else 0
        self.resize(width, below + round(QFontMetricsF(QApplication.font()).height()) + _GAP)
        return self.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(QApplication.font())
            painter.setPen(self.palette().placeholderText().color())
            corner = Align.AlignRight | Align.AlignAbsolute | Align.AlignBottom
            painter.drawText(self.rect(), corner, self._hint)
            for number, (text, chip) in enumerate(zip(self.choices, self._chips, strict=False), 1):
                self._paint_chip(painter, number, chip)
                self._paint_reading(painter, text or _NOTHING, chip)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for index, chip in enumerate(self._chips):
            if chip.contains(event.position()):
                self.picked.emit(index)
                return

    def _paint_chip(self, painter: QPainter, number: int, chip: QRectF) -> None:
        painter.setPen(QPen(self.palette().mid().color(), 1))
        painter.setBrush(self.palette().base())
        painter.drawRoundedRect(chip, 6, 6)
        font = QApplication.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(theme.colours().accent)
        key = chip.adjusted(chip.width() - _KEY_WIDTH - _GAP, 0, 0, 0)
        painter.drawText(key, Align.AlignCenter, str(number))

    def _paint_reading(self, painter: QPainter, text: str, chip: QRectF) -> None:
        """Readings may differ by one dot, so the letters that differ are tinted."""
        layout, option = QTextLayout(text, self.font()), QTextOption()
        option.setTextDirection(Qt.LayoutDirection.RightToLeft)
        option.setWrapMode(QTextOption.WrapMode.NoWrap)
        layout.setTextOption(option)
        layout.beginLayout()
        row = layout.createLine()
        row.setLineWidth(chip.width() - _KEY_WIDTH - _GAP)
        layout.endLayout()
        layout.setPosition(QPointF(chip.left(), chip.center().y() - row.height() / 2))
        head, tail = common_ends(self._word, text)
        start = base_of(text, min(head, len(text) - 1))
        for rect in span_rects(layout, text, start, max(len(text) - tail, start + 1)):
            tinted = QRectF(rect.left(), chip.top() + 3, rect.width(), chip.height() - 6)
            painter.fillRect(tinted, theme.colours().selection)
        painter.setPen(self.palette().text().color())
        layout.draw(painter, QPointF())
