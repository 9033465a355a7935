"""What a press of the mouse on the page begins. All points are in the page's pixels."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import Qt

from mirqam.app.page.zoning import Zoning
from mirqam.core.editing.grid import Divider, Grid
from mirqam.core.geometry import Box
from mirqam.core.page import Page, ZoneKind

Point = tuple[float, float]
Cursor = Qt.CursorShape
SMALLEST = 6  # Page pixels: the least width and height of a zone.


class Tool(Enum):
    """The tools other than those that draw a kind of zone."""

    POINTER = auto()
    ORDER = auto()
    ROW = auto()
    COLUMN = auto()
    MERGE = auto()


@dataclass(frozen=True)
class Gesture:
    cursor: Cursor
    shape: Callable[[Point], Box] | None = None  # The outline to show as the mouse is dragged.
    drop: Callable[[Box], object] | None = None  # Takes the last outline.
    click: Callable[[], object] | None = None  # If the mouse is let go where it was pressed.
    zone: int | None = None  # Selected before any of these is called.


def box_between(start: Point, page: Page) -> Callable[[Point], Box]:
    def shape(end: Point) -> Box:
        (left, right), (top, bottom) = (sorted(map(round, p)) for p in zip(start, end, strict=True))
        return Box(left, top, right, bottom).clipped(Box(0, 0, page.width, page.height))

    return shape


def shifted(box: Box, dx: float, dy: float, page: Page) -> Box:
    """Move a box, but not off the page."""
    dx = min(max(dx, -box.left), page.width - box.right)
    return box.moved(round(dx), round(min(max(dy, -box.top), page.height - box.bottom)))


def drawing(page: Page, at: Point, take: Callable[[Box], object]) -> Gesture:
    def drop(box: Box) -> None:
        if min(box.width, box.height) >= SMALLEST:
            take(box)

    return Gesture(Cursor.CrossCursor, box_between(at, page), drop)


def zone_at(page: Page, at: Point) -> int | None:
    """The smallest zone at a point, so that one inside another can be selected."""
    hit = (n for n, zone in enumerate(page.zones) if zone.box.contains(*at))
    return min(hit, key=lambda number: page.zones[number].box.area, default=None)


def resizing(page: Page, at: Point, reach: float, zoning: Zoning) -> Gesture | None:
    """The gesture that drags a zone's edge or corner. The selected zone is tried first."""
    for number in sorted(range(len(page.zones)), key=lambda number: number != zoning.number):
        box = page.zones[number].box
        held = [abs(edge - at[side % 2]) <= reach for side, edge in enumerate(box)]
        if any(held) and box.grown(round(reach) + 1).contains(*at):
            for low in (0, 1):  # In a thin zone both edges are in reach; take the nearer.
                if held[low] and held[low + 2]:
                    held[low + 2 * (at[low] < box.centre[low])] = False
            return Gesture(_arrow(held), _stretched(box, held, page), zoning.reshape, zone=number)
    return None


def moving(page: Page, number: int, at: Point, zoning: Zoning) -> Gesture:
    def shape(to: Point) -> Box:
        return shifted(page.zones[number].box, to[0] - at[0], to[1] - at[1], page)

    return Gesture(Cursor.SizeAllCursor, shape, zoning.reshape, zone=number)


def moving_divider(page: Page, at: Point, reach: float, zoning: Zoning) -> Gesture | None:
    number = zone_at(page, at)
    if number is None or not page.zones[number].cells:
        return None
    zone = page.zones[number]
    grid = Grid.of(zone)
    if (divider := grid.nearest(*at, reach)) is None:
        return None
    return Gesture(
        Cursor.SplitHCursor if divider.upright else Cursor.SplitVCursor,
        lambda to: _rule(zone.box, divider.upright, to),
        lambda box: zoning.set_grid(grid.moved(divider, box.left if divider.upright else box.top)),
        zone=number,
    )


def correcting_table(tool: Tool, page: Page, at: Point, reach: float, zoning: Zoning) -> Gesture:
    """A table tool's gesture: adding or removing a divider, or merging or parting cells."""
    number = zone_at(page, at)
    if number is None or page.zones[number].kind is not ZoneKind.TABLE:
        return Gesture(Cursor.ForbiddenCursor)
    grid = Grid.of(page.zones[number])
    if tool is Tool.MERGE:
        return Gesture(
            Cursor.CrossCursor,
            box_between(at, page),
            lambda box: zoning.set_grid(grid.merging(box.grown(1))),
            lambda: zoning.set_grid(grid.unmerging(*at)),
            number,
        )
    upright = tool is Tool.COLUMN
    here = Divider(upright, round(at[0] if upright else at[1]))
    near = [
        d
        for d in grid.dividers
        if d.upright == upright and abs(d.position - here.position) <= reach
    ]
    return Gesture(
        Cursor.PointingHandCursor if near else Cursor.CrossCursor,
        click=lambda: zoning.set_grid(grid.removed(near[0]) if near else grid.added(here)),
        zone=number,
    )


def _rule(box: Box, upright: bool, at: Point) -> Box:
    x, y = map(round, at)
    return box._replace(left=x, right=x) if upright else box._replace(top=y, bottom=y)


def _stretched(box: Box, held: list[bool], page: Page) -> Callable[[Point], Box]:
    def shape(to: Point) -> Box:
        x, y = map(round, to)
        limits = (
            min(x, box.right - SMALLEST),
            min(y, box.bottom - SMALLEST),
            max(x, box.left + SMALLEST),
            max(y, box.top + SMALLEST),
        )
        edges = (new if moves else old for old, new, moves in zip(box, limits, held, strict=True))
        return Box(*edges).clipped(Box(0, 0, page.width, page.height))

    return shape


def _arrow(held: list[bool]) -> Cursor:
    left, top, right, bottom = held
    if (left or right) and (top or bottom):
        return Cursor.SizeFDiagCursor if left == top else Cursor.SizeBDiagCursor
    return Cursor.SizeHorCursor if left or right else Cursor.SizeVerCursor
