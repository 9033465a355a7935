import pytest

from mirqam.core.errors import SourceError
from mirqam.core.sources import PageRanges, files_in


def test_a_folder_is_listed_in_natural_order(tmp_path):
    wanted = ["9.pdf", "p1.png", "P2.JPG", "p2b.png", "p10.tif", "ص ٢.png", "ص ١٠.png"]
    for name in [*wanted, "._p1.png", "notes.txt", "Thumbs.db"]:
        (tmp_path / name).touch()
    (tmp_path / "inner.png").mkdir()
    assert [path.name for path in files_in(tmp_path)] == wanted


@pytest.mark.parametrize(
    ("text", "pages"),
    [
        ("2", [2]),
        ("1-2,4-", [1, 2, 4, 5]),
        ("-2", [1, 2]),
        (" 4 – 999999 ", [4, 5]),
        ("٢-٣، ٥", [2, 3, 5]),
        ("3 1 3", [3, 1]),
    ],
)
def test_ranges(text, pages):
    assert [index + 1 for index in PageRanges.parse(text).indices(5)] == pages


@pytest.mark.parametrize("text", ["", "0", "-", "3-1", "a", "1-2-3", "1.5", "9" * 12])
def test_malformed_ranges(text):
    with pytest.raises(SourceError, match="not a choice of pages"):
        PageRanges.parse(text)


def test_a_range_past_the_end():
    with pytest.raises(SourceError, match=r"a\.pdf has only 5 pages"):
        PageRanges.parse("6-").indices(5, "a.pdf")
