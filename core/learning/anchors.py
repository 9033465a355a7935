"""Anchors: a book's unchecked lines, whose sure words steady tuning and test its result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

import cv2
import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.geometry import Body
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.labelling import unprinted_spaces
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample, Place, SampleGlyph
from mirqam.core.page import Line, Page, ZoneKind

MOST_LINES = 240
LEAST_CHARACTERS = 12
MOST_ROWS = 96  # Of a stored image: the network sees half as many.

Item = TypeVar("Item")


def spread_out(items: Sequence[Item]) -> list[Item]:
    """The items in an order in which any first few come from all over the sequence."""
    return [items[n] for n in sorted(range(len(items)), key=lambda n: (n + 0.5) * 0.618034 % 1)]


def fit_lines(page: Page) -> list[Line]:
    """The lines of a page that can be anchors: untouched, printed and long enough."""
    zones = (zone for zone in page.zones if zone.kind is not ZoneKind.LETTERS)
    lines = (line for zone in zones for line in zone.lines)
    return [line for line in lines if not line.touched and len(line.chars) >= LEAST_CHARACTERS]


def lines_of_page(
    cleaned: PageImage, page: Page, scan: str = "", document: str = ""
) -> Iterator[LineSample]:
    """A page's anchors. With `scan` each has its place, so that a correction can replace it."""
    for line_image in (one for line in fit_lines(page) for one in cut_line(cleaned, line)):
        place = Place(scan, page.frame.box_to_source(line_image.box), document) if scan else None
        yield LineSample(line_image.image, (), Kind.BOOK, place, line_image.body)


def keep_lines(
    profile: Profile, lines: Sequence[LineSample], source: str, replacing: bool = True
) -> list[int]:
    """Store anchors, and return their ids. They need no trial: the PNN skips them."""
    old = profile.book_lines() if replacing else {}
    ids = profile.add(map(_small, lines[:MOST_LINES]), old, source)
    profile.history.settle(ids, LessonState.USED)
    return ids


def labelled(sample: LineSample, engine: NeuralEngine) -> LineSample:
    """An anchor labelled with the engine's reading, in which only the sure words are confirmed.

    The engine knows the user's corrections, so the labels do not contradict those.
    """
    chars = engine.read_line(sample.image, sample.body)
    groups = [list(group) for _, group in groupby(chars, key=lambda char: char.text == " ")]
    # Suspects would teach it more, but the wrong ones would lose their highlights.
    sure = [not any(c.is_suspect() or c.has_doubtful_mark() for c in group) for group in groups]
    # A space is only as sure as the words beside it.
    among_sure = [all(sure[max(n - 1, 0) : n + 2]) for n in range(len(groups))]
    unprinted = unprinted_spaces(chars)
    confirmed = (
        among_sure[n] if c.text == " " else sure[n] for n, g in enumerate(groups) for c in g
    )
    glyphs = (
        SampleGlyph(char.text, Form.ISOLATED, char.box, is_sure and index not in unprinted)
        for index, (char, is_sure) in enumerate(zip(chars, confirmed, strict=True))
    )
    return replace(sample, glyphs=tuple(glyphs), kind=Kind.PAIR)


def sure_words(sample: LineSample) -> str:
    """A labelled anchor's text, with ~ for each unsure character."""
    return "".join(g.label if g.confirmed or g.label == " " else "~" for g in sample.glyphs)


def _small(sample: LineSample) -> LineSample:
    if (scale := MOST_ROWS / len(sample.image)) >= 1:
        return sample
    size = max(1, round(sample.image.shape[1] * scale)), MOST_ROWS
    image = np.asarray(cv2.resize(sample.image, size, interpolation=cv2.INTER_AREA), np.uint8)
    body = sample.body and Body(sample.body.top * scale, sample.body.bottom * scale)
    return replace(sample, image=image, body=body)
