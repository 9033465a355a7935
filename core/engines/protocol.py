"""What every recogniser offers, and the samples that it can be taught from."""

from dataclasses import dataclass
from typing import Protocol

from mirqam.core.arabic.forms import Form
from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from mirqam.core.page import Char


class Engine(Protocol):
    def read_line(self, image: Grey) -> tuple[Char, ...]:
        """The characters of one dark-on-light line, in logical order, boxed in its pixels."""


@dataclass(frozen=True, eq=False)
class GlyphSample:
    """A labelled glyph, kept with its line so that an engine can find the size and baseline."""

    line: Grey
    box: Box  # In the pixels of `line`. A few pixels off at the sides unless the user drew it.
    label: str  # A letter, a ligature or any sign.
    form: Form
