"""Lone, boxed and giant figures, which look like dirt, bullets or logos."""

from dataclasses import replace
from functools import cache
from itertools import count

import pytest

from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import find_rows
from mirqam.core.page import Char, Zone, ZoneKind
from mirqam.core.recognition.forms import with_boxes_noted
from mirqam.core.recognition.junk import without_junk, word_share
from mirqam.core.recognition.rereading import read_again
from tests.core.layout.typesetting import Sheet
from tests.printing import NASKH, SANS


def prose(font=NASKH, height=900):
    sheet = Sheet(height=height, font=font)
    sheet.paragraph(150, 1150, 100, 4)
    return sheet


@cache
def form(font):
    """A page's reading, and the text and place of each figure on it, by kind."""
    sheet, figures = prose(font, 1500), {}

    def put(kind, text, x, y, size=36):
        sheet.text(text, x, y, size, "ms")
        figures.setdefault(kind, []).append((text, sheet.placed[-1]))

    for row, values in enumerate(["١٥٠", "٠٢١", "٥٠٥"]):
        sheet.text("عدد الكتب", 1130, y := 400 + 70 * row)
        sheet.text("عدد الأيام:", 1150, y + 260)
        put("after labels", "١٥٧"[row], 800, y + 260)
        for column, value in enumerate(values):
            put("in cells", value, 780 - 200 * column, y)
    for y in range(355, 566, 70):
        sheet.rule(280, y, 1160, y)
    for x in 280, 480, 680, 880, 1160:
        sheet.rule(x, 355, x, 565)
    put("giant", "٧٥", 900, 1250, 260)
    put("page number", "١", 650, 1440)
    return sheet.read(), figures


@pytest.mark.parametrize("kind", ["in cells", "after labels", "giant", "page number"])
@pytest.mark.parametrize("font", [NASKH, SANS])
def test_figures_that_stand_alone_are_read(font, kind):
    page, figures = form(font)
    chars = [char for line in page.lines for char in line.chars if char.text.strip()]
    for text, box in figures[kind]:
        place = page.frame.box_from_source(box).grown(6)
        assert "".join(char.text for char in chars if place.contains(*char.box.centre)) == text


def test_it_is_read_once_a_zone_is_drawn_round_it():
    sheet = prose()
    sheet.text("١", 650, 800, 60)
    page = sheet.read(zones=[Zone(ZoneKind.TEXT, sheet.placed[-1].grown(25))])
    assert page.text == "١"


def test_the_bars_that_part_a_row_are_no_ones():
    sheet = prose()
    for x in 1100, 850, 600:
        sheet.text("٢٧", x, 500)
        sheet.pen.rectangle((x - 160, 466, x - 159, 510), fill=0)
    assert "١" not in sheet.read().text


def doubtful(sheet, text, x, y, read, confidence=0.6):
    """Sets a mark that the detector traces, and of which the engine makes only `read`."""
    sheet.text(text, x, y)
    mark = sheet.segments[-1]
    chars = tuple(Char(sign, mark.box, confidence) for sign in read)
    sheet.segments[-1] = replace(mark, chars=chars, sureness=0.7)


def kept_marks(sheet):
    kept = without_junk(sheet.segments, sheet.cleaned, False)
    return [segment.text for segment in kept if segment.sureness < 1]


@pytest.mark.parametrize(("column", "kept"), [(["٢٧", "٣٨"], ["٠"]), ([], [])])
def test_a_doubtful_zero_is_kept_only_among_figures(column, kept):
    sheet = prose()
    for y, value in zip((450, 590), column, strict=False):
        sheet.text(value, 500, y)
    doubtful(sheet, "٠", 500, 520, "٠", 0.35)
    assert kept_marks(sheet) == kept


@pytest.mark.parametrize(("count", "kept"), [(3, 3), (1, 0)])
def test_doubtful_bullets_are_kept_where_they_make_a_column(count, kept):
    sheet = prose()
    for y in range(450, 450 + 70 * count, 70):
        doubtful(sheet, "-", 1150, y, "-")
        sheet.text("باب في صفة الكتاب", 1100, y)
    assert kept_marks(sheet) == ["-"] * kept


def test_a_number_in_brackets_is_a_number():
    assert word_share("(39)") == 1


def row_of(signs, step=70, walls=True, missed=None):
    """The characters after a label. The signs are set from the left."""
    sheet = prose()
    sheet.text("رقم الهوية", 1250, 500)
    for x, sign in zip(count(200, step), signs, strict=False):
        if sign != " ":
            sheet.text(sign, x, 500)
    for place in range(len(signs) + 1) if walls else ():
        if place != missed:
            wall = 190 - step // 2 + place * step
            sheet.rule(wall, 455, wall, 525)
    segments = with_boxes_noted(sheet.segments, sheet.down)
    return line_of(find_rows(segments)[-1], "").chars[len("رقم الهوية ") :]


@pytest.mark.parametrize(
    ("signs", "text"),
    [
        ("1057092518", "1057092518"),
        ("١٠٥٧٠٩٢٥١٨", "١٠٥٧٠٩٢٥١٨"),
        ("1987-06", "\u200e1987-06"),
        ("٣٩٤", "٣٩٤"),
        ("١٢٣", "١٢٣"),
        ("47", "47"),
        ("٣٨٦ ٩٢٤", "٣٨٦\u00a0٩٢٤"),
        ("38  6", "38\u00a06"),
    ],
)
def test_digits_in_boxes_make_one_doubtful_number(signs, text):
    chars = row_of(signs)
    assert "".join(char.text for char in chars) == text
    assert all(char.is_suspect() for char in chars if char.text != "\u200e")


@pytest.mark.parametrize("missed", range(6))
def test_a_number_in_boxes_is_whole_though_a_side_was_missed(missed):
    assert "".join(char.text for char in row_of("٣٩٤٨٢", missed=missed)) == "٣٩٤٨٢"


@pytest.mark.parametrize(("signs", "walls"), [("123456", True), ("394827", False)])
def test_digits_that_may_be_one_number_are_highlighted(signs, walls):
    assert all(char.is_suspect() for char in row_of(signs, walls=walls) if char.text != " ")


@pytest.mark.parametrize(
    ("signs", "options"),
    [
        ("654321", {}),
        ("86420", {}),
        ("394827", {"step": 170}),
        ("394827", {"walls": False}),
        ("٤٧○٩٣", {"walls": False}),
    ],
    ids=["scale", "twos", "cells", "list", "button"],
)
def test_other_rows_of_digits_stay_as_they_are(signs, options):
    assert "".join(char.text for char in row_of(signs, **options)).split() == [*signs[::-1]]


def test_reading_a_line_again_makes_no_lone_figure_a_bullet():
    sheet = prose()
    sheet.text("٥", 650, 800)
    line = line_of(find_rows(sheet.segments)[-1], "")

    class Rings(Recogniser):
        def read_line(self, image):
            return (Char("○", Box.of_image(image)),)

    assert line.text == read_again(sheet.cleaned, line, Rings()).text == "٥"
