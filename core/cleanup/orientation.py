"""Which way up a page is. Its lines give the axis, and reading a few of them settles the rest."""

from collections.abc import Callable

import numpy as np

from mirqam.core.cleanup.raster import closed, divided
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import cropped, draw, scaled, turned
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

Legibility = Callable[[Grey], float]

MOST_LINES = 6
SNIPPET = 14  # In text sizes.
SNIPPET_TEXT = 24  # Pixels.
DECISIVE = 0.3  # A lead in legibility, summed over lines, after which no more are read.
BENEFIT_OF_DOUBT = 0.03  # For each line, to the page as it came.


def quarters_to_upright(
    grey: Grey, views: list[View], sideways: list[bool], legibility: Legibility | None
) -> tuple[int, int]:
    """Which of the views reads best, and after how many clockwise quarter turns."""
    level = [
        view.through(turned(view.frame, side)) for view, side in zip(views, sideways, strict=True)
    ]
    if legibility is None:
        return 0, sideways[0] + 2 * _hangs_from_baseline(level[0])
    as_it_came = np.array([[not side, False] for side in sideways])
    scores = np.zeros(as_it_came.shape)
    for number in range(min(MOST_LINES, max(len(view.found.lines) for view in level))):
        for index, view in enumerate(level):
            if lines := view.found.lines:
                line = _snippet(grey, view, lines[number % len(lines)])
                scores[index] += legibility(line), legibility(line[::-1, ::-1].copy())
        scores += BENEFIT_OF_DOUBT * as_it_came
        second, best = np.sort(scores, axis=None)[-2:]
        if best - second > DECISIVE:
            break
    if not scores.any():
        return 0, 0
    index, flipped = divmod(int(scores.argmax()), 2)
    return index, sideways[index] + 2 * flipped


def _snippet(grey: Grey, view: View, line: Box) -> Grey:
    """The middle of a line of the survey, cut from the full image."""
    size, factor = view.found.size, view.found.factor
    spare = max(0, round((line.width - SNIPPET * size) / 2))
    box = Box(line.left + spare, line.top, line.right - spare, line.bottom).grown(round(size / 4))
    frame = cropped(view.frame, Box(*(edge * factor for edge in box)))
    image = draw(grey, scaled(frame, SNIPPET_TEXT / view.text_size))
    return divided(image, closed(image, SNIPPET_TEXT))


def _hangs_from_baseline(view: View) -> bool:
    """Whether most ink lies below the densest row of its line. Upright Arabic stands above it."""
    lean = 0.0
    for line in view.found.lines:
        profile = view.found.text[line.slices].sum(axis=1, dtype=float)
        baseline = int(profile.argmax())
        lean += profile[baseline + 1 :].sum() - profile[:baseline].sum()
    return lean > 0
