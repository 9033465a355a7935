"""The book's bookmarks and queries: the places to come back to."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QInputDialog,
    QLabel,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import isolated
from mirqam.app.look.theme import icon_of
from mirqam.app.session.session import Session
from mirqam.core.editing.queries import Query, with_query
from mirqam.core.editing.suspects import Span, text_at
from mirqam.core.editing.text import replace_lines

_NAMING_WORDS = 6
Entry = tuple[int, Query | None, tuple[str, str, str]]  # A page, its query, and what is shown.


class Bookmarks(QWidget):
    page_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._entries: list[Entry] = []
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName(self.tr("Bookmarks and queries"))
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setHeaderLabels([self.tr("Page"), self.tr("Word"), self.tr("Name or query")])
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._rename = QPushButton(self.tr("Rename…"), autoDefault=True)
        self._remove = QPushButton(self.tr("Remove"), autoDefault=True)
        hint = QLabel(wordWrap=True)
        hint.setText(
            self.tr(
                "Bookmark a page, or put a query on a word, with the buttons above the text. "
                "Queries become comments in a Word file."
            )
        )
        hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.setContentsMargins(8, 0, 8, 6)
        row.addWidget(hint, 1)
        row.addWidget(self._rename)
        row.addWidget(self._remove)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list, 1)
        column.addLayout(row)
        self.setFocusProxy(self.list)
        self._rename.clicked.connect(self.rename)
        self._remove.clicked.connect(self.remove)
        self.list.currentItemChanged.connect(self._enable)
        self.list.currentItemChanged.connect(self._go_there)
        self.list.itemClicked.connect(self._go_there)
        self.list.itemActivated.connect(self._open)
        session.changed.connect(self._refresh)

    def toggle(self) -> None:
        """On the visible page. A new bookmark is named after the caret's line."""
        stored, line = self._session.stored_page, self._session.line
        if stored and stored.bookmark:
            self._session.change(self.tr("Remove bookmark"), [replace(stored, bookmark="")])
        elif stored:
            name = " ".join(line.text.split()[:_NAMING_WORDS]) if line else ""
            marked = replace(stored, bookmark=name or self.tr("Bookmark"))
            self._session.change(self.tr("Add bookmark"), [marked])

    def go_to_next(self) -> None:
        stored_pages, row = self._session.document.stored_pages, self._session.row
        if stored := next(
            (one for one in stored_pages[row + 1 :] + stored_pages if one.bookmark), None
        ):
            self._session.go_to(stored)

    def rename(self) -> None:
        if (entry := self._current()) is None:
            return
        title, label = self.tr("Rename Bookmark"), self.tr("Name:")
        name, agreed = QInputDialog.getText(
            self, title, label, text=entry[2][2].strip("\u2068\u2069")
        )
        if agreed and name.strip() and (stored := self._session.document.stored_page(entry[0])):
            self._session.change(
                self.tr("Rename bookmark"), [replace(stored, bookmark=name.strip())]
            )

    def remove(self) -> None:
        entry = self._current()
        if entry is None or (stored := self._session.document.stored_page(entry[0])) is None:
            return
        if query := entry[1]:
            line = with_query(list(stored.page.lines)[query.line], query.start, query.end, "")
            changed = stored.with_page(replace_lines(stored.page, {query.line: [line]}))
            self._session.change(self.tr("Remove query"), [changed])
        else:
            self._session.change(self.tr("Remove bookmark"), [replace(stored, bookmark="")])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.remove()
        elif event.key() not in ENTER:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._entries = []
        self.list.clear()
        self._refresh()

    def _current(self) -> Entry | None:
        row = self.list.currentIndex().row()
        return self._entries[row] if 0 <= row < len(self._entries) else None

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        entries: list[Entry] = []
        for number, stored in enumerate(self._session.document.stored_pages, start=1):
            if stored.bookmark:
                entries.append((stored.id, None, (str(number), "", isolated(stored.bookmark))))
            for query in stored.queries:
                word, note = text_at(stored.text, Span(*query[:3])), query.note.replace("\n", " · ")
                entries.append((stored.id, query, (str(number), isolated(word), isolated(note))))
        if entries != self._entries:
            self._entries, row = entries, self._row_among(entries)
            self.list.blockSignals(True)
            self.list.clear()
            for _, asked, texts in entries:
                item = QTreeWidgetItem(self.list, list(texts))
                item.setIcon(0, icon_of("query" if asked else "bookmark"))
            self.list.setCurrentIndex(self.list.model().index(min(row, len(entries) - 1), 0))
            self.list.blockSignals(False)
        self._enable()

    def _row_among(self, entries: list[Entry]) -> int:
        """The current one, unless an entry has come: Undo turns to the page of that."""
        known, row = {entry[:2] for entry in self._entries}, self.list.currentIndex().row()
        new = (n for n, entry in enumerate(entries) if entry[:2] not in known)
        return next(new, row) if len(entries) > len(known) > 0 else row

    def _enable(self) -> None:
        entry = self._current()
        self._remove.setEnabled(entry is not None)
        self._rename.setEnabled(entry is not None and entry[1] is None)

    def _go_there(self) -> None:
        if (entry := self._current()) and (stored := self._session.document.stored_page(entry[0])):
            self._session.go_to(stored, Span(*entry[1][:3]) if entry[1] else None)

    def _open(self) -> None:
        self._go_there()
        self.page_wanted.emit()
