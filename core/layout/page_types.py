"""What the analysis looks for on each type of page."""

from dataclasses import dataclass
from enum import Enum, auto

from mirqam.core.page import PageType


class Expect(Enum):
    NEVER = auto()
    MAYBE = auto()  # Where the page shows it clearly.
    OFTEN = auto()  # Wherever the page allows it.


@dataclass(frozen=True)
class LayoutHints:
    columns: Expect = Expect.MAYBE
    verse: Expect = Expect.MAYBE
    open_tables: Expect = Expect.MAYBE  # Those without a grid of rules, which are always found.
    furniture: bool = True  # Running heads and page numbers.
    notes: bool = True  # Footnotes and marginal notes.
    clutter: bool = False  # Whether things that are not print are likely to be in view.


NEVER, OFTEN = Expect.NEVER, Expect.OFTEN

HINTS = {
    PageType.AUTOMATIC: LayoutHints(),
    PageType.LETTER: LayoutHints(columns=NEVER, verse=NEVER, furniture=False, notes=False),
    PageType.BOOK: LayoutHints(columns=NEVER, open_tables=NEVER),
    PageType.MAGAZINE: LayoutHints(columns=OFTEN, verse=NEVER, open_tables=NEVER, notes=False),
    PageType.POETRY: LayoutHints(columns=NEVER, verse=OFTEN, open_tables=NEVER),
    PageType.TABLE: LayoutHints(NEVER, NEVER, open_tables=OFTEN, furniture=False, notes=False),
    PageType.PHOTO: LayoutHints(furniture=False, notes=False, clutter=True),
    PageType.LINE: LayoutHints(NEVER, NEVER, NEVER, furniture=False, notes=False),
}
