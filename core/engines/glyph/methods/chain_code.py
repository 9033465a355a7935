"""The method of Albakoor and others: pairs in the chain code, and a bipolar network."""

from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.features import chain
from mirqam.core.engines.glyph.glyph import Glyph, Table
from mirqam.core.engines.glyph.methods.scoring import NetworkScorer
from mirqam.core.engines.glyph.segmentation.normaliser import clip


class ChainScorer(NetworkScorer):
    names = chain.NAMES
    weight = 5
    hidden, bipolar, noise, steps, rate = 500, True, 0.15, 300, 0.03

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        features = chain.chain_features([clip(glyph.body) for glyph in glyphs])
        # The quarters are steadier than the code, but there are only four of them.
        return np.hstack([np.sqrt(features[:, :81]), 4 * features[:, 81:]])
