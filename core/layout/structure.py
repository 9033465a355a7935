"""Runs the structure network, and decodes its answers into blocks in reading order.

For each item the network gives a role, the item that is read next and the one before, and how the
next one is linked to it.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mirqam import resources
from mirqam.core.image import Floats, Ints
from mirqam.core.inference import Runner, softmax
from mirqam.core.layout.features import (
    Features,
    Item,
    Kind,
    PageItems,
    features_of,
    runs_from_the_left,
)

MODEL_PATH = resources.ROOT / "models" / "structure.onnx"
OUTPUTS = "roles", "after", "before", "links"
LEAST_LINK = 0.2  # The chance of a link that is still better than ordering by place.
SAME_START = 2.5  # In line heights. Chains that begin so nearly level stand side by side.
UNLINKED = 0.5  # The confidence in a block whose place the network has left open.
RIVAL = 0.05  # The chance of another role that is worth keeping.
SURE_JUNK = 0.9  # Less surely, junk is kept as text.


class Part(IntEnum):
    """The roles that the network tells apart."""

    BODY = 0
    HEADING = 1
    VERSE = 2
    BOTH_HALVES = 3  # A whole verse that was read as one segment.
    CAPTION = 4
    FOOTNOTE = 5
    CELL = 6
    MARGIN = 7
    RUNNING_HEAD = 8
    PAGE_NUMBER = 9
    JUNK = 10


class Link(IntEnum):
    """How an item follows the one before it."""

    SAME = 0  # It goes on with the paragraph, the cell or the half of a verse.
    PART = 1  # It begins the next cell, or the second half.
    ROW = 2  # It begins the next row of the same table.
    BLOCK = 3


FURNITURE = Part.MARGIN, Part.RUNNING_HEAD, Part.PAGE_NUMBER


@dataclass(frozen=True)
class Block:
    """A paragraph, heading, note, verse or row of a table, or else a picture or a ruled table."""

    role: Part
    parts: list[list[int]]  # The indices of the items in each of its cells or halves.
    confidence: float  # That its role, its ends and its place in the order are all right.
    same_table: bool = False  # As the row before it.
    other_role: Part | None = None  # The next likeliest, if it has a fair chance.

    @property
    def items(self) -> list[int]:
        return [index for part in self.parts for index in part]


class _Answers(NamedTuple):
    """The network's outputs, as probabilities."""

    roles: Floats  # Items × `Part`.
    follows: Floats  # Items × neighbours. The item itself stands for "nothing follows".
    links: Floats  # Items × neighbours × `Link`.
    neighbours: Ints


class _Step(NamedTuple):
    item: int
    link: Link = Link.BLOCK
    chance: float = 1.0


def find_blocks(page: PageItems, barred: Collection[Part] = ()) -> list[Block]:
    """Group a page's items into blocks: the text in reading order, and then the notes."""
    if not page.items:
        return []
    answers = _ask(features_of(page), barred)
    chains = [_blocks(chain, page.items, answers) for chain in _chains(answers)]
    return _joined(_by_place(chains, page.items), page.items)


@cache
def _network() -> Runner:
    return Runner(MODEL_PATH.read_bytes())


def _ask(features: Features, barred: Collection[Part]) -> _Answers:
    roles, after, before, links = _network().run_named(features._asdict(), *OUTPUTS)
    roles[:, list(barred)] = -np.inf
    after, before, neighbours = softmax(after), softmax(before), features.neighbours
    # Each link is judged from both of its ends, where both have the other among their neighbours.
    back = neighbours[neighbours] == np.arange(len(neighbours))[:, None, None]
    seen = np.take_along_axis(before[neighbours], back.argmax(axis=2)[..., None], 2)[..., 0]
    follows = np.where(back.any(axis=2), np.sqrt(after * seen), after / 2)
    follows[:, 0] = after[:, 0]
    links = softmax(links.reshape(-1, len(Link))).reshape(links.shape)
    return _Answers(softmax(roles), follows, links, neighbours)


def _chains(answers: _Answers) -> list[list[_Step]]:
    """Take the links from the surest down, never closing a loop or giving an item two."""
    count = len(answers.roles)
    steps = [_Step(item) for item in range(count)]
    following: dict[int, int] = {}
    followers: set[int] = set()
    other_end = list(range(count))  # Of the chain that an item begins or ends.
    likely = np.argwhere(answers.follows[:, 1:] > LEAST_LINK) + np.array([0, 1])
    for item, slot in likely[np.argsort(-answers.follows[tuple(likely.T)])].tolist():
        after = int(answers.neighbours[item, slot])
        if item in following or after in followers or other_end[item] == after:
            continue
        first, last = other_end[item], other_end[after]
        other_end[first], other_end[last], following[item] = last, first, after
        followers.add(after)
        chance, links = float(answers.follows[item, slot]), answers.links[item, slot]
        link = Link(int(links.argmax())) if chance > answers.follows[item, 0] else Link.BLOCK
        steps[after] = _Step(after, link, chance * float(links[link]))
    chains = [[steps[item]] for item in range(count) if item not in followers]
    for chain in chains:
        while chain[-1].item in following:
            chain.append(steps[following[chain[-1].item]])
    return chains


