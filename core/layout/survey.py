"""Sorts a page's ink, once, into rules, pictures, letter bodies and their marks."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Ints, Reals
from mirqam.core.layout.blobs import Blobs, inside, overlap, text_size
from mirqam.core.layout.debris import sweep_debris
from mirqam.core.layout.headlines import find_headlines
from mirqam.core.layout.leaders import find_leaders
from mirqam.core.layout.marks import find_hosts
from mirqam.core.layout.pictures import find_pictures, find_shapes, find_stipple
from mirqam.core.layout.rules import Rules, lift_rules
from mirqam.core.layout.spines import Ridges, part_touching
from mirqam.core.layout.strands import (
    WEIGHTY,
    drop_satellites,
    find_strands,
    is_wordy,
    line_spacing,
    strand_size,
)

CLEAR, MURKY = 0.42, 0.62  # Print has clear paper between its lines; grain and texture do not.


@dataclass(frozen=True, eq=False)
class Survey:
    """The arrays have one entry for each blob."""

    blobs: Blobs
    size: float  # See `text_size`.
    spacing: float  # From one line to the next.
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

    @cached_property
    def bodies(self) -> Ints:
        return np.flatnonzero(~np.isnan(self.spine))

    @cached_property
    def space(self) -> float:
        """A wide space between words."""
        bodies = self.bodies[np.lexsort((self.x[self.bodies], self.strand[self.bodies]))]
        gaps = self.blobs.boxes[bodies[1:], 0] - self.blobs.boxes[bodies[:-1], 2]
        gaps = gaps[np.diff(self.strand[bodies]) == 0]
        return ranked(gaps, 0.85) if len(gaps) else 0.0

    @cached_property
    def stroke(self) -> float:
        return self.blobs.usual_stroke(self.bodies[self.leader[self.bodies] == 0])

    def scale(self, bodies: Ints) -> float:
        """The size of some type beside the page's. One word is judged by its tallest letter."""
        scale = self.type_size(bodies) / self._usual_rises[0]
        return min(scale, self.type_size(bodies, 0.97) / self._usual_rises[1])

    @cached_property
    def _usual_rises(self) -> tuple[float, float]:
        return self.type_size(self.bodies), self.type_size(self.bodies, 0.93)

    def type_size(self, bodies: Ints, rank: float = 0.8) -> float:
        """How far tall letters rise over the spine. It varies less with the words than height."""
        letters = bodies[self.leader[bodies] == 0]
        rises = np.sort(self.spine[letters] - self.blobs.boxes[letters, 1])
        return max(1.0, float(rises[int(rank * len(rises))])) if len(rises) else 1.0

    def bodies_in(self, box: Box) -> Ints:
        return np.flatnonzero(inside(box, self.x, self.spine))

    def strays_in(self, box: Box) -> Ints:
        """The blobs in a box that are more than specks, and belong to no body in it."""
        lost = (self.host == 0) | ~inside(box, self.x, self.blobs.y)[self.host]
        return np.flatnonzero(
            lost & self.blobs.within(box) & (self.blobs.area > 0.015 * self.size**2)
        )

    def hides(self, box: Box) -> bool:
        """Whether most of the ink in a box went to a picture."""
        if not any(overlap(box, picture) > 0.5 for picture in self.pictures):
            return False
        within = self.blobs.within(box)
        return bool(
            self.blobs.area[within & (self.host > 0)].sum() < self.blobs.area[within].sum() / 2
        )

    def with_marks(self, bodies: Ints) -> Flags:
        chosen = np.zeros(len(self.host), bool)
        chosen[bodies] = True
        return chosen[self.host]


_surveys: WeakKeyDictionary[CleanPage, dict[bool, Survey]] = WeakKeyDictionary()


def survey_of(page: CleanPage, text: Box | None = None) -> Survey:
    """Kept for as long as the cleaned page is.

    `text` is a box known to hold text. If it lies in what passed for a picture, the survey is
    one that takes nothing for a picture.
    """
    known = _surveys.setdefault(page, {})
    if True not in known:
        known[True] = _survey(page, with_pictures=True)
    if text is None or not known[True].hides(text):
        return known[True]
    if False not in known:
        known[False] = _survey(page, with_pictures=False)
    return known[False]


