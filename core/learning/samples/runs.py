"""The stretches of a sample whose every word is confirmed, as images with their text."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from mirqam.core.learning.sample import LineSample, SampleGlyph

MARGIN = 2


class ConfirmedRun(NamedTuple):
    image: Grey
    text: str


def confirmed_runs(sample: LineSample) -> list[ConfirmedRun]:
    if sample.glyphs and all(glyph.confirmed for glyph in sample.glyphs):
        return [ConfirmedRun(sample.image, sample.text)]
    others = [g.box.centre[0] for g in sample.glyphs if not g.confirmed and g.label.strip()]
    runs = []
    for words in _confirmed_words(sample.glyphs):
        box = Box.around(glyph.box for word in words for glyph in word)
        # Where the direction changes, neighbours in the text may not be neighbours on the page.
        if not any(box.left < x < box.right for x in others):
            image = sample.image[:, max(box.left - MARGIN, 0) : box.right + MARGIN]
            runs.append(
                ConfirmedRun(image, " ".join("".join(g.label for g in word) for word in words))
            )
    return runs


def _confirmed_words(glyphs: tuple[SampleGlyph, ...]) -> Iterator[list[list[SampleGlyph]]]:
    words: list[list[SampleGlyph]] = []
    for is_space, group in groupby(glyphs, key=lambda glyph: glyph.label == " "):
        piece = list(group)
        if not all(glyph.confirmed for glyph in piece):
            if words:
                yield words
            words = []
        elif not is_space:
            words.append(piece)
    if words:
        yield words
