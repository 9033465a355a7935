"""Runs Python for Windows on Linux, under Wine, with Mirqam's dependencies.

    python3 packaging/wine.py -m pytest tests/core/storage

It needs wine, binutils and micromamba, and keeps all that it makes in build/wine.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("MIRQAM_BUILD", ROOT / "build")).absolute()
HOME = BUILD / "wine"
PREFIX, PYTHON = HOME / "prefix", HOME / "python" / "python.exe"
PACKAGES = PYTHON.parent / "Lib" / "site-packages"
VERSION = "3.12"
QT = "PySide6-Essentials==6.11.2"  # Later ones call a function that Wine 8 lacks.


def run(*command: str | Path) -> None:
    if subprocess.call(command, stdin=subprocess.DEVNULL):
        sys.exit(f"This failed: {' '.join(map(str, command))}")


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


@contextmanager
def running() -> Iterator[None]:
    """Start Wine with none of this computer's ports, and stop all of its programs afterwards."""
    PREFIX.mkdir(parents=True, exist_ok=True)
    os.environ.update(
        WINEPREFIX=str(PREFIX),
        WINEARCH="win64",
        WINEDEBUG=os.environ.get("WINEDEBUG", "-all"),
        WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe,winemenubuilder.exe=;ucrtbase=n,b",
        WINEPATH=windows_path(PYTHON.parent / "Library" / "bin"),
        LC_ALL="C.UTF-8",
    )
    run("wineserver", "--persistent")
    try:
        subprocess.run(["wineboot"], check=True, stderr=subprocess.DEVNULL)
        _unplug_ports()
        yield
    finally:
        subprocess.call(["wineserver", "--kill"])


def _unplug_ports() -> None:
    """At each start, Wine maps names such as AUX and COM1 to the real serial ports."""
    for link in (PREFIX / "dosdevices").iterdir():
        if link.name.startswith(("com", "lpt")):
            link.unlink()
    run("wine", "reg", "add", r"HKLM\Software\Wine\Ports", "/v", "COM1", "/d", "", "/f")


def prepare() -> None:
    """Install Python and the declared dependencies, and make up for what Wine 8 lacks."""
    project = (ROOT / "pyproject.toml").read_bytes() + Path(__file__).read_bytes()
    done = HOME / "prepared"
    if done.exists() and done.read_bytes() == project:
        return
    if not PYTHON.exists():
        _fetch(PYTHON.parent, f"python={VERSION}")
        shutil.rmtree(PYTHON.parent / "lib", ignore_errors=True)  # It would hide Lib.
    _keep_licences()
    _install_dependencies()
    run("wine", "winecfg", "-v", "win10")
    system = PREFIX / "drive_c" / "windows" / "system32"
    (system / "ucrtbase.dll").unlink()  # NumPy needs more than Wine's has.
    shutil.copy(PYTHON.with_name("ucrtbase.dll"), system)
    (PYTHON.parent / "DLLs" / "_wmi.pyd").unlink(missing_ok=True)
    (PACKAGES / "sitecustomize.py").write_text("import _winapi\n\ndel _winapi.CopyFile2\n")
    _provide_icu(system)
    _forward(system / "bcryptprimitives.dll", {"ProcessPrng": "advapi32.SystemFunction036"})
    done.write_bytes(project)


def _fetch(folder: Path, *wanted: str) -> None:
    create = "micromamba", "create", "--quiet", "--yes", "--platform", "win-64"
    run(*create, "--channel", "conda-forge", "--prefix", folder, *wanted)


def _keep_licences() -> None:
    """Copy the licences of Python's own libraries to where the bundle's recipe looks for them."""
    for record in (PYTHON.parent / "conda-meta").glob("*.json"):
        package = json.loads(record.read_bytes())
        licences = Path(package["extracted_package_dir"], "info", "licenses")
        if licences.exists() and any(name.endswith(".dll") for name in package["files"]):
            shutil.copytree(
                licences, PYTHON.parent / "licences" / package["name"], dirs_exist_ok=True
            )


def _install_dependencies() -> None:
    """With uv, because pip would choose them for the system that it runs on."""
    tools = HOME / "tools" / "bin"
    if not (tools / "uv").exists():
        venv.create(tools.parent, with_pip=True)
        run(tools / "pip", "install", "--quiet", "uv")
    install = tools / "uv", "pip", "install", "--quiet", "--python", tools / "python"
    target = "--python-platform", "windows", "--python-version", VERSION, "--target", PACKAGES
    shutil.rmtree(PACKAGES / "mirqam", ignore_errors=True)  # Nothing may write through its links.
    run(*install, *target, "--reinstall-package", "mirqam", f"{ROOT}[test,bundle]", QT)
    shutil.rmtree(PACKAGES / "mirqam")  # The checkout is imported in its place.
    (PACKAGES / "mirqam").mkdir()
    for name in ("app", "core", "resources"):
        (PACKAGES / "mirqam" / name).symlink_to(ROOT / name)


def _provide_icu(system: Path) -> None:
    """Qt calls Windows' own ICU. Forward those calls to a build whose names have a version."""
    if not (folder := HOME / "icu").exists():
        _fetch(folder, "--no-deps", "icu")
    [library] = (folder / "Library" / "bin").glob("icuuc[0-9]*.dll")
    version = library.stem.removeprefix("icuuc")
    imports = subprocess.check_output(["objdump", "-p", PACKAGES / "PySide6" / "Qt6Core.dll"])
    names = sorted(set(re.findall(r"\b(?:ucnv|UCNV)_\w+", imports.decode())))
    _forward(system / "icuuc.dll", {name: f"{library.stem}.{name}_{version}" for name in names})
    for file in (library, library.with_stem(f"icudt{version}")):
        shutil.copy(file, system)


def _forward(library: Path, targets: dict[str, str]) -> None:
    """Make a library whose functions are those of others."""
    lines = [f"LIBRARY {library.name}", "EXPORTS", *map(" = ".join, targets.items())]
    (exports := HOME / f"{library.stem}.def").write_text("\n".join(lines))
    run("ld", "-m", "i386pep", "--shared", "-e", "0", "-o", library, exports)


def provide_poppler() -> None:
    """Put on the path the program that the tests read PDFs with. No bundle may see it."""
    if not (folder := HOME / "poppler").exists():
        _fetch(folder, "poppler")
    os.environ["WINEPATH"] += ";" + windows_path(folder / "Library" / "bin")


def start(*command: str | Path) -> subprocess.Popen[bytes]:
    """Start a Windows program. Python there fails unless its output is a pipe."""
    return subprocess.Popen(
        ["wine", *command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )


def call(*command: str | Path) -> int:
    with start(*command) as process:
        for line in process.stdout or ():
            print(line.decode(errors="replace").rstrip(), flush=True)
    return process.returncode


if __name__ == "__main__":
    with running():
        prepare()
        provide_poppler()
        sys.exit(call(PYTHON, *sys.argv[1:]))
