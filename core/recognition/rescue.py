"""Rescues what the recogniser mistakes or misses: lone figures, boxed digits, dots and pale
words.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.detection.cutting import cut_box, line_of_track, part_of
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box, BoxIndex, Track, shared_width, transposed
from mirqam.core.image import below, components
from mirqam.core.page import Char, Zone
from mirqam.core.recognition.junk import is_level, is_value, without_dots_as_zeros, word_share
from mirqam.core.recognition.reading import (
    FAIR,
    GUESSED,
    LONE,
    PLAUSIBLE,
    TRACED,
    confidence_of,
    leader_segments,
    read_segments,
    read_track,
)
from mirqam.core.recognition.segments import WIDE_GAP, Segment, split_at, wide_spaces

# In line heights.
ROOM = 0.25
SHORTEST_ONE, TALLEST_ONE = 0.35, 1.1
SMALLEST_ZERO, LARGEST_ZERO = 0.055, 0.3

SLENDER, HAIRLINE = 2.5, 9  # A stroke's height against its width.
FEWEST_STROKES = 3  # In a column to be a broken rule, or in a row to be the bars that part it.
OVER_FIGURES = 1.25  # A bar between figures is so much taller than they are.
DASH_REACH = 2.2  # In its own lengths, from a dash to the far end of the next.

# In line heights.
WORD_ROOM = 0.3  # Clear of the letters on either side, since a line is cut with room at its ends.
NARROWEST = 1.2  # With that room.


class _Ink(NamedTuple):
    box: Box
    may_be_dirt: bool


def with_figures_guessed(
    page: PageImage, segments: list[Segment], strays: bool = True
) -> list[Segment]:
    """Guess which lone marks are ١, ٥ or ٠. Each guess is doubtful, and likely dirt is only listed.

    `strays` allows marks that stand among no figures and after no label.
    """
    sure = [p for p in segments if confidence_of(p.chars) >= FAIR or (p.is_figure and p.chars[1:])]
    text = "".join(segment.text for segment in sure)
    western = len(re.findall("[0-9]", text)) > len(re.findall("[٠-٩]", text))
    words = [segment for segment in sure if any(map(str.isalpha, segment.text))]
    inks = {p: ink for p in segments if _is_doubtful_mark(p, sure) and (ink := _ink_of(page, p))}
    guesses = {p: _guess(p, ink.box, sure, western) for p, ink in inks.items()}
    strokes = [char.box for char in guesses.values() if char and char.text in "1١"]

    def guessed(segment: Segment) -> Segment:
        if not (char := guesses.get(segment)):
            return segment
        figure = replace(segment, chars=(char,), box=char.box, place=char.box)
        if _is_bar(figure, strokes, sure):
            return segment
        if len(segments) > 1 and inks[segment].may_be_dirt and not _is_among_boxes(segment, sure):
            likely = segment.sureness >= TRACED or is_value(figure, sure)
            listed = likely and is_level(figure, words)
            return replace(segment, shed=(char.box,)) if listed else segment
        wanted = is_value(figure, sure) or (strays and not _is_dash(page, figure, strokes, words))
        return figure if wanted else segment

    return list(map(guessed, segments))


def _is_doubtful_mark(segment: Segment, sure: list[Segment]) -> bool:
    if not segment.track or segment.track.quarter_turns or segment.is_figure:
        return False
    if line_of_track(segment.track).length >= LONE * segment.height:
        return False
    if (
        segment.text in RINGS
    ):  # However sure, it is no bullet in a number or with nothing beside it.
        others = [other for other in sure if other is not segment]
        if _is_among_boxes(segment, others) or not is_level(segment, others):
            return True
    return confidence_of(segment.chars) < FAIR


def _is_among_boxes(segment: Segment, others: list[Segment]) -> bool:
    return segment.boxed and any(o.is_figure and are_neighbours(segment, o) for o in others)


def _ink_of(page: PageImage, segment: Segment) -> _Ink | None:
    """Find a lone mark's ink. The zero of a light typeface is no larger than a speck."""
    assert segment.track
    room = line_of_track(segment.track).box.grown(round(ROOM * segment.height))
    if box := ink_in(page, room, segment.height):
        return _Ink(box, may_be_dirt=segment.sureness < TRACED)
    speck = ink_in(page, room, segment.height, SMALLEST_ZERO)
    return _Ink(speck, may_be_dirt=True) if speck else None


