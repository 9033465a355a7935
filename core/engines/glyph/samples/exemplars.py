"""Turns labelled boxes, which may be a few pixels off, into glyphs as the segmenter cuts them.

The line is matched as a whole, so each piece goes to one letter. Neighbours that no cut parts are
matched together, and so are learnt as a ligature.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.features.outline import has_dots
from mirqam.core.engines.glyph.glyph import ALEF, BASELINE, Exemplar, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.engines.glyph.segmentation.strip import (
    Filter,
    cut_strip,
    find_placings,
    unfiltered,
)
from mirqam.core.engines.protocol import GlyphSample

_JOINS = {
    Form.ISOLATED: (False, False),
    Form.INITIAL: (False, True),
    Form.MEDIAL: (True, True),
    Form.FINAL: (True, False),
}
_FORMS = {joins: form for form, joins in _JOINS.items()}
_LONGEST_LIGATURE = 3  # Letters.
_SMALLEST_LETTER = 24  # Pixels of ink.

# Costs, in pixels of the strip.
_LIGATURE, _WRONG_JOIN, _WRONG_DOTS = 11.0, 5.0, 8.0
_UNMATCHED = 26.0
_WORST_LEARNT = 15.0
_BEAM = 120.0

# Counts, which decide how much of a profile is used.
_FEW_SAMPLES = 600
_LINES_ALWAYS_CUT = 80
_ENOUGH_OF_A_FORM = 12


class Label(NamedTuple):
    """A sample, with its sides in the columns of the strip."""

    text: str
    form: Form
    left: float
    right: float


class _Move(NamedTuple):
    labels: int
    pieces: int
    cost: float
    exemplar: Exemplar | None = None


def find_exemplars(samples: Sequence[GlyphSample], smooth: Filter = unfiltered) -> list[Exemplar]:
    """Cut out each sample's glyph. A small set gains lighter and heavier impressions too."""
    weights = (0, -25, 25) if len(samples) < _FEW_SAMPLES else (0,)
    exemplars: list[Exemplar] = []
    for on_line in _worth_cutting(_by_line(samples)):
        line = on_line[0].line
        for placing in find_placings(line)[:1]:
            labels = [Label(s.label, s.form, *map(placing.x_in_strip, s.box[::2])) for s in on_line]
            for weight in weights:
                pieces = Pieces(cut_strip(line, placing, smooth, weight))
                exemplars += align(Lattice(pieces), labels) if len(pieces) else []
    return exemplars


def _by_line(samples: Sequence[GlyphSample]) -> list[list[GlyphSample]]:
    lines = defaultdict(list)
    for sample in samples:
        label = strip_marks(normalise(sample.label)).strip()
        if label:
            lines[id(sample.line)].append(replace(sample, label=label))
    return [sorted(on_line, key=lambda s: -s.box.centre[0]) for on_line in lines.values()]


def _worth_cutting(lines: list[list[GlyphSample]]) -> Iterator[list[GlyphSample]]:
    """Choose lines from all over a large profile, and any other with a letter still scarce."""
    every = 1 + len(lines) // _LINES_ALWAYS_CUT
    seen: Counter[tuple[str, Form]] = Counter()
    for age, on_line in enumerate(reversed(lines)):
        kinds = [(sample.label, sample.form) for sample in on_line]
        is_single = len(on_line) < 4  # Boxed or corrected one by one, so it was needed.
        if is_single or age % every == 0 or min(seen[kind] for kind in kinds) < _ENOUGH_OF_A_FORM:
            seen.update(kinds)
            yield on_line


def align(lattice: Lattice, labels: Sequence[Label]) -> list[Exemplar]:
    """Match labels, from right to left, with runs of pieces. One that fits none is left out."""
    matches = _matches(lattice, labels)
    skips = [_Move(0, 1, cost) for cost in _skipping_costs(lattice, labels)]
    # For so many labels and pieces used up: the least total cost, and the last move.
    best: list[dict[int, tuple[float, _Move]]] = [{} for _ in range(len(labels) + 1)]
    best[0][0] = 0.0, _Move(0, 0, 0)
    for label, row in enumerate(best):
        is_last = label == len(labels)
        limit = np.inf if is_last else min(total for total, _ in row.values()) + _BEAM
        for piece in range(min(row), len(skips) + 1):
            if piece not in row or (total := row[piece][0]) > limit:
                continue
            onwards = () if is_last else (_Move(1, 0, _UNMATCHED), *matches[label, piece])
            for move in (*onwards, *skips[piece : piece + 1]):
                later, after = best[label + move.labels], piece + move.pieces
                if after not in later or total + move.cost < later[after][0]:
                    later[after] = total + move.cost, move
    found, label, piece = [], len(labels), len(skips)
    while label or piece:
        move = best[label][piece][1]
        found += [move.exemplar] if move.exemplar else []
        label, piece = label - move.labels, piece - move.pieces
    return found[::-1]


