from dataclasses import replace
from unittest import mock

import pytest

from mirqam.app.review.book_list import PerPage
from mirqam.core.document import StoredPage, write_document
from tests.app.driving import open_files, press, settle, type_text, wait_until
from tests.pages import make_page, make_sheet

PAGES = 200


@pytest.fixture(scope="module")
def _long_book(tmp_path_factory):
    path = tmp_path_factory.mktemp("long") / "long.mirqam"
    sheet = make_sheet(make_page(["هذا ك^ناب قديم"]))
    write_document(path, [sheet] * PAGES)
    return path


@pytest.fixture
def long_book(window, _long_book, tmp_path):
    (path := tmp_path / "long.mirqam").write_bytes(_long_book.read_bytes())
    open_files(window, path)
    return window


def test_only_pages_that_changed_are_summed_up_again(desk):
    first, second, third = desk.session.document.stored_pages
    names = PerPage(lambda stored: stored.bookmark or stored.id)
    names.update([first, second, third])
    assert names.update([third, replace(first, bookmark="a")]) == ([first.id, second.id], ["a"])
    assert list(names) == [third.id, "a"]


@pytest.mark.parametrize("keys", ["Ctrl+L", "Ctrl+Shift+L", "Ctrl+Shift+M", "Ctrl+F"])
def test_a_view_unpacks_only_pages_near_those_that_it_shows(long_book, keys):
    unpacked, unpack = set(), StoredPage.page.fget
    watched = property(lambda stored: unpacked.add(stored.id) or unpack(stored))
    long_book.search.query.setText("قديم")
    with mock.patch.object(StoredPage, "page", watched):
        press(long_book, keys)
        for _ in range(4):  # The list, its layout and its images each wait for the one before.
            settle(long_book)
    assert long_book.tabs.currentIndex() > 0 and len(unpacked) < PAGES / 3


def test_a_long_search_is_counted_meanwhile_and_follows_edits(long_book):
    find = long_book.search
    press(long_book, "Ctrl+F")
    type_text(long_book, "قديم")
    wait_until(lambda: find.count.text() == f"Matches: {PAGES}")
    long_book.session.edit("", make_page(["قديم ثم قديم"]))
    assert find.count.text() == f"Matches: {PAGES + 1}"
    find.rows.select(PAGES)
    assert long_book.session.row == PAGES - 1
