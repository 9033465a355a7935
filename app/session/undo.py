"""Undo steps. There is only one kind: some stored pages take the place of others."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand, QUndoStack
from rapidfuzz.distance import Prefix

from mirqam.core.document import Document, PagesByScan
from mirqam.core.editing.text import TextPlace

Settings = Mapping[str, str]


class Location(NamedTuple):
    """The user's place: a page's id, and the two ends of the selection."""

    stored_page: int
    anchor: TextPlace
    caret: TextPlace


def first_difference(document: Document, groups: PagesByScan) -> Location | None:
    """Find the first place at which these pages differ from the document's."""
    for stored in (stored for group in groups.values() for stored in group):
        if (old := document.stored_page(stored.id)) != stored:
            was = old.text if old and old.text != stored.text else ""
            same = was[: Prefix.similarity(was, stored.text)]
            place = TextPlace(same.count("\n"), len(same.rpartition("\n")[2]))
            return Location(stored.id, place, place)
    return None


class UndoStep:
    """One change. Undoing keeps what it takes out, so text read meanwhile returns on redo."""

    def __init__(
        self,
        groups: PagesByScan,
        settings: Settings,
        before: Location | None,
        after: Location | None,
    ) -> None:
        self.made = groups
        # The state that is not in the document just now.
        self.other, self.other_settings = groups, settings
        self.before, self.after = before, after
        self.applied = False
        self.attachment: object = None  # What a listener needs, to undo more than pages.


class StepCommand(QUndoCommand):
    def __init__(
        self, text: str, step: UndoStep, toggle: Callable[[UndoStep], None] | None
    ) -> None:
        super().__init__(text)
        self.step, self.toggle = step, toggle

    def redo(self) -> None:
        if self.toggle:
            self.toggle(self.step)

    def undo(self) -> None:
        self.redo()


def copy_history(
    old: QUndoStack,
    new: QUndoStack,
    toggle: Callable[[UndoStep], None],
    rename: Callable[[str], str],
) -> None:
    """Copy an undo stack. Qt runs each command that is pushed, so `toggle` is set afterwards."""
    copies = [
        StepCommand(rename(command.text()), command.step, None)
        for command in map(old.command, range(old.count()))
        if isinstance(command, StepCommand)
    ]
    for copy in copies:
        new.push(copy)
    new.setIndex(old.index())
    for copy in copies:
        copy.toggle = toggle
