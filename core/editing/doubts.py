"""What is doubtful in a page's structure, and the likeliest mends for each doubt."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple

from mirqam.core.assembly.flow.footnotes import Numeral, PageNotes, notes_of
from mirqam.core.assembly.flow.page import FULL
from mirqam.core.editing import ties, zones
from mirqam.core.editing.corrections import place_for
from mirqam.core.editing.ink import without_ink
from mirqam.core.editing.roles import (
    PROSE,
    paragraphs_of,
    settled,
    with_break,
    with_halves,
    with_role,
    zone_numbers,
    zone_round,
)
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import replace_lines
from mirqam.core.geometry import Box
from mirqam.core.page import NO_MARK, Line, Page, Role, Zone, ZoneKind

MOST_MENDS = 9  # One for each digit.
_TEXT = Role.BODY, Role.HEADING, Role.VERSE, Role.CAPTION
_MISTAKEN_FOR = {
    Role.BODY: (),
    Role.HEADING: (Role.BODY, Role.CAPTION),
    Role.VERSE: (Role.BODY,),
    Role.CAPTION: (Role.HEADING, Role.BODY),
    Role.FOOTNOTE: (Role.BODY,),
    Role.MARGIN: (Role.BODY,),
    Role.RUNNING_HEAD: (Role.HEADING, Role.BODY),
    Role.PAGE_NUMBER: (Role.BODY,),
}
_FEW_WORDS = 3
_FEW_PLACES = 3
_NARROW = 0.1  # Of the page.
_STRAY_LINES = 20  # One line in so many may have taken in a word from the margin.
_NEAR = 9  # A number further from those of the page's notes is that of a page or a verse.
_LIKELY_BREAK = 3  # By `_breaks`.
_BROKEN_MARK = re.compile(
    r"[(\[][^\s\d()\[\]]{0,2}[)\]]|(?<=\w)\(\d{1,2}(?![\d)])|(?<=[^\d(\s])\d{1,2}\)"
)


class Question(Enum):
    BLOCK = auto()  # Has a paragraph, heading, verse or note the right role, ends and place?
    TABLE = auto()
    NOTE = auto()  # It has no mark.
    MARK = auto()  # It has no note.
    UNREAD = auto()


class Doubt(NamedTuple):
    question: Question
    box: Box  # Of the block, the ink, or the number.
    span: Span | None = None  # Of the text that names it.
    lines: range = range(0)
    role: Role = Role.BODY
    confidence: float = 0.0

    @property
    def place(self) -> tuple[int, ...]:
        """Orders the doubts of a page: as the text is read, and then the unread ink."""
        return (0, *self.span[:2]) if self.span else (1, self.box.top, -self.box.right)


class Action(Enum):
    ROLE = auto()
    FIRST_LINE = auto()  # It alone takes the role.
    JOIN_BEFORE = auto()
    JOIN_AFTER = auto()
    BREAK = auto()
    EARLIER = auto()
    LATER = auto()
    BY_PLACE = auto()  # In the order.
    WHOLE_VERSE = auto()
    LEAVE_OUT = auto()
    TO_TABLE = auto()
    TO_TEXT = auto()
    TIE_MARK = auto()
    TIE_NOTE = auto()
    READ = auto()  # The caller has the ink read.
    TO_PICTURE = auto()  # The caller finds the whole drawing in the image.


class Mend(NamedTuple):
    action: Action
    made: Callable[[], Page]
    role: Role = Role.BODY
    span: Span | None = None  # The place that it names.
    lines: range = range(0)  # Those that take the role.


def doubts_in(page: Page) -> list[Doubt]:
    """The page's doubts in reading order. A block is listed unless its confidence is whole."""
    unread = (Doubt(Question.UNREAD, box) for box in _unread_ink(page))
    return sorted([*_blocks(page), *_loose_ends(page), *unread], key=lambda doubt: doubt.place)


class PageDoubts(NamedTuple):
    """A page's doubts, and the loose ends that the pages beside it may settle."""

    doubts: list[Doubt]
    first_notes: list[Numeral]  # Untied, and before any that is tied.
    last_marks: list[Numeral]  # Untied, and after any that is tied.

    @classmethod
    def of(cls, page: Page) -> "PageDoubts":
        notes = notes_of(page)
        first = min({*notes.ties, *notes.chosen}, default=None)
        marks, refused = notes.marks[max(notes.ties.values(), default=-1) + 1 :], _no_marks(page)
        free = [mark for mark in marks if not mark.bare and mark.box not in refused]
        return cls(doubts_in(page), notes.labels[:first], free)


