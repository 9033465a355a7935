"""A page as a Qt text document: a block for each line, and a grid for each table."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, compress, count, groupby
from operator import is_not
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

from mirqam.app.editor.blocks import common_ends, lay_out_as, row_shapes, units
from mirqam.app.editor.formats import CELL_PADDING, LABEL_HEIGHT, LineFormat, Look
from mirqam.core.editing.tables import Area, EditableTable
from mirqam.core.editing.text import TextPlace
from mirqam.core.page import Line, Page, Zone

_RULE = QColor("#9aa0a8")
_FEW_BLOCKS = 200  # Qt lays out so many within a few milliseconds.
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
        self._bands: list[range] = []  # The blocks of each row of a table, and each other block.
        self._tall: list[int] = []  # The blocks of cells that span rows.
        self._page: Page | None = None
        self._shape: object = None
        self._grids: dict[int, QTextTable] = {}
        self._widths: dict[int, tuple[int, ...]] = {}
        self._formats: dict[int, LineFormat] = {}
        self._room: dict[tuple[int, Area], tuple[int, int]] = {}
        self._room_for: object = None
        self._batch: QTextCursor | None = None  # Holds an edit block open.
        self._in_place = False  # The open edit block has moved nothing.
        self._rewritten = False  # It has changed some text.

    @contextmanager
    def editing(self) -> Iterator[None]:
        """Gather changes, so that Qt lays the document out once for all of them.

        Qt lays out every cell of a table for a change in one. So while the changes in a large
        table move nothing, they are held back from it, until one does or `lay_out` is called.
        """
        if self._batch is None:
            self._batch, self._in_place = QTextCursor(self.document), len(self.slots) > _FEW_BLOCKS
            self._batch.beginEditBlock()
        try:
            yield
        finally:
            if not (self._in_place and self._rewritten):
                self.lay_out()

    def lay_out(self) -> None:
        """Tell Qt of the changes. This must be done before Qt edits the document itself."""
        batch, self._batch, self._rewritten = self._batch, None, False
        if batch is not None:
            batch.endEditBlock()

    def changed_lines(self, page: Page | None) -> list[int] | None:
        """The lines in which a page differs from the one shown, or None if more than lines do."""
        old = self._page
        if not (page and old and self.is_whole()) or _outline(page) != _outline(old):
            return None
        before, after = list(old.lines), list(page.lines)
        changed = list(compress(count(), map(is_not, before, after)))
        return changed if all(_placing(before[n]) == _placing(after[n]) for n in changed) else None

    def show(self, page: Page | None, changed: Sequence[int] | None) -> None:
        """Rewrite the `changed` lines, or with None whatever differs."""
        self._page, lines = page, list(page.lines) if page else []
        if changed is None:
            self._in_place = False
            self._plan(page)
            shape = [(slot.zone, slot.area) for slot in self.slots]
            if shape != self._shape or not self.is_whole():
                self._shape = shape
                self._build()
        for number in range(len(self.slots)) if changed is None else self.blocks_of(changed):
            line, zone, area = self.slots[number]
            self._set_text(number, "" if line is None else lines[line].text)
            if changed and zone is not None and area:
                own = (self.slots[key] for key in self._bands[self._band_of(number)])
                held = (lines[s.line] for s in own if s.area == area and s.line is not None)
                self.tables[zone].cells[area] = tuple(held)

    def blocks_of(self, lines: Iterable[int]) -> list[int]:
        return [self._blocks[line] for line in lines if line in self._blocks]

    def lines_between(self, top: float, bottom: float) -> list[int]:
        """The lines that may be in sight between these heights of the document."""

        def top_of(band: range) -> float:
            return self.rect(self.document.findBlockByNumber(band.start)).top()

        first, last = (bisect_right(self._bands, y, key=top_of) for y in (top, bottom))
        blocks = set(self._tall).union(*self._bands[max(first - 1, 0) : last + 1])
        return sorted(line for key in blocks if (line := self.slots[key].line) is not None)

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
        """A line's rectangle; in a table, that of all the cells that lie within its rows."""
        own, rect = self.slot(line), self.rect(self.block(line))
        if own.area:
            first = self._band_of(self._blocks[line])
            for number in chain(*self._bands[first : first + len(own.area.rows)]):
                _, zone, area = self.slots[number]
                if area and zone == own.zone and area.rows.stop <= own.area.rows.stop:
                    rect |= self.rect(self.document.findBlockByNumber(number))
        return rect

    def position_of(self, place: TextPlace) -> int:
        block = self.block(place.line)
        return block.position() + units(block.text()[: place.offset])

    def place_of(self, position: int, forwards: bool = True) -> TextPlace:
        """Convert Qt's position to a place. A block with no line gives the nearest line's edge."""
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
        """The next or the previous block in reading order."""
        if block.blockNumber() not in self.order:
            return None
        place = self.order.index(block.blockNumber()) + (1 if forwards else -1)
        inside = 0 <= place < len(self.order)
        return self.document.findBlockByNumber(self.order[place]) if inside else None

    def set_format(self, number: int, wanted: LineFormat) -> None:
        """Format the block with this number."""
        if self._formats.get(number) != wanted:
            self._formats[number], self._in_place = wanted, False
            cursor = QTextCursor(self.document.findBlockByNumber(number))
            cursor.setBlockFormat(wanted.for_block())
            cursor.mergeBlockCharFormat(wanted.for_chars(Look()))  # A cell's format is there too.
            end = cursor.position() + cursor.block().length() - 1
            for length, look in wanted.runs or [(end, wanted.look)]:
                cursor.setPosition(min(cursor.position() + length, end), _KEEP_ANCHOR)
                cursor.setCharFormat(wanted.for_chars(look))
                cursor.clearSelection()

    def set_widths(self, zone: int, widths: tuple[int, ...]) -> None:
        """Set the widths of a table's columns, given from the right."""
        if self._widths.get(zone) != widths:
            self._widths[zone], look = widths, self._grids[zone].format()
            self._in_place = False
            borders = 0 if look.borderCollapse() else 2
            lengths = [
                QTextLength(QTextLength.Type.FixedLength, width - borders) for width in widths
            ]
            look.setColumnWidthConstraints(lengths[::-1])
            self._grids[zone].setFormat(look)

    def set_margins(self, top: float, right: float, bottom: float) -> None:
        frame = self.document.rootFrame()
        look = frame.frameFormat()
        look.setTopMargin(top)
        look.setRightMargin(right)
        look.setBottomMargin(bottom)
        if look != frame.frameFormat():
            self._in_place = False
            frame.setFrameFormat(look)

    def make_room(self, line: int, above: int, below: int) -> None:
        """Pad the table row that this line is in, and take the padding from any other."""
        _, zone, own = self.slot(line)
        if (zone, own and own.rows, above, below) == self._room_for:
            return
        self._room_for, wanted = (zone, own and own.rows, above, below), {}
        if zone is not None and own:
            for area in self.tables[zone].cells:
                edges = area.rows[0] == own.rows[0], area.rows[-1] == own.rows[-1]
                if any(edges):
                    wanted[zone, area] = above * edges[0], below * edges[1]
        self._in_place = False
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
        rows = [(s.zone, s.area.rows.start) if s.area else n for n, s in enumerate(self.slots)]
        runs = (list(run) for _, run in groupby(range(len(rows)), rows.__getitem__))
        self._bands = [range(run[0], run[-1] + 1) for run in runs]
        self._tall = [n for n, s in enumerate(self.slots) if s.area and len(s.area.rows) > 1]

    def _band_of(self, block: int) -> int:
        return bisect_right(self._bands, block, key=lambda band: band.start) - 1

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
        """A cell's row and column in Qt's table, which counts columns from the left."""
        return area.rows.start, len(self.tables[zone].bands[1]) - area.columns.stop

    def _build(self) -> None:
        """Fill the document with empty blocks and tables, one block for each slot."""
        cursor = QTextCursor(self.document)
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.removeSelectedText()
        self._grids, self._widths, self._formats, self._room = {}, {}, {}, {}
        self._room_for = None
        for before, slot in zip(self.slots, self.slots[1:], strict=False):
            if slot.zone is not None and before.zone is None:
                self._add_grid(cursor, slot.zone)
                cursor.movePosition(QTextCursor.MoveOperation.End)
            elif slot.zone is None and before.zone is None:
                cursor.insertBlock()

    def _add_grid(self, cursor: QTextCursor, zone: int) -> None:
        table, look = self.tables[zone], QTextTableFormat()
        look.setBorder(1)
        look.setCellSpacing(0)
        look.setBorderBrush(QBrush(_RULE))
        look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        # Shared borders are finer, but take twice as long to lay out.
        look.setBorderCollapse(len(table.cells) <= _FEW_BLOCKS)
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
            look, rows = self._formats.get(number), row_shapes(block.layout())
            chars = look.for_chars() if look else QTextCharFormat()
            cursor.insertText(new[head : len(new) - tail], chars)
            if look and look.runs:
                del self._formats[number]
            self._rewritten = True
            self._in_place = self._in_place and lay_out_as(block.layout(), rows)


def _outline(page: Page) -> list[tuple[Zone, int]]:
    """The page's zones, with only the number of their lines."""
    return [(replace(zone, lines=()), len(zone.lines)) for zone in page.zones]


def _placing(line: Line) -> tuple[int | None, str]:
    """What a table's layout takes from a line: its cell, and what was read in it."""
    return line.cell, line.read
