"""How well confidences find the errors, and whether they mean what they say. Draws the plot."""

import sys
from pathlib import Path

import cv2
import numpy as np
from matplotlib.figure import Figure
from rapidfuzz.distance import Levenshtein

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
    """(confidence, wrong) for each word read, by loose scoring."""
    folded = [(part, value) for text, value in words for part in fold(text, "loose").split()]
    wrong = [False] * len(folded)
    edits = Levenshtein.editops([text for text, _ in folded], fold(truth, "loose").split())
    for kind, place, _ in edits.as_list():
        if kind != "insert":
            wrong[place] = True
    return [(value, bad) for (_, value), bad in zip(folded, wrong, strict=True)]


def least_of_letters(word):
    """Loose scoring cannot see a wrong vowel mark or comma, so this leaves their doubt aside."""
    return min((char.confidence for char in word.chars if char.text.isalnum()), default=1)


def caught_in_worst_tenth(lines, truths):
    judged = [word for pair in zip(lines, truths, strict=True) for word in judged_words(*pair)]
    wrong = [bad for _, bad in sorted(judged, key=lambda word: word[0])]
    return 100 * sum(wrong[: len(wrong) // 10]) / sum(wrong), judged


def judged_letters(line, truth):
    letters = [(fold(char.text, "loose"), char.confidence) for char in line.chars]
    letters = [(text, value) for text, value in letters if text]
    right = rightness("".join(text for text, _ in letters), fold(truth, "loose").replace(" ", ""))
    return list(zip((value for _, value in letters), right, strict=True))


def calibration(lines, truths):
    judged = [pair for line in zip(lines, truths, strict=True) for pair in judged_letters(*line)]
    given, right = np.array(judged).T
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
    for name in ("old-print", "yaqubi", "journals"):
        images = images_in(DATA / "lines" / "dev" / name)
        pages = [pipeline.read_as_line(cv2.imread(str(image), 0), engine) for image in images]
        read = [(line, truth_of(i)) for p, i in zip(pages, images, strict=True) for line in p.lines]
        lines, truths = zip(*read, strict=True)
        words = [[(word.text, word.confidence) for word in line.words] for line in lines]
        caught, judged = caught_in_worst_tenth(words, truths)
        letters = [[(word.text, least_of_letters(word)) for word in line.words] for line in lines]
        shares = [caught, caught_in_worst_tenth(letters, truths)[0]]
        if "--alone" not in sys.argv:
            theirs = run_tesseract(images, lines=True, output="tsv").texts
            shares.append(caught_in_worst_tenth(theirs, map(truth_of, images))[0])
        marked = [bad for value, bad in judged if value < SUSPECT_BELOW]
        wrong = sum(bad for _, bad in judged)
        figures = 100 * len(marked) / len(judged), 100 * sum(marked) / wrong
        rows.append(
            [name, " / ".join(f"{s:.0f}%" for s in shares), *map("{:.1f}%".format, figures)]
        )
        curves[name] = calibration(lines, truths)
    header = ["Set", "Wrong words in the worst 10%: Mirqam / by letters alone / Tesseract"]
    print_table([*header, "Words highlighted", "Wrong words highlighted"], rows)
    for name, curve in curves.items():
        print(name, *(f"given {g:.1f}: {r:.1f} right of {n};" for g, r, n in curve))
    sample = list(pipeline.read(resources.ROOT / "sample" / "sample.png", engine)[0].lines)
    words = [word.confidence < SUSPECT_BELOW for line in sample for word in line.words]
    print(f"Sample page: {sum(words)} of {len(words)} words highlighted")
    plot(curves)


if __name__ == "__main__":
    main()
