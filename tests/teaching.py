"""A made-up book whose printer had habits that the shipped model cannot know."""

import cv2
import numpy as np

from mirqam.core.learning import updating
from tests.printing import printed

FIRST_PAGE = [
    "قال القاضي قبل قدوم القوم إن الطريق قريب",
    "وقد وصل الناس قبل طلوع الشمس",
    "ثم دخل الرجل داره ونام",
]
# A transcription counts for less than a correction, so it takes more of them.
TRANSCRIBED = [*FIRST_PAGE, "جاء القائد مع القافلة وقت الصبح", "وقرأ القوم قصة قديمة"]
SECOND_PAGE = [
    "قام قومنا من المجلس قبل الظهر",
    "وقد قال لهم الشيخ كلاما حسنا",
    "ثم خرج الولد إلى المدرسة",
]


def line_image(text, font="Amiri", size=56):
    return printed(text, font, size)


def odd_line(text):
    """This printer's qaf is, but at the end of a word, what others print for ghain."""
    return line_image(text.replace("ق ", "\0").replace("ق", "غ").replace("\0", "ق "))


def page_of(lines, margin=120, gap=0):
    """Line images set flush right, one under another."""
    width = max(line.shape[1] for line in lines)
    rows = [
        np.pad(line, ((0, gap), (width - line.shape[1], 0)), constant_values=255) for line in lines
    ]
    return np.pad(np.vstack(rows), margin, constant_values=255)


def write_image(path, image):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(cv2.imencode(".png", image)[1].tobytes())
    return path


def write_page(path, texts, draw=odd_line):
    return write_image(path, page_of([draw(text) for text in texts], gap=20))


def write_pairs(folder, texts, draw=odd_line):
    for number, text in enumerate(texts):
        write_image(folder / f"{number}.png", draw(text))
        (folder / f"{number}.gt.txt").write_text(text, encoding="utf-8")
    return folder


def judging(monkeypatch, verdict):
    """Give every trial this outcome: a few lines are too few for a clear one."""

    def trial(*_):
        yield 0.0
        return verdict

    monkeypatch.setattr(updating, "trial", trial)
