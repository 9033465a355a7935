"""The blocks of books, for made-up pages. Each moves its column down."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Link, Part
from training.structure.examples import Chain
from training.structure.typesetter import CENTRE, LEFT, RIGHT, Column, Style, Typesetter

Setter = Callable[[Typesetter, Column], None]
TITLES = (
    "الباب الأول", "الفصل الثاني", "فصل", "المبحث الثالث", "المادة 12", "المادة (5)", "مقدمة",
    "الفرع الأول", "القسم الثاني",
)  # fmt: skip
CAPTIONS = "شكل (3): ", "الشكل 2- ", "صورة ", "شكل رقم 1 ", "", ""


def paragraph(
    setter: Typesetter, column: Column, link: Link = Link.BLOCK, begun: bool = False
) -> None:
    lines = setter.pick(0.3, 0.6, 1, 1.5, 2, 2, 3, 3, 4, 5, 7, 11) * setter.between(0.7, 1.3)
    text = setter.sentence(lines * column.style.fitting(column.width))
    if not begun and setter.chance(0.1):
        text = setter.pick(f"{setter.markers()[2]} ", f"{setter.phrase(14)}: ") + text
    count = len(setter.labels)
    setter.wrap(text, column, link, first=0 if begun else column.style.indent)
    if setter.chance(0.08):
        setter.run_in(count, setter.between(1.2, 2))
    column.y += column.style.space


def entries(setter: Typesetter, column: Column) -> None:
    """Articles of a law, questions or definitions: each opens with a few bold or coloured words."""
    first, weight = setter.rng.randint(1, 150), setter.pick(1, 1.4, 1.6, 2)
    opening = setter.pick("المادة {} : ", "مادة ({}): ", "{}- ", "س{}: ", "", "")
    ink, ruled = setter.pick(None, setter.colour()), setter.chance(0.12)
    for number in range(first, first + setter.rng.randint(2, 9)):
        length = column.style.fitting(column.width) * setter.pick(0.5, 0.8, 1.3, 2, 4)
        text = opening.format(number) + f"{setter.phrase(16)}: " * (len(opening) < 5)
        count, text = len(setter.labels), text + setter.sentence(length * setter.between(0.7, 1.2))
        setter.wrap(text, column, first=column.style.indent)
        setter.run_in(count, weight, ink)
        if ruled:
            setter.rule(column.left, column.right, column.y)
        column.y += column.style.space + 0.4 * ruled
        if column.full:
            break


def emphasised(setter: Typesetter, column: Column) -> None:
    """A whole sentence that is bold, coloured, boxed or centred, and yet is no heading."""
    style = replace(column.style, weight=setter.pick(1, 1.3, 1.5), justified=False)
    own = replace(column, style=replace(style, ink=setter.pick(style.ink, setter.colour())))
    text = setter.pick("و", "هذا و", "هو ", "") + setter.words(setter.between(45, 170))
    stop, align = setter.pick(".", ".", "،", ""), setter.pick(RIGHT, RIGHT, CENTRE)
    if setter.chance(0.15):  # A grammar's examples.
        text, align = setter.latin(setter.between(25, 70)).lower().replace(" ", " - "), CENTRE
    setter.wrap(text + stop, own, first=style.indent * (align == RIGHT), align=align)
    if setter.chance(0.25):
        setter.frame(own.left - 0.3, column.y - 0.3, own.right + 0.3, own.y)
    column.y = own.y + style.space + setter.pick(0, 0.5)


def beside_a_picture(setter: Typesetter, column: Column) -> None:
    """Text that is set round a picture, and widens again under it."""
    if column.width < 18:
        return paragraph(setter, column)
    room, top = column.width * setter.between(0.25, 0.5), column.y
    on_left, bottom = setter.chance(0.7), top + setter.between(4, 11)
    left = column.left if on_left else column.right - room
    if not on_left:
        setter.figure((left + 0.7, top, left + room, bottom), Kind.PICTURE, column)
    own = replace(column.narrowed(room * (not on_left), room * on_left), bottom=bottom + 1)
    while not own.full:
        paragraph(setter, own)
    column.y = own.y
    if own.cut_short:
        column.y -= column.style.space
        paragraph(setter, column, Link.SAME, begun=True)
    if on_left:
        setter.figure((left, top, left + room - 0.7, bottom), Kind.PICTURE, column)


def lead_in(setter: Typesetter, column: Column) -> None:
    """A short paragraph that announces a list, a quotation or a poem."""
    text = setter.pick("وقال ", "قال ", "", "", "ومن ") + setter.phrase(setter.pick(6, 15, 30, 60))
    count = len(setter.labels)
    setter.wrap(text + ":" * setter.chance(0.9), column, first=column.style.indent)
    if len(text) > 40 and setter.chance(0.2):
        setter.recolour(count)
    column.y += column.style.space * setter.pick(0, 1, 1)


def dialogue(setter: Typesetter, column: Column) -> None:
    names = setter.pick(["- "], ["- "], [""], [f"{setter.phrase(8)}: " for _ in range(2)])
    hang = setter.pick(0, 0, 0, 3)
    for turn in range(setter.rng.randint(2, 10)):
        if not column.full:
            length = column.style.fitting(column.width) * setter.pick(0.2, 0.4, 0.7, 1.4, 2.5)
            text = names[turn % len(names)] + setter.sentence(length * setter.between(0.6, 1.2))
            setter.wrap(text, column, first=0 if hang else column.style.indent, rest=hang)
            column.y += column.style.space


def quotation(setter: Typesetter, column: Column) -> None:
    """Indented prose, a verse of the Quran, a box or a passage in Latin script."""
    inset = min(setter.pick(0, 0, 1.5, 3), column.width / 6)
    own = column.narrowed(inset, inset * setter.pick(0, 1))
    length = column.style.fitting(own.width) * setter.between(0.6, 4)
    text, align = setter.sentence(length), setter.pick(RIGHT, RIGHT, RIGHT, CENTRE)
    if setter.chance(0.15):
        text, align = setter.latin(length) + ".", LEFT
    elif setter.chance(0.4):
        own.style = replace(own.style, marks=0.7, weight=setter.between(1, 1.4))
        text = f"﴿{text}﴾" + setter.pick(".", " [البقرة: 12].", "(1).", "")
    else:
        own.style = replace(own.style, size=own.style.size * setter.between(0.85, 1.05))
        own.style = replace(own.style, ink=setter.pick(own.style.ink, setter.colour()))
    setter.wrap(text, own, first=own.style.indent * setter.pick(0, 1), align=align)
    if setter.chance(0.15):
        setter.frame(own.left - 0.4, column.y - 0.3, own.right + 0.4, own.y)
        own.y += 0.7
    column.y = own.y + column.style.space


def listing(setter: Typesetter, column: Column, depth: int = 0, count: int = 0) -> None:
    markers = setter.markers(setter.pick(1, 1, 1, 4, 11, 37))
    inset, gap = setter.pick(0, 0, 0.7, 1.5, 2.5), setter.pick(0.3, 0.3, 0.5, 0.8, 1.2, 1.8)
    own = column.narrowed(min(inset, column.width / 8))
    own.style = replace(own.style, justified=own.style.justified and setter.chance(0.8))
    hang = min(own.style.width_of(markers[3]) + gap, own.width / 4)
    rest = setter.pick(hang, hang, hang, 0, -inset)
    space = setter.pick(0, column.style.space, column.style.space, 0.3)
    lengths = setter.pick((0.15, 0.3, 0.5), (0.3, 0.7, 1.3), (0.6, 1.4, 2, 3), (1.5, 3, 5), (2.8,))
    stop, apart = setter.pick(".", ".", ".", "", "", "؛", "،", "؟"), setter.chance(0.6)
    foreign = setter.pick(0, 0, 0, 0.1, 0.6)
    unseen = (len(markers[0]) == 1) * setter.pick(
        0, 0, 0.35, 0.9
    )  # Small bullets are often missed.
    if cited := setter.chance(0.12 + 0.3 * bool(count)):  # A bibliography.
        lengths, rest = (0.7, 0.8, 0.8, 1.3), setter.pick(rest, 0)
    for marker in markers[: count or setter.pick(2, 3, 4, 5, 7, 12, 20)]:
        if own.full:
            break
        length = setter.pick(*lengths) * setter.between(0.7, 1.3) * own.style.fitting(own.width)
        text = setter.words(length) + setter.pick(stop, stop, stop, stop, ":", "")
        text = f"{setter.phrase(14)}: {text}" if setter.chance(0.12) else text
        text = f"{text} {setter.latin(length / 2)}" if setter.chance(foreign) else text
        text = text.rstrip(".:") + f"، {setter.number(4)}{stop}" if cited else text
        if setter.chance(unseen):
            setter.wrap(text, own, first=hang, rest=rest)
        elif gap > 0.4 and apart:
            setter.put(marker, own.right, own)
            setter.wrap(text, own, Link.SAME, first=hang, rest=rest)
        else:
            setter.wrap(f"{marker} {text}", own, rest=rest)
        own.y += space
        if depth < 2 and own.width > 14 and not own.full and setter.chance(0.08):
            listing(setter, inner := own.narrowed(hang + 0.5), depth + 1)
            own.y = inner.y
    column.y = own.y + max(column.style.space - space, 0)


def badged_list(setter: Typesetter, column: Column) -> None:
    """Items whose numbers stand in shapes beside their middles, perhaps round a diagram's hub."""
    hub = setter.chance(0.5) * setter.between(3, 6) * (column.width > 22)
    bend, top = setter.pick(0, setter.between(0, 2)), column.y
    text = replace(column.narrowed(hub + 3), style=replace(column.style, justified=False))
    count, align = setter.rng.randint(3, 6), setter.pick(RIGHT, RIGHT, CENTRE)
    aside = replace(column, chain=Chain.UNKNOWN)
    for index in range(count):
        inset, lines = bend * (0 < index < count - 1), setter.between(0.5, 2.8)
        own = text.narrowed(min(inset, text.width / 4))
        if seen := setter.chance(0.9):
            badge = replace(column, y=own.y + int(lines) * own.style.step / 2)
            setter.put(str(index + 1), own.right + setter.between(1.3, 2.6), badge)
        words = setter.sentence(own.style.fitting(own.width) * lines)
        setter.wrap(words, replace(own, bottom=999), Link.SAME if seen else Link.BLOCK, align=align)
        text.y = setter.labels[-1].item.place[3] + setter.between(0.4, 1.8)
    if hub:
        name = replace(aside, y=(top + text.y) / 2, style=replace(column.style, size=1.2))
        setter.put(setter.phrase(hub * 2), column.right - 0.5, name)
        if setter.chance(0.7):
            setter.figure((text.right - 0.5, top, column.right, text.y - 0.3), Kind.PICTURE, aside)
    column.y = text.y


