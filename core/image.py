"""The kinds of array that the stages pass to each other, and small operations on images."""

from typing import cast

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

Grey = NDArray[np.uint8]  # Height × width; 0 is black.
Pixels = NDArray[np.uint8]  # Grey, or height × width × RGB.
Floats = NDArray[np.float32]
Reals = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

ABRUPT = 0.42  # The share of a change in tone over nine pixels that a step makes in three.
MIN_CONTRAST = 12  # In grey levels, between the means of ink and paper.


def as_bytes(image: ArrayLike) -> Grey:
    """Give an array from OpenCV its true type."""
    return np.asarray(image, np.uint8)


def mask_of(flags: Flags) -> Grey:
    """Turn flags into a mask: 255 where they are true, else 0."""
    return flags.view(np.uint8) * np.uint8(255)


def to_grey(image: Pixels) -> Grey:
    return image if image.ndim == 2 else as_bytes(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY))


def shrink(image: Pixels, factor: int) -> Pixels:
    """Reduce an image to the mean of each `factor` × `factor` block. Leftover edges are dropped."""
    while factor > 1:
        step = 2 if factor % 2 == 0 else factor  # Halving is several times faster than the rest.
        height, width = (max(1, side // step) for side in image.shape[:2])
        blocks = image[: height * step, : width * step]
        image = as_bytes(cv2.resize(blocks, (width, height), interpolation=cv2.INTER_AREA))
        factor //= step
    return image


def thumbnail(image: Pixels, side: int) -> Pixels:
    """Reduce an image to about `side` pixels long, by sampling, which is faster than averaging."""
    ratio = side / max(image.shape[:2])
    if ratio >= 1:
        return image
    width, height = (max(1, round(length * ratio)) for length in image.shape[1::-1])
    return shrink(
        as_bytes(cv2.resize(image, (2 * width, 2 * height), interpolation=cv2.INTER_NEAREST)), 2
    )


def components(mask: Grey) -> tuple[Ints, Ints]:
    """Each pixel's label, and each label's left, top, width, height and area. Label 0 is empty."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    return np.asarray(labels), np.asarray(stats, np.int64)


def selected(labels: Ints, chosen: Flags) -> Grey:
    """A mask of the chosen labels, never label 0."""
    places = np.flatnonzero(labels > 0)  # Ink is sparse, so this beats looking up every pixel.
    mask = np.zeros(labels.size, np.uint8)
    mask[places] = mask_of(chosen)[labels.ravel()[places]]
    return mask.reshape(labels.shape)


def outlines(mask: Grey) -> list[Ints]:
    """The outer contour of each shape, as rows of x and y."""
    found, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)
    return [cast(Ints, outline.reshape(-1, 2)) for outline in found]


def odd(length: float) -> int:
    """The length as an odd whole number, which a kernel's side must be."""
    return max(1, int(length) | 1)


def dilated(image: Grey, width: float, height: float | None = None) -> Grey:
    return _morph(image, cv2.MORPH_DILATE, width, height)


def eroded(image: Grey, width: float, height: float | None = None) -> Grey:
    return _morph(image, cv2.MORPH_ERODE, width, height)


def closed(image: Grey, width: float, height: float | None = None) -> Grey:
    """Remove the dark shapes in which a rectangle of this size does not fit."""
    return _morph(image, cv2.MORPH_CLOSE, width, height)


def above(image: Grey, level: float) -> Grey:
    """A mask: 255 where the image exceeds `level`, else 0."""
    return as_bytes(cv2.threshold(image, level, 255, cv2.THRESH_BINARY)[1])


def below(image: Grey, level: float) -> Grey:
    """A mask: 255 where the image is at most `level`, else 0."""
    return as_bytes(cv2.threshold(image, level, 255, cv2.THRESH_BINARY_INV)[1])


def divided(image: Grey, white: Grey) -> Grey:
    """The image on a scale that reaches 255 at `white`."""
    return as_bytes(cv2.divide(image, white, scale=255))


def blurred(image: Grey, side: float) -> Grey:
    return as_bytes(cv2.blur(image, (odd(side), odd(side))))


def sharp_edges(ground: Pixels, least: float) -> Grey:
    """Mask where the tone steps by more than the share `least`. A shadow's slope is no step."""
    near, far = (_morph(ground, cv2.MORPH_GRADIENT, width, None) for width in (3, 9))
    steps = near > cv2.convertScaleAbs(ground, alpha=least, beta=3)
    steps &= near > cv2.convertScaleAbs(far, alpha=ABRUPT)
    mask = mask_of(steps)
    return mask if mask.ndim == 2 else as_bytes(mask[..., 0] | mask[..., 1] | mask[..., 2])


def _morph(image: Grey, operation: int, width: float, height: float | None) -> Grey:
    kernel = np.ones((odd(width if height is None else height), odd(width)), np.uint8)
    return as_bytes(cv2.morphologyEx(image, operation, kernel))


def histogram(grey: Grey, mask: Grey | None = None) -> Ints:
    return cv2.calcHist([grey], [0], mask, [256], [0, 256]).ravel().astype(np.int64)


def quantile(counts: Ints, share: float) -> int:
    """The grey level at or below which `share` of a histogram lies."""
    return int(np.searchsorted(counts.cumsum(), max(share * counts.sum(), 0.5)).clip(0, 255))


def histogram_threshold(grey: Grey) -> int:
    """The lightest level that is ink, by Otsu's criterion; -1 for an image of one tone."""
    return split_histogram(histogram(grey))


def split_histogram(counts: Ints) -> int:
    """The level that best parts a histogram into dark and light; -1 if it has one tone."""
    dark = counts.cumsum().astype(float)
    light = dark[-1] - dark
    sums = (counts * np.arange(256)).cumsum()
    gap = (sums[-1] - sums) / np.maximum(light, 1) - sums / np.maximum(dark, 1)
    spread = dark * light * gap**2
    # Every level in an empty valley scores the same, so take the middle of them.
    best = np.flatnonzero(spread == spread.max())
    level = int(best[len(best) // 2])
    return level if spread[level] > 0 and gap[level] >= MIN_CONTRAST else -1


def binarise(grey: Grey) -> Grey:
    """A mask of the ink in an evenly lit image: 255 for ink, and 0 for paper."""
    return below(grey, histogram_threshold(grey))


def runs(flags: ArrayLike) -> list[tuple[int, int]]:
    """The start and end of each stretch of true values."""
    framed = np.concatenate(([False], np.asarray(flags, bool), [False]))
    edges = (framed[1:] != framed[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def ranked(values: ArrayLike, share: float) -> float:
    """The value below which `share` of them lie. NumPy's quantile takes long to import."""
    flat = np.ravel(values)
    rank = min(int(share * len(flat)), len(flat) - 1)
    return float(np.partition(flat, rank)[rank])


def weighted_median(values: ArrayLike, weights: ArrayLike, share: float = 0.5) -> float:
    """The value below which `share` of the weight lies, or 0 if there are none."""
    order = np.argsort(values)
    if not len(order):
        return 0.0
    running = np.cumsum(np.asarray(weights)[order])
    return float(np.asarray(values)[order[np.searchsorted(running, share * running[-1])]])
