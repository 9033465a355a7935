"""A page as a Qt text document: a block for each line, and a grid for each table."""

from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import (
    QBrush,
    QColor,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
    QTextTableFormat,
)

from mirqam.app.editor.blocks import common_ends, units
from mirqam.app.editor.formats import CELL_PADDING, LABEL_HEIGHT, LineFormat
from mirqam.core.editing.line_cache import text_of
from mirqam.core.editing.tables import Area, EditableTable
from mirqam.core.editing.text import TextPlace
from mirqam.core.page import Page

_RULE = QColor("#9aa0a8")
_KEEP_ANCHOR = QTextCursor.MoveMode.KeepAnchor


class Slot(NamedTuple):
    """What a block holds. An empty cell has no line, nor has the block that Qt puts by a table."""

    line: int | None
    zone: int | None = None  # If it is in a table.
    area: Area | None = None

    def columns_after(self, other: "Slot") -> int:
        """How far along its row of a table it is from the other; 0 if they share no row."""
        if self.area and other.area and self.zone == other.zone:
            same_row = self.area.rows.start == other.area.rows.start
            return same_row * (self.area.columns.start - other.area.columns.start)
        return 0


class PageDocument:
    def __init__(self, document: QTextDocument) -> None:
        self.document = document
        self.tables: dict[int, EditableTable] = {}  # By the number of their zone.
        self.slots = [Slot(None)]  # By block number.
        self.order: list[int] = []  # The blocks that a caret may be in, in reading order.
        self._blocks: dict[int, int] = {}  # By line number.
        self._shape: object = None
        self._grids: dict[int, QTextTable] = {}
        self._widths: dict[int, tuple[int, ...]] = {}
        self._formats: dict[int, LineFormat] = {}
        self._room: dict[tuple[int, Area], tuple[int, int]] = {}

    def show(self, page: Page | None) -> None:
        """Only what differs is rewritten, so that the rest need not be laid out again."""
        self._plan(page)
        shape = [(slot.zone, slot.area) for slot in self.slots]
        if shape != self._shape or not self.is_whole():
            self._shape = shape
            self._build()
        texts = list(map(text_of, page.lines)) if page else []
        for number, slot in enumerate(self.slots):
            self._set_text(number, "" if slot.line is None else texts[slot.line])

    def is_whole(self) -> bool:
        """False once Qt has joined or split blocks by itself."""
        return self.document.blockCount() == len(self.slots)

    def forget_formats(self) -> None:
        self._formats.clear()

    def texts(self) -> list[str]:
        return [self.block(line).text() for line in range(len(self._blocks))]

    def block(self, line: int) -> QTextBlock:
        return self.document.findBlockByNumber(self._blocks.get(line, 0))

    def slot(self, line: int) -> Slot:
        return self.slots[self._blocks.get(line, 0)]

    def slot_at(self, position: int) -> Slot:
        return self.slots[self.document.findBlock(position).blockNumber()]

    def rect(self, block: QTextBlock) -> QRectF:
        return self.document.documentLayout().blockBoundingRect(block)

    def row_rect(self, line: int) -> QRectF:
        """The line's place; in a table, that of all the cells that lie within its rows."""
        own, rect = self.slot(line), self.rect(self.block(line))
        for number, slot in enumerate(self.slots if own.area else ()):
            if own.area and slot.area and slot.zone == own.zone:
                inside = set(slot.area.rows) <= set(own.area.rows)
                rect |= self.rect(self.document.findBlockByNumber(number)) if inside else rect
        return rect

    def position_of(self, place: TextPlace) -> int:
        block = self.block(place.line)
        return block.position() + units(block.text()[: place.offset])

    def place_of(self, position: int, forwards: bool = True) -> TextPlace:
        """From a block with no line, the next line's start or else the end of the one before."""
        block = self.document.findBlock(position)
        number = block.blockNumber()
        if (line := self.slots[number].line) is not None:
            encoded = block.text().encode("utf-16-le", "surrogatepass")
            before = encoded[: 2 * (position - block.position())]
            return TextPlace(line, len(before.decode("utf-16-le", "surrogatepass")))
        earlier = [slot.line for slot in self.slots[:number] if slot.line is not None]
        later = [slot.line for slot in self.slots[number:] if slot.line is not None]
        if later and (forwards or not earlier):
            return TextPlace(min(later), 0)
        last = max(earlier, default=0)
        return TextPlace(last, len(self.block(last).text()))

    def neighbour(self, block: QTextBlock, forwards: bool) -> QTextBlock | None:
        """The next or the previous in reading order."""
        if block.blockNumber() not in self.order:
            return None
        place = self.order.index(block.blockNumber()) + (1 if forwards else -1)
        inside = 0 <= place < len(self.order)
        return self.document.findBlockByNumber(self.order[place]) if inside else None

    def set_format(self, number: int, wanted: LineFormat) -> None:
        """Of a block."""
        if self._formats.get(number) != wanted:
            self._formats[number] = wanted
            cursor = QTextCursor(self.document.findBlockByNumber(number))
            cursor.setBlockFormat(wanted.for_block())
            cursor.mergeBlockCharFormat(wanted.for_chars())  # A cell's own format is there too.
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, _KEEP_ANCHOR)
            cursor.setCharFormat(wanted.for_chars())

    def set_widths(self, zone: int, widths: tuple[int, ...]) -> None:
        """Of a table's columns, from the right."""
        if self._widths.get(zone) != widths:
            self._widths[zone], look = widths, self._grids[zone].format()
            lengths = [QTextLength(QTextLength.Type.FixedLength, width) for width in widths]
            look.setColumnWidthConstraints(lengths[::-1])
            self._grids[zone].setFormat(look)

    def make_room(self, line: int, above: int, below: int) -> None:
        """Round the row of a table that this line is in, and round no other."""
        _, zone, own = self.slot(line)
        wanted = {}
        if zone is not None and own:
            for area in self.tables[zone].cells:
                edges = area.rows[0] == own.rows[0], area.rows[-1] == own.rows[-1]
                if any(edges):
                    wanted[zone, area] = above * edges[0], below * edges[1]
        for key in wanted.keys() | self._room.keys():
            if (room := wanted.get(key, (0, 0))) != self._room.get(key):
                cell = self._grids[key[0]].cellAt(*self._corner(*key))
                look = cell.format().toTableCellFormat()
                look.setTopPadding(room[0] + 1)
                look.setBottomPadding(room[1] + 1)
                cell.setFormat(look)
        self._room = wanted

    def _plan(self, page: Page | None) -> None:
        self.tables, self.slots, self.order, first = {}, [], [], 0
        for number, zone in enumerate(page.zones if page else ()):
            lines = {id(line): key for key, line in enumerate(zone.lines, first)}
            if zone.cells:
                self._plan_table(number, EditableTable.of(zone), lines)
            else:
                self.order += range(len(self.slots), len(self.slots) + len(zone.lines))
                self.slots += map(Slot, range(first, first + len(zone.lines)))
            first += len(zone.lines)
        self._end_with_a_block()
        numbered = enumerate(self.slots)
        self._blocks = {slot.line: number for number, slot in numbered if slot.line is not None}

    def _plan_table(self, zone: int, table: EditableTable, lines: dict[int, int]) -> None:
        self._end_with_a_block()
        self.tables[zone], blocks = table, {}
        for area in sorted(table.cells, key=lambda area: self._corner(zone, area)):
            own: list[int | None] = [lines[id(line)] for line in table.cells[area]]
            blocks[area] = range(len(self.slots), len(self.slots) + max(len(own), 1))
            self.slots += (Slot(line, zone, area) for line in own or [None])
        self.order += (number for area in table.areas() for number in blocks[area])

    def _end_with_a_block(self) -> None:
        if not self.slots or self.slots[-1].area:
            self.slots.append(Slot(None))

    def _corner(self, zone: int, area: Area) -> tuple[int, int]:
        """Qt's row and column, which it counts from the left."""
        return area.rows.start, len(self.tables[zone].bands[1]) - area.columns.stop

    def _build(self) -> None:
        """Empty blocks, in the shape of `slots`."""
        cursor = QTextCursor(self.document)
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.removeSelectedText()
        self._grids, self._widths, self._formats, self._room = {}, {}, {}, {}
        for before, slot in zip(self.slots, self.slots[1:], strict=False):
            if slot.zone is not None and before.zone is None:
                self._add_grid(cursor, slot.zone)
                cursor.movePosition(QTextCursor.MoveOperation.End)
            elif slot.zone is None and before.zone is None:
                cursor.insertBlock()

    def _add_grid(self, cursor: QTextCursor, zone: int) -> None:
        table, look = self.tables[zone], QTextTableFormat()
        look.setBorder(1)
        look.setBorderBrush(QBrush(_RULE))
        look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        look.setBorderCollapse(True)
        look.setTopMargin(LABEL_HEIGHT + 2)
        look.setBottomMargin(6)
        rows, columns = map(len, table.bands)
        self._grids[zone] = grid = cursor.insertTable(rows, columns, look)
        for area, lines in table.cells.items():
            corner = self._corner(zone, area)
            grid.mergeCells(*corner, len(area.rows), len(area.columns))
            cell = grid.cellAt(*corner)
            padded = cell.format().toTableCellFormat()
            padded.setPadding(1)
            padded.setLeftPadding(CELL_PADDING)
            padded.setRightPadding(CELL_PADDING)
            cell.setFormat(padded)
            for _ in lines[1:]:
                cell.lastCursorPosition().insertBlock()

    def _set_text(self, number: int, new: str) -> None:
        block = self.document.findBlockByNumber(number)
        if (old := block.text()) != new:
            (head, tail), cursor = common_ends(old, new), QTextCursor(block)
            cursor.setPosition(block.position() + units(old[:head]))
            cursor.setPosition(block.position() + units(old[: len(old) - tail]), _KEEP_ANCHOR)
            cursor.insertText(new[head : len(new) - tail], QTextCharFormat())
            self._formats.pop(number, None)