@dataclass(frozen=True)
class Heading:
    """How the headings of one level are set."""

    style: Style
    align: float
    before: float
    after: float
    ending: str
    numbered: str
    ruled: str
    latin: str  # Where its translation stands, if it has one.

    @classmethod
    def random(cls, setter: Typesetter, body: Style, coloured: bool) -> "Heading":
        size, weight = (
            setter.pick(0.95, 1, 1, 1, 1.05, 1.1, 1.15, 1.25, 1.4, 1.9),
            setter.pick(1, 1.1, 1.15, 1.2, 1.3, 1.3, 1.5, 1.7, 2.1),
        )
        ink = setter.colour() if coloured and setter.chance(0.7) else body.ink
        align = (
            setter.pick(RIGHT, RIGHT, CENTRE) if coloured else setter.pick(RIGHT, CENTRE, CENTRE)
        )
        ruled = setter.pick(*[""] * 8, "underline", "underline", "rule", "frame", "band", "ornate")
        if size < 1.1 and align == RIGHT and ink == body.ink and not ruled:
            weight = max(weight, setter.between(1.15, 1.6))
        style = replace(body, size=size * body.size, weight=weight, ink=ink, justified=False)
        style = replace(style, letter=body.letter * setter.between(0.9, 1.3))
        style = replace(style, pitch=min(body.pitch, setter.between(1.15, 1.8)))
        style = replace(style, underlined=ruled == "underline")
        if ruled == "band":
            style = replace(style, ground=setter.colour(), ink=(255, 255, 255))
        before, after = setter.pick(0, 0.3, 0.6, 1, 1.6, 3), setter.pick(0, 0.2, 0.5, 1, 1.8)
        if weight > 1.25 and setter.chance(0.25):
            before = after = 0
        ending = setter.pick("", "", ":") if align == RIGHT else ""
        numbered = setter.pick(
            "",
            "",
            "",
            "",
            "",
            "title",
            "title",
            "3/1/2. ",
            "أ- ",
            "1- ",
            "2.1 ",
            "أولا: ",
            "3. ",
            "• ",
            "1-7- ",
        )
        latin = setter.pick(*[""] * 6, "beside", "beside", "under") if coloured else ""
        return cls(style, align, before, after, ending, numbered, ruled, latin)

    def __call__(self, setter: Typesetter, column: Column) -> None:
        own = replace(column, style=self.style, role=Part.HEADING, y=column.y + self.before)
        own.bottom, text = own.y + 6 * self.style.step, setter.rng.choice(setter.texts.headings)
        if self.numbered == "title":
            text = setter.pick(*TITLES) + setter.pick("", "", f": {text}", f" {text}")
        else:
            text = self.numbered + setter.pick(text, text, text, setter.phrase(70))
        text = setter.pick(*[text] * 9, f"({text})", f"[{text}]", f"- {text} -", f"٥ {text} ٥")
        indent = column.style.indent * setter.pick(0, 0, 1) * (self.align == RIGHT)
        if self.numbered == "title" and setter.chance(0.5):  # Its subject follows, set alike.
            title = setter.pick(*TITLES, "7", f"{setter.phrase(9)} الثاني")
            setter.wrap(title, own, first=indent, align=self.align)
            own.y += setter.pick(0, 0, self.after)
            text = setter.pick(*["{}"] * 4, "({})").format(setter.rng.choice(setter.texts.headings))
        elif setter.chance(0.25) or self.numbered == "* ":
            text = self.numbered.replace("title", "") + setter.phrase(setter.between(5, 14))
        if self.latin == "beside":
            text = f"{text[:30].strip()} {setter.latin(setter.between(6, 30))}"
        if self.numbered == "• " and self.align == RIGHT and setter.chance(0.5):  # It is missed.
            setter.wrap(text.removeprefix("• ") + self.ending, own, first=setter.between(1, 2))
        elif self.numbered[:1].isdigit() and self.align == RIGHT and setter.chance(0.4):
            setter.put(self.numbered.strip(), own.right, own)
            rest = text.removeprefix(self.numbered)
            setter.wrap(rest, own, Link.SAME, 2.5 * self.style.size, 2.5 * self.style.size)
        else:
            broken = self.align == CENTRE and len(text) > 22 and setter.chance(0.3)
            inset = max(own.width - 0.8 * self.style.width_of(text), 0) / 2 * broken
            narrow = own.narrowed(inset, inset)
            setter.wrap(text + self.ending, narrow, first=indent, align=self.align)
            own.y = narrow.y
        if self.latin == "under":
            setter.wrap(setter.latin(setter.between(10, 35)), own, align=self.align)
        if setter.chance(0.12):  # Display type is often misread.
            last = setter.labels[-1]
            unsure = last.item._replace(confidence=setter.between(0.6, 0.95))
            setter.labels[-1] = last._replace(item=unsure)
        left, top, right, bottom = setter.labels[-1].item.place
        if self.ruled == "underline":
            setter.page.underlines.append((left, bottom, right, bottom + 0.1))
        elif self.ruled == "rule":
            setter.rule(column.left, column.right, bottom + 0.3)
        elif self.ruled == "frame":
            setter.frame(left - 1, top - 0.4, right + 1, bottom + 0.4)
        elif self.ruled == "ornate":  # Parts of the ornament pass for rules and pictures.
            x, y = setter.between(1, 4), setter.between(0.3, 0.9)
            setter.frame(left - x, top - y, right + x, bottom + y)
            if setter.chance(0.5):
                start = setter.pick(right + 0.5, left - x)
                place = start, top - y, right + x + 1, bottom + y
                setter.figure(place, Kind.PICTURE, replace(own, chain=Chain.UNKNOWN))
            own.y += y
        elif self.ruled == "band":
            setter.frame(column.left, top - 0.3, column.right, bottom + 0.3)
        column.y = max(own.y, bottom + column.style.step - column.style.size) + self.after


