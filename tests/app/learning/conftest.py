import pytest

from tests.app.driving import lines_of, open_files, save_as
from tests.app.learning.learning import correct_line
from tests.teaching import FIRST_PAGE


@pytest.fixture
def corrected(window, pages):
    """A window on both pages, in which the first line has been corrected."""
    open_files(window, *pages)
    correct_line(window, 0)
    assert lines_of(window)[0] == FIRST_PAGE[0]
    return window


@pytest.fixture
def taught(corrected, tmp_path):
    save_as(corrected, tmp_path / "book.mirqam")
    return corrected
