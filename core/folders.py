"""Where the user's settings, profiles and unsaved work are kept."""

import os
from pathlib import Path

import platformdirs


def user_folder(name: str) -> Path:
    """A folder in the platform's place for user data, or in MIRQAM_HOME. It may not exist yet."""
    home = os.environ.get("MIRQAM_HOME")
    return (Path(home) if home else platformdirs.user_data_path("Mirqam", appauthor=False)) / name
