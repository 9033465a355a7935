"""The structure network: each item of a page attends to its neighbours, layer by layer."""

import io
from typing import NamedTuple

import onnx
import torch
from torch import Tensor, nn

from mirqam.core.layout.features import Features
from mirqam.core.layout.structure import MODEL_PATH, OUTPUTS, Link, Part

ITEM_WIDTH, PAIR_WIDTH, HEADS, LAYERS = 96, 40, 4, 5
DROPOUT = 0.08


class Packing(NamedTuple):
    """How the items of several pages lie in one batch."""

    padding: Tensor  # Items × neighbours: far below 0 where a small page has no such neighbour.
    pages: Tensor  # Items × pages: 1 for the page that an item is on.


def _at(values: Tensor, neighbours: Tensor) -> Tensor:
    if torch.is_grad_enabled() and not torch.onnx.is_in_onnx_export():
        # Its gradient is thrice as quick.
        return values.index_select(0, neighbours.flatten()).view(*neighbours.shape, -1)
    return nn.functional.embedding(neighbours, values)


class Layer(nn.Module):
    """Updates each pair from its two items, and then each item from its pairs and the page."""

    def __init__(self) -> None:
        super().__init__()
        self.norm, self.second_norm = nn.LayerNorm(ITEM_WIDTH), nn.LayerNorm(ITEM_WIDTH)
        self.own, self.other = nn.Linear(ITEM_WIDTH, PAIR_WIDTH), nn.Linear(ITEM_WIDTH, PAIR_WIDTH)
        self.pair = nn.Linear(PAIR_WIDTH, PAIR_WIDTH, bias=False)
        self.attention = nn.Linear(PAIR_WIDTH, HEADS, bias=False)
        self.gather = nn.Linear(HEADS * PAIR_WIDTH, ITEM_WIDTH)
        self.page = nn.Linear(ITEM_WIDTH, ITEM_WIDTH, bias=False)
        self.widen = nn.Linear(ITEM_WIDTH, 2 * ITEM_WIDTH)
        self.narrow = nn.Linear(2 * ITEM_WIDTH, ITEM_WIDTH)
        self.dropout = nn.Dropout(DROPOUT)

    def forward(
        self, items: Tensor, pairs: Tensor, neighbours: Tensor, packing: Packing | None
    ) -> tuple[Tensor, Tensor]:
        seen = self.norm(items)
        others = _at(self.other(seen), neighbours)
        news = torch.relu(self.pair(pairs) + others + self.own(seen).unsqueeze(1))
        scores = self.attention(news).transpose(1, 2)
        if packing:
            scores, pages = scores + packing.padding.unsqueeze(1), packing.pages
            page = pages @ self.page((pages / pages.sum(dim=0).clamp(min=1)).T @ seen)
        else:
            page = self.page(seen.mean(dim=0, keepdim=True))
        gathered = self.gather((scores.softmax(dim=-1) @ news).flatten(1))
        items = items + self.dropout(gathered + page)
        hidden = torch.relu(self.widen(self.second_norm(items)))
        return items + self.dropout(self.narrow(hidden)), torch.add(pairs, news, alpha=0.5)


class StructureNetwork(nn.Module):
    def __init__(self, example: Features) -> None:
        super().__init__()
        self.items = _two_layers(example.items.shape[-1], 2 * ITEM_WIDTH, ITEM_WIDTH)
        self.pairs = _two_layers(example.pairs.shape[-1], 64, PAIR_WIDTH)
        self.dropout = nn.Dropout(DROPOUT / 3)
        self.layers = nn.ModuleList(Layer() for _ in range(LAYERS))
        self.norm = nn.LayerNorm(ITEM_WIDTH)
        self.own, self.other = nn.Linear(ITEM_WIDTH, 64), nn.Linear(ITEM_WIDTH, 64)
        self.pair = nn.Linear(PAIR_WIDTH, 64, bias=False)
        self.roles = nn.Linear(ITEM_WIDTH, len(Part))
        self.order = nn.Linear(64, 2 + len(Link))

    def forward(
        self, items: Tensor, pairs: Tensor, neighbours: Tensor, packing: Packing | None = None
    ) -> tuple[Tensor, ...]:
        """The scores that `OUTPUTS` names."""
        items, pairs = self.items(self.dropout(items)), self.pairs(pairs)
        for layer in self.layers:
            items, pairs = layer(items, pairs, neighbours, packing)
        items = self.norm(items)
        others = _at(self.other(items), neighbours)
        order = self.order(torch.relu(self.pair(pairs) + others + self.own(items).unsqueeze(1)))
        return self.roles(items), order[:, :, 0], order[:, :, 1], order[:, :, 2:]


def _two_layers(inputs: int, hidden: int, outputs: int) -> nn.Module:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


def to_onnx(network: StructureNetwork, example: Features) -> bytes:
    file, both = io.BytesIO(), {0: "count", 1: "paired"}
    axes = dict.fromkeys((*Features._fields, *OUTPUTS), both)
    torch.onnx.export(
        network,
        tuple(map(torch.from_numpy, example)),
        file,  # type: ignore[arg-type]
        input_names=Features._fields,
        output_names=OUTPUTS,
        dynamic_axes=axes | {"items": {0: "count"}, "roles": {0: "count"}},
        do_constant_folding=False,  # So that the weights keep their names.
        opset_version=17,
        dynamo=False,
    )
    return file.getvalue()


def load_shipped(network: StructureNetwork) -> StructureNetwork:
    """Start from the shipped weights, if there are any. A new feature begins with no effect."""
    if MODEL_PATH.exists():
        state = network.state_dict()
        for stored in onnx.load(MODEL_PATH).graph.initializer:
            weight, own = torch.tensor(onnx.numpy_helper.to_array(stored)), state[stored.name]
            own.zero_()[..., : weight.shape[-1]] = weight
    return network
