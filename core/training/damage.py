"""What printing, age, scanners and cameras do to a line. Images here are dark ink on white."""

from random import Random

import cv2
import numpy as np

from mirqam.core.image import Floats, Grey


def wear(line: Grey, rng: Random, strength: float = 1.0) -> Grey:
    """Spread or starve the ink unevenly, and roughen its edges, as metal type does."""
    blurred = cv2.GaussianBlur(line.astype(np.float32), (0, 0), rng.uniform(0.6, 1.3))
    edge = blurred + _noise(line, rng, 2) * rng.uniform(0, 20) * strength
    edge += _noise(line, rng, rng.randint(5, 25)) * rng.uniform(0, 22) * strength
    level = 140 + rng.uniform(-28, 55) * strength
    worn = (edge - level) * rng.choice([3, 6, 40]) + 128
    return _grey(np.where(blurred > 250, 255, worn))


def warp(line: Grey, rng: Random) -> Grey:
    """Slant the line, let its baseline wander, and bend each letter a little."""
    line = np.pad(line, 6, constant_values=255)
    height, width = line.shape
    rows = np.arange(height, dtype=np.float32)[:, None]
    columns = np.arange(width, dtype=np.float32)[None, :]
    wave = np.sin(columns / rng.uniform(120, 700) + rng.uniform(0, 7)) * rng.uniform(0, 2.5)
    bend = rng.uniform(0, 1.1)
    x = columns + (rows - height / 2) * rng.gauss(0, 0.06) + _noise(line, rng, 14) * bend
    y = rows + wave + _noise(line, rng, 14) * bend
    return _grey(cv2.remap(line, x, y, cv2.INTER_LINEAR, borderValue=(255,)))


def add_specks(line: Grey, rng: Random) -> Grey:
    line = line.copy()
    height, width = line.shape
    for _ in range(rng.randint(1, 2 + width // 40)):
        x, y = rng.randrange(width), rng.randrange(height)
        line[y : y + rng.randint(1, 3), x : x + rng.randint(1, 3)] = rng.choice([0, 0, 255])
    return line


def add_neighbours(line: Grey, rng: Random) -> Grey:
    """Slices of the lines above and below, cut from this line's own ink."""
    rows = np.flatnonzero(line.min(axis=1) < 128)
    if len(rows) < 24:
        return line
    ink = line[rows[0] : rows[-1] + 1]
    other = np.roll(ink, rng.randrange(ink.shape[1]), axis=1)
    above, below = (rng.randint(0, len(ink) // 5) for _ in range(2))
    gap = np.full((rng.randint(0, 5), ink.shape[1]), 255, np.uint8)
    return np.vstack([other[len(ink) - above :], gap, ink, gap, other[:below]])


def underline(line: Grey, rng: Random) -> Grey:
    line = line.copy()
    row = int(line.sum(axis=1).argmin()) + rng.randint(6, 16)
    start = rng.choice([0, rng.randrange(line.shape[1])])
    line[row : row + rng.randint(1, 3), start:] = 0
    return line


def photograph(line: Grey, rng: Random, smallest: float = 0.3) -> Grey:
    """Lower the resolution and contrast, then add shade, grain and JPEG blocks."""
    scale = rng.uniform(smallest, 0.9)
    size = max(2, round(line.shape[1] * scale)), max(2, round(line.shape[0] * scale))
    small = _grey(cv2.resize(line, size, interpolation=cv2.INTER_AREA))
    soft = cv2.GaussianBlur(small.astype(np.float32), (0, 0), rng.uniform(0.2, 0.3 + 1.2 * scale))
    ink, paper = rng.uniform(0, 90), rng.uniform(170, 255)
    shot = ink + soft * (paper - ink) / 255
    shot += _noise(small, rng, 1) * rng.uniform(0, 7) + _noise(small, rng, 60) * rng.uniform(0, 7)
    _, jpeg = cv2.imencode(".jpg", _grey(shot), [cv2.IMWRITE_JPEG_QUALITY, rng.randint(30, 95)])
    return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE), np.uint8)


def fax(line: Grey, rng: Random) -> Grey:
    """Black and white at a low resolution."""
    scale = rng.uniform(0.55, 0.9)
    small = cv2.resize(line, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    return _grey(255 * (small > rng.uniform(130, 185)))


def _noise(like: Grey, rng: Random, grain: int) -> Floats:
    """Smooth unit noise with blobs about `grain` pixels wide."""
    height, width = like.shape
    shape = height // grain + 2, width // grain + 2
    coarse = np.random.default_rng(rng.getrandbits(32)).standard_normal(shape, np.float32)
    return np.asarray(cv2.resize(coarse, (width, height)), np.float32)


def _grey(values: cv2.typing.MatLike) -> Grey:
    return np.clip(values, 0, 255).astype(np.uint8)
