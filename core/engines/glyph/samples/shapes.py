"""Sorts exemplars into the shapes that classifiers tell apart, and into typefaces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mirqam import resources
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.classifiers import class_means, squared_distances
from mirqam.core.engines.glyph.features.outline import has_dots, looks, outlines
from mirqam.core.engines.glyph.glyph import Exemplar, Glyph, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box
from mirqam.core.image import Ints

FOLDER = resources.ROOT / "glyphs"  # Of the starter typefaces.
_VERSION = 1  # Of their files.

# Squared distances between outlines, and handicaps in the same unit.
_SAME_SHAPE = 30
_LOOK_ALIKE = 45
_RARITY = 2.5
_NO_DOTS = 5.0
_LIGATURE = 2.0
_NOT_TAUGHT = 2.0

_MOST_COMPARED, _MOST_SHAPES = 200, 8  # Exemplars and shapes, for one form of a letter.
_OUTVOTED = 3  # Times.
_TAUGHT = 0.85  # A factor on the misfit: in a near tie, the user's typeface is the likelier.


class Shape(NamedTuple):
    label: str
    form: Form


class TrainingSet:
    """Exemplars sorted into shapes. A form may have several, by typeface or by its neighbours.

    A rare shape is often a bad cut or a wrong label, so it has a handicap. So has a starter shape
    once the user has taught any, which lets a correction overrule it.
    """

    def __init__(self, exemplars: Sequence[Exemplar], most_of_a_shape: int = 14) -> None:
        measured = outlines([exemplar.glyph for exemplar in exemplars])
        clusters = _without_mistakes(list(_find_clusters(exemplars, measured)), exemplars, measured)
        members = [_spaced(cluster.members, most_of_a_shape) for cluster in clusters]
        firsts = [exemplars[own[0]] for own in members]
        self.shapes = [Shape(first.label, first.form) for first in firsts]
        is_taught = np.array([first.taught for first in firsts])
        self.handicaps = _RARITY * -np.log([cluster.share for cluster in clusters])
        self.handicaps += _NOT_TAUGHT * (is_taught.any() & ~is_taught)
        self.handicaps += _LIGATURE * np.array([len(shape.label) - 1 for shape in self.shapes])
        # An أ that has lost its hamza must not win over ا.
        self.handicaps += [_NO_DOTS * (has_dots(e.label) and not e.glyph.is_marked) for e in firsts]
        kept = np.concatenate(members)
        self.exemplars = [exemplars[index] for index in kept]
        self.glyphs = [exemplar.glyph for exemplar in self.exemplars]
        self.classes = np.repeat(np.arange(len(members)), [len(own) for own in members])
        self.outlines = class_means(measured[kept], self.classes)
        self.bearings = class_means(np.array([e.bearings for e in self.exemplars]), self.classes)


class _Cluster(NamedTuple):
    members: Ints
    share: float  # Its size beside the largest of the same letter and form.


def _find_clusters(exemplars: Sequence[Exemplar], measured: Table) -> Iterator[_Cluster]:
    kinds = defaultdict(list)
    for index, exemplar in enumerate(exemplars):
        kinds[exemplar.label, exemplar.form, exemplar.taught].append(index)
    for indexes in kinds.values():
        found = list(_split(measured, _spaced(np.array(indexes), _MOST_COMPARED)))
        yield from (_Cluster(members, len(members) / len(found[0])) for members in found)


def _without_mistakes(
    clusters: list[_Cluster], exemplars: Sequence[Exemplar], measured: Table
) -> list[_Cluster]:
    """Drop each odd shape whose look-alike goes by another label far more often."""
    firsts = [cluster.members[len(cluster.members) // 2] for cluster in clusters]
    seen = looks([exemplars[first].glyph for first in firsts], measured[firsts])
    sizes = np.array([len(cluster.members) for cluster in clusters])
    labels = np.array([exemplars[first].label for first in firsts])
    is_taught = np.array([exemplars[first].taught for first in firsts])
    is_odd = np.array([cluster.share < 0.3 for cluster in clusters]) | (np.char.str_len(labels) > 1)
    rivals = (sizes > _OUTVOTED * sizes[:, None]) & (labels != labels[:, None])
    rivals &= (is_taught == is_taught[:, None]) & (squared_distances(seen, seen) < _LOOK_ALIKE)
    return list(compress(clusters, ~(is_odd & rivals.any(axis=1))))


def _split(measured: Table, indexes: Ints) -> Iterator[Ints]:
    """Cluster these outlines by likeness, and yield the largest cluster first."""
    near = squared_distances(measured[indexes], measured[indexes]) < _SAME_SHAPE
    left = np.ones(len(indexes), bool)
    for _ in range(_MOST_SHAPES):
        cluster = near[((near & left).sum(axis=1) * left).argmax()] & left
        yield indexes[cluster]
        left &= ~cluster
        if not left.any():
            return


def _spaced(indexes: Ints, most: int) -> Ints:
    """Pick at most `most` of the indexes, evenly spaced."""
    return np.asarray(
        indexes[np.linspace(0, len(indexes) - 1, min(most, len(indexes))).round().astype(int)]
    )


class Typeface:
    """The exemplars of one typeface, with a few of them to recognise it by."""

    def __init__(self, exemplars: Sequence[Exemplar]) -> None:
        self.exemplars = exemplars
        self._favour = _TAUGHT if exemplars[0].taught else 1.0
        kinds = defaultdict(list)
        for exemplar in exemplars:
            kinds[exemplar.label, exemplar.form].append(exemplar.glyph)
        # The two ends of a profile may well be in different fonts.
        shown = [glyph for own in kinds.values() for glyph in {own[0], own[-1]}]
        self._portrait = looks(shown, outlines(shown))

    def misfits(self, seen: Table) -> Table:
        return np.asarray(
            self._favour * np.sqrt(squared_distances(seen, self._portrait).min(axis=1))
        )


def nearest_typeface(lattice: Lattice, typefaces: Sequence[Typeface]) -> tuple[float, int]:
    """Find the typeface that fits a line best. Returns its misfit and its index."""
    seen = looks(lattice.glyphs, lattice.outlines)
    costs = (lattice.cheapest(typeface.misfits(seen))[0] for typeface in typefaces)
    return min((cost, index) for index, cost in enumerate(costs))


@cache
def starter_typefaces() -> tuple[Typeface, ...]:
    """Load the shipped typefaces. The first stands in for letters that a profile lacks."""
    paths = sorted(FOLDER.glob("*.glyphs.npz"), key=lambda path: path.name.split("."))
    if not paths:
        raise MirqamError(
            "The starter glyphs are missing from {folder}. Install Mirqam again.", folder=FOLDER
        )
    return tuple(Typeface(read_exemplars(path)) for path in paths)


def write_exemplars(path: Path, exemplars: Sequence[Exemplar]) -> None:
    glyphs = [exemplar.glyph for exemplar in exemplars]
    np.savez_compressed(
        path,
        version=_VERSION,
        pixels=np.concatenate([glyph.pixels.ravel() for glyph in glyphs]),
        places=np.array([(*g.box, g.joined_right, g.joined_left) for g in glyphs], np.int16),
        names=np.array([(exemplar.label, exemplar.form.value) for exemplar in exemplars]),
        bearings=np.array([exemplar.bearings for exemplar in exemplars], np.float16),
    )


def read_exemplars(path: Path) -> list[Exemplar]:
    with np.load(path) as file:
        if file["version"] != _VERSION:
            raise MirqamError(
                "{name} is from another version. Install Mirqam again.", name=path.name
            )
        pixels = file["pixels"]
        rows = zip(*(file[key].tolist() for key in ("places", "names", "bearings")), strict=True)
    exemplars, start = [], 0
    for (*edges, joined_right, joined_left), (label, form), bearings in rows:
        box = Box(*edges)
        own = pixels[start : (start := start + box.area)].reshape(box.height, box.width)
        glyph = Glyph(own, box, bool(joined_right), bool(joined_left))
        exemplars.append(Exemplar(glyph, label, Form(form), tuple(bearings)))
    return exemplars
