"""Maps the network's frame features to unit vectors, so that like shapes have a high cosine."""

from functools import cache

import numpy as np

from mirqam import resources
from mirqam.core.image import Floats

PROJECTION_PATH = resources.ROOT / "models" / "projection.npy"
DIMENSIONS = 96


def project(features: Floats) -> Floats:
    table = _projection()
    vectors = features @ table[1:] - table[0]
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9), np.float32)


def fit_projection(features: Floats) -> Floats:
    """Fit the projection: a row for the projected mean, and then the main directions.

    They are whitened half way: fully, noise would count as much as shape.
    """
    variances, directions = np.linalg.eigh(np.cov(features.T))
    basis = (directions * (variances + 0.05 * variances.mean()) ** -0.25)[:, -DIMENSIONS:]
    return np.vstack([features.mean(axis=0) @ basis, basis]).astype(np.float32)


@cache
def _projection() -> Floats:
    return np.asarray(np.load(PROJECTION_PATH), np.float32)
