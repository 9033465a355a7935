"""Paints the first page of a typeset document as a word processor would. It works in twips."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPainter,
    QPen,
    QTextCharFormat,
    QTextLayout,
    QTextOption,
)

from mirqam.app.look.language import bundled_family
from mirqam.core.assembly.flow.blocks import Footnote, PageMark, Run, in_digits
from mirqam.core.export.flow import Figure
from mirqam.core.export.typeset.book import set_paragraph
from mirqam.core.export.typeset.faces import HONORIFIC, NASKH
from mirqam.core.export.typeset.model import (
    BLACK,
    GREY,
    TWIPS,
    Block,
    Columns,
    Grid,
    Rule,
    Side,
    Text,
    Typescript,
)
from mirqam.core.export.typeset.paragraphs import ASCENT
from mirqam.core.geometry import Box, Span
from mirqam.core.page import Style

Piece = tuple[str, QTextCharFormat]

_NATURAL_PITCH = 1.5  # Ems.
_LEVELS = {Side.START: 0, Side.CENTRE: 0.5, Side.END: 1}
_SIDES = {Side.CENTRE: Qt.AlignmentFlag.AlignHCenter, Side.BOTH: Qt.AlignmentFlag.AlignJustify}


def painted(script: Typescript, height: int) -> QImage:
    section = script.sections[0]
    (paper_width, paper_height), area = section.paper, section.area
    image = QImage(height * paper_width // paper_height, height, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        painter.scale(height / paper_height, height / paper_height)
        page, gauge, column = _Page(script, painter), _Page(script, None), (area.left, area.right)
        page.blocks(section.header, column, section.edges[0])
        foot = paper_height - section.edges[1] - gauge.blocks(section.footer, column, 0)
        page.blocks(section.footer, column, foot)
        y, notes = area.top, 0
        for block in section.blocks:
            ends = gauge.blocks([block], column, y)
            more = _Page(script, None).blocks(gauge.notes, column, 0)
            if ends + more > area.bottom and not script.as_printed:  # It runs on to the next page.
                painter.setClipRect(QRectF(0, 0, paper_width, area.bottom - notes))
                _Page(script, painter).blocks([block], column, y)
                painter.setClipping(False)
                break
            y, notes = page.blocks([block], column, y), more
        page.blocks(page.notes, column, area.bottom - notes)
    return image


class _Page:
    """Paints blocks, or with no painter measures them. Each method returns the y it reached."""

    def __init__(self, script: Typescript, painter: QPainter | None) -> None:
        self._script, self._painter = script, painter
        files = (*reversed(script.face.files or NASKH.files), *HONORIFIC.files)
        self._families = [script.face.name, *map(bundled_family, files)]
        self.notes: list[Text] = []
        self._reach = QRectF()  # Of the last line that was set.

    def blocks(self, blocks: Sequence[Block], column: Span, y: int) -> int:
        for block in blocks:
            if isinstance(block, Columns):
                y = self._columns(block, column, y)
            else:
                y = (
                    self._grid(block, column, y)
                    if isinstance(block, Grid)
                    else self._text(block, column, y)
                )
        return y

    def _height(self, blocks: Sequence[Block], column: Span) -> int:
        return _Page(self._script, None).blocks(blocks, column, 0)

    def _columns(self, columns: Columns, column: Span, y: int) -> int:
        step = (column[1] - column[0] + columns.gap) // columns.count
        spans = [
            (column[0] + n * step, column[0] + (n + 1) * step - columns.gap)
            for n in range(columns.count)
        ]
        spans, parts = spans[:: -1 if columns.right_to_left else 1], columns.parts
        if len(parts) > 1 or not self._painter:
            bottom = max(
                self.blocks(part, span, y) for part, span in zip(parts, spans, strict=False)
            )
            return bottom if len(parts) > 1 else y + (bottom - y) // columns.count
        first = parts[0][0]
        pitch = max(first.look.pitch if isinstance(first, Text) else 0, TWIPS)
        height = -(-self._height(parts[0], spans[0]) // (columns.count * pitch)) * pitch
        for number, span in enumerate(spans):  # Each shows its share of one long column.
            self._painter.setClipRect(QRectF(span[0] - columns.gap, y, step + columns.gap, height))
            self.blocks(parts[0], span, y - number * height)
        self._painter.setClipping(False)
        return y + height

    def _grid(self, grid: Grid, column: Span, y: int) -> int:
        left, right = _between(column, *grid.indents, right_to_left=False)
        xs = [right - x if grid.right_to_left else left + x for x in accumulate([0, *grid.widths])]
        heights, cells = list(grid.heights or [0] * len(grid.rows)), []
        for row, slots in enumerate(grid.rows):
            for place, slot in ((place, slot) for place, slot in enumerate(slots) if slot):
                start, end = xs[place], xs[place + slot.columns]
                inside = min(start, end) + grid.padding, max(start, end) - grid.padding
                need = 0 if slot.quarter_turns else self._height(slot.blocks, inside)
                heights[row] += max(need - sum(heights[row : row + slot.rows]), 0)
                cells.append((slot, row, start, end, inside, need))
        ys = list(accumulate([y, *heights]))
        for slot, row, start, end, inside, need in cells:
            top, bottom = ys[row], ys[row + slot.rows]
            box = Box(min(start, end), top, max(start, end), bottom)
            self._fill(box, slot.shade.colour if slot.shade else "")
            if slot.quarter_turns:
                self._turned(slot.blocks, box, slot.quarter_turns)
            else:
                self.blocks(
                    slot.blocks, inside, round(top + _LEVELS[slot.level] * (box.height - need))
                )
            edges = (start, top, end, top), (start, top, start, bottom)
            for rule, line in zip(
                slot.rules,
                (*edges, (start, bottom, end, bottom), (end, top, end, bottom)),
                strict=True,
            ):
                self._rule(rule, QLineF(*line))
        return ys[-1]

    def _turned(self, blocks: Sequence[Block], box: Box, quarter_turns: int) -> None:
        if self._painter:
            self._painter.save()
            self._painter.translate(*box.centre)
            self._painter.rotate(-90 * quarter_turns)
            column = -box.height // 2, box.height // 2
            self.blocks(blocks, column, -self._height(blocks, column) // 2)
            self._painter.restore()

    def _text(self, text: Text, column: Span, y: int) -> int:
        look, rtl, top = text.look, text.paragraph.right_to_left, y + text.look.before
        left, right = _between(column, look.start, look.end, rtl)
        for one in text.floats:
            if isinstance(one.content, Figure):
                self._picture(one.content, one.box)
            elif one.quarter_turns:
                self._turned(one.content, one.box, one.quarter_turns)
            else:
                self.blocks(one.content, (one.box.left, one.box.right), one.box.top)
        if text.picture:
            figure, width, height = text.picture
            left += (right - left - width) // 2 * (look.side is Side.CENTRE)
            self._picture(figure, Box(left, top, left + width, top + height))
            return top + height + look.after
        if look.shade and self._painter:
            self._fill(
                Box(left, top, right, y + self._height([text], column) - look.after), look.shade
            )
        bottom = self._lines(text, column, top)
        self._rule(look.rule, QLineF(left, bottom, right, bottom))
        return bottom + look.after

    def _lines(self, text: Text, column: Span, top: int) -> int:
        """Set a paragraph's text, and each part of it that follows a tab at its stop."""
        look, rtl, width = text.look, text.paragraph.right_to_left, column[1] - column[0]
        parts, tabs, first = self._parts(text), list(look.tabs), look.first
        if text.item:
            label = [
                (
                    text.item.label,
                    self._format(text, Style.BOLD if look.bold else Style(0), look.colour),
                )
            ]
            self._lay_out(label, text, _between(column, look.start + first, 0, rtl), top)
            first = tabs.pop(0).at - look.start if len(tabs) >= len(parts) else 0
        if len(tabs) < len(parts) - 1:  # Tabs with no stops are shown as spaces.
            parts = [[piece for part in parts for piece in (*part, (" ", QTextCharFormat()))]]
        span = _between(column, look.start, look.end, rtl)
        bottom = self._lay_out(parts[0], text, span, top, look.side, first)
        for part, tab in zip(parts[1:], tabs, strict=False):
            gaps = (0, width - tab.at) if tab.side is Side.END else (tab.at, -width)
            before = self._reach
            self._lay_out(part, text, _between(column, *gaps, rtl), top, tab.side)
            if tab.dotted and self._painter:
                ends = sorted(x for own in (before, self._reach) for x in (own.left(), own.right()))
                y = top + ASCENT * look.pitch
                self._painter.setPen(QPen(QColor(BLACK), TWIPS, Qt.PenStyle.DotLine))
                self._painter.drawLine(QLineF(ends[1], y, ends[2], y))
        return bottom

    def _parts(self, text: Text) -> list[list[Piece]]:
        parts: list[list[Piece]] = [[]]
        for span in text.paragraph.spans():
            if isinstance(span, Run):
                own = self._format(text, *self._script.dressed(span, text))
                if span.suspect:
                    own.setBackground(Qt.GlobalColor.yellow)
                first, *rest = span.text.replace("\n", "\u2028").split("\t")
                parts[-1].append((first, own))
                parts += ([(words, own)] for words in rest)
            elif isinstance(span, PageMark):
                parts[-1].append((span.text, self._format(text, Style(0), GREY)))
            else:
                parts[-1].append((self._noted(span), self._format(text, Style.RAISED, "")))
        return parts

    def _noted(self, note: Footnote) -> str:
        """Keep a note for the foot of the page, and give its label."""
        label = note.label * self._script.note_numbers or in_digits(len(self.notes) + 1, note.zero)
        self.notes.append(set_paragraph(note.paragraph.after(f"{label} ")))
        return label

    def _format(self, text: Text, styles: Style, colour: str) -> QTextCharFormat:
        font, own = QFont(self._families), QTextCharFormat()
        font.setPixelSize(round(text.look.size * TWIPS))
        font.setStretch(text.look.stretch)
        font.setBold(Style.BOLD in styles)
        font.setItalic(Style.ITALIC in styles)
        font.setUnderline(Style.UNDERLINE in styles)
        font.setStrikeOut(Style.STRIKE in styles)
        own.setFont(font)
        own.setForeground(QColor(colour or BLACK))
        if styles & (Style.RAISED | Style.LOWERED):
            ways = QTextCharFormat.VerticalAlignment
            own.setVerticalAlignment(
                ways.AlignSuperScript if Style.RAISED in styles else ways.AlignSubScript
            )
        return own

    def _lay_out(
        self,
        pieces: list[Piece],
        text: Text,
        span: Span,
        y: int,
        side: Side = Side.START,
        first: int = 0,
    ) -> int:
        rtl, font = text.paragraph.right_to_left, self._format(text, Style(0), "").font()
        edge = (
            Qt.AlignmentFlag.AlignRight
            if rtl == (side is Side.START)
            else Qt.AlignmentFlag.AlignLeft
        )
        layout = QTextLayout("".join(words for words, _ in pieces), font)
        option = QTextOption(_SIDES.get(side, edge))
        option.setTextDirection(
            Qt.LayoutDirection.RightToLeft if rtl else Qt.LayoutDirection.LeftToRight
        )
        layout.setTextOption(option)
        ranges, at = [], 0
        for words, own in pieces:
            ranges.append(one := QTextLayout.FormatRange())
            one.start, one.length, one.format = at, len(words.encode("utf-16-le")) // 2, own
            at += one.length
        layout.setFormats(ranges)
        pitch = text.look.pitch or round(_NATURAL_PITCH * text.look.size * TWIPS)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            left, right = _between(span, first, 0, rtl)
            line.setLineWidth(right - left)
            line.setPosition(QPointF(left, y + ASCENT * pitch - line.ascent()))
            y, first, self._reach = y + pitch, 0, line.naturalTextRect()
        layout.endLayout()
        if self._painter:
            layout.draw(self._painter, QPointF())
        return y

    def _picture(self, figure: Figure, box: Box) -> None:
        if self._painter:
            self._painter.drawImage(_rectangle(box), QImage.fromData(figure.data))

    def _fill(self, box: Box, colour: str) -> None:
        if self._painter and colour:
            self._painter.fillRect(_rectangle(box), QColor(colour))

    def _rule(self, rule: Rule | None, line: QLineF) -> None:
        if self._painter and rule:
            self._painter.setPen(QPen(QColor(rule.colour), max(rule.width, TWIPS)))
            self._painter.drawLine(line)


def _between(column: Span, start: int, end: int, right_to_left: bool) -> Span:
    left, right = (end, start) if right_to_left else (start, end)
    return column[0] + left, column[1] - right


def _rectangle(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)
