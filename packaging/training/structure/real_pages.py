"""Labels the segments of real pages, by finding each one's text among the page's true blocks."""

import re
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from rapidfuzz import fuzz

from mirqam.core.layout.features import Edges, Item, Kind, PageItems
from mirqam.core.layout.structure import FURNITURE, Link, Part
from training.structure.examples import Chain, Labelled, LabelledPage, unstyled

ROLES = {
    "paragraph": (Part.BODY,),
    "heading": (Part.HEADING,),
    "verse": (Part.VERSE,),
    "caption": (Part.CAPTION,),
    "footnote": (Part.FOOTNOTE,),
    "row": (Part.CELL,),
    "furniture": FURNITURE,
    "other": (Part.BODY, Part.HEADING, Part.CAPTION, Part.CELL, *FURNITURE),
}
LIKE = 75  # The least likeness, in percent, of a segment and its place in the truth.
SHORTEST_FUZZY = 6


class _Place(NamedTuple):
    """Where a letter stands in the truth."""

    block: int
    part: int


class _Truth:
    def __init__(self, file: Path) -> None:
        lines = [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]
        self.ordered = lines[0] != ["unordered"]
        blocks = [(role, [_letters(part) for part in parts]) for role, *parts in lines if parts]
        self.roles = [role for role, _ in blocks]
        self.text = "".join(part for _, parts in blocks for part in parts)
        self.places = [
            _Place(block, number if role in ("verse", "row") else 0)
            for block, (role, parts) in enumerate(blocks)
            for number, part in enumerate(parts)
            for _ in part
        ]
        self.edges = set(accumulate((len(p) for _, parts in blocks for p in parts), initial=0))


