"""A page together with the scan that it was read from: what documents hold and exporters take."""

from dataclasses import dataclass, field, replace

from mirqam.core.page import Page
from mirqam.core.sources import Scan


@dataclass(frozen=True)
class Details:
    """What a document says of itself in its exports. What is empty is not set."""

    title: str = ""
    author: str = ""
    language: str = ""  # "ar" or "fa". Exports otherwise tell it from the text.
    cover: bytes = field(default=b"", repr=False)  # A JPEG or PNG file.

    def over(self, other: "Details") -> "Details":
        """These details, with the other's where they are not set."""
        return replace(other, **{name: value for name, value in vars(self).items() if value})


@dataclass(frozen=True)
class Sheet:
    """A page with the scan that it was read from, and the details of its document."""

    page: Page
    scan: Scan
    details: Details = Details()
