from unittest import mock

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog, QInputDialog

from mirqam.app.learning.glyph_dialog import GlyphDialog
from mirqam.app.learning.samples import SamplesDialog
from mirqam.core.arabic.forms import Form
from mirqam.core.document import OWN_PROFILE
from mirqam.core.editing.text import TextPlace
from mirqam.core.geometry import Box
from mirqam.core.learning import open_profile, profile_names
from mirqam.core.learning.updating import Trial
from tests.app.driving import (
    answering,
    click_button,
    drag,
    drag_in,
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    told,
    trigger,
    type_text,
)
from tests.app.learning.learning import accept_all, correct_line, profile_of
from tests.teaching import (
    FIRST_PAGE,
    SECOND_PAGE,
    TRANSCRIBED,
    judging,
    line_image,
    write_page,
    write_pairs,
)


def naming(name):
    return mock.patch.object(QInputDialog, "getText", return_value=(name, True))


def test_a_boxed_sign_is_recognised_elsewhere(window, tmp_path):
    texts = ["قال الله ﷻ في محكم آياته", "ثم دخل الرجل داره ونام", "ومن يتوكل على ربه ﷻ فهو حسبه"]
    open_files(window, write_page(tmp_path / "page.png", texts, line_image))
    words = next(window.session.page.lines).words
    top, bottom = window.session.line.box.top, window.session.line.box.bottom
    press(window, "Ctrl+Shift+G")
    drag(window, (words[-3].box.right + 5, top), (words[1].box.left - 5, bottom))
    dialog = window.findChild(GlyphDialog)
    dialog.field.setText("ﷻ")
    click_button(dialog, "Add to Training Set")
    accept_all(window)
    assert lines_of(window) == texts


def test_a_selected_glyph_is_adjusted_labelled_and_added(window, pages):
    open_files(window, pages[0])
    window.session.select(TextPlace(0, 0), TextPlace(0, 1))
    press(window, "Ctrl+G")
    dialog = window.findChild(GlyphDialog)
    assert (dialog.field.label, dialog.form) == ("غ", Form.INITIAL)
    editor, (left, top, right, bottom) = dialog.editor, dialog.editor.box
    drag_in(editor, *(editor.to_view().map(QPoint(x, top + 9)) for x in (right, right + 4)))
    editor.setFocus()
    press(window, "Up", "Shift+Down")
    assert editor.box == Box(left, top - 1, right + 4, bottom + 1)
    dialog.field.setText("ق")
    click_button(dialog, "Add to Training Set")
    settle(window)
    assert profile_of(window).counts() == {("ق", Form.INITIAL): 1}
    assert lines_of(window)[0].startswith("قال")


@pytest.fixture
def glyph_dialog(window, pages):
    """On the خ of دخل, which is read rightly."""
    open_files(window, pages[0])
    window.session.select(TextPlace(2, 4), TextPlace(2, 5))
    press(window, "Ctrl+G")
    settle(window)
    return window.findChild(GlyphDialog)


def test_a_label_that_disagrees_with_the_image_is_warned_of(glyph_dialog):
    check, editor = glyph_dialog.check, glyph_dialog.editor
    assert (check.reading.text(), check.warning.text()) == ("خ", "")
    for label, warning in [("ل", "on the wrong letter"), ("ج", "looks like"), ("خ", "")]:
        glyph_dialog.field.setText(label)
        assert warning in check.warning.text() and bool(warning) == bool(check.warning.text())
    word = glyph_dialog.parent().session.word_box
    ends = (QPoint(x, round(word.centre[1])) for x in (word.left, word.left - 28))
    drag_in(editor, *map(editor.to_view().map, ends))
    assert (check.reading.text(), check.warning.text()) == ("خل", "")


@pytest.mark.parametrize(("typed", "label"), [("", "خل"), ("ج", "ج"), ("خ", "خ")])
def test_a_proposed_label_follows_the_box_and_a_typed_one_stays(window, glyph_dialog, typed, label):
    editor, word = glyph_dialog.editor, window.session.word_box
    assert (glyph_dialog.field.label, glyph_dialog.form) == ("خ", Form.INITIAL)
    type_text(window, typed)
    ends = (QPoint(x, round(word.centre[1])) for x in (word.left, word.left - 28))
    drag_in(editor, *map(editor.to_view().map, ends))
    assert (glyph_dialog.field.label, glyph_dialog.form) == (label, Form.ISOLATED)
    click_button(glyph_dialog, "Add to Training Set")
    settle(window)
    assert lines_of(window)[2] == FIRST_PAGE[2].replace("خل", label, 1)


