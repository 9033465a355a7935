"""Runs Mirqam from a checkout, setting up whatever is missing. Needs only Python.

python3 packaging/launch.py [ARGUMENTS]       passes the arguments on to mirqam
python3 packaging/launch.py --test [OPTIONS]  passes the options on to pytest
python3 packaging/launch.py --add EXTRA       adds train, lint, benchmarks or bundle
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

from system_libraries import offer_for_tests, offer_for_window, offer_packages

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
WITHOUT_WINDOW = {"ocr", "learn", "evaluate", "-h", "--help", "--version"}


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Mirqam needs Python 3.11 or later: see python.org/downloads.")
    first, rest = arguments[0] if arguments else "", arguments[1:]
    if first == "--add":
        install(",".join(rest))
        return 0
    if first == "--test":
        offer_for_tests()
        install("test")
        return run(["pytest", *rest], ROOT)
    if first not in WITHOUT_WINDOW:
        offer_for_window()
    install("")
    return run(["mirqam.app", *arguments])


def install(extras: str) -> None:
    """Install the checkout into its environment, unless that is done and nothing has changed."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    done = HOME / f"installed-{hashlib.sha1(recipe).hexdigest()[:12]}"
    if not has_pip_environment():
        create_environment()
    if any(HOME.glob(f"{done.name}-{extras or '*'}")):
        return
    print("Installing what Mirqam needs. This happens once.", file=sys.stderr)
    wanted = f".[{extras}]" if extras else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "-e", wanted]
    # Standard output is kept for the text that `mirqam ocr` prints.
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. Check your internet connection and run this again.")
    done.with_name(f"{done.name}-{extras}").touch()


def has_pip_environment() -> bool:
    return PYTHON.exists() and any(PYTHON.parent.glob("pip*"))


def create_environment() -> None:
    try:
        import ensurepip  # noqa: F401
    except ImportError:
        # Debian and Ubuntu leave it out of their Python.
        if not offer_packages("Python cannot make environments here.", ["python3-venv"]):
            sys.exit(1)
    shutil.rmtree(HOME, ignore_errors=True)
    try:
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{HOME} cannot be made ({error}). Copy Mirqam to a folder that you can write to.")


def run(module_and_arguments: list[str], folder: Path | None = None) -> int:
    # -P keeps the current folder off the import path, where it could shadow a library.
    command = [str(PYTHON), "-P", "-m", *module_and_arguments]
    if folder:
        os.chdir(folder)
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the program's to handle.
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
