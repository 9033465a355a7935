from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from mirqam.core.detection.page_image import PageImage
from mirqam.core.geometry import Box
from mirqam.core.layout import empty_cells
from mirqam.core.layout.empty_cells import with_cells_filled
from mirqam.core.layout.flattening import flattened
from mirqam.core.layout.open_tables import unstacked
from mirqam.core.layout.tables import find_ruled_tables
from mirqam.core.page import Cell, Zone, ZoneKind
from tests.core.layout.typesetting import Sheet, engine, outline, shape

XS, TOP, PITCH = [1150, 800, 580, 360, 150], 400, 80
ROWS = [
    ["المدينة", "السكان", "المساحة", "السنة"],
    ["دمشق القديمة", "١٢٤٥", "٣٧٨", "١٩٢١"],
    ["حلب", "٩٨٧", None, "١٩٣٢"],
    ["حمص وما حولها", "٤٣٢١", "٦٧", "١٩٤٣"],
    ["بيروت", "٧٦٨", "٢١٩", "١٩٦٤"],
]
BOTTOM = TOP + len(ROWS) * PITCH
PLACES = [(r, c) for r, row in enumerate(ROWS) for c, text in enumerate(row) if text]


def table_page(across=(), down=(), shaded=(), rows=ROWS):
    sheet = Sheet(height=1150)
    for row in shaded:
        sheet.shade(150, TOP + row * PITCH, 1150, TOP + (row + 1) * PITCH)
    sheet.paragraph(150, 1150, 100, 4)
    sheet.table(XS, TOP, rows)
    sheet.paragraph(150, 1150, BOTTOM + 100, 3)
    for row in across:
        sheet.rule(150, TOP + row * PITCH, 1150, TOP + row * PITCH)
    for column in down:
        sheet.rule(XS[column], TOP, XS[column], BOTTOM)
    return sheet


def places(table):
    return [(table.cells[line.cell].row, table.cells[line.cell].column) for line in table.lines]


@pytest.mark.parametrize(
    "style",
    [
        {"across": range(6), "down": range(5)},
        {"across": range(6), "down": range(1, 4)},
        {"across": range(1, 5), "down": range(1, 4)},
        {"across": (0, 1, 5), "down": range(5)},
        {"across": range(6)},
        {"across": (0, 1, 5)},
        {"shaded": (0, 2, 4)},
        {"shaded": (0,), "across": range(6), "down": range(5)},
        {},
    ],
    ids=str,
)
def test_a_table_is_found_however_it_is_drawn(style):
    sheet = table_page(**style)
    zones = sheet.zones()
    assert outline(zones) == [("body", 4), ("table", 19), ("body", 3)]
    assert shape(zones[1]) == (5, 4)
    assert places(zones[1]) == PLACES
    assert sheet.is_read_in_order(zones)


def test_cells_are_merged_where_rules_are_missing():
    sheet = table_page(across=(0, 1, 2, 3, 5), down=(0, 1, 3, 4))
    sheet.rule(XS[2], TOP + PITCH, XS[2], BOTTOM)
    sheet.rule(150, TOP + 4 * PITCH, XS[1], TOP + 4 * PITCH)
    table = sheet.zones()[1]
    merged = [(c.row, c.column, c.row_span, c.column_span) for c in table.cells]
    assert [cell for cell in merged if cell[2:] != (1, 1)] == [(0, 1, 1, 2), (3, 0, 2, 1)]


def test_a_drawn_table_merges_cells_under_a_title_that_crosses_them():
    sheet = table_page(rows=[["سكان المدن الكبرى ومساحتها في القرن الماضي"], *ROWS[1:]])
    table = sheet.drawn(Zone(ZoneKind.TABLE, Box(140, TOP, 1160, BOTTOM)))
    assert shape(table) == (5, 4)
    assert table.cells[0].column_span > 1


@pytest.mark.parametrize("rules", ["round the figures", "round the head", "none"])
def test_a_drawn_table_gives_each_label_a_cell_of_its_own(rules):
    sheet = table_page(across=(0, 1, 5), down=range(5)) if "head" in rules else table_page()
    if "figures" in rules:
        for row in range(6):
            sheet.rule(150, TOP + row * PITCH, XS[1], TOP + row * PITCH)
        for x in XS[1:]:
            sheet.rule(x, TOP, x, BOTTOM)
    zone = Zone(ZoneKind.TABLE, Box(140, TOP - 10, 1160, BOTTOM + 10))
    assert places(sheet.drawn(zone)) == PLACES