def poem(setter: Typesetter, column: Column, count: int = 0, rhymed: bool = True) -> None:
    own = replace(column, role=Part.VERSE, y=column.y + setter.pick(0, 0, 0.3, 0.8))
    marks, weight = setter.pick(own.style.marks, 0.2, 0.6), setter.pick(1, 1, 1, 1.3)
    own.style = replace(own.style, marks=marks, weight=weight)
    own.style = replace(own.style, size=own.style.size * setter.pick(1, 1, 0.9))
    start = setter.rng.randrange(len(setter.texts.verses) - 40)
    verses = setter.texts.verses[start : start + (count or setter.pick(1, 1, 1, 2, 2, 3, 4, 7, 12))]
    natural = max(own.style.width_of(half) for verse in verses for half in verse)
    staggered = setter.chance(0.9 if 1.7 * natural > own.width else 0.12)
    gap = min(setter.pick(0.7, 1, 1.4, 2, 3, 4.5, 7), own.width / 4)
    half = min(natural * setter.between(0.95, 1.3), own.width * 0.75 if staggered else 99)
    half = half if staggered else min(half, (own.width - gap) / 2)
    whole = max(half * setter.between(1.3, 2.1), half + 2) if staggered else 2 * half + gap
    inset = max(own.width - whole, 0) / 2 * setter.pick(1, 1, 1, 1, 0)
    even, numbered, star = setter.chance(0.65) or not rhymed, setter.chance(0.1), setter.chance(0.1)
    inner, space = setter.pick(RIGHT, RIGHT, LEFT, CENTRE), setter.pick(0, 0, own.style.space)
    couplets = setter.chance(0.15)
    for number, halves in enumerate(verses):
        if own.full and number:
            break
        first, second = halves if rhymed else (setter.phrase(len(text) + 3) for text in halves)
        first = first[:-1] + second[-1] if couplets else first
        second += setter.pick(*[""] * 14, "(1)", ".", "!")
        right, left, link = own.right - inset, own.left + inset, Link.BLOCK
        if numbered and inset > 1.5:
            setter.put(f"{number + 1}-", right + 1.6, own)
            link = Link.SAME
        widths = [half if even else min(half, own.style.width_of(t)) for t in (first, second)]
        setter.put(first, right - inner * (half - widths[0]), own, link, widths[0])
        if staggered:
            own.y += own.style.step
        elif star and gap > 1.3:
            setter.put("*", right - half - gap / 2 + 0.2, own, Link.SAME)
        start_of_second = left + half if staggered else right - half - gap
        spare = (half - widths[1]) * (inner == CENTRE) / 2
        setter.put(second, start_of_second - spare, own, Link.PART, widths[1])
        own.y += own.style.step + space + 0.3 * staggered * (start % 2)
    column.y = own.y + setter.pick(0, 0.3, column.style.space)


