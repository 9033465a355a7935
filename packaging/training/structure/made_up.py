"""Makes up pages for the structure network: books, papers, office pages, slides and scraps."""

from dataclasses import replace
from random import Random

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Link, Part
from mirqam.core.page import PageType
from training.structure import blocks, forms, tables
from training.structure.blocks import Heading, Setter
from training.structure.examples import Chain, LabelledPage
from training.structure.furniture import heads_and_feet, margins
from training.structure.misreading import misread
from training.structure.typesetter import CENTRE, LEFT, RIGHT, Column, Style, Texts, Typesetter

Mix = dict[Setter, float]
BOOK: Mix = {
    blocks.paragraph: 60, blocks.lead_in: 6, blocks.dialogue: 3, blocks.quotation: 5,
    blocks.listing: 6, blocks.poem: 8, blocks.divider: 2, blocks.picture: 4, tables.open_table: 1,
    tables.ruled_table: 0.5, forms.short_lines: 2, blocks.entries: 2, blocks.emphasised: 1.5,
    blocks.beside_a_picture: 0.7, blocks.sayings: 1,
}  # fmt: skip
OFFICE: Mix = {
    blocks.paragraph: 30, blocks.lead_in: 7, blocks.listing: 20, tables.open_table: 13,
    tables.ruled_table: 6, forms.form: 5, blocks.picture: 4, forms.short_lines: 5,
    blocks.quotation: 2, forms.side_by_side: 3, forms.fill_in: 3, forms.spread_labels: 2,
    forms.labelled_lines: 2, blocks.entries: 5, blocks.emphasised: 3, blocks.beside_a_picture: 2.5,
    forms.signed: 2, forms.captioned_blanks: 1, blocks.divider: 1, blocks.badged_list: 2,
    blocks.sayings: 1,
}  # fmt: skip
PAPER: Mix = {
    blocks.paragraph: 70, blocks.picture: 5, blocks.listing: 3, blocks.poem: 1.5,
    blocks.lead_in: 2, tables.ruled_table: 1, tables.open_table: 1, blocks.entries: 4,
    blocks.divider: 4, forms.short_lines: 0.7,
}  # fmt: skip


def made_up_page(texts: Texts, rng: Random) -> LabelledPage:
    setter = Typesetter(texts, rng)
    kinds = {_book: 30, _office: 23, _paper: 13, _slide: 8, _scrap: 12, _whole_table: 7}
    kinds |= {_halves: 3, _bare_columns: 16, _scatter: 1, _one_block: 13, _screen: 2}
    kinds |= {_bilingual: 2, _notes_of_a_lesson: 6, _form_over_a_table: 8, _poem_alone: 3}
    kinds |= {_title_page: 3, _few_lines: 6}
    rng.choices(list(kinds), list(kinds.values()))[0](setter)
    if setter.chance(0.8) and setter.page.page_type in (PageType.BOOK, PageType.LETTER):
        setter.page.page_type = PageType.AUTOMATIC
    if not setter.labels:
        return made_up_page(texts, rng)
    return misread(setter)


def _style(setter: Typesetter, book: bool) -> Style:
    grey, paper = setter.between(0, 70), setter.pick(255, 255, setter.between(180, 250))
    indent = setter.between(0.7, 2.2) * setter.chance(0.85 if book else 0.25)
    spaced = setter.chance(0.45 if indent else 0.85)
    return Style(
        letter=setter.between(0.25, 0.44),
        pitch=setter.pick(
            setter.between(1.1, 1.6), setter.between(1.2, 1.7), setter.between(1.4, 2.4)
        ),
        ink=(grey, grey, grey),
        ground=(paper, paper, paper),
        marks=setter.pick(0, 0, 0.01, 0.05, 0.15, 0.6) if book else setter.pick(0, 0.01),
        justified=setter.chance(0.92 if book else 0.55),
        indent=indent,
        space=setter.pick(0.15, 0.3, 0.5, 0.8, 1.4) * setter.between(0.8, 1.2) * spaced,
    )


