import pytest

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.errors import ProfileError
from mirqam.core.learning import open_engine, tuning
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.updating import Trial, tune
from mirqam.core.work import finish
from tests.printing import read_text
from tests.teaching import judging, odd_line

TEXTS = [
    f"{verb} {subject}"
    for verb in ("قال", "قام", "وقف", "قعد", "نقل")
    for subject in ("القاضي", "الفقيه", "الرجل", "القوم")
]
VOWELLED = "قَدِمَ الْوَلَدُ"


def teach(profile, model, draw):
    samples = [label_line(model, draw(text), text, Kind.PAIR) for text in TEXTS]
    profile.add([*samples, label_line(model, draw(VOWELLED), strip_marks(VOWELLED), Kind.PAIR)])


def test_a_better_network_is_kept_and_still_reads_vowel_marks(profile, model, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_STEPS", 20)
    teach(profile, model, odd_line)
    judging(monkeypatch, Trial(mended=5))
    finish(tune(profile, deep=True))
    assert profile.network(model.digest)
    tuned = NeuralEngine(model_of(profile))
    assert read_text(tuned, odd_line("قال الرجل")) == "قال الرجل"
    whole = open_engine(profile=profile)
    assert strip_marks(read_text(whole, odd_line("قال الفقيه"))) == "قال الفقيه"
    assert read_text(whole, odd_line(VOWELLED)) == VOWELLED


def test_cancelling_changes_nothing(profile, model):
    teach(profile, model, odd_line)
    work = tune(profile, deep=True)
    while next(work) < 0.16:
        pass
    work.close()
    assert profile.network(model.digest) is None


def test_too_few_lines_are_refused(profile):
    with pytest.raises(ProfileError, match="least 20"):
        next(tune(profile, deep=True))
