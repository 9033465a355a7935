"""A labelled page, as the tensors that the structure network is trained on, and its loss."""

from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from mirqam.core.layout.features import Item, PageItems, features_of
from mirqam.core.layout.structure import Link, Part

NOT_TAUGHT = -100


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
    inputs: tuple[Tensor, ...]
    roles: Tensor  # Each of these three marks the answers that are right.
    after: Tensor
    before: Tensor
    slots: Tensor  # Which of an item's neighbours follows it.
    links: Tensor
    weights: Tensor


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
    weights = np.full(count, 1 / (count * 30) ** 0.5, np.float32)  # A crowded page counts for more.
    tensors = map(torch.from_numpy, (roles, after, before, slots, links, weights))
    return Example(tuple(map(torch.from_numpy, features)), *tensors)


def loss_of(outputs: tuple[Tensor, ...], example: Example) -> Tensor:
    *scores, links = outputs
    chosen = links[torch.arange(len(links)), example.slots]
    loss = 1.5 * torch.nn.functional.cross_entropy(chosen, example.links, reduction="none")
    for score, right in zip(scores, (example.roles, example.after, example.before), strict=True):
        loss = loss + score.logsumexp(1) - score.masked_fill(~right, -1e4).logsumexp(1)
    return loss @ example.weights
