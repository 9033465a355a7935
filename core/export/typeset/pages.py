"""Sets each page as it is printed, on a page of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from mirqam.core.assembly.flow.blocks import EMPTY, Paragraph, Picture, Table
from mirqam.core.assembly.flow.headings import printed_pages
from mirqam.core.assembly.flow.lists import with_items
from mirqam.core.assembly.flow.page import Passage, Printed, printed_parts
from mirqam.core.export import flow
from mirqam.core.export.flow import Figure
from mirqam.core.export.options import ExportNotes, Options
from mirqam.core.export.typeset.book import set_paragraph
from mirqam.core.export.typeset.model import (
    MARGIN,
    SPACE,
    STYLES,
    TWIPS,
    Block,
    Float,
    Lists,
    Look,
    Section,
    Shade,
    Typescript,
    space,
    texts_in,
)
from mirqam.core.export.typeset.paragraphs import LEADING, Setter, imprint_of
from mirqam.core.export.typeset.parts import (
    Part,
    RuledTable,
    arranged,
    item_depths,
    ruled,
    text_parts,
    with_tables_upright,
)
from mirqam.core.export.typeset.scans import Ground, Scale, scale_of
from mirqam.core.export.typeset.stack import Stack
from mirqam.core.geometry import Box, Span, shared_width
from mirqam.core.page import Page, Role
from mirqam.core.sheet import Sheet

_FURNITURE = Role.RUNNING_HEAD, Role.PAGE_NUMBER
_EDGE = 12 * TWIPS  # Nothing is set nearer to the paper's foot.
_RESERVE = 20 * TWIPS  # Below the last line, in case a paragraph takes one more.
_TRIES = 4
_SHARED = ("size", "bold", "colour", "side", "pitch", "stretch", "before", "first")


@dataclass
class _Page:
    """All that is needed of a sheet, so that its scan need not be kept."""

    scale: Scale
    drawn: list[Part]  # Its tables and pictures, in order.
    rules: list[Part]
    shades: dict[Box, Shade | None]  # Behind lines, by their boxes.


def set_pages(sheets: Iterable[Sheet], options: Options, notes: ExportNotes) -> Typescript:
    pages: list[_Page] = []

    def read() -> Iterator[Page]:
        for sheet in sheets:
            page, turned = with_tables_upright(sheet.page)
            pages.append(_measured(replace(sheet, page=page), turned, options, notes))
            yield page

    printed = with_items(printed_pages(read(), flow.choices_of(options)), (Role.BODY, Role.HEADING))
    passages = (part for page in printed for part in page if isinstance(part, Passage))
    depths = item_depths(passage for passage in passages if passage.role not in _FURNITURE)
    parts = [list(_parts(own, page, depths)) for own, page in zip(printed, pages, strict=True)]
    setter = Setter(
        (paragraph, page.scale)
        for own, page in zip(parts, pages, strict=True)
        for paragraph in _paragraphs(own)
    )
    lists = Lists()
    sections = [_section(own, page, setter, lists) for own, page in zip(parts, pages, strict=True)]
    return Typescript(sections, _styles(sections), lists.levels, setter.face)


def _measured(sheet: Sheet, turned: list[Box], options: Options, notes: ExportNotes) -> _Page:
    """Measure all that a page needs of its scan. `turned` is where its sideways tables lay."""
    scale, pixels = scale_of(sheet), flow.page_image(sheet)
    ground = None if pixels is None else Ground(pixels, scale)
    figures = flow.figures_of(sheet, notes, pixels, under_text=True)
    page = _Page(scale, [], [], {})
    zones = tuple(zone for zone in sheet.page.zones if not zone.lines or zone.cells)
    for part in printed_parts(replace(sheet.page, zones=zones), flow.choices_of(options)):
        if isinstance(part, Table):
            middle = Box.around(cell.place.box for cell in part.cells).centre
            is_turned = any(box.contains(*middle) for box in turned)
            page.drawn.append(ruled(part, None if is_turned else ground))
        elif isinstance(part, Picture):
            page.drawn.append(Part(part.box, figures[part.box]))
    if ground:
        boxes, taken = [line.box for line in sheet.page.lines], [*turned, *(z.box for z in zones)]
        for box in (box for box in boxes if not any(box.clipped(own).area for own in taken)):
            page.shades[box] = _shade_round(box, ground)
        text = Box.around(boxes or [Box(0, 0, 0, 0)])
        taken = [*(own.grown(round(6 * TWIPS / scale.across)) for own in taken), *boxes]
        for box, rule in ground.lone_rules():
            is_free = not any(box.clipped(own).area for own in taken)
            if is_free and text.top < box.top < text.bottom:
                page.rules.append(Part(box, rule))
                taken.append(box.grown(round(3 * TWIPS / scale.across)))
    return page


def _shade_round(box: Box, ground: Ground) -> Shade | None:
    """The band that a line stands on. A marker's stroke is none, as it ends with the words."""
    sides = (box.left - box.height, box.left), (box.right, box.right + box.height)
    beside = (ground.shade(box._replace(left=low, right=high)) for low, high in sides)
    return shade if (shade := ground.shade(box)) and any(beside) else None


