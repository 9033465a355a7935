"""An endless supply of training lines, real, rendered and cut from pages, in batches."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random

import numpy as np

from mirqam.core.arabic.alphabet import count_pauses, has_quranic_sign, strip_marks
from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural import strip as strips
from mirqam.core.engines.neural.strip import FRAME_WIDTH, Window, cut_strip, find_window, ink_of
from mirqam.core.image import Floats, Grey
from training.real_lines import RealLine, Truth
from training.recogniser.cuts import Cutter
from training.synthetic import damage
from training.synthetic.render import Rendering, fitted
from training.synthetic.texts import Script, Texts, verse_number
from training.synthetic.typesetter import Typesetter

SHARES = 0.45, 0.4, 0.15  # Of real, rendered and cut lines.
DOT_MATRIX_SHARE = 0.06  # Of rendered lines.
# How often a line of each set is drawn. Those with a faithful truth teach more.
SET_WEIGHTS = {"old-print": 2.0, "vowelled": 4.0, "quran": 4.5, "office": 1.0}
# A misread rendering comes back with new damage. So rare shapes are drilled until they are known,
# while a line that was merely illegible drops out.
MOST_RETRIES, RETRY_SHARE, RETRIES_WAITING = 5, 0.55, 300
BATCH_PIXELS = 9_000  # Of strip in a batch: about 12 lines.
# A batch of a new shape takes twice as long, while the convolution library makes its plans.
BATCH_WIDTHS = sorted({32 * round(2 * 1.11**step) for step in range(34)})


@dataclass(frozen=True)
class Sample:
    strip: Floats
    scanned: str
    truth: Truth
    traits: Floats | None = None  # Of each character of a rendered line.
    again: "Callable[[], Sample | None] | None" = None  # The same line, damaged afresh.


def make_strip(line: Grey, text: str, rng: Random | None = None) -> Floats | None:
    """The network's input for a line, framed a little wrongly if `rng` is given."""
    ink = ink_of(line)
    window = find_window(ink)
    if window is None:
        return None
    if count_pauses(text) or (rng and has_quranic_sign(text) and rng.random() < 0.5):
        window = strips.with_high_signs(ink, window)
    if rng is None:
        return cut_strip(ink, window.with_room_for(len(text)))
    height = window.bottom - window.top
    ends = [round(height * rng.choice([0, 0, rng.uniform(0, 0.25)])) for _ in range(2)]
    ink = np.pad(ink[:, window.left : window.right], ((0, 0), ends))
    if rng.random() < 0.07:
        ink = 255 - damage.add_frame(255 - ink, rng)
    slack = (-0.11, 0.05) if text.isascii() else (-0.07, 0.1)  # The detector cuts Latin close.
    if text.isupper() and len(text) > 8 and rng.random() < 0.4:  # And tiny capitals too tall.
        slack = 0.1, 0.45
    top, bottom = (round(height * rng.uniform(*slack)) for _ in range(2))
    top = abs(top) if count_pauses(text) else top
    window = Window(0, window.top - top, ink.shape[1], window.bottom + bottom)
    return cut_strip(ink, _stretched(window, text, rng))


def _stretched(window: Window, text: str, rng: Random) -> Window:
    """The window widened at random, mostly as the engine widens a crowded or doubtful line."""
    if rng.random() < 0.85:
        window = window.with_room_for(len(text))
    widest = 1.5 if rng.random() < (0.7 if "٠٠" in text else 0.3) else 1.15
    narrowest = 0.78 if rng.random() < 0.15 and strip_marks(text) == text else 0.88
    stretch = min(window.stretch * rng.uniform(narrowest, widest), 1.2 * strips.MOST_STRETCH)
    return replace(window, stretch=stretch)


def crowded(strip: Floats, rng: Random) -> Floats:
    """Add the tails of the line above and the heads of the one below, as on a real page."""
    above, below = (np.roll(strip, rng.randrange(strip.shape[1]), axis=1) for _ in range(2))
    pitch, result = round(strips.BODY_HEIGHT * rng.uniform(1, 1.3)), strip.copy()
    np.maximum(result[:-pitch], above[pitch:], out=result[:-pitch])
    np.maximum(result[pitch:], below[:-pitch], out=result[pitch:])
    return result


def damaged_real(line: RealLine, rng: Random) -> Grey:
    # The Quran's lines are digital, but people bring scans of it, some with coloured letters.
    digital, image = line.source == "quran", line.image
    # Only running Arabic has words that can be told apart without their gaps.
    running = not re.search(r"[\d!-~]", line.text)
    for share, harm in [
        (0.6 if digital else 0.15 * running, damage.close_gaps),
        (0.3 if digital else 0.08, damage.drift_dots),
        (0.3 * digital, damage.add_neighbours),
        (0.75, damage.warp),
        (0.08, damage.stain),
        (0.45, damage.wear),
        (0.1, damage.add_specks),
        (0.4 if digital else 0.03, damage.fade_parts),
    ]:
        if rng.random() < share:
            image = harm(image, rng)
    smallest = 0.3 if strip_marks(line.text) == line.text else 0.55
    return damage.photograph(image, rng, smallest) if rng.random() < 0.22 else image


