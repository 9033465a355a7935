"""Shows that ten times the size costs about ten times as much, and that a refusal is quick.

python -m tests.benchmarks.scaling [NAME ...]. Times are processor time, on one thread.
"""

import io
import math
import struct
import sys
import time
from functools import partial
from itertools import cycle, islice

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from mirqam.core import pipeline
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.errors import MirqamError
from mirqam.core.sources import source_from_bytes
from tests.benchmarks.typing_speed import seconds_a_key
from tests.printing import NASKH, SAMPLE_TEXT, font_file, printed

WORDS = [word for word in SAMPLE_TEXT.split() if word.isalpha()]


def long_line(words):
    return np.pad(printed(" ".join(islice(cycle(WORDS), words)), size=24), 30, constant_values=255)


def laid_out(texts, columns, width, height, ruled=False):
    """A page with each text in a cell of that width and height."""
    rows, face = -(-len(texts) // columns), ImageFont.truetype(font_file(NASKH), 22)
    page = Image.new("L", (columns * width + 100, rows * height + 100), 255)
    draw = ImageDraw.Draw(page)
    for index, text in enumerate(texts):
        right, top = page.width - 50 - index % columns * width, 50 + index // columns * height
        draw.text((right - 12, top + 26), text, 0, face, "rs", direction="rtl")
        if ruled:
            draw.rectangle((right - width, top, right, top + height), outline=0)
    return np.array(page)


def table(cells, ruled=True):
    figures = [str(100 + index * 37 % 900) for index in range(cells)]
    columns = max(side for side in range(1, math.isqrt(cells) + 1) if cells % side == 0)
    return laid_out(figures, columns, 80, 38, ruled)


def phrases(count, length=7):
    words = cycle(WORDS)
    return [" ".join(islice(words, length)) for _ in range(count)]


def newspaper(lines):
    return laid_out(phrases(lines), -(-lines // 150), 520, 38)


def scattered(zones):
    """Headlines in four columns, too far apart to make paragraphs."""
    return laid_out(phrases(zones, 4), 4, 420, 110)


def tiff(pages):
    """A TIFF whose pages all share one strip, written here since Pillow would take minutes."""
    file = io.BytesIO()
    Image.new("L", (8, 8), 255).save(file, "TIFF")
    data = bytearray(file.getvalue())
    (start,) = struct.unpack_from("<I", data, 4)
    link = start + 2 + 12 * struct.unpack_from("<H", data, start)[0]
    entries = bytes(data[start:link])
    for _ in range(pages - 1):
        struct.pack_into("<I", data, link, len(data))
        data += entries + bytes(4)
        link = len(data) - 4
    return bytes(data)


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def reading(draw, size):
    return seconds(pipeline.read_image, draw(size), NeuralEngine())


def decoding_all(data):
    source = source_from_bytes("a.tif", data)
    for index in range(len(source)):
        source.image(index)


# Each is timed at this size, and at ten times that.
QUANTITIES = {
    "words-in-a-line": (60, partial(reading, long_line)),
    "lines-on-a-page": (120, partial(reading, newspaper)),
    "zones-on-a-page": (32, partial(reading, scattered)),
    "ruled-cells": (300, partial(reading, table)),
    "unruled-cells": (300, partial(reading, partial(table, ruled=False))),
    "tiff-pages": (2000, lambda pages: seconds(decoding_all, tiff(pages))),
    "cells-round-a-key": (200, lambda cells: seconds_a_key(cells // 10, 10)),
}
REFUSALS = {
    "table-of-200x200": (
        lambda: table(40_000),
        lambda page: pipeline.read_image(page, NeuralEngine()),
    ),
    "tiff-of-20001-pages": (lambda: tiff(20_001), decoding_all),
}


def show_refusal(name, given, work):
    start = time.process_time()
    try:
        work(given)
    except MirqamError as error:
        print(f"{name:20} refused in {time.process_time() - start:.2f} s: {error}", flush=True)
    else:
        print(f"{name:20} was NOT refused", flush=True)


def main(names):
    cv2.setNumThreads(1)
    reading(newspaper, 5)  # Loads the networks and the lexicons.
    for name in names or [*QUANTITIES, *REFUSALS]:
        if name in REFUSALS:
            make, work = REFUSALS[name]
            show_refusal(name, make(), work)
            continue
        size, cost = QUANTITIES[name]
        small, large = cost(size), cost(10 * size)
        times = f"{size:5}: {small:6.2f} s  {10 * size:6}: {large:6.2f} s"
        print(f"{name:20} {times}  {large / small:4.1f} times", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
