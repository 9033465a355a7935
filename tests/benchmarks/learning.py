"""What learning gains and what a wrong lesson costs. Name parts to run only those."""

import sys
import tempfile
import time
from collections import Counter
from functools import cache, partial
from itertools import count, cycle, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from mirqam.core import pipeline
from mirqam.core.arabic.alphabet import LETTERS, normalise, respell, tidy_spaces
from mirqam.core.arabic.forms import form_of
from mirqam.core.arabic.lexicon import LOOKALIKES
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.learning import anchors, open_engine, open_profile, updating
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.sources import open_source
from mirqam.core.work import finish
from tests.benchmarks.rendering import prose, style_of, worn_lines
from tests.benchmarks.running import images_in, print_table, truth_of
from tests.support import DATA, score, yardstick
from training.synthetic import damage
from training.synthetic.render import render_line

# The folder of each, and how the names of its lines begin.
LINE_BOOKS = {
    "mena1425922": ("dev/old-print", "mena1425922"),
    "mena698752": ("dev/vowelled", "mena698752"),
    "yaqubi": ("dev/yaqubi", ""),
    "persian": ("dev/persian", ""),
}
# Books that the recogniser's training sets aside. Their errors are its own, and not the truth's.
HARDER_BOOKS = {name: ("train/old-print", name) for name in ("bustan", "mena732040")}
BOOKS, TAUGHT, MEASURED = ("muqtabas", *LINE_BOOKS, *HARDER_BOOKS), 100, 300
TIMED = 200  # Lines, which the timed profile has not seen.
FAR_FONT = "ae_Granada.*"
MAGHRIBI_DOTS = str.maketrans("فق", "ڢڧ")
# Typefaces that training never draws, with the letters that are printed and that are typed.
STRANGE_BOOKS = {
    "Nastaliq": ("NotoNastaliqUrdu-Regular*", {}, {}),
    "Ruqaa": ("Rakkas_400*", {}, {}),
    "Maghribi": ("Alkalami_400*", MAGHRIBI_DOTS, {}),
    "Maghribi, typed with ڢ and ڧ": ("Alkalami_400*", MAGHRIBI_DOTS, MAGHRIBI_DOTS),
}
SHIPPED = NeuralEngine()
FOLDER, NUMBERS = tempfile.TemporaryDirectory(), count()


class Line(NamedTuple):
    image: object
    truth: str
    body: object = None


@cache
def lines_of(book):
    """In the book's order."""
    if book == "far":
        return [Line(*pair) for pair in worn_lines(FAR_FONT, prose(TAUGHT + MEASURED, 8), seed=8)]
    if book == "muqtabas":
        lines = (line for path in images_in(DATA / "pages/muqtabas") for line in lines_on(path))
        return list(islice(lines, TAUGHT + MEASURED))
    folder, start = (LINE_BOOKS | HARDER_BOOKS)[book]
    paths = (p for p in images_in(DATA / "lines" / folder) if p.name.startswith(start))
    return [Line(cv2.imread(str(p), 0), truth_of(p)) for p in islice(paths, TAUGHT + MEASURED)]


def lines_on(path):
    """The lines that the pipeline cuts, each with the line of the truth that is most like it."""
    image = open_source(path).image(0)
    [page] = pipeline.read_image(image, SHIPPED)
    cleaned, truths = PageImage.of(image, page), truth_of(path).splitlines()
    for line in page.lines:
        truth = min(truths, key=lambda truth: Levenshtein.normalized_distance(truth, line.text))
        cuts = cut_line(cleaned, line)
        if len(cuts) == 1 and Levenshtein.normalized_distance(truth, line.text) < 0.4:
            yield Line(cuts[0].image.copy(), truth, cuts[0].body)


def sample_of(line, text=None, kind=Kind.PAIR, confirmed=None):
    text = text or tidy_spaces(respell(normalise(line.truth)))
    return label_line(SHIPPED.model, line.image, text, kind, confirmed, body=line.body)


def profile_of(book=None):
    """A new one, with the book's unchecked lines as the window and --adapt would give them."""
    profile = open_profile(Path(FOLDER.name, f"{next(NUMBERS)}.mirqam-profile"), create=True)
    lines = anchors.spread_out(lines_of(book)[TAUGHT:]) if book else []
    anchors.keep_lines(
        profile, [LineSample(n.image, (), Kind.BOOK, body=n.body) for n in lines], ""
    )
    return profile


def taught(samples, book=None):
    profile = profile_of(book)
    profile.add(samples)
    outcome = finish(updating.update(profile) if samples else updating.tune(profile))
    print(f"{book or 'Pairs alone'}, {len(samples)} lines: {outcome}", file=sys.stderr)
    return open_engine(profile=profile)


