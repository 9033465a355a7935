"""Specht's probabilistic neural network: a Gaussian round each sample, summed by class."""

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import by_class, squared_distances
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Ints


class ProbabilisticNetwork:
    def __init__(self, features: Table, classes: Ints, spread: float) -> None:
        self._samples, self._starts = by_class(features, classes)
        self._counts = np.bincount(classes)
        self._spread = spread

    def log_activations(self, features: Table) -> Table:
        """Of each class's unit: 0 where the input equals all of its samples."""
        exponents = squared_distances(features, self._samples) / (-2 * self._spread**2)
        peaks = np.maximum.reduceat(exponents, self._starts, axis=1)
        exponents -= np.repeat(peaks, self._counts, axis=1)
        kernels = np.exp(np.maximum(exponents, -30), dtype=np.float32)
        sums = np.add.reduceat(kernels, self._starts, axis=1)
        return np.asarray(peaks + np.log(sums / self._counts))

    def classify(self, features: Table, least_activation: float = 0.0) -> Ints:
        """The competitive layer. One unit more than there are classes stands for a reject."""
        activations = self.log_activations(features)
        accepted = np.exp(activations.max(axis=1)) >= least_activation
        return np.where(accepted, activations.argmax(axis=1), len(self._counts))
