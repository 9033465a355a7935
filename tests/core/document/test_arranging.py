from dataclasses import replace
from fractions import Fraction
from itertools import count

from mirqam.core.document import Stage, StoredPage, arranging
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.geometry import Frame
from mirqam.core.layout.templates import Template
from mirqam.core.page import Page
from tests.pages import BOOK, SIZE

RIGHT_HALF = Page(Frame(SIZE, (500, 1400), (1, 0, -500, 0, 1, 0, 0, 0, 1)))
LEFT_HALF = Page(Frame(SIZE, (500, 1400)))


def stored_page(key, page=None):
    new = StoredPage(key, key, 1, 0, Fraction(key))
    return replace(new.with_page(page), stage=Stage.READ) if page else new


def test_pages_can_be_put_in_the_same_gap_again_and_again():
    stored_pages = [stored_page(1), stored_page(2)]
    for key in range(3, 100):
        stored_pages[1:1] = arranging.inserted_at([stored_page(key)], stored_pages, 1)
    stored_pages[:0] = arranging.inserted_at([stored_page(100), stored_page(101)], stored_pages, 0)
    assert sorted(stored_pages, key=lambda stored: stored.position) == stored_pages
    assert len({stored.position for stored in stored_pages}) == len(stored_pages)


def test_a_spread_becomes_two_leaves_and_a_correction_goes_to_its_half():
    page, _ = edit(BOOK[0], TextPlace(1, 0), TextPlace(1, 1), "ف")
    right, left = arranging.with_found_pages(
        [stored_page(1, page)], [RIGHT_HALF, LEFT_HALF], count(7).__next__
    )
    assert (right.id, left.id, left.group) == (1, 7, 1)
    assert right.position < left.position < 2
    assert (right.text, left.text) == ("فقرأ كناب التاريخ", "")
    assert next(right.page.lines).box.right == 400


def test_a_removed_half_of_a_spread_does_not_come_back():
    (only,) = arranging.with_found_pages([stored_page(1, LEFT_HALF)], [RIGHT_HALF, LEFT_HALF], None)
    assert only.page.frame == LEFT_HALF.frame


def test_zones_given_to_a_page_not_yet_seen_fit_it_once_it_is_framed():
    waiting = arranging.with_template(stored_page(1), Template.of(BOOK[0]))
    (framed,) = arranging.with_found_pages([waiting], [Page(BOOK[0].frame)], None)
    zones = arranging.page_to_read(framed).zones
    assert [zone.box for zone in zones] == [zone.box for zone in BOOK[0].zones]


def test_a_corrected_line_that_the_new_reading_lacks_is_kept():
    page, _ = edit(BOOK[0], TextPlace(4, 0), TextPlace(4, 0), "و")
    assert (
        arranging.with_reading(stored_page(1, page), BOOK[1]).text
        == BOOK[1].text + "\nوثم حلس في البيت"
    )
