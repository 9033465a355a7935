"""Sets the continuous book, in plain named styles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mirqam.core.assembly.flow.blocks import EMPTY, ItemList, Paragraph, Table, Verse
from mirqam.core.export import flow
from mirqam.core.export.typeset.model import (
    A4,
    CELL,
    CONTENTS,
    ENTRIES,
    HEADINGS,
    ITEM,
    MARGIN,
    STYLES,
    Block,
    Grid,
    Lists,
    Look,
    Rule,
    Section,
    Side,
    Slot,
    Tab,
    Text,
    Typescript,
    space,
    style_of,
)
from mirqam.core.geometry import Box
from mirqam.core.page import Role

USUAL_PAGE = Section(A4, Box(0, 0, *A4).grown(-MARGIN), [])
_LIST_STEP, _LIST_MARGIN = 480, 400
_VERSE_GAP = 0.05  # Of the text's width.
_PADDING = 100


def set_book(blocks: Sequence[flow.Block], page: Section, contents: str) -> Typescript:
    """Set a book on the paper of `page`. `contents` is its table of contents' title, if any."""
    width, lists = page.area.width, Lists()
    body: list[Block] = []
    for block in blocks:
        if isinstance(block, Table | Verse):
            if body and isinstance(body[-1], Grid):  # Word would join two tables that touch.
                body.append(space(2 * _PADDING))
            body.append(_table(block, width) if isinstance(block, Table) else _verse(block, width))
        elif isinstance(block, ItemList):
            body += _items(block, 0, lists)
        elif isinstance(block, flow.Figure):
            scale = min(width, page.area.height / 1.1 / block.height)
            picture = block, round(block.width * scale), round(block.height * scale)
            body.append(replace(set_paragraph(replace(EMPTY, centred=True)), picture=picture))
        else:
            body.append(set_paragraph(block))
    for above, text in pairwise(body):
        if isinstance(above, Grid) and above.is_data and isinstance(text, Text):
            text.look = text.look._replace(before=max(text.look.before, 2 * _PADDING))
    if not body or isinstance(body[-1], Grid):
        body.append(set_paragraph(EMPTY))
    sections, styles = [replace(page, blocks=body)], dict(STYLES)
    if contents:
        styles[CONTENTS] = STYLES[HEADINGS[0]]
        for depth, name in enumerate(ENTRIES):
            styles[name] = Look(14, after=60, start=depth * _LIST_STEP)
        title = Text(replace(EMPTY, text=contents), CONTENTS, styles[CONTENTS])
        sections.insert(0, replace(page, blocks=[title, *_entries(body, styles, width), space()]))
    return Typescript(sections, styles, lists.levels)


def set_paragraph(paragraph: Paragraph, style: str = "") -> Text:
    style = style or style_of(paragraph)
    is_at_end = paragraph.at_right and not paragraph.right_to_left
    side = Side.CENTRE if paragraph.centred else Side.END if is_at_end else Side.START
    return Text(paragraph, style, STYLES[style]._replace(side=side))


def _entries(body: Sequence[Block], styles: dict[str, Look], width: int) -> Iterator[Text]:
    """An entry for each heading, which is given the bookmark that the entry points to."""
    for number, block in enumerate(body):
        if isinstance(block, Text) and flow.is_listed(heading := block.paragraph):
            block.bookmark, name = f"_Toc{number:09}", ENTRIES[heading.level - 1]
            entry = replace(EMPTY, text=heading.plain_text, right_to_left=heading.right_to_left)
            look = styles[name]._replace(tabs=(Tab(width, Side.END, dotted=True),))
            yield Text(entry, name, look, link=block.bookmark)


def _items(items: ItemList, depth: int, lists: Lists) -> Iterator[Text]:
    for marker, paragraph, sublists in items.items:
        hang = _LIST_STEP + len(marker.parents) * _LIST_STEP // 2
        start = _LIST_MARGIN + _LIST_STEP * (len(marker.parents) or depth) + hang
        look = STYLES[ITEM]._replace(start=start, first=-hang)
        yield Text(paragraph, ITEM, look, lists.add(marker, depth, look))
        for inner in sublists:
            yield from _items(inner, (len(marker.parents) or depth) + 1, lists)


def _table(table: Table, width: int) -> Grid:
    rows = [
        [
            cell
            and Slot(
                [set_paragraph(cell.paragraph, CELL)],
                cell.place.row_span,
                cell.place.column_span,
                (Rule(),) * 4,
            )
            for cell in row
        ]
        for row in table.rows
    ]
    widths = [round(share * width) for share in table.widths]
    return Grid(rows, widths, table.right_to_left, head=table.head, is_data=True, padding=_PADDING)


def _verse(verse: Verse, width: int) -> Grid:
    """A grid with no rules, whose middle column is the gap between the halves."""
    rows: list[list[Slot | None]] = []
    for row in verse.rows:
        first, *second = (Slot([set_paragraph(part)]) for part in row)
        blank = Slot([set_paragraph(replace(EMPTY, role=Role.VERSE))])
        rows.append([first, blank, *second] if second else [replace(first, columns=3), None, None])
    half, gap = (round(share * width) for share in (verse.half_width, _VERSE_GAP))
    side = (width - 2 * half - gap) // 2
    return Grid(rows, [half, gap, half], indents=(side, side))
