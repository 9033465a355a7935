"""The engine as the window uses it: with no lesson that the guard has yet to try."""

from pathlib import Path

from mirqam.core import learning
from mirqam.core.arabic.language import Language
from mirqam.core.engines.protocol import Engine
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.learning.adapting import neural_engine
from mirqam.core.learning.history import Standing


def guarded_engine(name: str, path: Path, language: Language = Language.AUTOMATIC) -> Engine:
    """A profile has no file until it is first taught."""
    profile = learning.open_profile(path) if path.exists() else None
    if profile and name == DEFAULT_ENGINE and (untried := profile.history.lines(Standing.NEW)):
        engine = neural_engine(profile, leaving_out=untried)
        engine.language = language
        return engine
    return learning.open_engine(name, profile, language)
