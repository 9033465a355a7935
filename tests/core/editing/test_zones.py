from dataclasses import replace

import pytest

from mirqam.core.editing.corrections import corrected_lines, keep_in_page, zones_fit
from mirqam.core.editing.queries import with_query
from mirqam.core.editing.text import TextPlace, edit, replace_lines
from mirqam.core.editing.words import accept_words
from mirqam.core.editing.zones import (
    add_zone,
    replace_zone,
    reshape_zone,
    set_kind,
    without_overlaps,
)
from mirqam.core.geometry import Box
from mirqam.core.page import Zone, ZoneKind
from tests.pages import make_page

# Two columns that were read as one. The gap lies at x = 720 to 740.
MERGED = make_page(["أول يمين أول يسار", "ثان يمين ثان يسار", "آخر"])
RIGHT_COLUMN = Box(730, 90, 910, 320)


def texts(page):
    return [[line.text for line in zone.lines] for zone in page.zones]


def test_a_zone_over_one_of_two_merged_columns_takes_its_words_and_goes_first():
    page, place = add_zone(MERGED, ZoneKind.TEXT, RIGHT_COLUMN)
    assert (texts(page), place) == ([[], ["أول يسار", "ثان يسار"]], 0)
    assert page.zones[1].box.right == 720
    assert not any(line.touched for line in page.lines)


def test_a_zone_over_a_middle_line_parts_the_zone_round_it():
    page, place = add_zone(MERGED, ZoneKind.IGNORE, Box(0, 170, 1000, 240))
    assert (texts(page), place) == ([["أول يمين أول يسار"], [], ["آخر"]], 1)


def test_a_text_zone_never_cuts_a_corrected_line():
    page, _ = edit(MERGED, TextPlace(0, 0), TextPlace(0, 1), "ا")
    page, _ = add_zone(page, ZoneKind.TEXT, RIGHT_COLUMN)
    assert page.text == "اول يمين أول يسار\nثان يسار"


def test_a_zone_over_part_of_a_corrected_line_does_not_read_its_words_again():
    page, _ = edit(MERGED, TextPlace(0, 0), TextPlace(0, 1), "ا")
    page, place = add_zone(page, ZoneKind.TEXT, RIGHT_COLUMN)
    read = make_page(["أول يمين", "ثان يمين"]).zones[0]
    page = without_overlaps(replace_zone(page, place, replace(read, box=RIGHT_COLUMN)))
    assert texts(page) == [["اول يمين أول يسار", "ثان يسار"], ["ثان يمين"]]


def test_a_word_that_a_zones_edge_cuts_is_not_read_twice():
    page, place = add_zone(MERGED, ZoneKind.TEXT, box := Box(790, 90, 910, 160))
    read = make_page(["أول يم"]).zones[0]
    page = without_overlaps(replace_zone(page, place, replace(read, box=box)))
    assert sorted(page.text.split()) == sorted(MERGED.text.split())


JUNK = Box(790, 90, 910, 160)
STAMPED = accept_words(make_page(["xx~x قرأ ك^ناب النحو", "سطر آخر طويل جدا"]), [(0, 9, 13)])


def with_small_zone(kind, box):
    return replace(STAMPED, zones=(*STAMPED.zones, Zone(kind, box)))


@pytest.mark.parametrize(
    "page",
    [
        add_zone(STAMPED, ZoneKind.IGNORE, JUNK)[0],
        add_zone(STAMPED, ZoneKind.PICTURE, JUNK)[0],
        reshape_zone(with_small_zone(ZoneKind.IGNORE, Box(0, 0, 9, 9)), 1, JUNK),
        set_kind(with_small_zone(ZoneKind.TEXT, JUNK), 1, ZoneKind.IGNORE),
        keep_in_page(with_small_zone(ZoneKind.IGNORE, JUNK), corrected_lines(STAMPED.lines)),
    ],
    ids=["drawn", "picture", "moved", "changed", "template"],
)
def test_an_ignore_zone_takes_its_junk_from_a_line_with_an_accepted_word(page):
    line = next(page.lines)
    assert line.text == line.read == "قرأ كناب النحو"
    assert line.touched and not line.suspects()


def test_a_template_does_not_fit_if_it_ignores_an_accepted_word():
    kept = corrected_lines(STAMPED.lines)
    assert zones_fit(with_small_zone(ZoneKind.IGNORE, JUNK), kept)
    assert not zones_fit(with_small_zone(ZoneKind.IGNORE, Box(630, 90, 730, 160)), kept)


def test_a_line_that_is_cut_keeps_its_corrections_and_queries():
    page, _ = edit(STAMPED, TextPlace(0, 14), TextPlace(0, 16), "")
    page = replace_lines(page, {0: [with_query(next(page.lines), 0, 4, "ختم؟")]})
    line = next(add_zone(page, ZoneKind.IGNORE, JUNK)[0].lines)
    assert (line.text, line.read) == ("قرأ كناب نحو", "قرأ كناب النحو")
    assert line.queries == [(0, 3, "ختم؟")]


def test_an_ignored_zone_inside_a_text_zone_keeps_its_words_out_of_a_new_reading():
    page = replace(MERGED, zones=(*MERGED.zones, Zone(ZoneKind.IGNORE, Box(730, 90, 830, 160))))
    assert without_overlaps(page).text == "أول أول يسار\nثان يمين ثان يسار\nآخر"
