"""Changes to the pages of a document: their order, their zones, and new readings of them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

import cv2
import numpy as np

from mirqam.core.document.stored_page import INK, NO_PROBLEM, RefusedReading, Stage, StoredPage
from mirqam.core.editing.copying import cropped, is_area, with_own_roles
from mirqam.core.editing.corrections import (
    carry_over,
    corrected_lines,
    keep_in_page,
    keep_in_zone,
    zones_fit,
)
from mirqam.core.editing.zones import replace_zone, without_overlaps
from mirqam.core.geometry import Box, Frame, project
from mirqam.core.layout.templates import Template
from mirqam.core.page import Page, PageSettings, Zone, ZoneKind
from mirqam.core.sources.source import Polygon

# The second page of a spread lies this close to the first, clear of any removed page's place.
_BESIDE = Fraction(1, 1 << 20)
_RESAMPLED = 5  # Pixels beyond a page's edge that straightening may blend into it.


def inserted_at(
    stored_pages: Sequence[StoredPage], among: Sequence[StoredPage], row: int
) -> list[StoredPage]:
    """The pages, with positions just before `among[row]`, or after the last."""
    moving = {stored.id for stored in stored_pages}
    before = [stored.position for stored in among[:row] if stored.id not in moving]
    after = [stored.position for stored in among[row:] if stored.id not in moving]
    low = before[-1] if before else (after[0] if after else Fraction(0)) - len(stored_pages) - 1
    step = (after[0] - low) / (len(stored_pages) + 1) if after else Fraction(1)
    return [
        replace(stored, position=low + step * n) for n, stored in enumerate(stored_pages, start=1)
    ]


def with_other_half_erased(
    stored_pages: Sequence[StoredPage], before: Sequence[StoredPage]
) -> tuple[StoredPage, ...]:
    """Mark as erased the side of a spread whose page was in `before` and is now gone."""
    if (len(stored_pages), len(before)) == (1, 2) and not stored_pages[0].erased:
        [stored], (first, second) = stored_pages, before
        for same, other in ((first, second), (second, first)):
            if (same.id, same.look) == (stored.id, stored.look):
                side = _side_towards(stored.page.frame, other.page.frame)
                return (replace(stored, erased=(side,)),)
    return tuple(stored_pages)


def _side_towards(frame: Frame, other: Frame) -> Polygon:
    """All of the image that lies beyond the edge of `frame` which faces `other`."""
    middle = other.points_to_source([np.divide(other.size, 2)])[0]
    corners = frame.points_to_source(Box(0, 0, *frame.size).corners)
    edges = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    start, end = min(edges, key=lambda edge: np.hypot(*((edge[0] + edge[1]) / 2 - middle)))
    along = (end - start) / np.hypot(*(end - start))
    out = np.array([along[1], -along[0]])
    out *= np.sign(out @ (start - corners.mean(axis=0)))
    reach, near = sum(frame.source_size), start + out * _RESAMPLED
    points = (near + reach * (a * along + b * out) for a, b in ((-1, 0), (1, 0), (1, 1), (-1, 1)))
    return tuple((round(x), round(y)) for x, y in points)


def with_settings(stored: StoredPage, settings: PageSettings) -> StoredPage:
    """The page with other settings, waiting to be found in its image and read again."""
    return replace(stored.with_page(replace(stored.page, settings=settings)), stage=Stage.NEW)


def to_read_again(stored: StoredPage) -> StoredPage:
    framed = stored.stage in (Stage.FRAMED, Stage.READ)
    return replace(
        stored, stage=Stage.FRAMED if framed else Stage.NEW, pending=(), problem=NO_PROBLEM
    )


def with_template(stored: StoredPage, template: Template) -> StoredPage:
    """Apply a template, unless the page is checked or its corrections would be cut or reordered."""
    return _with_fresh_zones(stored, template.apply(stored.page))


def with_copied_zones(stored: StoredPage, zones: Sequence[Zone], seen: bool = False) -> StoredPage:
    """Lay a template's zones on a page, which keeps its own roles. Ignore zones alone crop it.

    A page that is still to be read holds them until it is. As in `with_template`, a page may be
    left as it is. `seen` is as in `cropped`.
    """
    if stored.stage is not Stage.READ:
        as_read = replace(stored, stage=Stage.READ)
        if stored.touched and with_copied_zones(as_read, zones, seen) is as_read:
            return stored
        earlier = stored.copied if _only_crop(zones) else ()
        return replace(stored, copied=(*earlier, *zones))
    page = stored.page
    laid = Template(page.settings.page_type, tuple(zones)).apply(page, choose_roles=False)
    if not _only_crop(zones):
        fixed = [z if is_area(z) else replace(z, role_chosen=True) for z in laid.zones]
        return _with_fresh_zones(stored, replace(laid, zones=with_own_roles(fixed, page)))
    cut = cropped(page, laid.zones, seen)
    spoils = corrected_lines(cut.lines) != corrected_lines(page.lines)
    waiting = [
        z.box for z in cut.zones if z.lines and any(z.box.clipped(b).area for b in stored.pending)
    ]
    return stored if spoils and not seen else with_zones(stored, cut, waiting)


def _only_crop(zones: Sequence[Zone]) -> bool:
    return all(zone.kind is ZoneKind.IGNORE for zone in zones)


def _with_fresh_zones(stored: StoredPage, page: Page) -> StoredPage:
    kept, drawn = corrected_lines(stored.page.lines), bool(page.zones)
    if drawn and (stored.checked or not zones_fit(page, kept)):
        return stored
    page = keep_in_page(page, kept)
    changed = to_read_again(replace(stored.with_page(page), drawn=drawn, copied=()))
    return changed if page.settings == stored.page.settings else replace(changed, stage=Stage.NEW)


def with_zones(stored: StoredPage, page: Page, to_read: Sequence[Box] = ()) -> StoredPage:
    """The page with zones that the user has changed. Zones still unread wait behind `to_read`."""
    waiting = (
        stored.pending if stored.stage is Stage.READ else tuple(zone.box for zone in page.zones)
    )
    pending = tuple(dict.fromkeys((*to_read, *waiting)))
    stage = Stage.NEW if stored.stage is Stage.NEW else Stage.READ
    changed = replace(stored, stage=stage, pending=pending, drawn=True, problem=NO_PROBLEM)
    return changed.with_page(page)


def with_found_pages(
    group: Sequence[StoredPage], found: Sequence[Page], new_id: Callable[[], int]
) -> tuple[StoredPage, ...]:
    """Replace a scan's pages by those found in it. Corrections and drawn zones carry over."""
    if group[0].erased and len(found) == 1:
        found = [replace(found[0], frame=_cropped_clear_of(group[0].erased[0], found[0].frame))]
    same = [page for page in found if any(page.frame == stored.page.frame for stored in group)]
    found = same if len(same) == len(group) else found  # A removed half of a spread stays out.
    carried = carry_over((stored.page for stored in group), [page.frame for page in found])
    stored_pages = []
    for number, (page, lines) in enumerate(zip(found, carried, strict=True)):
        old = group[min(number, len(group) - 1)]
        if number >= len(group):
            old = replace(old, id=new_id(), position=old.position + _BESIDE * number, bookmark="")
        if page.frame == old.page.frame:
            page = replace(old.page, settings=page.settings)
        else:
            drawn = old.drawn and (len(found) == len(group) or not old.framed)
            page = Template.of(old.page).apply(page, choose_roles=False) if drawn else page
            page = keep_in_page(page, lines)
            old = replace(old, drawn=drawn)
        stored_pages.append(replace(old.with_page(page), stage=Stage.FRAMED, pending=()))
    if marks := [stored.bookmark for stored in group[len(found) :] if stored.bookmark]:
        # A spread has become one page.
        marks = [*filter(None, [stored_pages[-1].bookmark]), *marks]
        stored_pages[-1] = replace(stored_pages[-1], bookmark=" · ".join(marks))
    return tuple(stored_pages)


