"""The words that learning would change, by kind of change, to accept or refuse."""

from collections import Counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from mirqam.app.keyboard import ENTER
from mirqam.app.look.language import isolated
from mirqam.app.review.crops import WordCropper
from mirqam.app.review.gallery import Gallery
from mirqam.app.review.proposals import Proposal, Proposals
from mirqam.app.review.tiles import Tile, TileShape
from mirqam.core.arabic.alphabet import strip_marks

ALL, MARKS, SPACES, OTHER = "all", "marks", "spaces", "other"
_BEFORE_AND_AFTER = TileShape(230)


class Changes(Gallery):
    def __init__(self, cropper: WordCropper, proposals: Proposals) -> None:
        super().__init__(cropper, self.tr("Kinds of change"))
        self.proposals, self.kind = proposals, ALL
        self._shown: list[Proposal] = []
        self._unticked: set[object] = set()  # Outlasts a list that a new lesson replaces.
        # Not at once: the list is renewed in the middle of a change to the document.
        self._turning = QTimer(self, singleShot=True, interval=0)
        self._turning.timeout.connect(self.show_in_text)
        self.count_list.names = {
            ALL: self.tr("All"),
            MARKS: self.tr("Vowel marks"),
            SPACES: self.tr("Spaces"),
            OTHER: self.tr("Others"),
        }
        self.accept_button = self.add_button(self.tr("Accept the Ticked"))
        self.accept_button.clicked.connect(self.accept)
        self._refuse_button = self.add_button(self.tr("Refuse All"))
        self._refuse_button.clicked.connect(lambda: proposals.decide([], self._shown))
        self._lay_out_foot()
        self.hint.setText(
            self.tr(
                "Space unticks a wrong change. Enter accepts the ticked and refuses the others, "
                "as far as you have seen them. What you refuse is not proposed again."
            )
        )
        self.count_list.chosen.connect(self.show_kind)
        self.images.images_changed.connect(self._describe)
        self.images.ticks_changed.connect(self._note_ticks)
        self.session.loaded.connect(self._unticked.clear)
        proposals.changed.connect(self.recount)

    def _lay_out_foot(self) -> None:
        self._accept_one = QPushButton(self.tr("Accept This One"), autoDefault=True)
        self._accept_one.clicked.connect(lambda: self.proposals.decide(self._current(), []))
        self._refuse_one = QPushButton(self.tr("Refuse This One"), autoDefault=True)
        self._refuse_one.clicked.connect(lambda: self.proposals.decide([], self._current()))
        self._rest = QPushButton(autoDefault=True)
        self._rest.setToolTip(self.tr("Otherwise each page is read again as you come near it."))
        self._rest.clicked.connect(self.proposals.rest_wanted)
        row = QHBoxLayout()
        for button in (self._accept_one, self._refuse_one, self._rest):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(button)
        row.insertStretch(2)
        self.column.insertLayout(2, row)

    def begin(self) -> None:
        self.show_kind(ALL)

    def show_kind(self, kind: str) -> None:
        self.kind, self._shown = kind, []
        self.images.show_tiles([])
        self.recount()

    def recount(self) -> None:
        if not self.isVisible():
            return
        kinds = [(kind_of(proposal), proposal) for proposal in self.proposals]
        counts = Counter(kind for kind, _ in kinds)
        if self.kind not in (ALL, *counts):
            self.kind = next((kind for kind, _ in counts.most_common(1)), ALL)
        self.count_list.show_entries([(ALL, len(kinds)), *counts.most_common()], self.kind)
        self._show({p.key: p for kind, p in kinds if self.kind in (ALL, kind)})
        self._describe()

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        tile.text = old_text  # It is what is proposed, and not what the page holds.

    def accept(self) -> None:
        """No word changes whose image has not been in sight."""
        seen = [(self._shown[row], self.images.tiles[row].ticked) for row in self.images.seen]
        self.proposals.decide([p for p, yes in seen if yes], [p for p, yes in seen if not yes])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            alone = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            if not event.isAutoRepeat():  # A held key would accept screenfuls unseen.
                (self._accept_one if alone else self.accept_button).click()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._refuse_one.click()
        else:
            super().keyPressEvent(event)

    def _note_ticks(self) -> None:
        for proposal, tile in zip(self._shown, self.images.tiles, strict=False):
            (self._unticked.discard if tile.ticked else self._unticked.add)(proposal.key)

    def _current(self) -> list[Proposal]:
        return [self._shown[self.images.row]] if self.images.tile else []

    def _show(self, wanted: dict[object, Proposal]) -> None:
        """Those that are shown keep their order, and new ones come last."""
        images, row = self.images, self.images.row
        old = [proposal.key for proposal in self._shown[: len(images.tiles)]]
        kept = [key for key in old if key in wanted]
        scrolled = images.verticalScrollBar().value() > 0
        if len(kept) == len(old) and (scrolled or len(wanted) == len(kept)):
            return
        self._shown = [wanted[key] for key in dict.fromkeys([*kept, *wanted])]
        place = sum(key in wanted for key in old[: max(row, 0)])
        images.blockSignals(True)  # Or the text would turn to the first word on the way.
        tiles = list(map(self._tile, self._shown))
        images.show_tiles(tiles, _BEFORE_AND_AFTER)
        images.set_row(min(place, len(tiles) - 1))
        images.blockSignals(False)
        # While the user types in the text, the caret is theirs.
        if images.hasFocus() or self.count_list.hasFocus():
            self._turning.start()

    def _tile(self, proposal: Proposal) -> Tile:
        stored, change = self.session.document.stored_page(proposal.stored_page), proposal.change
        assert stored
        ticked = proposal.key not in self._unticked
        return Tile(stored, change.span, change.after, before=change.before, ticked=ticked)

    def _describe(self) -> None:
        count, left = len(self.images.tiles), self.proposals.pages_left
        title = self.tr("Words that would change: {0}").format(count)
        self.title.setText(title if count else self.tr("No word would change."))
        self.accept_button.setEnabled(bool(count) and self.images.ready)
        self._accept_one.setEnabled(bool(count) and self.images.ready)
        for button in (self._refuse_button, self._refuse_one):
            button.setEnabled(bool(count))
        self._rest.setText(self.tr("Look in the Other Pages ({0})").format(left))
        self._rest.setVisible(bool(left))


def kind_of(proposal: Proposal) -> str:
    """Such as غ ← ق, which is read from the right."""
    change = proposal.change
    if strip_marks(change.before) == strip_marks(change.after):
        return MARKS
    if change.before.replace(" ", "") == change.after.replace(" ", ""):
        return SPACES
    if (kind := change.kind) is None:
        return OTHER
    old, new = map(isolated, kind)
    return "\u200f" + (f"{old} ← {new}" if all(kind) else f"− {old}" if kind[0] else f"+ {new}")
