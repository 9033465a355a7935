"""Puts lines of type, rules and leaders on a canvas, in one size and one set of colours."""

from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from mirqam.core.detection.detector import CORE_BOTTOM, CORE_TOP, Map
from mirqam.core.engines.neural.classes import Trait
from mirqam.core.geometry import Body, Box
from training.synthetic import artwork
from training.synthetic.bank import Bank, Slug
from training.synthetic.canvas import Canvas, Colour, scaled_ink
from training.synthetic.damage import to_bytes

RIGHT, CENTRE, LEFT = 1.0, 0.5, 0.0
MOST_STRETCH = 1.12
VISIBLE_EDGE = 12  # In lightness.


@dataclass(frozen=True)
class Pen:
    canvas: Canvas
    bank: Bank
    rng: Random
    size: float  # The height of the letters' bodies, in pixels.
    ground: Colour
    ink: Colour
    plain: bool  # An old book: one ink, and no effects.
    outline: Colour | None = None

    def on(self, ground: Colour) -> "Pen":
        return replace(self, ground=ground, ink=artwork.ink_for(ground, self.rng), outline=None)

    def lengths(self, least: float, most: float) -> int:
        """A random length, from body heights to pixels."""
        return round(self.size * self.rng.uniform(least, most))

    def write(self, left: int, right: int, top: int, align: float, fill: float = 0.0) -> Box | None:
        """A line that takes at least `fill` of the room. At 1 it is justified."""
        room = right - left
        if not self.canvas.shows(Box(left, top, right, top + round(self.size))) or room < 3:
            return None
        longest = room / self.size * (MOST_STRETCH if fill == 1 else 1)
        slug = self.bank.take(fill * room / self.size / MOST_STRETCH, longest, self.rng)
        if slug is None:
            return None
        width = max(1, round(slug.length * self.size))
        width = room if fill == 1 and width * MOST_STRETCH >= room else min(width, room)
        start = left + round(align * (room - width))
        self._print(slug, start, width, top)
        return Box(start, top, start + width, top + round(self.size))

    def write_turned(self, box: Box) -> None:
        slug = self.bank.take(0.9, box.height / self.size, self.rng)
        if slug is None or slug.length < 0.9 or box.width < 1.3 * self.size:
            return
        ink, body = scaled_ink(slug, round(slug.length * self.size), self.size)
        core = [body.top + share * body.height for share in (CORE_TOP, CORE_BOTTOM)]
        turns = self.rng.choice([1, 3])
        start, end = core if turns == 1 else (len(ink) - core[1], len(ink) - core[0])
        left, top = round(box.centre[0] - len(ink) / 2), round(box.centre[1] - ink.shape[1] / 2)
        self.canvas.paint(np.ascontiguousarray(np.rot90(ink, turns)), left, top, self.ink)
        marked = Box(left + round(start), top, left + round(end), top + ink.shape[1])
        self.canvas.mark(marked, Map.TURNED_CORE)

    def words(self, length: float, size: float) -> np.ndarray:
        """The ink of some words, up to `length` body heights long, to be used as no line."""
        slug = self.bank.take(length / 2, length, self.rng)
        if slug is None:
            return np.zeros((2, 2), np.uint8)
        return scaled_ink(slug, max(2, round(slug.length * size)), size)[0]

    def leader(self, left: int, right: int, level: int) -> None:
        if right - left < 2 * self.size:
            return
        dot = max(1, self.lengths(0.06, 0.13))
        dash = self.rng.choice([dot, dot, dot, 3 * dot])
        period = dash + max(1.0, self.size * self.rng.choice([0.08, 0.12, 0.2, 0.3, 0.6]))
        row = to_bytes(255 * (dash - np.arange(right - left) % period))
        self.canvas.paint(np.tile(row, (dot, 1)), left, level, self.ink, self.rng.uniform(0.6, 1))
        self.canvas.mark(Box(left, level + dot // 2 - 2, right, level + dot // 2 + 2), Map.LEADER)

    def rule_colour(self) -> Colour:
        return artwork.mixed(self.ink, self.ground, self.rng.choice([0, 0, 0, 0.4, 0.7, 0.8]))

    def frame(self, box: Box, colour: Colour | None, thickness: int = 1) -> None:
        left, top, right, bottom = box
        for y in (top, bottom):
            self.canvas.rule(Box(left, y, right + thickness, y + thickness), colour)
        for x in (left, right):
            self.canvas.rule(Box(x, top, x + thickness, bottom + thickness), colour)

    def dashed_frame(self, box: Box, thickness: int) -> None:
        dash = thickness * self.rng.choice([1, 2, 3, 3, 4, 5])
        period = dash + max(2, thickness * self.rng.randint(1, 2))
        steps = np.arange(max(box.width, box.height))
        dashes = np.tile(to_bytes(255 * (dash - steps % period)), (thickness, 1))
        for top in box.top, box.bottom:
            self.canvas.paint(dashes[:, : box.width], box.left, top, self.ink)
        for left in box.left, box.right:
            self.canvas.paint(dashes[:, : box.height].T.copy(), left, box.top, self.ink)
        self.frame(box, None, thickness)

    def shade(self, box: Box, colour: Colour) -> "Pen":
        self.canvas.fill(box, colour)
        if abs(artwork.lightness(colour) - artwork.lightness(self.ground)) > VISIBLE_EDGE:
            self.frame(box, None)
        return self.on(colour)

    def _print(self, slug: Slug, left: int, width: int, top: int) -> None:
        ink, body = scaled_ink(slug, width, self.size)
        first, rng, canvas = top - round(body.top), self.rng, self.canvas
        effect = 1.0 if self.plain else rng.random()
        # A word or two may differ from the rest of the line.
        edges = (
            [0, *(start for start, _ in slug.gaps(0.14)), slug.ink.shape[1]] if effect < 0.2 else []
        )
        start, end = (
            sorted(e * width // edges[-1] for e in rng.sample(edges, 2)) if edges else (0, 0)
        )
        if effect < 0.03:
            marker = artwork.mixed(artwork.any_colour(rng), self.ground, 0.6)
            canvas.fill(Box(left + start, top - 2, left + end, top + round(self.size) + 2), marker)
        elif effect < 0.08:
            level = top + self.lengths(0.78, 1.05)
            underline = Box(left + start, level, left + end, level + max(1, self.lengths(0, 0.08)))
            canvas.rule(underline, self.ink)
            slug = replace(slug, traits=np.full((len(slug.text), len(Trait)), np.nan, np.float32))
        if self.outline:
            reach = max(1, round(self.size / 16))
            spread = cv2.dilate(np.pad(ink, reach), np.ones((2 * reach + 1,) * 2, np.uint8))
            canvas.paint(to_bytes(spread), left - reach, first - reach, self.outline)
        if 0.1 < effect < 0.2 and not self.outline:
            other = artwork.ink_for(self.ground, rng, plain_share=0)
            lighter = [
                artwork.lightness(c) > artwork.lightness(self.ground) for c in (other, self.ink)
            ]
            if lighter[0] == lighter[1]:
                canvas.paint(ink[:, start:end], left + start, first, other)
                ink = ink.copy()
                ink[:, start:end] = 0
        canvas.paint(ink, left, first, self.ink)
        canvas.add_line(slug, left, width, Body(first + body.top, first + body.bottom))