def _cropped_clear_of(side: Polygon, frame: Frame) -> Frame:
    """Crop a frame to all that it shows of the image outside an erased side."""
    start, end, _, beyond = np.array(side, float)
    back = start - beyond
    rest = np.array([start, end, end + back, start + back]) + back / np.hypot(*back) * _RESAMPLED
    shown = frame.points_to_source(Box(0, 0, *frame.size).corners)
    area, common = cv2.intersectConvexConvex(rest.astype(np.float32), shown.astype(np.float32))
    if area <= 0:
        return frame
    corners = project(frame.matrix, np.reshape(common, (-1, 2)))
    ends = np.array([corners.min(axis=0), corners.max(axis=0)]).round().clip(0, frame.size)
    (left, top), (right, bottom) = ends.astype(int).tolist()
    if right <= left or bottom <= top:
        return frame
    moved = np.array([[1, 0, -left], [0, 1, -top], [0, 0, 1]]) @ frame.matrix
    return Frame(frame.source_size, (right - left, bottom - top), tuple(moved.ravel().tolist()))


def page_to_read(stored: StoredPage) -> Page:
    """What the pipeline is given: the user's zones, or none so that it finds its own."""
    zones = (replace(zone, lines=()) for zone in stored.page.zones)
    return replace(stored.page, zones=tuple(zones) if stored.drawn else ())


def with_reading(stored: StoredPage, page: Page) -> StoredPage:
    """The page with a fresh reading, in which the lines that the user worked on are kept."""
    kept = corrected_lines(stored.page.lines) if stored.touched else []
    return stored.with_page(keep_in_page(page, kept))


def with_zone_reading(stored: StoredPage, zone: Zone, unread: tuple[Box, ...]) -> StoredPage:
    """The page with the reading of the first zone that was waiting."""
    page, box = stored.page, stored.pending[0]
    number = [old.box for old in page.zones].index(box)
    kept = keep_in_zone(replace(zone, box=box), corrected_lines(page.zones[number].lines))
    page = replace(replace_zone(page, number, kept), unread=_still_unread(stored, unread))
    return replace(stored, pending=stored.pending[1:]).with_page(without_overlaps(page))


def with_ink_left_out(stored: StoredPage, page: Page, ink: Box) -> StoredPage:
    """The page without some unread ink, which reading a zone will not bring back."""
    return replace(stored.with_page(page), refusals=(*stored.refusals, RefusedReading(ink, INK)))


def _still_unread(stored: StoredPage, found: tuple[Box, ...]) -> tuple[Box, ...]:
    """The ink that a reading has found, less what the user left out, and with what a crop took."""

    def lies_in(boxes: list[Box], ink: Box) -> bool:
        return any(box.contains(*ink.centre) for box in boxes)

    page, refused = stored.page, [r.box for r in stored.refusals if r.text == INK]
    ignored = [
        z.box for z in page.zones if z.kind is ZoneKind.IGNORE and z.box != stored.pending[0]
    ]
    new = (ink for ink in found if ink in page.unread or not lies_in(refused, ink))
    return tuple(dict.fromkeys([*new, *(ink for ink in page.unread if lies_in(ignored, ink))]))
