"""Find and replace in the whole book, with a list of the matches in their context."""

import re
from bisect import bisect_right
from collections.abc import Callable, Generator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QHideEvent,
    QKeyEvent,
    QPainter,
    QTextCharFormat,
    QTextLayout,
)
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QStyle,
    QStyleOptionViewItem,
    QVBoxLayout,
)

from mirqam.app.editor.blocks import one_line, span_rects, units
from mirqam.app.editor.editor import Editor
from mirqam.app.jobs import LatestJob, Priority, Worker
from mirqam.app.look import theme
from mirqam.app.look.language import text_font, translated
from mirqam.app.notices import Notices
from mirqam.app.review.book_list import (
    BookView,
    PerPage,
    PlainTable,
    Role,
    RowPainter,
    Rows,
    button,
    check_state,
)
from mirqam.app.session.undo import UndoStep
from mirqam.app.settings import recall, remember
from mirqam.core.document import StoredPage
from mirqam.core.editing.search import Search, changes_for, find_matches, replace_spans
from mirqam.core.editing.suspects import Span, follow_span, span_of
from mirqam.core.editing.text import TextPlace
from mirqam.core.errors import MirqamError

LeftOut = dict[int, tuple[str, set[Span]]]  # By page: in which text, and where.
_TEXT_SIZE = 15
_CONTEXT = 70  # Characters on either side of a match.
_COUNTED_AT_ONCE = 40  # Pages. More are searched on a thread, so that typing goes on.


class Found(NamedTuple):
    page_number: int
    stored_page: StoredPage
    match: re.Match[str]


class Matches(Sequence[Found]):
    """All the book's matches. It holds a count for each page, and finds a match when asked."""

    def __init__(
        self, pattern: re.Pattern[str], stored_pages: Sequence[StoredPage], counts: PerPage[int]
    ) -> None:
        self._pattern, self._pages = pattern, stored_pages
        self._firsts = list(accumulate(counts, initial=0))  # The row of each page's first match.

    def __len__(self) -> int:
        return self._firsts[-1]

    def __getitem__(self, row: int) -> Found:  # type: ignore[override]
        page = bisect_right(self._firsts, row) - 1
        stored = self._pages[page]
        return Found(page + 1, stored, _matches(stored, self._pattern)[row - self._firsts[page]])

    def row_of(self, page: int, span: Span) -> int:
        spans = _spans(self._pages[page], self._pattern) if page < len(self._pages) else []
        return self._firsts[page] + spans.index(span) if span in spans else -1


