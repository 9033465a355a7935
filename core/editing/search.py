"""Finds and replaces text, and finds the other places where a corrected word was misread."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    DIRECTION_MARKS,
    JOINERS,
    MARKS,
    NON_JOINER,
    PERSIAN_DIGITS,
    REJECTED,
    WESTERN_DIGITS,
    as_typed,
    is_arabic_letter,
    strip_marks,
)
from mirqam.core.arabic.order import NO_BREAK_SPACE
from mirqam.core.editing.digits import (
    has_eastern_digit,
    joined_to_number,
    to_family,
    with_thousands_joined,
)
from mirqam.core.editing.suspects import Span, span_of
from mirqam.core.editing.text import amend, replace_lines
from mirqam.core.errors import MirqamError
from mirqam.core.page import Line, Origin, Page

IN_WORD = f"[\\w{MARKS}{NON_JOINER}]"
_SAME_BUT_HAMZA = ("اأإآٱ", "وؤ", "يئ")
_ONE_LETTER = f"(\\w[{MARKS}{JOINERS}]*)"
_WILDCARDS = {"?": _ONE_LETTER, "؟": _ONE_LETTER, "*": f"({IN_WORD}*)", "#": r"(\d)"}
_TOKEN = re.compile(r"\[[^\]]+\]|\*+|\s+|.")
_REFERENCE = re.compile(r"\\(\d)")
_MOST_STARS = 4  # The time of a search grows by a word's length with each.
_UNSOUGHT = re.compile(
    f"(?<=[\u0621-\u063f\u0641-\u065f\u0670-\u06d3])[{JOINERS}]+|[{DIRECTION_MARKS}]"
)
# What may stand between two characters of a match, though the query has nothing there.
_SKIPPED = f"(?:[{DIRECTION_MARKS}]|(?<=\\d){NO_BREAK_SPACE}(?=\\d))*"

_PUNCTUATION_ROUND = re.compile(f"^[^\\w{MARKS}{REJECTED}]+|[^\\w{MARKS}{REJECTED}]+$")


class Search(NamedTuple):
    """A query and its options.

    A space also finds the end of a line, but no tab. A letter is found with or without tatweel.
    """

    query: str
    ignore_marks: bool = False
    ignore_hamza: bool = False
    whole_word: bool = False
    wildcards: bool = False

    def pattern(self) -> re.Pattern[str]:
        query = as_typed(strip_marks(self.query) if self.ignore_marks else self.query)
        query = _UNSOUGHT.sub("", query) or query
        if NON_JOINER in self.query and not query:
            query = NON_JOINER
        tokens = _TOKEN.findall(query) if self.wildcards else re.findall(r"\s+|.", query)
        opens = self.wildcards and len(tokens) > 1 and tokens[0] == "^"
        closes = self.wildcards and len(tokens) > 1 + opens and tokens[-1] == "$"
        tokens = tokens[opens : len(tokens) - closes]
        if self.wildcards:
            _check(tokens)
        parts = [self._part(token, 0 < n < len(tokens) - 1) for n, token in enumerate(tokens)]
        body = _SKIPPED.join(parts) if parts else "(?!)"
        if self.wildcards:
            body = f"(?={IN_WORD}){body}" if set("".join(tokens)) == {"*"} else body
        if self.whole_word:
            body = f"(?<!{IN_WORD}){body}(?!{IN_WORD})"
        flags = re.MULTILINE | (re.IGNORECASE if query.lower() != query.upper() else 0)
        return re.compile("^" * opens + body + "$" * closes, flags)

    def check_replacement(self, replacement: str) -> None:
        numbers = map(int, _REFERENCE.findall(replacement) if self.wildcards else [])
        if (last := max(numbers, default=0)) > self.pattern().groups:
            raise MirqamError(
                "The replacement names wildcard {last}, but there are not so many.", last=last
            )

    def replacement_for(self, match: re.Match[str], replacement: str) -> str:
        """The text that takes a match's place, with its numbers written as the match's were.

        With wildcards, `\\1` stands for what the first one found, and `\\0` for the whole.
        """
        # Whoever typed an Eastern digit here can choose the family, and means 0 to 9 as they are.
        chosen = has_eastern_digit(self.query + replacement)
        families = [] if chosen else re.findall(r"(\d)\d*", match[0])

        def expand(part: re.Match[str]) -> str:
            if part[0].startswith("\\"):
                return match[int(part[0][1])]
            if not families:
                return part[0]
            return to_family(part[0], families.pop(0) if len(families) > 1 else families[0])

        text = re.sub(r"\\\d|\d+" if self.wildcards else r"\d+", expand, replacement)
        if NO_BREAK_SPACE in match[0]:
            text = re.sub(r"(?<=\d) (?=\d)", NO_BREAK_SPACE, text)
        elif match[0].isdecimal():
            text = with_thousands_joined(text)
        (start, end), page_text = match.span(), match.string
        return joined_to_number(text, page_text[start - 1 : start], page_text[end : end + 1])

    def _part(self, token: str, inside: bool) -> str:
        if token.isspace():
            return r"[^\S\t]+" if inside and "\t" not in token else re.escape(token)
        if self.wildcards and token[0] in _WILDCARDS:
            return _WILDCARDS[token[0]]
        letters = token[1:-1] or token
        if self.ignore_hamza:
            letters += "".join(kin for kin in _SAME_BUT_HAMZA if set(kin) & set(letters))
        for digit in (int(sign) for sign in set(letters) if sign in WESTERN_DIGITS):
            letters += ARABIC_DIGITS[digit] + PERSIAN_DIGITS[digit]  # Keyboards may have no others.
        part = re.escape(letters) if len(letters) == 1 else f"[{re.escape(letters)}]"
        joins = any(is_arabic_letter(sign) or sign in MARKS for sign in letters)
        if riders := MARKS * self.ignore_marks + JOINERS * joins:
            part += f"[{riders}]*"
        return f"({part})" if len(token) > 1 else part


def _check(tokens: list[str]) -> None:
    if "[" in tokens:
        raise MirqamError(
            "A [ in the pattern has no ] after it. To find the sign itself, type [[]."
        )
    if sum(token[0] == "*" for token in tokens) > _MOST_STARS:
        raise MirqamError(
            "A pattern may have at most {most} stars. Take some out.", most=_MOST_STARS
        )


def find_matches(
    pattern: re.Pattern[str], text: str, page: Callable[[], Page]
) -> list[re.Match[str]]:
    """The matches in a page's text. None runs from one cell or passage into the next.

    `page` is called only if a match runs over the end of a line, as few do.
    """
    matches = list(pattern.finditer(text))
    if not any("\n" in match[0] for match in matches):
        return matches
    parts = pairwise([*_passage_starts(page()), len(text) + 1])
    return [match for start, end in parts for match in pattern.finditer(text, start, end - 1)]


def _passage_starts(page: Page) -> Iterator[int]:
    """Where each cell and zone begins in the page's text, unless a paragraph runs on into it."""
    offset, above = 0, None
    for number, zone in enumerate(page.zones):
        for index, line in enumerate(zone.lines):
            home = (number, line.cell) if zone.cells else (zone.kind, zone.role)
            if home != above or (index == 0 and line.starts_paragraph):
                yield offset
            offset, above = offset + len(line.chars) + 1, home