def _fill(
    setter: Typesetter, column: Column, mix: Mix, headings: list[Heading], often: float
) -> None:
    """Fill a column. Each page favours a few kinds of block, as real ones do."""
    weights = [weight * setter.pick(0.2, 1, 1, 3) for weight in mix.values()]
    while not column.full:
        column.cut_short = False
        if column.y + 5 < column.bottom and setter.chance(often):
            for heading in setter.rng.sample(headings, setter.pick(1, 1, 1, 1, 2)):
                heading(setter, column)
        block = setter.rng.choices(list(mix), weights)[0]
        if block in (blocks.poem, blocks.listing) and setter.chance(0.5):
            blocks.lead_in(setter, column)
        block(setter, column)


def _headings(setter: Typesetter, style: Style, coloured: bool) -> list[Heading]:
    levels = (Heading.random(setter, style, coloured) for _ in range(2))
    return sorted(levels, key=lambda heading: -heading.style.size)


def _columns(
    setter: Typesetter, area: Column, count: int, mix: Mix, headings: list[Heading], often: float
) -> None:
    gutter, ruled = setter.pick(0.7, 0.9, 1.2, 1.6, 2.2, 3), setter.chance(0.3)
    width, right, runs_on, lowest = (area.width + gutter) / count, area.right, False, area.y
    uneven, style = count == 2 and setter.chance(0.2), area.style
    for index in range(count):
        own = width * setter.between(0.6, 1.4) if uneven and not index else width
        left = area.left if index == count - 1 else right - own + gutter
        column = replace(area, left=left, right=right, y=area.y + setter.pick(0, 0, 0.3, 0.7))
        column.style = style
        if index == count - 1 and setter.chance(0.3):
            column.bottom = setter.between(min(area.y + 2, area.bottom), area.bottom)
        if index and not runs_on and setter.chance(0.25):  # An article may be in smaller type.
            column.style = style = replace(style, size=setter.between(0.72, 0.95))
            openings: list[Setter] = [blocks.picture, *headings]
            setter.rng.choice(openings)(setter, column)
        notes = column.bottom - column.y > 12 and setter.chance(0.14)
        column.bottom -= setter.between(3, 6) * notes
        if runs_on:
            blocks.paragraph(setter, column, Link.SAME, begun=True)
        elif setter.chance(0.12):
            blocks.picture(setter, column)
        _fill(setter, column, mix, headings, often)
        runs_on, lowest = column.cut_short, max(lowest, column.y)
        if notes:
            _notes(setter, column, area.bottom)
            lowest = max(lowest, column.y)
        if ruled and index:
            setter.rule_down(right + gutter / 2, area.y, area.bottom)
        right = left - gutter
    area.y = lowest


def _notes(setter: Typesetter, body: Column, bottom: float) -> None:
    ruling = setter.pick("short", "short", "short", "short", "full", "middle", "")
    size = setter.between(0.7, 0.97 if ruling else 0.87)
    size = 1 if ruling and setter.chance(0.1) else size
    style = replace(body.style, size=size, space=setter.pick(0, 0, 0.2), indent=0)
    style = replace(style, pitch=min(style.pitch, setter.between(1.15, 1.7)), marks=style.marks / 3)
    y = body.y + setter.pick(0, 0.2, 0.6, 1.2, 3)
    length = body.width * setter.between(0.15, 0.45)
    if ruling:
        inset = (body.width - length) / 2 * (ruling == "middle")
        left = body.left if ruling == "full" else body.right - inset - length
        setter.rule(left, body.right - inset, y)
    notes = Column(body.left, body.right, y + setter.between(0.3, 1), bottom, style)
    notes.role, notes.chain = Part.FOOTNOTE, Chain.NOTES
    half = (notes.width + setter.between(1, 3)) / 2
    two = notes.width > 20 and setter.chance(0.12)
    for column in (notes.narrowed(0, half), notes.narrowed(half)) if two else (notes,):
        blocks.footnotes(setter, column)
        body.y = max(body.y, column.y)


def _on_paper(setter: Typesetter, framed: float = 0.08) -> None:
    """Give the page its size, with margins round all that is on it."""
    places = [label.item.place for label in setter.labels] or [(0, 0, 1, 1)]
    lefts, tops, rights, bottoms = zip(*places, setter.page.page, strict=True)
    left, top, right, bottom = min(lefts), min(tops), max(rights), max(bottoms)
    if setter.chance(framed):
        setter.frame(left - 1, top - 1, right + 1, bottom + 1)
    most = setter.pick(1.5, 4, 4, 8)
    a, b, c, d = (setter.between(0.3, most) for _ in range(4))
    setter.page.page = left - a, top - b, right + c, bottom + d


