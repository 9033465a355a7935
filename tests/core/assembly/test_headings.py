from dataclasses import replace
from random import Random

from mirqam.core.assembly.flow.book import as_book
from mirqam.core.assembly.flow.page import FlowOptions
from mirqam.core.document.codec import pack, unpack
from mirqam.core.page import Font, Role, Style
from tests.files import page, zone

TEXT = "كلام طويل يملأ السطر من أوله إلى آخره."


def set_in(own, size, bold=False, **marks):
    font = Font(Style.BOLD if bold else Style(0), size=size)
    lines = (
        replace(line, chars=tuple(replace(char, font=font) for char in line.chars), **marks)
        for line in own.lines
    )
    return replace(own, lines=tuple(lines))


def titled(text, size, bold=True, role=Role.HEADING, other=None, **chosen):
    doubt = {"block_confidence": 0.6, "other_role": other} if other else {}
    title = replace(set_in(zone(0, text, role=role), size, bold, **doubt), **chosen)
    return page(title, set_in(zone(200, TEXT, TEXT, TEXT), 30))


def levels(pages):
    blocks = as_book(pages, FlowOptions()).blocks
    titles = (block for block in blocks if TEXT not in block.text)
    return [block.level * (block.role is Role.HEADING) for block in titles]


def test_headings_whose_sizes_are_measured_roughly_get_one_level():
    rng, wanted = Random(1), [1, 2, 2, 3, 3, 3] * 6
    sizes = [{1: 60, 2: 42, 3: 31}[level] * rng.uniform(0.94, 1.06) for level in wanted]
    assert levels([titled(f"ذكر سنة {n}", size) for n, size in enumerate(sizes)]) == wanted


def test_a_title_page_uses_up_no_level():
    cover = page(*(set_in(zone(99 * n, "اسم", role=Role.HEADING), 99 - 15 * n) for n in range(3)))
    pages = [titled(f"ذكر سنة {n}", (44, 32)[n % 2]) for n in range(10)]
    assert levels([cover, *pages]) == [1, 1, 1, *[1, 2] * 5]


def test_a_named_division_has_its_own_level_however_rare():
    texts = ["الباب الأول", "الفصل الأول", *(f"المبحث {n}" for n in range(7))]
    assert levels([titled(text, 40) for text in texts]) == [1, 2, *[3] * 7]


def test_numbers_and_weight_rank_headings_of_one_size():
    assert levels([titled(text, 30) for text in ("2. أول", "2.1 ثان", "2.1.1 ثالث")]) == [1, 2, 3]
    assert levels([titled("أول", 30, bold=False), titled("ثان", 30)]) == [2, 1]


def test_the_users_level_is_final_and_passes_to_its_like():
    pages = [titled("أول", 50), titled("ثان", 50, level=2), titled("ثالث", 50), titled("رابع", 32)]
    assert levels(pages) == [2, 2, 2, 3]
    assert levels([*pages, titled("خامس", 50, level=1)])[1::3] == [2, 1]


def test_a_doubtful_paragraph_that_is_set_like_the_headings_is_one():
    sure = [titled(text, 40) for text in ("أول", "ثان", "ثالث")]
    doubtful = {"role": Role.BODY, "other": Role.HEADING}
    stored = unpack(pack(titled("رابع", 40, **doubtful)))
    assert levels([*sure, stored]) == [1, 1, 1, 1]
    assert levels([*sure[1:], stored]) == [1, 1, 0]
    assert levels([*sure, titled("رابع", 30, bold=False, **doubtful)]) == [1, 1, 1, 0]
    assert levels([*sure, titled("رابع", 40, role_chosen=True, **doubtful)]) == [1, 1, 1, 0]


def test_a_doubtful_heading_that_is_set_like_the_text_is_text():
    others = [titled(text, 30, False, Role.BODY, Role.HEADING) for text in ("أول", "ثان", "ثالث")]
    assert levels([*others, titled("رابع", 30, False, other=Role.BODY)]) == [0, 0, 0, 0]
    assert levels([*others, titled("رابع", 30, False)]) == [0, 0, 0, 1]


def test_a_paragraph_runs_on_into_the_next_column_after_a_stop_and_past_a_caption():
    rest = set_in(zone(99, "وتمامه."), 30, starts_paragraph=False)
    zones = zone(900, TEXT), zone(0, "صورة", role=Role.CAPTION), rest
    blocks = as_book([page(*zones)], FlowOptions()).blocks
    assert [block.text for block in blocks] == [f"{TEXT} وتمامه.", "صورة"]
