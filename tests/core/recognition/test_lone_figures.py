"""Figures that the recogniser passes over, or takes for other marks."""

from dataclasses import replace
from itertools import count

import pytest

from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import find_rows
from mirqam.core.page import Char, Line, Page, Zone, ZoneKind
from mirqam.core.recognition.junk import without_junk, word_share
from mirqam.core.recognition.rereading import read_again
from mirqam.core.recognition.rescue import with_boxes_noted, with_figures_guessed
from mirqam.core.recognition.unread import find_unread
from tests.core.layout.typesetting import Sheet


def doubtful(sheet, text, x, y, read=""):
    """Sets a mark that the detector traces, and of which the engine makes only `read`."""
    sheet.text(text, x, y)
    mark = sheet.segments[-1]
    chars = tuple(Char(sign, mark.box, 0.6) for sign in read)
    sheet.segments[-1] = replace(mark, chars=chars, sureness=0.7)


def outcome(sheet):
    """The texts that are kept of the doubtful marks, and how many more are listed as unread."""
    segments = with_figures_guessed(sheet.cleaned, sheet.segments)
    kept = without_junk(segments, sheet.cleaned, False)
    lines = tuple(Line(segment.box, segment.chars, segment.text) for segment in kept)
    page = Page(sheet.cleaned.frame, (Zone(ZoneKind.TEXT, sheet.cleaned.box, lines),))
    unread = find_unread(sheet.cleaned, page)
    return [segment.text for segment in kept if segment.sureness < 1], len(unread)


def prose():
    sheet = Sheet(height=900)
    sheet.paragraph(150, 1150, 100, 4)
    return sheet


@pytest.mark.parametrize(("figure", "read"), [("١", ""), ("٥", "○"), ("٠", "")])
def test_in_a_column_of_figures_it_is_read(figure, read):
    sheet = prose()
    for y, value in (450, "٢٧"), (520, None), (590, "٣٨"):
        sheet.text("عدد الكتب", 1150, y)
        sheet.text(value, 500, y) if value else doubtful(sheet, figure, 500, y, read)
    assert outcome(sheet) == ([figure], 0)


def test_in_a_row_of_figures_it_is_read():
    sheet = prose()
    doubtful(sheet, "١", 900, 500)
    for x, figure in (700, "٢"), (500, "٣"):
        sheet.text(figure, x, 500)
    assert outcome(sheet) == (["١"], 0)


def test_after_a_label_it_is_read():
    sheet = prose()
    sheet.text("عدد الكتب:", 1150, 500)
    doubtful(sheet, "٥", 600, 500, "○")
    assert outcome(sheet) == (["٥"], 0)


def test_alone_it_is_listed_as_unread():
    sheet = prose()
    doubtful(sheet, "١", 650, 800)
    assert outcome(sheet) == ([], 1)


def test_it_is_read_once_a_zone_is_drawn_round_it():
    sheet = prose()
    sheet.text("١", 650, 800, 60)
    page = sheet.read(zones=[Zone(ZoneKind.TEXT, sheet.placed[-1].grown(25))])
    assert page.text == "١"


def stroke(sheet, x, y, width, height):
    doubtful(sheet, "١", x + 10, y)
    sheet.pen.rectangle(sheet.placed[-1], fill=255)
    sheet.pen.rectangle((x, y + 6 - height, x + width - 1, y + 5), fill=0)


@pytest.mark.parametrize("pitch", [42, 90])
def test_strokes_in_a_column_are_no_ones(pitch):
    sheet = prose()
    for number in range(3):
        stroke(sheet, 1200, 450 + number * pitch, 4, 22)
    assert not outcome(sheet)[0]


def test_a_hairline_one_is_read_beside_shorter_figures():
    sheet = prose()
    sheet.text("عدد الكتب:", 1150, 500)
    stroke(sheet, 800, 500, 2, 26)
    sheet.text("٥٥", 400, 500)
    assert outcome(sheet) == (["١"], 0)


@pytest.mark.parametrize(("count", "kept"), [(3, 3), (1, 0)])
def test_doubtful_bullets_are_kept_where_they_make_a_column(count, kept):
    sheet = prose()
    for y in range(450, 450 + 70 * count, 70):
        doubtful(sheet, "-", 1150, y, "-")
        sheet.text("باب في صفة الكتاب", 1100, y)
    assert outcome(sheet) == (["-"] * kept, 0)


