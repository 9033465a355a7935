"""Splits a segment that was detected across the gutter between two columns."""

import numpy as np

from mirqam.core.image import Reals
from mirqam.core.recognition.segments import Segment, split_at, wide_spaces

# In line heights.
NARROWEST_GUTTER = 0.42
WITNESS_REACH = 5  # Up and down.
EDGE_SLACK = 0.5
RAGGED_GUTTER = 1  # At so wide a gutter, the lines near it need not end flush.

FEWEST_WITNESSES = 2  # Lines over or under a space that end at it.


def split_at_gutters(segments: list[Segment]) -> list[Segment]:
    """Split segments at gutters. It repeats, since each split is evidence for the next line's."""
    while len(parted := _parted_once(segments)) > len(segments):
        segments = parted
    return segments


def _parted_once(segments: list[Segment]) -> list[Segment]:
    places = np.reshape([segment.place for segment in segments if segment.track], (-1, 4)).astype(
        float
    )
    spaces = (
        space.moved(segment.place.left - segment.box.left, segment.place.top - segment.box.top)
        for segment in segments
        for space in wide_spaces(segment, NARROWEST_GUTTER)
    )
    gaps, parted = np.reshape(list(spaces), (-1, 4)).astype(float), []
    for segment in segments:
        shift = segment.place.left - segment.box.left
        own = wide_spaces(segment, NARROWEST_GUTTER)
        witnesses = (_near(segment, places), _near(segment, gaps)) if own else ()
        for space in own:
            if _is_gutter(space.left + shift, space.right + shift, segment, *witnesses):
                right, segment = split_at(segment, space)
                parted.append(right)
        parted.append(segment)
    return parted


def _is_gutter(start: int, end: int, segment: Segment, places: Reals, gaps: Reals) -> bool:
    (left, right), (gap_left, gap_right) = places, gaps
    slack, middle = EDGE_SLACK * segment.height, (start + end) / 2
    ending = max(np.sum(np.abs(right - start) < slack), np.sum(np.abs(left - end) < slack))
    crossing = np.sum((left < middle) & (right > middle))
    if end - start > RAGGED_GUTTER * segment.height and crossing <= 1:  # A heading may cross it.
        own = (right > segment.place.left) & (left < segment.place.right)
        ending = max(ending, min(np.sum(own & (right < middle)), np.sum(own & (left > middle))))
    crossing -= (gapped := np.sum((gap_left < middle) & (gap_right > middle)))
    ending += gapped // 2  # Spaces may line up by chance, so they count for less.
    return bool(ending >= FEWEST_WITNESSES and ending > 2 * crossing)


def _near(segment: Segment, boxes: Reals) -> Reals:
    """The left and the right edges of the boxes in the lines over and under a segment."""
    steps = np.abs((boxes[:, 1] + boxes[:, 3]) / 2 - segment.place.centre[1]) / segment.height
    return np.asarray(boxes[(steps > 0.5) & (steps < WITNESS_REACH), ::2].T)
