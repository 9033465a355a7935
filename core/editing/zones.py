"""Adding, changing, removing and reordering zones. A changed zone has yet to be read."""

from collections.abc import Collection
from dataclasses import replace

from mirqam.core.editing.corrections import (
    UNREAD_KINDS,
    corrected_lines,
    keep_in_zone,
    place_for,
    words_beside,
    words_outside,
)
from mirqam.core.editing.grid import Grid
from mirqam.core.editing.text import TextPlace, place_at, replace_lines
from mirqam.core.geometry import Box, share_inside
from mirqam.core.page import Line, Page, Zone, ZoneKind

_COVERED = 0.6


def add_zone(page: Page, kind: ZoneKind, box: Box) -> tuple[Page, int]:
    """Add a zone, which takes the words that it covers. Also returns its place in the order."""
    zones: list[Zone] = []
    taken: list[Line] = []
    place = None
    for zone in page.zones:
        pairs = [(line, _outside(line, box, kind in UNREAD_KINDS)) for line in zone.lines]
        rest = tuple(left for _, left in pairs if left)
        taken += [line for line, left in pairs if left is None]
        if rest == zone.lines and share_inside(zone.box, box) <= 0.9:
            zones.append(zone)
        elif rest and zone.cells:
            zones.append(replace(zone, lines=rest))
        elif any(left and left is not line for line, left in pairs):  # It lies beside the rest.
            zones += _holding(zone, rest)
        else:
            above = tuple(line for line in rest if line.box.centre[1] < box.centre[1])
            zones += _holding(zone, above)
            place = len(zones) if place is None else place
            zones += _holding(zone, tuple(line for line in rest if line not in above))
    place = place_for(zones, box) if place is None else place
    zones.insert(place, Zone(kind, box, _kept(kind, taken)))
    unread = tuple(ink for ink in page.unread if share_inside(ink, box) <= _COVERED)
    return replace(page, zones=tuple(zones), unread=unread), place


def without_overlaps(page: Page) -> Page:
    """Where zones overlap, leave each word to its corrected line, or else to the smaller zone."""
    zones = []
    for zone in page.zones:
        lines = zone.lines
        for other in page.zones:
            if other is not zone and other.box.clipped(zone.box).area:
                left = (line if line.touched else _clear_of(line, zone, other) for line in lines)
                lines = tuple(filter(None, left))
        zones.append(replace(zone, lines=lines))
    return replace(page, zones=tuple(zones))


def _clear_of(line: Line, zone: Zone, other: Zone) -> Line | None:
    """A line of `zone`, less the words that belong to an `other` zone that overlaps it."""
    left = words_beside(line, corrected_lines(other.lines))
    if other.box.area < zone.box.area:
        return left and _outside(left, other.box)
    if other.box.area > zone.box.area:  # It keeps a word that lies mostly outside this zone.
        row = (near for near in other.lines if near.box.clipped(line.box).area)
        for word in (word for near in row for word in near.words):
            if left and not zone.box.contains(*word.box.centre):
                left = words_outside(left, word.box)
    return left


def reshape_zone(page: Page, number: int, box: Box) -> Page:
    zone = page.zones[number]
    inside = tuple(line for line in zone.lines if share_inside(line.box, box) > _COVERED / 2)
    zone = replace(zone, lines=inside)
    zone = Grid.of(zone).fitted(box).applied_to(zone) if zone.cells else zone
    unread = tuple(ink for ink in page.unread if share_inside(ink, box) <= _COVERED)
    page = replace(replace_zone(page, number, replace(zone, box=box, adrift=False)), unread=unread)
    return _cleared_under(page, number)


def set_kind(page: Page, number: int, kind: ZoneKind) -> Page:
    zone = page.zones[number]
    name = "" if kind in UNREAD_KINDS else zone.name
    changed = Zone(kind, zone.box, _kept(kind, list(zone.lines)), name=name)
    page = replace_zone(page, number, changed)
    return _cleared_under(page, number)


def place_in_zone(page: Page, number: int, x: float, y: float) -> tuple[Page, TextPlace]:
    """The caret's place for a click, which is never outside the zone or the cell that was clicked.

    One in which nothing was read is given an empty line to type in.
    """
    zone = page.zones[number]
    cell = next((key for key, cell in enumerate(zone.cells) if cell.box.contains(x, y)), None)
    if not any(cell in (None, line.cell) for line in zone.lines):
        box = zone.box if cell is None else zone.cells[cell].box
        zone = keep_in_zone(zone, [Line(box, starts_paragraph=True, rearranged=True)])
        page = replace_zone(page, number, zone)
    inside = [key for key, line in enumerate(zone.lines) if cell in (None, line.cell)]
    alone = replace(zone, lines=tuple(zone.lines[key] for key in inside))
    place = place_at(replace(page, zones=(alone,)), x, y)
    assert place is not None
    above = sum(len(other.lines) for other in page.zones[:number])
    return page, place._replace(line=above + inside[place.line])


def without_unused_lines(page: Page, spared: Collection[int]) -> Page:
    """Take back the empty lines of `place_in_zone` that nothing was typed in."""
    numbered = enumerate((zone, line) for zone in page.zones for line in zone.lines)
    unused = {
        number: ()
        for number, (zone, line) in numbered
        if not (line.chars or line.read or line.query or number in spared)
        and sum(other.cell == line.cell for other in zone.lines) == 1
    }
    return replace_lines(page, unused) if unused else page


def replace_zone(page: Page, number: int, zone: Zone) -> Page:
    return replace(page, zones=(*page.zones[:number], zone, *page.zones[number + 1 :]))


def remove_zone(page: Page, number: int) -> Page:
    unread = (*page.unread, *(line.box for line in page.zones[number].lines if line.read))
    return replace(page, zones=page.zones[:number] + page.zones[number + 1 :], unread=unread)


def reorder_zone(page: Page, number: int, place: int) -> Page:
    zones = list(page.zones)
    zones.insert(place, zones.pop(number))
    return replace(page, zones=tuple(zones))


def _kept(kind: ZoneKind, lines: list[Line]) -> tuple[Line, ...]:
    if kind in UNREAD_KINDS:
        return ()
    return tuple(replace(line, cell=None) for line in corrected_lines(lines))


def _outside(line: Line, box: Box, cut_corrected: bool = False) -> Line | None:
    """What a box leaves of a line. A corrected one goes or stays whole, unless `cut_corrected`."""
    if not line.words or (line.touched and not cut_corrected):
        return None if share_inside(line.box, box) > _COVERED else line
    return words_outside(line, box)


def _cleared_under(page: Page, number: int) -> Page:
    """If that zone is a picture or ignored, take the words under it out of the larger zones."""
    cover, zones = page.zones[number], []
    for zone in page.zones:
        if cover.kind in UNREAD_KINDS and cover.box.area < zone.box.area:
            left = (_outside(line, cover.box, cut_corrected=True) for line in zone.lines)
            zone = replace(zone, lines=tuple(filter(None, left)))
        zones.append(zone)
    return replace(page, zones=tuple(zones))


def _holding(zone: Zone, lines: tuple[Line, ...]) -> list[Zone]:
    """The zone drawn in round these lines, if there are any."""
    return [replace(zone, lines=lines, box=Box.around(line.box for line in lines))] if lines else []