def _book(setter: Typesetter) -> None:
    width, style = setter.between(13, 34), _style(setter, book=True)
    height = width * setter.between(1.25, 1.8)
    text, headings = (
        Column(0, width, 0, height, style),
        _headings(setter, style, setter.chance(0.1)),
    )
    setter.page.page, setter.page.page_type = (0, 0, width, height), PageType.BOOK
    notes = setter.chance(0.42)
    text.bottom = height * (
        setter.between(0.25, 0.9) if notes else setter.pick(1, 1, 1, 1, 0.5, 0.2)
    )
    opening = setter.chance(0.15)
    if opening:
        text.y = height * setter.between(0, 0.2)
        for heading in headings[: setter.pick(1, 2)]:
            heading(setter, text)
    kind = setter.pick(*["prose"] * 16, "poem", "poem", "contents", "references", "solid", "drawn")
    if kind == "contents":
        blocks.contents(setter, text)
    elif kind == "solid":
        setter.wrap(setter.phrase(style.fitting(width) * 60), text)
    elif kind == "drawn":  # A stroke of the drawing passes for the rule over footnotes.
        for block in blocks.paragraph, blocks.picture:
            block(setter, text)
        x = setter.between(0, 0.8 * width)
        setter.rule(x, x + setter.between(0.08, 0.2) * width, text.y - 0.4)
        blocks.paragraph(setter, text)
    elif kind == "references":
        blocks.listing(setter, text, count=40)
    elif kind == "poem":
        blocks.poem(setter, text, 40, rhymed=setter.chance(0.8))
    elif not opening and setter.chance(0.65):
        blocks.paragraph(setter, text, begun=True)
    _fill(setter, text, BOOK, headings, setter.pick(0, 0.1, 0.2, 0.4))
    if setter.chance(0.12):
        for side in setter.pick([1], [-1], [1, -1]):
            margins(setter, text, side)
    if notes:
        _notes(setter, text, height)
    text.bottom = height
    heads_and_feet(setter, text, 0, 0.1 if opening else 0.5)
    _on_paper(setter)


def _office(setter: Typesetter) -> None:
    width, style = setter.between(22, 48), _style(setter, book=False)
    height = width * setter.pick(1.4, 1.4, 1.4, 0.7)
    text, headings = (
        Column(0, width, 0, height, style),
        _headings(setter, style, setter.chance(0.6)),
    )
    text.bottom *= setter.pick(1, 1, 1, 0.7, 0.4, 0.2)
    setter.page.page, letter = (0, 0, width, height), setter.chance(0.3)
    if letter:
        setter.page.page_type = PageType.LETTER
        forms.side_by_side(setter, text, head=True)
        forms.short_lines(setter, text)
    if setter.chance(0.5):
        for heading in headings[: setter.pick(1, 1, 2)]:
            heading(setter, text)
    if setter.chance(0.04):
        blocks.contents(setter, text)
    if width > 30 and not letter and setter.chance(0.12):
        _columns(setter, text, 2, OFFICE, headings, 0.25)
    _fill(setter, text, OFFICE, headings, setter.pick(0, 0.1, 0.3, 0.6))
    if letter:
        setter.pick(forms.side_by_side, forms.signed, forms.closing)(setter, text)
        if setter.chance(0.1):
            text.y += setter.between(0, 3)
            _notes(setter, text, text.y + 2)
    elif setter.chance(0.08):
        _notes(setter, text, text.y + 4)
    text.bottom = height
    if not letter:
        heads_and_feet(setter, text, 0, 0.6, stacked=0.3)
    elif setter.page.page_type is PageType.LETTER and setter.chance(0.4):  # A form's code and page.
        setter.page.page_type, align = PageType.AUTOMATIC, setter.pick(LEFT, LEFT, CENTRE, RIGHT)
        foot = replace(text, y=max(text.y + 0.5, height * 0.9), role=Part.RUNNING_HEAD)
        for words in f"AU-{setter.number(2)}-{setter.number(2)}", "الصفحة 1 من 2":
            setter.line(setter.pick(words, words, setter.latin(25)), foot, align)
    _on_paper(setter)