def sayings(setter: Typesetter, column: Column) -> None:
    """Prose whose lines end alike, as refrains and clauses do, or each with a name at the left."""
    length = column.style.fitting(column.width) * setter.between(0.5, 0.9)
    ending, named = setter.phrase(setter.pick(8, length)), setter.chance(0.5)
    for _ in range(setter.rng.randint(2, 6)):
        text = f"{setter.phrase(length * (0.7 if named else 1) - len(ending) + 3)} {ending}"
        left, top, _, _ = setter.line(text, own := column.narrowed(column.style.indent), RIGHT)
        if named and left - column.left > 6:
            name = setter.pick("- ", "", "") + setter.phrase(12)
            right = column.left + column.style.width_of(name)
            setter.put(name, right, replace(own, y=top), Link.SAME)
        column.y = own.y + column.style.space


def divider(setter: Typesetter, column: Column) -> None:
    column.y += setter.between(0, 1)
    if setter.chance(0.5):
        setter.line(setter.pick("* * *", "***", "• • •"), column, CENTRE)
    else:
        inset = column.width * setter.pick(0, 0.3, 0.4, 0.45)
        setter.rule(column.left + inset, column.right - inset, column.y + 0.3)
        column.y += 0.8
    column.y += setter.between(0, 1)


def contents(setter: Typesetter, column: Column) -> None:
    dotted, page = setter.chance(0.75), setter.rng.randint(1, 200)
    space, markers = (
        setter.pick(0, 0, 0.4, 1),
        setter.pick([""] * 60, setter.markers(bullets=False)),
    )
    own = replace(column.narrowed(0, 3), style=replace(column.style, justified=False))
    for marker in markers[: setter.pick(4, 8, 30, 40)]:
        if own.full:
            break
        text = f"{marker} {setter.rng.choice(setter.texts.headings)}".strip()
        own.style = replace(own.style, weight=setter.pick(1, 1, 1, 1, 1.4))
        setter.wrap(text, own, first=setter.pick(0, 0, 0, 1.2), rest=setter.pick(0, 1.2))
        left, top, _, _ = setter.labels[-1].item.place
        page += setter.rng.randint(0, 9)
        end = column.left + own.style.width_of("000")
        if setter.chance(0.94):
            setter.put(str(page), end, replace(own, y=top), Link.SAME)
        if dotted and setter.chance(0.95):
            setter.leader(end + 0.3, left - 0.3, top)
        own.y += space
    column.y = own.y + column.style.space


