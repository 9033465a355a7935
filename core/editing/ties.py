"""Tying a footnote to its mark by hand. Each is known by the box of its number on the page."""

from dataclasses import replace

from mirqam.core.assembly.flow.footnotes import PageNotes, notes_of
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, replace_lines, retype, row_box, word_at
from mirqam.core.geometry import Box
from mirqam.core.page import NO_MARK, Page, Role, Tie

_STOPS = ".،؛:؟!"  # A mark goes before these.


def span_of(page: Page, number: Box) -> Span:
    """Where the label or the mark with this box is in the text, with its brackets."""
    spans = (
        (key, own)
        for key, line in enumerate(page.lines)
        if line.box.top <= number.bottom and number.top <= line.box.bottom
        if (own := [n for n, c in enumerate(line.chars) if _is_part(c.text, c.box, number)])
    )
    key, own = next(spans)
    text, start, end = list(page.lines)[key].text, own[0], own[-1] + 1
    bracketed = start and text[start - 1] in "([" and text[end : end + 1] in (")", "]")
    return Span(key, start - bool(bracketed), end + bool(bracketed))


def _is_part(text: str, box: Box, number: Box) -> bool:
    return (text.isdigit() or text == "*") and box.clipped(number) == box


def tie_spans(page: Page) -> list[tuple[Span, bool]]:
    """The notes' labels and their marks in the text, and whether each is tied."""
    if not any(zone.role is Role.FOOTNOTE for zone in page.zones):
        return []
    notes = notes_of(page)
    numbers = [(label, key in notes.ties) for key, label in enumerate(notes.labels)]
    numbers += [(notes.marks[key], True) for key in notes.ties.values()]
    return [(span_of(page, number.box), is_tied) for number, is_tied in numbers]


def text_from(page: Page, label: Box) -> str:
    """The first line of a note."""
    line, start, _ = span_of(page, label)
    return list(page.lines)[line].text[start:]


def mark_at(page: Page, notes: PageNotes, place: TextPlace) -> int | None:
    """The index of the mark in the word at this place, or of one that follows it after a space."""
    word = word_at(list(page.lines)[place.line], place.offset)
    start, end = word[:2] if word else (place.offset, place.offset)
    spans = enumerate(span_of(page, mark.box) for mark in notes.marks)
    near = [
        (max(span.start - place.offset, place.offset - span.end, 0), key)
        for key, span in spans
        if span.line == place.line and start <= span.end and span.start <= end + 1
    ]
    return min(near)[1] if near else None


def tied_at(page: Page, place: TextPlace, label: Box | None) -> Page:
    """Tie the mark at a place to the note with this label, or to none.

    If there is no mark, one is put after the word.
    """
    notes = notes_of(page)
    if (mark := mark_at(page, notes, place)) is not None:
        return tied(page, label or NO_MARK, notes.marks[mark].box)
    line = list(page.lines)[place.line]
    if label is None or (word := word_at(line, place.offset)) is None:
        return page
    end = word.start + (len(word.text.rstrip(_STOPS)) or len(word.text))
    return with_mark(page, Span(place.line, end, end), label)


def with_mark(page: Page, span: Span, label: Box) -> Page:
    """Write a note's mark in the place of some text, and tie the two."""
    page, box = _with_number(page, span, f"({_number(page, label)})")
    return tied(page, label, box)


def with_label(page: Page, line: int, mark: Box) -> Page:
    """Begin a note at a line that has lost its number, and tie it to a mark."""
    page, box = _with_number(page, Span(line, 0, 0), f"({_number(page, mark)}) ")
    return tied(page, box, mark)


def tied(page: Page, label: Box, mark: Box) -> Page:
    """Tie a note to a mark, in place of any tie that either had. One of them may be `NO_MARK`."""
    home, ends = span_of(page, label if label.area else mark).line, {label, mark} - {NO_MARK}
    changes = {}
    for key, line in enumerate(page.lines):
        ties = (*(t for t in line.ties if not ends & set(t)), *[Tie(label, mark)] * (key == home))
        if ties != line.ties:
            changes[key] = [replace(line, ties=ties)]
    return replace_lines(page, changes)


def _number(page: Page, box: Box) -> str:
    line, start, end = span_of(page, box)
    return list(page.lines)[line].text[start:end].strip("()[]")


def _with_number(page: Page, span: Span, text: str) -> tuple[Page, Box]:
    """Type a number, and give it a box of its own, since the print may leave it no room."""
    old = list(page.lines)[span.line]
    row, near = row_box(old, span.start), old.chars[max(span.start - 1, 0)].box
    width = max(row.height // 4, 2)
    left = near.left - width if span.start else near.right
    box = row._replace(left=left, right=left + width)
    line = retype(old, span.start, span.end, text)
    own = range(span.start, span.start + len(text))
    chars = tuple(char.at(box) if key in own else char for key, char in enumerate(line.chars))
    return replace_lines(page, {span.line: [replace(line, chars=chars)]}), box
