"""Keeps each number of a line in one piece: in logical order, and shown as it is printed.

Digits run from the left, but in an Arabic line the bidi algorithm lays out the groups of
`8 137 394` from the right. A no-break space holds groups together, in any family of digits.
Hyphens and signs are held by direction marks.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from mirqam.core.arabic.alphabet import LATIN
from mirqam.core.arabic.order import (
    DIRECTION_MARKS,
    MIRRORED,
    NO_BREAK_SPACE,
    direction_marks,
    display_order,
    is_left_to_right,
    levels,
)
from mirqam.core.page import SHIFTED, Char

DOUBTFUL = 0.8  # The most confidence in groups that may be separate numbers, or one.
DIGIT_WIDTH = 0.55  # The least, against the height of the line's letters.
# From the middle of one digit to the next, in digit widths.
MISSED_SPACE = 1.2
PLAIN_SPACE = 2.1
WIDEST_SPACE = 2.5
FAR_APART = 4
STRETCHED = 1.3  # In a justified line, against its other spaces.

# These match a line as it is seen from the left, with Western digits for all, "a" for each Latin
# letter, and a tab for each gap that is too wide to be inside a number.
_START, _END = r"(?<![\d/:+a])(?<!\d[.,٫٬])", r"(?![\d/:a]|[.,٫٬]\d)"
_PHONE = re.compile(
    rf"(?<![\da][ -]){_START}(?:"
    r"(?:\+\d+|\(\+\d+\))(?=(?:[ ()-]{0,2}\d){6})(?: ?\(\d+\) ?\d+|[ -]\d+)*"
    r"|\+\d{7,}"
    r"|(?=(?:[ ()-]{0,2}\d){8})(?:(?!000)0\d+ |\(0\d+\) ?)\d+(?:[ -]\d+)*(?<=\d\d)"
    r"|(?=(?:-?\d){9})0\d{1,2}(?:-\d+)*-[1-9]\d{2,}"
    rf"){_END}(?![ -]\d)"
)
_CARD = re.compile(rf"(?<![\da] ){_START}\d{{4}}(?: \d{{4}}){{2,}}{_END}(?! \d)")
_AMOUNT = re.compile(
    r"(?<![\d/:a])(?<!\d[ .,٫٬])[1-9]\d{0,5}(?: (?:\d{3}){1,2})+(?![\d/:+]| \d|-\d{1,4}\+)"
)
_YEAR = r"(?:1\d|20)\d\d"
_DATE = re.compile(rf"(?<!-){_START}{_YEAR}-[01]?\d-[0-3]?\d{_END}(?!-)")
_YEARS = re.compile(rf"(?<!-){_START}({_YEAR})-({_YEAR}){_END}(?!-)")
_BEFORE_CHRIST = re.compile(r"(?:م[ .]*ق|لبق)\W*$")
_GROUPS = re.compile(r"(?<![\d/:-])(?<!\d[.,٫٬])\d+( )(?=\.?\d+(?![\d/:-]|[.,٫٬]\d))")
_LONGEST_PHONE = 15  # In digits.
_LONGEST_RANGE = 200  # In years. Further apart, they are one year in two calendars.
_PLAIN = str.maketrans(
    f"٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹{NO_BREAK_SPACE}{LATIN}", "0123456789" * 2 + " " + "a" * len(LATIN)
)


class Placed(NamedTuple):
    """A character in its place in a printed line."""

    char: Char
    level: int  # Its bidi level: even if it runs from left to right.


def with_numbers_whole(chars: Sequence[Char]) -> list[Char]:
    """Put the groups of each number of a line in order. Takes and returns logical order."""
    text = "".join(char.text for char in chars)
    if not re.search(r"\d", text):
        return list(chars)
    left_to_right = is_left_to_right(text)
    return in_logical_order(laid_out(chars, left_to_right), left_to_right)


def laid_out(chars: Sequence[Char], line_left_to_right: bool) -> list[Placed]:
    """Put text in its printed order from the left, with its levels as part of a line."""
    text = "".join(char.text for char in chars)
    found = levels(text, is_left_to_right(text))
    if _steps_back(chars, found):  # It was cut from a line, in which Arabic came before it.
        after_arabic = levels(f"ا{text}", left_to_right=False)[1:]
        found = min(found, after_arabic, key=lambda each: _steps_back(chars, each))
    return [
        Placed(chars[index], found[index] or (0 if line_left_to_right else 2))
        for index in display_order(found)
        if text[index] not in DIRECTION_MARKS
    ]


def _steps_back(chars: Sequence[Char], found: list[int]) -> int:
    """How often these levels show a character on the right of one that is printed beyond it."""
    boxes = (chars[index].box for index in display_order(found))
    return sum(second.centre[0] < first.left for first, second in pairwise(boxes))


def in_logical_order(printed: Sequence[Placed], left_to_right: bool) -> list[Char]:
    """The text that is shown as `printed` is from the left, with each number whole."""
    if any(placed.char.text.isdecimal() for placed in printed):
        printed = _with_groups_joined(printed)
    return with_marks(
        [printed[i] for i in display_order([p.level for p in printed])], left_to_right
    )


def with_marks(typed: Sequence[Placed], left_to_right: bool) -> list[Char]:
    """Add the direction marks that give the signs beside digits their levels."""
    chars = [placed.char for placed in typed]
    if not left_to_right:
        text = "".join(char.text for char in chars)
        for index, mark in reversed(direction_marks(text, [placed.level for placed in typed])):
            chars.insert(index, Char(mark, typed[min(index, len(typed) - 1)].char.box))
    return chars


def is_scale(values: Sequence[int]) -> bool:
    """Whether numbers go up or down in equal steps, as on an axis or in a list of pages."""
    steps = {right - left for left, right in pairwise(values)}
    return len(values) > 2 and len(steps) == 1 and steps != {0}


def doubted(char: Char) -> Char:
    return replace(char, confidence=min(char.confidence, DOUBTFUL))


class _Number(NamedTuple):
    start: int
    end: int
    sure: bool
    missed: tuple[int, ...] = ()  # The digits before which a printed space was not read.


class _Spacing:
    """Measures the gaps between a line's digits."""

    def __init__(self, chars: Sequence[Char]) -> None:
        self._chars = chars
        digits = (pair for pair in pairwise(chars) if all(c.text.isdecimal() for c in pair))
        steps = [abs(b.box.centre[0] - a.box.centre[0]) for a, b in digits]
        height = median(char.box.height for char in chars if char.text.isalnum())
        self._width = max(median(steps or [0]), DIGIT_WIDTH * height, 1)
        triples = zip(chars, chars[1:], chars[2:], strict=False)
        gaps = [
            gap.box.width
            for left, gap, right in triples
            if gap.text == " " and (left.text.isalpha() or right.text.isalpha())
        ]
        self._word_gap = median(gaps) if len(gaps) > 2 else 0

    def step(self, left: int, right: int) -> float:
        """The distance from one digit to another, in digit widths."""
        first, second = self._chars[left].box, self._chars[right].box
        return (second.centre[0] - first.centre[0]) / self._width

    def may_join(self, space: int, next_group: str) -> bool:
        """Whether a space is narrow enough to be in a number. Before a zero it may be wider."""
        gap = self._chars[space]
        widest = FAR_APART if next_group.startswith("0") else WIDEST_SPACE
        stretched = gap.box.width < STRETCHED * self._word_gap
        return gap.text == NO_BREAK_SPACE or stretched or self.step(space - 1, space + 1) < widest


