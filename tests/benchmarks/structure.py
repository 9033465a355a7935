"""The structure of labelled real pages, by the yardstick, and the time that the network takes.

python -m tests.benchmarks.structure [--list] [--time]
"""

import argparse
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from mirqam.core import pipeline
from mirqam.core.export import export
from mirqam.core.inference import Runner
from mirqam.core.layout import structure
from mirqam.core.layout.features import Item, PageItems
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, open_source
from tests.printing import SAMPLE_LINES
from tests.support import DATA, SHARED

LABELS = DATA / "pages" / "structure"
IMAGES = {
    "books": LABELS / "books",
    "office": LABELS / "office",
    "modern": DATA / "pages" / "modern",
    "hard": DATA / "hard",
}


def read_set(name, folder):
    for blocks in sorted((LABELS / name).glob("*.blocks.txt")):
        stem = blocks.name.removesuffix(".blocks.txt")
        [image] = (file for file in IMAGES[name].glob(f"{stem}.*") if file.suffix != ".txt")
        scan = Scan(open_source(image))
        sheets = [Sheet(page, scan) for page in pipeline.read(image)]
        export(sheets, folder / f"{stem}.json", "json")


def doubts(yardstick, name, folder):
    """Each found block's confidence, and whether the truth has no such block."""
    for file in sorted((LABELS / name).glob("*.blocks.txt")):
        output = folder / file.name.replace(".blocks.txt", ".json")
        found, confidences = [], []
        for page in json.loads(output.read_text(encoding="utf-8"))["pages"]:
            for zone in (zone for zone in page["zones"] if zone["kind"] == "text"):
                lines = enumerate(zone["lines"])
                firsts = (line for n, line in lines if n == 0 or line["starts_paragraph"])
                for block, line in zip(yardstick.blocks_of(zone), firsts, strict=False):
                    found += [block] * bool(block.text)
                    confidences += [line["block_confidence"]] * bool(block.text)
        strays = yardstick.judge(file.read_text(encoding="utf-8"), found)[1]
        yield from zip(confidences, (block in strays for block in found), strict=True)


def columns_of_lines(columns, lines):
    items = [
        Item((420 * column, 30 * line, 420 * column + 400, 30 * line + 20), text=text, height=20)
        for column in range(columns)
        for line, text in zip(range(lines), SAMPLE_LINES * lines, strict=False)
    ]
    return PageItems(items, (0, 0, 420 * columns, 30 * lines))


def show_times():
    for opencv in False, True:
        runner = Runner(structure.MODEL_PATH.read_bytes(), opencv)
        structure._network = lambda runner=runner: runner
        for page in columns_of_lines(1, 40), columns_of_lines(10, 150):
            times = []
            for _ in range(5):
                start = time.process_time()
                structure.find_blocks(page)
                times.append(time.process_time() - start)
            back_end = "OpenCV" if opencv else "ONNX Runtime"
            print(f"{back_end}, {len(page.items)} lines: {1000 * np.median(times):.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", action="store_true", help="print the blocks that are wrong")
    parser.add_argument("--time", action="store_true", help="only time the network")
    args = parser.parse_args()
    show_times()
    sys.path.append(str(SHARED / "tools"))
    import structure as yardstick

    judged = []
    for name in () if args.time else IMAGES:
        with tempfile.TemporaryDirectory() as folder:
            read_set(name, Path(folder))
            figures = yardstick.measure([LABELS / name], Path(folder), args.list)
            judged += doubts(yardstick, name, Path(folder))
        print(f"{name}:", *(f"{kind} {share:.1f}%" for kind, share in figures.items()))
    if wrong := [is_wrong for _, is_wrong in sorted(judged, key=lambda pair: pair[0])]:
        caught = sum(wrong[: len(wrong) // 5]) / sum(wrong)
        print(f"The least sure fifth of the blocks of text holds {caught:.0%} of the wrong ones")


if __name__ == "__main__":
    main()
