"""Makes the zones of a page, or the lines of a drawn zone, from what was read there."""

from dataclasses import replace

from mirqam.core.assembly.lines.cells import with_cells_filled
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.junk import pictures_among, without_junk
from mirqam.core.assembly.lines.reading import read_strip
from mirqam.core.assembly.lines.rereading import read_letters
from mirqam.core.assembly.unread import looking_like_text
from mirqam.core.assembly.zones import fill_zone, find_zones
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.lines.strips import plain_strip
from mirqam.core.layout.page_types import HINTS
from mirqam.core.layout.regions.rows import Piece, Row, find_rows
from mirqam.core.page import Line, Page, PageType, Zone, ZoneKind


def lay_out_page(
    image: CleanPage, page: Page, pieces: list[Piece], detections: Detections, engine: Recogniser
) -> Page:
    """Find the page's zones. Its `unread` lists all that looks like text, for `with_unread`."""
    page = replace(page, unread=tuple(looking_like_text(pieces)))
    if page.settings.page_type is PageType.LINE:
        return with_lines(page, _longest_line(image, pieces, engine))
    hints, pictures = HINTS[page.settings.page_type], pictures_among(pieces, detections, image)
    text = without_junk(pieces, pictures, image, hints.clutter)
    zones = find_zones(text, replace(detections, pictures=pictures), image.box, hints, engine.name)
    return replace(page, zones=tuple(with_cells_filled(image, zone, engine) for zone in zones))


def lay_out_zone(
    image: CleanPage, zone: Zone, pieces: list[Piece], detections: Detections, engine: Recogniser
) -> Zone:
    """Give a drawn zone its lines. Whatever the user has drawn round is kept, junk or not."""
    box, pieces = zone.box.clipped(image.box), [piece for piece in pieces if piece.chars]
    if zone.kind in (ZoneKind.PICTURE, ZoneKind.IGNORE) or not box.area:
        return replace(zone, lines=())
    if zone.kind is ZoneKind.LETTERS:
        return replace(zone, lines=read_letters(image, box, engine))
    if zone.kind is ZoneKind.TEXT and not any(piece.track for piece in pieces):
        return replace(zone, lines=tuple(_whole_box(image, box, engine)))
    zone = fill_zone(zone, pieces, detections, image.box, engine.name)
    return with_cells_filled(image, zone, engine)


def with_lines(page: Page, lines: list[Line]) -> Page:
    """The page with these lines as its one zone. With no lines it stays as it is."""
    if not lines:
        return page
    zone = Zone(ZoneKind.TEXT, Box.around(line.box for line in lines), tuple(lines))
    return replace(page, zones=(zone,))


def _longest_line(image: CleanPage, pieces: list[Piece], engine: Recogniser) -> list[Line]:
    rows = find_rows(piece for piece in pieces if piece.chars and piece.track)
    if not rows:
        return _whole_box(image, image.box, engine)
    longest = max(rows, key=lambda row: sum(piece.box.area for piece in row.pieces))
    return [line_of(longest, engine.name, starts_paragraph=True)]


def _whole_box(image: CleanPage, box: Box, engine: Recogniser) -> list[Line]:
    """Read a box as one line, where the detector found none."""
    piece = read_strip(image, plain_strip(image, box), engine)
    return [line_of(Row((piece,)), engine.name, True)] if piece.chars else []