def _guess(segment: Segment, ink: Box, others: list[Segment], western: bool) -> Char | None:
    size = segment.height
    if max(SLENDER * ink.width, SHORTEST_ONE * size) < ink.height < TALLEST_ONE * size:
        return Char("1" if western else "١", ink, GUESSED)
    if _is_bullet(segment, others) and not _is_among_boxes(segment, others):
        return None
    if segment.text in RINGS or segment.text == "ه":
        return Char("0" if western else "٥", ink, GUESSED)
    dot = max(ink.width, ink.height) < LARGEST_ZERO * size
    return Char("٠", ink, GUESSED) if dot and not western else None


def _is_bar(mark: Segment, strokes: list[Box], others: list[Segment]) -> bool:
    box = mark.box
    many = sum(stroke.top < box.centre[1] < stroke.bottom for stroke in strokes) >= FEWEST_STROKES
    row = [other for other in others if is_level(mark, [other])]
    between = len({other.box.left < box.left for other in row}) == 2
    # Five and zero are shorter than one.
    figures = (other for other in row if other.is_figure and other.text.strip("٠٥"))
    taller = box.height > OVER_FIGURES * max((f.box.height for f in figures), default=box.height)
    return (taller and (many or between)) or (many and box.height > HAIRLINE * box.width)


def _is_dash(page: PageImage, mark: Segment, strokes: list[Box], words: list[Segment]) -> bool:
    """Whether a stroke is a part of a dashed rule, and not a one in a form."""
    box = mark.box
    column = [stroke for stroke in strokes if shared_width(box, stroke) > 0]
    if len(column) < FEWEST_STROKES or all(is_level(replace(mark, box=b), words) for b in column):
        return False
    reach, band = round(DASH_REACH * box.height), box.grown(round(ROOM * mark.height))
    band = band._replace(top=box.top - reach, bottom=box.bottom + reach)
    ink = ink_in(page, band, mark.height)
    return ink is not None and ink.height > 2 * box.height


def _is_bullet(mark: Segment, others: list[Segment]) -> bool:
    near = mark.box.grown(round(WIDE_GAP * mark.height))
    return is_level(mark, [o for o in others if o is not mark and o.box.clipped(near).area])


# In line heights.
WIDEST_BOX = 2.5
WIDEST_LONE_BOX = 3.7  # In a single row, whose sides are no taller than this either.


def with_boxes_noted(segments: list[Segment], rules: list[DetectedLine]) -> list[Segment]:
    """Mark as boxed each single sign that stands alone between two close vertical `rules`."""
    rule_index = BoxIndex(transposed(rule.box) for rule in rules)
    segment_index = BoxIndex(segment.box for segment in segments)

    def is_boxed(segment: Segment) -> bool:
        x, y = segment.box.centre
        reach = segment.box.grown(round(WIDEST_LONE_BOX * segment.height) + 1)
        near = (rules[index] for index in rule_index.touching(reach))
        walls = {rule.level_at(y): rule.length for rule in near if rule.left < y < rule.right}
        left = max((wall for wall in walls if wall < x), default=None)
        right = min((wall for wall in walls if wall > x), default=None)
        if left is None or right is None:
            return False
        lone = max(walls[left], walls[right]) < WIDEST_LONE_BOX * segment.height
        if right - left > (WIDEST_LONE_BOX if lone else WIDEST_BOX) * segment.height:
            return False
        box = segment.box._replace(left=round(left), right=round(right))
        others = (segments[index] for index in segment_index.touching(box))
        return not any(box.contains(*p.box.centre) for p in others if p.chars and p is not segment)

    return [replace(p, boxed=True) if len(p.chars) < 2 and is_boxed(p) else p for p in segments]


def are_neighbours(first: Segment, second: Segment) -> bool:
    (x, y), (other_x, other_y) = first.box.centre, second.box.centre
    size = max(first.height, second.height)
    near = abs(x - other_x) < WIDEST_BOX * size and abs(y - other_y) < size / 2
    return first.boxed and second.boxed and near


