"""The field in which the text under a word's image is typed."""

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from mirqam.app.keyboard import ENTER, is_typing
from mirqam.app.look.language import text_font
from mirqam.app.review.tiles import TEXT_SIZE
from mirqam.app.review.word_images import WordImages
from mirqam.core.editing.digits import in_family


class WordField(QLineEdit):
    closed = Signal(bool)  # Whether by Enter.

    def __init__(self, images: WordImages) -> None:
        super().__init__(images.viewport())
        self._images, self._read, self._keys = images, "", ""
        self.setAccessibleName(self.tr("Correction"))
        self.setFont(text_font(TEXT_SIZE))
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCursorMoveStyle(Qt.CursorMoveStyle.VisualMoveStyle)
        self.hide()

    def open(self, text: str, at: QPoint | None = None) -> None:
        """Over the current tile's text, with the caret where it was clicked or else at its end."""
        self._read, self._keys = text, ""
        self.setGeometry(self._images.parts(self._images.row).text.toRect().adjusted(-24, 0, 24, 0))
        self.setText(text)
        self.show()
        self.setFocus()
        if at is not None:
            self.repaint()  # Only painting centres the text.
            self.setCursorPosition(self.cursorPositionAt(at - self.pos()))

    def finish(self, entered: bool = False) -> None:
        if not self.isHidden():
            focused = self.hasFocus()
            self.blockSignals(True)  # Losing the keyboard would finish it again.
            if focused:
                self._images.setFocus()
            self.hide()
            self.blockSignals(False)
            self.closed.emit(entered)

    def event(self, event: QEvent) -> bool:
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab:
            self.finish()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER, Qt.Key.Key_Escape):
            self.finish(entered=event.key() in ENTER)
        elif is_typing(event):
            start = self.selectionStart() if self.hasSelectedText() else self.cursorPosition()
            end = start + self.selectionLength()
            self.insert(in_family(event.text(), self.text(), start, end, self._read, self._keys))
            self._keys += event.text()
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        passing = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
        if event.reason() not in passing and not self.signalsBlocked():
            self.finish()
