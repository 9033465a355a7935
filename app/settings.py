"""What the window remembers between runs."""

from pathlib import Path
from typing import TypeVar, cast

from PySide6.QtCore import QByteArray, QSettings

from mirqam.core.folders import user_folder

Value = TypeVar("Value", str, int, bool, QByteArray)


def recall(key: str, default: Value) -> Value:
    try:
        return cast(Value, _file().value(key, default, type(default)))
    except (TypeError, ValueError):  # The file was edited by hand.
        return default


def remember(key: str, value: object) -> None:
    """Store a setting. It is written at once, so that it survives a crash."""
    _file().setValue(key, value)


def recall_paths(key: str) -> list[Path]:
    return [Path(line) for line in recall(key, "").split("\n") if line]


def remember_paths(key: str, paths: list[Path]) -> None:
    remember(key, "\n".join(map(str, dict.fromkeys(paths))))


def _file() -> QSettings:
    return QSettings(str(user_folder("settings") / "window.ini"), QSettings.Format.IniFormat)
