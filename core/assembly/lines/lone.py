"""Guesses at the lone figures that pass for other marks: one a rule, five a ring, zero a dot."""

import re
from dataclasses import replace
from typing import NamedTuple

from mirqam.core.assembly.lines.boxed import are_neighbours
from mirqam.core.assembly.lines.cells import RINGS, ink_in
from mirqam.core.assembly.lines.junk import is_level, is_value
from mirqam.core.assembly.lines.reading import FAIR, GUESSED, LONE, TRACED, confidence_of
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import shared_width
from mirqam.core.layout.lines.strips import trace_of
from mirqam.core.layout.regions.rows import WIDE_GAP, Piece
from mirqam.core.page import Char

# In line heights.
ROOM = 0.25
SHORTEST_ONE, TALLEST_ONE = 0.35, 1.1
SMALLEST_ZERO, LARGEST_ZERO = 0.055, 0.3

SLENDER, HAIRLINE = 2.5, 9  # A stroke's height against its width.
FEWEST_STROKES = 3  # In a column to be a broken rule, or in a row to be the bars that part it.
OVER_FIGURES = 1.25  # A bar between figures is so much taller than they are.
DASH_REACH = 2.2  # In its own lengths, from a dash to the far end of the next.


class _Ink(NamedTuple):
    box: Box
    may_be_dirt: bool


def with_figures_guessed(page: CleanPage, pieces: list[Piece], strays: bool = True) -> list[Piece]:
    """Each guess is doubtful, and what may be dirt is only listed as unread.

    `strays` are the marks that stand among no figures and after no label.
    """
    sure = [p for p in pieces if confidence_of(p.chars) >= FAIR or (p.is_figure and p.chars[1:])]
    text = "".join(piece.text for piece in sure)
    western = len(re.findall("[0-9]", text)) > len(re.findall("[٠-٩]", text))
    words = [piece for piece in sure if any(map(str.isalpha, piece.text))]
    inks = {p: ink for p in pieces if _is_doubtful_mark(p, sure) and (ink := _ink_of(page, p))}
    guesses = {p: _guess(p, ink.box, sure, western) for p, ink in inks.items()}
    strokes = [char.box for char in guesses.values() if char and char.text in "1١"]

    def guessed(piece: Piece) -> Piece:
        if not (char := guesses.get(piece)):
            return piece
        figure = replace(piece, chars=(char,), box=char.box, place=char.box)
        if _is_bar(figure, strokes, sure):
            return piece
        if len(pieces) > 1 and inks[piece].may_be_dirt and not _is_among_boxes(piece, sure):
            likely = piece.sureness >= TRACED or is_value(figure, sure)
            listed = likely and is_level(figure, words)
            return replace(piece, shed=(char.box,)) if listed else piece
        wanted = is_value(figure, sure) or (strays and not _is_dash(page, figure, strokes, words))
        return figure if wanted else piece

    return list(map(guessed, pieces))


def _is_doubtful_mark(piece: Piece, sure: list[Piece]) -> bool:
    if not piece.track or piece.track.quarter_turns or piece.is_figure:
        return False
    if trace_of(piece.track).length >= LONE * piece.height:
        return False
    if piece.text in RINGS:  # However sure, it is no bullet in a number or with nothing beside it.
        others = [other for other in sure if other is not piece]
        if _is_among_boxes(piece, others) or not is_level(piece, others):
            return True
    return confidence_of(piece.chars) < FAIR


def _is_among_boxes(piece: Piece, others: list[Piece]) -> bool:
    return piece.boxed and any(o.is_figure and are_neighbours(piece, o) for o in others)


def _ink_of(page: CleanPage, piece: Piece) -> _Ink | None:
    """The zero of a light typeface is no larger than a speck, and is seldom traced surely."""
    assert piece.track
    room = trace_of(piece.track).box.grown(round(ROOM * piece.height))
    if box := ink_in(page, room, piece.height):
        return _Ink(box, may_be_dirt=piece.sureness < TRACED)
    speck = ink_in(page, room, piece.height, SMALLEST_ZERO)
    return _Ink(speck, may_be_dirt=True) if speck else None


def _guess(piece: Piece, ink: Box, others: list[Piece], western: bool) -> Char | None:
    size = piece.height
    if max(SLENDER * ink.width, SHORTEST_ONE * size) < ink.height < TALLEST_ONE * size:
        return Char("1" if western else "١", ink, GUESSED)
    if _is_bullet(piece, others) and not _is_among_boxes(piece, others):
        return None
    if piece.text in RINGS or piece.text == "ه":
        return Char("0" if western else "٥", ink, GUESSED)
    dot = max(ink.width, ink.height) < LARGEST_ZERO * size
    return Char("٠", ink, GUESSED) if dot and not western else None


def _is_bar(mark: Piece, strokes: list[Box], others: list[Piece]) -> bool:
    box = mark.box
    many = sum(stroke.top < box.centre[1] < stroke.bottom for stroke in strokes) >= FEWEST_STROKES
    row = [other for other in others if is_level(mark, [other])]
    between = len({other.box.left < box.left for other in row}) == 2
    # Five and zero are shorter than one.
    figures = (other for other in row if other.is_figure and other.text.strip("٠٥"))
    taller = box.height > OVER_FIGURES * max((f.box.height for f in figures), default=box.height)
    return (taller and (many or between)) or (many and box.height > HAIRLINE * box.width)


def _is_dash(page: CleanPage, mark: Piece, strokes: list[Box], words: list[Piece]) -> bool:
    """The ones in a form make a column too, but stand further apart, or each beside its label."""
    box = mark.box
    column = [stroke for stroke in strokes if shared_width(box, stroke) > 0]
    if len(column) < FEWEST_STROKES or all(is_level(replace(mark, box=b), words) for b in column):
        return False
    reach, band = round(DASH_REACH * box.height), box.grown(round(ROOM * mark.height))
    band = band._replace(top=box.top - reach, bottom=box.bottom + reach)
    ink = ink_in(page, band, mark.height)
    return ink is not None and ink.height > 2 * box.height


def _is_bullet(mark: Piece, others: list[Piece]) -> bool:
    near = mark.box.grown(round(WIDE_GAP * mark.height))
    return is_level(mark, [o for o in others if o is not mark and o.box.clipped(near).area])
