"""What stands round the text of a made-up page: running heads and feet, numbers and notes."""

from dataclasses import replace

from mirqam.core.layout.features import Kind
from mirqam.core.layout.structure import Part
from training.structure.examples import Chain
from training.structure.typesetter import CENTRE, LEFT, RIGHT, Column, Style, Typesetter


def heads_and_feet(
    setter: Typesetter, text: Column, top: float, headed: float, stacked: float = 0
) -> None:
    """Put a running head and foot round the text. `headed` and `stacked` are their chances."""
    style, numbered = _style(setter, text.style), setter.pick("head", "foot", "foot", "foot", "")
    gaps = 0.4, 0.6, 0.9, 1.3, 2, 3.5
    head = replace(text, y=top - setter.pick(*gaps) - style.size, style=style)
    foot = replace(head, y=max(text.y, text.bottom) + setter.pick(*gaps) - 0.3)
    for line, way, share in (head, -1, headed), (foot, 1, headed * setter.pick(0.3, 0.3, 1)):
        line.role, count = Part.RUNNING_HEAD, len(setter.labels)
        aligns = setter.rng.sample([RIGHT, RIGHT, CENTRE, LEFT], 4)
        aligns = list(dict.fromkeys(aligns))
        if numbered == ("foot" if way > 0 else "head"):
            _number(setter, line, aligns, way)
        worded = setter.chance(share)
        for align in aligns[: setter.pick(1, 1, 1, 2) * worded]:
            length = style.fitting(text.width) * setter.between(0.12, 0.3 if aligns[1:] else 0.6)
            setter.line(_words(setter, length), replace(line), align)
        if len(setter.labels) == count:
            if way < 0 and setter.chance(0.25 * share):
                _ornamented_head(setter, line)
        elif setter.chance(stacked):
            _stack(setter, line, aligns[0], way)
        elif worded and setter.chance(stacked / 2):
            _beside_a_logo(setter, line)
        elif worded and aligns[0] != CENTRE and setter.chance(0.15):  # A rule runs on from it.
            left, _, right, _ = setter.labels[-1].item.place
            ends = (line.left, left) if aligns[0] == RIGHT else (right - 0.3, line.right)
            setter.rule(*ends, line.y + setter.between(0.4, 0.9))
        elif setter.chance(0.35 if way > 0 else 0.55):
            _rule_off(setter, line, way)


def _style(setter: Typesetter, body: Style) -> Style:
    size = setter.pick(*[setter.between(0.65, 1.12)] * 6, setter.between(1.1, 1.35))
    style = replace(body, size=size, weight=setter.pick(0.7, 0.85, 1, 1, 1, 1.4, 1.4), marks=0)
    if setter.chance(0.06):  # On a banner.
        return replace(style, ink=setter.colour(200, 255), ground=setter.colour(0, 160))
    return replace(style, ink=setter.pick(style.ink, style.ink, setter.colour(60, 170)))


def _words(setter: Typesetter, length: float) -> str:
    words = setter.latin(length) if setter.chance(0.12) else setter.phrase(length)
    forms = "إعداد: {}", "{} 9", "{} - 2019"
    return setter.pick(*["{}"] * 12, *forms, "الفصل الأول: {}").format(words)


def _number(setter: Typesetter, line: Column, aligns: list[float], way: int) -> None:
    """The page's number, which takes one of the places. A sheet's signature may stand by it."""
    number = setter.number(setter.rng.randint(1, 3))
    number = setter.pick(*[number] * 6, f"- {number} -", f"({number})", f"صفحة {number} من 9")
    aligns.remove(align := setter.pick(CENTRE, aligns[0]) if way > 0 else aligns[0])
    left, *_ = setter.line(number, replace(line, role=Part.PAGE_NUMBER), align)
    if align == RIGHT and setter.chance(0.25):
        words = setter.phrase(setter.pick(9, 14, 40)) + setter.pick("", " 1")
        setter.put(words, left - setter.between(0.4, 2), line)
        aligns.remove(CENTRE)


