"""A sample as the PNN holds it: how each frame looked, and how far the network was off there."""

import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mirqam.core.engines.neural.classes import BLANK
from mirqam.core.engines.neural.features import DIMENSIONS, project
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.targets import frame_targets

LOOK_SCALE = 250  # No component of a look comes near a half, so a byte holds it.
PATTERN = np.dtype(
    [
        ("look", "i1", DIMENSIONS),
        ("classes", "<u2", 3),  # Those on which the network was furthest off,
        ("errors", "<f2", 3),  # and what their probabilities lacked.
        ("sign", "S48"),  # In UTF-8, where the frame is part of a sign outside the alphabet,
        ("width", "<u2"),  # and how many frames that sign covers.
        ("priority", "<f4"),  # When there are too many patterns, the lowest go first.
    ]
)
LONGEST_LABEL = 12  # Characters: what "sign" can hold.
SURE_BLANKS_KEPT = 0.05
# Where a transcription and the network differ, it is often the typist who slipped.
TRUST_IN_PAIRS = 0.6
_ALWAYS = 1e9

Patterns = NDArray[Any]


def find_patterns(model: LineModel, sample: LineSample) -> Patterns:
    """A correction is also seen shifted against the frames, as its next print is likely to be."""
    patterns = _patterns(model.run(sample.image), sample)
    if sample.kind is Kind.PAIR:
        return patterns
    if patterns["width"].any() or sample.kind is Kind.DRAWN:
        shifts = [-1, 1, 2]
    else:
        shifts = [2] if np.abs(patterns["errors"]).max(initial=0) > 0.5 else []
    shifted = (_patterns(model.run(sample.image, shift), sample) for shift in shifts)
    return np.concatenate([patterns, *shifted])


def _patterns(frames: Frames | None, sample: LineSample) -> Patterns:
    if frames is None:
        return np.zeros(0, PATTERN)
    said, targets = frames.probabilities, frame_targets(frames, sample)
    errors = targets.wanted - said
    trust = TRUST_IN_PAIRS if sample.kind is Kind.PAIR else 1
    patterns = np.zeros(len(said), PATTERN)
    patterns["look"] = np.clip(np.rint(project(frames.features) * LOOK_SCALE), -127, 127)
    patterns["classes"] = np.argpartition(np.abs(errors), -3, axis=1)[:, -3:]
    patterns["errors"] = trust * np.take_along_axis(errors, patterns["classes"], axis=1)
    lots = 1 - np.random.default_rng(zlib.crc32(patterns.tobytes())).random(len(said))
    # Frames that were read right are what keeps a correction from spreading to their like.
    unsure = 1 - said.max(axis=1)
    weight = np.sqrt(unsure) + np.where(said[:, BLANK] > 0.999, 0, 0.02)
    patterns["priority"] = np.where(np.abs(errors).max(axis=1) > 0.05, _ALWAYS, weight / lots)
    for text, start, end in targets.signs:
        shown = patterns[start:end]
        shown["sign"], shown["width"], shown["priority"] = text.encode(), end - start, _ALWAYS
    dull = (said[:, BLANK] > 0.999) & (patterns["priority"] < _ALWAYS)
    return np.asarray(patterns[targets.known & (~dull | (lots < SURE_BLANKS_KEPT))])
