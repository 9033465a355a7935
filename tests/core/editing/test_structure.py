"""Changes of role, ties, doubts and their mends, blocks set alike, crops and copied zones."""

from dataclasses import replace
from fractions import Fraction

import pytest

from mirqam.core.assembly.flow.footnotes import notes_of
from mirqam.core.document import Stage, StoredPage, codec
from mirqam.core.document.arranging import with_ink_left_out, with_zone_reading
from mirqam.core.editing.alike import blocks_like, role_change
from mirqam.core.editing.copying import cropped, margins_round, with_own_roles
from mirqam.core.editing.corrections import carry_over, words_outside
from mirqam.core.editing.doubts import (
    Action,
    Doubt,
    PageDoubts,
    Question,
    accepted,
    doubts_in,
    doubts_of_book,
    mends_for,
)
from mirqam.core.editing.ink import with_ink_read
from mirqam.core.editing.roles import paragraphs_of, with_break, with_role
from mirqam.core.editing.text import TextPlace, edit
from mirqam.core.editing.ties import tied_at
from mirqam.core.editing.zones import add_zone
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Line, Role, Zone, ZoneKind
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


@pytest.mark.parametrize("edge", range(4))
def test_a_crop_that_runs_through_the_text_of_an_unseen_page_is_drawn_back(edge):
    text = zone(200, FULL, "لا " + FULL[3:], FULL[:-3] + " في")
    own = page(text, zone(256, "١٢", right=1190), zone(256, "١٣", right=200))
    kept = list(text.box.grown(20))
    kept[edge] = text.box.grown(-30)[edge]
    margins = margins_round(Box(*kept), own)
    cut = cropped(own, margins)
    assert (cut.zones[0], cut.text, cut.unread) == (text, page(text).text, ())
    assert len(cropped(own, margins, seen=True).text) < len(cut.text)


def test_all_that_a_crop_takes_of_the_text_is_shown_and_goes_back_to_its_place():
    own = page(zone(100, "لا يجوز ١٢", FULL), foot("(١) حاشية.", "(٢) ص ٧."))
    lines = list(own.lines)
    cut = cropped(own, margins_round(Box(50, 150, 1150, lines[-1].box.top), own))
    assert cut.unread == (lines[0].box, lines[-1].box)
    assert add_zone(cut, ZoneKind.TEXT, lines[0].box)[1] == 0


def with_line_read(own, found):
    return with_ink_read(own, found.box, found.box, [found])[0]


def less_a_word(text, word):
    """A line that has a gap where the word was, and the word as a line of its own."""
    whole = line(text, 156)
    own = next(w for w in whole.words if w.text == word)
    rest = words_outside(whole, own.box)
    return rest, Line(own.box, own.chars, word, starts_paragraph=True)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("هذا لا يجوز", "لا"),
        ("لا يجوز هذا", "لا"),
        ("يجوز أم لا", "لا"),
        ("it is not so", "not"),
        ("not so it is", "not"),
    ],
)
def test_unread_ink_is_read_into_its_line(text, word):
    rest, found = less_a_word(text, word)
    lines = line(FULL, 100), replace(rest, checked=True), line(FULL, 212)
    own = page(Zone(ZoneKind.TEXT, Box.around(n.box for n in lines), lines))
    own = replace(own, unread=(found.box,))
    read = with_line_read(own, found)
    new = read.zones[0].lines[1]
    assert (new.text, new.read, new.touched, new.checked) == (text, text, True, False)
    assert read.unread == () and with_line_read(read, found) == read


def test_an_unread_line_is_read_into_its_paragraph():
    text = zone(100, FULL, FULL, "آخره.")
    first, lost, last = text.lines
    read = with_line_read(page(replace(text, lines=(first, last))), lost)
    assert book(read) == book(page(text)) and doubts_in(read) == []


