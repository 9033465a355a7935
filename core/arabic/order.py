"""Converts between logical order and scan order, by the Unicode bidirectional algorithm.

Logical order is as typed, and scan order as met on the page from the right. The two differ in runs
of digits and Latin, which are printed left to right. In scan order a bracket is named as Arabic
would name its shape, so brackets inside such runs swap too.

No library serves: they return a reordered string, but boxes and confidences must follow their
characters, which needs each character's level.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from mirqam.core.arabic.alphabet import (
    LATIN,
    LEFT_TO_RIGHT_MARK,
    LOWERED_DIGITS,
    RAISED_DIGITS,
    is_arabic_letter,
)

# One letter for each bidirectional class, so that the rules can be regular expressions.
_LETTER_OF = {
    "L": "L", "R": "R", "AL": "A", "EN": "e", "AN": "a", "ES": "+", "ET": "%", "CS": ",",
    "NSM": "m", "BN": "m", "S": "t", "WS": " ",
}  # fmt: skip
_CLOSING = {"(": ")", "[": "]", "{": "}"}

NO_BREAK_SPACE = "\u00a0"  # Between the groups of one number.
RIGHT_TO_LEFT_MARK = "\u200f"
DIRECTION_MARKS = LEFT_TO_RIGHT_MARK + RIGHT_TO_LEFT_MARK
# A direction mark that stands by figures and signs, and not by a word.
NUMBER_MARK = re.compile(rf"(?<![^\W\d])[{DIRECTION_MARKS}](?![^\W\d])")
MIRRORED = str.maketrans("()[]{}«»<>", ")(][}{»«><")
# How many Latin words must there be to each Arabic one, if only one end of the line is Latin?
LATIN_MAJORITY = 5

_ARABIC = "\u0600-\u06ff\ufb50-\ufdff"
_LATIN = f"{LATIN}À-ÖØ-öø-ž\u0386-\u052f\u1e00-\u1fbc"  # With the Greek and Cyrillic of PDFs.
_LETTER = _LATIN + LEFT_TO_RIGHT_MARK
_ALL_RIGHT_TO_LEFT = re.compile(f"[^0-9٠-٩۰-۹{RAISED_DIGITS}{LOWERED_DIGITS}\u06dd{_LATIN}]*")
# Latin, with the numbers to its right. One that a full stop or bracket follows numbers a list.
_SCANNED_LATIN = re.compile(f"(?:(?:[{_LETTER}]|[0-9](?![0-9]*[.)] ))[^{_ARABIC}]*)?[{_LETTER}]")
_LIST_NUMBER = re.compile(r"\d+(\.\d+)*[.):]|\.\d+|[.):]\d+(\.\d+)*")
_BARE_NUMBER = re.compile(rf"[(\[]?\d+([.,:/{NO_BREAK_SPACE}]\d+)*[)\]]?")

Order = list[tuple[int, bool]]


def levels(text: str, left_to_right: bool) -> list[int]:
    """Each character's embedding level: even where it runs from left to right."""
    base = "L" if left_to_right else "R"
    classes = "".join(map(_class_of, text))
    resolved = _resolve_neutrals(_resolve_brackets(text, _resolve_weak(classes, base), base), base)
    level_of = {"L": 0 if left_to_right else 2, "R": 1, "e": 2, "a": 2}
    found = [level_of[kind] for kind in resolved]
    for reset in re.finditer(" *t| +$", classes):
        found[reset.start() : reset.end()] = [level_of[base]] * len(reset[0])
    return found


def display_order(levels: list[int]) -> list[int]:
    """The characters' indices as they are laid out, from the left."""
    order = list(range(len(levels)))
    digits = "".join(map(str, levels))
    for pattern in ("2+", "[12]+"):
        for run in re.finditer(pattern, digits):
            order[run.start() : run.end()] = order[run.start() : run.end()][::-1]
    return order


@cache
def _class_of(char: str) -> str:
    return _LETTER_OF.get(unicodedata.bidirectional(char), "n")