def doubts_of_book(pages: Sequence[PageDoubts]) -> list[list[Doubt]]:
    """Each page's doubts, less the notes that a book ties to a mark on the page before."""
    tied: set[tuple[int, Box]] = set()
    for place, (page, later) in enumerate(pairwise(pages)):
        marks = iter(page.last_marks)
        for label in later.first_notes:
            if (mark := next((mark for mark in marks if mark.value == label.value), None)) is None:
                break
            tied |= {(place, mark.box), (place + 1, label.box)}
    return [[d for d in own.doubts if (n, d.box) not in tied] for n, own in enumerate(pages)]


def mends_for(page: Page, doubt: Doubt) -> list[Mend]:
    """The alternatives, the likeliest first."""
    finders = {
        Question.BLOCK: _block_mends,
        Question.TABLE: _table_mends,
        Question.NOTE: _marks_for_note,
        Question.MARK: _notes_for_mark,
        Question.UNREAD: _ink_mends,
    }
    return list(finders[doubt.question](page, doubt))[:MOST_MENDS]


def accepted(page: Page, doubt: Doubt) -> Page:
    """The page with a doubt settled as it stands."""
    if doubt.question is Question.UNREAD:
        return without_ink(page, doubt.box)
    if doubt.question is Question.NOTE:
        return ties.tied(page, doubt.box, NO_MARK)
    if doubt.question is Question.MARK:
        notes = notes_of(page)
        boxes = [doubt.box] if notes.labels else _loose_marks(page, notes)
        return reduce(lambda page, box: ties.tied(page, NO_MARK, box), boxes, page)
    page = settled(page, doubt.lines)
    plain = (
        doubt.role is Role.BODY and len(doubt.lines) > 1
    )  # No export takes it for anything else.
    return page if plain else with_role(page, doubt.lines, doubt.role)


def _whole(lines: list[Line], number: int) -> Span:
    return Span(number, 0, len(lines[number].chars))


def _blocks(page: Page) -> Iterator[Doubt]:
    lines, homes = list(page.lines), zone_numbers(page)
    left, right = _text_sides(page)
    whole = {
        number
        for number, zone in enumerate(page.zones)
        if zone.lines and (zone.kind is ZoneKind.TABLE or _is_scraps(zone, left, right))
    }
    paragraphs = (block for block in paragraphs_of(page) if homes[block.start] not in whole)
    for block in [*paragraphs, *(zone_round(page, homes.index(number)) for number in whole)]:
        zone, own = page.zones[homes[block.start]], [lines[key] for key in block]
        confidence = min(1 if line.checked else line.block_confidence for line in own)
        if confidence < 1 and any(line.chars for line in own):
            is_table = zone.kind is ZoneKind.TABLE
            question = Question.TABLE if is_table else Question.BLOCK
            box = zone.box if is_table else Box.around(line.box for line in own)
            yield Doubt(question, box, _whole(lines, block.start), block, zone.role, confidence)


def _text_sides(page: Page) -> tuple[int, int]:
    """The left and right of the text, less the few lines that may reach into a margin."""
    wide = (z for z in page.zones if z.role in _TEXT and z.box.width > _NARROW * page.width)
    boxes = [zone.box if zone.cells else line.box for zone in wide for line in zone.lines]
    boxes, few = boxes or [Box(0, 0, page.width, page.height)], len(boxes) // _STRAY_LINES
    return sorted(box.left for box in boxes)[few], sorted(box.right for box in boxes)[-1 - few]


def _is_scraps(zone: Zone, left: int, right: int) -> bool:
    """Whether a zone is stray words in a margin, as of the facing page. They are one doubt."""
    is_aside = zone.kind is ZoneKind.TEXT and (zone.box.right < left or zone.box.left > right)
    return is_aside and all(len(line.words) <= _FEW_WORDS for line in zone.lines)


