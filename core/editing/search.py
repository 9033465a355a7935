"""Finding and replacing text in a page."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    MARKS,
    NON_JOINER,
    PERSIAN_DIGITS,
    WESTERN_DIGITS,
    normalise,
    strip_marks,
)
from mirqam.core.editing.occurrences import span_of
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import replace_lines, retype
from mirqam.core.errors import MirqamError
from mirqam.core.page import Page

IN_WORD = f"[\\w{MARKS}{NON_JOINER}]"
_SAME_BUT_HAMZA = ("اأإآٱ", "وؤ", "يئ")
_ONE_LETTER = f"(\\w[{MARKS}]*)"
_WILDCARDS = {"?": _ONE_LETTER, "؟": _ONE_LETTER, "*": f"({IN_WORD}*)", "#": r"(\d)"}
_TOKEN = re.compile(r"\[[^\]]+\]|\*+|\s+|.")
_REFERENCE = re.compile(r"\\(\d)")
_MOST_STARS = 4  # The time of a search grows by a word's length with each.


class Search(NamedTuple):
    """A space also finds the end of a line, so a phrase is found wherever the printer broke it."""

    query: str
    ignore_marks: bool = False
    ignore_hamza: bool = False
    whole_word: bool = False
    wildcards: bool = False

    def pattern(self) -> re.Pattern[str]:
        query = normalise(strip_marks(self.query) if self.ignore_marks else self.query)
        if NON_JOINER in self.query and not query:
            query = NON_JOINER
        tokens = _TOKEN.findall(query) if self.wildcards else re.findall(r"\s+|.", query)
        opens = self.wildcards and len(tokens) > 1 and tokens[0] == "^"
        closes = self.wildcards and len(tokens) > 1 + opens and tokens[-1] == "$"
        tokens = tokens[opens : len(tokens) - closes]
        if self.wildcards:
            _check(tokens)
        parts = [self._part(token, 0 < n < len(tokens) - 1) for n, token in enumerate(tokens)]
        body = "".join(parts) if parts else "(?!)"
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
        """With wildcards, `\\1` stands for what the first one found, and `\\0` for the whole."""
        if not self.wildcards:
            return replacement
        return _REFERENCE.sub(lambda number: match[int(number[1])], replacement)

    def _part(self, token: str, inside: bool) -> str:
        if token.isspace():
            return r"\s+" if inside else re.escape(token)
        if self.wildcards and token[0] in _WILDCARDS:
            return _WILDCARDS[token[0]]
        letters = token[1:-1] or token
        if self.ignore_hamza:
            letters += "".join(kin for kin in _SAME_BUT_HAMZA if set(kin) & set(letters))
        for digit in (int(sign) for sign in set(letters) if sign in WESTERN_DIGITS):
            letters += ARABIC_DIGITS[digit] + PERSIAN_DIGITS[digit]  # Keyboards may have no others.
        part = re.escape(letters) if len(letters) == 1 else f"[{re.escape(letters)}]"
        part += f"[{MARKS}]*" * self.ignore_marks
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


def spans_of(text: str, start: int, end: int) -> list[Span]:
    """Characters of a page's text, line by line."""
    first, rows = span_of(text, start, end), text[start:end].split("\n")
    return [first, *(Span(first.line + n, 0, len(row)) for n, row in enumerate(rows[1:], 1))]


def replace_spans(page: Page, changes: Iterable[tuple[Span, str]]) -> Page:
    lines = list(page.lines)
    for (number, start, end), text in sorted(changes, reverse=True):
        lines[number] = retype(lines[number], start, end, text)
    return replace_lines(page, {number: [line] for number, line in enumerate(lines)})


def changes_for(match: re.Match[str], replacement: str) -> list[tuple[Span, str]]:
    """A phrase that runs over a line's end keeps its break, after as many words as before."""
    spans, words = spans_of(match.string, *match.span()), replacement.split(" ")
    changes = []
    for span, row in zip(spans[:-1], match[0].split("\n"), strict=False):
        count = len(row.split())
        changes.append((span, " ".join(words[:count])))
        words = words[count:]
    last, rest = spans[-1], match.string[match.end() :]
    if len(spans) > 1 and not words and rest.startswith(" "):
        last = last._replace(end=last.end + 1)
    return [*changes, (last, " ".join(words))]