def _paper(setter: Typesetter) -> None:
    """A journal or newspaper: bands of columns, each perhaps under its own heading."""
    count, style = setter.pick(2, 2, 2, 3, 3, 4, 4, 5), _style(setter, book=True)
    width, height = count * setter.between(9, 28), setter.between(12, 120 / count**0.7)
    height *= setter.pick(1, 1, 1, 1, 2) if count > 3 else 1
    headings, area = _headings(setter, style, setter.chance(0.3)), Column(0, width, 0, 0, style)
    setter.page.page_type = setter.pick(*[PageType.AUTOMATIC] * 5, PageType.MAGAZINE)
    if setter.chance(0.25):  # Brief news, under the names of places.
        small = replace(style, weight=setter.between(1.05, 1.4), justified=False)
        headings[1] = Heading(small, RIGHT, setter.pick(0, 0.3), 0, ":", "* ", "", "")
    bands = setter.pick(1, 1, 1, 2, 2, 3)
    if front := width > 34 and setter.chance(0.3):
        area.bottom = 999
        forms.masthead(setter, area)
        bands = setter.pick(1, 1, bands)
    for band in range(bands):
        area.bottom = 999
        if band and setter.chance(0.4):
            setter.rule(0, width, area.y + 0.2)
            area.y += 1
        if band or setter.chance(0.15 if front else 0.6):
            large = replace(headings[0].style, size=setter.between(1.15, 2.3))
            replace(headings[0], style=large, before=setter.between(0.6, 2))(setter, area)
        if setter.chance(0.12):
            setter.pick(blocks.paragraph, blocks.picture, tables.ruled_table)(setter, area)
        area.bottom = area.y + max(height / bands, 6)
        own = max(2, count - setter.pick(0, 0, 0, 1))
        _columns(setter, area, own, PAPER, headings, setter.pick(0, 0.1, 0.2, 0.3, 0.6))
    if setter.chance(0.25):
        under = area.narrowed(0, setter.pick(0, width - width / count))
        _notes(setter, under, area.y + setter.between(2, 7))
        area.y = under.y
    heads_and_feet(setter, area, 0, 0.5)
    _on_paper(setter, framed=0.15)


def _bilingual(setter: Typesetter) -> None:
    """Arabic on the right and its translation on the left, each running from its own margin."""
    half, style = setter.between(13, 24), replace(_style(setter, book=False), justified=False)
    page = Column(0, 2 * half + setter.between(1, 3), 0, setter.between(10, 45), style)
    headings = _headings(setter, style, False)
    mix: Mix = {blocks.listing: 3, blocks.paragraph: 2}
    if setter.chance(0.5):
        replace(headings[0], align=CENTRE)(setter, page)
    _fill(setter, page.narrowed(0, page.width - half), mix, headings[1:] * 2, 0.6)
    count, left = len(setter.labels), page.narrowed(page.width - half)
    _fill(setter, left, mix, [replace(headings[1], ruled="")] * 2, 0.6)
    setter.in_latin(count, left)
    heads_and_feet(setter, page, 0, 0.5)
    _on_paper(setter, framed=0.3)


def _notes_of_a_lesson(setter: Typesetter) -> None:
    """A handout or a slide: many small headings, close together over short ragged text."""
    style = replace(_style(setter, book=False), justified=setter.chance(0.2), indent=0)
    style = replace(style, space=setter.pick(0, 0, 0, 0.3))
    text = Column(0, setter.between(18, 40), 0, setter.between(10, 45), style)
    headings = _headings(setter, style, True)
    tight = replace(
        headings[1].style, size=setter.between(0.95, 1.1), weight=setter.between(1.3, 2.4)
    )
    minor = replace(headings[1], style=tight, align=RIGHT, before=0, after=0, ruled="")
    kinds = blocks.paragraph, blocks.paragraph, blocks.emphasised, blocks.entries, blocks.listing
    setter.page.page = 0, 0, text.width, text.bottom
    while not text.full:
        if not text.y or setter.chance(0.15):
            headings[0](setter, text)
        minor(setter, text)
        own = replace(text, bottom=text.y + setter.between(2, 8))
        setter.rng.choice(kinds)(setter, own)
        text.y = own.y
    heads_and_feet(setter, text, 0, 0.5)
    _on_paper(setter, framed=0.25)