@pytest.mark.parametrize("label", ["خ", "ج"])
def test_undo_takes_an_added_glyph_out_of_the_profile(window, glyph_dialog, label):
    def labels():
        settle(window)
        return [own for own, _ in profile_of(window).counts()]

    glyph_dialog.field.setText(label)
    click_button(glyph_dialog, "Add to Training Set")
    assert labels() == [label]
    trigger(window, "Undo Add glyph")
    assert (labels(), lines_of(window)[2]) == ([], FIRST_PAGE[2])
    assert not window.changes.proposals
    window.session.undo_stack.redo()
    assert labels() == [label]


def test_samples_are_relabelled_deleted_and_restored_in_the_browser(corrected, tmp_path):
    def count(label):
        settle(corrected)
        return sum(n for (other, _), n in profile_of(corrected).counts().items() if other == label)

    save_as(corrected, tmp_path / "book.mirqam")
    press(corrected, "Ctrl+T")
    settle(corrected)
    browser = corrected.findChild(SamplesDialog)
    assert browser.tiles.count() == 25
    assert [browser.tiles.item(row).text() for row in range(3)] == ["ق"] * 3

    browser.tiles.item(0).setSelected(True)
    click_button(browser, "Relabel…")
    browser.findChild(GlyphDialog).field.setText("خ")
    click_button(browser.findChild(GlyphDialog), "Relabel")
    assert (count("ق"), count("خ")) == (5, 1)
    browser.tiles.selectAll()
    click_button(browser, "Delete")
    assert count("ق") == browser.tiles.count() == 0
    click_button(browser, "Undo")
    click_button(browser, "Undo")
    assert (count("ق"), count("خ")) == (6, 0)


def test_profiles_are_made_switched_renamed_and_exchanged(window, pages, tmp_path):
    open_files(window, pages[1])
    window.session.select(TextPlace(2, 0))
    with naming("old"):
        trigger(window, "Profile", "New…")
    settle(window)
    pairs = write_pairs(tmp_path / "pairs", TRANSCRIBED)
    (pairs / "2.png").unlink()
    with mock.patch.object(QFileDialog, "getExistingDirectory", return_value=str(pairs)):
        trigger(window, "Import Line Pairs…")
    accept_all(window)
    assert lines_of(window)[1] == SECOND_PAGE[1] and told(window, "2.gt.txt")

    with naming("new"):
        trigger(window, "Profile", "Rename…")
    settle(window)
    file = (str(tmp_path / "given.mirqam-profile"), "")
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=file):
        trigger(window, "Profile", "Export…")
    trigger(window, "Profile", "default")
    save_as(window, tmp_path / "book.mirqam")
    open_files(window, pages[1])
    assert lines_of(window)[1] != SECOND_PAGE[1]

    with mock.patch.object(QFileDialog, "getOpenFileName", return_value=file):
        trigger(window, "Profile", "Import…")
    accept_all(window)
    assert lines_of(window)[1] == SECOND_PAGE[1]
    assert (window.session.profile, profile_names()) == ("given", ["default", "given", "new"])
    with answering("Yes"):
        trigger(window, "Profile", "Delete…")
    settle(window)
    assert (window.session.profile, profile_names()) == (OWN_PROFILE, ["default", "new"])


def test_a_font_is_learnt_by_a_profile_that_the_next_document_takes(window, pages):
    trigger(window, "Train from a Font…")
    assert told(window, "Open a document first")
    trigger(window, "Profile", "default")
    with mock.patch.object(QInputDialog, "getItem", return_value=("Noto Sans Arabic", True)):
        trigger(window, "Train from a Font…")
        settle(window)
    assert told(window, f"Glyphs added: {len(open_profile().glyphs())}.")
    assert ("ع", Form.MEDIAL) in open_profile().counts()
    for page, profile in zip(pages, ["default", OWN_PROFILE], strict=True):
        open_files(window, page)
        assert window.session.profile == profile


def test_deep_training_needs_enough_lines_and_then_tunes(window, pages, tmp_path, monkeypatch):
    monkeypatch.setattr("mirqam.core.learning.tuning.MOST_STEPS", 1)
    open_files(window, pages[0])
    correct_line(window, 0)
    save_as(window, tmp_path / "book.mirqam")
    trigger(window, "Deep Training")
    settle(window)
    assert told(window, "at least 20 proofread lines")
    monkeypatch.setattr("mirqam.core.learning.updating.LEAST_TO_TUNE_DEEPLY", 1)
    monkeypatch.setattr("mirqam.core.learning.updating.LEAST_TO_TUNE", 1)
    judging(monkeypatch, Trial(mended=5))
    trigger(window, "Deep Training")
    settle(window)
    assert told(window, "The typeface is learnt")
