import numpy as np
import pytest

from mirqam.core.engines.glyph.classifiers import (
    FuzzyRules,
    LinearDiscriminant,
    NearestNeighbour,
    Perceptron,
    ProbabilisticNetwork,
)

CORNERS = np.array([[-1.0, -1], [-1, 1], [1, 1], [1, -1]])
CROSSED = np.array([0, 1, 0, 1])


def test_an_activation_is_the_mean_of_its_kernels():
    network = ProbabilisticNetwork(CORNERS, CROSSED, spread=2)
    expected = [(1 + np.exp(-1)) / 2, np.exp(-0.5)]
    np.testing.assert_allclose(np.exp(network.log_activations(CORNERS[:1]))[0], expected, 1e-6)


def test_a_far_input_goes_to_the_reject_unit():
    network = ProbabilisticNetwork(CORNERS, CROSSED, spread=0.5)
    assert network.classify(np.array([[-1, 0.9], [9, 9]]), 0.01).tolist() == [1, 2]


def test_the_discriminant_looks_past_shared_noise():
    rng = np.random.default_rng(0)
    classes = np.arange(200) % 2
    features = rng.normal(0, 9, (200, 1)) + rng.normal(0, 0.1, (200, 2)) + np.outer(classes, [1, 0])
    assert (LinearDiscriminant(features, classes).classify(features) == classes).all()


def test_the_neighbour_is_sought_in_the_same_group():
    neighbours = NearestNeighbour(CORNERS, np.arange(4), groups=np.array([0, 1, 1, 1]))
    distances = neighbours.distances(np.array([[-1, -0.9]] * 2), np.array([0, 1]))
    assert distances.argmin(axis=1).tolist() == [0, 1]


def test_a_rule_is_as_strong_as_its_weakest_clause():
    rules = FuzzyRules.learn(CORNERS, np.zeros(4, int), shoulders=np.ones(2))
    inputs = np.array([[0.5, -1], [2, 3]])
    assert rules.log_strengths(inputs).ravel().tolist() == [0, -2]
    assert rules.log_products(inputs).ravel().tolist() == [0, -2.5]


@pytest.mark.parametrize("bipolar", [False, True])
def test_the_network_learns_what_no_line_parts(bipolar):
    squares, likelihood = (Perceptron((2, 10, 2), bipolar) for _ in range(2))
    squares.fit_squares(lambda rng: (CORNERS, CROSSED), 800, rate=0.5, momentum=0.9)
    likelihood.fit_likelihood(lambda rng: (CORNERS, CROSSED), 200, rate=0.1)
    np.testing.assert_allclose(squares.outputs(CORNERS), squares.targets(CROSSED), atol=0.1)
    assert np.exp(likelihood.log_probabilities(CORNERS))[range(4), CROSSED].min() > 0.9
