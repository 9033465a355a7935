"""Tunes the network's top layers on the lines of one book, in NumPy.

They are five residual convolutions along the line and the head, all plain matrix products. The
layers below stay as shipped, so the traits that branch off them do too.
"""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.engines.neural.model import (
    BLOCKS,
    DILATIONS,
    HEAD,
    LineModel,
    NetworkOutput,
    layer_in,
)
from mirqam.core.engines.neural.strip import framed
from mirqam.core.image import Floats
from mirqam.core.inference import softmax
from mirqam.core.learning.alignment import frame_targets
from mirqam.core.learning.letters import FEATURES, NO_LETTERS, NewLetters, TunedModel
from mirqam.core.learning.sample import LineSample
from mirqam.core.work import Work

TAPS = 3
_LAYERS = [*BLOCKS[-len(DILATIONS) :], HEAD]

# For each layer, outputs × inputs and then the biases. A convolution's inputs go tap by tap.
Weights = list[Floats]

LINES_A_STEP = 4
PASSES = 8
MOST_STEPS = 200
DEEP = 5  # How many times longer a deep tuning is.
PEAK_RATE = 6e-4
TUNED_SHARE = 0.8  # Stopping part of the way keeps most of the gain, and forgets far less.
CONFIRMED_WEIGHT = 3.5  # How much more often a confirmed line is met than an anchor.
REALIGN_EVERY = 50
NEW_HEAD_RATE = 4  # Times the rate of the other layers, since it starts from nothing.


class Regime(NamedTuple):
    """How hard to tune."""

    effort: float  # The factor on `PEAK_RATE` and `MOST_STEPS`.
    dropout: float


FAMILIAR, STRANGE = Regime(1, 0.25), Regime(2.5, 0.15)


def weights_of(model: LineModel) -> Weights:
    weights = []
    for layer in _LAYERS:
        kernel, bias = _stored(model.onnx, layer)
        weights += [kernel.reshape(len(bias), -1).copy(), bias.copy()]
    return weights


def with_weights(
    model: LineModel, weights: Weights, letters: NewLetters = NO_LETTERS
) -> TunedModel:
    onnx = bytearray(model.onnx)
    for layer, new_kernel, new_bias in zip(_LAYERS, weights[::2], weights[1::2], strict=True):
        kernel, bias = _stored(onnx, layer)
        kernel[:], bias[:] = new_kernel.reshape(kernel.shape), new_bias
    return TunedModel(bytes(onnx), letters)


def gradients(
    weights: Weights,
    shapes: Floats,
    wanted: Floats,
    known: Floats,
    letters: NewLetters = NO_LETTERS,
) -> Weights:
    """The gradients of the cross-entropy with `wanted`, with each frame weighted by `known`.

    Those of the new letters' head come last.
    """
    features, passed = shapes, []
    for kernel, bias, dilation in zip(weights[::2], weights[1::2], DILATIONS, strict=False):
        taps = _taps(features, dilation)
        added = np.maximum(taps @ kernel.T + bias, 0)
        passed.append((kernel, dilation, taps, added > 0))
        features = features + added
    shipped, new = np.hsplit(wanted, [len(weights[-1])])
    none = 1 - new.sum(axis=1, keepdims=True)  # Under a new letter, the shipped classes are free.
    errors = (softmax(features @ weights[-2].T + weights[-1]) * none - shipped) * known
    of_new = (softmax(features @ letters.kernel.T + letters.bias) - np.hstack([none, new])) * known
    slopes = errors @ weights[-2] + of_new @ letters.kernel
    found = [errors.T @ features, errors.sum(axis=0)]
    for kernel, dilation, taps, active in reversed(passed):
        errors = slopes * active
        found[:0] = errors.T @ taps, errors.sum(axis=0)
        if len(found) < len(weights):  # Nothing below the first layer learns.
            before, level, after = np.split(errors @ kernel, TAPS, axis=1)
            slopes += level
            slopes[:-dilation] += before[dilation:]
            slopes[dilation:] += after[:-dilation]
    return [*found, of_new.T @ features, of_new.sum(axis=0)]


def _taps(features: Floats, dilation: int) -> Floats:
    padded = np.pad(features, ((dilation, dilation), (0, 0)))
    return np.hstack([padded[: len(features)], features, padded[2 * dilation :]])


def _stored(onnx: bytes | bytearray, layer: str) -> tuple[Floats, Floats]:
    """Views into the file's own bytes: the kernel as outputs × taps × inputs, and the biases."""
    kernel, bias = layer_in(onnx, layer)
    return kernel.reshape(len(bias), FEATURES, -1).transpose(0, 2, 1), bias


