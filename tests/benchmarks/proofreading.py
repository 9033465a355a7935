"""A simulated proofreader, who knows the truth, settles every suspect in the real window.

    python -m tests.benchmarks.proofreading [DOCUMENT] [--pages N]

It works once page by page and once from the list of the whole book, on `pages/muqtabas`. A click
counts as a keystroke. Both times it takes an offered reading if one is right, and otherwise the
cheaper of typing the word anew and clicking into it to mend it. Words are compared loosely.
The document is read once and reused if a path is given.
"""

import argparse
import os
import re
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from rapidfuzz.distance import Levenshtein

from mirqam.app.editor.blocks import common_ends
from mirqam.app.window.application import Launcher
from mirqam.core import pipeline
from mirqam.core.document import write_document
from mirqam.core.editing.digits import is_number
from mirqam.core.editing.suspects import core_span, count_suspects
from mirqam.core.editing.text import TextPlace
from mirqam.core.evaluation import comparable
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, open_source
from tests.app import driving
from tests.benchmarks.running import images_in, print_table, truth_of
from tests.support import DATA

FOLDER = DATA / "pages" / "muqtabas"
SCREEN = 1366, 730


def loose(text):
    """As the scorer's loose mode, but words stay apart."""
    return " ".join(re.sub(r"[^\w\s]|_", " ", re.sub("[أإآ]", "ا", comparable(text))).split())


def wrong_words(document, truths):
    pairs = zip(document.stored_pages, truths, strict=True)
    return sum(Levenshtein.distance(loose(p.text).split(), loose(t).split()) for p, t in pairs)


class Truth:
    """What a word should be, from the transcription's line that is most like the word's own."""

    def __init__(self, text):
        self._lines = [loose(line) for line in text.splitlines()]

    def distance(self, line):
        return Levenshtein.distance(loose(line), self._line_for(line) or loose(line))

    def right_text(self, line, start, end):
        """None where the word is right, or the transcription leaves its line out."""
        truth = self._line_for(line)
        before, word, after = loose(line[:start]), loose(line[start:end]), loose(line[end:])
        if not (truth and word):
            return None
        read = " ".join(filter(None, (before, word, after)))
        low = len(before) + bool(before)
        high, first, last = low + len(word), 0, 0
        for edit in Levenshtein.editops(read, truth):
            shift = {"insert": 1, "delete": -1}.get(edit.tag, 0)
            first += shift * (edit.src_pos < low)
            last += shift * (edit.src_pos < high + (edit.tag == "insert"))
        right = truth[low + first : high + last].strip()
        return None if right == word else right

    def _line_for(self, line):
        read = loose(line)
        best = max(self._lines, key=lambda other: Levenshtein.normalized_similarity(read, other))
        return best if Levenshtein.normalized_similarity(read, best) > 0.6 else None


class Proofreader:
    def __init__(self, window, truths):
        self.window, self.session = window, window.session
        stored_pages = self.session.document.stored_pages
        self.truths = {
            stored.id: Truth(text) for stored, text in zip(stored_pages, truths, strict=True)
        }
        self.keys, self.looked_at = Counter(), 0

    def press(self, purpose, *keys):
        self.keys[purpose] += len(keys)
        driving.press(self.window, *keys)

    def type(self, text):
        self.keys["correcting"] += len(text)
        driving.type_text(self.window, text)

    def click(self, purpose, widget, point):
        self.keys[purpose] += 1
        QTest.mouseClick(widget, driving.LEFT, pos=point)
        QApplication.processEvents()

    def judge(self, stored, span):
        """The word less its punctuation, where that is in its line, and what it should be."""
        line = stored.text.split("\n")[span.line]
        start, end = (span.start + edge for edge in core_span(line[span.start : span.end].strip()))
        return line[start:end], start, self.truths[stored.id].right_text(line, start, end)

    def best_reading(self, stored, span, right, offered):
        """One that is the right word, or that runs into the next word and makes both right."""
        line, truth = stored.text.split("\n")[span.line], self.truths[stored.id]
        following = re.match(r"\S*\s*\S*", line[span.start :]).end() + span.start
        for index, text in enumerate(offered):
            joined = line[: span.start] + text + line[following:]
            mends = truth.right_text(joined, span.start, span.start + len(text)) is None
            longer = len(text) > span.end - span.start + 1
            if loose(text) == right or (
                longer and mends and truth.distance(joined) < truth.distance(line)
            ):
                return index
        return None

    def pick(self, index, word):
        self.press("correcting", f"{'Alt+' * is_number(word)}{index + 1}")

    @staticmethod
    def mending(word, right):
        """Where to click, how many characters to rub out there, and what to type."""
        plain = re.sub("[أإآ]", "ا", word).replace("ى", "ي")
        head, tail = common_ends(plain, right)
        return len(word) - tail, len(word) - tail - head, right[head : len(right) - tail]

    def suspects_left(self):
        doubts = b"".join(stored.doubts for stored in self.session.document.stored_pages)
        return count_suspects(doubts, self.session.threshold)


