"""Chooses which parts of a rendered line are bold, italic, ruled, raised or lowered, and how."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw
from PIL.ImageFont import FreeTypeFont

from mirqam.core.arabic.alphabet import DIGITS, LATIN, LETTERS, MARKS
from mirqam.core.image import Grey
from mirqam.core.page import SHIFTED, Style

WORD_STYLES = {
    Style.BOLD: 46, Style.UNDERLINE: 20, Style.STRIKE: 16, Style.ITALIC: 26, Style.RAISED: 5,
    Style.LOWERED: 10,
}  # fmt: skip
_WORD_ENDS = f"{LETTERS}{MARKS}.،»"
# What may stand off the baseline, in scan order, and how often it does in a line that has such.
_SHIFTS = [
    (re.compile(rf"[(\[](?:[{DIGITS}]{{1,2}}|\*)[)\]]"), Style.RAISED, 1.0),  # A note's mark.
    (re.compile(rf"(?<=[{_WORD_ENDS}])(?<!\d.)\d{{1,2}}(?![^ .،])(?!.\d)"), Style.RAISED, 0.8),
    (re.compile(f"(?<![0-9])[0-9]{{1,2}}(?=[{LATIN}])"), Style.LOWERED, 0.65),  # An index.
    (re.compile(f"(?<![0-9])[0-9]{{1,2}}(?=[{LATIN}])"), Style.RAISED, 0.7),
    (re.compile(r"(?<!\S)\d{1,2}?(?=01(?!\S))"), Style.RAISED, 0.6),  # A power of ten.
    (re.compile(r"(?<!\S)[0-9](?=[0-9](?!\S))"), Style.RAISED, 0.35),
    (re.compile(r"(?<!\S)\d(?=\d+(?!\S))"), Style.RAISED, 0.1),
    (re.compile(r"(?<=\d{4})\d(?!\S)"), Style.RAISED, 0.4),
    (re.compile(r"(?<=\d)\d(?!\S)"), Style.RAISED, 0.04),
]


@dataclass(frozen=True)
class Emphasis:
    """How a line prints its styles. Lengths are in ems."""

    rise: float
    drop: float
    small: float  # The size of what is raised or lowered.
    smear: float  # How much bold thickens the strokes, where no bold face is used.
    slant: float
    underline: float  # Below the baseline.
    strike: float  # Above it.
    rule: float  # Its thickness.

    @classmethod
    def at_random(cls, rng: Random) -> "Emphasis":
        return cls(
            rise=rng.choice([0.26, 0.3, 0.33, 0.36, 0.42, 0.55, 0.7]),
            drop=rng.uniform(0, 0.26),
            small=rng.uniform(0.52, 0.72),
            smear=rng.choice([0, 0, rng.uniform(0.016, 0.04)]),
            slant=rng.choice([1, 1, -1]) * rng.uniform(0.18, 0.34),
            underline=rng.uniform(0.08, rng.choice([0.2, 0.42])),
            strike=rng.uniform(0.15, 0.36),
            rule=rng.uniform(0.03, 0.075),
        )


def choose_styles(scanned: str, words: bool, shifts: bool, rng: Random) -> list[Style]:
    """A style for each character: for some runs of `words`, and for the figures that `shifts`."""
    styles = [Style(0)] * len(scanned)
    for pattern, shift, share in _SHIFTS if shifts else ():
        for match in pattern.finditer(scanned):
            if rng.random() < share and not any(styles[match.start() : match.end()]):
                styles[match.start() : match.end()] = [shift] * len(match[0])
    spans = [word.span() for word in re.finditer(r"\S+", scanned)]
    for _ in range(rng.choice([1, 2, 2, 3]) if words and spans else 0):
        style, first = rng.choices(*zip(*WORD_STYLES.items(), strict=True))[0], rng.choice(spans)
        run = spans[spans.index(first) :][: 1 if style & SHIFTED else rng.choice([1, 1, 2, 3])]
        run = spans if rng.random() < 0.15 and not style & SHIFTED else run
        start, end = run[0][0], run[-1][1]
        shifted = any(own & SHIFTED for own in styles[start:end])
        if not style & SHIFTED or (len(spans) > 2 and not shifted):
            styles[start:end] = [own | style for own in styles[start:end]]
    return styles


def thickened(line: Grey, pixels: float) -> Grey:
    """Dark strokes made wider by a number of pixels, as a word processor fakes bold."""
    for across, down in ((pixels, 0.0), (0.0, -pixels)) if pixels else ():
        line = np.minimum(line, _warped(line, [[1, 0, across], [0, 1, down]]))
    return line


def slanted(line: Grey, slant: float, baseline: float) -> Grey:
    return _warped(line, [[1, -slant, slant * baseline], [0, 1, 0]]) if slant else line


def _warped(line: Grey, move: list[list[float]]) -> Grey:
    moved = cv2.warpAffine(line, np.array(move, float), line.shape[::-1], borderValue=(255,))
    return np.asarray(moved, np.uint8)


def draw_rules(
    line: Grey, pieces: list[tuple[Style, float, float]], em: float, baseline: float,
    how: Emphasis, rng: Random,
) -> None:  # fmt: skip
    """Underline and strike out the pieces, each given by its styles and its two ends."""
    for style, level in (Style.UNDERLINE, how.underline), (Style.STRIKE, -how.strike):
        for ruled, run in groupby(pieces, key=lambda piece: style in piece[0]):
            ends = [x for _, *edges in run for x in edges]
            if ruled:
                y, skips_ink = baseline + em * level, level > 0 and rng.random() < 0.15
                _draw_rule(line, (min(ends), max(ends)), y, em * how.rule, skips_ink, rng)
    if rng.random() < 0.015:  # Old books set a rule over a name, which is no style.
        _, left, right = rng.choice(pieces)
        _draw_rule(line, (left, right), baseline - em * rng.uniform(0.75, 1), 2, False, rng)


def _draw_rule(
    line: Grey, ends: tuple[float, float], y: float, pen: float, skips_ink: bool, rng: Random
) -> None:
    rule, kind = np.full_like(line, 255), rng.random()
    tilt = rng.uniform(-2, 2) * pen if kind < 0.12 else 0  # Drawn by hand.
    for level in (y - pen, y + pen) if kind > 0.94 else (y,):
        corners = [(ends[0], level + tilt), (ends[1], level - tilt)]
        corners += [(x, top + max(pen - 1, 0.3)) for x, top in reversed(corners)]
        cv2.fillPoly(rule, [np.round(16 * np.array(corners)).astype(int)], (0,), cv2.LINE_AA, 4)
    if skips_ink:
        rule |= ~cv2.erode(line, np.ones((3, 7), np.uint8)).astype(np.uint8)
    np.minimum(line, rule, out=line)


@cache
def stroke_of(font: FreeTypeFont, specimen: str) -> tuple[float, float]:
    """The mean thickness of a specimen's strokes, and its height, in ems."""
    size = 96
    canvas = Image.new("L", (size * len(specimen), 3 * size))
    ImageDraw.Draw(canvas).text((size, 2 * size), specimen, 255, font.font_variant(size=size), "ls")
    ink, box = np.asarray(canvas, np.float32) / 255, canvas.getbbox() or (0, 0, 0, size)
    edge = float(np.hypot(*np.gradient(ink)).sum())
    return max(2 * float(ink.sum()) / max(edge, 1), 1) / size, (box[3] - box[1]) / size
