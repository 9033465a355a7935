"""Lines whose parts were read one by one."""

from dataclasses import replace

import pytest

from mirqam.core.arabic.order import is_left_to_right, to_scan
from mirqam.core.detection.cutting import bridged
from mirqam.core.geometry import Box
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.rows import Row
from mirqam.core.page import Zone, ZoneKind
from mirqam.core.recognition.forms import with_boxes_noted
from mirqam.core.recognition.rereading import read_again
from tests.core.layout.typesetting import Sheet, engine, segment
from tests.files import line, without_controls


def row_of(*texts, gap=8):
    """The texts are set from the right."""
    segments, right = [], 1100
    for text in texts:
        segments.append(segment(line(text, 100, right).chars, 130, 36))
        right = segments[-1].box.left - gap
    return line_of(Row(tuple(segments)), "")


def from_the_left(line):
    chars = sorted(line.chars, key=lambda char: char.box.centre[0])
    return without_controls("".join(char.text for char in chars))


@pytest.mark.parametrize(
    ("texts", "joined"),
    [
        (("٣٩٤", "١٣٧", "٨"), "٨\u00a0١٣٧\u00a0٣٩٤"),
        (("394", "137", "8"), "8\u00a0137\u00a0394"),
        (("بلغ ٣٩٤", "٨\u00a0١٣٧ جنيها"), "بلغ ٨\u00a0١٣٧\u00a0٣٩٤ جنيها"),
        (("(٢١٩", "٦٤)"), "(٦٤\u00a0٢١٩)"),
        (("مبادئ Extension", "Principles Of"), "مبادئ Principles Of Extension"),
        (("نهر", "River", "Nile", "طويل"), "نهر Nile River طويل"),
        (("-2", "البدء في العمل"), "2- البدء في العمل"),
        (("River", "The Nile"), "The Nile River"),
    ],
)
def test_a_number_or_a_phrase_runs_on_from_segment_to_segment(texts, joined):
    assert row_of(*texts).text == joined


def test_figures_that_stand_apart_are_separate():
    assert row_of("العدد", "٣٩٤", "١٣٧", gap=70).text == "العدد ٣٩٤ ١٣٧"


@pytest.mark.parametrize("gap", [40, 200])
@pytest.mark.parametrize("figure", ["2022-01-11", "11-01-2022", "-64.5", "12%", "+20\u00a02345"])
def test_a_figure_after_its_label_is_shown_as_printed(figure, gap):
    joined = row_of("التاريخ:", figure, "17", "هنا", gap=gap)
    assert without_controls(joined.text).split(" " if gap < 99 else "\t")[1:3] == [figure, "17"]
    assert without_controls(to_scan(joined.text))[::-1] == from_the_left(joined)


@pytest.mark.parametrize(
    ("labels", "figures"),
    [(["الأول", "الثاني", "الثالث"], "10\t-25\t37"), (["Third", "Second", "First"], "37\t-25\t10")],
)
def test_figures_run_as_their_labels_do(labels, figures):
    sheet = Sheet(height=600)
    for x, figure, label in zip((1100, 800, 500), ("10", "-25", "37"), labels, strict=True):
        sheet.text(label, x, 380)
        sheet.segments.append(segment(line(figure, 280, x).chars, 310, 36))
    first = next(line for zone in sheet.zones() for line in zone.lines)
    assert without_controls(first.text) == figures
    assert is_left_to_right(first.text) == labels[0].isascii()
    assert without_controls(to_scan(first.text))[::-1] == "37\t-25\t10"
    assert not first.touched


def test_a_segment_that_was_cut_from_a_line_keeps_its_order():
    whole = line("في 2023-04-17 هنا", 100)
    segments = (segment(whole.chars[a:b], 130, 36) for a, b in [(0, 2), (3, 13), (14, 17)])
    assert line_of(Row(tuple(segments)), "").text == whole.text


