"""Where each input's outputs go: never over an input, and never over each other."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import BinaryIO

from mirqam.core.export import FORMATS, Options
from mirqam.core.export.atomic import identity

Targets = dict[str, Path]  # By the name of the format.

# Ways to tell apart inputs that share a stem, the shortest first.
_LONGER_STEMS: tuple[Callable[[Path], str], ...] = (
    lambda path: path.name,
    lambda path: f"{path.absolute().parent.name}-{path.stem}",
    lambda path: f"{path.absolute().parent.name}-{path.name}",
)


@dataclass(frozen=True)
class Output:
    to: Path | BinaryIO  # A folder, or an open file that takes all pages in one format.
    formats: Sequence[str] = ("txt",)
    options: Options = field(default_factory=Options)
    skip_existing: bool = False
    merge: str | None = None  # The stem of one output for all inputs together.


class Namer:
    """Names depend only on the list of inputs, so that a second run finds those of the first."""

    def __init__(self, inputs: Sequence[Path], folder: Path, formats: Iterable[str]) -> None:
        self._folder, self._formats = folder, formats
        self._inputs = {identity(path) for path in inputs} - {None}
        self._taken: set[str] = set()

    def targets(self, stem: str) -> Targets:
        return {name: self._free(stem, FORMATS[name].suffix) for name in self._formats}

    def _free(self, stem: str, suffix: str) -> Path:
        tails = chain(["", ".ocr"], (f".ocr{number}" for number in count(2)))
        paths = (self._folder / f"{stem}{tail}{suffix}" for tail in tails)
        path = next(
            path
            for path in paths
            if _folded(path.name) not in self._taken and identity(path) not in self._inputs
        )
        self._taken.add(_folded(path.name))
        return path


def stems(paths: Sequence[Path]) -> list[str]:
    rivals: dict[str, list[Path]] = {}
    for path in paths:
        rivals.setdefault(_folded(path.stem), []).append(path)
    chosen: dict[Path, str] = {}
    for group in rivals.values():
        chosen.update(zip(group, _distinct_stems(group), strict=True))
    return [chosen[path] for path in paths]


def _distinct_stems(group: list[Path]) -> list[str]:
    if len(group) == 1:
        return [group[0].stem]
    for rule in _LONGER_STEMS:
        names = [rule(path) for path in group]
        if max(Counter(map(_folded, names)).values()) == 1:
            return names
    return [f"{path.stem}-{number}" for number, path in enumerate(group, start=1)]


def _folded(name: str) -> str:
    """Some file systems ignore case, and how a hamza is composed."""
    return unicodedata.normalize("NFC", name).casefold()
