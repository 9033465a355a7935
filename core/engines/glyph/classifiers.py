"""The papers' classifiers. They take rows of features, and know nothing of images or of Arabic."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Floats, Ints

Batches = Callable[[np.random.Generator], tuple[Table, Ints]]


def squared_distances(rows: Table, others: Table) -> Table:
    """The squared distance from each of `rows` to each of `others`."""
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
    """Sort rows by class. Returns them, and the row at which each class starts."""
    counts = np.bincount(classes)
    return features[np.argsort(classes, kind="stable")], counts.cumsum() - counts


class LinearDiscriminant:
    """Chooses the class with the nearest mean, by Mahalanobis distance."""

    def __init__(self, features: Table, classes: Ints) -> None:
        means = class_means(features, classes)
        variances, axes = np.linalg.eigh(np.cov((features - means[classes]).T))
        self._whitening = axes / np.sqrt(np.maximum(variances, 1e-12 * variances.max()))
        self._means = means @ self._whitening

    def classify(self, features: Table) -> Ints:
        return np.asarray(squared_distances(features @ self._whitening, self._means).argmin(axis=1))


class NearestNeighbour:
    """Measures how near the nearest sample of each class is."""

    def __init__(self, features: Table, classes: Ints, groups: Ints) -> None:
        rows, self._starts = by_class(np.column_stack([features, groups]), classes)
        self._samples, self._groups = rows[:, :-1], rows[:, -1]

    def distances(self, features: Table, groups: Ints, other_group: float = np.inf) -> Table:
        """The squared distance to each class. A sample of another group adds `other_group`."""
        table = squared_distances(features, self._samples)
        table += np.where(groups[:, None] == self._groups, 0, other_group)
        return np.asarray(np.minimum.reduceat(table, self._starts, axis=1))


class ProbabilisticNetwork:
    """A probabilistic neural network (PNN), with a Gaussian kernel on each sample."""

    def __init__(self, features: Table, classes: Ints, spread: float) -> None:
        self._samples, self._starts = by_class(features, classes)
        self._counts = np.bincount(classes)
        self._spread = spread

    def log_activations(self, features: Table) -> Table:
        """The log activation of each class's unit: 0 if the input equals all its samples."""
        exponents = squared_distances(features, self._samples) / (-2 * self._spread**2)
        peaks = np.maximum.reduceat(exponents, self._starts, axis=1)
        exponents -= np.repeat(peaks, self._counts, axis=1)
        kernels = np.exp(np.maximum(exponents, -30), dtype=np.float32)
        sums = np.add.reduceat(kernels, self._starts, axis=1)
        return np.asarray(peaks + np.log(sums / self._counts))

    def classify(self, features: Table, least_activation: float = 0.0) -> Ints:
        """Choose the most active class. The number after the last class means a reject."""
        activations = self.log_activations(features)
        accepted = np.exp(activations.max(axis=1)) >= least_activation
        return np.where(accepted, activations.argmax(axis=1), len(self._counts))