class FindView(BookView):
    wanted = Signal()

    def __init__(self, editor: Editor, worker: Worker, notices: Notices) -> None:
        super().__init__(editor.session)
        self._editor, self._notices = editor, notices
        self._counts: PerPage[int] | None = None  # For the present search.
        self._counting = LatestJob(worker, Priority.URGENT)
        self._left_out: LeftOut = {}
        self.preview: Callable[[re.Match[str]], str] | None = None  # Gives a match's replacement.
        self.query = _field(self.tr("Find"))
        self.replacement = _field(self.tr("Replace with"))
        self.replacing = QCheckBox(self.tr("Replace with"))
        self.whole_word = self._option(self.tr("Whole &word"), "whole-word")
        self.ignore_marks = self._option(self.tr("Ignore vowel &marks"), "ignore-marks")
        self.ignore_hamza = self._option(self.tr("Ignore hamza"), "ignore-hamza")
        self.wildcards = self._option(self.tr("Pattern&s"), "wildcards")
        self.count = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.hint.setText(
            self.tr(
                "{0} is one letter, {1} any letters, {2} a digit, {3} one of these, {4} a line's "
                "start and {5} its end. In the replacement, {6} is what the first of them found."
            ).format(*(f"\u2066{sign}\u2069" for sign in ("?", "*", "#", "[أإ]", "^", "$", "\\1")))
        )
        self._one = button(self.tr("Rep&lace"), self.replace_one)
        self._all = button(self.tr("Replace &All"), self.replace_all)
        self.list = PlainTable(36)
        self.rows: Rows[Found] = Rows(
            self.list,
            self.tr("Matches"),
            {
                Role.DisplayRole: lambda found: self.tr("p. {0}").format(found.page_number),
                Role.CheckStateRole: lambda found: check_state(self._is_ticked(found)),
            },
            {Role.AccessibleTextRole: lambda found: "".join(_context(found.match))},
            on_tick=self._toggle,
        )
        self._lay_out()
        self.query.textChanged.connect(self._search_anew)
        self.replacement.textChanged.connect(self._show_preview)
        self.replacement.textEdited.connect(lambda: self.replacing.setChecked(True))
        self.replacing.toggled.connect(self._show_preview)
        self.rows.chosen.connect(self._go_there)
        self.session.loaded.connect(self._search_anew)

    @property
    def search(self) -> Search:
        boxes = self.ignore_marks, self.ignore_hamza, self.whole_word, self.wildcards
        return Search(self.query.text(), *(box.isChecked() for box in boxes))

    def bring_up(self, replacing: bool) -> None:
        line, (_, start, end) = self.session.line, self.session.selection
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
        session, pattern = self.session, self._pattern(replacing=True)
        if pattern is None or session.stored_page is None or session.page is None:
            return
        for match in _matches(session.stored_page, pattern):
            if _span(match) == session.selection:
                text = self.search.replacement_for(match, self.replacement.text())
                changes = changes_for(match, text)
                (line, start, _), last = changes[-1]
                page = replace_spans(session.page, changes)
                session.edit(self.tr("Replace"), page, TextPlace(line, start + len(last)))
                break
        self.find_next()

    def replace_all(self) -> None:
        """Replace every ticked match, as one undo step."""
        search, text, pattern = self.search, self.replacement.text(), self._pattern(replacing=True)
        if pattern is None:
            return
        left_out, made = dict(self._left_out), {}

        def alter(stored: StoredPage) -> StoredPage:
            kept = _spared(left_out, stored)
            ticked = [match for match in _matches(stored, pattern) if _span(match) not in kept]
            made[stored.id] = len(ticked)
            changes = (c for m in ticked for c in changes_for(m, search.replacement_for(m, text)))
            return stored.with_page(replace_spans(stored.page, changes)) if ticked else stored

        def report(step: UndoStep | None) -> None:
            done = self.tr("Replacements made: {0}.").format(sum(made.values()))
            self._notices.show_undoable(done, step)

        hit = [page for page in self.session.document.stored_pages if pattern.search(page.text)]
        self.session.change_each(self.tr("Replace all"), hit, alter, report)

    def on_enter(self, event: QKeyEvent) -> None:
        if self.replacement.hasFocus() and self.replacing.isChecked():
            self.replace_one()
        elif self.list.hasFocus():
            self._editor.setFocus()
        else:
            self._find(forwards=not event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def hideEvent(self, event: QHideEvent) -> None:
        self._editor.outline_matches(None)

    def refresh(self) -> None:
        """Search the pages that have changed, and list the matches."""
        if not self.isVisible() or self._counting.running:
            return
        pattern = self._pattern()
        self.hint.setVisible(self.wildcards.isChecked())
        self._editor.outline_matches(pattern)
        if pattern:
            self._list(pattern)
        self._show_preview()

    def _list(self, pattern: re.Pattern[str]) -> None:
        stored_pages = self.session.document.stored_pages
        counts = self._counts = self._counts or PerPage(lambda page: len(_matches(page, pattern)))
        fresh = [stored for stored in stored_pages if not counts.knows(stored)]
        if len(fresh) > _COUNTED_AT_ONCE:
            self._counting.start(_count(counts, fresh), on_done=lambda _: self.refresh())
            return
        counts.update(stored_pages)
        matches = Matches(pattern, stored_pages, counts)
        if len(matches) == len(self.rows.items):
            self.rows.items = matches  # The current row stays.
        else:
            self.rows.show(matches)

    def _lay_out(self) -> None:
        self.list.setItemDelegateForColumn(1, RowPainter(self.list, self._paint_match))
        self.list.horizontalHeader().setStretchLastSection(True)
        self.list.setColumnWidth(0, 84)
        grid, options, column = QGridLayout(), QGridLayout(), QVBoxLayout(self)
        caption = QLabel(self.tr("Find"))
        caption.setBuddy(self.query)
        back = button(self.tr("Previous"), self.find_previous)
        on = button(self.tr("Next"), self.find_next)
        above = caption, self.query, back, on
        below = self.replacing, self.replacement, self._one, self._all
        for place, widget in enumerate((*above, *below)):
            grid.addWidget(widget, *divmod(place, len(above)))
        grid.setColumnStretch(1, 1)
        boxes = self.whole_word, self.wildcards, self.ignore_marks, self.ignore_hamza
        for place, box in enumerate(boxes):
            options.addWidget(box, 0, place)
        options.setColumnStretch(len(boxes), 1)
        column.setContentsMargins(8, 8, 8, 0)
        column.addLayout(grid)
        column.addLayout(options)
        column.addWidget(self.hint)
        column.addWidget(self.count)
        column.addWidget(self.list, 1)
        self.setFocusProxy(self.query)
        order = self.query, self.replacement, self.list, back, on, self._one, self._all
        for first, second in pairwise((*order, self.replacing, *boxes)):
            self.setTabOrder(first, second)

    def _option(self, name: str, key: str) -> QCheckBox:
        box = QCheckBox(name)
        box.setChecked(recall(key, False))
        box.toggled.connect(partial(remember, key))
        box.toggled.connect(self._search_anew)
        return box

    def _pattern(self, replacing: bool = False) -> re.Pattern[str] | None:
        """Compile the search. If it makes no sense, show why and return None."""
        try:
            if replacing:
                self.search.check_replacement(self.replacement.text())
            return self.search.pattern() if self.query.text() else None
        except MirqamError as error:
            self.count.setText(translated(error))
            return None

    def _search_anew(self) -> None:
        self._counts, self._left_out = None, {}
        self._counting.cancel()
        self.rows.show(())
        self.refresh()

    def _show_preview(self) -> None:
        shown = self.replacing.isChecked() and self._pattern(replacing=True)
        replace = partial(self.search.replacement_for, replacement=self.replacement.text())
        self.preview = replace if shown else None
        self.list.viewport().update()
        self._describe()

    def _is_ticked(self, found: Found) -> bool | None:
        """Whether a match is to be replaced. None while there is no replacement."""
        if self.preview is None:
            return None
        return _span(found.match) not in _spared(self._left_out, found.stored_page)

    def _toggle(self, found: Found) -> None:
        _, stored, match = found
        self._left_out[stored.id] = stored.text, _spared(self._left_out, stored) ^ {_span(match)}
        self._describe()

    def _describe(self) -> None:
        total, pattern = len(self.rows.items), self._pattern(self.replacing.isChecked())
        for action in (self._one, self._all):
            action.setEnabled(bool(self.preview and total and not self._counting.running))
        if not pattern:
            self.count.setText(self.count.text() * bool(self.query.text()))
        elif self._counting.running:
            self.count.setText(self.tr("Searching…"))
        elif not total:
            self.count.setText(self.tr("No matches"))
        elif self.preview:
            unticked = sum(
                len(_spared(self._left_out, stored).intersection(_spans(stored, pattern)))
                for stored in map(self.session.document.stored_page, self._left_out)
                if stored
            )
            text = self.tr("Matches: {0}. Ticked to be replaced: {1}.")
            self.count.setText(text.format(total, total - unticked))
        else:
            self.count.setText(self.tr("Matches: {0}").format(total))

    def _go_there(self) -> None:
        if found := self.rows.current:
            self.session.go_to(found.stored_page, _span(found.match))

    def _find(self, forwards: bool) -> None:
        session, pattern = self.session, self._pattern()
        if pattern is None or session.stored_page is None:
            self.bring_up(self.replacing.isChecked())
            return
        (line, start, end), spans = session.selection, _spans(session.stored_page, pattern)
        after = [span for span in spans if (span.line, span.start) >= (line, end)]
        before = [span for span in spans if (span.line, span.end) <= (line, start)]
        stored_pages, row = session.document.stored_pages, session.row
        others = stored_pages[row + 1 :] + stored_pages[:row]
        onward = (*(others if forwards else reversed(others)), session.stored_page)
        if near := after[:1] if forwards else before[-1:]:
            session.go_to(session.stored_page, near[0])
        elif stored := next((stored for stored in onward if _matches(stored, pattern)), None):
            session.go_to(stored, _spans(stored, pattern)[0 if forwards else -1])
        else:
            self.wanted.emit()
        if isinstance(matches := self.rows.items, Matches):
            self.rows.select(matches.row_of(session.row, session.selection), quietly=True)

    def _paint_match(self, painter: QPainter, option: QStyleOptionViewItem, row: int) -> None:
        found = self.rows.items[row]
        new = self.preview(found.match) if self.preview and self._is_ticked(found) else None
        _paint_in_context(painter, option, found.match, new)


def _paint_in_context(
    painter: QPainter, option: QStyleOptionViewItem, match: re.Match[str], new: str | None
) -> None:
    """Draw a match, and what would replace it. The matches line up as in a concordance."""
    colours, rect, font = theme.colours(), QRectF(option.rect), text_font(_TEXT_SIZE)
    before, old, after = _context(match)
    if new is not None and (after[:1].strip() or before[-1:].strip()):
        # Both words whole, or their letters would join up wrongly.
        head, tail = before.split(" ")[-1], after.split(" ")[0]
        before, after = before.removesuffix(head), after.removeprefix(tail)
        old, new = head + old + tail, head + new + tail
    text = before + old + ("" if new is None else f"  {new}") + after
    start, end = len(before), len(before + old)
    layout = one_line(text, font, [] if new is None else [_struck(text, start, end)])
    tinted, tint = span_rects(layout, text, start, end), colours.doubt
    right, height = max((part.right() for part in tinted), default=0), QFontMetricsF(font).height()
    origin = QPointF(rect.left() + rect.width() * 0.6 - right, rect.center().y() - height / 2)
    if new is not None:
        tinted, tint = (
            span_rects(layout, text, end + 2, end + 2 + len(new)),
            QColor(colours.checked),
        )
        tint.setAlpha(70)
    painter.setClipRect(rect)
    if option.state & QStyle.StateFlag.State_Selected:
        painter.fillRect(rect, colours.selection)
    for part in tinted:
        part = QRectF(part.left() + origin.x(), rect.top() + 3, part.width(), rect.height() - 6)
        painter.fillRect(part, tint)
    painter.setPen(option.palette.text().color())
    layout.draw(painter, origin)


def _struck(text: str, start: int, end: int) -> QTextLayout.FormatRange:
    struck, look = QTextLayout.FormatRange(), QTextCharFormat()
    look.setFontStrikeOut(True)
    look.setForeground(theme.colours().warning)
    struck.start, struck.length, struck.format = units(text[:start]), units(text[start:end]), look
    return struck


def _field(name: str) -> QLineEdit:
    field = QLineEdit()
    field.setAccessibleName(name)
    field.setFont(text_font(_TEXT_SIZE))
    field.setFixedHeight(36)
    field.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
    field.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute)
    field.setCursorMoveStyle(Qt.CursorMoveStyle.VisualMoveStyle)
    return field


