import unicodedata

import pytest

from mirqam.core.errors import SourceError
from mirqam.core.evaluation import count_errors
from mirqam.core.pairs import find_pairs, read_truth

TEXT = "أخذ الكتاب، 12\nوانصرف"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256"]
)
def test_a_truth_may_have_any_encoding_and_line_end(tmp_path, encoding, end):
    path = tmp_path / "a.gt.txt"
    path.write_bytes(f"{TEXT}\n\n".replace("\n", end).encode(encoding))
    assert read_truth(path) == TEXT


@pytest.mark.parametrize("text", [unicodedata.normalize("NFD", "أخذ لآلئ"), "ﺃﺧﺬ ﻵﻟﺊ"])
def test_a_truth_may_be_decomposed_or_shaped(tmp_path, text):
    path = tmp_path / "a.gt.txt"
    path.write_text(text, encoding="utf-8")
    assert read_truth(path) == "أخذ لآلئ"


@pytest.mark.parametrize("data", [TEXT.encode()[:-1], b"\x89PNG\r\n\x1a\n\x01\x02" * 9])
def test_a_damaged_truth_is_named(tmp_path, data):
    path = tmp_path / "a.gt.txt"
    path.write_bytes(data)
    with pytest.raises(SourceError, match=r"a\.gt\.txt"):
        read_truth(path)


def test_pairs_are_matched_by_name_and_halves_are_named(tmp_path):
    for name in ("a.bin.png", "a.gt.txt", "b.TIF", "c.gt.txt", "notes.md"):
        (tmp_path / name).touch()
    whole, no_truth, no_image = find_pairs(tmp_path)
    assert whole.image_file().name == "a.bin.png"
    with pytest.raises(SourceError, match=r"b\.TIF has no text"):
        no_truth.text()
    with pytest.raises(SourceError, match=r"c\.gt\.txt has no image"):
        no_image.image_file()


@pytest.mark.parametrize("data", [b"", b" \r\n", b"\xef\xbb\xbf", b"\xff\xfe\n\0"])
def test_an_empty_truth_is_named(tmp_path, data):
    (tmp_path / "a.gt.txt").write_bytes(data)
    with pytest.raises(SourceError, match=r"a\.gt\.txt is empty"):
        find_pairs(tmp_path)[0].text()


def test_errors_leave_aside_what_transcribers_omit_unless_strict():
    truth, text = "كتب 12 سطرا .", "كَتب ١٢ شطرا."
    errors = count_errors(truth, text)
    assert (errors.wrong_characters, errors.characters, errors.wrong_words) == (1, 12, 1)
    assert count_errors(truth, text, strict=True).wrong_characters == 4
