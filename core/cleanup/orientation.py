"""Which way up a page is. Its lines give the axis, and reading a few of them settles the rest."""

from collections.abc import Callable
from itertools import islice

import numpy as np

from mirqam.core.cleanup.raster import closed, divided
from mirqam.core.cleanup.survey import Survey
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import cropped, draw, scaled
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

Legibility = Callable[[Grey], float]

MOST_LINES = 6
MOST_STRETCHES = 80
SNIPPET = 12  # In text sizes.
SNIPPET_TEXT = 24  # Pixels.
CERTAIN = 4.0  # A stance so clear that the other ways up need not be read.
LEGIBLE = 0.85
STANCE_WORTH = 0.045  # In legibility, for each unit of stance.
DECISIVE = 0.5  # A lead in legibility, summed over lines, after which no more are read.
BENEFIT_OF_DOUBT = 0.65  # The least legibility that is credited to the page as it came.


def right_way_up(
    grey: Grey, original: View, level: dict[bool, View], legibility: Legibility | None
) -> View:
    """The one of the `level` views that reads best, as it is or upside down.

    They are keyed by whether they have been given a quarter turn from the `original`.
    """
    stances = {sideways: stance(view.found) for sideways, view in level.items()}
    if stances.get(False, 0) > CERTAIN and _reads_well(grey, level[False], legibility):
        return level[False]
    if False not in level and abs(stances[True]) < CERTAIN:
        # A column of figures lines up downwards only.
        level, stances = {**level, False: original}, {**stances, False: 0}
    views = list(level.values())
    # A row for each view, and a column for each way up.
    by_stance = STANCE_WORTH * np.outer(np.clip(list(stances.values()), -6, 6), [0.5, -0.5])
    as_it_came = np.array([[not sideways, False] for sideways in level])
    scores = by_stance + STANCE_WORTH * as_it_came
    for number in range(min(MOST_LINES, max(len(view.found.lines) for view in views))):
        if legibility is None:
            break
        read = np.array([_both_ways(grey, view, number, legibility) for view in views])
        # Squared, so that the chance differences between illegible lines count for little.
        scores += np.maximum(read, BENEFIT_OF_DOUBT * as_it_came) ** 2 + by_stance
        second, best = np.sort(scores, axis=None)[-2:]
        if best - second > DECISIVE and (number or as_it_came.ravel()[scores.argmax()]):
            break
    index, flipped = divmod(int(scores.argmax()), 2)
    return views[index].turned(2 * flipped)


def _reads_well(grey: Grey, view: View, legibility: Legibility | None) -> bool:
    """Latin capitals upside down can stand as Arabic does, so one line is read to be sure."""
    return legibility is None or legibility(_snippet(grey, view, view.found.lines[0])) > LEGIBLE


def _both_ways(grey: Grey, view: View, number: int, legibility: Legibility) -> tuple[float, float]:
    if not (lines := view.found.lines):
        return 0, 0
    line = _snippet(grey, view, lines[number % len(lines)])
    return legibility(line), legibility(line[::-1, ::-1].copy())


def stance(found: Survey) -> float:
    """How surely the ink stands above its densest row, as upright Arabic does, and not below it.

    The unit is the standard error over stretches of line; Latin gives a figure near 0.
    """
    width, leans = max(1, round(8 * found.size)), []
    stretches = (
        found.text[line.top : line.bottom, left : min(left + width, line.right)]
        for line in found.lines
        for left in range(line.left, line.right - width // 2, width)
    )
    for stretch in islice(stretches, MOST_STRETCHES):
        rows = stretch.sum(axis=1) // 255
        profile = np.convolve(rows.astype(int), [1, 2, 1])
        baseline = profile.argmax()
        # Latin has two dense rows, of which chance picks one, so its stretches do not count.
        narrow = np.count_nonzero(profile > 0.6 * profile[baseline]) <= 2 + 0.25 * found.size
        ruled = rows.max() > 0.85 * stretch.shape[1]
        if narrow and not ruled:
            leans.append((baseline - np.arange(len(profile))) @ profile / max(profile.sum(), 1))
    if len(leans) < 2:
        return 0.0
    return float(np.mean(leans) / max(np.std(leans), 0.06 * found.size) * len(leans) ** 0.5)


def _snippet(grey: Grey, view: View, line: Box) -> Grey:
    """The middle of a line of the survey, cut from the full image."""
    size, factor = view.found.size, view.found.factor
    spare = max(0, round((line.width - SNIPPET * size) / 2))
    box = Box(line.left + spare, line.top, line.right - spare, line.bottom).grown(round(size / 4))
    frame = cropped(view.frame, box.scaled(factor))
    image = draw(grey, scaled(frame, SNIPPET_TEXT / view.text_size))
    return divided(image, closed(image, SNIPPET_TEXT))