def _blocks(chain: list[_Step], items: list[Item], answers: _Answers) -> list[Block]:
    alone = [items[step.item].kind in (Kind.PICTURE, Kind.TABLE) for step in chain]
    starts = [
        at
        for at, step in enumerate(chain)
        if at == 0 or step.link >= Link.ROW or alone[at] or alone[at - 1]
    ]
    blocks = []
    for start, end in pairwise([*starts, len(chain)]):
        parts: list[list[int]] = []
        for step in chain[start:end]:
            parts += [[]] if step.link is Link.PART or not parts else []
            parts[-1].append(step.item)
        chances = _roles_of(parts, items, answers.roles, inner=start > 0 and end < len(chain))
        role, other = map(Part, np.argsort(-chances)[:2])
        confidence = chances[role] * np.prod([step.chance for step in chain[start : end + 1]])
        block = Block(role, parts, confidence, chain[start].link is Link.ROW)
        block = replace(block, other_role=other) if chances[other] > RIVAL else block
        blocks.append(replace(block, role=Part.BODY) if alone[start] else block)
    return blocks


def _roles_of(parts: list[list[int]], items: list[Item], roles: Floats, inner: bool) -> Floats:
    """The chance of each role: the mean over a block's items, in which long ones count for more."""
    own = [index for part in parts for index in part]
    chances = np.average(roles[own], 0, [1 + len(items[index].text) ** 0.5 for index in own])
    if inner:  # What is read between two blocks of the text cannot be set aside.
        chances[list(FURNITURE)] = 0
    if inner or chances[Part.JUNK] < SURE_JUNK:
        chances[Part.JUNK] = 0
    for kin in FURNITURE, (Part.VERSE, Part.BOTH_HALVES):
        likeliest, total = max(kin, key=chances.__getitem__), chances[list(kin)].sum()
        chances[list(kin)] = 0
        chances[likeliest] = total
    return np.asarray(chances, np.float32)


def _by_place(chains: list[list[Block]], items: list[Item]) -> list[list[Block]]:
    """Order the chains that the network has left unlinked: from the top, and then across."""
    way = 1 if runs_from_the_left([item.text for item in items]) else -1

    def first(chain: list[Block]) -> Item:
        return items[chain[0].items[0]]

    def is_beside(chain: list[Block], other: list[Block]) -> bool:
        (left, top, right, _), place = first(chain).place, first(other).place
        near = top - place[1] < SAME_START * max(first(chain).height, first(other).height)
        return near and (left > place[2] or right < place[0])

    bands: list[list[list[Block]]] = []
    for chain in sorted(chains, key=lambda chain: first(chain).place[1]):
        if not (bands and all(is_beside(chain, other) for other in bands[-1])):
            bands.append([])
        bands[-1].append(chain)
    ordered = (c for band in bands for c in sorted(band, key=lambda c: way * first(c).place[0]))
    return sorted(ordered, key=lambda chain: chain[0].role is Part.FOOTNOTE)


def _joined(chains: list[list[Block]], items: list[Item]) -> list[Block]:
    """Join the chains. One of the text goes before any blocks of the text that lie under it."""
    text: list[Block] = []
    aside: list[Block] = []
    for first, *rest in chains:
        if all(block.role in (*FURNITURE, Part.JUNK) for block in (first, *rest)):
            aside += [first, *rest]
        elif first.role is Part.FOOTNOTE or not text:
            text += [first, *rest]
        else:
            at = _place_for([first, *rest], text, items)
            text[at:at] = [replace(first, confidence=first.confidence * UNLINKED), *rest]
    return text + aside


def _place_for(chain: list[Block], text: list[Block], items: list[Item]) -> int:
    """The index in `text` for a chain: before what is under it or in a later column, else last."""
    places = [items[index].place for block in chain for index in block.items]
    (left, *_), (_, _, right, bottom) = np.min(places, axis=0), np.max(places, axis=0)
    way, first = 1 if runs_from_the_left([item.text for item in items]) else -1, places[0]

    def follows(start: Item) -> bool:
        place = start.place
        is_under = place[1] > bottom - 1 and place[0] < right and place[2] > left
        is_later = min(way * (place[0] - first[2]), way * (place[2] - first[0])) > 0
        return bool(is_under or (is_later and abs(place[1] - first[1]) < SAME_START * start.height))

    starts = [items[block.items[0]] for block in text]
    at = next((n for n, start in enumerate(starts) if follows(start)), len(text))
    while 0 < at < len(text) and starts[at - 1].place[1] > bottom:
        at -= 1
    return at
