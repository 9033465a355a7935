"""Makes the zones of a page, or the lines of a drawn zone, from what was read there."""

from dataclasses import replace

from mirqam.core.detection.cutting import cut_box
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import Detections
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.layout.empty_cells import with_cells_filled
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import Row, find_rows
from mirqam.core.layout.zones import fill_zone, find_zones
from mirqam.core.page import Line, Page, PageType, Zone, ZoneKind
from mirqam.core.recognition.junk import text_and_pictures
from mirqam.core.recognition.reading import read_line_image
from mirqam.core.recognition.rereading import read_letters
from mirqam.core.recognition.segments import Segment
from mirqam.core.recognition.unread import looking_like_text


def lay_out_page(
    image: PageImage,
    page: Page,
    segments: list[Segment],
    detections: Detections,
    engine: Recogniser,
) -> Page:
    """Find the page's zones. Its `unread` lists all that looks like text, for `with_unread`."""
    page = replace(page, unread=tuple(looking_like_text(segments)))
    if (page_type := page.settings.page_type) is PageType.LINE:
        return with_lines(page, _longest_line(image, segments, engine))
    text, detections = text_and_pictures(image, segments, detections, page_type is PageType.PHOTO)
    zones = find_zones(text, detections, image.box, page.settings, engine.name)
    return replace(page, zones=tuple(with_cells_filled(image, zone, engine) for zone in zones))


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
    zone = fill_zone(zone, segments, detections, image.box, engine.name)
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
