"""Fine-tunes the whole network on a few lines of one book."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import torch
from torch import Tensor

from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.classes import FOLDED
from mirqam.core.image import Grey
from mirqam.core.training.muon import Muon, split_weights
from mirqam.core.training.real_lines import Truth
from mirqam.core.training.recogniser.loss import fold, line_losses, stack_strips
from mirqam.core.training.recogniser.onnx_file import from_onnx, to_onnx
from mirqam.core.training.recogniser.samples import Sample, group_by_width, make_strip
from mirqam.core.training.synthetic import damage

PASSES = 8
MOST_PIXELS = 1_400_000  # Of strip width in all: about 2,000 lines, or a minute on two cores.
LEAST_PIXELS = 100_000  # A few lines are passed over more often, or nothing would move.
BATCH_WIDTH = 4_000
PEAK_RATE = 3e-4
TUNED_SHARE = 0.6
# Past this loss a line probably has a wrong truth, and pulls no harder.
DOUBTFUL_LOSS = 10.0


@dataclass(frozen=True)
class Example:
    image: Grey
    text: str
    exact: bool


class Tuner:
    def __init__(self, onnx: bytes, examples: Sequence[Example]) -> None:
        self.network = from_onnx(onnx)
        self._original = copy.deepcopy(self.network)
        self._examples = examples
        self._rng = Random(0)
        hidden, others = split_weights(self.network)
        self._muon = Muon(hidden, decay=0, momentum=0.9)
        self._adam = torch.optim.Adam(others)

    def run(self) -> Iterator[float]:
        """Train, yielding the share that is done after each step."""
        one_pass = _pixels(self._varied_samples())
        done, budget = 0, min(max(PASSES * one_pass, LEAST_PIXELS), MOST_PIXELS)
        while one_pass:
            batches = group_by_width(self._varied_samples(), BATCH_WIDTH)
            self._rng.shuffle(batches)
            for batch in batches:
                done += _pixels(batch)
                if done >= budget:
                    return
                self._learn(batch, PEAK_RATE * min(10 * done / budget, 1 - done / budget))
                yield done / budget

    def onnx(self) -> bytes:
        """Part of the way from the original, which keeps most of the gain and forgets far less."""
        blend = copy.deepcopy(self._original)
        for weight, tuned in zip(blend.parameters(), self.network.parameters(), strict=True):
            weight.data.lerp_(tuned.data, TUNED_SHARE)
        return to_onnx(blend)

    def _varied_samples(self) -> list[Sample]:
        rng, samples = self._rng, []
        for example in self._examples:
            image = damage.warp(example.image, rng) if rng.random() < 0.5 else example.image
            if (
                strip := make_strip(image, example.text, rng if rng.random() < 0.5 else None)
            ) is not None:
                truth = Truth.EXACT if example.exact else Truth.LOOSE
                samples.append(Sample(strip, to_scan(example.text), truth))
        return samples

    def _learn(self, batch: list[Sample], rate: float) -> None:
        strips = stack_strips(batch)
        scores = self.network(strips)
        losses = line_losses(scores, batch)
        loss = (losses * (DOUBTFUL_LOSS / losses.detach().abs()).clamp(max=1)).sum()
        if inexact := [index for index, sample in enumerate(batch) if sample.truth is Truth.LOOSE]:
            with torch.no_grad():
                before = self._original(strips[inexact])
            loss = loss + _drift(before, scores[inexact])
        self.network.zero_grad()
        torch.autograd.backward(loss / _pixels(batch))
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        self._muon.step(rate)


def _drift(before: Tensor, after: Tensor) -> Tensor:
    """How far the network has moved on what the truth leaves open, such as vowel marks."""
    old, new = before.softmax(-1), after.softmax(-1)
    share_of_group = (new + 1e-12) / (fold(new, [Truth.LOOSE] * len(new))[..., FOLDED] + 1e-12)
    return -(old * share_of_group.log()).sum()


def _pixels(batch: list[Sample]) -> int:
    return sum(sample.strip.shape[1] for sample in batch)
