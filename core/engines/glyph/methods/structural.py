"""Jaber's two methods: features of the skeleton, and the nearest neighbour or fuzzy rules."""

from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.classifiers import FuzzyRules, NearestNeighbour, pooled_spread
from mirqam.core.engines.glyph.features import structure
from mirqam.core.engines.glyph.glyph import Glyph, Table
from mirqam.core.engines.glyph.methods.scoring import Scorer
from mirqam.core.image import Ints


class _StructureScorer(Scorer):
    names = structure.NAMES
    weight = 12

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        return structure.structural_features([glyph.ink for glyph in glyphs])


class NeighbourScorer(_StructureScorer):
    def _fit(self, features: Table) -> None:
        even, classes = structure.evened(features), self.training.classes
        self._spread = pooled_spread(even, classes) * len(self.names) ** 0.5
        groups = _groups(self.training.glyphs)
        self._neighbours = NearestNeighbour(even / self._spread, classes, groups)

    def _unlikeness(self, features: Table, glyphs: Sequence[Glyph]) -> Table:
        scaled = structure.evened(features) / self._spread
        return self._neighbours.distances(scaled, _groups(glyphs), other_group=0.5)


class FuzzyScorer(_StructureScorer):
    def _fit(self, features: Table) -> None:
        even, classes = structure.evened(features), self.training.classes
        self._rules = FuzzyRules.learn(even, classes, pooled_spread(even, classes), trim=0.15)

    def _unlikeness(self, features: Table, glyphs: Sequence[Glyph]) -> Table:
        return -2 * self._rules.log_products(structure.evened(features)) / len(self.names)


def _groups(glyphs: Sequence[Glyph]) -> Ints:
    return np.array([structure.group_of(glyph.ink) for glyph in glyphs])
