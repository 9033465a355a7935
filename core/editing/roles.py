"""Giving some lines another role, which makes a zone of them and sets them as that role is set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.page import FULL
from mirqam.core.editing.text import replace_lines
from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line, Page, Role, Zone, ZoneKind

LEVELS = 1, 2, 3
PROSE = Role.BODY, Role.FOOTNOTE
_SET_APART = Role.HEADING, Role.VERSE, Role.CAPTION  # The text after these begins a paragraph.
_INDENT = 0.5  # In heights of the line.
_CAESURA = 1.5  # The least width of the gap in a verse, against the usual one between its words.
_OPENS_ITEM = re.compile(r"[(\[]?\d{1,3} ?[-–.)\]:]|[-–•*] ")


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


def paragraphs_of(page: Page) -> list[range]:
    """The numbers of the lines of each paragraph that is not in a table."""
    found: list[range] = []
    first = 0
    for zone in page.zones:
        if zone.kind is ZoneKind.TEXT:
            own = enumerate(zone.lines, first)
            starts = [key for key, line in own if key == first or line.starts_paragraph]
            found += (range(*ends) for ends in pairwise([*starts, first + len(zone.lines)]))
        first += len(zone.lines)
    return found


def with_role(page: Page, numbers: range, role: Role, level: int | None = None) -> Page:
    """Set the role that the user chose for these lines, even if they have it already.

    A heading keeps its level unless one is given. A table takes no role. Lines that are given
    their neighbours' role join their zone.
    """
    if role is not Role.VERSE:
        page, numbers = _in_printed_lines(page, numbers)
    zones: list[Zone] = []
    first, changed_last = 0, False
    for zone in _set_as(page, numbers, role).zones:
        chosen = [first + key in numbers for key in range(len(zone.lines))]
        first += len(chosen)
        parts = [(zone, False)]
        if any(chosen) and zone.kind is not ZoneKind.TABLE:
            own = (zone.level if level is None else level) * (role is Role.HEADING)
            given = replace(zone, role=role, role_chosen=True, level=own)
            same = (zone.role, zone.level) == (role, own)
            parts = [(given, False)] if same else _parted(zone, chosen, given)
        for part, changed in parts:
            if zones and (changed or changed_last) and _continues(zones[-1], part, page):
                zones[-1] = replace(_joined(zones[-1], part), role_chosen=True)
            else:
                zones.append(part)
            changed_last = changed
    return replace(page, zones=tuple(zones))


def settled(page: Page, numbers: range) -> Page:
    """The page with no doubt left about the blocks of these lines."""
    lines = list(page.lines)
    sure = {key: [replace(lines[key], block_confidence=1.0, other_role=None)] for key in numbers}
    return replace_lines(page, sure)


def with_break(page: Page, number: int, starts: bool) -> Page:
    """Begin a paragraph at a line, or run it on from the one before, in that paragraph's role."""
    homes = zone_numbers(page)
    if not starts and number and homes[number - 1] != homes[number]:
        above = page.zones[homes[number - 1]]
        if above.role is not page.zones[homes[number]].role:
            page = with_role(page, paragraph_round(page, number), above.role, above.level)
    line = replace(list(page.lines)[number], starts_paragraph=starts, rearranged=True)
    page = replace_lines(page, {number: [line]})
    home = zone_numbers(page)[number]
    if not starts and home and number == zone_round(page, number).start:
        pair = page.zones[home - 1 : home + 1]
        if _continues(pair[0], pair[1], page):
            zones = *page.zones[: home - 1], _joined(*pair), *page.zones[home + 1 :]
            return replace(page, zones=zones)
    return page


