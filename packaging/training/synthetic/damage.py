"""What printing, age, scanners and cameras do to a line. Images here are dark ink on white."""

from random import Random

import cv2
import numpy as np

from mirqam.core.image import Floats, Grey, runs


def wear(line: Grey, rng: Random, strength: float = 1.0) -> Grey:
    """Spread or starve the ink unevenly, and roughen its edges, as metal type does."""
    blurred = cv2.GaussianBlur(line.astype(np.float32), (0, 0), rng.uniform(0.6, 1.3))
    edge = blurred + noise(line, rng, 2) * rng.uniform(0, 20) * strength
    edge += noise(line, rng, rng.randint(5, 25)) * rng.uniform(0, 22) * strength
    level = 140 + rng.uniform(-28, 55) * strength
    worn = (edge - level) * rng.choice([3, 6, 40]) + 128
    return to_bytes(np.where(blurred > 250, 255, worn))


def warp(line: Grey, rng: Random) -> Grey:
    """Slant the line, let its baseline climb and wander, and bend each letter a little."""
    line = np.pad(line, 8, constant_values=255)
    height, width = line.shape
    rows = np.arange(height, dtype=np.float32)[:, None]
    columns = np.arange(width, dtype=np.float32)[None, :]
    wave = np.sin(columns / rng.uniform(120, 700) + rng.uniform(0, 7)) * rng.uniform(0, 2.5)
    wave += (columns / width - 0.5) * rng.choice([0, 0, rng.uniform(-9, 9)])
    bend = rng.uniform(0, 1.3)
    x = columns + (rows - height / 2) * rng.gauss(0, 0.06) + noise(line, rng, 14) * bend
    y = rows + wave + noise(line, rng, 14) * bend
    return to_bytes(cv2.remap(line, x, y, cv2.INTER_LINEAR, borderValue=(255,)))


def hollow(line: Grey, rng: Random) -> Grey:
    """Outlined letters, as on slides and in subtitles."""
    edge = np.ones((rng.choice([3, 5, 5, 7]),) * 2, np.uint8)
    return np.maximum(to_bytes(cv2.erode(line, edge)), ~line)


