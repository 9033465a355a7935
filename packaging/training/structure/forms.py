"""The blocks of letters and forms, for made-up pages."""

from dataclasses import replace

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Link, Part
from training.structure.typesetter import CENTRE, LEFT, RIGHT, Column, Typesetter


def form(setter: Typesetter, column: Column) -> None:
    """Labels with their values or blanks, which are read across."""
    across = setter.pick(1, 1, 2, 2, 3) if column.width > 20 else 1
    room, colon = column.width / across, setter.pick(":", ":", ":", "")
    tab, space = setter.pick(0, room * setter.between(0.25, 0.5)), setter.pick(0, 0, 0.3, 0.8, 1.5)
    blank = setter.pick("", "", "dots", "dots", "rule", "empty")
    colon = ":" if across > 1 or blank == "empty" else setter.pick(colon, "") if tab else colon
    for _ in range(setter.rng.randint(2, 8)):
        for field in range(setter.pick(across, across, across, 1)):
            right, link = column.right - field * room, Link.SAME if field else Link.BLOCK
            label = setter.phrase(column.style.fitting(room * setter.between(0.12, 0.3))) + colon
            end, top, _, _ = setter.put(label, right, column, link)
            start = right - tab if tab else end - setter.between(0.5, 2)
            if blank == "dots":
                setter.leader(right - room + 1, end - 0.3, top)
            elif blank == "rule":
                setter.rule(right - room + 1, end - 0.3, top + 1)
            if blank != "empty" and setter.chance(0.4 if blank else 0.95):
                length = column.style.fitting((start - right + room) * setter.between(0.2, 0.9))
                value = setter.pick(*[setter.phrase(length)] * 4, setter.number(7), "12/03/2021")
                setter.put(value, start, column, Link.SAME)
        if across == 1 and tab and not blank and setter.chance(0.2):
            column.y += column.style.step
            setter.wrap(setter.words(room * 3), column, Link.SAME, tab, tab)
            column.y -= column.style.step
        column.y += column.style.step + space
        if column.full:
            break
    column.y += column.style.space


def side_by_side(setter: Typesetter, column: Column, head: bool = False) -> None:
    """The sides of a letterhead, or signatures: short lines that are read block by block."""
    count, bottoms = setter.pick(2, 2, 2, 3) if head else setter.pick(1, 1, 2, 2, 3), []
    room, lines = column.width / max(count, 2), setter.rng.randint(2, 5 if head else 3)
    style = replace(column.style, weight=setter.pick(1, 1.35), pitch=setter.between(1.2, 1.9))
    centred, top = setter.chance(0.6), column.y + (0 if head else setter.between(0.3, 2.5))
    for side in range(count) if count > 1 else [setter.pick(0, 1, 1, 1)]:
        own = replace(column, right=column.right - side * room, y=top, style=style)
        own.left, last = own.right - room + 1, side == max(count, 2) - 1
        if head and count == 3 and side == 1 and setter.chance(0.7):
            bottoms.append(logo(setter, own))
            continue
        kind = setter.pick("latin", "latin", "fields", "") if head and last else ""
        if kind:
            own.style = replace(style, size=style.size * setter.pick(1, setter.between(0.7, 1)))
        own.y += setter.pick(0, 0, setter.between(-0.5, 0.5))
        inset = room * setter.between(0.2, 0.5) * last * (not centred)
        for _ in range(max(1, lines + setter.pick(0, 0, 1, -1, -1, 2 * head, 3 * head))):
            length = min(style.fitting(room - 1 - inset), setter.pick(16, 30)) * setter.between(
                0.5, 1
            )
            text = setter.latin(length) if kind == "latin" else setter.phrase(length)
            text = f"{setter.phrase(8)}: {setter.number(4)}" if kind == "fields" else text
            align = CENTRE if centred else LEFT if kind == "latin" else RIGHT
            setter.line(text, line := own.narrowed(inset), align)
            own.y = line.y + (0 if head else setter.pick(0, 0, 1))
        bottoms.append(own.y)
    column.y = max(bottoms) + setter.pick(0.5, setter.between(0.3, 2))
    if head and setter.chance(0.5):
        setter.rule(column.left, column.right, max(bottoms))


