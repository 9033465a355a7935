"""Clean-up: `python -m tests.benchmarks.cleanup [kinds turns twice speed memory empty]`."""

import os
import subprocess
import sys
import tempfile
import time
from functools import cache

import cv2
import numpy as np
from skimage import data as photos

from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.mending import mended
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.warp import whole
from mirqam.core.engines.registry import create_engine
from mirqam.core.page import PageSettings
from mirqam.core.sources import open_source
from tests import spoiling
from tests.benchmarks.running import MIRQAM
from tests.support import DATA, score

engine = cache(create_engine)
REAL_PAGES = 4
PHOTOS = "astronaut", "brick", "camera", "cat", "coffee", "coins", "grass", "rocket"
SKEWS = -15, -7, -2, 0.6, 4, 11, 15


def load(path):
    return open_source(path).image(0)


def read(image):
    return "\n".join(page.text for page in pipeline.read_image(image, engine()))


def error(truths, images, mode="loose"):
    return score([(truth, read(image)) for truth, image in zip(truths, images, strict=True)], mode)[
        "cer"
    ]


def real_pages(count):
    """Pages spread evenly through the set, with their truth."""
    paths = sorted((DATA / "pages" / "muqtabas").glob("*.tif"))
    paths = paths[:: len(paths) // count]
    truths = [path.with_suffix(".gt.txt").read_text(encoding="utf-8") for path in paths]
    return truths, [load(path) for path in paths]


def kinds():
    """Character error of a page spoilt in each way: the sample, and a real page at 300 dpi."""
    (truth,), (page,) = real_pages(1)
    pages = [(spoiling.sample_text(), spoiling.sample()), (truth, spoiling.resized(page, 0.5))]
    others = {
        "unspoilt": lambda page: page,
        "a third of the resolution": lambda page: spoiling.resized(page, 1 / 3),
        "twice the resolution": lambda page: spoiling.resized(page, 2),
    }
    for name, spoil in (others | spoiling.KINDS).items():
        errors = (error([truth], [spoil(page)]) for truth, page in pages)
        print(f"{name:28}", *(f"{value:6.2f}%" for value in errors), flush=True)


def turns():
    """Character error of real pages when turned or skewed, and its distance from straight."""
    truths, pages = real_pages(REAL_PAGES)
    straight = error(truths, pages)
    print(f"{'straight':28}{straight:6.2f}%")
    moves = [(f"turned {90 * n}°", spoiling.quarter_turned, n) for n in (1, 2, 3)]
    moves += [(f"skewed {angle}°", spoiling.rotated, angle) for angle in SKEWS]
    for name, move, amount in moves:
        moved = error(truths, (move(page, amount) for page in pages))
        print(f"{name:28}{moved:6.2f}% {moved - straight:+6.2f}", flush=True)


def twice():
    """How many characters differ between two scans of one page."""
    paths = sorted((DATA / "pages" / "twice").glob("*.tif"))
    for first, second in zip(paths[::2], paths[1::2], strict=True):
        pair = read(load(first)), read(load(second))
        print(f"{first.name.split('.')[0]:28}{score([pair])['cer']:6.2f}%", flush=True)


def speed():
    """CPU seconds to find the lines, to frame the page too, and to read it: the best of three."""
    hard = DATA / "hard"
    images = {
        "A4, 300 dpi, colour": load(hard / "yarmouk-article.png"),
        "A4, 300 dpi, borders": load(hard / "flatbed-borders.pdf"),
        "A4, 300 dpi, grey, skewed": spoiling.rotated(
            cv2.resize(spoiling.sample(), (2480, 3508)), 3, grow=False
        ),
        "600 dpi, 3408×5452": real_pages(1)[1][0],
        "photo, 12 megapixels": load(hard / "photo-form-exif-rotated.jpg"),
    }
    for name, image in images.items():
        times = np.min([_times(image) for _ in range(3)], axis=0)
        print(f"{name:28}", *(f"{seconds:6.3f} s" for seconds in times), flush=True)


def _times(image):
    finder, start = LineFinder(image), time.process_time()
    mended(finder.detect(whole(image)))
    found = time.process_time()
    pages = pipeline.find_pages(finder, PageSettings())
    framed = time.process_time()
    for page in pages:
        list(pipeline.read_page(PageImage.of(image, page, finder), page, engine()))
    return np.subtract([found, framed, time.process_time()], start)


def memory():
    """The peak of a whole process, and its CPU time, on very large images."""
    sheet = load(DATA / "hard" / "newspaper-1908-four-columns.png")
    screen = load(DATA / "pages" / "modern" / "screen-settings.png")
    images = {
        "newspaper": spoiling.resized(sheet, 10_000 / len(sheet)),
        "screenshot": np.vstack([screen] * -(-30_000 // len(screen))),
    }
    for name, image in images.items():
        with tempfile.TemporaryDirectory() as folder:
            cv2.imwrite(path := f"{folder}/{name}.png", image)
            child = subprocess.Popen([*MIRQAM, "ocr", path, "--jobs", "1", "-o", folder])
            usage = os.wait4(child.pid, 0)[2]
        size = f"{name}, {image.shape[1]}×{len(image)}"
        print(f"{size:28}{usage.ru_maxrss / 1024:6.0f} MB {usage.ru_utime:6.1f} s", flush=True)


def empty():
    """Characters read, and CPU seconds taken, where there is no text."""
    random, a4 = np.random.default_rng(0), (3508, 2480)
    images = {
        "white noise": lambda: random.integers(0, 256, a4, np.uint8),
        "black and white noise": lambda: random.integers(0, 2, a4, np.uint8) * 255,
        "blank, speckled": lambda: spoiling.speckled(np.full(a4, 255, np.uint8), 0.05),
        "blank, grainy": lambda: spoiling.grainy(np.full(a4, 220, np.uint8), 12),
        "blotches, 12 megapixels": lambda: spoiling.texture((3000, 4000), (110, 130, 90), 45),
        "photo of a carpet": lambda: load(DATA / "hard" / "photo-contract.jpg")[3150:].copy(),
        "photo of a floor": lambda: load(DATA / "hard" / "photo-form-exif-rotated.jpg")[
            3650:
        ].copy(),
    }
    images |= {f"photo: {name}": getattr(photos, name) for name in PHOTOS}
    for name, make in images.items():
        image, start = make(), time.process_time()
        print(f"{name:28}{len(read(image)):6} {time.process_time() - start:6.2f} s", flush=True)


if __name__ == "__main__":
    for measure in (kinds, turns, twice, speed, memory, empty):
        if measure.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"\n{measure.__doc__}")
            measure()
