"""python -m tests.benchmarks.glyph_engines [pages] [sample] [book] [taught] [handwriting]

The glyph engines' accuracy and speed. Times are of the processor, on one thread.
"""

import re
import sys
import time
from unittest import mock

import cv2
import numpy as np

from mirqam import resources
from mirqam.core import pipeline
from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.engines.glyph.classifiers import NearestNeighbour, pooled_spread
from mirqam.core.engines.glyph.features.structure import evened, group_of, structural_features
from mirqam.core.engines.glyph.methods.bitmap_network import BitmapScorer
from mirqam.core.engines.glyph.samples.fonts import glyphs_from_font
from mirqam.core.engines.letters.engine import LETTERS, LetterNetwork, LetterRules, inks_of, to_tile
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.engines.registry import GLYPH_ENGINES, create_engine
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind
from tests import forms, printing
from tests.support import DATA, score

FONTS = (printing.SANS, printing.DEJAVU, printing.TYPEWRITER, "Noto Kufi Arabic")
TAUGHT_LINES = 50


def pages():
    """A clean A4 page of 14 pt at 300 dpi, through the whole pipeline."""
    with (DATA / "text" / "modern-books.txt").open(encoding="utf-8") as file:
        text = strip_marks(normalise(file.read(3_010_000)[3_000_000:]))
    words = [word for word in text.split() if re.fullmatch("[ء-غف-ي،؛.:؟!]+", word)]
    for font in FONTS:
        image, lines = printing.printed_page(words, font)
        glyphs = glyphs_from_font(printing.font_file(font))
        print(f"{font}, {len(' '.join(lines))} characters")
        for name in GLYPH_ENGINES:
            start = time.process_time()
            engine = create_engine(name, glyphs)
            opened = time.process_time()
            (page,) = pipeline.read_image(image, engine)
            times = f"opening {opened - start:.1f} s, page {time.process_time() - opened:.1f} s"
            print(f"  {name:<22}{right(' '.join(lines), page.text)}   {times}", flush=True)
        with mock.patch.object(BitmapScorer, "weight", 0):
            (page,) = pipeline.read_image(image, create_engine("bitmap-network", glyphs))
        print(f"  {'the outline alone':<22}{right(' '.join(lines), page.text)}", flush=True)


def sample():
    for name in GLYPH_ENGINES:
        (page,) = pipeline.read(resources.ROOT / "sample" / "sample.png", create_engine(name))
        print(f"  {name:<22}{right(printing.SAMPLE_TEXT, page.text)}", flush=True)


def right(truth, output):
    return f"{100 - score([(truth, output)], 'strict')['cer']:.1f}% right"


def book_lines():
    paths = sorted((DATA / "lines" / "dev" / "yaqubi").glob("*.png"))
    texts = (normalise(path.with_suffix(".gt.txt").read_text("utf-8")).strip() for path in paths)
    return [(cv2.imread(str(path), 0), text) for path, text in zip(paths, texts, strict=True)]


def wrong(engine, lines):
    return (
        f"{score((text, printing.read_text(engine, image)) for image, text in lines)['cer']:.1f}%"
    )


def book():
    """A real book, read with the starter set."""
    lines = book_lines()
    for name in GLYPH_ENGINES:
        print(f"  {name:<22}{wrong(create_engine(name), lines)} wrong", flush=True)


def taught():
    """Its next lines, before and after its first ones are taught."""
    lines, model = book_lines(), LineModel()
    labelled = [label_line(model, *line, Kind.PAIR) for line in lines[:TAUGHT_LINES]]
    glyphs = [
        GlyphSample(line.image, glyph.box, glyph.label, glyph.form)
        for line in labelled
        for glyph in line.glyphs
        if glyph.confirmed
    ]
    unseen = lines[TAUGHT_LINES : 2 * TAUGHT_LINES]
    for name in GLYPH_ENGINES:
        before, after = (wrong(create_engine(name, known), unseen) for known in ([], glyphs))
        print(f"  {name:<22}{before} wrong, then {after}", flush=True)


def handwriting():
    with np.load(DATA / "handwriting" / "ahcd.npz") as data:
        images, letters = data["test_images"], data["test_labels"].astype(int)
        known_images, known = data["train_images"], data["train_labels"].astype(int)
    tiles = tiles_of(images)
    for name, classify in (("network", LetterNetwork()), ("fuzzy", LetterRules.shipped())):
        guesses = np.concatenate([classify(part).argmax(1) for part in np.array_split(tiles, 20)])
        print(f"  {name:<22}{np.mean(guesses != letters):.2%} wrong")
    (samples, groups), seen = described(tiles_of(known_images)), described(tiles)
    scale = pooled_spread(samples, known)
    neighbours = NearestNeighbour(samples / scale, known, groups)
    parts = np.array_split(np.arange(len(tiles)), 20)
    guesses = [neighbours.distances(seen[0][p] / scale, seen[1][p]).argmin(1) for p in parts]
    print(f"  {'k-NN':<22}{np.mean(np.concatenate(guesses) != letters):.2%} wrong")
    sheets(images, letters)


def sheets(images, letters):
    rng = np.random.default_rng(0)
    chosen = rng.permutation(len(letters))[: 16 * 18].reshape(16, 18)
    truth = "\n".join("".join(LETTERS[letter] for letter in row) for row in letters[chosen])
    for style in forms.STYLES:
        text = forms.read_form(forms.filled_form(images[chosen], style, rng), create_engine())
        print(f"  sheet, {style:<15}{right(truth, text)}", flush=True)


def tiles_of(images):
    return np.stack([to_tile(255 - image) for image in images])


def described(tiles):
    inks = inks_of(tiles)
    return evened(structural_features(inks)), np.array([group_of(ink) for ink in inks])


if __name__ == "__main__":
    parts = {part.__name__: part for part in (pages, sample, book, taught, handwriting)}
    if set(sys.argv[1:]) - set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        print(name)
        parts[name]()