def test_a_number_in_brackets_is_a_number():
    assert word_share("(39)") == 1


def form_of_ones():
    sheet = prose()
    for y in range(450, 800, 70):
        sheet.text("عدد الكتب:", 1150, y)
        doubtful(sheet, "١", 600, y)
    return sheet


def test_many_ones_after_their_labels_are_no_dashes():
    assert outcome(form_of_ones()) == (["١"] * 5, 0)


def test_in_a_drawn_zone_values_are_guessed_and_strays_are_not():
    sheet = form_of_ones()
    doubtful(sheet, "١", 300, 860)
    segments = with_figures_guessed(sheet.cleaned, sheet.segments, strays=False)
    assert [segment.text for segment in segments if segment.sureness < 1] == [*"١١١١١", ""]


@pytest.mark.parametrize(("between", "width"), [("٢٧", 2), ("٢٧", 5), ("كتاب", 2)])
def test_the_bars_that_part_a_row_are_no_ones(between, width):
    sheet = prose()
    for x in 1100, 850, 600:
        sheet.text(between, x, 500)
        stroke(sheet, x - 160, 500, width, 32)
    assert not outcome(sheet)[0]


def test_even_two_bars_are_no_ones_if_they_are_taller_than_the_figures():
    sheet = prose()
    for x in 1100, 850, 600:
        sheet.text("٢٧", x, 500)
    for x in 940, 690:
        stroke(sheet, x, 500, 4, 34)
    assert not outcome(sheet)[0]


def test_a_large_one_at_the_start_of_a_row_is_no_bar():
    sheet = prose()
    stroke(sheet, 1100, 500, 4, 34)
    sheet.text("٢٧", 300, 500)
    assert outcome(sheet) == ([], 1)


def test_close_strokes_are_listed_if_each_has_its_label():
    sheet = prose()
    for y in 450, 492, 534:
        sheet.text("عدد الكتب", 1150, y)
        stroke(sheet, 700, y, 4, 22)
    assert outcome(sheet) == ([], 3)


def ring(sheet, x, y, confidence):
    sheet.text("٥", x, y)
    sheet.segments[-1] = replace(
        sheet.segments[-1], chars=(Char("○", sheet.placed[-1], confidence),)
    )


def test_a_sure_ring_with_no_words_beside_it_is_listed():
    sheet = prose()
    ring(sheet, 650, 800, 0.9)
    assert outcome(sheet) == ([], 1)


def row_of(signs, step=70, walls=True, missed=None):
    """The characters after a label. The signs are set from the left."""
    sheet = prose()
    sheet.text("رقم الهوية", 1250, 500)
    for x, sign in zip(count(200, step), signs, strict=False):
        if sign == "○":
            ring(sheet, x, 500, 0.9)
        elif sign != " ":
            doubtful(sheet, sign, x, 500) if sign == "٠" else sheet.text(sign, x, 500)
    for place in range(len(signs) + 1) if walls else ():
        if place != missed:
            wall = 190 - step // 2 + place * step
            sheet.rule(wall, 455, wall, 525)
    segments = with_figures_guessed(sheet.cleaned, with_boxes_noted(sheet.segments, sheet.down))
    return line_of(find_rows(segments)[-1], "").chars[len("رقم الهوية ") :]


@pytest.mark.parametrize(
    ("signs", "text"),
    [
        ("1057092518", "1057092518"),
        ("١٠○٧٠٩٢○١٨", "١٠٥٧٠٩٢٥١٨"),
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
        ("394827", {"step": 130}),
        ("394827", {"walls": False}),
        ("٤٧○٩٣", {"walls": False}),
    ],
    ids=["scale", "twos", "cells", "list", "button"],
)
def test_other_rows_of_digits_stay_as_they_are(signs, options):
    assert "".join(char.text for char in row_of(signs, **options)).split() == [*signs[::-1]]


def test_reading_a_line_again_leaves_a_guessed_figure_alone():
    sheet = prose()
    ring(sheet, 650, 800, 0.7)
    line = line_of(find_rows(with_figures_guessed(sheet.cleaned, sheet.segments))[-1], "")

    class Rings(Recogniser):
        def read_line(self, image):
            return (Char("○", Box.of_image(image)),)

    assert line.text == read_again(sheet.cleaned, line, Rings()).text == "٥"
