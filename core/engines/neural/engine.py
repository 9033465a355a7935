"""The neural engine: network, then decoding, then a box for each character."""

from itertools import groupby

from mirqam.core.arabic.order import logical_order, to_logical
from mirqam.core.engines.neural.model import CLASSES, LineModel
from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from mirqam.core.page import Alternative, Char


class NeuralEngine:
    def __init__(self, model: LineModel | None = None) -> None:
        self.model = model or LineModel()

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        frames = self.model.run(image)
        if frames is None:
            return ()
        best = frames.probabilities.argmax(axis=1)
        peaks = [(next(run), c) for c, run in groupby(range(len(best)), best.__getitem__) if c]
        scanned = "".join(CLASSES[c] for _, c in peaks)
        chars = []
        for text, (i, _) in zip(to_logical(scanned), logical_order(scanned), strict=True):
            start, end = peaks[i][0], peaks[i + 1][0] if i + 1 < len(peaks) else len(best) - 2
            left, right = (round(frames.window.x_at(frame - 0.5)) for frame in (end, start))
            row = frames.probabilities[start]
            others = [c for c in row.argsort()[-2:-5:-1] if row[c] > 0.01]
            alternatives = tuple(Alternative(CLASSES[c], float(row[c])) for c in others)
            chars.append(
                Char(text, Box(left, 0, right, len(image)), float(row.max()), alternatives)
            )
        return tuple(chars)