def with_halves(line: Line, parted: bool) -> Line:
    """A line of verse with a tab in the wide gap near its middle, if it has one; or with none."""
    if not parted:
        return _respaced(line, line.text.replace("\t", " "))
    gaps = {a.end: a.box.left - b.box.right for a, b in pairwise(line.words)}
    third = len(line.chars) / 3
    middle = max((at for at in gaps if third <= at <= 2 * third), key=gaps.__getitem__, default=0)
    others = [gap for at, gap in gaps.items() if at != middle] or [line.box.height // 4]
    if "\t" in line.text or not middle or gaps[middle] <= _CAESURA * max(median(others), 1):
        return line
    return _respaced(line, f"{line.text[:middle]}\t{line.text[middle + 1 :]}")


def _respaced(line: Line, text: str) -> Line:
    """Change tabs and spaces in what was read as well, as this is no misreading to learn from."""
    if text == line.text:
        return line
    chars = tuple(replace(char, text=new) for char, new in zip(line.chars, text, strict=True))
    read = text if line.read == line.text else line.read
    return replace(line, chars=chars, read=read, rearranged=True)


def _in_printed_lines(page: Page, numbers: range) -> tuple[Page, range]:
    """Split each of these verses whose second half is printed under its first."""
    lines, homes, more = list(page.lines), zone_numbers(page), 0
    for key in reversed(numbers):
        chars, tab = lines[key].chars, lines[key].text.find("\t")
        if page.zones[homes[key]].role is Role.VERSE and 0 < tab < len(chars) - 1:
            first, second = (
                Box.around(c.box for c in own) for own in (chars[:tab], chars[tab + 1 :])
            )
            if second.centre[1] > first.bottom:
                halves = (first, chars[:tab]), (second, chars[tab + 1 :])
                page = replace_lines(page, {key: [_half(lines[key], *half) for half in halves]})
                more += 1
    return page, range(numbers.start, numbers.stop + more)


def _half(verse: Line, box: Box, chars: tuple[Char, ...]) -> Line:
    read = "".join(char.text for char in chars)
    return replace(verse, box=box, chars=chars, read=read, tracks=(), rearranged=True)


def _set_as(page: Page, numbers: range, role: Role) -> Page:
    """Give the lines whose role changes the tabs and paragraph breaks of the new one."""
    lines = list(page.lines)
    old = [None if z.kind is not ZoneKind.TEXT else z.role for z in page.zones for _ in z.lines]
    changed = [key for key in numbers if old[key] not in (None, role)]
    new = [role if key in changed else own for key, own in enumerate(old)]
    made: dict[int, list[Line]] = {}
    for key in changed:
        line = lines[key]
        if Role.VERSE in (role, old[key]):
            line = with_halves(line, role is Role.VERSE)
        at_edge = key - 1 not in changed
        if role in PROSE and (at_edge or old[key] is Role.VERSE):
            users = line.rearranged and line.starts_paragraph and old[key] is not Role.VERSE
            starts = users or not runs_on(lines, new, key)
        else:
            starts = at_edge or role is Role.VERSE or line.starts_paragraph
        made[key] = [_starting(line, starts)]
        if (after := key + 1) < len(lines) and after not in changed and new[after] in PROSE:
            follower = lines[after]
            if role in _SET_APART:
                made[after] = [replace(follower, starts_paragraph=True)]
            elif role is new[after] and not follower.rearranged:
                made[after] = [replace(follower, starts_paragraph=not runs_on(lines, new, after))]
    return replace_lines(page, made)


def _starting(line: Line, starts: bool) -> Line:
    same = starts == line.starts_paragraph
    return line if same else replace(line, starts_paragraph=starts, rearranged=True)


def runs_on(lines: list[Line], roles: list[Role | None], number: int) -> bool:
    """Whether a line is printed as the rest of a paragraph: under a full line, and unindented."""
    if not number or roles[number - 1] is not roles[number]:
        return False
    above, own = lines[number - 1].box, lines[number].box
    peers = (line.box for line, role in zip(lines, roles, strict=True) if role is roles[number])
    near = [box for box in peers if box.left <= above.centre[0] <= box.right]
    left, right = min(box.left for box in near), max(box.right for box in near)
    if is_left_to_right(lines[number].text):
        indent, lack = own.left - left, right - above.right
    else:
        indent, lack = right - own.right, above.left - left
    is_under = 0 < own.centre[1] - above.centre[1] < 3 * own.height
    is_full = lack <= (1 - FULL) * (right - left)
    plain = abs(indent) < _INDENT * own.height and not _OPENS_ITEM.match(lines[number].text)
    return is_under and is_full and plain


def _parted(zone: Zone, chosen: list[bool], given: Zone) -> list[tuple[Zone, bool]]:
    pairs = groupby(zip(chosen, zone.lines, strict=True), key=lambda pair: pair[0])
    runs = [(changed, tuple(line for _, line in run)) for changed, run in pairs]
    boxes = _bands(zone.box, [lines for _, lines in runs])
    return [
        (replace(given if changed else zone, box=box, lines=lines), changed)
        for (changed, lines), box in zip(runs, boxes, strict=True)
    ]


def _joined(above: Zone, zone: Zone) -> Zone:
    return replace(zone, box=Box.around((above.box, zone.box)), lines=above.lines + zone.lines)


def _bands(box: Box, runs: Sequence[Sequence[Line]]) -> list[Box]:
    """A box for each run: bands of `box` if the runs are stacked, or else their own ink."""
    inks = [Box.around(line.box for line in lines) for lines in runs]
    cuts = [box.top, *((a.bottom + b.top) // 2 for a, b in pairwise(inks)), box.bottom]
    bands = [box._replace(top=top, bottom=bottom) for top, bottom in pairwise(cuts)]
    stacked = all(a.bottom < b.centre[1] for a, b in pairwise(inks))
    return bands if stacked and all(band.height > 0 for band in bands) else inks


def _continues(above: Zone, zone: Zone, page: Page) -> bool:
    alike = (above.role, above.level, above.name) == (zone.role, zone.level, zone.name)
    if not (above.kind is zone.kind is ZoneKind.TEXT and alike):
        return False
    if not (above.lines and zone.lines) or above.lines[-1].box.top > zone.lines[0].box.centre[1]:
        return False
    whole = Box.around((above.box, zone.box))
    own = {line.box for line in above.lines + zone.lines}
    others = [line.box for line in page.lines if line.box not in own]
    others += [other.box for other in page.zones if not other.lines]
    in_column = above.box.left < zone.box.right and zone.box.left < above.box.right
    return in_column and not any(whole.contains(*box.centre) for box in others)
