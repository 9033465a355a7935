"""Endless crops of composed pages, with the maps that the detector should make of them."""

import math
from pathlib import Path
from random import Random

import cv2
import numpy as np

from mirqam.core.detection.detector import BEST_HEIGHT, CELL, USUAL_REACH, Map
from mirqam.core.geometry import Box
from mirqam.core.image import Floats, Pixels
from training.real_lines import load_real_lines
from training.synthetic import artwork, blocks, camera, damage
from training.synthetic.bank import (
    ABOVE,
    BODY_HEIGHT,
    Bank,
    Slug,
    real_slug,
    rendered_slug,
    slug_of,
)
from training.synthetic.canvas import Canvas
from training.synthetic.composer import compose
from training.synthetic.pen import Pen
from training.synthetic.texts import Texts
from training.synthetic.typesetter import Typesetter

WIDTH, HEIGHT = 304, 208
REAL_LINES = 6_000
RENDERED_LINES = 3_000
LONE_SIGNS = 1_300
SERIAL_NUMBERS = 700
LATIN_LINES = 1_200
STRETCHED_LINES = 900
STOPPED_SHARE, MACHINE_SHARE = 0.15, 0.05  # Of lines.
DOTTED_SHARE = 0.04  # Of pages.
SHORT = 3  # In body heights. A shorter line weighs more, or missing it would cost next to nothing.
HEAVIEST = 5
UPSIDE_DOWN_SHARE = 0.06  # Their lines must be found too, for the page to be put right.


def fill_bank(data: Path, rng: Random) -> Bank:
    real = rng.sample(load_real_lines(data / "lines" / "train"), REAL_LINES)
    slugs = [slug for line in real if (slug := real_slug(line))]
    slugs += [slug.part(rng) for slug in slugs]
    typesetter = Typesetter(Texts(data / "text"), rng)
    for _ in range(RENDERED_LINES):
        (image, body, _), _ = typesetter.line()
        image = damage.wear(image, rng) if rng.random() < 0.15 else image
        if slug := slug_of(image, body, ""):
            slugs += [slug, slug]
    slugs += [slug.stretched(rng) for slug in rng.sample(slugs, STRETCHED_LINES)]
    lone = (typesetter.set(_lone_sign(rng)) for _ in range(LONE_SIGNS))
    serials = (typesetter.set(_serial_number(rng)) for _ in range(SERIAL_NUMBERS))
    latin = (typesetter.set(_latin_line(typesetter.texts, rng)) for _ in range(LATIN_LINES))
    slugs += [slug for line in (*lone, *serials, *latin) if (slug := rendered_slug(line))]
    return Bank([_varied(slug, rng) for slug in slugs if slug.ink.shape[1] > 2])


def _varied(slug: Slug, rng: Random) -> Slug:
    """Perhaps print a line by typewriter or till, or end it with a full stop that stands off."""
    ink = slug.ink
    if slug.length > 2 and rng.random() < STOPPED_SHARE:
        ink = np.pad(ink, ((0, 0), (round(BODY_HEIGHT * rng.uniform(0.35, 1.1)), 0)))
        radius, level = rng.randint(2, 3), ABOVE + round(BODY_HEIGHT * rng.uniform(0.58, 0.72))
        cv2.circle(ink, (radius, level), radius, (255,), -1, cv2.LINE_AA)
    if slug.length > 1 and rng.random() < MACHINE_SHARE:
        printed = rng.choice([damage.typewrite, damage.thermal])(~ink, rng)
        ink = ~damage.to_bytes(cv2.resize(printed, ink.shape[::-1]))
    return Slug(ink)


def _lone_sign(rng: Random) -> str:
    """A short text, such as stands alone in a cell, before an item or at the foot of a page."""
    figures = "".join(rng.choices(rng.choice(["0123456789", "٠١٢٣٤٥٦٧٨٩"]), k=rng.randint(1, 2)))
    return rng.choice([rng.choice("٠٠٠١٥٥1--—×•••"), figures, figures + rng.choice(["", *".-)"])])


