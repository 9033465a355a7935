"""Names a batch's outputs, never over an input or a user's file, and remembers those it wrote.

A file is known by its name and its bytes. So it may be moved, and once edited it is the user's.
"""

import hashlib
import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import BinaryIO

from mirqam.core.export import FORMATS, Options, files_replaced
from mirqam.core.export.output_files import file_identity
from mirqam.core.folders import user_folder

Targets = dict[str, Path]  # By the name of the format.

# Ways to tell apart inputs that share a stem, the shortest first.
_LONGER_STEMS: tuple[Callable[[Path], str], ...] = (
    lambda path: path.name,
    lambda path: f"{path.absolute().parent.name}-{path.stem}",
    lambda path: f"{path.absolute().parent.name}-{path.name}",
)


def record(path: Path) -> None:
    """Note that a batch wrote this file. If that fails, later runs merely keep the file."""
    with suppress(OSError):
        key = _key(path)
        if not _is_listed(key):
            _list_for(key).parent.mkdir(parents=True, exist_ok=True)
            with _list_for(key).open("ab") as file:
                file.write(key + b"\n")


def is_ours(path: Path) -> bool:
    with suppress(OSError):
        return path.is_file() and _is_listed(_key(path))
    return False


def _key(path: Path) -> bytes:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(path.name) + b"\0"))
    return digest.hexdigest()[:32].encode()


def _is_listed(key: bytes) -> bool:
    return _list_for(key).exists() and key in _list_for(key).read_bytes()


def _list_for(key: bytes) -> Path:
    """The list that would name this file. There are 256, so that each stays short."""
    return user_folder("written") / key[:2].decode()


@dataclass(frozen=True)
class Output:
    """Where a batch writes, and in which formats."""

    to: Path | BinaryIO  # A folder, or an open file that takes all pages in one format.
    formats: Sequence[str] = ("txt",)
    options: Options = field(default_factory=Options)
    skip_existing: bool = False
    merge: str | None = None  # The stem of one output for all inputs together.
    overwrite: bool = False  # Replace even the files that no batch wrote, or that were edited.
    recursive: bool = False  # Read subfolders too, and mirror them in the folder.
    keep_earlier: bool = False  # Do not replace even the files that an earlier batch wrote.

    def __post_init__(self) -> None:
        given: object = self.to
        if isinstance(given, str | os.PathLike):
            object.__setattr__(self, "to", Path(given))
        formats: object = self.formats
        if isinstance(formats, str):  # Or each letter would be taken for a format.
            object.__setattr__(self, "formats", (formats,))


class Namer:
    """Names the outputs from the list of inputs alone, so that a second run finds the same."""

    def __init__(self, inputs: Iterable[Path], keep_earlier: bool) -> None:
        self._keep_earlier = keep_earlier
        self._inputs = {file_identity(path) for path in inputs} - {None}
        self._taken: set[str] = set()

    def targets(self, folder: Path, stem: str, formats: Iterable[str]) -> Targets:
        return {name: next(self._free(folder, stem, name)) for name in formats}

    def users_files(self, target: Path, name: str, pages: int) -> list[Path]:
        """What this output would replace, and may not."""
        found = files_replaced(target, name, pages)
        return [path for path in found if self._keep_earlier or not is_ours(path)]

    def beside(self, target: Path, name: str, pages: int) -> Path:
        """The next name for this output at which nothing of the user's stands."""
        others = self._free(target.parent, target.name.removesuffix(FORMATS[name].suffix), name)
        return next(path for path in others if not self.users_files(path, name, pages))

    def _free(self, folder: Path, stem: str, name: str) -> Iterator[Path]:
        for tail in chain(["", ".ocr"], (f".ocr{number}" for number in count(2))):
            path = folder / f"{stem}{tail}{FORMATS[name].suffix}"
            if _folded(str(path)) not in self._taken and file_identity(path) not in self._inputs:
                self._taken.add(_folded(str(path)))
                yield path


def stem_for_all(paths: Sequence[Path]) -> str:
    """The stem of an output for all inputs: a folder's name, or the first and last file's."""
    ends = (path.resolve() for path in (paths[0], paths[-1]))
    return "-".join(dict.fromkeys(p.name if p.is_dir() else p.stem for p in ends)) or "forms"


def stems(paths: Mapping[Path, Path]) -> list[str]:
    """Choose a distinct stem for each input. Each is given with the folder of its outputs."""
    rivals: dict[str, list[Path]] = {}
    for path, folder in paths.items():
        rivals.setdefault(_folded(str(folder / path.stem)), []).append(path)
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
    """A name as it is compared by file systems that ignore case and how a hamza is composed."""
    return unicodedata.normalize("NFC", name).casefold()
