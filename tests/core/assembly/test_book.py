import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from mirqam.core.assembly.flow.blocks import Footnote, ItemList, Paragraph, Verse
from mirqam.core.assembly.flow.book import as_book
from mirqam.core.assembly.flow.footnotes import notes_of
from mirqam.core.assembly.flow.page import FlowOptions
from mirqam.core.geometry import Box
from mirqam.core.page import NO_MARK, Role, Style, Tie, Zone, ZoneKind
from tests.files import line, page, styled, zone

FULL = "كلام طويل يملأ السطر من أوله إلى آخره"


def said(block):
    """As plain text, with each note in braces and each list in brackets."""
    if isinstance(block, Paragraph):
        spans = block.spans()
        return "".join(
            f"{{{said(s.paragraph)}}}" if isinstance(s, Footnote) else s.text for s in spans
        )
    if isinstance(block, ItemList):
        return [(m.text, said(text), *map(said, inner)) for m, text, inner in block.items]
    return [tuple(map(said, row)) for row in block.rows] if isinstance(block, Verse) else "other"


def book(*pages, **choices):
    return [said(block) for block in as_book(pages, FlowOptions(**choices)).blocks]


def number(text):
    return zone(1500, text, role=Role.PAGE_NUMBER)


def foot(*texts):
    return zone(1200, *texts, role=Role.FOOTNOTE)


def heading(top, text, scale=1):
    own = zone(top, text, role=Role.HEADING)
    return replace(own, lines=(replace(own.lines[0], box=own.box.scaled(scale)),))


def indented(top, first, *rest):
    own = zone(top, first, *rest)
    return replace(own, lines=(line(first, top, right=1060, starts_paragraph=True), *own.lines[1:]))


def test_a_paragraph_runs_on_past_all_that_stands_between_its_halves():
    head = zone(0, "رأس", role=Role.RUNNING_HEAD)
    picture = Zone(ZoneKind.PICTURE, Box(0, 0, 99, 99))
    pages = (
        page(head, zone(99, FULL, FULL), zone(99, "هامش", role=Role.MARGIN), number("- ٧ -")),
        page(head, picture, zone(300, FULL, FULL), number("٨")),
        page(head, zone(99, "وانتهى."), number("٩")),
    )
    whole = f"[ص ٧] {FULL} {FULL} [ص ٨] {FULL} {FULL} [ص ٩] وانتهى."
    assert book(*pages) == [whole, "هامش", "other"]


@pytest.mark.parametrize(
    ("before", "after", "count"),
    [
        (zone(99, FULL, FULL + "."), zone(99, FULL, FULL), 2),
        (zone(99, FULL, FULL), indented(99, FULL[3:], FULL), 2),
        (zone(99, FULL, "قصير"), zone(99, FULL, FULL), 2),
        (zone(99, FULL, FULL), zone(99, "عنوان", role=Role.HEADING), 2),
        (zone(99, FULL, FULL), zone(99, "An English line"), 2),
        (indented(99, FULL[3:], FULL + "."), zone(99, FULL, FULL), 1),
    ],
    ids=["sentence", "indent", "short", "heading", "direction", "no indent in a book of indents"],
)
def test_what_ends_a_paragraph_at_the_foot_of_a_page(before, after, count):
    assert len(book(page(before), page(after))) == count


def test_nothing_is_joined_across_a_page_that_could_not_be_read():
    assert len(book(page(zone(99, FULL, FULL)), page(), page(zone(99, FULL)))) == 2


@pytest.mark.parametrize(
    ("printed", "marked"),
    [
        ("١٠ ١١ _ ١٨ ١٤ ١٥", "١٠ ١١ ١٢ ١٣ ١٤ ١٥"),
        ("_ 2 3 _ 9 10", "_ 2 3 _ 9 10"),
        ("أ ب ۱ ۲", "أ ب ۱ ۲"),
    ],
)
def test_page_numbers_are_mended_only_where_both_neighbours_agree(printed, marked):
    pages = [page(zone(99, "نص."), *[number(one)] * (one != "_")) for one in printed.split()]
    assert book(*pages) == [f"[ص {one}] نص.".removeprefix("[ص _] ") for one in marked.split()]


