"""CTC loss that forgives what a transcription does not record."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from mirqam.core.engines.neural.classes import CLASS_OF, CLASSES, FOLDED
from mirqam.core.engines.neural.strip import FRAME_WIDTH, HEIGHT
from training.real_lines import Truth
from training.recogniser.samples import Sample, padded_width

# For each `Truth`, the class that it records for each class.
_FOLDS = torch.tensor(
    [range(len(CLASSES)), [CLASS_OF[text.replace("ى", "ي")] for text in CLASSES], FOLDED.tolist()]
)


def stack_strips(batch: list[Sample]) -> Tensor:
    width = padded_width(max(sample.strip.shape[1] for sample in batch))
    strips = np.zeros((len(batch), 1, HEIGHT, width), np.float32)
    for row, sample in zip(strips, batch, strict=True):
        row[0, :, : sample.strip.shape[1]] = sample.strip
    return torch.from_numpy(strips)


def labels_of(sample: Sample) -> Tensor:
    labels = _FOLDS[sample.truth, [CLASS_OF[char] for char in sample.scanned]]
    return labels[labels > 0]


def fold(probabilities: Tensor, truths: list[Truth]) -> Tensor:
    """Lines × frames × classes, with the classes that a line's truth confuses added up."""
    targets = _FOLDS[torch.tensor(truths)][:, None].expand_as(probabilities)
    return torch.zeros_like(probabilities).scatter_add(-1, targets, probabilities)


def line_losses(scores: Tensor, batch: list[Sample]) -> Tensor:
    folded = fold(scores.softmax(-1), [sample.truth for sample in batch])
    labels = [labels_of(sample) for sample in batch]
    return functional.ctc_loss(
        (folded + 1e-20).log().transpose(0, 1),
        torch.cat(labels),
        torch.tensor([sample.strip.shape[1] // FRAME_WIDTH for sample in batch]),
        torch.tensor([len(line) for line in labels]),
        reduction="none",
        zero_infinity=True,
    )
