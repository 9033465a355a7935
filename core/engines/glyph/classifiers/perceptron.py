"""A network with one hidden layer, trained by backpropagation."""

from collections.abc import Callable

import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Floats, Ints

Batches = Callable[[np.random.Generator], tuple[Table, Ints]]


class Perceptron:
    """Its units are sigmoids from 0 to 1, or from -1 to 1 if it is bipolar."""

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
        """For a network trained by `fit_likelihood`."""
        return _log_softmax(self._forward(features)[2])

    def targets(self, classes: Ints) -> Floats:
        wanted = classes[:, None] == np.arange(len(self.weights[-1]))
        return np.where(wanted, 1, self._low).astype(np.float32)

    def fit_squares(self, batches: Batches, steps: int, rate: float, momentum: float) -> None:
        """As the papers train: down the slope of the squared error, with momentum."""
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
        """Cross-entropy and Adam, which get there in the moment that a user will wait."""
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
