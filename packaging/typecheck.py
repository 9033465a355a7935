"""Runs strict mypy on the source, which it can only follow when laid out as it is imported."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> int:
    stage = ROOT / "build" / "typecheck"
    stage.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=stage) as folder:
        for name in ("app", "core", "resources"):
            for source in (ROOT / name).rglob("*.py"):
                copy = Path(folder, "mirqam", source.relative_to(ROOT))
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source, copy)
        scripts = [shutil.copy2(script, folder) for script in (ROOT / "packaging").glob("*.py")]
        options = [f"--config-file={ROOT / 'pyproject.toml'}", f"--cache-dir={stage / 'cache'}"]
        targets = ["mirqam", *(Path(script).name for script in scripts)]
        return subprocess.call([sys.executable, "-m", "mypy", *options, *targets], cwd=folder)


if __name__ == "__main__":
    sys.exit(main())
