"""Turns pairs (images with their text in files) into samples, and samples into pairs."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import count, groupby
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from mirqam.core import pipeline, storage
from mirqam.core.arabic.alphabet import (
    PERSIAN_DIGITS,
    SHIFTED_DIGITS,
    respell,
    tidy_spaces,
)
from mirqam.core.arabic.language import persian_evidence
from mirqam.core.arabic.order import NO_BREAK_SPACE
from mirqam.core.detection.cutting import LineImage
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.errors import ProfileError, SourceError
from mirqam.core.geometry import Body, Box
from mirqam.core.image import Grey, Pixels, to_grey
from mirqam.core.learning.corrections import Lesson
from mirqam.core.learning.engines import neural_engine
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample, Place, SampleGlyph
from mirqam.core.learning.updating import update
from mirqam.core.pairs import TRUTH_SUFFIX, Pair, find_pairs, words_of
from mirqam.core.sources import open_source
from mirqam.core.work import Work, finish

MARGIN = 2

_Line = tuple[Grey, Body | None, Box, str]
_KEPT = NO_BREAK_SPACE + SHIFTED_DIGITS
_RESPELLED_IN_PERSIAN = re.compile(f"[^یک{PERSIAN_DIGITS}{_KEPT}]+")
_RESPELLED = re.compile(f"[^{_KEPT}]+")


class ConfirmedRun(NamedTuple):
    image: Grey
    text: str


def confirmed_runs(sample: LineSample) -> list[ConfirmedRun]:
    if sample.glyphs and all(glyph.confirmed for glyph in sample.glyphs):
        return [ConfirmedRun(sample.image, sample.text)]
    others = [g.box.centre[0] for g in sample.glyphs if not g.confirmed and g.label.strip()]
    runs = []
    for words in _confirmed_words(sample.glyphs):
        box = Box.around(glyph.box for word in words for glyph in word)
        # Where the direction changes, neighbours in the text may not be neighbours on the page.
        if not any(box.left < x < box.right for x in others):
            image = sample.image[:, max(box.left - MARGIN, 0) : box.right + MARGIN]
            runs.append(
                ConfirmedRun(image, " ".join("".join(g.label for g in word) for word in words))
            )
    return runs


def _confirmed_words(glyphs: tuple[SampleGlyph, ...]) -> Iterator[list[list[SampleGlyph]]]:
    words: list[list[SampleGlyph]] = []
    for is_space, group in groupby(glyphs, key=lambda glyph: glyph.label == " "):
        piece = list(group)
        if not all(glyph.confirmed for glyph in piece):
            if words:
                yield words
            words = []
        elif not is_space:
            words.append(piece)
    if words:
        yield words


def learn_folder(profile: Profile, folder: Path | str) -> list[SourceError]:
    """Learn every pair in a folder. Returns an error for each pair that was skipped."""
    _, skipped = finish(add_pairs(profile, find_pairs(Path(folder)), Path(folder).name))
    finish(update(profile))
    return skipped


def add_pairs(
    profile: Profile, pairs: Sequence[Pair], source: str
) -> Work[tuple[Lesson, list[SourceError]]]:
    """Add pairs to a profile as one lesson. Returns its size, and why any pairs were skipped."""
    engine, lesson, skipped = neural_engine(profile), Lesson(), []
    for done, pair in enumerate(pairs):
        yield done / len(pairs)
        try:
            samples = samples_from_pair(pair, engine)
        except SourceError as error:
            skipped.append(error)
        else:
            profile.add(samples, source=source)
            lesson += Lesson.of(samples)
    return lesson, skipped


def samples_from_pair(pair: Pair, engine: NeuralEngine) -> list[LineSample]:
    """One sample for a line, several for a page. A bad pair raises a SourceError that names it."""
    text, source = _respelled(pair.text()), open_source(pair.image_file())
    if not text:
        raise SourceError("{name} is empty.", name=pair.name + TRUTH_SUFFIX)
    image, scan = source.image(0), hashlib.sha1(source.data()).hexdigest()
    lines = _lines_of_page(image, text, engine) if pair.is_page(image) else [_whole(image, text)]
    samples = [
        label_line(engine.model, grey, _tidied(words), Kind.PAIR, None, Place(scan, box), body)
        for grey, body, box, words in lines
    ]
    samples = [s for s in samples if any(glyph.confirmed or glyph.edit for glyph in s.glyphs)]
    if not samples:
        raise SourceError(
            "{name} is not the text that {image} shows.",
            name=pair.name + TRUTH_SUFFIX,
            image=source.name,
        )
    return samples


def export_pairs(profile: Profile, folder: Path) -> Iterator[Path]:
    """Write each confirmed line, or confirmed part of one, and yield its image's path."""
    for key, sample in profile.samples(profile.ids([Kind.CORRECTION, Kind.PAIR])):
        for number, run in enumerate(confirmed_runs(sample), start=1):
            image, text = cv2.imencode(".png", run.image)[1].tobytes(), f"{run.text}\n".encode()
            try:
                folder.mkdir(parents=True, exist_ok=True)
                yield _write_pair(folder, f"{profile.name}-{key:06}-{number}", image, text)
            except OSError as error:
                raise ProfileError(
                    "{folder} cannot be written: {reason}.", folder=folder, reason=error.strerror
                ) from error


