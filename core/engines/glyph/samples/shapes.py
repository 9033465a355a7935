"""Sorts exemplars into shapes: the classes that the classifiers tell apart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.classifiers.distances import class_means, squared_distances
from mirqam.core.engines.glyph.features.bodies import has_dots
from mirqam.core.engines.glyph.features.outline import looks, outlines
from mirqam.core.engines.glyph.glyph import Exemplar, Table
from mirqam.core.image import Ints

_SAME_SHAPE = 30  # The squared distance between two outlines.
_MOST_COMPARED = 200
_MOST_SHAPES = 8
_LOOK_ALIKE = 45
_OUTVOTED = 3
_RARITY = 2.5
_NO_DOTS = 5.0
_LIGATURE = 2.0
_NOT_TAUGHT = 2.0


class Shape(NamedTuple):
    label: str
    form: Form


class TrainingSet:
    """A letter's form may have several shapes: in other typefaces, or beside other letters.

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
    """A shape is a mistake if its look-alike goes by another label far more often."""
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
    """The largest first."""
    near = squared_distances(measured[indexes], measured[indexes]) < _SAME_SHAPE
    left = np.ones(len(indexes), bool)
    for _ in range(_MOST_SHAPES):
        cluster = near[((near & left).sum(axis=1) * left).argmax()] & left
        yield indexes[cluster]
        left &= ~cluster
        if not left.any():
            return


def _spaced(indexes: Ints, most: int) -> Ints:
    return np.asarray(
        indexes[np.linspace(0, len(indexes) - 1, min(most, len(indexes))).round().astype(int)]
    )
