"""The user's lines among a fresh reading whose zones may be quite different."""

from dataclasses import replace

from mirqam.core.editing.corrections import keep_in_page, words_outside, zones_fit
from mirqam.core.geometry import Box
from mirqam.core.page import Zone, ZoneKind
from tests.pages import make_page

PAGE = make_page(["أول يمين أول يسار", "ثان يمين ثان يسار"], ["آخر سطر"])
FIRST, SECOND, LAST = (replace(line, checked=True) for line in PAGE.lines)
RIGHT, LEFT = Box(730, 0, 1000, 240), Box(0, 0, 730, 240)


def column(box, other):
    lines = tuple(words_outside(line, other) for line in PAGE.zones[0].lines)
    return Zone(ZoneKind.TEXT, box, lines)


COLUMNS = replace(PAGE, zones=(column(RIGHT, LEFT), column(LEFT, RIGHT)))


def test_a_line_that_now_lies_in_two_zones_is_not_doubled():
    assert keep_in_page(COLUMNS, [FIRST]).text == "أول يمين أول يسار\nثان يمين\nثان يسار"


def test_a_line_that_is_now_half_of_one_leaves_the_other_half():
    half = replace(next(COLUMNS.lines), checked=True)
    assert keep_in_page(PAGE, [half]).text.split() == PAGE.text.split()


def test_lines_that_no_zone_holds_keep_their_place_on_the_page():
    middle = Zone(ZoneKind.TEXT, SECOND.box, (SECOND,))
    assert keep_in_page(replace(PAGE, zones=(middle,)), [FIRST, SECOND, LAST]).text == PAGE.text


def test_zones_fit_lines_only_whole_and_in_order():
    assert zones_fit(PAGE, [FIRST, LAST])
    assert not zones_fit(COLUMNS, [FIRST])
    assert not zones_fit(replace(PAGE, zones=PAGE.zones[::-1]), [FIRST, LAST])
    assert not zones_fit(replace(PAGE, zones=PAGE.zones[:1]), [LAST])