@cache
def samples_of(book):
    return [sample_of(line) for line in lines_of(book)[:TAUGHT]]


def read(engine, line):
    return "".join(char.text for char in engine.read_line(line.image, line.body))


@cache
def readings(engine, book):
    return [read(engine, line) for line in lines_of(book)[TAUGHT:]]


def mode_of(book):
    return "loose" if book == "muqtabas" else "default"


def error(engine, book):
    truths = (line.truth for line in lines_of(book)[TAUGHT:])
    return score(zip(truths, readings(engine, book), strict=True), mode_of(book))["cer"]


def removed(engine, book):
    return 100 * (1 - error(engine, book) / error(SHIPPED, book))


def mislabelled(book):
    """One letter in twenty is replaced by another from its line."""
    rng, samples = Random(0), []
    for line in lines_of(book)[:TAUGHT]:
        text = tidy_spaces(respell(normalise(line.truth)))
        letters = [char for char in text if char.isalpha()]
        typed = (rng.choice(letters) if c.isalpha() and rng.random() < 0.05 else c for c in text)
        samples.append(sample_of(line, "".join(typed)))
    return samples


WAYS = {
    "By itself": lambda book: taught([], book),
    "100 lines": lambda book: taught(samples_of(book), book),
}
OTHER_WAYS = {
    "25 lines": lambda book: taught(samples_of(book)[:25], book),
    "100 pairs alone": lambda book: taught(samples_of(book)),
    "100 lines, 5% wrong": lambda book: taught(mislabelled(book), book),
}


def gains(ways=WAYS):
    rows = []
    for book in BOOKS:
        shares = (f"{removed(way(book), book):.0f}%" for way in ways.values())
        rows.append([f"`{book}`", f"{error(SHIPPED, book):.2f}%", *shares])
        print(*rows[-1], file=sys.stderr)
    print_table(["Book", "Wrong before", *ways], rows)


def other_ways():
    gains(OTHER_WAYS)


def handwritten(image, rng):
    """Bend a line and each of its letters anew, so that no two prints of a letter are alike."""
    image = damage.warp(image, rng)
    y, x = np.indices(image.shape, np.float32)
    x, y = x + 2 * damage.noise(image, rng, 16), y + 2 * damage.noise(image, rng, 20)
    return damage.wear(cv2.remap(image, x, y, cv2.INTER_LINEAR, borderValue=255), rng)


def strange_lines(font, printed, typed):
    style, rng = style_of(font), Random(8)
    for text in prose(400, 8):
        image = render_line(text.translate(printed), style, rng).image
        yield Line(handwritten(image, rng), text.translate(typed))


def strange_books():
    """The error on 100 lines, which are also the anchors, after 300 others are taught."""
    rows = []
    for name, book in STRANGE_BOOKS.items():
        lines, profile = list(strange_lines(*book)), profile_of()
        rest = lines[300:]
        anchors.keep_lines(profile, [LineSample(n.image, (), Kind.BOOK) for n in rest], "")
        profile.add(map(sample_of, lines[:300]))
        start, outcome = time.process_time(), finish(updating.update(profile))
        seconds, engines = time.process_time() - start, (SHIPPED, open_engine(profile=profile))
        rates = [score((n.truth, read(engine, n)) for n in rest)["cer"] for engine in engines]
        rows.append([name, *(f"{rate:.1f}%" for rate in rates), f"{seconds:.0f} s"])
        print(*rows[-1], outcome, file=sys.stderr)
    print_table(["Book", "Wrong before", "After 300 lines", "CPU"], rows)


def right_words(book, texts):
    fold, words = yardstick().fold, yardstick().words
    right = set()
    for number, (line, text) in enumerate(zip(lines_of(book)[TAUGHT:], texts, strict=True)):
        blocks = Levenshtein.opcodes(
            words(fold(line.truth)), words(fold(text))
        ).as_matching_blocks()
        right |= {(number, block.a + n) for block in blocks for n in range(block.size)}
    return right


def wrong_lesson(line, rng):
    """A word that was read rightly loses a letter, or gets a hamza, a look-alike or any other."""
    text = read(SHIPPED, line)
    letters = [n for n, char in enumerate(text) if char in LETTERS]
    alefs = [n for n in letters if text[n] == "ا" and text[n - 1 : n] in ("", " ")]
    place = rng.choice(alefs if alefs and rng.random() < 0.3 else letters)
    twins = "".join(group for group in LOOKALIKES if text[place] in group) or LETTERS[:36]
    other = "" if rng.random() < 0.25 else rng.choice(twins.replace(text[place], ""))
    typed = text[:place] + other + text[place + 1 :]
    start, end = typed.rfind(" ", 0, place), f"{typed} ".index(" ", place)
    return sample_of(line, typed, Kind.CORRECTION, [start <= n <= end for n in range(len(typed))])


