"""A palette of vowel marks and of signs that keyboards lack."""

import unicodedata

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from mirqam.app.editor.editor import Editor
from mirqam.app.keyboard import ENTER
from mirqam.app.look import theme
from mirqam.app.look.fonts import text_font
from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    BULLETS,
    NON_JOINER,
    PAUSES,
    PERSIAN_DIGITS,
    SMALL_SIGNS,
    VERSE_END,
    WESTERN_DIGITS,
)

_VOWELS = "\u064e\u064b\u064f\u064c\u0650\u064d\u0652\u0651\u0670"
_QURANIC = f"{SMALL_SIGNS}{PAUSES}ٱ﴿﴾{VERSE_END}۞۩"
_DIGITS = ARABIC_DIGITS + PERSIAN_DIGITS + WESTERN_DIGITS
SIGNS = f"{_VOWELS}ءأإآؤئپچڤگژکی{NON_JOINER}«»،؛؟—…٪٫٬×ﷺﷻ\t{_QURANIC}{_DIGITS}{BULLETS}"
_SHOWN_AS = {"\t": "←", NON_JOINER: "½"}
_CELL = QSize(36, 38)


class _Sign(QStyledItemDelegate):
    """Centres a sign by its ink. Qt would centre its line, and cut off the marks above it."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        sign, cell = SIGNS[index.row()], QRectF(option.rect).adjusted(1, 1, -1, -1)
        font = text_font(22 if unicodedata.combining(sign) else 16)
        ink = QFontMetricsF(font).tightBoundingRect(index.data())
        current = option.state & QStyle.StateFlag.State_HasFocus
        painter.save()
        painter.fillRect(
            cell, theme.colours().selection if current else option.palette.base().color()
        )
        painter.setFont(font)
        painter.setPen(option.palette.text().color())
        painter.drawText(cell.center() - ink.center(), index.data())
        painter.restore()


class SignPalette(QListWidget):
    """The palette. A click, or the arrows and Enter, types a sign into the text."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.setAccessibleName(self.tr("Vowel marks and signs"))
        self.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setItemDelegate(_Sign(self))
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFixedHeight(3 * _CELL.height() + 6)
        for sign in SIGNS:
            label = f"◌{sign}" if unicodedata.combining(sign) else sign
            item = QListWidgetItem(_SHOWN_AS.get(sign, label), self)
            item.setSizeHint(_CELL)
        self.item(SIGNS.index("\t")).setToolTip(
            self.tr("A wide gap, as between the halves of a verse")
        )
        self.item(SIGNS.index(NON_JOINER)).setToolTip(
            self.tr("A half space, which keeps two letters apart")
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
        before = session.line.text[: session.caret.offset] if session.line else ""
        self._editor.type_text(" " * (sign in PAUSES and not before.endswith(" ")) + sign)
        self._editor.setFocus()