SMALLEST_MARK = 0.09  # The side of a square of its area. Most dirt is smaller.
LEAST_CONTRAST = 70
INDIC_TWINS = dict.fromkeys("اIl|1", "١") | dict.fromkeys(".•·◆", "٠")
RINGS = frozenset("○◦oO")
TWINS = RINGS.union(INDIC_TWINS, "ه")  # What a lone figure may be read as.


def ink_in(page: PageImage, box: Box, size: float, smallest: float = SMALLEST_MARK) -> Box | None:
    """The box round the marks that lie wholly inside `box`, if there are any."""
    box = box.clipped(page.box)
    if min(box.width, box.height) < size / 2:
        return None
    grey = cut_box(page, box).image
    darkest = cv2.minMaxLoc(cv2.blur(grey, (3, 3)))[0]
    if 255 - darkest < LEAST_CONTRAST:
        return None
    left, top, width, height, area = components(below(grey, (255 + darkest) / 2))[1][1:].T
    edges = np.stack([left, top, left + width, top + height], axis=1)
    inside = (edges[:, :2] > 0).all(axis=1) & (edges[:, 2:] < (box.width, box.height)).all(axis=1)
    marks = [Box(*edge) for edge in edges[inside & (area > (smallest * size) ** 2)].tolist()]
    return Box.around(marks).moved(box.left, box.top) if marks else None


def with_pale_words(page: PageImage, segment: Segment, engine: Recogniser) -> list[Segment]:
    """Read again, each alone, the pale words that scrubbing took off a line."""
    if not segment.track or not segment.track.scrubbed or not segment.chars:
        return [segment]
    track, room, segments = (
        segment.track._replace(scrubbed=False),
        WORD_ROOM * segment.height,
        list[Segment](),
    )
    for blank in _blanks(segment, track):
        word = read_track(page, part_of(track, blank.left + room, blank.right - room), engine)
        if word_share(word.text) <= 0.5 or word.text in _text_round(blank, segment):
            continue
        if all(char.confidence >= FAIR for char in word.chars):
            shed = tuple(box for box in segment.shed if shared_width(box, word.box) <= 0)
            right, segment = split_at(replace(segment, shed=shed), blank)
            segments += [right, replace(word, sureness=segment.sureness)]
        elif confidence_of(word.chars) > PLAUSIBLE:
            segment = replace(segment, shed=(*segment.shed, word.box))
    return [part for part in (*segments, segment) if part.chars]


def _text_round(blank: Box, segment: Segment) -> str:
    """The text near a blank, where a word that was read may have been boxed by mistake."""
    near = blank.grown(blank.width)
    return "".join(char.text for char in segment.chars if shared_width(char.box, near) > 0)


def _blanks(segment: Segment, track: Track) -> list[Box]:
    """The stretches of a detected line in which nothing was read, from the right."""
    box, whole = segment.box, line_of_track(track).box.grown(round(WORD_ROOM * segment.height))
    first, last = whole._replace(left=box.right), whole._replace(right=box.left)
    blanks = first, *wide_spaces(segment, NARROWEST), last
    return [blank for blank in blanks if blank.width > NARROWEST * segment.height]


def read_lines(image: PageImage, found: Detections, engine: Recogniser) -> Iterator[list[Segment]]:
    """Read each detected line. A pale word in one becomes a segment of its own."""
    return (with_pale_words(image, read, engine) for read in read_segments(image, found, engine))


def with_marks_mended(
    image: PageImage, segments: list[Segment], detections: Detections, drawn: Zone | None
) -> list[Segment]:
    """Mend the dots and lone figures of a page or a drawn zone, and add its leaders."""
    if drawn and drawn.cells:  # What lies between its cells is a row or column that was deleted.
        segments = [p for p in segments if any(c.box.contains(*p.box.centre) for c in drawn.cells)]
    leaders = leader_segments(detections, drawn.box.clipped(image.box) if drawn else image.box)
    segments = with_boxes_noted(
        [without_dots_as_zeros(p, leaders) for p in segments], detections.down
    )
    # No junk is taken out of a drawn zone, so a stray mark is a figure only if it is all there is.
    return with_figures_guessed(image, segments, strays=not drawn or len(segments) == 1) + leaders
