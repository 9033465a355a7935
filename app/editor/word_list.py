"""The personal word list: names and terms that are never to be doubted."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QTextOption
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTextEdit, QVBoxLayout, QWidget

from mirqam.app.look.fonts import text_font
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.document import Leaf
from mirqam.core.editing.suspects import Span, bare_word
from mirqam.core.editing.wordlist import load_words, save_words, trust


class WordList(QObject):
    def __init__(self, session: Session, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._notices, self._window = session, notices, window

    def add(self, span: Span | None) -> None:
        line = self._session.line
        if line and span and (word := bare_word(line.text[span.start : span.end])):
            self._save([*load_words(), *word.split()])
            text = self.tr("{0} is in your word list now.").format(isolated(f"«{word}»"))
            self._notices.show_notice(text, key="words")

    def show_dialog(self) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(self.tr("Word List"))
        label = QLabel(self.tr("One word to a line. These words are never marked as suspects."))
        field = QTextEdit(acceptRichText=False, tabChangesFocus=True)
        field.setAccessibleName(dialog.windowTitle())
        field.setFont(text_font(14))
        option = QTextOption()
        option.setTextDirection(Qt.LayoutDirection.RightToLeft)
        field.document().setDefaultTextOption(option)
        field.setPlainText("\n".join(sorted(load_words())))
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Save | kinds.Cancel)
        buttons.accepted.connect(dialog.accept)
        buttons.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        for widget in (label, field, buttons):
            layout.addWidget(widget)
        dialog.accepted.connect(lambda: self._save(field.toPlainText().split()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.resize(420, 460)
        dialog.open()

    def _save(self, words: Iterable[str]) -> None:
        session, before = self._session, self._session.words
        session.words = save_words(words)
        added = session.words - before

        def holds_one(leaf: Leaf) -> bool:
            text = strip_marks(leaf.text)
            return any(word in text for word in added)

        leaves = list(filter(holds_one, session.document.leaves))
        name = self.tr("Trust listed words")
        session.change_each(name, leaves, lambda leaf: leaf.with_page(trust(leaf.page, added)))
