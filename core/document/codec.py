"""Pages to bytes and back, exactly, as compressed JSON.

The tables at the end are the stored format. Attributes may be renamed, and keys never. A field that
is added names the value that older files have for it, and is left out wherever it has that value.
"""

import json
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from mirqam.core.editing.line_cache import per_grid, per_line
from mirqam.core.errors import Message
from mirqam.core.geometry import Box, Frame, Track
from mirqam.core.page import (
    PLAIN,
    Alternative,
    Cell,
    Char,
    Font,
    Line,
    Origin,
    Page,
    PageSettings,
    PageType,
    Role,
    Style,
    Tie,
    Zone,
    ZoneKind,
)

_ALWAYS = object()
_ORIGINS = {origin.value: origin for origin in Origin}
# A character's query, change of font and confidence in its marks, unless they are stored.
_USUAL_END: tuple[Any, ...] = "", 0, 1.0
# The only values that JSON does not know here are numpy's numbers.
_to_json = json.JSONEncoder(default=lambda number: number.item(), separators=(",", ":")).encode


class Codec(NamedTuple):
    read: Callable[[Any], Any]  # From parsed JSON.
    write: Callable[[Any], str] = _to_json  # To JSON text, so that a line's can be kept.


class Field(NamedTuple):
    key: str
    attribute: str
    codec: Codec
    absent: object = _ALWAYS  # Its value where the key is missing.


def pack(page: Page) -> bytes:
    return zlib.compress(_PAGE.write(page).encode(), 1)


def unpack(data: bytes) -> Page:
    page: Page = _PAGE.read(json.loads(zlib.decompress(data)))
    return page


def mentions(data: bytes, role: Role) -> bool:
    """Whether anything on a packed page has this role, or may have. Quicker than unpacking."""
    return f'"{role}"'.encode() in zlib.decompress(data)


def image_checksum(page: Page) -> int:
    """A checksum of the frame and settings, which together decide how the page's image looks."""
    parts = _FRAME.write(page.frame), _SETTINGS.write(page.settings)
    return zlib.crc32(json.dumps([json.loads(part) for part in parts]).encode())


def record(kind: type) -> Codec:
    return object_of(kind, FIELDS[kind])


def object_of(kind: Callable[..., object], fields: tuple[Field, ...]) -> Codec:
    def read(stored: dict[str, Any]) -> object:
        values = {
            attribute: codec.read(stored[key]) if key in stored or absent is _ALWAYS else absent
            for key, attribute, codec, absent in fields
        }
        return kind(**values)

    def write(value: object) -> str:
        parts = (
            f'"{key}":{codec.write(item)}'
            for key, attribute, codec, absent in fields
            if (item := getattr(value, attribute)) != absent
        )
        return "{" + ",".join(parts) + "}"

    return Codec(read, write)


def many(item: Codec) -> Codec:
    return Codec(
        lambda stored: tuple(map(item.read, stored)),
        lambda values: "[" + ",".join(map(item.write, values)) + "]",
    )


def optional(item: Codec) -> Codec:
    return Codec(
        lambda stored: None if stored is None else item.read(stored),
        lambda value: "null" if value is None else item.write(value),
    )


def _read_chars(stored: list[list[Any]]) -> tuple[Char, ...]:
    chars, font = [], PLAIN
    for text, box, confidence, alternatives, origin, *rest in stored:
        query, new_font, of_marks = *rest, *_USUAL_END[len(rest) :]
        font = Font(Style(new_font[0]), *new_font[1:]) if new_font else font
        others = tuple(Alternative(*other) for other in alternatives) if alternatives else ()
        place, vouched = Box(*box), _ORIGINS[origin]
        chars.append(Char(text, place, confidence, others, vouched, query, font, of_marks))
    return tuple(chars)


def _read_track(stored: list[Any]) -> Track:
    along, across, *rest = stored
    return Track(tuple(along), tuple(across), *rest)


