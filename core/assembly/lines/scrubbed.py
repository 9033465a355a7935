"""Gets back the pale words, such as links, that went when their line was scrubbed."""

from dataclasses import replace

from mirqam.core.assembly.lines.junk import word_share
from mirqam.core.assembly.lines.parting import parted_at, wide_spaces
from mirqam.core.assembly.lines.reading import FAIR, PLAUSIBLE, confidence_of, read_piece
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box, Track
from mirqam.core.layout.boxes import shared_width
from mirqam.core.layout.lines.strips import part_of, trace_of
from mirqam.core.layout.regions.rows import Piece

# In line heights.
ROOM = 0.3  # Clear of the letters on either side, since a line is cut with room at its ends.
NARROWEST = 1.2  # With that room.


def with_pale_words(page: CleanPage, piece: Piece, engine: Recogniser) -> list[Piece]:
    """Each is read alone, where it is the only ink. A doubtful one is listed as unread."""
    if not piece.track or not piece.track.scrubbed or not piece.chars:
        return [piece]
    track, room, pieces = piece.track._replace(scrubbed=False), ROOM * piece.height, list[Piece]()
    for blank in _blanks(piece, track):
        word = read_piece(page, part_of(track, blank.left + room, blank.right - room), engine)
        if word_share(word.text) <= 0.5 or word.text in _text_round(blank, piece):
            continue
        if all(char.confidence >= FAIR for char in word.chars):
            shed = tuple(box for box in piece.shed if shared_width(box, word.box) <= 0)
            right, piece = parted_at(replace(piece, shed=shed), blank)
            pieces += [right, replace(word, sureness=piece.sureness)]
        elif confidence_of(word.chars) > PLAUSIBLE:
            piece = replace(piece, shed=(*piece.shed, word.box))
    return [part for part in (*pieces, piece) if part.chars]


def _text_round(blank: Box, piece: Piece) -> str:
    """A word that was read may have been boxed beside its place."""
    near = blank.grown(blank.width)
    return "".join(char.text for char in piece.chars if shared_width(char.box, near) > 0)


def _blanks(piece: Piece, track: Track) -> list[Box]:
    """Where the detector saw the line go on, and nothing was read. From the right."""
    box, whole = piece.box, trace_of(track).box.grown(round(ROOM * piece.height))
    first, last = whole._replace(left=box.right), whole._replace(right=box.left)
    blanks = first, *wide_spaces(piece, NARROWEST), last
    return [blank for blank in blanks if blank.width > NARROWEST * piece.height]
