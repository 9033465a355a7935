"""Starts Qt, or says why it cannot start. Left to itself, it would abort the process."""

import os
import re
import subprocess
import sys
from ctypes import CDLL
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from mirqam.core.errors import MirqamError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_INSTEAD = "To read files without a window, use: mirqam ocr FILE"


def start_qt() -> "QApplication":
    on_unix = sys.platform not in ("win32", "darwin")
    if on_unix and not any(map(os.environ.get, ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"))):
        raise MirqamError(f"There is no display to open the window on. {_INSTEAD}")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise MirqamError(_lacking(str(error))) from error
    messages: list[str] = []

    def listen(kind: QtMsgType, _: object, message: str) -> None:
        messages.append(message)
        if kind == QtMsgType.QtFatalMsg:  # If this returned, Qt would abort.
            print(f"mirqam: {_explain(messages)}", file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(listen)
    application = QApplication(["mirqam"])
    qInstallMessageHandler(None)
    return application


def _explain(messages: list[str]) -> str:
    """Why Qt could not start, from what it said. It blames xcb-cursor for any missing library."""
    spec = find_spec("PySide6")
    plugin = Path(spec.origin or "").parent / "Qt/plugins/platforms/libqxcb.so" if spec else None
    if plugin and plugin.exists() and not os.environ.get("QT_QPA_PLATFORM", "xcb").startswith("w"):
        try:
            CDLL(str(plugin))
        except OSError as error:
            return _lacking(str(error), plugin)
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if display and any("connect" in text or "wl_display" in text for text in messages):
        return f"The display {display} cannot be reached, so the window cannot open. {_INSTEAD}"
    reason = next(iter(messages), "").strip().split("\n")[0].rstrip(".")
    return f"The window cannot open: {reason}. {_INSTEAD}"


def _lacking(complaint: str, plugin: Path | None = None) -> str:
    names = re.findall(r"(\S+\.so[.\d]*): cannot open", complaint)
    if plugin:  # The loader stops at the first, and ldd names them all.
        try:
            listing = subprocess.run(["ldd", plugin], capture_output=True, text=True, check=False)
            names = re.findall(r"(\S+) => not found", listing.stdout) or names
        except OSError:
            pass
    if not names:
        return f"Qt cannot be loaded ({complaint}). Install Mirqam again. {_INSTEAD}"
    missing = ", ".join(dict.fromkeys(names))
    return (
        f"The window needs system libraries that are missing: {missing}. "
        f"Install them with your package manager. {_INSTEAD}"
    )
