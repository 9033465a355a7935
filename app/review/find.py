"""Find and replace, over the whole document."""

import re
from collections.abc import Callable, Generator, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.editor.editor import Editor
from mirqam.app.jobs import Job, Priority, Worker
from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import text_font, translated
from mirqam.app.notices import Notices
from mirqam.app.review.count_list import PlainTable
from mirqam.app.review.matches import (
    TEXT_SIZE,
    Matches,
    MatchInContext,
    matches_in,
    span_at,
    spared,
)
from mirqam.app.session.undo import UndoStep
from mirqam.app.settings import recall, remember
from mirqam.core.document import StoredPage
from mirqam.core.editing.search import Search, changes_for, replace_spans
from mirqam.core.editing.text import TextPlace
from mirqam.core.errors import MirqamError

_COUNTED_AT_ONCE = 40  # Pages. More are searched on a thread, so that typing goes on.


class FindView(QWidget):
    wanted = Signal()

    def __init__(self, editor: Editor, worker: Worker, notices: Notices) -> None:
        super().__init__()
        self._editor, self._session = editor, editor.session
        self._worker, self._notices = worker, notices
        self._counts: dict[bytes, int] = {}  # By packed page, for the present search.
        self._job: Job | None = None
        self._following = False
        self.query = self._field(self.tr("Find"))
        self.replacement = self._field(self.tr("Replace with"))
        self.replacing = QCheckBox(self.tr("Replace with"))
        self.whole_word = self._option(self.tr("Whole &word"), "whole-word")
        self.ignore_marks = self._option(self.tr("Ignore vowel &marks"), "ignore-marks")
        self.ignore_hamza = self._option(self.tr("Ignore hamza"), "ignore-hamza")
        self.wildcards = self._option(self.tr("Pattern&s"), "wildcards")
        self.count = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._help = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._help.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._help.setText(
            self.tr(
                "{0} is one letter, {1} any letters, {2} a digit, {3} one of these, {4} a line's "
                "start and {5} its end. In the replacement, {6} is what the first of them found."
            ).format(*(f"\u2066{sign}\u2069" for sign in ("?", "*", "#", "[أإ]", "^", "$", "\\1")))
        )
        self._one = self._button(self.tr("Rep&lace"), self.replace_one)
        self._all = self._button(self.tr("Replace &All"), self.replace_all)
        self.matches, self.list = Matches(self), PlainTable(self.tr("Matches"), 36)
        self._lay_out()
        self.query.textChanged.connect(self._search_anew)
        self.replacement.textChanged.connect(self._preview)
        self.replacement.textEdited.connect(lambda: self.replacing.setChecked(True))
        self.replacing.toggled.connect(self._preview)
        self.matches.dataChanged.connect(self._describe)
        self.list.selectionModel().currentRowChanged.connect(self._go_to_row)
        self._session.changed.connect(self._refresh)
        self._session.loaded.connect(self._search_anew)

    @property
    def search(self) -> Search:
        boxes = self.ignore_marks, self.ignore_hamza, self.whole_word, self.wildcards
        return Search(self.query.text(), *(box.isChecked() for box in boxes))

    def bring_up(self, replacing: bool) -> None:
        line, (_, start, end) = self._session.line, self._session.selection
        if line and start < end and not self.isVisible():
            self.query.setText(line.text[start:end].strip())
        self.replacing.setChecked(replacing)
        self.wanted.emit()
        self.query.setFocus()
        self.query.selectAll()

    def find_next(self) -> None:
        self._find(forwards=True)

    def find_previous(self) -> None:
        self._find(forwards=False)

    def replace_one(self) -> None:
        session, pattern = self._session, self._pattern(replacing=True)
        if pattern is None or session.stored_page is None or session.page is None:
            return
        for match in matches_in(session.stored_page, pattern):
            if span_at(match) == session.selection:
                text = self.search.replacement_for(match, self.replacement.text())
                changes = changes_for(match, text)
                (line, start, _), last = changes[-1]
                page = replace_spans(session.page, changes)
                session.edit(self.tr("Replace"), page, TextPlace(line, start + len(last)))
                break
        self.find_next()

    def replace_all(self) -> None:
        """All that are ticked."""
        search, text, pattern = self.search, self.replacement.text(), self._pattern(replacing=True)
        if pattern is None:
            return
        stored_pages = [
            stored for stored in self._session.document.stored_pages if pattern.search(stored.text)
        ]
        left_out, made = dict(self.matches.left_out), {}

        def alter(stored: StoredPage) -> StoredPage:
            kept = spared(left_out, stored)
            ticked = [match for match in matches_in(stored, pattern) if span_at(match) not in kept]
            made[stored.id] = len(ticked)
            changes = (c for m in ticked for c in changes_for(m, search.replacement_for(m, text)))
            return stored.with_page(replace_spans(stored.page, changes)) if ticked else stored

        def report(step: UndoStep | None) -> None:
            done = self.tr("Replacements made: {0}.").format(sum(made.values()))
            self._notices.show_undoable(done, step)

        self._session.change_each(self.tr("Replace all"), stored_pages, alter, report)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif self.replacement.hasFocus() and self.replacing.isChecked():
            self.replace_one()
        elif self.list.hasFocus():
            self._editor.setFocus()
        else:
            self._find(forwards=not event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._editor.outline_matches(None)

    def _lay_out(self) -> None:
        self.list.setModel(self.matches)
        self.list.setItemDelegateForColumn(1, MatchInContext(self.matches))
        self.list.horizontalHeader().setStretchLastSection(True)
        self.list.setColumnWidth(0, 84)
        grid, options, column = QGridLayout(), QGridLayout(), QVBoxLayout(self)
        caption = QLabel(self.tr("Find"))
        caption.setBuddy(self.query)
        back = self._button(self.tr("Previous"), self.find_previous)
        on = self._button(self.tr("Next"), self.find_next)
        rows = (
            (caption, self.query, back, on),
            (self.replacing, self.replacement, self._one, self._all),
        )
        for row, widgets in enumerate(rows):
            for place, widget in enumerate(widgets):
                grid.addWidget(widget, row, place)
        grid.setColumnStretch(1, 1)
        boxes = self.whole_word, self.wildcards, self.ignore_marks, self.ignore_hamza
        for place, box in enumerate(boxes):
            options.addWidget(box, 0, place)
        options.setColumnStretch(len(boxes), 1)
        column.setContentsMargins(8, 8, 8, 0)
        column.addLayout(grid)
        column.addLayout(options)
        column.addWidget(self._help)
        column.addWidget(self.count)
        column.addWidget(self.list, 1)
        self.setFocusProxy(self.query)
        order = (
            self.query,
            self.replacement,
            self.list,
            back,
            on,
            self._one,
            self._all,
            self.replacing,
        )
        for first, second in pairwise((*order, *boxes)):
            self.setTabOrder(first, second)

    def _field(self, name: str) -> QLineEdit:
        field = QLineEdit()
        field.setAccessibleName(name)
        field.setFont(text_font(TEXT_SIZE))
        field.setFixedHeight(36)
        field.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        field.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute)
        field.setCursorMoveStyle(Qt.CursorMoveStyle.VisualMoveStyle)
        return field

    def _option(self, name: str, key: str) -> QCheckBox:
        box = QCheckBox(name)
        box.setChecked(recall(key, False))
        box.toggled.connect(partial(remember, key))
        box.toggled.connect(self._search_anew)
        return box

    def _button(self, name: str, slot: Callable[[], None]) -> QPushButton:
        button = QPushButton(name, autoDefault=True)
        button.clicked.connect(lambda: slot())
        return button

    def _pattern(self, replacing: bool = False) -> re.Pattern[str] | None:
        """None, and the reason is shown, if the search makes no sense."""
        try:
            if replacing:
                self.search.check_replacement(self.replacement.text())
            return self.search.pattern() if self.query.text() else None
        except MirqamError as error:
            self.count.setText(translated(error))
            return None

    def _search_anew(self) -> None:
        self._counts, self.matches.left_out = {}, {}
        if self._job:
            self._job.cancel()
        self._job = None
        self.matches.show(None, (), [])
        self._refresh()

    def _refresh(self) -> None:
        """Only pages that have changed are searched again."""
        if not self.isVisible() or self._job:
            return
        pattern, stored_pages = self._pattern(), self._session.document.stored_pages
        self._help.setVisible(self.wildcards.isChecked())
        self._editor.outline_matches(pattern)
        fresh = (
            [stored for stored in stored_pages if stored.packed not in self._counts]
            if pattern
            else []
        )
        if pattern and len(fresh) > _COUNTED_AT_ONCE:
            steps = _count(fresh, pattern)
            self._job = self._worker.start(steps, on_done=self._counted, priority=Priority.URGENT)
        elif pattern:
            known = self._counts | {
                stored.packed: len(matches_in(stored, pattern)) for stored in fresh
            }
            self._counts = {stored.packed: known[stored.packed] for stored in stored_pages}
            scrolled = self.list.verticalScrollBar().value()
            self.matches.show(
                pattern, stored_pages, [known[stored.packed] for stored in stored_pages]
            )
            self.list.verticalScrollBar().setValue(scrolled)
        self._preview()

    def _counted(self, counts: dict[bytes, int]) -> None:
        self._job = None
        self._counts |= counts
        self._refresh()

    def _preview(self) -> None:
        search, text = self.search, self.replacement.text()
        shown = self.replacing.isChecked() and self._pattern(replacing=True)
        self.matches.replacement = (
            partial(search.replacement_for, replacement=text) if shown else None
        )
        self.list.viewport().update()
        self._describe()

    def _describe(self) -> None:
        matches, usable = self.matches, self._pattern(self.replacing.isChecked())
        for button in (self._one, self._all):
            button.setEnabled(bool(matches.replacement and matches.total and not self._job))
        if not usable:
            self.count.setText(self.count.text() * bool(self.query.text()))
        elif self._job:
            self.count.setText(self.tr("Searching…"))
        elif not matches.total:
            self.count.setText(self.tr("No matches"))
        elif matches.replacement:
            ticked = matches.total - matches.left_out_count()
            text = self.tr("Matches: {0}. Ticked to be replaced: {1}.")
            self.count.setText(text.format(matches.total, ticked))
        else:
            self.count.setText(self.tr("Matches: {0}").format(matches.total))

    def _go_to_row(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            _, stored, match = self.matches.at(index.row())
            self._session.go_to(stored, span_at(match))

    def _find(self, forwards: bool) -> None:
        session, pattern = self._session, self._pattern()
        if pattern is None or session.stored_page is None:
            self.bring_up(self.replacing.isChecked())
            return
        line, start, end = session.selection
        spans = list(map(span_at, matches_in(session.stored_page, pattern)))
        after = [span for span in spans if (span.line, span.start) >= (line, end)]
        before = [span for span in spans if (span.line, span.end) <= (line, start)]
        stored_pages, row = session.document.stored_pages, session.row
        others = stored_pages[row + 1 :] + stored_pages[:row]
        onward = (*(others if forwards else reversed(others)), session.stored_page)
        if near := after[:1] if forwards else before[-1:]:
            session.go_to(session.stored_page, near[0])
        elif stored := next((stored for stored in onward if matches_in(stored, pattern)), None):
            session.go_to(stored, span_at(matches_in(stored, pattern)[0 if forwards else -1]))
        else:
            self.wanted.emit()
        self._following = True
        row = self.matches.row_of(session.row, session.selection)
        self.list.setCurrentIndex(self.matches.index(row, 0))
        self._following = False


def _count(
    stored_pages: Sequence[StoredPage], pattern: re.Pattern[str]
) -> Generator[None, None, dict[bytes, int]]:
    counts = {}
    for number, stored in enumerate(stored_pages):
        counts[stored.packed] = len(matches_in(stored, pattern))
        if number % _COUNTED_AT_ONCE == 0:
            yield
    return counts
