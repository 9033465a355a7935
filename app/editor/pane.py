"""The text side of the window: the editor with its banner, query bar and palette of signs."""

import unicodedata

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.commands import ButtonRow
from mirqam.app.editor.editor import Editor
from mirqam.app.keyboard import ENTER
from mirqam.app.look import theme
from mirqam.app.look.language import isolated, text_font, translated
from mirqam.app.session.reader import BackgroundReader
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
from mirqam.core.document import Stage
from mirqam.core.editing.queries import Query, with_query
from mirqam.core.editing.text import replace_lines
from mirqam.core.page import HOPELESS_BELOW

_VOWELS = "\u064e\u064b\u064f\u064c\u0650\u064d\u0652\u0651\u0670"
_QURANIC = f"{SMALL_SIGNS}{PAUSES}ٱ﴿﴾{VERSE_END}۞۩"
_DIGITS = ARABIC_DIGITS + PERSIAN_DIGITS + WESTERN_DIGITS
SIGNS = f"{_VOWELS}ءأإآؤئپچڤگژکی{NON_JOINER}«»،؛؟—…٪٫٬×ﷺﷻ\t{_QURANIC}{_DIGITS}{BULLETS}"
_SHOWN_AS = {"\t": "←", NON_JOINER: "½"}
_CELL = QSize(36, 38)


class QueryBar(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__(autoFillBackground=True)
        self._editor, self._session = editor, editor.session
        self.setBackgroundRole(QPalette.ColorRole.Midlight)
        self._caption = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.note = QLineEdit(placeholderText=self.tr("What is to be asked or looked up?"))
        self.note.setAccessibleName(self.tr("Query"))
        remove = QPushButton(self.tr("Remove"), autoDefault=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 8, 4)
        row.addWidget(self._caption)
        row.addWidget(self.note, 1)
        row.addWidget(remove)
        self.setFocusProxy(self.note)
        self.note.textEdited.connect(self._write)
        self.note.editingFinished.connect(self._follow)
        remove.clicked.connect(self._remove)
        self._session.caret_moved.connect(self._follow)
        self._session.page_changed.connect(self._follow)
        self.hide()

    def ask(self) -> None:
        """Write a query on the word at the caret, or change the one that it has."""
        if query := self._at_caret():
            self._show(query)
            self.note.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER, Qt.Key.Key_Escape):
            self._editor.setFocus()
            self._follow()

    def _at_caret(self) -> Query | None:
        """The query on the word at or before the caret. Its note is empty if there is none."""
        line, (number, start, _) = self._session.line, self._session.selection
        words = line.words if line else []
        word = next((word for word in reversed(words) if word.start <= start), None)
        if line is None or (word := word or next(iter(words), None)) is None:
            return Query(number, 0, 0, line.query) if line else None
        notes = {begins: note for begins, _, note in line.queries}
        return Query(number, word.start, word.end, notes.get(word.start, ""))

    def _follow(self) -> None:
        query = self._at_caret()
        if query and (query.note or self.note.hasFocus()):
            self._show(query)
        else:
            self.hide()

    def _show(self, query: Query) -> None:
        word = self._session.line.text[query.start : query.end] if self._session.line else ""
        caption = self.tr("Query on {0}").format(isolated(f"«{word}»"))
        self._caption.setText(caption if word else self.tr("Query"))
        if (note := query.note.replace("\n", " · ")) != self.note.text().strip():
            self.note.setText(note)
        self.show()

    def _write(self, note: str) -> None:
        session = self._session
        if (query := self._at_caret()) and session.page and session.line:
            line = with_query(session.line, query.start, query.end, note)
            page = replace_lines(session.page, {query.line: [line]})
            name = self.tr("Write query") if note else self.tr("Remove query")
            session.edit(name, page, typing=bool(note))

    def _remove(self) -> None:
        self._editor.setFocus()
        self._write("")
        self._follow()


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


class TextPane(QWidget):
    def __init__(self, editor: Editor, reader: BackgroundReader) -> None:
        super().__init__()
        self._session, self._reader = editor.session, reader
        self.tools = ButtonRow(self.tr("Text tools"))
        self.query_bar = QueryBar(editor)
        self.signs = SignPalette(editor)
        self.remark = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._resume = QPushButton(self.tr("Continue Reading"))
        self._resume.clicked.connect(lambda: reader.resume())
        self._banner = QWidget(autoFillBackground=True)
        self._banner.setBackgroundRole(QPalette.ColorRole.Midlight)
        row = QHBoxLayout(self._banner)
        row.addWidget(self.remark, 1)
        row.addWidget(self._resume)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addWidget(self.tools)
        column.addWidget(self._banner)
        column.addWidget(editor, 1)
        column.addWidget(self.query_bar)
        column.addWidget(self.signs)
        self.setFocusProxy(editor)
        self._session.page_changed.connect(self._refresh)
        reader.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        stored = self._session.stored_page
        stopped = bool(stored and stored.waiting and self._reader.is_held(stored))
        self.remark.setText(self.tr("Reading was stopped.") if stopped else self._describe())
        self._resume.setVisible(stopped)
        self._banner.setVisible(bool(self.remark.text()))

    def _describe(self) -> str:
        stored, page = self._session.stored_page, self._session.page
        if stored is None or page is None:
            return ""
        if stored.stage is Stage.FAILED:
            return translated(stored.problem) or self.tr(
                "This page could not be read. Help ▸ Open Log has the details."
            )
        if stored.waiting:
            return "" if stored.text else self.tr("Reading the page…")
        if next(page.lines, None) is None and not page.unread:
            return self.tr("No text was found on this page. If it has some, draw a zone round it.")
        if page.foreign and not stored.checked:
            return self.tr(
                "This page is not Arabic or Persian, the languages that Mirqam reads. "
                "Letters that those two lack are read wrongly, so every word is highlighted."
            )
        if page.confidence < HOPELESS_BELOW and not stored.checked:
            return self.tr(
                "This page is very hard to read, and much of its text is probably wrong. "
                "Check that it is the right way up, or scan it again at 300 dpi."
            )
        if page.unread and not stored.checked:
            return self.tr(
                "Some ink that looks like text was not read. It has a dashed frame on the page: "
                "click it to read it."
            )
        return ""
