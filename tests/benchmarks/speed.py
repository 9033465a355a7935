"""Whole processes beside Tesseract, and where a worker's time goes. Needs an idle machine."""

import gc
import statistics
import time
from collections import Counter

import cv2

from mirqam.core import pipeline
from mirqam.core.batch.reading import Reading, read_scan
from mirqam.core.batch.workers import _keep_freed_memory
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.inference import Runner
from mirqam.core.recognition import reading as line_reading
from mirqam.core.sources import Scan, open_source
from tests.benchmarks.running import (
    IN_OPENCV,
    MIRQAM,
    images_in,
    print_table,
    run_mirqam,
    run_tesseract,
)
from tests.support import DATA

SETS = {name: images_in(DATA / "pages" / name) for name in ("muqtabas", "modern")}
REPEATS = 2
STAGES = {
    "Decoding the image": (Scan, "image"),
    "The two networks": (Runner, "run"),
    "Tracing lines and framing the page": (pipeline, "find_pages"),
    "Cutting lines out": (line_reading, "cut_track"),
    "From frames to characters": (NeuralEngine, "read_line"),
    "Placing boxes": (line_reading, "read_line_image"),
    "Looking for unread ink": (pipeline, "with_unread"),
}
REST = "Layout and the rest"


def ratios():
    rows = []
    for name, images in SETS.items():
        runs = [
            [run_mirqam(images, program=program).seconds for program in (MIRQAM, IN_OPENCV)]
            + [run_tesseract(images).seconds]
            for _ in range(REPEATS)
        ]
        *ours, theirs = map(statistics.median, zip(*runs, strict=True))
        figures = (f"{seconds:.1f} s, {theirs / seconds:.1f}×" for seconds in ours)
        rows.append([f"`{name}`, {len(images)} pages", *figures, f"{theirs:.1f} s"])
    print_table(["Set", "In ONNX Runtime", "In OpenCV", "Tesseract"], rows)


class Clock:
    """Counts each moment of CPU time for the innermost stage that is running."""

    def __init__(self):
        self.seconds, self._running, self._since = Counter(), [REST], time.process_time()

    def tick(self):
        now = time.process_time()
        self.seconds[self._running[-1]] += now - self._since
        self._since = now

    def timed(self, stage, function):
        def wrapper(*arguments, **options):
            self.tick()
            self._running.append(stage)
            try:
                return function(*arguments, **options)
            finally:
                self.tick()
                self._running.pop()

        return wrapper


def stages():
    """In this process, set up as a worker is."""
    cv2.setNumThreads(1)
    _keep_freed_memory()
    gc.set_threshold(20_000, 20, 50)
    clock, reading, columns = Clock(), Reading(), []
    for stage, (owner, name) in STAGES.items():
        setattr(owner, name, clock.timed(stage, getattr(owner, name)))
    for images in SETS.values():
        read_scan(Scan(open_source(images[0]), 0), reading)
        clock.tick()
        clock.seconds.clear()
        for image in images:
            read_scan(Scan(open_source(image), 0), reading)
        clock.tick()
        own = [1000 * clock.seconds[stage] / len(images) for stage in (*STAGES, REST)]
        outside = f"{sum(own[2:]) / sum(own):.0%}"
        columns.append([*(f"{ms:.0f} ms" for ms in (*own, sum(own))), outside])
    names = [*STAGES, REST, "All", "Outside the networks and decoding"]
    print_table(["For each page", *SETS], zip(names, *columns, strict=True))


if __name__ == "__main__":
    ratios()
    stages()