class PageByPage(Proofreader):
    def run(self):
        self.press("accepting", "Tab")
        while self.suspects_left():
            self.looked_at += 1
            self.settle_word()

    def settle_word(self):
        session, editor = self.session, self.window.editor
        stored, span = session.stored_page, session.selection
        word, start, right = self.judge(stored, span)
        if right is None:
            return self.press("accepting", "Return")
        if (index := self.best_reading(stored, span, right, editor.choice_bar.choices)) is not None:
            return self.pick(index, word)
        at, rubbed, typed = self.mending(word, right)
        # A digit that is typed first into a word would pick a reading.
        picks = not is_number(word) and (typed if not rubbed else "")[:1].isdecimal()
        if 1 + rubbed + len(typed) < len(right) and not picks:
            cursor = editor.textCursor()
            cursor.setPosition(editor.content.position_of(TextPlace(span.line, start + at)))
            self.click("correcting", editor.viewport(), editor.cursorRect(cursor).center())
            if session.caret != (span.line, start + at):  # Inside a ligature.
                session.select(TextPlace(span.line, start + at))
                self.window.proofreader.review_at_caret()
            self.press("correcting", *["Backspace"] * rubbed)
            self.type(typed)
        else:
            self.press(
                "correcting", *["Backspace"] * (not right or right[0].isdecimal() > is_number(word))
            )
            self.type(right)
        return self.press("correcting", "Return" if editor.choice_bar.isVisible() else "Tab")


class WholeBook(Proofreader):
    def run(self):
        self.view, self.images = self.window.suspects, self.window.suspects.images
        self.press("accepting", "Ctrl+L")
        driving.wait_until(lambda: self.images.tiles)
        while self.suspects_left():
            if self.view.word is None:  # Words that became single on the way.
                self.keys["accepting"] += 1
                self.view.show_key(self.view.count_list.entries[0][0])
            self.wait()
            self.settle_word() if self.view.word else self.settle_screenful()
            driving.wait_until(lambda: not self.session.edit_worker.jobs)

    def wait(self):
        worker = self.window.cropper.worker
        driving.wait_until(lambda: self.view.accept_button.isEnabled() and not worker.jobs, 300)

    def settle_word(self):
        """What most of them need is done first, and the others are left out for the next round."""
        tiles, word = self.images.tiles, self.view.word
        self.looked_at += len(tiles)
        rights = [self.judge(tile.stored_page, tile.span)[2] for tile in tiles]
        [(right, _)] = Counter(rights).most_common(1)
        for row in (row for row, own in enumerate(rights) if own != right):
            self.click_tile("correcting", row, lambda parts: parts.box.center())
        offered = [loose(text) for text in self.view.choice_bar.choices]
        if right is None:
            self.press("accepting", "Return")
        elif right in offered:
            self.pick(offered.index(right), word)
        else:
            self.retype(word, right)
            self.press("correcting", "Return")

    def settle_screenful(self):
        self.looked_at += len(self.images.tiles)
        for row, tile in enumerate(self.images.tiles):
            word, start, right = self.judge(tile.stored_page, tile.span)
            if right is not None and not tile.settled:
                self.correct(row, tile, word, start - tile.span.start, right)
        self.press("correcting", *["Return"] * self.view.field.isVisible())
        self.wait()
        self.press("accepting", "Return")

    def correct(self, row, tile, word, opening, right):
        index = self.best_reading(tile.stored_page, tile.span, right, tile.choices)
        at, rubbed, typed = self.mending(word, right)
        if index is not None and index < len(self.images.parts(row).chips):
            self.click_tile("correcting", row, lambda parts: parts.chips[index].center())
        elif index is None and right and rubbed + len(typed) <= len(right):
            self.click_tile("correcting", row, lambda parts: parts.text.center())
            self.view.field.setCursorPosition(opening + at)  # Where that click was aimed.
            self.press("correcting", *["Backspace"] * rubbed)
            self.type(typed)
        else:
            self.click_tile("correcting", row, lambda parts: parts.image.center())
            self.retype(word, right) if index is None else self.pick(index, word)

    def retype(self, word, right):
        if not (right or self.view.word):
            self.press("correcting", "Delete")
        elif not right or right[0].isdecimal() > is_number(word):
            self.press("correcting", "Backspace", "Ctrl+A", *["Backspace"] * (not right))
        self.type(right)

    def click_tile(self, purpose, row, where):
        self.images.scrollTo(self.images.model().index(row, 0))
        point = where(self.images.parts(row))
        self.click(purpose, self.images.viewport(), QPoint(round(point.x()), round(point.y())))


def build(path):
    scans = (Scan(open_source(image)) for image in images_in(FOLDER))
    pages = (pipeline.read(image)[0] for image in images_in(FOLDER))
    write_document(path, map(Sheet, pages, scans))


def measure(kind, path, pages):
    window = Launcher().window
    window.resize(*SCREEN)
    window.activateWindow()
    window.documents.open(path)
    document = window.session.document
    window.session.change("", [], removed=document.stored_pages[pages:])
    truths = [truth_of(FOLDER / document.source_name(stored)) for stored in document.stored_pages]
    driving.settle(window)
    reader = kind(window, truths)
    before, suspects = wrong_words(document, truths), reader.suspects_left()
    reader.run()
    keys, left = reader.keys, wrong_words(document, truths)
    window.close()
    return (
        suspects,
        keys.total(),
        keys["accepting"],
        keys["correcting"],
        reader.looked_at,
        before,
        left,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("document", nargs="?", type=Path)
    parser.add_argument("--pages", type=int, default=40)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MIRQAM_HOME"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        path = arguments.document or Path(folder, "built.mirqam")
        if not path.exists():
            build(path)
        QApplication([])
        rows = []
        for name, kind in (("Page by page", PageByPage), ("The whole book's list", WholeBook)):
            copy = Path(shutil.copy(path, Path(folder, f"{kind.__name__}.mirqam")))
            rows.append([name, *map(str, measure(kind, copy, arguments.pages))])
        header = "Suspects, Keystrokes, To accept, To correct, Words looked at, Wrong before, Left"
        print_table(["Way", *header.split(", ")], rows)


if __name__ == "__main__":
    main()
