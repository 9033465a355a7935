"""Trains the recogniser: `python packaging/train.py recogniser.train DATA RUN`.

A new run starts from the shipped weights.
"""

import shutil
from collections import defaultdict, deque
from itertools import compress
from pathlib import Path

import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor

from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.classes import Trait
from mirqam.core.engines.neural.model import MODEL_PATH
from training.loop import Trainer, parse_options
from training.real_lines import RealLine, load_real_lines
from training.recogniser.calibrate import calibrate
from training.recogniser.loss import fold, labels_of, line_losses, stack_strips, trait_losses
from training.recogniser.network import LineNetwork, from_onnx, to_onnx
from training.recogniser.samples import Sample, Supply, group_by_width, make_strip
from training.synthetic.texts import Texts

PEAK_RATE = 8e-4
# Past this loss for 50 characters a line probably has a wrong truth, or cannot be read.
DOUBTFUL_LOSS = 12.0
MISREAD_LOSS = 1.2
# For each `Trait`. The rare ones count for more, and all are small beside the reading's gradient.
TRAIT_SHARES = 0.05 * torch.tensor([4, 1.5, 2, 2, 5, 5])
CHECKED_LINES = 150  # Of each kind.


def batch_loss(network: LineNetwork, batch: list[Sample], misread: deque[Sample]) -> Tensor:
    """A batch's loss. Lines that are worth another try are added to `misread`."""
    scores, traits = network(stack_strips(batch))
    losses = line_losses(scores, batch)
    lengths = torch.tensor([len(sample.scanned) for sample in batch])
    limits = DOUBTFUL_LOSS * (lengths / 50).clamp(min=1)
    missed = (losses > MISREAD_LOSS) & (losses < limits)
    misread.extend(sample for sample in compress(batch, missed.tolist()) if sample.again)
    weights = (limits / losses.detach().abs()).clamp(max=1) ** 1.25
    of_traits = TRAIT_SHARES @ trait_losses(scores, traits, batch)
    return ((losses * weights).sum() + of_traits) / (lengths + 2).sum()


@torch.no_grad()
def error_rate(network: LineNetwork, samples: list[Sample]) -> float:
    """Percent of characters misread, leaving aside what each truth does not record."""
    edits = length = 0
    for batch in group_by_width(samples):
        chances = network(stack_strips(batch))[0].softmax(-1)
        best = fold(chances, [sample.truth for sample in batch]).argmax(-1)
        for frames, sample in zip(best, batch, strict=True):
            read = [label for label in frames.unique_consecutive().tolist() if label]
            truth = labels_of(sample).tolist()
            edits += Levenshtein.distance(read, truth)
            length += len(truth)
    return 100 * edits / length


@torch.no_grad()
def trait_report(network: LineNetwork, samples: list[Sample]) -> str:
    """The loss of each trait, for a hundred characters."""
    batches = group_by_width(samples)
    losses = torch.stack([trait_losses(*network(stack_strips(b)), batch=b) for b in batches])  # type: ignore[misc]
    means = 100 * losses.sum(dim=0) / sum(len(sample.scanned) for sample in samples)
    return ", ".join(f"{trait.name.lower()} {means[trait]:.2f}" for trait in Trait)


def checks(data: Path, texts: Texts) -> dict[str, list[Sample]]:
    """Lines that are never trained on, by kind."""
    set_aside = load_real_lines(data / "lines" / "train", set_aside=True)
    kinds: dict[str, list[Sample]] = defaultdict(list)
    for line in set_aside:
        if (strip := make_strip(line.image, line.text)) is not None:
            kinds[_kind_of(line)].append(Sample(strip, to_scan(line.text), line.truth))
    supply = Supply(set_aside, texts, seed=-1)
    for kind in (supply.rendered, supply.cut):
        kinds[kind.__name__] = [sample for _ in range(2 * CHECKED_LINES) if (sample := kind())]
    return {name: lines[:: max(1, len(lines) // CHECKED_LINES)] for name, lines in kinds.items()}


def _kind_of(line: RealLine) -> str:
    return line.source if line.source in ("old-print", "vowelled", "quran", "office") else "others"


def main() -> None:
    options = parse_options("Train the line recogniser.", steps=20_000)
    texts = Texts(options.data / "text")
    supply = Supply(load_real_lines(options.data / "lines" / "train"), texts, seed=0)
    network = from_onnx(MODEL_PATH.read_bytes())
    network.normalise()
    trainer = Trainer(network, options.run, PEAK_RATE)
    supply.rng.seed()  # Each leg must meet other lines.
    batches, kinds = supply.batches(), checks(options.data, texts)

    def check(average: LineNetwork) -> str:
        errors = (f"{name} {error_rate(average, kinds[name]):.2f}%" for name in sorted(kinds))
        return f"{', '.join(errors)}; {trait_report(average, kinds['rendered'])}"

    trainer.train(
        options, lambda: batch_loss(network, next(batches), supply.misread), check, to_onnx
    )
    if options.ship:
        shutil.copyfile(trainer.model_path, MODEL_PATH)
        calibrate(options.data)


if __name__ == "__main__":
    main()
