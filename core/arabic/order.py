"""Logical order (as typed) and scan order (as met on the page, from right to left).

The two differ in runs of digits and Latin, which are printed left to right. In scan order a
bracket is named as Arabic would name its shape, so brackets inside such runs swap too.
"""

import re
from collections.abc import Iterator

from mirqam.core.arabic.alphabet import DIGITS, LATIN, is_arabic_letter

MIRRORED = str.maketrans("()[]{}«»<>", ")(][}{»«><")

_NUMBER = f"[{DIGITS}]+(?:[.,/:،][{DIGITS}]+)*"
_NOT_ARABIC = "[^\u0600-\u06ff\ufb50-\ufdff]*"
_LOGICAL_RUN = re.compile(f"[0-9]*[{LATIN}](?:{_NOT_ARABIC}[{LATIN}0-9])?|{_NUMBER}")
_SCANNED_RUN = re.compile(f"(?:[{LATIN}0-9]{_NOT_ARABIC})?[{LATIN}][0-9]*|{_NUMBER}")

Order = list[tuple[int, bool]]


def is_left_to_right(text: str) -> bool:
    """True for a line of Latin with no Arabic word in it."""
    latin = sum(char in LATIN for char in text)
    arabic = [word for word in text.split() if any(map(is_arabic_letter, word))]
    # In a long Latin line, one lone letter is a bullet or a symbol that was misread.
    stray = latin >= 15 and len(arabic) == 1 and len(arabic[0]) == 1 and arabic[0] != "و"
    return latin > 0 and (not arabic or stray)


def scan_order(logical: str) -> Order:
    """For each place in scan order: its index in `logical`, and whether it runs left to right."""
    return _reverse_runs(logical, _LOGICAL_RUN)


def logical_order(scanned: str) -> Order:
    """The inverse of `scan_order`: indices into `scanned`, in logical order."""
    return _reverse_runs(scanned, _SCANNED_RUN)


def to_scan(logical: str) -> str:
    return in_order(logical, scan_order(logical))


def in_order(text: str, order: Order) -> str:
    return "".join(text[i].translate(MIRRORED) if turned else text[i] for i, turned in order)


def _reverse_runs(text: str, pattern: re.Pattern[str]) -> Order:
    order = [(index, False) for index in range(len(text))]
    for start, end in _runs(text, pattern):
        order[start:end] = [(index, True) for index in reversed(range(start, end))]
    return order


def _runs(text: str, pattern: re.Pattern[str]) -> Iterator[tuple[int, int]]:
    if is_left_to_right(text):
        yield 0, len(text)
        return
    for run in pattern.finditer(text):
        start, end = run.span()
        # A bracket pair stays together: in "Nile (Egypt)" the last bracket belongs to the run.
        for opening, closing in ("()", "[]"):
            unclosed = run[0].count(opening) - run[0].count(closing)
            end += unclosed > 0 and text[end : end + 1] == closing
            start -= unclosed < 0 and text[start - 1 : start] == opening
        yield start, end
