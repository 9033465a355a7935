"""Proofreading in the text: going from suspect to suspect, checking lines, and the word list."""

from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QTextOption
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTextEdit, QVBoxLayout, QWidget

from mirqam.app.editor.editor import Editor
from mirqam.app.keyboard import ENTER, besides_shift, modifiers_of, picked_number
from mirqam.app.look.language import isolated, text_font, translated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.session.undo import Location
from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.document import Stage, StoredPage
from mirqam.core.editing.choices import Choice, Vocabulary, choices
from mirqam.core.editing.digits import is_number
from mirqam.core.editing.like_words import with_like_settled
from mirqam.core.editing.suspects import (
    Span,
    bare_word,
    count_suspects,
    suspect_cores,
    suspect_spans,
    without_punctuation,
)
from mirqam.core.editing.text import TextPlace, opening_place, set_checked, word_at
from mirqam.core.editing.words import accept_words, change_words, read_words, retyped, trust
from mirqam.core.errors import MirqamError

_LIKE_PAGES = 12  # The most that one key settles, so that it is never slow.


class _Review(NamedTuple):
    """A word, held by its distance from both ends of the line so that it can be retyped."""

    stored_page: int
    line: int
    head: int
    tail: int
    text: str
    choices: list[Choice]
    offered_for: object  # The line's text and the selection. When either changes, the choices go.


def needs_checking(stored: StoredPage) -> bool:
    """Whether a page is still to be checked. One that was read and has no text is not."""
    return not stored.checked and (bool(stored.text) or stored.stage is not Stage.READ)


