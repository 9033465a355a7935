"""Sorts exemplars into shapes: the classes that the classifiers tell apart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.classifiers.distances import class_means, squared_distances
from mirqam.core.engines.glyph.features.outline import outlines
from mirqam.core.engines.glyph.glyph import Exemplar, Table
from mirqam.core.image import Ints

_SAME_SHAPE = 30  # The squared distance between two outlines.
_MOST_COMPARED = 200
_MOST_EXEMPLARS = 14
_MOST_SHAPES = 8
_RARITY = 2.5
_NOT_TAUGHT = 2.0


class Shape(NamedTuple):
    label: str
    form: Form


class TrainingSet:
    """A letter's form may have several shapes: in other typefaces, or beside other letters.

    A rare shape is often a bad cut or a wrong label, so it has a handicap. So has a starter shape
    once the user has taught any, which lets a correction overrule it.
    """

    def __init__(self, exemplars: Sequence[Exemplar]) -> None:
        measured = outlines([exemplar.glyph for exemplar in exemplars])
        kinds = defaultdict(list)
        for index, exemplar in enumerate(exemplars):
            kinds[exemplar.label, exemplar.form, exemplar.taught].append(index)
        any_taught = any(taught for _, _, taught in kinds)
        self.shapes: list[Shape] = []
        members, handicaps = [], []
        for (label, form, taught), indexes in kinds.items():
            clusters = list(_clusters(measured, _spaced(np.array(indexes), _MOST_COMPARED)))
            for cluster in clusters:
                self.shapes.append(Shape(label, form))
                members.append(_spaced(cluster, _MOST_EXEMPLARS))
                rarity = _RARITY * np.log(len(clusters[0]) / len(cluster))
                handicaps.append(rarity + _NOT_TAUGHT * (any_taught and not taught))
        kept = np.concatenate(members)
        self.exemplars = [exemplars[index] for index in kept]
        self.glyphs = [exemplar.glyph for exemplar in self.exemplars]
        self.classes = np.repeat(np.arange(len(members)), [len(own) for own in members])
        self.handicaps = np.array(handicaps)
        self.outlines = class_means(measured[kept], self.classes)
        self.bearings = class_means(np.array([e.bearings for e in self.exemplars]), self.classes)


def _clusters(measured: Table, indexes: Ints) -> Iterator[Ints]:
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
    return indexes[np.linspace(0, len(indexes) - 1, min(most, len(indexes))).round().astype(int)]
