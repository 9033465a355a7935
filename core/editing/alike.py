"""Finds the blocks that are set like one whose role the user has corrected."""

import math
import re
from statistics import median
from typing import NamedTuple

from mirqam.core.editing.roles import paragraphs_of, zone_numbers
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, Role, Style, ZoneKind

_AT_THE_EDGE = Role.RUNNING_HEAD, Role.PAGE_NUMBER
_SAME_SIZE = 1.15
_SAME_HEIGHT = 0.03  # Of the page.
_CENTRED = 0.06  # How far off the middle of its column, as a share of that.
_SHORT = 0.85
_ENDS_SENTENCE = re.compile(r"[.!?؟،؛][»”)\]\s]*$")


class Setting(NamedTuple):
    """How a block is set on its page."""

    role: Role
    shape: tuple[bool, ...]  # Whether it is long, centred, short, bold, stopped and among its like.
    size: float  # Of its type, against the page's body text.
    height: float  # Of its first line, as a share of the page from the top.
    opening: str  # Its first word, with a # for any number.
    stands_out: bool  # By its looks alone.


class RoleChange(NamedTuple):
    """A correction of a role, which may hold for other blocks too."""

    setting: Setting  # Before it.
    role: Role
    level: int


def role_change(page: Page, numbers: range, role: Role, level: int = 0) -> RoleChange | None:
    """What giving these lines a role teaches, if anything."""
    if not numbers or page.zones[zone_numbers(page)[numbers[0]]].kind is not ZoneKind.TEXT:
        return None
    setting = _setting(page, numbers)
    return None if setting.role is role else RoleChange(setting, role, level)


def blocks_like(page: Page, change: RoleChange) -> list[range]:
    """The paragraphs that the change would hold for. One that the user has settled never is."""
    homes, lines, old = zone_numbers(page), list(page.lines), change.setting.role
    return [
        block
        for block in paragraphs_of(page)
        if (zone := page.zones[homes[block.start]]).role is old
        and not (zone.role_chosen and old is not Role.BODY)
        and lines[block.start].chars
        and not lines[block.start].checked
        and _is_like(_setting(page, block), change)
    ]


def _is_like(setting: Setting, change: RoleChange) -> bool:
    taught = change.setting
    if setting.shape != taught.shape or abs(math.log(setting.size / taught.size)) > math.log(
        _SAME_SIZE
    ):
        return False
    if change.role in _AT_THE_EDGE or taught.role in _AT_THE_EDGE:
        return abs(setting.height - taught.height) < _SAME_HEIGHT
    return (taught.stands_out and setting.stands_out) or setting.opening == taught.opening


def _setting(page: Page, numbers: range) -> Setting:
    lines, zone = list(page.lines), page.zones[zone_numbers(page)[numbers[0]]]
    own, first = [lines[key] for key in numbers], lines[numbers[0]]
    body = [line for z in page.zones if z.role is Role.BODY and not z.cells for line in z.lines]
    near = (line.box for line in body if line.box.left <= first.box.centre[0] <= line.box.right)
    column = Box.around([first.box, *near])
    short = first.box.width < _SHORT * column.width
    centred = short and abs(first.box.centre[0] - column.centre[0]) < _CENTRED * column.width
    bold = 2 * sum(Style.BOLD in char.font.styles for char in first.chars) > len(first.chars)
    size = median(map(_size, own)) / median(map(_size, body or lines))
    stopped = bool(_ENDS_SENTENCE.search(own[-1].text))
    in_a_run = zone.role is Role.VERSE and len(zone.lines) > len(own)
    unusual = abs(math.log(size)) > math.log(_SAME_SIZE)
    return Setting(
        zone.role,
        (len(own) > 2, centred, short, bold, stopped, in_a_run),
        size,
        first.box.centre[1] / page.height,
        re.sub(r"\d+", "#", "".join(first.text.split()[:1])),
        centred or bold or unusual or zone.role is not Role.BODY,
    )


def _size(line: Line) -> float:
    """The size of a line's type; where that was not measured, from its height and pitch."""
    if sizes := [char.font.size for char in line.chars if char.font.size]:
        return median(sizes)
    letters = sum(char.text.isalnum() or char.text == " " for char in line.chars)
    return max(math.sqrt(line.box.height * line.box.width / max(letters, 1)), 1)