def logo(setter: Typesetter, column: Column) -> float:
    """A picture, perhaps with a name under it. Gives its bottom."""
    inset, top = column.width * setter.between(0.1, 0.35), column.y
    column.y += setter.between(2.5, 5)
    setter.figure((column.left + inset, top, column.right - inset, column.y), Kind.PICTURE, column)
    for name in (setter.phrase(14), setter.latin(16))[: setter.pick(0, 0, 1, 2, 2)]:
        style = replace(column.style, size=setter.between(0.6, 1.5), weight=setter.between(1, 2.8))
        own = replace(column, style=replace(style, ink=setter.pick(style.ink, setter.colour())))
        setter.line(name, own, CENTRE)
        column.y = own.y
    return column.y


def masthead(setter: Typesetter, column: Column) -> None:
    """A newspaper's name between two panels of small print, over a line of dates."""
    side, bottoms = column.width * setter.between(0.2, 0.3), [column.y + 3]
    style = replace(column.style, justified=False, indent=0)
    for right, left in (0, column.width - side), (side, side), (column.width - side, 0):
        own, count = replace(column.narrowed(right, left), style=style), len(setter.labels)
        if right and left:
            own.y += setter.between(0, 2)
            bottoms.append(logo(setter, own.narrowed(1, 1)))
            continue
        for _ in range(setter.rng.randint(2, 6)):
            size, weight = setter.between(0.7, 1.2), setter.pick(1, 1, 1.4)
            own.style = replace(style, size=size, weight=weight)
            text = setter.phrase(own.style.fitting(side) * setter.pick(0.4, 0.6, 0.9, 1.7))
            setter.wrap(text, own, align=CENTRE)
        for at, label in enumerate(setter.labels[count:], count):
            setter.labels[at] = label._replace(roles=(Part.BODY, Part.HEADING, Part.CELL))
        if right and setter.chance(0.5):
            setter.in_latin(count, own)
        bottoms.append(own.y)
    column.y = max(bottoms) + setter.between(0, 1)
    if setter.chance(0.6):
        if setter.chance(0.8):
            setter.rule(column.left, column.right, column.y)
        for align, link in (RIGHT, Link.BLOCK), (LEFT, Link.SAME):
            date = f"{setter.phrase(style.fitting(side))} {setter.number(4)}"
            setter.line(date, replace(column, y=column.y + 0.4), align, link)
        column.y += 1.8
    if setter.chance(0.8):
        setter.rule(column.left, column.right, column.y)
    column.y += setter.between(0.4, 1.5)


def signed(setter: Typesetter, column: Column) -> None:
    """A part of a form: whom it is to, a few lines, and a place to sign at the left."""
    if setter.chance(0.6):
        bold = replace(column, style=replace(column.style, weight=setter.pick(1, 1.3)))
        left, *_ = setter.put(setter.phrase(setter.between(10, 35)), bold.right, bold)
        end = bold.left + setter.between(3, 6)
        if left > end + 2:
            setter.put(setter.pick("المحترم", setter.phrase(8)), end, bold, Link.SAME)
            if setter.chance(0.4):
                setter.leader(setter.between(end, left), left - 0.3, bold.y)
        column.y += column.style.step + setter.between(0, 1)
    room = column.width * setter.between(0.2, 0.35)
    text, place = column.narrowed(0, room + 2), column.narrowed(column.width - room)
    for _ in range(setter.rng.randint(1, 3)):
        length = text.style.fitting(text.width) * setter.between(0.2, 0.8)
        setter.line(setter.pick("", "- ") + setter.phrase(length), text, RIGHT)
    place.y = setter.pick(place.y, place.y, place.y - 0.5, text.y)
    align = setter.pick(RIGHT, CENTRE, LEFT)
    for words in setter.phrase(14), *setter.rng.sample(["الاسم:", "التوقيع:", "التاريخ:"], 2):
        blank = words.endswith(":") and setter.chance(0.7)
        left, top, _, _ = setter.line(words, place, RIGHT if blank else align)
        if blank:
            setter.leader(place.left, left - 0.2, top)
        place.y += setter.pick(0, 0.4, 1)
    column.y = max(text.y, place.y) + setter.between(0.3, 1.5)
    if setter.chance(0.5):
        setter.rule(column.left, column.right, column.y - 0.3)


