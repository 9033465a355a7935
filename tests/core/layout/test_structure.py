from random import Random

import numpy as np
import pytest

from mirqam.core.document.codec import pack, unpack
from mirqam.core.geometry import Box, Frame
from mirqam.core.inference import Runner
from mirqam.core.layout import structure
from mirqam.core.layout.features import NEIGHBOURS, Item, Kind, PageItems, features_of
from mirqam.core.layout.flattening import flattened
from mirqam.core.layout.open_tables import open_table
from mirqam.core.layout.order import column_order
from mirqam.core.page import Char, Page, PageType, Role
from mirqam.core.recognition.segments import split_at
from tests.core.layout.typesetting import PITCH, WORDS, Sheet, outline, segment, shape

VERSES = [
    ("الخيل والليل والبيداء تعرفني", "والسيف والرمح والقرطاس والقلم"),
    ("أنا الذي نظر الأعمى إلى أدبي", "وأسمعت كلماتي من به صمم"),
    ("يا أعدل الناس إلا في معاملتي", "فيك الخصام وأنت الخصم والحكم"),
]


def scattered(count, seed):
    rng = Random(seed)
    places = ((rng.uniform(0, 900), rng.uniform(0, 1400)) for _ in range(count))
    items = [
        Item((x, y, x + rng.uniform(5, 300), y + 20), Kind.TEXT, rng.choice(WORDS), 20, 2)
        for x, y in places
    ]
    return PageItems(items, (0, 0, 1200, 1500), across=[(0, 700, 400, 702)])


@pytest.mark.parametrize("count", [1, 2, NEIGHBOURS, NEIGHBOURS + 1, 300])
def test_every_item_is_in_exactly_one_block(count):
    blocks = structure.find_blocks(scattered(count, count))
    assert sorted(index for block in blocks for index in block.items) == list(range(count))
    assert all(0 <= block.confidence <= 1.001 for block in blocks)


def test_both_back_ends_answer_alike_on_pages_of_any_size():
    model = structure.MODEL_PATH.read_bytes()
    usual, opencv = Runner(model), Runner(model, opencv=True)
    for count in 10, 18, 40, 1, 7, 90:  # A net first given few items once crashed on more.
        inputs = features_of(scattered(count, 1))._asdict()
        answers = (runner.run_named(inputs, *structure.OUTPUTS) for runner in (usual, opencv))
        for first, second in zip(*answers, strict=True):
            assert first == pytest.approx(second, abs=0.01)


def test_the_foot_of_a_long_column_is_paired_with_the_top_of_the_next():
    items = [
        Item((x, 30 * row, x + 400, 30 * row + 20), Kind.TEXT, "كلمة", 20, 2)
        for x in (900, 450, 0)
        for row in range(80)
    ]
    neighbours = features_of(PageItems(items, (0, 0, 1300, 2400))).neighbours
    assert np.array_equal(neighbours[:, 0], range(240))
    assert 80 in neighbours[79]
    assert 79 in neighbours[80]


def test_columns_are_ordered_between_the_titles_that_span_them():
    def band(top):
        lines = [(x, y, x + 20, y + 1) for x in (22, 0) for y in (top + 2, top + 4)]
        bullet = 41, top + 2, 42, top + 3
        return [(10, top, 30, top + 1), bullet, (22, top + 2, 40, top + 3), *lines[1:]]

    places = [*band(0), *band(6)]
    shuffled = Random(1).sample(places, len(places))
    assert [shuffled[index] for index in column_order(shuffled)] == places


@pytest.mark.parametrize(("text", "order"), [("كلمة", [0, 2, 1]), ("word", [0, 1, 2])])
def test_a_column_left_unlinked_goes_before_the_one_that_is_read_after_it(text, order):
    places = (0, 0, 200, 20), (0, 100, 200, 120), (300, 105, 500, 125)
    items = [Item(place, text=text, height=20) for place in places]
    title, left, right = (structure.Block(structure.Part.BODY, [[n]], 1) for n in range(3))
    blocks = structure._joined([[title, left], [right]], items)
    assert [block.items[0] for block in blocks] == order


def test_a_staggered_verse_is_one_line_with_a_tab():
    sheet = Sheet(height=1100)
    y = sheet.paragraph(150, 1150, 100, 4)
    for number, (first, second) in enumerate(VERSES):
        sheet.text(first, 1050, y + 2 * number * PITCH)
        sheet.text(second, 250, y + (2 * number + 1) * PITCH, anchor="ls")
    sheet.paragraph(150, 1150, y + 6 * PITCH, 4)
    zones = sheet.zones()
    assert outline(zones) == [("body", 4), ("verse", 3), ("body", 4)]
    assert [line.text for line in zones[1].lines] == ["\t".join(verse) for verse in VERSES]


