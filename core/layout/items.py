"""Gathers what the structure network is shown of a page: segments, pictures, tables and rules."""

from statistics import fmean
from typing import NamedTuple

from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box, share_inside
from mirqam.core.layout.features import Edges, Item, Kind, PageItems
from mirqam.core.layout.flattening import Flattening, flattened
from mirqam.core.layout.joining import with_fields_joined
from mirqam.core.layout.rows import Figure
from mirqam.core.layout.splitting import split_at_gutters
from mirqam.core.layout.tables import find_ruled_tables
from mirqam.core.page import PLAIN, PageType, Style, ZoneKind
from mirqam.core.recognition.segments import Segment, wide_spaces

# In line heights.
AT_EDGE = 0.5
WIDEST_BORDER = 6
TABLE_EDGE = 0.5  # Rules so near a ruled table are its own.

MIDDLE = 0.12  # How far a caesura may be from the middle, against the width of its verse.


class Contents(NamedTuple):
    """What is on a page, or in a drawn zone, with its place on the flattened page."""

    things: list[Segment | Figure]
    leaders: list[Segment]
    flattening: Flattening

    def described(self, page_type: PageType, place: Box | None = None) -> PageItems:
        """The network's input, with an item for each of `things`."""
        flat, reach = self.flattening, round(TABLE_EDGE * self.flattening.size)
        tables = [t.place.grown(reach) for t in self.things if isinstance(t, Figure) and t.cells]

        def outside(rules: list[Box]) -> list[Edges]:
            return [r for r in rules if not any(table.contains(*r.centre) for table in tables)]

        return PageItems(
            list(map(_item_of, self.things)),
            place or flat.page,
            page_type,
            outside(flat.across),
            outside(flat.down),
            outside(flat.underlines),
            [leader.place for leader in self.leaders],
        )


def contents_of(
    segments: list[Segment], detections: Detections, page: Box, figures: bool = True
) -> Contents:
    """Flatten the page. With `figures`, pictures and ruled tables become things too."""
    segments, detections = with_fields_joined(segments, detections)
    flattening, segments = flattened(segments, detections, page)
    segments = split_at_gutters(segments)
    tables = find_ruled_tables(segments, flattening) if figures else []
    taken = {segment for table in tables for row in table.rows for segment in row.segments}
    segments = [segment for segment in segments if segment not in taken]
    pictures = [
        Figure(ZoneKind.PICTURE, box, box.moved(*flattening.shift_at(box)))
        for box in (detections.pictures if figures else ())
        if not _is_border(box, flattening) and all(share_inside(box, t.box) < 0.5 for t in tables)
    ]
    things: list[Segment | Figure] = [
        *tables,
        *pictures,
        *(segment for segment in segments if segment.track),
    ]
    return Contents(things, [segment for segment in segments if not segment.track], flattening)


def _is_border(box: Box, flattening: Flattening) -> bool:
    """Whether a picture is the edge of a book or a corner of the desk."""
    inner = flattening.page.grown(-round(AT_EDGE * flattening.size))
    thin = min(box.width, box.height) < WIDEST_BORDER * flattening.size
    return box.clipped(inner) != box and thin


def _item_of(thing: Segment | Figure) -> Item:
    if isinstance(thing, Figure):
        return Item(thing.place, Kind.TABLE if thing.cells else Kind.PICTURE)
    kind = Kind.TURNED if thing.track and thing.track.quarter_turns else Kind.TEXT
    confidence = sum(char.confidence for char in thing.chars) / max(len(thing.chars), 1)
    box, spaces = thing.box, wide_spaces(thing, 0)
    middle = (s.width for s in spaces if abs(s.centre[0] - box.centre[0]) < MIDDLE * box.width)
    looks = thing.height, thing.pen, confidence, *thing.colours
    caesura = max(middle, default=0) / thing.height
    return Item(thing.place, kind, thing.text, *looks, caesura, *_fonts(thing))


def _fonts(segment: Segment) -> tuple[float, float, float, bool]:
    """The weight of all its letters and of the first few, their underlining, and a raised start."""
    fonts = [char.font for char in segment.chars if char.text.isalnum()] or [PLAIN]
    weights = [font.weight for font in fonts]
    underlined = fmean(Style.UNDERLINE in font.styles for font in fonts)
    return fmean(weights), fmean(weights[:5]), underlined, Style.RAISED in fonts[0].styles
