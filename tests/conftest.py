import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def mirqam_home(tmp_path_factory, monkeypatch):
    """Keeps every test away from the user's own settings and profiles."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("MIRQAM_HOME", str(home))
    return home
