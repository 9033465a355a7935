import random
from collections import Counter
from dataclasses import replace

import pytest

from mirqam.core.editing.corrections import keep_in_zone
from mirqam.core.editing.grid import Grid
from mirqam.core.editing.roles import paragraph_round, with_role
from mirqam.core.editing.tables import Area, Axis, EditableTable
from mirqam.core.editing.text import TextPlace, break_line
from mirqam.core.page import Role
from tests.pages import BOOK, make_table

ZONE = make_table([["أ", "ب", "ج"], ["د\nه", "و", ""], ["ز", "ح", "ط"]])


def area(row, column, rows=1, columns=1):
    return Area(range(row, row + rows), range(column, column + columns))


def shown(table):
    rows = [[] for _ in table.bands[0]]
    for own in table.areas():
        rows[own.rows.start].append("".join(line.text for line in table.cells[own]) or "-")
    return " / ".join(map(" ".join, rows))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda t: t.inserted(Axis.ROW, 0), "- - - / أ ب ج / ده و - / ز ح ط"),
        (lambda t: t.inserted(Axis.COLUMN, 1), "أ - ب ج / ده - و - / ز - ح ط"),
        (lambda t: t.without(Axis.ROW, range(1, 2)), "أ ب ج / ز ح ط"),
        (lambda t: t.without(Axis.COLUMN, range(2)), "ج / - / ط"),
        (lambda t: t.merged(area(0, 1, 2, 2)), "أ بجو / ده / ز ح ط"),
        (lambda t: t.merged(area(0, 0, 2, 3)), "أبجدهو / ز ح ط"),
        (lambda t: t.merged(area(0, 1, 2, 2)).unmerged(area(1, 1)), "أ ب ج / ده و - / ز ح ط"),
        (lambda t: t.divided(Axis.ROW, 380), "أ ب ج / د و - / ه - - / ز ح ط"),
    ],
)
def test_a_table_is_edited_by_rows_columns_and_cells(change, expected):
    assert shown(EditableTable.of(change(EditableTable.of(ZONE)).applied_to(ZONE))) == expected


def test_cells_that_overlap_or_leave_gaps_still_make_a_grid_with_all_the_text():
    cells = (replace(ZONE.cells[0], column_span=2), *ZONE.cells[1:8])
    assert shown(EditableTable.of(replace(ZONE, cells=cells))) == "أبط ج / ده و - / ز ح -"


@pytest.mark.parametrize("seed", range(20))
def test_no_run_of_edits_loses_text_or_moves_it_when_the_table_is_read_again(seed):
    chance, zone = random.Random(seed), ZONE
    for _ in range(12):
        table, axis = EditableTable.of(zone), chance.choice(list(Axis))
        one, other = (chance.choice(table.areas()) for _ in range(2))
        table = chance.choice(
            [
                table.inserted(axis, chance.randint(0, len(table.bands[axis]))),
                table.merged(one.joined(other)),
                table.unmerged(one),
                table.divided(axis, chance.randrange(150, 850)),
            ]
        )
        zone = table.applied_to(zone)
        assert Counter(line.text for line in zone.lines) == Counter(n.text for n in ZONE.lines)
        assert all(cell.box.width > 0 and cell.box.height > 0 for cell in zone.cells)
        assert len(Grid.of(zone).cells) == len(zone.cells)
        assert keep_in_zone(replace(zone, lines=()), zone.lines).lines == zone.lines


def test_a_role_makes_a_zone_of_a_paragraph_and_the_old_role_joins_it_back():
    page, _ = break_line(BOOK[0], TextPlace(1, 0))
    assert paragraph_round(page, 2) == range(1, 3)
    parted = with_role(page, range(1, 2), Role.HEADING)
    assert [(zone.role, len(zone.lines)) for zone in parted.zones] == [
        (Role.BODY, 1),
        (Role.HEADING, 1),
        (Role.BODY, 1),
        (Role.BODY, 2),
    ]
    assert all(zone.box.contains(*n.box.centre) for zone in parted.zones for n in zone.lines)
    chosen = replace(page, zones=(replace(page.zones[0], role_chosen=True), page.zones[1]))
    back = with_role(parted, range(1, 2), Role.BODY)
    assert [line.starts_paragraph for line in back.zones[0].lines] == [False, True, True]
    assert (back.zones[0].box, back.zones[1:]) == (page.zones[0].box, page.zones[1:])
    assert with_role(page, range(1), Role.BODY) == chosen
