"""Sorts a page's ink, once, into rules, pictures, letter bodies and their marks."""

import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Ints
from mirqam.core.layout.blobs import Blobs, Flags, Reals, inside, text_size
from mirqam.core.layout.leaders import find_leaders
from mirqam.core.layout.marks import find_hosts
from mirqam.core.layout.pictures import find_pictures
from mirqam.core.layout.rules import Rules, lift_rules
from mirqam.core.layout.spines import (
    Ridges,
    drop_satellites,
    find_strands,
    part_touching,
    strand_size,
)


@dataclass(frozen=True, eq=False)
class Survey:
    """The arrays have one entry for each blob."""

    blobs: Blobs
    size: float  # See `text_size`.
    rules: Rules
    pictures: list[Box]
    spine: Reals  # NaN except for bodies.
    strand: Ints  # Shared by bodies that follow each other closely on one spine.
    sizes: Reals  # The text size of the body's strand.
    host: Ints  # The body that a blob belongs with, or 0.
    leader: Ints  # Shared by the dots of one leader; otherwise 0.

    @cached_property
    def x(self) -> Reals:
        return self.blobs.x

    @cached_property
    def reach(self) -> Ints:
        """The box round each body and its marks."""
        boxes = self.blobs.boxes.copy()
        np.minimum.at(boxes[:, :2], self.host, self.blobs.boxes[:, :2])
        np.maximum.at(boxes[:, 2:], self.host, self.blobs.boxes[:, 2:])
        return boxes

    def bodies_in(self, box: Box) -> Ints:
        return np.flatnonzero(inside(box, self.x, self.spine))

    def with_marks(self, bodies: Ints) -> Flags:
        chosen = np.zeros(len(self.host), bool)
        chosen[bodies] = True
        return chosen[self.host]


_surveys: dict[int, Survey] = {}


def survey_of(page: CleanPage) -> Survey:
    """Kept for as long as the cleaned page is."""
    if id(page) not in _surveys:
        _surveys[id(page)] = survey_ink(page.ink)
        weakref.finalize(page, _surveys.pop, id(page), None)
    return _surveys[id(page)]


def survey_ink(ink: Grey) -> Survey:
    blobs = Blobs.of(ink)
    size = text_size(blobs)
    blobs, rules = lift_rules(blobs, size)
    pictures, pictured = find_pictures(blobs, size)
    leaders = find_leaders(blobs, (blobs.area > 0) & ~pictured, size)

    bodies = _could_be_body(blobs, size) & ~pictured
    ridges = Ridges(blobs, bodies, size)
    blobs = part_touching(blobs, bodies, ridges)
    usable = (blobs.area > 0) & ~np.pad(pictured, (0, len(blobs) - len(pictured)))
    bodies = _could_be_body(blobs, size) & usable
    spine = np.full(len(blobs), np.nan)
    spine[bodies] = ridges.spines(blobs.boxes[bodies])
    leader = np.zeros(len(blobs), np.int64)
    for number, dots in enumerate(leaders, start=1):
        leader[dots], spine[dots] = number, np.nan

    strand, sizes = np.zeros(len(blobs), np.int64), np.full(len(blobs), size)
    strands = drop_satellites(blobs, spine, find_strands(blobs, spine, size))
    for number, members in enumerate(strands, start=1):
        strand[members], sizes[members] = number, max(strand_size(blobs, members), 0.6 * size)
    spine[strand == 0] = np.nan
    dotted = leader > 0
    strand[dotted], spine[dotted] = len(strands) + leader[dotted], blobs.y[dotted] - 0.1 * size
    host = find_hosts(blobs, usable, spine, sizes)
    return Survey(blobs, size, rules, pictures, spine, strand, sizes, host, leader)


def _could_be_body(blobs: Blobs, size: float) -> Flags:
    large = (blobs.height >= 0.4 * size) | ((blobs.width >= 0.7 * size) & (blobs.height > size / 4))
    return large & (blobs.area >= 0.03 * size**2)
