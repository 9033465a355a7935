"""Guesses at the lone figures that pass for other marks: one a rule, five a ring, zero a dot."""

import re
from dataclasses import replace

from mirqam.core.assembly.lines.cells import RINGS, ink_in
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

SLENDER, HAIRLINE = 2.5, 9  # A stroke's height against its width.
FEWEST_STROKES = 3  # In a column to be a broken rule, or in a row to be the bars that part it.
OVER_FIGURES = 1.25  # A bar between figures is so much taller than they are.
DASH_REACH = 2.2  # In its own lengths, from a dash to the far end of the next.


def with_figures_guessed(page: CleanPage, pieces: list[Piece], strays: bool = True) -> list[Piece]:
    """Each guess is doubtful. `strays` are those that stand among no figures and after no label."""
    sure = [piece for piece in pieces if confidence_of(piece.chars) >= FAIR]
    text = "".join(piece.text for piece in sure)
    western = len(re.findall("[0-9]", text)) > len(re.findall("[٠-٩]", text))
    guesses = {p: _guess(page, p, sure, western) for p in pieces if _is_doubtful_mark(p)}
    strokes = [char.box for char in guesses.values() if char and char.text in "1١"]

    def guessed(piece: Piece) -> Piece:
        if not (char := guesses.get(piece)):
            return piece
        figure = replace(piece, chars=(char,), box=char.box, place=char.box)
        if _is_bar(figure, strokes, sure):
            return piece
        wanted = is_value(figure, sure) or (strays and not _is_dash(page, figure, strokes))
        return figure if wanted else piece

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
        return Char("1" if western else "١", ink, GUESSED)
    if _is_bullet(piece, others):
        return None
    if piece.text in RINGS or piece.text == "ه":
        return Char("0" if western else "٥", ink, GUESSED)
    dot = max(ink.width, ink.height) < LARGEST_ZERO * size
    return Char("٠", ink, GUESSED) if dot and not western else None


def _is_bar(mark: Piece, strokes: list[Box], others: list[Piece]) -> bool:
    box = mark.box
    if sum(stroke.top < box.centre[1] < stroke.bottom for stroke in strokes) < FEWEST_STROKES:
        return False
    # Five and zero are shorter than one.
    figures = (o for o in others if o.is_figure and o.text.strip("٠٥") and is_level(mark, [o]))
    tallest = max((figure.box.height for figure in figures), default=box.height)
    return box.height > min(HAIRLINE * box.width, OVER_FIGURES * tallest)


def _is_dash(page: CleanPage, mark: Piece, strokes: list[Box]) -> bool:
    """The ones in a form make a column too, but stand further apart."""
    box = mark.box
    if sum(shared_width(box, stroke) > 0 for stroke in strokes) < FEWEST_STROKES:
        return False
    reach, band = round(DASH_REACH * box.height), box.grown(round(ROOM * mark.height))
    band = band._replace(top=box.top - reach, bottom=box.bottom + reach)
    ink = ink_in(page, band, mark.height)
    return ink is not None and ink.height > 2 * box.height


def _is_bullet(piece: Piece, others: list[Piece]) -> bool:
    near = piece.box.grown(round(WIDE_GAP * piece.height))
    return is_level(piece, [other for other in others if other.box.clipped(near).area])