def _resolve_weak(classes: str, base: str) -> str:
    """Rules W1 to W7, which leave L, R, the two kinds of number, and n for neutral."""
    text = re.sub("(.)m+", lambda run: run[1] * len(run[0]), base + classes)
    text = re.sub("A[^LRA]*", lambda run: run[0].replace("e", "a"), text).replace("A", "R")
    text = re.sub("(?<=a),(?=a)", "a", re.sub("(?<=e)[+,](?=e)", "e", text))
    text = re.sub("%*e[e%]*", lambda run: "e" * len(run[0]), text)
    text = re.sub("L[^LR]*", lambda run: run[0].replace("e", "L"), text)
    return re.sub("[^LRea]", "n", text[1:])


def _resolve_brackets(text: str, classes: str, base: str) -> str:
    """Rule N0: both brackets of a pair take one direction."""
    resolved = list(classes)
    for opening, closing in sorted(_bracket_pairs(text)):
        strong = re.sub("[ea]", "R", "".join(resolved))
        inside = set(strong[opening:closing]) - {"n"}
        if inside:
            before = (base + strong[:opening]).rstrip("n")[-1]
            resolved[opening] = resolved[closing] = base if base in inside else before
    return "".join(resolved)


def _bracket_pairs(text: str) -> Iterator[tuple[int, int]]:
    unclosed: list[tuple[str, int]] = []
    for bracket in re.finditer(r"[][(){}]", text):
        if bracket[0] in _CLOSING:
            unclosed.append((_CLOSING[bracket[0]], bracket.start()))
        elif depths := [n for n, (closing, _) in enumerate(unclosed) if closing == bracket[0]]:
            yield unclosed[depths[-1]][1], bracket.start()
            del unclosed[depths[-1] :]


def _resolve_neutrals(classes: str, base: str) -> str:
    """Rules N1 and N2: neutrals follow both their neighbours, or else the line."""
    strong = re.sub("[ea]", "R", base + classes + base)

    def direction(run: re.Match[str]) -> str:
        before, after = strong[run.start()], strong[run.end() + 1]
        return (before if before == after else base) * len(run[0])

    return re.sub("n+", direction, classes)


def is_left_to_right(text: str) -> bool:
    """Whether a line runs from the left. It may be given in logical or in scan order."""
    scripts = "".join(map(_script_of, text.split()))
    if not scripts:
        return _is_western_figure(text)
    if "و" in text.split():  # What it joins may all be Latin, but the sentence is Arabic.
        return False
    latin, arabic = scripts.count("L"), scripts.count("A")
    if scripts[0] == scripts[-1] == "L":
        return latin >= arabic
    return "L" in (scripts[0], scripts[-1]) and latin >= LATIN_MAJORITY * arabic


def scan_order(logical: str, left_to_right: bool | None = None) -> Order:
    """For each place in scan order: its index in `logical`, and whether it runs left to right."""
    if left_to_right is None:
        left_to_right = is_left_to_right(logical)
    if not left_to_right and _ALL_RIGHT_TO_LEFT.fullmatch(logical):
        return [(index, False) for index in range(len(logical))]
    found = levels(logical, left_to_right)
    return [(index, found[index] % 2 == 0) for index in reversed(display_order(found))]


def logical_order(scanned: str) -> Order:
    """The inverse of `scan_order`: indices into `scanned`, in an order that prints as it did.

    Several orders may print alike, and some print needs direction controls. So the likeliest
    order is tried first, and stands if no other does better.
    """
    if _ALL_RIGHT_TO_LEFT.fullmatch(scanned) and LEFT_TO_RIGHT_MARK not in scanned:
        return [(index, False) for index in range(len(scanned))]
    left_to_right = is_left_to_right(scanned)
    order = likeliest = _from_the_left(scanned) if left_to_right else _from_the_right(scanned)
    for _ in range(3):
        logical = in_order(scanned, order)
        printed = scan_order(logical, left_to_right)
        if in_order(logical, printed) == scanned:
            return order
        order = _inverted(printed)
    return likeliest


def direction_marks(text: str, wanted: Sequence[int]) -> list[tuple[int, str]]:
    """The marks that give a right-to-left line the `wanted` levels, and the index of each.

    Only the signs and spaces beside digits are mended, and with few marks: other programs do not
    find a number that has marks inside it.
    """
    marks: set[tuple[int, str]] = set()
    if is_left_to_right(text) and not re.search(f"[{_LATIN}]", text):
        if not re.search("[ \t]", text):
            return []  # One figure, which runs from the left by itself.
        marks.add((0, RIGHT_TO_LEFT_MARK))  # A row of them would pass for a line of English.
    found = _levels_with(text, marks)
    for signs in re.finditer(r"(?<=\d)\W+|\W+(?=\d)", text):
        for index in range(*signs.span()):
            for more in _marks_to_try(wanted, index) if found[index] != wanted[index] else ():
                tried = _levels_with(text, marks | more)
                if tried[: index + 1] == [*found[:index], wanted[index]]:
                    marks, found = marks | more, tried
                    break
    return _in_typing_order(marks)


