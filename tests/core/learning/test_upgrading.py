"""Released profiles serve a recogniser that they were not made with."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from mirqam.core.learning import open_engine, open_profile, tuning, updating
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.pnn import PATTERN
from mirqam.core.work import finish
from tests.teaching import judging

EARLIER = "0" * 40  # The digest of an earlier release's weights.


@pytest.fixture(params=["1", "2"])
def path(request, tmp_path, model):
    """A released profile, with caches that would spoil every reading if they were used."""
    folder = Path(__file__).parents[2] / "formats" / request.param / "profiles"
    path = Path(shutil.copy(folder / "book.mirqam-profile", tmp_path))
    weights = tuning.weights_of(model)
    weights[-2][1:] = np.roll(weights[-2][1:], 1, axis=0)  # The classes have shifted.
    with closing(sqlite3.connect(path)) as db, db:
        onnx = tuning.with_weights(model, weights).onnx
        db.execute("INSERT INTO networks VALUES (?, ?)", (EARLIER, onnx))
        patterns = np.zeros(9, PATTERN).tobytes()
        db.execute("INSERT INTO patterns SELECT id, ?, ? FROM lines", (f"{EARLIER}-3", patterns))
    return path


def samples_in(path):
    with closing(sqlite3.connect(path)) as db:
        return [db.execute(f"SELECT * FROM {table}").fetchall() for table in ("lines", "glyphs")]


def test_it_keeps_every_sample_and_teaches_before_and_after_it_is_tuned_again(
    path, model, monkeypatch
):
    monkeypatch.setattr(updating, "LEAST_TO_TUNE", 2)
    judging(monkeypatch, updating.Trial(mended=5))
    stored, profile = samples_in(path), open_profile(path)
    sample = profile.sample(1)

    def reads_the_qaf(engine):
        """In the line as it was cut: the second format's file holds a body of its own."""
        return engine.read_line(sample.image, sample.body)[0].text == "ق"

    assert not reads_the_qaf(open_engine())
    assert model_of(profile).digest == model.digest and updating.is_outdated(profile)
    assert reads_the_qaf(open_engine(profile=profile))

    finish(updating.update(profile))
    assert model_of(profile).digest != model.digest and not updating.is_outdated(profile)
    assert reads_the_qaf(open_engine(profile=profile))
    assert samples_in(path) == stored


def test_a_tuning_that_fails_is_not_repeated_at_every_use(path, monkeypatch):
    monkeypatch.setattr(updating, "LEAST_TO_TUNE", 2)
    judging(monkeypatch, updating.Trial())
    finish(updating.tune(profile := open_profile(path)))
    assert not updating.is_outdated(profile)
