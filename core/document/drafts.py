"""Drafts: documents with no name yet, kept in a folder where they can be found after a crash."""

import os
from pathlib import Path

from mirqam.core.document.store import SUFFIX, in_use
from mirqam.core.errors import DocumentError
from mirqam.core.folders import user_folder


def new_draft_path() -> Path:
    folder = user_folder("drafts")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DocumentError(
            "Unsaved work cannot be kept in {folder} ({reason}). Save the document.",
            folder=folder,
            reason=error.strerror,
        ) from error
    return folder / f"{os.urandom(6).hex()}{SUFFIX}"


def is_draft(path: Path) -> bool:
    return path.resolve().parent == user_folder("drafts").resolve()


def abandoned_drafts() -> list[Path]:
    """The drafts that no window has open, the newest first."""
    found = [path for path in user_folder("drafts").glob(f"*{SUFFIX}") if not in_use(path)]
    return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)
