"""The work that is sent to a worker: reading one image."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from mirqam.core import pipeline
from mirqam.core.arabic.language import Language
from mirqam.core.document.codec import pack
from mirqam.core.engines.protocol import DEFAULT_ENGINE, Engine
from mirqam.core.layout.templates import Template
from mirqam.core.learning import open_engine
from mirqam.core.sources import PageRanges, Scan


@dataclass(frozen=True)
class Reading:
    """How to read. It travels to the workers, so a function given as `engine` must pickle."""

    engine: str | Callable[[], Engine] = DEFAULT_ENGINE
    profile: str | Path | None = None
    template: Template | None = None
    as_lines: bool = False
    pages: PageRanges = field(default_factory=PageRanges)
    password: str | None = field(default=None, repr=False)
    text_layer: bool = True  # Use a PDF's own text where it agrees with the image.
    language: str = Language.AUTOMATIC
    adapt: bool = False  # First learn from the inputs' own surest words, as one book.
    # Tells a long-lived worker when to open its engine again, as the profile may have learnt more.
    token: bytes = field(default_factory=lambda: os.urandom(8), init=False, repr=False)


_engines: dict[bytes, Engine] = {}
_engines_lock = threading.Lock()


def engine_for(reading: Reading) -> Engine:
    with _engines_lock:
        if reading.token not in _engines:
            kind = reading.engine
            engine = (
                open_engine(kind, reading.profile, reading.language)
                if isinstance(kind, str)
                else kind()
            )
            _engines.clear()
            _engines[reading.token] = engine
        return _engines[reading.token]


def read_scan(scan: Scan, reading: Reading) -> list[bytes]:
    """The pages in an image, packed, so that a whole book takes little memory."""
    engine, image = engine_for(reading), scan.image()
    layer = scan if reading.text_layer else None
    if reading.as_lines:
        return [pack(pipeline.read_as_line(image, engine, layer))]
    return list(map(pack, pipeline.read_image(image, engine, None, reading.template, layer)))
