from itertools import cycle, islice

import numpy as np

from mirqam.core.engines.neural import model
from mirqam.core.engines.neural.classes import CLASS_OF, CLASSES
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.search import search
from tests.printing import SAMPLE_TEXT, accuracy, printed, read_text

WORDS = [word for word in SAMPLE_TEXT.split() if word.isalpha()]


def line_of(count):
    text = " ".join(islice(cycle(WORDS), count))
    return text, printed(text, size=32)


def test_a_line_of_twenty_thousand_pixels_is_read_rightly():
    text, image = line_of(380)
    assert image.shape[1] > 20_000
    assert accuracy([text], [read_text(NeuralEngine(), image)]) > 0.99


def test_running_a_line_in_parts_changes_nothing(monkeypatch):
    network, (_, image) = model.LineModel(integers=False), line_of(20)
    whole = network.run(image).probabilities
    monkeypatch.setattr(model, "PART_FRAMES", 100)
    assert len(whole) > 300
    assert np.allclose(network.run(image).probabilities, whole, atol=1e-4)


def test_a_long_run_of_doubtful_frames_keeps_a_probability():
    frames = np.zeros((600, len(CLASSES)), np.float32)
    frames[:, [CLASS_OF[letter] for letter in "بتثنيسشصضط"]] = 0.1
    assert search(frames)[0].probability > 0
