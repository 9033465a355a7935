import pytest

from mirqam.app.cli import main
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.folders import user_folder
from mirqam.core.learning import open_profile, tuning
from tests.teaching import (
    FIRST_PAGE,
    SECOND_PAGE,
    line_image,
    needs_shaping,
    write_page,
    write_pairs,
)

pytestmark = needs_shaping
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
    assert "The tuning is kept." in said and "broken.png" in said
    outputs = [(tmp_path / "out" / f"{n}.txt").read_text("utf-8") for n in range(len(TEXTS))]
    assert [text.strip() for text in outputs] == TEXTS
    assert not list(user_folder("profiles").glob("*"))


def test_a_named_profile_keeps_what_pages_taught(tmp_path):
    page = write_page(tmp_path / "page.png", TEXTS, line_image)
    assert run(page, "--profile", "new", "-o", tmp_path) == 0
    profile = open_profile("new")
    assert profile.network(LineModel().digest)
    assert (len(profile.book_lines()), profile.ids()) == (len(TEXTS), [])


def test_too_few_lines_are_read_all_the_same(tmp_path, capsys):
    assert run(write_page(tmp_path / "page.png", FIRST_PAGE, line_image), "-o", tmp_path) == 0
    assert "too few lines" in capsys.readouterr().err
    assert (tmp_path / "page.txt").read_text("utf-8").split() == " ".join(FIRST_PAGE).split()


def test_another_engine_cannot_adapt(tmp_path, capsys):
    assert run(tmp_path, "--engine", "chain-code") == 2
    assert "neural" in capsys.readouterr().err
