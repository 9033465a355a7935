"""The training loop. It can be stopped at any time, and resumes from its checkpoint."""

import argparse
import copy
import shutil
from pathlib import Path

import cv2
import torch
from rapidfuzz.distance import Levenshtein
from tqdm import tqdm

from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.model import MODEL_PATH
from mirqam.core.training.calibrate import calibrate
from mirqam.core.training.loss import fold, labels_of, line_losses, stack_strips
from mirqam.core.training.muon import Muon
from mirqam.core.training.network import Network
from mirqam.core.training.onnx_file import to_onnx
from mirqam.core.training.samples import (
    Sample,
    Supply,
    group_by_width,
    load_real_lines,
    make_strip,
)
from mirqam.core.training.texts import Texts

PEAK_RATE = 2.5e-3
WARM_UP_STEPS = 100
DECAY_SHARE = 0.7
CHECKPOINT_STEPS = 500
SHORT_STRIP = 256
# Past this loss a real line probably has a wrong truth, and pulls less.
DOUBTFUL_LOSS = 10.0
DOUBT_FROM_STEP = 1500


class Trainer:
    def __init__(self) -> None:
        self.network = Network()
        self.average = copy.deepcopy(self.network).eval()
        hidden, others = self.network.split_weights()
        self.muon = Muon(hidden, decay=0.06)
        self.adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0)
        self.step = 0

    def learn(self, batch: list[Sample], rate: float) -> float:
        strips = stack_strips(batch)
        # A batch of very short lines has statistics of its own, which reading will not have.
        self.network.train(strips.shape[-1] > SHORT_STRIP or self.step < WARM_UP_STEPS)
        losses = line_losses(self.network(strips), batch)
        weights = torch.ones_like(losses)
        if self.step >= DOUBT_FROM_STEP:
            real = torch.tensor([not sample.exact for sample in batch])
            weights[real] = (DOUBTFUL_LOSS / losses.detach()[real].abs()).clamp(max=1) ** 1.5
        loss = (losses * weights).sum() / sum(len(sample.scanned) for sample in batch)
        self.network.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0)
        self.adam.param_groups[0]["lr"] = rate
        self.adam.step()
        self.muon.step(rate)
        self.step += 1
        self._update_average()
        return loss.item()

    def _update_average(self) -> None:
        """The weights averaged over recent steps read better than the latest ones."""
        share = max(0.004, 10 / (self.step + 10))
        latest = self.network.state_dict()
        for name, averaged in self.average.state_dict().items():
            if averaged.is_floating_point():
                averaged.lerp_(latest[name], share)

    def save(self, path: Path) -> None:
        # Momentum is rebuilt within a few steps, so leaving it out keeps the checkpoint small.
        partial = path.with_suffix(".partial")
        torch.save({"step": self.step, "network": self.network.state_dict()}, partial)
        partial.replace(path)

    def resume(self, path: Path) -> None:
        saved = torch.load(path, weights_only=True)
        self.step = saved["step"]
        self.network.load_state_dict(saved["network"])
        self.average.load_state_dict(saved["network"])


def learning_rate(step: int, steps: int) -> float:
    return PEAK_RATE * min(1, (step + 1) / WARM_UP_STEPS, (steps - step) / (DECAY_SHARE * steps))


@torch.no_grad()
def error_rate(network: Network, samples: list[Sample]) -> float:
    """Percent of characters misread, leaving aside what inexact truths do not record."""
    edits = length = 0
    for batch in group_by_width(samples):
        best = fold(network(stack_strips(batch)).softmax(-1)).argmax(-1)
        for frames, sample in zip(best, batch, strict=True):
            read = [label for label in frames.unique_consecutive().tolist() if label]
            truth = labels_of(sample).tolist()
            edits += Levenshtein.distance(read, truth)
            length += len(truth)
    return 100 * edits / length


def train(data: Path, run: Path, steps: int) -> None:
    """Train on `data`, keeping checkpoint.pt and the latest line.onnx in the folder `run`."""
    run.mkdir(parents=True, exist_ok=True)
    checkpoint = run / "checkpoint.pt"
    torch.manual_seed(0)
    trainer = Trainer()
    if checkpoint.exists():
        trainer.resume(checkpoint)
    lines = load_real_lines(data / "lines" / "train")
    set_aside = [
        Sample(strip, to_scan(line.text), exact=False)
        for line in load_real_lines(data / "lines" / "train", set_aside=True)
        if (strip := make_strip(line.image)) is not None
    ]
    batches = Supply(lines, Texts(data / "text"), seed=trainer.step).batches()
    losses = []
    for step in tqdm(range(trainer.step, steps), initial=trainer.step, total=steps, mininterval=5):
        losses.append(trainer.learn(next(batches), learning_rate(step, steps)))
        if trainer.step % CHECKPOINT_STEPS == 0 or trainer.step == steps:
            trainer.save(checkpoint)
            (run / "line.onnx").write_bytes(to_onnx(trainer.average))
            loss, error = sum(losses) / len(losses), error_rate(trainer.average, set_aside)
            tqdm.write(
                f"step {trainer.step}: loss {loss:.3f}, {error:.2f}% wrong on lines set aside"
            )
            losses.clear()


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the line recogniser.")
    parser.add_argument("data", type=Path, help="folder holding lines/train and text")
    parser.add_argument("run", type=Path, help="folder for the checkpoint and the model")
    parser.add_argument("--steps", type=int, default=23_500)
    parser.add_argument("--ship", action="store_true", help="then install and calibrate the model")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    train(options.data, options.run, options.steps)
    if options.ship:
        shutil.copyfile(options.run / "line.onnx", MODEL_PATH)
        calibrate(options.data)


if __name__ == "__main__":
    main()
