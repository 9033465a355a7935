"""Guesses at the lone figures that pass for other marks: one a rule, five a ring, zero a dot."""

import re
from dataclasses import replace

from mirqam.core.assembly.lines.cells import ink_in
from mirqam.core.assembly.lines.junk import is_level, is_value
from mirqam.core.assembly.lines.reading import FAIR, GUESSED, LONE, TRACED, confidence_of
from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import shared_width
from mirqam.core.layout.lines.strips import trace_of
from mirqam.core.layout.regions.rows import WIDE_GAP, Piece
from mirqam.core.page import Char

# In line heights.
ROOM = 0.25
SHORTEST_ONE, TALLEST_ONE = 0.35, 1.1
LARGEST_ZERO = 0.3

SLENDER, HAIRLINE = 2.5, 9  # A one's height against its width lies between these.
OVER_FIGURES = 1.25  # A bar between figures is so much taller than they are.
FEWEST_DASHES = 3  # So many strokes in a column are a broken rule, unless they stand as values do.
RINGS = frozenset("○◦oOه")


def with_figures_guessed(page: CleanPage, pieces: list[Piece], strays: bool = True) -> list[Piece]:
    """Each guess is doubtful. `strays` are those that stand among no figures and after no label."""
    sure = [piece for piece in pieces if confidence_of(piece.chars) >= FAIR]
    text = "".join(piece.text for piece in sure)
    western = len(re.findall("[0-9]", text)) > len(re.findall("[٠-٩]", text))
    guesses = {p: _guess(page, p, sure, western) for p in pieces if _is_doubtful_mark(p)}
    ones = [char.box for char in guesses.values() if char and char.text in "1١"]

    def guessed(piece: Piece) -> Piece:
        if not (char := guesses.get(piece)):
            return piece
        figure = replace(piece, chars=(char,), box=char.box, place=char.box)
        dashed = sum(shared_width(char.box, one) > 0 for one in ones) >= FEWEST_DASHES
        return figure if is_value(figure, sure) or (strays and not dashed) else piece

    return list(map(guessed, pieces))


def _is_doubtful_mark(piece: Piece) -> bool:
    if not piece.track or piece.track.quarter_turns or piece.sureness < TRACED:
        return False
    short = trace_of(piece.track).length < LONE * piece.height
    return short and confidence_of(piece.chars) < FAIR and not piece.is_figure


def _guess(page: CleanPage, piece: Piece, others: list[Piece], western: bool) -> Char | None:
    assert piece.track
    size = piece.height
    ink = ink_in(page, trace_of(piece.track).box.grown(round(ROOM * size)), size)
    if ink is None:
        return None
    if max(SLENDER * ink.width, SHORTEST_ONE * size) < ink.height < TALLEST_ONE * size:
        bar = _is_bar(ink, [o for o in others if o.is_figure and is_level(piece, [o])])
        return None if bar else Char("1" if western else "١", ink, GUESSED)
    if _is_bullet(piece, others):
        return None
    if piece.text in RINGS:
        return Char("0" if western else "٥", ink, GUESSED)
    dot = max(ink.width, ink.height) < LARGEST_ZERO * size
    return Char("٠", ink, GUESSED) if dot and not western else None


def _is_bar(stroke: Box, figures: list[Piece]) -> bool:
    tallest = max((figure.box.height for figure in figures), default=stroke.height)
    return stroke.height > min(HAIRLINE * stroke.width, OVER_FIGURES * tallest)


def _is_bullet(piece: Piece, others: list[Piece]) -> bool:
    near = piece.box.grown(round(WIDE_GAP * piece.height))
    return is_level(piece, [other for other in others if other.box.clipped(near).area])
