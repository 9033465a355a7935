"""Remembers the files that batches wrote, so that a later one replaces those and no others.

A file is known by its name and its bytes. So it may be moved, and once edited it is the user's.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from mirqam.core.folders import user_folder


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
