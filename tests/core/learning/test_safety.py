"""Edits are not learnt, one lesson reaches little, and the guard stops what does harm."""

import sqlite3
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from mirqam.core.document import Stage, StoredPage
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, SPACE
from mirqam.core.learning import anchors, open_engine, open_profile, updating
from mirqam.core.learning import updating as guard
from mirqam.core.learning.corrections import Lesson
from mirqam.core.learning.documents import _outdated
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.pnn import within_reach
from mirqam.core.learning.sample import Kind, LineSample, Place
from mirqam.core.work import finish
from tests.pages import make_page
from tests.printing import read_text
from tests.teaching import FIRST_PAGE, SECOND_PAGE, line_image, odd_line

PRINTED = "يعلم المسئول ان الناس في المدينه"
WITH_GHAIN = ["غاب الرجل عن داره", "ثم غلب القوم غيرهم", "وقد غرب النجم"]


def forced(model, printed, typed):
    """As the first release stored it, or as it is once the user has insisted."""
    sample = label_line(model, line_image(printed), typed, Kind.CORRECTION)
    glyphs = (replace(glyph, confirmed=True, edit=False) for glyph in sample.glyphs)
    return replace(sample, glyphs=tuple(glyphs))


def read(profile, texts, draw=line_image):
    engine = open_engine(profile=profile)
    return [read_text(engine, draw(text)) for text in texts]


@pytest.mark.parametrize("kind", [Kind.CORRECTION, Kind.PAIR])
@pytest.mark.parametrize(
    ("word", "typed"),
    [("ان", "أن"), ("المدينه", "المدينة"), ("في", "فى"), ("الناس", "الناس،"), ("يعلم", "يسلم")],
)
def test_an_editors_change_is_kept_apart_and_not_learnt(model, kind, word, typed):
    sample = label_line(model, line_image(PRINTED), PRINTED.replace(word, typed), kind)
    assert "".join(glyph.label for glyph in sample.glyphs if glyph.edit) == typed
    assert all(glyph.confirmed != glyph.edit for glyph in sample.glyphs)
    assert Lesson.of([sample]).edits == 1


@pytest.mark.parametrize(
    ("printed", "typed", "edited"),
    [
        ("قام الرجل ولا يعلم أحد", "قام الرجل و لا يعلم أحد", "و لا"),
        ("قال المؤلف ( ابن خلدون في كتابه", "قال المؤلف ابن خلدون في كتابه", None),
    ],
)
def test_a_typists_habits_of_spaces_and_brackets_are_edits(model, printed, typed, edited):
    sample = label_line(model, line_image(printed), typed, Kind.PAIR)
    found = "".join(glyph.label for glyph in sample.glyphs if glyph.edit)
    assert found in ([edited] if edited else ["المؤلف", "ابن"])


def test_a_vowel_that_is_not_printed_is_an_edit(model):
    sample = label_line(model, line_image(PRINTED), PRINTED.replace("يع", "يُع"), Kind.CORRECTION)
    assert "".join(glyph.label for glyph in sample.glyphs if glyph.edit) == "يُعلم"


def test_edits_are_learnt_when_the_user_says_so(profile, model):
    typed = PRINTED.replace(" ان", " أن")
    profile.add([label_line(model, line_image(PRINTED), typed, Kind.CORRECTION)])
    assert read(profile, [PRINTED]) == [PRINTED]
    [entry] = profile.history.entries()
    assert (entry.lines, entry.edits) == (1, 1)
    profile.history.learn_edits(entry.id)
    assert read(profile, [PRINTED]) == [typed]
    assert profile.history.entries()[0].edits == 0


def test_one_lesson_leaves_sure_words_and_several_that_agree_change_them(profile, model):
    lessons = ["كان غريب الدار وحده", "قال إن غدا قريب", "ولم يكن غير ذلك", "وجاء غلام صغير"]
    samples = [forced(model, text, text.replace(" غ", " ق")) for text in lessons]
    profile.add(samples[:1])
    assert read(profile, WITH_GHAIN) == WITH_GHAIN
    profile.add(samples[1:])
    assert sum(text.count("غ") for text in read(profile, WITH_GHAIN)) < 2


def test_a_lesson_that_breaks_the_books_sure_words_is_held_back(profile, model):
    book = ["اخذ الرجل ان ابنه انصرف", "ثم ان الناس انتظروا اذا", "قال ان الامر انتهى اليه"]
    anchors.keep_lines(
        profile, [LineSample(line_image(t), (), Kind.BOOK) for t in 2 * WITH_GHAIN], ""
    )
    profile.add([forced(model, text, text) for text in book])
    assert finish(updating.admit(profile)).harmless
    lessons = ["كان غريب الدار", "قال إن غدا لنا", "ولم يكن غير ذلك", "وجاء غلام لنا"]
    typed = [text.replace(" غ", " ع") for text in lessons]
    profile.add([forced(model, *pair) for pair in zip(lessons, typed, strict=True)])
    outcome = finish(updating.admit(profile))
    assert outcome.broken > outcome.mended
    assert [entry.standing for entry in profile.history.entries()[:2]] == ["held", "used"]
    assert read(profile, WITH_GHAIN) == WITH_GHAIN