class Proofreader(QObject):
    word_settled = Signal()  # The user has finished with a word, even if the caret stays in it.

    def __init__(self, editor: Editor, notices: Notices) -> None:
        super().__init__(editor)
        self._editor, self._session, self._notices = editor, editor.session, notices
        self._review: _Review | None = None
        editor.installEventFilter(self)
        editor.choice_bar.picked.connect(self.pick)
        editor.clicked.connect(self.review_at_caret)
        self._session.page_changed.connect(self._withdraw_stale_choices)
        self._session.caret_moved.connect(self._follow_caret)
        self._session.undo_stack.indexChanged.connect(self._resume_review)

    def next_suspect(self) -> None:
        self._seek(forwards=True)

    def previous_suspect(self) -> None:
        self._seek(forwards=False)

    def accept(self, alone: bool = False) -> None:
        """Accept the word and, unless `alone`, settle its like in the same step."""
        session = self._session
        if session.stored_page and session.page and session.line and (span := self.word()):
            self.end_review()
            page, caret = accept_words(session.page, [span]), TextPlace(span.line, span.end)
            word = without_punctuation(session.line.text[span.start : span.end].strip())
            own = session.stored_page.with_page(page)
            settled, count = ([], 0) if alone else self._with_like_settled(own, word)
            if count:
                location = Location(own.id, caret, caret)
                step = session.change(self.tr("Accept word"), [own, *settled], location=location)
                text = self.tr(
                    "Other places where {0} is settled too: {1}. Shift+Enter accepts only one."
                ).format(isolated(f"«{word}»"), count)
                undo = {self.tr("Undo"): partial(session.revert, step)}
                self._notices.show_notice(text, undo, "suspects", holds=lambda: step.applied)
            else:
                session.edit(self.tr("Accept word"), page, caret)
        self.next_suspect()

    def _with_like_settled(self, own: StoredPage, word: str) -> tuple[list[StoredPage], int]:
        """The pages, from this one on, in which a word is settled, and in how many places."""
        session = self._session

        def places(stored: StoredPage) -> int:
            doubts = stored.all_doubts
            holds = doubts and word in stored.text and not stored.waiting
            return suspect_cores(stored.text, doubts, session.threshold).count(word) if holds else 0

        holding = islice(filter(places, [own, *self._other_pages()]), _LIKE_PAGES)
        pairs = [(old, old.with_page(with_like_settled(old.page, word))) for old in holding]
        count = sum(places(old) - places(new) for old, new in pairs)
        return [new for old, new in pairs if new != old], count

    def _other_pages(self) -> tuple[StoredPage, ...]:
        stored_pages, row = self._session.document.stored_pages, self._session.row
        return stored_pages[row + 1 :] + stored_pages[:row]

    def pick(self, index: int) -> None:
        session, review = self._session, self._review
        if session.page and review and index < len(review.choices):
            self.end_review()
            start, end, text = review.choices[index]
            page, placed = retyped(session.page, Span(review.line, start, end), text)
            session.edit(self.tr("Pick a reading"), page, TextPlace(placed.line, placed.end))
            self.next_suspect()

    def show_choices(self) -> None:
        """Offer other readings of the word at the caret, whether it is a suspect or not."""
        if self._session.stored_page and (span := self.word()):
            self._begin_review(self._session.stored_page, span)

    def review_at_caret(self) -> list[str]:
        """Offer the readings of the suspect that was clicked, and leave the caret in it."""
        session, (line, start, end) = self._session, self._session.selection
        for span in self._editor.highlights:
            if session.stored_page and span.line == line and span.start <= start <= end <= span.end:
                self._begin_review(session.stored_page, span, select=False)
                return self._editor.choice_bar.choices
        return []

    def check_line(self) -> None:
        """Mark the line and go on to the next, or take its mark away."""
        session, (number, _) = self._session, self._session.caret
        if session.page and (line := session.line):
            self.end_review()
            page = set_checked(session.page, [number], not line.checked)
            last = number + 1 == len(list(page.lines))
            caret = session.caret if line.checked or last else TextPlace(number + 1, 0)
            session.edit(self.tr("Check line"), page, caret)
            self.word_settled.emit()

    def check_page(self) -> None:
        session = self._session
        if session.stored_page and session.page:
            self.end_review()
            numbers = range(len(list(session.page.lines)))
            page = set_checked(session.page, numbers, not session.stored_page.checked)
            session.edit(self.tr("Check page"), page)
            self.word_settled.emit()

    def next_unchecked_page(self) -> None:
        session = self._session
        stored_pages = session.document.stored_pages
        onward = stored_pages[session.row + 1 :] + stored_pages[: session.row + 1]
        if stored := next((stored for stored in onward if needs_checking(stored)), None):
            lines = enumerate(stored.page.lines)
            session.go_to(stored, Span(next((n for n, line in lines if not line.checked), 0), 0, 0))
            self._editor.setFocus()
        else:
            self._notices.show_notice(
                self.tr("Every page has been checked."),
                key="checked",
                holds=lambda: (
                    not any(needs_checking(stored) for stored in session.document.stored_pages)
                ),
            )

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
        if not isinstance(event, QKeyEvent) or self._session.stored_page is None:
            return False
        return event.type() == QEvent.Type.KeyPress and self._handle(event)

    def _handle(self, event: QKeyEvent) -> bool:
        key, modifiers = event.key(), modifiers_of(event)
        if key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and not besides_shift(event):
            forwards = key == Qt.Key.Key_Tab and not modifiers
            if self._review or not self._editor.step_to_cell(forwards):
                self._seek(forwards)
        elif self._review is None:
            return False
        elif key in ENTER and not besides_shift(event):
            self.accept(alone=bool(modifiers))
        elif key == Qt.Key.Key_Escape:
            self.end_review()
        elif number := picked_number(event, self._review.text, len(self._review.choices)):
            self.pick(number - 1)
        else:
            return False
        return True

    def _seek(self, forwards: bool) -> None:
        session = self._session
        if session.stored_page is None or session.page is None:
            return
        line, start, end = (self._review and self.word()) or session.selection
        self.end_review()
        self.word_settled.emit()
        spans = self._stops(session.stored_page)
        if forwards:
            line = 0 if (line, end) == opening_place(session.page) else line
            ahead = [s for s in spans if (s.line, s.end) > (line, end)]
        else:
            ahead = [s for s in reversed(spans) if (s.line, s.start) < (line, start)]
        if ahead:
            self._begin_review(session.stored_page, ahead[0])
            return
        stored_pages, others = session.document.stored_pages, self._other_pages()
        for stored in (*(others if forwards else reversed(others)), session.stored_page):
            counted = count_suspects(stored.doubts_with(session.marks_too), session.threshold)
            if counted and (spans := self._stops(stored)):
                self._begin_review(stored, spans[0 if forwards else -1])
                return
        text = self.tr("No suspects are left.")
        if any(stored.waiting for stored in stored_pages):
            text = self.tr("No suspects are left in the pages that have been read so far.")
        self._notices.show_notice(text, key="suspects", holds=self._none_left)

    def _stops(self, stored: StoredPage) -> list[Span]:
        """Where Tab stops. An older release counted doubtful marks as suspects."""
        marks = self._session.marks_too or not stored.all_doubts
        return suspect_spans(stored.page, self._session.threshold, marks)

    def _none_left(self) -> bool:
        session = self._session
        doubts = (stored.doubts_with(session.marks_too) for stored in session.document.stored_pages)
        return not count_suspects(b"".join(doubts), session.threshold)

    def _begin_review(self, stored: StoredPage, span: Span, select: bool = True) -> None:
        self.end_review()
        session = self._session
        if select:
            session.go_to(stored, span)
        line = session.line
        assert line is not None
        text, tail = line.text[span.start : span.end], len(line.chars) - span.end
        found = choices(line, span.start, span.end, Vocabulary(session.words, session.language))
        self._review = _Review(stored.id, span.line, span.start, tail, text, found, self._state())
        hint = self._hint(bool(found), is_number(text))
        if line.imbalance:
            hint = self.tr("The sum is wrong  ·  {0}").format(hint)
        self._editor.offer(text.strip(), [choice.text for choice in found], hint)
        self._editor.setFocus()

    def _hint(self, offering: bool, number: bool = False) -> str:
        if not offering:
            return self.tr("Enter accepts  ·  Tab skips")
        if number:
            return self.tr("Enter accepts  ·  Alt and a digit picks  ·  Tab skips  ·  or just type")
        return self.tr("Enter accepts  ·  a digit picks  ·  Tab skips  ·  or just type")

    def _state(self) -> object:
        session = self._session
        return session.line and session.line.text, session.anchor, session.caret

    def _follow_caret(self) -> None:
        session, review, span = self._session, self._review, self.word()
        if review is None:
            return
        here = session.stored_page and (session.stored_page.id, session.caret.line) == review[:2]
        if not (here and span and span.start <= session.caret.offset <= span.end):
            self.end_review()
        self._withdraw_stale_choices()

    def _withdraw_stale_choices(self) -> None:
        """Take the choices away once the word or caret has changed, so that digits are typed."""
        review = self._review
        if review and review.choices and review.offered_for != self._state():
            self._review = review._replace(choices=[])
            self._editor.offer("", [], self._hint(offering=False))

    def _resume_review(self) -> None:
        """Review a suspect that Undo has selected, so that a digit picks and does not type."""
        session = self._session
        selected = session.anchor != session.caret and self._editor.hasFocus()
        if session.stored_page and selected and session.selection in self._editor.highlights:
            self._begin_review(session.stored_page, session.selection)

    def end_review(self) -> None:
        if self._review:
            self._review = None
            self._editor.offer("", [], "")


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

        def holds_one(stored: StoredPage) -> bool:
            text = strip_marks(normalise(stored.text))
            return any(word in text for word in added)

        stored_pages = list(filter(holds_one, session.document.stored_pages))
        name = self.tr("Trust listed words")
        session.change_each(
            name, stored_pages, lambda stored: stored.with_page(trust(stored.page, added))
        )
        return True
