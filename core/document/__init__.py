"""The .mirqam file: source images, zones, text and proofreading state in one SQLite database."""

from mirqam.core.document.document import (
    OWN_PROFILE,
    Document,
    PagesByScan,
    SaveReport,
    read_document,
    write_document,
)
from mirqam.core.document.file import SUFFIX
from mirqam.core.document.stored_page import Stage, StoredPage

__all__ = [
    "OWN_PROFILE",
    "SUFFIX",
    "Document",
    "PagesByScan",
    "SaveReport",
    "Stage",
    "StoredPage",
    "read_document",
    "write_document",
]
