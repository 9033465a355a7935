"""Installs Mirqam into a clean environment outside the checkout, and uses it there."""

import argparse
import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--git", action="store_true", help="install the last commit, not a wheel")
    parser.add_argument("--oldest", action="store_true", help="run the tests at the lower bounds")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "venv", with_pip=True)
        scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        package = f"git+{ROOT.as_uri()}" if options.git else build_wheel(folder).as_uri()
        wanted = [f"mirqam[test] @ {package}", *oldest()] if options.oldest else [package]
        run(scripts / "python", "-m", "pip", "install", "--quiet", *wanted)
        os.environ.update(MIRQAM_HOME=str(folder / "home"), QT_QPA_PLATFORM="offscreen")
        run(scripts / "python", ROOT / "packaging" / "try_installed.py", scripts, folder=folder)
        if options.oldest:
            run(scripts / "python", "-m", "pytest", "-q")
    print("The installed program works.")


def build_wheel(folder: Path) -> Path:
    """By way of the sdist, so that a file missing from either is noticed."""
    run(sys.executable, "-m", "build", "--quiet", "--outdir", folder, ROOT, folder=folder)
    return next(folder.glob("*.whl"))


def oldest() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"]]


def run(*command: str | Path, folder: Path = ROOT) -> None:
    if subprocess.call(command, cwd=folder):
        sys.exit(f"This failed: {' '.join(map(str, command))}")


if __name__ == "__main__":
    main()
