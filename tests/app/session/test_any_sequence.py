"""Random sessions at a real window, with reading, refreshing and autosave all running.

The rule: what the user typed or confirmed changes only by the user's own command. A seed fixes the
commands; the background work falls between them as it will. MIRQAM_SEEDS=200 tries more seeds.
"""

import os
import random
import time
from collections import Counter
from contextlib import closing
from dataclasses import replace
from itertools import groupby

import pytest
from PySide6.QtWidgets import QApplication

from mirqam.app.learning.glyph_dialog import GlyphDialog
from mirqam.core.document import Document
from mirqam.core.editing.copying import margins_round
from mirqam.core.editing.tables import Axis
from mirqam.core.editing.text import TextPlace
from mirqam.core.geometry import Box
from mirqam.core.layout.templates import Template
from mirqam.core.learning import Profile
from mirqam.core.page import Origin, PageType, Role, ZoneKind
from tests.app.driving import (
    lines_of,
    open_files,
    press,
    save_as,
    settle,
    told,
    trigger,
    type_text,
    wait_until,
)
from tests.teaching import FIRST_PAGE, SECOND_PAGE, TRANSCRIBED, write_page

COMMANDS = 90
KEYS = ["Backspace", "Delete", "Return", "Home", "End", "F9", "Ctrl+Return", "Ctrl+Shift+Return"]


def described(line):
    vouched = tuple(char.origin is not Origin.ENGINE for char in line.chars)
    return line.text, line.checked, line.starts_paragraph, vouched, tuple(line.queries)


def users_work(document):
    """For each scan, the lines that the user has worked on, and its bookmarks."""
    work = {}
    for group, stored_pages in groupby(document.stored_pages, lambda stored: stored.group):
        stored_pages = list(stored_pages)
        lines = (line for stored in stored_pages if stored.touched for line in stored.page.lines)
        kept = Counter(described(line) for line in lines if line.touched and line.chars)
        if kept := kept + Counter(stored.bookmark for stored in stored_pages if stored.bookmark):
            work[group] = kept
    return work


