"""What is done to the words themselves: hyphens, struck-out words, honorifics, and long tables."""

import pytest

from mirqam.core.assembly.flow.blocks import Table
from mirqam.core.assembly.flow.book import as_book
from mirqam.core.assembly.flow.page import FlowOptions
from mirqam.core.export import Options
from mirqam.core.export.options import with_options
from mirqam.core.export.text import page_text
from mirqam.core.page import Role, Style
from tests.files import page, styled, table, zone


def text(*zones, **choices):
    options = Options(**choices)
    return page_text(with_options(page(*zones), options), options).strip()


@pytest.mark.parametrize(
    ("before", "after", "wanted"),
    [
        ("routes con-", "nected it", "routes connected it"),
        ("the inter-", "national law", "the international law"),
        ("The Mer-", "chants", "The Merchants"),
        ("a well-", "known one", "a well-known one"),
        ("state-of-", "the-art", "state-of-the-art"),
        ("see x.org/my-", "pag", "see x.org/my-pag"),
        ("the Anglo-", "Saxons", "the Anglo-Saxons"),
    ],
)
def test_a_word_broken_at_the_end_of_a_line_is_joined(before, after, wanted):
    assert text(zone(0, before, after), reflow=True) == wanted
    assert text(zone(0, before, after)) == f"{before}\n{after}"


def test_struck_out_words_are_marked_in_plain_text():
    own = zone(0, "مبلغ خمسة ونصف ستة آلاف", doubtful="خمسة")
    own = styled(styled(own, "خمسة ونصف", Style.STRIKE), "ونصف ستة", Style.BOLD)
    assert text(own) == "مبلغ ~~خمسة ونصف~~ ستة آلاف"
    assert text(own, mark_suspects=True) == "مبلغ ~~⟦خمسة⟧ ونصف~~ ستة آلاف"


def test_honorifics_can_be_spelt_out():
    own = zone(0, "قال النبيﷺ، وعمر \ufd41قال (\ufd40)")
    wanted = "قال النبي صلى الله عليه وسلم، وعمر رضي الله عنه قال (رحمه الله)"
    assert text(own, spell_honorifics=True) == wanted
    assert text(own) == own.lines[0].text


HEAD, WHEAT, RICE, FIGS = ("المحصول", "الإنتاج"), ("قمح", "٨٥"), ("أرز", "١٢"), ("تين", "٧")


def grid(top, *rows):
    return table(top, *((t, r, c, 1, 1) for r, row in enumerate(rows) for c, t in enumerate(row)))


def tables(*pages):
    blocks = as_book([page(*zones) for zones in pages], FlowOptions()).blocks
    found = [block for block in blocks if isinstance(block, Table)]
    for one in found:
        assert all(c.place.row == n for n, row in enumerate(one.rows) for c in row)
    return [(t.head, *(tuple(c.paragraph.plain_text for c in r) for r in t.rows)) for t in found]


def test_a_table_that_runs_over_pages_is_one():
    numbers = [zone(1500, n, role=Role.PAGE_NUMBER) for n in "١٢٣"]
    parts = grid(1200, HEAD, WHEAT), grid(100, HEAD, RICE), grid(100, HEAD, FIGS)
    assert tables(*zip(parts, numbers, strict=True)) == [(1, HEAD, WHEAT, RICE, FIGS)]
    assert tables([parts[0]], [grid(100, RICE, FIGS)]) == [(0, HEAD, WHEAT, RICE, FIGS)]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (
            [grid(1200, HEAD, WHEAT)],
            [zone(20, "جدول آخر", role=Role.CAPTION), grid(99, HEAD, RICE)],
        ),
        ([grid(1200, HEAD, WHEAT), zone(1400, "انتهى")], [grid(99, HEAD, RICE)]),
        ([grid(1200, HEAD, WHEAT)], [grid(99, ("المحصول", "السعر"), RICE)]),
        ([grid(1200, ("سنة ٢٠٢٣", "كم"), WHEAT)], [grid(99, ("سنة ٢٠٢٤", "كم"), RICE)]),
        ([grid(100, HEAD, WHEAT)], [grid(99, RICE, FIGS)]),
    ],
)
def test_another_table_stays_apart(first, second):
    assert len(tables(first, second)) == 2


def test_a_row_of_data_that_is_repeated_is_kept():
    assert tables([grid(1200, HEAD, WHEAT)], [grid(99, HEAD, WHEAT, RICE)]) == [
        (1, HEAD, WHEAT, WHEAT, RICE)
    ]
