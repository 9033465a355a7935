"""Installs, uses, upgrades and uninstalls the Windows installer, under Wine.

    xvfb-run -s "-screen 0 1400x900x24" python3 packaging/try_installer.py dist/Mirqam-*-setup.exe

It needs xdotool and ImageMagick, and leaves its screenshots in build/wine/tried.
"""

import difflib
import getpass
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from itertools import chain
from pathlib import Path

import wine
from wine import ROOT, run, windows_path

USER = wine.PREFIX / "drive_c" / "users" / getpass.getuser()
PROGRAM = USER / "AppData" / "Local" / "Programs" / "Mirqam"
USERS_FOLDER = USER / "AppData" / "Local" / "Mirqam"
SHORTCUT = USER / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Mirqam.lnk"
WORK = wine.HOME / "tried"
SAMPLE = ROOT / "resources" / "sample" / "sample.png"
PATIENCE = 300  # Seconds.
FORMATS = "txt,docx,odt,xlsx,pdf,epub,html,md,json,hocr,alto,page,csv,mirqam"
# Where the mouse is dragged on the screen: over the page's margin, and round a letter.
MARGIN, LETTER = ((190, 180), (220, 200), (260, 225)), ((436, 330), (444, 340), (453, 352))
OTHERS = ";".join(f"C:\\another program {number}" for number in range(80))  # A long PATH.


def output(*command: str | Path) -> str:
    done = subprocess.run(["wine", *command], input=b"", capture_output=True, timeout=PATIENCE)
    assert done.returncode == 0, f"{command}: {done.stderr.decode(errors='replace')}"
    return done.stdout.decode(errors="replace").replace("\r", "")


def mirqam(*arguments: str) -> str:
    return output(PROGRAM / "mirqam.exe", *arguments)


def registered(key: str, *value: str) -> str:
    return output("reg", "query", rf"HKCU\{key}", *value).split("_SZ")[1].strip()


def users_path() -> str:
    return registered("Environment", "/v", "Path")


def wait_until(happened: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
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
    for name in ("blocks.heic", "blocks.djvu"):  # Each has a decoder of its own.
        mirqam("ocr", windows_path(ROOT / "tests" / "core" / "sources" / name), "-o", name)
    font = windows_path(ROOT / "resources" / "fonts" / "NotoSansArabic-Regular.ttf")
    mirqam("learn", "--font", font, "--profile", "خط")
    with_scipy = mirqam("ocr", "صفحة.png", "--engine", "structural-knn")
    assert likeness(with_scipy) > 0.3


class Window:
    """The installed program's window, opened on a file as Explorer would open it."""

    def __init__(self, kind: str, file: Path) -> None:
        # Wine 8 ignores a user's own file types, so follow them here.
        command = registered(rf"Software\Classes\{kind}\shell\open\command", "/ve")
        words = (word.strip('"') for word in shlex.split(command, posix=False))
        name = windows_path(file.absolute())
        self.process = wine.start(*(word.replace("%1", name) for word in words))
        self.turn_to(f"{file.stem}.*Mirqam")

    def turn_to(self, title: str) -> None:
        """Wait for a window, and give it the keyboard, as there is no window manager to do so."""
        wait_until(lambda: windows_called(title), title)
        self.rest()
        self.do("windowfocus", windows_called(title)[-1])

    def do(self, *xdotool: str) -> None:
        run("xdotool", *xdotool)
        self.rest()

    def press(self, keys: str) -> None:
        self.do("key", "--delay", "100", *keys.split())

    def drag(self, *points: tuple[int, int]) -> None:
        start, *rest = (("mousemove", str(x), str(y), "sleep", "0.3") for x, y in points)
        self.do(*start, "mousedown", "1", *chain(*rest), "mouseup", "1")

    def give_name(self, dialog: str, name: str) -> None:
        self.turn_to(dialog)
        self.press("Home shift+End")
        self.do("type", "--delay", "30", windows_path(WORK / name))
        self.press("Return")
        wait_until((WORK / name).exists, name)
        self.turn_to("Mirqam$")

    def rest(self) -> None:
        """Wait until the program has nothing more to do."""

        def ticks() -> int:
            fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
            return int(fields[11]) + int(fields[12])

        def is_idle() -> bool:
            before = ticks()
            time.sleep(2)
            return ticks() - before < 3

        wait_until(is_idle, "the window to rest")

    def quit(self) -> None:
        run("xdotool", "key", "ctrl+q")
        assert self.process.wait(PATIENCE) == 0


def windows_called(title: str) -> list[str]:
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    return subprocess.run(search, capture_output=True, text=True).stdout.split()


def photograph(name: str) -> None:
    run("import", "-window", "root", f"{name}.png")


def try_editing(installer: Path) -> None:
    """Open a scan, proofread it, draw a zone, add a glyph and save."""
    window = Window("Mirqam.Scan", Path(shutil.copy(SAMPLE, "scan.png")))
    photograph("1-read")
    window.press("F8 F9 ctrl+Home ctrl+Left 7 7 ctrl+Return")
    photograph("2-proofread")
    window.press("ctrl+3")
    window.drag(*MARGIN)
    photograph("3-zone")
    window.press("ctrl+shift+g")
    window.drag(*LETTER)
    window.turn_to("Add Glyph")
    window.press("percent")
    photograph("4-glyph")
    window.press("Return")
    window.turn_to("Mirqam$")
    window.press("ctrl+s")
    window.give_name("Save As", "book.mirqam")
    photograph("5-saved")
    assert wine.call(installer, "/S"), "it installed over a running Mirqam"
    window.quit()


def try_reopening() -> None:
    """Open what was saved as a double-click does, export it, and find the work in the files."""
    window = Window(registered(r"Software\Classes\.mirqam", "/ve"), Path("book.mirqam"))
    photograph("6-reopened")
    window.press("ctrl+e")
    window.turn_to("Export")
    photograph("7-export")
    window.press("alt+e")
    window.give_name("Export", "book.docx")
    window.quit()
    with zipfile.ZipFile("book.docx") as document:
        xml = document.read("word/document.xml").decode()
    text = re.sub("<[^>]*>", "", xml.replace("</w:p>", " "))
    assert "77" in text.split()[1] and "%" in text and likeness(text) > 0.9
    assert "<w:drawing" in xml, "the zone that was drawn is no picture"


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
        try_editing(installer)
        try_reopening()
        try_upgrading_and_uninstalling(installer)
    print(f"The installer works under Wine. Look at the screenshots in {WORK}.")


if __name__ == "__main__":
    main()
