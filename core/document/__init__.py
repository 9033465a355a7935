"""The .mirqam file: source images, zones, text and proofreading state in one SQLite database."""

from mirqam.core.document.document import (
    OWN_PROFILE,
    Document,
    Groups,
    Saved,
    read_document,
    write_document,
)
from mirqam.core.document.leaf import Leaf, Stage
from mirqam.core.document.store import SUFFIX

__all__ = [
    "OWN_PROFILE",
    "SUFFIX",
    "Document",
    "Groups",
    "Leaf",
    "Saved",
    "Stage",
    "read_document",
    "write_document",
]
