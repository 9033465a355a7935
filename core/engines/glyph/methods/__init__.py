"""The six engines, one module to a paper."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from mirqam.core.engines.glyph.glyph import Glyph, Match, Table
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.methods.accumulative_moments import GuidedColumnReader
from mirqam.core.engines.glyph.methods.bitmap_network import BitmapScorer
from mirqam.core.engines.glyph.methods.chain_code import ChainScorer
from mirqam.core.engines.glyph.methods.moments_pnn import MomentsScorer
from mirqam.core.engines.glyph.methods.structural import FuzzyScorer, NeighbourScorer
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.engines.glyph.segmentation import strip
from mirqam.core.engines.glyph.segmentation.strip import Filter, wiener


class Reader(Protocol):
    """A method that has learnt one training set."""

    training: TrainingSet

    @property
    def names(self) -> Sequence[str]:
        """The names of the features that `describe` gives."""

    def describe(self, glyphs: Sequence[Glyph]) -> Table: ...

    def read(self, lattice: Lattice) -> list[Match]:
        """The glyphs of a line, from right to left."""


class Method(NamedTuple):
    smooth: Filter
    learn: Callable[[TrainingSet], Reader]
    rejects: bool = False  # A glyph that fits nothing is cleaned again, and failing that is a ~.


METHODS = {
    "moments-pnn": Method(wiener, MomentsScorer, rejects=True),
    "accumulative-moments": Method(strip.unfiltered, GuidedColumnReader),
    "structural-knn": Method(strip.gaussian, NeighbourScorer),
    "structural-fuzzy": Method(strip.gaussian, FuzzyScorer),
    "chain-code": Method(strip.median, ChainScorer),
    "bitmap-network": Method(strip.unfiltered, BitmapScorer),
}
