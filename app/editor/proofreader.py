"""Going from suspect to suspect: accepting, picking another reading, and checking lines."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

from mirqam.app.editor.editor import ENTER, Editor, Modifier, modifiers_of
from mirqam.app.notices import Notices
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.document import Leaf
from mirqam.core.editing.search import accept_span, replace_spans
from mirqam.core.editing.suspects import (
    Span,
    bare_word,
    choices,
    count_suspects,
    suspect_spans,
    with_spare_space,
)
from mirqam.core.editing.text import Place, set_checked, word_at
from mirqam.core.editing.wordlist import near_words


class _Review(NamedTuple):
    """A word, held by its distance from both ends of the line so that it can be retyped."""

    leaf: int
    line: int
    head: int
    tail: int
    text: str


class Proofreader(QObject):
    word_settled = Signal()  # The user has finished with a word, even if the caret stays in it.

    def __init__(self, editor: Editor, notices: Notices) -> None:
        super().__init__(editor)
        self._editor, self._session, self._notices = editor, editor.session, notices
        self._review: _Review | None = None
        editor.installEventFilter(self)
        editor.choice_bar.picked.connect(self.pick)
        self._session.caret_moved.connect(self._follow_caret)
        self._session.undo_stack.indexChanged.connect(self._resume_review)

    def next_suspect(self) -> None:
        self._seek(forwards=True)

    def previous_suspect(self) -> None:
        self._seek(forwards=False)

    def accept(self) -> None:
        session = self._session
        if session.page and (span := self.word()):
            self._end_review()
            page = accept_span(session.page, span)
            session.edit(self.tr("Accept word"), page, Place(span.line, span.end))
        self.next_suspect()

    def pick(self, index: int) -> None:
        session, offered, span = self._session, self._editor.choice_bar.choices, self.word()
        if session.page and span and index < len(offered):
            self._end_review()
            if not offered[index] and session.line:
                span = with_spare_space(session.line, span)
            page = replace_spans(session.page, [span], offered[index])
            caret = Place(span.line, span.start + len(offered[index]))
            session.edit(self.tr("Pick a reading"), page, caret)
            self.next_suspect()

    def show_choices(self) -> None:
        """For any word, suspect or not."""
        if self._session.leaf and (span := self.word()):
            self._begin_review(self._session.leaf, span)

    def check_line(self) -> None:
        """Mark the line and go on to the next, or take its mark away."""
        session, (number, _) = self._session, self._session.caret
        if session.page and (line := session.line):
            self._end_review()
            page = set_checked(session.page, [number], not line.checked)
            last = number + 1 == len(list(page.lines))
            caret = session.caret if line.checked or last else Place(number + 1, 0)
            session.edit(self.tr("Check line"), page, caret)
            self.word_settled.emit()

    def check_page(self) -> None:
        session = self._session
        if session.leaf and session.page:
            self._end_review()
            numbers = range(len(list(session.page.lines)))
            page = set_checked(session.page, numbers, not session.leaf.checked)
            session.edit(self.tr("Check page"), page)
            self.word_settled.emit()

    def word(self) -> Span | None:
        """The word under review, or else the selection, or else the word at the caret."""
        session, line = self._session, self._session.line
        if line is None:
            return None
        if review := self._review:
            return Span(review.line, review.head, len(line.chars) - review.tail)
        if session.selection.start < session.selection.end:
            return session.selection
        word = word_at(line, session.caret.offset)
        return Span(session.caret.line, word.start, word.end) if word else None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or self._session.leaf is None:
            return False
        return event.type() == QEvent.Type.KeyPress and self._handle(event)

    def _handle(self, event: QKeyEvent) -> bool:
        key, modifiers, digit = event.key(), modifiers_of(event), event.text()
        if Qt.Key.Key_1 <= key <= Qt.Key.Key_9:
            digit = chr(key)
        if key == Qt.Key.Key_Tab and not modifiers:
            self.next_suspect()
        elif (
            key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and not modifiers & ~Modifier.ShiftModifier
        ):
            self.previous_suspect()
        elif self._review is None:
            return False
        elif key in ENTER and not modifiers:
            self.accept()
        elif key == Qt.Key.Key_Escape:
            self._end_review()
        elif digit.isdecimal() and 0 < int(digit) <= len(self._editor.choice_bar.choices):
            if _is_number(self._review.text) and not modifiers & Modifier.AltModifier:
                return False
            self.pick(int(digit) - 1)
        else:
            return False
        return True

    def _seek(self, forwards: bool) -> None:
        session = self._session
        if session.leaf is None or session.page is None:
            return
        line, start, end = (self._review and self.word()) or session.selection
        self._end_review()
        self.word_settled.emit()
        spans = suspect_spans(session.page, session.threshold)
        if forwards:
            ahead = [s for s in spans if (s.line, s.end) > (line, end)]
        else:
            ahead = [s for s in reversed(spans) if (s.line, s.start) < (line, start)]
        if ahead:
            self._begin_review(session.leaf, ahead[0])
            return
        leaves, row = session.document.leaves, session.row
        others = leaves[row + 1 :] + leaves[:row]
        for leaf in (*(others if forwards else reversed(others)), session.leaf):
            if count_suspects(leaf.doubts, session.threshold):
                spans = suspect_spans(leaf.page, session.threshold)
                self._begin_review(leaf, spans[0 if forwards else -1])
                return
        text = self.tr("No suspects are left.")
        if any(leaf.waiting for leaf in leaves):
            text = self.tr("No suspects are left in the pages that have been read so far.")
        self._notices.show_notice(text, key="suspects")

    def _begin_review(self, leaf: Leaf, span: Span) -> None:
        self._end_review()
        self._session.go_to(leaf, span)
        line = self._session.line
        assert line is not None
        text = line.text[span.start : span.end]
        self._review = _Review(leaf.id, span.line, span.start, len(line.chars) - span.end, text)
        offered = choices(line, span.start, span.end, self._near)
        self._editor.offer(text, offered, self._hint(bool(offered), _is_number(text)))
        self._editor.setFocus()

    def _hint(self, offering: bool, number: bool = False) -> str:
        if not offering:
            return self.tr("Enter accepts  ·  Tab skips")
        if number:
            return self.tr("Enter accepts  ·  Alt and a digit picks  ·  Tab skips  ·  or just type")
        return self.tr("Enter accepts  ·  a digit picks  ·  Tab skips  ·  or just type")

    def _near(self, word: str) -> list[str]:
        return [*near_words(bare_word(word), self._session.words), *load_lexicon().near(word)]

    def _follow_caret(self) -> None:
        session, review, span = self._session, self._review, self.word()
        if review is None:
            return
        here = session.leaf and (session.leaf.id, session.caret.line) == review[:2]
        if not (here and span and span.start <= session.caret.offset <= span.end):
            self._end_review()
        elif session.selection != span and self._editor.choice_bar.choices:
            self._editor.offer(
                "", [], self._hint(offering=False)
            )  # From here on, digits are typed.

    def _resume_review(self) -> None:
        """Undoing a pick selects the suspect again, and the next digit must not overwrite it."""
        session = self._session
        selected = session.anchor != session.caret and self._editor.hasFocus()
        if session.leaf and selected and session.selection in self._editor.highlights:
            self._begin_review(session.leaf, session.selection)

    def _end_review(self) -> None:
        if self._review:
            self._review = None
            self._editor.offer("", [], "")


def _is_number(text: str) -> bool:
    """A number is corrected by typing digits, so there they must not pick."""
    return sum(map(str.isdecimal, text)) > sum(map(str.isalpha, text))
