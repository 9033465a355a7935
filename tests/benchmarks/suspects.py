"""How well confidences find the errors, and whether they mean what they say. Draws the plot."""

import sys
from pathlib import Path

import cv2
import numpy as np
from matplotlib.figure import Figure

from mirqam import resources
from mirqam.core import pipeline
from mirqam.core.engines.registry import create_engine
from mirqam.core.page import SUSPECT_BELOW
from tests.benchmarks.running import images_in, print_table, run_tesseract, truth_of
from tests.support import DATA, yardstick
from training.recogniser.calibrate import rightness

PLOT = Path(__file__).parents[2] / "docs" / "images" / "calibration.png"
BANDS = [0, 0.4, 0.6, 0.75, 0.85, 0.95, 0.99, 1.001]
fold = yardstick().fold


def judged_words(words, truth):
    """(confidence, wrong) for each word read. It is wrong if its line's truth lacks its letters.

    Spaces and hamzas are left out, since the truths do not record them soundly.
    """
    letters = fold(truth, "loose").replace(" ", "")
    parts = ((fold(text, "loose").split(), value) for text, value in words)
    return [(value, any(one not in letters for one in own)) for own, value in parts if own]


def judged(lines, truths):
    """The confidences of all words, least sure first, and whether each is wrong."""
    words = [word for pair in zip(lines, truths, strict=True) for word in judged_words(*pair)]
    given, wrong = np.array(sorted(words, key=lambda word: word[0])).T
    return given, wrong > 0


def held_by_least_sure(wrong):
    return f"{wrong[: len(wrong) // 20].sum() / wrong.sum():.0%}"


def judged_letters(line, truth):
    letters = [(fold(char.text, "loose"), char.confidence) for char in line.chars]
    letters = [(text, value) for text, value in letters if text]
    right = rightness("".join(text for text, _ in letters), fold(truth, "loose").replace(" ", ""))
    return list(zip((value for _, value in letters), right, strict=True))


def calibration(lines, truths):
    letters = [pair for line in zip(lines, truths, strict=True) for pair in judged_letters(*line)]
    given, right = np.array(letters).T
    bands = [np.digitize(given, BANDS) == band for band in range(1, len(BANDS))]
    return [(100 * given[b].mean(), 100 * right[b].mean(), b.sum()) for b in bands if b.sum() > 9]


def plot(curves):
    figure = Figure(figsize=(5, 4), layout="tight")
    axes = figure.add_subplot(xlabel="Confidence given (%)", ylabel="Letters right (%)")
    axes.plot([20, 100], [20, 100], ":", color="grey", label="exact")
    for name, curve in curves.items():
        axes.plot(*np.array(curve).T[:2], "o-", label=name)
    axes.legend()
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=100)


def main():
    engine, rows, curves = create_engine(), [], {}
    for name in ("old-print", "vowelled", "yaqubi"):
        images = images_in(DATA / "lines" / "dev" / name)
        pages = [pipeline.read_as_line(cv2.imread(str(image), 0), engine) for image in images]
        read = [(line, truth_of(i)) for p, i in zip(pages, images, strict=True) for line in p.lines]
        lines, truths = zip(*read, strict=True)
        given, wrong = judged([[(w.text, w.confidence) for w in x.words] for x in lines], truths)
        marked, held = given < SUSPECT_BELOW, [held_by_least_sure(wrong)]
        if "--alone" not in sys.argv:
            theirs = run_tesseract(images, lines=True, output="tsv").texts
            held.append(held_by_least_sure(judged(theirs, map(truth_of, images))[1]))
        words = (word for line in lines for word in line.words)
        faint = [any(char.has_doubtful_mark() for char in word.chars) for word in words]
        shares = f"{marked.mean():.1%}", f"{marked[wrong].mean():.0%}", " / ".join(held)
        rows.append(
            [f"`{name}`", f"{wrong.sum()} of {len(wrong)}", *shares, f"{np.mean(faint):.1%}"]
        )
        curves[name] = calibration(lines, truths)
    header = ["Set", "Wrong words", "Words marked", "Wrong words marked"]
    print_table([*header, "In the least sure 5%: Mirqam / Tesseract", "Marked faintly"], rows)
    for name, curve in curves.items():
        print(name, *(f"given {g:.1f}: {r:.1f} right of {n};" for g, r, n in curve))
    sample = list(pipeline.read(resources.ROOT / "sample" / "sample.png", engine)[0].lines)
    words = [word.confidence < SUSPECT_BELOW for line in sample for word in line.words]
    print(f"Sample page: {sum(words)} of {len(words)} words highlighted")
    plot(curves)


if __name__ == "__main__":
    main()
