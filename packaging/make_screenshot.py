"""Photographs the real window on the sample page, for the docs. Needs a display."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from mirqam.app.review.suspects import ONCE
from mirqam.app.settings import remember
from mirqam.app.window.application import Launcher

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
SIZE = 1366, 740


def photograph(language: str) -> None:
    remember("language", language)
    window = Launcher().window
    window.resize(*SIZE)
    window.opening.open_sample()
    workers = window.session.worker, window.images.worker, window.cropper.worker

    def settle() -> None:
        for _ in range(30):
            while QApplication.processEvents() or any(worker.jobs for worker in workers):
                time.sleep(0.01)
            time.sleep(0.01)

    settle()
    # The sample is read so surely that the usual setting would show no highlight.
    window.status.sensitivity.setValue(window.status.sensitivity.maximum())
    window.proofreader.next_suspect()
    settle()
    window.grab().save(str(FOLDER / f"window-{language}.png"))
    if language == "en":
        window.tabs.show_view(window.suspects)
        settle()
        window.suspects.show_word(ONCE)
        settle()
        window.grab().save(str(FOLDER / "suspects.png"))
    window.retire()
    window.session.document.close(discard_draft=True)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["MIRQAM_HOME"] = home
        application = QApplication([])
        for language in ("en", "ar"):
            photograph(language)
