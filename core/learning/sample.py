"""What a profile holds: line images, and the labelled glyphs in them."""

from dataclasses import dataclass
from enum import StrEnum

from mirqam.core.arabic.alphabet import SHIFTED_DIGITS, strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.geometry import Body, Box
from mirqam.core.image import Grey


class Kind(StrEnum):
    """Where a sample came from."""

    CORRECTION = "correction"  # Proofread in the window.
    PAIR = "pair"  # From a transcription, which may omit vowel marks and swap digit families.
    DRAWN = "drawn"  # One glyph, boxed by the user; the rest of the line is unlabelled.
    FONT = "font"  # Drawn from a font file, for the glyph engines.
    BOOK = "book"  # A line of the book that nobody has checked. It has no glyphs.

    def is_exact(self, text: str) -> bool:
        """Whether the text records every printed vowel mark. People often leave them all out.

        Nor is it exact with a figure like ⁶, which may stand for a raised one of either family.
        """
        plain = set(text).isdisjoint(SHIFTED_DIGITS)
        return self is Kind.CORRECTION and strip_marks(text) != text and plain


@dataclass(frozen=True, slots=True)
class SampleGlyph:
    """One character of a sample, with its label and its box."""

    label: str
    form: Form
    box: Box  # In the pixels of the line image.
    confirmed: bool = True  # The others only help to find the confirmed ones in the image.
    doubt: float = 0.0  # How far the network disbelieves the label: -log of its probability.
    edit: bool = False  # Typed by a person, but not confirmed: the image plainly shows otherwise.


@dataclass(frozen=True)
class Place:
    """Where in which scan a sample was taken, so that a later one can replace it."""

    scan: str
    box: Box  # In the pixels of the source image.
    document: str = ""
    state: str = ""  # A digest of the line as it stood, to tell whether it has changed.

    def overlaps(self, other: "Place") -> bool:
        """Whether both show the same print, and are not merely neighbouring lines."""
        shared = self.box.clipped(other.box).area
        return self.scan == other.scan and shared > 0.6 * min(self.box.area, other.box.area)


@dataclass(frozen=True, eq=False)
class LineSample:
    """The image of a line, with its labelled glyphs."""

    image: Grey
    glyphs: tuple[SampleGlyph, ...]  # In logical order, spaces and vowel marks included.
    kind: Kind
    place: Place | None = None
    body: Body | None = None  # Where the detector found the line. Otherwise its ink tells.

    @property
    def text(self) -> str:
        return "".join(glyph.label for glyph in self.glyphs)

    @property
    def confirmed_count(self) -> int:
        return sum(glyph.confirmed and not glyph.label.isspace() for glyph in self.glyphs)
