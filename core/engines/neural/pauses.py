"""The Quran's pause signs, where a typeface sets them higher than the strip reaches."""

import re

import numpy as np

from mirqam.core.arabic.alphabet import LETTERS, MARKS, PAUSES
from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.decode import Symbol
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.engines.neural.strip import HEIGHT, with_high_signs

LEAST_RISE = 3  # In rows of the strip. What stands less far out of it was seen well enough.
PRINTED_FROM = 0.5
REACH = 10  # In frames, from a word's end.
_WORD = re.compile(f"[{LETTERS}][{LETTERS}{MARKS}]*")
_CLASSES = [CLASS_OF[sign] for sign in PAUSES]


def with_high_pauses(model: LineModel, frames: Frames, symbols: list[Symbol]) -> list[Symbol]:
    """Add the pause signs that a taller window shows. Its letters are smaller, so are not used."""
    usual, taller = frames.window, with_high_signs(frames.ink, frames.window)
    rise = (usual.top - taller.top) * HEIGHT / (usual.bottom - usual.top)
    ends = _word_ends(symbols)
    if not ends or (rise < LEAST_RISE and taller.left == usual.left):
        return symbols
    taller = taller.with_room_for(len(symbols))
    chances = model.look(frames.ink, taller).probabilities[:, _CLASSES]
    places = np.array([taller.frame_at(usual.x_at(symbols[end].frame)) for end in ends])
    distances = np.abs(np.arange(len(chances))[:, None] - places)
    owners = np.where(distances.min(axis=1) < REACH, distances.argmin(axis=1), -1)
    found = list(symbols)
    for number, end in reversed(list(enumerate(ends))):
        present = 1 - (1 - chances[owners == number]).prod(axis=0)
        if present.max() > PRINTED_FROM and symbols[end].text not in PAUSES:
            sign, share = PAUSES[present.argmax()], float(present.max())
            found.insert(end + 1, symbols[end]._replace(text=sign, share=share, alternatives=()))
    return found


def _word_ends(symbols: list[Symbol]) -> list[int]:
    """The place of each word's last letter or mark."""
    text = "".join(symbol.text[0] for symbol in symbols)
    return [word.end() - 1 for word in _WORD.finditer(text)]