class Perceptron:
    """A network with one hidden layer of sigmoids, from 0 to 1, or from -1 to 1 if bipolar."""

    def __init__(self, sizes: tuple[int, int, int], bipolar: bool, seed: int = 0) -> None:
        self._rng = np.random.default_rng(seed)
        self._low = -1.0 if bipolar else 0.0
        inputs, hidden, outputs = sizes
        self.weights: list[Floats] = []
        for before, after in ((inputs, hidden), (hidden, outputs)):
            self.weights.append(
                self._rng.standard_normal((before, after), np.float32) / before**0.5
            )
            self.weights.append(np.zeros(after, np.float32))
        # Most outputs should be off. Left to learn that, the hidden units saturate and stay so.
        self.weights[-1] -= np.float32(np.log(outputs))

    def outputs(self, features: Table) -> Floats:
        return self._squash(self._forward(features)[2])

    def log_probabilities(self, features: Table) -> Floats:
        """The log probability of each class, for a network trained by `fit_likelihood`."""
        return _log_softmax(self._forward(features)[2])

    def targets(self, classes: Ints) -> Floats:
        wanted = classes[:, None] == np.arange(len(self.weights[-1]))
        return np.where(wanted, 1, self._low).astype(np.float32)

    def fit_squares(self, batches: Batches, steps: int, rate: float, momentum: float) -> None:
        """Train as the papers do: gradient descent on the squared error, with momentum."""
        moves = [np.zeros_like(weight) for weight in self.weights]
        for _ in range(steps):
            features, classes = batches(self._rng)
            inputs, hidden, sums = self._forward(features)
            outputs = self._squash(sums)
            errors = (outputs - self.targets(classes)) * self._slope(outputs)
            slopes = self._backward(inputs, hidden, errors)
            for weight, move, slope in zip(self.weights, moves, slopes, strict=True):
                move *= momentum
                move -= rate * slope
                weight += move

    def fit_likelihood(self, batches: Batches, steps: int, rate: float) -> None:
        """Train with cross-entropy and Adam, which is fast enough for a user to wait for."""
        means = [np.zeros_like(weight) for weight in self.weights]
        squares = [np.zeros_like(weight) for weight in self.weights]
        for step in range(steps):
            features, classes = batches(self._rng)
            inputs, hidden, sums = self._forward(features)
            errors = np.exp(np.maximum(_log_softmax(sums), -30))
            errors[np.arange(len(classes)), classes] -= 1
            slopes = self._backward(inputs, hidden, errors)
            for weight, mean, square, slope in zip(
                self.weights, means, squares, slopes, strict=True
            ):
                mean += 0.1 * (slope - mean)
                square += 0.01 * (slope * slope - square)
                weight -= rate * (1 - step / steps) * mean / (np.sqrt(square) + 1e-6)

    def _forward(self, features: Table) -> tuple[Floats, Floats, Floats]:
        first, first_bias, second, second_bias = self.weights
        inputs = features.astype(np.float32)
        hidden = self._squash(inputs @ first + first_bias)
        return inputs, hidden, hidden @ second + second_bias

    def _backward(self, inputs: Floats, hidden: Floats, errors: Floats) -> list[Floats]:
        inner = errors @ self.weights[2].T * self._slope(hidden)
        return [inputs.T @ inner, inner.sum(axis=0), hidden.T @ errors, errors.sum(axis=0)]

    def _squash(self, sums: Floats) -> Floats:
        bipolar = np.tanh(sums / 2)
        return np.asarray(bipolar if self._low else (bipolar + 1) / 2, np.float32)

    def _slope(self, values: Floats) -> Floats:
        return np.asarray((values - self._low) * (1 - values) / (1 - self._low), np.float32)


def _log_softmax(sums: Floats) -> Floats:
    shifted = sums - sums.max(axis=1, keepdims=True)
    totals = np.exp(np.maximum(shifted, -30)).sum(axis=1, keepdims=True)
    return np.asarray(shifted - np.log(totals), np.float32)


@dataclass(frozen=True)
class FuzzyRules:
    """Fuzzy rules, one to a row. Each set is 1 over its range, with Gaussian shoulders."""

    lows: Table
    highs: Table
    shoulders: Table

    @classmethod
    def learn(
        cls, features: Table, rules: Ints, shoulders: Table, trim: float = 0.0
    ) -> "FuzzyRules":
        """Fit each rule to the range of its samples, less the share `trim` at either end."""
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
        """How strongly each rule fires, with the product for "and", so all features count."""
        return np.asarray(self._log_memberships(features).sum(axis=0), float)

    def _log_memberships(self, features: Table) -> Floats:
        """The log membership of each input in each set, as features × inputs × rules."""
        values, middles, halves = (
            np.ascontiguousarray((table / self.shoulders).T, np.float32)
            for table in (features, (self.lows + self.highs) / 2, (self.highs - self.lows) / 2)
        )
        outside = np.abs(values[:, :, None] - middles[:, None])
        outside -= halves[:, None]
        np.maximum(outside, 0, out=outside)
        return np.asarray(-0.5 * outside * outside, np.float32)
