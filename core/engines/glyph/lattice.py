"""Every way to group a line's pieces into glyphs, and the cheapest of them."""

import numpy as np

from mirqam.core.engines.glyph.features.outline import outlines
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces

_LEAST_WEIGHT = 6  # Added to a piece's width, so that narrow ones count too.


class Lattice:
    def __init__(self, pieces: Pieces) -> None:
        self.pieces = pieces
        self.runs = list(pieces.candidates())
        self.glyphs = [pieces.glyph(*run) for run in self.runs]
        self.outlines = outlines(self.glyphs)
        reach = np.cumsum([0, *(box.width + _LEAST_WEIGHT for box in pieces.boxes)])
        self._shares = np.array([reach[end] - reach[start] for start, end in self.runs]) / reach[-1]

    def cheapest(self, misfits: Table) -> tuple[float, list[int]]:
        """Find the run of glyphs that fits best. Returns its mean misfit, and their indices."""
        totals = [0.0] + [np.inf] * len(self.pieces)
        arrivals = [0] * len(totals)
        costs = (misfits * self._shares).tolist()
        for index, (start, end) in enumerate(self.runs):
            if totals[start] + costs[index] < totals[end]:
                totals[end], arrivals[end] = totals[start] + costs[index], index
        path, end = [], len(self.pieces)
        while end:
            path.append(arrivals[end])
            end = self.runs[path[-1]][0]
        return totals[-1], path[::-1]
