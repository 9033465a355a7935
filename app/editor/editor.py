"""Turns keys and the clipboard into edits of the page, so that text stays tied to the image."""

import re
from html import escape

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QGuiApplication,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
    QWheelEvent,
)
from rapidfuzz.distance import Prefix

from mirqam.app.editor import blocks
from mirqam.app.editor.styles import Styles
from mirqam.app.editor.text_view import TextView
from mirqam.app.keyboard import (
    ENTER,
    Modifier,
    besides_shift,
    is_missed_command,
    is_typing,
    modifiers_of,
)
from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.core.arabic.alphabet import LATIN
from mirqam.core.editing.digits import in_family, regrouped, with_thousands_joined
from mirqam.core.editing.tables import Area
from mirqam.core.editing.text import TextPlace, break_line, edit, join_up

Keys = QKeySequence.StandardKey


def copied_cells(rows: list[list[str]]) -> QMimeData:
    """Rows of texts as an HTML table, and as plain text with tabs."""
    from mirqam.app import transfer

    data = transfer.rich_text("\n".join("\t".join(row).replace("\n", " ") for row in rows))
    cell = '<td style="white-space:pre-wrap">{}</td>'
    cells = ("".join(cell.format(escape(t).replace("\n", "<br>")) for t in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    data.setHtml(f'<meta charset="utf-8"><table dir="rtl">{body}</table>')
    return data


def cells_in(data: QMimeData) -> list[list[str]]:
    """The rows of a copied table, or of plain text with tabs. Empty for any other text."""
    document = QTextDocument()
    document.setHtml(data.html())
    frames = document.rootFrame().childFrames()
    if len(frames) == 1 and isinstance(table := frames[0], QTextTable) and not table.childFrames():
        rows, columns = range(table.rows()), range(table.columns())
        texts = [[_cell_text(table, row, column) for column in columns] for row in rows]
        table.removeRows(0, table.rows())
        if not document.toPlainText().strip():  # Text beside the table must not be dropped.
            return texts
    text = data.text()
    return [line.split("\t") for line in text.splitlines()] if "\t" in text else []


def _cell_text(table: QTextTable, row: int, column: int) -> str:
    """The text at a place of a table. A merged cell's is at its first place only."""
    cell = table.cellAt(row, column)
    cursor = cell.firstCursorPosition()
    if (cell.row(), cell.column()) == (row, column):
        cursor.setPosition(cell.lastPosition(), QTextCursor.MoveMode.KeepAnchor)
    return cursor.selectedText().strip()


def _as_pasted(text: str) -> str:
    """Join the groups of amounts, which Arabic text would show from the right. English stays."""
    return text if re.search(f"[{LATIN}]", text) else with_thousands_joined(text)


class Editor(TextView):
    menu_wanted = Signal(object)  # Where, on the screen.
    cell_wanted = Signal(int, float, float)  # An empty one, by its zone and a point of the page.
    cells_pasted = Signal(object)  # Rows of texts, for the table that the caret is in.
    pages_pasted = Signal(object)  # The clipboard holds files or a picture.

    def __init__(self, session: Session, images: ShownImages) -> None:
        super().__init__(session, images)
        self.setAcceptDrops(False)  # Dropped files go to the window.
        self.viewport().setAcceptDrops(False)
        self.styles = Styles(self, self._selected_ranges)
        self._native = False  # Qt is handling a key.
        self._keys: dict[tuple[int, int], str] = {}  # Those typed in the last line, by its place.
        self.cursorPositionChanged.connect(self._report_caret)
        self.selectionChanged.connect(self._report_caret)
        self.textChanged.connect(self._absorb, Qt.ConnectionType.QueuedConnection)

    @property
    def cells(self) -> tuple[int, Area] | None:
        """The table that the caret is in, by its zone's number, and the cells that are selected."""
        cursor, content = self.textCursor(), self.content
        if not content.is_whole():
            return None
        first, last = (content.slot_at(end) for end in (cursor.anchor(), cursor.position()))
        if first.area and last.area and first.zone == last.zone and last.zone is not None:
            return last.zone, first.area.joined(last.area)
        return None

    def type_text(self, text: str) -> None:
        """Type text over the selection."""
        self._replace_selection(self.tr("Typing"), text, typing=not text.isspace())

    def cut_selection(self) -> None:
        self.copy()
        self._replace_selection(self.tr("Cut"), "")

    def step_to_cell(self, forwards: bool) -> bool:
        """Select the text of the next or the previous cell. False if there is none."""
        slots, cursor = self.content.slots, self.textCursor()
        block: QTextBlock | None = cursor.block()
        own = slots[cursor.blockNumber()]
        while own.area and block and slots[block.blockNumber()][1:] == own[1:]:
            block = self.content.neighbour(block, forwards)
        if not (own.area and block and slots[block.blockNumber()].zone == own.zone):
            return False
        cell = cursor.currentTable().cellAt(block.position())
        cursor.setPosition(cell.firstPosition())
        cursor.setPosition(cell.lastPosition(), QTextCursor.MoveMode.KeepAnchor)
        self.setTextCursor(cursor)
        return True

    def paste_clipboard(self) -> None:
        if data := QGuiApplication.clipboard().mimeData():
            self.insertFromMimeData(data)

    def insertFromMimeData(self, source: QMimeData) -> None:
        files = any(url.isLocalFile() for url in source.urls())
        if files or (source.hasImage() and not source.hasText()):
            self.pages_pasted.emit(source)
        elif self.cells and (rows := cells_in(source)):
            rows = [list(map(_as_pasted, row)) for row in rows]
            if rows == [rows[0][:1]]:
                self._replace_selection(self.tr("Paste"), rows[0][0])
            else:
                self.cells_pasted.emit(rows)
        elif source.hasText():
            self._replace_selection(self.tr("Paste"), _as_pasted(source.text()))

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        return source.hasText() or source.hasImage() or source.hasUrls()

    def createMimeDataFromSelection(self) -> QMimeData:
        from mirqam.app import transfer

        if self.textCursor().hasComplexSelection() and (cells := self.cells):
            table = self.content.tables[cells[0]]
            return copied_cells(table.texts(table.covering(cells[1])))
        text, above = "", None
        for start, end in self._selected_ranges():
            for number in range(start.line, end.line + 1):
                slot = self.content.slot(number)
                line = self._rows[number].text[: end.offset if number == end.line else None]
                text += "" if above is None else "\t" * slot.columns_after(above) or "\n"
                text += line[start.offset if number == start.line else 0 :]
                above = slot
        return transfer.rich_text(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(Keys.Paste):  # Qt would refuse while the page has no text.
            self.paste_clipboard()
        elif event.matches(Keys.Cut):
            self.cut_selection()
        elif event.matches(Keys.Undo) or event.matches(Keys.Redo):
            stack = self.session.undo_stack
            (stack.undo if event.matches(Keys.Undo) else stack.redo)()
        elif self.session.line is None or not (self._move(event) or self._change(event)):
            self.content.lay_out()
            self._native = True
            try:
                super().keyPressEvent(event)
            finally:
                self._native = False
            self._absorb()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if self._spans_lines() and (event.commitString() or event.preeditString()):
            self.type_text("")  # Qt would join the lines of different zones.
        self.content.lay_out()
        super().inputMethodEvent(event)
        self._absorb()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        if by_mouse and not self.textCursor().hasSelection():
            self.setTextCursor(self.cursorForPosition(event.pos()))
        under_word = self.viewport().mapToGlobal(self.cursorRect().bottomLeft())
        self.menu_wanted.emit(event.globalPos() if by_mouse else under_word)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Modifier.ControlModifier:
            super().wheelEvent(event)
        elif turn := event.angleDelta().y():
            self.set_text_size(self.text_size + (1 if turn > 0 else -1))

    def _move(self, event: QKeyEvent) -> bool:
        modifiers = modifiers_of(event)
        if event.key() not in (Qt.Key.Key_Left, Qt.Key.Key_Right) or besides_shift(event):
            return False
        cursor, leftwards = self.textCursor(), event.key() == Qt.Key.Key_Left
        if cursor.hasSelection() and not (modifiers or cursor.hasComplexSelection()):
            onwards = leftwards != self._rows[self.session.caret.line].left_to_right
            cursor.setPosition(cursor.selectionEnd() if onwards else cursor.selectionStart())
        else:
            mode = QTextCursor.MoveMode.KeepAnchor if modifiers else QTextCursor.MoveMode.MoveAnchor
            position, neighbour = cursor.position(), self.content.neighbour
            cursor.setPosition(
                blocks.step_sideways(self.document(), position, leftwards, neighbour), mode
            )
        self.setTextCursor(cursor)
        return True

    def _change(self, event: QKeyEvent) -> bool:
        key, text = event.key(), event.text()
        if key in ENTER:
            self._break_line()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            return self._erase(key == Qt.Key.Key_Backspace, bool(besides_shift(event)))
        elif is_typing(event):
            self._type_key(text)
        else:
            return is_missed_command(event)
        return True

    def _type_key(self, key: str) -> None:
        session = self.session
        (number, start, end), line, stored = session.selection, session.line, session.stored_page
        assert line and stored
        keys = self._keys.get((stored.id, number), "")
        self._keys = {(stored.id, number): keys + key}
        self.type_text(in_family(key, line.text, start, end, line.read, keys))
        if key.isdecimal():
            self._regroup(keys + key)

    def _regroup(self, keys: str) -> None:
        """Join the groups of the number that ends at the caret, so that they keep their order."""
        line, caret = self.session.line, self.session.caret
        old = line.text[: caret.offset] if line else ""
        if (new := regrouped(old, keys)) != old:
            start = caret._replace(offset=Prefix.similarity(old, new))
            self._edit(self.tr("Typing"), start, caret, new[start.offset :], typing=True)

    def _break_line(self) -> None:
        session = self.session
        if session.anchor != session.caret:
            self.type_text("\n")
        elif session.page:
            session.edit(self.tr("Split line"), *break_line(session.page, session.caret))

    def _erase(self, backwards: bool, by_word: bool) -> bool:
        session, (number, offset) = self.session, self.session.caret
        assert session.page and session.line
        if self.textCursor().hasSelection():
            self.type_text("")
        elif offset == (0 if backwards else len(session.line.chars)):
            if (lower := number + (not backwards)) < len(self._rows):
                page, caret = join_up(session.page, lower)
                joined = caret.line < lower or backwards
                session.edit(self.tr("Join lines"), page, caret if joined else session.caret)
        elif backwards and not by_word:  # A vowel mark goes before its letter does.
            self._edit(
                self.tr("Typing"), TextPlace(number, offset - 1), session.caret, "", typing=True
            )
        else:
            return False
        return True

    def _edit(
        self, name: str, start: TextPlace, end: TextPlace, text: str, typing: bool = False
    ) -> None:
        if self.session.page and self.session.line and (text or start != end):
            self.session.edit(name, *edit(self.session.page, start, end, text), typing=typing)

    def _spans_lines(self) -> bool:
        several = self.session.anchor.line != self.session.caret.line
        return several or self.textCursor().hasComplexSelection()

    def _selected_ranges(self) -> list[tuple[TextPlace, TextPlace]]:
        """The selection as ranges of text: one, or one for each selected cell that has a line."""
        start, end = sorted((self.session.anchor, self.session.caret))
        if not (self.textCursor().hasComplexSelection() and (cells := self.cells)):
            return [(start, end)]
        lines: dict[Area, list[int]] = {}
        for line, zone, area in self.content.slots:
            if line is not None and zone == cells[0] and area and area.meets(cells[1]):
                lines.setdefault(area, []).append(line)
        ends = sorted((own[0], own[-1]) for own in lines.values())
        return [
            (TextPlace(first, 0), TextPlace(last, len(self._rows[last].text)))
            for first, last in ends
        ]

    def _replace_selection(self, name: str, text: str, typing: bool = False) -> None:
        page, ranges = self.session.page, self._selected_ranges()
        if not (page and self.session.line and ranges):
            return
        (start, end), *others = ranges
        if self._boxed and text.strip() and self._rows[end.line].text[end.offset - 1].isspace():
            end = end._replace(offset=end.offset - 1)  # A retyped word must not join the next.
        for other in reversed(others):
            page, _ = edit(page, *other, "")
        if text or others or start != end:
            self.session.edit(name, *edit(page, start, end, text), typing=typing)

    def _in_step(self) -> bool:
        """Whether Qt's document still has the page's text."""
        if self._edited_by_qt and self.content.is_whole():
            self._edited_by_qt = self.content.texts() != [row.text for row in self._rows]
        return not self._edited_by_qt

    def _report_caret(self) -> None:
        if self._following or self._native or not self._in_step():
            return
        cursor = self.textCursor()
        line, zone, area = self.content.slot_at(cursor.position())
        if line is None and zone is not None and area and not cursor.hasSelection():
            self.cell_wanted.emit(zone, *self.content.tables[zone].box_of(area).centre)
        else:
            self.session.select(*self._places())
        # The session's place may not have changed, but Qt's caret must return to its line, if any.
        if line is None and self.session.line:
            self._follow()

    def _absorb(self) -> None:
        """Take in an edit that Qt made by itself within a line, such as deleting a word."""
        if self._in_step():
            self._report_caret()
            return
        if self.content.is_whole():
            old, new = "\n".join(row.text for row in self._rows), "\n".join(self.content.texts())
            now = self.content.place_of(self.textCursor().position())
            before = min(self.session.anchor, self.session.caret)
            head, tail = blocks.common_ends(old, new, min(_index(new, now), _index(old, before)))
            start, end = _place(old, head), _place(old, len(old) - tail)
            self._edit(self.tr("Typing"), start, end, new[head : len(new) - tail], typing=True)
        self.content.forget_formats()
        self._edited_by_qt = True
        self._show_page()


def _index(text: str, place: TextPlace) -> int:
    return sum(len(line) + 1 for line in text.split("\n")[: place.line]) + place.offset


def _place(text: str, index: int) -> TextPlace:
    return TextPlace(text.count("\n", 0, index), index - text.rfind("\n", 0, index) - 1)
