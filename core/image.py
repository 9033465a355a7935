"""Names for the kinds of array that the stages pass to each other."""

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]  # Height × width; 0 is black.
Pixels = NDArray[np.uint8]  # Grey, or height × width × RGB.
Floats = NDArray[np.float32]
Reals = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
