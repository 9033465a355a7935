"""The blocks of letters and forms, for made-up pages."""

from dataclasses import replace

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Link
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
            setter.figure(
                (own.left + room / 4, top, own.right - room / 4, top + 4), Kind.PICTURE, own
            )
            continue
        kind = setter.pick("latin", "latin", "fields", "") if head and last else ""
        if kind:
            own.style = replace(style, size=style.size * setter.pick(1, setter.between(0.7, 1)))
        own.y += setter.pick(0, 0, setter.between(-0.5, 0.5))
        inset = room * setter.between(0.2, 0.5) * last * (not centred)
        for _ in range(max(1, lines + setter.pick(0, 0, 1, -1, -1, 2 * head))):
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


def short_lines(setter: Typesetter, column: Column) -> None:
    """A letter's address and greeting, or a title page's small print: a paragraph to a line."""
    align = setter.pick(RIGHT, RIGHT, RIGHT, CENTRE, CENTRE, LEFT)
    latin, marker = align == LEFT and setter.chance(0.6), setter.pick("", "", "1- ", "• ")
    for _ in range(setter.rng.randint(1, 7)):
        text = setter.phrase(column.style.fitting(column.width) * setter.between(0.15, 0.6))
        text += setter.pick("", "", "", "،", ".", f": {setter.number(5)}", f" {setter.latin(10)}")
        text = marker + setter.latin(len(text)) if latin else text
        left, top, _, _ = setter.line(text, column, align)
        if align == RIGHT and left - column.left > 8 and setter.chance(0.15):
            end = column.left + setter.between(3, 6)
            setter.put(setter.phrase(8), end, replace(column, y=top), Link.SAME)
        column.y += column.style.space


def fill_in(setter: Typesetter, column: Column) -> None:
    """A form's paragraph, with blanks between its words."""
    link, dotted = Link.BLOCK, setter.chance(0.7)
    lines = setter.rng.randint(1, 4)
    for line in range(lines):
        right = column.right - column.style.indent * (line == 0)
        end = column.left + column.width * setter.between(0, 0.6) * (line == lines - 1)
        while right - end > 2:
            text = setter.phrase(column.style.fitting(min(right - end, setter.between(2, 12))))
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
    tab, space = column.width * setter.between(0.2, 0.55), setter.pick(0, 0, 0.4, 1)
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
