"""Adding, changing, removing and reordering zones. A changed zone has yet to be read."""

from dataclasses import replace

from mirqam.core.editing.corrections import UNREAD_KINDS, corrected, keep_in_zone, share_inside
from mirqam.core.editing.grid import Grid
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, Zone, ZoneKind

_COVERED = 0.6


def add_zone(page: Page, kind: ZoneKind, box: Box) -> tuple[Page, int]:
    """Also gives its place in reading order. It takes over the lines that it covers."""
    zones: list[Zone] = []
    taken: list[Line] = []
    place = None
    for zone in page.zones:
        covered = [line for line in zone.lines if share_inside(line.box, box) > _COVERED]
        swallowed = share_inside(zone.box, box) > 0.9
        if not covered and not swallowed:
            zones.append(zone)
            continue
        taken += covered
        before, after = _remainder(zone, covered, box)
        place = len(zones) + len(before) if place is None else place
        zones += [*before, *after]
    place = _place_for(zones, box) if place is None else place
    zones.insert(place, Zone(kind, box, _kept(kind, taken)))
    unread = tuple(ink for ink in page.unread if share_inside(ink, box) <= _COVERED)
    return replace(page, zones=tuple(zones), unread=unread), place


def reshape_zone(page: Page, number: int, box: Box) -> Page:
    zone = page.zones[number]
    inside = tuple(line for line in zone.lines if share_inside(line.box, box) > _COVERED / 2)
    zone = replace(zone, lines=inside)
    zone = Grid.of(zone).fitted(box).applied_to(zone) if zone.cells else zone
    unread = tuple(ink for ink in page.unread if share_inside(ink, box) <= _COVERED)
    return replace(replace_zone(page, number, replace(zone, box=box)), unread=unread)


def set_kind(page: Page, number: int, kind: ZoneKind) -> Page:
    zone = page.zones[number]
    return replace_zone(page, number, Zone(kind, zone.box, _kept(kind, list(zone.lines))))


def with_line_at(zone: Zone, x: float, y: float) -> Zone:
    """With an empty line to type in, if the zone or its cell at this point has none."""
    cell = next((key for key, cell in enumerate(zone.cells) if cell.box.contains(x, y)), None)
    if any(cell in (None, line.cell) for line in zone.lines):
        return zone
    box = zone.box if cell is None else zone.cells[cell].box
    return keep_in_zone(zone, [Line(box, starts_paragraph=True)])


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
    return tuple(replace(line, cell=None) for line in corrected(lines))


def _remainder(zone: Zone, covered: list[Line], box: Box) -> tuple[list[Zone], list[Zone]]:
    """What is left of a zone before and after a new one in reading order."""
    rest = [line for line in zone.lines if line not in covered]
    if not rest:
        return [], []
    if zone.cells:
        return [replace(zone, lines=tuple(rest))], []
    above = tuple(line for line in rest if line.box.centre[1] < box.centre[1])
    below = tuple(line for line in rest if line not in above)
    before, after = (
        [replace(zone, lines=lines, box=Box.around(line.box for line in lines))] if lines else []
        for lines in (above, below)
    )
    return before, after


def _place_for(zones: list[Zone], box: Box) -> int:
    """Down each column, and columns from right to left."""
    column = [k for k, z in enumerate(zones) if z.box.left < box.right and box.left < z.box.right]
    earlier = [k for k in column if zones[k].box.centre[1] <= box.centre[1]]
    later = [k for k in column if k not in earlier]
    right = [k for k, z in enumerate(zones) if z.box.left >= box.right and z.box.top < box.bottom]
    place = max([*earlier, *right], default=-1) + 1
    return min([place, *later]) if not right else place
