"""A page together with the scan that it was read from: what documents hold and exporters take."""

from dataclasses import dataclass

from mirqam.core.page import Page
from mirqam.core.sources import Scan


@dataclass(frozen=True)
class Sheet:
    """A page with the scan that it was read from."""

    page: Page
    scan: Scan