def tuned(
    model: LineModel,
    confirmed: Sequence[LineSample],
    anchors: Sequence[LineSample],
    regime: Regime = FAMILIAR,
    new_letters: str = "",
    deep: bool = False,
) -> Work[TunedModel]:
    """The model with its top layers tuned on confirmed lines and anchors.

    Anchors are lines that the engine labelled itself. They keep it from forgetting what it reads
    well.
    """
    rng, weights, letters = Random(0), weights_of(model), NewLetters.untrained(new_letters)
    steps = PASSES * (len(confirmed) + len(anchors)) // LINES_A_STEP
    steps = DEEP * min(steps, MOST_STEPS) if deep else min(steps, int(regime.effort * MOST_STEPS))
    lines, adam, new_head = _mixed(confirmed, anchors, rng), _Adam(weights), _Adam([*letters[1:]])
    for step in range(steps):
        yield step / steps
        if step % REALIGN_EVERY == 0:
            latest = with_weights(model, weights, deepcopy(letters))
        batch = [_example(latest, next(lines), regime.dropout, rng) for _ in range(LINES_A_STEP)]
        shapes, wanted, known = map(np.concatenate, zip(*batch, strict=True))
        found = gradients(weights, shapes, wanted, known, letters)
        rate = regime.effort * PEAK_RATE * min(10 * (step + 1) / steps, 1 - step / steps)
        adam.step(found[:-2], rate)
        new_head.step(found[-2:], NEW_HEAD_RATE * rate)
    whole = with_weights(model, weights, letters)
    return whole if new_letters else blended(model, whole, TUNED_SHARE)


def blended(model: LineModel, other: LineModel, share: float) -> TunedModel:
    """The model with its top layers moved `share` of the way to the other's.

    It has no new letters, whose head would not fit it.
    """
    pairs = zip(weights_of(model), weights_of(other), strict=True)
    return with_weights(model, [old + share * (new - old) for old, new in pairs])


def _mixed(
    confirmed: Sequence[LineSample], anchors: Sequence[LineSample], rng: Random
) -> Iterator[LineSample]:
    """Lines in endless random order, with the confirmed ones more often."""
    while True:
        again = [line for line in confirmed for _ in range(int(CONFIRMED_WEIGHT + rng.random()))]
        yield from rng.sample([*again, *anchors], len(again) + len(anchors))


def _example(
    model: TunedModel, sample: LineSample, dropout: float, rng: Random
) -> tuple[Floats, Floats, Floats]:
    """The inputs, targets and frame weights of one line, distorted and with dropout."""
    frames = _varied(model, sample, rng)
    targets = frame_targets(frames, sample, model.letters)
    kept = np.random.default_rng(rng.getrandbits(32)).random(frames.shapes.shape, np.float32)
    usual = frames.shapes.mean(axis=0)  # A dropped feature takes its usual value, not 0.
    shapes = usual + (frames.shapes - usual) * (kept > dropout) / np.float32(1 - dropout)
    return shapes, targets.wanted, targets.known[:, None].astype(np.float32)


def _varied(model: LineModel, sample: LineSample, rng: Random) -> NetworkOutput:
    """Run the network on a distorted copy of a line: larger or wider, fatter or thinner."""
    ink, window = framed(sample.image, sample.body)
    assert window is not None, "a sample with glyphs has ink"
    window = window.with_room_for(len(sample.glyphs))
    window = window.varied(
        rng.uniform(-0.05, 0.07), rng.uniform(-0.05, 0.07), rng.uniform(0.92, 1.3)
    )
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.005, 0.02) * (window.bottom - window.top))
    levels = np.clip((np.arange(256) - rng.uniform(90, 160)) * 2 + 128, 0, 255).astype(np.uint8)
    return model.look(np.asarray(cv2.LUT(soft, levels)) if rng.random() < 0.6 else ink, window)


class _Adam:
    """The Adam optimiser (Kingma and Ba). It changes the weights in place."""

    def __init__(self, weights: Weights) -> None:
        self._weights, self._steps = weights, 0
        self._means, self._squares = ([np.zeros_like(w) for w in weights] for _ in range(2))

    def step(self, slopes: Weights, rate: float) -> None:
        self._steps += 1
        rate *= (1 - 0.99**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        for weight, mean, square, slope in zip(
            self._weights, self._means, self._squares, slopes, strict=True
        ):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square)
            weight -= rate * mean / (np.sqrt(square) + 1e-4)
