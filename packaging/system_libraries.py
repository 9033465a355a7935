"""Finds what the window or the tests need from the system, and offers to install it."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

MANAGERS = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}
# Each library's package for the three managers above.
ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
ON_SCREEN = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}
# The tests check exports and scanning against these programs, and are skipped without them.
FOR_TESTS = {
    "libfribidi.so.0": ("libfribidi0", "fribidi", "fribidi"),  # Pillow draws mixed text with it.
    "pdftotext": ("poppler-utils", "poppler-utils", "poppler"),
    "scanimage": ("sane-utils", "sane-backends", "sane"),
}
# On macOS Qt brings its own libraries. These are for the tests: each file, by its formula.
HOMEBREW = {"fribidi": "lib/libfribidi.dylib", "poppler": "bin/pdftotext"}


def offer_for_window() -> None:
    _offer_missing("The window needs", ALWAYS | ON_SCREEN)


def offer_for_tests() -> None:
    _offer_missing("The tests need", ALWAYS | FOR_TESTS)
    if sys.platform == "darwin" and (brew := shutil.which("brew")):
        prefix = Path(brew).parents[1]
        if missing := [name for name, file in HOMEBREW.items() if not (prefix / file).exists()]:
            print(f"The tests need: {', '.join(missing)}.", file=sys.stderr)
            _run_if_agreed([brew, "install", *missing])
        # Pillow asks for FriBiDi by its bare name, and the system does not look in Homebrew.
        os.environ.setdefault("DYLD_FALLBACK_LIBRARY_PATH", f"{prefix}/lib:/usr/local/lib:/usr/lib")


def _offer_missing(who_needs: str, needed: dict[str, tuple[str, str, str]]) -> None:
    missing = [name for name in needed if sys.platform == "linux" and not is_present(name)]
    if missing:
        column = list(MANAGERS).index(find_manager() or "apt-get")
        packages = sorted({needed[name][column] for name in missing})
        offer_packages(f"{who_needs} these from the system: {', '.join(missing)}.", packages)


def offer_packages(reason: str, packages: list[str]) -> bool:
    """Whether the packages were installed."""
    print(reason, file=sys.stderr)
    manager = find_manager()
    if manager is None:
        print("Install them with your system's package manager.", file=sys.stderr)
        return False
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    update = [*sudo, manager, "update"] if manager == "apt-get" else None
    return _run_if_agreed([*sudo, manager, *MANAGERS[manager], *packages], update)


def _run_if_agreed(command: list[str], first: list[str] | None = None) -> bool:
    print(f"This installs them:\n  {' '.join(command)}", file=sys.stderr)
    if not shutil.which(command[0]) or not agreed():
        return False
    if first:
        subprocess.call(first, stdout=sys.stderr)
    return subprocess.call(command, stdout=sys.stderr) == 0


def agreed() -> bool:
    """With nobody to ask, it goes ahead only as root or in CI: on a machine being set up."""
    if not sys.stdin.isatty():
        return os.geteuid() == 0 or os.environ.get("CI") == "true"
    print("Run it now? [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower() in ("\n", "y\n", "yes\n")


def find_manager() -> str | None:
    return next((name for name in MANAGERS if shutil.which(name)), None)


def is_present(name: str) -> bool:
    if ".so" not in name:
        return shutil.which(name) is not None
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
