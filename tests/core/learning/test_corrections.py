from dataclasses import replace

import pytest

from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.editing.text import TextPlace, accept, edit, replace_lines, retype, set_checked
from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.learning import anchors, labelling
from mirqam.core.learning.alignment import frame_targets
from mirqam.core.learning.corrections import Lesson, teach_scan, undone_samples, vouched
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.transcriptions import export_pairs, samples_from_pair, share_out
from mirqam.core.page import Font, Style
from mirqam.core.pairs import find_pairs
from tests.pages import make_line
from tests.teaching import FIRST_PAGE, line_image, page_of


@pytest.fixture(scope="module")
def scan(model):
    image = page_of([line_image(text) for text in FIRST_PAGE], gap=20)
    [page] = pipeline.read_image(image, NeuralEngine(model))
    assert page.text.split("\n") == FIRST_PAGE
    return image, page


@pytest.fixture(autouse=True)
def as_if_misread(monkeypatch):
    """The page reads rightly, so any change to it would be set aside as an edit."""
    monkeypatch.setattr(labelling, "REWORDED_BELOW", 0)


@pytest.fixture
def page(scan):
    return scan[1]


@pytest.fixture
def save(profile, model, scan):
    return lambda page, document="d": teach_scan(
        profile, model, [page], lambda: scan[0], "s", document
    )


def learnt(profile):
    return [" ".join(text.replace("~", "").split()) for text in profile.texts().values()]


def typed(page, line, start, end, text):
    return edit(page, TextPlace(line, start), TextPlace(line, end), text)[0]


def test_text_that_nobody_confirmed_is_not_learnt(save, page, profile):
    assert save(page) == Lesson()
    assert profile.ids() == []


def test_corrected_and_accepted_words_and_checked_lines_are_learnt(save, page, profile):
    page = set_checked(typed(page, 0, 6, 7, "ف"), [2], True)
    page = replace_lines(page, {1: [accept(list(page.lines)[1], 4, 7)]})
    assert save(page) == Lesson(lines=3, glyphs=6 + 3 + 18)
    assert learnt(profile) == ["الفاضي", "وصل", FIRST_PAGE[2]]


def test_a_word_corrected_by_deleting_is_learnt(save, page, profile):
    save(typed(page, 2, 16, 17, ""))
    assert learnt(profile) == ["دار"]


def test_saving_again_adds_nothing(save, page):
    page = set_checked(page, [0], True)
    assert save(page).lines == 1
    assert save(page) == Lesson()


@pytest.mark.parametrize("document", ["d", "another"])
def test_correcting_the_same_place_again_replaces_its_sample(save, page, profile, document):
    save(typed(page, 0, 6, 7, "ف"))
    save(typed(page, 0, 6, 7, "غ"), document)
    assert learnt(profile) == ["الغاضي"]


def test_an_undone_correction_is_withdrawn_only_by_its_own_document(save, page, profile):
    save(typed(page, 0, 6, 7, "ف"))
    assert save(page, "another") == Lesson()
    assert save(page) == Lesson(withdrawn=1)
    assert profile.ids() == []


def test_an_undo_names_only_the_samples_that_it_undid(save, page, profile):
    first = typed(page, 0, 6, 7, "ف")
    both = set_checked(first, [2], True)
    save(both)
    assert undone_samples(profile, [both], [first], "s") == profile.ids()[1:]
    assert undone_samples(profile, [typed(both, 0, 0, 1, "م")], [both], "s") == []


def test_a_word_with_a_query_is_not_learnt(save, page, profile):
    line = list(page.lines)[2]
    chars = (replace(line.chars[0], query="؟"), *line.chars[1:])
    save(replace_lines(page, {2: [replace(line, chars=chars, checked=True)]}))
    assert learnt(profile) == [FIRST_PAGE[2].removeprefix("ثم ")]


