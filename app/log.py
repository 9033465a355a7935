"""The log of faults, for the user to send with a report."""

import faulthandler
import os
import platform
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from traceback import format_exception

from mirqam.core.folders import user_folder

_LONGEST = 1_000_000


def log_path() -> Path:
    return user_folder("logs") / "mirqam.log"


def write_log(text: str) -> None:
    """Append to the log. It never fails, since things are already going wrong."""
    from importlib.metadata import version

    path = log_path()
    with suppress(OSError, ImportError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LONGEST:
            path.write_bytes(path.read_bytes()[-_LONGEST // 2 :])
        system = (
            f"Mirqam {version('mirqam')}, Python {platform.python_version()}, {platform.platform()}"
        )
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}  {system}\n{text}\n")


def log_crashes() -> None:
    """Have a crash inside a library, which raises nothing, write its stack to the log."""
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        faulthandler.enable(os.open(log_path(), os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o666))


def log_error(error: BaseException) -> None:
    write_log("".join(format_exception(error)))
