"""Changes of role, ties, doubts and their mends, blocks set alike, crops and copied zones."""

from dataclasses import replace

import pytest

from mirqam.core.assembly.flow.footnotes import notes_of
from mirqam.core.document import codec
from mirqam.core.editing.alike import blocks_like, role_change
from mirqam.core.editing.copying import cropped, margins_round, with_own_roles
from mirqam.core.editing.corrections import carry_over
from mirqam.core.editing.doubts import (
    Action,
    PageDoubts,
    Question,
    accepted,
    doubts_in,
    doubts_of_book,
    mends_for,
)
from mirqam.core.editing.roles import paragraphs_of, with_break, with_role
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.editing.ties import tied_at
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Role, Zone, ZoneKind
from tests.core.assembly.test_book import FULL, book, foot
from tests.files import line, page, zone

HALVES = "كلام طويل يملأ السطر\tمن أوله إلى آخره"


def doubtful(own, confidence=0.5):
    return replace(own, lines=tuple(replace(n, block_confidence=confidence) for n in own.lines))


def mended(own, action, which=0):
    doubt = doubts_in(own)[which]
    return next(mend for mend in mends_for(own, doubt) if mend.action is action).made()


def false_verse():
    return page(zone(100, FULL), doubtful(zone(156, HALVES, role=Role.VERSE)), zone(212, FULL, "."))


def test_false_verse_set_to_body_loses_its_tab_and_both_breaks_and_teaches_no_reading():
    body = with_role(false_verse(), range(1, 2), Role.BODY)
    assert len(body.zones) == 1 and book(body) == [f"{FULL} {FULL} {FULL} ."]
    assert [(n.text, n.read, n.touched) for n in body.lines][1] == (FULL, FULL, True)


@pytest.mark.parametrize(
    ("above", "below", "starts"),
    [
        (zone(100, "قصير."), zone(212, FULL), [0, 1]),
        (zone(100, FULL), zone(212, FULL[:-5], right=1040), [0, 2]),
        (zone(100, FULL), zone(212, "٢- " + FULL[3:]), [0, 2]),
    ],
)
def test_a_break_that_the_print_shows_stays(above, below, starts):
    body = with_role(page(above, zone(156, HALVES, role=Role.VERSE), below), range(1, 2), Role.BODY)
    assert [block.start for block in paragraphs_of(body)] == starts


def test_prose_set_to_verse_is_parted_only_where_the_print_has_a_gap():
    plain = line(FULL, 156)
    chars = [c.at(c.box.moved(-60 * (n > 19), 0)) for n, c in enumerate(plain.chars)]
    own = zone(100, FULL)
    own = replace(own, lines=(*own.lines, replace(plain, chars=tuple(chars))))
    verse = with_role(page(own), range(2), Role.VERSE)
    assert [(n.text, n.starts_paragraph) for n in verse.lines] == [(FULL, True), (HALVES, True)]


def test_a_level_is_stored_kept_apart_and_goes_with_the_role():
    own = with_role(page(zone(100, "باب"), zone(156, "فصل")), range(2), Role.HEADING, 1)
    own = codec.unpack(codec.pack(with_role(own, range(1, 2), Role.HEADING, 2)))
    assert [z.level for z in with_role(own, range(2), Role.HEADING).zones] == [1, 2]
    assert {z.level for z in with_role(own, range(2), Role.BODY).zones} == {0}


def test_joining_takes_the_role_and_zone_of_the_paragraph_above():
    joined = with_break(page(zone(100, FULL), zone(156, "آخره", role=Role.HEADING)), 1, False)
    assert len(joined.zones) == 1 and book(joined) == [f"{FULL} آخره"]


def test_a_tie_puts_in_a_lost_mark_and_outlasts_storing_typing_and_a_new_frame():
    own = page(zone(100, "قال(١) ثم سكت."), foot("(١) الأولى.", "(٢) الثانية."))
    own = tied_at(own, TextPlace(0, 11), notes_of(own).labels[1].box)
    own, _ = edit(codec.unpack(codec.pack(own)), TextPlace(0, 0), TextPlace(0, 0), "و")
    assert book(own) == ["وقال{الأولى.} ثم سكت{الثانية.}."] and notes_of(own).chosen == {1}
    size = own.frame.size
    [[text, note]] = carry_over([own], [Frame(size, size, (1, 0, 30, 0, 1, 50, 0, 0, 1))])
    moved = page(replace(own.zones[0], lines=(text,)), replace(own.zones[1], lines=(note,)))
    assert notes_of(moved).chosen == {0}


def test_a_number_that_the_user_says_is_no_mark_stays_text():
    own = page(zone(100, "الآية(١) ثم قال (١) هنا."), foot("(١) الأولى."))
    assert book(tied_at(own, TextPlace(0, 6), None)) == ["الآية(١) ثم قال{الأولى.} هنا."]


@pytest.mark.parametrize(
    ("text", "notes", "question", "action", "wanted"),
    [
        ("قال(ا) ثم.", ["(١) حاشية."], Question.NOTE, Action.TIE_MARK, "قال{حاشية.} ثم."),
        ("قال (٧) ثم.", ["(١) حاشية."], Question.MARK, Action.TIE_NOTE, "قال{حاشية.} ثم."),
        ("قال(١) ثم.", ["حاشية."], Question.MARK, Action.TIE_NOTE, "قال{حاشية.} ثم."),
    ],
)
def test_a_loose_note_or_mark_is_tied_by_one_mend(text, notes, question, action, wanted):
    own = page(zone(100, text), foot(*notes))
    assert doubts_in(own)[0].question is question
    assert book(own := mended(own, action)) == [wanted] and doubts_in(own) == []


