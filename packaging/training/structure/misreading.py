"""Spoils a made-up page as detection and recognition do: splits, merges, losses, junk and noise."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from mirqam.core.layout.features import Edges, Item, Kind, PageItems
from mirqam.core.layout.structure import Link, Part
from mirqam.core.recognition.segments import Colour
from training.structure.examples import Chain, Labelled, LabelledPage, unstyled
from training.structure.typesetter import PEN, TO_LATIN, Typesetter

PARTING_GAP = 1.2  # The detector seldom runs across a wider blank.


def misread(setter: Typesetter) -> LabelledPage:
    labels = _merged(setter, setter.labels)
    cracks, losses = setter.pick(0, 0, 0.02, 0.06, 0.15), setter.pick(0, 0, 0, 0.01, 0.03)
    labels = [part for label in labels for part in _cracked(setter, label, cracks)]
    labels = _with_losses(setter, labels, losses) or labels
    labels += _junk(setter)
    noise, slant = (
        setter.pick(0.05, 0.3, 0.6, 1, 1, 1.6),
        setter.rng.gauss(0, setter.pick(0.002, 0.004, 0.015)),
    )
    spaces, tones = setter.between(0.15, 0.5), setter.pick(0, 0, 0.5, 1, 1.5)
    labels = [
        label._replace(item=_shaken(setter, label.item, noise, slant, spaces)) for label in labels
    ]
    labels = [label._replace(item=_toned(setter, label.item, tones)) for label in labels]
    labels = _styles_read(setter, _bent(setter, _drifted(setter, labels)))
    seen, page = setter.pick(1, 1, 1, 0.85), setter.page
    across, down = ([r for r in rules if setter.chance(seen)] for rules in (page.across, page.down))
    for _ in range(
        setter.pick(0, 0, 0, 0, 1, 3)
    ):  # Stretched letters and underlines pass for rules.
        left, _, right, bottom = setter.rng.choice(labels).item.place
        start = setter.between(left, right)
        rule = start, bottom, setter.between(start, right) + 1, bottom + 0.05
        setter.pick(across, page.underlines).append(rule)
    page.underlines[:] = [rule for rule in page.underlines if setter.chance(0.7)]
    made = LabelledPage(labels, replace(page, across=across, down=down))
    return _in_latin(made) if setter.chance(0.08) else made


def _drifted(setter: Typesetter, labels: list[Labelled]) -> list[Labelled]:
    """Light and focus change down a scan or photograph, and with them the look of the print."""
    strength, (_, top, _, bottom) = setter.pick(0, 0, 0.5, 1), setter.page.page
    size, pen, tone = (setter.rng.gauss(0, spread * strength) for spread in (0.08, 0.2, 40))

    def drifted(item: Item) -> Item:
        down = min(max((item.place[1] - top) / max(bottom - top, 10), 0), 1)
        red, green, blue = (level + tone * down for level in item.ink)
        height, width = item.height * math.exp(size * down), item.pen * math.exp(pen * down)
        return item._replace(height=height, pen=width, ink=(red, green, blue))

    return [label._replace(item=drifted(label.item)) for label in labels]


def _bent(setter: Typesetter, labels: list[Labelled]) -> list[Labelled]:
    """In a photograph of an open book, the margins curve and draw together."""
    if not setter.chance(0.15):
        return labels
    left, top, right, bottom = setter.page.page
    taper, bow = setter.rng.gauss(0, 0.025), setter.rng.gauss(0, 0.5)

    def bent(item: Item) -> Item:
        down = (item.place[1] - top) / max(bottom - top, 15) - 0.5
        a, b = (
            x + (x - (left + right) / 2) * taper * down + bow * down**2 for x in item.place[::2]
        )
        return item._replace(place=(a, item.place[1], b, item.place[3]))

    return [label._replace(item=bent(label.item)) for label in labels]


def _styles_read(setter: Typesetter, labels: list[Labelled]) -> list[Labelled]:
    """Give the styles as the recogniser tells them, if it does. Latin type has its own weight."""
    known, gauss = setter.chance(0.8), setter.rng.gauss
    latin, noise = setter.between(0.9, 1.5), setter.between(0.01, 0.04)
    figures = setter.between(1, 1.4)
    contrast, seen = setter.between(0.25, 0.9), setter.pick(0.3, 0.8, 1)

    def read(item: Item) -> Item:
        if item.kind is not Kind.TEXT:
            return item
        heavier = latin ** (len(re.findall("[a-zA-Z]", item.text)) / max(len(item.text), 1))
        error = heavier**0.7 * (figures if item.text.isdigit() else 1)
        error *= math.exp(gauss(0, noise * (1 + 6 / max(len(item.text), 1))))
        item = item._replace(
            pen=item.pen * heavier,
            weight=(item.weight or 1) ** contrast * error,
            first_weight=(item.first_weight or 1) ** contrast * error * math.exp(gauss(0, 0.04)),
            underlined=item.underlined * setter.chance(seen) * setter.between(0.6, 1),
        )
        return item if known else unstyled(item)

    return [label._replace(item=read(label.item)) for label in labels]


def _in_latin(made: LabelledPage) -> LabelledPage:
    """The same page in Latin letters, running from the left."""

    def mirrored(place: Edges) -> Edges:
        return -place[2], place[1], -place[0], place[3]

    def latin(item: Item) -> Item:
        return item._replace(place=mirrored(item.place), text=item.text.translate(TO_LATIN))

    page = made.page
    rules = (
        [*map(mirrored, own)] for own in (page.across, page.down, page.underlines, page.leaders)
    )
    labels = [label._replace(item=latin(label.item)) for label in made.labels]
    return LabelledPage(labels, PageItems([], mirrored(page.page), page.page_type, *rules))


def _merged(setter: Typesetter, labels: list[Labelled]) -> list[Labelled]:
    merged, reach = labels[:1], setter.between(0.5, PARTING_GAP)
    for label in labels[1:]:
        before, item = merged[-1], label.item
        left, top, right, bottom = before.item.place
        close = abs(top - item.place[1]) < 0.1 and -0.2 < left - item.place[2] < reach
        halves = label.link is Link.PART and label.roles == (Part.VERSE,)
        feet = {*before.roles, *label.roles} == {Part.RUNNING_HEAD, Part.PAGE_NUMBER}
        if close and (halves or feet or label.link is Link.SAME):
            text = f"{before.item.text} {item.text}"
            whole = before.item._replace(place=(item.place[0], top, right, bottom), text=text)
            if halves:
                whole = whole._replace(caesura=(left - item.place[2]) / item.height)
            roles = (Part.BOTH_HALVES,) if halves else before.roles
            roles = (Part.RUNNING_HEAD,) if feet else roles
            merged[-1] = before._replace(item=whole, roles=roles)
        else:
            merged.append(label)
    return merged


def _cracked(setter: Typesetter, label: Labelled, share: float) -> list[Labelled]:
    """Part a segment at one of its spaces, and perhaps again."""
    item = label.item
    spaces = [index for index, sign in enumerate(item.text) if sign.isspace()]
    share = max(share, 0.5 * item.text.replace(" ", "").isdigit())
    if not spaces or label.roles == (Part.BOTH_HALVES,) or not setter.chance(share):
        return [label]
    space, (left, top, right, bottom) = setter.rng.choice(spaces), item.place
    x = right - (right - left) * space / len(item.text)
    gap = min(setter.between(0.25, 0.8), (right - x) / 2, (x - left) / 2)
    first = item._replace(place=(x + gap, top, right, bottom), text=item.text[:space])
    second = item._replace(place=(left, top, x - gap, bottom), text=item.text[space + 1 :])
    rest = _cracked(setter, label._replace(item=second, link=Link.SAME), 0.25)
    return [label._replace(item=first), *rest]


def _with_losses(setter: Typesetter, labels: list[Labelled], share: float) -> list[Labelled]:
    """Lose some segments, chiefly lone figures. What follows one takes over its link."""
    kept, owed = [], Link.SAME
    for label in labels:
        link = max(owed, label.link or Link.SAME)
        lost = setter.chance(share * (6 if len(label.item.text) == 1 else 0.5))
        owed = link if lost else Link.SAME
        kept += [] if lost else [label._replace(link=link)]
    return kept


def _junk(setter: Typesetter) -> list[Labelled]:
    """Specks in the margins, and the sliver of a facing page."""
    left, top, right, bottom = setter.page.page
    places: list[Edges] = []
    for _ in range(setter.pick(*[0] * 10, 1, 2)):
        x = setter.pick(left + setter.between(0, 1), right - setter.between(0.7, 1.7))
        places.append((x, y := setter.between(top, bottom), x + setter.between(0.3, 0.7), y + 1))
    texts = [setter.pick(*"١اه،.م|", "11", "لا") for _ in places]
    roles = [Part.MARGIN] * len(places)  # They may be real, so they are only set aside.
    if bottom - top > 8 and right - left < 45 and setter.chance(0.18):
        for place in _sliver(setter):
            places.append(place)
            texts.append(setter.phrase((place[2] - place[0]) * 3) + setter.pick(*[""] * 6, "،"))
            roles.append(Part.JUNK)
    for _ in range(setter.chance(0.04) * setter.rng.randint(2, 8)):  # An ornamental border.
        x, y = setter.pick(left + 0.2, right - 1.2), setter.between(top, bottom)
        places.append((x, y, x + setter.between(0.3, 1), y + 1))
        texts.append(setter.pick(*"١ا|/)", "11"))
        roles.append(Part.MARGIN)
    return [
        Labelled(
            Item(place, Kind.TEXT, text, 1, PEN, setter.pick(1, setter.between(0.55, 1))),
            (role,),
            None,
            Chain.NONE,
        )
        for place, text, role in zip(places, texts, roles, strict=True)
    ]


def _sliver(setter: Typesetter) -> list[Edges]:
    """Widen the page by the ends of a facing page's lines, which the scan or the glass cuts off."""
    left, top, right, bottom = setter.page.page
    width, on_right = setter.between(0.8, 3.5), setter.chance(0.5)
    gap, beyond = setter.between(0, 5), setter.pick(0, 0, setter.between(0, 4))
    start = right + gap if on_right else left - gap - width
    outer = start + width + beyond if on_right else start - beyond
    setter.page.page = min(left, outer), top, max(right, outer), bottom
    step, shift = setter.between(1.2, 2), setter.pick(0, setter.between(-0.8, 0.8))
    levels = [top + 2 + step * n for n in range(1, int((bottom - top - 5) / step))]
    own = sorted({label.item.place[1] for label in setter.labels if label.chain is Chain.TEXT})
    if len(own) > 3 and setter.chance(0.6):  # Both pages are set on one grid.
        levels = [y + shift for y, after in pairwise([*own, math.inf]) if after - y > 1]
    share, places = setter.pick(0.35, 0.7, 0.9, 1), []
    for y in (y for y in levels if setter.chance(share)):
        length = width * setter.pick(1, 1, setter.between(0.8, 1), setter.between(0.4, 1))
        x = start + (width - length) * (on_right == setter.chance(0.2))
        places.append((x, y, x + length, y + 1))
    return places


