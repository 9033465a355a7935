"""Runs the network on a line, and reads and changes the weights in its file."""

import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import groupby

import numpy as np
from numpy.typing import DTypeLike

from mirqam import resources
from mirqam.core.engines.neural.classes import BLANK, CLASSES
from mirqam.core.engines.neural.strip import (
    FRAME_WIDTH,
    HEIGHT,
    Window,
    cut_strip,
    framed,
)
from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey, Ints
from mirqam.core.inference import Runner, has_fast_integers, integer_path, quantised, softmax

MODEL_PATH = resources.ROOT / "models" / "line.onnx"
BLOCKS = [f"blocks.{number}.conv" for number in range(11)]  # The names of its layers.
HEAD = "head"
OUTPUTS = ("scores", "features", "shapes", "traits")
DILATIONS = (1, 2, 4, 2, 1)  # Of the top layers, which read along the line.

# Running a strip in parts bounds the network's memory. They overlap by more than it can see.
PART_FRAMES, PART_OVERLAP = 1500, 64
# A zero is a dot, and two in a row need a blank frame between them: a run needs a wider strip.
_CROWDED_ZEROS = re.compile("٠~?٠~٠|٠~٠~?٠|٠٠٠")
WIDE_STRETCH = 1.75
_FRAME_SIGNS = np.array([text or "~" for text in CLASSES])


@dataclass(frozen=True)
class NetworkOutput:
    """What the network saw along a line, from right to left."""

    ink: Grey
    window: Window
    probabilities: Floats  # Frames × classes.
    features: Floats  # Frames × the values of the last hidden layer.
    shapes: Floats  # Frames × what the layers that see the image hand to the top layers.
    traits: Floats  # Frames × the values of `Trait`.

    @cached_property
    def path(self) -> str:
        """The likeliest class at each frame, with ~ for a blank."""
        return "".join(_FRAME_SIGNS[self.probabilities.argmax(axis=1)].tolist())

    @cached_property
    def plain_reading(self) -> str:
        """The likeliest text in scan order, with no help from a lexicon."""
        return "".join(sign for sign, _ in groupby(self.path) if sign != "~")


class LineModel:
    """The recognition network, with the shipped weights or with those in `onnx`."""

    def __init__(self, onnx: bytes | None = None, integers: bool | None = None) -> None:
        integers = has_fast_integers() if integers is None else integers
        self.onnx = runnable = MODEL_PATH.read_bytes() if onnx is None else onnx
        if integers and onnx is None:
            runnable = integer_path(MODEL_PATH).read_bytes()
        elif integers:
            with suppress(ValueError):  # A network of another shape runs as it is.
                runnable = in_integers(self.onnx, integer_path(MODEL_PATH).read_bytes())
        self._runner = Runner(runnable)

    @cached_property
    def digest(self) -> str:
        """A hash of the weights, which names caches of what they computed."""
        return hashlib.sha1(self.onnx).hexdigest()

    def can_stand_for(self, other: "LineModel") -> bool:
        """Whether this model has the other's shape, and weights that seem sound."""
        stroke = np.pad(np.zeros((20, 40), np.uint8), 4, constant_values=255)
        ours, theirs = self.run(stroke), other.run(stroke)
        assert ours and theirs
        shapes = [(f.probabilities.shape, f.features.shape) for f in (ours, theirs)]
        blanks = [float(f.probabilities[:, BLANK].mean()) for f in (ours, theirs)]
        return shapes[0] == shapes[1] and blanks[0] > blanks[1] / 2

    def run(self, line: Grey, body: Body | None = None) -> NetworkOutput | None:
        """Frame a line and run the network on it. A blank line gives None."""
        ink, window = framed(line, body)
        if window is None:
            return None
        frames = self.look(ink, window)
        wider = window.with_room_for(len(frames.plain_reading))
        if _CROWDED_ZEROS.search(frames.path):
            wider = replace(wider, stretch=max(wider.stretch, WIDE_STRETCH))
        return frames if wider == window else self.look(ink, wider)

    def look(
        self, ink: Grey, window: Window, shift: int = 0, only: Ints | None = None
    ) -> NetworkOutput:
        """Run the network on a window. `shift` moves it by pixels; `only` picks some frames."""
        strip = cut_strip(ink, window)
        if shift:
            strip = np.roll(strip, shift, axis=1)
        if only is not None:
            strip = strip.reshape(HEIGHT, -1, FRAME_WIDTH).take(only, axis=1).reshape(HEIGHT, -1)
        scores, *inner = self._outputs(strip)
        return NetworkOutput(ink, window, softmax(scores), *inner)

    def _outputs(self, strip: Floats) -> list[Floats]:
        """The values of `OUTPUTS` at each frame. A long strip is run in parts."""
        parts = []
        for start in range(0, strip.shape[1] // FRAME_WIDTH, PART_FRAMES):
            before, end = min(start, PART_OVERLAP), start + PART_FRAMES + PART_OVERLAP
            part = strip[None, :, (start - before) * FRAME_WIDTH : end * FRAME_WIDTH]
            outputs = self._runner.run(np.ascontiguousarray(part), *OUTPUTS)
            parts.append([output[:, 0, before : before + PART_FRAMES].T for output in outputs])
        if len(parts) == 1:
            return parts[0]
        return [np.concatenate(output) for output in zip(*parts, strict=True)]


@cache
def shipped_model() -> LineModel:
    return LineModel()


@cache
def shipped_digest() -> str:
    """The digest of the shipped weights, found without loading the network."""
    return hashlib.sha1(MODEL_PATH.read_bytes()).hexdigest()


def layer_in(onnx: bytes | bytearray, layer: str) -> tuple[Floats, Floats]:
    """Find a layer's flattened kernel and its biases, as views into the file's own bytes."""
    return _tensor(onnx, f"{layer}.weight"), _tensor(onnx, f"{layer}.bias")


def in_integers(onnx: bytes, shipped: bytes) -> bytes:
    """Put the weights of `onnx`, which may have been tuned, in the `shipped` integer network.

    Raises ValueError for a network of another shape.
    """
    copy = bytearray(shipped)
    for block in BLOCKS:
        input_step = float(_tensor(copy, f"{block}.weight.input_step")[0])
        kernel, steps, bias = quantised(*layer_in(onnx, block), input_step)
        _tensor(copy, f"{block}.weight", np.int8)[:] = kernel
        _tensor(copy, f"{block}.weight.steps")[:] = steps
        _tensor(copy, f"{block}.bias", "<i4")[:] = bias
    for target, source in zip(layer_in(copy, HEAD), layer_in(onnx, HEAD), strict=True):
        target[:] = source
    return bytes(copy)


def _tensor(onnx: bytes | bytearray, name: str, kind: DTypeLike = "<f4") -> np.ndarray:
    """Find a tensor's bytes. In ONNX its name is field 8, and they follow as field 9."""
    label = bytes([8 << 3 | 2, len(name)]) + name.encode() + bytes([9 << 3 | 2])
    start = end = onnx.index(label) + len(label)
    while onnx[end] > 127:
        end += 1
    size = sum((byte & 127) << 7 * n for n, byte in enumerate(onnx[start : end + 1]))
    return np.frombuffer(onnx, kind, size // np.dtype(kind).itemsize, end + 1)
