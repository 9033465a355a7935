"""A sample as the PNN holds it: how each frame looked, and how far the network was off there."""

import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.engines.neural.features import DIMENSIONS, project
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.engines.neural.stretches import FRAMINGS
from mirqam.core.learning.pnn.reach import is_unfamiliar
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.samples.targets import frame_targets

LOOK_SCALE = 250  # No component of a look comes near a half, so a byte holds it.
PATTERN = np.dtype(
    [
        ("look", "i1", DIMENSIONS),
        ("classes", "<u2", 3),  # Those on which the network was furthest off,
        ("errors", "<f2", 3),  # and what their probabilities lacked.
        ("word", "u1"),  # Its place in the line.
        ("unfamiliar", "?"),  # Its line was read badly throughout.
        ("sign", "S48"),  # In UTF-8, where the frame is part of a sign outside the alphabet,
        ("width", "<u2"),  # and how many frames that sign covers.
    ]
)
LONGEST_LABEL = 12  # Characters: what "sign" can hold.
SURE_BLANKS_KEPT = 0.05
# Where a transcription and the network differ, it is often the typist who slipped.
TRUST_IN_PAIRS = 0.6
LEAST_ERROR = 0.15

Patterns = NDArray[Any]


def find_patterns(model: LineModel, sample: LineSample) -> Patterns:
    """The PNN's patterns for a sample.

    A line with a misreading or a new sign is also run shifted and reframed, because the engine will
    meet the same print at other offsets.
    """
    frames = model.run(sample.image, sample.body)
    if frames is None:
        return np.zeros(0, PATTERN)
    patterns, views = _patterns(frames, sample), []
    if patterns["width"].any() and sample.kind is Kind.PAIR:
        return patterns  # Its sign may be a slip, and has to be met again.
    if patterns["width"].any() or sample.kind is Kind.DRAWN:
        views = [(frames.window, shift) for shift in (-1, 1, 2)]
    elif sample.kind is Kind.CORRECTION and is_error(patterns).any():
        views = [(frames.window, 2)]
    if views or is_error(patterns).any():
        views.append((FRAMINGS[0].of(frames.window), 0))
    others = (_patterns(model.look(frames.ink, *view), sample) for view in views)
    return np.concatenate([patterns, *others])


def is_error(patterns: Patterns) -> NDArray[np.bool_]:
    return np.asarray(np.abs(patterns["errors"]).max(axis=1) > LEAST_ERROR)


def _patterns(frames: Frames, sample: LineSample) -> Patterns:
    said, targets = frames.probabilities, frame_targets(frames, sample)
    errors = targets.wanted - said
    trust = TRUST_IN_PAIRS if sample.kind is Kind.PAIR else 1
    patterns = np.zeros(len(said), PATTERN)
    patterns["look"] = np.clip(np.rint(project(frames.features) * LOOK_SCALE), -127, 127)
    patterns["classes"] = np.argpartition(np.abs(errors), -3, axis=1)[:, -3:]
    patterns["errors"] = trust * np.take_along_axis(errors, patterns["classes"], axis=1)
    patterns["unfamiliar"] = is_unfamiliar(said)
    spaces = (targets.wanted[:, SPACE] > 0.3).astype(int)
    patterns["word"] = np.cumsum(np.diff(spaces, prepend=0) > 0) % 256
    for text, start, end in targets.signs:
        patterns["sign"][start:end], patterns["width"][start:end] = text.encode(), end - start
    # Frames that were read right are what keeps a correction from spreading to their like.
    lots = np.random.default_rng(zlib.crc32(patterns.tobytes())).random(len(said))
    telling = (said[:, BLANK] < 0.999) | is_error(patterns) | (patterns["width"] > 0)
    return np.asarray(patterns[targets.known & (telling | (lots < SURE_BLANKS_KEPT))])
