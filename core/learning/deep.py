"""Deep training: fine-tunes the network on a profile, and keeps it only if it reads better."""

import importlib.util
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from mirqam.core.arabic.alphabet import ALPHABET
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.errors import ProfileError
from mirqam.core.evaluation import Errors, count_errors
from mirqam.core.learning.adapting import model_of, prepare
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.runs import Run, confirmed_runs
from mirqam.core.learning.sample import Kind
from mirqam.core.work import Work

LEAST_LINES = 20
MOST_LINES = 2000
SET_ASIDE_EVERY = 6
MOST_SET_ASIDE = 150


@dataclass(frozen=True)
class Outcome:
    """Errors on the lines set aside, with the profile's present network and with the new one."""

    before: Errors
    after: Errors
    lines_set_aside: int

    @property
    def kept(self) -> bool:
        return self.after.wrong_characters < self.before.wrong_characters


def can_train_deeply() -> bool:
    return all(importlib.util.find_spec(name) for name in ("torch", "onnx"))


def train_deeply(profile: Profile) -> Work[Outcome]:
    """Stopping early never leaves a worse network."""
    ids = profile.ids([Kind.CORRECTION, Kind.PAIR])[-MOST_LINES:]
    _check(profile, len(ids))
    yield 0.0
    from mirqam.core.training.recogniser.tuning import Example, Tuner

    # Chosen by id, so that a network from an earlier training never saw them either.
    aside = {key for key in ids if key % SET_ASIDE_EVERY == 0}
    tests, examples = [], []
    for key, sample in profile.samples(ids):
        runs = confirmed_runs(sample)
        if key in aside:
            tests += runs
        else:
            exact = sample.kind.is_exact(sample.text)
            examples += [Example(*run, exact) for run in runs if set(run.text) <= set(ALPHABET)]
    shipped, tests = LineModel(), tests[-MOST_SET_ASIDE:]
    tuner = Tuner(shipped.onnx, examples)
    yield from (0.85 * share for share in tuner.run())
    tuned = LineModel(tuner.onnx())
    before = _errors(NeuralEngine(model_of(profile)), tests)
    yield 0.87
    outcome = Outcome(before, _errors(NeuralEngine(tuned), tests), len(tests))
    yield 0.9
    if outcome.kept:
        profile.keep_network(shipped.digest, tuned.onnx)
        yield from (0.9 + 0.1 * share for share in prepare(profile))
    return outcome


def _check(profile: Profile, lines: int) -> None:
    if not can_train_deeply():
        if getattr(sys, "frozen", False):
            raise ProfileError(
                "Deep training needs PyTorch, which this bundle lacks. "
                "Install Mirqam with pip, with its train extra."
            )
        command = f'"{sys.executable}" -m pip install "mirqam[train]"'
        raise ProfileError(f"Deep training needs PyTorch. Install it in a terminal with: {command}")
    if lines < LEAST_LINES:
        raise ProfileError(
            f"Deep training needs at least {LEAST_LINES} proofread lines, "
            f"and {profile.name} has {lines}. Proofread another page first."
        )


def _errors(engine: NeuralEngine, runs: Sequence[Run]) -> Errors:
    texts = ("".join(char.text for char in engine.read_line(run.image)) for run in runs)
    return sum(map(count_errors, (run.text for run in runs), texts), Errors())
