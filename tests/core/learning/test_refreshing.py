from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.like_words import with_evidence, with_like_settled
from mirqam.core.editing.text import TextPlace, accept, edit, replace_lines, set_checked
from mirqam.core.geometry import Box, Frame
from mirqam.core.learning.corrections import vouched
from mirqam.core.learning.rereading import changes_of, with_changes, with_highlights
from mirqam.core.page import Char, Font, Line, Page, Style, Zone, ZoneKind

BOX = Box(0, 0, 1000, 40)


def line_of(text, confidence=0.5):
    boxes = (Box(980 - 20 * n, 0, 1000 - 20 * n, 40) for n in range(len(text)))
    chars = (Char(char, box, confidence) for char, box in zip(text, boxes, strict=True))
    return Line(BOX, tuple(chars), text, engine="neural")


def page_of(text):
    return Page(Frame((1000, 40), (1000, 40)), (Zone(ZoneKind.TEXT, BOX, (line_of(text),)),))


def changes(page, new):
    return changes_of(page, {BOX: line_of(new)})


def pairs(page, new):
    return [(change.before, change.after) for change in changes(page, new)]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("غال الغاضي له", "قال القاضي له", [("غال", "قال"), ("الغاضي", "القاضي")]),
        ("ثم دورهام هنا", "ثم دور هام هنا", [("دورهام", "دور هام")]),
        ("قا ل\tلهم", "قال\tلهم", [("قا ل", "قال")]),
        ("قال ، لهم", "قال ، لهم", []),
    ],
)
def test_a_change_is_as_few_words_as_can_be_decided_alone(old, new, expected):
    assert pairs(page_of(old), new) == expected


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [("دغيغ", "دقيق", ("غ", "ق")), ("سما", "سماء", ("", "ء")), ("غلى", "قلي", None)],
)
def test_the_kind_of_a_change(old, new, kind):
    assert [change.kind for change in changes(page_of(old), new)] == [kind]


def test_any_changes_can_be_made_in_any_order_and_are_nobodys_lesson():
    chance = Random(0)
    for _ in range(300):
        old, new = (" ".join(chance.choices(["با", "ب", "ان", "أن"], k=k)) for k in (4, 5))
        page = page_of(old)
        while found := changes(page, new):
            page = with_changes(page, chance.sample(found, chance.randint(1, len(found))))
        assert page.text == new and not next(page.lines).touched


def test_the_users_words_are_spared_and_their_neighbours_mended():
    page, new = page_of("غال الغاضي غبل غد"), "قال القاضي قبل قد"
    page = edit(page, TextPlace(0, 0), TextPlace(0, 1), "م")[0]
    line = accept(next(page.lines), 4, 10)
    line = replace(line, chars=(*line.chars[:-1], replace(line.chars[-1], query="؟")))
    page = replace_lines(page, {0: [line]})
    [mended] = with_changes(page, changes(page, new)).lines
    assert (mended.text, mended.read) == ("مال الغاضي قبل غد", "غال الغاضي قبل غد")
    assert vouched(mended) == vouched(line)
    assert changes(set_checked(page, [0], True), new) == []


def test_a_word_that_the_user_deleted_is_not_proposed():
    page = edit(page_of("قال لهم الشيخ"), TextPlace(0, 4), TextPlace(0, 8), "")[0]
    assert pairs(page, "قال لهم الشيخ") == []


def test_a_refusal_holds_for_that_reading_of_that_print():
    first, second = changes(page_of("غال غال"), "قال قال")
    assert first.is_among([RefusedReading(first.box.moved(2, 1), "قال")])
    assert not second.is_among(
        [RefusedReading(first.box, "قال"), RefusedReading(second.box, "فال")]
    )


def test_highlights_are_renewed_only_where_the_text_stays():
    page = page_of("قال")
    assert with_highlights(page, {BOX: line_of("قال", 0.99)}).confidence == pytest.approx(0.99)
    assert with_highlights(page, {BOX: line_of("قال", 0.99)}, spared=[0]) is page
    assert with_highlights(page, {BOX: line_of("فال", 0.99)}) is page


def test_renewed_highlights_do_not_come_back_on_words_that_their_like_cleared():
    page = replace_lines(page_of("قال لهم هنا"), {0: [line_of("قال لهم هنا", 0.8)]})
    page = with_evidence(with_like_settled(page, "قال"), [Counter({"لهم": 2})])
    [line] = with_highlights(page, {BOX: line_of(page.text, 0.7)}).lines
    assert [word.confidence for word in line.words] == [1, 0.95, 0.7]


@pytest.mark.parametrize(("top", "confidence"), [(10, 0.5), (200, 0.99)])
def test_the_doubt_beside_unread_ink_outlasts_a_new_reading(top, confidence):
    page = replace(page_of("قال"), unread=(Box(900, top, 930, top + 20),))
    renewed = with_highlights(page, {BOX: line_of("قال", 0.99)})
    assert renewed.confidence == pytest.approx(confidence)


def test_a_new_reading_keeps_the_fonts_and_brings_its_doubts_about_marks():
    def changed(line, **fields):
        return replace(line, chars=tuple(replace(char, **fields) for char in line.chars))

    bold = Font(Style.BOLD)
    page = replace_lines(page_of("غال"), {0: [changed(line_of("غال"), font=bold)]})
    same, other = ({BOX: changed(line_of(text), mark_confidence=0.4)} for text in ("غال", "قال"))
    for new in (with_highlights(page, same), with_changes(page, changes_of(page, other))):
        assert {(c.font, c.mark_confidence) for c in next(new.lines).chars} == {(bold, 0.4)}
