"""Composes pages of one to four columns from real lines, with a truth for every line."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from tests.support import DATA

HEIGHT = 56  # Of a line of body text, in pixels.
MARGIN = 130


@dataclass
class RealLine:
    image: np.ndarray
    text: str


@dataclass
class Sample:
    image: np.ndarray
    description: str = ""
    pictures: int = 0
    lines: list = field(default_factory=list)  # In reading order, as they were pasted.
    tracks: list = field(default_factory=list)  # For each line, three points along its middle.


def line_sets(split):
    """The lines of each book. The other sets have verse, or slices of other lines."""
    names = ["yaqubi"] if split == "dev" else ["adab", "buldan", "dhahabi", "kamil"]
    books = [DATA / "lines" / split / name for name in names]
    return [sorted(book.glob("*.png")) for book in books]


class Composer:
    def __init__(self, rng, paths):
        self.rng, self.paths = rng, paths
        shapes = np.array([self._load(path).shape for path in paths[:: len(paths) // 25]])
        self.scale = HEIGHT / np.median(shapes[:, 0])
        self.column = round(np.percentile(shapes[:, 1], 80) * self.scale)

    @staticmethod
    def _load(path):
        image = cv2.imdecode(np.fromfile(path, np.uint8), cv2.IMREAD_GRAYSCALE)
        left, top, width, height = cv2.boundingRect((image < 128).view(np.uint8))
        return image[top : top + height, left : left + width]

    def line(self, scale=1.0, shortest=0.0, longest=1.0):
        """A random line whose length, in columns, lies in the range."""
        for _ in range(2000):
            path = self.paths[self.rng.integers(len(self.paths))]
            image, factor = self._load(path), self.scale * scale
            share = image.shape[1] * factor / self.column
            if shortest <= share <= longest and len(image) * self.scale < 1.35 * HEIGHT:
                text = path.with_suffix(".gt.txt").read_text(encoding="utf-8").strip()
                small = cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
                return RealLine(small, text)
        raise ValueError("No line has that length.")


def compose(seed, sets):
    rng = np.random.default_rng(seed)
    composer = Composer(rng, sets[rng.integers(len(sets))])
    columns, column = seed % 4 + 1, composer.column
    gutter, pitch = round(HEIGHT * rng.uniform(0.7, 1.8)), round(HEIGHT * rng.uniform(1.1, 1.5))
    rows = int(rng.integers(10, 17)) + (8 if columns == 1 else 0)
    width = columns * column + (columns - 1) * gutter + 2 * MARGIN
    sample = Sample(np.full(((rows + 14) * pitch + 2 * MARGIN, width), 255, np.uint8))
    y, features = MARGIN, [f"{columns} columns"]

    if rng.random() < 0.7:
        heading = composer.line(rng.uniform(1.3, 1.9), 0.2, min(columns * 0.8, 2))
        _paste(sample, heading, (width + heading.image.shape[1]) // 2, y + HEIGHT)
        y += 2 * HEIGHT + pitch
        features.append("heading")
    pictured = rng.integers(columns) if rng.random() < 0.5 else None
    ruled = rng.random() < 0.25
    for number in range(columns):
        right = width - MARGIN - number * (column + gutter)
        drift = int(rng.integers(pitch // 2)) * (seed % 3 == 0)
        row, picture_row = 0, rng.integers(rows - 5) if number == pictured else None
        while row < rows:
            top = y + drift + row * pitch
            if row == picture_row:
                picture = _picture(rng, column * 4 // 5, 4 * pitch)
                left = right - column * 9 // 10
                place = sample.image[top + pitch // 2 :, left:]
                place[: picture.shape[0], : picture.shape[1]] = picture
                sample.pictures, row = 1, row + 5
            else:
                _paste(sample, composer.line(shortest=0.1), right, top + pitch // 2)
                row += 1
        if ruled and number:
            x = right + gutter // 2
            sample.image[y : y + rows * pitch, x - 1 : x + 1] = 0
    y += (rows + 1) * pitch
    if rng.random() < 0.6:
        sample.image[y : y + 2, width - MARGIN - column // 3 : width - MARGIN] = 0
        for _ in range(rng.integers(1, 4)):
            y += round(0.8 * pitch)
            _paste(sample, composer.line(0.75, shortest=0.2), width - MARGIN, y)
        features.append("footnotes")
    sample.image = sample.image[: y + pitch + MARGIN]
    angle, sag = rng.uniform(-4, 4), rng.uniform(0, 0.5) * HEIGHT * (rng.random() < 0.6)
    _distort(sample, angle, sag)
    sample.description = ", ".join([*features, f"skew {angle:.1f}°, warp {sag:.0f} px"])
    return sample


def _paste(sample, line, right, middle):
    """Lines are set by their densest row, as type is set on its baseline."""
    height, width = line.image.shape
    darkness = cv2.blur((255.0 - line.image).sum(axis=1)[:, None], (1, 7))
    top = middle - int(darkness.argmax())
    place = sample.image[top : top + height, right - width : right]
    np.minimum(place, line.image, out=place)
    sample.lines.append(RealLine(np.pad(line.image, 4, constant_values=255), line.text))
    inked = np.flatnonzero(
        (line.image[max(middle - top - 3, 0) : middle - top + 3] < 128).any(axis=0)
    )
    xs = right - width + inked[0] + np.ptp(inked) * np.array([0.1, 0.5, 0.9])
    sample.tracks.append(np.stack([xs, np.full(3, middle - 2.0)], axis=1))


def _picture(rng, width, height):
    """A photograph, the same in halftone, or a line drawing."""
    tones = cv2.resize(rng.random((6, 12)), (width, height), interpolation=cv2.INTER_CUBIC)
    tones += 0.25 * cv2.resize(rng.random((30, 60)), (width, height)) - 0.2
    kind = rng.integers(3)
    if kind == 0:
        return np.clip(tones * 230, 0, 255).astype(np.uint8)
    if kind == 1:
        y, x = np.indices(tones.shape)
        return np.uint8(255) * (tones > 0.5 + (np.sin(x * 0.9) + np.sin(y * 0.9)) / 4)
    drawing = np.full((height, width), 255, np.uint8)
    points = rng.integers(0, (width, height), (14, 2)).astype(np.int32)
    cv2.polylines(drawing, [points], isClosed=True, color=0, thickness=3)
    for x, y in points[:5].tolist():
        cv2.circle(drawing, (x, y), int(rng.integers(10, 60)), 0, 3)
    return drawing


def _distort(sample, angle, sag):
    """Bend the lines as a bound page does, then skew the page."""
    height, width = sample.image.shape
    period = min(width, 2400)

    def bend(x):
        return sag * np.sin(np.pi * x / period)

    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    bent = cv2.remap(sample.image, x, y - bend(x[:1]), cv2.INTER_LINEAR, borderValue=255)
    room = round(abs(np.sin(np.radians(angle))) * max(width, height) / 2)
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    turn[:, 2] += room
    size = width + 2 * room, height + 2 * room
    sample.image = cv2.warpAffine(bent, turn, size, borderValue=255)
    for points in sample.tracks:
        points[:, 1] += bend(points[:, 0])
        points[:] = points @ turn[:, :2].T + turn[:, 2]