def test_a_number_in_a_running_head_counts_only_if_it_advances():
    heads = ["مجلة ١٩٠٨ ٢١", "٢٢ مجلة ١٩٠٨", "مجلة ١٩٠٨"]
    pages = [page(zone(0, head, role=Role.RUNNING_HEAD), zone(99, "نص.")) for head in heads]
    assert book(*pages) == ["[ص ٢١] نص.", "[ص ٢٢] نص.", "نص."]


@pytest.mark.parametrize("role", [Role.BODY, Role.HEADING])
def test_a_line_that_the_pages_repeat_is_a_running_head(role):
    heads = ["تاريخ الخط", "الباب الأول", "تاريخ الحط", "الباب الأول", "تاريخ الخط", "الباب الأول"]
    pages = [
        page(
            zone(0, head, role=role, doubtful="الحط" * (n == 2)),
            zone(99, FULL, FULL),
            zone(1500, f"- {7 + n} -"),
        )
        for n, head in enumerate(heads)
    ]
    assert book(*pages) == [" ".join(f"[ص {n}] {FULL} {FULL}" for n in range(7, 13))]
    assert book(*pages, page_marks=False) == [" ".join([FULL] * 12)]


@pytest.mark.parametrize(
    "first",
    [
        lambda n: zone(0, f"المادة {3 * n}", role=Role.HEADING),
        lambda n: zone(70 * n, "تمهيد", role=Role.HEADING),
        lambda n: zone(0, "قال المصنف:"),
        lambda n: heading(0, "عنوان الشريحة", 2),
    ],
    ids=["numbered", "elsewhere", "sentence", "large"],
)
def test_a_heading_that_recurs_is_no_running_head(first):
    pages = [page(first(n), zone(600, FULL, FULL + ".")) for n in range(6)]
    assert book(*pages)[::2] == [one.zones[0].lines[0].text for one in pages]


def left_out(*tops):
    """Of a book with these zones over each page's text. All else must be in the book."""
    pages = [page(*top, zone(600, FULL, FULL + ".")) for top in tops]
    blocks, gone, _ = as_book(pages, FlowOptions())
    whole = " ".join(map(said, blocks))
    for one, own in zip(pages, gone, strict=True):
        assert all(line.text in whole for line in one.lines if line.text not in own)
    return gone


@pytest.mark.parametrize("role", [Role.BODY, Role.HEADING, Role.RUNNING_HEAD])
@pytest.mark.parametrize(
    "texts",
    [
        ["إيصال رقم ١٤١ بمبلغ ٥٦٨ دينارا", "إيصال رقم ١٤٢ بمبلغ ٧٣٩ دينارا"],
        ["إيصال رقم ١٤١ بمبلغ ٥٦٨ دينارا", "إيصال رقم ١٤٢ بمبلغ ٥٦٨ دينارا"],
        ["إيصال رقم ١٤١", "إيصال رقم ١٤٢", "إيصال رقم ١٤٣"],
        ["حرر في 2024/05/11", "حرر في 2024/05/12"],
        ["الرصيد 12.5 دينارا", "الرصيد 125 دينارا"],
        ["شهادة للطالب أحمد محمد علي", "شهادة للطالب أحمد محمود علي"],
        ["وزارة العدل"],
    ],
    ids=["amount", "serial", "last", "date", "point", "name", "once"],
)
def test_lines_that_differ_by_more_than_a_page_number_stay(texts, role):
    assert not any(left_out(*([zone(0, text, role=role)] for text in texts)))


def test_numbered_headings_stay_and_a_suspect_figure_may_not_differ():
    assert not any(left_out(*([zone(0, f"الدرس {n}")] for n in (1, 2, 3))))
    assert not any(left_out(*([zone(0, f"دفع {n} دينارا", doubtful=n)] for n in ("51", "57"))))