def labelled(page: PageItems, blocks: Path) -> LabelledPage:
    """Label a page by its file of blocks. A ruled table's item holds the text of its first cell."""
    truth = _Truth(blocks)
    spans = _spans(page.items, truth)
    order = sorted(spans, key=spans.__getitem__)
    labels, last = [], dict[Chain, _Place]()
    in_notes = False
    for index in order:
        item, (start, end) = page.items[index], spans[index]
        first, final = truth.places[start], truth.places[end - 1]
        role = truth.roles[truth.places[(start + end) // 2].block]
        in_notes = role == "footnote" or (in_notes and role == "verse")
        chain = Chain.NOTES if in_notes else Chain.TEXT if truth.ordered else Chain.UNKNOWN
        chain = {"furniture": Chain.NONE, "other": Chain.UNKNOWN}.get(role, chain)
        roles = (Part.BOTH_HALVES,) if role == "verse" and first != final else ROLES[role]
        link = _link(last.get(chain), first, truth.roles)
        if item.kind is Kind.TABLE:
            item, roles, link = item._replace(text=""), (Part.BODY,), Link.BLOCK
            final = _Place(-1, 0)
        labels.append(Labelled(item, roles, link, chain))
        last[chain] = final
    for index in (index for index in range(len(page.items)) if index not in spans):
        _add_unmatched(page.items[index], labels)
    return LabelledPage(labels, replace(page, items=[]))


def _letters(text: str) -> str:
    return re.sub(r"[\W_\u0640]", "", re.sub("[أإآ]", "ا", text))


def _spans(items: list[Item], truth: _Truth) -> dict[int, tuple[int, int]]:
    """Find the longest segments first, and each short one in the gaps that they leave."""
    free, spans, owners = truth.text, {}, dict[int, Item]()
    texts = [_letters(item.text) for item in items]

    def misfit(span: tuple[int, int], item: Item) -> float:
        loose = sum(edge not in truth.edges and edge not in owners for edge in span)
        beside = [_distance(owners[edge].place, item.place) for edge in span if edge in owners]
        return 20 * loose + min(beside, default=10 * item.height) / max(item.height, 1)

    waiting = sorted((n for n, text in enumerate(texts) if text), key=lambda n: -len(texts[n]))
    # A text that occurs twice waits until its neighbours have their places.
    for most in 1.0, 2.5, 5, 10.1, 21, 35:
        for index in (index for index in waiting if index not in spans):
            text, item = texts[index], items[index]
            found = [match.span() for match in re.finditer(re.escape(text), free)]
            if not found and len(text) >= SHORTEST_FUZZY:
                near = fuzz.partial_ratio_alignment(text, free, score_cutoff=LIKE)
                found = [(near.dest_start, near.dest_end)] if near else []
            best = min(found, key=lambda span: misfit(span, item), default=None)
            alone = len(found) == 1 and len(text) >= SHORTEST_FUZZY
            if best and (alone or misfit(best, item) < most):
                start, end = spans[index] = best
                free = free[:start] + "#" * (end - start) + free[end:]
                owners[start] = owners[end] = item
    return spans


def _distance(first: Edges, second: Edges) -> float:
    across = max(first[0] - second[2], second[0] - first[2], 0)
    return 0.1 * across + abs(first[1] - second[1])


def _link(before: _Place | None, place: _Place, roles: list[str]) -> Link:
    if before and before.block == place.block:
        return Link.SAME if before.part == place.part else Link.PART
    rows = before and before.block >= 0 and roles[before.block] == roles[place.block] == "row"
    return Link.ROW if rows else Link.BLOCK


def _add_unmatched(item: Item, labels: list[Labelled]) -> None:
    """A bullet or a stop joins the segment beside it. Of anything else, nothing is taught."""
    left, top, right, bottom = item.place

    def gap(label: Labelled) -> float:
        other = label.item.place
        level = other[1] < (top + bottom) / 2 < other[3] and label.item.kind is Kind.TEXT
        return max(other[0] - right, left - other[2]) if level else float("inf")

    at = min(range(len(labels)), key=lambda index: gap(labels[index]), default=None)
    sign = item.kind is Kind.TEXT and not _letters(item.text)
    if at is None or not sign or gap(labels[at]) > 3 * item.height:
        labels.append(Labelled(item, tuple(Part), None, Chain.UNKNOWN))
    elif left > labels[at].item.place[0]:
        labels[at : at + 1] = labels[at]._replace(item=item), labels[at]._replace(link=Link.SAME)
    else:
        labels.insert(at + 1, labels[at]._replace(item=item, link=Link.SAME))


def varied(real: LabelledPage, rng: Random) -> LabelledPage:
    """Stretch, bend and shake a real page, and leave parts out, lest it be learnt by heart."""
    across, down, margin = rng.uniform(0.8, 1.25), rng.uniform(0.85, 1.2), rng.uniform(-0.02, 0.08)
    _, _, width, height = real.page.page
    taper, slant, contrast = rng.gauss(0, 0.015), rng.gauss(0, 0.003), rng.uniform(0.6, 1.4)
    usual, styled = median(label.item.pen for label in real.labels) or 1, rng.random() < 0.8

    def moved(place: Edges, size: float = 0, shake: float = 0) -> Edges:
        y = down * (place[1] + place[3]) / 2 + rng.gauss(0, shake / 2)
        own = across * (1 + taper * y / height)
        left, right = (own * (x - width / 2) + slant * y + rng.gauss(0, shake) for x in place[::2])
        half = (size or down * (place[3] - place[1])) / 2
        return left, y - half, max(right, left + 1), y + half

    def shaken(item: Item) -> Item:
        size, pen = item.height * rng.gauss(1, 0.025), usual * (item.pen / usual) ** contrast
        place = moved(item.place, size * (item.kind is Kind.TEXT), 0.05 * size)
        text = item.text[:-1] if len(item.text) > 8 and rng.random() < 0.04 else item.text
        item = item._replace(place=place, text=text, height=size, pen=pen * rng.gauss(1, 0.04))
        return item if styled else unstyled(item)

    lost = rng.choice([(), (), (Chain.NONE,), (Chain.NOTES,)])
    labels = [label for label in real.labels if label.chain not in lost] or real.labels
    left, top, right, bottom = moved(real.page.page)
    x, y = margin * width, rng.uniform(-0.02, 0.08) * bottom
    page = real.page
    rules = ([*map(moved, own)] for own in (page.across, page.down, page.underlines, page.leaders))
    page = PageItems([], (left - x, top - y, right + x, bottom + y), page.page_type, *rules)
    return LabelledPage([label._replace(item=shaken(label.item)) for label in labels], page)
