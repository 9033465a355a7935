"""The engines by name. Each is imported only when it is asked for."""

from collections.abc import Sequence

from mirqam.core.engines.protocol import Engine, GlyphSample
from mirqam.core.errors import MirqamError

DEFAULT_ENGINE = "neural"
ENGINE_NAMES = (DEFAULT_ENGINE,)


def create_engine(name: str = DEFAULT_ENGINE, glyphs: Sequence[GlyphSample] = ()) -> Engine:
    """An engine with its shipped training. A glyph engine learns from `glyphs` as well."""
    if name == DEFAULT_ENGINE:
        from mirqam.core.engines.neural.engine import NeuralEngine

        return NeuralEngine()
    raise MirqamError(f"There is no engine called {name}. Choose from {', '.join(ENGINE_NAMES)}.")
