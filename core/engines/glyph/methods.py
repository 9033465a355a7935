"""The six engines, as choices among the shared parts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from mirqam.core.engines.filters import wiener
from mirqam.core.engines.glyph import filters, scorers
from mirqam.core.engines.glyph.columns import GuidedColumnReader
from mirqam.core.engines.glyph.glyph import Glyph, Match, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.shapes import TrainingSet
from mirqam.core.engines.glyph.strip import Filter


class Reader(Protocol):
    """A method that has learnt one training set."""

    training: TrainingSet

    @property
    def names(self) -> Sequence[str]:
        """Of the features that `describe` gives."""

    def describe(self, glyphs: Sequence[Glyph]) -> Table: ...

    def read(self, lattice: Lattice) -> list[Match]:
        """The glyphs of a line, from right to left."""


class Method(NamedTuple):
    smooth: Filter
    learn: Callable[[TrainingSet], Reader]
    rejects: bool = False  # A glyph that fits nothing is cleaned again, and failing that is a ~.


METHODS = {
    "moments-pnn": Method(wiener, scorers.MomentsScorer, rejects=True),
    "accumulative-moments": Method(filters.unfiltered, GuidedColumnReader),
    "structural-knn": Method(filters.gaussian, scorers.NeighbourScorer),
    "structural-fuzzy": Method(filters.gaussian, scorers.FuzzyScorer),
    "chain-code": Method(filters.median, scorers.ChainScorer),
    "bitmap-network": Method(filters.unfiltered, scorers.BitmapScorer),
}
