"""Changing roles, ties and tables from the text. The zones are the user's from then on."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from mirqam.app.editor.editor import Editor
from mirqam.app.notices import Notices
from mirqam.app.session.undo import Location, UndoStep
from mirqam.core.document.arranging import with_zones
from mirqam.core.editing.alike import RoleChange, role_change
from mirqam.core.editing.roles import paragraph_round, settled, with_role, zone_numbers, zone_round
from mirqam.core.editing.tables import Area, Axis, EditableTable
from mirqam.core.editing.text import TextPlace, follow
from mirqam.core.editing.ties import tied_at
from mirqam.core.editing.zones import place_in_zone, replace_zone
from mirqam.core.geometry import Box
from mirqam.core.page import Page, Role, Zone, ZoneKind


class Structure(QObject):
    cell_entered = Signal()  # It may have been given an empty line to type in.
    role_changed = Signal(object, object)  # A `RoleChange`, and its undo step.

    def __init__(self, editor: Editor, notices: Notices) -> None:
        super().__init__(editor)
        self._editor, self.session, self._notices = editor, editor.session, notices
        editor.cells_pasted.connect(self.paste)

    @property
    def role(self) -> Role | None:
        """The role at the caret, or None in a table."""
        return zone.role if (zone := self._zone()) else None

    @property
    def level(self) -> int:
        """The level that the user has given the heading at the caret, or 0."""
        return zone.level if (zone := self._zone()) else 0

    def set_role(self, role: Role, level: int | None = None) -> None:
        """Set the role of the selected lines, or else of the caret's paragraph."""
        session = self.session
        if session.page is None or session.line is None:
            return
        start, end = sorted((session.anchor, session.caret))
        lines = range(start.line, end.line + (end.offset > 0 or start.line == end.line))
        lines = paragraph_round(session.page, start.line) if start == end else lines
        self.give_role(lines, role, level)
        self._editor.setFocus()

    def set_zone_role(self, number: int | None, role: Role) -> None:
        if (page := self.session.page) is None or number is None:
            return
        if page.zones[number].lines and page.zones[number].kind is not ZoneKind.TABLE:
            self.give_role(zone_round(page, zone_numbers(page).index(number)), role)
        else:
            zone = replace(page.zones[number], role=role, role_chosen=True)
            self.change(self.tr("Change role"), replace_zone(page, number, zone))

    def give_role(self, lines: range, role: Role, level: int | None = None) -> None:
        if page := self.session.page:
            changed = with_role(settled(page, lines), lines, role, level)
            self.change(self.tr("Change role"), changed, role_change(page, lines, role, level or 0))

    def change(
        self, name: str, page: Page, teaching: RoleChange | None = None, to_read: Sequence[Box] = ()
    ) -> None:
        """Change the visible page's structure as one undo step."""
        session, old = self.session, self.session.page
        assert session.stored_page and old
        doubts = [[line.block_confidence for line in own.lines] for own in (page, old)]
        if page == old and doubts[0] == doubts[1]:
            return
        unread = session.stored_page.pending
        boxes = [z.box for z in page.zones if any(z.box.clipped(box).area for box in unread)]
        places = (follow(old, page, place) for place in (session.anchor, session.caret))
        step = self._commit(name, page, [*to_read, *boxes], *places)
        if teaching:
            self.role_changed.emit(teaching, step)

    def tie(self, note: Box | None) -> None:
        """Tie the mark at the caret to the note with this label, or to none.

        Where there is no mark, one is put after the word.
        """
        session = self.session
        if session.page and session.line:
            self.change(self.tr("Tie footnote"), tied_at(session.page, session.caret, note))

    def insert(self, axis: Axis, after: bool) -> None:
        """Insert a row or a column. Columns count from the right."""
        if cells := self._editor.cells:
            area = cells[1]
            place = area[axis].stop if after else area[axis].start
            name = self.tr("Insert column") if axis is Axis.COLUMN else self.tr("Insert row")
            new = area.along(axis, range(place, place + 1))
            self._alter(name, lambda table: table.inserted(axis, place), new)

    def delete(self, axis: Axis) -> None:
        if (cells := self._editor.cells) is None:
            return
        places, table = cells[1][axis], self._editor.content.tables[cells[0]]
        if len(places) == len(table.bands[axis]):
            text = self.tr("That is the whole table. To remove it, delete its zone on the page.")
            self._notices.show_notice(text, key="table")
            return
        name = self.tr("Delete columns") if axis is Axis.COLUMN else self.tr("Delete rows")
        step = self._alter(name, lambda table: table.without(axis, places), cells[1])
        done = self.tr("Columns deleted: {0}.") if axis else self.tr("Rows deleted: {0}.")
        self._notices.show_undoable(done.format(len(places)), step)

    def paste(self, texts: list[list[str]]) -> None:
        """Spread rows of texts over the cells, from the first that is selected."""
        if cells := self._editor.cells:
            size = len(texts), max(map(len, texts))
            block = Area(
                *(range(a.start, a.start + n) for a, n in zip(cells[1], size, strict=True))
            )
            step = self._alter(self.tr("Paste"), lambda t: t.filled_with(block, texts), block)
            done = self.tr("Pasted over cells. Rows: {0}. Columns: {1}.")
            self._notices.show_undoable(done.format(*size), step)

    def merge(self) -> None:
        if not self._editor.textCursor().hasComplexSelection():
            text = self.tr("Select the cells to merge first: drag over them, or hold Shift.")
            self._notices.show_notice(text, key="table")
        elif cells := self._editor.cells:
            self._alter(self.tr("Merge cells"), lambda table: table.merged(cells[1]), cells[1])

    def unmerge(self) -> None:
        if cells := self._editor.cells:
            self._alter(self.tr("Unmerge cells"), lambda table: table.unmerged(cells[1]), cells[1])

    def divide(self, axis: Axis) -> None:
        """Split the row above the caret's line, or the column at the caret."""
        cells, line, offset = self._editor.cells, self.session.line, self.session.caret.offset
        if cells is None or line is None:
            return
        own = self._editor.content.tables[cells[0]].cells.get(cells[1], ())
        before = [word.box for word in line.words if word.end <= offset]
        after = [word.box for word in line.words if word.start >= offset]
        if axis is Axis.ROW and line in own[1:]:
            position = (own[own.index(line) - 1].box.bottom + line.box.top) // 2
        elif axis is Axis.COLUMN and before and after:
            right, left = sorted((before[-1], after[0]), reverse=True)
            position = (right.left + left.right) // 2
        else:
            text = self.tr(
                "Put the caret where the new cell begins: on a later line of its cell to split the "
                "row, or between two words to split the column."
            )
            self._notices.show_notice(text, key="table")
            return
        name = self.tr("Split column") if axis is Axis.COLUMN else self.tr("Split row")
        self._alter(name, lambda table: table.divided(axis, position), cells[1], bool(axis))

    def _zone(self) -> Zone | None:
        session = self.session
        if session.page is None or session.line is None:
            return None
        zone = session.page.zones[zone_numbers(session.page)[session.caret.line]]
        return None if zone.kind is ZoneKind.TABLE else zone

    def _alter(
        self,
        name: str,
        alter: Callable[[EditableTable], EditableTable],
        then: Area,
        read: bool = False,
    ) -> UndoStep | None:
        """Change the caret's table as one undo step, and go to the first cell of `then`."""
        page, cells = self.session.page, self._editor.cells
        assert page and cells
        number, old = cells[0], self._editor.content.tables[cells[0]]
        if (table := alter(old)) == old:
            return None
        zone = table.applied_to(page.zones[number])
        row, column = (min(a.start, len(b) - 1) for a, b in zip(then, table.bands, strict=True))
        box = table.box_of(Area(range(row, row + 1), range(column, column + 1)))
        page, place = place_in_zone(replace_zone(page, number, zone), number, *box.centre)
        place = place._replace(offset=0)
        self.cell_entered.emit()
        return self._commit(name, page, [zone.box] * read, place, place)

    def _commit(self, name: str, page: Page, to_read: list[Box], *places: TextPlace) -> UndoStep:
        session = self.session
        assert session.stored_page
        location = Location(session.stored_page.id, *places)
        return session.change(
            name, [with_zones(session.stored_page, page, to_read)], location=location
        )
