"""Gives a printed paragraph its look: alignment, indents, tabs, size, and letters that fit."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from mirqam.core.assembly.flow.blocks import Imprint, Marker, Paragraph, joined
from mirqam.core.export.typeset.faces import NASKH, SANS, Face, width_of
from mirqam.core.export.typeset.model import TWIPS, Look, Side, Tab
from mirqam.core.export.typeset.scans import Scale
from mirqam.core.geometry import Span
from mirqam.core.page import Role, Style

ASCENT = 0.8  # Of an exact pitch, the share that Word and LibreOffice put above the baseline.
LEADING = 1.4  # Ems, from line to line, where no paragraph shows it.
_GAP = re.compile(r"\s*\.{5,}[.\s]*| *\t\s*")  # What becomes a tab: a row of dots, or a wide gap.
_FLUSH = 0.4  # Ems. Edges as near as this are in line.
_SPARE = 1.02  # Programs differ a little in how wide they set the same text.
_NARROWEST, _WIDEST, _STEP = 75, 110, 5  # Stretches.
_SMALLEST = 0.7  # Of its printed size. Text that still does not fit takes more lines.
_SAME_SIZE = 0.06
_BROAD = 1.2  # Times the width of a Naskh's letters. Broader ones are set in the sans.


class _Row(NamedTuple):
    """A printed line's gaps from the start and the end of its column."""

    start: int
    end: int


def imprint_of(line: Paragraph) -> Imprint:
    assert line.imprint
    return line.imprint


def has_gap(line: Paragraph) -> bool:
    return bool(_GAP.search(line.text))


