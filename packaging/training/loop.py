"""The training loop of both networks. It can be stopped at any time, and resumes."""

import argparse
import copy
import io
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

import cv2
import torch
from torch import Tensor, nn
from tqdm import tqdm

from mirqam.core import storage
from training.muon import Muon, split_weights

WARM_UP_STEPS = 100
CHECKPOINT_STEPS = 1000

Net = TypeVar("Net", bound=nn.Module)


def parse_options(description: str, steps: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="folder holding lines/train and text")
    parser.add_argument("run", type=Path, help="folder for the checkpoint and the model")
    parser.add_argument("--steps", type=int, default=steps, help="the step at which to stop")
    parser.add_argument("--decay", type=int, help="how many of the last steps lower the rate to 0")
    parser.add_argument("--ship", action="store_true", help="then install the model")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    return options


class Trainer(Generic[Net]):
    """Trains a network, and keeps checkpoint.pt and the latest model.onnx in the folder `run`."""

    def __init__(self, network: Net, run: Path, peak_rate: float) -> None:
        self.network, self.peak_rate, self.step = network, peak_rate, 0
        self.checkpoint, self.model_path = run / "checkpoint.pt", run / "model.onnx"
        if self.checkpoint.exists():
            saved = torch.load(self.checkpoint, weights_only=True)
            self.step = saved["step"]
            network.load_state_dict(saved["network"])
        self.average = copy.deepcopy(network).eval()
        hidden, others = split_weights(network)
        self._muon = Muon(hidden, decay=0.06)
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0, foreach=True)
        self._first_step = self.step

    def train(
        self,
        options: argparse.Namespace,
        next_loss: Callable[[], Tensor],
        check: Callable[[Net], str],
        to_onnx: Callable[[Net], bytes],
    ) -> None:
        steps, losses = options.steps, []
        decay = options.decay or steps // 2
        for step in tqdm(range(self.step, steps), initial=self.step, total=steps, mininterval=30):
            share = min(1, (step + 1 - self._first_step) / WARM_UP_STEPS, (steps - step) / decay)
            losses.append(self.learn(next_loss(), self.peak_rate * share))
            if self.step % CHECKPOINT_STEPS == 0 or self.step == steps:
                self.save(to_onnx(self.average))
                loss = sum(losses) / len(losses)
                tqdm.write(f"step {self.step}: loss {loss:.3f}; {check(self.average)}")
                losses.clear()

    def learn(self, loss: Tensor, rate: float) -> float:
        self.network.zero_grad()
        torch.autograd.backward(loss)
        nn.utils.clip_grad_norm_(self.network.parameters(), 1.0)
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        self._muon.step(rate)
        self.step += 1
        self._update_average()
        return loss.item()

    def save(self, onnx: bytes) -> None:
        # Momentum is rebuilt during the warm-up, so leaving it out keeps the checkpoint small.
        self.checkpoint.parent.mkdir(parents=True, exist_ok=True)
        state = io.BytesIO()
        torch.save({"step": self.step, "network": self.network.state_dict()}, state)
        storage.write_bytes(self.checkpoint, state.getvalue())
        storage.write_bytes(self.model_path, onnx)

    def _update_average(self) -> None:
        """Keep a running average of the weights, which does better than the latest ones."""
        share = max(0.004, 10 / (self.step - self._first_step + 10))
        latest = self.network.state_dict()
        for name, averaged in self.average.state_dict().items():
            if averaged.is_floating_point():
                averaged.lerp_(latest[name], share)