def _shaken(setter: Typesetter, item: Item, noise: float, slant: float, spaces: float) -> Item:
    """Short segments are measured least well."""
    if item.kind is not Kind.TEXT:
        return item
    gauss, (left, top, right, bottom) = setter.rng.gauss, item.place
    short = 1 + 4 / (1 + (right - left) / item.height)
    height = item.height * math.exp(gauss(0, 0.022 * noise * short))
    y, x = (top + bottom) / 2 + gauss(0, 0.03 * noise * short), slant * top
    left += x + gauss(0, 0.05 * noise)
    right = max(right + x + gauss(0, 0.05 * noise), left + 0.15)
    text = item.text
    if len(text) > 3 and setter.chance(0.03 * noise):
        text = setter.pick(text[:-1], text[1:], text[:-1] + "٠", text + " .")
    return item._replace(
        place=(left, y - height / 2, right, y + height / 2),
        text=text,
        height=height,
        caesura=item.caesura
        or spaces * setter.between(0.5, 1.5) * (text.count(" ") > setter.pick(0, 2, 4)),
        pen=item.pen * math.exp(gauss(0, 0.3 if len(text) < 3 else 0.02 * (0.5 + noise) * short)),
        confidence=min(item.confidence, 1 - min(abs(gauss(0, 0.08 * noise * short)) ** 2, 0.5)),
    )


def _toned(setter: Typesetter, item: Item, noise: float) -> Item:
    """Vary a segment's colours. Now and then a shadow, a watermark or a highlight is under it."""

    def varied(colour: Colour, spread: float) -> Colour:
        paler = setter.rng.gauss(0, spread * noise)
        red, green, blue = (c + paler + setter.rng.gauss(0, spread * noise / 3) for c in colour)
        return red, green, blue

    ground = varied(item.ground, setter.pick(*[1.5] * 20, 8, 25))
    return item._replace(ink=varied(item.ink, 4 + 12 / (1 + len(item.text) / 4)), ground=ground)
