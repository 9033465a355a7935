"""What the network can say at a frame. Changing this list means training a new model."""

import numpy as np

from mirqam.core.arabic.alphabet import ALPHABET, MARKS, TYPED_TWINS

CLASSES = ("", *ALPHABET)
CLASS_OF = {text: index for index, text in enumerate(CLASSES)}
BLANK, SPACE = CLASS_OF[""], CLASS_OF[" "]
MARK_CLASSES = slice(CLASS_OF[MARKS[0]], CLASS_OF[MARKS[-1]] + 1)

# Each class as an inexact transcription records it: vowel marks as nothing, twins as one.
FOLDED = np.array([CLASS_OF["" if c in MARKS else TYPED_TWINS.get(c, c)] for c in CLASSES])
