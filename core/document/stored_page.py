"""One page of a document, kept packed so that a whole book costs little memory."""

import json
import re
import threading
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from cachetools import LRUCache, cached
from rapidfuzz.distance import Levenshtein

from mirqam.core.document import codec
from mirqam.core.document.codec import BOX, FLAG, TEXT, WHOLE, Codec, Field, many, pack, unpack
from mirqam.core.editing.line_cache import per_line
from mirqam.core.editing.queries import Query, queries_of
from mirqam.core.editing.sums import with_sums_checked
from mirqam.core.editing.suspects import doubts_of
from mirqam.core.errors import Message
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Line, Origin, Page, Zone
from mirqam.core.sources.source import Polygon

# Stands in for a page until its image is analysed. Its zones are scaled to the real frame.
UNFRAMED = Page(Frame((7000, 10000), (7000, 10000)))
NO_PROBLEM = Message("")
DELETED = "\ufffd"  # In a stored `Line.read`, in the place of a character that the user took out.
_MISREAD_LETTERS = 2  # In one word. More than this is another word, and no misreading.
_unpacked: LRUCache[bytes, Page] = LRUCache(12)
_unpacked_lock = threading.Lock()
_unpack = cached(_unpacked, key=bytes, lock=_unpacked_lock)(
    lambda data: with_sums_checked(unpack(data))
)
_is_touched = per_line(lambda line: line.touched)


class Stage(StrEnum):
    """How far recognition has come."""

    NEW = "new"  # The page has not been found in its image.
    FRAMED = "framed"  # Its zones are still to be found and read.
    READ = "read"
    FAILED = "failed"


INK = "ink"  # The text of a refusal to have unread ink read.


class RefusedReading(NamedTuple):
    """A reading or a role that was proposed for the print in `box`, and that the user refused."""

    box: Box
    text: str


@dataclass(frozen=True, slots=True)
class StoredPage:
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
    refusals: tuple[RefusedReading, ...] = ()
    erased: tuple[Polygon, ...] = ()  # Of its image: the other half of a spread, once removed.
    copied: tuple[Zone, ...] = ()  # As in a template: zones to lay on it once it has been read.
    packed: bytes = pack(UNFRAMED)
    # A summary of the page, so that a whole book can be searched without unpacking it:
    text: str = ""
    doubts: bytes = b""
    # With doubtful marks too. Empty in formats 1 and 2, whose `doubts` hold both kinds.
    all_doubts: bytes = b""
    queries: tuple[Query, ...] = ()
    checked: bool = False
    touched: bool = False
    look: int = 0  # Changes whenever the page's image does.

    @property
    def page(self) -> Page:
        return _unpack(self.packed)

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

    def doubts_with(self, marks: bool) -> bytes:
        """Each word's percent confidence, with or without its marks, spaces and stops."""
        return self.all_doubts if marks and self.all_doubts else self.doubts

    def with_page(self, page: Page) -> "StoredPage":
        page = with_sums_checked(page)
        packed, lines = pack(page), list(page.lines)
        with _unpacked_lock:
            _unpacked[packed] = page
        boxes = {zone.box for zone in page.zones}
        return replace(
            self,
            packed=packed,
            pending=tuple(box for box in self.pending if box in boxes),
            text="\n".join(line.text for line in lines),
            doubts=doubts_of(page),
            all_doubts=doubts_of(page, marks=True),
            queries=queries_of(page),
            checked=bool(lines) and all(line.checked for line in lines),
            touched=any(map(_is_touched, lines)),
            look=codec.image_checksum(page),
        )

    def without_deleted_text(self) -> "StoredPage":
        """The page as it is stored, without the words that the user has deleted or replaced."""
        if not (self.touched or self.refusals):
            return self
        page = self.page
        zones = tuple(replace(zone, lines=_without_deleted(zone.lines)) for zone in page.zones)
        read = [c.box for line in page.lines for c in line.chars if c.origin is not Origin.TYPED]
        refusals = (
            refusal
            for refusal in self.refusals
            if refusal.text == INK or any(refusal.box.contains(*box.centre) for box in read)
        )
        packed = self.packed if zones == page.zones else pack(replace(page, zones=zones))
        return replace(self, packed=packed, refusals=tuple(refusals))

    def record(self) -> bytes:
        """The stored form of everything but the packed page."""
        return _RECORD.write(self).encode()

    @classmethod
    def from_record(cls, record: bytes, packed: bytes) -> "StoredPage":
        return cls(**_RECORD.read(json.loads(record)), packed=packed)


def _without_deleted(lines: tuple[Line, ...]) -> tuple[Line, ...]:
    kept: list[Line] = []
    rest = ""  # Of a line that was split. Its first part holds all that was read.
    for line in reversed(lines):
        text = line.text + rest
        rest = "" if line.read else text
        kept.append(line if line.read in ("", text) else replace(line, read=_masked(line, text)))
    return tuple(reversed(kept))


def _masked(line: Line, text: str) -> str:
    """What was read, with `DELETED` for each character that `text` no longer has.

    Learning needs only where the two differ. A letter or two that was misread in a word stays.
    """
    gone = {step.src_pos for step in Levenshtein.editops(line.read, text) if step.tag != "insert"}
    letters = list(line.read)
    for word in re.finditer(r"\S+", line.read):
        changed = gone.intersection(range(*word.span()))
        is_misreading = len(changed) <= min(_MISREAD_LETTERS, len(word[0]) // 3)
        if not is_misreading or any(map(str.isdigit, word[0])):
            for place in changed:
                letters[place] = DELETED
    return "".join(letters)


_DOUBTS = Codec(bytes.fromhex, lambda doubts: f'"{doubts.hex()}"')
_POLYGON = Codec(lambda corners: tuple((int(x), int(y)) for x, y in corners))
_REFUSAL = Codec(lambda stored: RefusedReading(Box(*stored[0]), str(stored[1])))
# The stored form of a page. The rules of `codec` hold here too.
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
    Field("doubts", "doubts", _DOUBTS),
    Field("all_doubts", "all_doubts", _DOUBTS, absent=b""),
    Field("checked", "checked", FLAG),
    Field("touched", "touched", FLAG),
    Field("look", "look", WHOLE),
    Field("bookmark", "bookmark", TEXT, absent=""),
    Field("queries", "queries", many(Codec(Query._make)), absent=()),
    Field("refusals", "refusals", many(_REFUSAL), absent=()),
    Field("erased", "erased", many(_POLYGON), absent=()),
    Field("copied", "copied", many(codec.record(Zone)), absent=()),
)
_RECORD = codec.object_of(dict, FIELDS)
