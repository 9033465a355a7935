"""Whole pages that Chromium sets from known text: as rendered, as small JPEGs and as photographs.

python -m tests.benchmarks.office [--pages N] [--seed N] [--draw FOLDER]
"""

import argparse
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import cv2
import numpy as np
import pypdfium2

from mirqam.core import pipeline
from mirqam.core.engines.registry import create_engine
from tests import spoiling
from tests.benchmarks.hard_drawing import draw
from tests.benchmarks.office_pages import Writer, document, text_of
from tests.benchmarks.running import print_table
from tests.support import score

KINDS = "report", "letter", "slide", "magazine", "invoice", "web_page", "screen"
BROWSER = "chromium", "--headless", "--no-sandbox", "--disable-background-networking"


def photographed(image):
    planes = [spoiling.photographed(spoiling.curved(plane))[..., 0] for plane in cv2.split(image)]
    return spoiling.compressed(spoiling.grainy(cv2.merge(planes), 3), 70)


WAYS = {
    "rendered": lambda image: image,
    "small JPEG": lambda image: spoiling.compressed(spoiling.resized(image, 0.55), 60),
    "photographed": photographed,
}


def samples(seeds):
    """For each seed: its kind, how it was taken, its image, its text, and its tables' cells."""
    writers = [Writer(seed) for seed in seeds]
    kinds = [KINDS[seed % len(KINDS)] for seed in seeds]
    sections = [getattr(writer, kind)() for writer, kind in zip(writers, kinds, strict=True)]
    with tempfile.TemporaryDirectory() as folder:
        page, pdf = Path(folder, "pages.html"), Path(folder, "pages.pdf")
        page.write_text(document(sections), encoding="utf-8")
        options = "--no-pdf-header-footer", f"--user-data-dir={folder}", f"--print-to-pdf={pdf}"
        subprocess.run([*BROWSER, *options, page], check=True, capture_output=True)
        pages = pypdfium2.PdfDocument(pdf.read_bytes())
    for seed, kind, writer, html, page in zip(seeds, kinds, writers, sections, pages, strict=True):
        way = list(WAYS)[seed % len(WAYS)]
        image = np.array(page.render(scale=2.6).to_pil().convert("RGB"))
        yield kind, way, WAYS[way](image), text_of(html), writer.tables


def shapes(pages):
    grids = (zone.cells for page in pages for zone in page.zones if zone.cells)
    return [(1 + max(c.row for c in grid), 1 + max(c.column for c in grid)) for grid in grids]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=42)
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--draw", type=Path)
    args = parser.parse_args()
    engine, pairs, grids = create_engine(), defaultdict(list), defaultdict(list)
    seeds = range(args.seed, args.seed + args.pages)
    for seed, (kind, way, image, truth, tables) in zip(seeds, samples(seeds), strict=True):
        pages = pipeline.read_image(image, engine)
        for group in "all", way:
            pairs[group].append((truth, "\n".join(page.text for page in pages)))
            grids[group] += [(len(rows), len(rows[0])) in shapes(pages) for rows in tables]
        if args.draw:
            args.draw.mkdir(parents=True, exist_ok=True)
            draw(image, pages[0]).save(args.draw / f"{seed}-{kind}.jpg")
    print_table(
        ["Pages", "Wrong characters", "Words missed", "Tables of the right shape"],
        [
            [f"{group}, {len(pairs[group])}", f"{s['cer']:.2f}%", f"{s['missed']:.2f}%", right]
            for group, s in ((group, score(pairs[group], "loose")) for group in (*WAYS, "all"))
            for right in [f"{sum(grids[group])} of {len(grids[group])}"]
        ],
    )


if __name__ == "__main__":
    main()