def _matches(lattice: Lattice, labels: Sequence[Label]) -> dict[tuple[int, int], list[_Move]]:
    """List the plausible matches, by their first label and first piece."""
    runs = _Runs(lattice)
    moves = defaultdict(list)
    for first, count, label in _groups(labels):
        costs = runs.costs(label)
        for index in np.flatnonzero(costs < _UNMATCHED).tolist():
            (start, end), glyph = lattice.runs[index], lattice.glyphs[index]
            bearings = glyph.box.left - label.left, label.right - glyph.box.right
            exemplar = Exemplar(glyph, label.text, label.form, bearings, taught=True)
            cost = costs[index] + _LIGATURE * (count - 1)
            learnt = exemplar if costs[index] < _WORST_LEARNT else None
            moves[first, start].append(_Move(count, end - start, cost, learnt))
    return moves


def _groups(labels: Sequence[Label]) -> Iterator[tuple[int, int, Label]]:
    """Yield each label alone and as a ligature with the next, with its index and its count."""
    for first, group in enumerate(labels):
        yield first, 1, group
        for count, label in enumerate(labels[first + 1 : first + _LONGEST_LIGATURE], start=2):
            if group.left - label.right > ALEF / 8 or not (group.text + label.text).isalpha():
                break
            form = _FORMS[_JOINS[group.form][0], _JOINS[label.form][1]]
            group = Label(group.text + label.text, form, min(group.left, label.left), group.right)
            yield first, count, group


def _skipping_costs(lattice: Lattice, labels: Sequence[Label]) -> list[float]:
    """The cost of leaving each piece out. Ink in no box is free, as it may be unlabelled."""
    lefts, rights = np.array([(label.left, label.right) for label in labels]).T
    middles = np.array([box.centre[0] for box in lattice.pieces.boxes])[:, None]
    is_boxed = ((lefts <= middles) & (middles <= rights)).any(axis=1)
    return list((is_boxed * [4.0 + box.width for box in lattice.pieces.boxes]).tolist())


class _Runs:
    """Measures how well each run of pieces suits a label."""

    def __init__(self, lattice: Lattice) -> None:
        pieces, glyphs = lattice.pieces, lattice.glyphs
        cuts = {second: cut for cut, (_, second) in zip(pieces.cuts, pieces.links, strict=True)}
        # Where each run's side of a box may lie: anywhere in a cut, or in the blank beside it.
        lefts, rights = [], []
        for (start, end), glyph in zip(lattice.runs, glyphs, strict=True):
            left, _, right, _ = glyph.box
            overhang = 0.4 * glyph.box.width * (glyph.box.bottom > BASELINE + ALEF // 4)
            lefts.append(cuts.get(end, (left - 0.6 * ALEF, left + overhang)))
            rights.append(cuts.get(start, (right - 1, right + 0.6 * ALEF)))
        self._lefts, self._rights = np.array(lefts).T, np.array(rights).T
        self._joins = np.array([(glyph.joined_right, glyph.joined_left) for glyph in glyphs])
        self._is_small = np.array([np.count_nonzero(g.body) < _SMALLEST_LETTER for g in glyphs])
        self._is_marked = np.array([glyph.is_marked for glyph in glyphs])

    def costs(self, label: Label) -> Table:
        costs = _outside(label.left, self._lefts) + _outside(label.right, self._rights)
        costs += _WRONG_JOIN * (self._joins != _JOINS[label.form]).sum(axis=1)
        if label.text.isalpha():
            costs += _WRONG_DOTS * (self._is_marked != has_dots(label.text))
            costs += _UNMATCHED * self._is_small
        return costs


def _outside(x: float, spans: Table) -> Table:
    return np.asarray(np.maximum(spans[0] - x, 0) + np.maximum(x - spans[1], 0))