def drift_dots(line: Grey, rng: Random) -> Grey:
    """Shift dots and marks off their letters, as loose or worn type does."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line < 160).view(np.uint8))
    tallest = stats[1:, 3].max(initial=0)
    drifted = line.copy()
    for label, (x, y, width, height, _) in enumerate(stats.tolist()):
        if label and max(width, height) < 0.3 * tallest and rng.random() < 0.6:
            place = np.s_[max(y - 1, 0) : y + height + 1, max(x - 1, 0) : x + width + 1]
            if np.isin(labels[place], (0, label)).all():
                drifted[place] = 255
                left, top = x + round(rng.gauss(0, 0.06) * tallest), y + rng.randint(-2, 1)
                rows, columns = line[place].shape
                target = drifted[max(top, 0) :, max(left, 0) :][:rows, :columns]
                np.minimum(target, line[place][: len(target), : target.shape[1]], out=target)
    return drifted


def close_gaps(line: Grey, rng: Random) -> Grey:
    """Push the pieces of a line together until they nearly touch, as calligraphers do."""
    inked = line < 200
    edges = np.flatnonzero(np.diff(inked.any(axis=0), prepend=False, append=False))
    closed, end, apart = np.full_like(line, 255), 0, rng.uniform(1, 6)
    room = np.zeros(len(line))  # In each row, the white between the ink so far and its end.
    for left, right in edges.reshape(-1, 2).tolist():
        near = cv2.dilate(inked[:, left:right].view(np.uint8), np.ones((5, 1), np.uint8))
        before, after = (
            np.where(n.any(axis=1), n.argmax(axis=1), 99) for n in (near, near[:, ::-1])
        )
        nested = min((room + before).min(), len(line) // 8)
        start = min(max(0, round(end - nested + rng.uniform(1, 1 + apart))), left)
        target = closed[:, start : start + right - left]
        np.minimum(target, line[:, left:right], out=target)
        new_end = max(end, start + right - left)
        room, end = np.minimum(room + new_end - end, after), new_end
    return closed[:, : end + 2]


def fade_parts(line: Grey, rng: Random) -> Grey:
    """Lighten some letters or words, as a second colour of ink does."""
    faded = line.copy()
    height, width = line.shape
    for _ in range(rng.randint(1, 2 + width // 90)):
        left = rng.randrange(width)
        part = np.s_[:, left : left + round(height * rng.choice([0.15, 0.3, 0.5, 2]))]
        faded[part] = 255 - (255 - line[part]) * rng.uniform(0.35, 0.75)
    return faded


def on_a_patch(line: Grey, rng: Random) -> Grey:
    """Put a word or two on a grey ground, as a highlighted word in a pale colour comes out."""
    height = len(line)
    gaps = [(a, b) for a, b in runs(line.min(axis=0) > 160) if b - a > 0.05 * height]
    if len(gaps) < 2:
        return line
    # A short word is the easiest to lose.
    starts = rng.choices(range(len(gaps) - 1), k=rng.randint(1, 4))
    first = min(starts, key=lambda at: gaps[at + 1][0] - gaps[at][1])
    before, after = gaps[first], gaps[min(first + rng.choice([1, 1, 1, 2]), len(gaps) - 1)]
    part = np.s_[:, rng.randint(*before) : rng.randint(*after)]
    ground, contrast = rng.uniform(145, 225), rng.uniform(25, rng.choice([60, 140]))
    patched = line.copy()
    patched[part] = to_bytes(ground - (255 - line[part]) * (contrast / 255))
    if rng.random() < 0.3:  # A halftone screen.
        pitch, (y, x) = rng.randint(4, 8), np.indices(line[part].shape)
        dots = np.maximum(x % pitch, y % pitch) < pitch * rng.uniform(0.3, 0.55)
        patched[part] = np.where(dots, np.minimum(line[part], rng.randint(0, 130)), line[part])
    return patched


def add_specks(line: Grey, rng: Random) -> Grey:
    line = line.copy()
    height, width = line.shape
    for _ in range(rng.randint(1, 2 + width // 40)):
        x, y = rng.randrange(width), rng.randrange(height)
        line[y : y + rng.randint(1, 3), x : x + rng.randint(1, 3)] = rng.choice([0, 0, 255])
    return line


def stain(line: Grey, rng: Random) -> Grey:
    """Ragged spots, in drifts: what is left of foxing and show-through in black and white."""
    spots = noise(line, rng, rng.randint(2, 4)) + 0.45 * noise(line, rng, 30)
    return np.minimum(line, to_bytes(128 + 400 * (rng.uniform(2.1, 2.8) - spots)))


def add_frame(line: Grey, rng: Random) -> Grey:
    """The side of a page's frame at one end: askew, and sometimes broken."""
    height = len(line)
    side = np.full((height, rng.randint(4, 14)), 255, np.uint8)
    top, bottom = (rng.choice([0, 0, rng.randint(0, height // 3)]) for _ in range(2))
    ends = (rng.randint(0, 3), top if bottom < top else 0), (rng.randint(0, 3), height - bottom)
    cv2.line(side, *ends, (0,), rng.randint(1, 3), cv2.LINE_AA)
    return np.hstack([side, line] if rng.random() < 0.5 else [line, side[:, ::-1]])


def add_neighbours(line: Grey, rng: Random) -> Grey:
    """Slices of the lines above and below, cut from this line's own ink."""
    rows = np.flatnonzero(line.min(axis=1) < 128)
    if len(rows) < 24:
        return line
    ink = line[rows[0] : rows[-1] + 1]
    other = np.roll(ink, rng.randrange(ink.shape[1]), axis=1)
    crowded = np.pad(line, ((len(ink), len(ink)), (0, 0)), constant_values=255)
    for side in (-1, 1):
        top = len(ink) + rows[0] + side * (len(ink) + rng.randint(-len(ink) // 8, 5))
        target = crowded[max(top, 0) : top + len(ink)]
        np.minimum(target, other[len(other) - len(target) :], out=target)
    above, below = (rng.randint(0, len(ink) // 4) for _ in range(2))
    return crowded[len(ink) + rows[0] - above : len(ink) + rows[-1] + 1 + below]


def typewrite(line: Grey, rng: Random) -> Grey:
    """Strike each letter with its own force and a little off the line, through a woven ribbon."""
    pitch, typed = rng.randint(18, 28), np.empty_like(line)
    for left in range(0, line.shape[1], pitch):
        cell = 255 - np.roll(line[:, left : left + pitch], round(rng.gauss(0, 0.9)), axis=0)
        cell[:, : rng.choice([0, 0, 1, 2])] //= 4
        typed[:, left : left + pitch] = 255 - cell * rng.uniform(0.6, 1)
    weave = 1 - rng.uniform(0, 0.3) * np.abs(noise(line, rng, rng.randint(1, 2)))
    return to_bytes(255 - (255 - typed) * weave)


def thermal(line: Grey, rng: Random) -> Grey:
    """A till's receipt: coarse, with the streaks of dead dots, and fading in patches."""
    ink = 255 - fax(line, rng).astype(np.float32)
    for _ in range(rng.randint(0, 1 + ink.shape[1] // 30)):
        ink[:, rng.randrange(ink.shape[1])] *= rng.uniform(0, 0.5)
    ink[:: rng.randint(2, 9)] *= rng.uniform(0.4, 1)
    ink *= (0.75 + 0.18 * noise(ink, rng, rng.choice([1, 6, 40]))).clip(0.25, 1)
    return to_bytes(cv2.GaussianBlur(255 - ink, (0, 0), rng.uniform(0.3, 0.8)))


def dot_matrix(strip: Floats, rng: Random) -> Floats:
    """Print a strip, which is light on dark, with a column of pins."""
    height, width = strip.shape
    pitch, stamp = rng.uniform(1.5, 3.1), np.zeros((8, 8), np.uint8)
    grid = max(1, round(width / pitch / rng.choice([1.25, 1.25, 0.9]))), round(height / pitch)
    pins = cv2.resize(strip, grid, interpolation=cv2.INTER_AREA) > rng.uniform(0.25, 0.5)
    if rng.random() < 0.1:  # A broken pin.
        pins[rng.randrange(len(pins))] = False
    cv2.circle(stamp, (56, 56), rng.randint(38, 70), (255,), -1, cv2.LINE_AA, shift=4)
    dots = cv2.resize(np.kron(pins, stamp), (width, height), interpolation=cv2.INTER_AREA)
    ribbon = 1 - rng.uniform(0, 0.25) * np.abs(noise(strip, rng, rng.choice([2, 30])))
    gain = rng.uniform(1, 1.3) / 255
    return np.asarray((dots * gain * ribbon).clip(0, 1), np.float32)


def with_band(strip: Floats, rng: Random) -> Floats:
    """Add the edge of a highlight or a shaded cell to a strip's foot or head: it is no rule."""
    height, width = strip.shape
    left, banded = rng.randint(-width // 2, width - 20), strip.copy()
    columns = slice(max(left, 0), max(left, 0) + rng.randint(40, max(width, 40)))
    for rows in rng.sample([np.s_[height - rng.randint(1, 7) :], np.s_[: rng.randint(2, 10)]], 2):
        if rng.random() < 0.7:
            banded[rows, columns] = np.maximum(strip[rows, columns], rng.uniform(0.12, 0.65))
    return banded


def stamped(strip: Floats, rng: Random) -> Floats:
    """Draw a stamp across a strip: it strikes nothing out."""
    (height, width), rim = strip.shape, np.zeros(strip.shape, np.uint8)
    radius = rng.randint(height, 3 * height)
    # Half of the rims run along the line for a while.
    level = radius + rng.randint(-10, 14) if rng.random() < 0.5 else rng.randint(0, radius)
    centre = rng.randrange(width), height // 2 + level
    for inset in 0, *[rng.randint(6, 16)] * (rng.random() < 0.6):
        axes = round(1.25 * (radius - inset)), radius - inset
        cv2.ellipse(rim, centre, axes, 0, 0, 360, (255,), rng.randint(1, 3), cv2.LINE_AA)
    ink = rim * np.float32(1 / 255)
    if rng.random() < 0.5:  # Its lettering lies askew.
        turn = cv2.getRotationMatrix2D((centre[0], height / 2), rng.uniform(10, 40), 1)
        words = np.roll(strip, rng.randrange(width), axis=1)[:, :: rng.choice([1, -1])].copy()
        ink = np.maximum(ink, cv2.warpAffine(words, turn, (width, height)))
    pale = ink[:: rng.choice([1, -1])] * rng.uniform(0.3, 0.75)
    return np.asarray(np.maximum(strip, pale), np.float32)


def grainy(strip: Floats, rng: Random) -> Floats:
    """Cover a strip with the dense grain that grey paper or microfilm leaves in black and white."""
    grain = noise(strip, rng, rng.choice([1, 2, 2, 3])) + 0.25 * noise(strip, rng, 60)
    specks = ((grain - rng.uniform(0.45, 1.3)) * 3).clip(0, 1)
    return np.asarray(np.maximum(strip, specks), np.float32)


def photograph(line: Grey, rng: Random, smallest: float = 0.3) -> Grey:
    """Lower the resolution and contrast, then add shade, grain and JPEG blocks."""
    scale = rng.uniform(smallest, 0.9)
    size = max(2, round(line.shape[1] * scale)), max(2, round(line.shape[0] * scale))
    small = to_bytes(cv2.resize(line, size, interpolation=cv2.INTER_AREA))
    soft = cv2.GaussianBlur(small.astype(np.float32), (0, 0), rng.uniform(0.2, 0.3 + 1.2 * scale))
    ink, paper = rng.uniform(0, 90), rng.uniform(170, 255)
    shot = ink + soft * (paper - ink) / 255
    shot += noise(small, rng, 1) * rng.uniform(0, 7) + noise(small, rng, 60) * rng.uniform(0, 7)
    _, jpeg = cv2.imencode(".jpg", to_bytes(shot), [cv2.IMWRITE_JPEG_QUALITY, rng.randint(30, 95)])
    return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE), np.uint8)


def fax(line: Grey, rng: Random) -> Grey:
    """Black and white at a low resolution."""
    scale = rng.uniform(0.55, 0.9)
    small = cv2.resize(line, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    return to_bytes(255 * (small > rng.uniform(130, 185)))


def noise(like: cv2.typing.MatLike, rng: Random, grain: int) -> Floats:
    """Smooth unit noise with blobs about `grain` pixels wide."""
    height, width = like.shape[:2]
    shape = height // grain + 2, width // grain + 2
    coarse = np.random.default_rng(rng.getrandbits(32)).standard_normal(shape, np.float32)
    return np.asarray(cv2.resize(coarse, (width, height)), np.float32)


def to_bytes(values: cv2.typing.MatLike) -> Grey:
    return np.clip(values, 0, 255).astype(np.uint8, copy=False)
