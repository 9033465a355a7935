"""Fisher's linear discriminant: Gaussian classes that share one covariance."""

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import class_means, squared_distances
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Ints


class LinearDiscriminant:
    def __init__(self, features: Table, classes: Ints) -> None:
        means = class_means(features, classes)
        variances, axes = np.linalg.eigh(np.cov((features - means[classes]).T))
        self._whitening = axes / np.sqrt(np.maximum(variances, 1e-12 * variances.max()))
        self._means = means @ self._whitening

    def classify(self, features: Table) -> Ints:
        return np.asarray(squared_distances(features @ self._whitening, self._means).argmin(axis=1))
