"""A stock of lines of every length, from which pages are composed."""

from bisect import bisect_right, insort
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from mirqam.core.engines.neural.strip import find_window, ink_of
from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey
from training.real_lines import RealLine, Truth
from training.synthetic.render import Rendering

BODY_HEIGHT = 36
ABOVE, BELOW = 14, 9  # Rows kept round the body.
JOIN = 0.5, 0.85  # The part of the body in which letters join.
WORD_GAP = 0.14  # In body heights.


@dataclass(frozen=True, eq=False)
class Slug:
    """A line of type: its ink from end to end, with the body at a fixed place and size."""

    ink: Grey
    text: str = ""  # Empty where it is not known.
    truth: Truth = Truth.EXACT
    traits: Floats | None = None  # Of each character of a rendered line, in scan order.

    @property
    def length(self) -> float:
        return float(self.ink.shape[1]) / BODY_HEIGHT

    def gaps(self, least: float) -> list[tuple[int, int]]:
        """The columns at which each blank of at least this many body heights begins and ends."""
        inked = np.flatnonzero(self.ink[ABOVE : ABOVE + BODY_HEIGHT].max(axis=0) > 70)
        wide = np.flatnonzero(np.diff(inked) > least * BODY_HEIGHT)
        return list(zip((inked[wide] + 1).tolist(), inked[wide + 1].tolist(), strict=True))

    def part(self, rng: Random) -> "Slug":
        """A slug of a few of its words."""
        gaps = [(0, 0), *self.gaps(WORD_GAP), (self.ink.shape[1], 0)]
        first = rng.randrange(len(gaps) - 1)
        last = min(first + rng.choice([1, 1, 2, 3, 5, 8]), len(gaps) - 1)
        return Slug(self.ink[:, gaps[first][1] : gaps[last][0]])

    def stretched(self, rng: Random) -> "Slug":
        """The slug with a few of its joins drawn out, as in a letterhead."""
        dark, join = self.ink > 110, slice(*(ABOVE + round(s * BODY_HEIGHT) for s in JOIN))
        inked = dark[join].sum(axis=0)
        places = np.flatnonzero((inked > 1) & (inked < 7) & (inked == dark.sum(axis=0))).tolist()
        counts = np.ones(len(inked), int)
        for place in rng.sample(places, min(len(places), rng.randint(1, 4))):
            counts[place] = BODY_HEIGHT * rng.uniform(0.4, rng.choice([1.5, 4]))
        return Slug(np.repeat(self.ink, counts, axis=1))


def slug_of(image: Grey, body: Body, text: str, truth: Truth = Truth.EXACT) -> Slug | None:
    scale = BODY_HEIGHT / max(body.height, 4)
    size = max(1, round(image.shape[1] * scale)), max(1, round(len(image) * scale))
    scaled = cv2.resize(ink_of(image), size, interpolation=cv2.INTER_AREA)
    top = max(round(body.top * scale) + BODY_HEIGHT - ABOVE, 0)
    rows = np.pad(scaled, ((BODY_HEIGHT, 2 * BODY_HEIGHT), (0, 0)))[top:]
    ink = rows[: ABOVE + BODY_HEIGHT + BELOW].astype(np.uint8)
    inked = np.flatnonzero(ink[ABOVE // 2 : -BELOW].max(axis=0) > 70)
    return Slug(ink[:, inked[0] : inked[-1] + 1].copy(), text, truth) if len(inked) > 1 else None


def rendered_slug(line: Rendering, text: str = "") -> Slug | None:
    slug = slug_of(line.image, line.body, text)
    return slug and replace(slug, traits=line.traits)


def real_slug(line: RealLine) -> Slug | None:
    window = find_window(ink_of(line.image))
    # A few letters do not show how high the body is.
    if window is None or len(line.text) < 12:
        return None
    return slug_of(line.image[:, window.left : window.right], window.body, line.text, line.truth)


class Bank:
    """Slugs by length. With `fresh`, each is given out once and replaced by a new one."""

    def __init__(self, slugs: list[Slug], fresh: Callable[[float], Slug] | None = None) -> None:
        self._slugs = sorted(slugs, key=_length)
        self._fresh = fresh

    def take(self, shortest: float, longest: float, rng: Random) -> Slug | None:
        """A slug between two lengths, or else the longest below them."""
        first, end = (bisect_right(self._slugs, n, key=_length) for n in (shortest, longest))
        if not end:
            return None
        # Or the same few would fill every very wide column.
        place = rng.randrange(min(first, end - 1, len(self._slugs) * 7 // 8), end)
        if not self._fresh:
            return self._slugs[place]
        slug = self._slugs.pop(place)
        insort(self._slugs, self._fresh(slug.length), key=_length)
        return slug


def _length(slug: Slug) -> float:
    return slug.length
