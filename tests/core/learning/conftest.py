import pytest

from mirqam.core.engines.neural.model import LineModel
from mirqam.core.learning import open_profile


@pytest.fixture(scope="session")
def model():
    return LineModel()


@pytest.fixture
def profile():
    return open_profile("book", create=True)
