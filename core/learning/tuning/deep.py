"""Deep training: tunes the whole network on a profile, and keeps it if it passes the guard."""

import importlib.util
import sys

from mirqam.core.arabic.alphabet import ALPHABET, by_shape
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.errors import ProfileError
from mirqam.core.learning.engines import neural_engine
from mirqam.core.learning.guard import Trial
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.samples.runs import confirmed_runs
from mirqam.core.learning.updating import set_aside, try_network
from mirqam.core.work import Work, part

LEAST_LINES = 20
MOST_LINES = 2000


def can_train_deeply() -> bool:
    return all(importlib.util.find_spec(name) for name in ("torch", "onnx"))


def train_deeply(profile: Profile) -> Work[Trial]:
    """Stopping early never leaves a worse network."""
    ids = profile.ids([Kind.CORRECTION, Kind.PAIR])[-MOST_LINES:]
    _check(profile, len(ids))
    yield 0.0
    from mirqam.core.training.recogniser.tuning import Example, Tuner

    examples = [
        Example(run.image, by_shape(run.text), sample.kind.is_exact(sample.text))
        for _, sample in profile.samples(sorted(set(ids).difference(set_aside(profile))))
        for run in confirmed_runs(sample)
        if set(by_shape(run.text)) <= set(ALPHABET)
    ]
    tuner = Tuner(LineModel().onnx, examples)
    yield from (0.85 * share for share in tuner.run())
    return (
        yield from part(
            try_network(profile, LineModel(tuner.onnx()), ids, neural_engine(profile)), 0.85, 1
        )
    )


def _check(profile: Profile, lines: int) -> None:
    if not can_train_deeply():
        if getattr(sys, "frozen", False):
            raise ProfileError(
                "Deep training needs PyTorch, which this bundle lacks. "
                "Install Mirqam with pip, with its train extra."
            )
        command = f'"{sys.executable}" -m pip install "mirqam[train]"'
        raise ProfileError(
            "Deep training needs PyTorch. Install it in a terminal with: {command}", command=command
        )
    if lines < LEAST_LINES:
        raise ProfileError(
            "Deep training needs at least {least} proofread lines, and {name} has {lines}. "
            "Proofread another page first.",
            least=LEAST_LINES,
            name=profile.name,
            lines=lines,
        )