@pytest.mark.parametrize("zones", [1, 2])
def test_an_unread_line_that_stands_apart_is_asked_about_once_it_is_read(zones):
    above, below = zone(100, FULL, "."), zone(300, FULL, FULL)
    both = Zone(ZoneKind.TEXT, Box.around((above.box, below.box)), above.lines + below.lines)
    read = with_line_read(page(*[(both,), (above, below)][zones - 1]), line("باب", 230, 900))
    roles = [(z.role, z.lines[0].text) for z in mended(read, Action.ROLE).zones]
    assert roles == [(Role.BODY, FULL), (Role.HEADING, "باب"), (Role.BODY, FULL)]


def test_fine_print_over_a_line_is_read_apart_from_it():
    own, fine = page(zone(100, FULL)), line("نص دقيق", 100)
    read = with_line_read(own, replace(fine, box=fine.box._replace(bottom=108)))
    assert sorted(n.text for n in read.lines) == [FULL, "نص دقيق"]


def test_ink_that_was_left_out_or_cropped_stays_so_when_a_zone_is_read():
    speck, word, new = (Box(100, top, 140, top + 40) for top in (300, 400, 500))
    own = replace(page(zone(100, FULL), zone(200, FULL)), unread=(speck, word))
    own = cropped(own, margins_round(Box(0, 160, *own.frame.size), own))
    stored = StoredPage(1, 1, 1, 0, Fraction(1), stage=Stage.READ).with_page(own)
    stored = with_ink_left_out(stored, accepted(own, Doubt(Question.UNREAD, speck)), speck)
    stored = replace(stored.without_deleted_text(), pending=(own.zones[0].box,))
    read = with_zone_reading(stored, own.zones[0], (speck, word, new))
    assert read.page.unread == (word, new, zone(100, FULL).box)


def test_the_end_of_a_line_that_was_taken_for_a_zone_joins_its_paragraph():
    own = page(zone(100, FULL, "آخره"), doubtful(zone(156, "فلان", right=800)))
    joined = mended(own, Action.JOIN_BEFORE)
    assert len(joined.zones) == 1 and book(joined) == [f"{FULL} آخره فلان"]


def test_a_running_head_is_taken_out_of_the_first_paragraph():
    own = page(doubtful(zone(100, "رأس الصفحة", FULL)))
    mends = [m for m in mends_for(own, doubts_in(own)[0]) if m.action is Action.FIRST_LINE]
    assert [m.made().zones[0].role for m in mends] == [Role.HEADING, Role.RUNNING_HEAD]


def test_a_value_that_is_drawn_round_comes_after_the_title_and_its_label():
    labels = zone(200, "اسم العميل: سمير خالد", "رقم الفاتورة: ١٠٤٢")
    own = page(zone(100, "فاتورة", role=Role.HEADING, right=600), labels)
    value = Box.around(word.box for word in labels.lines[0].words[2:])
    assert add_zone(own, ZoneKind.TEXT, value)[1] == 2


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


def test_the_scraps_of_the_facing_page_are_one_doubt_and_go_together():
    lines = tuple(line("كلمة", top, 1200, starts_paragraph=True) for top in (100, 200, 300))
    scraps = Zone(ZoneKind.TEXT, Box.around(n.box for n in lines), lines)
    ink = Box(1150, 400, 1190, 440), Box(1150, 500, 1190, 540)
    own = replace(page(zone(100, FULL, FULL), doubtful(scraps)), unread=ink)
    assert [doubt.box for doubt in doubts_in(own)] == [scraps.box, Box.around(ink)]
    assert mended(own, Action.LEAVE_OUT).text == f"{FULL}\n{FULL}"


@pytest.mark.parametrize(("label", "left"), [("٢", 0), ("٥", 2)])
def test_a_note_is_in_no_doubt_if_the_book_ties_it_to_the_page_before(label, left):
    pages = page(zone(100, "قال(٢) ثم.")), page(zone(100, "سكت."), foot(f"({label}) حاشية."))
    assert sum(map(len, doubts_of_book([*map(PageDoubts.of, pages)]))) == left
    assert (book(*pages)[0] == "قال{حاشية.} ثم.") == (not left)