def damaged_rendering(line: Grey, rng: Random) -> Grey:
    for share, harm in [
        (0.06, damage.hollow),
        (0.08, damage.drift_dots),
        (0.04, damage.typewrite),
        (0.08, damage.add_neighbours),
        (0.6, damage.warp),
        (0.05, damage.stain),
        (0.5, damage.wear),
        (0.2, damage.add_specks),
        (0.04, damage.fade_parts),
        (0.06, damage.on_a_patch),
    ]:
        if rng.random() < share:
            line = harm(line, rng)
    capture = rng.random()
    if capture < 0.3:
        return damage.photograph(line, rng, smallest=0.36)
    if capture < 0.34:
        return damage.thermal(line, rng)
    return damage.fax(line, rng) if capture < 0.45 else line


def padded_width(width: int) -> int:
    return next((padded for padded in BATCH_WIDTHS if padded >= width), width)


def group_by_width(samples: list[Sample], width: int = BATCH_PIXELS) -> list[list[Sample]]:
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
        self.typesetter = Typesetter(texts, self.rng)
        self.cuts = Cutter(self.typesetter, self.real_lines.__next__, self.rng).cuts()
        self.stamped_share = 0.04
        self.misread: deque[Sample] = deque(maxlen=RETRIES_WAITING)

    def batches(self, shares: tuple[float, float, float] = SHARES) -> Iterator[list[Sample]]:
        kinds = self.real, self.rendered, self.cut
        waiting: dict[int, list[Sample]] = {width: [] for width in BATCH_WIDTHS}
        while True:
            if sample := self.rng.choices(kinds, shares)[0]():
                width = padded_width(sample.strip.shape[1])
                waiting[width].append(sample)
                if len(waiting[width]) == BATCH_PIXELS // width:
                    yield waiting[width]
                    waiting[width] = []

    def real(self) -> Sample | None:
        line = next(self.real_lines)
        if self.rng.random() < (0.4 if line.source == "quran" else 0.04):
            line = self._with_ornament(line)
        return self._whole_line(damaged_real(line, self.rng), line.text, line.truth)

    def rendered(self) -> Sample | None:
        if len(self.misread) > RETRIES_WAITING / 2 and self.rng.random() < RETRY_SHARE:
            again = self.misread.popleft().again
            return again() if again else None
        return self._damaged_afresh(*self.typesetter.line(), MOST_RETRIES)

    def cut(self) -> Sample | None:
        cut, slug = next(self.cuts)
        assert cut.body
        window = _stretched(strips.window_round(cut.body, cut.image.shape[1]), slug.text, self.rng)
        sample = _sample(cut_strip(ink_of(cut.image), window), slug.text, slug.truth)
        return sample and replace(sample, traits=slug.traits)

    def _damaged_afresh(self, line: Rendering, text: str, retries: int) -> Sample | None:
        rng = self.rng
        if rng.random() < DOT_MATRIX_SHARE and strip_marks(text) == text:  # Pins cannot print them.
            strip = make_strip(line.image, text, rng)
            sample = None if strip is None else _sample(damage.dot_matrix(strip, rng), text)
        else:
            sample = self._whole_line(damaged_rendering(line.image, rng), text, Truth.EXACT)
        again = partial(self._damaged_afresh, line, text, retries - 1) if retries else None
        return sample and replace(sample, traits=line.traits, again=again)

    def _with_ornament(self, line: RealLine) -> RealLine:
        """Add a verse's medallion or a star at one end: the real lines have too few kinds."""
        rng, window = self.rng, find_window(ink_of(line.image))
        if window is None or not (line.text[0] + strip_marks(line.text)[-1]).isalpha():
            return line
        if line.source == "quran":
            text, script = verse_number(rng), Script.QURANIC
        else:
            text, script = "*", Script.ARABIC
        ornament = fitted(self.typesetter.set(text, script), window.body, len(line.image))
        if rng.random() < 0.5:
            return replace(
                line, image=np.hstack([line.image, ornament]), text=f"{text} {line.text}"
            )
        return replace(line, image=np.hstack([ornament, line.image]), text=f"{line.text} {text}")

    def _whole_line(self, image: Grey, text: str, truth: Truth) -> Sample | None:
        strip = make_strip(image, text, self.rng)
        only_letters = text.replace(" ", "").isalpha()  # Grain would hide marks, stops and zeros.
        for share, harm in [
            (0.2, crowded),
            (0.08, damage.with_band),
            (self.stamped_share, damage.stamped),
            (0.1 * only_letters, damage.grainy),
        ]:
            if strip is not None and self.rng.random() < share:
                strip = harm(strip, self.rng)
        return _sample(strip, text, truth)

    def _shuffled_forever(self, lines: list[RealLine]) -> Iterator[RealLine]:
        most = max(SET_WEIGHTS.values())
        while True:
            for line in self.rng.sample(lines, len(lines)):
                if self.rng.random() * most < SET_WEIGHTS.get(line.source, 1):
                    yield line


def _sample(strip: Floats | None, text: str, truth: Truth = Truth.EXACT) -> Sample | None:
    if strip is None or not len(text) * FRAME_WIDTH < strip.shape[1] <= BATCH_WIDTHS[-1]:
        return None
    return Sample(strip, to_scan(text), truth) if strip.any() else None
