"""A suspect's other readings, numbered, under its line."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from mirqam.app.editor.blocks import base_of, common_ends, one_line, span_rects
from mirqam.app.look import theme

Align = Qt.AlignmentFlag
_GAP = 6
_KEY_WIDTH = 18
_NOTHING = "×"


class ChoiceBar(QWidget):
    picked = Signal(int)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.choices: list[str] = []
        self._word = self._hint = ""
        self._chips: list[QRectF] = []
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAccessibleName(self.tr("Other readings"))
        self.hide()

    def offer(self, word: str, choices: list[str], hint: str) -> None:
        """Show a word's choices and a hint. With no hint, hide the bar."""
        self._hint = hint
        self.setVisible(bool(hint))
        self._set(word, choices)

    def show_choices(self, word: str, choices: list[str]) -> None:
        """Show a word's choices with no hint, in a bar that is always visible."""
        self.show()
        self._set(word, choices)

    def _set(self, word: str, choices: list[str]) -> None:
        self._word, self.choices = word, choices
        listed = "، ".join(f"{number} {text}" for number, text in enumerate(choices, 1))
        self.setAccessibleName(listed or self.tr("Other readings"))
        self._flow(self.width())
        self.update()

    def lay_out(self, width: int) -> int:
        """Place the choices and the hint, and return the height that they need."""
        if self.isHidden():
            return 0
        hint = round(QFontMetricsF(QApplication.font()).height()) + _GAP
        self.resize(width, self._flow(width) + hint)
        return self.height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow(self.width())

    def _flow(self, width: int) -> int:
        """Place the choices in rows from the right, and return their height."""
        metrics = QFontMetricsF(self.font())
        height, right, top = round(metrics.height() * 0.9), float(width), 2
        self._chips = []
        for text in self.choices:
            wide = metrics.horizontalAdvance(text or _NOTHING) + _KEY_WIDTH + 3 * _GAP
            if right < wide and self._chips:
                right, top = width, top + height + _GAP
            self._chips.append(QRectF(right - wide + 0.5, top + 0.5, wide - 1, height))
            right -= wide + _GAP
        return top + height if self._chips else 0

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(QApplication.font())
            painter.setPen(self.palette().placeholderText().color())
            corner = Align.AlignRight | Align.AlignAbsolute | Align.AlignBottom
            painter.drawText(self.rect(), corner, self._hint)
            for number, (text, chip) in enumerate(zip(self.choices, self._chips, strict=False), 1):
                self._paint_chip(painter, number, chip)
                room = chip.adjusted(0, 0, -_KEY_WIDTH - 4, 0)
                paint_reading(painter, self.font(), self.palette(), room, text, self._word)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for index, chip in enumerate(self._chips):
            if chip.contains(event.position()):
                self.picked.emit(index)
                return

    def _paint_chip(self, painter: QPainter, number: int, chip: QRectF) -> None:
        """Draw a choice. Its key has its own background, so as not to look like part of it."""
        painter.setPen(QPen(self.palette().mid().color(), 1))
        painter.setBrush(self.palette().base())
        painter.drawRoundedRect(chip, 6, 6)
        key = QRectF(chip.right() - _KEY_WIDTH - 4, chip.center().y() - 10, _KEY_WIDTH, 20)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.PAPER_ACCENT)
        painter.drawRoundedRect(key, 4, 4)
        painter.setFont(QApplication.font())
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(key.adjusted(-9, -9, 9, 9), Align.AlignCenter, str(number))


def paint_reading(
    painter: QPainter, font: QFont, palette: QPalette, room: QRectF, text: str, other: str
) -> None:
    """Draw a reading with its differing letters tinted, since they may differ by one dot."""
    layout = one_line(text := text or _NOTHING, font)
    row = layout.lineAt(0)
    layout.setPosition(room.center() - QPointF(row.naturalTextWidth() / 2, row.height() / 2))
    head, tail = common_ends(other, text)
    start = base_of(text, min(head, len(text) - 1))
    differing = span_rects(layout, text, start, max(len(text) - tail, start + 1))
    for rect in differing if text != other else ():
        tinted = QRectF(rect.left() - 1, room.top() + 3, rect.width() + 2, room.height() - 6)
        painter.fillRect(tinted, theme.colours().selection)
    painter.setPen(palette.text().color())
    layout.draw(painter, QPointF())
