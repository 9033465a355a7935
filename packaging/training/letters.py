"""Trains the network for handwritten letters: `python packaging/train.py letters AHCD.npz`."""

import argparse
import copy
import math
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from mirqam import resources
from mirqam.core.engines.letters.engine import LETTERS, SIDE, to_tile
from mirqam.core.image import Grey
from training.muon import Muon
from training.onnx_export import export

LAYERS = ((16, 1), (32, 2), (32, 1), (64, 2), (64, 1), (96, 2))  # Channels and stride.
BATCH = 96
RATE = 6e-3
HELD_BACK = 1120  # The end of the training split; it chooses the checkpoint.


def build_network() -> nn.Sequential:
    layers: list[nn.Module] = []
    before = 1
    for channels, stride in LAYERS:
        conv = nn.Conv2d(before, channels, 3, stride, 1, bias=False)
        layers += [conv, nn.BatchNorm2d(channels), nn.ReLU()]
        before = channels
    head = nn.Conv2d(before, len(LETTERS), 1)
    return nn.Sequential(*layers, nn.AdaptiveAvgPool2d(1), head, nn.Flatten())


def distort(tiles: Tensor) -> Tensor:
    """Imitate other hands and pens: turn, stretch, bend, thin and thicken the letters."""
    count = len(tiles)
    affine = torch.eye(2, 3) + torch.randn(count, 2, 3) * torch.tensor([0.09, 0.11, 0.04])
    grid = functional.affine_grid(affine, list(tiles.shape), align_corners=False)
    bend = functional.interpolate(torch.randn(count, 2, 4, 4) * 0.045, SIDE, mode="bilinear")
    tiles = functional.grid_sample(tiles, grid + bend.permute(0, 2, 3, 1), align_corners=False)
    soft = (tiles + functional.avg_pool2d(tiles, 3, 1, 1)) / 2
    level, sharpness = (torch.rand(count, 1, 1, 1) for _ in range(2))
    inked = ((soft - 0.5 * level) * (1 + 3 * sharpness)).clamp(0, 1)
    inked = inked / inked.amax(dim=(2, 3), keepdim=True).clamp(min=0.1)
    return torch.where(torch.rand(count, 1, 1, 1) < 0.6, inked, tiles)


def without_hamza(ink: Grey) -> Grey:
    """Erase an alef's hamza, which the data set has and people filling in forms leave out."""
    _, parts, boxes, _ = cv2.connectedComponentsWithStats((ink > 60).astype(np.uint8))
    tallest = 1 + int(boxes[1:, cv2.CC_STAT_HEIGHT].argmax())
    others = ((parts > 0) & (parts != tallest)).astype(np.uint8)
    near_others = cv2.dilate(others, np.ones((3, 3), np.uint8)) > 0
    return np.where(near_others & (parts != tallest), 0, ink).astype(np.uint8)


def train(tiles: Tensor, labels: Tensor, epochs: int) -> nn.Sequential:
    network = build_network()
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    hidden = [w for w in network.parameters() if w.ndim == 4][1:-1]
    muon = Muon(hidden, decay=0.05)
    adam = torch.optim.Adam(w for w in network.parameters() if all(w is not h for h in hidden))
    count = len(tiles) - HELD_BACK
    steps, step = epochs * math.ceil(count / BATCH), 0
    best, best_accuracy = network, 0.0
    for epoch in range(epochs):
        network.train()
        for batch in torch.split(torch.randperm(count), BATCH):
            step += 1
            rate = RATE * min(step / 50, 1 - step / steps)
            scores = network(distort(tiles[batch]))
            network.zero_grad()
            loss = functional.cross_entropy(scores, labels[batch], label_smoothing=0.02)
            torch.autograd.backward(loss)
            adam.param_groups[0]["lr"] = rate
            adam.step()
            muon.step(rate)
        with torch.no_grad():
            guesses = network.eval()(tiles[count:]).argmax(dim=1)
        accuracy = float((guesses == labels[count:]).float().mean())
        print(f"epoch {epoch + 1}: {accuracy:.2%} of the held-back letters", flush=True)
        if accuracy >= best_accuracy:
            best, best_accuracy = copy.deepcopy(network), accuracy
    return best


def to_onnx(network: nn.Sequential) -> bytes:
    """The network in ONNX: from `tiles`, n × 1 × 32 × 32, to `scores`, n × 28 × 1 × 1."""
    unflattened = nn.Sequential(*list(network)[:-1])
    axes = {"tiles": {0: "n"}, "scores": {0: "n"}}
    return export(unflattened, torch.zeros(1, 1, SIDE, SIDE), axes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--epochs", type=int, default=24)
    parser.add_argument("--output", type=Path, default=resources.ROOT / "models" / "letters.onnx")
    arguments = parser.parse_args()
    torch.manual_seed(0)
    with np.load(arguments.data) as data:
        inks, labels = 255 - data["train_images"], data["train_labels"].astype(np.int64)
    for index in np.flatnonzero(labels == LETTERS.index("ا"))[::3]:
        inks[index] = without_hamza(inks[index])
    tiles = torch.tensor(np.stack([to_tile(ink) for ink in inks]))
    network = train(tiles[:, None], torch.tensor(labels), arguments.epochs)
    arguments.output.write_bytes(to_onnx(network))


if __name__ == "__main__":
    main()
