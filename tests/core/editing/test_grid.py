from mirqam.core.editing.grid import Divider, Grid
from mirqam.core.geometry import Box
from mirqam.core.page import Zone, ZoneKind

GRID = Grid((0, 100, 200, 300), (0, 50, 100))


def test_the_first_column_is_on_the_right():
    assert (GRID.cells[0].box, GRID.cells[0].column) == (Box(200, 0, 300, 50), 0)


def test_a_merge_survives_being_stored_as_cells_and_follows_its_divider():
    merged = GRID.merging(Box(150, 10, 250, 20))
    assert Grid.of(merged.applied_to(Zone(ZoneKind.TABLE, Box(0, 0, 300, 100)))) == merged
    assert merged.moved(Divider(True, 100), 80).cells[0].box == Box(80, 0, 300, 50)
    assert merged.unmerging(150, 10) == GRID


def test_a_divider_cannot_pass_its_neighbour_or_lie_outside():
    assert GRID.moved(Divider(True, 100), 900).xs == (0, 196, 200, 300)
    assert GRID.added(Divider(False, 400)) == GRID.added(Divider(False, 51)) == GRID
