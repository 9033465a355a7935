"""The outline of the book: its headings, bookmarks and queries, to move by and to change."""

from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QIcon, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QHeaderView, QInputDialog, QVBoxLayout

from mirqam.app.editor.structure import Structure
from mirqam.app.jobs import Worker
from mirqam.app.keyboard import picked_number
from mirqam.app.look.language import isolated, text_font
from mirqam.app.look.theme import icon_of
from mirqam.app.look.zones import role_names
from mirqam.app.review.book_list import BookView, KeyedTable, Role, Rows, Survey, button
from mirqam.core.assembly.flow.headings import Title, levels_of, titles_of
from mirqam.core.document import StoredPage, codec
from mirqam.core.editing.queries import Query, with_query
from mirqam.core.editing.roles import LEVELS, paragraph_round
from mirqam.core.editing.suspects import Span, text_at
from mirqam.core.editing.text import replace_lines
from mirqam.core.page import Role as BlockRole

_NAMING_WORDS = 6
_ALIGNED = Role.TextAlignmentRole
_INDENT = "\u2003\u2003"


class _Entry(NamedTuple):
    page_id: int
    line: int  # -1 for a bookmark.
    query: Query | None
    page_number: int
    name: str
    level: int = 0  # Of a heading.


class Outline(BookView):
    page_wanted = Signal()

    def __init__(self, structure: Structure, worker: Worker) -> None:
        super().__init__(structure.session)
        self._structure, self._survey = structure, Survey(self.session, worker, _titles_on)
        self.hint.setText(
            self.tr(
                "The headings, bookmarks and queries of the book. The keys 1, 2 and 3 set the "
                "level of a heading, and of those that are set like it."
            )
        )
        self.list = KeyedTable(32)
        self.rows: Rows[_Entry] = Rows(
            self.list,
            self.tr("Outline"),
            {Role.DisplayRole: _level_of, Role.DecorationRole: _icon, _ALIGNED: _centred},
            {Role.DisplayRole: _indented, Role.FontRole: _font},
            {Role.DisplayRole: lambda entry: str(entry.page_number), _ALIGNED: _centred},
            headings=(self.tr("Level"), "", self.tr("Page")),
        )
        self._choices = [(BlockRole.HEADING, level) for level in LEVELS]
        self._choices += [(role, 0) for role in role_names() if role is not BlockRole.HEADING]
        self.role = QComboBox(placeholderText=self.tr("Role"))
        self._rename = button(self.tr("Rename…"), self.rename)
        self._remove = button(self.tr("Remove"), self.remove)
        self._lay_out()
        self.setFocusProxy(self.list)
        self.rows.chosen.connect(self._enable)
        self.rows.chosen.connect(self._go_there)
        self.list.clicked.connect(self._go_there)
        self.list.doubleClicked.connect(lambda: self.page_wanted.emit())
        self.role.activated.connect(lambda place: self.give(*self._choices[place]))
        self._survey.advanced.connect(self._refresh_if_shown)

    def _lay_out(self) -> None:
        header = self.list.horizontalHeader()
        header.show()
        header.setHighlightSections(False)
        header.setDefaultSectionSize(4 * self.fontMetrics().height())
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.role.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.role.setAccessibleName(self.role.placeholderText())
        for role, level in self._choices:
            named = self.tr("Heading of Level {0}").format(level)
            self.role.addItem(named if level else role_names()[role])
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.setContentsMargins(8, 0, 8, 6)
        row.addWidget(self.hint, 1)
        for control in (self.role, self._rename, self._remove):
            row.addWidget(control)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list, 1)
        column.addLayout(row)

    def give(self, role: BlockRole, level: int = 0) -> None:
        """Give the current heading a level, or another role."""
        if (entry := self.rows.current) and entry.level and (stored := self._page_of(entry)):
            self._go_there()
            self._structure.give_role(paragraph_round(stored.page, entry.line), role, level)
            self.list.setFocus()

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
        if (entry := self.rows.current) and entry.line < 0:
            title, label = self.tr("Rename Bookmark"), self.tr("Name:")
            name, agreed = QInputDialog.getText(self, title, label, text=entry.name)
            if agreed and name.strip() and (stored := self._page_of(entry)):
                self._mark(self.tr("Rename bookmark"), stored, name.strip())

    def remove(self) -> None:
        if not ((entry := self.rows.current) and (stored := self._page_of(entry))):
            return
        if entry.level:
            self.give(BlockRole.BODY)
        elif query := entry.query:
            line = with_query(list(stored.page.lines)[query.line], query.start, query.end, "")
            changed = stored.with_page(replace_lines(stored.page, {query.line: [line]}))
            self.session.change(self.tr("Remove query"), [changed])
        else:
            self._mark(self.tr("Remove bookmark"), stored, "")

    def on_enter(self, event: QKeyEvent) -> None:
        self._go_there()
        self.page_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if level := picked_number(event, "", len(LEVELS)):
            self.give(BlockRole.HEADING, level)
        else:
            super().keyPressEvent(event)

    def on_delete(self, event: QKeyEvent) -> None:
        self.remove()

    def showEvent(self, event: QShowEvent) -> None:
        self.rows.show([])
        self.refresh()

    def refresh(self) -> None:
        entries = self._headings()
        for number, stored in enumerate(self.session.document.stored_pages, start=1):
            if stored.bookmark:
                entries.append(_Entry(stored.id, -1, None, number, stored.bookmark))
            for query in stored.queries:
                word, note = text_at(stored.text, Span(*query[:3])), query.note.replace("\n", " · ")
                name = f"{isolated(word)}: {isolated(note)}" if word else note
                entries.append(_Entry(stored.id, query.line, query, number, name))
        entries.sort(key=lambda entry: (entry.page_number, entry.line))
        if entries != self.rows.items:
            row = self._row_among(entries)
            self.rows.show(entries)
            self.rows.select(min(row, len(entries) - 1), quietly=True)
        self._enable()

    def _headings(self) -> list[_Entry]:
        """The headings, with the levels that an export gives them."""
        pages, _ = self._survey.update()
        found = [(n, stored.id, line, title) for n, stored, own in pages for line, title in own]
        levels = levels_of([title for *_, title in found])
        return [
            _Entry(page_id, line, None, number, title.text, level)
            for (number, page_id, line, title), level in zip(found, levels, strict=True)
            if level
        ]

    def _row_among(self, entries: list[_Entry]) -> int:
        """The row to select: that of a new entry, to which Undo turns, or else the current one."""
        old, here = self.rows.current, self.session.row + 1
        known = {entry[:3] for entry in self.rows.items}
        new = (n for n, e in enumerate(entries) if e[:3] not in known and e.page_number == here)
        same = (n for n, entry in enumerate(entries) if old and entry[:3] == old[:3])
        row = next(same, self.rows.row)
        return next(new, row) if len(entries) > len(known) > 0 else row

    def _mark(self, step_name: str, stored: StoredPage, bookmark: str) -> None:
        self.session.change(step_name, [replace(stored, bookmark=bookmark)])

    def _page_of(self, entry: _Entry) -> StoredPage | None:
        return self.session.document.stored_page(entry.page_id)

    def _enable(self) -> None:
        entry = self.rows.current
        self._remove.setEnabled(entry is not None)
        self._rename.setEnabled(entry is not None and entry.line < 0)
        self.role.setEnabled(bool(entry and entry.level))
        self.role.setCurrentIndex(entry.level - 1 if entry else -1)

    def _go_there(self) -> None:
        if (entry := self.rows.current) and (stored := self._page_of(entry)):
            span = Span(*entry.query[:3]) if entry.query else Span(entry.line, 0, 0)
            self.session.go_to(stored, span if entry.line >= 0 else None)


def _titles_on(stored: StoredPage) -> list[tuple[int, Title]]:
    """The page's titles, each with the number of its first line."""
    if not codec.mentions(stored.packed, BlockRole.HEADING):
        return []
    firsts = [0, *accumulate(len(zone.lines) for zone in stored.page.zones)]
    return [(firsts[title.zone] + title.line, title) for title in titles_of(stored.page)]


def _level_of(entry: _Entry) -> str:
    return str(entry.level or "")


def _centred(_: _Entry) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignCenter


def _icon(entry: _Entry) -> QIcon | None:
    return None if entry.level else icon_of("query" if entry.query else "bookmark")


def _indented(entry: _Entry) -> str:
    return f"\u200f{_INDENT * max(entry.level - 1, 0)}{isolated(entry.name)}"


def _font(entry: _Entry) -> QFont:
    font = text_font(13)
    font.setBold(entry.level == 1)
    return font