def _stack(setter: Typesetter, line: Column, align: float, way: int) -> None:
    """Add further lines, as in a company's report, and perhaps its logo over them."""
    y, style = line.y, replace(line.style, pitch=min(line.style.pitch, setter.between(1.1, 1.7)))
    for _ in range(setter.pick(1, 1, 2)):
        y += way * style.step
        words = setter.phrase(style.fitting(line.width) * setter.between(0.15, 0.6))
        setter.line(words, replace(line, y=y), align)
    if way < 0 and setter.chance(0.6):
        _logo(setter, replace(line, y=y - setter.between(2.6, 4)), align)
    _rule_off(setter, line, way)


def _beside_a_logo(setter: Typesetter, line: Column) -> None:
    """Put an emblem at the end of the last words, level with them."""
    left, top, right, _ = setter.labels[-1].item.place
    side, x = setter.between(2, 3.5), setter.pick(right + 0.4, right + 0.4, left - 4)
    place = x, top - side / 2 + 0.2, x + side, top + side / 2 + 0.2
    setter.figure(place, Kind.PICTURE, replace(line, chain=Chain.UNKNOWN))


def _logo(setter: Typesetter, line: Column, align: float) -> None:
    """An emblem, with a name in large letters that may be read as text."""
    right, own = line.right - align * (line.width - 11), replace(line, chain=Chain.UNKNOWN)
    named = setter.chance(0.6)
    place = right - (2.5 if named else setter.between(3, 11)), line.y, right, line.y + 2.4
    setter.figure(place, Kind.PICTURE, own)
    if named:
        large = replace(line.style, size=setter.between(1.1, 1.8), weight=setter.between(1, 1.8))
        setter.put(setter.phrase(16), right - 3, replace(own, style=large), width=8)


def _rule_off(setter: Typesetter, line: Column, way: int) -> None:
    y = line.y - 0.3 if way > 0 else line.y + line.style.size + setter.between(0.1, 0.3)
    setter.rule(line.left, line.right, y)


def _ornamented_head(setter: Typesetter, line: Column) -> None:
    """A running head that ornaments and a rule tie to its number, so that they read as one line."""
    title = setter.phrase(line.style.fitting(line.width) * setter.between(0.2, 0.45))
    parts = setter.rng.sample([title, setter.number(setter.rng.randint(1, 3))], 2)
    inset = setter.between(0, 1.5)
    setter.put(" ".join(parts), line.right - inset, line, width=line.width - inset)
    label, gap = setter.labels[-1], setter.between(0.5, 4)
    setter.labels[-1] = label._replace(item=label.item._replace(caesura=gap))
    if setter.chance(0.6):
        setter.rule(line.left + 1.5, line.left + line.width / 2, line.y + 0.5)


def margins(setter: Typesetter, text: Column, side: int) -> None:
    """Line numbers, or notes, beside the text."""
    gap = setter.between(0.6, 2)
    style = replace(text.style, size=setter.between(0.65, 0.95), justified=False, pitch=1.2)
    levels = sorted({label.item.place[1] for label in setter.labels if label.chain is Chain.TEXT})
    step, numbered = setter.pick(5, 5, 5, 3), setter.chance(0.7)
    width = 1.2 if numbered else setter.between(2.5, 5)
    left = text.right + gap if side > 0 else text.left - gap - width
    for count, y in enumerate(levels[step - 1 :: step], start=1):
        column = Column(left, left + width, y, y + 4, style, Part.MARGIN)
        if numbered:
            setter.line(str(count * 5), column, CENTRE)
        elif setter.chance(0.3):
            note = setter.pick(setter.phrase(setter.between(5, 30)), "12 / ب", "[3/ أ]")
            setter.wrap(note, column, align=CENTRE)
