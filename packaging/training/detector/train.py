"""Trains the line detector: `python packaging/train.py detector.train DATA RUN`.

A new run starts from the shipped weights.
"""

import shutil
from random import Random

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from mirqam.core.detection.detector import MODEL_PATH, Map, network_input
from training.detector.network import DetectorNetwork, load_exported, to_onnx
from training.detector.samples import fill_bank, sample
from training.loop import Trainer, parse_options
from training.precision import fastest_precision
from training.synthetic.bank import Bank

BATCH = 6
PEAK_RATE = 2e-3
CHECK_BATCHES = 25
MAP_WEIGHTS = torch.tensor([1, 0.35, 0.3, 0.3, 0.2, 0.4])
REACH_WEIGHT = 1.0


def make_batch(bank: Bank, rng: Random) -> tuple[Tensor, Tensor]:
    images, maps = zip(*(sample(bank, rng) for _ in range(BATCH)), strict=True)
    inputs = torch.from_numpy(np.stack([network_input(image) for image in images]))
    return inputs.contiguous(memory_format=torch.channels_last), torch.from_numpy(np.stack(maps))


def predict(network: torch.nn.Module, images: Tensor) -> Tensor:
    with fastest_precision():
        packed = network(images)
    return functional.pixel_shuffle(packed.float().contiguous(), 2)


def map_loss(found: Tensor, wanted: Tensor) -> Tensor:
    """Cross-entropy and Dice on the marks, and the absolute error of the distances on the cores."""
    scores, reaches = found[:, : Map.ABOVE], found[:, Map.ABOVE :]
    marks = wanted[:, : Map.ABOVE]
    entropy = functional.binary_cross_entropy_with_logits(scores, marks, reduction="none")
    entropy = torch.cat([entropy[:, :1] * wanted[:, -1:], entropy[:, 1:]], dim=1)
    per_map = 3 * entropy.mean(dim=(0, 2, 3)) + 0.5 * (1 - _dice(scores.sigmoid(), marks))
    return (per_map * MAP_WEIGHTS).sum() + REACH_WEIGHT * _reach_error(reaches, wanted)


def _dice(chances: Tensor, marks: Tensor) -> Tensor:
    shared, both = (values.sum(dim=(0, 2, 3)) for values in (chances * marks, chances + marks))
    return (2 * shared + 200) / (both + 200)


def _reach_error(reaches: Tensor, wanted: Tensor) -> Tensor:
    cores = wanted[:, Map.CORE, None].floor() * wanted[:, -1:]
    return ((reaches - wanted[:, Map.ABOVE : -1]).abs() * cores).sum() / (2 * cores.sum() + 1)


@torch.no_grad()
def check(network: torch.nn.Module, batches: list[tuple[Tensor, Tensor]]) -> str:
    found = torch.cat([predict(network, images) for images, _ in batches])
    wanted = torch.cat([maps for _, maps in batches])
    dice = _dice((found[:, : Map.ABOVE] > 0).float(), wanted[:, : Map.ABOVE]).tolist()
    overlaps = ", ".join(f"{Map(n).name.lower()} {value:.3f}" for n, value in enumerate(dice))
    return f"{overlaps}; distances off by {_reach_error(found[:, Map.ABOVE :], wanted):.3f}"


def main() -> None:
    options = parse_options("Train the line detector.", steps=14_000)
    rng, fixed = Random(), Random("check")  # Each leg must meet other pages.
    bank = fill_bank(options.data, rng)
    checks = [make_batch(bank, fixed) for _ in range(CHECK_BATCHES)]
    network, typical = DetectorNetwork(), torch.cat([images for images, _ in checks[:8]])
    load_exported(network, MODEL_PATH.read_bytes(), typical)
    trainer = Trainer(network, options.run, PEAK_RATE)

    def next_loss() -> Tensor:
        images, maps = make_batch(bank, rng)
        return map_loss(predict(trainer.network, images), maps)

    trainer.train(options, next_loss, lambda network: check(network, checks), to_onnx)
    if options.ship:
        shutil.copyfile(trainer.model_path, MODEL_PATH)


if __name__ == "__main__":
    main()
