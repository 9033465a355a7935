"""Mamdani rules: "if F1 is in [a, b] and F2 is in [c, d] and ... then the letter is alef"."""

from dataclasses import dataclass

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import by_class
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Floats, Ints


@dataclass(frozen=True)
class FuzzyRules:
    """A row for each rule. A set is 1 over its range, and falls away on Gaussian shoulders."""

    lows: Table
    highs: Table
    shoulders: Table

    @classmethod
    def learn(
        cls, features: Table, rules: Ints, shoulders: Table, trim: float = 0.0
    ) -> "FuzzyRules":
        """Each rule spans the samples given to it, less the share `trim` at either end."""
        rows, starts = by_class(features, rules)
        spans = [np.quantile(own, (trim, 1 - trim), axis=0) for own in np.split(rows, starts[1:])]
        lows, highs = np.stack(spans, axis=1)
        return cls(lows, highs, shoulders)

    def log_strengths(self, features: Table) -> Table:
        """How strongly each rule fires, with the minimum for "and".

        The letters have no order, so the output is defuzzified by its maximum.
        """
        return np.asarray(self._log_memberships(features).min(axis=0), float)

    def log_products(self, features: Table) -> Table:
        """With the product for "and", which lets every feature count and not just the worst."""
        return np.asarray(self._log_memberships(features).sum(axis=0), float)

    def _log_memberships(self, features: Table) -> Floats:
        """Features × inputs × rules."""
        values, middles, halves = (
            np.ascontiguousarray((table / self.shoulders).T, np.float32)
            for table in (features, (self.lows + self.highs) / 2, (self.highs - self.lows) / 2)
        )
        outside = np.abs(values[:, :, None] - middles[:, None])
        outside -= halves[:, None]
        np.maximum(outside, 0, out=outside)
        return np.asarray(-0.5 * outside * outside, np.float32)