def to_scan(logical: str) -> str:
    return in_order(logical, scan_order(logical))


def in_order(text: str, order: Order) -> str:
    return "".join(text[i].translate(MIRRORED) if turned else text[i] for i, turned in order)


def _marks_to_try(wanted: Sequence[int], index: int) -> list[set[tuple[int, str]]]:
    """The ways to give one sign its level, with those that keep outside the number first."""
    if wanted[index] % 2:
        return [{(index, RIGHT_TO_LEFT_MARK)}]
    start = index
    while start and wanted[start - 1] == wanted[index]:
        start -= 1
    before, after = (index, LEFT_TO_RIGHT_MARK), (index + 1, LEFT_TO_RIGHT_MARK)
    opening = (start, LEFT_TO_RIGHT_MARK)
    return [{opening}, {after}, {opening, after}, {before, after}]


def _in_typing_order(marks: set[tuple[int, str]]) -> list[tuple[int, str]]:
    return sorted(marks, key=lambda mark: (mark[0], mark[1] == LEFT_TO_RIGHT_MARK))


def _levels_with(text: str, marks: set[tuple[int, str]]) -> list[int]:
    """The level of each character of a right-to-left line, once the marks are put in."""
    places = _in_typing_order(marks)
    for index, mark in reversed(places):
        text = text[:index] + mark + text[index:]
    found = levels(text, left_to_right=False)
    for index, _ in places:
        del found[index]
    return found


@lru_cache(maxsize=4096)
def _script_of(word: str) -> str:
    """A for Arabic and L for Latin. A lone Arabic letter is more often a bullet than a word."""
    if any(map(is_arabic_letter, word)) and len(word) > 1:
        return "A"
    return "L" if re.search(f"[{_LATIN}]", word) else ""


def _is_western_figure(text: str) -> bool:
    """Whether text with no words must run from the left, like -3.5 or 12% but not a bare 12."""
    if re.search(f"[{_ARABIC}{RIGHT_TO_LEFT_MARK}]", text) or _LIST_NUMBER.fullmatch(text):
        return False
    return bool(re.search("[0-9]", text)) and not _BARE_NUMBER.fullmatch(text)


def _from_the_left(scanned: str) -> Order:
    """The logical order of a line that runs from the left."""
    # Marks come after their letters, and so would join whatever is on an Arabic word's left.
    shown = re.sub("[\u064b-\u0655\u0670]", "ا", scanned[::-1].translate(MIRRORED))
    found, last = levels(shown, left_to_right=True), len(scanned) - 1
    return [(last - index, found[index] % 2 == 0) for index in display_order(found)]


def _from_the_right(scanned: str) -> Order:
    """The logical order of an Arabic line: laying out its scan order turns each run back."""

    def as_latin(run: re.Match[str]) -> str:
        return "x" * len(run[0])

    masked = list(_SCANNED_LATIN.sub(as_latin, scanned))
    for run in _SCANNED_LATIN.finditer(scanned):
        # A bracket pair stays together: in "Nile (Egypt)" the last bracket belongs to the run.
        for opening, closing in ("()", "[]"):
            before = scanned[run.start() - 1 : run.start()]
            if before == opening and run[0].count(closing) > run[0].count(opening):
                masked[run.start() - 1] = "x"
    # Keep a number on the left of a Latin run from joining that run.
    text = re.sub("(?<=x)(?=[^x0-9])", "\u200f", "".join(masked))
    found = [n for n, char in zip(levels(text, False), text, strict=True) if char != "\u200f"]
    return [(index, found[index] % 2 == 0) for index in reversed(display_order(found))]


def _inverted(order: Order) -> Order:
    places = sorted(range(len(order)), key=lambda place: order[place][0])
    return [(place, order[place][1]) for place in places]
