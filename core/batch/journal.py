"""Keeps the pages of a long file until its outputs are written, so that no run reads them twice."""

import hashlib
import shutil
import time
from contextlib import suppress
from pathlib import Path

from mirqam.core.batch.reading import Reading
from mirqam.core.document.codec import unpack
from mirqam.core.folders import user_folder

VERSION = 1
_KEPT_FOR = 30 * 24 * 3600  # Seconds.
_PARTING = b"\0page\0"


class Journal:
    """The pages read so far from one file. Any that cannot be stored or loaded is read again."""

    def __init__(self, path: Path, output_folder: Path, reading: Reading) -> None:
        status = path.stat()
        file = path.resolve(), status.st_size, status.st_mtime_ns, output_folder.resolve()
        method = reading.engine, reading.profile, reading.template, reading.as_lines, reading.adapt
        key = hashlib.sha256(
            ascii((VERSION, file, method, reading.text_layer, str(reading.language))).encode()
        ).hexdigest()
        self._folder = user_folder("unfinished") / key[:32]

    def recall(self) -> dict[int, list[bytes]]:
        """Load the pages that an earlier run read, packed, by the index of their image."""
        found = {}
        for file in self._folder.glob("*.pages"):
            with suppress(Exception):  # Cut short by a kill, which unpacking shows.
                pages = file.read_bytes().split(_PARTING)
                for page in pages:
                    unpack(page)
                found[int(file.stem)] = pages
        return found

    def keep(self, index: int, pages: list[bytes]) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            (self._folder / f"{index}.pages").write_bytes(_PARTING.join(pages))

    def forget(self) -> None:
        """Delete this journal, and those of runs that were given up long ago."""
        shutil.rmtree(self._folder, ignore_errors=True)
        with suppress(OSError):
            for other in self._folder.parent.iterdir():
                if time.time() - other.stat().st_mtime > _KEPT_FOR:
                    shutil.rmtree(other, ignore_errors=True)
