"""The numbers and dates in a table's cells, and the spreadsheet formats that show them as printed.

Whatever might be a code, or could be taken in two ways, has no value and stays text.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from mirqam.core.arabic.alphabet import DIRECTION_MARKS, LOWERED_DIGITS, RAISED_DIGITS
from mirqam.core.assembly.flow.blocks import zero_of
from mirqam.core.page import Char, Line, Style

_MOST_DIGITS = 15  # Spreadsheets keep no more.
_LONG_CODE = 10  # Digits in a row, as in a telephone or identity number.
_SHORTEST_PHONE = 7  # Digits.
_YEARS = range(1901, 2200)  # Earlier ones are Hijri, or before the spreadsheets' calendar.
# A plain space is not among them: Arabic shows such groups from the right.
_SPACES, _COMMAS, _POINTS, _THOUSANDS = "\u00a0\u202f", ",،", ".٫", "٬"
_CURRENCY = (
    r"[$€£﷼]|ريال|ریال|تومان|جنيه|دينار|درهم|ليرة|دولار|دج|يورو|(?:ر\. ?[سقع]|ج\. ?م|د\. ?[كإأعبت]"
    r"|ل\. ?[لس])\.?|SAR|SR|EGP|AED|KWD|QAR|OMR|BHD|JOD|IQD|MAD|USD|EUR"
)
_AROUND = rf"(?:[-−–+()%٪ {_SPACES}{DIRECTION_MARKS}]|{_CURRENCY})*"
_NUMBER = re.compile(
    rf"({_AROUND})(\d+(?:[{_SPACES}{_COMMAS}{_POINTS}{_THOUSANDS}]\d+)*)({_AROUND})"
)
_MARKS = f"[{DIRECTION_MARKS}]*"
_DATE = re.compile(
    rf"({_MARKS})(\d{{1,4}})({_MARKS}[-/.]{_MARKS})(\d\d?)(\3)(\d{{1,4}})({_MARKS} ?م?)"
)
# The signs of a number, which "0" stands for, and whether they make it negative.
_SIGNS = {"0": False, "+0": False, "-0": True, "0-": True, "(0)": True}
_CODE_HEAD = re.compile(
    r"(?i)\b(?:ال)?(?:رقم|أرقام|رمز|كود|کد|شماره|هوية|[إا]يضاح"
    r"|no|id|code|ref|notes?|zip|iban|isbn|number(?! of))\b"
    # An index, turnover, and bills of exchange.
    r"(?! (?:ال)?(?:قياسي|[أا]عمال|معاملات|مبيعات|payable|receivable))"
)
_PHONE_HEAD = re.compile(  # It may as well name an expense.
    r"(?i)\b(?:ال)?(?:هاتف|تل[يی]?فو?ن|جوال|موبايل|فاكس|tel|(?:tele)?phone|mobile|fax)\b"
)
# What Excel and LibreOffice put before a format for Eastern digits and the Gregorian calendar.
_DIGITS = {"0": "", "٠": "[$-2010401]", "۰": "[$-3010429]"}


class Value(NamedTuple):
    value: Decimal | date
    format: str


class Number(NamedTuple):
    """A printed number, in its parts."""

    before: str
    groups: tuple[str, ...]
    group_mark: str
    point: str
    decimals: str
    after: str

    @property
    def signs(self) -> str:
        return re.sub(r"[^-+()0]", "", re.sub("[−–]", "-", f"{self.before}0{self.after}"))

    @property
    def percents(self) -> int:
        return len(re.findall("[%٪]", self.before + self.after))

    @property
    def digits(self) -> str:
        return "".join(self.groups) + self.decimals

    @property
    def is_bare(self) -> bool:
        around = (self.before + self.after).strip(DIRECTION_MARKS)
        return not (around or self.group_mark or self.point)

    @property
    def amount(self) -> Decimal:
        """Its value as printed: a percentage is not divided by 100."""
        amount = Decimal(self.digits).scaleb(-len(self.decimals))
        return -amount if _SIGNS[self.signs] else amount

    def as_value(self) -> Value:
        mark, decimals = self.group_mark, f".{'0' * len(self.decimals)}" * bool(self.point)
        if not mark:
            whole = "0"
        elif mark == "," or (self.point and mark not in _SPACES):
            whole = "#,##0"  # The computer's own marks, as its decimal point cannot be chosen.
        else:
            whole = _quoted(mark).join(
                ["#", *["###"] * ((len("".join(self.groups)) - 4) // 3), "##0"]
            )
        shown = _quoted(self.before) + whole + decimals + _quoted(self.after)
        locale = _DIGITS[zero_of(self.digits)]
        if self.signs != "0":  # A sum that takes this format may have the other sign.
            before, after = (re.sub("[-−–+()]", "", side) for side in (self.before, self.after))
            bare = _quoted(before) + whole + decimals + _quoted(after)
            shown = f"{bare};{locale}{shown}" if _SIGNS[self.signs] else f"{shown};{locale}-{bare}"
            shown += f";{locale}{_quoted(self.before)}{whole}{decimals}{_quoted(self.after)}" * (
                not self.amount
            )
        return Value(self.amount.scaleb(-2 * self.percents), locale + shown)


def with_raised_digits(line: Line) -> Line:
    """Write raised and lowered digits as such characters, so that 10² is never taken for 102."""

    def placed(char: Char) -> Char:
        if char.text.isdecimal() and char.font.styles & (Style.RAISED | Style.LOWERED):
            digits = RAISED_DIGITS if Style.RAISED in char.font.styles else LOWERED_DIGITS
            return replace(char, text=digits[int(char.text)])
        return char

    return replace(line, chars=tuple(map(placed, line.chars)))


def table_values(rows: Sequence[Sequence[str]], head: int) -> list[list[Value | None]]:
    """The value of each cell under the `head` rows. Its column and table settle what they can."""
    columns = list(zip(*rows, strict=True))
    numbers, orders = column_numbers(columns, head), [_date_orders(one[head:]) for one in columns]

    def value(row: int, column: int) -> Value | None:
        if not (number := numbers[column][row]):
            return _date(rows[row][column], orders[column]) if row >= head else None
        label = rows[row][column - 1] if column else ""  # As in a form.
        # One such as "Cheque No. 12" holds its code itself, and is followed by an amount.
        is_name = len(label.split()) <= 3 and not re.search(r"\d", label)
        is_code = number.is_bare and is_name and _is_named_a_code(number, label)
        return None if is_code else number.as_value()

    return [[value(row, column) for column in range(len(columns))] for row in range(len(rows))]


def column_numbers(columns: Sequence[tuple[str, ...]], head: int) -> list[list[Number | None]]:
    """The number in each cell of a table's columns."""
    uses = frozenset[str]().union(*(_uses(column[head:]) for column in columns))
    return [_numbers(column, head, uses) for column in columns]


