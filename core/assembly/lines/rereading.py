"""Reads a line that has its place already, and the zones of handwritten letters."""

from collections.abc import Sequence
from dataclasses import replace

from mirqam.core.assembly.lines.cells import TWINS
from mirqam.core.assembly.lines.reading import read_strip
from mirqam.core.assembly.lines.stored import cut_line, held_by
from mirqam.core.cleanup import CleanPage
from mirqam.core.cleanup.tone.ink import whitened
from mirqam.core.engines import registry
from mirqam.core.engines.letters.worksheet import find_rows
from mirqam.core.engines.protocol import Engine
from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line


def read_again(page: CleanPage, line: Line, engine: Engine) -> Line:
    """Each strip's new reading takes the place of its old one, so tabs and leaders stay."""
    chars = list(line.chars)
    for strip in cut_line(page, line):
        new, old = read_strip(page, strip, engine).chars, held_by(strip, chars)
        if new and old.start == old.stop and chars:
            new = (Char(" ", chars[-1].box), *new)
        if new and not _undoes_a_guess(chars[old], new):
            chars[old] = new
    text, name = "".join(char.text for char in chars), registry.name_of(engine)
    return replace(line, chars=tuple(chars), read=text, checked=False, engine=name)


def _undoes_a_guess(old: Sequence[Char], new: Sequence[Char]) -> bool:
    """A lone figure was known by its neighbours on the page, which its strip does not show."""
    return len(old) == len(new) == 1 and old[0].text in "01٠١٥" and new[0].text in TWINS


def read_letters(page: CleanPage, box: Box, engine: Engine) -> tuple[Line, ...]:
    """The detector is for print, so the rows of such a zone are found from its ink."""
    letters = registry.create_letters_engine(registry.name_of(engine))
    grey, lines = whitened(page.pixels[box.slices]), []
    for row in find_rows(grey):
        place = row.moved(box.left, box.top)
        read = letters.read_line(grey[row.slices])
        chars = tuple(replace(char, box=char.box.moved(place.left, place.top)) for char in read)
        text, name = "".join(char.text for char in chars), registry.name_of(engine)
        lines += [Line(place, chars, text, starts_paragraph=True, engine=name)] if chars else []
    return tuple(lines)