def caption(setter: Typesetter, column: Column, openings: tuple[str, ...] = CAPTIONS) -> None:
    style = replace(column.style, size=column.style.size * setter.between(0.72, 1), justified=False)
    own = replace(column, role=Part.CAPTION, style=replace(style, weight=setter.pick(1, 1, 1.3)))
    text = setter.pick(*openings) + setter.phrase(style.fitting(own.width) * setter.between(0.2, 1))
    setter.wrap(text, own, align=setter.pick(CENTRE, CENTRE, CENTRE, RIGHT))
    column.y = own.y + setter.between(0.2, 1.2)


def picture(setter: Typesetter, column: Column) -> None:
    count = setter.pick(1, 1, 1, 2, 2, 3) if column.width > 16 else 1
    room, top = column.width / count, column.y + setter.between(0, 1)
    inset, bottom = room * setter.between(0.02, 0.3), top + setter.between(3, 16)
    titled = setter.chance(0.55)
    for index in range(count):
        right = column.right - index * room
        own = replace(column, left=right - room + 0.5, right=right, y=bottom + 0.4)
        setter.figure((own.left + inset, top, right - inset, bottom), Kind.PICTURE, own)
        levels = range(round(top) + 1, round(bottom) - 1, 2)
        labels = min(setter.pick(0, 0, 0, 0, 1, 1, 3), len(levels))
        for y in sorted(setter.rng.sample(levels, labels)):  # On it, or what passes for them.
            style = replace(own.style, size=setter.between(0.6, 1.6), weight=setter.between(0.8, 2))
            label = replace(own, y=y, style=style, role=Part.CAPTION)
            setter.put(setter.phrase(7), setter.between(own.left + inset + 2, right - inset), label)
        if titled:
            caption(setter, own)
        if setter.chance(0.4):  # A picture's edge, or a stroke in it, passes for a rule.
            x = setter.between(own.left, right - 2)
            setter.rule(x, min(x + setter.between(2, 8), right), setter.pick(bottom, own.y))
        column.y = max(column.y, own.y + 0.4)


