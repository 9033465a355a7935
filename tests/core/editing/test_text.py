from dataclasses import replace

import pytest

from mirqam.core.editing.search import correction, misreadings
from mirqam.core.editing.suspects import count_suspects, doubts_of, suspect_spans
from mirqam.core.editing.text import TextPlace, break_line, edit, join_up, retype
from mirqam.core.editing.words import change_words, load_words, read_words, trust
from mirqam.core.errors import MirqamError
from mirqam.core.page import Origin
from tests.pages import BOOK, make_line, make_page


def test_retyping_a_word_keeps_the_boxes_of_the_letters_that_stay():
    line = make_line("كناب جديد")
    new = retype(line, 0, 4, "كتاب")
    assert [char.box for char in new.chars] == [char.box for char in line.chars]
    assert [char.origin for char in new.chars[:2]] == [Origin.ACCEPTED, Origin.TYPED]


def test_a_hamza_typed_as_a_mark_composes_with_its_alef():
    page, caret = edit(make_page(["احمد"]), TextPlace(0, 1), TextPlace(0, 1), "\u0654")
    assert (page.text, caret) == ("أحمد", (0, 1))


def test_a_line_split_inside_a_word_joins_back_without_a_space():
    page, caret = break_line(BOOK[0], TextPlace(0, 6))
    assert join_up(page, caret.line)[0] == BOOK[0]


def test_enter_at_a_lines_start_begins_a_paragraph_and_backspace_ends_it():
    page, _ = break_line(BOOK[0], TextPlace(1, 0))
    assert list(page.lines)[1].starts_paragraph
    ended = list(join_up(page, 1)[0].lines)[1]
    assert ended == replace(list(BOOK[0].lines)[1], rearranged=True) and ended.touched


@pytest.mark.parametrize("percent", [30, 50, 51, 85, 99])
def test_the_stored_count_of_suspects_agrees_with_the_page(percent):
    page = make_page(["^أ^ب ج^ د ^ه", " ^و"])
    for marks, count in (False, 3), (True, 4):
        shown = len(suspect_spans(page, percent / 100, marks))
        stored = count_suspects(doubts_of(page, marks), percent / 100)
        assert stored == shown == (count if percent > 50 else 0)


@pytest.mark.parametrize(
    ("after", "mended"),
    [
        ("قرأ كتاب، ثم نام", ("كناب", "كتاب")),
        ("قرأ كنا ب، ثم نام", ("كناب", "كنا ب")),
        ("قرأ كناب، ثمنام", ("ثم نام", "ثمنام")),
        ("قرأ كناب. ثم نام", None),
        ("قرأ كناب، ثم قد نام", None),
        ("جملة أخرى لا صلة لها", None),
    ],
)
def test_what_counts_as_a_correction(after, mended):
    line = make_line("قرأ كناب، ثم نام")
    assert correction(line, retype(line, 0, len(line.chars), after)) == mended


def test_a_misreading_is_found_only_as_a_whole_word():
    assert misreadings(make_page(["كناب الكناب كنابُ (كناب)"]), "كناب") == [
        (0, 0, 4),
        (0, 19, 23),
    ]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1256"]
)
def test_the_word_list_may_be_saved_by_any_editor(mirqam_home, encoding):
    (mirqam_home / "settings").mkdir()
    (mirqam_home / "settings" / "words.txt").write_bytes("كَناب\r\n\r\nحلس \r\n".encode(encoding))
    assert load_words() == {"كناب", "حلس"}
    trusted = trust(BOOK[0], load_words())
    assert len(suspect_spans(trusted, 0.85)) == 2
    assert not any(line.touched for line in trusted.lines)


@pytest.mark.parametrize(
    "data",
    [
        "كتاب\nقلم\n".encode() + "دار".encode("cp1256"),
        "كتاب\nقلم\n".encode("utf-16")[:-1],
        None,
    ],
    ids=["two encodings", "cut short", "cannot be opened"],
)
def test_a_word_list_that_cannot_be_read_is_not_written_over(mirqam_home, data):
    path = mirqam_home / "settings" / "words.txt"
    path.parent.mkdir()
    path.write_bytes(data) if data else path.mkdir()
    for action in (read_words, lambda: change_words(["حلس"])):
        with pytest.raises(MirqamError, match=r"words\.txt .* not used or changed"):
            action()
    assert load_words() == set()
    assert path.read_bytes() == data if data else path.is_dir()


def test_a_word_list_in_a_guessed_encoding_is_kept_beside_the_new_one(mirqam_home):
    path, data = mirqam_home / "settings" / "words.txt", "كَناب\r\n".encode("cp1256")
    path.parent.mkdir()
    path.write_bytes(data)
    change_words(["حلس"])
    assert change_words(["هـ"], ["حلس"]) == {"كناب", "ه"}
    assert path.read_text("utf-8-sig") == "كَناب\nه\n"
    assert path.with_name("words-original.txt").read_bytes() == data