def _unread_ink(page: Page) -> list[Box]:
    """The unread ink. All that is in one margin, such as the edge of the facing page, is one."""
    left, right = _text_sides(page)
    margins = (
        [box for box in page.unread if box.centre[0] < left],
        [box for box in page.unread if box.centre[0] > right],
    )
    within = [box for box in page.unread if left <= box.centre[0] <= right]
    return [*within, *(Box.around(boxes) for boxes in margins if boxes)]


def _ink_mends(page: Page, doubt: Doubt) -> Iterator[Mend]:
    """Reading the ink, or keeping it as a picture if it is clear of the text, as a signature is."""
    yield Mend(Action.READ, lambda: page)
    words = (word.box for line in page.lines for word in line.words)
    in_line = any(line.box.contains(*doubt.box.centre) for line in page.lines)
    if not (in_line or any(doubt.box.contains(*word.centre) for word in words)):
        yield Mend(Action.TO_PICTURE, lambda: page)


def _loose_ends(page: Page) -> Iterator[Doubt]:
    """Notes with no mark, and marks with no note. On a page without notes, one stands for all."""
    notes = notes_of(page)
    for number, label in enumerate(notes.labels):
        if number not in notes.ties and number not in notes.chosen:
            yield Doubt(Question.NOTE, label.box, ties.span_of(page, label.box))
    for box in _loose_marks(page, notes)[: None if notes.labels else 1]:
        yield Doubt(Question.MARK, box, ties.span_of(page, box))


def _no_marks(page: Page) -> set[Box]:
    return {tie.mark for line in page.lines for tie in line.ties if tie.label == NO_MARK}


def _loose_marks(page: Page, notes: PageNotes) -> list[Box]:
    """The untied marks whose number is near a note's; with no notes, those that touch a word."""
    lines, numbers = list(page.lines), [n.value for n in notes.labels if isinstance(n.value, int)]
    near = range(min(numbers) - _NEAR, max(numbers) + _NEAR + 1) if numbers else range(1000)
    refused = _no_marks(page)
    free = (m for key, m in enumerate(notes.marks) if key not in notes.ties.values())
    return [
        mark.box
        for mark in free
        if not mark.bare and mark.box not in refused
        if isinstance(mark.value, str) or mark.value in near
        for line, start, _ in [ties.span_of(page, mark.box)]
        if notes.labels or lines[line].text[start - 1 : start].strip()
    ]


def _block_mends(page: Page, doubt: Doubt) -> Iterator[Mend]:
    lines, block, sure = list(page.lines), doubt.lines, settled(page, doubt.lines)
    first, number = lines[block.start], zone_numbers(page)[block.start]
    roles = [
        Mend(Action.ROLE, partial(with_role, sure, block, role), role, lines=block)
        for role in _other_roles(page, doubt)
    ]
    ends = list(_end_mends(page, doubt))
    yield from roles + ends if first.other_role or doubt.role not in PROSE else ends + roles
    yield from _order_mends(sure, doubt)
    if doubt.role is Role.VERSE and "\t" in first.text:
        whole = with_halves(list(sure.lines)[block.start], False)
        yield Mend(Action.WHOLE_VERSE, partial(replace_lines, sure, {block.start: [whole]}))
    if doubt.role is Role.VERSE and len(page.zones[number].lines) > 1:
        yield Mend(Action.TO_TABLE, partial(zones.set_kind, page, number, ZoneKind.TABLE))
    if all(len(lines[key].words) <= _FEW_WORDS for key in block):
        yield Mend(Action.LEAVE_OUT, lambda: zones.add_zone(page, ZoneKind.IGNORE, doubt.box)[0])


def _other_roles(page: Page, doubt: Doubt) -> list[Role]:
    lines = list(page.lines)
    first = lines[doubt.lines.start]
    roles = [*filter(None, [first.other_role]), *_MISTAKEN_FOR[doubt.role]]
    if doubt.role is Role.BODY and len(doubt.lines) <= 2:
        roles += [Role.HEADING, *[Role.VERSE] * ("\t" in with_halves(first, True).text)]
    if doubt.role is Role.VERSE and any(z.role is Role.FOOTNOTE for z in page.zones):
        roles.append(Role.FOOTNOTE)
    if doubt.role in _TEXT and len(doubt.lines) == 1:
        below = any(line.box.top > first.box.bottom for line in lines)
        edge = Role.PAGE_NUMBER if first.text.strip("-– ").isdigit() else Role.RUNNING_HEAD
        roles += [edge] * (not (below and _has_line_above(lines, first)))
    return [role for role in dict.fromkeys(roles) if role is not doubt.role]


