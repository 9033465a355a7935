"""Al-Obaidi and Ibrahim's method: Hu's moments, and a probabilistic neural network."""

from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.classifiers import ProbabilisticNetwork, pooled_spread
from mirqam.core.engines.glyph.features import moments
from mirqam.core.engines.glyph.glyph import Glyph, Table
from mirqam.core.engines.glyph.methods.scoring import Scorer
from mirqam.core.engines.glyph.segmentation.normaliser import SIDE, shades

_KERNEL = 0.3


class MomentsScorer(Scorer):
    """Scores by Hu's moments, and by the central ones, which can tell turns and mirrors."""

    names = (*moments.HU_NAMES, *moments.CENTRAL_NAMES)
    weight = 14

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        inks = [glyph.ink for glyph in glyphs]
        squares = np.stack([shades(ink, SIDE, SIDE) for ink in inks])
        central = moments.central_moments(moments.raw_moments(squares))
        return np.hstack(
            [moments.rooted(moments.skeleton_moments(inks)), moments.proportions(central)]
        )

    def _fit(self, features: Table) -> None:
        self._spread = pooled_spread(features, self.training.classes) * len(self.names) ** 0.5
        self._network = ProbabilisticNetwork(
            features / self._spread, self.training.classes, _KERNEL
        )

    def _unlikeness(self, features: Table, glyphs: Sequence[Glyph]) -> Table:
        return -2 * _KERNEL**2 * self._network.log_activations(features / self._spread)
