"""Moments up to the third order, and Hu's invariants of them.

Arrays of moments end in the ten values of `ORDERS`, so any number of shapes is done at once.
"""

from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.glyph.segmentation.normaliser import correct_slant, thin, to_square
from mirqam.core.image import Floats, Grey

ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3))
HU_NAMES = tuple(f"φ{number}" for number in range(1, 8))
SIGN_NAMES = ("s1", "s2", "s3", "s4")
CENTRAL_NAMES = tuple(f"η{p}{q}" for p, q in ORDERS[3:])

_P, _Q = np.array(ORDERS).T
_ROOTS = 1 / np.array([1, 2, 2, 2, 4, 3, 4])


def column_moments(ink: Grey | Floats) -> Table:
    """Each column's part of the raw moments. Those of any run of columns are their sum."""
    height, width = ink.shape[-2:]
    down = ink.swapaxes(-1, -2) @ np.arange(height, dtype=float)[:, None] ** _Q
    return np.asarray(down * np.arange(width, dtype=float)[:, None] ** _P)


def raw_moments(ink: Grey | Floats) -> Table:
    return np.asarray(column_moments(ink).sum(axis=-2))


def central_moments(raw: Table) -> Table:
    """The seven central moments of the second and third order, free of position and size."""
    area = np.maximum(raw[..., 0], 1)
    _, x, y, xx, xy, yy, xxx, xxy, xyy, yyy = np.moveaxis(raw, -1, 0) / area
    second = np.array([xx - x * x, xy - x * y, yy - y * y]) / area
    third = [
        xxx - 3 * x * xx + 2 * x * x * x,
        xxy - 2 * x * xy - y * xx + 2 * x * x * y,
        xyy - 2 * y * xy - x * yy + 2 * y * y * x,
        yyy - 3 * y * yy + 2 * y * y * y,
    ]
    return np.moveaxis(np.concatenate([second, np.array(third) / area**1.5]), 0, -1)


def hu_moments(central: Table) -> Table:
    n20, n11, n02, n30, n21, n12, n03 = np.moveaxis(central, -1, 0)
    a, b, c, d = n30 - 3 * n12, 3 * n21 - n03, n30 + n12, n21 + n03
    e, f = c * (c * c - 3 * d * d), d * (3 * c * c - d * d)
    invariants = [
        n20 + n02,
        (n20 - n02) ** 2 + 4 * n11 * n11,
        a * a + b * b,
        c * c + d * d,
        a * e + b * f,
        (n20 - n02) * (c * c - d * d) + 4 * n11 * c * d,
        b * e - a * f,
    ]
    return np.moveaxis(np.array(invariants), 0, -1)


def rooted(hu: Table) -> Table:
    """Each invariant's root by its degree, which brings the seven to one scale."""
    return np.asarray(np.sign(hu) * np.abs(hu) ** _ROOTS)


def proportions(central: Table) -> Table:
    """Central moments in units of the shape's own radius, so that a heavier pen changes little."""
    radius = np.sqrt(central[..., :1] + central[..., 2:3] + 1e-6)
    return np.concatenate([central[..., :3] / radius**2, central[..., 3:] / radius**3], axis=-1)


def skeleton_moments(inks: Sequence[Grey]) -> Table:
    """Al-Obaidi and Ibrahim's features: Hu's moments of each thinned, scaled, upright glyph."""
    squares = np.stack([to_square(thin(ink)) for ink in inks])
    return hu_moments(central_moments(raw_moments(correct_slant(squares))))


def accumulative_features(central: Table) -> Table:
    """El-Dabi, Ramsis and Kamel's eleven: seven invariants, and four signs for the orientation."""
    hu = hu_moments(central)
    sizes = rooted(hu)
    sizes[..., 6] = np.abs(sizes[..., 6])
    # The second sign is of φ7 with the axes swapped, which is a reflection and so negates it.
    skews = np.stack([hu[..., 6], -hu[..., 6], central[..., 3], central[..., 6]], axis=-1)
    return np.concatenate([sizes, np.sign(skews)], axis=-1)
