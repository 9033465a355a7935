import subprocess
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest

from mirqam.core.detection import detector
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, Trait
from mirqam.core.engines.neural.model import LineModel
from tests.teaching import line_image, write_pairs
from training.real_lines import Truth, load_real_lines, respaced
from training.recogniser.samples import Sample, make_strip

torch = pytest.importorskip("torch", reason="needs the train extra")

from training.detector import network as detector_network  # noqa: E402
from training.detector.network import load_exported  # noqa: E402
from training.loop import Trainer  # noqa: E402
from training.recogniser import calibrate, loss, train  # noqa: E402
from training.recogniser.network import LineNetwork, from_onnx, to_onnx  # noqa: E402


@pytest.mark.parametrize(
    ("typed", "forgiving"),
    [
        ("ب3ى", [Truth.LOOSE]),
        ("بَ٣ي", [Truth.ANY_YEH]),
        ("بَ٣ى", list(Truth)[1:]),
        ("بَ٣ىٰ", list(Truth)),
    ],
)
def test_a_truth_forgives_only_what_it_does_not_record(typed, forgiving):
    said = [CLASS_OF["ب"], CLASS_OF["\u064e"], BLANK, *map(CLASS_OF.get, "٣ى\u0670")]
    scores = 30 * torch.eye(len(CLASSES))[said].expand(len(Truth), -1, -1)
    strip = np.zeros((48, 24), np.float32)
    losses = loss.line_losses(scores, [Sample(strip, typed, truth) for truth in Truth])
    assert [value < 0.01 for value in losses] == [truth in forgiving for truth in Truth]


def test_traits_are_taught_where_a_letter_is_read_rightly():
    traits = np.arange(3 * len(Trait), dtype=np.float32).reshape(3, -1)
    sample = Sample(np.zeros((48, 24), np.float32), "باب", Truth.EXACT, traits)
    path = np.array([CLASS_OF[text] for text in ("", "ب", "ب", "ل", "", "ب")])
    wanted = loss.traits_by_frame(path, sample)
    assert np.array_equal(wanted[[1, 5]], traits[[0, 2]])
    assert np.isnan(wanted[[0, 2, 3, 4]]).all()


@pytest.mark.parametrize(
    ("read", "wrong"),
    [("أنباب كبير", []), ("ان اب كبير", [2]), ("ان با كبير", [3]), ("ان باب كثير.", [6])],
)
def test_highlights_are_fitted_to_the_letters_alone(read, wrong):
    right = calibrate.letters_right(read, "ان باب، كبير")
    assert [place for place, is_right in enumerate(right) if not is_right] == wrong


def test_training_learns_resumes_and_exports_what_it_learnt(tmp_path):
    image = line_image("باب")
    batch = [Sample(make_strip(image, "باب"), "باب", Truth.EXACT)] * 2
    torch.manual_seed(0)
    networks = LineNetwork(), LineNetwork()
    for network in networks:
        network.normalise()
    trainer = Trainer(networks[0], tmp_path, 2e-3)

    def line_loss():
        scores, traits = trainer.network(loss.stack_strips(batch))
        return (
            loss.line_losses(scores, batch).mean() + loss.trait_losses(scores, traits, batch).sum()
        )

    losses = [trainer.learn(line_loss(), 2e-3) for _ in range(16)]
    assert losses[-1] < losses[0] / 2

    trainer.save(b"")
    resumed = Trainer(networks[1], tmp_path, 2e-3)
    assert resumed.step == 16

    with torch.no_grad():
        scores, traits = trainer.network.eval()(torch.tensor(batch[0].strip)[None, None])
    exported = LineModel(to_onnx(resumed.network), integers=False).run(image)
    assert np.allclose(exported.probabilities, scores[0].softmax(-1), atol=0.02)
    assert np.allclose(exported.traits, traits[0], rtol=0.05, atol=0.05)


def test_a_new_run_starts_by_reading_as_the_shipped_weights_do(monkeypatch):
    monkeypatch.setattr("training.precision.HAS_BFLOAT16", False)
    text = "خرج المسافر من القرية"
    batch = [Sample(make_strip(line_image(text), text), text, Truth.EXACT)]
    network, strips = from_onnx(LineModel().onnx), loss.stack_strips(batch)
    plain = torch.cat(network(strips), dim=2)
    network.normalise()
    assert torch.allclose(torch.cat(network(strips), dim=2), plain, atol=0.01)
    assert train.error_rate(network, batch) == 0


def test_a_new_run_starts_by_finding_lines_as_the_shipped_detector_does():
    line = cv2.resize(line_image("خرج المسافر من القرية"), (256, 32))
    page = torch.tensor(detector.network_input(np.tile(line[..., None], (4, 1, 3))))[None]
    load_exported(
        network := detector_network.DetectorNetwork(), detector.MODEL_PATH.read_bytes(), page
    )
    shipped = cv2.dnn.readNetFromONNX(str(detector.MODEL_PATH))
    shipped.setInput(page.numpy())
    assert np.allclose(network.eval()(page).detach(), shipped.forward(), atol=0.3)


@pytest.mark.parametrize("integers", [False, True])
def test_the_shipped_weights_load_and_export_unchanged(integers):
    shipped, image = LineModel(integers=integers), line_image("باب")
    again = LineModel(to_onnx(from_onnx(shipped.onnx)), integers)
    assert np.array_equal(again.run(image).features, shipped.run(image).features)


def test_a_book_is_set_aside_whole_and_a_faithful_truth_keeps_its_marks(tmp_path):
    for name in ("vowelled", "kamil"):
        (tmp_path / name).mkdir()
        write_pairs(tmp_path / name, ["بَابٌ", "قال صلى الله عليه وا\u0653له وسلم"])
    for path in sorted((tmp_path / "vowelled").iterdir())[2:]:
        path.rename(path.with_name(f"bustan-{path.name}"))
    assert [line.source for line in load_real_lines(tmp_path, set_aside=True)] == ["vowelled"]
    assert [(line.text, line.truth) for line in load_real_lines(tmp_path)] == [
        ("باب", Truth.LOOSE),
        ("قال ﷺ", Truth.LOOSE),
        ("بَابٌ", Truth.TYPED),
    ]


def test_the_training_programs_run_by_a_plain_command():
    script = Path(__file__).parents[3] / "packaging" / "train.py"
    usage = subprocess.check_output([sys.executable, script, "glyphs", "--help"], text=True)
    assert "--handwriting" in usage


def test_a_typists_spaces_are_put_between_the_words():
    assert respaced("لايجوز ذلك لأ نه عمادالدين") == "لا يجوز ذلك لأنه عماد الدين"