@pytest.mark.parametrize(
    "head", ["{} تاريخ الخط", "تاريخ الخط\t{}", "صفحة {} من 9", "Page {} of 9"]
)
def test_a_head_with_the_pages_number_is_left_out_and_listed(head):
    texts = [head.format(n) for n in (3, 4, 5)]
    assert left_out(*([zone(0, text)] for text in texts)) == [[text] for text in texts]


def test_a_head_of_several_rows_is_left_out_down_to_the_first_that_differs():
    def rows(*texts):
        return [zone(60 * n, text, role=Role.HEADING) for n, text in enumerate(texts)]

    tops = [rows("المصرف", "الإيضاحات", own, "بالدينار") for own in ("الودائع", "القروض", "النقد")]
    assert left_out(*tops) == [["المصرف", "الإيضاحات"]] * 3


def test_a_total_that_looks_like_a_running_foot_stays():
    label = zone(0, "المجموع", role=Role.RUNNING_HEAD)
    rows = ([label, zone(0, n, role=Role.PAGE_NUMBER, right=200)] for n in ("٥٦٨", "٧٣٩", "٩٢٤"))
    assert not any(left_out(*rows))


def test_the_users_word_is_final():
    plain = zone(0, "بسم الله الرحمن الرحيم")
    chosen = replace(plain, role_chosen=True)
    checked = replace(plain, lines=(replace(plain.lines[0], checked=True),))
    assert list(map(len, left_out([plain], [chosen], [checked], [plain]))) == [1, 0, 0, 1]
    assert left_out([replace(zone(0, "مرة", role=Role.RUNNING_HEAD), role_chosen=True)]) == [
        ["مرة"]
    ]


def test_a_page_number_is_overruled_only_if_unchecked_and_is_then_listed():
    numbers = [number(text) for text in ("١٠", "١١", "١٨", "١٣", "١٤")]
    assert left_out(*([one] for one in numbers)) == [[], [], ["١٨"], [], []]
    numbers[2] = replace(numbers[2], lines=(replace(numbers[2].lines[0], checked=True),))
    assert not any(left_out(*([one] for one in numbers)))


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("أول(١) ثم ثان (٢).", ["(١) ح", "(٢): ش"]),
        ("أول[1] ثم ثان[2].", ["[1] ح", "[2] ش"]),
        ("أول¹ ثم ثان².", ["1 ح", "2- ش"]),
        ("أول١ ثم ثان٢.", ["١. ح", "٢. ش"]),
        ("أول* ثم ثان(**).", ["* ح", "(**) ش"]),
        ("أول(١) ثم ثان(٢).", ["(١) ح\t(٢) ش"]),
        ("أول(١) ثم ثان(٣).", ["(١) ح", "(٢) ش"]),
    ],
    ids=["round", "square", "raised", "bare", "stars", "one line", "misread"],
)
def test_notes_are_tied_to_their_marks(text, notes):
    assert book(page(zone(99, text), foot(*notes))) == ["أول{ح} ثم ثان{ش}."]


def lifted(own, *starts):
    """The zone with the two digits at each of these places set over the line."""
    chars = list(own.lines[0].chars)
    for index in (start + step for start in starts for step in (0, 1)):
        chars[index] = chars[index].at(chars[index].box._replace(bottom=own.box.top + 20))
    return replace(own, lines=(replace(own.lines[0], chars=tuple(chars)),))


def test_a_bare_number_after_a_space_is_a_mark_only_if_it_is_raised():
    text = zone(99, "آية ٣٣ ذكرها ٣٣ هذا. ٣٤")
    notes = foot("٣٣ ح"), zone(1300, "٣٤ ش", role=Role.FOOTNOTE)
    assert book(page(lifted(text, 13, 21), *notes)) == ["آية ٣٣ ذكرها{ح} هذا.{ش}"]
    assert book(page(text, *notes))[0] == text.lines[0].text
    text = styled(zone(99, "آية ٣٣ ذكرها ٣٤ هذا"), "٣٤", Style.RAISED)
    assert book(page(text, foot("٣٤ ش"))) == ["آية ٣٣ ذكرها{ش} هذا"]


