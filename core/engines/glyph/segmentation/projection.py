"""Lines, words and characters by projection alone, as Al-Obaidi and Ibrahim find them.

The engines take their lines from the page layout, and refine the character cuts in `segmenter`.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from mirqam.core.image import Grey

Span = tuple[int, int]


def runs_of(flags: ArrayLike) -> list[Span]:
    framed = np.concatenate(([False], np.asarray(flags, bool), [False]))
    edges = (framed[1:] != framed[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def join_spans(
    spans: list[Span], gap: float, small: float = np.inf, walls: ArrayLike = ()
) -> list[Span]:
    """Joins neighbours closer than `gap`, if one of them is small and no wall parts them."""
    spans, walls = list(spans), np.asarray(walls)
    while joinable := [
        (start - end, index)
        for index, ((first, end), (start, last)) in enumerate(pairwise(spans))
        if start - end < gap
        and min(end - first, last - start) < small
        and not ((walls >= end) & (walls < start)).any()
    ]:
        _, index = min(joinable)
        spans[index : index + 2] = [(spans[index][0], spans[index + 1][1])]
    return spans


def find_lines(ink: Grey) -> list[Span]:
    """Rows between blank ones. A thin band holds the dots of the nearer line."""
    bands = runs_of(ink.any(axis=1))
    tallest = max((end - start for start, end in bands), default=0)
    return join_spans(bands, tallest / 2, small=tallest / 3)


def find_words(line: Grey) -> list[Span]:
    """From the right."""
    return join_spans(runs_of(line.any(axis=0)), len(line) / 6)[::-1]


def find_characters(word: Grey) -> list[Span]:
    """From the right: a cut halves each inner run of columns with less ink than the average."""
    characters: list[Span] = []
    for left, right in runs_of(word.any(axis=0)):
        counts = np.count_nonzero(word[:, left:right], axis=0)
        thin = runs_of(counts < counts.mean())
        cuts = [left + (start + end) // 2 for start, end in thin if start and end < len(counts)]
        characters += pairwise([left, *cuts, right])
    return characters[::-1]
