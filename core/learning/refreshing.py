"""Brings text that nobody has touched up to date with what the engine has learnt since."""

from collections.abc import Collection, Generator
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from mirqam.core.assembly.lines.rereading import read_again
from mirqam.core.cleanup import CleanPage
from mirqam.core.engines.protocol import Engine
from mirqam.core.engines.registry import DEFAULT_ENGINE, name_of
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, ZoneKind

Readings = dict[tuple[Box, str], Line]  # New lines, by the box and text of the old.


def refreshable(page: Page, engine: Engine, assumed: str = DEFAULT_ENGINE) -> list[Line]:
    """The untouched lines that this engine read. Those that name no engine count as `assumed`'s."""
    printed = (
        line for zone in page.zones if zone.kind is not ZoneKind.LETTERS for line in zone.lines
    )
    name = name_of(engine)
    return [line for line in printed if not line.touched and (line.engine or assumed) == name]


def read_untouched(
    cleaned: CleanPage, page: Page, engine: Engine, assumed: str = DEFAULT_ENGINE
) -> Generator[None, None, Readings]:
    """The lines that now read differently, or have other suspects. Yields before each line."""
    readings = {}
    for line in refreshable(page, engine, assumed):
        yield
        new = read_again(cleaned, line, engine)
        if new.chars and (new.text, new.suspects()) != (line.text, line.suspects()):
            readings[line.box, line.text] = new
    return readings


def with_readings(page: Page, readings: Readings, spared: Collection[int] = ()) -> tuple[Page, int]:
    """The page, and how many words changed. Lines that were touched meanwhile stay as they are."""
    numbers, words = iter(range(len(list(page.lines)))), 0

    def refreshed(line: Line) -> Line:
        nonlocal words
        new = readings.get((line.box, line.text))
        if next(numbers) in spared or line.touched or new is None:
            return line
        if line.engine not in ("", new.engine):  # Another engine has read it meanwhile.
            return line
        words += Levenshtein.distance(line.text.split(), new.text.split())
        return replace(line, chars=new.chars, read=new.read)

    zones = tuple(replace(zone, lines=tuple(map(refreshed, zone.lines))) for zone in page.zones)
    return replace(page, zones=zones), words
