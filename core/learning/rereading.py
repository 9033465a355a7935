"""Reads a page again with what has been learnt since, and finds the words that would change."""

from collections.abc import Collection, Generator, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.detection.page_image import PageImage
from mirqam.core.document.stored_page import RefusedReading
from mirqam.core.editing.like_words import is_cleared
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import replace_lines
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.geometry import Box, BoxIndex
from mirqam.core.learning.corrections import looked_at
from mirqam.core.page import Char, Line, Page, ZoneKind, with_fonts_of
from mirqam.core.recognition.language import with_foreign_marked
from mirqam.core.recognition.rereading import read_again

Readings = Mapping[Box, Line]  # New lines, by their box.


class Change(NamedTuple):
    """A proposed change to one word, or to neighbours whose spaces would change."""

    span: Span
    box: Box
    before: str
    chars: tuple[Char, ...]

    @property
    def after(self) -> str:
        return "".join(char.text for char in self.chars)

    @property
    def kind(self) -> tuple[str, str] | None:
        """The characters that would go, and those that would come. None for several changes."""
        before, after = self.before, self.after
        kept = [(-1, -1), *_matches(before, after), (len(before), len(after))]
        kinds = {(before[a + 1 : c], after[b + 1 : d]) for (a, b), (c, d) in pairwise(kept)}
        kinds.discard(("", ""))
        return kinds.pop() if len(kinds) == 1 else None

    @property
    def reversal(self) -> RefusedReading:
        """What accepting it refuses: the old reading, which must not be proposed back."""
        return RefusedReading(Box.around(char.box for char in self.chars), self.before)

    def is_among(self, refusals: Iterable[RefusedReading]) -> bool:
        """Whether the user has refused this change.

        It is matched by its place on the page, since the text round it may have changed.
        """
        return any(r.text == self.after and r.box.contains(*self.box.centre) for r in refusals)


def refreshable(page: Page, engine: Recogniser, assumed: str = DEFAULT_ENGINE) -> list[Line]:
    """The unchecked lines that this engine read. A line that names no engine is `assumed`'s."""
    printed = (zone for zone in page.zones if zone.kind is not ZoneKind.LETTERS)
    lines = (line for zone in printed for line in zone.lines if line.read and not line.checked)
    return [line for line in lines if (line.engine or assumed) == engine.name]


def new_readings(
    cleaned: PageImage, lines: Iterable[Line], engine: Recogniser
) -> Generator[None, None, dict[Box, Line]]:
    """Read lines again, and return those whose text or highlights differ. Yields before each."""
    readings = {}
    for line in lines:
        yield
        new = read_again(cleaned, line, engine)
        if new.chars and _as_shown(new) != _as_shown(line):
            readings[line.box] = new
    return readings


def _as_shown(line: Line) -> object:
    return line.text, line.suspects(), line.doubtful_marks()


def with_highlights(page: Page, readings: Readings, spared: Collection[int] = ()) -> Page:
    """The page with new confidences in the untouched lines that read as before.

    A line beside unread ink keeps its doubt, which the engine knows nothing of.
    """
    gaps = BoxIndex(ink.grown(ink.height) for ink in page.unread)
    lines = {
        number: [_renewed(line, new)]
        for number, line, new in _paired(page, readings)
        if new.text == line.text and not line.touched and number not in spared
        if not gaps.touching(line.box)
    }
    return with_foreign_marked(replace_lines(page, lines)) if lines else page


def _renewed(line: Line, new: Line) -> Line:
    """Take a new reading's characters, but for the words that were cleared by their like."""
    chars = list(with_fonts_of(line.chars, new.chars))
    for word in filter(is_cleared, line.words):
        chars[word.start : word.end] = word.chars
    return replace(line, chars=tuple(chars))


def changes_of(page: Page, readings: Readings) -> list[Change]:
    """The changes that new readings propose, but none to a word that the user has worked on."""
    return [change for paired in _paired(page, readings) for change in _changes(*paired)]


def with_changes(page: Page, changes: Iterable[Change]) -> Page:
    """The page with changes accepted. They count as the engine's reading, and teach nothing."""
    lines = dict(enumerate(page.lines))
    for change in sorted(changes, key=lambda change: change.span, reverse=True):
        (number, start, end), line = change.span, lines[change.span.line]
        if (at := _place_in_read(line, start, end)) is not None:
            read = line.read[:at] + change.after + line.read[at + end - start :]
            new = with_fonts_of(line.chars[start:end], change.chars)
            chars = (*line.chars[:start], *new, *line.chars[end:])
            lines[number] = replace(line, chars=chars, read=read)
    return replace_lines(page, {number: [line] for number, line in lines.items()})


def _paired(page: Page, readings: Readings) -> Iterator[tuple[int, Line, Line]]:
    for number, line in enumerate(page.lines):
        # The line may have been checked meanwhile, or read by another engine.
        if (new := readings.get(line.box)) and not line.checked and line.engine in ("", new.engine):
            yield number, line, new


def _changes(number: int, line: Line, new: Line) -> Iterator[Change]:
    old, text = line.text, new.text
    spaces = [(a, b) for a, b in _matches(old, text) if old[a].isspace()]
    for (a, b), (end, stop) in pairwise([(-1, -1), *spaces, (len(old), len(text))]):
        start, chars = a + 1, new.chars[b + 1 : stop]
        if (before := old[start:end]) != text[b + 1 : stop] and before.strip() and chars:
            box = Box.around(char.box for char in line.chars[start:end])
            change = Change(Span(number, start, end), box, before, chars)
            if not line.touched or _spares_the_users_work(change, line):
                yield change


def _spares_the_users_work(change: Change, line: Line) -> bool:
    _, start, end = change.span
    if any(looked_at(line)[start:end]) or any(char.query for char in line.chars[start:end]):
        return False
    # Print outside the old word is a word that the user deleted.
    room = change.box.grown(line.box.height // 4)
    inside = all(room.contains(*char.box.centre) for char in change.chars)
    return inside and _place_in_read(line, start, end) is not None


def _place_in_read(line: Line, start: int, end: int) -> int | None:
    """Where these characters are in what the engine read, if they are there as they stand."""
    for block in Levenshtein.opcodes(line.text, line.read).as_matching_blocks():
        if block.a <= start and end <= block.a + block.size:
            return block.b + start - block.a
    return None


def _matches(old: str, new: str) -> list[tuple[int, int]]:
    blocks = Levenshtein.opcodes(old, new).as_matching_blocks()
    return [(block.a + n, block.b + n) for block in blocks for n in range(block.size)]
