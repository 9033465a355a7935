"""Trains only the recogniser's branch for styles: `python packaging/train.py recogniser.styles`.

Few words of an ordinary run have a style. Here most lines have some, and the reading cannot change.
"""

import shutil

from torch import Tensor

from mirqam.core.engines.neural.model import MODEL_PATH
from training.loop import Trainer, parse_options
from training.real_lines import load_real_lines
from training.recogniser.calibrate import calibrate
from training.recogniser.loss import stack_strips, trait_losses
from training.recogniser.network import from_onnx, to_onnx
from training.recogniser.samples import Supply
from training.recogniser.train import TRAIT_SHARES, checks, trait_report
from training.synthetic.texts import Texts

PEAK_RATE = 2e-3
SHARES = 0.2, 0.65, 0.15  # Of real, rendered and cut lines.
STYLED_SHARE = 0.8  # Of the rendered ones.
STAMPED_SHARE = 0.25  # A stamp's rim is easily taken for a strike.


def main() -> None:
    options = parse_options("Train the recogniser's styles.", steps=4_000)
    texts = Texts(options.data / "text")
    supply = Supply(load_real_lines(options.data / "lines" / "train"), texts, seed=0)
    supply.typesetter.styled_share = STYLED_SHARE
    supply.stamped_share = STAMPED_SHARE
    supply.rng.seed()
    network = from_onnx(MODEL_PATH.read_bytes())
    network.normalise()
    for frozen in network.blocks, network.head:
        frozen.requires_grad_(False)
    batches, rendered = supply.batches(SHARES), checks(options.data, texts)["rendered"]

    def next_loss() -> Tensor:
        batch = next(batches)
        losses = trait_losses(*network(stack_strips(batch)), batch=batch)  # type: ignore[misc]
        return TRAIT_SHARES @ losses / sum(len(sample.scanned) + 2 for sample in batch)

    trainer = Trainer(network, options.run, PEAK_RATE)
    trainer.train(options, next_loss, lambda average: trait_report(average, rendered), to_onnx)
    if options.ship:
        shutil.copyfile(trainer.model_path, MODEL_PATH)
        calibrate(options.data)


if __name__ == "__main__":
    main()