def test_rows_that_were_stacked_in_one_are_parted_but_a_wrapped_entry_is_not():
    def rows_of(texts):
        (sheet := Sheet()).table(XS, TOP, texts, pitch=56)
        segments = sheet.segments
        return [sum(map(len, row)) for row in unstacked([segments], segments[0].height)]

    assert rows_of([ROWS[1], ["وما حولها"], ROWS[2]]) == [5, 3]
    assert rows_of([ROWS[1], ["وما حولها"]]) == [5]


def test_a_corrected_grid_is_kept():
    empty_cells = (Cell(Box(800, TOP, 1150, BOTTOM), 0, 0), Cell(Box(580, TOP, 800, BOTTOM), 0, 1))
    zone = Zone(ZoneKind.TABLE, Box(580, TOP, 1150, BOTTOM), cells=empty_cells)
    table = table_page().read(zones=[zone]).zones[0]
    assert table.cells == empty_cells
    assert [line.cell for line in table.lines] == [0] * 5 + [1] * 5


def test_columns_of_prose_between_rules_are_no_table():
    sheet = Sheet(height=1100)
    sheet.text("رحلة الكتاب من الورق", 650, 120, 56, "ms")
    sheet.paragraph(680, 1170, 250, 12)
    sheet.paragraph(130, 620, 250, 12)
    sheet.frame(100, 40, 1200, 1000)
    sheet.rule(100, 180, 1200, 180)
    sheet.rule(650, 180, 650, 1000)
    assert outline(sheet.zones()) == [("heading", 1), ("body", 12), ("body", 12)]


def test_a_lone_zero_or_dash_fills_its_cell():
    rows = [*ROWS[:2], ["حلب", "٠", None, "١٩٣٢"], *ROWS[3:]]
    sheet = table_page(across=range(6), down=range(5), rows=rows)
    sheet.rule(530, 604, 550, 604)
    table = sheet.read().zones[1]
    assert [line.text for line in table.lines[9:11]] in (["٠", "-"], ["٠", "—"])
    assert places(table)[9:11] == [(2, 1), (2, 2)]


@pytest.mark.parametrize("style", [{"across": range(6), "down": range(5)}, {"shaded": (0, 2)}, {}])
def test_a_table_is_found_in_its_pixels(style):
    table = table_page(**style).read().zones[1]
    assert places(table) == PLACES


def test_the_rows_of_a_creased_table_stay_whole():
    sheet = table_page(across=range(6), down=range(5))

    def sag(x):
        return 90 * (np.asarray(x) / 1300) ** 3

    def creased(segment):
        track = segment.track
        track = track._replace(across=tuple(track.across + sag(track.along)))
        return replace(
            segment, track=track, box=segment.box.moved(0, round(sag(segment.box.centre[0])))
        )

    x = np.linspace(150, 1150, 12)
    sheet.segments = [creased(segment) for segment in sheet.segments[4:-3]]
    sheet.across = [replace(rule, x=x, y=rule.y[0] + sag(x)) for rule in sheet.across]
    sheet.down = [replace(rule, x=rule.x + sag(rule.y[0])) for rule in sheet.down]
    assert places(sheet.zones()[0]) == PLACES


def test_an_english_table_is_read_from_the_left():
    rows = [["Price", "Item"], ["12.50", "Paper"], ["3.25", "Pencil"]]
    table = table_page(across=range(4), down=range(3), rows=rows).zones()[1]
    assert [line.text for line in table.lines[:4]] == ["Item", "Price", "Paper", "12.50"]