def closing(setter: Typesetter, column: Column) -> None:
    """The end of a petition: a farewell, a signature and a date, each at a place of its own."""
    texts = [setter.phrase(22), setter.pick("التوقيع", "إمضاء", setter.phrase(12))]
    texts += [setter.pick("في / / 2021", "التاريخ: / /", "حرر في 12/3/1998"), setter.phrase(18)]
    for text in texts[setter.pick(0, 0, 1) : setter.rng.randint(2, 4)]:
        column.y += setter.pick(0, 0.5, 1, 2.5)
        setter.line(text, column, setter.pick(LEFT, setter.between(0.5, 1)))
    if setter.chance(0.3):  # Its enclosures.
        column.y += setter.between(0, 2)
        for marker in "", "- ", "- ":
            setter.line(marker + setter.phrase(20 if marker else 8), column, RIGHT)
        if setter.chance(0.5):
            setter.line(setter.phrase(18), replace(column, y=column.y - column.style.step), LEFT)


def captioned_blanks(setter: Typesetter, column: Column) -> None:
    """Sentences, each followed by a row of blanks with small labels under them."""
    count = setter.rng.randint(2, max(2, min(5, int(column.width / 6))))
    room, small = column.width / count, replace(column.style, size=setter.between(0.7, 1))
    for _ in range(setter.rng.randint(1, 3)):
        length = column.style.fitting(column.width) * setter.between(0.3, 1.8)
        setter.wrap(setter.words(length) + setter.pick("", ":"), column)
        column.y += setter.between(0.5, 2)
        for index in range(count):
            own = replace(column.narrowed(index * room), style=small)
            own.left = own.right - room
            if setter.chance(0.8):
                setter.rule(own.left + 1, own.right - 1, own.y - 0.2)
            setter.line(setter.phrase(12), own, CENTRE, Link.SAME if index else Link.BLOCK)
        column.y += small.step + setter.between(0.5, 2)


def short_lines(setter: Typesetter, column: Column) -> None:
    """A letter's address and greeting, or a title page's small print: a paragraph to a line."""
    align = setter.pick(RIGHT, RIGHT, RIGHT, CENTRE, CENTRE, LEFT)
    latin, marker = align == LEFT and setter.chance(0.6), setter.pick("", "", "1- ", "• ")
    for _ in range(setter.rng.randint(1, 7)):
        text = setter.phrase(column.style.fitting(column.width) * setter.between(0.15, 0.6))
        text += setter.pick("", "", "", "،", ".", f": {setter.number(5)}", f" {setter.latin(10)}")
        text = marker + setter.latin(len(text)) if latin else text
        text = f"( {setter.phrase(11)} )" if setter.chance(0.06) else text
        if setter.chance(0.08):  # A number in groups, which may be read one by one.
            text = " ".join(setter.number(digits) for digits in (3, 3, 2)[setter.pick(0, 1) :])
        left, top, _, _ = setter.line(text, column, align)
        if align == RIGHT and left - column.left > 8 and setter.chance(0.15):
            end = column.left + setter.between(3, 6)
            setter.put(setter.phrase(8), end, replace(column, y=top), Link.SAME)
        column.y += column.style.space


