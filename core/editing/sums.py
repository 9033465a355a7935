"""Checks the totals of a page's tables, and marks the figures of those that do not add up.

A total is a row or column that equals a run of those before it, or of those after it, too exactly
to be chance. A subtotal then stands in for its run. No figure is ever changed.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import OSA, Levenshtein

from mirqam.core.assembly.flow.blocks import in_digits, zero_of
from mirqam.core.assembly.values import Number, column_numbers, head_rows, with_raised_digits
from mirqam.core.editing.line_cache import per_line
from mirqam.core.page import Imbalance, Line, Page, Style, Zone

_Spot = tuple[int, int]  # A row and a column.
_Grid = NDArray[np.float64]  # In units of the last decimal place. NaN where there is no number.

_TOTAL = re.compile(r"(?i)[إا]جمال|مجموع(?!ة)|\b(?:ال)?(?:جملة|جمع)\b|total|\bsum\b")
_LONGEST_RUN = 200
# Evidence is in digits that agree: each makes chance ten times less likely.
_BEYOND_CHANCE = 1.5
_NAMED = 2.5  # What it is worth that a label calls it a total.
_ONE_MISREAD = 2  # What a sum loses if it needs a digit changed, which many changes could do.


class _Sum(NamedTuple):
    total: _Spot
    parts: tuple[_Spot, ...]
    lack: int  # Of the parts against the total.

    @property
    def changes(self) -> dict[_Spot, int]:
        """For each figure, the change that would balance the sum by itself."""
        return {self.total: -self.lack} | dict.fromkeys(self.parts, self.lack)


def with_sums_checked(page: Page) -> Page:
    """The page with each line's `imbalance` up to date. Other lines stay the same objects."""
    zones = tuple(map(_checked, page.zones))
    same = all(new is old for new, old in zip(zones, page.zones, strict=True))
    return page if same else replace(page, zones=zones)


def _checked(zone: Zone) -> Zone:
    spots = [
        (zone.cells[line.cell].row, zone.cells[line.cell].column)
        if line.cell is not None and line.cell < len(zone.cells)
        else None
        for line in zone.lines
    ]
    texts: dict[_Spot, str] = {}
    for spot, line in zip(spots, zone.lines, strict=True):
        if spot:
            texts[spot] = f"{texts[spot]}\n{_text(line)}" if spot in texts else _text(line)
    height, width = (max((spot[axis] + 1 for spot in texts), default=0) for axis in (0, 1))
    columns = (tuple(texts.get((row, n), "") for row in range(height)) for n in range(width))
    found = _imbalances(tuple(columns)) if texts else {}
    wanted = [found.get(spot) if spot else None for spot in spots]
    if wanted == [line.imbalance for line in zone.lines]:
        return zone
    lines = (
        line if line.imbalance == own else replace(line, imbalance=own)
        for line, own in zip(zone.lines, wanted, strict=True)
    )
    return replace(zone, lines=tuple(lines))


@per_line
def _text(line: Line) -> str:
    """A line's text, or nothing if it is struck out, as such a figure does not count."""
    is_struck = any(Style.STRIKE in char.font.styles for char in line.chars)
    return "" if is_struck else with_raised_digits(line).text


@lru_cache(16)
def _imbalances(columns: tuple[tuple[str, ...], ...]) -> dict[_Spot, Imbalance]:
    rows = list(zip(*columns, strict=True))
    head = head_rows(rows)
    numbers = list(zip(*column_numbers(columns, head), strict=True))
    places = max((len(one.decimals) for row in numbers for one in row if one), default=0)
    grid = np.array([[_in_units(one, places) for one in row] for row in numbers])
    sums = [*_sums(grid, [" ".join(row) for row in rows])]
    for one in _sums(grid.T, [" ".join(column[:head]) for column in columns]):
        sums.append(_Sum(one.total[::-1], tuple(spot[::-1] for spot in one.parts), one.lack))
    brackets = any(one and one.signs == "(0)" for row in numbers for one in row)
    figures = {
        (row, column): bool(numbers[row][column])
        for one in sums
        for row, column in one.changes
        if one.lack and _is_figure(rows[row][column])
    }
    found: dict[_Spot, Imbalance] = {}
    for doubted in _doubted(sums, figures):
        for (row, column), change in doubted.items():
            text, step = rows[row][column], Decimal(change).scaleb(-places)
            own = _imbalance(text, numbers[row][column], step, brackets)
            found[row, column] = own if len(doubted) == 1 else _if_near(own, text)
    return found


def _doubted(sums: list[_Sum], figures: dict[_Spot, bool]) -> Iterator[dict[_Spot, int]]:
    """The likeliest causes of each wrong sum. `figures` says which can be read as numbers."""
    confirmed = {spot for one in sums if not one.lack for spot in one.changes}
    wanted = Counter(change for one in sums if one.lack for change in one.changes.items())
    for changes in (one.changes for one in sums if one.lack):
        own = [spot for spot in changes if spot in figures]
        doubted = (
            [spot for spot in own if not figures[spot]]
            or [spot for spot in own if wanted[spot, changes[spot]] > 1]  # It mends two sums.
            or [spot for spot in own if spot not in confirmed]
            or own
        )
        yield {spot: changes[spot] for spot in doubted}


@lru_cache(50_000)
def _in_units(number: Number | None, places: int) -> float:
    return float(number.amount.scaleb(places)) if number else math.nan


def _is_figure(text: str) -> bool:
    return "\n" not in text and sum(map(str.isdecimal, text)) > sum(map(str.isalpha, text))