class User:
    """Gives commands, and remembers what each step of the history should hold."""

    def __init__(self, window, path, seed):
        self.window, self.session, self.path = window, window.session, path
        self.chance, self.stack = random.Random(seed), window.session.undo_stack
        self.expected = self.state()
        self.history = {0: self.expected}
        self.given = []
        self.change, self.session.change = self.session.change, self.noted_change

    def noted_change(self, *arguments, **named):
        """A command may make several steps."""
        self.history[self.stack.index()] = self.state()
        step = self.change(*arguments, **named)
        self.history[self.stack.index()] = self.state()
        return step

    def state(self):
        return users_work(self.session.document), (self.session.engine_name, self.session.language)

    def act(self):
        weights = {
            self.type: 14, self.press: 14, self.correct: 6, self.replace_all: 2, self.zone: 5,
            self.turn: 8, self.read_again: 6, self.apply_zones: 3, self.switch_engine: 2,
            self.save: 9, self.undo: 9, self.redo: 6, self.reopen: 2, self.switch_language: 1,
            self.query: 4, self.bookmark: 3, self.role: 4, self.table: 8, self.suspects: 5,
            self.letter: 2, self.pick: 3, self.teach: 3, self.decide: 6, self.add_glyph: 2,
            self.take_back: 2, self.switch_learning: 1, self.copy_zones: 3, self.doubts: 4,
        }  # fmt: skip
        [command] = self.chance.choices(list(weights), list(weights.values()))
        self.given.append(command.__name__)
        command()
        self.check()
        self.wait()
        self.check()

    def check(self):
        assert self.state() == self.expected, self.given
        lines_of(self.window)
        assert not told(self.window, "went wrong")
        self.history[self.stack.index()] = self.expected

    def wait(self):
        """Not at all, a little, or until all is done. Only unread pages may change meanwhile."""

        def texts():
            """The empty line that a cell is given to type in goes when the caret has left it."""
            stored_pages = (
                stored
                for stored in self.session.document.stored_pages
                if stored.group not in waiting
            )
            return [list(filter(None, stored.text.split("\n"))) for stored in stored_pages]

        redoable, roll = self.stack.count() - self.stack.index(), self.chance.random()
        waiting = {stored.group for stored in self.session.document.stored_pages if stored.waiting}
        start, before = self.stack.index(), texts()
        if roll < 0.2:
            settle(self.window)
        for _ in range(round(20 * roll) if roll > 0.5 else 0):
            time.sleep(0.002)
            QApplication.processEvents()
        assert self.stack.count() - self.stack.index() == redoable, self.given
        assert (self.stack.index(), texts()) == (start, before), self.given

    def edit(self, change, scans=None):
        """A command that may change the user's work, by default on the visible scan."""
        session, (before, engine) = self.session, self.expected
        scans = scans or {session.stored_page.group}
        change()
        session.finish_edits()
        after = users_work(session.document)
        assert all(before.get(key) == after.get(key) for key in {*before, *after} - scans)
        self.expected = after, engine

    def keep(self, command):
        """A command that must leave the user's work as it is."""
        command()
        self.session.finish_edits()

    def place_caret(self):
        lines = list(self.session.page.lines)
        number, share = self.chance.randrange(99), self.chance.choice([0, 0, 0.3, 0.6, 1])
        if lines:
            number %= len(lines)
            self.session.select(TextPlace(number, round(share * len(lines[number].chars))))
        self.window.editor.setFocus()

    def type(self):
        self.place_caret()
        text = self.chance.choice(["ق", " ", "لا", "\u064e", "a1"])
        self.edit(lambda: type_text(self.window, text))

    def press(self):
        self.place_caret()
        key, stored, page = self.chance.choice(KEYS), self.session.stored_page, self.session.page
        pages = []

        def note():
            pages.append((self.session.stored_page.id, self.session.page))

        self.stack.indexChanged.connect(note)
        self.edit(lambda: press(self.window, key))
        self.stack.indexChanged.disconnect(note)
        # Whatever a key has made differ from the engine's reading must count as the user's.
        if pages and pages[0][0] == stored.id and key in ("Backspace", "Delete", "Return"):
            old = {(line.text, line.starts_paragraph) for line in page.lines}
            new = [n for n in pages[0][1].lines if (n.text, n.starts_paragraph) not in old]
            as_read = {line.read for line in new} - {text for text, _ in old}
            assert all(line.touched or line.text in as_read - {""} for line in new), self.given

    def correct(self):
        """As a proofreader would, so that saving has something to teach."""
        lines = enumerate(self.session.page.lines)
        for number, line in [pair for pair in lines if "غ" in pair[1].text][:1]:
            self.session.select(TextPlace(number, 0), TextPlace(number, len(line.chars)))
            text = line.text.replace("غ", "ق")
            self.edit(lambda text=text: self.window.editor.type_text(text))

    def replace_all(self):
        bar = self.window.search
        bar.query.setText(self.chance.choice(["ال", "ثم", "غد"]))
        bar.replacement.setText(self.chance.choice(["أل", "قد"]))
        self.edit(bar.replace_all, {stored.group for stored in self.session.document.stored_pages})

    def zone(self):
        page, zoning, chance = self.session.page, self.window.zoning, self.chance
        left, top = (round(side * chance.uniform(0, 0.6)) for side in page.frame.size)
        box = Box(left, top, left + page.width * 2 // 5, top + page.height // 3)
        kind = chance.choice([ZoneKind.TEXT, ZoneKind.TABLE])
        harmless = [lambda: zoning.draw(kind, box), zoning.read_again, lambda: zoning.move_by(1)]
        harmless += [lambda: zoning.place_caret(0, *box.centre)] * bool(page.zones)
        removing = [zoning.remove, lambda: zoning.reshape(box)]
        if (command := chance.choice(harmless + removing)) in removing:
            self.edit(command)
        else:
            self.keep(command)

    def turn(self):
        self.session.turn_to(self.chance.randrange(len(self.session.document.stored_pages)))

    def read_again(self):
        pages, page_type = self.window.pages, self.chance.choice([PageType.BOOK, PageType.LETTER])
        commands = [pages.read_again, pages.read_all_again, pages.find_zones]
        commands += [lambda: pages.rotate(2), lambda: pages.set_type(page_type)]
        self.keep(self.chance.choice(commands))

    def apply_zones(self):
        template, stored_pages = Template.of(self.session.page), self.session.document.stored_pages
        checked = {
            stored.id: stored.text for stored in stored_pages if stored.checked and template.zones
        }
        self.keep(lambda: self.window.pages.apply(template, stored_pages))
        assert {key: self.session.document.stored_page(key).text for key in checked} == checked

    def copy_zones(self):
        """Or a crop, to the other pages."""
        page, shown = self.session.page, self.session.stored_page
        margins = margins_round(Box(0, page.height // 3, page.width, page.height), page)
        zones = Template.of(replace(page, zones=self.chance.choice([page.zones, margins]))).zones
        others = [stored for stored in self.session.document.stored_pages if stored is not shown]
        if zones:
            self.keep(lambda: self.window.pages.copy(zones, others))

    def doubts(self):
        def answer():
            """An answer about unread ink is carried out in the worker."""
            press(self.window, *keys)
            wait_until(lambda: not self.window.zoning.is_placing_ink)

        keys = self.chance.choice([["Return"], ["1", "Return"], ["2"], ["Down", "3"]])
        self.in_view(self.window.doubts, answer)

    def switch_engine(self):
        name, language = self.session.engine_name, self.session.language
        if language != "fa":
            name = "moments-pnn" if name == "neural" else "neural"
            self.keep(lambda: self.window.pages.read_with(name))
            self.expected = self.expected[0], (name, language)

    def switch_language(self):
        if self.session.engine_name == "neural":
            language = self.chance.choice(["auto", "ar", "fa"])
            self.keep(lambda: self.window.pages.read_in(language))
            self.expected = self.expected[0], ("neural", language)

    def query(self):
        self.place_caret()
        self.window.text_pane.query_bar.ask()
        if self.window.text_pane.query_bar.note.hasFocus():
            self.edit(lambda: type_text(self.window, "لمَ؟"))
            assert self.session.stored_page.queries and self.session.line.touched

    def bookmark(self):
        self.edit(self.window.outline.toggle)

    def role(self):
        self.place_caret()
        role = self.chance.choice([Role.BODY, Role.HEADING, Role.FOOTNOTE])
        self.keep(lambda: self.window.structure.set_role(role))

    def table(self):
        """In the page's table, which is drawn first if there is none."""
        structure, chance, page = self.window.structure, self.chance, self.session.page
        if not any(zone.cells for zone in page.zones):
            self.keep(lambda: self.window.zoning.draw(ZoneKind.TABLE, Box(0, 0, *page.frame.size)))
            self.keep(lambda: settle(self.window))
        lines = [n for n, line in enumerate(self.session.page.lines) if line.cell is not None]
        if not lines:
            return
        self.session.select(
            *(TextPlace(chance.choice(lines), 5) for _ in range(chance.randint(1, 2)))
        )
        axis = chance.choice(list(Axis))
        harmless = [lambda: structure.insert(axis, chance.random() < 0.5)] * 2
        harmless += [structure.merge, structure.unmerge, lambda: structure.divide(axis)]
        if chance.random() < 0.2:
            self.edit(lambda: structure.delete(axis))
        else:
            self.keep(chance.choice(harmless))

    def pick(self):
        self.place_caret()
        self.window.proofreader.show_choices()
        self.edit(lambda: self.window.proofreader.pick(0))

    def in_view(self, view, command):
        """It may change any page."""
        self.window.tabs.show_view(view)
        self.keep(lambda: settle(self.window))
        self.edit(command, {stored.group for stored in self.session.document.stored_pages})
        self.window.tabs.back_to_text()

    def suspects(self):
        keys = self.chance.choice([["Return"], ["1", "Return"], ["Space", "x", "Return", "Return"]])
        self.in_view(self.window.suspects, lambda: press(self.window, *keys))

    def letter(self):
        self.in_view(self.window.letters, lambda: type_text(self.window, "ق"))

    def teach(self):
        self.correct()
        self.save()
        self.keep(lambda: settle(self.window))

    def decide(self):
        """On proposed changes, which never reach what the user vouches for."""

        def vouched():
            lines = (
                line for stored in self.session.document.stored_pages for line in stored.page.lines
            )
            chars = ((line.checked, char) for line in lines for char in line.chars)
            return [c for checked, c in chars if checked or c.query or c.origin != Origin.ENGINE]

        def press_keys():
            before = vouched()
            press(self.window, *keys)
            self.session.finish_edits()
            assert vouched() == before, self.given

        keys = self.chance.choice([["Return"], ["Space", "Return"], ["Delete"], ["Shift+Return"]])
        self.in_view(self.window.changes, press_keys)

    def add_glyph(self):
        self.place_caret()
        self.keep(lambda: settle(self.window))
        if self.session.line and len(self.session.line.chars) > 2:
            self.session.select(*(TextPlace(self.session.caret.line, offset) for offset in (1, 2)))
            trigger(self.window, "Add Glyph…")
            for dialog in self.window.findChildren(GlyphDialog):
                if dialog.isVisible():
                    dialog.field.setText("ق")
                    self.edit(dialog.accept)
            self.window.activateWindow()
            wait_until(self.window.isActiveWindow)

    def take_back(self):
        profile, share = Profile(self.session.profile_path), self.chance.random()
        if profile.path.exists() and (lessons := profile.history.entries()):
            lesson = lessons[int(share * len(lessons))]
            self.keep(lambda: self.window.learning.learner.take_back(profile, lesson))

    def switch_learning(self):
        self.keep(lambda: trigger(self.window, "Learn from My Corrections"))

    def save(self):
        self.keep(self.window.documents.save)
        assert told(self.window, "Saved.")

    def undo(self):
        self.stack.undo()
        self.expected = self.history[self.stack.index()]

    def redo(self):
        self.stack.redo()
        self.expected = self.history[self.stack.index()]

    def reopen(self):
        assert self.window.documents.start_anew()
        with closing(Document.open(self.path, read_only=True)) as stored:
            assert users_work(stored) == self.expected[0], self.given
        assert self.window.documents.open(self.path)
        self.history = {}


@pytest.mark.parametrize("seed", range(int(os.environ.get("MIRQAM_SEEDS", 2))))
def test_the_users_work_changes_only_by_the_users_command(window, tmp_path, seed):
    texts = [FIRST_PAGE, SECOND_PAGE, TRANSCRIBED[2:], SECOND_PAGE[::-1]]
    open_files(window, *(write_page(tmp_path / f"{n}.png", t) for n, t in enumerate(texts)))
    user = User(window, save_as(window, tmp_path / "book.mirqam"), seed)
    ever_worked = False
    for _ in range(COMMANDS):
        user.act()
        ever_worked |= bool(user.expected[0])
    settle(window)
    user.check()
    user.reopen()
    user.check()
    assert ever_worked
