"""Tables and financial statements, for made-up pages."""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Link, Part
from training.structure.blocks import caption
from training.structure.typesetter import CENTRE, LEFT, RIGHT, Column, Typesetter

TABLE_CAPTIONS = "جدول (1): ", "الجدول 4 ", "جدول رقم 2: "
# The usual width of each kind of column.
_SHARES = {"serial": 2, "note": 2.5, "sign": 2.5, "figure": 3.5, "word": 5, "amount": 5.5}
_SHARES |= {"latin": 6, "label": 12, "prose": 13}


def ruled_table(setter: Typesetter, column: Column) -> None:
    """A table that its grid has settled is one item."""
    titled = setter.pick("", "", "over", "under")
    if titled == "over":
        caption(setter, column, TABLE_CAPTIONS)
    inset, top = column.width * setter.pick(0, 0, 0.1, 0.2) - 0.3, column.y + setter.between(0, 1)
    bottom = min(top + setter.between(3, 25), max(column.bottom, top + 3))
    setter.figure((column.left + inset, top, column.right - inset, bottom), Kind.TABLE, column)
    column.y = bottom + setter.between(0.3, 1.5)
    if titled == "under":
        caption(setter, column, TABLE_CAPTIONS)


def open_table(setter: Typesetter, column: Column, rows: int = 0) -> None:
    """A table with some rules or none, or with a grid that was only partly seen."""
    if setter.chance(0.15):
        caption(setter, column, TABLE_CAPTIONS)
    table = _OpenTable(setter, column, alone=bool(rows))
    if table.statement and table.headed and setter.chance(0.3):
        table.set_heading()
    for row in range(rows or setter.pick(2, 3, 4, 5, 7, 10, 16, 26)):
        if table.y + 1 > column.bottom and row > 1:
            break
        table.set_row(row)
    table.close()
    column.y = table.y + setter.between(0.3, 1.5)


class _Entry(NamedTuple):
    cell: Column
    text: str
    align: float