@pytest.mark.parametrize("turn", [Image.Transpose.ROTATE_90, Image.Transpose.ROTATE_270])
def test_turned_headers_are_read_in_their_cells(turn):
    sheet, headers = table_page(across=range(6), down=range(5)), ["اسم المدينة", "عدد السكان"]
    sheet.pen.rectangle((0, 0, 1300, TOP - 2), fill=255)
    for header, right, left in zip([*headers, "", ""], XS, XS[1:], strict=False):
        sheet.frame(left, TOP - 240, right, TOP)
        label = Sheet(220, 70)
        label.text(header or " ", 110, 45, anchor="ms")
        sheet.image.paste(label.image.transpose(turn), ((left + right) // 2 - 35, TOP - 230))
    table = sheet.read().zones[0]
    assert [line.text for line in table.lines[:2]] == headers
    assert places(table)[:3] == [(0, 0), (0, 1), (1, 0)]


@pytest.mark.parametrize("style", [{}, {"across": range(6)}, {"shaded": (0, 2, 4)}], ids=str)
def test_short_lines_over_an_open_table_stay_out_of_it(style):
    sheet = table_page(**style)
    del sheet.segments[:4]
    for y in 80, 140:
        sheet.text("دار الكتب", 1150, y)
        sheet.text("قسم السجلات", 330, y)
    sheet.text("الاسم:", 1150, TOP - 20)
    sheet.text("المهنة:", 540, TOP - 20)
    (table,) = (zone for zone in sheet.zones() if zone.cells)
    assert places(table) == PLACES


def test_amounts_keep_their_rows_where_a_rule_is_too_faint_to_see():
    sheet = table_page(across=(0, 1, 2, 4, 5), down=range(5))
    sheet.rule(XS[3], TOP + 3 * PITCH, XS[0], TOP + 3 * PITCH)
    assert places(sheet.zones()[1]) == PLACES


def test_a_table_whose_rules_fade_out_is_still_one_table():
    sheet = table_page(across=range(3))
    for x in XS:
        sheet.rule(x, TOP, x, TOP + 2 * PITCH)
    assert places(sheet.zones()[1]) == PLACES


def test_what_lies_between_given_cells_is_not_read():
    empty_cells = (Cell(Box(800, TOP, 1150, BOTTOM), 0, 0), Cell(Box(150, TOP, 360, BOTTOM), 0, 1))
    zone = Zone(ZoneKind.TABLE, Box(150, TOP, 1150, BOTTOM), cells=empty_cells)
    table = table_page().read(zones=[zone]).zones[0]
    assert [line.cell for line in table.lines] == [0] * 5 + [1] * 5


def test_cells_that_the_detector_missed_are_read_and_empty_ones_stay_empty():
    rows = [*ROWS[:2], ["حلب", "٠", None, "١"], *ROWS[3:]]
    sheet = table_page(across=range(6), down=range(5), rows=rows)
    table = sheet.zones()[1]
    others = tuple(line for line in table.lines if table.cells[line.cell].row != 2)
    found = with_cells_filled(sheet.cleaned, replace(table, lines=others), engine())
    assert [line.text for line in found.lines] == [text for row in rows for text in row if text]


def test_lines_of_the_ground_that_run_past_a_table_add_no_columns():
    sheet = table_page(across=range(6), down=range(5))
    sheet.rule(10, TOP + 2 * PITCH, 1290, TOP + 2 * PITCH)
    assert places(sheet.zones()[1]) == PLACES


def test_a_doubtful_figure_stays_in_its_cell(monkeypatch):
    sheet = table_page(across=range(6), down=range(5))
    page, read = sheet.read(), empty_cells.read_track
    table = page.zones[1]
    lost = next(line for line in table.lines if line.text.isdigit())

    def doubted(*args):
        segment = read(*args)
        return replace(
            segment, chars=tuple(replace(char, confidence=0.4) for char in segment.chars)
        )

    monkeypatch.setattr(empty_cells, "read_track", doubted)
    emptied = replace(table, lines=tuple(line for line in table.lines if line is not lost))
    filled = with_cells_filled(PageImage(sheet.pixels, page.frame), emptied, engine())
    assert [line.text for line in filled.lines] == [line.text for line in table.lines]


@pytest.mark.parametrize(
    ("entry", "more"), [("دمشق القديمة وأسواقها الكبرى", 0), ("دمشق", 1)], ids=["wraps", "short"]
)
def test_a_lone_line_of_an_open_table_carries_on_only_a_cell_that_is_full(entry, more):
    sheet = Sheet(1500, 1150)
    rows = [ROWS[0], [entry, *ROWS[1][1:]], ["وما حولها"], *ROWS[2:]]
    sheet.table([1400, *XS[1:]], TOP, rows)
    (table,) = sheet.zones()
    assert shape(table) == (len(ROWS) + more, 4)


def test_a_table_beside_a_paragraph_does_not_part_it():
    sheet, xs = Sheet(2000, 1000), [900, 650, 400, 150]
    sheet.paragraph(1050, 1850, 140, 12)
    sheet.table(xs, 100, [[row[0][:4], row[1], row[3]] for row in ROWS])
    for y in range(100, 501, PITCH):
        sheet.rule(150, y, 900, y)
    for x in xs:
        sheet.rule(x, 100, x, 500)
    assert outline(sheet.zones()) == [("body", 12), ("table", 15)]


@pytest.mark.parametrize(("figures", "sign"), [(("١٢", "٣٤", "٦٧"), "٥"), (("١٢", "٣٤", "○"), "○")])
def test_a_ring_among_figures_is_a_doubtful_five(figures, sign):
    rows = [
        [row[0], value, *ROWS[1][2:]] for row, value in zip(ROWS, (*figures, *"○○"), strict=True)
    ]
    sheet = table_page(across=range(6), down=range(5), rows=rows)
    table = with_cells_filled(sheet.cleaned, sheet.zones()[1], engine())
    last = table.lines[places(table).index((4, 1))]
    assert (last.text, last.chars[0].confidence < 0.9) == (sign, sign == "٥")


def test_a_speck_in_an_empty_cell_is_no_zero():
    rows = [[row[0], "٣٤" * (number != 2), *ROWS[1][2:]] for number, row in enumerate(ROWS)]
    sheet = table_page(across=range(6), down=range(5), rows=rows)
    x, y = XS[1] - 40, TOP + 2 * PITCH + 40
    sheet.pen.rectangle((x, y, x + 2, y + 2), fill=0)
    table = with_cells_filled(sheet.cleaned, sheet.zones()[1], engine())
    assert (2, 1) not in places(table)


def test_a_part_of_a_grid_that_lines_run_out_of_is_no_ruled_table():
    sheet = Sheet(height=700)
    for y in 150, 230:
        sheet.line(150, 700, y)
        sheet.text("٢٧", 900, y)
    for y in 100, 180, 260:
        sheet.rule(350, y, 1000, y)
    sheet.rule(750, 100, 750, 260)
    flattening, segments = flattened(sheet.segments, sheet.detections, Box(0, 0, 1300, 700))
    assert not find_ruled_tables(segments, flattening)


@pytest.mark.parametrize("has_ornament", [False, True])
def test_a_closed_grid_is_a_table_though_its_numbers_hang_out_or_a_stroke_touches_it(has_ornament):
    sheet = Sheet(height=900)
    for y in range(300, 701, 100):
        sheet.rule(150, y, 1150, y)
    for y in range(350, 700, 100):
        sheet.line(200, 900, y)
        sheet.text("٢٧", 1175, y)
    for x in 150, 950, 1150:
        sheet.rule(x, 300, x, 700)
    if has_ornament:
        sheet.rule(250, 20, 250, 305)
    flattening, segments = flattened(sheet.segments, sheet.detections, Box(0, 0, 1300, 900))
    (table,) = find_ruled_tables(segments, flattening)
    assert [(cell.row, cell.column) for cell in table.cells] == list(np.ndindex(4, 2))
    assert [row.cell for row in table.rows] == list(range(8))


def ruled_passages(counts, labels):
    """A row for each count of lines. Those in `labels` have a number, which hangs over the wall."""
    sheet, tops = Sheet(height=1800), [100, *(100 + np.cumsum(counts) * 70).tolist()]
    for row, count in enumerate(counts):
        sheet.paragraph(170, 930, tops[row] + 45, count, pitch=70)
        if row in labels:
            sheet.text("٢٧٤٥٦٨", 1185, tops[row] + 45)
    for y in tops:
        sheet.rule(150, y, 1150, y)
    for x in 150, 950, 1150:
        sheet.rule(x, 100, x, tops[-1])
    flattening, segments = flattened(sheet.segments, sheet.detections, Box(0, 0, 1300, 1800))
    return find_ruled_tables(segments, flattening)


@pytest.mark.parametrize(
    ("counts", "labels"), [((11, 11), (0, 1)), ((3, 16), (0, 1)), ((16, 2, 2), (1, 2))]
)
def test_long_passages_with_labels_beside_them_are_a_table(counts, labels):
    (table,) = ruled_passages(counts, labels)
    assert [(cell.row, cell.column) for cell in table.cells] == list(np.ndindex(len(counts), 2))


def test_a_pane_between_two_bars_is_no_table():
    assert not ruled_passages((1, 16, 1), (0, 2))


def test_labels_round_a_picture_are_no_table():
    sheet = Sheet(height=900)
    for y in range(150, 700, 90):
        for x in 1150, 900, 250:
            sheet.text("دمشق", x, y)
    sheet.photograph(Box(350, 200, 650, 500))
    assert not any(zone.cells for zone in sheet.zones())
