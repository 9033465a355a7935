"""What every engine offers, and the samples that it can be taught from."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from mirqam.core.arabic.forms import Form
from mirqam.core.arabic.language import Language
from mirqam.core.geometry import Box
from mirqam.core.page import Char

if TYPE_CHECKING:  # They would bring OpenCV into the start-up of the command line.
    from mirqam.core.detection.cutting import LineImage
    from mirqam.core.image import Grey


class Engine(Protocol):
    """Reads the image of a line. This is all that a program's own engine needs."""

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        """The characters of one dark-on-light line, in logical order, boxed in its pixels."""


class Recogniser(ABC):
    """An engine as the stages use it. Mirqam's own engines derive from this."""

    name = "neural"
    language = Language.ARABIC

    @abstractmethod
    def read_line(self, image: Grey) -> tuple[Char, ...]: ...

    def read(self, line: LineImage) -> tuple[Char, ...]:
        """Read a line that was cut out of a page, without the ink of its neighbours."""
        return self.read_line(line.isolated)


@dataclass
class _Borrowed(Recogniser):
    engine: Engine

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        return self.engine.read_line(image)


def as_recogniser(engine: Engine) -> Recogniser:
    """Give a program's own engine the defaults of a `Recogniser`."""
    return engine if isinstance(engine, Recogniser) else _Borrowed(engine)


@dataclass(frozen=True, eq=False)
class GlyphSample:
    """A labelled glyph, kept with its line so that an engine can find the size and baseline."""

    line: Grey
    box: Box  # In the pixels of `line`. A few pixels off at the sides unless the user drew it.
    label: str  # A letter, a ligature or any sign.
    form: Form
