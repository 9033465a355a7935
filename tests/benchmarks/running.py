"""Runs Mirqam and Tesseract as whole processes, on the same files and the same cores."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageOps

from mirqam.core.batch.workers import core_count

CORES = core_count()
MIRQAM = [sys.executable, "-m", "mirqam.app"]
# As on Windows: with ONNX Runtime out of reach, the networks run in OpenCV.
IN_OPENCV = [
    sys.executable,
    "-c",
    "import runpy, sys; sys.modules['onnxruntime'] = None\n"
    "runpy.run_module('mirqam.app', run_name='__main__')",
]


class Run(NamedTuple):
    texts: list
    seconds: float


def images_in(folder):
    return sorted(path for path in folder.iterdir() if path.suffix not in (".txt", ".tsv"))


def truth_of(image):
    return image.with_suffix(".gt.txt").read_text(encoding="utf-8-sig")


def run_mirqam(images, lines=False, program=MIRQAM):
    with tempfile.TemporaryDirectory() as folder:
        command = [*program, "ocr", *images, "-o", folder, *["--lines"] * lines]
        start = time.perf_counter()
        subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
        outputs = (Path(folder, f"{image.stem}.txt") for image in images)
        return Run([output.read_text(encoding="utf-8") for output in outputs], seconds)


def run_tesseract(images, lines=False, languages="ara", output="txt"):
    """At its best: one single-threaded process a core, and lines with a border and `--psm 13`."""
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(CORES) as pool:
        if lines:
            images = [_with_border(image, Path(folder)) for image in images]
        options = ["-l", languages, *["--psm", "13"] * lines, output]
        start = time.perf_counter()
        shares = [images[first::CORES] for first in range(min(CORES, len(images)))]
        results = list(pool.map(lambda share: _tesseract(share, options), shares))
        seconds = time.perf_counter() - start
    return Run([results[n % CORES][n // CORES] for n in range(len(images))], seconds)


def print_table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|", flush=True)
    print()


def _with_border(image, folder):
    path = folder / f"{image.stem}.png"
    ImageOps.expand(Image.open(image).convert("L"), 10, 255).save(path, compress_level=1)
    return path


def _tesseract(images, options):
    """Each image's text, or for `tsv` its words with their confidences."""
    printed = subprocess.run(
        ["tesseract", "-", "-", *options],
        input="\n".join(map(str, images)),
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        capture_output=True,
        check=True,
        encoding="utf-8",
    ).stdout
    if options[-1] == "txt":
        return printed.split("\f")
    words = [[] for _ in images]
    for level, page, *_, confidence, text in (row.split("\t") for row in printed.splitlines()):
        if level == "5":
            words[int(page) - 1].append((text, float(confidence) / 100))
    return words