class Setter:
    """Sets the paragraphs of one document, so that what is printed alike is set alike."""

    def __init__(self, printed: Iterable[tuple[Paragraph, Scale]]) -> None:
        sizes: Counter[float] = Counter()
        letters, ratios = [], []  # Printed widths against a Naskh's: of the words, and the lines.
        for paragraph, scale in printed:
            size = _printed_size(paragraph, scale)
            sizes[size] += len(paragraph.text)
            lines = (line for line in paragraph.lines if len(line.text) > 15 and line.right_to_left)
            for line in (line for line in lines if imprint_of(line).em and not has_gap(line)):
                em, spaces = size * TWIPS / scale.across, line.text.count(" ")
                words = re.finditer(r"\S+", line.text)
                edges = imprint_of(line).edges[-len(line.text) :]
                ink = sum(np.ptp(edges[word.start() : word.end()]) for word in words)
                letters.append(
                    ink / em / max(_natural(line, NASKH) - spaces * width_of(" ", NASKH), 1)
                )
                ratios.append(imprint_of(line).box.width / em / _natural(line, NASKH))
        self._sizes = _common_sizes(sizes)
        # Justified lines are stretched, so the narrower ones tell the type's own width.
        ratio = sorted(ratios)[len(ratios) // 3] if ratios else 1
        wider = width_of(_SAMPLE, SANS) / width_of(_SAMPLE, NASKH)
        self.face, ratio = (
            (SANS, ratio / wider) if median(letters or [1]) > _BROAD else (NASKH, ratio)
        )
        stretch = int(ratio * 100 / _SPARE // _STEP * _STEP)
        self._stretch = 100 if 0.99 < ratio < 1.07 else min(max(stretch, 85), _WIDEST)
        self._seen: dict[str, list[int]] = defaultdict(list)
        self.justifies = False  # Whether the prose in hand is justified.
        self.is_pinned = False  # Whether something on the page in hand has a fixed place.
        self.leading = LEADING  # Its pitch.

    def alike(self, kind: str, value: float, within: float) -> int:
        """A length that has been used before if one is so near, and otherwise this one."""
        near = min([0, *self._seen[kind]], key=lambda old: abs(old - value))
        if abs(near - value) > within:
            self._seen[kind].append(near := round(value / 10) * 10)
        return near

    def size(self, paragraph: Paragraph, scale: Scale) -> float:
        size = _printed_size(paragraph, scale)
        return self._sizes.get(size) or max(round(size), 1)

    def note_habits(self, paragraphs: Sequence[Paragraph], column: Span, scale: Scale) -> None:
        """Learn from a column's longer paragraphs what its lone lines cannot show."""
        long = [one for one in paragraphs if len(one.lines) > 1 and one.role is Role.BODY]
        ends = [
            (row.end, self.size(one, scale) * TWIPS)
            for one in long
            for row in _rows(one, column, scale)[:-1]
        ]
        if len(ends) > 1:
            usual = median(end for end, _ in ends)
            flush = sum(abs(end - usual) < _FLUSH / 2 * em for end, em in ends)
            self.justifies = flush > 0.6 * len(ends)
        if long:
            self.leading = median(
                _pitch(one, scale) / TWIPS / self.size(one, scale) for one in long
            )

    def set(
        self,
        paragraph: Paragraph,
        column: Span,
        scale: Scale,
        marker: Marker | None = None,
        in_cell: bool = False,
    ) -> tuple[Paragraph, Look]:
        """The paragraph as it is to be written, and its look but for the space above it."""
        size, rows = self.size(paragraph, scale), _rows(paragraph, column, scale)
        em, width = size * TWIPS, column[1] - column[0]
        pitch = _pitch(paragraph, scale) if len(rows) > 1 else self.leading * em
        pitch = self.alike(f"pitch {size}", max(pitch, em), 0.02 * pitch)
        colours = Counter(one.colour for one in paragraph.emphasis_of_each())
        look = Look(size, bold=paragraph.is_bold, colour=max(colours, key=colours.__getitem__))
        look = look._replace(pitch=pitch, stretch=self._stretch)
        if imprint_of(paragraph).quarter_turns:
            return paragraph, look._replace(side=Side.CENTRE, pitch=round(1.3 * em))
        is_loose = in_cell or paragraph.role is not Role.BODY
        side = _off_start(rows, em, width, is_loose)
        if paragraph.role is Role.HEADING and len(rows) == 1 and max(map(abs, rows[0])) < em:
            side = Side.CENTRE  # A title that fills the width.
        if marker or has_gap(paragraph) or not side:
            look = self._from_start(look, rows, width, is_loose)
        elif side is Side.END:
            look = look._replace(side=side, end=self.alike("end", min(r.end for r in rows), em / 2))
        else:
            shift = median(row.start - row.end for row in rows)
            shift = round(shift) * (abs(shift) > 2 * em)
            look = look._replace(side=side, start=max(shift, 0), end=max(-shift, 0))
        if in_cell:  # What stood out of it would be cut off.
            look = look._replace(start=max(look.start, 0), end=max(look.end, 0))
            look = look._replace(first=max(look.first, -look.start))
        if marker:
            look = self._hanging(paragraph, look, marker, column, scale)
        if has_gap(paragraph):
            return self._tabbed(paragraph, look, column, scale)
        if len(rows) > 1 and look.side is not Side.BOTH and "\n" not in paragraph.text:
            paragraph = self._with_breaks(paragraph, look, rows)
        return paragraph, self._fitted(paragraph, look, width)

    def _from_start(self, look: Look, rows: Sequence[_Row], width: int, is_loose: bool) -> Look:
        em, wrapped = look.size * TWIPS, [row.end for row in rows[:-1]]
        start = median(row.start for row in rows[1:] or rows)
        start = min(start, *(row.start + em for row in rows[1:] or rows))
        if len(rows) == 1 and not is_loose and 0 < start < 4 * em:
            start = 0  # A short paragraph of prose, whose first line is indented.
        start = self.alike("start", start, _FLUSH * em)
        first = self.alike("first", rows[0].start - start, _FLUSH * em)
        end = min(row.end for row in rows)
        flush = sum(gap - end < _FLUSH * em for gap in wrapped) > 0.7 * len(wrapped)
        if len(rows) > 3 or (is_loose and len(rows) > 2):
            justified = flush
        elif is_loose:
            justified = len(rows) == 2 and self.justifies and flush and end < _FLUSH * em
        else:
            justified = self.justifies and (not wrapped or (flush and end < width / 4))
        is_narrower = wrapped and end > (_FLUSH if justified else 4) * em
        end = self.alike("end", end if is_narrower else min(end, 0), _FLUSH * em)
        side = Side.BOTH if justified else Side.START
        return look._replace(side=side, start=start, first=first, end=end)

    def _hanging(
        self, paragraph: Paragraph, look: Look, marker: Marker, column: Span, scale: Scale
    ) -> Look:
        """An item's look: its marker stands at the first line's indent, and a tab follows it."""
        em, line, at = look.size * TWIPS, paragraph.lines[0], look.start + look.first
        label = width_of(marker.text, self.face, look.bold) * em * look.stretch / 100
        text = _span(line, 0, len(line.text), column, scale, paragraph.right_to_left).start
        text = max(self.alike("start", text, _FLUSH * em), round(at + label + em / 4))
        if len(paragraph.lines) == 1 or look.start > at + _FLUSH * em:
            return look._replace(start=text, first=at - text)
        return look._replace(tabs=(Tab(text),))

    def _tabbed(
        self, line: Paragraph, look: Look, column: Span, scale: Scale
    ) -> tuple[Paragraph, Look]:
        """A line whose parts stand apart, with a tab for each gap and a stop where it ends."""
        em, width = look.size * TWIPS, column[1] - column[0]
        gaps = list(_GAP.finditer(line.text))
        ends = [*(gap.start() for gap in gaps[1:]), len(line.text)]
        whole = line.part(0, gaps[0].start())
        at, tabs, ratios = _opening(look), list(look.tabs), []
        need = self._width(whole, look)
        for gap, end in zip(gaps, ends, strict=True):
            part, side = line.part(gap.end(), end), Side.START
            low = gap.end() if part.text else gap.start()
            row = _span(line, low, end, column, scale, line.right_to_left)
            stop, own = self.alike("tab", row.start, _FLUSH * em), self._width(part, look)
            if not part.text or (end == len(line.text) and row.end < em and len(part.text) < 9):
                side, stop, need, own = Side.END, min(width - row.end, width), need + own, 0
            stop = max(stop, at + TWIPS)
            ratios.append(need / max(stop - at - em / 4, 1))
            tabs.append(Tab(stop, side, dotted="." in gap[0]))
            whole, at, need = whole.then("\t", part), stop, own
        ratio = max(*ratios, need / max(width - look.end - at, 1))
        look = look._replace(side=Side.START, tabs=tuple(tabs))
        looks = list(self._tighter(look))
        return whole, next((one for one in looks if _scale(one, look) * ratio <= 1), looks[-1])

    def _with_breaks(self, paragraph: Paragraph, look: Look, rows: Sequence[_Row]) -> Paragraph:
        """Keep the end of each line that had room for the next word, as in an address."""
        em = look.size * TWIPS
        slack = [row.end + row.start * (look.side is not Side.START) for row in rows]
        least = min(slack) if look.side is Side.START else look.start + look.end
        groups = [[paragraph.lines[0]]]
        for room, line in zip(slack, paragraph.lines[1:], strict=False):
            word = width_of(line.text.split()[0], self.face) * em * look.stretch / 100
            if room - least > word + 3 * em:
                groups.append([])
            groups[-1].append(line)
        if len(groups) == 1:
            return paragraph
        whole = joined([joined(group, reflow=True) for group in groups], reflow=False)
        return replace(whole, right_to_left=paragraph.right_to_left, lines=paragraph.lines)

    def _fitted(self, paragraph: Paragraph, look: Look, width: int) -> Look:
        """The look in which the paragraph takes no more lines than it did in print."""
        for own in self._tighter(look):
            if self.count_lines(paragraph, own, width) <= len(paragraph.lines):
                break
        return own

    def count_lines(self, paragraph: Paragraph, look: Look, width: int) -> int:
        """How many lines a paragraph with no tabs takes, at most, in a column of this width."""
        em, edge = look.size * TWIPS * look.stretch / 100 * _SPARE, width - look.end
        at, lines = float(_opening(look)), 1
        for place, (word, length) in enumerate(_words(paragraph, self.face)):
            if word == "\n" or (place and at + length * em > edge and at > look.start):
                at, lines = look.start, lines + 1
            if word != "\n":
                lines += max(int((at + length * em - look.start) // max(edge - look.start, 1)), 0)
                at += (length + width_of(" ", self.face)) * em
        return lines

    def _tighter(self, look: Look) -> Iterator[Look]:
        """The look, then with narrower letters, and then with smaller ones."""
        for stretch in range(look.stretch, _NARROWEST - 1, -_STEP):
            yield look._replace(stretch=stretch)
        for halves in range(round(2 * look.size) - 1, math.ceil(2 * _SMALLEST * look.size) - 1, -1):
            yield look._replace(stretch=_NARROWEST, size=halves / 2)

    def _width(self, line: Paragraph, look: Look) -> float:
        return _natural(line, self.face) * look.size * TWIPS * look.stretch / 100 * _SPARE


_SAMPLE = "كان الناس في تلك البلاد يكتبون على الورق ما يحفظون من العلم"


def _words(paragraph: Paragraph, face: Face) -> Iterator[tuple[str, float]]:
    emphases = paragraph.emphasis_of_each()
    for word in re.finditer(r"\n|[^ \n]+", paragraph.text):
        is_bold = Style.BOLD in emphases[word.start()].styles
        yield word[0], width_of(word[0].strip(), face, is_bold)


def _natural(line: Paragraph, face: Face) -> float:
    """A line's width in ems."""
    widths = [width for _, width in _words(line, face)]
    return max(sum(widths) + width_of(" ", face) * (len(widths) - 1), 0.1)


def _printed_size(paragraph: Paragraph, scale: Scale) -> float:
    """A paragraph's size in points. If unmeasured, that at which a Naskh would fill its lines."""
    ems = [(imprint_of(line).em, len(line.text)) for line in paragraph.lines]
    measured = [em for em, count in ems for _ in range(count) if em]
    for line in () if measured else paragraph.lines:
        box, turned = imprint_of(line).box, imprint_of(line).quarter_turns
        length, height = (box.height, box.width) if turned else (box.width, box.height)
        measured.append(min(length / _natural(line, NASKH), height * (0.8 if has_gap(line) else 1)))
    return min(max(round(median(measured) * scale.across / TWIPS, 1), 3), 200)


def _common_sizes(counts: Counter[float]) -> dict[float, float]:
    """For each measured size, that of the commonest type that it may be, in half points."""
    left, found = dict(counts), dict[float, float]()

    def near(size: float) -> list[float]:
        return [other for other in left if abs(other / size - 1) <= _SAME_SIZE]

    while left:
        group = near(max(left, key=lambda size: sum(left[other] for other in near(size))))
        mean = sum(size * left[size] for size in group) / sum(left[size] for size in group)
        found |= dict.fromkeys(group, round(mean) if mean > 12 else round(2 * mean) / 2)
        left = {size: count for size, count in left.items() if size not in group}
    return found


def _pitch(paragraph: Paragraph, scale: Scale) -> float:
    first, last = (imprint_of(paragraph.lines[end]).baseline for end in (0, -1))
    return (last - first) * scale.down / (len(paragraph.lines) - 1)


def _rows(paragraph: Paragraph, column: Span, scale: Scale) -> list[_Row]:
    boxes = (imprint_of(line).box for line in paragraph.lines)
    return [_row(box.left, box.right, column, scale, paragraph.right_to_left) for box in boxes]


def _row(left: float, right: float, column: Span, scale: Scale, right_to_left: bool) -> _Row:
    gaps = scale.x(left) - column[0], column[1] - scale.x(right)
    return _Row(*gaps[:: -1 if right_to_left else 1])


def _span(line: Paragraph, low: int, high: int, column: Span, scale: Scale, rtl: bool) -> _Row:
    """The gaps of some of a line's characters."""
    edges = imprint_of(line).edges[-len(line.text) :][low:high]
    return _row(edges[:, 0].min(), edges[:, 1].max(), column, scale, rtl)


def _off_start(rows: Sequence[_Row], em: float, width: int, is_loose: bool) -> Side | None:
    """Whether lines are centred or stand at the column's end, and not at its start."""
    starts, ends = ([row[side] for row in rows] for side in (0, 1))
    if len(rows) == 1:
        start, end = rows[0]
        if abs(start - end) < _FLUSH * em + (0.15 if is_loose else 0.06) * (start + end):
            return Side.CENTRE if min(start, end) > (0.25 if is_loose else 3) * em else None
        is_at_end = end < (em if is_loose else _FLUSH * em) and start > max(em, 0.3 * width)
        return Side.END if is_at_end else None
    shifts = [start - end for start, end in rows]
    if max(shifts) - min(shifts) < em:
        is_ragged = max(starts) - min(starts) > _FLUSH * em
        if is_ragged or (is_loose and min(starts) > em / 2 and abs(shifts[0]) < em):
            return Side.CENTRE
    is_flush = max(ends) - min(ends) < _FLUSH * em
    steps = [abs(one - other) for one, other in pairwise(starts)]
    return Side.END if is_flush and max(steps[1:] or [round(steps[0] - 4 * em)]) > em else None


def _opening(look: Look) -> int:
    """Where the first line's text begins. After an item's marker, that is at the next stop."""
    return look.tabs[0].at if look.tabs else look.start + max(look.first, 0)


def _scale(look: Look, other: Look) -> float:
    return look.size * look.stretch / (other.size * other.stretch)
