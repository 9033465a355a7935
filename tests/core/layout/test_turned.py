from dataclasses import replace

import pytest

from mirqam.core.editing.grid import Grid
from mirqam.core.recognition.rereading import read_again
from tests.core.layout.typesetting import Sheet, engine, shape

ROWS = [["المحصول", "المساحة", "الإنتاج"], ["القمح", "857", "670"], ["الشعير", "348", "381"]]
ROWS += [["الذرة", "177", "126"]]


def page_with_table(degrees, ruled):
    table = Sheet(800, 400)
    table.table([760, 520, 280], 40, ROWS)
    for y in range(40, 361, 80) if ruled else (40, 120, 360):
        table.rule(40, y, 760, y)
    for x in range(40, 761, 240) if ruled else ():
        table.rule(x, 40, x, 360)
    sheet = Sheet(1000, 1500)
    sheet.paragraph(100, 900, 100, 5)
    sheet.image.paste(table.image.rotate(degrees, expand=True), (300, 430))
    sheet.paragraph(100, 900, 1320, 2)
    return sheet


def rows_of(zone):
    rows = [[] for _ in range(shape(zone)[0])]
    for line in zone.lines:
        rows[zone.cells[line.cell].row].append(line.text)
    return rows


@pytest.mark.parametrize(("degrees", "ruled"), [(90, True), (270, False)])
def test_a_sideways_table_is_read_by_its_own_rows(degrees, ruled):
    sheet = page_with_table(degrees, ruled)
    page = sheet.read()
    before, table, after = page.zones
    assert (len(before.lines), len(after.lines)) == (5, 2)
    assert rows_of(table) == ROWS
    assert not page.unread
    assert all(table.cells[line.cell].box.contains(*line.box.centre) for line in table.lines)
    assert read_again(sheet.cleaned, table.lines[0], engine()).text == ROWS[0][0]

    grid = Grid.of(table)
    assert (len(grid.xs), len(grid.ys)) == (5, 4)
    corrected = grid.removed(grid.dividers[-1]).applied_to(table)
    assert shape(sheet.read(zones=[corrected]).zones[0]) == (4, 2)
    assert rows_of(sheet.read(zones=[replace(table, cells=(), lines=())]).zones[0]) == ROWS
