"""Stacks the parts of a page in a column, with the space between them that is printed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mirqam.core.assembly.flow.blocks import Marker, Paragraph, TableCell, joined
from mirqam.core.export.flow import Figure
from mirqam.core.export.typeset.model import (
    CELL,
    ITEM,
    STYLES,
    TWIPS,
    Block,
    Columns,
    Grid,
    Look,
    Rule,
    Shade,
    Side,
    Slot,
    Text,
    closed,
    space,
    style_of,
    texts_in,
)
from mirqam.core.export.typeset.paragraphs import ASCENT, Setter, imprint_of
from mirqam.core.export.typeset.parts import Beside, Part, RuledTable
from mirqam.core.export.typeset.scans import Scale
from mirqam.core.geometry import Box, Span
from mirqam.core.page import Role

_PADDING = 3 * TWIPS
_TIGHTEST = 1.15  # Ems, for the pitch of a lone line.
_PROSE = 5  # Lines, for a column to be one of running text.
_BRIEF = 4  # Words to a line.


class Stack:
    def __init__(self, setter: Setter, scale: Scale, column: Span, is_body: bool = False) -> None:
        self._setter, self._scale, self._column = setter, scale, column
        self._is_body = is_body  # Only there can text flow through columns.
        self._in_cell = False
        self.blocks: list[Block] = []
        self.items: list[tuple[Text, Marker, int]] = []  # In the order in which they are counted.
        self.top = self.bottom = self._lowest = 0

    def add_all(
        self, parts: Sequence[Part | Beside], highest: int = 0, lowest: int = 2**30
    ) -> None:
        """Stack the parts. The stack begins at the first, but between `highest` and `lowest`."""
        self.top = self.bottom = highest
        self._lowest = lowest
        self._setter.note_habits(_texts(parts), self._column, self._scale)
        for part in parts:
            if isinstance(part, Beside):
                self._add_beside(part)
            elif isinstance(part.content, RuledTable):
                self._add_table(part.content)
            elif isinstance(part.content, Figure):
                self._add_picture(part.content, self._scale.box(part.box))
            elif isinstance(part.content, Rule):
                self._add_rule(part.content, self._scale.box(part.box))
            else:
                self._add_text(part.content, part)

    def close(self) -> None:
        if self.blocks and not isinstance(self.blocks[-1], Text):
            self.blocks, self.bottom = closed(self.blocks), self.bottom + TWIPS

    def _gap_to(self, top: float, within: int = 0) -> int:
        """Move down to where the next block is to start, and return how far that is."""
        if not self.blocks:
            self.top = self.bottom = max(min(round(top), self._lowest), self.top)
        gap = max(round(top - self.bottom), 0)
        gap = max(self._setter.alike("gap", gap, within), 0) if within else gap
        self.bottom += gap
        return gap

    def _add_text(self, paragraph: Paragraph, part: Part) -> None:
        if not paragraph.lines:  # It stands for a picture that is lost.
            self._append(
                Text(paragraph, style_of(paragraph), Look(12, pitch=16 * TWIPS)), 16 * TWIPS
            )
            return
        marker, count = part.item[0] if part.item else None, len(paragraph.lines)
        is_brief = count < _PROSE and all(
            len(one.text.split()) <= _BRIEF for one in paragraph.lines
        )
        if is_brief and not (self._is_body or self._in_cell or paragraph.ends_sentence):
            paragraph = joined(paragraph.lines, reflow=False)  # As in a letterhead.
        baseline = self._scale.y(imprint_of(paragraph).baseline)
        paragraph, look = self._setter.set(
            paragraph, self._column, self._scale, marker, self._in_cell
        )
        if count == 1 and self.blocks and baseline - ASCENT * look.pitch < self.bottom - 2 * TWIPS:
            pitch = max((baseline - self.bottom) / ASCENT, _TIGHTEST * look.size * TWIPS)
            look = look._replace(pitch=min(round(pitch / 10) * 10, look.pitch))
        before = self._gap_to(baseline - ASCENT * look.pitch, 2 * TWIPS)
        style = ITEM if marker and paragraph.role is Role.BODY else style_of(paragraph)
        text = Text(
            paragraph,
            style,
            look._replace(before=before, shade=part.shade.colour if part.shade else ""),
        )
        if count > 1:  # If it takes fewer lines, what follows still stands where it was printed.
            own = self._setter.count_lines(paragraph, look, self._column[1] - self._column[0])
            count = own if self._setter.is_pinned else max(own, count)
        self._append(_inked(text, part.shade), count * look.pitch)
        if part.item:
            self.items.append((text, *part.item))

    def _add_picture(self, figure: Figure, box: Box) -> None:
        left, right = self._column
        width = min(round(box.width * self._scale.down / self._scale.across), right - left)
        height = round(
            box.height * width / max(box.width * self._scale.down / self._scale.across, 1)
        )
        shift = box.left - left - (right - box.right)
        look = Look(1, self._gap_to(box.top))
        if abs(shift) < 0.04 * (right - left):
            look = look._replace(side=Side.CENTRE)
        else:
            look = look._replace(start=min(max(box.left - left, 0), right - left - width))
        text = replace(space(), look=look, picture=(figure, width, height))
        self._append(text, height + 2 * TWIPS)

    def _add_rule(self, rule: Rule, box: Box) -> None:
        start, end = max(box.left - self._column[0], 0), max(self._column[1] - box.right, 0)
        if start + end < self._column[1] - self._column[0]:
            text = space(self._gap_to(box.centre[1] - TWIPS) + TWIPS)
            text.look = text.look._replace(start=start, end=end, rule=rule)
            self._append(text, TWIPS + rule.width)

    def _append(self, block: Block, height: int) -> None:
        self.blocks.append(block)
        self.bottom += height

    def _make_way(self, top: int) -> None:
        """Leave the space above a block that is no paragraph. One must stand before it."""
        gap, last = self._gap_to(top), self.blocks[-1] if self.blocks else None
        if isinstance(last, Text):
            last.look = last.look._replace(after=gap)
        else:
            self._append(space(gap), max(TWIPS - gap, 0))

    def _add_table(self, ruled: RuledTable) -> None:
        table = ruled.table
        xs, ys = list(map(self._scale.x, ruled.xs)), list(map(self._scale.y, ruled.ys))
        self._make_way(ys[0])
        rows = [list(row) for row in ruled.slots]
        heights = [max(low - high, 3 * TWIPS) for high, low in pairwise(ys)]
        for cell in table.cells:
            place = cell.place
            if slot := rows[place.row][place.column]:
                left, right = sorted((xs[place.column], xs[place.column + slot.columns]))
                box = Box(left, ys[place.row], right, ys[place.row + slot.rows])
                if place in ruled.parts:
                    slot, height = self._stacked(slot, ruled.parts[place], box)
                else:
                    slot, height = self._filled(slot, cell, box)
                rows[place.row][place.column] = slot
                heights[place.row] += max(height - sum(heights[place.row :][: slot.rows]), 0)
        indents = min(xs) - self._column[0], self._column[1] - max(xs)
        widths = [max(abs(one - other), 1) for one, other in pairwise(xs)]
        grid = Grid(rows, widths, table.right_to_left, indents, is_data=True, padding=_PADDING)
        rules = [
            max((s.rules[0].width for s in row if s and s.rules[0]), default=0) for row in rows
        ]
        grid.heights = [height - rule for height, rule in zip(heights, rules, strict=True)]
        self._append(grid, sum(heights) + 2 * TWIPS)

    def _stacked(self, slot: Slot, parts: list[Part], box: Box) -> tuple[Slot, int]:
        """A cell with its several paragraphs, and the height that they need."""
        stack = Stack(self._setter, self._scale, (box.left + _PADDING, box.right - _PADDING))
        stack._in_cell, habits = True, (self._setter.justifies, self._setter.leading)
        stack.add_all(parts, box.top, box.top)
        self._setter.justifies, self._setter.leading = habits
        self.items += stack.items
        for text in texts_in(stack.blocks):
            text.style = CELL
            _inked(text, slot.shade)
        return replace(slot, blocks=stack.blocks), stack.bottom - box.top + TWIPS

    def _filled(self, slot: Slot, cell: TableCell, box: Box) -> tuple[Slot, int]:
        """A cell with its text, and the height that this needs."""
        paragraph, room = cell.paragraph, box.height - 2 * TWIPS
        if not paragraph.lines:
            pitch = max(min(room, 14 * TWIPS), TWIPS)
            look = Look(min(pitch // TWIPS, STYLES[CELL].size), pitch=pitch)
            return replace(slot, blocks=[_inked(Text(paragraph, CELL, look), slot.shade)]), pitch
        column, count = (box.left + _PADDING, box.right - _PADDING), len(paragraph.lines)
        first, last = imprint_of(paragraph), imprint_of(paragraph.lines[-1])
        paragraph, look = self._setter.set(paragraph, column, self._scale, in_cell=True)
        pitch = max(min(look.pitch, room // count), round(look.size * TWIPS))
        above = self._scale.y(first.box.top) - box.top
        below = box.bottom - self._scale.y(last.box.bottom)
        level = Side.START if above < below else Side.END
        if abs(above - below) < 0.3 * (above + below) + 2 * TWIPS or first.quarter_turns:
            level = Side.CENTRE
        before = self._scale.y(first.baseline) - ASCENT * pitch - box.top
        before = self._setter.alike("gap", min(before, room - count * pitch), 2 * TWIPS)
        look = look._replace(pitch=pitch, before=max(before, 0) * (level is Side.START))
        text = _inked(Text(paragraph, CELL, look), slot.shade)
        slot = replace(slot, blocks=[text], level=level, quarter_turns=first.quarter_turns)
        return slot, 0 if first.quarter_turns else look.before + count * pitch + TWIPS

    def _add_beside(self, beside: Beside) -> None:
        boxes = [self._scale.box(Box.around(p.outline for p in own)) for own in beside.columns]
        if self._is_body and self._are_columns(beside, boxes):
            self._add_columns(beside, boxes)
            return
        gutters = [(one.left + other.right) // 2 for one, other in pairwise(boxes)]
        xs = [max(self._column[1], boxes[0].right + _PADDING), *gutters]
        xs.append(min(self._column[0], boxes[-1].left - _PADDING))
        stacks = self._stacks(beside.columns, [(left, right) for right, left in pairwise(xs)])
        slots: list[Slot | None] = [Slot(stack.blocks) for stack in stacks]
        widths = [max(right - left, 1) for right, left in pairwise(xs)]
        grid = Grid([slots], widths, indents=(xs[-1] - self._column[0], self._column[1] - xs[0]))
        self._append(grid, max(stack.bottom for stack in stacks) - self.bottom)

    def _stacks(self, columns: Sequence[list[Part | Beside]], spans: list[Span]) -> list["Stack"]:
        """Set columns that begin level with each other, here."""
        trials = [Stack(self._setter, self._scale, span) for span in spans]
        for stack, parts in zip(trials, columns, strict=True):
            stack.add_all(parts[:1], self.bottom)
        self._make_way(min(stack.top for stack in trials))
        stacks = [Stack(self._setter, self._scale, span) for span in spans]
        for stack, parts in zip(stacks, columns, strict=True):
            stack.add_all(parts, self.bottom, self.bottom)
            stack.close()
            self.items += stack.items
        return stacks

    def _are_columns(self, beside: Beside, boxes: Sequence[Box]) -> bool:
        """Whether they are equal columns of running text, which fill the width."""
        parts = [part for column in beside.columns for part in column]
        if not all(isinstance(p, Part) and not isinstance(p.content, RuledTable) for p in parts):
            return False
        widths, width = [box.width for box in boxes], self._column[1] - self._column[0]
        fills = boxes[0].right - boxes[-1].left > 0.94 * width and min(widths) > 0.9 * max(widths)
        lines = (sum(len(text.lines) for text in _texts(column)) for column in beside.columns)
        return fills and (_runs_on(beside) or min(lines) >= _PROSE)

    def _add_columns(self, beside: Beside, boxes: Sequence[Box]) -> None:
        count, (left, right) = len(boxes), self._column
        gap = max(min(one.left - other.right for one, other in pairwise(boxes)), 6 * TWIPS)
        step = (right - left + gap) // count
        spans = [(right - n * step - step + gap, right - n * step) for n in range(count)]
        texts = [text for column in beside.columns for text in _texts(column)]
        rtl = sum(len(text.text) * (1 if text.right_to_left else -1) for text in texts) >= 0
        order = 1 if rtl else -1
        stacks = self._stacks(beside.columns[::order], spans[::order])
        parts = [stack.blocks for stack in stacks]
        if _runs_on(beside):  # So no column may end at a fixed place.
            parts = [parts[0]]
            for stack, column in zip(stacks[1:], beside.columns[::order][1:], strict=True):
                last, first = parts[0][-1], stack.blocks[0]
                carries_on = isinstance(column[0], Part) and column[0].carries_on
                if carries_on and isinstance(last, Text) and isinstance(first, Text):
                    last.paragraph = joined([last.paragraph, first.paragraph], reflow=True)
                    stretch = min(last.look.stretch, first.look.stretch)
                    last.look = last.look._replace(stretch=stretch)
                    del stack.blocks[0]
                parts[0] += stack.blocks
        height = max(stack.bottom for stack in stacks) - self.bottom
        self._append(Columns(parts, count, gap, rtl), height)


def _texts(parts: Sequence[Part | Beside]) -> list[Paragraph]:
    return [p.content for p in parts if isinstance(p, Part) and isinstance(p.content, Paragraph)]


def _runs_on(beside: Beside) -> bool:
    return any(isinstance(first, Part) and first.carries_on for first, *_ in beside.columns)


def _inked(text: Text, shade: Shade | None) -> Text:
    if shade:
        text.ink, text.look = shade.ink, text.look._replace(colour=text.look.colour or shade.ink)
    return text
