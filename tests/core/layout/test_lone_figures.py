"""Figures that the recogniser passes over, or takes for other marks."""

from dataclasses import replace

import pytest

from mirqam.core.assembly.lines.junk import without_junk, word_share
from mirqam.core.assembly.lines.lone import with_figures_guessed
from mirqam.core.assembly.unread import looking_like_text
from mirqam.core.layout.page_types import LayoutHints
from mirqam.core.page import Char, Zone, ZoneKind
from tests.core.layout.typesetting import Sheet


def doubtful(sheet, text, x, y, read=""):
    """Sets a mark that the detector traces, and of which the engine makes only `read`."""
    sheet.text(text, x, y)
    mark = sheet.pieces[-1]
    chars = tuple(Char(sign, mark.box, 0.6) for sign in read)
    sheet.pieces[-1] = replace(mark, chars=chars, sureness=0.7)


def outcome(sheet):
    """The texts that are kept of the doubtful marks, and how many more are listed as unread."""
    pieces = with_figures_guessed(sheet.cleaned, sheet.pieces)
    kept = without_junk(pieces, [], sheet.cleaned, LayoutHints())
    unread = looking_like_text([piece for piece in pieces if piece not in kept])
    return [piece.text for piece in kept if piece.sureness < 1], len(unread)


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


@pytest.mark.parametrize(("figure", "read", "kept"), [("٥", "○", ["٥"]), (".", "", [])])
def test_after_a_label_it_is_read_unless_it_may_be_a_speck(figure, read, kept):
    sheet = prose()
    sheet.text("عدد الكتب:", 1150, 500)
    doubtful(sheet, figure, 600, 500, read)
    assert outcome(sheet) == (kept, 0)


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


@pytest.mark.parametrize(("pitch", "listed"), [(42, 0), (90, 3)])
def test_strokes_in_a_column_are_dashes_only_if_they_stand_close(pitch, listed):
    sheet = prose()
    for number in range(3):
        stroke(sheet, 1200, 450 + number * pitch, 4, 22)
    assert outcome(sheet) == ([], listed)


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
    pieces = with_figures_guessed(sheet.cleaned, sheet.pieces, strays=False)
    assert [piece.text for piece in pieces if piece.sureness < 1] == [*"١١١١١", ""]


@pytest.mark.parametrize(("between", "width"), [("٢٧", 2), ("٢٧", 5), ("كتاب", 2)])
def test_the_bars_that_part_a_row_are_no_ones(between, width):
    sheet = prose()
    for x in 1100, 850, 600:
        sheet.text(between, x, 500)
        stroke(sheet, x - 160, 500, width, 32)
    assert outcome(sheet) == ([], 0)
