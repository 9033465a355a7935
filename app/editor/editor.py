"""Turns keys and the clipboard into edits of the page, so that text stays tied to the image."""

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QGuiApplication,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QTextCursor,
    QWheelEvent,
)

from mirqam.app.editor import blocks
from mirqam.app.editor.text_view import TextView
from mirqam.app.session.images import PageImages
from mirqam.app.session.session import Session
from mirqam.core.editing.text import Place, break_line, edit, join_up

Keys = QKeySequence.StandardKey
Modifier = Qt.KeyboardModifier
ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter


def modifiers_of(event: QKeyEvent) -> Modifier:
    return event.modifiers() & ~(Modifier.KeypadModifier | Modifier.GroupSwitchModifier)


class Editor(TextView):
    menu_wanted = Signal(object)  # Where, on the screen.
    pages_pasted = Signal(object)  # The clipboard holds files or a picture.

    def __init__(self, session: Session, images: PageImages) -> None:
        super().__init__(session, images)
        self.setAcceptDrops(False)  # Dropped files go to the window.
        self.viewport().setAcceptDrops(False)
        self._native = False  # Qt is handling a key.
        self.cursorPositionChanged.connect(self._report_caret)
        self.selectionChanged.connect(self._report_caret)
        self.textChanged.connect(self._absorb, Qt.ConnectionType.QueuedConnection)

    def type_text(self, text: str) -> None:
        """In the place of the selection."""
        start, end = sorted((self.session.anchor, self.session.caret))
        if self._boxed and text.strip() and self._rows[end.line].text[end.offset - 1].isspace():
            end = end._replace(
                offset=end.offset - 1
            )  # Retyping a word must not join it to the next.
        self._edit(self.tr("Typing"), start, end, text, typing=not text.isspace())

    def cut_selection(self) -> None:
        self.copy()
        start, end = sorted((self.session.anchor, self.session.caret))
        self._edit(self.tr("Cut"), start, end, "")

    def paste_clipboard(self) -> None:
        if data := QGuiApplication.clipboard().mimeData():
            self.insertFromMimeData(data)

    def insertFromMimeData(self, source: QMimeData) -> None:
        files = any(url.isLocalFile() for url in source.urls())
        if files or (source.hasImage() and not source.hasText()):
            self.pages_pasted.emit(source)
        elif source.hasText():
            start, end = sorted((self.session.anchor, self.session.caret))
            self._edit(self.tr("Paste"), start, end, source.text())

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        return source.hasText() or source.hasImage() or source.hasUrls()

    def createMimeDataFromSelection(self) -> QMimeData:
        from mirqam.app import transfer

        return transfer.rich_text(self.textCursor().selectedText().replace("\u2029", "\n"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(Keys.Paste):  # Qt would refuse while the page has no text.
            self.paste_clipboard()
        elif event.matches(Keys.Undo) or event.matches(Keys.Redo):
            stack = self.session.undo_stack
            (stack.undo if event.matches(Keys.Undo) else stack.redo)()
        elif self.session.line is None or not (self._move(event) or self._change(event)):
            self._native = True
            try:
                super().keyPressEvent(event)
            finally:
                self._native = False
            self._absorb()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        super().inputMethodEvent(event)
        self._absorb()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        if by_mouse and not self.textCursor().hasSelection():
            self.setTextCursor(self.cursorForPosition(event.pos()))
        self.menu_wanted.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Modifier.ControlModifier:
            super().wheelEvent(event)
        elif turn := event.angleDelta().y():
            self.set_text_size(self.text_size + (1 if turn > 0 else -1))

    def _move(self, event: QKeyEvent) -> bool:
        modifiers = modifiers_of(event)
        if (
            event.key() not in (Qt.Key.Key_Left, Qt.Key.Key_Right)
            or modifiers & ~Modifier.ShiftModifier
        ):
            return False
        cursor, leftwards = self.textCursor(), event.key() == Qt.Key.Key_Left
        if cursor.hasSelection() and not modifiers:
            onwards = leftwards != self._rows[self.session.caret.line].left_to_right
            cursor.setPosition(cursor.selectionEnd() if onwards else cursor.selectionStart())
        else:
            mode = QTextCursor.MoveMode.KeepAnchor if modifiers else QTextCursor.MoveMode.MoveAnchor
            cursor.setPosition(
                blocks.step_sideways(self.document(), cursor.position(), leftwards), mode
            )
        self.setTextCursor(cursor)
        return True

    def _change(self, event: QKeyEvent) -> bool:
        key, text, modifiers = event.key(), event.text(), modifiers_of(event)
        if key in ENTER:
            self._break_line()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete) and not event.matches(Keys.Cut):
            return self._erase(
                key == Qt.Key.Key_Backspace, bool(modifiers & ~Modifier.ShiftModifier)
            )
        elif text and text.isprintable() and not modifiers & ~Modifier.ShiftModifier:
            self.type_text(text)
        else:
            return False
        return True

    def _break_line(self) -> None:
        session = self.session
        if session.anchor != session.caret:
            self.type_text("\n")
        elif session.page:
            session.edit(self.tr("Split line"), *break_line(session.page, session.caret))

    def _erase(self, backwards: bool, by_word: bool) -> bool:
        session, (number, offset) = self.session, self.session.caret
        assert session.page and session.line
        if session.anchor != session.caret:
            self.type_text("")
        elif offset == (0 if backwards else len(session.line.chars)):
            if (lower := number + (not backwards)) < len(self._rows):
                page, caret = join_up(session.page, lower)
                joined = caret.line < lower or backwards
                session.edit(self.tr("Join lines"), page, caret if joined else session.caret)
        elif backwards and not by_word:  # A vowel mark goes before its letter does.
            self._edit(self.tr("Typing"), Place(number, offset - 1), session.caret, "", typing=True)
        else:
            return False
        return True

    def _edit(self, name: str, start: Place, end: Place, text: str, typing: bool = False) -> None:
        if self.session.page and self.session.line and (text or start != end):
            self.session.edit(name, *edit(self.session.page, start, end, text), typing=typing)

    def _in_step(self) -> bool:
        return self.document().toRawText() == "\u2029".join(row.text for row in self._rows)

    def _report_caret(self) -> None:
        if not self._following and not self._native and self._in_step():
            cursor, document = self.textCursor(), self.document()
            places = (blocks.place_of(document, p) for p in (cursor.anchor(), cursor.position()))
            self.session.select(*places)

    def _absorb(self) -> None:
        """Take in an edit that Qt made by itself, such as deleting a word."""
        if self._in_step():
            self._report_caret()
            return
        old = "\n".join(row.text for row in self._rows)
        new = self.document().toRawText().replace("\u2029", "\n")
        now = blocks.place_of(self.document(), self.textCursor().position())
        earliest = min(_index(new, now), _index(old, min(self.session.anchor, self.session.caret)))
        head, tail = blocks.common_ends(old, new, earliest)
        start, end = _place(old, head), _place(old, len(old) - tail)
        self._formats = []
        self._edit(self.tr("Typing"), start, end, new[head : len(new) - tail], typing=True)
        self._show_page()


def _index(text: str, place: Place) -> int:
    return sum(len(line) + 1 for line in text.split("\n")[: place.line]) + place.offset


def _place(text: str, index: int) -> Place:
    return Place(text.count("\n", 0, index), index - text.rfind("\n", 0, index) - 1)
