"""Finding and replacing text, and finding a misreading wherever else it was made."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mirqam.core.arabic.alphabet import MARKS, REJECTED, normalise, strip_marks
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import accept, replace_lines, retype
from mirqam.core.page import Line, Origin, Page

_SAME_BUT_HAMZA = ("اأإآٱ", "وؤ", "يئ")
_WORD_CHARACTER = f"[\\w{MARKS}]"
_PUNCTUATION_ROUND = re.compile(f"^[^\\w{MARKS}{REJECTED}]+|[^\\w{MARKS}{REJECTED}]+$")


class Correction(NamedTuple):
    wrong: str
    right: str


def pattern(query: str, ignore_marks: bool = False, ignore_hamza: bool = False) -> re.Pattern[str]:
    query = normalise(query)
    parts = []
    for char in strip_marks(query) if ignore_marks else query:
        kin = next((group for group in _SAME_BUT_HAMZA if ignore_hamza and char in group), None)
        parts.append(f"[{kin}]" if kin else re.escape(char))
        parts.append(f"[{MARKS}]*" if ignore_marks else "")
    return re.compile("".join(parts) or "(?!)", re.IGNORECASE)


def whole_word(word: str) -> re.Pattern[str]:
    return re.compile(f"(?<!{_WORD_CHARACTER}){re.escape(word)}(?!{_WORD_CHARACTER})")


def find(text: str, wanted: re.Pattern[str]) -> list[Span]:
    """The matches in a page's text."""
    lines = enumerate(text.split("\n"))
    return [Span(key, *match.span()) for key, line in lines for match in wanted.finditer(line)]


def misreadings(page: Page, word: str) -> list[Span]:
    """Where the engine read this very word and nobody has vouched for it."""
    lines = list(page.lines)
    return [
        span
        for span in find(page.text, whole_word(word))
        if not lines[span.line].checked
        and all(c.origin is Origin.ENGINE for c in lines[span.line].chars[span.start : span.end])
    ]


def correction(before: Line, after: Line) -> Correction | None:
    """The misreading that an edit mended, if it changed a word or two and no more."""
    old, new = before.words, after.words
    while old and new and old[0].text == new[0].text:
        old, new = old[1:], new[1:]
    while old and new and old[-1].text == new[-1].text:
        old, new = old[:-1], new[:-1]
    if not (0 < len(old) <= 2 and 0 < len(new) <= 3) or before.read != after.read:
        return None
    wrong = _PUNCTUATION_ROUND.sub("", before.text[old[0].start : old[-1].end])
    right = _PUNCTUATION_ROUND.sub("", after.text[new[0].start : new[-1].end])
    if wrong and right and wrong != right and whole_word(wrong).search(before.read):
        return Correction(wrong, right)
    return None


def replace_spans(page: Page, spans: Iterable[Span], text: str) -> Page:
    lines = list(page.lines)
    for number, start, end in sorted(spans, reverse=True):
        lines[number] = retype(lines[number], start, end, text)
    return replace_lines(page, {number: [line] for number, line in enumerate(lines)})


def accept_span(page: Page, span: Span) -> Page:
    line = list(page.lines)[span.line]
    return replace_lines(page, {span.line: [accept(line, span.start, span.end)]})