def _with_groups_joined(printed: Sequence[Placed]) -> list[Placed]:
    """Make each number one run from the left, and highlight the groups that are in doubt."""
    line, spacing = list(printed), _Spacing([placed.char for placed in printed])
    shapes = "".join(c.text.translate(MIRRORED) if level % 2 else c.text for c, level in printed)
    shapes = "".join(  # A power or a note's mark is no group of the number beside it.
        "^" if sign.isdecimal() and placed.char.font.styles & SHIFTED else sign
        for sign, placed in zip(shapes, printed, strict=True)
    )
    seen = shapes.translate(_PLAIN)
    for gap in re.finditer(r"(?<=\d) (?=(\d+))", seen):
        if not spacing.may_join(gap.start(), gap[1]):
            seen = f"{seen[: gap.start()]}\t{seen[gap.end() :]}"
    numbers = sorted(_numbers_in(seen, shapes, spacing))
    for number in numbers:
        if "a" not in seen or any(p.level % 2 for p in printed[number.start : number.end]):
            _join(line, number, shapes)
    # Groups that were left apart run from the right, though they may be one number.
    for groups in _GROUPS.finditer(shapes.translate(_PLAIN)):
        space = groups.start(1)
        if line[space].level % 2 and spacing.step(space - 1, space + 1) < FAR_APART:
            _doubt(line, space)
    for index in reversed([index for number in numbers for index in number.missed]):
        before, (after, level) = line[index - 1].char.box, line[index]
        box = after.box._replace(left=min(before.right, after.box.left - 1), right=after.box.left)
        line.insert(index, Placed(Char(NO_BREAK_SPACE, box), level))
    return line


