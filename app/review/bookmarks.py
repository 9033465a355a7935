"""The list of the book's bookmarks and queries, and the commands that set and follow bookmarks."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QInputDialog, QTreeView, QVBoxLayout

from mirqam.app.look.language import isolated
from mirqam.app.look.theme import icon_of
from mirqam.app.review.book_list import BookView, Role, Rows, button
from mirqam.app.session.session import Session
from mirqam.core.document import StoredPage
from mirqam.core.editing.queries import Query, with_query
from mirqam.core.editing.suspects import Span, text_at
from mirqam.core.editing.text import replace_lines

_NAMING_WORDS = 6


class _Entry(NamedTuple):
    page_id: int
    query: Query | None  # None for a bookmark.
    page_number: int
    word: str
    name: str


class Bookmarks(BookView):
    page_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.hint.setText(
            self.tr(
                "Bookmark a page, or put a query on a word, with the buttons above the text. "
                "Queries become comments in a Word file."
            )
        )
        self.list = QTreeView(rootIsDecorated=False)
        self.rows: Rows[_Entry] = Rows(
            self.list,
            self.tr("Bookmarks and queries"),
            {
                Role.DisplayRole: lambda entry: str(entry.page_number),
                Role.DecorationRole: lambda entry: icon_of("query" if entry.query else "bookmark"),
            },
            {Role.DisplayRole: lambda entry: entry.word and isolated(entry.word)},
            {Role.DisplayRole: lambda entry: isolated(entry.name.replace("\n", " · "))},
            headings=(self.tr("Page"), self.tr("Word"), self.tr("Name or query")),
        )
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._rename = button(self.tr("Rename…"), self.rename)
        self._remove = button(self.tr("Remove"), self.remove)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.setContentsMargins(8, 0, 8, 6)
        row.addWidget(self.hint, 1)
        row.addWidget(self._rename)
        row.addWidget(self._remove)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list, 1)
        column.addLayout(row)
        self.setFocusProxy(self.list)
        self.rows.chosen.connect(self._enable)
        self.rows.chosen.connect(self._go_there)
        self.list.clicked.connect(self._go_there)
        self.list.activated.connect(self._go_there)
        self.list.activated.connect(lambda: self.page_wanted.emit())

    def toggle(self) -> None:
        """Add or remove the visible page's bookmark. A new one is named after the caret's line."""
        stored, line = self.session.stored_page, self.session.line
        if stored and stored.bookmark:
            self._mark(self.tr("Remove bookmark"), stored, "")
        elif stored:
            name = " ".join(line.text.split()[:_NAMING_WORDS]) if line else ""
            self._mark(self.tr("Add bookmark"), stored, name or self.tr("Bookmark"))

    def go_to_next(self) -> None:
        stored_pages = self.session.document.stored_pages
        onward = stored_pages[self.session.row + 1 :] + stored_pages
        if stored := next((stored for stored in onward if stored.bookmark), None):
            self.session.go_to(stored)

    def rename(self) -> None:
        if entry := self.rows.current:
            title, label = self.tr("Rename Bookmark"), self.tr("Name:")
            name, agreed = QInputDialog.getText(self, title, label, text=entry.name)
            if agreed and name.strip() and (stored := self._page_of(entry)):
                self._mark(self.tr("Rename bookmark"), stored, name.strip())

    def remove(self) -> None:
        if not ((entry := self.rows.current) and (stored := self._page_of(entry))):
            return
        if query := entry.query:
            line = with_query(list(stored.page.lines)[query.line], query.start, query.end, "")
            changed = stored.with_page(replace_lines(stored.page, {query.line: [line]}))
            self.session.change(self.tr("Remove query"), [changed])
        else:
            self._mark(self.tr("Remove bookmark"), stored, "")

    def on_enter(self, event: QKeyEvent) -> None:
        event.accept()  # The list has acted on it.

    def on_delete(self, event: QKeyEvent) -> None:
        self.remove()

    def showEvent(self, event: QShowEvent) -> None:
        self.rows.show([])
        self.refresh()

    def refresh(self) -> None:
        entries = []
        for number, stored in enumerate(self.session.document.stored_pages, start=1):
            if stored.bookmark:
                entries.append(_Entry(stored.id, None, number, "", stored.bookmark))
            for query in stored.queries:
                word = text_at(stored.text, Span(*query[:3]))
                entries.append(_Entry(stored.id, query, number, word, query.note))
        if entries != self.rows.items:
            row = self._row_among(entries)
            self.rows.show(entries)
            self.rows.select(min(row, len(entries) - 1), quietly=True)
        self._enable()

    def _row_among(self, entries: list[_Entry]) -> int:
        """The row to select: that of a new entry, to which Undo turns, or else the current one."""
        known = {entry[:2] for entry in self.rows.items}
        new = (row for row, entry in enumerate(entries) if entry[:2] not in known)
        return next(new, self.rows.row) if len(entries) > len(known) > 0 else self.rows.row

    def _mark(self, step_name: str, stored: StoredPage, bookmark: str) -> None:
        self.session.change(step_name, [replace(stored, bookmark=bookmark)])

    def _page_of(self, entry: _Entry) -> StoredPage | None:
        return self.session.document.stored_page(entry.page_id)

    def _enable(self) -> None:
        entry = self.rows.current
        self._remove.setEnabled(entry is not None)
        self._rename.setEnabled(entry is not None and entry.query is None)

    def _go_there(self) -> None:
        if (entry := self.rows.current) and (stored := self._page_of(entry)):
            self.session.go_to(stored, Span(*entry.query[:3]) if entry.query else None)