def _parts(printed: Sequence[Printed], page: _Page, depths: dict[int, int]) -> Iterator[Part]:
    drawn = iter(page.drawn)
    for one in printed:
        if not isinstance(one, Passage):
            yield next(drawn)
            continue
        for part in text_parts(one, depths):
            lines = part.content.lines if isinstance(part.content, Paragraph) else ()
            shades = [page.shades.get(imprint_of(line).box) for line in lines]
            yield replace(part, shade=shades[0] if all(shades) else None)


def _paragraphs(parts: Iterable[Part]) -> Iterator[Paragraph]:
    for part in parts:
        if isinstance(part.content, RuledTable):
            yield from (cell.paragraph for cell in part.content.table.cells if cell.paragraph.lines)
        elif isinstance(part.content, Paragraph) and part.content.lines:
            yield part.content


def _role(part: Part) -> Role | None:
    return part.content.role if isinstance(part.content, Paragraph) else None


def _section(parts: list[Part], page: _Page, setter: Setter, lists: Lists) -> Section:
    """Set a page. If it would overflow, all that is on it moves a little closer together."""
    scale, (head, body, foot, floating) = page.scale, _sorted_out(parts, page.scale)
    column = _column(body or [*head, *foot], scale)
    body = _with_drawings(body, floating, page.rules, column, scale, (head, foot))
    bands = [arranged(own, floating) for own in (head, body, foot)]
    paper, setter.is_pinned = scale.paper, bool(floating)
    for _ in range(_TRIES):
        setter.leading = LEADING
        header, text, footer = (Stack(setter, scale, column, n == 1) for n in range(3))
        header.add_all(bands[0])
        header.close()
        text.add_all(bands[1], header.bottom, max(header.bottom, paper[1] // 5))
        text.close()
        footer.add_all(bands[2])
        footer.close()
        needed = text.bottom + _RESERVE + footer.bottom - footer.top
        if needed <= paper[1] - _EDGE:
            break
        scale = scale._replace(down=scale.down * (paper[1] - _EDGE) / needed * 0.995)
    top, floor = text.top if body else max(header.bottom, MARGIN), text.bottom + _RESERVE
    rise = min(max(footer.top, floor), paper[1] - _EDGE - footer.bottom + footer.top)
    bottom = rise if foot else min(max(floor, paper[1] - min(top, MARGIN)), paper[1] - _EDGE)
    section = Section(
        paper, Box(column[0], top, column[1], bottom), text.blocks or [set_paragraph(EMPTY)]
    )
    section.header, section.footer = header.blocks, footer.blocks
    section.edges = header.top, (paper[1] - rise - footer.bottom + footer.top) * bool(foot)
    for own, marker, depth in text.items:
        own.item = lists.add(marker, depth, own.look)
    _anchor(section.blocks, [_float(part, setter, scale) for part in floating])
    numbers = [one.text for one in _paragraphs([*head, *foot]) if one.role is Role.PAGE_NUMBER]
    if len(numbers) == 1 and (found := re.fullmatch(r"\D*([1-9][0-9]{0,3})\D*", numbers[0])):
        section.number = int(found[1])
    return section


def _sorted_out(parts: list[Part], scale: Scale) -> tuple[list[Part], ...]:
    """The text of the header, the body and the footer, and what is to stand at a fixed place."""

    def floats(part: Part) -> bool:
        imprint = part.content.imprint if isinstance(part.content, Paragraph) else None
        return _role(part) is Role.MARGIN or bool(imprint and imprint.quarter_turns)

    main = [p for p in parts if not floats(p) and _role(p) not in _FURNITURE]
    middle = round((scale.paper[1] / 2 - scale.top) / scale.down)
    boxes = [part.box for part in main if not isinstance(part.content, Figure)]
    area = Box.around(boxes or [Box(0, middle, 0, middle)])
    found: tuple[list[Part], ...] = [], [], [], []
    for part in parts:
        is_furniture = _role(part) in _FURNITURE and not floats(part)
        if is_furniture and part.box.bottom <= min(area.top, middle):
            found[0].append(part)
        elif is_furniture and part.box.top >= max(area.bottom, middle):
            found[2].append(part)
        else:
            is_aside = _role(part) in _FURNITURE and shared_width(part.box, area) < 0
            found[3 if (floats(part) or is_aside) and not part.item else 1].append(part)
    return found


def _column(parts: Sequence[Part], scale: Scale) -> Span:
    """The left and right of the text. A side that no long paragraph shows is like the other."""
    width = scale.paper[0]
    texts = [part for part in parts if not isinstance(part.content, Figure)]
    if not texts:
        return MARGIN, width - MARGIN
    area = scale.box(Box.around(part.box for part in texts))
    margins = area.left, width - area.right
    long = [p for p in texts if not isinstance(p.content, Paragraph) or len(p.content.lines) > 1]
    if long:
        own = scale.box(Box.around(part.outline for part in long))
        # A number that hangs a little into the margin does not move it.
        inner = zip((own.left, width - own.right), margins, strict=True)
        left, right = (one if one - other < 24 * TWIPS else other for one, other in inner)
    else:
        left = right = min(margins)
    usual = min(left, right, 2 * MARGIN)
    left, right = (max(own if own < width / 4 else usual, 0) for own in (left, right))
    return left, width - right


def _with_drawings(
    body: list[Part],
    floating: list[Part],
    rules: list[Part],
    column: Span,
    scale: Scale,
    furniture: tuple[list[Part], list[Part]],
) -> list[Part]:
    """The body with its rules, and without the pictures that cannot stand in a paragraph."""
    top = max((part.box.bottom for part in furniture[0]), default=-scale.paper[1])
    bottom = min((part.box.top for part in furniture[1]), default=2**30)

    def fits(part: Part) -> bool:
        box = scale.box(part.box)
        is_inside = column[0] - _EDGE < box.left and box.right < column[1] + _EDGE
        is_clear = not any(part.box.clipped(p.box).area for p in body if p is not part)
        is_between = top < part.box.top and part.box.bottom < bottom
        return is_inside and is_clear and is_between and box.bottom < scale.paper[1] - 3 * _EDGE

    loose = [part for part in body if isinstance(part.content, Figure) and not fits(part)]
    floating += loose
    body = [part for part in body if part not in loose]
    for rule in rules:
        is_between = top < rule.box.top < bottom
        if is_between and not any(rule.box.clipped(part.box).area for part in body):
            under = (p.box.top > rule.box.top and shared_width(p.box, rule.box) > 0 for p in body)
            body.insert([*under, True].index(True), rule)
    return body


def _float(part: Part, setter: Setter, scale: Scale) -> Float | None:
    if isinstance(part.content, Figure):
        return Float(scale.box(part.box), part.content)
    if not isinstance(part.content, Paragraph):
        return None
    turns = part.content.imprint.quarter_turns if part.content.imprint else 0
    box = scale.box(part.outline).grown(3 * TWIPS)
    stack = Stack(setter, scale, (box.left, box.right))
    stack.add_all([part])
    for text, marker, _ in stack.items:  # Its number stays text, as it is out of its list's order.
        text.paragraph = text.paragraph.after(f"{marker.text}\t")
    box = box if turns else box._replace(top=stack.top, bottom=stack.bottom)
    return Float(box, list(texts_in(stack.blocks)), turns)


def _anchor(blocks: list[Block], floats: Sequence[Float | None]) -> None:
    """Anchor pictures before the page's text, and loose text after it."""
    for place, kind in ((len(blocks), list), (0, Figure)):
        if own := [one for one in floats if one and isinstance(one.content, kind)]:
            blocks.insert(place, replace(space(), floats=own))


def _styles(sections: Sequence[Section]) -> dict[str, Look]:
    """Each named style takes what most of its text has, so that paragraphs add little to it."""
    votes: dict[tuple[str, str], Counter[Any]] = defaultdict(Counter)
    for section in sections:
        for text in texts_in(chain(section.header, section.blocks, section.footer)):
            for name in _SHARED if text.style != SPACE and text.paragraph.text else ():
                weight = 1 if name in ("before", "first") else len(text.paragraph.text)
                value = 0 if name == "first" and text.look.first < 0 else getattr(text.look, name)
                votes[text.style, name][value] += weight
    styles = {name: look._replace(after=0) for name, look in STYLES.items()}
    for (style, name), counts in votes.items():
        styles[style] = styles[style]._replace(**{name: counts.most_common(1)[0][0]})
    return styles
