"""Shows the words and the roles that would change, by kind of change, to accept or refuse."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout

from mirqam.app.look.language import isolated
from mirqam.app.look.zones import role_names
from mirqam.app.review.gallery import Gallery
from mirqam.app.review.proposals import Proposal, Proposals, RoleProposal, RoleProposals
from mirqam.app.review.tiles import LINE, Tile, TileShape, WordCropper
from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.editing.suspects import text_at

ALL, MARKS, SPACES, OTHER = "all", "marks", "spaces", "other"
_BEFORE_AND_AFTER = TileShape(230)
AnyProposal = Proposal | RoleProposal


class Changes(Gallery):
    def __init__(self, cropper: WordCropper, proposals: Proposals) -> None:
        super().__init__(cropper, self.tr("Kinds of change"))
        self.proposals, self.kind = proposals, ALL
        self.roles = RoleProposals(self.session, cropper.worker)
        self._shown: list[AnyProposal] = []
        self._unticked: set[object] = set()  # Outlasts a list that a new lesson replaces.
        # Not at once: the list is renewed in the middle of a change to the document.
        self._turning = QTimer(self, singleShot=True, interval=0)
        self._turning.timeout.connect(self.show_in_text)
        self.count_list.names = {
            **{role.value: name for role, name in role_names().items()},
            ALL: self.tr("All"),
            MARKS: self.tr("Vowel marks"),
            SPACES: self.tr("Spaces"),
            OTHER: self.tr("Others"),
        }
        decide, foot = self._decide, QHBoxLayout()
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
        self.roles.changed.connect(self.recount)

    def begin(self) -> None:
        self.show_key(next((proposal.lesson.role.value for proposal in self.roles), ALL))

    def show_key(self, key: str) -> None:
        self.kind, self._shown = key, []
        self.images.show_tiles([])
        self.recount()

    def recount(self) -> None:
        if not self.isVisible():
            return
        kinds = [(_kind_of(proposal), proposal) for proposal in self.proposals]
        roles = [(proposal.lesson.role.value, proposal) for proposal in self.roles]
        counts = Counter(kind for kind, _ in kinds).most_common()
        # Words and blocks are never shown together, so "All" is of the words.
        every = [(ALL, len(kinds))] if kinds or not roles else []
        entries = [*Counter(kind for kind, _ in roles).most_common(), *every, *counts]
        if self.kind not in dict(entries):
            self.kind = (counts or entries)[0][0]
        self.count_list.show_entries(entries, self.kind)
        words = {p.key: p for kind, p in kinds if self.kind in (ALL, kind)}
        self._show({**words, **{p.key: p for kind, p in roles if kind == self.kind}})
        self._describe()

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        tile.text = old_text  # It is what is proposed, and not what the page holds.

    def accept(self) -> None:
        """Accept the ticked and refuse the others, of the words whose images have been in sight."""
        seen = [(self._shown[row], self.images.tiles[row].ticked) for row in self.images.seen]
        self._decide([p for p, yes in seen if yes], [p for p, yes in seen if not yes])

    def on_enter(self, event: QKeyEvent) -> None:
        alone = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if not event.isAutoRepeat():  # A held key would accept screenfuls unseen.
            (self._accept_one if alone else self.accept_button).click()

    def on_delete(self, event: QKeyEvent) -> None:
        self._refuse_one.click()

    def _decide(self, accepted: Sequence[AnyProposal], refused: Sequence[AnyProposal]) -> None:
        both = accepted, refused
        if self.kind in role_names():
            self.roles.decide(*([p for p in own if isinstance(p, RoleProposal)] for own in both))
        else:
            self.proposals.decide(*([p for p in own if isinstance(p, Proposal)] for own in both))

    def _note_ticks(self) -> None:
        for proposal, tile in zip(self._shown, self.images.tiles, strict=False):
            (self._unticked.discard if tile.ticked else self._unticked.add)(proposal.key)

    def _current(self) -> list[AnyProposal]:
        return [self._shown[self.images.rows.row]] if self.images.tile else []

    def _show(self, wanted: dict[object, AnyProposal]) -> None:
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
        shape = LINE if self.kind in role_names() else _BEFORE_AND_AFTER
        images.show_tiles(tiles, shape, min(place, len(tiles) - 1), quietly=True)
        # While the user types in the text, the caret is theirs.
        if images.hasFocus() or self.count_list.hasFocus():
            self._turning.start()

    def _tile(self, proposal: AnyProposal) -> Tile:
        stored = self.session.document.stored_page(proposal.page_id)
        assert stored
        ticked = proposal.key not in self._unticked
        if isinstance(proposal, RoleProposal):
            return Tile(stored, proposal.span, text_at(stored.text, proposal.span), ticked=ticked)
        change = proposal.change
        return Tile(stored, change.span, change.after, before=change.before, ticked=ticked)

    def _describe(self) -> None:
        count, left = len(self.images.tiles), self.proposals.pages_left
        title = self.tr("Words that would change: {0}").format(count)
        if self.kind in role_names():
            title = self.tr("Blocks that would be set as “{0}”: {1}")
            title = title.format(self.count_list.names[self.kind], count)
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