def test_a_lesson_that_mends_is_admitted_and_can_be_taken_back(profile, model):
    before = read(profile, SECOND_PAGE, odd_line)
    samples = [label_line(model, odd_line(text), text, Kind.CORRECTION) for text in FIRST_PAGE]
    profile.add(samples, source="book")
    assert finish(updating.admit(profile)).mended > 0
    [entry] = profile.history.entries()
    assert (entry.source, entry.standing, entry.lines) == ("book", LessonState.USED, 3)
    assert read(profile, SECOND_PAGE, odd_line) != before
    profile.history.take_back(entry.id)
    assert (profile.ids(), read(profile, SECOND_PAGE, odd_line)) == ([], before)


def test_a_first_versions_profile_serves_where_it_cannot_be_written(profile, model, monkeypatch):
    profile.add([label_line(model, odd_line(text), text, Kind.CORRECTION) for text in FIRST_PAGE])
    expected, connect = read(profile, SECOND_PAGE, odd_line), sqlite3.connect
    with connect(profile.path) as db:
        db.executescript(
            "DROP TABLE edits; DROP TABLE details; DROP TABLE lessons; PRAGMA user_version = 1"
        )
    db.close()
    monkeypatch.setattr(
        sqlite3,
        "connect",
        lambda at, *a, **k: connect(at.replace("=rwc", "=rw").replace("=rw", "=ro"), *a, **k),
    )
    assert read(open_profile("book"), SECOND_PAGE, odd_line) == expected
    assert [(entry.id, entry.lines) for entry in profile.history.entries()] == [(0, 3)]


def test_no_number_of_witnesses_puts_a_space_inside_a_number():
    path = [CLASS_OF[text] for text in ("٢", "", "٧", "", "ه")]
    said = np.eye(len(CLASSES), dtype=np.float32)[path] + 1e-4
    asked, shifts = np.array([1, 3]), np.zeros((2, len(CLASSES)), np.float32)
    shifts[:, SPACE] = 20
    revised = within_reach(said, asked, shifts, np.array([9, 9]))
    assert revised.argmax(axis=1).tolist() == [CLASS_OF[""], SPACE]


@pytest.mark.parametrize(("peak", "kept"), [((0.6, 1), True), ((0.6, 0), False)])
def test_one_lesson_drops_a_doubtful_letter_but_not_one_that_falls_between_frames(peak, kept):
    path = [CLASS_OF[text] for text in ("", "ه", "ه", "", "م", "", "ه", "", "م", "")]
    said = np.eye(len(CLASSES), dtype=np.float32)[path]
    said[1:3, path[1]], said[1:3, BLANK] = peak, 1 - np.array(peak)
    shifts = np.zeros((2, len(CLASSES)), np.float32)
    shifts[:, BLANK] = 30
    revised = within_reach(said, np.array([1, 2]), shifts, np.array([1, 1]))
    assert (revised[:, path[1]].max() > 0.5) == kept


def test_the_guard_counts_a_sure_number_that_is_parted_as_broken():
    assert guard._by_lexicon([("277", 0.99)], [("77", 0.9), ("2", 0.9)]).broken == 1
    assert guard._by_lexicon([("277", 0.6)], [("2", 0.9), ("77", 0.9)]).broken == 0


def test_the_guard_judges_a_word_apart_from_the_punctuation_beside_it(model):
    typed = "قال له - نعم 1.250"
    sample = label_line(model, line_image(typed), typed, Kind.CORRECTION)

    def judged(now):
        old, new = ([(word, 0.9) for word in text.split()] for text in (typed, now))
        return guard._by_truth(old, new, sample)

    assert judged("قال له- نعم 1.250") == guard.Trial()
    assert judged("قال له. نعم 1.250") == guard.Trial(broken=1)
    assert judged("قال. له - نعم 1.250") == guard.Trial(broken=1)
    assert judged("قالله - نعم 1.250") == guard.Trial(broken=2)
    assert judged("قال له - نعم") == guard.Trial(broken=1)
    assert not judged("قال له - نعم 1. 250").harmless


@pytest.mark.parametrize(
    ("mended", "broken", "tuning_kept", "lesson_used"),
    [(0, 0, False, True), (3, 0, False, True), (4, 0, True, True), (2, 1, False, False),
     (12, 7, False, False), (60, 30, True, True)],
)  # fmt: skip
def test_a_tuning_needs_a_clear_gain_and_a_lesson_must_break_little(
    mended, broken, tuning_kept, lesson_used
):
    trial = guard.Trial(mended, broken)
    assert (trial.passed, trial.harmless) == (tuning_kept, lesson_used)


def test_the_anchor_of_half_a_verse_is_not_outdated_by_its_margins():
    page = make_page(["قفا نبك من ذكرى حبيب\tبسقط اللوى بين الدخول"])
    stored = StoredPage(1, 1, 1, 0, Fraction(1), Stage.READ).with_page(page)
    box = next(page.lines).box
    half = box._replace(left=box.left + box.width // 2).grown(25)
    samples = [(n, Kind.BOOK, Place("scan", half.moved(0, 500 * n))) for n in (0, 1)]
    assert _outdated(samples, [stored]) == ([1], [])
