import os
import subprocess
import sys
import time

import pytest

from mirqam.app.cli import main
from mirqam.app.window.opening import SAMPLE
from mirqam.core.document import file, read_document

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


def run(*prelude, **variables):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {key: value for key, value in os.environ.items() if key not in unset} | variables
    code = "; ".join(
        ["import sys", *prelude, "from mirqam.app.cli import main", "sys.exit(main([]))"]
    )
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "mirqam ocr" in done.stderr
    assert len(done.stderr.splitlines()) == 1
    return done.stderr


@on_linux
def test_with_no_display_it_points_to_the_command_line(monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main(["--sample"]) == 1
    assert "no display" in capsys.readouterr().err


@on_linux
def test_a_display_that_cannot_be_reached_does_not_abort():
    message = run(DISPLAY="not a display")
    assert "cannot be reached" in message or "libraries that are missing" in message


def test_a_platform_that_qt_lacks_does_not_abort():
    assert "window" in run(QT_QPA_PLATFORM="unheard-of")


def test_a_missing_library_is_named(tmp_path):
    (tmp_path / "PySide6.py").write_text(
        "raise ImportError('libEGL.so.1: cannot open shared object file')"
    )
    message = run(f"sys.path.insert(0, {str(tmp_path)!r})", QT_QPA_PLATFORM="offscreen")
    assert "missing: libEGL.so.1." in message


def test_the_real_program_killed_outright_leaves_its_draft(mirqam_home):
    with subprocess.Popen([sys.executable, "-m", "mirqam.app", "--sample"]) as child:
        deadline = time.monotonic() + 120
        while not any(
            path.stat().st_size > SAMPLE.stat().st_size
            for path in mirqam_home.glob("drafts/*.mirqam")
        ):
            assert child.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        time.sleep(2)
        child.kill()
    (draft,) = file.abandoned_drafts()
    assert [sheet.scan.source.name for sheet in read_document(draft)] == ["sample.png"]