def _count(counts: PerPage[int], stored_pages: list[StoredPage]) -> Generator[None, None, None]:
    for number, stored in enumerate(stored_pages):
        counts.add(stored)
        if number % _COUNTED_AT_ONCE == 0:
            yield


@lru_cache(maxsize=64)
def _matches(stored: StoredPage, pattern: re.Pattern[str]) -> list[re.Match[str]]:
    return find_matches(pattern, stored.text, lambda: stored.page)


def _span(match: re.Match[str]) -> Span:
    return span_of(match.string, *match.span())


def _spans(stored: StoredPage, pattern: re.Pattern[str]) -> list[Span]:
    return list(map(_span, _matches(stored, pattern)))


def _spared(left_out: LeftOut, stored: StoredPage) -> set[Span]:
    """The page's matches that are not ticked, wherever edits have moved them."""
    text, spans = left_out.get(stored.id, ("", ()))
    return {follow_span(text, stored.text, span, False) for span in spans}


def _context(match: re.Match[str]) -> tuple[str, str, str]:
    """The text before a match, the match and the text after it, as one line."""
    text, (start, end) = match.string, match.span()
    parts = text[max(start - _CONTEXT, 0) : start], match[0], text[end : end + _CONTEXT]
    before, found, after = (re.sub(r"\s", " ", part) for part in parts)
    return before, found, after
