import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein

from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.learning import anchors, tuning, updating
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.work import finish
from tests.printing import read_text
from tests.support import needs_torch
from tests.teaching import line_image, needs_shaping, odd_line

pytestmark = needs_shaping
TEXTS = [
    f"{verb} {subject}"
    for verb in ("قعد", "نقل", "وقف")
    for subject in ("القاضي", "الفقيه", "القائد", "القوم")
]
VOWELLED = "ذَهَبَ الرَّجُلُ"


def teach(profile, model):
    profile.add([label_line(model, odd_line(text), text, Kind.PAIR) for text in TEXTS])
    finish(updating.admit(profile))


def test_weights_are_written_back_where_they_were_read(model):
    weights = tuning.weights_of(model)
    assert tuning.with_weights(model, weights).onnx == model.onnx
    weights[2][3, 200] += 1
    assert np.array_equal(tuning.weights_of(tuning.with_weights(model, weights))[2], weights[2])


@needs_torch
def test_the_gradients_are_pytorchs(model):
    import torch

    from training.recogniser.network import from_onnx

    frames, rng = model.run(line_image("باب الدار")), np.random.default_rng(0)
    wanted = rng.permutation(frames.probabilities)
    known = (rng.random((len(wanted), 1)) < 0.7).astype(np.float32)
    network = from_onnx(model.onnx)
    top = torch.nn.Sequential(*network.blocks[6:], network.head)
    scores = top(torch.tensor(frames.shapes.T)[None, :, None])[0, :, 0].T
    (-scores.log_softmax(1) * torch.tensor(wanted * known)).sum().backward()
    found = tuning.gradients(tuning.weights_of(model), frames.shapes, wanted, known)
    for ours, weight in zip(found, top.parameters(), strict=True):
        theirs = weight.grad.movedim(1, -1) if weight.dim() > 1 else weight.grad
        assert np.allclose(ours, theirs.reshape(ours.shape), atol=1e-3 * np.abs(ours).max())


def test_tuning_learns_a_printers_habit_until_the_lesson_is_taken_back(profile, model):
    teach(profile, model)
    assert updating.wants_tuning(profile)
    assert finish(updating.tune(profile)).passed
    assert not updating.wants_tuning(profile)
    alone = NeuralEngine(model_of(profile))
    unseen = odd_line("نقل القائل وقف القاعد قصد الفقير")
    before, after = (read_text(engine, unseen) for engine in (NeuralEngine(model), alone))
    assert before.count("ق") == 0 and after.count("ق") >= 2
    assert Levenshtein.distance(read_text(alone, line_image(VOWELLED)), VOWELLED) <= 1
    profile.history.take_back(profile.history.entries()[0].id)
    assert model_of(profile).digest == model.digest


def test_a_tuning_that_does_harm_is_dropped(profile, model, monkeypatch):
    teach(profile, model)
    monkeypatch.setattr(tuning, "PEAK_RATE", 0.3)
    monkeypatch.setattr(tuning, "MOST_STEPS", 2)
    with np.errstate(all="ignore"):
        assert not finish(updating.tune(profile)).passed
    assert profile.network(model.digest) is None


def test_a_tuning_stores_the_books_words_only_once_they_have_passed(profile, model):
    lines = [LineSample(line_image(text), (), Kind.BOOK) for text in TEXTS]
    anchors.keep_lines(profile, lines, "")
    before = profile.book_lines()
    for _ in updating.tune(profile):
        assert profile.book_lines() == before or profile.network(model.digest)
    assert profile.book_lines() != before


@pytest.mark.parametrize(("sure_words", "kept"), [("وقف القاضي", True), ("وقف ~~~~~~", False)])
def test_a_tuning_is_also_tried_on_the_suspects_of_its_anchors(profile, model, sure_words, kept):
    anchors.keep_lines(profile, [LineSample(line_image("وقف القاضي"), (), Kind.BOOK)], "")
    [key] = profile.book_lines()
    assert key not in updating._set_aside(profile)
    weights = tuning.weights_of(model)
    for head in weights[-2:]:
        head[[CLASS_OF["ض"], CLASS_OF["ظ"]]] = head[[CLASS_OF["ظ"], CLASS_OF["ض"]]]
    spoilt, before = tuning.with_weights(model, weights), NeuralEngine(model)
    outcome = finish(updating._try_network(profile, spoilt, [key], before, {key: sure_words}))
    assert outcome.passed == kept


@pytest.mark.parametrize("value", [np.nan, -1e4])
def test_a_tuned_network_with_ruined_weights_is_not_used(profile, model, value):
    weights = tuning.weights_of(model)
    weights[-1][0] = value
    profile.keep_network(model.digest, tuning.with_weights(model, weights).onnx)
    assert model_of(profile).digest == model.digest


@pytest.mark.parametrize("lines", [0, 3])
def test_a_few_lines_are_not_tuned_on(profile, model, lines):
    profile.add([label_line(model, odd_line(text), text, Kind.PAIR) for text in TEXTS[:lines]])
    assert finish(updating.update(profile)).tuning is None
