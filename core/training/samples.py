"""An endless supply of training lines, real and rendered, in batches of similar width."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import cv2
import numpy as np
from PIL import Image

from mirqam.core.arabic.alphabet import ALPHABET, strip_marks
from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.strip import FRAME_WIDTH, cut_strip, find_window, ink_of
from mirqam.core.image import Floats, Grey
from mirqam.core.training import damage, fonts
from mirqam.core.training.render import Style, render_line
from mirqam.core.training.texts import Texts, typed_as_read

REAL_SHARE = 0.45
REAL_HEIGHT = 64
SET_ASIDE_EVERY = 30  # These real lines are never trained on: they show progress, and calibrate.
BATCH_WIDTH = 9_000  # Pixels of strip in a batch: about 12 lines.
POOL_SIZE = 320
# Transcribers type the sign ﷺ in these ways, in which books do not print the phrase.
_SPELLED_OUT = re.compile("صل[ىي] الله عليه (?:و ?آله و ?|و )سلم")


@dataclass(frozen=True)
class RealLine:
    image: Grey
    text: str


@dataclass(frozen=True)
class Sample:
    strip: Floats
    scanned: str
    exact: bool  # False where the truth omits vowel marks and may swap the digit family.


def load_real_lines(folder: Path, set_aside: bool = False) -> list[RealLine]:
    """The lines to train on, or those that are set aside."""
    truths = {
        path: _real_truth(path.with_suffix(".gt.txt").read_text(encoding="utf-8-sig"))
        for path in sorted(folder.rglob("*.png"))
    }
    usable = [path for path, text in truths.items() if text and set(text) <= set(ALPHABET)]
    chosen = (path for n, path in enumerate(usable) if (n % SET_ASIDE_EVERY == 0) == set_aside)
    return [RealLine(_small_image(path), truths[path]) for path in chosen]


def _small_image(path: Path) -> Grey:
    image = Image.open(path).convert("L")
    size = max(1, image.width * REAL_HEIGHT // image.height), REAL_HEIGHT
    return np.asarray(cv2.resize(np.array(image), size, interpolation=cv2.INTER_AREA), np.uint8)


def _real_truth(typed: str) -> str:
    return typed_as_read(_SPELLED_OUT.sub("ﷺ", strip_marks(typed_as_read(typed))))


def make_strip(line: Grey, rng: Random | None = None) -> Floats | None:
    """The network's input for a line, framed a little wrongly if `rng` is given."""
    ink = ink_of(line)
    window = find_window(ink)
    if window is None:
        return None
    if rng:
        height = window.bottom - window.top
        window = replace(
            window,
            top=window.top - round(height * rng.uniform(-0.07, 0.1)),
            bottom=window.bottom + round(height * rng.uniform(-0.07, 0.1)),
            stretch=window.stretch * rng.uniform(0.85, 1.2),
        )
    return cut_strip(ink, window)


def damaged_real(line: Grey, rng: Random) -> Grey:
    for share, harm in [(0.8, damage.warp), (0.45, damage.wear), (0.1, damage.add_specks)]:
        if rng.random() < share:
            line = harm(line, rng)
    return damage.photograph(line, rng) if rng.random() < 0.25 else line


def damaged_rendering(line: Grey, rng: Random) -> Grey:
    for share, harm in [
        (0.03, damage.underline),
        (0.12, damage.add_neighbours),
        (0.65, damage.warp),
        (0.5, damage.wear),
        (0.2, damage.add_specks),
    ]:
        if rng.random() < share:
            line = harm(line, rng)
    capture = rng.random()
    if capture < 0.4:
        return damage.photograph(line, rng)
    return damage.fax(line, rng) if capture < 0.52 else line


def group_by_width(samples: list[Sample], width: int = BATCH_WIDTH) -> list[list[Sample]]:
    batches: list[list[Sample]] = [[]]
    for sample in sorted(samples, key=lambda sample: sample.strip.shape[1]):
        if batches[-1] and (len(batches[-1]) + 1) * sample.strip.shape[1] > width:
            batches.append([])
        batches[-1].append(sample)
    return batches


class Supply:
    def __init__(self, real_lines: list[RealLine], texts: Texts, seed: int) -> None:
        self.rng = Random(seed)
        self.real_lines = self._shuffled_forever(real_lines)
        self.texts = texts
        self.arabic = fonts.weighted_faces(fonts.ARABIC)
        self.latin = fonts.weighted_faces(fonts.LATIN)
        self.last_resort = fonts.find_faces("Amiri-Regular*")[0]

    def batches(self) -> Iterator[list[Sample]]:
        left_over: list[Sample] = []
        while True:
            pool = left_over + [sample for _ in range(POOL_SIZE) if (sample := self.sample())]
            *batches, left_over = group_by_width(pool)
            self.rng.shuffle(batches)
            yield from batches

    def sample(self) -> Sample | None:
        exact = self.rng.random() > REAL_SHARE
        if exact:
            image, text = self.rendered_line()
        else:
            line = next(self.real_lines)
            text, image = line.text, damaged_real(line.image, self.rng)
        strip = make_strip(image, self.rng)
        if strip is None or not len(text) * FRAME_WIDTH < strip.shape[1] <= 2000:
            return None
        return Sample(strip, to_scan(text), exact)

    def rendered_line(self) -> tuple[Grey, str]:
        text = self.texts.line(self.rng)
        return damaged_rendering(render_line(text, self._style(), self.rng), self.rng), text

    def _style(self) -> Style:
        rng = self.rng
        faces = (*rng.choices(*self.arabic, k=3), self.last_resort)
        latin = tuple(rng.choices(*self.latin))
        return Style(
            faces,
            (faces[0], *latin) if rng.random() < 0.6 else latin,
            size=rng.choice([44, 52]),
            word_gap=rng.choice([0.16, 0.22, 0.26, 0.3, 0.36, 0.55]),
            loose_punctuation=rng.random() < 0.4,
            tatweel_share=rng.choice([0] * 8 + [0.05, 0.1, 0.3]),
            footnote_rise=rng.choice([0, 0, 0.35, 0.35, 0.55, 0.75, 0.9]),
        )

    def _shuffled_forever(self, lines: list[RealLine]) -> Iterator[RealLine]:
        while True:
            yield from self.rng.sample(lines, len(lines))
