"""Installs, uses, upgrades and uninstalls the Windows installer, under Wine.

    xvfb-run -s "-screen 0 1400x900x24" python3 packaging/try_installer.py dist/Mirqam-*-setup.exe

It needs xdotool and ImageMagick, and leaves its screenshots in build/wine/tried.
"""

import difflib
import getpass
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import wine
from wine import ROOT, run, windows_path

USER = wine.PREFIX / "drive_c" / "users" / getpass.getuser()
PROGRAM = USER / "AppData" / "Local" / "Programs" / "Mirqam"
USERS_FOLDER = USER / "AppData" / "Local" / "Mirqam"
SHORTCUT = USER / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Mirqam.lnk"
WORK = wine.HOME / "tried"
SAMPLE = ROOT / "resources" / "sample" / "sample.png"
FORMATS = "txt,docx,odt,xlsx,pdf,epub,html,md,json,hocr,alto,page,mirqam"
OTHERS = ";".join(f"C:\\another program {number}" for number in range(80))  # A long PATH.


def output(*command: str | Path) -> str:
    done = subprocess.run(["wine", *command], input=b"", capture_output=True, timeout=300)
    assert done.returncode == 0, f"{command}: {done.stderr.decode(errors='replace')}"
    return done.stdout.decode(errors="replace").replace("\r", "")


def mirqam(*arguments: str) -> str:
    return output(PROGRAM / "mirqam.exe", *arguments)


def registered(key: str, *value: str) -> str:
    return output("reg", "query", rf"HKCU\{key}", *value).split("_SZ")[1].strip()


def users_path() -> str:
    return registered("Environment", "/v", "Path")


def wait_until(happened: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 90
    while not happened():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.5)


def likeness(text: str) -> float:
    truth = SAMPLE.with_suffix(".gt.txt").read_text(encoding="utf-8")
    return difflib.SequenceMatcher(None, truth.split(), text.split()).ratio()


def try_installing(installer: Path) -> None:
    output(installer, "/S")
    assert SHORTCUT.exists() and (PROGRAM / "_internal" / "licences" / "LGPL-3.0.txt").exists()
    assert users_path().startswith(f"{OTHERS};") and users_path().count("Mirqam") == 1


def try_command_line() -> None:
    for name in ("صفحة.png", "أخرى.png"):
        shutil.copy(SAMPLE, name)
    mirqam("ocr", "*.png", "-o", "ناتج", "-f", FORMATS, "-j", "2")
    assert len(list(Path("ناتج").iterdir())) == 2 * len(FORMATS.split(","))
    assert likeness(Path("ناتج/صفحة.txt").read_text(encoding="utf-8-sig")) > 0.95
    mirqam("ocr", windows_path(ROOT / "tests" / "core" / "sources" / "blocks.heic"), "-o", "heic")
    font = windows_path(ROOT / "resources" / "fonts" / "NotoSansArabic-Regular.ttf")
    mirqam("learn", "--font", font, "--profile", "خط")
    assert (
        likeness(mirqam("ocr", "صفحة.png", "--engine", "structural-knn")) > 0.3
    )  # It needs SciPy.


def windows_called(title: str) -> list[str]:
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    return subprocess.run(search, capture_output=True, text=True).stdout.split()


def try_window(installer: Path) -> None:
    """Open a document as a double-click does, type in it, and find what was typed in the file."""
    document = Path(shutil.copy("ناتج/صفحة.mirqam", "book.mirqam"))
    # Wine 8 ignores a user's own file types, so follow them here.
    kind = registered(r"Software\Classes\.mirqam", "/ve")
    command = registered(rf"Software\Classes\{kind}\shell\open\command", "/ve")
    words = (word.strip('"') for word in shlex.split(command, posix=False))
    window = subprocess.Popen(["wine", *(word.replace("%1", document.name) for word in words)])
    wait_until(lambda: windows_called("book"), "the window")
    time.sleep(5)
    run("xdotool", "windowfocus", "--sync", windows_called("book")[0])
    run("xdotool", "key", "--delay", "300", "ctrl+Home", "ctrl+Left", "7", "7", "ctrl+s")
    time.sleep(2)
    run("import", "-window", "root", "window.png")
    assert subprocess.call(["wine", installer, "/S"]), "it installed over a running Mirqam"
    run("xdotool", "key", "ctrl+q")
    assert window.wait(60) == 0
    assert mirqam("ocr", document.name).split()[1].startswith("77")


def try_upgrading_and_uninstalling(installer: Path) -> None:
    (PROGRAM / "mine.txt").touch()
    (old := PROGRAM / "_internal" / "old.dll").touch()
    kept = {path: path.read_bytes() for path in USERS_FOLDER.rglob("*") if path.is_file()}
    try_installing(installer)
    assert not old.exists()
    output(PROGRAM / "uninstall.exe", "/S")
    wait_until(lambda: not SHORTCUT.exists(), "the uninstaller")
    wait_until(lambda: "Mirqam" not in output("reg", "query", r"HKCU\Software", "/s"), "its keys")
    assert [path.name for path in PROGRAM.iterdir()] == ["mine.txt"] and users_path() == OTHERS
    assert kept and all(path.read_bytes() == data for path, data in kept.items())


def main() -> None:
    installer = Path(sys.argv[1]).absolute()
    with wine.running():
        wine.prepare()
        for name in ("WINEPATH", "MIRQAM_HOME"):  # The bundle must bring all that it needs.
            os.environ.pop(name, None)
        for folder in (WORK, PROGRAM, USERS_FOLDER):
            shutil.rmtree(folder, ignore_errors=True)
        WORK.mkdir()
        os.chdir(WORK)
        output("reg", "add", r"HKCU\Environment", "/v", "Path", "/d", OTHERS, "/f")
        try_installing(installer)
        try_command_line()
        try_window(installer)
        try_upgrading_and_uninstalling(installer)
    print(f"The installer works under Wine. Look at {WORK / 'window.png'}.")


if __name__ == "__main__":
    main()