def _has_line_above(lines: list[Line], own: Line) -> bool:
    return any(line.box.bottom < own.box.top for line in lines)


def _end_mends(page: Page, doubt: Doubt) -> Iterator[Mend]:
    """Breaking the block where a paragraph may begin, and joining it to a neighbour."""
    lines, block, sure = list(page.lines), doubt.lines, settled(page, doubt.lines)
    roles = [z.role if z.kind is ZoneKind.TEXT else None for z in page.zones for _ in z.lines]

    def may_join(number: int) -> bool:
        if not (0 < number < len(lines) and lines[number].starts_paragraph):
            return False
        return roles[number - 1] in (*PROSE, roles[number]) and (
            roles[number] in (roles[number - 1], *_TEXT) and roles[number - 1] is not Role.VERSE
        )

    breaks = _breaks(lines, block)
    for number in list(breaks)[:_FEW_PLACES]:
        more = any(breaks[other] >= _LIKELY_BREAK for other in breaks if other != number)
        made = partial(with_break, page if more else sure, number, True)
        yield Mend(Action.BREAK, made, span=_whole(lines, number))
    if doubt.role is Role.BODY and block.start + 1 in breaks:
        first, is_top = block[:1], not _has_line_above(lines, lines[block.start])
        for role in (Role.HEADING, *[Role.RUNNING_HEAD] * is_top):
            yield Mend(Action.FIRST_LINE, partial(with_role, sure, first, role), role, lines=first)
    if may_join(block.start):
        yield Mend(Action.JOIN_BEFORE, partial(with_break, sure, block.start, False))
    elif block.start and roles[block.start - 1] is doubt.role and doubt.role in PROSE:
        made = partial(with_break, sure, block.start, True)
        yield Mend(Action.BREAK, made, span=_whole(lines, block.start))
    if may_join(block.stop) and roles[block.stop] is doubt.role:
        yield Mend(Action.JOIN_AFTER, partial(with_break, sure, block.stop, False))


def _breaks(lines: list[Line], block: range) -> dict[int, int]:
    """The lines at which a paragraph may begin, each with a weight, the weightiest first."""
    column, weights = Box.around(lines[key].box for key in block), {}
    for key in block[1:]:
        above, own = lines[key - 1], lines[key].box
        short = above.box.width < FULL * column.width
        indented = column.right - own.right > own.height / 2
        stopped = above.text.rstrip("»”) ").endswith(tuple(".!؟?:"))
        weights[key] = 2 * short + 2 * indented + stopped + (len(block) <= _FEW_PLACES)
    return {key: weights[key] for key in sorted(weights, key=lambda k: -weights[k]) if weights[key]}


def _order_mends(page: Page, doubt: Doubt) -> Iterator[Mend]:
    """Moving the zone that a block begins, unless it stands under the one that is read before.

    To its place on the page, it takes along the zones that follow under it.
    """
    number = zone_numbers(page)[doubt.lines.start]
    main = [key for key, zone in enumerate(page.zones) if zone.role in _TEXT and zone.lines]
    if number not in main or zone_round(page, doubt.lines.start).start != doubt.lines.start:
        return
    boxes, rank = [page.zones[key].box for key in main], main.index(number)
    end = next(
        (n for n in range(rank + 1, len(main)) if not _is_under(*boxes[n - 1 : n + 1])), len(main)
    )
    others = main[:rank] + main[end:]
    column = Box.around(boxes[rank:end])
    spare = column.width // 5  # The boxes of bent columns overlap.
    column = column._replace(left=column.left + spare, right=column.right - spare)
    wanted = place_for([page.zones[key] for key in others], column)
    if wanted != rank:
        before = others[wanted] if wanted < len(others) else main[-1] + 1
        yield Mend(Action.BY_PLACE, partial(_moved, page, main[rank:end], before))
    if wanted != rank or (rank and not _is_under(*boxes[rank - 1 : rank + 1])):
        for place, action in (rank - 1, Action.EARLIER), (rank + 1, Action.LATER):
            if 0 <= place < len(main):
                yield Mend(action, partial(zones.reorder_zone, page, number, main[place]))


def _is_under(above: Box, box: Box) -> bool:
    return above.bottom < box.centre[1] and above.left < box.right and box.left < above.right


