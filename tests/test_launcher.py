"""What the launcher asks of the system. Nothing is really installed."""

import importlib.util
import io
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def system(monkeypatch):
    """A Debian machine with no FriBiDi, Poppler or xcb-cursor, and a user who is not root."""
    spec = importlib.util.spec_from_file_location("system", ROOT / "packaging/system_libraries.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    module.ran = []
    absent = "libfribidi.so.0", "libxcb-cursor.so.0", "pdftotext"
    monkeypatch.setattr(module, "is_present", lambda name: name not in absent)
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("sys.stdin", io.StringIO())
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("subprocess.call", lambda words, **_: module.ran.append(words) or 0)
    monkeypatch.delenv("CI", raising=False)
    return module


def test_with_nobody_to_ask_it_only_says_what_to_install(system, capsys):
    system.offer_for_tests()
    assert system.ran == []
    assert "libfribidi0 poppler-utils" in capsys.readouterr().err


def test_in_ci_it_installs_what_each_command_needs(system, monkeypatch):
    monkeypatch.setenv("CI", "true")
    system.offer_for_window()
    system.offer_for_tests()
    assert [words[5:] for words in system.ran if "install" in words] == [
        ["libxcb-cursor0"],
        ["libfribidi0", "poppler-utils"],
    ]
