import pytest

from mirqam.app.cli import main
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.folders import user_folder
from mirqam.core.learning import open_profile, tuning
from mirqam.core.learning.updating import Trial
from tests.teaching import (
    FIRST_PAGE,
    SECOND_PAGE,
    judging,
    line_image,
    write_page,
    write_pairs,
)

TEXTS = 2 * (FIRST_PAGE + SECOND_PAGE)


@pytest.fixture(autouse=True)
def briefly(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_STEPS", 3)


def run(*arguments):
    return main(["ocr", "--adapt", "--jobs", "1", *map(str, arguments)])


def test_lines_are_learnt_as_one_book_and_nothing_is_stored(tmp_path, capsys):
    folder = write_pairs(tmp_path / "in", TEXTS, line_image)
    (folder / "broken.png").write_bytes(b"no image")
    assert run(folder, "--lines", "-o", tmp_path / "out") == 1
    said = capsys.readouterr().err
    assert "no clear gain, the tuning is dropped" in said and "broken.png" in said
    outputs = [(tmp_path / "out" / f"{n}.txt").read_text("utf-8") for n in range(len(TEXTS))]
    assert [text.strip() for text in outputs] == TEXTS
    assert not list(user_folder("profiles").glob("*"))


def test_a_named_profile_keeps_what_pages_taught(tmp_path, monkeypatch):
    judging(monkeypatch, Trial(mended=9, broken=1))
    page = write_page(tmp_path / "page.png", TEXTS, line_image)
    assert run(page, "--profile", "new", "-o", tmp_path) == 0
    profile = open_profile("new")
    assert profile.network(LineModel().digest)
    assert (len(profile.book_lines()), profile.ids()) == (len(TEXTS), [])


def test_without_a_clear_gain_a_named_profile_stays_as_it_was(tmp_path, monkeypatch):
    def contents():
        return profile.book_lines(), profile.network(LineModel().digest)

    page = write_page(tmp_path / "page.png", TEXTS, line_image)
    judging(monkeypatch, Trial(mended=9))
    assert run(page, "--profile", "new", "-o", tmp_path / "first") == 0
    profile = open_profile("new")
    before = contents()
    judging(monkeypatch, Trial(mended=9, broken=5))
    assert run(page, "--profile", "new", "-o", tmp_path / "second") == 0
    assert contents() == before and all(before)


def test_a_profile_that_another_release_tuned_is_tuned_again_once(tmp_path, monkeypatch, capsys):
    page = write_page(tmp_path / "page.png", TEXTS, line_image)
    judging(monkeypatch, Trial(mended=9))
    assert run(page, "--profile", "old", "-o", tmp_path) == 0
    open_profile("old").keep_network("an earlier release's", b"its network")
    for tunes in (True, False):
        capsys.readouterr()
        assert main(["ocr", str(page), "--profile", "old", "-o", str(tmp_path / f"{tunes}")]) == 0
        assert ("The tuning is kept." in capsys.readouterr().err) == tunes
        assert open_profile("old").network(LineModel().digest)


def test_too_few_lines_are_read_all_the_same(tmp_path, capsys):
    assert run(write_page(tmp_path / "page.png", FIRST_PAGE, line_image), "-o", tmp_path) == 0
    assert "too few lines" in capsys.readouterr().err
    assert (tmp_path / "page.txt").read_text("utf-8").split() == " ".join(FIRST_PAGE).split()


def test_another_engine_cannot_adapt(tmp_path, capsys):
    assert run(tmp_path, "--engine", "chain-code") == 2
    assert "neural" in capsys.readouterr().err
