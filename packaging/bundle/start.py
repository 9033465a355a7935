"""Where the bundled programs start."""

import multiprocessing
import os
import sys
from contextlib import suppress
from pathlib import Path

PATH_OPTIONS = {"--add-to-path": True, "--remove-from-path": False}  # For Windows' installer.


def changed_path(path: str, folder: str, wanted: bool) -> str:
    """A Windows PATH with or without a folder. All else stays as it was written."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").lower() != folder.lower()]
    if wanted and others != entries:
        return path
    return ";".join([*others, folder] if wanted else others)


def change_users_path(wanted: bool) -> None:
    """This is not left to NSIS, whose strings would cut a long PATH short."""
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
            path, kind = "", winreg.REG_EXPAND_SZ
            with suppress(FileNotFoundError):
                path, kind = winreg.QueryValueEx(key, "Path")
            folder = str(Path(sys.executable).parent)
            winreg.SetValueEx(key, "Path", 0, kind, changed_path(path, folder, wanted))


if __name__ == "__main__":
    multiprocessing.freeze_support()  # A batch's worker processes start this program again.
    if os.name == "nt" and len(sys.argv) == 2 and sys.argv[1] in PATH_OPTIONS:
        change_users_path(PATH_OPTIONS[sys.argv[1]])
        sys.exit()
    from mirqam.app.cli import main

    sys.exit(main())
