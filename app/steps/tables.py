"""One glyph's features, and the classes nearest to it."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from mirqam.app.steps.word_picture import stencil
from mirqam.core.arabic.forms import Form
from mirqam.core.image import Grey

if TYPE_CHECKING:
    from mirqam.core.engines.glyph.steps import GlyphSteps


class _Table(QTreeWidget):
    def name_columns(self, *names: str) -> None:
        self.setHeaderLabels(names)
        self.setAccessibleName(names[0])
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)


class FeatureTable(_Table):
    def __init__(self) -> None:
        super().__init__()
        self.name_columns(self.tr("Feature"), self.tr("Value"))

    def show_glyph(self, glyph: "GlyphSteps") -> None:
        outline = (
            self.tr("Width"),
            self.tr("Rise above the line"),
            self.tr("Drop below the line"),
            self.tr("Ink of dots above"),
            self.tr("Ink of dots below"),
            self.tr("Width of dots"),
            self.tr("Height of dots"),
            self.tr("Joined on the right"),
            self.tr("Joined on the left"),
        )
        self.clear()
        for name, value in (*glyph.features.items(), *zip(outline, glyph.outline, strict=True)):
            # The mark keeps a minus sign before its number in a right-to-left window.
            self.addTopLevelItem(QTreeWidgetItem([name, f"\u200e{value:.4g}"]))


class ClassTable(_Table):
    def __init__(self) -> None:
        super().__init__()
        self.name_columns(
            self.tr("Nearest classes"), self.tr("Form"), self.tr("Distance"), self.tr("Confidence")
        )
        self.setIconSize(QSize(24, 24))

    def show_glyph(self, glyph: "GlyphSteps") -> None:
        forms = {
            Form.ISOLATED: self.tr("Isolated"),
            Form.INITIAL: self.tr("Initial"),
            Form.MEDIAL: self.tr("Medial"),
            Form.FINAL: self.tr("Final"),
        }
        self.clear()
        for near in glyph.nearest:
            row = [near.label, forms[near.form], f"{near.misfit:.2f}", f"{near.probability:.0%}"]
            item = QTreeWidgetItem(row)
            item.setIcon(0, QPixmap.fromImage(stencil(_squared(near.example), ground="white")))
            self.addTopLevelItem(item)


def _squared(ink: Grey) -> Grey:
    """So that the labels beside the pictures line up."""
    spare = max(*ink.shape, 36) + 4 - np.array(ink.shape)
    return np.pad(ink, np.column_stack([spare // 2, spare - spare // 2]))
