"""Keeps the user's work when a page or zone is read again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Line, Origin, Page, Zone, ZoneKind

UNREAD_KINDS = (ZoneKind.PICTURE, ZoneKind.IGNORE)


def corrected(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if line.touched]


def share_inside(box: Box, other: Box) -> float:
    return box.clipped(other).area / max(box.area, 1)


def keep_in_zone(zone: Zone, kept: Sequence[Line]) -> Zone:
    """Put lines in the place of the fresh readings of the same ink."""
    if not kept:
        return zone
    placed: list[tuple[float, Line]] = []
    replaced: set[int] = set()
    for line in kept:
        line = replace(line, cell=_cell_at(zone, line.box))
        same = [key for key, new in enumerate(zone.lines) if _same_ink(line.box, new.box)]
        # A line typed in from nothing has no ink of its own, so it displaces none.
        if line.read or any(char.origin is not Origin.TYPED for char in line.chars):
            replaced.update(same)
        ahead = sum(_order(new) <= _order(line) for new in zone.lines)
        placed.append((same[0] if same else ahead - 0.5, line))
    fresh = [(key, line) for key, line in enumerate(zone.lines) if key not in replaced]
    ordered = sorted([*fresh, *placed], key=lambda pair: pair[0])
    return replace(zone, lines=tuple(line for _, line in ordered))


def keep_in_page(page: Page, kept: Sequence[Line]) -> Page:
    """As `keep_in_zone`. Lines that lie in no text zone get one, so that none is ever lost."""
    homes: dict[int | None, list[Line]] = {}
    textual = [key for key, zone in enumerate(page.zones) if zone.kind not in UNREAD_KINDS]
    for line in kept:
        share, best = max(
            ((share_inside(line.box, page.zones[k].box), k) for k in textual), default=(0, 0)
        )
        homes.setdefault(best if share > 0.3 else None, []).append(line)
    zones = [keep_in_zone(zone, homes.get(key, ())) for key, zone in enumerate(page.zones)]
    if strays := [replace(line, cell=None) for line in homes.get(None, ())]:
        zones.append(Zone(ZoneKind.TEXT, Box.around(line.box for line in strays), tuple(strays)))
    return replace(page, zones=tuple(zones))


def carry_over(old_pages: Iterable[Page], frames: Sequence[Frame]) -> list[list[Line]]:
    """For each new frame of a scan, the corrected lines that lie in it, in its pixels."""
    carried: list[list[Line]] = [[] for _ in frames]
    for old in old_pages:
        for line in corrected(old.lines):
            box = old.frame.box_to_source(line.box)
            _, best = max((frame.box_from_source(box).area, k) for k, frame in enumerate(frames))
            carried[best].append(_reframe(line, old.frame, frames[best]))
    return carried


def _reframe(line: Line, old: Frame, new: Frame) -> Line:
    if old == new:
        return line
    between = Frame(old.size, new.size, tuple((new.matrix @ np.linalg.inv(old.matrix)).flat))
    chars = tuple(replace(char, box=between.box_from_source(char.box)) for char in line.chars)
    return replace(line, box=between.box_from_source(line.box), chars=chars)


def _same_ink(one: Box, other: Box) -> bool:
    return max(share_inside(one, other), share_inside(other, one)) > 0.6


def _order(line: Line) -> tuple[int, float]:
    return line.cell or 0, line.box.centre[1]


def _cell_at(zone: Zone, box: Box) -> int | None:
    cells = range(len(zone.cells))
    return max(cells, key=lambda key: share_inside(box, zone.cells[key].box), default=None)
