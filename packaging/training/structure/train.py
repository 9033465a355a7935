"""Trains the structure network on made-up pages, and on real ones with a file of blocks."""

import pickle
import shutil
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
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
from training.precision import fastest_precision
from training.structure.examples import MOST_PAGES, Example, LabelledPage, example_of, losses_of
from training.structure.made_up import made_up_page
from training.structure.network import StructureNetwork, load_shipped, to_onnx
from training.structure.real_pages import labelled, varied
from training.structure.typesetter import Texts

PEAK_RATE = 4e-4
BATCH = 704  # The items in a step: about 18 pages.
POOL = 1000  # The recent made-up pages that are kept.
AGAIN = 0.35  # The share of pages that are recent ones which went wrong.
REAL = 0.08
SET_ASIDE = "al-radd-al-fasih", "bce-osiris", "miat-am-min-al-uzla", "office13", "office21"
BLOCKS = ".blocks.txt"

Reading = tuple[list[Segment], Detections, Box]


@dataclass(eq=False)
class _Shown:
    example: Example
    fault: float = 1e-3  # Grows with the last loss on it.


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
    shapes = aside[0].inputs
    trainer = Trainer(load_shipped(StructureNetwork(shapes)), options.run, PEAK_RATE)
    pool = deque[_Shown](maxlen=POOL)
    waiting: list[_Shown] = []

    def next_page() -> _Shown:
        if (chance := rng.random()) < REAL:
            return _Shown(example_of(varied(rng.choice(real), rng)))
        if chance < REAL + AGAIN and len(pool) > POOL / 5:
            return rng.choices(pool, [page.fault for page in pool])[0]
        pool.append(_Shown(example_of(made_up_page(texts, rng))))
        return pool[-1]

    def next_loss() -> Tensor:
        batch, room = list[_Shown](), BATCH
        while sum(page.example.size for page in waiting) < 1.5 * BATCH:
            waiting.extend(page for page in [next_page()] if page.example.size <= BATCH)
        for page in waiting[: MOST_PAGES - 1]:
            if page.example.size <= room:
                waiting.remove(page)
                batch.append(page)
                room -= page.example.size
        with fastest_precision():
            each = losses_of(trainer.network, [page.example for page in batch], BATCH)
        for page, loss in zip(batch, each.tolist(), strict=True):
            page.fault = min(loss, 0.8) ** 1.5
        return each.mean()

    @torch.no_grad()
    def check(network: StructureNetwork) -> str:
        return f"{losses_of(network, aside).mean():.3f} on real pages that are set aside"

    trainer.train(options, next_loss, check, lambda network: to_onnx(network, shapes))
    if options.ship:
        shutil.copy(trainer.model_path, MODEL_PATH)


if __name__ == "__main__":
    main()