def footnotes(setter: Typesetter, column: Column) -> None:
    """Fill a column with notes. The first may be the end of one from the page before."""
    form = setter.pick("({})", "({})", "({})", "({})", "[{}]", "{}-", "{}", "{})", "{}.", "(*)")
    raised = setter.chance(0.5 if form == "{}" else 0.15)
    first, apart = setter.pick(1, 1, 1, 1, 7, 48, 130), setter.chance(0.3)
    hang = column.style.width_of(form.format(first)) + setter.between(0.3, 1)
    indent, rest = setter.pick((0, 0), (0, 0), (0, hang), (0, hang), (1.2, 0))
    lengths = setter.pick((0.2, 0.4, 0.6), (0.3, 0.6, 1.5, 2.5), (0.5, 2, 4, 8))
    room, run_in = column.style.fitting(column.width), setter.chance(0.12)
    if setter.chance(0.28 if column.style.size < 0.93 else 0.05):
        text = setter.sentence(room * setter.pick(0.4, 0.8, 1.5, 3, 5), setter.texts.notes)
        setter.wrap(
            setter.pick("= ", "", "") + text, column, first=setter.pick(rest, indent), rest=rest
        )
        if not column.full and setter.chance(0.3):
            text = setter.sentence(room * setter.between(0.5, 3))
            setter.wrap(text, column, Link.SAME, rest + setter.pick(0, 1), rest)
        if setter.chance(0.3):
            return
    for number in range(first, first + 30):
        length = room * setter.pick(*lengths) * setter.between(0.7, 1.3)
        text = setter.pick(setter.sentence(length, setter.texts.notes), setter.sentence(length))
        text = setter.latin(length) + ", p. 12." if setter.chance(0.05) else text
        mark = form.format(number) * setter.chance(0.98)
        count = len(setter.labels)
        if apart and mark:
            setter.put(mark, column.right, column)
            setter.wrap(text, column, Link.SAME, hang, rest)
        else:
            setter.wrap(f"{mark} {text}".strip(), column, first=indent, rest=rest)
        label = setter.labels[count]
        setter.labels[count] = label._replace(
            item=label.item._replace(raised=raised and bool(mark))
        )
        left, top, _, _ = setter.labels[-1].item.place
        if run_in and left - column.left > column.width / 2:  # A short note shares the line.
            text = f"{form.format(number + 1)} {setter.sentence(room / 4)}"
            setter.put(text, left - setter.between(1, 3), replace(column, y=top), Link.SAME)
        if not column.full and setter.chance(0.1):
            text = setter.sentence(room * setter.between(0.5, 3), setter.texts.notes)
            setter.wrap(text, column, Link.SAME, rest + setter.pick(0, 1), rest)
        if not column.full and column.width > 18 and setter.chance(0.04):
            poem(setter, column, setter.pick(1, 2))
        column.y += column.style.space
        if column.full:
            return
