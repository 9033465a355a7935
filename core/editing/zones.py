"""Adding, changing, removing and reordering zones. A changed zone has yet to be read."""

from dataclasses import replace
from itertools import chain

from mirqam.core.editing.corrections import UNREAD_KINDS, corrected, keep_in_zone, share_inside
from mirqam.core.editing.grid import Grid
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, Zone, ZoneKind

_COVERED = 0.6


def add_zone(page: Page, kind: ZoneKind, box: Box) -> tuple[Page, int]:
    """Also gives its place in reading order. It takes over the words that it covers."""
    zones: list[Zone] = []
    taken: list[Line] = []
    place = None
    for zone in page.zones:
        pairs = [(line, _outside(line, box)) for line in zone.lines]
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
    place = _place_for(zones, box) if place is None else place
    zones.insert(place, Zone(kind, box, _kept(kind, taken)))
    unread = tuple(ink for ink in page.unread if share_inside(ink, box) <= _COVERED)
    return replace(page, zones=tuple(zones), unread=unread), place


def without_overlaps(page: Page) -> Page:
    """Where zones overlap, the words belong to the smaller one. Corrected lines are left alone."""
    zones = []
    for zone in page.zones:
        lines = zone.lines
        for other in page.zones:
            if other.box.area < zone.box.area and other.box.clipped(zone.box).area:
                left = (line if line.touched else _outside(line, other.box) for line in lines)
                lines = tuple(filter(None, left))
        zones.append(replace(zone, lines=lines))
    return replace(page, zones=tuple(zones))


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


def _outside(line: Line, box: Box) -> Line | None:
    """What a box leaves of a line. A corrected line is never cut: it goes whole or stays whole."""
    if line.touched or not line.words:
        return None if share_inside(line.box, box) > _COVERED else line
    words = [word for word in line.words if not box.contains(*word.box.centre)]
    if len(words) == len(line.words) or not words:
        return line if words else None
    with_spaces = (line.chars[word.start : word.end + 1] for word in words[:-1])
    chars = (*chain.from_iterable(with_spaces), *words[-1].chars)
    ink = Box.around(word.box for word in words)
    narrowed = line.box._replace(left=ink.left, right=ink.right)
    return replace(line, box=narrowed, chars=chars, read="".join(char.text for char in chars))


def _holding(zone: Zone, lines: tuple[Line, ...]) -> list[Zone]:
    """The zone drawn in round these lines, if there are any."""
    return [replace(zone, lines=lines, box=Box.around(line.box for line in lines))] if lines else []


def _place_for(zones: list[Zone], box: Box) -> int:
    """Down each column, and columns from right to left."""
    column = [k for k, z in enumerate(zones) if z.box.left < box.right and box.left < z.box.right]
    earlier = [k for k in column if zones[k].box.centre[1] <= box.centre[1]]
    later = [k for k in column if k not in earlier]
    right = [k for k, z in enumerate(zones) if z.box.left >= box.right and z.box.top < box.bottom]
    place = max([*earlier, *right], default=-1) + 1
    return min([place, *later]) if not right else place
