"""A field for a choice of pages, such as 1-3,7."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from mirqam.core.errors import SourceError
from mirqam.core.sources import PageRanges


class RangeField(QLineEdit):
    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count
        self.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        self.setPlaceholderText("1-3, 7, 10-")
        self.setAccessibleName(self.tr("Pages"))

    def indices(self) -> list[int]:
        """The chosen pages; empty while the text does not name pages that exist."""
        try:
            return PageRanges.parse(self.text()).indices(self._count)
        except SourceError:
            return []

    def verdict(self) -> str:
        if chosen := len(self.indices()):
            return self.tr("Pages chosen: {0} of {1}").format(chosen, self._count)
        return self.tr("Type page numbers from 1 to {0}.").format(self._count)