def _write_chars(chars: tuple[Char, ...]) -> str:
    """Write characters as bare lists, since a page has thousands.

    A font is written where it changes. The last three items are left off while they are as usual.
    """
    stored, font = [], PLAIN
    for char in chars:
        new_font = 0 if char.font == font else (char.font.styles.value, *char.font[1:])
        end, font = [char.query, new_font, char.mark_confidence], char.font
        while end and end[-1] == _USUAL_END[len(end) - 1]:
            end.pop()
        stored.append((char.text, char.box, char.confidence, char.alternatives, char.origin, *end))
    return _to_json(stored)


def _read_message(stored: Any) -> Message:
    """Read a message with its arguments, or the plain English text that format 1 stored."""
    if isinstance(stored, str):
        return Message(stored)
    key, arguments = stored
    return Message(key, **{name: _read_argument(part) for name, part in dict(arguments).items()})


def _read_argument(stored: Any) -> str:
    return stored if isinstance(stored, str) else _read_message(stored)


def _stored_message(text: str) -> object:
    if not (isinstance(text, Message) and text.arguments):
        return text
    return text.key, {name: _stored_message(part) for name, part in text.arguments.items()}


MESSAGE = Codec(_read_message, lambda message: _to_json(_stored_message(message)))
TEXT, WHOLE, NUMBER, FLAG = Codec(str), Codec(int), Codec(float), Codec(bool)
BOX = Codec(lambda edges: Box(*edges))
FIELDS: dict[type, tuple[Field, ...]] = {}

FIELDS[Line] = (
    Field("box", "box", BOX),
    Field("chars", "chars", Codec(_read_chars, _write_chars)),
    Field("read", "read", TEXT),
    Field("starts_paragraph", "starts_paragraph", FLAG),
    Field("checked", "checked", FLAG),
    Field("cell", "cell", optional(WHOLE)),
    Field("rearranged", "rearranged", FLAG, absent=False),
    Field("engine", "engine", TEXT, absent=""),
    Field("tracks", "tracks", many(Codec(_read_track)), absent=()),
    Field("query", "query", TEXT, absent=""),
    Field("block_confidence", "block_confidence", NUMBER, absent=1.0),
    Field("other_role", "other_role", optional(Codec(Role)), absent=None),
    Field("ties", "ties", many(Codec(lambda tie: Tie(*map(BOX.read, tie)))), absent=()),
)
FIELDS[Cell] = (
    Field("box", "box", BOX),
    Field("row", "row", WHOLE),
    Field("column", "column", WHOLE),
    Field("row_span", "row_span", WHOLE),
    Field("column_span", "column_span", WHOLE),
)
_CELLS = many(record(Cell))
FIELDS[Zone] = (
    Field("kind", "kind", Codec(ZoneKind)),
    Field("box", "box", BOX),
    Field("lines", "lines", many(Codec(record(Line).read, per_line(record(Line).write)))),
    Field("role", "role", Codec(Role)),
    Field("cells", "cells", Codec(_CELLS.read, per_grid(_CELLS.write))),
    Field("role_chosen", "role_chosen", FLAG, absent=False),
    Field("level", "level", WHOLE, absent=0),
    Field("name", "name", TEXT, absent=""),
    Field("adrift", "adrift", FLAG, absent=False),
)
FIELDS[Frame] = (
    Field("source_size", "source_size", many(WHOLE)),
    Field("size", "size", many(WHOLE)),
    Field("transform", "transform", many(NUMBER)),
)
FIELDS[PageSettings] = (
    Field("page_type", "page_type", Codec(PageType)),
    Field("quarter_turns", "quarter_turns", WHOLE),
    Field("steps_off", "steps_off", Codec(frozenset, lambda steps: _to_json(sorted(steps)))),
)
FIELDS[Page] = (
    Field("frame", "frame", record(Frame)),
    Field("zones", "zones", many(record(Zone))),
    Field("settings", "settings", record(PageSettings)),
    Field("unread", "unread", many(BOX)),
    Field("foreign", "foreign", FLAG, absent=False),
    Field("misfit", "misfit", FLAG, absent=False),
)
_PAGE, _FRAME, _SETTINGS = record(Page), record(Frame), record(PageSettings)
