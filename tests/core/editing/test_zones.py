from dataclasses import replace

from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.editing.zones import add_zone, without_overlaps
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


def test_a_corrected_line_is_never_cut():
    page, _ = edit(MERGED, TextPlace(0, 0), TextPlace(0, 1), "ا")
    page, _ = add_zone(page, ZoneKind.IGNORE, RIGHT_COLUMN)
    assert page.text == "اول يمين أول يسار\nثان يسار"


def test_an_ignored_zone_inside_a_text_zone_keeps_its_words_out_of_a_new_reading():
    page = replace(MERGED, zones=(*MERGED.zones, Zone(ZoneKind.IGNORE, Box(730, 90, 830, 160))))
    assert without_overlaps(page).text == "أول أول يسار\nثان يمين ثان يسار\nآخر"