def _write_pair(folder: Path, stem: str, image: bytes, text: bytes) -> Path:
    """Write a pair, under another name if a different one has this name: it may be corrected."""
    name, copies = stem, count(2)
    while True:
        files = {folder / f"{name}.png": image, folder / f"{name}{TRUTH_SUFFIX}": text}
        if all(path.read_bytes() == data for path, data in files.items() if path.exists()):
            break
        name = f"{stem}-copy{next(copies)}"
    for path, data in files.items():
        if not path.exists():
            storage.write_bytes(path, data)
    return folder / f"{name}.png"


def _respelled(text: str) -> str:
    """The text as the network spells it. In Arabic, a Persian yeh or kaf is just the keyboard's."""
    respellable = _RESPELLED_IN_PERSIAN if persian_evidence(text) > 0 else _RESPELLED
    return respellable.sub(lambda run: respell(run[0]), text)


def _tidied(text: str) -> str:
    """Tidy the spaces, but for the no-break ones inside numbers."""
    return NO_BREAK_SPACE.join(map(tidy_spaces, text.split(NO_BREAK_SPACE)))


def _whole(image: Pixels, text: str) -> _Line:
    grey = to_grey(image)
    return grey, None, Box.of_image(grey), text


def _lines_of_page(image: Pixels, text: str, engine: NeuralEngine) -> list[_Line]:
    line_images: list[tuple[LineImage, Box]] = []
    readings = []
    for page in pipeline.read_image(image, engine):
        cleaned = PageImage.of(image, page)
        for line in page.lines:
            for line_image in cut_line(cleaned, line):
                line_images.append((line_image, page.frame.box_to_source(line_image.box)))
                readings.append("".join(char.text for char in line.chars if line_image.holds(char)))
    shares = share_out(text, readings)
    return [
        (line_image.image, line_image.body, box, share)
        for (line_image, box), share in zip(line_images, shares, strict=True)
    ]


def share_out(text: str, readings: list[str]) -> list[str]:
    """The words of a page's text that belong to each of its lines, given how those were read."""
    read = "".join(f"{reading.strip()} " for reading in readings)
    line_of = [number for number, line in enumerate(readings) for _ in f"{line.strip()} "]
    words = words_of(text)
    word_of = [number for number, word in enumerate(words) for _ in f"{word} "]
    votes = np.zeros((len(words), len(readings) + 1), int)
    typed = "".join(f"{word} " for word in words)
    for block in Levenshtein.opcodes(typed, read).as_matching_blocks():
        for offset in range(block.size):
            votes[word_of[block.a + offset], line_of[block.b + offset] + 1] += 1
    owners = votes.argmax(axis=1) - 1  # A word that matches nothing is in no line.
    return [
        " ".join(word for word, owner in zip(words, owners, strict=True) if owner == number)
        for number in range(len(readings))
    ]
