"""Turns the decoder's evidence into the chance that each character is right."""

import json
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from mirqam import resources
from mirqam.core.arabic.alphabet import LETTERS, MARKS
from mirqam.core.engines.neural.decode import Symbol

WEIGHTS_PATH = resources.ROOT / "models" / "confidence.json"
SURE_SPACE = 0.99


def evidence(symbols: Sequence[Symbol]) -> NDArray[np.float64]:
    """One row of inputs to the logistic model for each symbol of a line."""
    shares = np.array([symbol.share for symbol in symbols])
    own = _log_odds(shares)
    neighbours = np.pad(own, 1, constant_values=own.max())
    return np.column_stack(
        [
            np.ones(len(symbols)),
            own,
            np.minimum(own, 0),
            np.minimum(neighbours[:-2], neighbours[2:]),
            _log_odds(np.array([symbol.word_share for symbol in symbols])),
            np.full(len(symbols), _log_odds(shares.mean(keepdims=True))[0]),
            np.log1p([symbol.oddness for symbol in symbols]),
            [symbol.text in LETTERS for symbol in symbols],
            [symbol.text in MARKS for symbol in symbols],
            [symbol.text == " " for symbol in symbols],
        ]
    )


def confidences(symbols: Sequence[Symbol]) -> list[float]:
    chances = 1 / (1 + np.exp(-evidence(symbols) @ _weights()))
    # A space that may not be there makes the words on both sides of it doubtful.
    for index in range(1, len(symbols) - 1):
        before, symbol, after = symbols[index - 1 : index + 2]
        if (
            symbol.text == " "
            and symbol.share < SURE_SPACE
            and (before.text + after.text).isalnum()
        ):
            chances[index - 1 : index + 2] = np.minimum(
                chances[index - 1 : index + 2], chances[index]
            )
    return list(chances.round(4).tolist())


def _log_odds(shares: NDArray[np.float64]) -> NDArray[np.float64]:
    shares = np.clip(shares, 0.002, 0.9995)
    return np.asarray(np.log(shares / (1 - shares)))


@cache
def _weights() -> NDArray[np.float64]:
    return np.array(json.loads(WEIGHTS_PATH.read_text(encoding="utf-8")))