def _moved(page: Page, numbers: list[int], before: int) -> Page:
    order = sorted(range(len(page.zones)), key=lambda n: before - 0.5 if n in numbers else n)
    return replace(page, zones=tuple(page.zones[number] for number in order))


def _table_mends(page: Page, doubt: Doubt) -> Iterator[Mend]:
    number = zone_numbers(page)[doubt.lines.start]

    def as_text(role: Role) -> Page:
        text = zones.set_kind(page, number, ZoneKind.TEXT)
        zone = replace(text.zones[number], role=role, role_chosen=True)
        return zones.replace_zone(text, number, zone)

    for role in (Role.BODY, Role.VERSE, Role.FOOTNOTE):
        yield Mend(Action.TO_TEXT, partial(as_text, role), role)


def lines_for_mark(page: Page, label: Box) -> range:
    """The lines that must hold a note's mark: from that of the note before to that of the next."""
    notes = notes_of(page)
    own = [other.box for other in notes.labels].index(label)
    lines = {n: ties.span_of(page, notes.marks[mark].box).line for n, mark in notes.ties.items()}
    roles = [zone.role for zone in page.zones for _ in zone.lines]
    text = [key for key, role in enumerate(roles) if role in _TEXT] or [0]
    first = max((line for note, line in lines.items() if note < own), default=text[0])
    last = min((line for note, line in lines.items() if note > own), default=text[-1])
    return range(min(first, last), max(first, last) + 1)


def _marks_for_note(page: Page, doubt: Doubt) -> Iterator[Mend]:
    """Free marks of the note's number or in its place, and what may be a misread mark there."""
    notes, lines, likely = notes_of(page), list(page.lines), lines_for_mark(page, doubt.box)
    value = next(label.value for label in notes.labels if label.box == doubt.box)
    ranked: list[tuple[int, Mend]] = []
    for key, mark in enumerate(notes.marks):
        span, made = ties.span_of(page, mark.box), partial(ties.tied, page, doubt.box, mark.box)
        if key not in notes.ties.values() and (mark.value == value or span.line in likely):
            rank = 0 if mark.value == value else 3 if mark.bare else 1
            ranked.append((rank, Mend(Action.TIE_MARK, made, span=span)))
    for key in likely:
        for found in _BROKEN_MARK.finditer(lines[key].text):
            span = Span(key, *found.span())
            made = partial(ties.with_mark, page, span, doubt.box)
            ranked.append((2, Mend(Action.TIE_MARK, made, span=span)))
    ranked.sort(key=lambda pair: pair[0])
    yield from (mend for _, mend in ranked[: 2 * _FEW_PLACES])
    assert doubt.span
    block = next(b for b in paragraphs_of(page) if doubt.span.line in b)
    yield Mend(Action.ROLE, partial(with_role, page, block, Role.BODY), Role.BODY, lines=block)


def _notes_for_mark(page: Page, doubt: Doubt) -> Iterator[Mend]:
    """Free notes, notes that have lost their number, and later text that opens with the mark's."""
    notes, lines, homes = notes_of(page), list(page.lines), zone_numbers(page)
    assert doubt.span
    value = next(mark.value for mark in notes.marks if mark.box == doubt.box)
    for key, label in enumerate(notes.labels):
        if key not in notes.ties:
            line, start, _ = ties.span_of(page, label.box)
            made = partial(ties.tied, page, label.box, doubt.box)
            yield Mend(Action.TIE_NOTE, made, span=_whole(lines, line)._replace(start=start))
    labelled = {ties.span_of(page, label.box).line for label in notes.labels}
    for block in paragraphs_of(page):
        role, span = page.zones[homes[block.start]].role, _whole(lines, block.start)
        opening = re.match(r"\W{0,2}(\d{1,3})\b", lines[block.start].text)
        if role is Role.FOOTNOTE and block.start not in labelled and span.end:
            made = partial(ties.with_label, page, block.start, doubt.box)
            yield Mend(Action.TIE_NOTE, made, span=span)
        elif (
            role in _TEXT and block.start > doubt.span.line and opening and int(opening[1]) == value
        ):
            made = partial(with_role, page, block, Role.FOOTNOTE)
            yield Mend(Action.TIE_NOTE, made, Role.FOOTNOTE, span, block)