def _survey(page: CleanPage, with_pictures: bool) -> Survey:
    blobs = Blobs.of(page.ink)
    size = text_size(blobs, blobs.area > 0)
    headlines = find_headlines(blobs, size)
    lettering = [part for headline in headlines for part in (headline.bodies, headline.marks)]
    blobs, rules = lift_rules(blobs, ~_flags(blobs, lettering), size)
    large = _flags(blobs, lettering)
    shapes = (find_shapes(blobs, size) | find_stipple(blobs, size)) & ~large
    blobs, uprights = sweep_debris(blobs, ~shapes & ~large, size)
    leaders = find_leaders(blobs, (blobs.area > 0) & ~shapes & ~large, size)

    ridges = Ridges(blobs, _could_be_body(blobs, size) & ~shapes & ~large, size)
    blobs = part_touching(blobs, ridges)
    shapes, large = (np.pad(flags, (0, len(blobs) - len(flags))) for flags in (shapes, large))
    spine = _spines(blobs, ~shapes & ~large & ~_flags(blobs, leaders), ridges)
    strands = find_strands(blobs, spine, size)

    pictures: list[Box] = []
    usable = (blobs.area > 0) & ~shapes
    if with_pictures:
        texture, words = _texture_and_words(blobs, strands, spine, ridges)
        pictures, pictured = find_pictures(page, blobs, shapes | texture, words, size)
        usable &= ~pictured
    shades = [box for box in page.shades if all(overlap(box, other) < 0.5 for other in pictures)]
    rules = rules.with_edges(shades, uprights)

    for headline in headlines:
        spine[headline.bodies] = headline.spine
    strands = _only(usable, strands + [headline.bodies for headline in headlines])
    spacing = line_spacing(blobs, spine, strands, size)
    strands, leaders = drop_satellites(blobs, spine, strands, size, spacing), _only(usable, leaders)
    for dots in leaders:
        spine[dots] = blobs.y[dots] - 0.1 * size
    strand, sizes, host = _attached(blobs, strands + leaders, spine, usable, size)
    if fine := _fine_print(blobs, usable & (host == 0), spine, size):
        strand, sizes, host = _attached(blobs, strands + leaders + fine, spine, usable, size)
    spine[strand == 0] = np.nan
    leader = np.where(_flags(blobs, leaders), strand, 0)
    return Survey(blobs, size, spacing, rules, pictures, spine, strand, sizes, host, leader)


def _texture_and_words(
    blobs: Blobs, strands: list[Ints], spine: Reals, ridges: Ridges
) -> tuple[Flags, Flags]:
    """The bodies that are surely not text, and those that surely are."""
    murk = ridges.murk(blobs.x, np.nan_to_num(spine))
    texture = [strand for strand in strands if murk[strand].mean() > MURKY]
    words = [s for s in strands if is_wordy(blobs, s) and murk[s].mean() < CLEAR]
    return _flags(blobs, texture), _flags(blobs, words)


def _attached(
    blobs: Blobs, strands: list[Ints], spine: Reals, usable: Flags, size: float
) -> tuple[Ints, Reals, Ints]:
    """For each blob the number of its strand, that strand's text size, and its host."""
    strand, sizes = np.zeros(len(blobs), np.int64), np.full(len(blobs), size)
    for number, members in enumerate(strands, start=1):
        own = strand_size(blobs, members)
        strand[members] = number
        sizes[members] = own if is_wordy(blobs, members) else max(own, 0.7 * size)
    return (
        strand,
        sizes,
        find_hosts(blobs, usable, np.where(strand > 0, spine, np.nan), sizes, size),
    )


def _fine_print(blobs: Blobs, strays: Flags, spine: Reals, size: float) -> list[Ints]:
    """Lines in type so small that it passed for stray dots. Their spines are written to `spine`."""
    lettery = strays & (blobs.height >= 7) & (blobs.fill < 0.6)
    if np.count_nonzero(lettery) < 8:
        return []
    size = min(text_size(blobs, lettery), size / 2)
    found = _spines(blobs, strays, Ridges(blobs, strays & _could_be_body(blobs, size), size))
    strands = [strand for strand in find_strands(blobs, found, size) if is_wordy(blobs, strand)]
    for strand in strands:
        spine[strand] = found[strand]
    return strands


def _spines(blobs: Blobs, usable: Flags, ridges: Ridges) -> Reals:
    bodies = usable & _could_be_body(blobs, ridges.size)
    spine = np.full(len(blobs), np.nan)
    spine[bodies] = ridges.spines(blobs.boxes[bodies])
    # A word or two close to a long line makes no ridge of its own.
    missed = bodies & np.isnan(spine) & (blobs.area > WEIGHTY * ridges.size**2)
    spine[missed] = blobs.boxes[missed, 3] - 0.35 * blobs.height[missed]
    return spine


def _could_be_body(blobs: Blobs, size: float) -> Flags:
    large = (blobs.height >= 0.4 * size) | ((blobs.width >= 0.7 * size) & (blobs.height > size / 4))
    return large & (blobs.area >= 0.03 * size**2)


def _flags(blobs: Blobs, chosen: list[Ints]) -> Flags:
    flags = np.zeros(len(blobs), bool)
    for members in chosen:
        flags[members] = True
    return flags


def _only(usable: Flags, strands: list[Ints]) -> list[Ints]:
    return [strand[usable[strand]] for strand in strands if usable[strand].any()]
