"""How each line is set in the editor: its direction, size, alignment, tabs and styles."""

import math
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QTextBlockFormat,
    QTextCharFormat,
    QTextOption,
)

from mirqam.app.editor.blocks import units
from mirqam.app.look import theme
from mirqam.app.look.language import text_font
from mirqam.app.look.zones import FURNITURE
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.editing.line_cache import per_line
from mirqam.core.editing.styles import styles_to_draw
from mirqam.core.page import Char, Line, Page, Role, Style, Zone, ZoneKind

Align = Qt.AlignmentFlag
LABEL_HEIGHT = 26  # The room above a zone for its name.
CELL_PADDING = 5
_FITTED_SIZES = range(12, 21)
_SMALLEST_IN_CELL = 11
_SCALES = {Role.BODY: 1.0, Role.VERSE: 1.0, Role.HEADING: 1.2}  # All else is small print.
_SMALL_PRINT = 0.82
_GREY = QColor("#7d838c")  # Legible in both themes.


class EditorLine(NamedTuple):
    line: Line
    zone: Zone
    zone_number: int  # On a zone's first line, else 0.
    left_to_right: bool
    at_left: bool  # A figure such as -5 runs from the left, but stands with its Arabic neighbours.

    @property
    def text(self) -> str:
        return self.line.text

    @property
    def role(self) -> Role:
        return Role.BODY if self.zone.cells else self.zone.role

    def looks_like(self, other: "EditorLine") -> bool:
        """Whether it is the same line, set the same way."""
        same_way = (self.left_to_right, self.at_left) == (other.left_to_right, other.at_left)
        return self.line is other.line and same_way

    @property
    def labelled(self) -> bool:
        """Whether its zone's name stands above it."""
        plain = self.zone.kind is ZoneKind.TEXT and self.zone.role is Role.BODY
        return bool(self.zone_number) and not plain


def rows_of(page: Page) -> list[EditorLine]:
    """Give each line its direction, as in an export. One with no letters follows its zone."""
    rows = []
    for number, zone in enumerate(page.zones, start=1):
        scripts = list(map(_script, zone.lines))
        votes = [latin for lettered, latin in scripts if lettered]
        usual = 2 * sum(votes) > len(votes)
        for index, (line, (lettered, latin)) in enumerate(zip(zone.lines, scripts, strict=True)):
            at_left = latin if lettered else usual
            rows.append(EditorLine(line, zone, 0 if index else number, latin or at_left, at_left))
    return rows


def replace_rows(rows: list[EditorLine], page: Page, changed: list[int]) -> bool:
    """Put the page's changed lines in their rows. False if one of them now runs another way."""
    lines = list(page.lines)
    if any(_script(rows[number].line) != _script(lines[number]) for number in changed):
        return False
    for number in changed:
        rows[number] = rows[number]._replace(line=lines[number])
    return True


@per_line
def _script(line: Line) -> tuple[bool, bool]:
    """Whether it has letters, and whether it runs from left to right."""
    return any(map(str.isalpha, line.text)), is_left_to_right(line.text)


class Look(NamedTuple):
    """How some characters are drawn."""

    styles: Style = Style(0)
    colour: str = ""


_PLAIN = Look()


@per_line
def _runs(line: Line, heading: bool, dark: bool) -> tuple[tuple[int, Look], ...]:
    """The line's stretches of one look, each with its length in Qt's units."""

    def look(char: Char) -> Look:
        # A heading whose type was never measured is taken to be bold.
        assumed = heading and not (char.font.weight or char.font.chosen)
        styles, colour = styles_to_draw(char), char.font.colour
        return Look(styles | Style.BOLD if assumed else styles, colour and _legible(colour, dark))

    runs = groupby(line.chars, look)
    return tuple((units("".join(char.text for char in run)), own) for own, run in runs)


@lru_cache(maxsize=64)
def _legible(name: str, dark: bool) -> str:
    colour = QColor(name)
    lightness = max(colour.lightness(), 170) if dark else min(colour.lightness(), 110)
    return QColor.fromHsl(colour.hslHue(), colour.hslSaturation(), lightness).name()


