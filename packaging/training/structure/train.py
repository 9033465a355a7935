"""Trains the structure network on made-up pages, and on real ones with a file of blocks."""

import pickle
import shutil
from collections.abc import Iterator
from pathlib import Path
from random import Random

import torch
from torch import Tensor

from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import Detections
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box
from mirqam.core.layout.features import Features
from mirqam.core.layout.items import contents_of
from mirqam.core.layout.rows import Figure
from mirqam.core.layout.structure import MODEL_PATH
from mirqam.core.page import PageSettings, PageType
from mirqam.core.recognition.forms import with_form_marks
from mirqam.core.recognition.junk import text_and_pictures
from mirqam.core.recognition.reading import read_segments
from mirqam.core.recognition.segments import Segment
from mirqam.core.sources import open_source
from mirqam.core.storage import write_bytes
from training.loop import Trainer, parse_options
from training.structure.examples import Example, LabelledPage, example_of, loss_of
from training.structure.made_up import made_up_page
from training.structure.network import StructureNetwork, load_shipped, to_onnx
from training.structure.real_pages import labelled, varied
from training.structure.typesetter import Texts

PEAK_RATE = 1e-3
FRESH, AGAIN = 5, 2  # The made-up pages in a step: new ones, and recent ones that went wrong.
POOL = 1000  # The recent ones that are kept.
REAL_SHARE = 0.5  # The chance that a step has a real page too.
SET_ASIDE = "al-radd-al-fasih", "bce-osiris", "miat-am-min-al-uzla", "office13", "office21"
BLOCKS = ".blocks.txt"

Reading = tuple[list[Segment], Detections, Box]


def read_for_layout(image_file: Path, cache: Path) -> list[Reading]:
    """Read the pages in an image up to their layout. That is slow, so the result is kept."""
    if not (kept := cache / f"{image_file.stem}.pickle").exists():
        finder, engine, readings = LineFinder(open_source(image_file).image(0)), create_engine(), []
        for page in pipeline.find_pages(finder, PageSettings()):
            image = PageImage.of(finder.image, page, finder)
            found = image.detect()
            segments = list(read_segments(image, found, engine))
            segments = with_form_marks(image, segments, found, None)
            readings.append((*text_and_pictures(image, segments, found, False), image.box))
        cache.mkdir(parents=True, exist_ok=True)
        write_bytes(kept, pickle.dumps(readings))
    return list(pickle.loads(kept.read_bytes()))


def real_pages(folder: Path, cache: Path) -> Iterator[tuple[str, LabelledPage]]:
    """A page with a ruled table comes a second time without it, as if its grid had been missed."""
    for blocks in sorted(folder.rglob(f"*{BLOCKS}")):
        name = blocks.name.removesuffix(BLOCKS)
        [image] = (file for file in blocks.parent.glob(f"{name}.*") if file != blocks)
        for reading in read_for_layout(image, cache):
            for figures in True, False:
                contents = contents_of(*reading, figures)
                page = contents.described(PageType.AUTOMATIC)
                tables = [
                    (n, t)
                    for n, t in enumerate(contents.things)
                    if isinstance(t, Figure) and t.rows
                ]
                for index, table in tables:
                    longest = max((row.main.text for row in table.rows), key=len)
                    page.items[index] = page.items[index]._replace(text=longest)
                if page.items:
                    yield name, labelled(page, blocks)
                if not tables:
                    break


def main() -> None:
    options, rng = parse_options(__doc__, steps=12_000), Random()
    pages = list(real_pages(options.data / "pages" / "train", options.run / "pages"))
    real = [page for name, page in pages if not name.startswith(SET_ASIDE)]
    aside = [example_of(page) for name, page in pages if name.startswith(SET_ASIDE)]
    texts = Texts(options.data / "text")
    pool = [example_of(made_up_page(texts, rng)) for _ in range(POOL)]
    faults = [0.05] * POOL  # The last loss on each page of the pool.
    shapes = Features(*(tensor.numpy() for tensor in pool[0].inputs))
    trainer = Trainer(load_shipped(StructureNetwork(shapes)), options.run, PEAK_RATE)

    def losses(network: StructureNetwork, examples: list[Example]) -> Tensor:
        return torch.stack([loss_of(network(*example.inputs), example) for example in examples])

    def next_loss() -> Tensor:
        pool[:] = [*pool[FRESH:], *(example_of(made_up_page(texts, rng)) for _ in range(FRESH))]
        faults[:] = [*faults[FRESH:], *[0.0] * FRESH]
        chosen = [*range(POOL - FRESH, POOL), *rng.choices(range(POOL), faults, k=AGAIN)]
        shaken = [varied(page, rng) for page in rng.sample(real, rng.random() < REAL_SHARE)]
        each = losses(trainer.network, [*(pool[n] for n in chosen), *map(example_of, shaken)])
        for index, loss in zip(chosen, each.tolist(), strict=False):
            faults[index] = min(loss, 1) + 0.005
        return each.mean()

    @torch.no_grad()
    def check(network: StructureNetwork) -> str:
        return f"{losses(network, aside).mean():.3f} on real pages that are set aside"

    trainer.train(options, next_loss, check, lambda network: to_onnx(network, shapes))
    if options.ship:
        shutil.copy(trainer.model_path, MODEL_PATH)


if __name__ == "__main__":
    main()
