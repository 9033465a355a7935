"""Which way up a page is. Its lines give the axis, and reading a few of them settles the rest."""

from collections.abc import Callable

import numpy as np

from mirqam.core.cleanup.frame.view import Look, View
from mirqam.core.cleanup.frame.warp import draw, followed_by, rotation, scaling, translation, turned
from mirqam.core.cleanup.tone.ink import dark_on_light
from mirqam.core.geometry import Body
from mirqam.core.image import Grey, Pixels

Legibility = Callable[[Grey, Body], float]  # How much a line looks like print, from 0 to 1.

MOST_LINES = 6
SNIPPET_LENGTH = 8  # In line heights.
SNIPPET_BODY = Body(10, 42)  # In pixels, with as much room under it as over.
LEGIBLE = 0.93  # A line that reads so well is the right way up.
READABLE = 0.7
BENEFIT_OF_DOUBT = 0.55  # The least legibility that is credited to the page as it came.
DECISIVE = 0.6  # A lead, summed over lines, after which no more are read.


def right_way_up(image: Pixels, view: View, look: Look, legibility: Legibility) -> View:
    """A page that is illegible every way stays as it came."""
    scores = _scores(image, view, legibility, BENEFIT_OF_DOUBT)
    if view.sideways:
        other = look(turned(view.frame, 1))
        turned_scores = _scores(image, other, legibility, 0)
        # Where both ways read well, as with a table's turned headers, the page is left as it came.
        both = scores[0] > READABLE and 2 * _amount(view) > _amount(other)
        if max(turned_scores) > max(scores) and not both:
            view, scores = other, turned_scores
    return look(turned(view.frame, 2)) if scores[1] > scores[0] else view


def _amount(view: View) -> float:
    return float(view.text().lengths.sum())


def _scores(image: Pixels, view: View, legibility: Legibility, least: float) -> tuple[float, float]:
    """How well the longest lines read as they are, and upside down."""
    text, scores = view.text(), list[tuple[float, float]]()
    for index in np.argsort(-text.lengths / text.heights)[:MOST_LINES].tolist():
        line = _snippet(image, text, index)
        upright = max(legibility(line, SNIPPET_BODY), least)
        if upright > LEGIBLE and not scores and not view.sideways:
            return upright, 0
        scores.append((upright, legibility(line[::-1, ::-1].copy(), SNIPPET_BODY)))
        # Squared, so that the chance differences between illegible lines count for little.
        if len(scores) > 1 and np.ptp(np.square(scores).sum(axis=0)) > DECISIVE:
            break
    upright, upside_down = np.sqrt(np.square(scores or [(least, 0)]).mean(axis=0))
    return float(upright), float(upside_down)


def _snippet(image: Pixels, view: View, index: int) -> Grey:
    """The middle of a line."""
    (start, middle, end), scale = view.lines[index], SNIPPET_BODY.height / view.heights[index]
    length = min(view.lengths[index] / view.heights[index] + 0.5, SNIPPET_LENGTH)
    width, height = length * SNIPPET_BODY.height, SNIPPET_BODY.top + SNIPPET_BODY.bottom
    level = rotation(-np.degrees(np.arctan2(*(end - start)[::-1]))) @ translation(*-middle)
    matrix = translation(width / 2, height / 2) @ scaling(scale) @ level
    return dark_on_light(draw(image, followed_by(view.frame, matrix, (width, height))))
