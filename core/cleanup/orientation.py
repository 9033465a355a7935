"""Which way up a page is. Its lines give the axis, and reading a few of them settles the rest."""

from collections.abc import Callable

import numpy as np

from mirqam.core.cleanup.raster import closed, divided
from mirqam.core.cleanup.survey import Survey
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import cropped, draw, scaled
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

Legibility = Callable[[Grey], float]

MOST_LINES = 6
SNIPPET = 12  # In text sizes.
SNIPPET_TEXT = 24  # Pixels.
CERTAIN = 4.0  # A stance so clear that nothing need be read.
STANCE_WORTH = 0.03  # In legibility, for each unit of stance.
DECISIVE = 0.25  # A lead in legibility, summed over lines, after which no more are read.
BENEFIT_OF_DOUBT = 0.02  # For each line, to the page as it came.


def quarters_to_upright(
    grey: Grey, views: list[View], sideways: list[bool], legibility: Legibility | None
) -> tuple[int, int]:
    """Which of the views reads best, and after how many clockwise quarter turns."""
    level = [view.turned(side) for view, side in zip(views, sideways, strict=True)]
    stances = np.array([stance(view.found) for view in level])
    if not sideways[0] and stances[0] > CERTAIN:
        return 0, 0
    benefit = BENEFIT_OF_DOUBT * np.array([[not side, False] for side in sideways])
    scores = STANCE_WORTH * np.outer(stances.clip(-CERTAIN, CERTAIN), [0.5, -0.5]) + benefit
    for number in range(min(MOST_LINES, max(len(view.found.lines) for view in level))):
        if legibility is None:
            break
        for index, view in enumerate(level):
            if lines := view.found.lines:
                line = _snippet(grey, view, lines[number % len(lines)])
                scores[index] += legibility(line), legibility(line[::-1, ::-1].copy())
        scores += benefit
        second, best = np.sort(scores, axis=None)[-2:]
        if best - second > DECISIVE:
            break
    index, flipped = divmod(int(scores.argmax()), 2)
    return (index, sideways[index] + 2 * flipped) if scores.any() else (0, 0)


def stance(found: Survey) -> float:
    """How surely the ink stands above its densest row, as upright Arabic does, and not below it.

    The unit is the standard error over stretches of line; Latin gives a figure near 0.
    """
    width, leans = max(1, round(8 * found.size)), []
    for line in found.lines[:30]:
        for left in range(line.left, line.right - width // 2, width):
            stretch = found.text[line.top : line.bottom, left : min(left + width, line.right)]
            profile = np.convolve(np.count_nonzero(stretch, axis=1), [1, 2, 1])
            baseline = profile.argmax()
            # Latin has two dense rows, of which chance picks one, so its stretches do not count.
            if np.count_nonzero(profile > 0.6 * profile[baseline]) <= 2 + 0.25 * found.size:
                leans.append((baseline - np.arange(len(profile))) @ profile / max(profile.sum(), 1))
    if len(leans) < 2:
        return 0.0
    return float(np.mean(leans) / max(np.std(leans), 0.06 * found.size) * len(leans) ** 0.5)


def _snippet(grey: Grey, view: View, line: Box) -> Grey:
    """The middle of a line of the survey, cut from the full image."""
    size, factor = view.found.size, view.found.factor
    spare = max(0, round((line.width - SNIPPET * size) / 2))
    box = Box(line.left + spare, line.top, line.right - spare, line.bottom).grown(round(size / 4))
    frame = cropped(view.frame, Box(*(edge * factor for edge in box)))
    image = draw(grey, scaled(frame, SNIPPET_TEXT / view.text_size))
    return divided(image, closed(image, SNIPPET_TEXT))
