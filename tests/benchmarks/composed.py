"""Layout on seeded pages composed from real lines.

python -m tests.benchmarks.composed [--pages N] [--seed N] [--draw FOLDER]
"""

import argparse
import time
from pathlib import Path

import cv2
import numpy as np

from mirqam.core import pipeline
from mirqam.core.engines.registry import create_engine
from mirqam.core.page import ZoneKind
from tests.benchmarks.composed_pages import compose, line_sets
from tests.benchmarks.hard_drawing import draw
from tests.support import score


def match(sample, page):
    """For each composed line, the place in reading order of the line found for it, or None."""
    found = [line.box for line in page.lines]
    matrix = page.frame.matrix
    places = []
    for points in sample.tracks:
        on_page = cv2.perspectiveTransform(points[None].astype(float), matrix)[0]
        length = np.ptp(on_page[:, 0]) / 0.8
        fits = [
            index
            for index, box in enumerate(found)
            if all(box.contains(x, y) for x, y in on_page) and box.width < 1.15 * length + 40
        ]
        middle = on_page[:, 1].mean()
        places.append(min(fits, key=lambda i: abs(found[i].centre[1] - middle), default=None))
    return [place if places.count(place) == 1 else None for place in places]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--lines", default="dev", choices=["dev", "train"])
    parser.add_argument("--draw", type=Path)
    args = parser.parse_args()
    engine, sets = create_engine(), line_sets(args.lines)
    whole, alone, places, ordered, pictures, seconds = [], [], [], [], [], 0.0
    for seed in range(args.seed, args.seed + args.pages):
        sample = compose(seed, sets)
        start = time.process_time()
        pages = pipeline.read_image(sample.image, engine)
        seconds += time.process_time() - start
        truth = "\n".join(line.text for line in sample.lines)
        whole.append((truth, "\n".join(page.text for page in pages)))
        texts = (pipeline.read_as_line(line.image, engine).text for line in sample.lines)
        alone.append((truth, "\n".join(texts)))
        found = match(sample, pages[0])
        order = [place for place in found if place is not None]
        places += found
        ordered.append(order == sorted(order) and len(order) > 0.9 * len(found))
        kept = sum(zone.kind is ZoneKind.PICTURE for zone in pages[0].zones)
        pictures.append(kept == sample.pictures)
        print(
            f"{seed} {sample.description}: {len(order)}/{len(found)} lines,",
            f"{len(list(pages[0].lines)) - len(order)} others,",
            f"order {'right' if ordered[-1] else 'WRONG'}, {kept}/{sample.pictures} pictures,",
            f"error {score(whole[-1:])['cer']:.1f}% (alone {score(alone[-1:])['cer']:.1f}%)",
        )
        if args.draw:
            args.draw.mkdir(parents=True, exist_ok=True)
            draw(sample.image, pages[0]).save(args.draw / f"{seed}.jpg")
    print(f"Lines found: {100 * np.mean([p is not None for p in places]):.2f}% of {len(places)}")
    print(f"Order right: {sum(ordered)} of {len(ordered)} pages")
    print(f"Pictures right: {sum(pictures)} of {len(pictures)} pages")
    print(f"Page error {score(whole)['cer']:.2f}%, the same lines alone {score(alone)['cer']:.2f}%")
    print(f"Processor time: {seconds / args.pages:.2f} s a page")


if __name__ == "__main__":
    main()