def test_a_note_that_was_taken_for_text_is_found_from_its_mark():
    own = page(zone(100, "قال(١) ثم."), zone(1200, "(١) حاشية."))
    assert book(mended(own, Action.TIE_NOTE)) == ["قال{حاشية.} ثم."]


def test_a_doubtful_paragraph_is_split_or_joined_or_moved():
    two = page(doubtful(zone(100, FULL, "انتهى.", FULL, FULL)))
    assert book(mended(two, Action.BREAK)) == [f"{FULL} انتهى.", f"{FULL} {FULL}"]
    one = page(zone(100, FULL), doubtful(zone(156, FULL)))
    assert book(mended(one, Action.JOIN_BEFORE)) == [f"{FULL} {FULL}"]
    late = page(zone(300, "ب."), zone(400, "ج."), doubtful(zone(100, "أ.")))
    assert book(mended(late, Action.BY_PLACE)) == ["أ.", "ب.", "ج."]


def test_accepting_settles_each_kind_of_doubt_and_changes_no_text():
    own = page(*false_verse().zones, zone(500, "قال (٧) ثم."), foot("(*) حاشية."))
    own = first = replace(own, unread=(Box(10, 10, 90, 50),))
    for left in (3, 2, 1, 0):
        own = codec.unpack(codec.pack(accepted(own, doubts_in(own)[0])))
        assert len(doubts_in(own)) == left
    assert book(own) == book(first)


def test_only_blocks_that_are_set_alike_are_proposed():
    def sample(title):
        short = zone(400, "سطر قصير", right=1100)
        return page(zone(100, FULL, FULL), zone(300, title, right=900), short, zone(500, FULL))

    lesson = role_change(sample("باب الصلاة"), range(2, 3), Role.HEADING)
    assert blocks_like(sample("في الزكاة"), lesson) == [range(2, 3)]
    plain = role_change(sample("باب الصلاة"), range(3, 4), Role.HEADING)
    assert blocks_like(page(zone(100, FULL), zone(200, "قال له"), zone(300, "سطر آخر")), plain) == [
        range(2, 3)
    ]


def test_a_crop_leaves_the_other_zones_and_shows_what_it_takes_of_the_text():
    heading, text = zone(100, "باب", role=Role.HEADING), zone(200, FULL, FULL)
    own = page(zone(20, "رأس الصفحة", role=Role.RUNNING_HEAD), heading, text)
    margins = margins_round(Box(0, 90, own.width, 250), own)
    cut = cropped(own, margins)
    assert [z.kind for z in cut.zones[2:]] == [ZoneKind.IGNORE] * 2 and cut.zones[0] == heading
    assert (cut.text, cut.unread) == (f"باب\n{FULL}", (text.lines[1].box,))
    assert cropped(own, margins, seen=True).unread == ()


def test_copied_zones_take_each_pages_own_roles():
    def copied(top, bottom, role):
        return Zone(ZoneKind.TEXT, Box(500, top, 1150, bottom), role=role)

    zones = copied(90, 150, Role.HEADING), copied(160, 900, Role.BODY)
    zones += (copied(950, 1400, Role.FOOTNOTE),)
    verse = zone(500, HALVES, role=Role.VERSE)
    own = page(zone(100, FULL, FULL), verse, zone(1000, FULL), foot("(١) حاشية."))
    laid = with_own_roles(zones, own)
    assert [z.role for z in laid] == [z.role for z in own.zones]
    for new, old in zip(laid, own.zones, strict=True):
        assert old.box.clipped(new.box) == old.box
    high = zone(60, "باب", role=Role.HEADING)  # The top of the area runs through it.
    assert with_own_roles(zones, page(high, verse))[0] == replace(high, lines=())
    fixed = replace(zones[2], role_chosen=True)
    assert with_own_roles((*zones[:2], fixed), own)[-1] == fixed


def test_false_verse_on_two_printed_lines_becomes_two_lines():
    first, second = line("أقدم هذا\t", 100), line("راجيا القبول", 156, right=700)
    both = replace(first, box=Box.around((first.box, second.box)), chars=first.chars + second.chars)
    own = page(Zone(ZoneKind.TEXT, both.box, (both,), Role.VERSE))
    assert book(with_role(own, range(1), Role.BODY)) == ["أقدم هذا", "راجيا القبول"]


def test_a_column_that_is_read_too_soon_moves_whole():
    left = doubtful(zone(100, "ج", role=Role.HEADING, right=400)), zone(200, "د.", right=400)
    own = page(*left, zone(100, "أ."), zone(200, "ب."))
    assert book(mended(own, Action.BY_PLACE)) == ["أ.", "ب.", "ج", "د."]


def test_a_margins_ink_is_one_doubt_and_a_far_number_is_none():
    ink = Box(1150, 100, 1190, 140), Box(1150, 300, 1190, 340), Box(900, 500, 1000, 540)
    own = replace(page(zone(100, f"{FULL}(١) [٥٦٤]"), foot("(١) حاشية.")), unread=ink)
    margin, inside = doubts_in(own)
    assert accepted(own, margin).unread == (inside.box,)


@pytest.mark.parametrize(("label", "left"), [("٢", 0), ("٥", 2)])
def test_a_note_is_in_no_doubt_if_the_book_ties_it_to_the_page_before(label, left):
    pages = page(zone(100, "قال(٢) ثم.")), page(zone(100, "سكت."), foot(f"({label}) حاشية."))
    assert sum(map(len, doubts_of_book([*map(PageDoubts.of, pages)]))) == left
    assert (book(*pages)[0] == "قال{حاشية.} ثم.") == (not left)