def test_reading_a_line_again_keeps_its_numbers_in_order():
    sheet = Sheet(height=400)
    for x, figure in (1100, "48"), (800, "25"), (500, "37"):
        sheet.text(figure, x, 100)
    sheet.text("الأول والثاني والثالث", 1100, 200)
    for right, group in (600, "٣٩٤"), (530, "٢٧"):
        for place, digit in enumerate(group, -len(group)):
            sheet.text(digit, right + 19 * place, 300, anchor="ls")
        digits = [sheet.segments.pop().chars[0] for _ in group]
        sheet.segments.append(segment(digits[::-1], 300, 36))
    lines = sheet.drawn(Zone(ZoneKind.TEXT, Box(0, 0, 1300, 400))).lines
    assert {"\u200f48\t25\t37", "٢٧\u00a0٣٩٤"} <= {one.text for one in lines}
    for one in lines:
        assert read_again(sheet.cleaned, one, engine()).text == one.text


@pytest.mark.parametrize(("between", "count"), [("letters", 1), ("", 2), ("dots", 2), ("rule", 2)])
def test_letters_that_the_detector_misses_do_not_cut_their_line(between, count):
    sheet = Sheet(height=300)
    sheet.line(150, 1150, 100)
    (whole,) = sheet.detections.lines
    if between != "letters":
        sheet.pen.rectangle((600, 0, 680, 300), fill=255)
    if between == "dots":
        sheet.leader(600, 680, 100)
    if between == "rule":
        sheet.rule(640, 20, 640, 200)
    parts = [whole.between(whole.left, 600), whole.between(680, whole.right)]
    lines = bridged(sheet.cleaned, replace(sheet.detections, lines=parts, leaders=[], down=[]))
    assert len(lines) == count
    assert sum(line.length for line in lines) == whole.length - 80 * (count - 1)


def boxes(sheet, rows, top):
    """Rows of boxes that touch, each after a label. Each is given from the left."""
    for number, signs in enumerate(rows):
        sheet.text("رقم الحساب", 1150, top + 64 * number + 45)
        for place, sign in enumerate(signs):
            sheet.text(sign, 332 + 64 * place, top + 64 * number + 45, anchor="ms")
    right, bottom = 300 + 64 * len(rows[0]), top + 64 * len(rows)
    for x in range(300, right + 1, 64):
        sheet.rule(x, top, x, bottom)
    for y in range(top, bottom + 1, 64):
        sheet.rule(300, y, right, y)
    sheet.segments = with_boxes_noted(sheet.segments, sheet.down)
    return [one.text.split("\t")[-1] for zone in sheet.zones() for one in zone.lines]


def test_fields_under_one_another_are_numbers_and_no_table():
    numbers = ["٣٨٦٩٢٤", "٧٢٩٤٦٣", "٩٤٢٨٧٣"]
    assert [text for text in boxes(Sheet(), numbers, 300) if text.isdecimal()] == numbers


@pytest.mark.parametrize("head", ["٤٣٢١", ["دج", "بج", "اب", "هد"]])
def test_a_table_of_marks_with_a_head_keeps_its_cells(head):
    found = [text for text in boxes(Sheet(), [head, "٣٨٦٩", "٧٢٩٤"], 300) if text.isdecimal()]
    assert found[-8:] == [*"٩٦٨٣٤٩٢٧"]


def test_digits_in_one_row_of_wide_boxes_are_a_number():
    sheet = Sheet(height=400)
    sheet.text("رقم الحساب", 1150, 170)
    for place, digit in enumerate("٣٨٦٩"):
        sheet.text(digit, 370 + 140 * place, 170, anchor="ms")
        sheet.rule(440 + 140 * place, 100, 440 + 140 * place, 220)
    sheet.frame(300, 100, 860, 220)
    sheet.segments = with_boxes_noted(sheet.segments, sheet.down)
    (found,) = (one for zone in sheet.zones() for one in zone.lines)
    assert found.text == "رقم الحساب\t٣٨٦٩"
    assert found.suspects()