class LineFormat(NamedTuple):
    left_to_right: bool
    alignment: Align
    role: Role
    size: int
    top: float = 0
    indent: float = 0
    tabs: tuple[float, ...] = ()
    look: Look = _PLAIN
    # Only if it has several looks. Otherwise typing leaves its format as it is, which is quick.
    runs: tuple[tuple[int, Look], ...] = ()

    @classmethod
    def of(cls, row: EditorLine, size: int, width: int) -> "LineFormat":
        role, size = row.role, round(size * _SCALES.get(row.role, _SMALL_PRINT))
        lone_verse = role is Role.VERSE and "\t" not in row.text
        centred = role in (Role.HEADING, Role.CAPTION, Role.PAGE_NUMBER) or lone_verse
        side = Align.AlignLeft if row.at_left else Align.AlignRight
        opens = row.line.starts_paragraph and not (row.zone.cells or centred or role is Role.VERSE)
        top = LABEL_HEIGHT if row.labelled else 10 if row.zone_number else 6 * opens
        runs = _runs(row.line, role is Role.HEADING, theme.is_dark())
        return cls(
            row.left_to_right,
            Align.AlignHCenter if centred else side | Align.AlignAbsolute,
            role,
            size,
            0 if row.zone.cells else top,
            size * 1.2 * opens,
            _tab_stops(row.text, size, width / 2 * (role is Role.VERSE))
            if "\t" in row.text
            else (),
            runs[0][1] if len(runs) == 1 else _PLAIN,
            runs if len(runs) > 1 else (),
        )

    def for_block(self) -> QTextBlockFormat:
        result, way, kinds = QTextBlockFormat(), Qt.LayoutDirection, QTextOption.TabType
        result.setLayoutDirection(way.LeftToRight if self.left_to_right else way.RightToLeft)
        result.setAlignment(self.alignment)
        result.setTopMargin(self.top)
        result.setTextIndent(self.indent)
        kind = kinds.LeftTab if self.left_to_right else kinds.RightTab
        result.setTabPositions([QTextOption.Tab(stop, kind) for stop in self.tabs])
        return result

    def for_chars(self, look: Look | None = None) -> QTextCharFormat:
        result, (styles, colour) = QTextCharFormat(), look or self.look
        result.setFontPointSize(self.size)
        result.setFontWeight(QFont.Weight.Bold if Style.BOLD in styles else QFont.Weight.Normal)
        result.setFontItalic(Style.ITALIC in styles)
        result.setFontUnderline(Style.UNDERLINE in styles)
        result.setFontStrikeOut(Style.STRIKE in styles)
        if Style.RAISED in styles:
            result.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignSuperScript)
        if Style.LOWERED in styles:
            result.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignSubScript)
        if colour or self.role in FURNITURE:
            result.setForeground(QColor(colour) if colour else _GREY)
        return result


def fitting_size(texts: list[str], width: int) -> int:
    """The largest size in points, within reason, at which none of the texts wraps."""
    largest = _FITTED_SIZES[-1]
    metrics, longest = QFontMetricsF(text_font(largest)), sorted(texts, key=len)[-8:]
    widest = max(map(metrics.horizontalAdvance, longest), default=0) + 3 * largest
    return min(max(int(largest * width / widest), _FITTED_SIZES[0]), largest)


@lru_cache(maxsize=16)
def fitting_columns(
    words: tuple[str, ...], printed: tuple[int, ...], size: int, width: int
) -> tuple[int, tuple[int, ...]]:
    """A table's size in points, and its columns' widths: room for the longest word of each.

    What is left over is shared as in the print.
    """
    metrics, padding = QFontMetricsF(text_font(size)), 2 * CELL_PADDING + 6
    needs = [max(metrics.horizontalAdvance(word), size) for word in words]
    room = max(width - padding * len(words), len(words))
    fitted = min(size, max(int(size * room / sum(needs)), _SMALLEST_IN_CELL))
    scale = min(fitted / size, room / sum(needs))
    spare = (room - sum(needs) * scale) / sum(printed)
    pairs = zip(needs, printed, strict=True)
    return fitted, tuple(int(need * scale + spare * share) + padding for need, share in pairs)


def _tab_stops(text: str, size: int, middle: float) -> tuple[float, ...]:
    """Tab stops that give each tab some width. Qt's own may fall just where the text ends."""
    metrics, step = QFontMetricsF(text_font(size)), size * 2
    parts, stops, reached = text.split("\t"), [], 0.0
    ends = [len("\t".join(parts[: count + 1])) for count in range(len(parts) - 1)]
    central = min(ends, key=lambda end: abs(2 * end - len(text)))
    for part, end in zip(parts, ends, strict=False):
        least = reached + metrics.horizontalAdvance(part) + size * 3
        reached = max(math.ceil(least / step) * step, middle + size if end == central else 0)
        stops.append(reached)
    return tuple(stops)
