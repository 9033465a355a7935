"""Typing, splitting and joining lines, and giving typed characters their boxes on the image."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import reduce
from itertools import accumulate, groupby
from statistics import median
from typing import NamedTuple

from mirqam.core.arabic.alphabet import NON_JOINER, as_typed
from mirqam.core.arabic.order import scan_order
from mirqam.core.editing.queries import with_notes
from mirqam.core.geometry import Box
from mirqam.core.page import SUSPECT_BELOW, Char, Line, Origin, Page, Role, Word, font_at

_USUAL_WIDTH = 0.3  # Of a letter, as a share of the line's height.
_SHORT = 6  # A line of fewer characters may have none of full height.

_BREAK = re.compile("\r\n|[\r\n\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffc\ufffe\uffff]")


def row_box(line: Line, index: int) -> Box:
    """The printed line on which a character lies: the line's box, unless lines were joined."""
    rows: list[tuple[int, Box]] = []
    for place, char in enumerate(line.chars):
        if rows and not _starts_row(rows[-1][1], char.box):
            rows[-1] = rows[-1][0], Box.around((rows[-1][1], char.box))
        else:
            rows.append((place, char.box))
    if len(rows) < 2:
        return line.box
    return [box for start, box in rows if start <= max(index, 0)][-1]


