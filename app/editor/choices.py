"""A suspect's other readings, numbered, under its line."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QWidget

from mirqam.app.look import theme

_GAP = 6
_RIGHT_TO_LEFT = "\u200f"


class ChoiceBar(QWidget):
    picked = Signal(int)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.choices: list[str] = []
        self._hint = ""
        self._chips: list[QRectF] = []
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.hide()

    def offer(self, choices: list[str], hint: str) -> None:
        """With no hint, the bar is put away."""
        self.choices, self._hint = choices, hint
        self.setAccessibleName("، ".join(f"{n} {text}" for n, text in enumerate(choices, 1)))
        self.setVisible(bool(hint))
        self.update()

    def lay_out(self, width: int) -> int:
        """Flow the choices from the right. Gives the height that they need."""
        if self.isHidden():
            return 0
        metrics = QFontMetricsF(self.font())
        height, right, top = round(metrics.height() * 0.85), float(width), 0
        self._chips = []
        for text in self.choices:
            wide = metrics.horizontalAdvance(text or "∅") + self._key_width() + 3 * _GAP
            if right < wide and self._chips:
                right, top = width, top + height + _GAP
            self._chips.append(QRectF(right - wide + 0.5, top + 0.5, wide - 1, height))
            right -= wide + _GAP
        below = top + height + _GAP // 2 if self._chips else 0
        self.resize(width, below + round(QFontMetricsF(QApplication.font()).height()) + _GAP)
        return self.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, centre = self.palette(), Qt.AlignmentFlag.AlignCenter
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, (text, chip) in enumerate(zip(self.choices, self._chips, strict=False), 1):
                painter.setPen(QPen(palette.mid().color(), 1))
                painter.setBrush(palette.base())
                painter.drawRoundedRect(chip, 6, 6)
                key = chip.adjusted(chip.width() - self._key_width() - _GAP, 0, 0, 0)
                painter.setFont(self.font())
                painter.setPen(palette.text().color())
                word = chip.adjusted(_GAP, -chip.height(), -key.width(), chip.height())
                painter.drawText(word, centre, _RIGHT_TO_LEFT + (text or "∅"))
                font = QApplication.font()
                font.setBold(True)
                painter.setFont(font)
                painter.setPen(theme.colours().accent)
                painter.drawText(key, centre, str(number))
            painter.setFont(QApplication.font())
            painter.setPen(palette.placeholderText().color())
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute
            painter.drawText(self.rect(), corner | Qt.AlignmentFlag.AlignBottom, self._hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for index, chip in enumerate(self._chips):
            if chip.contains(event.position()):
                self.picked.emit(index)
                return

    def _key_width(self) -> float:
        return QFontMetricsF(QApplication.font()).horizontalAdvance("9") * 2