def spans_of(text: str, start: int, end: int) -> list[Span]:
    """Convert offsets in a page's text to one span for each line that they cover."""
    first, rows = span_of(text, start, end), text[start:end].split("\n")
    return [first, *(Span(first.line + n, 0, len(row)) for n, row in enumerate(rows[1:], 1))]


def replace_spans(page: Page, changes: Iterable[tuple[Span, str]]) -> Page:
    """Make the changes. Letters that a change leaves as they were stay suspects."""
    lines = list(page.lines)
    for (number, start, end), text in sorted(changes, reverse=True):
        lines[number] = amend(lines[number], start, end, text)
    return replace_lines(page, {number: [line] for number, line in enumerate(lines)})


def changes_for(match: re.Match[str], replacement: str) -> list[tuple[Span, str]]:
    """Share a replacement among a match's lines. Each break stays after as many words."""
    spans, words = spans_of(match.string, *match.span()), replacement.split(" ")
    changes = []
    for span, row in zip(spans[:-1], match[0].split("\n"), strict=False):
        count = len(re.findall(r"[^ \t]+", row))
        changes.append((span, " ".join(words[:count])))
        words = words[count:]
    last, rest = spans[-1], match.string[match.end() :]
    if len(spans) > 1 and not words and rest.startswith(" "):
        last = last._replace(end=last.end + 1)
    return [*changes, (last, " ".join(words))]


class Correction(NamedTuple):
    wrong: str
    right: str


def whole_word(word: str) -> re.Pattern[str]:
    return re.compile(f"(?<!{IN_WORD}){re.escape(word)}(?!{IN_WORD})")


def misreadings(page: Page, word: str) -> list[Span]:
    """Find where the engine read this word, and nobody has accepted or checked it."""
    wanted = whole_word(word)
    return [
        Span(number, *found.span())
        for number, line in enumerate(page.lines)
        for found in wanted.finditer("" if line.checked else line.text)
        if all(char.origin is Origin.ENGINE for char in line.chars[slice(*found.span())])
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
