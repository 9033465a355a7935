"""A segment is a stretch of a line that was read in one go."""

from dataclasses import dataclass, replace
from functools import cached_property

from mirqam.core.detection.cutting import part_of
from mirqam.core.geometry import Box, Track
from mirqam.core.page import Char

Colour = tuple[float, float, float]

WIDE_GAP = 2.4  # In line heights. Such a blank in a row is written as a tab.


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch of a line that was read in one go, or a leader."""

    chars: tuple[Char, ...]
    box: Box
    place: Box  # On the plane, once the page's bends are known.
    height: float
    track: Track | None = None  # A leader has none.
    sureness: float = 1.0  # The detector's.
    contrast: float = 255.0
    pen: float = 0.0  # The thickness of its strokes.
    colours: tuple[Colour, Colour] = (0, 0, 0), (255, 255, 255)  # Of its ink and its ground.
    boxed: bool = False  # Alone between two close rules, like a digit in a form.

    @cached_property
    def text(self) -> str:
        return "".join(char.text for char in self.chars)

    @cached_property
    def is_figure(self) -> bool:
        return any(map(str.isdigit, self.text)) and not any(map(str.isalpha, self.text))


def wide_spaces(segment: Segment, least: float) -> list[Box]:
    """The spaces inside a segment that are wider than `least` line heights, from the right."""
    if not segment.track or segment.track.quarter_turns:
        return []
    spaces = (
        c.box for c in segment.chars if c.text == " " and c.box.width > least * segment.height
    )
    inner = (box for box in spaces if segment.box.left < box.left and box.right < segment.box.right)
    return sorted(inner, key=lambda box: -box.left)


def split_at(segment: Segment, space: Box) -> tuple[Segment, Segment]:
    """Part a segment at a space: what lies on its right, and what lies on its left.

    Only that space is dropped. A sign whose box lies over it goes to the nearer side.
    """
    chars = [char for char in segment.chars if not (char.text == " " and char.box == space)]
    right = tuple(char for char in chars if char.box.centre[0] >= space.centre[0])
    left = tuple(char for char in chars if char.box.centre[0] < space.centre[0])
    return (
        _part(segment, right, space.right, segment.box.right),
        _part(segment, left, segment.box.left, space.left),
    )


def _part(segment: Segment, chars: tuple[Char, ...], left: int, right: int) -> Segment:
    assert segment.track
    shift = segment.place.left - segment.box.left
    return replace(
        segment,
        chars=chars,
        box=segment.box._replace(left=left, right=right),
        place=segment.place._replace(left=left + shift, right=right + shift),
        track=part_of(segment.track, left, right),
    )
