"""What hOCR, ALTO, PAGE and JSON share: a page as nested regions, their places in the source
image, and XML helpers.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.page import baseline_of, cell_lines, paragraph_lines
from mirqam.core.export.options import language_of
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Cell, Line, Origin, Word, Zone, ZoneKind

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def child(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    element = SubElement(parent, tag, {name: str(value) for name, value in attributes.items()})
    element.text = text
    return element


def serialised(element: Element) -> bytes:
    indent(element, " ")
    return f"{tostring(element, 'unicode')}\n".encode()


def outlines(frame: Frame, boxes: Sequence[Box]) -> NDArray[np.int64]:
    """The boxes' corners in the source: boxes × 4 × (x, y), clockwise from the top left."""
    corners = np.array(boxes, float).reshape(-1, 4)[:, [0, 1, 2, 1, 2, 3, 0, 3]]
    return in_source(frame, corners.reshape(-1, 2)).reshape(-1, 4, 2)


def in_source(frame: Frame, points: ArrayLike) -> NDArray[np.int64]:
    moved = np.nan_to_num(frame.points_to_source(points))
    return np.rint(moved).clip(0, frame.source_size).astype(np.int64)


def listed(frame: Frame, points: ArrayLike) -> str:
    """The points in the source image, as "x,y x,y" for ALTO and PAGE."""
    return " ".join(f"{x},{y}" for x, y in in_source(frame, points).tolist())


def bounds(frame: Frame, boxes: Sequence[Box]) -> list[Box]:
    points = outlines(frame, boxes)
    edges = np.concatenate([points.min(axis=1), points.max(axis=1)], axis=1)
    return [Box(*box) for box in edges.tolist()]


def bound(frame: Frame, box: Box) -> Box:
    return bounds(frame, [box])[0]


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
    y = baseline_of(line, box)
    return [(box.left, y), (box.right, y)]


def confidence(word: Word, line: Line) -> float:
    """A word's confidence: that of its weakest character that the user has not confirmed."""
    doubts = (char.letter_confidence for char in word.chars if char.origin is Origin.ENGINE)
    return 1.0 if line.checked else min(max(float(min(doubts, default=1)), 0), 1)
