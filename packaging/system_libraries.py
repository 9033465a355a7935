"""Finds which of the libraries that Qt links against are missing, and offers to install them."""

import ctypes
import os
import shutil
import subprocess
import sys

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
    "libfribidi.so.0": ("libfribidi0", "fribidi", "fribidi"),  # Pillow joins letters with it.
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


def offer_libraries(on_screen: bool) -> None:
    needed = ALWAYS | ON_SCREEN if on_screen else ALWAYS
    missing = [name for name in needed if sys.platform == "linux" and not can_load(name)]
    if missing:
        column = list(MANAGERS).index(find_manager() or "apt-get")
        packages = sorted({needed[name][column] for name in missing})
        offer_packages(f"The window needs these system libraries: {', '.join(missing)}.", packages)


def offer_packages(reason: str, packages: list[str]) -> bool:
    """Whether the packages were installed."""
    print(reason, file=sys.stderr)
    manager = find_manager()
    if manager is None:
        print("Install them with your system's package manager.", file=sys.stderr)
        return False
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    command = [*sudo, manager, *MANAGERS[manager], *packages]
    print(f"This installs them:\n  {' '.join(command)}", file=sys.stderr)
    if not shutil.which(command[0]) or not agreed():
        return False
    if manager == "apt-get":
        subprocess.call([*sudo, manager, "update"], stdout=sys.stderr)
    return subprocess.call(command, stdout=sys.stderr) == 0


def agreed() -> bool:
    """With nobody to ask, only root goes ahead: that is a container being set up."""
    if not sys.stdin.isatty():
        return os.geteuid() == 0
    print("Run it now? [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower() in ("\n", "y\n", "yes\n")


def find_manager() -> str | None:
    return next((name for name in MANAGERS if shutil.which(name)), None)


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
