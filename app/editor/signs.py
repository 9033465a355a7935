"""A palette of vowel marks and of signs that keyboards lack."""

import unicodedata

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from mirqam.app.editor.editor import ENTER, Editor
from mirqam.app.look.fonts import text_font
from mirqam.core.arabic.alphabet import ARABIC_DIGITS, TATWEEL

_VOWELS = "\u064e\u064b\u064f\u064c\u0650\u064d\u0652\u0651\u0670\u0653\u0654"
SIGNS = _VOWELS + "ٱءأإآؤئپچڤگژ«»﴿﴾،؛؟—…٪×•ﷺﷻ۞۩" + ARABIC_DIGITS + "\t"
_CELL = QSize(36, 38)


class SignPalette(QListWidget):
    """A click types a sign and leaves the caret in the text; so do the arrows and Enter."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.setAccessibleName(self.tr("Vowel marks and signs"))
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFont(text_font(16))
        self.setFixedHeight(3 * _CELL.height() + 6)
        for sign in SIGNS:
            label = f"{TATWEEL}{sign}{TATWEEL}" if unicodedata.combining(sign) else sign
            item = QListWidgetItem("⇤" if sign == "\t" else label, self)
            item.setSizeHint(_CELL)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        self.item(SIGNS.index("\t")).setToolTip(
            self.tr("A wide gap, as between the halves of a verse")
        )
        self.itemClicked.connect(self._type)
        self.hide()

    def toggle(self) -> None:
        """Show the palette and go to it; from the palette itself, put it away."""
        leaving = self.hasFocus()
        self.setVisible(not leaving)
        self.setCurrentRow(max(self.currentRow(), 0))
        (self._editor if leaving else self).setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER, Qt.Key.Key_Space):
            self._type(self.currentItem())
        elif event.key() == Qt.Key.Key_Escape:
            self._editor.setFocus()
        else:
            super().keyPressEvent(event)

    def _type(self, item: QListWidgetItem) -> None:
        sign, session = SIGNS[self.row(item)], self._editor.session
        if unicodedata.combining(sign):  # A mark is added to the selection, not put in its place.
            session.select(max(session.anchor, session.caret))
        self._editor.type_text(sign)
        self._editor.setFocus()
