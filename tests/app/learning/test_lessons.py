"""Whose profile a lesson goes to, what the user is told of it, and how it is taken back."""

import shutil
from pathlib import Path
from unittest import mock

import pytest
from PySide6.QtWidgets import QFileDialog, QInputDialog

from mirqam.app.learning import learner
from mirqam.app.learning.lessons import LessonsDialog
from mirqam.core.arabic.forms import Form
from mirqam.core.document import OWN_PROFILE
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.learning import profile_names, tuning
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.updating import Trial
from tests.app.driving import (
    answering,
    click_button,
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    told,
    trigger,
    wait_until,
)
from tests.app.learning.learning import correct_line, profile_of, proposed, texts_of
from tests.teaching import FIRST_PAGE, SECOND_PAGE, judging, line_image, write_page


def add_pages(window, page):
    window.opening.open([page], adding=True)
    settle(window)
    return texts_of(window)[-1]


def save(window):
    trigger(window, "Save")
    settle(window)


def lessons_of(window, kind=Kind.CORRECTION):
    return [entry for entry in profile_of(window).history.entries() if entry.kind is kind]


def test_a_document_learns_for_itself_under_any_name(taught, make_window, pages, tmp_path):
    assert taught.learning.status.text() == "Letters learnt: 25"
    save_as(taught, tmp_path / "copy.mirqam")
    taught.close()
    window = make_window()
    open_files(window, (tmp_path / "copy.mirqam").rename(tmp_path / "moved.mirqam"))
    assert add_pages(window, pages[1]) == SECOND_PAGE
    open_files(window, pages[1])
    assert lines_of(window) != SECOND_PAGE and window.learning.status.isHidden()
    assert profile_names() == ["default"]


def test_naming_a_documents_profile_lets_others_share_it(taught, pages):
    with mock.patch.object(QInputDialog, "getText", return_value=("press", True)):
        trigger(taught, "Profile", "Rename…")
    settle(taught)
    open_files(taught, pages[1])
    assert taught.session.profile == OWN_PROFILE
    trigger(taught, "Profile", "press")
    assert ("غام", "قام") in proposed(taught)


def test_an_old_document_keeps_the_default_profile(window, tmp_path):
    old = Path(__file__).parents[2] / "formats" / "1" / "book.mirqam"
    open_files(window, shutil.copy(old, tmp_path / "old.mirqam"))
    open_files(window, save_as(window, tmp_path / "new.mirqam"))
    assert window.session.profile == "default" and profile_of(window).ids()


def test_a_discarded_draft_leaves_no_profile(corrected):
    corrected.session.saved.emit()  # As an export does.
    settle(corrected)
    assert (path := corrected.session.profile_path).exists()
    with answering("Discard"):
        corrected.close()
    assert not path.exists()


def test_a_lesson_saved_on_the_way_out_is_tried_at_the_next_opening(
    corrected, make_window, tmp_path
):
    path = tmp_path / "book.mirqam"
    with (
        answering("Save"),
        mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), "")),
    ):
        corrected.close()
    open_files(window := make_window(), path)
    assert profile_of(window).counts()["ق", Form.INITIAL] == 4
    assert len(proposed(window)) == 7 and lessons_of(window)[0].standing is LessonState.USED


def test_undo_takes_a_corrections_samples_out_at_once(taught):
    assert proposed(taught)
    press(taught, "Ctrl+Z")
    assert (proposed(taught), profile_of(taught).ids()) == ([], [])
    assert told(taught, "taken back")


def test_a_lesson_is_taken_back_and_not_taught_again(taught):
    taught.learning.status.click()
    settle(taught)
    dialog = taught.findChild(LessonsDialog)
    dialog.list.setCurrentItem(dialog.list.topLevelItem(1))
    settle(taught)
    assert "book.mirqam" in dialog.list.currentItem().text(1) and "القاضي" in dialog.words.text()
    with answering("Yes"):
        click_button(dialog, "Take Back…")
    assert proposed(taught) == [] and dialog.list.currentItem().text(3) == "Taken back"
    dialog.reject()
    save(taught)
    assert (profile_of(taught).ids(), texts_of(taught)[0][0]) == ([], FIRST_PAGE[0])


def test_learning_is_switched_off_for_a_document(corrected, tmp_path):
    trigger(corrected, "Learn from My Corrections")
    save_as(corrected, tmp_path / "book.mirqam")
    assert not corrected.session.profile_path.exists() and "off" in corrected.learning.status.text()
    trigger(corrected, "Learn from My Corrections")
    save(corrected)
    assert proposed(corrected)


