"""Updates the Arabic catalogue from the source and compiles it, with Qt's own tools.

After changing a string, run this, translate what is new with pyside6-linguist, and run it again.
"""

import subprocess
from pathlib import Path

import PySide6

from mirqam.core import errors

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "resources" / "translations" / "mirqam_ar.ts"
SOURCES = [  # The command line speaks only English.
    file
    for folder in ("app", "core")
    for file in sorted((ROOT / folder).rglob("*.py"))
    if file.parent.name != "cli" and file.name != "display.py"
]
# The library has no `tr`. The first argument of each of these classes is the text to translate.
KEYED = [
    name
    for name, kind in vars(errors).items()
    if isinstance(kind, type) and issubclass(kind, errors.Message | errors.MirqamError)
]


def update(catalogue: Path) -> None:
    aliases = ",".join(f"tr+={name}" for name in KEYED)
    options = "-tr-function-alias", aliases, "-no-obsolete", "-locations", "none"
    _run("lupdate", *SOURCES, *options, "-ts", catalogue)
    _run("lrelease", catalogue)


def _run(tool: str, *arguments: str | Path) -> None:
    subprocess.run([Path(PySide6.__file__).with_name(tool), *arguments], check=True)


if __name__ == "__main__":
    update(CATALOGUE)