def head_rows(rows: Sequence[Sequence[str]], spanned: int = 1) -> int:
    """How many of the first `spanned` rows name the columns. A year may be such a name."""

    def names(row: Sequence[str]) -> bool:
        figures = [text for text in row if _NUMBER.fullmatch(text) or _DATE.fullmatch(text)]
        are_years = all(
            len(text) == 4 and text.isdecimal() and text[0] in "12١٢۱۲" for text in figures
        )
        return are_years and (not figures or _are_near(figures))

    count = next((n for n, row in enumerate(rows[:spanned]) if not names(row)), spanned)
    return count if count < len(rows) else 0


def _are_near(years: list[str]) -> bool:
    """Whether these are several years of one lifetime, and so no amounts."""
    return len(set(years)) > 1 and int(max(years, key=int)) - int(min(years, key=int)) < 60


@lru_cache(256)
def _numbers(column: tuple[str, ...], head: int, table_uses: frozenset[str]) -> list[Number | None]:
    texts, name = column[head:], " ".join(column[:head])
    uses = _uses(texts) or table_uses
    found = [_number(text, uses) for text in texts]
    numbers = [number for number in found if number]
    code_lengths = {len(text) for text in texts if len(text) > 1 and _has_leading_zero(text)}
    longest = max((len(one.digits) for one in numbers if not one.is_bare), default=0)
    # Such as (4), which refers to a note, and 4-, which numbers a row.
    are_marks = all(one.signs in ("(0)", "0-") and len(one.digits) < 3 for one in numbers)

    def is_code(one: Number) -> bool:
        length, is_named = len(one.digits), _is_named_a_code(one, name)
        if one.point or one.percents:
            return is_named
        is_long = length >= _LONG_CODE and length > longest + 1
        return is_named or are_marks or (one.is_bare and (is_long or length in code_lengths))

    return [None] * head + [one if one and not is_code(one) else None for one in found]


def _is_named_a_code(number: Number, name: str) -> bool:
    is_plain = number.group_mark in _SPACES and not number.point
    may_be_phone = is_plain and len(number.digits) >= _SHORTEST_PHONE
    return bool(_CODE_HEAD.search(name) or (may_be_phone and _PHONE_HEAD.search(name)))


