"""Run by check_install.py in the clean environment. Its argument is the folder of scripts."""

import importlib.util
import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mirqam import resources
from mirqam.app.settings import remember
from mirqam.app.window.application import Launcher
from mirqam.core.engines.registry import DEFAULT_ENGINE, ENGINE_NAMES
from mirqam.core.evaluation import count_errors
from mirqam.core.export import FORMATS

CHECKOUT = Path(__file__).resolve().parents[1]
SAMPLE = resources.ROOT / "sample" / "sample.png"
TRUTH = SAMPLE.with_suffix(".gt.txt").read_text(encoding="utf-8")
PATIENCE_MS = 120_000


def check_files() -> None:
    assert CHECKOUT not in resources.ROOT.parents, "the checkout was imported"
    assert importlib.util.find_spec("torch") is None, "PyTorch was installed"
    for file in (CHECKOUT / "resources").rglob("*.*"):
        installed = resources.ROOT / file.relative_to(CHECKOUT / "resources")
        assert installed.exists() or file.suffix == ".pyc", f"{file.name} was not installed"


def check_command_line(program: Path) -> None:
    subprocess.run([program, "ocr", SAMPLE, "-o", "out", "-f", ",".join(FORMATS)], check=True)
    assert len(list(Path("out").iterdir())) == len(FORMATS)
    for engine in ENGINE_NAMES:
        text = subprocess.check_output([program, "ocr", SAMPLE, "--engine", engine]).decode()
        error = count_errors(TRUTH, text).character_rate
        assert error < (2 if engine == DEFAULT_ENGINE else 30), f"{engine} has {error:.0f}% wrong"


def check_window() -> None:
    application = QApplication([])
    remember("language", "ar")
    window = Launcher(application).window
    window.opening.open([SAMPLE])
    session = window.session
    session.changed.connect(
        lambda: session.stored_page and not session.stored_page.waiting and application.exit()
    )
    QTimer.singleShot(PATIENCE_MS, application.exit)
    application.exec()
    window.retire()
    assert count_errors(TRUTH, window.editor.toPlainText()).character_rate < 2
    assert "ملف" in window.menuBar().actions()[0].text().replace("&", "")
    assert not window.windowIcon().pixmap(32).isNull()


if __name__ == "__main__":
    check_files()
    check_command_line(Path(sys.argv[1], "mirqam"))
    check_window()