@pytest.mark.parametrize("power", ["10²", "5 م²", "3 كم²", "x²"])
def test_a_power_is_not_taken_for_a_notes_mark(power):
    text = f"نحو {power} في قول (2) هنا."
    assert book(page(zone(99, text), foot("(2) ح"))) == [f"نحو {power} في قول{{ح}} هنا."]
    text = f"نحو {power} هنا."
    assert book(page(zone(99, text), foot("(1) ح"))) == [text, "(1) ح"]


def test_a_raised_figure_after_a_year_is_the_mark_of_the_note_with_its_number():
    assert book(page(zone(99, "سنة 1990² هنا."), foot("2 ح"))) == ["سنة 1990{ح} هنا."]


def test_a_note_that_had_no_room_on_its_page_is_tied_from_the_next():
    first = page(zone(99, "أول(٧) ثم(٨)."), foot("(٧) ح"))
    second = page(zone(99, "ثان(٩)."), foot("(٨) ش", "(٩) ي"))
    assert book(first, second) == ["أول{ح} ثم{ش}.", "ثان{ي}."]


def test_marks_may_stand_out_of_order():
    text, notes = zone(99, "أول (٢) ثم (١) هنا."), foot("(١) ح", "(٢) ش")
    assert book(page(text, notes)) == ["أول{ش} ثم{ح} هنا."]


def test_a_number_in_a_note_from_the_last_page_opens_none():
    first = page(zone(99, "أول(١)."), foot("(١) بدأت ="))
    notes = foot("= في", "(١) و", "(٤١٦) منه."), zone(1400, "(١) ش", role=Role.FOOTNOTE)
    assert book(first, page(zone(99, "ثان(١)."), *notes)) == [
        "أول{بدأت في (١) و (٤١٦) منه.}.",
        "ثان{ش}.",
    ]


def test_other_numbers_are_no_marks_and_open_no_notes():
    text, notes = "الآية (١) في الحديث(٣٥٠) هنا(١)", foot("(١) انظر", "٥٢١ منه", "(٧٧٠) أيضا")
    assert book(page(zone(99, text), notes)) == [
        "الآية (١) في الحديث(٣٥٠) هنا{انظر ٥٢١ منه (٧٧٠) أيضا}"
    ]


def test_a_note_runs_over_pages_and_one_with_no_mark_stays_in_sight():
    pages = (
        page(zone(99, "أول(١)."), foot("(١) بدأت =")),
        page(zone(99, "ثان."), foot("= وطالت")),
        page(zone(99, "ثالث."), foot("وانتهت.", "(١) يتيمة")),
        page(zone(99, "رابع."), foot("لها تتمة.")),
    )
    assert book(*pages) == [
        "أول{بدأت وطالت وانتهت.}.",
        "ثان.",
        "ثالث.",
        "(١) يتيمة لها تتمة.",
        "رابع.",
    ]


def test_lists_nest_keep_their_numbers_and_cross_pages():
    first = page(zone(99, "وهي:", "٩- تاسع", "(أ) ألف", "(ب) باء", "• نقطة", f"١٠- {FULL}", FULL))
    second = page(zone(99, "وبقيته.", "١١- بعده", "☐ صندوق"))
    letters = [("(أ)", "ألف"), ("(ب)", "باء", [("•", "نقطة")])]
    items = [("٩-", "تاسع", letters), ("١٠-", f"{FULL} {FULL} وبقيته."), ("١١-", "بعده")]
    assert book(first, second) == ["وهي:", items, "☐ صندوق"]


@pytest.mark.parametrize(
    "texts",
    [
        ["د. أحمد أمين"],
        ["١- أول", "٣- ثالث"],
        ["1.5 مليون", "2.5 مليون"],
        [FULL, f"- {FULL}", FULL, FULL, FULL, FULL, "- رحمه الله"],
    ],
)
def test_what_only_looks_like_a_list_stays_as_text(texts):
    assert " ".join(book(page(zone(99, *texts)))) == " ".join(texts)