def _join(line: list[Placed], number: _Number, shapes: str) -> None:
    level = max(placed.level for placed in line[number.start : number.end])
    for index in range(number.start, number.end):
        char, was = line[index]
        text = NO_BREAK_SPACE if char.text == " " else shapes[index]
        line[index] = Placed(replace(char, text=text), level)
        if was % 2 and not number.sure:
            _doubt(line, index)


def _doubt(line: list[Placed], index: int) -> None:
    """Highlight a separator, and the digits on both sides of it."""
    for near in range(max(index - 1, 0), min(index + 2, len(line))):
        if near == index or line[near].char.text.isdecimal():
            line[near] = line[near]._replace(char=doubted(line[near].char))


def _numbers_in(seen: str, shapes: str, spacing: _Spacing) -> Iterator[_Number]:
    """The numbers whose print shows that they run from the left."""
    for phone in _PHONE.finditer(seen):
        if sum(map(str.isdecimal, phone[0])) <= _LONGEST_PHONE:
            yield _Number(*phone.span(), sure="+" in phone[0] or not re.search("[ -]0", phone[0]))
    seen = _PHONE.sub(lambda phone: "a" * len(phone[0]), seen)
    for card in _CARD.finditer(seen):
        if not is_scale([*map(int, card[0].split())]):
            yield _Number(*card.span(), sure=False)
    for amount in _AMOUNT.finditer(seen):
        number = _amount(amount, spacing)
        phone_from_the_right = not number.missed and re.fullmatch(
            r"\d{4} \d{3} 0[1-9]\d", amount[0]
        )
        if not (phone_from_the_right or is_scale([*map(int, amount[0].split())])):
            yield number
    for date in _DATE.finditer(seen):
        if shapes[date.start()].isascii():  # In Arabic-Indic digits it is read from the day.
            yield _Number(*date.span(), sure=True)
    for years in _YEARS.finditer(seen):
        rising = 0 < int(years[2]) - int(years[1]) < _LONGEST_RANGE
        if rising and not _BEFORE_CHRIST.search(seen[: years.start()]):
            yield _Number(*years.span(), sure=False)


def _amount(amount: re.Match[str], spacing: _Spacing) -> _Number:
    """Judge a number grouped in thousands. Two groups among words may be two numbers."""
    (start, end), groups = amount.span(), amount[0].split()
    unparted = [start + group.end() - 3 for group in re.finditer(r"\d{4,}", amount[0])]
    missed = tuple(index for index in unparted if spacing.step(index - 1, index) > MISSED_SPACE)
    spaces = [start + space.start() for space in re.finditer(" ", amount[0])]
    close = all(spacing.step(space - 1, space + 1) < PLAIN_SPACE for space in spaces)
    alone = not re.search(r"\w", amount.string[:start] + amount.string[end:])
    millions = len(groups) + len(missed) > 2 and len(groups[0]) % 3 > 0
    regular = close and len(missed) == len(unparted) and (alone or millions)
    return _Number(start, end, regular or all(group[0] == "0" for group in groups[1:]), missed)
