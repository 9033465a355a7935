"""Typing numbers: each keeps one family of digits, and its groups keep their order.

Most Arabic keyboards can type only 0 to 9, and no no-break space.
"""

import re
from difflib import SequenceMatcher

from mirqam.core.arabic.alphabet import DIRECTION_MARKS, LATIN, LEFT_TO_RIGHT_MARK
from mirqam.core.arabic.order import NO_BREAK_SPACE, is_left_to_right

_WITHIN_NUMBER = ".,:٫٬" + NO_BREAK_SPACE
_BETWEEN_NUMBERS = "/-" + DIRECTION_MARKS
_HELD_HYPHEN = f"{LEFT_TO_RIGHT_MARK}-{LEFT_TO_RIGHT_MARK}"
_GAP = f"[ {NO_BREAK_SPACE}]"
_THOUSANDS = rf"\d{{1,3}}(?:{NO_BREAK_SPACE}\d{{3}})* \d{{3}}"
_TELEPHONE = rf"(?:\+\d|[0٠۰]\d)[\d{NO_BREAK_SPACE}]* \d"
_CARD = rf"\d{{4}}(?:{_GAP}\d{{4}}){{2,}}"
_NUMBER_START = rf"(?<![\d.,:/٫٬{NO_BREAK_SPACE}])"
_IN_GROUPS = re.compile(f"{_NUMBER_START}(?:{_THOUSANDS}|{_TELEPHONE}|{_CARD})$")
_NO_THOUSANDS = re.compile(
    rf"{_NUMBER_START}(?<!\+)(?![0٠۰])\d{{1,3}}(?:{_GAP}\d{{3}})*{_GAP}\d{{4}}$"
)


def to_family(text: str, digit: str) -> str:
    """The text, with its digits in the family of `digit`."""
    zero = ord(digit) - int(digit)
    return "".join(chr(zero + int(char)) if char.isdecimal() else char for char in text)


def has_eastern_digit(text: str) -> bool:
    return any(char.isdecimal() and not char.isascii() for char in text)


def joined_to_number(new: str, before: str, after: str) -> str:
    """`new`, with the digits at each end in the family of the digit that they touch."""
    if after[:1].isdecimal():
        new = re.sub(r"\d+$", lambda digits: to_family(digits[0], after[0]), new)
    if before[-1:].isdecimal():
        new = re.sub(r"^\d+", lambda digits: to_family(digits[0], before[-1]), new)
    return new


def in_family(key: str, text: str, start: int, end: int, read: str = "", keys: str = "") -> str:
    """What a key types over `text[start:end]`. `keys` are those pressed before it in this text.

    A digit takes the family of the digit that it touches. 0 to 9 also take that of the number that
    they replace or continue, unless `keys` show that the user could have typed the other family.
    """
    before, after = text[:start], text[end:]
    if key == " " and before[-1:].isdecimal():
        return NO_BREAK_SPACE if _is_in_groups(text, start, end, read) else key
    if key == "-" and before[-1:].isdecimal():  # A date that is typed again keeps its direction.
        first = len(re.sub(rf"[\d{LEFT_TO_RIGHT_MARK}-]+$", "", before))
        return _HELD_HYPHEN if _HELD_HYPHEN in _deleted_at(text, first, end, read) else key
    if len(key) != 1 or not key.isdecimal():
        return key
    if end > start + 1 and text[start] == LEFT_TO_RIGHT_MARK:
        return LEFT_TO_RIGHT_MARK + in_family(key, text, start + 1, end, read, keys)
    if before[-1:].isdecimal() or after[:1].isdecimal():
        return joined_to_number(key, before, after)
    if has_eastern_digit(keys + key):
        return key
    in_date = keys.rstrip(_BETWEEN_NUMBERS)[-1:].isdecimal()
    before = before.rstrip(_WITHIN_NUMBER + _BETWEEN_NUMBERS * in_date)
    guides = before[-1:] + after.lstrip(_WITHIN_NUMBER)[:1]
    if not (guides.isascii() and any(map(str.isalpha, guides))):  # As in A4.
        guides += text[start:end] + _deleted_at(text, start, end, read)
    return to_family(key, next(filter(str.isdecimal, guides), key))


def regrouped(text: str, keys: str) -> str:
    """The text up to the caret, with no-break spaces in a number that `keys` have just typed.

    In Arabic text, plain spaces would show its groups from right to left.
    """
    if not re.search(r"\d \d+$", keys) or (
        re.search(f"[{LATIN}]", text) and is_left_to_right(text)
    ):
        return text
    if _NO_THOUSANDS.search(text):  # What began like a group is a number of its own, as in 5 2024.
        return f"{text[:-5]} {text[-4:]}"
    return _IN_GROUPS.sub(
        lambda number: to_family(number[0], number[0].lstrip("+")[0]).replace(" ", NO_BREAK_SPACE),
        text,
    )


def with_thousands_joined(text: str) -> str:
    """The text, with no-break spaces between the groups of its amounts."""
    amount = rf"{_NUMBER_START}\d{{1,3}}(?: \d{{3}})+(?!\d)"
    return re.sub(amount, lambda found: found[0].replace(" ", NO_BREAK_SPACE), text)


def is_number(text: str) -> bool:
    return sum(map(str.isdecimal, text)) > sum(map(str.isalpha, text))


def _is_in_groups(text: str, start: int, end: int, read: str) -> bool:
    """Whether a space here parts the groups of one amount. A plain one would reverse them."""
    before = re.sub(rf"[\d{NO_BREAK_SPACE}]+$", "", text[:start])
    number, after = text[len(before) : start], text[end:]
    if NO_BREAK_SPACE in text[start:end]:
        return True
    if after[:1].isdecimal() and re.match(rf"\d*{NO_BREAK_SPACE}", number + after):
        return True
    was = _deleted_at(text, len(before), end, read)  # The amount may be being typed again.
    return was.count(NO_BREAK_SPACE) > number.count(NO_BREAK_SPACE)


def _deleted_at(text: str, start: int, end: int, read: str) -> str:
    """What was read in the place of these characters."""
    edits = SequenceMatcher(None, read, text[:start] + text[end:], autojunk=False).get_opcodes()
    near = (edit for edit in edits if edit[0] != "equal" and edit[3] <= start <= edit[4])
    return "".join(read[low:high] for _, low, high, _, _ in near)
