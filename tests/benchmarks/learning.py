"""The learning curves and the other promises of learning. Name parts to run only those."""

import sys
import tempfile
import time
from collections import Counter, deque
from functools import cache
from itertools import count, cycle, islice
from pathlib import Path
from random import Random

import cv2
from matplotlib.figure import Figure
from rapidfuzz.distance import Levenshtein

from mirqam.core import pipeline
from mirqam.core.arabic.alphabet import normalise, respell, tidy_spaces
from mirqam.core.assembly.lines.stored import cut_line
from mirqam.core.cleanup import clean
from mirqam.core.editing.text import set_checked
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.learning import open_engine, open_profile
from mirqam.core.learning.corrections import teach_scan
from mirqam.core.learning.deep import train_deeply
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind
from mirqam.core.sources import open_source
from tests.benchmarks.rendering import prose, worn_lines
from tests.benchmarks.running import images_in, print_table, truth_of
from tests.printing import read_text
from tests.support import DATA, score

PLOT = Path(__file__).parents[2] / "docs" / "images" / "learning.png"
BOOKS, SIZES, MEASURED = ("yaqubi", "muqtabas"), (25, 100, 300), 400
FAR_FONT = "ae_Granada.*"
SHIPPED = NeuralEngine()
FOLDER, NUMBERS = tempfile.TemporaryDirectory(), count()


@cache
def lines_of(book):
    """(image, truth) in the book's order."""
    if book == "far":
        return worn_lines(FAR_FONT, prose(100 + MEASURED, seed=8), seed=8)
    if book == "yaqubi":
        return [(cv2.imread(str(p), 0), truth_of(p)) for p in images_in(DATA / "lines/dev/yaqubi")]
    return [line for path in images_in(DATA / "pages/muqtabas") for line in lines_on(path)]


def lines_on(path):
    """The lines that the pipeline cuts, each with the line of the truth that is most like it."""
    image = open_source(path).image(0)
    [page] = pipeline.read_image(image, SHIPPED)
    cleaned, truths = clean(image, page.frame, page.settings), truth_of(path).splitlines()
    for line in page.lines:
        truth = min(truths, key=lambda truth: Levenshtein.normalized_distance(truth, line.text))
        cuts = cut_line(cleaned, line)
        if len(cuts) == 1 and Levenshtein.normalized_distance(truth, line.text) < 0.4:
            yield cuts[0].image.copy(), truth


def new_profile(samples=()):
    profile = open_profile(Path(FOLDER.name, f"{next(NUMBERS)}.mirqam-profile"), create=True)
    profile.add(samples)
    return profile


def sample_of(image, truth):
    return label_line(SHIPPED.model, image, tidy_spaces(respell(normalise(truth))), Kind.PAIR)


@cache
def samples_of(book, size):
    return [sample_of(*line) for line in lines_of(book)[:size]]


@cache
def instant(book, size):
    return open_engine(profile=new_profile(samples_of(book, size)))


@cache
def deep(book, size):
    profile, start = new_profile(samples_of(book, size)), time.perf_counter()
    deque(train_deeply(profile))
    kept = "kept" if profile.network(SHIPPED.model.digest) else "not kept"
    print(f"Deep training on {size} lines of {book}: {time.perf_counter() - start:.0f} s, {kept}")
    return open_engine(profile=profile)


@cache
def error(engine, book):
    lines = lines_of(book)[-MEASURED:]
    return score([(truth, read_text(engine, image)) for image, truth in lines], "loose")["cer"]


def change(engine, book):
    before, after = error(SHIPPED, book), error(engine, book)
    return f"{after:.2f}% ({100 * (after - before) / before:+.0f}%)"


def curves():
    figure, rows = Figure(figsize=(8, 3.4), layout="tight"), []
    for book, axes in zip(BOOKS, figure.subplots(1, 2), strict=True):
        for method in (instant, deep):
            engines = [SHIPPED, *(method(book, size) for size in SIZES)]
            axes.plot([0, *SIZES], [error(e, book) for e in engines], "o-", label=method.__name__)
            changes = [change(engine, book) for engine in engines[1:]]
            rows.append([f"{book}, {method.__name__}", f"{error(SHIPPED, book):.2f}%", *changes])
        axes.set(title=book, xlabel="Lines learnt", ylabel="Character error (%)", ylim=0)
        axes.legend()
    figure.savefig(PLOT, dpi=100)
    print_table(["Book", "No profile", *(f"{size} lines" for size in SIZES)], rows)


