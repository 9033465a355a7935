"""Time and memory of `mirqam ocr` on a PDF of 50 pages and on one of 500. Needs Linux or macOS."""

import argparse
import io
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pikepdf
from PIL import Image

from tests.benchmarks.running import MIRQAM, print_table
from tests.files import SAMPLE, encoded

FORMATS = "txt,json,pdf"


def write_book(path, count, height):
    """Each page is a JPEG of its own, so that nothing can be cached from one to the next."""
    sample, book = Image.open(SAMPLE), pikepdf.new()
    for number in range(count):
        top = 380 + number % 20
        scan = sample.crop((number // 20, top, 1570 + number // 20, top + height))
        book.pages.extend(pikepdf.open(io.BytesIO(encoded(scan, "PDF", resolution=200))).pages)
    book.save(path)


def measure(book, folder):
    """Seconds on the clock and of CPU, and the peak megabytes of the largest process."""
    start = time.perf_counter()
    command = [*MIRQAM, "ocr", book, "-o", folder, "-f", FORMATS]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--height", type=int, default=330, help="of a page; 1860 is all the sample")
    height, figures = parser.parse_args().height, {}
    with tempfile.TemporaryDirectory() as name:
        for count in (50, 500):
            book, out = Path(name, f"{count}.pdf"), Path(name, "out")
            # Made elsewhere, because a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as maker:
                maker.submit(write_book, book, count, height).result()
            figures[count] = measure(book, out)
            pages = (out / f"{count}.txt").read_text("utf-8").split("\f")
            assert len(pages) == count and all(len(page) > 60 for page in pages)
    rows = [[str(count), *(f"{value:.1f}" for value in row)] for count, row in figures.items()]
    ratios = (f"{long / short:.2f}" for short, long in zip(*figures.values(), strict=True))
    print_table(["Pages", "Seconds", "CPU seconds", "Peak MB"], [*rows, ["Ratio", *ratios]])


if __name__ == "__main__":
    main()
