"""The Training Set dialog: a profile's glyphs by letter and form, to look through, relabel and
delete.
"""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import lru_cache, partial

import cv2
import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QKeySequence, QPixmap, QUndoCommand, QUndoStack
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import Job, Priority, Worker, call
from mirqam.app.learning.glyph_dialog import GlyphDialog
from mirqam.app.learning.labels import form_names
from mirqam.app.look.language import isolated, text_font
from mirqam.app.look.theme import resize_within_screen
from mirqam.app.session.images import to_qimage
from mirqam.core.arabic.forms import Form
from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from mirqam.core.learning.profile import GlyphId, Profile
from mirqam.core.learning.sample import SampleGlyph

Glyphs = dict[GlyphId, SampleGlyph]
Group = tuple[str, Form]
AT_A_TIME = 120
_TILE = 96


class SamplesDialog(QDialog):
    def __init__(self, profile: Profile, title: str, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Training Set: {0}").format(isolated(title)))
        self.edited = False
        self._profile, self._worker = profile, worker
        self._history = QUndoStack(self)
        self._groups: list[Group | None] = [None]
        self._shown: list[tuple[GlyphId, SampleGlyph]] = []
        self._jobs: dict[str, Job] = {}
        self._summary = QLabel(wordWrap=True)
        self.groups, self.tiles = self._make_groups(), self._make_tiles()
        panes = QHBoxLayout()
        panes.addWidget(self.groups)
        panes.addWidget(self.tiles, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(self._summary)
        layout.addLayout(panes, 1)
        layout.addLayout(self._make_buttons())
        self.finished.connect(self._cancel_loading)
        resize_within_screen(self, 1000, 620)
        self._load_groups()

    def _make_groups(self) -> QTreeWidget:
        groups = QTreeWidget()
        groups.setHeaderLabels([self.tr("Label"), self.tr("Form"), self.tr("Samples")])
        groups.setRootIsDecorated(False)
        groups.setFixedWidth(290)
        groups.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        groups.currentItemChanged.connect(lambda item, _: self._load_tiles(True) if item else None)
        return groups

    def _make_tiles(self) -> QListWidget:
        tiles = QListWidget()
        tiles.setAccessibleName(self.tr("Samples"))
        tiles.setViewMode(QListWidget.ViewMode.IconMode)
        tiles.setMovement(QListWidget.Movement.Static)
        tiles.setResizeMode(QListWidget.ResizeMode.Adjust)
        tiles.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        tiles.setIconSize(QSize(_TILE, _TILE * 2 // 3))
        tiles.setSpacing(4)
        tiles.setFont(text_font(15))
        tiles.itemDoubleClicked.connect(self._relabel)
        return tiles

    def _make_buttons(self) -> QHBoxLayout:
        row = QHBoxLayout()

        def add(text: str, slot: Callable[[], object], key: str = "") -> QPushButton:
            button = QPushButton(text, autoDefault=False)
            button.setEnabled(False)
            button.clicked.connect(lambda: slot())
            button.setShortcut(QKeySequence(key))
            button.setToolTip(key)
            row.addWidget(button)
            return button

        for button in (
            add(self.tr("Relabel…"), self._relabel, "F2"),
            add(self.tr("Delete"), self._delete, "Del"),
        ):
            self.tiles.itemSelectionChanged.connect(
                lambda button=button: button.setEnabled(bool(self.tiles.selectedItems()))
            )
        history = self._history
        history.canUndoChanged.connect(add(self.tr("Undo"), history.undo, "Ctrl+Z").setEnabled)
        history.canRedoChanged.connect(add(self.tr("Redo"), history.redo, "Ctrl+Y").setEnabled)
        self._more = add(self.tr("Show More"), self._load_tiles)
        closer = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        closer.rejected.connect(self.reject)
        row.addWidget(closer)
        return row

    def _group(self) -> Group | None:
        return self._groups[max(self.groups.currentIndex().row(), 0)]

    def _load_groups(self) -> None:
        self._cancel_loading()
        work = call(self._profile.counts)
        self._jobs["groups"] = self._worker.start(
            work, None, self._show_groups, None, Priority.URGENT
        )

    def _show_groups(self, counts: dict[Group, int]) -> None:
        chosen, names, forms = self._group(), form_names(), list(Form)
        ordered = sorted(counts, key=lambda g: (g[0] < "\u0621", g[0], forms.index(g[1])))
        self.groups.clear()
        self._groups = [None, *ordered]
        QTreeWidgetItem(self.groups, [self.tr("All"), "", str(sum(counts.values()))])
        for label, form in ordered:
            item = QTreeWidgetItem(self.groups, [label, names[form], str(counts[label, form])])
            item.setFont(0, text_font(13))
        row = self._groups.index(chosen) if chosen in self._groups else 0
        self.groups.setCurrentIndex(self.groups.model().index(row, 0))
        self._summary.setText(
            self.tr("The samples that look least like their labels come first.")
            if counts
            else self.tr("There are no samples yet. Correct some words and save, or add a glyph.")
        )

    def _load_tiles(self, anew: bool = False) -> None:
        if job := self._jobs.get("tiles"):
            job.cancel()
        if anew:
            self.tiles.clear()
            self._shown = []
        self._more.setEnabled(False)
        work = _tiles(self._profile, self._group(), len(self._shown))
        show_more = self._more.setEnabled
        self._jobs["tiles"] = self._worker.start(
            work, self._show_tile, show_more, None, Priority.URGENT
        )

    def _show_tile(self, tile: tuple[GlyphId, SampleGlyph, QImage]) -> None:
        where, glyph, image = tile
        self._shown.append((where, glyph))
        icon = QIcon(QPixmap.fromImage(image))
        item = QListWidgetItem(icon, glyph.label, self.tiles)
        item.setToolTip(form_names()[glyph.form])
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)

    def _cancel_loading(self) -> None:
        for job in self._jobs.values():
            job.cancel()

    def _selected(self) -> Glyphs:
        return dict(self._shown[index.row()] for index in self.tiles.selectedIndexes())

    def _relabel(self) -> None:
        chosen = self._selected()
        if first := next(iter(chosen.values()), None):
            dialog = GlyphDialog(self, first.label, first.form, editor=None)

            def relabelled(glyph: SampleGlyph) -> SampleGlyph:
                return replace(glyph, label=dialog.field.label, form=dialog.form, doubt=0.0)

            dialog.accepted.connect(partial(self._change, chosen, relabelled))
            dialog.open()

    def _delete(self) -> None:
        self._change(self._selected(), partial(replace, confirmed=False))

    def _change(self, before: Glyphs, alter: Callable[[SampleGlyph], SampleGlyph]) -> None:
        after = {where: alter(glyph) for where, glyph in before.items()}
        self._history.push(_Change(before, after, self._store))

    def _store(self, glyphs: Glyphs) -> None:
        self.edited = True
        work = call(self._profile.change_glyphs, glyphs)
        self._worker.start(work, priority=Priority.URGENT, essential=True)
        self._load_groups()


class _Change(QUndoCommand):
    def __init__(self, before: Glyphs, after: Glyphs, store: Callable[[Glyphs], None]) -> None:
        super().__init__()
        self._before, self._after, self._store = before, after, store

    def redo(self) -> None:
        self._store(self._after)

    def undo(self) -> None:
        self._store(self._before)


def _tiles(
    profile: Profile, group: Group | None, skip: int
) -> Generator[tuple[GlyphId, SampleGlyph, QImage], None, bool]:
    """Yield the next glyphs of a group with their pictures. Returns whether there are more."""
    glyphs = list(profile.most_doubtful(group, AT_A_TIME + 1, skip).items())
    sample_of = lru_cache(16)(profile.sample)
    for where, glyph in glyphs[:AT_A_TIME]:
        if sample := sample_of(where.line):
            yield where, glyph, _picture(sample.image, glyph.box)
    return len(glyphs) > AT_A_TIME


def _picture(line: Grey, box: Box) -> QImage:
    """The glyph between its faded neighbours, at twice the tile's size for fine screens."""
    height = max(len(line), box.width * 2 // 3)
    x, top = box.centre[0], (len(line) - height) / 2
    faded = 255 - (255 - line) // 4
    faded[:, max(box.left, 0) : box.right] = line[:, max(box.left, 0) : box.right]
    scale = _TILE * 4 / 3 / height
    matrix = np.array([[scale, 0, _TILE - scale * x], [0, scale, -scale * top]])
    size = 2 * _TILE, _TILE * 4 // 3
    return to_qimage(np.asarray(cv2.warpAffine(faded, matrix, size, borderValue=(255,)), np.uint8))