def far_typeface():
    print(f"Far typeface: {error(SHIPPED, 'far'):.2f}%, after 100 lines", end=" ")
    print(change(instant("far", 100), "far"))


def misreadings(engine, lines):
    """Each line's wrong and dropped letters, as (printed, read) with the place in the truth."""
    for image, truth in lines:
        read = read_text(engine, image)
        edits = Levenshtein.editops(truth, read).as_list()
        wrong = ((kind == "replace", a, b) for kind, a, b in edits if kind != "insert")
        yield [((truth[a], read[b] if replaced else "nothing"), a) for replaced, a, b in wrong]


def one_glyph():
    """Of each of the commonest misreadings, only the first is corrected."""
    lines = lines_of("far")[:200]
    before = list(misreadings(SHIPPED, lines))
    for slip, _ in Counter(slip for line in before for slip, _ in line).most_common(5):
        places = [(n, place) for n, line in enumerate(before) for s, place in line if s == slip]
        (first, place), later = places[0], [n for n, _ in places if n > places[0][0]]
        image, truth = lines[first]
        start, end = truth.rfind(" ", 0, place), f"{truth} ".index(" ", place)
        word = [start <= index <= end for index in range(len(truth))]
        sample = label_line(SHIPPED.model, image, truth, Kind.CORRECTION, word)
        after = misreadings(
            open_engine(profile=new_profile([sample])), [lines[n] for n in set(later)]
        )
        left = sum(s[0] == slip[0] for line in after for s, _ in line)
        wrong = sum(s[0] == slip[0] for n in set(later) for s, _ in before[n])
        print(f"One {slip[0]} read as {slip[1]} corrected: {wrong - left} of {wrong} later mended")


def other_book():
    for taught, read in (BOOKS, BOOKS[::-1]):
        for method in (instant, deep):
            points = error(method(taught, 300), read) - error(SHIPPED, read)
            print(f"{read} with the {method.__name__} profile of {taught}: {points:+.2f} points")


def wrong_labels():
    """One letter in twenty is replaced by another from its line."""
    rng = Random(0)
    for book in BOOKS:
        samples = []
        for image, truth in lines_of(book)[:300]:
            letters = [char for char in truth if char.isalpha()]
            typed = (
                rng.choice(letters) if c.isalpha() and rng.random() < 0.05 else c for c in truth
            )
            samples.append(sample_of(image, "".join(typed)))
        engine = open_engine(profile=new_profile(samples))
        print(f"{book}, 300 lines with 5% wrong labels: {change(engine, book)}")


def seconds_to(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed():
    image = open_source(images_in(DATA / "pages/muqtabas")[5]).image(0)
    [page] = pipeline.read_image(image, SHIPPED)
    page, profile = set_checked(page, range(len(list(page.lines))), True), new_profile()
    seconds = seconds_to(lambda: teach_scan(profile, SHIPPED.model, [page], lambda: image, "scan"))
    seconds += seconds_to(lambda: open_engine(profile=profile))
    print(f"Learning a checked page of {len(list(page.lines))} lines: {seconds:.2f} s")

    large = new_profile(islice(cycle(samples_of("yaqubi", 600)), 5000))
    engine = open_engine(profile=large)
    print(
        f"Opening a profile of 5,000 lines: {seconds_to(lambda: open_engine(profile=large)):.2f} s"
    )
    images = [image for image, _ in lines_of("yaqubi")[-200:]]
    slow, fast = (seconds_to(lambda e=e: list(map(e.read_line, images))) for e in (engine, SHIPPED))
    print(f"Reading lines with it: {slow / fast:.2f} times as long")


if __name__ == "__main__":
    for part in (curves, far_typeface, one_glyph, other_book, wrong_labels, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