def _latin_line(texts: Texts, rng: Random) -> str:
    """Latin words. Capitals that lie on their side look like a column of lone figures."""
    text = " ".join(word for word in texts.latin_line(rng).split() if word.isascii()) or "Page"
    return text.upper() if rng.random() < 0.4 else text


def _serial_number(rng: Random) -> str:
    """A long number. It is hard to detect: it is often spaced out, and its zeros are dots."""
    return "".join(rng.choices("٠٠٠٠٠٠١٢٣٤٥٦٧٨٩", k=rng.randint(8, 14)))


def sample(bank: Bank, rng: Random) -> tuple[Pixels, Floats]:
    size = min(max(BEST_HEIGHT * math.exp(rng.gauss(0, rng.choice([0.3, 0.3, 0.7]))), 7), 70)
    # The page mostly runs on beyond the crop.
    left, top, right, bottom = (round(rng.uniform(-0.1, 0.5) * size * 12) for _ in range(4))
    page = Box(-left, -top // 2, WIDTH + right, HEIGHT + bottom // 2)
    if rng.random() < DOTTED_SHARE:
        size = rng.uniform(14, 72)  # Small dots run together, and are easy.
        canvas = _dotted(size, bank, rng, page)
    else:
        canvas = compose(WIDTH, HEIGHT, size, bank, rng, page)
    if not canvas.lines and rng.random() < 0.6:
        return sample(bank, rng)
    bend = camera.bend(WIDTH, HEIGHT, size, rng)
    image, maps = camera.capture(bend.of_pixels(canvas.pixels), size, rng), _maps(canvas, bend)
    if rng.random() < UPSIDE_DOWN_SHARE:
        maps[[Map.ABOVE, Map.BELOW]] = maps[[Map.BELOW, Map.ABOVE]]
        return image[::-1, ::-1], maps[:, ::-1, ::-1]
    return image, maps


def _dotted(size: float, bank: Bank, rng: Random, page: Box) -> Canvas:
    """A page from a dot-matrix printer."""
    paper = artwork.grey(rng.choice([255, rng.randint(200, 255)]))
    canvas = Canvas(WIDTH, HEIGHT, paper)
    block = rng.choice([*[blocks.paragraphs] * 4, blocks.table, blocks.form])
    block(Pen(canvas, bank, rng, size, paper, artwork.grey(0), plain=True), page)
    canvas.pixels = camera.in_dots(canvas.pixels, size, rng)
    return canvas


def _maps(canvas: Canvas, bend: camera.Warp) -> Floats:
    """The target maps: each cell's share of marked pixels, and in a last map its weight."""
    marks = bend.of_labels(canvas.marks)
    corners = [marks[row::CELL, column::CELL] for row in range(CELL) for column in range(CELL)]
    maps = np.zeros((len(Map) + 1, HEIGHT // CELL, WIDTH // CELL), np.float32)
    for kind in range(Map.ABOVE):
        maps[kind] = sum(corner >> kind & 1 for corner in corners) * np.float32(1 / CELL**2)
    owners = bend.of_labels(canvas.owners)
    owners = np.maximum(owners[::CELL, ::CELL], owners[1::CELL, 1::CELL])
    bodies = np.array([(0, 0), *(line.body for line in canvas.lines)], np.float32)
    rows = bend.y[::CELL, ::CELL] + CELL / 2
    for kind, reach in [
        (Map.ABOVE, rows - bodies[owners, 0]),
        (Map.BELOW, bodies[owners, 1] - rows),
    ]:
        maps[kind] = np.log(np.maximum(reach, 0.5) / USUAL_REACH)
    weights = [SHORT * line.body.height / (line.right - line.left) for line in canvas.lines]
    maps[-1] = np.clip([1, *weights], 1, HEAVIEST)[owners]
    return maps
