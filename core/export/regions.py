"""A page as nested regions with boxes: what hOCR, ALTO and PAGE share."""

import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.page import cell_lines, paragraph_lines
from mirqam.core.export.metadata import language_of
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Line, Origin, Word, Zone, ZoneKind

# Letters with no tail or dot below the line, in any of their forms.
_ON_THE_LINE = frozenset("اأآتثدذطظفكکگةهabcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ0123456789")
_USUAL_BASELINE = 0.7  # Down a line's box.


class Part(NamedTuple):
    """A paragraph, or a table's cell."""

    box: Box
    lines: Sequence[Line]
    cell: Cell | None = None

    @property
    def left_to_right(self) -> bool:
        return is_left_to_right(" ".join(line.text for line in self.lines))

    @property
    def language(self) -> str:
        """The part's language, supposing that it is in Arabic script."""
        return language_of("".join(line.text for line in self.lines))


def is_table(zone: Zone) -> bool:
    return zone.kind is ZoneKind.TABLE and bool(zone.cells)


def parts(zone: Zone) -> Iterator[Part]:
    if is_table(zone):
        for cell, lines in zip(zone.cells, cell_lines(zone), strict=True):
            yield Part(Box.around([cell.box, *map(line_box, lines)]), lines, cell)
    else:
        for lines in paragraph_lines(zone):
            yield Part(Box.around(map(line_box, lines)), lines)


def zone_box(zone: Zone) -> Box:
    """The zone's box, grown to hold its lines: these formats want boxes to nest."""
    return Box.around([zone.box, *(part.box for part in parts(zone))])


def line_box(line: Line) -> Box:
    return Box.around([line.box, *(char.box for char in line.chars)])


def words(line: Line) -> list[Word]:
    """The line's words. A number in groups, joined by no-break spaces, is one word."""
    spans = (word.span() for word in re.finditer(r"\S+(?:\u00a0+\S+)*", line.text))
    return [Word(start, end, line.chars[start:end]) for start, end in spans]


def baseline(line: Line) -> list[tuple[float, float]]:
    """The ends of a line's baseline, from the left in any script, as Kraken expects."""
    box = line_box(line)
    feet = [char.box.bottom for char in line.chars if char.text in _ON_THE_LINE]
    # Some engines give every character the height of its line.
    is_told = feet and len({char.box.bottom for char in line.chars}) > 1
    y = min(median(feet), box.bottom - 1) if is_told else box.top + _USUAL_BASELINE * box.height
    return [(box.left, y), (box.right, y)]


def confidence(word: Word, line: Line) -> float:
    """A word's confidence: that of its weakest character that the user has not confirmed."""
    doubts = (char.confidence for char in word.chars if char.origin is Origin.ENGINE)
    return 1.0 if line.checked else min(max(float(min(doubts, default=1)), 0), 1)
