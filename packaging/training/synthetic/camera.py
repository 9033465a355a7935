"""What a scanner, a phone or a screenshot makes of a composed page."""

from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.image import Floats, Pixels
from training.synthetic.damage import noise, to_bytes


class Warp(NamedTuple):
    """For each pixel of the picture, the place on the canvas that it shows."""

    x: Floats
    y: Floats

    def of_pixels(self, pixels: Pixels) -> Pixels:
        bent = cv2.remap(pixels, *self, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        return np.asarray(bent, np.uint8)

    def of_labels(self, labels: np.ndarray) -> np.ndarray:
        return np.asarray(cv2.remap(labels, *self, cv2.INTER_NEAREST))


def bend(width: int, height: int, size: float, rng: Random) -> Warp:
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    if rng.random() < 0.45:
        return Warp(x, y)
    slope = rng.gauss(0, rng.choice([0.01, 0.01, 0.02, 0.02, 0.04, 0.04, 0.08, 0.18]))
    bent = Warp(x + slope * (y - height / 2), y - slope * (x - width / 2))
    if rng.random() < 0.15:  # Seen from one side, upright strokes lean.
        bent.x[:] += rng.gauss(0, 0.12) * (y - height / 2)
    if rng.random() < 0.3:
        curl = np.sin(x[:1] / (size * rng.uniform(5, 14)) + rng.uniform(0, 7))
        bent.y[:] += curl * size * rng.uniform(0, 0.45)
    return bent


def capture(pixels: Pixels, size: float, rng: Random) -> Pixels:
    """Degrade the picture. `size`, the usual height of a line, limits the blur."""
    kind = rng.random()
    if kind < 0.3:
        return pixels
    if kind < 0.4:
        return _compressed(pixels, rng)
    soft = cv2.GaussianBlur(pixels, (0, 0), 0.3 + size * rng.uniform(0, 0.04))
    grey = cv2.cvtColor(soft, cv2.COLOR_RGB2GRAY)
    if kind < 0.5 and size > 12 and np.median(grey[::4, ::4]) > 235:
        rough = grey + noise(grey, rng, 1) * rng.uniform(0, 14) - rng.uniform(140, 200)
        return _specked(
            np.repeat(to_bytes(128 + rough * rng.choice([3, 20]))[..., None], 3, 2), rng
        )
    if kind < 0.62:
        soft = cv2.cvtColor(grey, cv2.COLOR_GRAY2RGB)
    return _compressed(_lit(_specked(to_bytes(soft), rng), rng), rng)


def in_dots(pixels: Pixels, size: float, rng: Random) -> Pixels:
    """Print a page of dark ink again with a matrix of pins."""
    pitch, paper = max(1.5, size / rng.uniform(10, 22)), int(pixels.max())
    ink = paper - cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    grid = cv2.resize(ink, None, fx=1 / pitch, fy=1 / pitch, interpolation=cv2.INTER_AREA)
    rows, columns = (np.arange(side, dtype=np.float32) / pitch for side in ink.shape)
    pins = np.pad(grid, (0, 1))[rows.astype(int)][:, columns.astype(int)]
    apart = np.hypot(rows[:, None] % 1 - 0.5, columns % 1 - 0.5)
    dots = (0.5 + pitch * (rng.uniform(0.28, 0.55) - apart)).clip(0, 1)
    struck = dots * (pins > rng.uniform(0.25, 0.45) * int(ink.max())) * rng.uniform(0.6, 1)
    return np.repeat(to_bytes(paper * (1 - struck))[..., None], 3, axis=2)


def _lit(pixels: Pixels, rng: Random) -> Pixels:
    """Make the picture faint, dim or unevenly lit, and grainy."""
    contrast = rng.choice([1, rng.uniform(0.6, 1), rng.uniform(0.3, 0.7)])
    brightness = rng.choice([1, rng.uniform(0.75, 1), rng.uniform(0.45, 0.9)])
    gain = brightness * (1 + noise(pixels, rng, rng.choice([40, 120, 300])) * rng.uniform(0, 0.09))
    coarseness, strength = rng.choice([(1, 7), (2, 7), (3, 7)] * 2 + [(1, 28)])
    grain = noise(pixels, rng, coarseness) * rng.uniform(0, strength) * contrast * brightness
    tint = np.diag([contrast * rng.uniform(0.92, 1) for _ in "rgb"])
    faint = cv2.transform(pixels, np.column_stack([tint, [255 * (1 - contrast)] * 3]))
    planes = [cv2.convertScaleAbs(plane * gain + grain) for plane in cv2.split(faint)]
    return np.asarray(cv2.merge(planes), np.uint8)


def _specked(pixels: Pixels, rng: Random) -> Pixels:
    height, width = pixels.shape[:2]
    if rng.random() < 0.06:  # Salt and pepper.
        chance, share = np.random.default_rng(rng.getrandbits(32)), rng.uniform(0, 0.012)
        for tone in 0, 255:
            pixels[chance.random((height, width), np.float32) < share] = tone
    for _ in range(rng.choice([0, 0, 1, 3, 12]) * width * height // 15_000):
        centre, axes = (
            (rng.randrange(width), rng.randrange(height)),
            rng.choices([0, 0, 1, 1, 2], k=2),
        )
        cv2.ellipse(
            pixels, centre, axes, rng.uniform(0, 180), 0, 360, (rng.randint(0, 160),) * 3, -1
        )
    return pixels


def _compressed(pixels: Pixels, rng: Random) -> Pixels:
    _, jpeg = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(30, 95)])
    return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_COLOR), np.uint8)
