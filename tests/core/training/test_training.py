import numpy as np
import pytest

from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.training.samples import Sample, load_real_lines, make_strip
from tests.teaching import line_image, needs_shaping, write_pairs

torch = pytest.importorskip("torch", reason="needs the train extra")

from mirqam.core.training import loss, onnx_file, train  # noqa: E402

pytestmark = needs_shaping


def test_an_inexact_truth_forgives_marks_and_the_digit_family():
    said = [CLASS_OF["ب"], CLASS_OF["\u064e"], BLANK, CLASS_OF["٣"]]
    scores = 30 * torch.eye(len(CLASSES))[said].expand(2, -1, -1)
    strip = np.zeros((48, 16), np.float32)
    inexact, exact = loss.line_losses(scores, [Sample(strip, "ب3", flag) for flag in (False, True)])
    assert inexact < 0.01 and exact > 20


def test_training_learns_resumes_and_exports_what_it_learnt(tmp_path):
    image = line_image("باب")
    batch = [Sample(make_strip(image), "باب", exact=True)] * 2
    trainer = train.Trainer()
    losses = [trainer.learn(batch, 2e-3) for _ in range(8)]
    assert losses[-1] < losses[0] / 2

    trainer.save(tmp_path / "checkpoint.pt")
    resumed = train.Trainer()
    resumed.resume(tmp_path / "checkpoint.pt")
    assert resumed.step == 8

    with torch.no_grad():
        expected = trainer.network.eval()(torch.tensor(batch[0].strip)[None, None])[0].softmax(-1)
    exported = LineModel(onnx_file.to_onnx(resumed.network)).run(image).probabilities
    assert np.allclose(exported, expected, atol=0.02)


def test_the_shipped_weights_load_and_export_unchanged():
    shipped, image = LineModel(), line_image("باب")
    again = LineModel(onnx_file.to_onnx(onnx_file.from_onnx(shipped.onnx)))
    assert np.array_equal(again.run(image).features, shipped.run(image).features)


def test_lines_set_aside_are_never_trained_on(tmp_path):
    write_pairs(tmp_path, ["باب", "قال صلى الله عليه وا\u0653له وسلم", "دار"])
    assert [line.text for line in load_real_lines(tmp_path, set_aside=True)] == ["باب"]
    assert [line.text for line in load_real_lines(tmp_path)] == ["قال ﷺ", "دار"]