def _slide(setter: Typesetter) -> None:
    width, style = setter.between(16, 40), replace(_style(setter, book=False), justified=False)
    if setter.chance(0.2):
        style = replace(style, ink=(250, 250, 250), ground=setter.colour(0, 120))
    headings, height = _headings(setter, style, True), width * setter.between(0.45, 0.7)
    text = Column(0, width, 0, height * setter.between(0.5, 1), style)
    setter.page.page = 0, 0, width, height
    large = replace(headings[0].style, size=setter.between(1.1, 1.9))
    replace(headings[0], style=large)(setter, text)
    kind = setter.pick("plain", "plain", "picture", "cards", "title", "badges")
    if kind == "cards":
        mix: Mix = {blocks.paragraph: 2, blocks.listing: 1, _centred: 1.5}
        _columns(setter, text, setter.pick(2, 2, 3), mix, headings[1:] * 2, 0.5)
    elif kind == "badges":
        if setter.chance(0.6):
            blocks.paragraph(setter, text)
        blocks.badged_list(setter, text)
    elif kind == "title":
        headings[1](setter, text)
        forms.short_lines(setter, text)
    elif kind == "picture":
        room, top = width * setter.between(0.3, 0.5), text.y
        _fill(setter, text.narrowed(0, room + 1), OFFICE, headings, 0)
        setter.figure((0, top, room, max(height, top + 3)), Kind.PICTURE, text)
    else:
        _fill(setter, text, OFFICE, headings, 0.1)
    text.bottom = height
    if setter.chance(0.5):
        heads_and_feet(setter, text, 0, 0.2)
    _on_paper(setter)


def _centred(setter: Typesetter, column: Column) -> None:
    """A sentence in a box of a slide, whose last line may be as short as a heading."""
    length = column.style.fitting(column.width) * setter.between(1.1, 3.4)
    setter.wrap(setter.words(length), column, align=CENTRE)
    column.y += setter.between(0.8, 3)


def _scrap(setter: Typesetter) -> None:
    """A clipping, a screenshot, a receipt or a drawn zone: a few lines with no furniture."""
    book = setter.chance(0.6)
    style = _style(setter, book)
    text = Column(0, setter.between(9, 34), 0, setter.pick(1, 2, 4, 7, 12, 20), style)
    headings = _headings(setter, style, not book)
    if setter.chance(0.25):
        headings[0](setter, text)
        text.bottom += text.y
    mix = (BOOK if book else OFFICE) | {forms.short_lines: 15, forms.form: 6, blocks.sayings: 10}
    _fill(setter, text, mix, headings, 0.05)
    _on_paper(setter)


def _few_lines(setter: Typesetter) -> None:
    """A note of a few plain lines, each a paragraph. With all in one type, none is a heading."""
    text = Column(0, setter.between(10, 22), 0, 99, _style(setter, book=False))
    shares = [setter.between(0.4, 1) for _ in range(setter.rng.randint(2, 4))]
    for share in sorted(shares, reverse=True) if setter.chance(0.5) else shares:
        setter.line(setter.phrase(text.style.fitting(text.width) * share), text, RIGHT)
    _on_paper(setter)


def _poem_alone(setter: Typesetter) -> None:
    """A few verses with nothing round them, which only their rhyme may tell from two columns."""
    style = replace(_style(setter, book=True), marks=0)
    blocks.poem(setter, Column(0, setter.between(24, 45), 0, 99, style), setter.rng.randint(3, 14))
    _on_paper(setter)


def _title_page(setter: Typesetter) -> None:
    """A thesis's or a report's cover, on which nothing is a running head."""
    width, style = setter.between(22, 36), replace(_style(setter, book=False), justified=False)
    text, (title, _) = Column(0, width, 0, 99, style), _headings(setter, style, True)
    forms.centred_lines(setter, text)
    if setter.chance(0.8):
        text.y = forms.logo(setter, text.narrowed(width / 4, width / 4)) + setter.between(1, 4)
    large = replace(title.style, size=setter.between(1.4, 2.2))
    replace(title, style=large, align=CENTRE, numbered="", after=3)(setter, text)
    for _ in range(setter.rng.randint(1, 3)):
        forms.centred_lines(setter, text)
    _on_paper(setter, framed=0.5)


