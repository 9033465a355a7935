"""One kind of undo step serves for everything: some leaves take the place of others."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand

from mirqam.core.document import Groups
from mirqam.core.editing.text import Place


class Spot(NamedTuple):
    """Where the user is."""

    leaf: int
    anchor: Place
    caret: Place


class Step:
    """Undoing keeps what it takes out, so text that was read meanwhile returns on redo."""

    def __init__(self, groups: Groups, before: Spot | None, after: Spot | None) -> None:
        self.made = groups
        self.other = groups  # The state that is not in the document just now.
        self.before, self.after = before, after
        self.applied = False


class StepCommand(QUndoCommand):
    def __init__(
        self, text: str, step: Step, swap: Callable[[Groups, Spot | None], Groups]
    ) -> None:
        super().__init__(text)
        self.step, self._swap = step, swap

    def redo(self) -> None:
        self.step.other = self._swap(self.step.other, self.step.after)
        self.step.applied = True

    def undo(self) -> None:
        self.step.other = self._swap(self.step.other, self.step.before)
        self.step.applied = False
