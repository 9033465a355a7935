"""What a proofreader does to teach the window."""

from mirqam.core.editing.text import TextPlace
from mirqam.core.learning import open_profile
from tests.app.driving import lines_of, press, settle, trigger, type_text


def correct_line(window, number, wrong="غ", right="ق"):
    for _ in range(lines_of(window)[number].count(wrong)):
        offset = lines_of(window)[number].find(wrong)
        window.session.select(TextPlace(number, offset), TextPlace(number, offset + len(wrong)))
        window.editor.setFocus()
        type_text(window, right)


def texts_of(window):
    return [stored.text.split("\n") for stored in window.session.document.stored_pages]


def profile_of(window):
    return open_profile(window.session.profile_path)


def proposed(window):
    settle(window)
    return [(change.before, change.after) for _, change in window.changes.proposals]


def review(window):
    settle(window)
    trigger(window, "Proposed Changes")
    decide(window)


def decide(window, *keys):
    press(window, *keys)
    for _ in range(3):  # The list, its layout and its images each wait for the one before.
        settle(window)


def accept_all(window):
    review(window)
    decide(window, "Return", "Esc")
    assert not proposed(window)
