import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein

from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.learning import anchors, open_engine, tuning, updating
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.letters import NewLetters
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.work import finish
from tests.printing import read_text
from tests.support import needs_torch
from tests.teaching import judging, line_image, odd_line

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
    letters = NewLetters("ێۆ", *(rng.normal(0, 0.1, n).astype(np.float32) for n in ((3, 192), 3)))
    wanted = letters.added_to(rng.permutation(frames.probabilities), frames.features[::-1])
    known = (rng.random((len(wanted), 1)) < 0.7).astype(np.float32)
    network = from_onnx(model.onnx)
    top = torch.nn.Sequential(*network.blocks[6:], network.head)
    kernel, bias = (torch.tensor(weight, requires_grad=True) for weight in letters[1:])
    features = top[:-1](torch.tensor(frames.shapes.T)[None, :, None])
    new = (features[0, :, 0].T @ kernel.T + bias).log_softmax(1)
    scores = torch.hstack([top[-1](features)[0, :, 0].T.log_softmax(1) + new[:, :1], new[:, 1:]])
    (-scores * torch.tensor(wanted * known)).sum().backward()
    found = tuning.gradients(tuning.weights_of(model), frames.shapes, wanted, known, letters)
    for ours, weight in zip(found, [*top.parameters(), kernel, bias], strict=True):
        theirs = weight.grad.movedim(1, -1) if weight.dim() > 1 else weight.grad
        assert np.allclose(ours, theirs.reshape(ours.shape), atol=1e-3 * np.abs(ours).max())


def test_tuning_learns_a_printers_habit_until_the_lesson_is_taken_back(profile, model, monkeypatch):
    teach(profile, model)
    judging(monkeypatch, updating.Trial(mended=5))
    assert updating.wants_tuning(profile)
    assert finish(updating.tune(profile)).passed
    assert not updating.wants_tuning(profile)
    alone = NeuralEngine(model_of(profile))
    unseen = odd_line("نقل القائل وقف القاعد قصد الفقير")
    before, after = (read_text(engine, unseen) for engine in (NeuralEngine(model), alone))
    assert before.count("ق") == 0 and after.count("ق") >= 2
    assert np.array_equal(alone.model.run(unseen).traits, model.run(unseen).traits)
    assert Levenshtein.distance(read_text(alone, line_image(VOWELLED)), VOWELLED) <= 1
    profile.history.take_back(profile.history.entries()[0].id)
    assert model_of(profile).digest == model.digest


def test_a_tuning_that_does_harm_is_dropped(profile, model, monkeypatch):
    teach(profile, model)
    monkeypatch.setattr(tuning, "PEAK_RATE", 0.3)
    monkeypatch.setattr(tuning, "MOST_STEPS", 2)
    with np.errstate(all="ignore"):
        assert not finish(updating.tune(profile)).harmless
    assert profile.network(model.digest) is None


def test_a_tuning_stores_the_books_words_only_once_they_have_passed(profile, model, monkeypatch):
    judging(monkeypatch, updating.Trial(mended=5))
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
    assert key not in updating._set_aside(profile, [key])
    weights = tuning.weights_of(model)
    for head in weights[-2:]:
        head[[CLASS_OF["ض"], CLASS_OF["ظ"]]] = head[[CLASS_OF["ظ"], CLASS_OF["ض"]]]
    spoilt, before = tuning.with_weights(model, weights), NeuralEngine(model)
    outcome = finish(updating._try_network(profile, spoilt, [key], before, {key: sure_words}))
    assert outcome.harmless == kept


@pytest.mark.parametrize("value", [np.nan, -1e4])
def test_a_tuned_network_with_ruined_weights_is_not_used(profile, model, value):
    weights = tuning.weights_of(model)
    weights[-1][0] = value
    profile.keep_network(model.digest, tuning.with_weights(model, weights).to_bytes())
    assert model_of(profile).digest == model.digest


@pytest.mark.parametrize("lines", [0, 3])
def test_a_few_lines_are_not_tuned_on(profile, model, lines):
    profile.add([label_line(model, odd_line(text), text, Kind.PAIR) for text in TEXTS[:lines]])
    assert finish(updating.update(profile)).tuning is None


def test_a_frequent_new_letter_becomes_a_class_until_it_is_forgotten(profile, model, monkeypatch):
    judging(monkeypatch, updating.Trial(mended=5))
    texts = [text.replace("ق", "ڨ") for text in TEXTS]
    profile.add([label_line(model, line_image(text), text, Kind.PAIR) for text in 2 * texts])
    finish(updating.update(profile))
    engine = open_engine(profile=profile)
    assert engine.knowledge.classes[len(CLASS_OF) :] == ("ڨ",)
    assert read_text(engine, line_image("نڨد الڨول في الڨصر")) == "نڨد الڨول في الڨصر"
    assert read_text(engine, line_image("ثم دخل الرجل في داره")) == "ثم دخل الرجل في داره"
    profile.history.forget_tuning()
    assert model_of(profile).digest == model.digest


def test_a_word_of_many_new_letters_is_no_rewrite(model):
    text = "ذهب إلى ڕێکۆڵ في الصيف"
    sample = label_line(model, line_image(text), text, Kind.PAIR)
    assert all(glyph.confirmed for glyph in sample.glyphs)


def test_only_a_typeface_that_is_much_misread_is_tuned_hard(model):
    texts = [" ".join(TEXTS[n : n + 3]) for n in range(10)]
    for draw, strange in ((odd_line, True), (line_image, False)):
        lessons = [label_line(model, draw(text), text, Kind.PAIR) for text in texts]
        assert updating._is_strange(model, lessons) == strange