def _screen(setter: Typesetter) -> None:
    """A phone's screen: a status bar over buttons, or over entries with a line of explanation."""
    width, style = setter.between(14, 26), _style(setter, book=False)
    setter.page.page = 0, 0, width, 2.1 * width
    bar = Column(0.5, width - 0.5, 0.2, 2, replace(style, size=0.85), Part.RUNNING_HEAD)
    for sign, align in (setter.pick("4G", "◆ 80%"), RIGHT), ("10:30", LEFT):
        setter.line(sign, replace(bar), align)
    text = Column(1, width - 1, setter.pick(2.5, 0.6 * width), 2 * width, style)
    align, space = setter.pick(RIGHT, CENTRE), setter.between(0.5, 2)
    if align == CENTRE:
        text.style = replace(style, ground=setter.colour(), ink=(255, 255, 255))
    for _ in range(setter.rng.randint(3, 9)):
        setter.line(setter.phrase(setter.between(5, 25)), text, align)
        if align == RIGHT and setter.chance(0.6):
            note = replace(text, style=replace(style, size=0.85, justified=False, ink=(99, 99, 99)))
            setter.wrap(setter.phrase(setter.between(10, 70)), note)
            text.y = note.y
        text.y += space


def _one_block(setter: Typesetter) -> None:
    """One of the rarer blocks, with little or nothing round it to go by."""
    width = setter.between(18, 36)
    text = Column(0, width, 0, 30, _style(setter, book=False))
    setter.page.page = 0, 0, width, setter.pick(1, 1, 10, 25)
    rare = forms.labelled_lines, forms.form, forms.spread_labels, forms.fill_in, forms.signed
    if setter.chance(0.45):
        forms.side_by_side(setter, text, head=True)
        setter.pick(forms.short_lines, blocks.listing, *[blocks.paragraph] * 2)(setter, text)
        if setter.chance(0.5):
            forms.side_by_side(setter, text)
    else:
        more = forms.labelled_lines, forms.captioned_blanks, tables.open_table, tables.open_table
        setter.pick(*rare, *more)(setter, text)
    if setter.chance(0.5):
        setter.pick(blocks.paragraph, blocks.paragraph, forms.closing)(setter, text)
    _on_paper(setter)


def _form_over_a_table(setter: Typesetter) -> None:
    """A letterhead, and a line or two of labels that stand close over a table and are not of it."""
    width = setter.between(20, 40)
    text = Column(0, width, 0, 40, _style(setter, book=False))
    if setter.chance(0.7):
        forms.side_by_side(setter, text, head=True)
        text.y += setter.between(0, 5)
    for _ in range(setter.pick(1, 1, 2)):
        for share in (0, setter.between(0.4, 0.7))[: setter.pick(1, 2, 2)]:
            link = Link.SAME if share else Link.BLOCK
            setter.put(f"{setter.phrase(9)}:", width * (1 - share), text, link)
        text.y += text.style.step
    text.y -= setter.between(0, 0.9)
    tables.open_table(setter, text)
    if setter.chance(0.6):
        blocks.paragraph(setter, text)
    _on_paper(setter)


def _halves(setter: Typesetter) -> None:
    """Two even columns with no cue to their nature, which only the page type can settle."""
    page_type = setter.pick(PageType.POETRY, PageType.MAGAZINE, PageType.TABLE)
    half, gap, style = setter.between(8, 17), setter.between(1, 3), _style(setter, book=True)
    role = {PageType.POETRY: Part.VERSE, PageType.TABLE: Part.CELL}.get(page_type, Part.BODY)
    column = Column(0, 2 * half + gap, 0, 99, style, role)
    setter.page.page_type, ragged = page_type, setter.pick(0, 0, 0.2, 0.6)
    if setter.chance(0.3):
        _headings(setter, style, False)[0](setter, column)
    places = [(row, side) for row in range(setter.rng.randint(1, 16)) for side in (0, 1)]
    if role is Part.BODY:
        places.sort(key=lambda place: place[1])
    for row, side in places:
        width = half * (1 - setter.between(0, 0.5) * setter.chance(ragged))
        across = Link.PART if side else Link.ROW if role is Part.CELL else Link.BLOCK
        link = Link.BLOCK if (row, side) == (0, 0) else Link.SAME if role is Part.BODY else across
        line = replace(column, y=column.y + row * style.step)
        text = setter.phrase(style.fitting(width))
        setter.put(text, column.right - side * (half + gap), line, link, width)
    _on_paper(setter)