def test_the_halves_of_a_latin_verse_run_from_the_left():
    sheet, halves = Sheet(height=600), ("The curfew tolls the knell", "of a slowly parting day")
    for number in range(5):
        sheet.text(halves[0], 100, 100 + number * PITCH, anchor="ls")
        sheet.text(halves[1], 720, 100 + number * PITCH, anchor="ls")
    [zone] = sheet.zones(page_type=PageType.POETRY)
    assert zone.role is Role.VERSE
    assert [line.text for line in zone.lines] == ["\t".join(halves)] * 5


def test_each_footnote_starts_a_paragraph_even_with_no_rule_over_it():
    sheet = Sheet(height=1100)
    y = sheet.paragraph(150, 1150, sheet.paragraph(150, 1150, 100, 6), 6)
    notes = "(١) رواه البخاري في كتاب العلم.", "(٢) انظر معجم البلدان.", "(٣) سورة البقرة."
    for number, note in enumerate(notes):
        sheet.text(note, 1150, y + 50 + 46 * number, 27)
    zone = sheet.zones()[-1]
    assert zone.role is Role.FOOTNOTE
    assert [(line.text, line.starts_paragraph) for line in zone.lines] == [(n, True) for n in notes]


def test_labels_stay_with_amounts_whose_columns_alone_are_shaded():
    labels = "نقدية وأرصدة لدى البنوك", "قروض العملاء", "استثمارات مالية", "أصول ثابتة", "أصول أخرى"
    rows = [["البيان", "٢٠٢٤", "٢٠٢٣"]]
    rows += [[label, f"{n + 12},340", f"{n + 31},905"] for n, label in enumerate(labels)]
    sheet = Sheet(height=700)
    for left in 150, 360:
        sheet.shade(left, 100, left + 210, 100 + 6 * PITCH)
    sheet.rule(150, 100 + PITCH, 570, 100 + PITCH)
    sheet.table([1200, 570, 360], 90, rows, PITCH)
    (table,) = sheet.zones()
    assert shape(table) == (6, 3)
    assert [line.text for line in table.lines] == [text for row in rows for text in row]


def test_an_open_grid_has_its_empty_and_merged_cells():
    sheet = Sheet()
    sheet.table([1200, 800, 400], 100, [["سكان المدن الكبرى ومساحتها في القرن الماضي"]])
    sheet.table([1200, 800, 400], 180, [["حلب", "٩٨٧", "١٩٣٢"], ["حمص", None, "١٩٤٣"]])
    flattening, (title, a, b, c, d, e) = flattened(
        sheet.segments, sheet.detections, Box(0, 0, 1300, 1500)
    )
    table = open_table([[[title]], [[a], [b], [c]], [[d], [e]]], flattening)
    spans = [(cell.row, cell.column, cell.column_span) for cell in table.cells]
    assert spans == [(0, 0, 2), (0, 2, 1), *((r, c, 1) for r in (1, 2) for c in range(3))]
    assert [row.cell for row in table.rows] == [0, 2, 3, 4, 5, 7]


def test_rows_and_labels_that_share_a_tables_place_are_part_of_it(monkeypatch):
    rows = [
        ["حلب", "٩٨٧", "١٩٣٢"],
        ["حمص", "٤٥", "١٩٤٣"],
        ["صور", "١٢", "١٩٥٤"],
        ["غزة", "٣", "١٩"],
    ]
    sheet = Sheet(height=600)
    sheet.table([1200, 800, 400], 100, rows)
    parted = [[0, 1, 2], [3, 4], [5], [6, 7, 8], [10, 11]]
    blocks = [
        structure.Block(structure.Part.CELL, [[n] for n in row], 1, same_table=row != [5])
        for row in parted
    ]
    blocks.append(structure.Block(structure.Part.BODY, [[9]], 1))
    monkeypatch.setattr("mirqam.core.layout.zones.find_blocks", lambda *_: blocks)
    (table,) = sheet.zones()
    assert shape(table) == (4, 3)
    assert [line.text for line in table.lines] == [text for row in rows for text in row]


def test_a_blocks_confidence_is_stored():
    sheet = Sheet(height=500)
    sheet.text("كلمة", 700, 100)
    sheet.text("أخرى", 300, 130)
    page = Page(Frame((1300, 500), (1300, 500)), tuple(sheet.zones()))
    confidences = [line.block_confidence for line in page.lines]
    assert min(confidences) < 1
    assert [line.block_confidence for line in unpack(pack(page)).lines] == confidences


def test_a_sign_over_the_space_at_which_a_segment_is_split_is_kept():
    space = Box(40, 0, 60, 30)
    boxes = Box(60, 0, 100, 30), Box(50, 0, 58, 10), space, Box(0, 0, 40, 30)
    right, left = split_at(segment(list(map(Char, "مۚ و", boxes)), 25, 26), space)
    assert (right.text, left.text) == ("مۚ", "و")
