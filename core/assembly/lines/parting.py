"""Splits a piece that was detected across the gutter between two columns."""

from dataclasses import replace

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Reals
from mirqam.core.layout.lines.strips import part_of
from mirqam.core.layout.regions.rows import Piece

# In line heights.
NARROWEST_GUTTER = 0.42
WITNESS_REACH = 5  # Up and down.
EDGE_SLACK = 0.5
RAGGED_GUTTER = 1  # At so wide a gutter, the lines near it need not end flush.

FEWEST_WITNESSES = 3  # Lines over or under a space that end at it.


def parted_at_gutters(pieces: list[Piece]) -> list[Piece]:
    """Split pieces at gutters. It repeats, since each split is evidence for the next line's."""
    while len(parted := _parted_once(pieces)) > len(pieces):
        pieces = parted
    return pieces


def _parted_once(pieces: list[Piece]) -> list[Piece]:
    places = np.reshape([piece.place for piece in pieces if piece.track], (-1, 4)).astype(float)
    spaces = (
        space.moved(piece.place.left - piece.box.left, piece.place.top - piece.box.top)
        for piece in pieces
        for space in wide_spaces(piece, NARROWEST_GUTTER)
    )
    gaps, parted = np.reshape(list(spaces), (-1, 4)).astype(float), []
    for piece in pieces:
        shift = piece.place.left - piece.box.left
        own = wide_spaces(piece, NARROWEST_GUTTER)
        witnesses = (_near(piece, places), _near(piece, gaps)) if own else ()
        for space in own:
            if _is_gutter(space.left + shift, space.right + shift, piece, *witnesses):
                right, piece = parted_at(piece, space)
                parted.append(right)
        parted.append(piece)
    return parted


def wide_spaces(piece: Piece, least: float) -> list[Box]:
    """The spaces inside a piece that are wider than `least` line heights, from the right."""
    if not piece.track or piece.track.quarter_turns:
        return []
    spaces = (c.box for c in piece.chars if c.text == " " and c.box.width > least * piece.height)
    inner = (box for box in spaces if piece.box.left < box.left and box.right < piece.box.right)
    return sorted(inner, key=lambda box: -box.left)


def parted_at(piece: Piece, space: Box) -> tuple[Piece, Piece]:
    """What lies on the right of a space, and what lies on its left."""
    return _part(piece, space.right, piece.box.right), _part(piece, piece.box.left, space.left)


def _part(piece: Piece, left: int, right: int) -> Piece:
    assert piece.track
    shift = piece.place.left - piece.box.left
    return replace(
        piece,
        chars=tuple(char for char in piece.chars if left <= char.box.centre[0] <= right),
        box=piece.box._replace(left=left, right=right),
        place=piece.place._replace(left=left + shift, right=right + shift),
        track=part_of(piece.track, left, right),
    )


def _is_gutter(start: int, end: int, piece: Piece, places: Reals, gaps: Reals) -> bool:
    (left, right), (gap_left, gap_right) = places, gaps
    slack, middle = EDGE_SLACK * piece.height, (start + end) / 2
    ending = max(np.sum(np.abs(right - start) < slack), np.sum(np.abs(left - end) < slack))
    crossing = np.sum((left < middle) & (right > middle))
    if end - start > RAGGED_GUTTER * piece.height and crossing <= 1:  # A heading may cross it.
        own = (right > piece.place.left) & (left < piece.place.right)
        ending = max(ending, min(np.sum(own & (right < middle)), np.sum(own & (left > middle))))
    crossing -= (gapped := np.sum((gap_left < middle) & (gap_right > middle)))
    ending += gapped // 2  # Spaces may line up by chance, so they count for less.
    return bool(ending >= FEWEST_WITNESSES and ending > 2 * crossing)


def _near(piece: Piece, boxes: Reals) -> Reals:
    """The left and the right edges of the boxes in the lines over and under a piece."""
    steps = np.abs((boxes[:, 1] + boxes[:, 3]) / 2 - piece.place.centre[1]) / piece.height
    return np.asarray(boxes[(steps > 0.5) & (steps < WITNESS_REACH), ::2].T)