def centred_lines(setter: Typesetter, column: Column) -> None:
    """A line or a few on a cover: an institution, an author or a year."""
    style = replace(column.style, size=setter.between(0.9, 1.15), weight=setter.pick(1, 1, 1.4))
    own = replace(column, style=style)
    for _ in range(setter.pick(1, 1, 2, 3)):
        text = setter.phrase(style.fitting(own.width) * setter.between(0.2, 0.65))
        setter.line(text + setter.pick("", "", ":", ": 2020/2021"), own, CENTRE)
    column.y = own.y + setter.between(1, 6)


def fill_in(setter: Typesetter, column: Column) -> None:
    """A form's paragraph, with blanks between its words."""
    link, dotted = Link.BLOCK, setter.chance(0.7)
    lines = setter.rng.randint(1, 4)
    for line in range(lines):
        right = column.right - column.style.indent * (line == 0)
        end = column.left + column.width * setter.between(0, 0.6) * (line == lines - 1)
        while right - end > 2:
            text = setter.phrase(column.style.fitting(min(right - end, setter.between(2, 12))))
            text = setter.pick(*[text] * 12, "/", "/ /", "( )")
            left, top, _, _ = setter.put(text + setter.pick("", "", ":"), right, column, link)
            right, link = max(left - setter.between(2.5, 9), end), Link.SAME
            if dotted:
                setter.leader(right + 0.2, left - 0.2, top)
            elif setter.chance(0.8):
                setter.rule(right, left, top + 1)
        column.y += column.style.step
    column.y += column.style.space


def labelled_lines(setter: Typesetter, column: Column) -> None:
    """Labels with no colon, each beside the first line of its text, as in a contract."""
    tab, space = column.width * setter.between(0.15, 0.55), setter.pick(0, 0, 0.4, 1)
    style = replace(column.style, justified=column.style.justified and setter.chance(0.4))
    own, lines = (
        replace(column, style=style),
        setter.pick((0.8,), (0.8,), (0.7, 1.7, 3), (3, 5), (4.5,)),
    )
    share = setter.between(0.15, 0.8) if lines[-1] > 1 else setter.between(0.1, 0.4)
    for _ in range(setter.rng.randint(2, 6)):
        setter.put(
            setter.phrase(style.fitting(tab) * share * setter.between(0.8, 1.2)), own.right, own
        )
        length = style.fitting(own.width - tab) * setter.pick(*lines) * setter.between(0.8, 1.2)
        setter.wrap(setter.phrase(length), own, Link.SAME, tab, tab)
        for _ in range(setter.pick(0, 0, 0, 2, 3) * (lines[-1] < 1)):  # Its further particulars.
            left, top, _, _ = setter.line(setter.phrase(12), own.narrowed(tab), RIGHT, Link.SAME)
            if left - own.left > 7 and setter.chance(0.4):
                setter.put(setter.phrase(7), left - 2.5, replace(own, y=top), Link.SAME)
            own.y += style.step
        if setter.chance(0.12):  # Which party it is.
            setter.line(f"({setter.phrase(11)})", own, setter.between(0.6, 1))
        own.y += space
        if own.full:
            break
    column.y = own.y + style.space


def spread_labels(setter: Typesetter, column: Column) -> None:
    """Short labels spaced out along a line, perhaps under a line of figures."""
    count = setter.pick(2, setter.rng.randint(2, max(2, min(5, int(column.width / 6)))))
    room, figures = column.width / count, setter.chance(0.5)
    for is_figure in (True, False) if figures else (False,):
        style = replace(column.style, size=setter.between(1, 2)) if is_figure else column.style
        for index in range(count):
            text = (
                setter.number(setter.rng.randint(1, 4))
                if is_figure
                else setter.phrase(min(room * 1.5, setter.pick(8, 20)))
            )
            right = column.right - index * room - (room - style.width_of(text)) / 2
            setter.put(
                text, right, replace(column, style=style), Link.SAME if index else Link.BLOCK
            )
        column.y += style.step + setter.between(0, 0.8)
    column.y += setter.between(0.5, 1.5)
