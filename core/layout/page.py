"""Makes the zones of a page, or the lines of a drawn zone, from what was read there."""

from collections.abc import Sequence
from dataclasses import replace

from mirqam.core.detection.cutting import cut_box
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import Detections
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.layout.empty_cells import with_cells_filled
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import Row, find_rows
from mirqam.core.layout.turned import Sideways, as_they_lie, moved, sideways_areas, turns_of
from mirqam.core.layout.zones import fill_zone, find_zones
from mirqam.core.page import Line, Page, PageSettings, PageType, Zone, ZoneKind
from mirqam.core.recognition.forms import with_form_marks
from mirqam.core.recognition.junk import text_and_pictures
from mirqam.core.recognition.reading import read_line_image, read_segments
from mirqam.core.recognition.rereading import read_letters
from mirqam.core.recognition.segments import Segment


def lay_out_page(
    image: PageImage,
    page: Page,
    segments: list[Segment],
    detections: Detections,
    engine: Recogniser,
) -> Page:
    """Find the page's zones."""
    if page.settings.page_type is PageType.LINE:
        return with_lines(page, _longest_line(image, segments, engine))
    sideways = sideways_areas(segments, detections, image.box)
    segments = [s for s in segments if not any(a.box.contains(*s.box.centre) for a in sideways)]
    zones = _zones(image, page.settings, segments, detections, engine, sideways)
    for area in sideways:
        upright, settings = area.upright(image), replace(page.settings, page_type=PageType.TABLE)
        own = _zones(upright, settings, *_read(upright, engine), engine)
        at = next((n for n, zone in enumerate(zones) if zone.box == area.box), len(zones))
        zones[at : at + 1] = [moved(zone, upright, image, area.quarter_turns) for zone in own]
    return replace(page, zones=tuple(zones))


def _zones(
    image: PageImage,
    settings: PageSettings,
    segments: list[Segment],
    found: Detections,
    engine: Recogniser,
    sideways: Sequence[Sideways] = (),
) -> list[Zone]:
    """Find the zones. A picture holds the place in the order for each sideways area."""
    text, found = text_and_pictures(image, segments, found, settings.page_type is PageType.PHOTO)
    for area in sideways:
        found = area.as_picture(found)
    zones = find_zones(text, found, image.box, settings, engine.name)
    return [with_cells_filled(image, zone, engine, zones) for zone in zones]


def _read(
    image: PageImage, engine: Recogniser, zone: Zone | None = None
) -> tuple[list[Segment], Detections]:
    found = image.detect(zone)
    segments = list(read_segments(image, found, engine))
    return with_form_marks(image, segments, found, zone), found


def lay_out_zone(
    image: PageImage,
    zone: Zone,
    segments: list[Segment],
    detections: Detections,
    engine: Recogniser,
) -> Zone:
    """Give a drawn zone its lines. Whatever the user has drawn round is kept, junk or not."""
    box, segments = zone.box.clipped(image.box), [segment for segment in segments if segment.chars]
    if zone.kind in (ZoneKind.PICTURE, ZoneKind.IGNORE) or not box.area:
        return replace(zone, lines=())
    if zone.kind is ZoneKind.LETTERS:
        return replace(zone, lines=read_letters(image, box, engine))
    if zone.kind is ZoneKind.TEXT and not any(segment.track for segment in segments):
        return replace(zone, lines=tuple(_whole_box(image, box, engine)))
    if zone.kind is ZoneKind.TABLE and (turns := turns_of(segments)):
        room = box.grown(round(detections.line_height)).clipped(image.box)
        upright = Sideways(room, turns).upright(image)
        own = moved(replace(zone, lines=()), image, upright, -turns)
        own = replace(own, cells=as_they_lie(own.cells))
        own = _filled(upright, own, *_read(upright, engine, own), engine)
        return moved(own, upright, image, turns)
    return _filled(image, zone, segments, detections, engine)


def _filled(
    image: PageImage, zone: Zone, segments: list[Segment], found: Detections, engine: Recogniser
) -> Zone:
    zone = fill_zone(zone, [s for s in segments if s.chars], found, image.box, engine.name)
    return with_cells_filled(image, zone, engine)


def with_lines(page: Page, lines: list[Line]) -> Page:
    """The page with these lines as its one zone. With no lines it stays as it is."""
    if not lines:
        return page
    zone = Zone(ZoneKind.TEXT, Box.around(line.box for line in lines), tuple(lines))
    return replace(page, zones=(zone,))


def _longest_line(image: PageImage, segments: list[Segment], engine: Recogniser) -> list[Line]:
    rows = find_rows(segment for segment in segments if segment.chars and segment.track)
    if not rows:
        return _whole_box(image, image.box, engine)
    longest = max(rows, key=lambda row: sum(segment.box.area for segment in row.segments))
    return [line_of(longest, engine.name, starts_paragraph=True)]


def _whole_box(image: PageImage, box: Box, engine: Recogniser) -> list[Line]:
    """Read a box as one line, where the detector found none."""
    segment = read_line_image(image, cut_box(image, box), engine)
    return [line_of(Row((segment,)), engine.name, True)] if segment.chars else []
