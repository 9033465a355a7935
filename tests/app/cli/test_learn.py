import re

from mirqam.app.cli import main
from mirqam.core.learning import open_profile, profile_names
from mirqam.core.learning.sample import Kind
from tests.printing import font_file
from tests.teaching import (
    FIRST_PAGE,
    SECOND_PAGE,
    TRANSCRIBED,
    line_image,
    write_page,
    write_pairs,
)


def run(*arguments):
    return main([str(argument) for argument in arguments])


def test_learning_from_pairs_lowers_the_evaluated_error(tmp_path, capsys):
    first, second = (
        write_pairs(tmp_path / "a", TRANSCRIBED),
        write_pairs(tmp_path / "b", SECOND_PAGE),
    )
    assert run("evaluate", second) == 0
    assert "Character error: 6.17% (5 of 81)" in capsys.readouterr().out
    assert run("learn", first, "--profile", "book") == 0
    assert "Lines: 5" in capsys.readouterr().err
    assert run("evaluate", second, "--profile", "book") == 0
    assert re.search(r"Character error: .* \([01] of 81\)", capsys.readouterr().out)


def test_whole_pages_are_learnt_and_learning_twice_adds_nothing(tmp_path):
    write_page(tmp_path / "page.png", FIRST_PAGE)
    (tmp_path / "page.gt.txt").write_text(" ".join(FIRST_PAGE), encoding="cp1256")
    path = tmp_path / "kept" / "book.mirqam-profile"
    assert (
        run("learn", tmp_path, "--profile", path) == run("learn", tmp_path, "--profile", path) == 0
    )
    assert list(open_profile(path).texts().values()) == FIRST_PAGE


def test_bad_pairs_are_named_and_skipped(tmp_path, capsys):
    write_pairs(tmp_path, FIRST_PAGE + SECOND_PAGE)
    (tmp_path / "1.png").write_bytes(b"no image")
    (tmp_path / "2.gt.txt").write_text("", encoding="utf-8")
    (tmp_path / "3.gt.txt").write_text("هذا سطر من كتاب آخر تماما", encoding="utf-8")
    (tmp_path / "4.gt.txt").unlink()
    assert run("learn", tmp_path, "--profile", "book") == 1
    printed = capsys.readouterr().err
    assert all(name in printed for name in ("1.png", "2.gt.txt", "3.gt.txt", "4.png"))
    assert list(open_profile("book").texts().values()) == [FIRST_PAGE[0], SECOND_PAGE[2]]


def test_exported_pairs_teach_another_profile_the_same(tmp_path):
    pairs = write_pairs(tmp_path / "in", FIRST_PAGE)
    assert run("learn", pairs, "--profile", "a", "--export-pairs", tmp_path / "out") == 0
    assert run("learn", tmp_path / "out", "--profile", "b") == 0
    assert list(open_profile("b").texts().values()) == FIRST_PAGE


def test_persian_pairs_keep_their_spelling_and_arabic_ones_lose_it(tmp_path, capsys):
    persian, arabic = "او زندگی خوبی را در سال ۱۳۸۹ آغاز کرد", "وكان في المدينة رجل كريم"
    pairs = write_pairs(tmp_path / "in", [persian, arabic], line_image)
    (pairs / "1.gt.txt").write_text(arabic.replace("ي", "ی").replace("ك", "ک"), encoding="utf-8")
    assert run("learn", pairs, "--profile", "a", "--export-pairs", tmp_path / "out") == 0
    assert "edits" not in capsys.readouterr().err
    exported = [path.read_text("utf-8").strip() for path in sorted(tmp_path.glob("out/*.txt"))]
    assert exported == [persian, arabic]


def test_a_font_is_learnt_once():
    counts = []
    for _ in range(2):
        assert run("learn", "--font", font_file("Noto Sans Arabic"), "--profile", "sans") == 0
        counts.append(len(open_profile("sans").ids([Kind.FONT])))
    assert counts[0] == counts[1] > 0


def test_a_wrong_call_leaves_no_profile(tmp_path, capsys):
    assert run("learn", "--profile", "book") == 2
    assert run("learn", tmp_path / "nowhere", "--profile", "book") == 1
    assert run("learn", "--font", tmp_path / "none.ttf", "--profile", "book") == 1
    printed = capsys.readouterr().err
    assert "nowhere" in printed and "none.ttf" in printed
    assert profile_names() == ["default"]
