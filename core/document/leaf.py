"""One page of a document, kept packed so that a whole book costs little memory."""

import json
import threading
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from mirqam.core.document import codec
from mirqam.core.document.codec import BOX, FLAG, TEXT, WHOLE, Codec, Field, many, pack, unpack
from mirqam.core.editing.line_cache import per_line, text_of
from mirqam.core.editing.queries import Query, queries_of
from mirqam.core.editing.suspects import doubts_of
from mirqam.core.errors import Message
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Page

# Stands in until the image has been looked at. Zones set on it are scaled to the real frame.
UNFRAMED = Page(Frame((7000, 10000), (7000, 10000)))
NO_PROBLEM = Message("")
_UNPACKED_PAGES = 12
_is_touched = per_line(lambda line: line.touched)


class Stage(StrEnum):
    """How far recognition has come."""

    NEW = "new"  # The page has not been found in its image.
    FRAMED = "framed"  # Its zones are still to be found and read.
    READ = "read"
    FAILED = "failed"


class Refusal(NamedTuple):
    """A reading that learning proposed for the print in `box`, and that the user does not want."""

    box: Box
    text: str


@dataclass(frozen=True, slots=True)
class Leaf:
    id: int
    group: int  # Shared by the two pages of a spread.
    source: int
    index: int  # Of the image in its source.
    position: Fraction  # Pages are in this order, so moving one changes no other.
    stage: Stage = Stage.NEW
    pending: tuple[Box, ...] = ()  # The zones that wait to be read.
    drawn: bool = False  # The zones are the user's, so reading again keeps them.
    problem: Message = NO_PROBLEM  # Why reading failed.
    bookmark: str = ""  # Its name, if the page has one.
    refusals: tuple[Refusal, ...] = ()
    packed: bytes = pack(UNFRAMED)
    # What can be asked of every page in a book without unpacking any:
    text: str = ""
    doubts: bytes = b""
    queries: tuple[Query, ...] = ()
    checked: bool = False
    touched: bool = False
    look: int = 0  # Changes whenever the page's image does.

    @property
    def page(self) -> Page:
        return _remember(self.packed, _unpacked.get(self.packed) or unpack(self.packed))

    @property
    def framed(self) -> bool:
        """Whether the page has ever been found in its image."""
        return self.page.frame != UNFRAMED.frame

    @property
    def waiting(self) -> bool:
        """Whether the recogniser has work to do here."""
        if self.stage is Stage.READ:
            return bool(self.pending)
        return self.stage is not Stage.FAILED

    def with_page(self, page: Page) -> "Leaf":
        packed, lines = pack(page), list(page.lines)
        _remember(packed, page)
        boxes = {zone.box for zone in page.zones}
        return replace(
            self,
            packed=packed,
            pending=tuple(box for box in self.pending if box in boxes),
            text="\n".join(map(text_of, lines)),
            doubts=doubts_of(page),
            queries=queries_of(page),
            checked=bool(lines) and all(line.checked for line in lines),
            touched=any(map(_is_touched, lines)),
            look=codec.look_of(page),
        )

    def record(self) -> bytes:
        """Everything but the packed page, for storing."""
        return _RECORD.write(self).encode()

    @classmethod
    def from_record(cls, record: bytes, packed: bytes) -> "Leaf":
        return cls(**_RECORD.read(json.loads(record)), packed=packed)


_REFUSAL = Codec(lambda stored: Refusal(Box(*stored[0]), str(stored[1])))
# The stored form of a leaf. The rules of `codec` hold here too.
FIELDS = (
    Field("id", "id", WHOLE),
    Field("group", "group", WHOLE),
    Field("source", "source", WHOLE),
    Field("index", "index", WHOLE),
    Field("position", "position", Codec(Fraction, lambda position: f'"{position}"')),
    Field("stage", "stage", Codec(Stage)),
    Field("pending", "pending", many(BOX)),
    Field("drawn", "drawn", FLAG),
    Field("problem", "problem", codec.MESSAGE),
    Field("text", "text", TEXT),
    Field("doubts", "doubts", Codec(bytes.fromhex, lambda doubts: f'"{doubts.hex()}"')),
    Field("checked", "checked", FLAG),
    Field("touched", "touched", FLAG),
    Field("look", "look", WHOLE),
    Field("bookmark", "bookmark", TEXT, absent=""),
    Field("queries", "queries", many(Codec(Query._make)), absent=()),
    Field("refusals", "refusals", many(_REFUSAL), absent=()),
)
_RECORD = codec.object_of(dict, FIELDS)

_unpacked: dict[bytes, Page] = {}
_unpacked_lock = threading.Lock()


def _remember(packed: bytes, page: Page) -> Page:
    with _unpacked_lock:
        _unpacked.pop(packed, None)  # So that the page used longest ago is the first.
        _unpacked[packed] = page
        if len(_unpacked) > _UNPACKED_PAGES:
            del _unpacked[next(iter(_unpacked))]
    return page
