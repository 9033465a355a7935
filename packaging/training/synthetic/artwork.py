"""All that is on a page and is not text: colours, photographs, patterns, icons and codes."""

from functools import cache
from importlib.resources import files
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw

from mirqam.core.image import Grey, Pixels
from training.synthetic import fonts
from training.synthetic.canvas import Colour
from training.synthetic.damage import noise, to_bytes

# Those that come with scikit-image and have no writing in them.
PHOTOGRAPHS = (
    "astronaut.png", "brick.png", "camera.png", "chelsea.png", "coffee.png", "coins.png",
    "grass.png", "gravel.png", "hubble_deep_field.jpg", "ihc.png", "motorcycle_left.png",
    "rocket.jpg",
)  # fmt: skip
ORNAMENTS = "❀❁❂❃❄❅❆❇❈❉❋✿✾✽✼✻✺✹✸✶✵✴✳✲✰✪✦✥✤❦❧☙♠♣♥◈◇▲▼★☸⚜"


def lightness(colour: Colour) -> float:
    return 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2]


def any_colour(rng: Random) -> Colour:
    if rng.random() < 0.3:
        return grey(rng.randint(0, 255))
    red, green, blue = (
        rng.choice([rng.randint(0, 255), rng.randint(0, 255), 0, 255]) for _ in "rgb"
    )
    return red, green, blue


def grey(level: int) -> Colour:
    return level, level, level


def mixed(first: Colour, second: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(first, second, strict=True))
    return red, green, blue


def panel_colour(rng: Random) -> Colour:
    return mixed(any_colour(rng), grey(rng.choice([255, 255, 0])), rng.choice([0, 0.4, 0.7, 0.85]))


def ink_for(ground: Colour, rng: Random, plain_share: float = 0.65) -> Colour:
    """A colour that can be read on the ground."""
    if rng.random() < plain_share:
        return grey(rng.randint(0, 50) if lightness(ground) > 120 else rng.randint(225, 255))
    while abs(lightness(colour := any_colour(rng)) - lightness(ground)) < 55:
        if np.linalg.norm(np.subtract(colour, ground)) > 130 and rng.random() < 0.5:
            break  # Its hue alone sets it off.
    return colour


def of_one_tone(rng: Random) -> tuple[Colour, Colour]:
    """Two colours that differ plainly, but would be the same in grey."""
    while True:
        first, second = any_colour(rng), any_colour(rng)
        alike = abs(lightness(first) - lightness(second)) < 15
        if alike and np.linalg.norm(np.subtract(first, second)) > 100:
            return first, second


def photograph(width: int, height: int, rng: Random) -> Pixels:
    if rng.random() < 0.25:
        return _heap_of_shapes(width, height, rng)
    source = rng.choice(_photographs())
    scale = min(len(source) / max(width, height), rng.uniform(0.3, 3))
    rows, columns = (max(1, int(side * scale)) for side in (height, width))
    columns = min(columns, source.shape[1])
    top, left = rng.randint(0, len(source) - rows), rng.randint(0, source.shape[1] - columns)
    part = cv2.resize(source[top : top + rows, left : left + columns], (width, height))
    channels = rng.choice([[0, 1, 2], [0, 1, 2], [1, 1, 1], rng.sample(range(3), 3)])
    return np.ascontiguousarray(part[:: rng.choice([1, -1]), :, channels], np.uint8)


def halftone(width: int, height: int, rng: Random) -> Pixels:
    tone = photograph(width, height, rng)[..., 1]
    x, y = np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32)[:, None]
    pitch, slant = 6.28 / rng.uniform(2.5, 9), rng.choice([0, 1])
    screen = 128 + 60 * (np.sin((x + slant * y) * pitch) + np.sin((y - slant * x) * pitch))
    return np.repeat(to_bytes(128 + 6 * (tone - screen))[..., None], 3, axis=2)


def bar_code(width: int, height: int, rng: Random) -> Grey:
    """A bar code, or a square code."""
    module = rng.uniform(1.5, 9)
    shape = rng.choice([1, *[max(2, round(height / module))] * 3]), max(2, round(width / module))
    bits = (np.random.default_rng(rng.getrandbits(32)).random(shape) < 0.5).view(np.uint8) * 255
    for corner in [(3, 3), (shape[1] - 4, 3), (3, shape[0] - 4)] if shape[0] > 14 else []:
        for reach, value in [(4, 0), (3, 255), (2, 0), (1, 255)]:
            x, y = corner
            cv2.rectangle(bits, (x - reach, y - reach), (x + reach, y + reach), (value,), -1)
    return to_bytes(cv2.resize(bits, (width, height), interpolation=cv2.INTER_NEAREST))


def pattern(width: int, height: int, rng: Random) -> Grey:
    """Stripes, waves, a mesh, a gradient or clouds, to be laid faintly under text."""
    x, y = np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32)[:, None]
    kind = rng.choice(["stripes", "stripes", "waves", "mesh", "gradient", "gradient", "clouds"])
    if kind == "clouds":
        return to_bytes(128 + 70 * noise(x + y, rng, rng.choice([2, 4, 12, 40])))
    if kind == "gradient":
        across = rng.choice([0, 0.5, 1])
        return to_bytes(255 * (across * x / width + (1 - across) * y / height))
    if rng.random() < 0.35:
        x, y = y, x
    pitch, slant = (
        6.28 / rng.uniform(2.3, rng.choice([6, 20])),
        rng.choice([0, 0, 1, rng.uniform(-1, 1)]),
    )
    sway = np.sin(x / rng.uniform(5, 25)) * rng.uniform(2, 10) * (kind != "stripes")
    wave = np.sin((y + slant * x + sway) * pitch)
    if kind == "mesh":
        wave = np.maximum(wave, np.sin((y - slant * x - sway) * pitch))
    return to_bytes(500 * (wave - rng.uniform(-0.2, 0.7)))


