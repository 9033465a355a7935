"""The personal word list: names and terms that are never to be doubted."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QTextOption
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTextEdit, QVBoxLayout, QWidget

from mirqam.app.look.fonts import text_font
from mirqam.app.look.language import isolated
from mirqam.app.look.messages import translated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.document import Leaf
from mirqam.core.editing.suspects import Span, bare_word
from mirqam.core.editing.wordlist import change_words, read_words, trust
from mirqam.core.errors import MirqamError


class WordList(QObject):
    def __init__(self, session: Session, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._notices, self._window = session, notices, window
        if not session.words:  # There may be a list that could not be read.
            QTimer.singleShot(0, self, self._read)

    def add(self, span: Span | None) -> None:
        line = self._session.line
        word = bare_word(line.text[span.start : span.end]) if line and span else ""
        if word and self._change(word.split()):
            text = self.tr("{0} is in your word list now.").format(isolated(f"«{word}»"))
            self._notices.show_notice(text, key="words")

    def show_dialog(self) -> None:
        if (shown := self._read()) is None:
            return
        dialog = QDialog(self._window)
        dialog.setWindowTitle(self.tr("Word List"))
        label = QLabel(self.tr("One word to a line. These words are never marked as suspects."))
        field = QTextEdit(acceptRichText=False, tabChangesFocus=True)
        field.setAccessibleName(dialog.windowTitle())
        field.setFont(text_font(14))
        option = QTextOption()
        option.setTextDirection(Qt.LayoutDirection.RightToLeft)
        field.document().setDefaultTextOption(option)
        field.setPlainText("\n".join(sorted(shown)))
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Save | kinds.Cancel)

        def save() -> None:
            """Save only what was changed here, since another window may have changed the list."""
            typed = set(map(bare_word, field.toPlainText().split()))
            if self._change(typed - shown, shown - typed):
                dialog.accept()

        buttons.accepted.connect(save)
        buttons.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        for widget in (label, field, buttons):
            layout.addWidget(widget)
        dialog.finished.connect(dialog.deleteLater)
        dialog.resize(420, 460)
        dialog.open()

    def _read(self) -> frozenset[str] | None:
        try:
            return read_words()
        except MirqamError as error:
            self._warn(error)
            return None

    def _warn(self, error: MirqamError) -> None:
        """Show a warning that stays when another document is opened: the list serves them all."""
        self._notices.show_notice(translated(error), key="words", warning=True, holds=lambda: True)

    def _change(self, new: Iterable[str], removed: Iterable[str] = ()) -> bool:
        """Change the list, and clear the doubt on its new words. False if it cannot be changed."""
        session, before = self._session, self._session.words
        try:
            session.words = change_words(new, removed)
        except MirqamError as error:
            self._warn(error)
            return False
        self._notices.dismiss("words")
        added = session.words - before

        def holds_one(leaf: Leaf) -> bool:
            text = strip_marks(normalise(leaf.text))
            return any(word in text for word in added)

        leaves = list(filter(holds_one, session.document.leaves))
        name = self.tr("Trust listed words")
        session.change_each(name, leaves, lambda leaf: leaf.with_page(trust(leaf.page, added)))
        return True