def _bare_columns(setter: Typesetter) -> None:
    """Columns with few cues: they have no indents, may be ragged, and may have gaps."""
    count, width, gap = (
        setter.pick(2, 2, 2, 2, 3, 4),
        setter.between(10, 24),
        setter.between(0.5, setter.pick(1.2, 4)),
    )
    style, rows = replace(_style(setter, book=True), indent=0, space=0), setter.rng.randint(4, 20)
    page = Column(0, count * (width + gap) - gap, 0, 999, style)
    if setter.chance(0.3):
        _headings(setter, style, False)[0](setter, page)
    outward, gaps = setter.chance(0.15), setter.pick(0, 0.02, 0.07, 0.12)
    ragged, short, link = setter.pick(0, 0, 0.2, 0.35, 0.5), setter.between(0.15, 0.35), Link.BLOCK
    # Each column may be one paragraph, with its indent and its short last line.
    indent = setter.between(0.8, 2) * setter.chance(0.55)
    (ragged, gaps), lowest = (0, 0) if indent else (ragged, gaps), page.y
    echoes = ("", "ة", "ن") if indent and setter.chance(0.6) else ("",)  # Rhymes by chance.
    for index in range(count):
        column = page.narrowed(index * (width + gap))
        column.y += setter.pick(0, 0, 0, setter.between(0, 0.7))
        own = max(
            2, round(rows * setter.pick(1, 1, 1, setter.between(0.4, 1))) - setter.pick(0, 0, 1)
        )
        for row in range(own):
            ends = setter.chance(short / (1 + 5 * ragged)) or (
                row == 3 and not ragged and not gaps > 0.05
            )
            ends = row == own - 1 if indent else ends
            share = setter.between(0.25, 0.8) if ends else 1 - setter.between(0, ragged)
            text = setter.words(style.fitting(width * share) + 3)
            text += setter.pick(*echoes)
            stop = "." * (ends and setter.chance(setter.stops))
            right = column.right - width * (1 - share) * (outward and index == count - 1)
            inset = indent * (row == 0)
            setter.put(text + stop, right - inset, column, link, width * share - inset)
            link = Link.BLOCK if ends else Link.SAME
            column.y += style.step
            if setter.chance(gaps) and _gap_with_a_picture(setter, column, width):
                link = Link.BLOCK
        lowest = max(lowest, column.y)
    if setter.chance(0.3):
        under = replace(page.narrowed(0, setter.pick(0, page.width - width)), y=lowest)
        _notes(setter, under, lowest + setter.between(2, 6))
    _on_paper(setter)


def _gap_with_a_picture(setter: Typesetter, column: Column, width: float) -> bool:
    """Leave some lines of a column blank. Gives whether a picture was put there."""
    top, right = column.y + 0.3, column.right - 0.1 * width
    column.y += column.style.step * setter.rng.randint(2, 7)
    if pictured := setter.chance(0.5):
        setter.figure((right - 0.8 * width, top, right, column.y - 0.6), Kind.PICTURE, column)
    return pictured


def _scatter(setter: Typesetter) -> None:
    """The labels of a diagram or a poster, which are read from the top."""
    width, style = setter.between(15, 40), _style(setter, book=False)
    setter.page.page = 0, 0, width, width
    for y in sorted(setter.between(0, width) for _ in range(setter.pick(1, 2, 3, 8, 20, 40))):
        own = replace(style, size=setter.between(0.7, 1.2))
        text = setter.phrase(setter.between(3, 18))
        setter.put(text, setter.between(own.width_of(text), width), Column(0, width, y, y, own))
    _on_paper(setter)


def _whole_table(setter: Typesetter) -> None:
    """A financial statement, or a zone drawn round a table."""
    width, style = setter.between(20, 80), _style(setter, book=False)
    text, drawn = Column(0, width, 0, 50, style), setter.chance(0.35)
    setter.page.page_type = PageType.TABLE if drawn else PageType.AUTOMATIC
    if not drawn:
        for heading in _headings(setter, style, setter.chance(0.3))[: setter.pick(0, 1, 2, 2)]:
            heading(setter, text)
    tables.open_table(setter, text, setter.rng.randint(2, 30))
    if not drawn:
        text.bottom = text.y + 4
        endings: list[Setter] = [blocks.paragraph, forms.side_by_side, forms.short_lines]
        setter.rng.choice(endings)(setter, text)
        heads_and_feet(setter, text, 0, 0.7, stacked=0.5)
    _on_paper(setter)
