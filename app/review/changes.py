"""Shows the words that learning would change, by kind of change, to accept or refuse."""

from collections import Counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout

from mirqam.app.look.language import isolated
from mirqam.app.review.gallery import Gallery
from mirqam.app.review.proposals import Proposal, Proposals
from mirqam.app.review.tiles import Tile, TileShape, WordCropper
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
        decide, foot = proposals.decide, QHBoxLayout()
        self.column.insertLayout(2, foot)
        self.accept_button = self.add_button(self.tr("Accept the Ticked"), self.accept)
        self._refuse_all = self.add_button(self.tr("Refuse All"), lambda: decide([], self._shown))
        self._accept_one = self.add_button(
            self.tr("Accept This One"), lambda: decide(self._current(), []), foot
        )
        self._refuse_one = self.add_button(
            self.tr("Refuse This One"), lambda: decide([], self._current()), foot
        )
        foot.addStretch()
        self._rest = self.add_button("", proposals.rest_wanted.emit, foot)
        self._rest.setToolTip(self.tr("Otherwise each page is read again as you come near it."))
        self.hint.setText(
            self.tr(
                "Space unticks a wrong change. Enter accepts the ticked and refuses the others, "
                "as far as you have seen them. What you refuse is not proposed again."
            )
        )
        self.images.images_changed.connect(self._describe)
        self.images.ticks_changed.connect(self._note_ticks)
        self.session.loaded.connect(self._unticked.clear)
        proposals.changed.connect(self.recount)

    def begin(self) -> None:
        self.show_key(ALL)

    def show_key(self, key: str) -> None:
        self.kind, self._shown = key, []
        self.images.show_tiles([])
        self.recount()

    def recount(self) -> None:
        if not self.isVisible():
            return
        kinds = [(_kind_of(proposal), proposal) for proposal in self.proposals]
        counts = Counter(kind for kind, _ in kinds)
        if self.kind not in (ALL, *counts):
            self.kind = next((kind for kind, _ in counts.most_common(1)), ALL)
        self.count_list.show_entries([(ALL, len(kinds)), *counts.most_common()], self.kind)
        self._show({p.key: p for kind, p in kinds if self.kind in (ALL, kind)})
        self._describe()

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        tile.text = old_text  # It is what is proposed, and not what the page holds.

    def accept(self) -> None:
        """Accept the ticked and refuse the others, of the words whose images have been in sight."""
        seen = [(self._shown[row], self.images.tiles[row].ticked) for row in self.images.seen]
        self.proposals.decide([p for p, yes in seen if yes], [p for p, yes in seen if not yes])

    def on_enter(self, event: QKeyEvent) -> None:
        alone = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if not event.isAutoRepeat():  # A held key would accept screenfuls unseen.
            (self._accept_one if alone else self.accept_button).click()

    def on_delete(self, event: QKeyEvent) -> None:
        self._refuse_one.click()

    def _note_ticks(self) -> None:
        for proposal, tile in zip(self._shown, self.images.tiles, strict=False):
            (self._unticked.discard if tile.ticked else self._unticked.add)(proposal.key)

    def _current(self) -> list[Proposal]:
        return [self._shown[self.images.rows.row]] if self.images.tile else []

    def _show(self, wanted: dict[object, Proposal]) -> None:
        """Show these proposals. Those that are shown already keep their order; new ones go last."""
        images, row = self.images, self.images.rows.row
        old = [proposal.key for proposal in self._shown[: len(images.tiles)]]
        kept = [key for key in old if key in wanted]
        scrolled = images.verticalScrollBar().value() > 0
        if len(kept) == len(old) and (scrolled or len(wanted) == len(kept)):
            return
        self._shown = [wanted[key] for key in dict.fromkeys([*kept, *wanted])]
        place = sum(key in wanted for key in old[: max(row, 0)])
        tiles = list(map(self._tile, self._shown))
        images.show_tiles(tiles, _BEFORE_AND_AFTER, min(place, len(tiles) - 1), quietly=True)
        # While the user types in the text, the caret is theirs.
        if images.hasFocus() or self.count_list.hasFocus():
            self._turning.start()

    def _tile(self, proposal: Proposal) -> Tile:
        stored, change = self.session.document.stored_page(proposal.page_id), proposal.change
        assert stored
        ticked = proposal.key not in self._unticked
        return Tile(stored, change.span, change.after, before=change.before, ticked=ticked)

    def _describe(self) -> None:
        count, left = len(self.images.tiles), self.proposals.pages_left
        title = self.tr("Words that would change: {0}").format(count)
        self.title.setText(title if count else self.tr("No word would change."))
        self.accept_button.setEnabled(bool(count) and self.images.ready)
        self._accept_one.setEnabled(bool(count) and self.images.ready)
        for button in (self._refuse_all, self._refuse_one):
            button.setEnabled(bool(count))
        self._rest.setText(self.tr("Look in the Other Pages ({0})").format(left))
        self._rest.setVisible(bool(left))


def _kind_of(proposal: Proposal) -> str:
    """Name the kind of a change, such as غ ← ق, which is read from the right."""
    change = proposal.change
    if strip_marks(change.before) == strip_marks(change.after):
        return MARKS
    if change.before.replace(" ", "") == change.after.replace(" ", ""):
        return SPACES
    if (kind := change.kind) is None:
        return OTHER
    old, new = map(isolated, kind)
    return "\u200f" + (f"{old} ← {new}" if all(kind) else f"− {old}" if kind[0] else f"+ {new}")
