"""Photographs the real window for the docs. Needs a display.

The sample page is read too surely to show much, so these are badly printed copies of it.
The suspects and the proposed changes are the engine's own, at the default settings.
"""

import os
import tempfile
import time
from pathlib import Path
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw
from PySide6.QtWidgets import QApplication, QWidget

from mirqam.app.learning.glyph_dialog import GlyphDialog
from mirqam.app.review.suspects import ONCE
from mirqam.app.settings import remember
from mirqam.app.window.application import Launcher
from mirqam.app.window.main_window import MainWindow
from mirqam.app.window.opening import SAMPLE
from mirqam.core.editing.doubts import Question
from mirqam.core.editing.search import replace_spans
from mirqam.core.editing.suspects import Span
from mirqam.core.image import Grey
from training.synthetic import damage
from training.synthetic.fonts import find_faces

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
SIZE = 1366, 740
PAGES = 4
HEADINGS = (
    "الباب الأول: رحلة الكتاب",
    "فصل في صور الحروف",
    "فصل في مواضع الشك",
    "الباب الثاني: التصحيح",
    "فصل في تقدير الوقت",
)
NOTES = "(١) سيأتي بيان ذلك في الباب الثاني.", "(٢) في الأصل: أربعمائة صفحة."


def badly_printed(rng: Random) -> Grey:
    """With ink that has run in some places and failed in others."""
    sample = np.asarray(cv2.imread(str(SAMPLE), cv2.IMREAD_GRAYSCALE), np.uint8)
    soft = cv2.GaussianBlur(sample.astype(np.float32), (0, 0), 2.1)
    level = 158 + 15 * damage.noise(sample, rng, 26) + 7 * damage.noise(sample, rng, 3)
    paper = cv2.morphologyEx(soft, cv2.MORPH_CLOSE, np.ones((31, 31), np.uint8))
    bare = np.clip(0.5 + (soft * 240 / paper - np.minimum(level, 205)) / 30, 0, 1)
    return damage.to_bytes(40 + bare * (paper - 40))


def settle(window: MainWindow) -> None:
    workers = *window.session.workers, window.images.worker, window.cropper.worker
    for _ in range(30):
        QApplication.processEvents()
        while any(worker.jobs for worker in workers):
            time.sleep(0.01)
            QApplication.processEvents()
        time.sleep(0.01)


def photograph(window: MainWindow, name: str, part: QWidget | None = None) -> None:
    settle(window)
    (part or window).grab().save(str(FOLDER / f"{name}.png"))


def photograph_the_tools(window: MainWindow) -> None:
    window.tabs.show_view(window.suspects)
    settle(window)
    window.suspects.show_key(ONCE)
    photograph(window, "suspects", window.tabs)
    window.search.bring_up(replacing=True)
    window.search.query.setText("صفحة")
    window.search.replacement.setText("ورقة")
    photograph(window, "find", window.tabs)
    window.tabs.back_to_text()
    first = window.session.document.stored_pages[0]
    start = first.text.index("ك")
    window.session.go_to(first, Span(0, start, start + 1))
    settle(window)
    window.learning.glyphs.add()
    dialog = window.findChildren(GlyphDialog)[0]
    photograph(window, "add-glyph", dialog)
    dialog.reject()


def photograph_learning(window: MainWindow) -> None:
    """After enough pages have been proofread and saved for some changes to be proposed."""
    session, truth = window.session, SAMPLE.with_suffix(".gt.txt").read_text(encoding="utf-8")
    for row in range(PAGES - 1):
        session.turn_to(row)
        page = session.document.stored_pages[row].page
        pairs = enumerate(zip(page.lines, filter(None, truth.splitlines()), strict=True))
        changes = [(Span(number, 0, len(line.chars)), text) for number, (line, text) in pairs]
        session.edit("", replace_spans(page, changes))
        window.proofreader.check_page()
        session.saved.emit()
        settle(window)
        if window.changes.proposals:
            break
    else:
        print("Learning proposed nothing, so changes.png is left as it was.")
        return
    window.tabs.show_view(window.changes)
    photograph(window, "changes", window.tabs)


def chapter(heading: str, number: int) -> Grey:
    """A page of the sample's text under a heading. Its second note has no mark."""
    _, *body = SAMPLE.with_suffix(".gt.txt").read_text(encoding="utf-8").strip().split("\n\n")
    text = [body[number % 3].removesuffix(".") + "(١).", body[3]]
    page = Image.new("L", (1500, 2000), 255)
    draw, face, right, baseline = ImageDraw.Draw(page), find_faces("Amiri-Regular*")[0], 1330, 330
    draw.text((750, 200), heading, 0, find_faces("Amiri-Bold.*")[0].at(76), "ms")
    for paragraph in text:
        for row, line in enumerate(paragraph.splitlines()):
            draw.text((right - 70 * (row == 0), baseline), line, 0, face.at(60), "rs")
            baseline += 105
    draw.line((right - 450, baseline, right, baseline), 0, 3)
    for row, note in enumerate(NOTES, start=1):
        draw.text((right, baseline + 80 * row), note, 0, face.at(46), "rs", direction="rtl")
    return np.array(page)


def photograph_structure(window: MainWindow, home: Path) -> None:
    scans = [home / f"chapter-{number}.png" for number in range(len(HEADINGS))]
    for number, scan in enumerate(scans):
        cv2.imwrite(str(scan), chapter(HEADINGS[number], number))
    window.session.edited = False
    window.opening.open(scans)
    settle(window)
    window.tabs.show_view(window.doubts)
    settle(window)
    questions = [entry.doubt.question for entry in window.doubts.rows.items]
    window.doubts.rows.select(questions.index(Question.NOTE))
    photograph(window, "structure")
    window.tabs.show_view(window.outline)
    settle(window)
    window.outline.rows.select(1)
    photograph(window, "outline", window.tabs)


def main(home: Path) -> None:
    os.environ["MIRQAM_HOME"] = str(home)
    scans = [home / f"{number}.png" for number in range(PAGES)]
    for seed, scan in enumerate(scans):
        cv2.imwrite(str(scan), badly_printed(Random(seed)))
    for language in ("en", "ar"):
        remember("language", language)
        window = Launcher().window
        window.resize(*SIZE)
        window.opening.open(scans)
        settle(window)
        window.proofreader.next_suspect()
        photograph(window, f"window-{language}")
        if language == "en":
            photograph_the_tools(window)
            photograph_learning(window)
            photograph_structure(window, home)
        window.retire()
        window.session.document.close(discard_draft=True)
        window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        application = QApplication([])
        main(Path(folder))