def test_anchors_give_way_to_a_correction_and_never_settle_it(save, scan, page, profile):
    lines = list(anchors.lines_of_page(PageImage.of(scan[0], page), page, "s", "d"))
    anchors.keep_lines(profile, lines, "")
    save(typed(page, 0, 6, 7, "ف"))
    assert (profile.count_book_lines("d"), profile.count_book_lines("another")) == (2, 0)
    anchors.keep_lines(profile, lines[1:], "")
    standings = {entry.kind: entry.standing for entry in profile.history.entries()}
    assert standings == {Kind.BOOK: LessonState.USED, Kind.CORRECTION: LessonState.NEW}


def test_a_page_typed_without_breaks_is_shared_among_its_lines():
    readings = ["٤٣", "ڤال الڤاضي إن", "الطريق طويل حدا"]
    shares = share_out("قال القاضي إن الطريق طويل جدا", readings)
    assert shares == ["", "قال القاضي إن", "الطريق طويل جدا"]


def test_a_word_with_a_letter_still_highlighted_is_not_taught():
    line = retype(make_line("ك^نا^ن جديد"), 1, 2, "ت")
    assert not any(vouched(line)[:4]) and all(vouched(accept(line, 0, 4))[:4])


def test_a_typed_joiner_is_not_learnt_as_a_sign(model):
    sample = label_line(model, line_image("قال الرجل"), "قـال الرجل", Kind.CORRECTION)
    assert (sample.text, sample.confirmed_count) == ("قال الرجل", 8)


@pytest.mark.parametrize("word", ["مات", "مَاتَ"])
@pytest.mark.parametrize(("typed", "stored"), [("هـ", "هـ"), ("هـــ", "هـ"), ("ه", "ه")])
def test_a_last_tatweel_is_learnt_and_leaving_it_out_teaches_nothing(model, word, typed, stored):
    text, image = f"{word} سنة ٣١٠ {{}} في بغداد", line_image(f"{word} سنة ٣١٠ هـ في بغداد")
    sample = label_line(model, image, text.format(typed), Kind.CORRECTION)
    assert sample.text == text.format(stored) and all(glyph.confirmed for glyph in sample.glyphs)
    assert frame_targets(model.run(image), sample).wanted[:, CLASS_OF["ـ"]].max() > 0.5


@pytest.mark.parametrize(("printed", "typed"), [("25", "2⁵"), ("٢٥", "٢₅")])
def test_a_shifted_figure_is_learnt_as_the_figure_that_is_printed(model, printed, typed):
    text, image = "بَلَغَ {} في السنة", line_image(f"بَلَغَ {printed} في السنة")
    sample = label_line(model, image, text.format(typed), Kind.CORRECTION)
    assert sample.text == text.format(typed) and all(glyph.confirmed for glyph in sample.glyphs)
    targets = frame_targets(model.run(image), sample)
    assert not targets.signs and targets.wanted[:, CLASS_OF[printed[1]]].max() > 0.5


def test_the_space_that_parts_a_raised_figure_from_its_number_is_not_learnt():
    chars = list(make_line("سنة ١٠ ٦ ثم ٣ ٤").chars)
    chars[7] = replace(chars[7], font=Font(Style.RAISED))
    assert labelling.unprinted_spaces(chars) == {6}


def test_a_number_in_groups_is_learnt_in_its_order_and_goes_through_pairs(model, profile, tmp_path):
    text = "دفع الرجل ٨\u00a0١٣٧\u00a0٣٩٤ من المال"
    sample = label_line(model, line_image(text), text, Kind.CORRECTION)
    profile.add([sample])
    list(export_pairs(profile, tmp_path))
    [again] = samples_from_pair(*find_pairs(tmp_path), NeuralEngine(model))
    for own in (sample, again):
        lefts = [glyph.box.left for glyph in own.glyphs if glyph.label.isdecimal()]
        assert own.text == text and lefts == sorted(lefts) and all(g.confirmed for g in own.glyphs)
    assert all(label.strip() for label, _ in profile.counts())
