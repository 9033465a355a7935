"""One page of a document, kept packed so that a whole book costs little memory."""

import json
import threading
import zlib
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from fractions import Fraction

from mirqam.core.document.codec import pack, plain, unpack
from mirqam.core.editing.memo import per_line, text_of
from mirqam.core.editing.suspects import doubts_of
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Page

# Stands in until the image has been looked at. Zones set on it are scaled to the real frame.
UNFRAMED = Page(Frame((7000, 10000), (7000, 10000)))
_UNPACKED_PAGES = 12
_is_touched = per_line(lambda line: line.touched)


class Stage(StrEnum):
    """How far recognition has come."""

    NEW = "new"  # The page has not been found in its image.
    FRAMED = "framed"  # Its zones are still to be found and read.
    READ = "read"
    FAILED = "failed"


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
    problem: str = ""  # Why reading failed.
    packed: bytes = pack(UNFRAMED)
    # What can be asked of every page in a book without unpacking any:
    text: str = ""
    doubts: bytes = b""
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
            checked=bool(lines) and all(line.checked for line in lines),
            touched=any(map(_is_touched, lines)),
            look=zlib.crc32(json.dumps([page.frame, page.settings], default=plain).encode()),
        )

    def record(self) -> bytes:
        """Everything but the packed page, for storing."""
        fields = asdict(self) | {"position": str(self.position), "doubts": self.doubts.hex()}
        del fields["packed"]
        return json.dumps(fields, default=int).encode()

    @classmethod
    def from_record(cls, record: bytes, packed: bytes) -> "Leaf":
        fields = json.loads(record)
        fields["position"] = Fraction(fields["position"])
        fields["stage"] = Stage(fields["stage"])
        fields["pending"] = tuple(Box(*box) for box in fields["pending"])
        fields["doubts"] = bytes.fromhex(fields["doubts"])
        return cls(**fields, packed=packed)


_unpacked: dict[bytes, Page] = {}
_unpacked_lock = threading.Lock()


def _remember(packed: bytes, page: Page) -> Page:
    with _unpacked_lock:
        _unpacked.pop(packed, None)  # So that the page used longest ago is the first.
        _unpacked[packed] = page
        if len(_unpacked) > _UNPACKED_PAGES:
            del _unpacked[next(iter(_unpacked))]
    return page
