"""Giving some lines another role, which makes a zone of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, Role, Zone, ZoneKind


def zone_numbers(page: Page) -> list[int]:
    """For each line, its zone's place in reading order."""
    return [number for number, zone in enumerate(page.zones) for _ in zone.lines]


def zone_round(page: Page, number: int) -> range:
    """The numbers of the lines that share this line's zone."""
    homes = zone_numbers(page)
    first = homes.index(homes[number])
    return range(first, first + homes.count(homes[number]))


def paragraph_round(page: Page, number: int) -> range:
    lines, zone = list(page.lines), zone_round(page, number)
    starts = [key for key in zone if key == zone.start or lines[key].starts_paragraph]
    return next(range(*ends) for ends in pairwise([*starts, zone.stop]) if number < ends[1])


def with_role(page: Page, numbers: range, role: Role) -> Page:
    """Set the role that the user chose for these lines, even if they have it already.

    A table takes no role. Lines that are given their neighbours' role join their zone.
    """
    zones: list[Zone] = []
    first, changed_last = 0, False
    for zone in page.zones:
        chosen = [first + key in numbers for key in range(len(zone.lines))]
        first += len(chosen)
        parts = [(zone, False)]
        if any(chosen) and zone.kind is not ZoneKind.TABLE:
            confirmed = [(replace(zone, role_chosen=True), False)]
            parts = confirmed if zone.role is role else _parted(zone, chosen, role)
        for part, changed in parts:
            if zones and (changed or changed_last) and _continues(zones[-1], part, page):
                box = Box.around((zones[-1].box, part.box))
                lines = zones[-1].lines + part.lines
                zones[-1] = replace(part, box=box, lines=lines, role_chosen=True)
            else:
                zones.append(part)
            changed_last = changed
    return replace(page, zones=tuple(zones))


def _parted(zone: Zone, chosen: list[bool], role: Role) -> list[tuple[Zone, bool]]:
    pairs = groupby(zip(chosen, zone.lines, strict=True), key=lambda pair: pair[0])
    runs = [(changed, tuple(line for _, line in run)) for changed, run in pairs]
    boxes = _bands(zone.box, [lines for _, lines in runs])
    given = replace(zone, role=role, role_chosen=True)
    return [
        (replace(given if changed else zone, box=box, lines=lines), changed)
        for (changed, lines), box in zip(runs, boxes, strict=True)
    ]


def _bands(box: Box, runs: Sequence[Sequence[Line]]) -> list[Box]:
    """A box for each run: bands of `box` if the runs are stacked, or else their own ink."""
    inks = [Box.around(line.box for line in lines) for lines in runs]
    cuts = [box.top, *((a.bottom + b.top) // 2 for a, b in pairwise(inks)), box.bottom]
    bands = [box._replace(top=top, bottom=bottom) for top, bottom in pairwise(cuts)]
    stacked = all(a.bottom < b.centre[1] for a, b in pairwise(inks))
    return bands if stacked and all(band.height > 0 for band in bands) else inks


def _continues(above: Zone, zone: Zone, page: Page) -> bool:
    if not (above.kind is zone.kind is ZoneKind.TEXT and above.role is zone.role):
        return False
    if not (above.lines and zone.lines) or above.box.bottom > zone.box.centre[1]:
        return False
    whole, own = Box.around((above.box, zone.box)), above.lines + zone.lines
    others = [line.box for line in page.lines if all(line is not other for other in own)]
    others += [other.box for other in page.zones if not other.lines]
    in_column = above.box.left < zone.box.right and zone.box.left < above.box.right
    return in_column and not any(whole.contains(*box.centre) for box in others)
