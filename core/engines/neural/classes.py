"""What the network can say at a frame. Changing this list means training a new model."""

from enum import IntEnum

import numpy as np

from mirqam.core.arabic.alphabet import ALPHABET, MARKS, TATWEEL, TYPED_TWINS

CLASSES = ("", *ALPHABET)
CLASS_OF = {text: index for index, text in enumerate(CLASSES)}
BLANK, SPACE = CLASS_OF[""], CLASS_OF[" "]
MARK_CLASSES = slice(CLASS_OF[MARKS[0]], CLASS_OF[MARKS[-1]] + 1)

# Each class as an inexact transcription records it: vowel marks as nothing, twins as one.
_UNRECORDED = MARKS + TATWEEL
FOLDED = np.array([CLASS_OF["" if c in _UNRECORDED else TYPED_TWINS.get(c, c)] for c in CLASSES])


class Trait(IntEnum):
    """What the network says of the type at a frame. All but the first are log odds."""

    WEIGHT = 0  # The log of the strokes' thickness over `USUAL_WEIGHT`.
    ITALIC = 1
    UNDERLINE = 2
    STRIKE = 3
    RAISED = 4
    LOWERED = 5


USUAL_WEIGHT = 0.06  # The thickness of strokes, against the height of the letters' bodies.
