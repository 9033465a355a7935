"""The nearest neighbour, sought among the samples of the same group."""

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import by_class, squared_distances
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Ints


class NearestNeighbour:
    def __init__(self, features: Table, classes: Ints, groups: Ints) -> None:
        rows, self._starts = by_class(np.column_stack([features, groups]), classes)
        self._samples, self._groups = rows[:, :-1], rows[:, -1]

    def distances(self, features: Table, groups: Ints, other_group: float = np.inf) -> Table:
        """Squared, to each class's nearest sample. One of another group is that much further."""
        table = squared_distances(features, self._samples)
        table += np.where(groups[:, None] == self._groups, 0, other_group)
        return np.asarray(np.minimum.reduceat(table, self._starts, axis=1))
