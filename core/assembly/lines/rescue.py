"""Mends the readings of dots, boxed digits and lone figures, which the recogniser mistakes."""

from mirqam.core.assembly.lines.boxed import with_boxes_noted
from mirqam.core.assembly.lines.junk import without_dots_as_zeros
from mirqam.core.assembly.lines.lone import with_figures_guessed
from mirqam.core.assembly.lines.reading import leader_pieces
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.regions.rows import Piece
from mirqam.core.page import Zone


def with_marks_mended(
    image: CleanPage, pieces: list[Piece], detections: Detections, drawn: Zone | None
) -> list[Piece]:
    """Mend the dots and lone figures of a page or a drawn zone, and add its leaders."""
    if drawn and drawn.cells:  # What lies between its cells is a row or column that was deleted.
        pieces = [p for p in pieces if any(c.box.contains(*p.box.centre) for c in drawn.cells)]
    leaders = leader_pieces(detections, drawn.box.clipped(image.box) if drawn else image.box)
    pieces = with_boxes_noted([without_dots_as_zeros(p, leaders) for p in pieces], detections.down)
    # No junk is taken out of a drawn zone, so a stray mark is a figure only if it is all there is.
    return with_figures_guessed(image, pieces, strays=not drawn or len(pieces) == 1) + leaders
