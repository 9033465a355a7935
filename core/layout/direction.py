"""Sets the direction of tables and rows of figures by the script round them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from mirqam.core.arabic.alphabet import is_arabic_letter
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.geometry import Box
from mirqam.core.layout.joining import joined
from mirqam.core.page import Line, Zone


def is_left_to_right_table(zone: Zone) -> bool:
    text = " ".join(line.text for line in zone.lines)
    return bool(zone.cells) and is_left_to_right(text) and not any(map(is_arabic_letter, text))


def with_direction(zone: Zone) -> Zone:
    """Put the cells of a table of Latin in order from the left."""
    if not is_left_to_right_table(zone):
        return zone
    places = [(cell.row, -cell.column) for cell in zone.cells]
    lines = sorted(zone.lines, key=lambda line: places[line.cell or 0])
    return replace(zone, lines=tuple(lines))


def with_figures_turned(zone: Zone, lines: Sequence[Line]) -> Zone:
    """Give each row of figures the direction of the nearest of these `lines`."""
    return replace(zone, lines=tuple(_as_its_labels(line, lines) for line in zone.lines))


def _as_its_labels(line: Line, others: Sequence[Line]) -> Line:
    """Turn a row of Western figures to run from the right, if the nearest words do."""
    if line.cell is not None or _has_letters(line) or not is_left_to_right(line.text):
        return line
    gaps = groupby(line.chars, lambda c: c.text.isspace() and c.box.width > line.box.height)
    parts = [list(part) for _, part in gaps]
    if len(parts) == 1:
        return line
    labels = (n for n in others if _share_columns(n.box, line.box) and _has_letters(n))
    nearest = min(labels, key=lambda n: abs(n.box.centre[1] - line.box.centre[1]), default=None)
    if nearest is None or is_left_to_right(nearest.text):
        return line
    chars = tuple(joined(parts[::-1], left_to_right=False))
    return replace(line, chars=chars, read="".join(char.text for char in chars))


def _has_letters(line: Line) -> bool:
    return any(char.text.isalpha() for char in line.chars)


def _share_columns(first: Box, second: Box) -> bool:
    return first.left < second.right and second.left < first.right
