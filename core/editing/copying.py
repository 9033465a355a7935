"""Laying one page's crop or zones on another, which keeps its own headings, verse and notes."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from mirqam.core.editing.corrections import words_outside
from mirqam.core.geometry import Box, share_inside
from mirqam.core.page import SUSPECT_BELOW, Line, Page, Role, Word, Zone, ZoneKind

_FLOWING = Role.BODY, Role.HEADING, Role.VERSE, Role.CAPTION, Role.FOOTNOTE
_INSIDE = 0.8  # Of a box, for it to lie in another.


def margins_round(kept: Box, page: Page) -> tuple[Zone, ...]:
    """The ignore zones that leave only this box of a page to be read."""
    width, height = page.frame.size
    strips = (
        Box(0, 0, width, kept.top),
        Box(kept.right, kept.top, width, kept.bottom),
        Box(0, kept.top, kept.left, kept.bottom),
        Box(0, kept.bottom, width, height),
    )
    return tuple(Zone(ZoneKind.IGNORE, box) for box in strips if min(box.width, box.height) > 0)


def cropped(page: Page, margins: Sequence[Zone], seen: bool = False) -> Page:
    """Add ignore zones, and take what they cover out of the other zones, which otherwise stay.

    Unless the user has `seen` the page, an edge that would run through its text is drawn back,
    and text that is still lost is listed as unread.
    """
    if not seen:
        margins = [replace(z, box=box) for z in margins if (box := _drawn_back(z.box, page)).area]
    zones, boxes = page.zones, [margin.box for margin in margins]
    unread = [ink for ink in page.unread if not any(box.contains(*ink.centre) for box in boxes)]
    for box in boxes:
        for zone in zones:
            lost = [w for line in zone.lines for w in line.words if box.contains(*w.box.centre)]
            if not seen and any(_is_text(word, zone) for word in lost):
                unread.append(Box.around(word.box for word in lost))
        zones = tuple(filter(None, (_clear_of(zone, box) for zone in zones)))
    return replace(page, zones=(*zones, *margins), unread=tuple(unread))


def _drawn_back(margin: Box, page: Page) -> Box:
    """Narrow a margin towards its side of the page, until its inner edge is clear of the text."""
    words = [w.box for z in page.zones for line in z.lines for w in line.words if _is_text(w, z)]
    if margin.width == page.width:
        edge, outer = ("top", "bottom") if margin.top else ("bottom", "top")
    else:
        edge, outer = ("left", "right") if margin.left else ("right", "left")
    for word in sorted(words, key=attrgetter(outer), reverse=outer in ("left", "top")):
        if getattr(part := word.clipped(margin), edge) != getattr(word, edge) and part.area:
            margin = margin._replace(**{edge: getattr(part, outer)})
    return margin


def _is_text(word: Word, zone: Zone) -> bool:
    """Whether a word is surely no margin's junk. In a table or a note, a number is none."""
    if zone.role not in _FLOWING or word.confidence < SUSPECT_BELOW:
        return False
    if zone.cells or zone.role is Role.FOOTNOTE:
        return any(map(str.isalnum, word.text))
    return sum(map(str.isalpha, word.text)) > 2


def _clear_of(zone: Zone, box: Box) -> Zone | None:
    if not zone.lines:
        return None if share_inside(zone.box, box) > _INSIDE else zone
    lines = tuple(filter(None, (_line_clear_of(line, box) for line in zone.lines)))
    if lines == zone.lines or not lines:
        return zone if lines else None
    around = zone.box if zone.cells else Box.around(line.box for line in lines)
    return replace(zone, lines=lines, box=around)


def _line_clear_of(line: Line, box: Box) -> Line | None:
    if line.words:
        return words_outside(line, box)
    return None if box.contains(*line.box.centre) else line


def is_area(zone: Zone) -> bool:
    """Whether a copied zone says only where the text is, and leaves its roles to each page."""
    open_role = zone.role is Role.BODY or (zone.role in _FLOWING and not zone.role_chosen)
    return zone.kind is ZoneKind.TEXT and open_role and not zone.name


def with_own_roles(copied: Sequence[Zone], page: Page) -> tuple[Zone, ...]:
    """Copied zones, with each area of text divided into the roles that the page has there."""
    fixed = [zone.box for zone in copied if not is_area(zone)]
    own = [z for z in page.zones if all(share_inside(z.box, box) < 0.5 for box in fixed)]
    divided = (_divided(z.box, own) if is_area(z) else [z] for z in _joined_areas(copied))
    return tuple({zone.box: zone for zones in divided for zone in zones}.values())


def _joined_areas(zones: Sequence[Zone]) -> list[Zone]:
    """Join the areas that only a change of role parted, since that falls elsewhere on each page."""
    joined: list[Zone] = []
    for zone in zones:
        if joined and _is_next_in_column(joined[-1], zone):
            zone = replace(zone, box=Box.around((joined.pop().box, zone.box)))
        joined.append(zone)
    return joined


def _is_next_in_column(above: Zone, zone: Zone) -> bool:
    one, other = above.box, zone.box
    if not (is_area(above) and is_area(zone)) or above.role is zone.role is Role.BODY:
        return False
    return one.bottom <= other.centre[1] and one.left < other.right and other.left < one.right


def _divided(area: Box, own: Sequence[Zone]) -> list[Zone]:
    """The page's zones other than body text that lie in an area, and bands of body round them."""
    special = sorted(filter(None, (_part_in(z, area) for z in own)), key=lambda z: z.box.top)
    body = [
        line.box.centre[1]
        for zone in own
        for line in zone.lines
        if line.box.clipped(area).area
        and not any(s.box.contains(*line.box.centre) for s in special)
    ]
    zones, top = list[Zone](), area.top
    for zone in special:
        if not any(zone.box.top < y < zone.box.bottom for y in body):  # Or the text runs beside it.
            if any(top <= y <= zone.box.top for y in body):
                zones.append(Zone(ZoneKind.TEXT, area._replace(top=top, bottom=zone.box.top)))
            top = max(top, zone.box.bottom)
        zones.append(zone)
    if not zones or any(top <= y < area.bottom for y in body):
        zones.append(Zone(ZoneKind.TEXT, area._replace(top=top)))
    return zones


def _part_in(zone: Zone, area: Box) -> Zone | None:
    """The lines of a zone that an area reaches, unless they are body text or its side cuts them."""
    if zone.kind is not ZoneKind.TEXT or not zone.lines:
        inside = zone.kind is not ZoneKind.TEXT and share_inside(zone.box, area) > _INSIDE
        return replace(zone, lines=()) if inside else None
    shared = ((line.box, line.box.clipped(area)) for line in zone.lines)
    boxes = [box for box, part in shared if part.height and part.width > _INSIDE * box.width]
    if zone.role is Role.BODY or not boxes:
        return None
    return replace(zone, lines=(), box=Box.around(boxes))
