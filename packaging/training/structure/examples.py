"""A labelled page, as the tensors that the structure network is trained on, and its loss."""

from dataclasses import replace
from enum import Enum, auto
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from mirqam.core.layout.features import NEIGHBOURS, Features, Item, PageItems, features_of
from mirqam.core.layout.structure import Link, Part
from training.structure.network import Packing, StructureNetwork

NOT_TAUGHT = -100
NEVER = -1e4  # The score of what cannot be.
MOST_PAGES = 64  # In a batch.
SMOOTHING = 0.004  # Against being surer than the labels are.


class Chain(Enum):
    """The reading order that an item is in."""

    TEXT = auto()
    NOTES = auto()
    NONE = auto()  # Furniture and junk are read in no order.
    UNKNOWN = auto()  # Any place is right for it.


class Labelled(NamedTuple):
    item: Item
    roles: tuple[Part, ...]  # Any of these is right.
    link: Link | None  # To the item before it in its chain, if that is known.
    chain: Chain


class LabelledPage(NamedTuple):
    labels: list[Labelled]  # Each chain's are in reading order.
    page: PageItems  # With the rules, and no items.


class Example(NamedTuple):
    inputs: Features
    roles: NDArray[Any]  # Each of these three marks the answers that are right.
    after: NDArray[Any]
    before: NDArray[Any]
    slots: NDArray[Any]  # Which of an item's neighbours follows it.
    links: NDArray[Any]

    @property
    def size(self) -> int:
        return len(self.roles)


def unstyled(item: Item) -> Item:
    """The item as an engine gives it that does not tell styles."""
    return item._replace(weight=0, first_weight=0, underlined=0, raised=False)


def example_of(labelled: LabelledPage) -> Example:
    labels = labelled.labels
    features = features_of(replace(labelled.page, items=[label.item for label in labels]))
    count, neighbours = len(labels), features.neighbours
    roles = np.zeros((count, len(Part)), bool)
    for index, label in enumerate(labels):
        roles[index, list(label.roles)] = True
    following, preceding, links = np.arange(count), np.arange(count), np.full(count, NOT_TAUGHT)
    for chain in Chain.TEXT, Chain.NOTES:
        for one, other in pairwise(n for n, label in enumerate(labels) if label.chain is chain):
            following[one], preceding[other], link = other, one, labels[other].link
            links[one] = NOT_TAUGHT if link is None else link
    after, before = (neighbours == index[:, None] for index in (following, preceding))
    slots = after.argmax(axis=1)
    links[slots == 0] = NOT_TAUGHT
    unknown = np.array([label.chain is Chain.UNKNOWN for label in labels])
    for right in after, before:
        right[:, 0] |= ~right.any(axis=1)
        right |= unknown[:, None]
    # Between two blocks there may be something whose place is not known.
    ends = ~np.isin(links, (Link.SAME, Link.PART))
    after |= unknown[neighbours] & ends[:, None]
    before |= unknown[neighbours] & (ends[preceding] | (preceding == np.arange(count)))[:, None]
    return Example(features, roles, after, before, slots, links)


def losses_of(network: StructureNetwork, examples: list[Example], size: int = 0) -> Tensor:
    """Each page's loss. They are run as one batch, which is quickest at an unchanging `size`."""
    counts = [example.size for example in examples]
    starts, size = list(accumulate(counts, initial=0)), size or sum(counts)

    def packed(arrays: list[NDArray[Any]], paired: bool = False, fill: float = 0) -> Tensor:
        shape = size, *[NEIGHBOURS] * paired, *arrays[0].shape[1 + paired :]
        whole = np.full(shape, fill, arrays[0].dtype)
        for start, own in zip(starts, arrays, strict=False):
            rows = whole[start : start + len(own)]
            (rows[:, : own.shape[1]] if paired else rows)[:] = own
        return torch.from_numpy(whole)

    inputs, roles, after, before, slots, links = map(list, zip(*examples, strict=True))
    items, pairs, neighbours = map(list, zip(*inputs, strict=True))
    padding = packed([np.zeros(own.shape, np.float32) for own in neighbours], True, NEVER)
    numbers = packed([np.full(own, n) for n, own in enumerate(counts)], fill=MOST_PAGES - 1)
    pages = functional.one_hot(numbers, MOST_PAGES).float()
    moved = packed([own + start for own, start in zip(neighbours, starts, strict=False)], True)
    *scores, ways = network(packed(items), packed(pairs, True), moved, Packing(padding, pages))
    chosen = ways[torch.arange(size), packed(slots)].float()
    loss = 1.5 * functional.cross_entropy(
        chosen, packed(links, fill=NOT_TAUGHT), reduction="none", label_smoothing=SMOOTHING
    )
    loss += SMOOTHING * -scores[0].float().log_softmax(1).mean(1)
    rights = packed(roles), packed(after, True), packed(before, True)
    for score, right, barred in zip(scores, rights, (0, padding, padding), strict=True):
        score = score.float() + barred
        loss = loss + score.logsumexp(1) - score.masked_fill(~right, NEVER).logsumexp(1)
    # A crowded page counts for more, but not in proportion.
    totals = torch.zeros(MOST_PAGES).index_add(0, numbers, loss)[: len(counts)]
    return totals / (30 * torch.tensor(counts)) ** 0.5
