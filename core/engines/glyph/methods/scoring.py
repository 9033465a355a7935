"""Uses a paper's features and classifier to measure how unlike each shape a glyph is."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.classifiers import Batches, Perceptron, squared_distances
from mirqam.core.engines.glyph.features import outline
from mirqam.core.engines.glyph.features.outline import body_of
from mirqam.core.engines.glyph.glyph import Glyph, Match, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.image import Ints

_HOPELESS = 45  # A glyph whose outline is this much worse than most is not worth describing.


class Scorer(ABC):
    """Reads a line by scoring every candidate glyph, and taking the run that fits best."""

    names: Sequence[str]
    weight: float  # What the paper's features count for, beside the outline's nine.

    def __init__(self, training: TrainingSet) -> None:
        self.training = training
        self._fit(self.describe(training.glyphs))

    def read(self, lattice: Lattice) -> list[Match]:
        squares = squared_distances(lattice.outlines, self.training.outlines)
        squares += self.training.handicaps
        nearest = squares.min(axis=1)
        is_hopeful = nearest < _HOPELESS + np.quantile(nearest, 0.2)
        is_hopeful[lattice.cheapest(np.sqrt(nearest))[1]] = True
        hopeful = [lattice.glyphs[index] for index in np.flatnonzero(is_hopeful)]
        squares[is_hopeful] += self.weight * self._unlikeness(self.describe(hopeful), hopeful)
        squares[~is_hopeful] = np.inf
        misfits = np.sqrt(squares / (len(outline.TOLERANCES) + self.weight))
        _, path = lattice.cheapest(misfits.min(axis=1))
        return [Match(lattice.glyphs[index], misfits[index]) for index in path]

    @abstractmethod
    def describe(self, glyphs: Sequence[Glyph]) -> Table: ...

    @abstractmethod
    def _fit(self, features: Table) -> None: ...

    @abstractmethod
    def _unlikeness(self, features: Table, glyphs: Sequence[Glyph]) -> Table:
        """How unlike each shape each glyph is: about 1 at most for the right shape."""


class NetworkScorer(Scorer):
    """Scores with a network that names a body. The outline's dots and joins make it a letter."""

    hidden: int
    bipolar: bool
    noise: float  # In standard deviations of each input.
    steps: int
    rate: float

    def _fit(self, features: Table) -> None:
        bodies = [body_of(*shape) for shape in self.training.shapes]
        names, self._outputs = np.unique(bodies, return_inverse=True)
        self._mean = features.mean(axis=0)
        self._spread = features.std(axis=0) + 0.5 * features.std(axis=0).mean() + 1e-6
        self._network = Perceptron((len(self.names), self.hidden, len(names)), self.bipolar)
        self._network.fit_likelihood(self._batches(features), self.steps, self.rate)

    def _batches(self, features: Table) -> Batches:
        inputs, wanted = (
            (features - self._mean) / self._spread,
            self._outputs[self.training.classes],
        )

        # A few corrections would drown among the starter glyphs, so they are drawn more often.
        is_taught = np.array([exemplar.taught for exemplar in self.training.exemplars])
        repeats = np.where(is_taught, np.clip(len(inputs) // (3 * is_taught.sum() + 1), 1, 30), 1)
        pool = np.repeat(np.arange(len(inputs)), repeats)

        def noisy(rng: np.random.Generator) -> tuple[Table, Ints]:
            rows = pool[rng.integers(len(pool), size=96)]
            noise = rng.standard_normal((len(rows), inputs.shape[1]), np.float32)
            return inputs[rows] + self.noise * noise, wanted[rows]

        return noisy

    def _unlikeness(self, features: Table, glyphs: Sequence[Glyph]) -> Table:
        logs = self._network.log_probabilities((features - self._mean) / self._spread)
        return np.asarray(np.minimum(-0.5 * logs[:, self._outputs], 4, dtype=float))
