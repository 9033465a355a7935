"""CTC loss that forgives what a transcription does not record."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from mirqam.core.engines.neural.classes import CLASS_OF, FOLDED
from mirqam.core.engines.neural.strip import FRAME_WIDTH, HEIGHT
from mirqam.core.training.samples import Sample

_FOLDED = torch.from_numpy(FOLDED)


def stack_strips(batch: list[Sample]) -> Tensor:
    # Few distinct widths keep the convolution library's plans in its cache.
    width = -(-max(sample.strip.shape[1] for sample in batch) // 32) * 32
    strips = np.zeros((len(batch), 1, HEIGHT, width), np.float32)
    for row, sample in zip(strips, batch, strict=True):
        row[0, :, : sample.strip.shape[1]] = sample.strip
    return torch.from_numpy(strips)


def labels_of(sample: Sample) -> Tensor:
    labels = torch.tensor([CLASS_OF[char] for char in sample.scanned])
    return labels if sample.exact else _FOLDED[labels][_FOLDED[labels] > 0]


def fold(probabilities: Tensor) -> Tensor:
    return torch.zeros_like(probabilities).index_add(-1, _FOLDED, probabilities)


def line_losses(scores: Tensor, batch: list[Sample]) -> Tensor:
    probabilities = scores.softmax(-1)
    exact = torch.tensor([sample.exact for sample in batch])[:, None, None]
    log_probabilities = (torch.where(exact, probabilities, fold(probabilities)) + 1e-20).log()
    labels = [labels_of(sample) for sample in batch]
    return functional.ctc_loss(
        log_probabilities.transpose(0, 1),
        torch.cat(labels),
        torch.tensor([sample.strip.shape[1] // FRAME_WIDTH for sample in batch]),
        torch.tensor([len(line) for line in labels]),
        reduction="none",
        zero_infinity=True,
    )
