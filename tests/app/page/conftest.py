import pytest
from PIL import Image

from mirqam.app.window.opening import SAMPLE
from tests.app.driving import open_files


@pytest.fixture(scope="session")
def scan(tmp_path_factory):
    """The top of the sample page: a few real lines, quick to read."""
    path = tmp_path_factory.mktemp("scan") / "scan.png"
    with Image.open(SAMPLE) as page:
        page.crop((0, 0, page.width, page.height // 3)).save(path, compress_level=1)
    return path


@pytest.fixture
def read(window, scan):
    open_files(window, scan)
    return window
