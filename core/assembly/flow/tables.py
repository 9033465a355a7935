"""Joins the parts of a table that runs over pages."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.assembly.flow.blocks import Paragraph, Picture, Table, TableCell
from mirqam.core.assembly.flow.page import Passage
from mirqam.core.page import Role

Part = TypeVar("Part", bound=Passage | Paragraph | Table | Picture)
Row = tuple[TableCell | None, ...]

_ASIDE = (Role.FOOTNOTE, Role.MARGIN, Role.RUNNING_HEAD, Role.PAGE_NUMBER)
_LOW = 0.7  # Of the page. A table that ends above this had room for more rows.
_SAME_WIDTH = 0.03  # Of the table's.
_DEEPEST_HEAD = 4  # Rows.


def with_tables_joined(
    pages: Sequence[Sequence[Part]], mark: Callable[[Table, int], Table] = lambda rest, _: rest
) -> list[list[Part | Table]]:
    """Move each table that carries on from the page before to the end of the table's first part.

    Its repeated head is dropped. `mark` may alter the rows that remain, given their page's index.
    """
    done: list[list[Part | Table]] = []
    running: tuple[list[Part | Table], int] | None = None  # The table that ends the last page.
    for number, page in enumerate(pages):
        done.append(parts := list[Part | Table](page))
        main = [place for place, part in enumerate(parts) if not _is_aside(part)]
        if main and running:
            before, after = running[0][running[1]], parts[main[0]]
            if isinstance(before, Table) and isinstance(after, Table) and _runs_on(before, after):
                head = _repeated_rows(before, after)
                rest = mark(replace(after, rows=after.rows[head:]), number)
                rows = (*before.rows, *_moved(rest.rows, len(before.rows) - head))
                head = max(head, before.head)
                running[0][running[1]] = replace(before, rows=rows, head=head, foot=after.foot)
                del parts[main[0]]
                if len(main) == 1:
                    continue
                main[-1] -= 1
        running = (parts, main[-1]) if main else None
    return done


def _is_aside(part: object) -> bool:
    is_text = isinstance(part, Passage | Paragraph)
    return isinstance(part, Picture) or (is_text and getattr(part, "role", None) in _ASIDE)


def _runs_on(before: Table, after: Table) -> bool:
    if len(before.widths) != len(after.widths):
        return False
    if head := _repeated_rows(before, after):
        return head < len(after.rows) and (before.foot > _LOW / 2 or bool(before.head))
    shifts = (abs(one - other) for one, other in zip(before.widths, after.widths, strict=True))
    is_alike = before.right_to_left == after.right_to_left and max(shifts) < _SAME_WIDTH
    return is_alike and before.foot > _LOW and not before.head and not _has_own_head(after)


def _repeated_rows(before: Table, after: Table) -> int:
    """How many rows open both tables alike. No merged cell may reach beyond them."""
    count = 0
    pairs = zip(before.rows[:_DEEPEST_HEAD], after.rows, strict=False)
    for number, (one, other) in enumerate(pairs, start=1):
        has_note = any(cell.paragraph.anchors for cell in other if cell)
        if has_note or not all(map(_are_alike, _texts(one), _texts(other))):
            break
        cells = (cell.place for row in after.rows[:number] for cell in row if cell)
        is_whole = all(cell.row + cell.row_span <= number for cell in cells)
        # Under a whole head, a row that is the same may be data, unless it has no figure.
        is_data = bool(count) and any(map(str.isdecimal, "".join(_texts(other))))
        if is_data or not any(map(str.isalpha, "".join(_texts(other)))):
            break
        count = number if is_whole else count
    return count


def _texts(row: Row) -> list[str]:
    return [re.sub(r"\W", "", strip_marks(cell.paragraph.text)) if cell else "" for cell in row]


def _are_alike(one: str, other: str) -> bool:
    """Whether two labels are the same. A long one may have a misread letter, but no figure may."""
    same_figures = re.findall(r"\d", one) == re.findall(r"\d", other)
    return same_figures and Levenshtein.distance(one, other) <= len(one) // 7


def _has_own_head(table: Table) -> bool:
    """Whether its first row has words over a column of figures, or is bold over one that is not."""
    first, *rest = map(_texts, table.rows)
    columns = ([text for text in column if text] for column in zip(*rest, strict=True))
    if any(
        label and not label.isdecimal() and texts and all(map(str.isdecimal, texts))
        for label, texts in zip(first, columns, strict=False)
    ):
        return True
    bold = [
        all(cell.paragraph.is_bold for cell in row if cell and cell.paragraph.text)
        for row in table.rows[:2]
    ]
    return any(first) and bold == [True, False]


def _moved(rows: Sequence[Row], step: int) -> list[Row]:
    def moved(cell: TableCell) -> TableCell:
        return cell._replace(place=replace(cell.place, row=cell.place.row + step))

    return [tuple(cell and moved(cell) for cell in row) for row in rows]