def shown_row(page: Page, line: Line, index: int) -> Box:
    """The `row_box` to magnify. That of a lone dash or speck is as tall as the page's lines."""
    row = row_box(line, index)
    if len(line.chars) >= _SHORT:
        return row
    heights = [other.box.height for other in page.lines if len(other.chars) >= _SHORT]
    lacking = max(round(median(heights or [0]) - row.height) // 2, 0)
    return row._replace(top=row.top - lacking, bottom=row.bottom + lacking)


def opening_place(page: Page) -> "TextPlace":
    """Where proofreading starts: at the first line of sound text, past what is in the margins."""
    lines = ((zone, line) for zone in page.zones for line in zone.lines)
    for number, (zone, line) in enumerate(lines):
        sound = (w for w in line.words if len(w.chars) > 1 and w.confidence >= SUSPECT_BELOW)
        if zone.role is not Role.MARGIN and any(re.search(r"\w\w", w.text) for w in sound):
            return TextPlace(number, 0)
    return TextPlace(0, 0)


def _starts_row(row: Box, box: Box) -> bool:
    return box.centre[1] > row.bottom and box.left > row.left + row.height


def fit_typed(chars: Sequence[Char], fresh: set[int], row: Box) -> tuple[Char, ...]:
    """Spread each typed run that has a `fresh` character over the gap between its neighbours."""
    fitted = list(chars)
    order = [index for index, _ in scan_order("".join(char.text for char in chars))]
    on_row = (index for index in order if row.top <= chars[index].box.centre[1] <= row.bottom)
    letters = [index for index in on_row if not _is_mark(chars[index])]
    place = 0
    for typed, group in groupby(letters, lambda index: chars[index].origin is Origin.TYPED):
        run = list(group)
        start, place = place, place + len(run)
        if typed and fresh.intersection(run):
            right = chars[letters[start - 1]].box.left if start else row.right
            left = chars[letters[place]].box.right if place < len(letters) else row.left
            for index, box in zip(run, _shares(left, right, len(run), row), strict=True):
                fitted[index] = replace(chars[index], box=box)
    for index, char in enumerate(fitted):
        if index and _is_mark(char) and char.origin is Origin.TYPED:
            fitted[index] = replace(char, box=fitted[index - 1].box)
    return tuple(fitted)


def _shares(left: int, right: int, count: int, row: Box) -> list[Box]:
    """Divide a gap into equal boxes, from the right. If it is too narrow, they overlap others."""
    missing = max(0, round(row.height * _USUAL_WIDTH / 2) + 2 - (right - left))
    left, right = left - missing // 2, right + missing // 2
    edges = [round(right - (right - left) * part / count) for part in range(count + 1)]
    boxes = (Box(edges[i + 1], row.top, edges[i], row.bottom) for i in range(count))
    return [box._replace(right=max(box.right, box.left + 1)).clipped(row) for box in boxes]


def _is_mark(char: Char) -> bool:
    return unicodedata.combining(char.text) > 0


class TextPlace(NamedTuple):
    """A caret's place: before character `offset` of a line. Lines count through the page."""

    line: int
    offset: int


def replace_lines(page: Page, changes: Mapping[int, Sequence[Line]]) -> Page:
    """Put none, one or more lines in the place of each numbered line."""
    zones, first = [], 0
    for zone in page.zones:
        lines, end = list(zone.lines), first + len(zone.lines)
        own = sorted((key for key in changes if first <= key < end), reverse=True)
        for key in own:
            lines[key - first : key - first + 1] = changes[key]
        zones.append(replace(zone, lines=tuple(lines)) if own else zone)
        first = end
    return replace(page, zones=tuple(zones))


def edit(page: Page, start: TextPlace, end: TextPlace, text: str) -> tuple[Page, TextPlace]:
    """Replace a range with `text`; also gives the caret's new place.

    Lines are joined only within a zone or table cell, so that no text leaves its place.
    """
    lines = list(page.lines)
    zone_ends = list(accumulate(len(zone.lines) for zone in page.zones))

    def home(number: int) -> tuple[int, int | None]:
        return bisect_right(zone_ends, number), lines[number].cell

    changes: dict[int, list[Line]] = {}
    caret = start
    for _, group in groupby(range(start.line, end.line + 1), home):
        first, *others = group
        line, last = lines[first], max([first, *others])
        begin = start.offset if first == start.line else 0
        tail = len(lines[last].chars) - end.offset if last == end.line else 0
        for number in others:
            line, changes[number] = _join(line, lines[number]), []
        pieces = _BREAK.split(text) if first == start.line else [""]
        changes[first] = _type_lines(line, begin, len(line.chars) - tail, pieces)
        if first == start.line:
            offset = max(0, len(changes[first][-1].chars) - tail)
            caret = TextPlace(first + len(pieces) - 1, offset)
    return replace_lines(page, changes), caret


def break_line(page: Page, place: TextPlace) -> tuple[Page, TextPlace]:
    """What Enter does: split the line, or at its start begin a paragraph."""
    line = list(page.lines)[place.line]
    if place.offset == 0 and line.chars and not line.starts_paragraph:
        return replace_lines(page, {place.line: [_starting(line, True)]}), place
    start = place._replace(offset=len(line.text[: place.offset].rstrip(" ")))
    end = place._replace(offset=len(line.text) - len(line.text[place.offset :].lstrip(" ")))
    return edit(page, start, end, "\n")


def join_up(page: Page, number: int) -> tuple[Page, TextPlace]:
    """What Backspace does at a line's start: end its paragraph break, or else join it on."""
    lines, here = list(page.lines), TextPlace(number, 0)
    line = lines[number]
    zone = next(zone for zone in page.zones if any(other is line for other in zone.lines))
    if zone.lines[0] is line or lines[number - 1].cell != line.cell:
        return page, here
    above = lines[number - 1]
    if line.starts_paragraph and line.chars and above.chars:
        return replace_lines(page, {number: [_starting(line, False)]}), here
    apart = above.chars and line.chars and (above.text[-1] + line.text[0]).count(" ") == 0
    cut_word = apart and above.read.startswith(above.text + line.text[0])
    gap = " " if apart and not cut_word else ""
    return edit(page, TextPlace(number - 1, len(above.chars)), here, gap)


def retype(line: Line, start: int, end: int, text: str) -> Line:
    """Replace characters. Those that stay the same keep their boxes and count as accepted.

    New ones take the font of what they replace, or else their neighbour's.
    """
    old = line.text
    text = _as_stored(text, old[:start])
    if text[:1].isspace() and old[:start].endswith(NON_JOINER):  # No letter came after all.
        start -= 1
    # A mark may compose with, or have to change places with, its neighbours.
    whole = unicodedata.normalize("NFC", old[:start] + text + old[end:])
    while not whole.startswith(old[:start]):
        start -= 1
    while not whole[start:].endswith(old[end:]):
        end += 1
    text = whole[start : len(whole) - len(old) + end]
    row = row_box(line, start if start < end else start - 1)
    fonts = [char.font for char in line.chars[start:end]] or [font_at(line.chars, start)]
    fonts += fonts[-1:] * len(text)
    chars = [Char(new, row, origin=Origin.TYPED, font=fonts[n]) for n, new in enumerate(text)]
    fresh = set(range(start, start + len(text)))
    notes = [char.query for char in line.chars[start:end]]
    for before, after, size in SequenceMatcher(None, old[start:end], text).get_matching_blocks():
        chars[after : after + size] = map(_accepted, line.chars[start + before :][:size])
        fresh -= set(range(start + after, start + after + size))
        notes[before : before + size] = [""] * size
    fitted = fit_typed([*line.chars[:start], *chars, *line.chars[end:]], fresh, row)
    return with_notes(replace(line, chars=fitted), start, notes)


def typed_over(lines: Sequence[Line], text: str) -> tuple[Line, ...]:
    """The lines of one cell, with `text` in the place of all of theirs."""
    line = reduce(_join, lines)
    return tuple(_type_lines(line, 0, len(line.chars), _BREAK.split(text)))


def amend(line: Line, start: int, end: int, text: str) -> Line:
    """Replace characters. Unlike `retype`, it leaves those that stay the same in their doubt."""
    edits = SequenceMatcher(None, line.text[start:end], text, autojunk=False).get_opcodes()
    for kind, low, high, new_low, new_high in reversed(edits):
        if kind != "equal":
            line = retype(line, start + low, start + high, text[new_low:new_high])
    return line


def accept(line: Line, start: int, end: int) -> Line:
    chars = (*line.chars[:start], *map(_accepted, line.chars[start:end]), *line.chars[end:])
    return replace(line, chars=chars)


def set_checked(page: Page, numbers: Iterable[int], checked: bool) -> Page:
    lines = list(page.lines)
    return replace_lines(page, {key: [replace(lines[key], checked=checked)] for key in numbers})


def word_at(line: Line, offset: int) -> Word | None:
    return next((word for word in line.words if word.start <= offset <= word.end), None)


def place_at(page: Page, x: float, y: float) -> TextPlace | None:
    """The caret's place for a click on the image."""
    lines = list(page.lines)
    if not lines:
        return None
    number = min(range(len(lines)), key=lambda key: _distance(lines[key].box, x, y))
    chars = lines[number].chars
    offsets = (key for key, char in enumerate(chars) if not char.text.isspace())
    offset = min(offsets, key=lambda key: _distance(chars[key].box, x, y), default=0)
    return TextPlace(number, offset)


def nearest_place(page: Page, place: TextPlace) -> TextPlace:
    """The nearest place that the page has."""
    lines = list(page.lines)
    number = max(0, min(place.line, len(lines) - 1))
    return TextPlace(number, min(place.offset, len(lines[number].chars)) if lines else 0)


def follow(old: Page, new: Page, place: TextPlace) -> TextPlace:
    """Where a place has gone now that other lines have come or gone."""
    before, after = list(old.lines), list(new.lines)
    if before and after:
        box = before[place.line].box
        _, _, number = min(
            (
                line.box != box and _distance(line.box, *box.centre)[0] + 1,
                abs(key - place.line),
                key,
            )
            for key, line in enumerate(after)
        )
        place = TextPlace(number, place.offset)
    return nearest_place(new, place)


def _as_stored(text: str, before: str) -> str:
    """Clean typed text. A non-joiner after a letter stays, as the next letter is to come."""
    letter = "ء"  # It composes with no mark.
    opening = letter * bool(before[-1:].strip() and not before.endswith(NON_JOINER))
    return as_typed(opening + _UNPRINTABLE.sub("", text) + letter)[len(opening) : -1]


def _distance(box: Box, x: float, y: float) -> tuple[float, float]:
    outside = max(box.left - x, x - box.right, 0) + 2 * max(box.top - y, y - box.bottom, 0)
    return outside, abs(box.centre[1] - y)


def _accepted(char: Char) -> Char:
    return replace(char, origin=Origin.ACCEPTED) if char.origin is Origin.ENGINE else char


def _starting(line: Line, paragraph: bool) -> Line:
    return replace(line, starts_paragraph=paragraph, rearranged=True)


def _type_lines(line: Line, start: int, end: int, pieces: list[str]) -> list[Line]:
    if len(pieces) == 1:
        return [retype(line, start, end, pieces[0])]
    # Typed as one line first, so that the pieces share out the room of what they replace.
    pieces = [as_typed(_UNPRINTABLE.sub("", piece)) for piece in pieces]
    rest, lines = retype(line, start, end, "".join(pieces)), []
    for piece in pieces[:-1]:
        head, rest = _split(rest, start + len(piece))
        lines.append(head)
        start = 0
    return [*lines, rest]


def _split(line: Line, offset: int) -> tuple[Line, Line]:
    """Split a line. The first part keeps all that was read, so that joining restores it."""
    head, tail = line.chars[:offset], line.chars[offset:]
    if not tail:
        return line, Line(row_box(line, offset), cell=line.cell, rearranged=True)
    if not head:
        empty = Line(row_box(line, 0), starts_paragraph=line.starts_paragraph, cell=line.cell)
        return replace(empty, rearranged=True), _starting(line, False)
    first = replace(line, chars=head, box=_extent(line, 0, offset))
    second = replace(line, chars=tail, box=_extent(line, offset, len(line.chars)))
    return first, replace(second, read="", starts_paragraph=False, query="")


def _extent(line: Line, start: int, end: int) -> Box:
    ink = Box.around(char.box for char in line.chars[start:end])
    rows = Box.around((row_box(line, start), row_box(line, end - 1)))
    return Box(ink.left, rows.top, ink.right, rows.bottom)


def _join(first: Line, second: Line) -> Line:
    joined = replace(
        first,
        box=Box.around((first.box, second.box)),
        chars=first.chars + second.chars,
        read=first.read + second.read,
        checked=first.checked and (second.checked or not second.chars),
        ties=tuple(dict.fromkeys(first.ties + second.ties)),
        # Two printed lines can be joined with no letter changed, which nothing else would show.
        rearranged=first.rearranged or bool(first.read and second.read),
    )
    return with_notes(joined, len(first.chars), [second.query])
