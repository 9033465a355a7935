"""A page's lines, each with what its place in the page adds to it."""

from typing import NamedTuple

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.editing.line_cache import per_line, text_of
from mirqam.core.page import Line, Page, Role, Zone, ZoneKind


class EditorLine(NamedTuple):
    line: Line
    zone: Zone
    zone_number: int  # On a zone's first line, else 0.
    left_to_right: bool
    at_left: bool  # A figure such as -5 runs from the left, but stands with its Arabic neighbours.

    @property
    def text(self) -> str:
        return text_of(self.line)

    @property
    def role(self) -> Role:
        return Role.BODY if self.zone.cells else self.zone.role

    def looks_like(self, other: "EditorLine") -> bool:
        """Whether it is the same line, set the same way."""
        same_way = (self.left_to_right, self.at_left) == (other.left_to_right, other.at_left)
        return self.line is other.line and same_way

    @property
    def labelled(self) -> bool:
        """Whether its zone's name stands above it."""
        plain = self.zone.kind is ZoneKind.TEXT and self.zone.role is Role.BODY
        return bool(self.zone_number) and not plain


def rows_of(page: Page) -> list[EditorLine]:
    """Give each line its direction, as in an export. One with no letters follows its zone."""
    rows = []
    for number, zone in enumerate(page.zones, start=1):
        scripts = list(map(_script, zone.lines))
        votes = [latin for lettered, latin in scripts if lettered]
        usual = 2 * sum(votes) > len(votes)
        for index, (line, (lettered, latin)) in enumerate(zip(zone.lines, scripts, strict=True)):
            at_left = latin if lettered else usual
            rows.append(EditorLine(line, zone, 0 if index else number, latin or at_left, at_left))
    return rows


def replace_rows(rows: list[EditorLine], page: Page, changed: list[int]) -> bool:
    """Put the page's changed lines in their rows. False if one of them now runs another way."""
    lines = list(page.lines)
    if any(_script(rows[number].line) != _script(lines[number]) for number in changed):
        return False
    for number in changed:
        rows[number] = rows[number]._replace(line=lines[number])
    return True


@per_line
def _script(line: Line) -> tuple[bool, bool]:
    """Whether it has letters, and whether it runs from left to right."""
    return any(map(str.isalpha, line.text)), is_left_to_right(line.text)
