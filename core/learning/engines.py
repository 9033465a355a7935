"""Engines that use what a profile holds."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np

from mirqam.core.arabic.alphabet import REJECTED, by_shape
from mirqam.core.arabic.language import Language
from mirqam.core.engines import registry
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.errors import MirqamError, ProfileError
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.labelling import ORDINARY
from mirqam.core.learning.letters import TunedModel, letters_of
from mirqam.core.learning.pnn import PATTERN, PatternMemory, find_patterns
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.profiles import open_profile
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.tuning import weights_of
from mirqam.core.work import Work

# The PNN holds this many of the latest lines, and as many again of those with a sign of their own.
LINES_REMEMBERED = 800
_CACHE_VERSION = 3  # Of the patterns' layout and meaning.
_LINES_A_STEP = 8
_ORDINARY = ORDINARY | {REJECTED}


def open_engine(
    name: str = registry.DEFAULT_ENGINE,
    profile: Profile | str | Path | None = None,
    language: str = Language.AUTOMATIC,
) -> Recogniser:
    """An engine as shipped, or taught by a profile, which may be given by name or path."""
    if language not in list(Language):
        raise MirqamError(
            "There is no language {language}. Choose from {choices}.",
            language=language,
            choices=", ".join(Language),
        )
    if profile is not None and not isinstance(profile, Profile):
        profile = open_profile(profile)
    if name == registry.DEFAULT_ENGINE:
        engine = NeuralEngine() if profile is None else neural_engine(profile)
        engine.language = Language(language)
        return engine
    if language == Language.PERSIAN:
        raise MirqamError("Only the neural engine reads Persian. Choose that one.")
    return registry.create_engine(name, () if profile is None else profile.glyphs())


def neural_engine(
    profile: Profile,
    model: LineModel | None = None,
    leaving_out: Collection[int] = (),
    sure_words: Mapping[int, str] | None = None,
) -> NeuralEngine:
    """The neural engine with a profile's PNN and words, but for the lines in `leaving_out`.

    By default it has the profile's tuned network, and the sure words that are stored.
    """
    model = model or model_of(profile)
    texts = {key: text for key, text in profile.texts().items() if key not in leaving_out}
    ids = [key for key in _remembered(profile, texts) if key not in leaving_out]
    held = profile.history.lines(LessonState.HELD)
    texts = {key: text for key, text in texts.items() if key not in held}
    texts |= profile.book_lines() if sure_words is None else sure_words
    if not ids and not texts and not letters_of(model).text:
        return NeuralEngine(model)
    cached = _cached(profile, model, ids)
    cached |= _cache(profile, model, [key for key in ids if key not in cached])
    patterns = {key: np.frombuffer(cached.get(key, b""), PATTERN) for key in ids}
    for key in held.intersection(ids):
        patterns[key] = patterns[key][patterns[key]["width"] > 0]  # Only its new signs are used.
    return NeuralEngine(model, PatternMemory(patterns, texts, letters_of(model)))


def prepare(profile: Profile, model: LineModel | None = None) -> Work[None]:
    """Compute and cache the PNN's patterns, which is the slow part of `neural_engine`."""
    model, ids = model or model_of(profile), _remembered(profile, profile.texts())
    cached = _cached(profile, model, ids)
    missing = [key for key in ids if key not in cached]
    for done in range(0, len(missing), _LINES_A_STEP):
        yield done / len(missing)
        _cache(profile, model, missing[done : done + _LINES_A_STEP])


def model_of(profile: Profile) -> LineModel:
    """The tuned network if there is one, or else the shipped network."""
    shipped = LineModel()
    if tuned := profile.network(shipped.digest):
        # It is only a cache, and may have come with an imported profile.
        with suppress(Exception):  # ONNX Runtime's errors have no narrower base.
            model = TunedModel.from_bytes(tuned)
            # OpenCV makes numbers of NaNs, so the network's answers do not show them.
            finite = all(np.isfinite(weight).all() for weight in weights_of(model))
            if finite and model.can_stand_for(shipped):
                return model
    return shipped


def _remembered(profile: Profile, texts: dict[int, str]) -> list[int]:
    """The ids of the samples that the PNN holds."""
    with_signs = [key for key, text in texts.items() if not _ORDINARY.issuperset(by_shape(text))]
    latest = list(texts)[-LINES_REMEMBERED:] + with_signs[-LINES_REMEMBERED:]
    return sorted({*latest, *profile.ids([Kind.DRAWN])})


def _cached(profile: Profile, model: LineModel, ids: list[int]) -> dict[int, bytes]:
    stored = profile.patterns(_cache_key(model), ids)
    return {key: data for key, data in stored.items() if len(data) % PATTERN.itemsize == 0}


def _cache(profile: Profile, model: LineModel, ids: list[int]) -> dict[int, bytes]:
    """Compute the patterns of samples, and store them if the profile can be written."""
    found = {key: find_patterns(model, sample).tobytes() for key, sample in profile.samples(ids)}
    if found:
        with suppress(ProfileError):  # A read-only profile still serves, only more slowly.
            profile.keep_patterns(_cache_key(model), found)
    return found


def _cache_key(model: LineModel) -> str:
    return f"{model.digest}-{_CACHE_VERSION}"
