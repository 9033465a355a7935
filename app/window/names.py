"""The window's translated names for the library's choices."""

from PySide6.QtCore import QObject

from mirqam.core.arabic.language import Language
from mirqam.core.engines import registry
from mirqam.core.page import PageType, Step


class Names(QObject):
    def languages(self) -> dict[Language, str]:
        return {
            Language.AUTOMATIC: self.tr("Automatic"),
            Language.ARABIC: self.tr("Arabic"),
            Language.PERSIAN: self.tr("Persian"),
        }

    def page_types(self) -> dict[PageType, str]:
        return {
            PageType.AUTOMATIC: self.tr("Automatic"),
            PageType.LETTER: self.tr("Letter"),
            PageType.BOOK: self.tr("Book"),
            PageType.MAGAZINE: self.tr("Magazine or Newspaper"),
            PageType.POETRY: self.tr("Poetry"),
            PageType.TABLE: self.tr("Table or Form"),
            PageType.PHOTO: self.tr("Photo"),
            PageType.LINE: self.tr("Single Line"),
        }

    def steps(self) -> dict[str, str]:
        names = {
            "orientation": self.tr("Turn the Page Upright"),
            "perspective": self.tr("Find the Sheet and Correct Its Perspective"),
            "spread": self.tr("Split Two-Page Spreads"),
            "skew": self.tr("Straighten Skew"),
            "scale": self.tr("Scale Very Small or Large Text"),
            "inversion": self.tr("Invert Light Text on Dark"),
            "light": self.tr("Even Out Light and Colour"),
            "bleed": self.tr("Remove Bleed-Through and Watermarks"),
            "borders": self.tr("Remove Dark Borders"),
            "noise": self.tr("Remove Noise and Specks"),
            "curves": self.tr("Straighten Curved Lines"),
        }
        return {step.value: names.get(step.value, step.value) for step in Step}

    def engines(self) -> dict[str, str]:
        names = {
            "neural": self.tr("Neural Network (most accurate)"),
            "moments-pnn": self.tr("Moments and Probabilistic Network"),
            "accumulative-moments": self.tr("Accumulative Moments"),
            "structural-knn": self.tr("Structural Features, Nearest Neighbours"),
            "structural-fuzzy": self.tr("Structural Features, Fuzzy Rules"),
            "chain-code": self.tr("Chain Code Network"),
            "bitmap-network": self.tr("Bitmap Network"),
        }
        return {name: names.get(name, name) for name in registry.ENGINE_NAMES}
