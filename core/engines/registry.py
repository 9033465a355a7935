"""The engines by name. Each is imported only when it is asked for."""

from collections.abc import Sequence
from functools import cache

from mirqam.core.engines.protocol import Engine, GlyphSample, Recogniser
from mirqam.core.errors import MirqamError

DEFAULT_ENGINE = Recogniser.name
FUZZY_ENGINE = "structural-fuzzy"
GLYPH_ENGINES = (
    "moments-pnn",
    "accumulative-moments",
    "structural-knn",
    FUZZY_ENGINE,
    "chain-code",
    "bitmap-network",
)
ENGINE_NAMES = (DEFAULT_ENGINE, *GLYPH_ENGINES)


def create_engine(name: str = DEFAULT_ENGINE, glyphs: Sequence[GlyphSample] = ()) -> Recogniser:
    """Make an engine with its shipped training. A glyph engine learns from `glyphs` as well."""
    if name == DEFAULT_ENGINE:
        from mirqam.core.engines.neural.engine import NeuralEngine

        return NeuralEngine()
    if name in GLYPH_ENGINES:
        from mirqam.core.engines.glyph.engine import GlyphEngine

        return GlyphEngine(name, glyphs)
    raise MirqamError(
        "There is no engine called {name}. Choose from {choices}.",
        name=name,
        choices=", ".join(ENGINE_NAMES),
    )


@cache
def create_letters_engine(name: str = DEFAULT_ENGINE) -> Engine:
    """Make the reader of handwritten letters that goes with the engine of that name."""
    from mirqam.core.engines.letters.engine import LetterNetwork, LetterRules, LettersEngine

    return LettersEngine(LetterRules.shipped() if name == FUZZY_ENGINE else LetterNetwork())