def _has_leading_zero(text: str) -> bool:
    return text.isdecimal() and int(text[0]) == 0


@lru_cache(256)
def _uses(texts: tuple[str, ...]) -> frozenset[str]:
    """The decimal marks, "." and ",", that the numbers which can be read in only one way imply."""
    uses = set()
    for readings in map(_readings, texts):
        if len(readings) == 1:
            uses.add(_decimal_mark(readings[0]))
    return frozenset(uses - {""})


def _decimal_mark(number: Number) -> str:
    if number.point:
        return "." if number.point in _POINTS else ","
    if number.group_mark in _SPACES:
        return ""
    return "," if number.group_mark in _POINTS else "."


def _number(text: str, uses: frozenset[str]) -> Number | None:
    """Choose a reading. With nothing to go by, 1,250 is in thousands, and 1.250 may be either."""
    readings = _readings(text)
    if len(readings) > 1:
        uses = uses or frozenset("." * (readings[0].point in _COMMAS))
        readings = tuple(one for one in readings if {_decimal_mark(one)} == uses)
    return readings[0] if readings else None


@lru_cache(50_000)
def _readings(text: str) -> tuple[Number, ...]:
    """The text as a number with decimals, and as a whole one, where it can be each."""
    if not (found := _NUMBER.fullmatch(text)):
        return ()
    before, body, after = found.groups()
    parts = re.split(r"(\D)", body)
    groups, marks = tuple(parts[::2]), parts[1::2]
    readings = [Number(before, groups, "".join(set(marks)), "", "", after)]
    if marks and marks[-1] in _COMMAS + _POINTS:
        mark = "".join(set(marks[:-1]))
        readings.insert(0, Number(before, groups[:-1], mark, marks[-1], groups[-1], after))
    return tuple(filter(_is_sound, readings))


def _is_sound(number: Number) -> bool:
    (first, *others), mark, digits = number.groups, number.group_mark, number.digits
    if mark in _SPACES:  # Some of the spaces may not have been read.
        is_grouped = all(len(group) % 3 == 0 for group in others)
    else:
        is_grouped = len(mark) == 1 and len(first) <= 3 and {len(one) for one in others} == {3}
        is_grouped &= not any({mark, number.point} <= set(kind) for kind in (_COMMAS, _POINTS))
    is_phone = number.signs == "+0" and len(digits) >= _SHORTEST_PHONE and mark in _SPACES
    return (
        is_grouped
        and number.signs in _SIGNS
        and number.percents <= 1
        and len(digits) <= _MOST_DIGITS
        and len(set(map(zero_of, digits))) == 1
        and zero_of(digits) in _DIGITS
        and not (is_phone and not number.point)
        and not (_has_leading_zero(first) and (len(first) > 1 or bool(others)))
    )


def _date_orders(texts: Iterable[str]) -> set[str]:
    """The orders of day, month and year that a column's dates show, where the year is last."""
    readings = map(_dates, texts)
    return {order for own in readings if len(own) == 1 for order in own} - {"ymd"}


def _date(text: str, orders: set[str]) -> Value | None:
    readings = _dates(text)
    if len({one.value for one in readings.values()}) > 1:
        readings = {order: one for order, one in readings.items() if {order} == orders}
    return next(iter(readings.values()), None)


def _dates(text: str) -> dict[str, Value]:
    """The dates that a text may be, by the order of their parts."""
    found, dates = _DATE.fullmatch(text), dict[str, Value]()
    zeros = {zero_of(char) for char in text if char.isdecimal()} if found else set()
    for order in ("ymd", "dmy", "mdy") if found and len(zeros) == 1 and zeros < {*_DIGITS} else ():
        assert found is not None
        parts = dict(zip(order, found.groups()[1::2], strict=True))
        shown = [_quoted(part) for part in found.groups()]
        shown[1::2] = (letter * len(part) for letter, part in parts.items())
        with suppress(ValueError):
            day = date(*(int(parts[letter]) for letter in "ymd"))
            if day.year in _YEARS and max(len(parts["d"]), len(parts["m"])) <= 2:
                dates[order] = Value(day, _DIGITS[min(zeros)] + "".join(shown))
    return dates


def _quoted(text: str) -> str:
    """Text as a format spells it. Only a bare % multiplies what is shown."""
    return "%".join(f'"{part}"' * bool(part) for part in re.split("[%٪]", text))