def test_the_numbers_of_an_outline_open_items():
    texts = [f"٣. {FULL}", f"٣.١ {FULL}", f"٣.٢ {FULL}", f"٤. {FULL}"]
    inner = [("٣.١", FULL), ("٣.٢", FULL)]
    assert book(page(zone(99, *texts))) == [[("٣.", FULL, inner), ("٤.", FULL)]]
    assert len(book(page(zone(99, FULL, f"1.5 {FULL}")))) == 1


def test_verse_is_parted_in_halves():
    verse = zone(99, "٣\tصدر البيت\tعجز البيت هنا", "شطر وحده", role=Role.VERSE)
    assert book(page(verse)) == [[("٣ صدر البيت", "عجز البيت هنا"), ("شطر وحده",)]]


def test_headings_rank_by_size_and_then_by_their_division():
    zones = heading(0, "ديوان", 2), heading(99, "فصل أول"), heading(199, "الباب الثاني")
    assert [block.level for block in as_book([page(*zones)], FlowOptions()).blocks] == [1, 3, 2]


def test_suspects_stay_on_their_words():
    pages = [page(zone(99, "• نص(١) مريب هنا", doubtful="مريب"), foot("(١) ح"), number("٣"))]
    (items,) = as_book(pages, FlowOptions(suspect_below=0.85)).blocks
    spans = items.items[0].paragraph.spans()
    assert [span.text for span in spans if getattr(span, "suspect", False)] == ["مريب"]


@pytest.mark.parametrize("seed", range(40))
def test_no_word_is_lost_or_doubled(seed):
    rng, words = random.Random(seed), (f"w{chr(0x430 + n % 30)}{n}x" for n in range(10**6))
    signs = [
        "",
        "",
        "",
        "(١)",
        "(٢)",
        "١-",
        "٢-",
        "•",
        "-",
        "*",
        "=",
        ".",
        "\t",
        "²",
        "أ)",
        "ب)",
        "كلمة",
    ]
    roles = [Role.BODY] * 4 + [Role.FOOTNOTE] * 2 + [Role.HEADING, Role.VERSE, Role.CAPTION]

    def text():
        return " ".join(rng.choice(signs) + " " + next(words) + rng.choice(signs) for _ in range(2))

    def some_zone(top):
        return zone(top, *(text() for _ in range(rng.randint(1, 3))), role=rng.choice(roles))

    pages = [
        page(*map(some_zone, range(0, rng.randint(0, 1200), 200)), number(str(n))) for n in range(5)
    ]
    before = Counter(re.findall(r"w\w+?x", " ".join(one.text for one in pages)))
    assert Counter(re.findall(r"w\w+?x", str(book(*pages, reflow=seed % 2)))) == before


def tied(notes, number, mark):
    line = notes.lines[number]
    lines = list(notes.lines)
    lines[number] = replace(line, ties=(Tie(line.chars[1].box, mark),))
    return replace(notes, lines=tuple(lines))


def test_the_users_tie_is_final_even_out_of_order_and_lapses_with_its_mark():
    text, notes = zone(99, "قال(١) ثم(٢) سكت(١)."), foot("(١) الأولى.", "(٢) الثانية.")
    last = text.lines[0].chars[-3].box
    assert book(page(text, notes)) == ["قال{الأولى.} ثم{الثانية.} سكت(١)."]
    assert book(page(text, tied(notes, 0, last))) == ["قال(١) ثم{الثانية.} سكت{الأولى.}."]
    assert book(page(text, tied(notes, 0, NO_MARK))) == [
        "قال(١) ثم{الثانية.} سكت(١).",
        "(١) الأولى.",
    ]
    assert book(page(text, tied(notes, 0, last.moved(0, 500)))) == book(page(text, notes))
    found = notes_of(page(text, tied(notes, 0, last)))
    assert (found.ties, found.chosen, found.marks[2].box) == ({0: 2, 1: 1}, {0}, last)
