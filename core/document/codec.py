"""Pages to bytes and back, exactly: compressed JSON that follows the fields of the page tree."""

import dataclasses
import json
import zlib
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from mirqam.core.editing.memo import per_line
from mirqam.core.geometry import Box
from mirqam.core.page import Alternative, Char, Line, Origin, Page, Zone

_ORIGINS = {origin.value: origin for origin in Origin}


def pack(page: Page) -> bytes:
    return zlib.compress(_encode(page).encode(), 1)


def unpack(data: bytes) -> Page:
    page: Page = _build(Page, json.loads(zlib.decompress(data)))
    return page


def plain(value: Any) -> Any:
    if isinstance(value, Char):  # As a bare list, since there are thousands to a page.
        return value.text, value.box, value.confidence, value.alternatives, value.origin
    if isinstance(value, frozenset):
        return sorted(value)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return value.item()  # A numpy number.


def _encode(value: Any) -> str:
    if isinstance(value, Line):
        return _encode_line(value)
    if isinstance(value, Page | Zone):
        fields = (f'"{name}":{_encode(item)}' for name, item in plain(value).items())
        return "{" + ",".join(fields) + "}"
    if type(value) is tuple:
        return "[" + ",".join(map(_encode, value)) + "]"
    return _to_json(value)


_to_json = json.JSONEncoder(default=plain, separators=(",", ":")).encode
_encode_line = per_line(_to_json)


def _build(kind: Any, value: Any) -> Any:
    if value is None:
        return None
    if kind == tuple[Char, ...]:
        return tuple(map(_build_char, value))
    if kind is Box:
        return Box(*value)
    if isinstance(value, dict):
        # A field that an older file lacks takes its default.
        return kind(**{name: _build(_fields(kind)[name], item) for name, item in value.items()})
    container, inner = get_origin(kind), get_args(kind)
    if container is UnionType:
        return _build(inner[0], value)
    if container in (tuple, frozenset):
        return container(_build(inner[0], item) for item in value)
    return kind(value)


def _build_char(values: list[Any]) -> Char:
    text, box, confidence, alternatives, origin = values
    others = tuple(Alternative(*other) for other in alternatives) if alternatives else ()
    return Char(text, Box(*box), confidence, others, _ORIGINS[origin])


@cache
def _fields(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)
