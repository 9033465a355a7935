"""What a lesson would change is listed, and nothing changes until the user accepts it."""

from mirqam.app.learning import learner
from mirqam.core.editing.text import TextPlace
from tests.app.driving import click_button, open_files, press, save_as, settle, told, trigger
from tests.app.learning.learning import accept_all, correct_line, decide, proposed, review, texts_of
from tests.teaching import FIRST_PAGE, SECOND_PAGE, write_page


def test_changes_wait_in_a_list_and_are_accepted_as_one_step(corrected, tmp_path):
    before = texts_of(corrected)
    save_as(corrected, tmp_path / "book.mirqam")
    assert texts_of(corrected) == before
    assert told(corrected, "would change with what was learnt: 7.")
    assert corrected.tabs.tabText(corrected.tabs.indexOf(corrected.changes)) == "Changes (7)"

    click_button(corrected.notices, "Review")
    decide(corrected)
    [(_, every), (kind, count)] = corrected.changes.count_list.entries
    assert (every, count) == (7, 7) and kind.index("غ") < kind.index("ق")
    assert (corrected.changes.images.tile.before, corrected.changes.images.tile.text) == (
        "وغد",
        "وقد",
    )
    decide(corrected, "Return")
    assert texts_of(corrected) == [FIRST_PAGE, SECOND_PAGE]
    assert not corrected.session.document.stored_pages[1].touched and not told(
        corrected, "would change"
    )
    corrected.session.undo_stack.undo()
    assert texts_of(corrected) == before and len(proposed(corrected)) == 7


def test_what_is_refused_is_never_proposed_again(taught, make_window, tmp_path):
    every = proposed(taught)
    review(taught)
    decide(taught, "Delete")
    decide(taught, "Shift+Return")
    assert proposed(taught) == every[2:]
    assert texts_of(taught)[0][1] == FIRST_PAGE[1].replace("وقد", "وغد")
    decide(taught, "Space", "Esc")
    taught.close()

    again = make_window()
    open_files(again, tmp_path / "book.mirqam")
    assert sorted(proposed(again)) == sorted(every[2:])
    review(again)
    decide(again, "Space", "Return")
    assert texts_of(again)[1] == [SECOND_PAGE[0].replace("قام", "غام"), *SECOND_PAGE[1:]]
    again.learning.learner.reread()
    assert proposed(again) == []


def test_an_accepted_change_is_never_proposed_back(taught, make_window, tmp_path):
    accept_all(taught)
    save_as(taught, tmp_path / "book.mirqam")
    taught.close()
    open_files(again := make_window(), tmp_path / "book.mirqam")
    trigger(again, "Profile", "default")  # It has not learnt the qaf.
    assert (proposed(again), texts_of(again)) == ([], [FIRST_PAGE, SECOND_PAGE])


def test_a_group_is_refused_at_once_and_that_can_be_undone(taught):
    before = texts_of(taught)
    review(taught)
    click_button(taught.changes, "Refuse All")
    assert (proposed(taught), texts_of(taught)) == ([], before)
    taught.session.undo_stack.undo()
    assert len(proposed(taught)) == 7


def test_an_unticked_change_stays_so_when_a_new_lesson_replaces_the_list(taught):
    review(taught)
    decide(taught, "Space")
    taught.learning.learner.reread()
    decide(taught)
    assert [tile.ticked for tile in taught.changes.images.tiles] == [False, *[True] * 6]


def test_only_words_that_were_in_sight_are_accepted(taught):
    taught.changes.images.setFixedHeight(110)
    review(taught)
    seen = len(taught.changes.images.seen)
    decide(taught, "Return")
    assert 0 < seen < 7 and len(proposed(taught)) == 7 - seen


def test_proposals_follow_the_users_typing(taught):
    correct_line(taught, 1, "وغد", "ثم لقد")
    assert len(proposed(taught)) == 6
    accept_all(taught)
    assert texts_of(taught)[0][1] == FIRST_PAGE[1].replace("وقد", "ثم لقد")


def test_far_pages_wait_until_they_are_near_or_asked_for(window, tmp_path, monkeypatch):
    def pages_with_changes():
        settle(window)
        ids = {proposal.page_id for proposal in window.changes.proposals}
        return [
            row
            for row, stored in enumerate(window.session.document.stored_pages)
            if stored.id in ids
        ]

    monkeypatch.setattr(learner, "PAGES_AHEAD", 2)
    texts = [FIRST_PAGE, *[SECOND_PAGE[:2]] * 4]
    open_files(window, *(write_page(tmp_path / f"{n}.png", t) for n, t in enumerate(texts)))
    correct_line(window, 0)
    save_as(window, tmp_path / "book.mirqam")
    assert pages_with_changes() == [0, 1]
    window.session.turn_to(1)
    assert pages_with_changes() == [0, 1, 2]
    window.session.select(TextPlace(0, 0))
    press(window, "Ctrl+Shift+P")
    decide(window)
    click_button(window.changes, "Look in the Other Pages (2)")
    assert pages_with_changes() == [0, 1, 2, 3, 4]