class _OpenTable:
    """The design of one table, chosen at random, and how far down it has been set."""

    def __init__(self, setter: Typesetter, column: Column, alone: bool) -> None:
        self.setter, self.column, self.alone = setter, column, alone
        size = column.style.size * setter.pick(1, 1, 0.85)
        pitch = min(column.style.pitch, setter.between(1.1, 1.6))
        self.style = replace(column.style, size=size, pitch=pitch, justified=False)
        self.statement = setter.chance(0.6 if alone else 0.3)
        self.kinds = _column_kinds(setter, column.width / size, self.statement)
        self._choose_columns()
        self._choose_rules()
        self.separator, self.tint = setter.pick(",", "\u00a0", "\u00a0"), setter.colour(200, 245)
        self.empty, self.headed = setter.pick(0, 0, 0.05, 0.25), setter.chance(0.85)
        self.dashes = setter.pick(0, 0, 0.2, 0.6)  # The share of amounts that are nil.
        self.drop = 1 if self.statement else 0.5 * setter.chance(0.4)  # Of a short cell in its row.
        self.top = self.y = self.level = column.y + setter.between(0, 1.2)
        self.link, self.titled = Link.BLOCK, False

    def set_heading(self) -> None:
        """Number and name a note to the accounts, level with the heads of its amounts."""
        style = replace(self.style, weight=self.setter.between(1.2, 1.6))
        style = replace(style, underlined=self.setter.chance(0.4))
        y = self.y + self.setter.between(-0.5, 1)
        text = f"{self.setter.number(1)}- {self.setter.phrase(16)}"
        self.setter.put(text, self.xs[0], replace(self.column, y=y, style=style, role=Part.HEADING))
        self.titled = True

    def set_row(self, row: int) -> None:
        setter, statement = self.setter, self.statement
        title = setter.chance((0.14 if statement else 0.03) if row else 0.1 * self.alone)
        title &= bool(row) or not self.titled
        head = self.headed and row == 0 and not title
        total = statement and not title and setter.chance(0.15)
        style = replace(
            self.style, weight=setter.pick(1, 1.4, 1.4) if head or title or total else 1
        )
        if head and self.ruling and setter.chance(0.4):
            style = replace(style, ground=setter.colour(), ink=(255, 255, 255))
        elif self.ruling == "bands" and row % 2 == 0:
            style = replace(style, ground=self.tint)
        self.y += setter.pick(0, 0.8) * title + statement * setter.pick(*[0] * 12, 1, 2) * bool(row)
        cells = [
            Column(
                end + 0.35, start - 0.35, self.y, self.y + 99, style, Part.CELL, self.column.chain
            )
            for start, end in pairwise(self.xs)
        ]
        self._set([self._title(cells[0])] if title else self._entries(cells, row, head, total))
        if title and setter.chance(0.4):
            left, _, right, bottom = setter.labels[-1].item.place
            setter.page.underlines.append((left, bottom, right, bottom + 0.1))
        self._rule_off(head, total)

    def close(self) -> None:
        """Draw the rules round the table, and those between its columns."""
        setter, xs = self.setter, self.xs
        if (self.ruling and not self.statement) or (self.shaded and setter.chance(0.7)):
            setter.rule(xs[-1], self.rules_start, self.top - 0.3 - self.gap / 2)
            setter.rule(xs[-1], self.rules_start, self.level)
        for x in xs if self.ruling in ("grid", "down") else self._amount_edges() * self.shaded:
            if setter.chance(self.seen):
                setter.rule_down(x, self.top - 0.3, self.y)

    def _choose_columns(self) -> None:
        setter, room = self.setter, self.column.width
        shares = [_SHARES[kind] * setter.between(0.8, 1.3) for kind in self.kinds]
        width = min(room, sum(shares) * self.style.size * setter.between(1, 2.2))
        if self.statement and setter.chance(0.7):  # The labels are far from their amounts.
            width, shares[0] = room, max(room - sum(shares[1:]) * 1.1, shares[0])
        right = self.column.right - (room - width) * setter.pick(CENTRE, RIGHT)
        self.xs = list(
            accumulate((-share * width / sum(shares) for share in shares), initial=right)
        )
        centred = setter.chance(0.45) and not self.statement
        aligns = (CENTRE,) if centred else (RIGHT, RIGHT, RIGHT, CENTRE, LEFT)
        self.aligns = [setter.pick(*aligns) for _ in self.kinds]
        self.aligns[0] = RIGHT if self.statement else self.aligns[0]

    def _choose_rules(self) -> None:
        setter, statement = self.setter, self.statement
        rulings = "", "", "head", "head", "rows", "rows", "bands", "grid", "grid", "down"
        ruling = setter.pick("", "head", "head") if statement else setter.pick(*rulings)
        self.ruling = ruling or "head" * (
            len(self.kinds) == 2 and not self.alone
        )  # Or it is a form.
        least = 0.35 if "prose" in self.kinds and self.ruling in ("", "head") else 0
        self.gap = setter.pick(least, setter.between(least, 0.5), setter.between(least, 1.4))
        if not self.gap and setter.chance(0.4):
            self.style = replace(self.style, pitch=setter.between(1.5, 2.1))
        self.shaded, self.seen = statement and setter.chance(0.5), setter.pick(1, 1, 0.7)
        self.rules_start = (self._amount_edges() if statement and setter.chance(0.7) else self.xs)[
            0
        ]

    def _amount_edges(self) -> list[float]:
        return self.xs[-1 - self.kinds.count("amount") :]

    def _title(self, cell: Column) -> _Entry:
        cell.left = self.setter.pick(self.xs[-1], cell.left)
        length = cell.style.fitting(cell.width) * self.setter.between(0.3, 0.9)
        return _Entry(cell, self.setter.phrase(length), self.aligns[0])

    def _entries(self, cells: list[Column], row: int, head: bool, total: bool) -> list[_Entry]:
        setter, entries = self.setter, []
        for kind, cell, align in zip(self.kinds, cells, self.aligns, strict=True):
            text = _cell_text(setter, "head" if head else kind, cell.style.fitting(cell.width), row)
            label = self.statement and kind == "label"
            if kind == "amount":
                dated = head and setter.chance(0.6)
                text = "31 ديسمبر 2021" if dated else text.replace(",", self.separator)
                text = "-" if not head and setter.chance(self.dashes) else text
                cell.style = replace(cell.style, ground=self.tint) if self.shaded else cell.style
                cell.left += setter.between(0, 1.5) * head
            elif label and not head:
                text = setter.phrase(min(len(text), setter.pick(12, 20, 30, 45, 99)))
            empty = not head and setter.chance(0.6 if kind == "note" else self.empty)
            empty |= head and self.titled and label
            if not (empty or (label and (head or total) and setter.chance(0.6))):
                entries.append(_Entry(cell, text, setter.pick(align, CENTRE) if head else align))
        return entries

    def _set(self, entries: list[_Entry]) -> None:
        lines = [1 + len(e.text) // (self.style.fitting(e.cell.width) + 1) for e in entries]
        for (cell, text, align), count in zip(entries, lines, strict=True):
            cell.y += (max(lines) - count) * self.style.step * self.drop
            self.setter.wrap(text, cell, self.link, align=align)
            self.link = Link.PART
        if entries:
            self.link, self.y = Link.ROW, max(entry.cell.y for entry in entries) + self.gap

    def _rule_off(self, head: bool, total: bool) -> None:
        setter, step = self.setter, self.style.step + self.gap
        self.level = self.y - (step - self.style.size) / 2
        every_row = self.ruling in ("rows", "bands", "grid") and setter.chance(self.seen)
        if every_row or (self.ruling and head):
            setter.rule(self.xs[-1], self.rules_start, self.level)
        elif total:
            for start, end in pairwise(self.xs[1:]):
                setter.rule(end + 0.3, start - 0.3, self.level)
                setter.rule(end + 0.3, start - 0.3, self.level - step)


def _column_kinds(setter: Typesetter, width: float, statement: bool) -> list[str]:
    if statement:
        kinds = [
            "label",
            *["note"] * setter.pick(0, 1),
            *["amount"] * setter.pick(1, 2, 2, 3, 4, 7, 8),
        ]
    else:
        pool = setter.pick(
            ("figure",), ("figure", "amount", "word"), ("word", "prose"), (*_SHARES,)
        )
        first = setter.pick(["serial", "label"], ["word"], ["word"], ["label"], ["figure"])
        kinds = [*first, *setter.rng.choices(pool, k=setter.pick(1, 2, 2, 3, 3, 4, 6, 9))]
    while len(kinds) > 2 and sum(map(_SHARES.__getitem__, kinds)) > 1.15 * width:
        kinds.pop()
    return kinds


def _cell_text(setter: Typesetter, kind: str, room: int, row: int) -> str:
    match kind:
        case "serial":
            return str(row)
        case "note" | "figure":
            figure = setter.number(setter.rng.randint(1, 2 if kind == "note" else 4))
            return setter.pick(*[figure] * 4, f"{figure}.5", f"{figure}%", f"({figure})")
        case "amount":
            amount = f"{int(setter.number(setter.rng.randint(2, 8))):,}"
            return setter.pick(amount, amount, amount, amount, f"({amount})", "-")[:room]
        case "sign":
            return setter.rng.choice("✓✓×-")
        case "latin":
            return setter.latin(room * 0.7)
        case "prose":
            return setter.words(room * setter.between(0.4, 3.5)) + setter.pick("", ".")
        case "head":
            length = min(room, 16) * setter.pick(0.5, 0.8, 0.9, 1.6)
            return setter.pick(setter.phrase(length), setter.phrase(length), "2021")
    return setter.phrase(room * setter.pick(0.3, 0.5, 0.7, 0.6, 0.6, 0.4, 0.9, 1.3, 1.5))