def test_an_editors_hamza_is_learnt_only_when_they_say_so(window, tmp_path):
    texts = ["يعلم المسئول ان الناس في البيت", "وقال لهم ان الطريق طويل"]
    open_files(window, write_page(tmp_path / "page.png", texts, line_image))
    correct_line(window, 0, " ان", " أن")
    save_as(window, tmp_path / "book.mirqam")
    assert told(window, "plainly printed: 1.") and proposed(window) == []
    [lesson] = lessons_of(window)
    assert profile_of(window).history.words(lesson.id).edits == ["أن"]
    click_button(window.notices, "Learn Them")
    settle(window)
    assert ("أ", Form.ISOLATED) in profile_of(window).counts() and not lessons_of(window)[0].edits


def test_a_lesson_that_the_guard_holds_back_is_not_used(corrected, tmp_path, monkeypatch):
    judging(monkeypatch, Trial(mended=1, broken=4))
    save_as(corrected, tmp_path / "book.mirqam")
    assert told(corrected, "mended: 1, broken: 4") and proposed(corrected) == []


def test_anchors_are_gathered_once(taught):
    anchors = profile_of(taught).book_lines()
    correct_line(taught, 1)
    save(taught)
    assert len(anchors) == 5 and set(profile_of(taught).book_lines()) < set(anchors)


@pytest.fixture
def offered(window, tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_STEPS", 2)
    monkeypatch.setattr(learner, "LINES_TO_OFFER", 10)
    monkeypatch.setattr(learner, "SUSPECTS_TO_OFFER", 0)
    open_files(window, write_page(tmp_path / "page.png", 2 * (FIRST_PAGE + SECOND_PAGE)))
    return window


def test_learning_is_not_offered_where_few_words_are_in_doubt(window, tmp_path, monkeypatch):
    monkeypatch.setattr(learner, "LINES_TO_OFFER", 4)
    open_files(window, write_page(tmp_path / "page.png", FIRST_PAGE + SECOND_PAGE, line_image))
    assert not told(window, "typeface") and window.learning.status.isHidden()


def is_tuned(window):
    settle(window)
    return profile_of(window).network(LineModel().digest) is not None


def test_a_book_is_learnt_by_itself_until_that_is_taken_back(offered, tmp_path, monkeypatch):
    judging(monkeypatch, Trial(mended=5))
    before, take_back = texts_of(offered), offered.learning.learner.take_back
    click_button(offered.notices, "Learn the Typeface")
    assert is_tuned(offered) and texts_of(offered) == before
    assert told(offered, "mended: 5") and "Typeface learnt" in offered.learning.status.text()

    correct_line(offered, 0)
    save_as(offered, tmp_path / "book.mirqam")
    take_back(profile_of(offered), lessons_of(offered)[0])
    assert is_tuned(offered)
    take_back(profile_of(offered), lessons_of(offered, Kind.BOOK)[0])
    assert not is_tuned(offered)


def test_a_tuning_with_no_clear_gain_is_dropped_and_said_to_be(offered, monkeypatch):
    judging(monkeypatch, Trial(mended=5, broken=3))
    trigger(offered, "Learn the Typeface")
    assert not is_tuned(offered) and told(offered, "no clear gain")


def test_a_change_of_profile_stops_the_tuning(offered, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_STEPS", 10_000)
    trigger(offered, "Learn the Typeface")
    wait_until(offered.session.profile_path.exists)
    trigger(offered, "Profile", "default")
    assert not offered.learning.learner.is_tuning
    trigger(offered, "Profile", "This document only")
    assert not is_tuned(offered)


def test_a_few_lines_are_too_few_to_learn_by_itself(corrected):
    assert not told(corrected, "typeface")
    trigger(corrected, "Learn the Typeface")
    settle(corrected)
    assert told(corrected, "too few lines")


def test_a_shared_profile_is_tuned_again_after_an_upgrade(offered, tmp_path, monkeypatch):
    judging(monkeypatch, Trial(mended=5))
    trigger(offered, "Profile", "default")
    trigger(offered, "Learn the Typeface")
    assert is_tuned(offered)
    path = save_as(offered, tmp_path / "book.mirqam")
    profile_of(offered).keep_network("an earlier release's", b"its network")
    open_files(offered, write_page(tmp_path / "other.png", FIRST_PAGE))
    open_files(offered, path)
    assert is_tuned(offered)
