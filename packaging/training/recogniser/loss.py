"""The losses: CTC that forgives what a transcription does not record, and that of the traits."""

import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor
from torch.nn import functional

from mirqam.core.arabic.alphabet import DAGGER_ALEF, LETTERS, TATWEEL
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, FOLDED, SPACE, Trait
from mirqam.core.engines.neural.strip import FRAME_WIDTH, HEIGHT
from mirqam.core.image import Floats, Ints
from training.real_lines import Truth
from training.recogniser.samples import Sample, padded_width

# A word's weight is judged against its line's level, which ink that spreads or starves shifts.
# The level counts too, or the network would learn to give every word one weight.
LEVEL_SHARE = 0.6
EVEN_LINE_SHARE = 0.25  # For the same reason, a line with no heavier word counts for less.
WEIGHT_TOLERANCE = 0.25

_TYPED = [text.strip(DAGGER_ALEF + TATWEEL) for text in CLASSES]
# For each `Truth`, the class that it records for each class.
_FOLDS = torch.tensor([
    range(len(CLASSES)),
    [CLASS_OF[text] for text in _TYPED],
    [CLASS_OF[text.replace("ى", "ي")] for text in _TYPED],
    FOLDED.tolist(),
])  # fmt: skip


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


def trait_losses(scores: Tensor, traits: Tensor, batch: list[Sample]) -> Tensor:
    """The summed loss of each trait, at the frames where a character was read rightly."""
    paths = scores.detach().argmax(-1).numpy()
    wanted = torch.from_numpy(np.stack(list(map(traits_by_frame, paths, batch))))
    known, wanted = ~wanted.isnan(), wanted.nan_to_num()
    traits = _pooled(traits, known, torch.from_numpy(paths == SPACE).cumsum(dim=1))
    entropy = functional.binary_cross_entropy_with_logits(traits, wanted, reduction="none")
    given, due, counted = (values[..., Trait.WEIGHT] for values in (traits, wanted, known))
    weight = _weight_loss(given, due, counted, batch)
    return torch.cat([weight[None], (entropy * known).sum(dim=(0, 1))[1:]])


def _pooled(traits: Tensor, known: Tensor, words: Tensor) -> Tensor:
    """Give each frame its word's mean, as the engine takes it. Shifts are a character's own."""
    index = words[..., None].expand_as(traits)
    sums = torch.zeros_like(traits).scatter_add(1, index, traits * known)
    counts = torch.zeros_like(traits).scatter_add(1, index, known.float()).clamp(min=1)
    means = (sums / counts).gather(1, index)
    return torch.cat([means[..., : Trait.RAISED], traits[..., Trait.RAISED :]], dim=2)


def _weight_loss(given: Tensor, wanted: Tensor, known: Tensor, batch: list[Sample]) -> Tensor:
    def level_of(values: Tensor) -> Tensor:
        return (values * known).sum(1, keepdim=True) / known.sum(1, keepdim=True).clamp(min=1)

    errors, uneven = given - wanted, level_of((wanted - level_of(wanted)).abs()) > 0.02
    within = _huber(errors - level_of(errors)) * torch.where(uneven, 1, EVEN_LINE_SHARE)
    rendered = torch.tensor([[sample.traits is not None] for sample in batch])
    return ((within + LEVEL_SHARE * rendered * _huber(level_of(errors))) * known).sum()


def traits_by_frame(path: Ints, sample: Sample) -> Floats:
    """Put each character's true traits at the frame where `path` reads it, and NaN elsewhere."""
    frames = np.flatnonzero((path != BLANK) & (np.diff(path, prepend=BLANK) != 0))
    labels = FOLDED[[CLASS_OF[char] for char in sample.scanned]]
    frames, places = frames[FOLDED[path[frames]] != BLANK], np.flatnonzero(labels)
    traits = plain_traits(sample.scanned) if sample.traits is None else sample.traits
    wanted = np.full((len(path), len(Trait)), np.nan, np.float32)
    edits = Levenshtein.editops(FOLDED[path[frames]].tolist(), labels[places].tolist())
    for read, typed, count in edits.as_matching_blocks():
        wanted[frames[read : read + count]] = traits[places[typed : typed + count]]
    return wanted


def plain_traits(scanned: str) -> Floats:
    """The traits of a real line: its Arabic letters are taken to be plain, and of one weight.

    Its figures are taken to be upright, though their strokes slant. They may be raised.
    """
    known = np.array([0 if char in LETTERS else np.nan for char in scanned], np.float32)
    traits = np.repeat(known[:, None], len(Trait), axis=1)
    traits[[char.isdigit() for char in scanned], Trait.ITALIC] = 0
    return traits


def _huber(errors: Tensor) -> Tensor:
    return functional.smooth_l1_loss(
        errors, torch.zeros_like(errors), reduction="none", beta=WEIGHT_TOLERANCE
    )
