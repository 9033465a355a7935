"""The query on the word at the caret, shown under the text while the caret is there."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QPushButton, QWidget

from mirqam.app.editor.editor import Editor
from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import isolated
from mirqam.core.editing.queries import Query, with_query
from mirqam.core.editing.text import replace_lines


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
