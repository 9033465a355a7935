"""The list of what a search finds in the whole book, each match in its context."""

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QTextCharFormat, QTextLayout
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from mirqam.app.editor.blocks import one_line, span_rects, units
from mirqam.app.look import theme
from mirqam.app.look.language import text_font
from mirqam.app.page.thumbnails import Index
from mirqam.core.document import StoredPage
from mirqam.core.editing.search import find_matches
from mirqam.core.editing.suspects import Span, follow_span, span_of

Role = Qt.ItemDataRole
LeftOut = dict[int, tuple[str, set[Span]]]  # By page: in which text, and where.
TEXT_SIZE = 15
_ROOT = QModelIndex()
_CONTEXT = 70  # Characters on either side.


class Matches(QAbstractTableModel):
    """It holds only a count for each page, and finds a page's matches when they are shown."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.pattern: re.Pattern[str] | None = None
        self.replacement: Callable[[re.Match[str]], str] | None = None  # For a preview.
        self.left_out: LeftOut = {}
        self._pages: tuple[StoredPage, ...] = ()
        self._firsts = [0]  # The row of each page's first match.

    @property
    def total(self) -> int:
        return self._firsts[-1]

    def show(
        self,
        pattern: re.Pattern[str] | None,
        stored_pages: tuple[StoredPage, ...],
        counts: list[int],
    ) -> None:
        firsts = list(accumulate(counts, initial=0))
        if resized := firsts[-1] != self.total:
            self.beginResetModel()
        self.pattern, self._pages, self._firsts = pattern, stored_pages, firsts
        if resized:
            self.endResetModel()

    def at(self, row: int) -> tuple[int, StoredPage, re.Match[str]]:
        """With its page's number."""
        page = bisect_right(self._firsts, row) - 1
        stored = self._pages[page]
        assert self.pattern
        return page + 1, stored, matches_in(stored, self.pattern)[row - self._firsts[page]]

    def row_of(self, page: int, span: Span) -> int:
        if self.pattern is None or page >= len(self._pages):
            return -1
        spans = list(map(span_at, matches_in(self._pages[page], self.pattern)))
        return self._firsts[page] + spans.index(span) if span in spans else -1

    def left_out_count(self) -> int:
        if (pattern := self.pattern) is None:
            return 0
        return sum(
            len(spared(self.left_out, stored) & set(map(span_at, matches_in(stored, pattern))))
            for stored in self._pages
            if stored.id in self.left_out
        )

    def toggle(self, row: int) -> None:
        _, stored, match = self.at(row)
        self.left_out[stored.id] = stored.text, spared(self.left_out, stored) ^ {span_at(match)}
        self.dataChanged.emit(self.index(row, 0), self.index(row, 1))

    def is_ticked(self, row: int) -> bool:
        _, stored, match = self.at(row)
        return span_at(match) not in spared(self.left_out, stored)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.total

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags if index.column() else flags | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if index.column():
            is_read = role == Role.AccessibleTextRole
            return "".join(_context(self.at(index.row())[2])) if is_read else None
        if role == Role.DisplayRole:
            return self.tr("p. {0}").format(self.at(index.row())[0])
        if role == Role.CheckStateRole and self.replacement:
            return Qt.CheckState.Checked if self.is_ticked(index.row()) else Qt.CheckState.Unchecked
        return None

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        self.toggle(index.row())
        return True


class MatchInContext(QStyledItemDelegate):
    """The matches stand under each other, as in a concordance."""

    def __init__(self, matches: Matches) -> None:
        super().__init__(matches)
        self._matches = matches

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        matches, colours, rect = self._matches, theme.colours(), QRectF(option.rect)
        match = matches.at(index.row())[2]
        (before, old, after), font = _context(match), text_font(TEXT_SIZE)
        replace = matches.replacement if matches.is_ticked(index.row()) else None
        new = replace(match) if replace else ""
        inside = bool(after[:1].strip() or before[-1:].strip())
        if replace and inside:  # Both words whole, or their letters would join up wrongly.
            head, tail = re.split(r"\s", before)[-1], re.split(r"\s", after)[0]
            before, after = before.removesuffix(head), after.removeprefix(tail)
            old, new = head + old + tail, head + new + tail
        text = before + old + f"  {new}" * bool(replace) + after
        start, end = len(before), len(before + old)
        layout = one_line(text, font, [_struck(text, start, end)] * bool(replace))
        found = span_rects(layout, text, start, end)
        right = max((part.right() for part in found), default=0)
        height = QFontMetricsF(font).height()
        origin = QPointF(rect.left() + rect.width() * 0.6 - right, rect.center().y() - height / 2)
        painter.save()
        painter.setClipRect(rect)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, colours.selection)
        green = QColor(colours.checked.red(), colours.checked.green(), colours.checked.blue(), 70)
        tinted = span_rects(layout, text, end + 2, end + 2 + len(new)) if replace else found
        for part in tinted:
            part = QRectF(part.left() + origin.x(), rect.top() + 3, part.width(), rect.height() - 6)
            painter.fillRect(part, green if replace else colours.doubt)
        painter.setPen(option.palette.text().color())
        layout.draw(painter, origin)
        painter.restore()


def spared(left_out: LeftOut, stored: StoredPage) -> set[Span]:
    """The page's matches that are not ticked, wherever edits have moved them."""
    text, spans = left_out.get(stored.id, ("", ()))
    return {follow_span(text, stored.text, span, False) for span in spans}


@lru_cache(maxsize=64)
def matches_in(stored: StoredPage, pattern: re.Pattern[str]) -> list[re.Match[str]]:
    return find_matches(pattern, stored.text, lambda: stored.page)


def span_at(match: re.Match[str]) -> Span:
    return span_of(match.string, *match.span())


def _context(match: re.Match[str]) -> tuple[str, str, str]:
    text, (start, end) = match.string, match.span()
    parts = text[max(start - _CONTEXT, 0) : start], match[0], text[end : end + _CONTEXT]
    before, found, after = (re.sub(r"\s", " ", part) for part in parts)
    return before, found, after


def _struck(text: str, start: int, end: int) -> QTextLayout.FormatRange:
    struck, look = QTextLayout.FormatRange(), QTextCharFormat()
    look.setFontStrikeOut(True)
    look.setForeground(theme.colours().warning)
    struck.start, struck.length, struck.format = units(text[:start]), units(text[start:end]), look
    return struck