def lands(width: int, height: int, rng: Random) -> Pixels:
    """A map: pale areas with dark, wandering borders."""
    blank = np.zeros((height, width), np.float32)
    relief = noise(blank, rng, rng.choice([40, 80])) + 0.2 * noise(blank, rng, 8)
    relief += rng.choice([0, 0.3]) * (noise(blank, rng, 20) + 0.3 * noise(blank, rng, 4))
    areas = np.digitize(relief, sorted(rng.uniform(-1, 1) for _ in range(rng.randint(1, 3))))
    tints = [mixed(any_colour(rng), grey(255), rng.choice([0.5, 0.7, 0.7, 0.95])) for _ in range(4)]
    if rng.random() < 0.4:  # White or pale land in a blue sea.
        tints[:2] = mixed((40, 150, 230), grey(255), rng.uniform(0, 0.6)), grey(255)
    image = np.array(tints, np.uint8)[areas]
    image[1:, 1:][(areas[1:, 1:] != areas[:-1, 1:]) | (areas[1:, 1:] != areas[1:, :-1])] //= (
        rng.randint(2, 9)
    )
    return to_bytes(cv2.GaussianBlur(image, (0, 0), 0.6))


def polygon(width: int, height: int, corners: int) -> Grey:
    """A filled shape. With four corners it is a rectangle, and with many an ellipse."""
    angles = (np.arange(corners) + 0.5) * 2 * np.pi / corners
    points = 64 + (92 if corners == 4 else 64) * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    shape = cv2.fillConvexPoly(np.zeros((128, 128), np.uint8), points.astype(np.int32), (255,))
    return to_bytes(cv2.resize(shape, (width, height), interpolation=cv2.INTER_AREA))


def icon(size: int, rng: Random) -> Grey:
    signs = [sign for sign in fonts.find_faces(fonts.ICONS)[0].signs() if sign > "\uf000"]
    return _fitted(_drawn(rng.choice(signs), fonts.ICONS), size)


def ornament(size: int, rng: Random) -> Grey:
    return _fitted(_drawn(rng.choice(ORNAMENTS), "DejaVuSans.*"), size)


def scribble(width: int, height: int, rng: Random) -> Grey:
    """A signature, a crack, or the lines of a map or a chart."""
    ink = np.zeros((height, width), np.uint8)
    for _ in range(rng.randint(1, 4)):
        knots = np.array([[rng.random() * width, rng.random() * height] for _ in range(6)])
        smooth = rng.choice([cv2.INTER_CUBIC, cv2.INTER_CUBIC, cv2.INTER_LINEAR])
        curve = cv2.resize(knots, (2, 60), interpolation=smooth).astype(np.int32)
        cv2.polylines(ink, [curve], False, (255,), rng.choice([1, 1, 2]), cv2.LINE_AA)
    return ink


def flourish(width: int, height: int, rng: Random) -> Grey:
    """A signature in one stroke, which loops as it runs along."""
    count = rng.randint(8, 22)
    x = np.linspace(0.15, 0.85, count) + [rng.gauss(0, 0.06) for _ in range(count)]
    y = [0.5 + rng.gauss(0, rng.choice([0.06, 0.2])) for _ in range(count)]
    knots = np.column_stack([x, y]) * (width, height)
    curve = cv2.resize(knots, (2, 12 * count), interpolation=cv2.INTER_CUBIC).astype(np.int32)
    ink = np.zeros((height, width), np.uint8)
    return to_bytes(cv2.polylines(ink, [curve], False, (255,), rng.choice([1, 1, 2]), cv2.LINE_AA))


def turned(ink: Grey, degrees: float) -> Grey:
    return np.array(Image.fromarray(ink).rotate(degrees, Image.Resampling.BILINEAR, expand=True))


def _heap_of_shapes(width: int, height: int, rng: Random) -> Pixels:
    colours = [any_colour(rng) for _ in range(rng.randint(2, 8))]
    image = np.full((height, width, 3), colours[0], np.uint8)
    for _ in range(rng.choice([8, 30, 90])):
        centre = rng.randrange(width), rng.randrange(height)
        axes = [1 + round(max(width, height) * 0.4 * rng.random() ** 3) for _ in "xy"]
        colour, thickness = rng.choice(colours), rng.choice([-1, -1, -1, 1, 2])
        cv2.ellipse(
            image, centre, axes, rng.uniform(0, 180), 0, 360, colour, thickness, cv2.LINE_AA
        )
    return to_bytes(cv2.blur(image, (rng.choice([1, 1, 3, 15]),) * 2))


def _fitted(ink: Grey, size: int) -> Grey:
    return to_bytes(cv2.resize(ink, (max(size, 2),) * 2, interpolation=cv2.INTER_AREA))


@cache
def _drawn(sign: str, font: str) -> Grey:
    image = Image.new("L", (72, 72))
    ImageDraw.Draw(image).text((36, 36), sign, 255, fonts.find_faces(font)[0].at(64), "mm")
    return np.array(image)


@cache
def _photographs() -> list[Pixels]:
    paths = (str(files("skimage") / "data" / name) for name in PHOTOGRAPHS)
    return [np.array(Image.open(path).convert("RGB")) for path in paths]