def wrong_lessons(book="muqtabas", tries=20):
    rng, right = Random(0), right_words(book, readings(SHIPPED, book))
    lines = rng.sample([line for line in lines_of(book)[:TAUGHT] if len(line.truth) > 30], tries)
    engines = (taught([wrong_lesson(line, rng)]) for line in lines)
    spoiled = [len(right - right_words(book, readings(engine, book))) for engine in engines]
    print(f"Right words of `{book}` spoiled by each of {tries} wrong lessons: {sorted(spoiled)}")


def misreadings(engine, lines):
    """Each line's wrong and dropped letters, as (printed, read) with the place in the truth."""
    for line in lines:
        text = read(engine, line)
        edits = Levenshtein.editops(line.truth, text).as_list()
        wrong = ((kind == "replace", a, b) for kind, a, b in edits if kind != "insert")
        yield [((line.truth[a], text[b] if swapped else "nothing"), a) for swapped, a, b in wrong]


def forms_misread(letter, lines, slips):
    pairs = zip(lines, slips, strict=True)
    return Counter(
        form_of(line.truth, place) for line, own in pairs for s, place in own if s[0] == letter
    )


def one_glyph():
    """Of each of the far typeface's commonest misreadings, only the first is corrected."""
    lines = lines_of("far")[:200]
    before = list(misreadings(SHIPPED, lines))
    for slip, _ in Counter(slip for line in before for slip, _ in line).most_common(5):
        places = [(n, place) for n, line in enumerate(before) for s, place in line if s == slip]
        (first, place), later = places[0], sorted({n for n, _ in places if n > places[0][0]})
        truth = lines[first].truth
        start, end = truth.rfind(" ", 0, place), f"{truth} ".index(" ", place)
        word = [start <= index <= end for index in range(len(truth))]
        engine = taught([sample_of(lines[first], truth, Kind.CORRECTION, word)])
        rest, form = [lines[n] for n in later], form_of(truth, place)
        wrong = forms_misread(slip[0], rest, [before[n] for n in later])
        left = forms_misread(slip[0], rest, misreadings(engine, rest))
        print(
            f"One {form.name.lower()} {slip[0]} read as {slip[1]} corrected: "
            f"{wrong.total() - left.total()} of {wrong.total()} later mended, "
            f"and {wrong[form] - left[form]} of the {wrong[form]} in that form"
        )


def seconds_to(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def slowdown(engine, lines):
    """By turns with the shipped engine, since the machine's pace varies."""
    turns = [[seconds_to(partial(read, e, line)) for e in (engine, SHIPPED)] for line in lines]
    slow, fast = map(sum, zip(*turns, strict=True))
    return slow / fast


def deep():
    """What a deep tuning adds to the usual one, after 100 lines."""
    for book in HARDER_BOOKS:
        profile = profile_of(book)
        profile.add(samples_of(book))
        print(f"{book}, as shipped: {error(SHIPPED, book):.2f}%", flush=True)
        for name, work in (("Tuned", updating.update), ("Deep", partial(updating.tune, deep=True))):
            start = time.process_time()
            outcome, seconds = finish(work(profile)), time.process_time() - start
            rate = error(open_engine(profile=profile), book)
            print(f"{name}: {rate:.2f}%, in {seconds:.0f} s of CPU. {outcome}", flush=True)


def speed():
    profile, lines = profile_of("yaqubi"), lines_of("yaqubi")
    seconds = seconds_to(lambda: profile.add(map(sample_of, lines[:TAUGHT])))
    seconds += seconds_to(lambda: finish(updating.update(profile)))
    print(f"An update from 100 lines: {seconds:.1f} s")
    paths = images_in(DATA / "lines/dev/yaqubi")
    lines, large = [Line(cv2.imread(str(p), 0), truth_of(p)) for p in paths], profile_of()
    large.add(islice(cycle(map(sample_of, lines[:-TIMED])), 5000))
    engine = open_engine(profile=large)
    print(
        f"Opening a profile of 5,000 lines: {seconds_to(lambda: open_engine(profile=large)):.2f} s"
    )
    print(f"Reading other lines with it: {slowdown(engine, lines[-TIMED:]):.2f} times as long")


if __name__ == "__main__":
    for part in (gains, strange_books, other_ways, wrong_lessons, one_glyph, deep, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
