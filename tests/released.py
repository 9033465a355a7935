"""Describes today's interface in the terms of the pins in tests/formats."""

import argparse
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
from enum import Enum

from mirqam.core.export import write
from mirqam.core.page import Style
from tests.files import rich_page, sheet, styled


def shape_of(path):
    """A thing's arguments or values, in order. An argument with a default ends in =."""
    thing = pkgutil.resolve_name(path)
    if isinstance(thing, Enum):
        return [thing.value]
    if isinstance(thing, type) and issubclass(thing, Enum):
        return [member.value for member in thing]
    if isinstance(thing, tuple | dict):
        return list(thing)
    if getattr(thing, "_is_protocol", False):
        return list(inspect.get_annotations(thing))
    if not takes_arguments(thing):
        return []
    return [
        "*" * (argument.kind is not argument.POSITIONAL_OR_KEYWORD)
        + argument.name
        + "=" * (argument.default is not argument.empty)
        for argument in inspect.signature(thing).parameters.values()
    ]


def takes_arguments(thing):
    if not isinstance(thing, type):
        return inspect.isfunction(thing) or inspect.ismethod(thing)
    if issubclass(thing, Enum | Exception) or getattr(thing, "_is_protocol", False):
        return False
    return dataclasses.is_dataclass(thing) or hasattr(thing, "_fields") or "__init__" in vars(thing)


def parser_of(command):
    parser = argparse.ArgumentParser()
    importlib.import_module(f"mirqam.app.cli.{command}").add_arguments(parser)
    return parser


def json_fields():
    """The kind of value at each place in the JSON of a page that has something of everything."""
    page = rich_page()
    first = styled(page.zones[0], "مجلة", Style.BOLD, colour="#c00000", size=50.0)
    zones = dataclasses.replace(first, name="Title"), *page.zones[1:]
    file = io.BytesIO()
    write([sheet(dataclasses.replace(page, zones=zones, unread=(first.box,)))], file, "json")
    return dict(_fields(json.loads(file.getvalue()), ""))


def _fields(value, place):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _fields(item, f"{place}.{key}".lstrip("."))
    elif isinstance(value, list):
        for item in value:
            yield from _fields(item, f"{place}[]")
    else:
        yield place, type(value).__name__
