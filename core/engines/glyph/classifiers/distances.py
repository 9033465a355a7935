"""What the classifiers share. Classes are numbered from 0, and each has a sample."""

import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Ints


def squared_distances(rows: Table, others: Table) -> Table:
    table = rows @ (-2 * others.T)
    table += (others * others).sum(axis=1)
    table += (rows * rows).sum(axis=1)[:, None]
    return np.asarray(np.maximum(table, 0, out=table))


def class_means(features: Table, classes: Ints) -> Table:
    sums = np.zeros((classes.max() + 1, features.shape[1]))
    np.add.at(sums, classes, features)
    return sums / np.bincount(classes)[:, None]


def class_spreads(features: Table, classes: Ints) -> Table:
    """The standard deviation of each feature in each class."""
    deviations = features - class_means(features, classes)[classes]
    return np.sqrt(class_means(deviations**2, classes))


def pooled_spread(features: Table, classes: Ints) -> Table:
    """The standard deviation of each feature within a class, over all classes. Never 0."""
    deviations = features - class_means(features, classes)[classes]
    within = (deviations**2).sum(axis=0) / max(len(classes) - classes.max() - 1, 1)
    return np.asarray(np.sqrt(within + 1e-3 * features.var(axis=0)) + 1e-12)


def by_class(features: Table, classes: Ints) -> tuple[Table, Ints]:
    """The rows sorted by class, and the row at which each class starts."""
    counts = np.bincount(classes)
    return features[np.argsort(classes, kind="stable")], counts.cumsum() - counts


class LinearDiscriminant:
    def __init__(self, features: Table, classes: Ints) -> None:
        means = class_means(features, classes)
        variances, axes = np.linalg.eigh(np.cov((features - means[classes]).T))
        self._whitening = axes / np.sqrt(np.maximum(variances, 1e-12 * variances.max()))
        self._means = means @ self._whitening

    def classify(self, features: Table) -> Ints:
        return np.asarray(squared_distances(features @ self._whitening, self._means).argmin(axis=1))