def _sums(grid: _Grid, labels: list[str]) -> Iterator[_Sum]:
    """Each sum down a column. Walking up as well finds totals that come first, and differences."""
    rows = np.flatnonzero(~np.isnan(grid).all(axis=1)).tolist()
    needed = math.log10(max(len(rows) * min(len(rows), _LONGEST_RUN), 1)) + _BEYOND_CHANCE
    for order in rows, rows[::-1]:
        waiting: list[int] = []  # The rows that are in no total yet.
        for row in order:
            run = waiting[::-1][:_LONGEST_RUN]
            named = bool(_TOTAL.search(labels[row]))
            if count := _run_length(grid[row], grid[run], needed - _NAMED * named, named):
                lacks = grid[row] - np.nansum(grid[run[:count]], axis=0)
                for n in np.flatnonzero(~np.isnan(lacks)).tolist():
                    if not lacks[n] or _should_add_up(grid[row, n], grid[run[:count], n]):
                        yield _Sum((row, n), tuple((r, n) for r in run[:count]), int(lacks[n]))
                del waiting[-count:]
            waiting.append(row)


def _run_length(totals: _Grid, run: _Grid, needed: float, named: bool) -> int:
    """How many rows of the run make up these totals in most of the columns; 0 if none do."""
    if len(run) and np.array_equal(totals, run[0], equal_nan=True):
        return int(named)  # The total of one row, or else a balance that is carried over.
    if len(run) < 2 or not (named or (np.nancumsum(run, axis=0) == totals).any()):
        return 0
    filled = ~np.isnan(totals)
    totals, run = totals[filled], np.nan_to_num(run[:, filled])
    lacks, counts = abs(totals - run.cumsum(axis=0)), (run != 0).cumsum(axis=0)
    right = (lacks == 0) & (counts > 0)
    is_round = lacks % 10 ** np.floor(np.log10(np.maximum(lacks, 1))) == 0
    worth = np.array([_significant(total) for total in totals.tolist()])
    near = is_round & (lacks > 0) & (counts > 1) & (worth > _ONE_MISREAD)  # One digit is out.
    wrong = ((lacks > 0) & ~near).sum(axis=1)
    is_copy = (run == totals).cumsum(axis=0) > 0  # A figure that is only repeated shows nothing.
    evidence = (right & ~is_copy) @ worth + near @ (worth - _ONE_MISREAD) - wrong / 2
    # With one column, or a slip in each, only a label can show that it is a total.
    evidence[right.sum(axis=1) < np.maximum(wrong, not named)] = 0
    return int(evidence.argmax()) + 1 if evidence.max() >= max(needed, 0.5) else 0


def _significant(total: float) -> float:
    """How many digits' worth of evidence a sum gives. Round numbers agree easily."""
    return math.log10(max(int(str(abs(int(total))).rstrip("0") or 0), 1))


def _is_one_digit_out(total: float, parts: _Grid) -> bool:
    lack = total - parts.sum()
    pairs = [(total, total - lack), *((part, part + lack) for part in parts[parts != 0].tolist())]
    return any(OSA.distance(f"{read:.0f}", f"{rival:.0f}") <= 1 for read, rival in pairs)


def _should_add_up(total: float, parts: _Grid) -> bool:
    """Whether a total should be the sum. An average is not, nor is 100 under rounded shares."""
    parts = parts[~np.isnan(parts)]
    if len(parts) < 2:
        return bool(len(parts))
    step = math.gcd(10**15, *map(int, parts))  # The last decimal place that they use.
    if re.fullmatch("100+", f"{total:.0f}") and abs(total - parts.sum()) <= step * len(parts) / 2:
        return False
    is_average = 0 < parts.min() <= total <= parts.max()
    return not is_average or _is_one_digit_out(total, parts)


def _imbalance(text: str, number: Number | None, change: Decimal, brackets: bool) -> Imbalance:
    """The reading that would balance a figure's sum, and the places at which the two differ."""
    zero = zero_of(next(filter(str.isdecimal, text)))
    like = number or Number("", (zero,), "", "", "", "")
    amount = like.amount + change
    size = abs(amount).normalize()
    decimals = max(len(like.decimals), -int(size.as_tuple().exponent))
    whole, _, fraction = f"{size:,.{decimals}f}".partition(".")
    body = whole.replace(",", like.group_mark) + ((like.point or ".") + fraction) * bool(fraction)
    body = re.sub("[0-9]", lambda digit: in_digits(int(digit[0]), zero), body)
    before, after = like.before, like.after
    if (amount < 0) != (like.amount < 0):
        before, after = (re.sub("[-−–+()]", "", side) for side in (before, after))
        if amount < 0:
            before, after = (f"({before}", f"{after})") if brackets else (f"-{before}", after)
    rival, digits = before + body + after, [n for n, char in enumerate(text) if char.isdecimal()]
    edits = Levenshtein.editops(_digits(text), _digits(rival))
    places = {digits[min(edit.src_pos, len(digits) - 1)] for edit in edits if number}
    return Imbalance(frozenset(places or digits), rival)


def _if_near(imbalance: Imbalance, text: str) -> Imbalance:
    """Keep the rival only if one slip explains it: any figure can be made to balance a sum."""
    is_near = OSA.distance(_digits(text), _digits(imbalance.rival)) <= 1
    return imbalance if is_near else imbalance._replace(rival="")


def _digits(text: str) -> str:
    return "".join(filter(str.isdecimal, text))
